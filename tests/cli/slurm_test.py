"""`submit` and the scripts of cluster/, on a real Slurm that is private to this test."""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
import unittest

from harness import PROGRAM, ROOT, SHOP, ProgramTest, market_split

LOCAL_SLURM = ROOT / "cluster/local-slurm"
ENDLESS = '[[job]]\nkind = "solve"\ninput = "hard.lp"\n'


def slurm(*words, **options):
    return subprocess.check_output([str(word) for word in words], text=True, **options)


class Scripts(ProgramTest):
    def script(self, *args, text="", name="b.toml"):
        self.write("hard.lp", SHOP)
        return self.call("submit", self.write(name, ENDLESS + text), "--dry-run", *args)[0]

    def test_options_and_the_table_become_directives(self):
        script = self.script("--nodes", 4, "--time", "2-12", "--mem", "64G", "--sbatch=--qos=long",
                             text='[slurm]\nnodes = 2\naccount = "lab"\ncpus-per-task = 8\nsetup = ["ulimit -c 0"]')
        for option in ("nodes=4", "time=2-12:00:00", "mem=65536M", "qos=long", "account=lab", "cpus-per-task=8",
                       "signal=USR1@300", "requeue"):
            self.assertIn(f"\n#SBATCH --{option}\n", script)
        self.assertIn("\nulimit -c 0\n", script)
        self.assertIn("\noptions=(--deterministic)\n", self.script("--time", 5, "--deterministic"))
        self.assertIn("--time=0-01:30:00", self.script("--time", 90))
        self.assertEqual(self.files(), ["b.toml", "hard.lp"])
        self.assertIn("give --time", self.refusal("submit", "b.toml"))

    def test_names_stay_text(self):
        name = "a'b\"$(touch x) `y`;\n#SBATCH @SETTINGS@.toml"
        script = self.script("--time", "1h", name=name)
        self.assertRegex(script, r"\n#SBATCH --job-name=[\w.-]+\n")
        settings = script[:script.index("\nset -u")]
        self.assertEqual(slurm("bash", "-c", settings + 'printf %s "$batch"', cwd=self.folder), str(self.folder / name))
        self.assertNotIn("x", self.files())
        self.assertIn("needs a name", self.refusal("submit", name, "--time", 5, "--partition", "a\nrm b"))


