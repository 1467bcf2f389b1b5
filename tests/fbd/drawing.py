"""Writes PLCopen files, one element to a line, and runs them."""

import csv
import sys
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from harness import CliTest  # noqa: E402

DELAY = '<addData><data name="urn:klapan:delay" handleUnknown="preserve"><delay/></data></addData>'


class Wire:
    """An output, and what the input that it goes to does with it."""

    def __init__(self, source, pin=None, **marks):
        self.source, self.pin, self.marks = source, pin, marks

    def but(self, **marks):
        return Wire(self.source, self.pin, **self.marks, **marks)

    def point(self):
        pin = f" formalParameter={quoteattr(self.pin)}" if self.pin else ""
        return (f'<connectionPointIn><connection refLocalId="{self.source}"{pin}>'
                f'{DELAY if self.marks.get("delay") else ""}</connection></connectionPointIn>')


def attributes(marks, suffix=""):
    names = {"negated": f"negated{suffix}", "edge": f"edge{suffix}", "order": "executionOrderId",
             "name": "instanceName"}
    return "".join(f' {names[key]}="{str(value).lower() if value is True else value}"'
                   for key, value in marks.items() if key in names)


class Diagram:
    def __init__(self, name="Схема", kind="program", ids=None):
        self.name, self.kind = name, kind
        self.ids = ids or iter(range(1, 10**9))
        self.declarations, self.elements = [], []

    def declare(self, section, name, kind, initial=None):
        start = f'<initialValue><simpleValue value="{initial}"/></initialValue>' if initial else ""
        self.declarations.append(f'<{section}><variable name="{name}"><type><{kind}/></type>'
                                 f"{start}</variable></{section}>")

    def add(self, tag, marks, inside, at=None):
        at = next(self.ids) if at is None else at
        self.elements.append(
            f'<{tag} localId="{at}"{marks}><position x="0" y="0"/>{inside}</{tag}>')
        return at

    def read(self, text, **marks):
        return Wire(self.add("inVariable", attributes(marks),
                             f"<connectionPointOut/><expression>{escape(text)}</expression>"))

    def wire(self, value):
        return self.read(value) if isinstance(value, str) else value

    def write(self, text, value, **marks):
        wire = self.wire(value)
        self.add("outVariable", attributes({**wire.marks, **marks}),
                 f"{wire.point()}<expression>{escape(text)}</expression>")

    def keep(self, text, wire, at=None):
        return Wire(self.add("inOutVariable", attributes(wire.marks, "In"),
                             f"{wire.point()}<connectionPointOut/><expression>{text}</expression>",
                             at))

    def jump(self, name, wire):
        """Takes a wire through a connector."""
        self.add("connector", f' name="{name}"', wire.point())
        return Wire(self.add("continuation", f' name="{name}"', "<connectionPointOut/>"))

    def block(self, kind, inputs, outputs="Выход", at=None, extra="", **marks):
        """An output is a name, or a name and its marks. Returns a wire, or one for each output."""
        wires = {pin: self.wire(value) for pin, value in inputs.items()}
        listed = [(pin, {}) if isinstance(pin, str) else pin
                  for pin in ([outputs] if isinstance(outputs, str) else outputs)]
        left = "".join(f'<variable formalParameter="{pin}"{attributes(wire.marks) if wire else ""}>'
                       f'{wire.point() if wire else "<connectionPointIn/>"}</variable>'
                       for pin, wire in wires.items())
        right = "".join(f'<variable formalParameter="{pin}"{attributes(pin_marks)}>'
                        "<connectionPointOut/></variable>" for pin, pin_marks in listed)
        at = self.add("block", f' typeName="{kind}"{attributes(marks)}',
                      f"<inputVariables>{left}</inputVariables><inOutVariables/>"
                      f"<outputVariables>{right}</outputVariables>{extra}", at)
        made = [Wire(at, pin) for pin, _ in listed]
        return made[0] if isinstance(outputs, str) else made

    def operator(self, kind, *inputs, **marks):
        return self.block(kind, {f"IN{n}": value for n, value in enumerate(inputs, 1)}, **marks)

    def text(self, language, text, inputs=None, outputs=(), **marks):
        return self.block("EXECUTE", inputs or {}, outputs, **marks, extra=(
            '<addData><data name="urn:klapan:text" handleUnknown="preserve">'
            f'<text language="{language}">{escape(text)}</text></data></addData>'))

    def xml(self):
        return "\n".join([f'<pou name="{self.name}" pouType="{self.kind}"><interface>',
                          *self.declarations, "</interface><body><FBD>", *self.elements,
                          "</FBD></body></pou>"])


def plcopen(*diagrams):
    return "\n".join(['<?xml version="1.0" encoding="utf-8"?>',
                      '<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous>',
                      *(diagram.xml() for diagram in diagrams), "</pous></types></project>\n"])


class DiagramTest(CliTest):
    def save(self, *diagrams):
        self.write("main.xml", plcopen(*diagrams))

    def project(self, *programs):
        listed = "".join(f'<program file="{name}"/>' for name in programs)
        self.write("project.xml", f'<project version="1"><programs>{listed}</programs></project>')

    def trace(self, path, inputs, watched, cycles=None):
        """`inputs` has a list of values for each name. So has the result."""
        rows = [["cycle", *inputs], *([n, *row] for n, row in enumerate(zip(*inputs.values()), 1))]
        self.write("in.csv", "\n".join(",".join(map(str, row)) for row in rows))
        self.klapan(f"run {path} --cycles {cycles or len(rows) - 1} --cycle 1s --trace out.csv "
                    f"--watch {','.join(watched)} {'--inputs in.csv' if inputs else ''}")
        table = list(csv.DictReader(self.read("out.csv").splitlines()))
        return {name: [row[name] for row in table] for name in watched}

    def expect(self, inputs, expected, path="main.xml"):
        cycles = len(next(iter(expected.values())))
        self.assertEqual(self.trace(path, inputs, expected, cycles),
                         {name: list(map(str, values)) for name, values in expected.items()})
