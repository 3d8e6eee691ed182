#!/usr/bin/env python3
"""Times `expand` beside `solve` and cbc, which get the arc formulation of the same generated networks."""
import argparse
import math
import random
import re
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from timing import coppice, timed


class Link(NamedTuple):
    tail: int
    head: int
    cost: int
    capacity: int | None
    price: int | None


@dataclass
class Network:
    """Undirected."""
    links: list[Link]
    demands: dict[tuple[int, int], int]
    budget: int

    def csv(self) -> str:
        rows = [",".join("" if cell is None else str(cell) for cell in link) + "," for link in self.links]
        rows += [f"{origin},{destination},,,,{amount}" for (origin, destination), amount in self.demands.items()]
        return "\n".join(["from,to,cost,capacity,price,demand", *rows, ""])

    def lp(self) -> str:
        """Geoffrion's (1) to (6), with one commodity for each origin, which makes the model smaller."""
        origins = sorted({origin for origin, _ in self.demands})
        supply: dict[tuple[int, int], int] = defaultdict(int)
        for (origin, destination), amount in self.demands.items():
            supply[origin, origin] += amount
            supply[origin, destination] -= amount
        costs, limits, prices = [], [], {}
        balance: dict[tuple[int, int], str] = defaultdict(str)
        for at, link in enumerate(self.links):
            flows = []
            for origin in origins:
                for tail, head in (link.tail, link.head), (link.head, link.tail):
                    flows.append(f"x{origin}_{at}_{tail}")
                    balance[origin, tail] += f" + {flows[-1]}"
                    balance[origin, head] += f" - {flows[-1]}"
            costs += [f" + {link.cost} {flow}" for flow in flows]
            if link.price is not None:
                prices[f" y{at}"] = link.price
                limits.append(f" {' + '.join(flows)} - {link.capacity or sum(self.demands.values())} y{at} <= 0")
            elif link.capacity is not None:
                limits.append(f" {' + '.join(flows)} <= {link.capacity}")
        budget = "".join(f" + {price}{name}" for name, price in prices.items()) + f" <= {self.budget}"
        rows = [f"{terms} = {supply[key]}" for key, terms in balance.items()]
        return "\n".join(["Minimize", *costs, "Subject To", *rows, *limits, budget, "Binaries", *prices, "End", ""])


def network(nodes: int, candidates: int, demands: int, load: float, seed: int) -> Network:
    """Slow roads join each town to its two nearest earlier ones, and candidates are fast ones between near towns.

    A road has room for what it would carry without any candidate, and more. A candidate has room for about 1/load
    of the mean demand, and with a load of 0 nothing has a capacity. The budget buys a fifth of the candidates.
    """
    draw = random.Random(seed)
    towns = [(draw.uniform(0, 100), draw.uniform(0, 100)) for _ in range(nodes)]
    pairs = [(one, other) for one in range(nodes) for other in range(one)]

    def length(pair: tuple[int, int]) -> float:
        return 1 + math.dist(towns[pair[0]], towns[pair[1]])

    amounts = {pair: draw.randint(5, 25) for pair in sorted(draw.sample(pairs, demands))}
    roads = {town: sorted(((town, other) for other in range(town)), key=length)[:2] for town in range(1, nodes)}
    needed: dict[tuple[int, int], int] = defaultdict(int)
    for (one, other), amount in amounts.items():
        while one != other:
            road = roads[max(one, other)][0]
            needed[road] += amount
            one, other = min(one, other), road[1]

    def room(least: int) -> int | None:
        return least + round(draw.uniform(8, 22) / load) if load else None

    links = [Link(*road, round(3 * length(road)), room(needed[road] // 2), None)
             for pair in roads.values() for road in pair]
    for pair in draw.sample(sorted(pairs, key=length)[:2 * candidates], candidates):
        links.append(Link(*pair, round(length(pair)), room(0), round(length(pair) * draw.uniform(5, 15))))
    return Network(links, amounts, sum(link.price or 0 for link in links) // 5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cbc", default="cbc", help="the path of its program")
    parser.add_argument("--limit", type=float, default=5, help="seconds for each run")
    options = parser.parse_args()
    common = ["--threads", 1, "--time-limit", options.limit]

    def shown(seconds: float, objective: float | None, bound: float | None) -> str:
        if objective is None or bound is None:
            return "no design"
        return f"{seconds:.2f} s" if bound >= objective else f"gap {1 - bound / objective:.1%}"

    print("| nodes | candidates | demands | capacities | `expand` | heuristic | `solve` | cbc |\n" + "| --- " * 8 + "|")
    for size in (20, 40, 60), (30, 80, 150):
        for name, load in ("none", 0), ("loose", 0.05), ("tight", 0.2):
            with tempfile.TemporaryDirectory() as folder:
                made = network(*size, load, seed=1)
                sheet, model = Path(folder, "network.csv"), Path(folder, "network.lp")
                sheet.write_text(made.csv())
                model.write_text(made.lp())
                question = ["expand", sheet, "--undirected", "--budget", made.budget, *common]
                ours, quick = coppice(*question), coppice(*question, "--method", "heuristic")
                general = coppice("solve", model, *common)
                peer = timed([options.cbc, model, "sec", options.limit, "solve"])
            found = {key: float(value)
                     for key, value in re.findall(r"^(Objective value|Lower bound): +(\S+)", peer.output, re.M)}
            value = found.get("Objective value")
            answers = [(run.cpu_seconds, run.result["objective"], run.result["bound"]) for run in (ours, general)]
            answers.append((peer.cpu_seconds, value, found.get("Lower bound", value)))
            highest = max(bound or 0 for _, _, bound in answers)
            assert all(cost is None or cost >= highest * (1 - 1e-6) for _, cost, _ in answers), answers
            excess = (quick.result["objective"] or math.inf) / (ours.result["objective"] or math.nan) - 1
            cells = [shown(*answer) for answer in answers]
            cells.insert(1, f"{quick.cpu_seconds:.2f} s, {excess:+.1%}")
            print("|", " | ".join(map(str, [*size, name, *cells])), "|", flush=True)


if __name__ == "__main__":
    main()
