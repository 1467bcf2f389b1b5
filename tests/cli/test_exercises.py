"""Exercises and attempts on the command line."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import tap
from harness import ROOT, CliTest

STATION = shlex.quote(str(ROOT / "projects/pump-station"))


class Exercises(CliTest):
    def write_example(self, old="", new="", encoding="utf-8"):
        """The manual's example, in a copy of its project."""
        shutil.copytree(ROOT / "projects/tank", self.folder / "p", dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns("*.scenario", "*.exercise"))
        manual = (ROOT / "docs/training.md").read_text(encoding="utf-8")
        text = re.search(r"```\n(version 1\ntitle .*?)```", manual, re.S)[1]
        self.assertIn(old, text)
        self.write("p/exercises/a.exercise", text.replace(old, new), encoding)

    def test_the_manual_example_stands_both_trials(self):
        for encoding in "utf-8", "utf-16", "cp1251":
            self.write_example(encoding=encoding)
            self.assertEqual(self.klapan("check p"), ("", ""))
            for path in "p", "p/exercises/a.exercise":
                self.assertEqual(self.klapan(f"test {path}")[0].splitlines()[2:], [
                    "ok 1 - p/exercises/a.exercise: the solution passes",
                    "ok 2 - p/exercises/a.exercise: doing nothing fails", "# 2 passed, 0 failed"])

    def test_each_trial_can_fail(self):
        for old, new, message in [("wait 25s", "wait 50s", "the solution does not pass"),
                                  ("РВ1 = 20", "РВ1 = 56", "passed by doing nothing"),
                                  ("solution\n  wait 25s\n  set РВ1 = 60", "", "has no solution"),
                                  ("wait 30s", "wait until ВД2 within 1s", "did not come true")]:
            self.write_example(old, new)
            self.assertIn(message, self.klapan("test p", 1)[1])

    def test_check_locates_a_mistake(self):
        self.write_example("keep АВ1", "keep Уровень")
        self.assertIn("a.exercise:25:8: error:", self.klapan("check p", 1)[1])

    def test_an_attempt_is_listed_replayed_and_printed(self):
        maker = Path(os.environ["KLAPAN_BUILD_ROOT"]) / "tests/test-scenario-attempts"
        subprocess.run([maker, "--make", self.folder / "attempts.sqlite"], check=True)
        command = f"attempts {STATION} --state ."
        self.assertRegex(self.klapan(command)[0], "^1\t.*\tИванов <И.> %s\tThe pump trips.*\n$")
        self.assertEqual(self.klapan(f"{command} --trainee Петров")[0], "")
        out = self.klapan(f"{command} --attempt 1 --replay")[0]
        self.assertIn("0:38\t−15\tForbidden action: Starting a pump that has tripped\n", out)
        self.assertIn("The replay agrees", out)
        self.assertIn("no attempt 2", self.klapan(f"{command} --attempt 2", 1)[1])
        self.klapan(f"{command} --attempt 1 --pdf attempts.sqlite", 2)
        self.klapan(f"{command} --attempt 1 --pdf a.pdf")
        text = subprocess.run(["pdftotext", "-layout", self.folder / "a.pdf", "-"], check=True,
                              capture_output=True, encoding="utf-8").stdout
        for pattern in ["Trainee +Иванов <И.> %s", "0:38 +Forbidden action: .* −15",
                        "0:30 +Incident +Н1 trips", "0:30 +Alarm +Н1: Насос отключён защитой"]:
            self.assertRegex(text, pattern)


if __name__ == "__main__":
    tap.main()
