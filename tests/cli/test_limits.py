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

    def test_floods_within_the_size_limits(self):
        """These forms reach the limits of the benchmark's bulky cases at the least cost."""
        self.write("a.krg", "n " * 5000001)
        self.assertIn("limit of 5000000 operands", self.klapan("check a.krg", 1)[1])
        element = "<a " + " ".join(f'a{i}=""' for i in range(49)) + "/>"
        self.write("project.xml", f"<project>{element * 40000}</project>")
        self.assertIn("limit of 2000000 elements and attributes", self.klapan("check .", 1)[1])

    def test_xml_is_not_held_to_the_limits_of_its_library(self):
        self.program("")
        self.write("project.xml", '<project version="1"><programs><program file="main.krg"/>'
                   "</programs></project>" + "\n" * 11 * MIB)
        self.assertEqual(self.klapan("check ."), ("", ""))


if __name__ == "__main__":
    tap.main()
