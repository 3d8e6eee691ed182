"""Runs the program as a user would, in a scratch folder."""
import json
import os
import random
import signal
import subprocess
import tempfile
import time
import unittest
from contextlib import suppress
from pathlib import Path

PROGRAM = os.environ["COPPICE"]
ROOT = Path(__file__).resolve().parents[2]
STOPPED = 75
OVER_TCP = {"OMPI_MCA_btl": "self,tcp", "OMPI_MCA_btl_tcp_if_include": "lo"}
SHOP = """Maximize
 5 desk + 4 seat + 2 scrap
Subject To
 wood: 3 desk + 2 seat + 4 scrap <= 17.5
 time: desk + 3 seat <= 14
Generals
 desk seat
End
"""


def market_split(rows, columns):
    """Equations that LP bounds say nothing about: a tree that no test will see the end of."""
    draw = random.Random(1)
    text = "Minimize\n" + "".join(f" + over{i} + under{i}" for i in range(rows)) + "\nSubject To\n"
    for i in range(rows):
        weights = [draw.randint(1, 99) for _ in range(columns)]
        text += "".join(f" + {a} x{j}" for j, a in enumerate(weights))
        text += f" - over{i} + under{i} = {sum(weights) // 2}\n"
    return text + "Binaries\n" + " ".join(f"x{j}" for j in range(columns)) + "\nEnd\n"


def descendants(pid):
    children = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            children += map(int, listing.read_text().split())
    return children + [grandchild for child in children for grandchild in descendants(child)]


def kill(process):
    """SIGKILL for a process that we started, and for its ranks."""
    if process.poll() is None:
        for pid in [process.pid, *descendants(process.pid)]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
    process.communicate()


class ProgramTest(unittest.TestCase):
    program = PROGRAM

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def start(self, *args, ranks=0, **options):
        launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)] if ranks else []
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen([*launcher, self.program, *map(str, args)], cwd=self.folder, text=True,
                                   stdin=subprocess.DEVNULL, **options)
        self.addCleanup(kill, process)
        return process

    def finish(self, process, status):
        """Returns standard output and standard error."""
        out, errors = process.communicate(timeout=200)
        self.assertEqual(process.returncode, status, errors)
        return out, errors

    def call(self, *args, status=0, **options):
        return self.finish(self.start(*args, **options), status)

    def result(self, *args, **options):
        return json.loads(self.call(*args, "--json", **options)[0])

    def refusal(self, *args, **options):
        out, errors = self.call(*args, status=2, **options)
        self.assertEqual(out, "")
        return errors

    def wait_for_nodes(self, process, run_file, nodes):
        """Waits until a live run has saved more nodes than that, and returns what `show` says."""
        while process.poll() is None:
            if (self.folder / run_file).exists() and (shown := self.result("show", run_file))["nodes"] > nodes:
                return shown
            time.sleep(0.02)
        self.fail(f"the run ended: {process.communicate()}")
