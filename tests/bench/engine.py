#!/usr/bin/env python3
"""Measures start-up and scaling, on generated models. Use an idle machine."""
import argparse
import tempfile
from pathlib import Path
from statistics import median

from timing import coppice, knapsack, print_scaling


def start_up(model: Path) -> None:
    model.write_text(knapsack(items=6, rows=2, seed=1))
    seconds = median(coppice("solve", model).seconds for _ in range(101))
    print(f"start-up: a tiny model takes {1000 * seconds:.1f} ms as a whole process (median of 101)")


def scaling(model: Path) -> None:
    model.write_text(knapsack(items=100, rows=12, seed=1))
    print_scaling("solve", "solve", model)


def main() -> None:
    parts = {"start-up": start_up, "scaling": scaling}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name in [only] if only else parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder) / "model.lp")


if __name__ == "__main__":
    main()
