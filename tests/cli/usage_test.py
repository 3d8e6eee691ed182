"""The command line, its messages and its progress display."""
import csv
import os
import pty
import re
import shlex
import unittest

from harness import ROOT, SHOP, STOPPED, ProgramTest, market_split


class Usage(ProgramTest):
    def setUp(self):
        super().setUp()
        self.shop = self.write("shop.lp", SHOP)

    def test_the_help_fits_one_screen_and_groups_jobs_by_their_question(self):
        lines = self.call("--help")[0].splitlines()
        self.assertLessEqual(len(lines), 36)
        self.assertLessEqual(max(map(len, lines)), 80)
        self.assertRegex("\n".join(lines), r"\?\n  solve .*\n  pareto ")

    def test_the_result_has_the_documented_keys(self):
        result = self.result("solve", self.shop)
        self.assertGreaterEqual(result.pop("seconds"), 0)
        self.assertGreaterEqual(result.pop("nodes"), 0)
        self.assertEqual(result, {"job": "solve", "status": "optimal", "objective": 29.25, "bound": 29.25,
                                  "gap": 0, "solution": {"desk": 5, "seat": 1, "scrap": 0.125}})

    def test_the_readme_example_runs(self):
        example = re.search(r"^\./run (solve \S+)", (ROOT / "README.md").read_text(), re.MULTILINE)[1].split()
        self.assertRegex(self.call(example[0], ROOT / example[1])[0], r"status +optimal\nobjective +34566\n")

    def test_the_reliability_example_runs_and_its_tables_are_saved(self):
        page = (ROOT / "docs/reliability.md").read_text()
        job, network, *options = re.search(r"^\./run (reliability .*)", page, re.MULTILINE)[1].split()
        result = self.result(job, ROOT / network, *options, "--polynomial", "--out", "run.h5")
        self.assertIn(f"unreliability  {result['unreliability']}", page)
        self.assertEqual(set(result["importance"][0]), {"link", "from", "to", "p", "importance"})
        shown = self.result("show", "run.h5")
        self.assertEqual([shown[key] for key in ("importance", "polynomial")],
                         [result["importance"], result["polynomial"]])

    def test_the_examples_of_the_other_jobs_print_what_their_pages_show(self):
        for job in ("sweep", "sensitivity", "tsp", "locate", "schedule"):
            page = (ROOT / f"docs/{job}.md").read_text()
            printed = []
            for command in re.findall(r"^\./run (.*)", page, re.MULTILINE):
                printed += self.call(*shlex.split(command.replace("configs/", f"{ROOT}/configs/")))[0].splitlines()
            self.assertLessEqual(set(page.split("```")[3].splitlines()) - {"", "..."}, set(printed))

    def test_steps_and_ranges_come_as_csv(self):
        steps = list(csv.DictReader(self.call("sweep", ROOT / "configs/projects.lp", "--rhs-scale", 0.15,
                                              "--csv")[0].splitlines()))
        self.assertEqual([steps[0]["from_exact"], steps[-1]["to_exact"], steps[-1]["to_closed"]], ["0", "1", "true"])
        ranges = list(csv.DictReader(self.call("sensitivity", self.shop, "--csv")[0].splitlines()))
        self.assertEqual(len(ranges), 3 + 2 + 5)

    def test_a_slip_in_a_node_name_is_pointed_out(self):
        errors = self.call("reliability", self.write("net.csv", "from,to\nOslo,Bergen\nbergen,Bodo\n"), "--p", 1)[1]
        self.assertIn("'Bergen' and 'bergen' count as two nodes", errors)
        self.assertIn("no path leads from 'Oslo' to 'bergen'", errors)

    def test_bad_usage_names_the_cure(self):
        for args, message in (([], "a command is needed"), (["solv", "x"], "did you mean 'solve'?"),
                              (["solve"], "MODEL is required"), (["solve", "none.lp"], "none.lp: cannot be read"),
                              (["solve", "."], ".: cannot be read"), (["resume", "none.h5"], "no such file"),
                              (["show", self.shop], "is no run file"), (["verify", "none.h5"], "cannot be read")):
            self.assertIn(message, self.refusal(*args))
        for args, message in ((["--thread", 2], "did you mean '--threads'?"), (["--threads", 0], "from 1 on"),
                              (["--time-limit", "soon"], "a time such as"), (["--problem", 2], "holds one problem"),
                              (["--format", "xls"], "not one of"), (["--format", "mps"], "shop.lp: line 1"),
                              (["--solution", "no/where.sol"], "cannot be written"), (["more"], "unexpected"),
                              (["--out", "no/where.h5"], "cannot be written")):
            self.assertIn(message, self.refusal("solve", self.shop, *args))
        self.assertEqual(self.files(), [self.shop])

    def test_a_truncated_model_is_refused_once_and_touches_no_file(self):
        cut = self.write("cut.lp", SHOP[:70])
        for ranks in (0, 3):
            errors = self.refusal("solve", cut, "--out", "run.h5", ranks=ranks)
            self.assertEqual(errors.count("cut.lp: line 4: the file ends without End"), 1)
        self.assertEqual(self.files(), [cut, self.shop])

    def test_a_solution_file_serves_as_a_start(self):
        self.call("solve", self.shop, "--solution", "best.sol")
        self.assertEqual((self.folder / "best.sol").read_text(), "=obj= 29.25\ndesk 5\nseat 1\nscrap 0.125\n")
        hard = self.write("hard.lp", market_split(7, 70))
        first = self.result("solve", hard, "--node-limit", 3000, "--solution", "hard.sol", status=STOPPED)
        again = self.result("solve", hard, "--time-limit", 0, "--start", "hard.sol", status=STOPPED)
        self.assertLessEqual(again["objective"], first["objective"])

    def test_a_start_may_give_only_the_integers_and_may_come_at_a_resume(self):
        hard = self.write("hard.lp", market_split(7, 70))
        best = self.result("solve", hard, "--node-limit", 3000, status=STOPPED)
        start = self.write("start.sol", "".join(f"{name} 1\n" for name in best["solution"] if name[0] == "x"))
        self.call("solve", hard, "--out", "late.h5", "--time-limit", 0, status=STOPPED)
        result = self.result("resume", "late.h5", "--start", start, "--node-limit", 1, status=STOPPED)
        self.assertLessEqual(result["objective"], best["objective"])

    def test_an_infeasible_start_is_a_warning(self):
        errors = self.call("solve", self.shop, "--start", self.write("start.sol", "desk 9\n"))[1]
        self.assertIn("the start is ignored, because row 'wood' is 27", errors)

    def test_the_command_to_go_on_is_safe_to_paste(self):
        hard = self.write("it's $(hard).lp", market_split(7, 70))
        errors = self.call("solve", hard, "--time-limit", 0, status=STOPPED)[1]
        self.assertIn("coppice resume 'it'\\''s $(hard).h5'", errors)

    def test_a_log_gets_plain_lines(self):
        process = self.start("solve", self.write("hard.lp", market_split(7, 70)), "--threads", 2)
        self.assertRegex(process.stderr.readline(),
                         r"^\S+s  \S+ nodes  \S+/s  \S+ open  best \S+  bound \S+  gap \S+  \d/2 busy\n$")

    def test_a_terminal_gets_one_live_line(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.start("solve", self.write("hard.lp", market_split(7, 70)), stderr=terminal,
                   env={**os.environ, "TERM": "xterm"})
        shown = b""
        while shown.count(b"\x1b[K") < 3:
            shown += os.read(screen, 1000)
        self.assertNotIn(b"\n", shown)
        self.assertRegex(shown, rb"\r[^\r]* best [^\r]* gap [^\r]*\x1b\[K\r")


if __name__ == "__main__":
    unittest.main()
