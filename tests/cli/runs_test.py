"""Run files under signals, kills, full disks, damage and other runs."""
import gzip
import hashlib
import json
import random
import resource
import shutil
import signal
import socket
import subprocess
import unittest

import h5py
from harness import ROOT, SHOP, STOPPED, ProgramTest, kill, market_split


class Runs(ProgramTest):
    def setUp(self):
        super().setUp()
        self.hard = self.write("hard.lp", market_split(7, 70))

    def start_hard(self, *args, **options):
        return self.start("solve", self.hard, "--out", "run.h5", "--checkpoint-every", 0.05, "--json", *args,
                          **options)

    def stop_hard(self, nodes=300):
        return self.result("solve", self.hard, "--out", "run.h5", "--node-limit", nodes, "--threads", 1,
                           status=STOPPED)

    def test_signals_save_and_stop(self):
        nodes = 0
        for number, ranks in ((signal.SIGINT, 0), (signal.SIGTERM, 0), (signal.SIGUSR1, 0), (signal.SIGUSR1, 3)):
            process = self.start_hard(ranks=ranks)
            nodes = self.wait_for_nodes(process, "run.h5", nodes)["nodes"]
            process.send_signal(number)
            out, errors = self.finish(process, STOPPED)
            self.assertIn("stopped on a signal; to go on: coppice resume run.h5", errors)
            self.assertGreaterEqual(json.loads(out)["nodes"], nodes)
            nodes = json.loads(out)["nodes"]
            self.assertEqual(self.result("show", "run.h5")["nodes"], nodes)

    def test_a_killed_mpi_run_goes_on_from_its_file_alone(self):
        process = self.start_hard("--threads", 1, ranks=3)
        live = self.wait_for_nodes(process, "run.h5", 1000)
        self.assertEqual(live["state"], "running")
        kill(process)
        (self.folder / self.hard).unlink()
        result = self.result("resume", "run.h5", "--threads", 2, "--node-limit", 100, status=STOPPED)
        self.assertGreater(result["nodes"], live["nodes"])
        self.assertLessEqual(result["objective"], live["objective"])
        self.assertEqual(self.files(), ["run.h5", "run.h5.prev"])

    def test_two_live_runs_cannot_share_a_file(self):
        process = self.start_hard("--threads", 1)
        self.wait_for_nodes(process, "run.h5", 0)
        (self.folder / "link.h5").symlink_to("run.h5")
        self.assertIn("another run is using this file", self.refusal("resume", "link.h5"))
        self.assertIn("another run", self.refusal("solve", self.hard, "--out", "run.h5", "--fresh"))

    def test_without_out_a_stopped_run_gets_a_new_file(self):
        for name in ("hard.h5", "hard-2.h5"):
            result = self.result("solve", self.hard, "--time-limit", 0, status=STOPPED)
            self.assertEqual(result["run_file"], name)
        self.assertEqual(self.files(), ["hard-2.h5", "hard.h5", "hard.lp"])

    def test_another_run_is_refused_and_untouched_unless_fresh(self):
        self.stop_hard()
        saved = (self.folder / "run.h5").read_bytes()
        shop = self.write("shop.lp", SHOP)
        self.assertIn("holds a run of 'hard.lp'", self.refusal("solve", shop, "--out", "run.h5"))
        self.assertIn("without --gap", self.refusal("solve", self.hard, "--out", "run.h5", "--gap", "1%"))
        self.assertIn("line 2", self.refusal("solve", self.write("bad.lp", "max\n x"), "--out", "run.h5", "--fresh"))
        self.assertIn("no run file", self.refusal("solve", shop, "--out", "bad.lp"))
        self.assertIn("would overwrite", self.refusal("solve", shop, "--out", shop, "--fresh"))
        self.assertIn("would overwrite", self.refusal("show", "run.h5", "--solution", "run.h5"))
        self.assertEqual((self.folder / "run.h5").read_bytes(), saved)
        self.assertEqual(self.result("solve", shop, "--out", "run.h5", "--fresh")["status"], "optimal")

    def test_the_same_model_compressed_is_the_same_run(self):
        self.stop_hard()
        (self.folder / "moved.gz").write_bytes(gzip.compress((self.folder / self.hard).read_bytes()))
        result = self.result("solve", "moved.gz", "--out", "run.h5", "--gap", 0, "--node-limit", 5, "--threads", 1,
                             status=STOPPED)
        self.assertEqual(result["nodes"], 305)

    def test_a_finished_run_is_shown_and_not_solved_again(self):
        shop = self.write("shop.lp", SHOP)
        first = self.result("solve", shop, "--out", "run.h5")
        self.assertEqual(self.result("solve", shop, "--out", "run.h5"), first)
        self.assertEqual(self.result("resume", "run.h5"), first)
        self.assertRegex(self.call("show", "run.h5", "--csv")[0], r"^job,status,objective,.*\nsolve,optimal,29.25,")
        dump = subprocess.check_output(["h5dump", "-d", "/result/objective", self.folder / "run.h5"], text=True)
        self.assertIn("(0): 29.25", dump)

    def test_a_full_disk_keeps_the_last_checkpoint_and_saving_recovers(self):
        nodes = self.stop_hard()["nodes"]
        unlimited = resource.getrlimit(resource.RLIMIT_FSIZE)

        def fill_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (5000, unlimited[1]))

        errors = self.call("resume", "run.h5", "--node-limit", 10, status=1, preexec_fn=fill_disk)[1]
        self.assertIn("the last save failed", errors)
        process = self.start_hard("--quiet", preexec_fn=fill_disk)
        self.assertIn("going on from run.h5", process.stderr.readline())
        self.assertIn("the last checkpoint is kept; trying again", process.stderr.readline())
        self.assertEqual(self.result("show", "run.h5")["nodes"], nodes)
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, unlimited)
        self.wait_for_nodes(process, "run.h5", nodes)

    def test_damage_fails_verify_and_resume_falls_back(self):
        self.stop_hard()
        self.stop_hard()
        path = self.folder / "run.h5"
        path.write_bytes(path.read_bytes().replace(b"Binaries", b"Generals"))
        self.assertIn("/input/bytes", self.result("verify", "run.h5", status=1)["fault"])
        shutil.copy(path, self.folder / "alone.h5")
        self.assertIn("alone.h5: is damaged", self.refusal("resume", "alone.h5"))
        errors = self.call("resume", "run.h5", "--node-limit", 1, status=STOPPED)[1]
        self.assertIn("going on from the checkpoint before it", errors)
        self.call("verify", "run.h5")

    def test_the_file_says_how_to_repeat_the_run(self):
        self.call("solve", self.hard, "--out", "run.h5", "--deterministic", "--time-limit", 0, status=STOPPED)
        self.call("resume", "run.h5", "--node-limit", 1, "--deterministic", ranks=2, status=STOPPED)
        with h5py.File(self.folder / "run.h5") as run:
            def texts(path):
                return list(run[path].asstr())

            self.assertEqual({name: texts(f"job/options/{name}") for name in run["job/options"]},
                             {"seed": ["0"], "deterministic": ["true"]})
            digest = hashlib.sha256((self.folder / self.hard).read_bytes()).hexdigest()
            self.assertEqual(texts("input/sha256"), [digest])
            self.assertEqual(texts("sittings/hosts"), [socket.gethostname()] * 2)
            self.assertEqual(texts("sittings/program"), [self.call("--version")[0].strip()] * 2)
            self.assertEqual(texts("sittings/options")[1], "--deterministic=true --node-limit=1")
        self.assertIn("holds a run with --deterministic;", self.refusal("solve", self.hard, "--out", "run.h5"))
        self.call("solve", self.hard, "--out", "free.h5", "--time-limit", 0, status=STOPPED)
        self.assertIn("only be given at the start", self.refusal("resume", "free.h5", "--deterministic"))

    def test_a_newer_format_is_refused_with_both_versions(self):
        self.stop_hard()
        with h5py.File(self.folder / "run.h5", "r+") as run:
            run["format_version"][0] = 2
        for command in ("resume", "show"):
            self.assertIn("has format version 2, but this program reads version 1", self.refusal(command, "run.h5"))

    def test_a_stopped_run_of_format_1_still_resumes(self):
        shutil.copy(ROOT / "tests/data/format-1/reliability.h5", self.folder)
        self.assertAlmostEqual(self.result("resume", "reliability.h5")["reliability"], 0.903002735137422, 14)
        for name, key, rows in (("sweep-rhs", "steps", 37), ("sweep-cost", "steps", 4), ("sensitivity", "costs", 30)):
            shutil.copy(ROOT / f"tests/data/format-1/{name}.h5", self.folder)
            self.assertEqual(self.result("show", f"{name}.h5")["status"], "stopped")
            result = self.result("resume", f"{name}.h5")
            self.assertEqual((result["status"], result["objective"], len(result[key])), ("optimal", 7515, rows))
        for name, optimum in (("solve", 16785), ("deterministic", 16785), ("tsp", 1), ("locate", 30090),
                              ("tardiness", 16758), ("no-wait", 4542), ("ratio", 11378 / 14771), ("group", 189),
                              ("allocate", 231729.88), ("cutstock", 35), ("expand", 83445)):
            shutil.copy(ROOT / f"tests/data/format-1/{name}.h5", self.folder)
            self.assertEqual(self.result("show", f"{name}.h5")["status"], "stopped")
            self.assertAlmostEqual(self.result("resume", f"{name}.h5")["objective"], optimum, 9)
        for name, count in (("pareto", 10), ("vertices", 230), ("primes", 880)):
            shutil.copy(ROOT / f"tests/data/format-1/{name}.h5", self.folder)
            self.assertEqual(self.result("show", f"{name}.h5")["status"], "stopped")
            self.assertEqual(self.result("resume", f"{name}.h5")["count"], count)

    def test_a_list_of_solutions_is_part_of_the_run(self):
        best = ("solve", self.write("m.lp", "Minimize\n 2 x + 3 y\nGenerals\n x y\nEnd"), "--out", "run.h5", "--best")
        self.assertEqual(self.result(*best, 3, "--node-limit", 1, "--threads", 1, status=STOPPED)["status"], "stopped")
        self.assertIn("holds a run with --best 3", self.refusal(*best, 4))
        result = self.result("resume", "run.h5", ranks=2)
        self.assertEqual((result["objectives"], result["solutions"]), ([0, 2, 3], [{}, {"x": 1}, {"y": 1}]))
        self.assertEqual(self.call("show", "run.h5", "--csv")[0], "objective,solution\n0,\n2,x=1\n3,y=1\n")

    def test_a_direction_file_is_part_of_the_run(self):
        sweep = ("sweep", ROOT / "tests/data/sweep/capital-5x30.lp", "--rhs", "more.csv", "--out", "run.h5")
        self.write("more.csv", "name,change\n" + "".join(f"budget{row},15%\n" for row in range(1, 6)))
        self.call(*sweep, "--node-limit", 20, status=STOPPED)
        self.write("more.csv", "name,change\nbudget1,5\n")
        self.assertIn("--rhs from an earlier version of 'more.csv'", self.refusal(*sweep))
        (self.folder / "more.csv").unlink()
        self.assertEqual(len(self.result("resume", "run.h5")["steps"]), 37)

    def test_a_deterministic_run_gets_on_under_a_node_limit_below_one_turn(self):
        draw = random.Random(1)
        jobs = "".join(f"{draw.randint(1, 100)} {draw.randint(9000, 15000)}\n" for _ in range(620))
        before = self.result("schedule", "tardiness", self.write("jobs.txt", f"620\n{jobs}"), "--deterministic",
                             "--node-limit", 1000, "--out", "run.h5", status=STOPPED)["nodes"]
        self.assertGreaterEqual(before, 1000)
        after = json.loads(self.start("resume", "run.h5", "--node-limit", 1000, "--json").communicate()[0])["nodes"]
        self.assertGreaterEqual(after, before + 1000)


if __name__ == "__main__":
    unittest.main()
