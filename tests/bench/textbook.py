"""The textbook models of tours and of plant location, solved by a MIP solver's own program."""
import gzip
import heapq
import math
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from timing import timed


@dataclass
class Peer:
    binary: Path
    is_highs: bool

    def solve(self, model: str, limit: float) -> tuple[float, Optional[set[str]]]:
        """The seconds of its process, and the columns that are 1 if it proves an optimum in time."""
        with tempfile.TemporaryDirectory() as name:
            path, settings, answer = (Path(name) / file for file in ("model.lp", "settings.txt", "answer.txt"))
            path.write_text(model)
            settings.write_text("mip_rel_gap = 0\nthreads = 1\n")
            words = (["--options_file", settings, "--solution_file", answer, path] if self.is_highs
                     else [path, "solve", "solution", answer])
            seconds = timed(["timeout", "-s", "KILL", f"{limit:.3f}", self.binary, *words]).seconds
            text = answer.read_text().split("# Rows")[0] if answer.exists() else ""
        if "Optimal" not in text:
            return limit, None
        return seconds, {column for column, value in re.findall(r"\b([xy][\d_]+) +(\S+)", text) if float(value) > 0.5}


def text_of(path: Path) -> str:
    return (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()


def subtours(size: int, edges: list[tuple[int, int]]) -> list[list[int]]:
    names = list(range(size))
    for one, other in edges:
        kept, gone = names[one], names[other]
        names = [kept if name == gone else name for name in names]
    return [[city for city in range(size) if names[city] == name] for name in set(names)]


def shortest_tour(peer: Peer, path: Path, limit: float) -> tuple[float, Optional[float]]:
    """Of an EUC_2D file: the degree rows, and the rows of each solution's subtours until there is only one."""
    text = text_of(path)
    if "EUC_2D" not in text:
        raise ValueError(f"{path} is not of the type EUC_2D")
    lines = (line.split() for line in text.split("NODE_COORD_SECTION")[1].splitlines())
    points = [(float(words[1]), float(words[2])) for words in lines if len(words) == 3]
    cities = range(len(points))
    lengths = {(a, b): int(math.dist(points[a], points[b]) + 0.5) for b in cities for a in range(b)}
    rows = ["".join(f"\n + x{min(a, b)}_{max(a, b)}" for b in cities if b != a) + " = 2" for a in cities]
    head = "Minimize" + "".join(f"\n + {length} x{a}_{b}" for (a, b), length in lengths.items()) + "\nSubject To"
    tail = "\nBinaries" + "".join(f"\n x{a}_{b}" for a, b in lengths) + "\nEnd\n"
    spent = 0.0
    while spent < limit - 0.01:
        seconds, chosen = peer.solve(head + "".join(rows) + tail, limit - spent)
        spent += seconds
        if chosen is None:
            break
        edges = [(a, b) for a, b in lengths if f"x{a}_{b}" in chosen]
        cycles = subtours(len(points), edges)
        if len(cycles) == 1:
            return spent, sum(lengths[edge] for edge in edges)
        rows += ["".join(f"\n + x{a}_{b}" for a in cycle for b in cycle if a < b) + f" <= {len(cycle) - 1}"
                 for cycle in cycles if 2 * len(cycle) <= len(points)]
    return limit, None


def distances_from(source: int, arcs: list[dict[int, float]]) -> list[float]:
    found: dict[int, float] = {}
    queue = [(0.0, source)]
    while queue:
        distance, node = heapq.heappop(queue)
        if node not in found:
            found[node] = distance
            for other, length in arcs[node].items():
                heapq.heappush(queue, (distance + length, other))
    return [found[node] for node in range(len(arcs))]


def read_sites(path: Path) -> tuple[list[float], list[list[float]], Optional[int]]:
    """The opening costs, the costs of service site by site, and the number of medians."""
    first, rest = text_of(path).replace("capacity", "0").strip().split("\n", 1)
    numbers = [float(word) for word in rest.split()]
    if first.startswith("FILE"):
        width = int(numbers[1]) + 2
        rows = [numbers[start:start + width] for start in range(3, len(numbers), width)]
        return [row[1] for row in rows], [row[2:] for row in rows], None
    sites, _, *medians = map(int, first.split())
    if not medians:
        return numbers[1:2 * sites:2], [numbers[2 * sites + 1 + site::sites + 1] for site in range(sites)], None
    arcs: list[dict[int, float]] = [{} for _ in range(sites)]
    for one, other, length in zip(numbers[::3], numbers[1::3], numbers[2::3]):
        arcs[int(one) - 1][int(other) - 1] = arcs[int(other) - 1][int(one) - 1] = length
    return [0.0] * sites, [distances_from(site, arcs) for site in range(sites)], medians[0]


def cheapest_sites(peer: Peer, path: Path, limit: float) -> tuple[float, Optional[float]]:
    """The strong formulation, with a row for each pair of a site and a customer."""
    opening, costs, medians = read_sites(path)
    sites, customers = range(len(opening)), range(len(costs[0]))
    lines = ["Minimize", *(f" + {opening[i]} y{i}" for i in sites),
             *(f" + {costs[i][j]} x{i}_{j}" for i in sites for j in customers), "Subject To",
             *("\n".join(f" + x{i}_{j}" for i in sites) + " = 1" for j in customers),
             *(f" x{i}_{j} - y{i} <= 0" for i in sites for j in customers)]
    if medians is not None:
        lines.append("\n".join(f" + y{i}" for i in sites) + f" = {medians}")
    seconds, chosen = peer.solve("\n".join([*lines, "Binaries", *(f" y{i}" for i in sites), "End", ""]), limit)
    if chosen is None:
        return limit, None
    used = [i for i in sites if f"y{i}" in chosen]
    return seconds, sum(opening[i] for i in used) + sum(min(costs[i][j] for i in used) for j in customers)
