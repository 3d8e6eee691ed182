#!/usr/bin/env python3
"""Measures what a batch costs for each job, and how busy it keeps two cores. Use an idle machine."""
from pathlib import Path
from statistics import median

from timing import Run, coppice, knapsack, run_parts

WAYS = {"1 thread": (0, 1), "2 threads": (0, 2), "2 ranks": (2, 1)}


def run_batch(folder: Path, text: str, way: str) -> Run:
    (folder / "batch.toml").write_text(text)
    ranks, threads = WAYS[way]
    return coppice("run", folder / "batch.toml", "--threads", threads, ranks=ranks)


def overhead(folder: Path) -> None:
    """Every job has a file of its own, and all of the process's time counts: solving, checking and saving too."""
    count = 10_000
    for number in range(count):
        (folder / f"{number}.lp").write_text(knapsack(items=4, rows=1, seed=number))
        (folder / f"{number}.edges").write_text(f"a b\na c\na d\nb c\nb d\nc d {(number + 1) / count}\n")
    for kind, rest in (("solve", 'input = "*.lp"'), ("reliability", 'input = "*.edges"\np = 0.9')):
        for way in WAYS:
            runs = [run_batch(folder, f'[[job]]\nkind = "{kind}"\n{rest}', way) for _ in range(3)]
            assert all(run.result["jobs_finished"] == count for run in runs)
            print(f"{count} tiny {kind} jobs, {way}: {1000 * median(run.seconds for run in runs) / count:.2f} ms each, "
                  f"{max(run.megabytes for run in runs):.0f} MB (median of 3)")


def busy(folder: Path) -> None:
    for number in range(50):
        (folder / f"easy-{number}.lp").write_text(knapsack(items=40, rows=5, seed=number))
    (folder / "hard.lp").write_text(knapsack(items=100, rows=10, seed=1))
    for order in (["easy-*.lp", "hard.lp"], ["hard.lp", "easy-*.lp"]):
        for way in ("2 threads", "2 ranks"):
            run = run_batch(folder, f'[[job]]\nkind = "solve"\ninput = {order}', way)
            assert run.result["jobs_finished"] == 51
            print(f"{' then '.join(order)}, {way}: {run.seconds:.1f} s, {100 * run.cpu_seconds / run.seconds / 2:.1f}% "
                  "of two cores over the whole process")


if __name__ == "__main__":
    run_parts(__doc__, {"overhead": overhead, "busy": busy})
