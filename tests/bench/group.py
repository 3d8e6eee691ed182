#!/usr/bin/env python3
"""Times `group` on generated models: large tables, block decompositions and the subadditive bound."""
import random
from pathlib import Path
from typing import Sequence

from timing import coppice, knapsack, run_parts

Row = tuple[dict[int, int], int, int]  # factors, modulus, right side


def congruences(costs: Sequence[int], rows: Sequence[Row], is_binary: bool = False) -> str:
    """Each row has a free column, whose factor is its modulus."""
    lines = ["Minimize", *(f" + {cost} x{at}" for at, cost in enumerate(costs)), "Subject To"]
    for at, (factors, modulus, side) in enumerate(rows):
        lines += [*(f" + {factor} x{column}" for column, factor in factors.items()), f" + {modulus} y{at} = {side}"]
    lines += ["Bounds", *(f" y{at} free" for at in range(len(rows))), "General"]
    lines += [*(f" y{at}" for at in range(len(rows))), "Binaries" if is_binary else ""]
    return "\n".join([*lines, *(f" x{at}" for at in range(len(costs))), "End", ""])


def generated(moduli: Sequence[int], supports: Sequence[Sequence[int]], is_binary: bool = False) -> str:
    draw = random.Random(1)
    costs = [draw.randint(100, 10_000) for _ in range(1 + max(max(support) for support in supports))]
    rows = [({at: draw.randrange(1, modulus) for at in support}, modulus, draw.randrange(modulus))
            for modulus, support in zip(moduli, supports)]
    return congruences(costs, rows, is_binary)


def show(folder: Path, title: str, model: str, *options: object) -> None:
    (folder / "model.lp").write_text(model)
    run = coppice("group", folder / "model.lp", "--time-limit", 20, *options)
    keys = ["status", "objective", "bound", "lp_bound", "decomposition", "table_elements", "points"]
    facts = ", ".join(f"{key} {run.result[key]}" for key in keys if run.result.get(key) is not None)
    print(f"{title}: {run.seconds:.2f} s ({run.cpu_seconds:.2f} s of CPU), {run.megabytes:.0f} MB; {facts}")


def tables(folder: Path) -> None:
    show(folder, "a cyclic group, 1000 columns", generated([9_999_991], [range(1000)]))
    show(folder, "the same with binary columns", generated([9_999_991], [range(1000)], is_binary=True))
    show(folder, "7 factors of 10, 1000 columns", generated([10] * 7, [range(1000)] * 7))


def blocks(folder: Path) -> None:
    own = [range(30 * block, 30 * block + 30) for block in range(20)]
    linked = [[*columns, 600, 601] for columns in own]
    show(folder, "20 blocks of order 1000, 2 linking columns", generated([1000] * 20, linked))
    show(folder, "20 blocks of order 300, a linking row of 1009", generated([1009] + [300] * 20, [range(600), *own]))


def subadditive(folder: Path) -> None:
    options = ["--method", "subadditive"]
    show(folder, "a cyclic group of order 10007, 50 columns", generated([10_007], [range(50)]), *options)
    for items in (30, 100):
        show(folder, f"a knapsack of {items} items and 5 rows", knapsack(items, 5, 1), *options)


if __name__ == "__main__":
    run_parts(__doc__, {"tables": tables, "blocks": blocks, "subadditive": subadditive})
