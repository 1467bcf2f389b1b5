"""PLCopen files as other tools write them."""

import csv
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "fbd"))
from drawing import Diagram, DiagramTest, Wire, plcopen  # noqa: E402

from harness import ROOT  # noqa: E402
import tap  # noqa: E402

SAMPLES = ROOT.parent / "shared" / "plcopen"
CODESYS = "http://www.3s-software.com/plcopenxml/"
LOGGER = """
TYPE LOGLEVEL : (CRITICAL, WARNING, INFO, DEBUG); END_TYPE
FUNCTION_BLOCK LOGGER
VAR_INPUT TRIG : BOOL; MSG : STRING; LEVEL : LOGLEVEL; END_VAR
VAR_OUTPUT SAID : STRING; END_VAR
IF TRIG THEN SAID := MSG; END_IF;
END_FUNCTION_BLOCK
"""


def derived(name):
    return f'derived name="{name}"'


class Text(Diagram):
    def __init__(self, name, kind, text, language="ST"):
        super().__init__(name, kind)
        self.body = (f'<{language}><xhtml xmlns="http://www.w3.org/1999/xhtml">{text}</xhtml>'
                     f"</{language}>")

    def xml(self):
        return super().xml().replace("<FBD>\n</FBD>", self.body)


def program(**variables):
    d = Diagram("main")
    for name, kind in variables.items():
        d.declare("localVars", name, kind)
    return d


def place(d, x, y):
    """Moves the element that was added last."""
    d.elements[-1] = d.elements[-1].replace('x="0" y="0"', f'x="{x}" y="{y}"')


def function(d, kind, *inputs, **marks):
    return d.operator(kind, *inputs, outputs="OUT", **marks)


