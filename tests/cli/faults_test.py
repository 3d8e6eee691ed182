"""A seeded campaign: random jobs on random workers meet random faults, and must still give their answers.

COPPICE_FAULTS is the number of faults, and COPPICE_SEED the seed.
"""
import json
import os
import random
import resource
import shutil
import signal
import sys
import time
import unittest
from collections import Counter
from contextlib import suppress

from harness import OVER_TCP, PROGRAM, ROOT, STOPPED, ProgramTest, descendants

sys.path.append(str(ROOT / "tests/bench"))
from pareto import generated  # noqa: E402
from reliability import grid_links  # noqa: E402
from special import gap_sites, hardest_jobs, street_grid  # noqa: E402
from timing import knapsack  # noqa: E402

# Each takes one thread about a second.
INPUTS = {"large.lp": knapsack(65, 10, 1), "medium.lp": knapsack(45, 10, 1), "small.lp": knapsack(30, 8, 1),
          "wide.edges": grid_links(12, 16), "narrow.edges": grid_links(5, 5), "streets.csv": street_grid(4, 6),
          "sites.txt": gap_sites(100, 10, 1), "jobs.txt": hardest_jobs(400, 1),
          "front.in": generated(2, 80), "packing.lp": knapsack(28, 1, 1),
          "all.toml": '[[job]]\nkind = "solve"\ninput = "medium.lp"\nvary.seed = [1, 2, 3]\n'
                      '[[job]]\nkind = "reliability"\ninput = "*.edges"\n'}
JOBS = [("solve", "large.lp"), ("sweep", "medium.lp", "--rhs-scale", 0.03), ("sensitivity", "small.lp"),
        ("reliability", "wide.edges"), ("reliability", "narrow.edges", "--method", "backtrack"),
        ("tsp", "streets.csv"), ("locate", "sites.txt"), ("schedule", "tardiness", "jobs.txt"), ("run", "all.toml"),
        ("pareto", "front.in", "--method", "solve"), ("enumerate", "primes", "packing.lp", "--best", 1)]
FAULTS = ["kill all", "kill one", "kill early", "kill in a save", "SIGTERM", "SIGUSR1", "full disk", "read-only"]
RUN = "runs/run.h5"
MOST_IN_A_RUN = 12
NOBODY = 65534


def answer_of(result, is_deterministic):
    """What may not change. Otherwise the node count may, and the choice among equal solutions."""
    if "steps" in result and not is_deterministic:
        return [(step["from_exact"], step["objective"]) for step in result["steps"]]
    if result["job"] == "run":
        return [answer_of(job, is_deterministic) for job in result["jobs"]]
    if is_deterministic:
        return {key: value for key, value in result.items() if key not in ("seconds", "run_file")}
    return [result.get(key) for key in ("status", "objective", "reliability", "count", "points")]


def send(pids, number):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


