#!/usr/bin/env python3
"""Measures the one tree of a sweep beside one `solve` for each of its steps, and its scaling. Use an idle machine."""
import argparse
import tempfile
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean

from timing import coppice, knapsack, print_scaling

SHAPES = [(30, 5, "0.15"), (50, 5, "0.05"), (100, 5, "0.02"), (35, 10, "0.05"), (50, 10, "0.05"), (70, 10, "0.02")]


def beside_solve(model: Path, items: int, rows: int, scale: str, seed: int) -> float:
    """Each solve is told where its step starts, which only the sweep can know."""
    model.write_text(knapsack(items, rows, seed))
    sweep = coppice("sweep", model, "--rhs-scale", scale, "--threads", 1)
    seconds, nodes = 0.0, 0
    for step in sweep.result["steps"]:
        model.write_text(knapsack(items, rows, seed, Fraction(scale) * Fraction(step["from_exact"])))
        solve = coppice("solve", model, "--threads", 1)
        if solve.result["objective"] != step["objective"]:
            raise SystemExit(f"at {step['from_exact']}, solve has {solve.result['objective']}, not {step['objective']}")
        seconds, nodes = seconds + solve.seconds, nodes + solve.result["nodes"]
    print(f"{rows}x{items}, scale {scale}, seed {seed}: {len(sweep.result['steps'])} steps in {sweep.seconds:.3f} s "
          f"and {sweep.result['nodes']} nodes; the solves take {seconds:.3f} s and {nodes} nodes, "
          f"{seconds / sweep.seconds:.1f} times as long", flush=True)
    return seconds / sweep.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scaling", action="store_true", help="time one and two workers instead")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.lp"
        if parser.parse_args().scaling:
            model.write_text(knapsack(items=100, rows=10, seed=1))
            print_scaling("sweep", "sweep", model, "--rhs-scale", 0.02)
            return
        ratios = [beside_solve(model, *shape, seed) for shape in SHAPES for seed in (1, 2)]
        print(f"the one tree is {geometric_mean(ratios):.1f} times as fast (geometric mean), "
              f"and at least {min(ratios):.1f}")


if __name__ == "__main__":
    main()
