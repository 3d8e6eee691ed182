#!/usr/bin/env python3
"""Times the readers at a million and at ten million nonzeros or cells. Use an idle machine."""
import tempfile
from pathlib import Path
from typing import Iterator

from timing import coppice

PER_LINE = 10


def neighbours(line: int, lines: int) -> Iterator[int]:
    return ((line * 7919 + step * 104729) % lines for step in range(PER_LINE))


def mps(size: int) -> Iterator[str]:
    lines = size // PER_LINE
    yield "NAME\nROWS\n N cost\n"
    yield from (f" L r{row}\n" for row in range(lines))
    yield "COLUMNS\n"
    yield from (f" x{column} r{row} 1.5\n" for column in range(lines) for row in neighbours(column, lines))
    yield "ENDATA\n"


def lp(size: int) -> Iterator[str]:
    lines = size // PER_LINE
    yield "Minimize\n x0\nSubject To\n"
    yield from ("".join(f" + 1.5 x{column}" for column in neighbours(row, lines)) + " <= 3\n" for row in range(lines))
    yield "End\n"


def table(size: int) -> Iterator[str]:
    nodes = size // 30
    yield "from,to,p\n"
    yield from (f"n{node},n{other},0.9\n" for node in range(nodes) for other in neighbours(node, nodes))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path, start = Path(folder) / "input", Path(folder) / "start"
        start.write_text("=infeas=\n")
        # Each of these options is refused only when the input has been read.
        for make, job, option in ((mps, "solve", f"--start={start}"), (lp, "solve", f"--start={start}"),
                                  (table, "reliability", "--attribute=none")):
            for size in (10**6, 10**7):
                with path.open("w") as file:
                    file.writelines(make(size))
                run = min((coppice(job, path, option) for _ in range(3)), key=lambda run: run.seconds)
                print(f"{make.__name__}, {size} entries in {path.stat().st_size / 2**20:.0f} MB: {run.seconds:.2f} s "
                      f"and {run.megabytes:.0f} MB (best of 3)", flush=True)


if __name__ == "__main__":
    main()
