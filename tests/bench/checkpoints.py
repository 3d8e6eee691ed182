#!/usr/bin/env python3
"""Measures the checkpoints of ten million open nodes and of a layer of 1 GB. It needs 8 GB, and an idle machine."""
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path
from typing import Callable

from reliability import grid_links
from timing import PROGRAM, coppice, knapsack, run_parts


def megabytes(pid: int) -> float:
    return int(re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) / 1024


def save_when(is_due: Callable[[int], bool], run_file: Path, *args: object) -> int:
    """Returns the open tasks. The time is from the signal to the exit, with the sync."""
    process = subprocess.Popen([PROGRAM, *map(str, args), "--json", "--quiet", "--checkpoint-every", "1h"],
                               stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    while not is_due(process.pid):
        time.sleep(0.05)
    before, start = megabytes(process.pid), time.perf_counter()
    process.send_signal(signal.SIGUSR1)
    assert process.stdout is not None
    tasks = int(json.load(process.stdout)["open_tasks"])
    peak = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
    process.returncode = 0
    print(f"{tasks} tasks in {before:.0f} MB of memory: saved in {time.perf_counter() - start:.1f} s, "
          f"to {run_file.stat().st_size / 2**20:.0f} MB, with {peak - before:.0f} MB more memory", flush=True)
    return tasks


def print_resume(run_file: Path) -> None:
    run = coppice("resume", run_file, "--node-limit", 1)
    print(f"checked, loaded and saved again in {run.seconds:.1f} s and {run.megabytes:.0f} MB")


def nodes(folder: Path) -> None:
    model, run_file = folder / "model.lp", folder / "run.h5"
    model.write_text(knapsack(items=250, rows=10, seed=1))
    for size in range(2000, 8000, 150):
        if save_when(lambda pid: megabytes(pid) > size, run_file, "solve", model, "--out", run_file) >= 10**7:
            break
    print_resume(run_file)


def layer(folder: Path) -> None:
    network, run_file = folder / "grid.edges", folder / "run.h5"
    network.write_text(grid_links(17, 17))
    save_when(lambda pid: megabytes(pid) > 1200, run_file, "reliability", network, "--out", run_file,
              "--memory-limit", "16G")
    print_resume(run_file)


if __name__ == "__main__":
    run_parts(__doc__, {"nodes": nodes, "layer": layer})
