"""Every job gives the same answer on threads, on ranks, and when it is stopped and resumed."""
import json
import os
import re
import tomllib
import unittest

from harness import OVER_TCP, ROOT, STOPPED, ProgramTest

DATA = ROOT / "tests/data"
CAPITAL = DATA / "sweep/capital-5x30.lp"
STEPS = [line.split() for line in CAPITAL.with_suffix(".steps.tsv").read_text().splitlines()[1:]]
EVERY_JOB = ROOT / "configs/every-job.toml"
ENTRIES = tomllib.loads(EVERY_JOB.read_text())["job"]
ANSWERS = {
    "solve": {"status": "optimal", "objective": 284},
    "pareto": {"status": "exact", "count": 22},
    "ratio": {"status": "optimal", "objective_exact": "103/508"},
    "sweep": {"status": "optimal", "objective": 284},
    "sensitivity": {"objective": 284, "exact_ranges": 26},
    "group": {"status": "optimal", "objective": 51878},
    "enumerate vertices": {"status": "exact", "count": 2},
    "enumerate primes": {"status": "exact", "count": 3, "objective": 29},
    "reliability": {"status": "exact", "reliability": 0.9999999993477455},
    "expand": {"status": "optimal", "objective": 4380},
    "tsp": {"status": "optimal", "objective": 549.9609558905701},
    "locate": {"status": "optimal", "objective": 13664.180039526953},
    "schedule tardiness": {"status": "optimal", "objective": 86.5},
    "schedule no-wait": {"status": "optimal", "objective": 321},
    "schedule classify": {"complexity": "NP-complete", "strength": "strong"},
    "schedule generate": {"status": "exact", "answer": "yes"},
    "allocate": {"status": "optimal", "objective": 37262.8924104},
    "cutstock": {"status": "optimal", "objective": 42},
}
WITHOUT_SEARCH = {"schedule classify", "schedule generate"}
# For each other job, a search that is long enough to be shared and stopped: its arguments, and keys of the answer.
# tests/data/README.md says where the answers come from.
EXAMPLES = {
    "solve": ([DATA / "knapsack-12x40.lp"], {"status": "optimal", "objective": 16785}),
    "pareto": ([DATA / "pareto/knapsack-3x14.in", "--method", "solve"], {"status": "exact", "count": 10}),
    "ratio": ([DATA / "ratio/portfolio.lp"], {"status": "optimal", "objective_exact": "11378/14771"}),
    "group": ([DATA / "group/blocks.lp"], {"status": "optimal", "objective": 189}),
    "enumerate vertices": ([DATA / "vertices/sphere.ine"], {"status": "exact", "count": 230}),
    "enumerate primes": ([DATA / "primes/mixed-16.lp"], {"status": "exact", "count": 880, "objective": 2722}),
    "allocate": ([DATA / "allocate/plants.csv", "--budget", 5000, "--up-to", 15000], {"objective": 231729.88}),
    "expand": ([DATA / "expand/roads.csv", "--undirected", "--budget", 2935], {"objective": 83445}),
    "cutstock": ([DATA / "cutstock/triplets.txt"], {"status": "optimal", "objective": 35}),
    "reliability": ([DATA / "grid-12x12.edges", "--p", 0.9],
                    {"status": "exact", "reliability": 0.903002735137422}),
    "sweep": ([CAPITAL, "--rhs-scale", 0.15],
              {"steps": [{"from_exact": start, "objective": int(value)} for start, value in STEPS]}),
    "sensitivity": ([CAPITAL, "--columns", "x1*"], {"objective": 7515, "inner_ranges": 0, "exact_ranges": 65}),
    "tsp": ([DATA / "tutte.tsp"], {"status": "optimal", "objective": 1}),
    "locate": ([DATA / "sites-70.txt"], {"status": "optimal", "objective": 30090}),
    "schedule tardiness": ([DATA / "jobs-60.txt"], {"status": "optimal", "objective": 16758}),
    "schedule no-wait": ([DATA / "shop-60x8.txt"], {"status": "optimal", "objective": 4542}),
}


def fixed_part(result):
    others = ("seconds", "run_file", "name", "input", "state", "vary")
    return {key: value for key, value in result.items() if key not in others}


def command_of(entry):
    words = [*entry["kind"].split(), entry["input"]]
    for key, value in entry.items():
        for each in [] if key in ("name", "kind", "input") else value if isinstance(value, list) else [value]:
            words += [f"--{key}"] if each is True else [f"--{key}", each]
    return [path if (path := EVERY_JOB.parent / str(word)).is_file() else word for word in words]


