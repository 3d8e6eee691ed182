#!/usr/bin/env python3
"""Runs each job on an input that wants more memory than its limit, and prints the peak as a share of that limit."""
import argparse
import random
import re
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from reliability import grid_links
from special import gap_sites, hardest_jobs, street_grid
from timing import coppice, knapsack

TOLERANCE = 1.15


def weighted_jobs(count: int) -> str:
    draw = random.Random(1)
    times = [draw.randint(1, 100) for _ in range(count)]
    total = sum(times)
    return "time,weight,due\n" + "".join(
        f"{time},{draw.randint(1, 10)},{draw.randint(total * 3 // 10, total // 2)}\n" for time in times)


def flow_shop(jobs: int, machines: int) -> str:
    draw = random.Random(1)
    return f"{jobs} {machines}\n" + "".join(
        " ".join(str(draw.randint(1, 99)) for _ in range(jobs)) + "\n" for _ in range(machines))


def random_points(count: int) -> str:
    draw = random.Random(1)
    return "x,y\n" + "".join(f"{draw.randint(0, 10**6)},{draw.randint(0, 10**6)}\n" for _ in range(count))


def cases() -> list[tuple[str, str, int]]:
    """The command, its input, and the limit in megabytes."""
    ties = "Minimize\n 0 x0\nSubject To\n" + "".join(f" + x{j}" for j in range(60)) + " = 30\nBinaries\n" \
        + " ".join(f"x{j}" for j in range(60)) + "\nEnd\n"
    hard = knapsack(items=250, rows=30, seed=1)
    return [
        ("solve", hard, 60),
        ("solve --deterministic", hard, 60),
        ("solve --all-optima", ties, 100),
        ("sweep --rhs-scale 0.1", hard, 60),
        ("sensitivity", knapsack(items=60, rows=10, seed=1), 100),
        ("reliability", grid_links(17, 17), 300),
        ("reliability --method frontier", grid_links(17, 17), 300),
        ("reliability --importance", grid_links(14, 14), 300),
        ("reliability --polynomial", grid_links(14, 14), 300),
        ("reliability --method backtrack", grid_links(8, 8), 50),
        ("tsp", street_grid(5, 6), 60),
        ("tsp", random_points(20_000), 100),
        ("locate", gap_sites(200, 10, 1), 50),
        ("locate --medians 50", random_points(8000), 200),
        ("schedule tardiness", hardest_jobs(1500, 1), 100),
        ("schedule tardiness", weighted_jobs(300), 150),
        ("schedule no-wait", flow_shop(3000, 10), 100),
    ]


def measure(command: str, text: str, limit: int, seconds: float) -> float:
    with tempfile.NamedTemporaryFile("w") as file:
        Path(file.name).write_text(text)
        run = coppice(*command.split(), file.name, "--memory-limit", f"{limit}M", "--time-limit", seconds)
    print(f"{command}: {run.megabytes:.0f} of {limit} MB, {run.megabytes / limit:.0%}; "
          f"{run.result.get('status', 'refused')} after {run.seconds:.1f} s", flush=True)
    return run.megabytes / limit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10, help="the time limit of each run")
    parser.add_argument("--only", default="", help="a regular expression for the commands")
    arguments = parser.parse_args()
    worst = 0.0
    for command, text, limit in cases():
        if not re.search(arguments.only, command):
            continue
        with ProcessPoolExecutor(1) as fresh:  # a child's peak starts at that of its parent
            worst = max(worst, fresh.submit(measure, command, text, limit, arguments.seconds).result())
    sys.exit(worst > TOLERANCE)


if __name__ == "__main__":
    main()
