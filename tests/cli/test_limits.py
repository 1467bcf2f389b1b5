"""Each limit is exact, and its refusal names it. tests/bench/limits.py measures the cost."""

import re
import shlex

import tap
from excess import CASES, MIB
from harness import CliTest


class Limits(CliTest):
    def test_one_more_is_refused_by_name(self):
        for case in CASES:
            with self.subTest(case.title):
                command = shlex.join(case.save(self.folder, case.allowed + 1))
                said = "".join(self.klapan(command, case.status))
                self.assertRegex(said, rf"error: .*\b{re.escape(case.message)}\b")

    def test_the_limit_itself_is_accepted(self):
        # The benchmark tries the large ones.
        for case in (case for case in CASES if case.allowed < MIB):
            with self.subTest(case.title):
                self.klapan(shlex.join(case.save(self.folder, case.allowed)))


if __name__ == "__main__":
    tap.main()
