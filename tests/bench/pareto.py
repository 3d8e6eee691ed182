#!/usr/bin/env python3
"""Measures `pareto` beside an epsilon-constraint loop over cbc, or on generated knapsacks. Use an idle machine."""
import argparse
import random
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from timing import coppice, print_scaling, timed

SHAPES = [(2, 200), (2, 500), (3, 50), (3, 80), (4, 30), (5, 20)]


@dataclass
class Knapsack:
    profits: list[list[int]]
    weights: list[int]
    capacity: int


def read(path: Path) -> Knapsack:
    """A file of mobkp, or one of vOptLib with one constraint."""
    lines = [words for line in path.read_text().splitlines() if (words := line.partition("#")[0].split())]
    items, objectives, *rest = [int(word) for words in lines for word in words]
    if len(lines[0]) == 2:
        weights, *profits = (rest[1 + at:1 + items * (objectives + 1):objectives + 1] for at in range(objectives + 1))
        return Knapsack(profits, weights, rest[0])
    *profits, weights = (rest[1 + at * items:1 + (at + 1) * items] for at in range(objectives + 1))
    return Knapsack(profits, weights, rest[1 + (objectives + 1) * items])


def generated(objectives: int, items: int, seed: int = 1) -> str:
    draw = random.Random(seed)
    rows = [[draw.randint(1, 300) for _ in range(objectives + 1)] for _ in range(items)]
    lines = [[items, objectives], [sum(row[0] for row in rows) // 2], *rows]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def epsilon_loop(cbc: str, knapsack: Knapsack, folder: Path) -> tuple[list[list[int]], float]:
    """Maximises the first profit, with the second above that of the last point. Only cbc's own time counts."""
    def linear(factors: list[int]) -> str:
        return "".join(f" + {factor} x{item}\n" for item, factor in enumerate(factors))

    model, solution = folder / "step.lp", folder / "step.sol"
    points: list[list[int]] = []
    seconds = 0.0
    while True:
        model.write_text(f"Maximize\n{linear(knapsack.profits[0])}Subject To\n"
                         f"{linear(knapsack.weights)} <= {knapsack.capacity}\n"
                         f"{linear(knapsack.profits[1])} >= {points[-1][1] + 1 if points else 0}\nBinaries\n"
                         + "".join(f" x{item}\n" for item in range(len(knapsack.weights))) + "End\n")
        seconds += timed([cbc, model, "solve", "solution", solution]).seconds
        verdict, *lines = solution.read_text().splitlines()
        if not verdict.startswith("Optimal"):
            return points, seconds
        chosen = [int(words[1][1:]) for words in map(str.split, lines) if float(words[2]) > 0.5]
        point = [sum(profits[item] for item in chosen) for profits in knapsack.profits]
        points = [old for old in points if old[0] > point[0]] + [point]


def beside_cbc(cbc: str, files: list[Path], folder: Path) -> None:
    ratios: dict[str, list[float]] = {"auto": [], "solve": []}
    for path in files:
        if len((knapsack := read(path)).profits) != 2:
            continue
        points, seconds = epsilon_loop(cbc, knapsack, folder)
        line = f"{path.name}: {len(points)} points, cbc {seconds:.2f} s"
        for method, found in ratios.items():
            run = coppice("pareto", path.resolve(), "--method", method, "--threads", 1)
            if run.result["points"] != points:
                raise SystemExit(f"{path}: the fronts of cbc and of --method {method} differ")
            found.append(seconds / run.seconds)
            line += f", {method} {run.seconds:.3f} s"
        print(line, flush=True)
    for method, found in ratios.items():
        print(f"{method} is {geometric_mean(found):.1f} times as fast (geometric mean), and at least {min(found):.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="knapsacks; those with two objectives are taken")
    parser.add_argument("--cbc", default="cbc", help="the path of that program")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.files:
            return beside_cbc(arguments.cbc, arguments.files, Path(folder))
        model = Path(folder) / "knapsack.in"
        for objectives, items in SHAPES:
            model.write_text(generated(objectives, items))
            run = coppice("pareto", model, "--threads", 1)
            print(f"{objectives} objectives, {items} items: {run.result['count']} points in {run.seconds:.2f} s",
                  flush=True)
        model.write_text(generated(2, 750))
        print_scaling("pareto", "pareto", model)


if __name__ == "__main__":
    main()
