"""The vendor's sample program and the conformance cases, where they lie beside the checkout."""

import shutil
import subprocess
import sys
import unittest

import tap
from harness import KLAPAN, ROOT, CliTest

SHARED = ROOT.parent / "shared"


@unittest.skipUnless(SHARED.is_dir(), "../shared is absent")
class Samples(CliTest):
    def poll(self, path="poll.krg", options=""):
        shutil.copy(SHARED / "programs" / "hart-poll.krg", self.folder / "poll.krg")
        return self.klapan(f"run {path} --for 30s --watch ва26,ва27 {options}")[0].splitlines()

    def test_hart_poll(self):
        lines = self.poll()
        self.assertRegex(lines[0], r"\tАдрес -?\d+ -?\d+ -?\d+$")
        self.assertEqual(lines[-2:], ["ва26=12", "ва27=50"])

    def test_hart_errors(self):
        for options, current in (("1", 0), ("1.3=7", 0), ("1.4=7", 12)):
            self.assertEqual(self.poll(options=f"--hart-error {options}")[-2], f"ва26={current}")

    def test_hart_error_overrides_only_the_error(self):
        self.write("project.xml", '<project version="1"><programs><program file="poll.krg"/>'
                   '</programs><simulation><hart board="1" channel="3" percent="25" error="1"/>'
                   '</simulation></project>')
        self.assertEqual(self.poll(".")[-2], "ва26=0")
        self.assertEqual(self.poll(".", "--hart-error 0")[-2:], ["ва26=8", "ва27=25"])

    def test_conformance(self):
        done = subprocess.run([sys.executable, SHARED / "conformance" / "run", KLAPAN, "krugol"],
                              capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


if __name__ == "__main__":
    tap.main()
