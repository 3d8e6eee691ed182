#!/usr/bin/env python3
"""Measures start-up, scaling and the memory of open nodes, on generated models. Use an idle machine."""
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


def memory(model: Path) -> None:
    model.write_text(knapsack(items=100, rows=30, seed=1))
    run_file = model.with_suffix(".h5")
    open_nodes, peak = 0, 0.0
    while open_nodes < 1_000_000:
        run = coppice("solve", model, "--out", run_file, "--node-limit", 500_000)
        open_nodes, peak = run.result["open_tasks"], max(peak, run.megabytes)
    print(f"memory: {open_nodes} open nodes of a 100-column model: a peak of {peak:.0f} MB with loading and "
          f"saving, and a run file of {run_file.stat().st_size / 2**20:.0f} MB")


def main() -> None:
    parts = {"start-up": start_up, "scaling": scaling, "memory": memory}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name in [only] if only else parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder) / "model.lp")


if __name__ == "__main__":
    main()
