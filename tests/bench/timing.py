"""What the benchmarks share: timed runs of a program, and generated models."""
import argparse
import json
import os
import random
import subprocess
import tempfile
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any, Callable, Sequence

PROGRAM = Path(os.environ.get("COPPICE", Path(__file__).resolve().parents[2] / "build/coppice")).resolve()
LOCAL_MPI = ["OMPI_ALLOW_RUN_AS_ROOT=1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1", "OMPI_MCA_btl=self,vader",
             "OMPI_MCA_oob_tcp_if_include=lo"]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    cpu_seconds: float

    @property
    def result(self) -> dict[str, Any]:
        """What Coppice printed; empty if that was no result."""
        return dict(json.loads(self.output)) if self.output.startswith("{") else {}


def timed(command: Sequence[object]) -> Run:
    """Runs in a scratch folder, so that a stopped run leaves no file."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], cwd=folder, stdin=subprocess.DEVNULL,
                                   stdout=output, stderr=subprocess.DEVNULL if PROGRAM in command else output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Run(seconds, usage.ru_maxrss / 1024, output.read(), usage.ru_utime + usage.ru_stime)


def coppice(*args: object, ranks: int = 0) -> Run:
    launcher = ["env", *LOCAL_MPI, "mpirun", "--bind-to", "none", "-n", ranks] if ranks else []
    return timed([*launcher, PROGRAM, *args, "--json", "--quiet"])


def run_parts(description: str, parts: dict[str, Callable[[Path], None]]) -> None:
    """The command line of a benchmark of several parts. Each gets a scratch folder."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name in [only] if only else parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


def print_scaling(title: str, *args: object, seeds: int = 0) -> None:
    """By the job's own clock, which leaves out the start of mpirun. A tree that depends on luck needs many seeds."""
    ways = {"1 thread": (0, 1), "2 threads": (0, 2), "2 ranks": (2, 1)}
    rounds = [[coppice(*args, "--threads", threads, "--seed", seed, ranks=ranks).result
               for ranks, threads in ways.values()] for seed in range(seeds) or [0] * 3]

    def middle(values: list[float]) -> float:
        return geometric_mean(values) if seeds else median(values)

    method = f"geometric means of {seeds} seeds" if seeds else "medians of 3"
    seconds = [middle([result["seconds"] for result in results]) for results in zip(*rounds)]
    for way, taken, results in zip(ways, seconds, zip(*rounds)):
        nodes = middle([result["nodes"] for result in results])
        print(f"{title}: {way} {taken:.2f} s, {nodes:.0f} nodes, {seconds[0] / taken:.2f} times as fast ({method})")


def knapsack(items: int, rows: int, seed: int, growth: Fraction = Fraction(0)) -> str:
    """A multi-dimensional knapsack in the manner of Chu and Beasley, in the LP format. Capacities can grow."""
    draw = random.Random(seed)
    weights = [[draw.randint(1, 1000) for _ in range(items)] for _ in range(rows)]
    profits = [sum(column) // rows + draw.randint(0, 500) for column in zip(*weights)]

    def linear(factors: list[int]) -> str:
        return "".join(f" + {factor} x{item}" for item, factor in enumerate(factors))

    lines = ["Maximize", linear(profits), "Subject To"]
    lines += [f"{linear(row)} <= {sum(row) // 2 * (1 + growth) // 1}" for row in weights]
    return "\n".join([*lines, "Binaries", *(f" x{item}" for item in range(items)), "End", ""])