class RealSlurm(ProgramTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.mkdtemp(prefix="slurm", dir="/tmp")
        cls.addClassCleanup(shutil.rmtree, folder)
        cls.addClassCleanup(slurm, LOCAL_SLURM, "stop", folder)
        os.environ.update(word.split("=", 1) for word in shlex.split(slurm(LOCAL_SLURM, "start", folder))[1:])

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S+)", slurm("scontrol", "show", "job", job))[1]

    def log(self):
        return "".join(path.read_text() for path in sorted([*self.folder.glob("*.log"), *self.folder.glob("*.out")]))

    def wait_until(self, condition):
        deadline = time.monotonic() + 100
        while not condition():
            if time.monotonic() > deadline:
                self.fail(self.log() + slurm("squeue", "--states=all", "--long"))
            time.sleep(0.1)

    def submit(self, *args):
        job = self.call("submit", *args)[0].split()[-1]
        self.addCleanup(subprocess.run, ["scancel", "--quiet", job])
        return job

    def wait_for_requeue(self, job, restarts):
        self.wait_until(lambda: self.field(job, "Restarts") == str(restarts)
                        and self.field(job, "JobState") == "PENDING")

    def restart(self, job, *changes):
        time.sleep(2)  # Slurm refuses the credential of a try that starts in the second in which the last one ended
        slurm("scontrol", "update", f"jobid={job}", "StartTime=now", *changes)

    def final_state(self, job):
        self.wait_until(lambda: self.field(job, "JobState") not in ("PENDING", "RUNNING", "COMPLETING"))
        return self.field(job, "JobState")

    def wait_for_progress(self, nodes, run_file="b.h5"):
        self.wait_until(lambda: (self.folder / run_file).exists() and self.result("show", run_file)["nodes"] > nodes)

    def sittings(self, column, run_file="b.h5"):
        dump = slurm("h5dump", "-y", "-d", f"/sittings/{column}", self.folder / run_file)
        return re.findall(r"\d+", dump.split("DATA {")[1].split("}")[0])

    def test_a_signalled_batch_finishes_on_more_tasks_with_the_same_answers(self):
        data = ROOT / "tests/data"
        self.write("hard.lp", market_split(7, 70))
        jobs = f"""
[[job]]
kind = "solve"
input = "{ROOT}/configs/city-budget.lp"
vary.seed = [1, 2, 3]
[[job]]
kind = "reliability"
input = "{data}/grid-12x12.edges"
vary.p = [0.8, 0.9]
[[job]]
kind = "sweep"
input = "{data}/sweep/capital-5x30.lp"
rhs-scale = 0.15
"""
        # The endless job keeps the first try from finishing, however late the signal comes.
        job = self.submit(self.write("b.toml", jobs + ENDLESS), "--tasks", 1, "--time", "10m")
        self.wait_for_progress(0)
        slurm("scancel", "--signal=USR1", job)
        self.wait_for_requeue(job, 1)
        self.assertIn("stopped on a signal", self.log())
        self.write("b.toml", jobs + ENDLESS + "node-limit = 1000")
        self.restart(job, "NumTasks=2", "NumCPUs=2")
        self.assertEqual(self.final_state(job), "COMPLETED", self.log())
        self.assertEqual(self.sittings("ranks"), ["1", "2"])

        def answers(result):
            return [(each["status"], each.get("objective"), each.get("reliability"),
                     [step["from_exact"] for step in each.get("steps", [])]) for each in result["jobs"][:6]]

        alone = self.result("run", self.write("alone.toml", jobs))
        self.assertEqual(answers(self.result("show", "b.h5")), answers(alone))
        self.call("verify", "b.h5")

    def test_it_survives_preemption_and_the_end_of_its_time_but_not_scancel(self):
        self.write("hard.lp", market_split(7, 70))
        job = self.submit(self.write("b.toml", ENDLESS), "--nodes", 1, "--time", 30, "--margin", 120)
        self.wait_for_progress(0)
        slurm("sbatch", "--partition=urgent", "--exclusive", "--wrap=true", cwd=self.folder)
        self.wait_for_requeue(job, 1)
        preempted = self.result("show", "b.h5")["nodes"]
        self.assertIn("stopped on a signal", self.log())
        self.restart(job)
        self.wait_until(lambda: self.result("show", "b.h5")["state"] == "running")
        slurm("scontrol", "update", f"jobid={job}", "TimeLimit=2")  # Slurm's own warning comes within 30 s
        self.wait_for_requeue(job, 2)
        self.assertEqual((self.log().count("stopped on a signal"), self.log().count("Requeueing")), (2, 1))
        self.assertGreater(self.result("show", "b.h5")["nodes"], preempted)
        self.restart(job, "TimeLimit=30")
        self.wait_until(lambda: self.result("show", "b.h5")["state"] == "running")
        slurm("scancel", job)
        self.assertEqual((self.final_state(job), self.field(job, "Restarts")), ("CANCELLED", "2"))

    def test_it_gives_up_without_progress(self):
        self.write("hard.lp", market_split(7, 70))
        job = self.submit(self.write("b.toml", ENDLESS), "--tasks", 1, "--time", 10, "--memory", "1M", "--tries", 1)
        for restarts in (1, 2):
            self.wait_for_requeue(job, restarts)
            self.restart(job)
        self.assertEqual(self.final_state(job), "FAILED")
        self.assertIn("Giving up", self.log())

    def test_the_scripts_for_one_job(self):
        self.write("hard.lp", market_split(7, 70))
        for name, shape, ranks in (("threads", ["--cpus-per-task=2"], "1"),
                                   ("hybrid", ["--nodes=1", "--ntasks-per-node=2", "--cpus-per-task=1"], "2")):
            run_file = f"{name}.h5"
            job = slurm("sbatch", "--parsable", *shape, ROOT / f"cluster/{name}.sbatch", run_file, "solve", "hard.lp",
                        cwd=self.folder, env={**os.environ, "COPPICE": PROGRAM}).strip()
            self.addCleanup(subprocess.run, ["scancel", "--quiet", job])
            self.wait_for_progress(0, run_file)
            slurm("scancel", "--signal=USR1", job)
            self.wait_for_requeue(job, 1)
            self.assertEqual(self.sittings("ranks", run_file), [ranks])


if __name__ == "__main__":
    unittest.main()
