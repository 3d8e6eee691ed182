"""Coppice from Python: PuLP and Pyomo's command line through coppice-cbc, and run files through h5py."""
import itertools
import os
import random
import re
import subprocess
import sys
import unittest
from pathlib import Path

import pulp

from harness import PROGRAM, ROOT, SHOP, ProgramTest

CBC = str(Path(PROGRAM).with_name("coppice-cbc"))


def shop(sense, category="Integer"):
    model = pulp.LpProblem("shop", sense)
    desk, seat = (pulp.LpVariable(name, 0, None, category) for name in ("desk", "seat"))
    model += -sense * (5 * desk + 4 * seat + 1)
    model += 3 * desk + 2 * seat <= 17, "wood"
    model += desk + 3 * seat <= 15, "time"
    return model, desk, seat


def market_split(planted):
    """Nothing finds a solution of these equations soon, unless it has slack or is given the planted one."""
    draw = random.Random(1)
    model = pulp.LpProblem("split")
    columns = [pulp.LpVariable(f"x{j}", cat="Binary") for j in range(70)]
    slacks = [pulp.LpVariable(f"s{i}", 0, 0 if planted else None) for i in range(7)]
    model += pulp.lpSum(slacks) + columns[0]
    for at, column in enumerate(columns):
        column.setInitialValue(at % 2)
    for slack in slacks:
        weights = [draw.randint(1, 99) for _ in columns]
        model += pulp.lpDot(weights, columns) + slack == sum(weights[1::2])
    return model


class Pulp(ProgramTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)

    def solve(self, model, **options):
        return pulp.LpStatus[model.solve(pulp.COIN_CMD(path=CBC, msg=False, **options))]

    def test_optimal_in_both_senses(self):
        for sense in (pulp.LpMinimize, pulp.LpMaximize):
            model, desk, seat = shop(sense)
            status = self.solve(model, threads=2, gapAbs=0.1, presolve=True, cuts=True, strong=5, timeLimit=100)
            self.assertEqual((status, model.objective.value(), desk.value(), seat.value()),
                             ("Optimal", -sense * 32, 3, 4))
        self.assertEqual(self.files(), [])

    def test_random_models_against_enumeration(self):
        for seed in range(40):
            draw = random.Random(seed)
            model = pulp.LpProblem("drawn", draw.choice([pulp.LpMinimize, pulp.LpMaximize]))
            ranges = [range(low, low + draw.randint(1, 4)) for low in draw.choices(range(-4, 3), k=4)]
            columns = [pulp.LpVariable(f"x{j}", span[0], span[-1], "Integer") for j, span in enumerate(ranges)]
            costs, *rows = ([draw.choice([-7, -3, -1, 2, 5]) for _ in columns] for _ in range(3))
            model += pulp.lpDot(costs, columns)
            for row in rows:
                model += pulp.lpDot(row, columns) <= 2
            values = [model.sense * pulp.lpDot(costs, point).constant for point in itertools.product(*ranges)
                      if all(pulp.lpDot(row, point).constant <= 2 for row in rows)]
            self.assertEqual(self.solve(model), "Optimal" if values else "Infeasible", seed)
            if values:
                self.assertEqual(model.sense * model.objective.value(), min(values), seed)

    def test_dual_values_of_an_lp_and_of_a_relaxation(self):
        for sense, category in itertools.product((pulp.LpMinimize, pulp.LpMaximize), ("Continuous", "Integer")):
            model, desk, _ = shop(sense, category)
            model.constraints["time"].changeRHS(14)
            idle = pulp.LpVariable("idle", 0)
            model.constraints["wood"] += idle
            self.assertEqual(self.solve(model, mip=False), "Optimal")
            self.assertAlmostEqual(desk.value(), 23 / 7)
            self.assertAlmostEqual(model.constraints["wood"].pi, -sense * 11 / 7)
            self.assertAlmostEqual(idle.dj, sense * 11 / 7)

    def test_infeasible_and_unbounded(self):
        for category in ("Continuous", "Integer"):
            model, desk, _ = shop(pulp.LpMaximize, category)
            model += desk >= 6
            self.assertEqual(self.solve(model), "Infeasible")
            model.constraints["wood"].sense = model.constraints["time"].sense = pulp.LpConstraintGE
            self.assertEqual(self.solve(model), "Unbounded")

    def test_a_time_limit_gives_the_best_so_far_and_the_next_call_goes_on(self):
        model = market_split(planted=False)
        nodes = [0]
        for _ in range(2):
            self.solve(model, timeLimit=1, logPath="log")
            self.assertEqual(model.sol_status, pulp.LpSolutionIntegerFeasible)
            self.assertTrue(model.valid(1e-6))
            nodes.append(int(re.search(r"Enumerated nodes: +(\d+)", Path("log").read_text())[1]))
        [run_file] = self.folder.glob("coppice-*.h5")
        shown = self.result("show", run_file)
        self.assertEqual((shown["sittings"], shown["nodes"]), (2, nodes[2]))
        self.assertGreater(nodes[2], nodes[1])

    def test_a_warm_start(self):
        model = market_split(planted=True)
        self.assertEqual(self.solve(model, warmStart=True, timeLimit=60), "Optimal")
        self.assertTrue(model.valid(1e-6))
        self.assertEqual(self.solve(market_split(planted=True), timeLimit=0.3), "Not Solved")


