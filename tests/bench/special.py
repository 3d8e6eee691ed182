#!/usr/bin/env python3
"""Times `tsp` and `locate` beside a MIP solver on the textbook model, or those and `schedule` on two workers.

It makes one run at a time. Use an idle machine.
"""
import argparse
import math
import random
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from textbook import Peer, cheapest_sites, shortest_tour
from timing import coppice, print_scaling


def street_grid(streets: int, between: int) -> str:
    """Cities along the lines of a square grid. Many tours tie, and the LP bound is weak."""
    side = (streets - 1) * between + 1
    return "x,y\n" + "".join(f"{x},{y}\n" for x in range(side) for y in range(side)
                             if x % between == 0 or y % between == 0)


def gap_sites(size: int, reach: int, seed: int) -> str:
    """In the manner of Kochetov and Ivanenko: a site costs 3000, and serves a few customers for next to nothing."""
    draw = random.Random(seed)
    near = [draw.sample(range(size), reach) for _ in range(size)]
    return f"FILE: gap\n{size} {size} 0\n" + "".join(
        f"{site + 1} 3000 " + " ".join(str(draw.randint(0, 4) if site in sites else 30000) for sites in near) + "\n"
        for site in range(size))


def hardest_jobs(count: int, seed: int) -> str:
    """Potts and Van Wassenhove's class with the due date range 0.2 and the tardiness factor 0.6."""
    draw = random.Random(seed)
    times = [draw.randint(1, 100) for _ in range(count)]
    total = sum(times)
    return f"{count}\n" + "".join(f"{time} {draw.randint(total * 3 // 10, total // 2)}\n" for time in times)


def print_all_scaling() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for job, text, seeds in (("tsp", street_grid(4, 7), 8), ("locate", gap_sites(120, 10, 1), 0),
                                 ("schedule tardiness", hardest_jobs(500, 1), 0)):
            path = Path(folder) / "input.txt"
            path.write_text(text)
            print_scaling(job, *job.split(), path, seeds=seeds)


def compare(job: str, files: list[Path], peer: Peer, limit: float) -> None:
    ratios = []
    for path in files:
        ours = sorted((coppice(job, path.resolve(), "--threads", 1) for _ in range(3)), key=lambda run: run.seconds)[1]
        seconds, value = (shortest_tour if job == "tsp" else cheapest_sites)(peer, path, limit)
        if value is not None and not math.isclose(value, ours.result["objective"], rel_tol=1e-7):
            sys.exit(f"{path.name}: the peer has {value}, and Coppice {ours.result['objective']}")
        ratios.append(seconds / ours.seconds)
        print(f"{path.name}: Coppice {ours.seconds:.3f} s, peer {'over ' if value is None else ''}{seconds:.2f} s",
              flush=True)
    print(f"{job}: {geometric_mean(ratios):.0f} times as fast in the geometric mean, and {min(ratios):.1f} at least")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["tsp", "locate", "scaling"])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--highs", help="its binary; without it, the peer is cbc")
    parser.add_argument("--limit", type=float, default=30, help="seconds for the peer, which count if it needs more")
    options = parser.parse_intermixed_args()
    if options.job == "scaling":
        return print_all_scaling()
    binary = shutil.which(options.highs or "cbc") or sys.exit("there is no such peer")
    compare(options.job, options.files, Peer(Path(binary).resolve(), options.highs is not None), options.limit)


if __name__ == "__main__":
    main()
