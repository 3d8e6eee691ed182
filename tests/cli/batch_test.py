"""Batch files, and batches from call to call."""
import gzip
import io
import json
import resource
import shutil
import signal
import unittest

import pandas

from harness import ROOT, SHOP, STOPPED, ProgramTest, kill, market_split

TRIANGLE = "a b\nb c\nc a\n"


def triangle(p):
    return p**3 + 3 * p**2 * (1 - p)


def job(kind, file, *lines):
    return "\n".join(["[[job]]", f'kind = "{kind}"', f"input = {json.dumps(file)}", *lines, ""])


class Batches(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("shop.lp", SHOP)
        self.write("ring.edges", TRIANGLE)
        self.write("hard.lp", market_split(7, 70))

    def jobs(self, text, *args, **options):
        result = self.result("run", self.write("b.toml", text), *args, **options)
        return {each["name"]: each for each in result["jobs"]}

    def table(self, run_file="b.h5"):
        return pandas.read_csv(io.StringIO(self.call("show", run_file, "--csv")[0]))

    def test_options_that_name_further_files(self):
        self.write("prices.csv", "name,change\ndesk,-4\n")
        self.write("start.sol", "desk 1\nseat 2\n")
        jobs = self.jobs(job("sweep", "shop.lp", 'cost = "prices.csv"')
                         + job("solve", "shop.lp", 'start = "start.sol"'))
        self.assertEqual(jobs["shop"]["steps"], self.result("sweep", "shop.lp", "--cost", "prices.csv")["steps"])
        self.assertEqual(jobs["shop (2)"]["objective"], jobs["shop"]["steps"][0]["objective"])
        self.call("verify", "b.h5")

    def test_defaults_patterns_and_varied_values(self):
        (self.folder / "my [nets]").mkdir()
        self.write("my [nets]/one.edges", "a b\n")
        self.write("my [nets]/three.edges", TRIANGLE)
        batch = self.write("my [nets]/b.toml", '[defaults]\nvary.p = [0.5, "90%"]\ntime-limit = 00:10:00\n'
                           + job("reliability", "*.edges", 'name = "net"', "vary.no-reduce = [false, true]")
                           + job("reliability", "three.edges", "p = 0.25", 'terminal = ["a", "b"]')
                           + job("solve", "../shop.lp", 'solution = "{name}.sol"', "vary.gap = [0]"))
        listed = [each["name"] for each in self.result("run", batch, "--dry-run")["jobs"]]
        self.assertEqual(listed[:2] + listed[-2:], ["net/one p=0.5 no-reduce=false", "net/one p=0.5 no-reduce=true",
                                                    "three", "shop gap=0"])
        self.assertNotIn("b.h5", self.files())
        jobs = self.result("run", batch, ranks=2)["jobs"]
        self.assertEqual([each["name"] for each in jobs], listed)
        self.assertEqual(jobs[3]["vary"], {"p": 0.9, "no-reduce": True})
        self.assertEqual(jobs[-1]["solution"], {"desk": 5, "seat": 1, "scrap": 0.125})
        self.assertIn("=obj= 29.25", (self.folder / "my [nets]/shop-gap=0.sol").read_text())
        table = self.table()
        self.assertEqual(list(table.name), listed)
        for row in table[:8].itertuples():
            self.assertAlmostEqual(row.reliability, row.p if row.input == "one.edges" else triangle(row.p))
        self.assertAlmostEqual(table.reliability[8], 1 - 0.75 * (1 - 0.25**2))
        self.assertEqual((table.gap[9], table.result_gap[9], table.nodes.dtype), (0, 0, int))
        self.assertEqual(self.call("show", "b.h5", "--job", "shop gap=0", "--get", "objective")[0], "29.25\n")

    def test_every_fault_has_its_line_and_nothing_runs(self):
        good = job("solve", "shop.lp")
        for text, message in (
            (good + "time-limt = 5", "line 4: unknown key 'time-limt'; did you mean 'time-limit'?"),
            (good + "vary.sed = [1]", "line 4: unknown key 'sed'; did you mean 'seed'?"),
            (good + "vari.seed = [1]", "line 4: unknown table 'vari'; did you mean 'vary'?"),
            (good + '[[job]]\nknd = "solve"', "line 5: unknown key 'knd'; did you mean 'kind'?"),
            (good + '[[job]]\nkind = "solve"', "line 4: this job has no input"),
            (good + job("slove", "shop.lp"), "line 5: unknown kind 'slove'; did you mean 'solve'?"),
            (good + "[default]", "line 4: unknown table 'default'; did you mean 'defaults'?"),
            (good + "[defaults]\nterminals = 1", "line 5: unknown key 'terminals'; did you mean 'terminal'?"),
            (good + "[defaults]\np = 2", "line 5: p needs a number from 0 to 1"),
            (good + "[slurm]\nnode = 1", "line 5: unknown key 'node'; did you mean 'nodes'?"),
            (good + '[slurm]\ntime = "soon"', "line 5: time needs a time"),
            (good + "p = 0.9", "line 4: 'p' is not an option of solve"),
            (good + "threads = 2", "line 4: 'threads' holds for all jobs together"),
            (good + "gap = [0, 0.1]", "line 4: gap takes one value; for a job with each, write vary.gap"),
            (good + "vary.gap = 0.1", "line 4: vary.gap needs a list"),
            (good + 'vary.time-limit = [1, "long"]', "line 4: time-limit needs a time"),
            (good + "time-limit = 10m", "line 4: this is not TOML"),
            (good + 'solution = "shop.lp"', "line 4: 'shop.lp' would overwrite"),
            (good + 'solution = "x"\nvary.seed = [1, 2]', "line 4: several jobs would write 'x'"),
            (good + job("reliability", "ring.edges", 'method = "best"'), "line 7: method 'best' is not one of"),
            (good + job("sweep", "shop.lp"), "line 4: sweep needs exactly one of"),
            (good + job("solve", "*.mps"), "line 6: no file matches '*.mps'"),
            ("gap = 0.1\n" + good, "line 1: 'gap' belongs under [defaults]"),
            ('[job]\nkind = "solve"', "line 1: each job starts with the line [[job]]"),
            ("", "has no job"),
        ):
            with self.subTest(text):
                self.assertIn("b.toml: " + message, self.refusal("run", self.write("b.toml", text)))
                self.assertNotIn("b.h5", self.files())

    def test_the_file_as_windows_saves_it(self):
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            text = job("solve", "shop.lp", 'name = "Café"').replace("\n", "\r\n")
            (self.folder / "b.toml").write_bytes(text.encode(encoding))
            self.assertEqual(self.result("run", "b.toml", "--fresh")["jobs"][0]["name"], "Café")

    def test_a_bad_input_is_reported_and_the_others_go_on(self):
        self.write("bad.lp", "Maximize\n x +\nEnd")
        text = job("solve", "bad.lp") + job("solve", "gone.lp") + job("solve", "shop.lp")
        out, errors = self.call("run", self.write("b.toml", text), "--json", status=2, ranks=2)
        self.assertRegex(errors, "job 'bad': bad.lp: line .")
        self.assertIn("job 'gone': gone.lp: cannot be read", errors)
        self.assertEqual([each["status"] for each in json.loads(out)["jobs"]], ["error", "error", "optimal"])
        self.assertIn("gone.lp: there is no such file", self.call("run", "b.toml", "--dry-run", status=2)[1])
        self.call("verify", "b.h5")
        self.write("bad.lp", SHOP)
        self.write("gone.lp", SHOP)
        self.assertEqual([each["objective"] for each in self.jobs(text).values()], [29.25] * 3)

    def test_a_rerun_skips_continues_and_takes_new_jobs(self):
        def hard(limit):
            return job("solve", "hard.lp", f"node-limit = {limit}")

        shop = job("solve", "shop.lp")
        first = self.jobs(shop + hard(300), "--threads", 1, status=STOPPED)
        self.assertEqual((first["hard"]["state"], first["hard"]["nodes"]), ("limited", 300))
        self.assertEqual(self.jobs(shop + hard(300), status=STOPPED), first)
        self.assertEqual(self.result("show", "b.h5")["sittings"], 1)

        (self.folder / "shop.lp").write_bytes(gzip.compress(SHOP.encode()))
        ring = job("reliability", "ring.edges", "p = 0.5")
        later = self.jobs(ring + hard(500) + shop, "--threads", 1, status=STOPPED)
        self.assertEqual((later["shop"], later["hard"]["nodes"]), (first["shop"], 500))
        self.assertEqual(later["ring"]["reliability"], triangle(0.5))
        self.assertEqual(self.jobs(shop + 'name = "renamed"')["renamed"]["seconds"], first["shop"]["seconds"])
        self.assertEqual(self.jobs(hard(500), status=STOPPED)["hard"], later["hard"])
        self.write("ring.edges", "a b\n")
        self.assertEqual(self.jobs(ring)["ring"]["reliability"], 0.5)
        self.call("verify", "b.h5")

    def test_a_time_limit_is_the_jobs_own_over_all_calls(self):
        text = job("solve", "hard.lp", "vary.time-limit = [0.2, 0.4]")
        jobs = self.jobs(text, status=STOPPED, ranks=2)
        for each in jobs.values():
            self.assertEqual((each["status"], each["state"]), ("stopped", "limited"))
            self.assertGreaterEqual(each["seconds"], each["vary"]["time-limit"])
        self.assertEqual(self.jobs(text, status=STOPPED), jobs)

    def test_varied_limits_inherit_the_most_work_that_they_allow(self):
        def nodes(limits):
            jobs = self.jobs(job("solve", "hard.lp", limits), "--threads", 1, status=STOPPED)
            return [each["nodes"] for each in jobs.values()]

        self.assertEqual(nodes("vary.node-limit = [10, 500]"), [10, 500])
        self.assertEqual(nodes("node-limit = 400"), [500])
        self.assertEqual(nodes("vary.node-limit = [20, 50]"), [20, 50])

    def test_the_stored_copy_stands_in_for_an_input_that_is_gone(self):
        first = self.jobs(job("solve", "shop.lp"))
        (self.folder / "shop.lp").unlink()
        self.assertIn("the run file's copy is used", self.call("run", "b.toml")[1])
        self.assertEqual(self.jobs(job("solve", "shop.lp")), first)

    def test_signals_and_kills_lose_no_job_and_the_file_is_enough(self):
        self.write("b.toml", job("solve", "shop.lp") + job("solve", "hard.lp", "vary.seed = [1, 2]")
                   + job("reliability", "ring.edges", "p = 0.5"))
        process = self.start("run", "b.toml", "--threads", 1, "--checkpoint-every", 0.05, ranks=2)
        nodes = self.wait_for_nodes(process, "b.h5", 20000)["nodes"]
        kill(process)
        for name in ("b.toml", "shop.lp", "hard.lp", "ring.edges"):
            (self.folder / name).unlink()
        process = self.start("resume", "b.h5", "--threads", 2, "--checkpoint-every", 0.05, ranks=2)
        while self.wait_for_nodes(process, "b.h5", nodes)["jobs_finished"] < 2:
            pass
        process.send_signal(signal.SIGUSR1)
        self.assertIn("to go on: coppice resume b.h5", self.finish(process, STOPPED)[1])
        self.assertEqual(list(self.table().state), ["finished", "open", "open", "finished"])
        self.call("verify", "b.h5")

    def test_a_full_disk_and_damage(self):
        self.write("b.toml", job("solve", "shop.lp") + job("solve", "hard.lp"))
        stop = ("run", "b.toml", "--node-limit", 300, "--threads", 1)
        self.call(*stop, status=STOPPED)
        nodes = self.result(*stop, status=STOPPED)["nodes"]
        errors = self.call(*stop, status=1,
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000,) * 2))[1]
        self.assertIn("the last save failed", errors)
        self.assertEqual(self.result("show", "b.h5")["nodes"], nodes)
        path = self.folder / "b.h5"
        path.write_bytes(path.read_bytes().replace(b"Binaries", b"Generals"))
        self.assertIn("/files/bytes", self.result("verify", "b.h5", status=1)["fault"])
        self.assertIn("going on from the checkpoint before it", self.call(*stop, status=STOPPED)[1])
        self.call("verify", "b.h5")

    def test_other_runs_are_refused(self):
        self.jobs(job("solve", "shop.lp"))
        self.assertIn("holds a batch", self.refusal("solve", "shop.lp", "--out", "b.h5"))
        (self.folder / "other").mkdir()
        other = self.write("other/b.toml", job("reliability", "../ring.edges", "p = 1"))
        self.assertIn("with none of these jobs", self.refusal("run", other))
        self.assertIn("would overwrite", self.refusal("run", other, "--out", "ring.edges", "--fresh"))
        self.call("solve", "shop.lp", "--out", "one.h5")
        self.assertIn("holds a 'solve' run", self.refusal("run", other, "--out", "one.h5"))

    def test_names_stay_text_in_csv(self):
        name = '=HYPERLINK("x"), y'
        self.assertIn(name, self.jobs(job("solve", "shop.lp", f"name = {json.dumps(name)}")))
        self.assertEqual(list(self.table().name), ["'" + name])
        self.jobs(job("solve", "shop.lp", f"vary.seed = [1, {2**53 + 1}]"))
        self.assertEqual(list(self.table().seed), [1, 2**53 + 1])

    def test_large_inputs_go_through_the_spool(self):
        for number in range(6):
            self.write(f"big{number}.lp", f"\\ {number}\n" + ("\\" + "x" * 999 + "\n") * 5000 + SHOP)
        self.call("run", self.write("b.toml", job("solve", "big*.lp")), "--time-limit", 0, status=STOPPED)
        self.assertEqual([each["objective"] for each in self.result("resume", "b.h5")["jobs"]], [29.25] * 6)
        self.call("verify", "b.h5")

    def test_the_example(self):
        result = self.result("run", ROOT / "configs/study.toml")
        self.assertEqual((result["status"], result["jobs_finished"]), ("finished", 8))

    def test_a_stopped_batch_of_format_1_still_resumes(self):
        shutil.copy(ROOT / "tests/data/format-1/batch.h5", self.folder)
        self.assertEqual(list(self.table("batch.h5").state), ["finished", "open", "open"])
        shop, knapsack, sweep = self.result("resume", "batch.h5")["jobs"]
        self.assertEqual((shop["objective"], knapsack["objective"], len(sweep["steps"])), (284, 16785, 37))


if __name__ == "__main__":
    unittest.main()