class Standard(DiagramTest):
    def save(self, *units, types="", more="", interval="T#1s", started='typeName="main"'):
        self.write("main.xml", plcopen(*units).replace(
            "<pous>", f"<dataTypes>{types}</dataTypes><pous>").replace("</types>", (
                '</types><instances><configurations><configuration name="c"><resource name="r">'
                f'<task name="t" priority="0" interval="{interval}">'
                f'<pouInstance name="main" {started}/></task></resource>{more}</configuration>'
                "</configurations></instances>")))

    def line_of(self, text):
        lines = self.read("main.xml").split("\n")
        return next(n for n, line in enumerate(lines, 1) if text in line)

    def test_an_eno_chain_has_no_lag(self):
        d = program(go="BOOL", done="BOOL", n="INT", y="INT")
        d.write("y", Wire(902, "OUT"))
        d.write("done", Wire(902, "ENO"))
        for at, kind, enable, value in ((902, "SUB", Wire(901, "ENO"), Wire(901, "OUT")),
                                        (901, "MUL", Wire(900, "ENO"), Wire(900, "OUT")),
                                        (900, "ADD", "go", "n")):
            d.block(kind, {"EN": enable, "IN1": value, "IN2": "2"}, ["ENO", "OUT"], at=at)
        self.save(d)
        self.expect({"go": [0, 1, 0, 1], "n": [1, 2, 3, 4]},
                    {"done": [0, 1, 0, 1], "y": [0, 6, 6, 10]})

    def test_an_output_box_placed_before_its_block(self):
        d = program(x="BOOL", count="INT")
        d.write("count", Wire(900, "CV"))
        place(d, 10, 10)
        d.block("CTU", {"CU": "x", "PV": "9"}, ["Q", "CV"], at=900, name="counter")
        place(d, 300, 300)
        self.save(d)
        self.expect({"x": [1, 0, 1]}, {"count": [1, 1, 2], "counter.CV": [1, 1, 2]})

    def test_boxes_are_set_from_the_top_down(self):
        for y, expected in ((0, [0, 1, 2]), (200, [1, 2, 3])):
            d = program(n="INT", copy="INT")
            kept = d.keep("n", function(d, "ADD", Wire(900), "1"), at=900)
            place(d, 0, 100)
            d.write("copy", kept)
            place(d, 0, y)
            self.save(d)
            self.expect({}, {"n": [1, 2, 3], "copy": expected})

    def test_literals_take_the_type_of_where_they_go(self):
        d = program(g="BOOL", wide="LREAL", big="DINT", bits="WORD", total="DINT")
        d.write("wide", d.block("SEL", {"G": "g", "IN0": "0.1", "IN1": "0.2"}, "OUT"))
        d.write("big", function(d, "MUL", d.block("SEL", {"G": "g", "IN0": "300", "IN1": "1"},
                                                  "OUT"), "1000"))
        d.write("bits", d.block("NOT", {"IN": "1"}, "OUT"))
        d.write("total", function(d, "ADD", Wire(900, "OUT"), "30000", at=900))
        self.save(d)
        self.expect({}, {"wide": [0.1, 0.1], "big": [300000, 300000], "bits": [65534, 65534],
                         "total": [30000, 60000]})

    def test_edges_negation_and_storage(self):
        d = program(x="BOOL", rise="BOOL", both="BOOL", held="BOOL", clear="BOOL")
        d.write("rise", d.block("MOVE", {"IN": d.read("x").but(edge="rising")}, "OUT"))
        d.write("both", function(d, "AND", d.read("x").but(negated=True), "TRUE"))
        for source, storage in (("x", "set"), ("clear", "reset")):
            d.write("held", source)
            d.elements[-1] = d.elements[-1].replace(">", f' storage="{storage}">', 1)
        self.save(d)
        self.expect({"x": [0, 1, 1, 0, 0], "clear": [0, 0, 0, 0, 1]},
                    {"rise": [0, 1, 0, 0, 0], "both": [1, 0, 0, 1, 1], "held": [0, 1, 1, 1, 0]})

    def test_types_initial_values_and_in_out_pins(self):
        types = (
            '<dataType name="Mode"><baseType><enum><values><value name="Off"/>'
            '<value name="On" value="5"/></values></enum></baseType></dataType>'
            '<dataType name="Small"><baseType><subrangeSigned><range lower="3" upper="9"/>'
            "<baseType><INT/></baseType></subrangeSigned></baseType></dataType>"
            '<dataType name="Tank"><baseType><struct><variable name="level"><type><INT/></type>'
            '</variable><variable name="log"><type><array><dimension lower="1" upper="3"/>'
            "<baseType><UDINT/></baseType></array></type></variable></struct></baseType>"
            '<initialValue><structValue><value member="level"><simpleValue value="10"/></value>'
            '<value member="log"><arrayValue><value repetitionValue="2"><simpleValue value="7"/>'
            '</value><value><simpleValue value="16#F"/></value></arrayValue></value></structValue>'
            "</initialValue></dataType>")
        fill = Text("Fill", "functionBlock", "t.level := t.level + 1;")
        fill.declare("inOutVars", "t", derived("Tank"))
        d = program(tank=derived("Tank"), copy=derived("Tank"), mode=derived("Mode"),
                    small=derived("Small"), picked="UDINT", lit="BOOL")
        d.declare("localVars", "word", "string", "bare")
        d.declare("externalVars", "i", "INT")
        first = d.block("Fill", {"t": "tank"}, "t", name="one")
        d.write("copy", d.block("Fill", {"t": first}, "t", name="two"))
        d.write("mode", "On")
        d.write("lit", function(d, "EQ", "mode", "Mode#On"))
        d.write("picked", "copy.log[i]")
        self.save(d, fill, types=types, more=(
            '<globalVars><variable name="i" address="%IW2"><type><INT/></type></variable>'
            "</globalVars>"))
        self.expect({"%IW2": [2, 3]}, {"tank.level": [12, 14], "copy.level": [12, 14],
                                       "picked": [7, 15], "small": [3, 3], "lit": [1, 1],
                                       "word": ["bare", "bare"]})

    def test_diagrams_and_texts_call_each_other(self):
        twice = Diagram("Twice", "function")
        twice.declarations.append("<returnType><INT/></returnType>")
        twice.declare("inputVars", "a", "INT")
        twice.write("Twice", twice.block("Plus", {"a": "a", "b": "a"}, "OUT"))
        count = Diagram("Count", "functionBlock")
        count.declare("outputVars", "n", "INT")
        count.write("n", function(count, "ADD", "n", "1"))
        main = Text("main", "program",
                    "c(); d(); d();\nIF c.n &lt; 9 THEN y := Twice(d.n); END_IF;")
        for name, kind in (("c", derived("Count")), ("d", derived("Count")), ("y", "INT")):
            main.declare("localVars", name, kind)
        self.save(main, twice, count)
        self.write("more.st", "FUNCTION Plus : INT VAR_INPUT a, b : INT; END_VAR\n"
                              "Plus := a + b; END_FUNCTION")
        self.project("main.xml", "more.st")
        self.expect({}, {"c.n": [1, 2], "y": [4, 8]}, ".")

    def test_our_diagram_uses_blocks_in_st(self):
        d = Diagram()
        size = d.operator("Слож", "1", "2")
        d.write("пц1", d.block("Step", {"total": "пц2", "size": size}, "calls"))
        self.write("main.xml", plcopen(d))
        self.write("step.st", "FUNCTION_BLOCK Step VAR_IN_OUT total : INT; END_VAR\n"
                   "VAR_INPUT size : INT; END_VAR VAR_OUTPUT calls : INT; END_VAR\n"
                   "total := total + size; calls := calls + 1; END_FUNCTION_BLOCK")
        self.project("main.xml", "step.st")
        self.expect({}, {"пц1": [1, 2], "пц2": [3, 6]}, ".")

    def test_intervals_in_each_spelling(self):
        for interval in ("T#2s", "PT2S", "00:00:02.000000"):
            main = Text("main", "program", "n := n + 1;")
            main.declare("localVars", "n", "INT")
            self.save(main, interval=interval)
            self.expect({}, {"n": [1, 1, 2, 2]})

    def test_what_codesys_writes(self):
        d = program(x="BOOL", y="INT", waited="TIME", runs="INT")
        d.write("GVL.g", d.block("SEL", {"In1": "x", "In2": "10", "In3": "20"}, "Out1"))
        d.block("TON", {"IN": "x", "PT": "T#5s"}, ["Q", "ET"], name="timer")
        d.elements[-1] = d.elements[-1].replace(
            '"ET"><connectionPointOut/>',
            '"ET"><connectionPointOut><expression>waited</expression></connectionPointOut>')
        d.block("EXECUTE", {"EN": "x"}, "ENO", extra=(
            f'<addData><data name="{CODESYS}stcode"><STCode>runs := runs + 1;\n'
            "y := GVL.g + runs;</STCode></data></addData>"))
        d.write("y", "")
        self.save(d, started='typeName=""', more=(
            '<globalVars name="GVL"><variable name="g"><type><INT/></type></variable>'
            '</globalVars>'))
        self.expect({"x": [0, 1, 1]},
                    {"g": [10, 20, 20], "y": [0, 21, 22], "waited": [0, 0, 1000]})

    def test_text_has_the_lines_of_the_file(self):
        main = Text("main", "program", "<![CDATA[n := 1;\n\nIF n < 2 THEN\n  n := 7;\nEND_IF;]]>")
        main.declare("localVars", "n", "INT")
        self.save(main)
        line = self.line_of("n := 7")
        out = self.start("debug main.xml", stdin=subprocess.PIPE).communicate(
            f"break main.xml:{line}\ncontinue\nwhere\nprint n\n", timeout=60)[0]
        self.assertRegex(out, rf"(?s)main\.xml:{line}\b.*n := 7;.*n ?= ?1")
        self.write("main.xml", self.read("main.xml").replace("n := 7", "m := 7"))
        self.assertIn(f"main.xml:{line}:3: error", self.klapan("check main.xml", 1)[1])

    def test_a_faulty_unit_stops_only_those_that_need_it(self):
        ladder = Text("Ladder", "functionBlock", "", "LD")
        odd = Diagram("Odd", "functionBlock")
        odd.declare("localVars", "link", derived("Telegram"))
        odd.declare("localVars", "n", "INT", "oops")
        odd.block("Modem", {"IN": odd.block("TON", {"IN": "nothing"}, "Q")}, "Q", name="m")
        odd.block("Ladder", {}, [], name="l")
        types = '<dataType name="Far"><baseType><pointer/></baseType></dataType>'
        d = program(n="INT")
        d.write("n", function(d, "ADD", "n", "1"))
        self.save(d, ladder, odd, types=types)
        errors = self.klapan("check main.xml")[1]
        for name in ("Ladder", "Telegram", "Modem", "POINTER"):
            self.assertRegex(errors, f"warning: .*“{name}”")
        self.expect({}, {"n": [1, 2]})
        d.block("Odd", {}, [], name="o")
        self.save(d, ladder, odd)
        self.assertRegex(self.klapan("check main.xml", 1)[1], "error: .*“Modem”")

    def test_a_block_inside_itself(self):
        inner = Diagram("Inner", "functionBlock")
        inner.block("Inner", {}, [])
        self.save(program(), inner)
        self.assertEqual(self.klapan("check main.xml", 1)[1].count("inside itself"), 1)

    def test_a_task_does_not_change_our_dialect(self):
        d = Diagram("main")
        d.write("пц1", "пц1 + 1")
        d.write("пл1", "пц1 # 1")
        self.save(d, interval="T#2s")
        self.expect({}, {"пц1": [1, 2], "пл1": [0, 1]})


