#!/usr/bin/env python3
"""Times `coppice solve` beside cbc on a folder of models, one run at a time. Use an idle machine."""
import argparse
import gzip
import math
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple, Optional

from timing import coppice, timed


class Attempt(NamedTuple):
    seconds: float  # the limit, if it did not finish
    finished: bool
    objective: Optional[float]


def run_coppice(model: Path, threads: int, limit: float) -> Attempt:
    run = coppice("solve", model, "--threads", threads, "--time-limit", limit)
    finished = run.result.get("status") in ("optimal", "infeasible", "unbounded")
    return Attempt(min(run.seconds, limit) if finished else limit, finished, run.result.get("objective"))


def run_cbc(cbc: str, model: Path, limit: float) -> Attempt:
    run = timed(["timeout", "-s", "KILL", limit, cbc, model, "solve"])
    finished = re.search(r"^Result - (Optimal|Problem proven|Linear)|^Optimal - objective|^Problem is infeas",
                         run.output, re.MULTILINE) is not None
    value = re.search(r"^(?:Objective value:|Optimal - objective value) +(\S+)", run.output, re.MULTILINE)
    return Attempt(run.seconds if finished else limit, finished, float(value[1]) if value else None)


def shifted_mean(seconds: list[float]) -> float:
    return math.exp(sum(math.log(1 + time) for time in seconds) / len(seconds)) - 1


def disagree(attempts: list[Attempt]) -> bool:
    values = [one.objective for one in attempts if one.finished and one.objective is not None]
    return bool(values) and max(values) - min(values) > 1e-6 * max(1, abs(values[0]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with MPS or LP files, plain or gzip")
    parser.add_argument("--cbc", default="cbc", help="the peer's binary (Debian's coinor-cbc)")
    parser.add_argument("--limit", type=float, default=20, help="seconds per run")
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2], help="for Coppice; cbc has one")
    options = parser.parse_args()
    cbc = shutil.which(options.cbc)
    models = sorted(path for path in options.folder.glob("*") if re.search(r"\.(mps|lp)(\.gz)?$", path.name))
    if cbc is None or not models:
        parser.error(f"{options.cbc} is not installed" if cbc is None else f"no model in {options.folder}")

    solvers = ["cbc", *(f"coppice-{threads}" for threads in options.threads)]
    print(f"{'':28}" + "".join(f"{solver:>11}" for solver in solvers))
    table: list[list[Attempt]] = []
    for path in models:
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder) / path.name.removesuffix(".gz")
            model.write_bytes(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
            row = [run_cbc(str(Path(cbc).resolve()), model, options.limit),
                   *(run_coppice(model, threads, options.limit) for threads in options.threads)]
        table.append(row)
        print(f"{model.stem:28}" + "".join(f"{one.seconds:11.2f}" if one.finished else f"{'-':>11}" for one in row),
              "the optima differ" if disagree(row) else "", flush=True)

    solved = [row for row in table if any(one.finished for one in row)] or table
    means = [shifted_mean([one.seconds for one in column]) for column in zip(*solved)]
    print(f"\nShifted geometric means (1 s) over the {len(solved)} of {len(table)} models that any run finished:")
    for solver, mean, column in zip(solvers, means, zip(*solved)):
        finished = sum(one.finished for one in column)
        print(f"{solver:11}{mean:6.2f} s  {mean / means[0]:5.2f} of cbc  {finished:3} finished")
    return 1 if any(map(disagree, table)) else 0


if __name__ == "__main__":
    sys.exit(main())
