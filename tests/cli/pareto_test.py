"""The ways in which `pareto --ask` gets its answers."""
import json
import os
import pty
import subprocess
import unittest

from harness import PROGRAM, ROOT, STOPPED, ProgramTest, kill

MODEL = ROOT / "configs/fleet.lp"
ASK = ("pareto", MODEL, "--objective", "cost,emissions", "--ask")
PREFERRED = [[623, 294]]


def burden(point):
    cost, emissions = map(float, point.split())
    return 2 * cost + 3 * emissions


def prefers_first(question):
    return burden(question["first"]) < burden(question["second"])


class Asking(ProgramTest):
    def sitting(self, *args, **options):
        process = self.start(*args, "--json", **options)
        result = json.loads(process.communicate()[0])
        self.assertEqual(process.returncode, STOPPED if result["status"] == "stopped" else 0)
        return result

    def test_at_a_terminal_and_after_a_break(self):
        def talk(most_answers):
            ours, theirs = pty.openpty()
            self.addCleanup(os.close, ours)
            process = subprocess.Popen([PROGRAM, *ASK, "--out", "run.h5", "--json"], cwd=self.folder, text=True,
                                       stdin=theirs, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
            os.close(theirs)
            self.addCleanup(kill, process)
            shown = list(self.options_shown(process, ours, most_answers))
            return json.loads(process.communicate()[0]), len(shown) // 2

        stopped, asked = talk(1)
        self.assertEqual((stopped["status"], stopped["questions"], asked), ("stopped", 1, 2))
        result, asked = talk(99)
        self.assertEqual((result["points"], result["questions"]), (PREFERRED, 1 + asked))

    def options_shown(self, process, terminal, most_answers):
        pair = []
        for words in map(str.split, process.stderr):
            if words[:1] in (["1:"], ["2:"]):
                yield words
                pair.append(f"{words[2]} {words[4]}")
            if len(pair) == 2:
                reply = "q" if most_answers == 0 else 1 + (burden(pair[0]) > burden(pair[1]))
                os.write(terminal, f"what?\n{reply}\n".encode())
                pair, most_answers = [], most_answers - 1

    def test_one_answer_for_each_call_on_ranks_too(self):
        result = self.sitting(*ASK, "--out", "run.h5")
        while result["status"] == "stopped":
            self.call("verify", "run.h5")
            before = result["questions"]
            result = self.sitting("resume", "run.h5", "--answer", "first" if prefers_first(result) else "second",
                                  ranks=2 * (before == 1))
            self.assertEqual(result["questions"], before + 1)
        self.assertEqual(result["points"], PREFERRED)

    def test_a_batch_stops_at_a_question_and_reads_the_file_again(self):
        self.write("all.toml", f'[defaults]\ninput = "{MODEL}"\n[[job]]\nkind = "pareto"\nask = true\n'
                               'objective = ["cost", "emissions"]\nanswers = "answers.txt"\n[[job]]\nkind = "solve"\n')
        answers = "# none yet\n"
        for _ in range(20):
            self.write("answers.txt", answers)
            asked, solved = self.sitting("run", "all.toml")["jobs"]
            self.assertEqual(solved["objective"], 599)
            if asked["state"] != "limited":
                break
            answers += f"{asked['first']} {'>' if prefers_first(asked) else '<'} {asked['second']}\n"
        self.assertEqual((asked["state"], asked["points"]), ("finished", PREFERRED))
        self.assertGreater(asked["questions"], 1)

    def test_a_bad_answer_loses_nothing(self):
        question = self.sitting(*ASK, "--out", "run.h5")
        self.assertIn("first, second or equal", self.refusal("resume", "run.h5", "--answer", "maybe"))
        self.assertIn("bad.txt: line 1", self.refusal("resume", "run.h5", "--answers", self.write("bad.txt", "1 > 2")))
        self.assertEqual(self.sitting("resume", "run.h5")["first"], question["first"])


if __name__ == "__main__":
    unittest.main()