class Conformance(ProgramTest):
    def expect(self, result, answer):
        for key, value in answer.items():
            if isinstance(value, list):
                for got, wanted in zip(result[key], value, strict=True):
                    self.expect(got, wanted)
            else:
                self.assertAlmostEqual(result[key], value, delta=1e-9, msg=key)

    def test_every_job_has_its_examples(self):
        def names(listing):
            return re.findall(r"^  ([\w-]+)", listing, re.MULTILINE)

        def modes(job):
            return names(self.call(job, "--help")[0].partition("Modes:\n")[2].split("\n\n")[0]) or [""]

        kinds = [f"{job} {mode}".strip() for job in names(self.call("--help")[0].partition("\nBatches")[0])
                 for mode in modes(job)]
        self.assertEqual([entry["kind"] for entry in ENTRIES], kinds)
        self.assertEqual(set(EXAMPLES), set(kinds) - WITHOUT_SEARCH)

    def test_the_batch_of_every_job_on_threads_and_ranks(self):
        for ranks, threads in ((0, 1), (0, 3), (3, 1)):
            for result in self.result("run", EVERY_JOB, "--fresh", "--threads", threads, ranks=ranks)["jobs"]:
                with self.subTest(job=result["job"], ranks=ranks, threads=threads):
                    self.expect(result, ANSWERS[result["job"]])
        self.call("verify", "every-job.h5")
        self.call("report", "every-job.h5")

    def test_the_batch_of_every_job_stopped_and_resumed_gives_what_each_does_alone(self):
        self.call("run", EVERY_JOB, "--deterministic", "--node-limit", 30, "--threads", 3, status=STOPPED)
        self.call("verify", "every-job.h5")
        for entry, member in zip(ENTRIES, self.result("resume", "every-job.h5", ranks=2)["jobs"], strict=True):
            with self.subTest(job=entry["kind"]):
                self.expect(member, ANSWERS[entry["kind"]])
                self.assertEqual(fixed_part(self.result(*command_of(entry), "--deterministic")), fixed_part(member))
                self.assertGreater(len(self.call(*command_of(entry), "--csv")[0].splitlines()), 1)

    def test_threads_and_ranks(self):
        for job, (args, answer) in EXAMPLES.items():
            for ranks, threads in ((0, 1), (0, 3), (3, 1), (2, 2)):
                with self.subTest(job=job, ranks=ranks, threads=threads):
                    self.expect(self.result(*job.split(), *args, "--threads", threads, ranks=ranks), answer)
                    self.assertEqual(self.files(), [])

    def write_batch(self):
        return self.write("all.toml", "".join(
            f'[[job]]\nkind = "{job}"\ninput = "{file}"\n'
            + "".join(f"{key[2:]} = {json.dumps(str(value).startswith('--') or value)}\n"
                      for key, value in zip(options, [*options[1:], "--"]) if str(key).startswith("--"))
            for job, ((file, *options), _) in EXAMPLES.items()))

    def test_sixteen_ranks_and_ranks_over_tcp(self):
        for ranks, network in ((16, {}), (4, OVER_TCP)):
            results = self.result("run", self.write_batch(), "--fresh", "--threads", 1, ranks=ranks,
                                  env={**os.environ, **network})["jobs"]
            for result, (_, answer) in zip(results, EXAMPLES.values(), strict=True):
                self.expect(result, answer)

    def test_deterministic_on_any_workers_across_stops_and_in_a_batch(self):
        self.call("run", self.write_batch(), "--deterministic", "--node-limit", 100, "--threads", 3, status=STOPPED)
        in_batch = self.result("resume", "all.h5", "--threads", 1, ranks=3)["jobs"]
        for (job, (args, answer)), member in zip(EXAMPLES.items(), in_batch, strict=True):
            with self.subTest(job=job):
                command = (*job.split(), *args, "--deterministic")
                alone = fixed_part(self.result(*command, "--threads", 1))
                self.expect(alone, answer)
                self.assertEqual(fixed_part(member), alone)
                self.assertEqual(fixed_part(self.result(*command, "--threads", 2, ranks=2)), alone)
                for sitting in range(1, 100):
                    process = self.start(*command, "--out", f"{job}.h5", "--json", "--threads", 1 + sitting % 4,
                                         "--node-limit", 1 + alone["nodes"] // 5)
                    result = json.loads(process.communicate()[0])
                    if result["status"] != "stopped":
                        break
                self.assertEqual(fixed_part(result), alone)

    def test_in_one_batch_and_its_report(self):
        self.call("run", self.write_batch(), "--node-limit", 100, "--threads", 3, status=STOPPED)
        self.call("report", "all.h5")
        results = self.result("resume", "all.h5", "--threads", 1, ranks=3)["jobs"]
        for result, (_, answer) in zip(results, EXAMPLES.values(), strict=True):
            self.expect(result, answer)
        self.call("verify", "all.h5")
        self.call("report", "all.h5")

    def test_stop_and_resume_on_other_workers(self):
        for job, (args, answer) in EXAMPLES.items():
            with self.subTest(job=job):
                run_file = f"{job}.h5"
                limit = self.result(*job.split(), *args, "--threads", 1)["nodes"] // 8
                result = self.result(*job.split(), *args, "--out", run_file, "--node-limit", limit,
                                     "--threads", 1, status=STOPPED)
                sittings = 1
                while result["status"] == "stopped":
                    self.assertEqual(self.result("verify", run_file)["verdict"], "holds")
                    process = self.start("resume", run_file, "--node-limit", limit * sittings, "--json",
                                         "--threads", 1 + sittings % 3, ranks=2 * (sittings % 2 == 0))
                    before, result = result, json.loads(process.communicate()[0])
                    self.assertEqual(process.returncode, STOPPED if result["status"] == "stopped" else 0)
                    self.assertGreaterEqual(result["nodes"], before["nodes"])
                    self.assertGreater(result["seconds"], before["seconds"])
                    sittings += 1
                self.expect(result, answer)
                self.expect(self.result("show", run_file), {**answer, "sittings": sittings})
                self.assertEqual(self.result("verify", run_file)["verdict"], "holds")


if __name__ == "__main__":
    unittest.main()
