#!/usr/bin/env python3
"""Times the whole of `allocate` on one thread: reading, solving, checking and --json. Use an idle machine."""
import json
import random
from pathlib import Path
from typing import Callable

from timing import coppice, run_parts

ITEMS = 10**6
DRAW = random.Random(25)


def table() -> str:
    first, bend = DRAW.randint(100, 999), DRAW.randint(1, 20)
    return ",".join(str(5000 - first * units + bend * units * units) for units in range(5))


FAMILIES: dict[str, tuple[str, Callable[[], str]]] = {
    "quadratic": ("quadratic,linear", lambda: f"{DRAW.uniform(0.1, 10):.4f},{DRAW.uniform(-100, 100):.2f}"),
    "exponential": ("exponential,ratio", lambda: f"{DRAW.uniform(1, 1000):.2f},{DRAW.uniform(0.05, 0.95):.4f}"),
    "reciprocal": ("reciprocal,upper", lambda: f"{DRAW.uniform(1, 1e6):.2f},{DRAW.randint(10, 10**7)}"),
    "table": ("0,1,2,3,4", table)}


def write(folder: Path, family: str) -> Path:
    header, cells = FAMILIES[family]
    path = folder / "items.csv"
    path.write_text(f"name,{header}\n" + "".join(f"item{item},{cells()}\n" for item in range(ITEMS)))
    return path


def measure(title: str, path: Path, *options: object) -> None:
    run = min((coppice("allocate", path, "--threads", 1, *options) for _ in range(3)), key=lambda run: run.seconds)
    result = json.loads(run.output.partition(',"allocation"')[0] + "}")
    print(f"{ITEMS} items, {title}: {result['status']} in {run.seconds:.2f} s, {run.cpu_seconds:.2f} s of CPU, "
          f"{result['nodes']} nodes (best of 3)", flush=True)


def budgets(folder: Path) -> None:
    for family in FAMILIES:
        path = write(folder, family)
        for budget in ["2e6"] if family == "table" else ["1e7", "1e12"]:
            measure(f"{family}, budget {budget}", path, "--budget", budget)


def sweep(folder: Path) -> None:
    measure("quadratic, each budget from 1e7 to 1.1e7", write(folder, "quadratic"), "--budget=1e7", "--up-to=1.1e7")


if __name__ == "__main__":
    run_parts(__doc__, {"budgets": budgets, "sweep": sweep})