class OtherCommandLines(ProgramTest):
    def cbc(self, line, status=0):
        done = subprocess.run([CBC, *line.split()], cwd=self.folder, text=True, capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def test_that_of_pyomo(self):
        self.assertEqual(re.search(r"[0-9]+(\.[0-9]+)+", self.cbc("-stop"))[0], "2.10.8")
        self.assertIn("No match for AMPL", self.cbc("dummy -AMPL -stop"))
        self.write("m.lp", SHOP)
        self.write("start", "0 desk 2\n1 seat 1\n")
        log = self.cbc("-sec 60 -timeMode elapsed -cutoff -5 -printingOptions all -import m.lp -barrier -mipstart start"
                       " -stat=1 -solve -solu m.soln")
        for line in ("Result - Optimal solution found", r"Objective value: +29.25\n", r"Enumerated nodes: +\d+\n",
                     "Maximization problem reformulated as minimization", "no use for 'cutoff'"):
            self.assertRegex(log, line)
        status, *lines = (self.folder / "m.soln").read_text().splitlines()
        self.assertEqual(status, "Optimal - objective value 29.25")
        self.assertEqual([line.split()[:3] for line in lines], [
            ["0", "wood", "17.5"], ["1", "time", "8"], ["0", "desk", "5"], ["1", "seat", "1"], ["2", "scrap", "0.125"]])

    def test_the_sense_on_the_command_line_counts(self):
        self.write("m.lp", SHOP.replace("Maximize", "Minimize"))
        self.assertRegex(self.cbc("m.lp -max -maxNodes 100 -solve -printingOptions all -solution s"), "value: +29.25")

    def test_a_named_run_file(self):
        self.write("m.lp", SHOP.replace("Generals\n desk seat\n", ""))
        self.cbc("m.lp out plan.h5 threads 102 solve")
        self.assertEqual(self.result("show", "plan.h5")["status"], "optimal")
        self.write("m.lp", SHOP)
        self.assertIn("give --fresh", self.cbc("m.lp out plan.h5 solve", status=2))
        self.assertRegex(self.cbc("m.lp out plan.h5 fresh solve"), "value: +29.25")

    def test_bad_input_is_an_error(self):
        self.write("m.lp", "Maximize\n x +\nEnd")
        self.assertIn("m.lp: line", self.cbc("m.lp solve solution s", status=2))
        self.assertIn("needs a time", self.cbc("m.lp sec soon solve", status=2))


class Manual(ProgramTest):
    def test_the_h5py_example(self):
        self.call("solve", ROOT / "configs/projects.lp", "--out", "projects.h5")
        self.call("run", ROOT / "configs/study.toml")
        code, output = re.search(r"```python\n(.*?)```.*?```\n(.*?)```", (ROOT / "docs/run-file.md").read_text(),
                                 re.DOTALL).groups()
        self.assertEqual(subprocess.check_output([sys.executable, "-c", code], cwd=self.folder, text=True), output)


if __name__ == "__main__":
    unittest.main()
