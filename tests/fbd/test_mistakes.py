"""A mistake in a diagram is one error, which names the element and its line."""

import re

import tap
from drawing import Diagram, DiagramTest, Wire, plcopen


class Mistakes(DiagramTest):
    def errors(self):
        _, err = self.klapan("check main.xml", 1)
        found = re.findall(r"^main\.xml:(\d+):\d+: error: (.*)", err, re.MULTILINE)
        lines = self.read("main.xml").split("\n")
        return [(lines[int(line) - 1], text) for line, text in found]

    def refuses(self, diagrams, on_line, *words):
        if diagrams:
            self.save(*diagrams)
        [(line, text)] = self.errors()
        self.assertIn(on_line, line)
        for word in words:
            self.assertIn(word, text)

    def test_an_unknown_block(self):
        d = Diagram()
        d.write("пц1", d.operator("Слож", d.block("Небывалый", {"Вход": "1"}, at=77), "1"))
        self.refuses([d], 'localId="77"', "block “Небывалый” (id 77)", "unknown")

    def test_an_unknown_pin(self):
        d = Diagram()
        d.write("пл1", d.block("ТЗ", {"Вход": "1", "Время": "2"}, at=77))
        self.refuses([d], 'localId="77"', "(id 77), input “Время”", "no such pin")

    def test_the_standards_pins_do_not_pass_for_ours(self):
        d = Diagram()
        d.write("пц1", d.block("MUX", {"In1": "0", "Вход1": "5"}, at=77))
        self.save(d)
        self.assertIn("input “In1”: there is no such pin", self.errors()[0][1])

    def test_a_pin_given_twice(self):
        d = Diagram()
        d.write("пл1", d.block("Не", {"Вход": "1", "Input": "0"}, at=77))
        self.refuses([d], 'localId="77"', "twice")

    def test_a_number_with_no_wire(self):
        d = Diagram()
        d.write("пл1", d.block("ТЗ", {"Вход": "1", "Задержка": None}, at=77))
        self.refuses([d], 'localId="77"', "(id 77)", "needs its input “Задержка”")

    def test_a_repeated_input_with_no_wire(self):
        d = Diagram()
        d.write("пв1", d.block("Слож", {"Вход1": "1", "Вход2": None}, at=77))
        self.refuses([d], 'localId="77"', "needs its input “Вход2”")

    def test_a_type_clash(self):
        d = Diagram()
        d.write("пл1", d.block("ТЗ", {"Вход": "пв1", "Задержка": "2"}, at=77))
        self.refuses([d], 'localId="77"', "(id 77), input “Вход”", "Вещ32", "Лог")

    def test_a_time_is_not_taken_for_seconds(self):
        d = Diagram()
        d.write("пл1", d.block("ТЗ", {"Вход": "1", "Задержка": "2s0"}, at=77))
        self.refuses([d], 'localId="77"', "input “Задержка”", "TIME")

    def test_a_negated_number(self):
        d = Diagram()
        d.write("пц1", d.read("пц2").but(negated=True))
        self.refuses([d], "outVariable", "box “пц1”", "Лог")

    def test_a_wire_from_nowhere(self):
        d = Diagram()
        d.write("пл1", d.block("Не", {"Вход": Wire(999)}, at=77))
        self.refuses([d], 'localId="77"', "(id 77), input “Вход”", "999")

    def test_a_wire_from_a_missing_output(self):
        d = Diagram()
        d.block("Не", {"Вход": "1"}, at=77)
        d.write("пл1", Wire(77, "Q"))
        self.refuses([d], "outVariable", "box “пл1”", "(id 77)", "“Q”")

    def test_a_box_with_no_wire(self):
        d = Diagram()
        d.add("outVariable", "", "<connectionPointIn/><expression>пл1</expression>", 77)
        self.refuses([d], 'localId="77"', "no wire")

    def test_a_continuation_with_no_connector(self):
        d = Diagram()
        d.write("пл1", Wire(d.add("continuation", ' name="там"', "<connectionPointOut/>", 77)))
        self.refuses([d], 'localId="77"', "connector “там”")

    def test_connectors_in_a_circle(self):
        d = Diagram()
        d.add("connector", ' name="там"', Wire(77).point(), 76)
        d.add("continuation", ' name="там"', "<connectionPointOut/>", 77)
        self.refuses([d], 'localId="76"', "circle")

    def test_boxes_that_make_no_sense(self):
        for text, words in (("", "write a variable"), ("пц1 пц2", "out of place"),
                            ("нету", "unknown variable")):
            d = Diagram()
            d.write("пц1", text)
            self.refuses([d], "inVariable", "(id 1)", words)

    def test_a_repeated_id_or_name(self):
        d = Diagram()
        d.block("Не", {"Вход": "1"}, at=77)
        d.block("Фронт", {"Вход": "1"}, [], at=77)
        self.refuses([d], "Фронт", "same id")
        d = Diagram()
        d.block("Не", {"Вход": "1"}, name="один")
        d.block("Фронт", {"Вход": "1"}, [], name="Один")
        self.refuses([d], "Фронт", "“Один” too")

    def test_the_line_inside_a_computed_text(self):
        d = Diagram()
        d.text("kaskad", "BEGIN\n  пц1 := 1;\n  пц2 := нету;\nEND;", at=77)
        self.refuses([d], "пц2 := нету", "computed text (id 77)", "“нету”")

    def test_a_nested_diagrams_mistake_is_told_once(self):
        inner = Diagram("Узел", "functionBlock")
        inner.declare("localVars", "x", "INT")
        inner.write("x", "нету")
        d = Diagram()
        for _ in range(3):
            d.block("Узел", {}, [])
        self.refuses([d, inner], "нету", "unknown variable")

    def test_a_diagram_inside_itself(self):
        inner = Diagram("Узел", "functionBlock")
        inner.block("Узел", {}, [], at=77)
        d = Diagram()
        d.block("Узел", {}, [])
        self.refuses([d, inner], 'localId="77"', "inside itself")

    def test_nesting_that_multiplies_past_the_limit(self):
        levels = [Diagram("У0")] + [Diagram(f"У{n}", "functionBlock") for n in range(1, 40)]
        for outer, inner in zip(levels, levels[1:]):
            outer.block(inner.name, {}, [])
            outer.block(inner.name, {}, [])
        self.refuses(levels, "<block", "limit of 100000")

    def test_malformed_xml(self):
        d = Diagram()
        d.write("пц1", "1")
        self.write("main.xml", plcopen(d).replace("</outVariable>", "</block>"))
        self.refuses([], "<outVariable", "malformed")

    def test_entities_are_refused(self):
        self.write("secret.txt", "пц1")
        d = Diagram()
        d.write("пц1", "ТУТ")
        for entity in ('"1"', 'SYSTEM "secret.txt"'):
            self.write("main.xml", plcopen(d).replace("ТУТ", "&e;").replace(
                "<project", f"<!DOCTYPE project [<!ENTITY e {entity}>]>\n<project"))
            self.refuses([], "DOCTYPE", "not allowed")

    def test_other_xml_and_a_newer_version(self):
        self.write("main.xml", "<html/>")
        self.refuses([], "html", "not a PLCopen file")
        self.write("main.xml", plcopen(Diagram()).replace(
            "</project>", '\n<addData><data name="urn:klapan:format"><format version="2"/></data>'
            "</addData></project>"))
        self.refuses([], "version", "newer")


if __name__ == "__main__":
    tap.main()
