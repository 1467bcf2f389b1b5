"""Stepping through a diagram by block, with klapan debug."""

import re
import subprocess

import tap
from drawing import Diagram, DiagramTest


class Debugging(DiagramTest):
    def setUp(self):
        super().setUp()
        inner = Diagram("Счёт", "functionBlock", iter(range(20, 30)))
        inner.declare("inputVars", "шаг", "INT")
        inner.declare("outputVars", "сумма", "INT")
        inner.write("сумма", inner.operator("Слож", "сумма", "шаг"))  # ids 22 and 23
        d = Diagram()
        first = d.block("Счёт", {"шаг": "1"}, "сумма", name="а", at=11)
        second = d.block("Счёт", {"EN": "пл2", "шаг": "10"}, "сумма", name="б", at=12)
        d.write("пл1", d.operator("Больше", d.operator("Слож", first, second, at=13), "25", at=14))
        d.text("krugol", "пц1 = пц1 + 1\nпц2 = пц1", at=15)
        self.save(d, inner)

    def debug(self, commands):
        process = self.start("debug main.xml --set пл2=1", stdin=subprocess.PIPE)
        out, err = process.communicate(commands.replace("; ", "\n") + "\n", timeout=60)
        self.assertEqual((process.returncode, err), (0, ""))
        return out

    def stops(self, commands):
        """As in "1 Схема.а#22" for that element in cycle 1."""
        found = re.findall(r"^main.xml:\d+ in (\S+), cycle (\d+).*\n(?:.*\(id (\d+)\))?",
                           self.debug(commands), re.M)
        return [f"{cycle} {unit}#{element}" for unit, cycle, element in found]

    def line_of(self, text):
        lines = self.read("main.xml").split("\n")
        return next(number for number, line in enumerate(lines, 1) if text in line)

    def test_into_over_out_and_back(self):
        self.assertEqual(self.stops("step; step; step; finish; next; next; reverse-step"),
                         ["1 Схема#11", "1 Схема.а#22", "1 Схема.а#23", "1 Схема#12", "1 Схема#13",
                          "1 Схема#14", "1 Схема#13"])

    def test_a_breakpoint_in_a_nested_diagram_serves_all_instances_or_one(self):
        everywhere = ["1 Схема.а#22", "1 Схема.б#22", "2 Схема.а#22"]
        line = self.line_of('localId="22"')
        for place in ("Счёт#22", f"main.xml:{line}", "Счёт"):
            self.assertEqual(self.stops(f"break {place}; c; c; c"), everywhere)
        self.assertEqual(self.stops("break Схема.б#22; c; c"), ["1 Схема.б#22", "2 Схема.б#22"])

    def test_a_condition_sees_the_instances_own_variables(self):
        self.assertEqual(self.stops("break Счёт#22 if сумма = 20; c"), ["3 Схема.б#22"])

    def test_a_line_of_a_computed_text(self):
        out = self.debug(f"break main.xml:{self.line_of('пц2 = пц1')}; c; print пц1; print пц2")
        self.assertIn("in Схема.Text_15", out)
        self.assertEqual(re.findall(r"^\S+=.*", out, re.M), ["пц1=1", "пц2=0"])

    def test_why_goes_along_the_wires(self):
        out = self.debug("cycle 5; why пл1; then Схема.Больше_14.Выход; then Схема.Слож_13.Выход")
        self.assertRegex(out, r"(?s)пл1 changed from 0 to 1 .* cycle 3.*Слож_13.Выход=33"
                         r".*Схема.а.сумма=3.*Схема.б.сумма=30")

    def test_a_forced_wire_holds_against_its_block(self):
        self.assertIn("пл1=1", self.debug("force Слож_13.Выход=99; cycle 1; print пл1"))

    def test_coverage_counts_a_nested_element_once(self):
        self.write("a.scenario", "wait 1s\nexpect пл1 = 0\n")
        self.klapan("test main.xml a.scenario --coverage out.info")
        lines = dict(re.findall(r"^DA:(\d+),(\d)", self.read("out.info"), re.M))
        self.assertEqual(lines[str(self.line_of('localId="22"'))], "1")
        self.assertEqual(re.findall(r"^FNDA:(.*)", self.read("out.info"), re.M),
                         ["1,Схема", "1,Счёт"])


if __name__ == "__main__":
    tap.main()