@unittest.skipUnless(SAMPLES.is_dir(), "the samples are absent")
class Samples(DiagramTest):
    def take(self, name):
        shutil.copy(SAMPLES / f"{name}.xml", self.folder / "main.xml")

    def test_those_that_need_nothing_else_run(self):
        names = {path.stem for path in SAMPLES.glob("*.xml")}
        for name in sorted(names - {"beremiz_first_steps", "beremiz_lang_test"}):
            with self.subTest(name):
                self.take(name)
                self.klapan("run main.xml --cycles 200 --trace out.csv")
                self.assertEqual(len(list(csv.DictReader(self.read("out.csv").splitlines()))), 200)

    def test_units_in_other_languages_are_named(self):
        self.take("beremiz_first_steps")
        errors = self.klapan("check main.xml", 1)[1]
        self.assertEqual(set(re.findall(r"error: .*“Counter(\w+)” is written in \1", errors)),
                         {"IL", "LD", "SFC"})

    def test_conversions_to_strings_and_back(self):
        self.take("matiec_std_test")
        trace = self.trace("main.xml", {}, ["TEST_NB", "RES_TO_STR"], 4)
        self.assertEqual(trace, {"TEST_NB": ["1", "2", "3", "4"],
                                 "RES_TO_STR": ["-23", "-1678", "-1000000000", "-100000000000"]})

    def test_the_self_checks_pass_with_a_logger(self):
        self.take("beremiz_lang_test")
        self.assertIn("“LOGGER”", self.klapan("check main.xml", 1)[1])
        self.write("logger.st", LOGGER)
        self.project("main.xml", "logger.st")
        said = self.trace(".", {}, [f"LOGGER{n}.SAID" for n in range(3)], 12)
        self.assertEqual([values[-1] for values in said.values()],
                         ["CONVERSION: OK", "TEMPO: OK", "ALL TESTS OK"])


if __name__ == "__main__":
    tap.main()
