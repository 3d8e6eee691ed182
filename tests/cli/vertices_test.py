"""`enumerate vertices` beside cdd and lrs, on files that each reads from the other."""
import random
import subprocess
import unittest
from fractions import Fraction
from itertools import combinations, product

from harness import STOPPED, ProgramTest


def cdd_text(kind, rows, linear=()):
    linearity = f"linearity {len(linear)} {' '.join(str(row + 1) for row in linear)}\n" if linear else ""
    matrix = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return f"seeded\n{kind}-representation\n{linearity}begin\n{len(rows)} {len(rows[0])} rational\n{matrix}end\n"


def reduced(row, basis):
    """Without a part in the span of the basis, and scaled to start with 1 or -1."""
    for other in basis:
        pivot = max(at for at, entry in enumerate(other) if entry)
        row = [a - row[pivot] / other[pivot] * b for a, b in zip(row, other)]
    first = next((abs(entry) for entry in row if entry), 1)
    return tuple(entry / first for entry in row)


def canonical(text):
    """The linear space and the other rows of a file, in a form that is the same for equal polyhedra."""
    lines = [line.split() for line in text.splitlines() if line.strip()]
    if ["begin"] not in lines:
        return None
    start = max(at for at, words in enumerate(lines) if words == ["begin"])
    rows = [[*map(Fraction, words)] for words in lines[start + 2:lines.index(["end"], start)] if words[0][0] != "*"]
    linear = {int(word) - 1 for words in lines[:start] if words[0] == "linearity" for word in words[2:]}
    basis = []
    for row in linear:
        basis.append(reduced(rows[row], basis))
    others = {reduced(row, basis) for at, row in enumerate(rows) if at not in linear}
    size = int(lines[start + 1][1])
    space = tuple(reduced([Fraction(at == place) for at in range(size)], basis) for place in range(size))
    if "H-representation" in text.split("begin")[-2].split("V-representation")[-1]:
        others.discard(space[0])  # 1 >= 0
    elif not rows:
        return None
    elif all(row[0] == 0 for row in others):
        others.add(space[0])  # cdd leaves out the apex of a cone
    return space, others


def seeded(seed):
    """Small entries make degenerate ones, and few rows unbounded ones."""
    draw = random.Random(seed)
    size, reach, kind = draw.randint(2, 6), draw.choice([1, 1, 2, 10 ** 6]), "HV"[seed % 2]
    rows = []
    for _ in range(draw.randint(size, 3 * size)):
        first = draw.randint(0, 2) * reach if kind == "H" else int(draw.random() < 0.85 or not rows)
        rows.append([first, *(Fraction(draw.randint(-reach, reach), draw.choice([1, 1, 1, 2])) for _ in range(size))])
    rows = [row for row in rows if any(row[1:]) or kind == "V" and row[0]]
    if seed % 5 == 0:
        rows = [[*row, row[1] - row[2]] for row in rows]
    linear = [at for at, row in enumerate(rows) if draw.random() < 0.1 and (kind == "H" or not row[0])]
    return cdd_text(kind, rows, linear)


def cuts(nodes):
    return cdd_text("V", [[1, *(a ^ b for a, b in combinations((0, *sides), 2))]
                          for sides in product((0, 1), repeat=nodes - 1)])


class VerticesTest(ProgramTest):
    def converted(self, text, *options, **launch):
        self.call("enumerate", "vertices", self.write("input", text), "--write", "output", *options, **launch)
        return (self.folder / "output").read_text()

    def peer(self, command, text):
        self.write("theirs", text)
        return subprocess.run(command, input=text, cwd=self.folder, capture_output=True, text=True, timeout=100).stdout

    def test_seeded_polyhedra_agree_with_cdd_and_lrs(self):
        for seed in range(80):
            with self.subTest(seed=seed):
                text = seeded(seed)
                ours = canonical(self.converted(text, "--threads", 1))
                self.assertEqual(ours, canonical(self.peer(["cddexec_gmp", "--rep"], text)))
                self.assertEqual(ours, canonical(self.peer(["lrs", "theirs"], text)))

    def test_each_reads_what_the_other_writes(self):
        points = cuts(5)
        facets = self.converted(points)
        self.assertEqual(len(canonical(facets)[1]), 56)
        for command in ["cddexec_gmp", "--rep"], ["lrs", "theirs"]:
            self.assertEqual(canonical(self.peer(command, facets)), canonical(points))
            self.assertEqual(canonical(self.converted(self.peer(command, points))), canonical(points))

    def test_threads_and_ranks_share_heavy_rows(self):
        draw = random.Random(1)
        text = cdd_text("V", [[1, *(draw.randint(0, 1) for _ in range(14))] for _ in range(32)])
        alone = self.converted(text, "--threads", 1)
        self.assertEqual(self.converted(text, "--threads", 3), alone)
        self.assertEqual(self.converted(text, "--threads", 1, ranks=2), alone)

    def test_doubtful_files_get_a_warning(self):
        for text, options, doubt in [
                ("V representation\nbegin\n1 2 integer\n1 1\nend\n", [], "line 1: 'V representation' is no option"),
                ("linearty 1 1\nbegin\n1 2 integer\n1 1\nend\n", [], "did you mean 'linearity'?"),
                ("begin\n3 2 integer\n1 1 0\n1 0 1\nend\n", [], "line 3: row 2 starts within this line"),
                ("b,x\n-1,2\n", ["--lcp"], "the last one, 'x', is taken for the q")]:
            self.assertIn(doubt, self.call("enumerate", "vertices", self.write("input", text), *options)[1])

    def test_a_stopped_run_writes_no_list(self):
        self.write("cuts.ext", cuts(6))
        stopped = self.result("enumerate", "vertices", "cuts.ext", "--node-limit", 20, "--out", "run.h5",
                              "--write", "cuts.ine", status=STOPPED)
        self.assertEqual((stopped["status"], stopped["rows_left"]), ("stopped", 12))
        self.assertNotIn("cuts.ine", self.files())
        self.assertEqual(self.result("resume", "run.h5")["count"], 368)
        self.call("verify", "run.h5")
        self.assertEqual(len(self.call("show", "run.h5", "--csv")[0].splitlines()), 369)


if __name__ == "__main__":
    unittest.main()
