#!/usr/bin/env python3
"""Measures start-up and scaling, on generated models. Use an idle machine."""
from pathlib import Path
from statistics import median

from timing import coppice, knapsack, print_scaling, run_parts


def start_up(folder: Path) -> None:
    model = folder / "model.lp"
    model.write_text(knapsack(items=6, rows=2, seed=1))
    seconds = median(coppice("solve", model).seconds for _ in range(101))
    print(f"start-up: a tiny model takes {1000 * seconds:.1f} ms as a whole process (median of 101)")


def scaling(folder: Path) -> None:
    model = folder / "model.lp"
    model.write_text(knapsack(items=100, rows=12, seed=1))
    print_scaling("solve", "solve", model)


if __name__ == "__main__":
    run_parts(__doc__, {"start-up": start_up, "scaling": scaling})
