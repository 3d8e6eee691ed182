#!/usr/bin/env python3
"""Times `enumerate vertices` on one thread beside cdd and lrs, and on problems with limits.

The times are of the processor, and each program writes its answer in the format of cdd.
"""
import argparse
import random
import re
import tempfile
from itertools import combinations, product
from pathlib import Path
from typing import Callable, Sequence

from timing import PROGRAM, print_scaling, timed

Rows = Sequence[Sequence[int]]
Problems = dict[str, tuple[Callable[[], str], list[object]]]


def cdd(kind: str, rows: Rows, equations: int = 0, after: str = "") -> str:
    """The equations come first."""
    linearity = [f"linearity {equations} {' '.join(str(row + 1) for row in range(equations))}"] if equations else []
    return "\n".join(["generated", f"{kind}-representation", *linearity, "begin", f"{len(rows)} {len(rows[0])} integer",
                      *(" ".join(map(str, row)) for row in rows), "end", after])


def units(size: int, constant: int = 0, factor: int = 1) -> list[list[int]]:
    return [[constant, *(factor * (at == place) for at in range(size))] for place in range(size)]


def drawn(rows: int, columns: int, low: int, high: int, seed: int = 1) -> list[list[int]]:
    draw = random.Random(seed)
    return [[draw.randint(low, high) for _ in range(columns)] for _ in range(rows)]


def sphere(points: int, size: int, radius: int) -> list[list[int]]:
    draw = random.Random(1)
    directions = [[draw.gauss(0, 1) for _ in range(size)] for _ in range(points)]
    return [[round(radius * x / sum(x * x for x in point) ** 0.5) for x in point] for point in directions]


def cuts(nodes: int) -> list[list[int]]:
    return [[1, *(a ^ b for a, b in combinations((0, *sides), 2))] for sides in product((0, 1), repeat=nodes - 1)]


def assignments(size: int) -> str:
    sums = [[-1, *(int(cell[side] == line) for cell in product(range(size), repeat=2))]
            for side in (0, 1) for line in range(size)]
    return cdd("H", sums + units(size * size), len(sums))


def metrics(nodes: int) -> str:
    pairs = list(combinations(range(nodes), 2))
    sides = [(2, -1, -1, -1), (0, 1, 1, -1), (0, 1, -1, 1), (0, -1, 1, 1)]
    return cdd("H", [[constant, *(dict(zip(combinations(triple, 2), signs)).get(pair, 0) for pair in pairs)]
                     for triple in combinations(range(nodes), 3) for constant, *signs in sides])


FAMILIES: dict[str, Callable[[], str]] = {
    "cube, d = 16": lambda: cdd("H", units(16, 1, 1) + units(16, 1, -1)),
    "cross polytope, d = 12": lambda: cdd("H", [[1, *signs] for signs in product((1, -1), repeat=12)]),
    "cyclic, 30 points, d = 10": lambda: cdd("V", [[t ** k for k in range(11)] for t in range(-15, 15)]),
    "random, 40 rows, d = 10": lambda: cdd("H", [[1000, *row] for row in sphere(40, 10, 1000)]),
    "5000 points on a sphere, d = 3": lambda: cdd("V", [[1, *row] for row in sphere(5000, 3, 10 ** 6)]),
    "5000 points in a cube, d = 5": lambda: cdd("V", [[1, *row] for row in drawn(5000, 5, -1000, 1000)]),
    "40 random 0-1 points, d = 12": lambda: cdd("V", [[1, *row] for row in drawn(40, 12, 0, 1)]),
    "assignments, 7 by 7": lambda: assignments(7),
    "metrics, 6 nodes": lambda: metrics(6),
    "cuts, 6 nodes": lambda: cdd("V", cuts(6)),
    "cuts, 7 nodes": lambda: cdd("V", cuts(7)),
}


def game(size: int) -> str:
    """A bimatrix game as the table [M q]. Its solutions are the equilibria, and 0."""
    one, other = drawn(size, size, -99, -1, 1), drawn(size, size, -99, -1, 2)
    rows = [[0] * size + row for row in one] + [row + [0] * size for row in other]
    return "".join(",".join(map(str, [*row, 1])) + "\n" for row in rows)


def packing(rows: int, columns: int) -> str:
    gains = " ".join(map(str, drawn(1, columns, 50, 99, 2)[0]))
    return cdd("H", [[1000, *row] for row in drawn(rows, columns, -99, -1)] + units(columns),
               after=f"maximize 0 {gains}\n")


LIMITED: Problems = {
    "all equilibria of a 14 by 14 game": (lambda: game(14), ["--lcp"]),
    "all vertices with 3 of 40 variables, 20 rows": (lambda: packing(20, 40), ["--cardinality", 3]),
    "the best with 4 of 50 variables, 20 rows": (lambda: packing(20, 50), ["--cardinality", 4, "--optimize"]),
}


def peer_time(program: str, words: str, path: Path, limit: float, count: int) -> str:
    """Its messages would land in the middle of its rows."""
    run = timed(["timeout", limit, "sh", "-c", f'exec "$0" {words} "$1" 2> /dev/null', program, path])
    matrix = re.findall(r"^begin\n.*?\n(.*?)^end", run.output, re.S | re.M)
    if not matrix:
        return f"over {limit:g} s" if run.seconds >= limit else "failed"
    found = len({line for line in matrix[-1].splitlines() if line.strip() and not line.startswith("*")})
    return f"{run.cpu_seconds:.2f} s" + ("" if found == count else f" (but {found} rows)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lrs", help="the path of lrs")
    parser.add_argument("--cdd", help="the path of cddexec_gmp")
    parser.add_argument("--limit", type=float, default=3, help="seconds for each run of those")
    parser.add_argument("--only", default="", help="a part of a problem's name, or 'scaling' for threads and ranks")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        problems: Problems = {name: (make, []) for name, make in FAMILIES.items()}
        for name, (make, options) in (problems | LIMITED).items():
            if args.only not in name:
                continue
            path.write_text(make())
            run = timed([PROGRAM, "enumerate", "vertices", path, *options, "--threads", 1, "--time-limit", 120,
                         "--write", "answer"])
            summary = dict(re.findall(r"^(status|count) +(\w+)", run.output, re.M))
            count = int(summary.get("count", summary["status"] == "optimal"))
            line = f"{name}: {summary['status']}, {count} found, {run.cpu_seconds:.2f} s, {run.megabytes:.0f} MB"
            if args.lrs and not options:
                line += "; lrs " + peer_time(args.lrs, "", path, args.limit, count)
            if args.cdd and not options:
                line += "; cdd " + peer_time(args.cdd, "--rep <", path, args.limit, count)
            print(line, flush=True)
        if args.only == "scaling":
            path.write_text(cdd("V", [[1, *row] for row in drawn(36, 14, 0, 1)]))
            print_scaling("36 random 0-1 points, d = 14", "enumerate", "vertices", path)


if __name__ == "__main__":
    main()
