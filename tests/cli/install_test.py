"""What `cmake --install` and the Debian package give, used away from the checkout."""
import json
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, ROOT, STOPPED, ProgramTest

BUILD = Path(PROGRAM).parent


class Installed(ProgramTest):
    def shell(self, *words, status=0):
        done = subprocess.run([str(word) for word in words], cwd=self.folder, text=True, capture_output=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout

    def expect_jobs_to_run(self, prefix):
        configs = prefix / "share/doc/coppice/configs"
        for args, key, value in ((["solve", configs / "projects.lp"], "objective", 284),
                                 (["sweep", configs / "projects.lp", "--rhs-scale", "15%"], "objective", 284),
                                 (["reliability", configs / "backbone.csv"], "status", "exact")):
            self.assertEqual(json.loads(self.shell(prefix / "bin/coppice", *args, "--json"))[key], value)
        self.assertIn("Result - Optimal", self.shell(prefix / "bin/coppice-cbc", configs / "projects.lp", "solve"))

    def test_the_debian_package(self):
        self.shell("cpack", "--config", BUILD / "CPackConfig.cmake")
        [package] = self.folder.glob("coppice_*.deb")
        self.assertIn("libopenmpi3", self.shell("dpkg-deb", "--field", package, "Depends"))
        self.shell("dpkg-deb", "--extract", package, "root")
        self.expect_jobs_to_run(self.folder / "root/usr")

    def test_an_installation_and_programs_built_against_it(self):
        prefix = self.folder / "prefix"
        self.shell("cmake", "--install", BUILD, "--prefix", prefix)
        self.expect_jobs_to_run(prefix)
        self.assertIn("--rhs-scale", self.shell("man", "--warnings", "-l", prefix / "share/man/man1/coppice.1"))
        for line, words in (("re", "reliability resume report"), ("submit b --pa", "--partition"),
                            ("schedule t", "tardiness"), ("schedule tardiness f --job", "--jobs")):
            script = (f'. "$0"; COMP_WORDS=(coppice {line}) COMP_CWORD={len(line.split())}; _coppice; '
                      'echo "${COMPREPLY[@]}"')
            self.assertEqual(self.shell("bash", "-c", script, prefix / "share/bash-completion/completions/coppice"),
                             words + "\n")

        self.assertLess(len((ROOT / "examples/golomb.cpp").read_text().splitlines()), 100)
        shutil.copytree(prefix / "share/doc/coppice/examples", self.folder / "mine")
        self.shell("cmake", "-S", "mine", "-B", "mine/build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.shell("cmake", "--build", "mine/build", "--parallel", os.cpu_count())
        ranks = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", 3]
        for launcher in ([], ranks):
            self.assertEqual(self.shell(*launcher, "mine/build/workshop"),
                             "optimal 29: 5 desk 1 seat\nwith more wood: 29 32 33 34\nreliability 0.9882\n")

        golomb = ["mine/build/golomb", "--marks", 10, "--out", "ruler.h5"]
        self.assertIn("so far", self.shell(*golomb, "--node-limit", 50000, "--threads", 1, status=STOPPED))
        self.assertEqual(self.result("show", "ruler.h5")["status"], "stopped")
        self.assertIn("a search of another program", self.refusal("resume", "ruler.h5"))
        for launcher in (ranks, []):  # the one optimal ruler and its mirror image (OEIS A003022)
            self.assertIn(self.shell(*launcher, *golomb, "--threads", 2),
                          ("shortest: 0 1 6 10 23 26 34 41 53 55\n", "shortest: 0 2 14 21 29 32 45 49 54 55\n"))
        self.shell(*ranks, "mine/build/golomb", "--marks", 9, "--out", "ruler.h5", status=1)


if __name__ == "__main__":
    unittest.main()
