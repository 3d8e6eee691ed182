#!/usr/bin/env python3
"""Times `enumerate primes` on generated models, with the count alone and with the whole list."""
import random
from pathlib import Path

from timing import coppice, knapsack, print_scaling, run_parts


def model(costs: list[int], rows: list[tuple[dict[int, int], int]]) -> str:
    def linear(factors: dict[int, int]) -> str:
        return "".join(f" {factor:+} x{column}" for column, factor in factors.items())

    return "\n".join(["Minimize", linear(dict(enumerate(costs))), "Subject To",
                      *(f"{linear(factors)} >= {side}" for factors, side in rows),
                      "Binaries", *(f" x{column}" for column in range(len(costs))), "End", ""])


def hypergraph(columns: int, edges: int, size: int) -> str:
    """Its primes under P1 are the minimal transversals."""
    draw = random.Random(1)
    costs = [draw.randint(1, 1000) for _ in range(columns)]
    return model(costs, [(dict.fromkeys(draw.sample(range(columns), size), 1), 1) for _ in range(edges)])


def mixed(columns: int, rows: int) -> str:
    """A fifth of the coefficients are negative."""
    draw = random.Random(1)
    costs = [draw.randint(1, 1000) for _ in range(columns)]
    matrix = [[draw.randint(-25, 100) for _ in costs] for _ in range(rows)]
    return model(costs, [(dict(enumerate(row)), sum(row) // 2) for row in matrix])


CASES = {
    "knapsack of 26 items": (knapsack(26, 1, 1), "p1"),
    "100 edges of 8 among 34 columns": (hypergraph(34, 100, 8), "p1"),
    "3 mixed rows of 26 columns": (mixed(26, 3), "p1"),
    "5 knapsacks of 30 items": (knapsack(30, 5, 1), "p2"),
    "70 edges of 6 among 48 columns": (hypergraph(48, 70, 6), "p2"),
    "5 knapsacks of 28 items": (knapsack(28, 5, 1), "p3"),
    "100 edges of 8 among 70 columns": (hypergraph(70, 100, 8), "p3"),
}


def lists(folder: Path) -> None:
    for title, (text, order) in CASES.items():
        (folder / "model.lp").write_text(text)
        command = ("enumerate", "primes", folder / "model.lp", "--order", order, "--threads", 1, "--time-limit", 15)
        counted, listed = coppice(*command, "--best", 1), coppice(*command)
        result = counted.result
        memory = f" and {listed.megabytes:.0f} MB" if order == "p1" else ""  # a small run shows this script's
        print(f"{title}, {order}: {result['status']}, {result['count']} primes, {result['nodes']} nodes; "
              f"counted in {counted.seconds:.2f} s; listed, checked and printed in {listed.seconds:.2f} s{memory}")


def scaling(folder: Path) -> None:
    (folder / "model.lp").write_text(knapsack(29, 1, 1))
    print_scaling("knapsack of 29 items", "enumerate", "primes", folder / "model.lp", "--best", 1, "--time-limit", 15)


if __name__ == "__main__":
    run_parts(__doc__, {"lists": lists, "scaling": scaling})
