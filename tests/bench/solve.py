#!/usr/bin/env python3
"""Times `coppice solve` beside its peers, or with single plug-ins switched, on a folder of models.

It makes one run at a time. Use an idle machine.
"""
import argparse
import gzip
import math
import re
import shutil
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Callable, NamedTuple, Optional

from shuffle import shuffled
from timing import coppice, timed


class Attempt(NamedTuple):
    seconds: float  # the limit, if it did not finish
    finished: bool
    objective: Optional[float]


def run_coppice(options: list[str], model: Path, limit: float) -> Attempt:
    run = coppice("solve", model, *options, "--time-limit", limit)
    finished = run.result.get("status") in ("optimal", "infeasible", "unbounded")
    return Attempt(min(run.seconds, limit) if finished else limit, finished, run.result.get("objective"))


def run_cbc(cbc: str, model: Path, limit: float) -> Attempt:
    run = timed(["timeout", "-s", "KILL", limit, cbc, model, "solve"])
    finished = re.search(r"^Result - (Optimal|Problem proven|Linear)|^Optimal - objective|^Problem is infeas",
                         run.output, re.MULTILINE) is not None
    value = re.search(r"^(?:Objective value:|Optimal - objective value) +(\S+)", run.output, re.MULTILINE)
    return Attempt(run.seconds if finished else limit, finished, float(value[1]) if value else None)


def run_highs(highs: str, model: Path, limit: float) -> Attempt:
    settings = model.with_name("highs.txt")
    settings.write_text("mip_rel_gap = 0\nthreads = 1\n")
    run = timed(["timeout", "-s", "KILL", limit, highs, "--options_file", settings, model])
    finished = re.search(r"^ +Status +(Optimal|Infeasible|Unbounded)", run.output, re.MULTILINE) is not None
    value = re.search(r"^ +Primal bound +(-?[0-9]\S*)", run.output, re.MULTILINE)
    return Attempt(run.seconds if finished else limit, finished, float(value[1]) if value else None)


def shifted_mean(seconds: list[float]) -> float:
    return math.exp(sum(math.log(1 + time) for time in seconds) / len(seconds)) - 1


def disagree(attempts: list[Attempt]) -> bool:
    values = [one.objective for one in attempts if one.finished and one.objective is not None]
    return bool(values) and max(values) - min(values) > 1e-6 * max(1, abs(values[0]))


def choose_solvers(options: argparse.Namespace) -> dict[str, Callable[[Path, float], Attempt]]:
    """The first is the one that the others are compared with."""
    solvers: dict[str, Callable[[Path, float], Attempt]] = {}
    for name, binary, run in (("cbc", options.cbc, run_cbc), ("highs", options.highs, run_highs)):
        if binary is not None:
            solvers[name] = partial(run, str(Path(shutil.which(binary) or sys.exit(f"no {binary}")).resolve()))
    for threads in options.threads:
        solvers[f"coppice-{threads}"] = partial(run_coppice, ["--threads", threads])
    for switch, names in (("--with", options.on), ("--without", options.off)):
        for name in names:
            solvers[f"{switch[2:]} {name}"] = partial(run_coppice, ["--threads", options.threads[0], switch, name])
    return solvers


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with MPS or LP files, plain or gzip")
    parser.add_argument("--cbc", help="that peer's binary; it gets one thread")
    parser.add_argument("--highs", help="likewise")
    parser.add_argument("--limit", type=float, default=20, help="seconds per run")
    parser.add_argument("--threads", nargs="+", default=["1", "2"], help="for Coppice")
    parser.add_argument("--on", nargs="+", default=[], metavar="PLUGIN", help="a further run with each")
    parser.add_argument("--off", nargs="+", default=[], metavar="PLUGIN", help="a further run without each")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="reorder the rows and columns of MPS files")
    options = parser.parse_args()
    models = sorted(path for path in options.folder.glob("*") if re.search(r"\.(mps|lp)(\.gz)?$", path.name))
    if not models:
        parser.error(f"no model in {options.folder}")

    solvers = choose_solvers(options)
    print(f"{'':28}", *(f"{solver:>10}" for solver in solvers))
    table: list[list[Attempt]] = []
    for path in models:
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder) / path.name.removesuffix(".gz")
            model.write_bytes(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
            if options.shuffle is not None and model.suffix == ".mps":
                model.write_text(shuffled(model.read_text("latin-1"), options.shuffle), "latin-1")
            row = [run(model, options.limit) for run in solvers.values()]
        table.append(row)
        print(f"{model.stem:28}", *(f"{one.seconds:10.2f}" if one.finished else f"{'-':>10}" for one in row),
              "the optima differ" if disagree(row) else "", flush=True)

    solved = [row for row in table if any(one.finished for one in row)] or table
    means = [shifted_mean([one.seconds for one in column]) for column in zip(*solved)]
    print(f"\nShifted geometric means (1 s) over the {len(solved)} of {len(table)} models that any run finished:")
    for solver, mean, column in zip(solvers, means, zip(*solved)):
        finished = sum(one.finished for one in column)
        print(f"{solver:32}{mean:7.3f} s  {mean / means[0]:5.2f} of the first  {finished:3} finished")
    return 1 if any(map(disagree, table)) else 0


if __name__ == "__main__":
    sys.exit(main())
