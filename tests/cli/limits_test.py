"""Input past the stated limits is refused in little memory, and work past --memory-limit is stopped and saved."""
import gzip
import os
import resource
import subprocess
import unittest

from harness import SHOP, STOPPED, ProgramTest, market_split

BILLION = 10**9


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))


def ties(count):
    """A model whose optima are all ways to choose half of its columns."""
    names = [f"x{j}" for j in range(count)]
    return f"Minimize\n 0 x0\nSubject To\n {' + '.join(names)} = {count // 2}\nBinaries\n {' '.join(names)}\nEnd\n"


class Limits(ProgramTest):
    def expect_refusal(self, message, *args):
        self.assertIn(message, self.refusal(*args, "--threads", 1, preexec_fn=cap_memory))

    def test_a_header_cannot_claim_more_than_its_file_holds(self):
        for job, text, message in (
                ("solve", f"{BILLION} {BILLION}\n1 1 1\n", "line 1: expected the number of rows"),
                ("solve", f"{BILLION} {BILLION} 0\n1 1 1\n", "line 1: expected the number of items"),
                ("reliability", f"p edge {BILLION} 1\ne 1 2\n", "line 1: expected p, a kind, from 1 to 10 million"),
                ("reliability", "p edge 9000000 1\ne 1 2\n", "line 1: the file is too short"),
                ("tsp", f"TYPE: TSP\nDIMENSION: {BILLION}\nEDGE_WEIGHT_TYPE: EUC_2D\n", "line 2"),
                ("tsp", "TYPE: ATSP\nDIMENSION: 14000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
                        "EDGE_WEIGHT_SECTION\n0 1\n", "too short"),
                ("tsp", "x,y" + ",more" * 20_000 + "\n" + "1,2\n" * 20_000, "too much shorter than the header"),
                ("locate", f"{BILLION} {BILLION}\n1 1\n", "line 1"),
                ("schedule tardiness", f"{BILLION}\n1 1\n", "line 1"),
                ("schedule no-wait --format published", f"{BILLION} {BILLION}\n1 1\n", "line 1")):
            with self.subTest(job=job, text=text[:30]):
                self.expect_refusal(message, *job.split(), self.write("input", text))

    def test_size_and_expansion(self):
        with open(self.folder / "huge.lp", "wb") as file:
            file.truncate(17 << 30)
        self.expect_refusal("huge.lp: is larger than the 16 GB", "solve", "huge.lp")
        (self.folder / "bomb.gz").write_bytes(gzip.compress(b"\n" * 10**7) * 100)
        self.expect_refusal("bomb.gz: unpacks to more than 250 times its size", "solve", "bomb.gz")

    def test_deep_nesting(self):
        deep = 200_000
        self.expect_refusal("line 1: a key may have 16 dots", "run", self.write("a.toml", "a." * deep + "a = 1\n"))
        self.expect_refusal("depth of 256", "run", self.write("b.toml", "a = " + "[" * deep))
        gml = "graph [ node [ id 1 " + "a [ " * deep + "] " * deep + "] ]"
        xml = '<graphml><graph><node id="1">' + "<a>" * deep + "</a>" * deep + "</node></graph></graphml>"
        for text in (gml, xml):
            self.assertEqual(self.result("reliability", self.write("deep", text), "--p", 0.5)["reliability"], 1)

    def test_an_input_that_does_not_fit_is_refused_before_any_file_is_made(self):
        self.write("long.lp", "\\ a comment\n" * 5_000_000 + SHOP)
        self.assertIn("raise --memory-limit", self.refusal("solve", "long.lp", "--memory-limit", "50M"))
        self.assertEqual(self.files(), ["long.lp"])

    def test_a_table_that_does_not_fit_is_not_built_and_the_run_goes_on_with_more(self):
        self.write("line.csv", "x,y\n" + "".join(f"{x},0\n" for x in range(3001)))
        errors = self.call("locate", "line.csv", "--medians", 1, "--memory-limit", "60M", status=STOPPED)[1]
        self.assertIn("stopped at the memory limit", errors)
        self.assertEqual(self.result("resume", "line.h5")["objective"], 1500 * 1501)

    def test_a_list_that_cannot_be_shown_waits_for_more_memory(self):
        self.write("ties.lp", ties(18))
        stopped = self.result("solve", "ties.lp", "--all-optima", "--memory-limit", "60M", status=STOPPED)
        self.assertEqual(stopped["count"], 1000)
        self.assertEqual(self.result("resume", "ties.h5")["count"], 48620)  # 18 choose 9

    def test_a_growing_list_stops_while_its_save_still_fits(self):
        run = self.start("solve", self.write("ties.lp", ties(60)), "--all-optima", "--memory-limit", "100M",
                         "--threads", 2, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(run.pid, 0)
        self.assertEqual(os.waitstatus_to_exitcode(status), STOPPED)
        self.assertLess(usage.ru_maxrss, 115 << 10)
        self.call("verify", "ties.h5")

    def test_over_the_memory_limit_it_saves_and_stops(self):
        errors = self.call("solve", self.write("hard.lp", market_split(7, 70)), "--memory-limit", "2M",
                           status=STOPPED)[1]
        self.assertIn("stopped at the memory limit", errors)
        self.call("verify", "hard.h5")


if __name__ == "__main__":
    unittest.main()
