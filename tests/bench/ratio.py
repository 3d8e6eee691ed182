#!/usr/bin/env python3
"""Times both methods of `ratio` on generated models, beside the one `solve` that proves a known answer."""
import random
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean
from typing import Callable

from timing import coppice, print_scaling, run_parts

Model = tuple[list[int], list[int], str]  # numerator and denominator, each with its constant last; the rest of the file
LIMIT = 10


def linear(factors: list[int], first: int = 0) -> str:
    return "".join(f" {factor:+} x{first + column}" for column, factor in enumerate(factors) if factor)


def binaries(count: int) -> str:
    return "Binaries\n" + "".join(f" x{column}\n" for column in range(count))


def portfolio(draw: random.Random, items: int = 60, rows: int = 5) -> Model:
    """The return on capital of projects that share several budgets."""
    uses = [[draw.randint(1, 1000) for _ in range(items)] for _ in range(rows)]
    returns = [sum(column) // rows + draw.randint(0, 500) for column in zip(*uses)]
    capital = [draw.randint(300, 700) for _ in range(items)]
    limits = "".join(f"{linear(row)} <= {sum(row) // 2}\n" for row in uses)
    return [*returns, 0], [*capital, 300 * items], limits + binaries(items)


def assortment(draw: random.Random, items: int = 2000) -> Model:
    """The revenue per visitor under a logit choice model, with limited shelf space."""
    appeal = [draw.randint(1, 100) for _ in range(items)]
    revenue = [weight * draw.randint(50, 150) for weight in appeal]
    space = [weight + draw.randint(1, 30) for weight in appeal]
    return [*revenue, 0], [*appeal, 5 * items], f"{linear(space)} <= {3 * items}\n" + binaries(items)


def cover(draw: random.Random, items: int = 200, rows: int = 70) -> Model:
    """The benefit per cost of a set cover."""
    needs = "".join("".join(f" + x{item}" for item in draw.sample(range(items), 12)) + " >= 1\n" for _ in range(rows))
    return ([*(draw.randint(1, 10) for _ in range(items)), 3000],
            [*(draw.randint(50, 100) for _ in range(items)), 0], needs + binaries(items))


def plants(draw: random.Random, sites: int = 15, markets: int = 30) -> Model:
    """The margin per investment of plants with capacities. Shipments are continuous."""
    demands = [draw.randint(5, 35) for _ in range(markets)]
    sizes = [draw.randint(40, 160) for _ in range(sites)]
    rows = [f"{linear([1] * markets, sites + site * markets)} - {size} x{site} <= 0\n"
            for site, size in enumerate(sizes)]
    rows += ["".join(f" + x{sites + site * markets + market}" for site in range(sites)) + f" = {demand}\n"
             for market, demand in enumerate(demands)]
    margins = [draw.randint(1, 60) for _ in range(sites * markets)]
    investments = [int(size ** 0.5 * draw.randint(100, 110)) for size in sizes]
    return [*[0] * sites, *margins, 0], [*investments, *[0] * len(margins), 20000], "".join(rows) + binaries(sites)


FAMILIES: list[Callable[[random.Random], Model]] = [portfolio, assortment, cover, plants]


def write(path: Path, model: Model) -> Path:
    top, bottom, rest = model
    path.write_text(f"Maximize\n{linear(top[:-1])} {top[-1]:+}\nSubject To\n"
                    f"bottom:{linear(bottom[:-1])} {bottom[-1]:+} >= -inf\n{rest}End\n")
    return path


def methods(folder: Path) -> None:
    """p/q is optimal just if the greatest q numerator - p denominator is 0, so the last column checks the others."""
    print("family      dinkelbach  charnes-cooper  one solve  (CPU seconds, geometric means of 4 models)")
    options = ["--threads", 1, "--time-limit", LIMIT]
    for family in FAMILIES:
        times = []
        for seed in range(4):
            top, bottom, rest = model = family(random.Random(seed))
            path = write(folder / "ratio.lp", model)
            runs = [coppice("ratio", path, "--method", method, *options) for method in ("dinkelbach", "charnes-cooper")]
            best = max((run.result for run in runs), key=lambda result: result["objective"] or 0)
            ratio = Fraction(round(best["numerator"]), round(best["denominator"]))
            excess = [ratio.denominator * above - ratio.numerator * below for above, below in zip(top, bottom)]
            runs.append(coppice("solve", write(folder / "proof.lp", (excess, bottom, rest)), *options))
            for run, wanted in zip(runs, (float(ratio), float(ratio), 0)):
                if run.result["status"] != "optimal":
                    print(f"{family.__name__} {seed}: {run.result.get('method', 'solve')} stopped at {LIMIT} s")
                elif abs(run.result["objective"] - wanted) > (1e-9 * wanted or 0.5):
                    raise SystemExit(f"{family.__name__} {seed}: the answers differ")
            times.append([run.cpu_seconds for run in runs])
        print("{:10}  {:10.3f}  {:14.3f}  {:9.3f}".format(family.__name__, *map(geometric_mean, zip(*times))))


def scaling(folder: Path) -> None:
    path = write(folder / "ratio.lp", portfolio(random.Random(0), 150, 30))
    print_scaling("charnes-cooper", "ratio", path, "--method", "charnes-cooper", "--time-limit", LIMIT)


if __name__ == "__main__":
    run_parts(__doc__, {"methods": methods, "scaling": scaling})
