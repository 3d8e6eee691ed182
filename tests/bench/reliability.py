#!/usr/bin/env python3
"""Times `coppice reliability` on square grids, beside reliability_tdzdd if it is given. Use an idle machine."""
import argparse
import re
import tempfile
from pathlib import Path
from statistics import median
from typing import Optional

from timing import coppice, print_scaling, timed


def grid_links(side: int, rows: int) -> str:
    """Row by row, which is the order that suits the peer."""
    nodes = range(1, side * rows + 1)
    pairs = [(v, v + 1) for v in nodes if v % side] + [(v, v + side) for v in nodes[:-side]]
    return "".join(f"{u} {v} 0.9\n" for u, v in sorted(pairs))


def measure(side: int, corners: bool, threads: int, repeats: int, peer: Optional[Path]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        links, listing = Path(folder) / "links", Path(folder) / "terminals"
        terminals = [1, side * side] if corners else list(range(1, side * side + 1))
        links.write_text(grid_links(side, side))
        listing.write_text(" ".join(map(str, terminals)) + "\n")
        runs = [coppice("reliability", links, "--threads", threads, "--memory-limit", "4G",
                        *(f"--terminal={node}" for node in terminals)) for _ in range(repeats)]
        seconds, result = median(run.seconds for run in runs), runs[0].result
        line = (f"{side}x{side} {'two' if corners else 'all'}-terminal, {threads} threads: {result['status']} "
                f"{result['reliability']} in {seconds:.3f} s and {runs[0].megabytes:.0f} MB")
        if peer is not None:
            other = timed([peer.resolve(), links, listing])
            value = float(re.findall(r"prob = (\S+)", other.output)[0])
            line += (f"; the peer {value} in {other.seconds:.2f} s and {other.megabytes:.0f} MB: "
                     f"{other.seconds / seconds:.0f} times as long")
        print(line, flush=True)


def scaling() -> None:
    with tempfile.TemporaryDirectory() as folder:
        links = Path(folder) / "links"
        for method, side, rows in (("frontier", 14, 16), ("backtrack", 4, 6)):
            links.write_text(grid_links(side, rows))
            print_scaling(f"{side}x{rows} all-terminal by {method}", "reliability", links, "--method", method)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", type=Path, help="the binary of junkawahara/reliability_tdzdd")
    parser.add_argument("--scaling", action="store_true", help="instead, compare one thread with two threads or ranks")
    options = parser.parse_args()
    if options.scaling:
        return scaling()
    peer = options.peer
    measure(12, corners=False, threads=1, repeats=5, peer=peer)
    measure(10, corners=True, threads=1, repeats=5, peer=peer)
    for corners in (False, True):
        measure(14, corners, threads=2, repeats=1, peer=None)


if __name__ == "__main__":
    main()
