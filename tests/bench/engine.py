#!/usr/bin/env python3
"""Measures start-up, scaling and the memory of open nodes, on generated models. Use an idle machine."""
import argparse
import tempfile
from pathlib import Path
from statistics import median

from timing import coppice, knapsack


def start_up(model: Path) -> None:
    model.write_text(knapsack(items=6, rows=2, seed=1))
    seconds = median(coppice("solve", model).seconds for _ in range(101))
    print(f"start-up: a tiny model takes {1000 * seconds:.1f} ms as a whole process (median of 101)")


def scaling(model: Path) -> None:
    model.write_text(knapsack(items=100, rows=10, seed=1))
    ways = {"1 thread": (0, 1), "2 threads": (0, 2), "2 ranks": (2, 1)}
    rounds = [[coppice("solve", model, "--threads", threads, ranks=ranks).result
               for ranks, threads in ways.values()] for _ in range(3)]
    seconds = [median(result["seconds"] for result in results) for results in zip(*rounds)]
    for way, time, results in zip(ways, seconds, zip(*rounds)):
        nodes = median(result["nodes"] for result in results)
        print(f"scaling: {way} {time:.2f} s, {nodes} nodes, {seconds[0] / time:.2f} times as fast (medians of 3)")


def memory(model: Path) -> None:
    model.write_text(knapsack(items=100, rows=30, seed=1))
    run_file = model.with_suffix(".h5")
    open_nodes, peak = 0, 0.0
    while open_nodes < 1_000_000:
        run = coppice("solve", model, "--out", run_file, "--node-limit", 500_000)
        open_nodes, peak = run.result["open"], max(peak, run.megabytes)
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
