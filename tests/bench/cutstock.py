#!/usr/bin/env python3
"""Times `cutstock` on one thread, on generated instances in the manner of the classical families."""
import random
from collections import Counter
from pathlib import Path
from statistics import median
from typing import Callable

from timing import coppice, run_parts

Instance = tuple[int, Counter[int]]
Family = Callable[[random.Random], Instance]


def uniform(items: int, low: int, high: int, capacity: int) -> Family:
    return lambda draw: (capacity, Counter(draw.randint(low, high) for _ in range(items)))


def orders(sizes: int, low: int, high: int, capacity: int, most: int) -> Family:
    return lambda draw: (capacity, Counter({size: draw.randint(1, most)
                                            for size in draw.sample(range(low, high + 1), sizes)}))


def triplets(bins: int, capacity: int) -> Family:
    """Three items fill each bin of the optimum exactly."""
    def make(draw: random.Random) -> Instance:
        sizes: Counter[int] = Counter()
        for _ in range(bins):
            first = draw.randint(38 * capacity // 100, 49 * capacity // 100)
            second = draw.randint(capacity // 4, (capacity - first) // 2)
            sizes.update([first, second, capacity - first - second])
        return capacity, sizes
    return make


def odd_cycles(bins: int, capacity: int) -> Family:
    """The items are the edges of a cubic graph, and those at each vertex fill a bin. So half of each such bin
    solves the LP, but whole ones need a bipartite graph or luck."""
    def make(draw: random.Random) -> Instance:
        ends = [vertex for vertex in range(2 * bins) for _ in range(3)]  # those of an edge are neighbours
        draw.shuffle(ends)
        sizes = [capacity // 3] * (3 * bins)
        exits = [[end for end, at in enumerate(ends) if at == vertex] for vertex in range(2 * bins)]
        for _ in range(100 * bins):
            walk = [draw.randrange(len(ends))]
            while len(walk) % 2 or ends[walk[-1] ^ 1] != ends[walk[0]]:
                walk.append(draw.choice(exits[ends[walk[-1] ^ 1]]))
            moved, change = sizes.copy(), draw.randint(1, capacity // 50)
            for step, end in enumerate(walk):
                moved[end // 2] += change if step % 2 else -change
            if all(capacity < 4 * size < 2 * capacity for size in moved):
                sizes = moved
        return capacity, Counter(sizes)
    return make


FAMILIES = {
    "500 items of 20 to 100, capacity 150": uniform(500, 20, 100, 150),
    "501 items in triplets, capacity 1000": triplets(167, 1000),
    "90 items on odd cycles, capacity 4500": odd_cycles(30, 4500),
    "200 items of 1 to 700, capacity 1000": uniform(200, 1, 700, 1000),
    "200 items of 20000 to 35000, capacity 100000": uniform(200, 20_000, 35_000, 100_000),
    "1000 items of 100 to 700, capacity 1000": uniform(1000, 100, 700, 1000),
    "300 items of 1e8 to 6e8, capacity 1e9": uniform(300, 10**8, 6 * 10**8, 10**9),
    "200 sizes of 500 to 5000, up to 100 of each, capacity 10000": orders(200, 500, 5000, 10_000, 100),
    "50 sizes of 300 to 3000, up to a billion of each, capacity 6000": orders(50, 300, 3000, 6000, 10**9),
}


def written(family: Family, seed: int, path: Path) -> Path:
    capacity, sizes = family(random.Random(seed))
    path.write_text(f"{len(sizes)}\n{capacity}\n" + "".join(f"{size} {count}\n" for size, count in sizes.items()))
    return path


def measure(folder: Path, title: str, seeds: int, method: str) -> None:
    runs = [coppice("cutstock", written(FAMILIES[title], seed, folder / "items.txt"), "--method", method,
                    "--threads", 1, "--time-limit", 10) for seed in range(seeds)]
    proved = sum(run.result["status"] == "optimal" for run in runs)
    seconds = [run.cpu_seconds for run in runs]
    print(f"{title}, {method}: {proved} of {seeds} proved within 10 s; "
          f"CPU time: median {median(seconds):.2f} s, longest {max(seconds):.2f} s", flush=True)


def patterns(folder: Path) -> None:
    for title in FAMILIES:
        measure(folder, title, 10, "patterns")


def arc_flow(folder: Path) -> None:
    measure(folder, next(iter(FAMILIES)), 5, "arc-flow")


if __name__ == "__main__":
    run_parts(__doc__, {"patterns": patterns, "arc-flow": arc_flow})
