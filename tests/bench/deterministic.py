#!/usr/bin/env python3
"""Times each job with and without --deterministic on two workers, over several seeds. Use an idle machine."""
import argparse
import re
import tempfile
from pathlib import Path
from statistics import geometric_mean

from memory import weighted_jobs
from reliability import grid_links
from special import gap_sites, hardest_jobs, street_grid
from timing import coppice, knapsack


def compare(command: str, path: Path, seeds: int, ranks: int, limit: float) -> float:
    """By the job's own clock. A run that meets the limit counts as that."""
    call = [*command.split(), path, "--threads", 1 if ranks else 2, "--time-limit", limit]
    rounds = [[coppice(*call, "--seed", seed, ranks=ranks).result,
               coppice(*call, "--seed", seed, "--deterministic", ranks=ranks).result] for seed in range(seeds)]
    free, fixed = (geometric_mean(result["seconds"] for result in results) for results in zip(*rounds))
    nodes = [geometric_mean(1 + result["nodes"] for result in results) for results in zip(*rounds)]
    print(f"{command} {path.name}: {free:.2f} s and {nodes[0]:.0f} nodes; deterministic {fixed:.2f} s and "
          f"{nodes[1]:.0f} nodes, {fixed / free - 1:+.0%}", flush=True)
    return fixed / free


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", type=Path, help="for solve, in place of the generated inputs")
    parser.add_argument("--only", default="", help="a regular expression for the commands")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--ranks", action="store_true", help="two ranks, not two threads")
    parser.add_argument("--limit", type=float, default=20)
    arguments = parser.parse_args()
    how = (arguments.seeds, 2 * arguments.ranks, arguments.limit)
    if arguments.models:
        ratio = geometric_mean(compare("solve", path.resolve(), *how) for path in arguments.models)
        print(f"geometric mean: {ratio - 1:+.0%}")
        return
    with tempfile.TemporaryDirectory() as folder:
        for command, name, text in (
                ("solve", "knapsack", knapsack(100, 12, 1)),
                ("sweep --rhs-scale 0.03", "knapsack", knapsack(80, 10, 1)),
                ("sensitivity", "knapsack", knapsack(35, 8, 1)), ("reliability", "grid", grid_links(13, 13)),
                ("reliability --method backtrack", "grid", grid_links(4, 6)), ("tsp", "streets", street_grid(4, 7)),
                ("locate", "gap", gap_sites(105, 10, 1)), ("schedule tardiness", "unweighted", hardest_jobs(450, 1)),
                ("schedule tardiness", "weighted", weighted_jobs(100))):
            if re.search(arguments.only, command):
                (Path(folder) / name).write_text(text)
                compare(command, Path(folder) / name, *how)


if __name__ == "__main__":
    main()
