"""The command lines of tsp, locate and schedule."""
import csv
import unittest

import h5py

from harness import ROOT, ProgramTest


class Special(ProgramTest):
    def test_a_tour_file_has_numbers_whatever_the_names(self):
        self.write("stops.csv", "name,x,y\n=a,0,0\nb,1,1\nc,0,1\nd,1,0\n")
        result = self.result("tsp", "stops.csv", "--tour", "best.tour", "--out", "run.h5")
        self.assertEqual((result["tour"], result["objective"]), (["=a", "c", "b", "d"], 4))
        self.assertEqual((self.folder / "best.tour").read_text().split("TYPE : TOUR\n")[1],
                         "DIMENSION : 4\nTOUR_SECTION\n1\n3\n2\n4\n-1\nEOF\n")
        self.assertEqual(self.call("show", "run.h5", "--csv")[0], "city\n'=a\nc\nb\nd\n")
        with h5py.File(self.folder / "run.h5") as run:
            self.assertEqual(list(run["result/tour/city"].asstr()), result["tour"])

    def test_a_stopped_locate_keeps_its_sites_apart_from_its_tasks(self):
        result = self.result("locate", ROOT / "tests/data/sites-70.txt", "--node-limit", 5, "--threads", 1, status=75)
        self.assertGreater(result["open_tasks"], 0)
        self.assertEqual({row["site"] for row in result["assignments"]}, set(result["open"]))

    def test_a_generated_instance_goes_into_its_solver(self):
        for problem, mode in (("1||sum wT", "tardiness"), ("F|no-wait|Cmax", "no-wait")):
            for answer in ("yes", "no"):
                made = self.result("schedule", "generate", problem, "--answer", answer, "--out", "made.h5", "--fresh")
                self.write("jobs.csv", self.call("show", "made.h5", "--csv")[0])
                self.assertEqual(self.result("verify", "made.h5")["verdict"], "holds")
                least = self.result("schedule", mode, "jobs.csv")["objective"]
                self.assertEqual(least <= made["threshold"], answer == "yes")

    def test_a_problem_is_an_argument_or_a_line_of_a_file(self):
        self.write("problems.txt", "# two of them\n1||Lmax\n1|r_j|Lmax\n")
        self.assertEqual(self.result("schedule", "classify", "problems.txt")["complexity"], "polynomial")
        chain = self.call("schedule", "classify", "problems.txt", "--problem", 2, "--csv")[0]
        [link] = csv.DictReader(chain.splitlines())
        self.assertEqual(link, {"from": "Knapsack", "to": "1|r_j|Lmax", "reason": "Theorem 4(g)"})
        self.assertIn("three fields between bars", self.refusal("schedule", "classify", "missing.txt"))

    def test_slips_in_modes_and_options_are_named(self):
        self.assertRegex(self.refusal("schedule"), r"a mode is needed[\s\S]*no-wait")
        self.assertIn("did you mean 'tardiness'", self.refusal("schedule", "tardines", "jobs.csv"))
        self.assertIn("did you mean '--jobs'", self.refusal("schedule", "tardiness", "jobs.csv", "--job=3"))
        self.assertIn("--method is auto, one-tree", self.refusal("tsp", ROOT / "configs/towns.csv", "--method", "x"))
        self.assertIn("takes no --max-sites", self.refusal("locate", ROOT / "configs/depots.csv", "--medians", 2,
                                                           "--max-sites", 3))
        self.write("b.toml", '[[job]]\nkind = "schedule"\ninput = "jobs.csv"\n')
        self.assertIn("add its mode, as in 'schedule tardiness'", self.refusal("run", "b.toml"))


if __name__ == "__main__":
    unittest.main()