class Campaign(ProgramTest):
    def setUp(self):
        super().setUp()
        # Root may write anywhere, so under root another user meets the read-only folder.
        self.addCleanup(os.umask, os.umask(0))
        self.folder.chmod(0o777)
        self.program = shutil.copy(PROGRAM, self.folder)
        for name, text in INPUTS.items():
            self.write(name, text)
        self.runs = (self.folder / RUN).parent
        self.draw = random.Random(int(os.environ.get("COPPICE_SEED", 0)))

    def wait_for(self, process, name):
        while process.poll() is None and not (self.folder / name).exists():
            time.sleep(0.0002)

    def saved_nodes(self):
        return self.result("show", RUN)["nodes"] if (self.folder / RUN).exists() else 0

    def strike(self, fault, process, ranks):
        """Returns the exit statuses that the sitting may have, or None for any."""
        pids = descendants(process.pid) if ranks and process.poll() is None else []
        workers = pids or [process.pid]
        if process.poll() is not None:
            return {0}
        if fault.startswith("kill"):
            send([self.draw.choice(workers)] if fault == "kill one" else [process.pid, *pids], signal.SIGKILL)
            return None
        if fault == "SIGTERM":
            send(workers, signal.SIGTERM)
            return {0, STOPPED}
        if fault == "read-only":
            self.runs.chmod(0o555)
        for pid in workers if fault == "full disk" else []:
            with suppress(ProcessLookupError):
                resource.prlimit(pid, resource.RLIMIT_FSIZE, (self.draw.randrange(20_000), resource.RLIM_INFINITY))
        time.sleep(0 if fault == "SIGUSR1" else self.draw.uniform(0, 0.2))
        if process.poll() is None:
            send([self.draw.choice(workers)], signal.SIGUSR1)
        return {0, STOPPED} if fault == "SIGUSR1" else {0, 1, STOPPED}

    def sit(self, job, fault):
        """One sitting with one fault. Returns whether the run outlasted the moment."""
        ranks = self.draw.choice([2, 3] if fault == "kill one" else [0, 0, 0, 2, 3])
        options = {"env": {**os.environ, "HOME": str(self.folder), **self.draw.choice([{}, OVER_TCP])}}
        if fault == "read-only" and os.geteuid() == 0:
            options.update(user=NOBODY)
        (self.folder / f"{RUN}.lock").unlink(missing_ok=True)
        (self.folder / f"{RUN}.tmp").unlink(missing_ok=True)
        before = self.saved_nodes()
        process = self.start(*job, "--out", RUN, "--checkpoint-every", 0.05, "--json",
                             "--threads", self.draw.randint(1, 3), ranks=ranks, **options)
        if fault != "kill early":
            self.wait_for(process, f"{RUN}.lock")
        time.sleep(self.draw.uniform(0, 0.3) * self.draw.random())
        if fault == "kill in a save":
            self.wait_for(process, f"{RUN}.tmp")
        with suppress(FileNotFoundError):
            os.link(self.folder / RUN, self.folder / "last.h5")
        has_struck = process.poll() is None
        statuses = self.strike(fault, process, ranks)
        out, errors = process.communicate(timeout=200)
        self.runs.chmod(0o777)
        if statuses is not None:
            self.assertIn(process.returncode, statuses, errors)
        if statuses is not None and process.returncode == 1:
            self.assertRegex(errors, "cannot save|cannot be written")

        # The last checkpoint before the fault is never lost, and a stop that says so has saved all.
        if (self.folder / "last.h5").exists():
            before = max(before, self.result("show", "last.h5")["nodes"])
            (self.folder / "last.h5").unlink()
        if statuses is not None and process.returncode == STOPPED:
            before = max(before, json.loads(out)["nodes"])
        self.assertGreaterEqual(self.saved_nodes(), before)
        if (self.folder / RUN).exists():
            self.call("verify", RUN)
        return has_struck

    def test_no_fault_changes_an_answer_or_loses_a_checkpoint(self):
        wanted = int(os.environ.get("COPPICE_FAULTS", 24))
        struck = Counter()
        answers = {}
        runs = 0
        while struck.total() < wanted:
            is_deterministic = self.draw.random() < 0.4
            job = (*self.draw.choice(JOBS), *["--deterministic"] * is_deterministic)
            if job not in answers:
                answers[job] = answer_of(self.result(*job, "--out", "whole.h5", "--fresh"), is_deterministic)
            shutil.rmtree(self.runs, ignore_errors=True)
            self.runs.mkdir()
            for _ in range(min(MOST_IN_A_RUN, wanted - struck.total())):
                fault = min(self.draw.sample(FAULTS, 2), key=struck.__getitem__)
                with self.subTest(job=job, fault=fault):
                    struck[fault] += self.sit(job, fault)
                if (self.folder / RUN).exists() and self.result("show", RUN)["state"] == "finished":
                    break
            self.assertEqual(answer_of(self.result(*job, "--out", RUN), is_deterministic), answers[job], job)
            runs += 1
        print(f"{struck.total()} faults in {runs} runs: {dict(struck)}")


if __name__ == "__main__":
    unittest.main()
