"""The last line of `./dev test`, from the logs that Meson really writes."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import tap

SUMMARY = Path(os.environ["KLAPAN_SOURCE_ROOT"], "tools", "test_summary.py")
UNITTEST = """
import unittest, tap
class Sample(unittest.TestCase):
    def test_passes(self): pass
    def test_fails(self): self.fail()
    def test_raises(self): raise OSError
    def test_skips(self): self.skipTest("absent")
    def test_fails_in_part(self):
        with self.subTest(1): self.fail()
tap.main()
"""


def summarise(script, timeout=60):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if script is not None:
            (folder / "sample.py").write_text(script)
            (folder / "meson.build").write_text(
                f"project('sample')\ntest('sample', find_program('{sys.executable}'),"
                f" args: ['-u', files('sample.py')], protocol: 'tap', timeout: {timeout})")
            subprocess.run(["meson", "setup", "out"], cwd=folder, capture_output=True, check=True)
            subprocess.run(["meson", "test", "-C", "out"], cwd=folder, capture_output=True)
        result = subprocess.run([sys.executable, SUMMARY, folder / "out/meson-logs/testlog.json"],
                                capture_output=True, text=True)
    return result.returncode, result.stdout.splitlines()[-1]


class Summary(unittest.TestCase):
    def test_counts_subtests(self):
        self.assertEqual(summarise(r"print('1..2\nok 1 a\nok 2 b')"), (0, "2 passed, 0 failed"))

    def test_counts_every_outcome_of_unittest(self):
        self.assertEqual(summarise(UNITTEST), (1, "1 passed, 3 failed, 1 skipped"))

    def test_a_bad_exit_after_the_last_subtest_is_a_failure(self):
        self.assertEqual(summarise(r"print('1..1\nok 1 a'); exit(97)"), (1, "1 passed, 1 failed"))

    def test_stopping_early_is_a_failure(self):
        self.assertEqual(summarise(r"print('1..2\nok 1 a')"), (1, "1 passed, 1 failed"))

    def test_a_hang_is_a_failure(self):
        self.assertEqual(summarise("import time; time.sleep(60)", 1), (1, "0 passed, 1 failed"))

    def test_silence_is_a_failure(self):
        self.assertEqual(summarise(""), (1, "0 passed, 1 failed"))

    def test_a_missing_log_is_a_failure(self):
        self.assertEqual(summarise(None), (1, "0 passed, 1 failed"))


if __name__ == "__main__":
    tap.main()
