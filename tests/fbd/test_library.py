"""Every library function, as a block, gives what it gives in text."""

import json
import random

import tap
from drawing import Diagram, DiagramTest, plcopen

DECLARED = {"b": "BOOL", "i8": "SINT", "i16": "INT", "i32": "DINT", "r32": "REAL", "r64": "LREAL",
            "time": "TIME", "datetime": "DT", "str": "string"}
CYCLES = 6
# These need a listed program, or change a variable and give nothing; other tests have them.
APART = {"Вызов", "TSTART", "TSTOP"}


def type_of(function, pin):
    if pin["type"] == "generic":
        return function["variant"] or function["types"][-1]
    return "i16" if pin["type"] == "any" else pin["type"]


def name_pins(pins, letter, style):
    return [pin["names"][style] if style < 2 else f"{letter}{n}" for n, pin in enumerate(pins, 1)]


class Library(DiagramTest):
    def build(self, functions, style, as_text):
        """The text is a computed one, so that both have the same variables."""
        rng = random.Random(1)
        d = Diagram()
        watched = []
        for kind, declared in DECLARED.items():
            for n in range(3):
                d.declare("globalVars", f"in_{kind}_{n}", declared)
        for index, function in enumerate(functions):
            name, inputs = function["names"][0], function["inputs"]
            values = [str(index + 1) if pin["names"][1] == "Instance" else
                      '"текст"' if pin["type"] == "str" else
                      f"in_{type_of(function, pin)}_{rng.randrange(3)}" for pin in inputs]
            results = [f"out_{index}_{n}" for n in range(len(function["outputs"]))]
            for result, pin in zip(results, function["outputs"]):
                kind = type_of(function, pin)
                d.declare("globalVars", result, DECLARED[kind], "7" if kind[0] in "ir" else None)
            watched += results
            pins = name_pins(inputs, "X", style)
            if inputs and inputs[-1]["repeats"]:
                pins.append(f"X{len(pins) + 1}")
                values.append(f"in_{type_of(function, inputs[-1])}_0")
            elif inputs and inputs[0]["names"][1] == "Instance":
                if index % 2:
                    del pins[0], values[0]
            elif inputs and "default" in inputs[-1]:
                del pins[-1], values[-1]
            if as_text:
                self.call_in_text(d, function, values, results)
                continue
            if style == 2 and function["language"] == "kaskad" and inputs:
                pins[0] = inputs[0]["names"][1]  # X1 alone would mean КРУГОЛ's namesake
            wires = d.block(name, dict(zip(pins, values)),
                            name_pins(function["outputs"], "Y", style), order=index + 1)
            for result, wire in zip(results, wires):
                d.write(result, wire)
        return d, watched

    def call_in_text(self, d, function, values, results):
        name = function["names"][0]
        call = f"{name}({', '.join(values)})"
        if function["language"] == "krugol":
            d.text("krugol", f"({', '.join(results)}) = {call}" if results else call)
        elif [pin["names"][1] for pin in function["outputs"]] == ["Result"]:
            d.text("kaskad", f"BEGIN {results[0]} := {call}; END;")
        else:
            d.text("kaskad", f"BEGIN {name}({', '.join(values + results)}); END;")

    def outcome(self, functions, style, as_text=False):
        d, watched = self.build(functions, style, as_text)
        self.write("main.xml", plcopen(d))
        rng = random.Random(2)
        inputs = {f"in_{kind}_{n}": [rng.randrange(2) if kind == "b" else rng.randint(1, 5)
                                     for _ in range(CYCLES)]
                  for kind in DECLARED if kind not in ("str", "datetime") for n in range(3)}
        trace = self.trace("main.xml", inputs, watched)
        return {f"{functions[int(name.split('_')[1])]['names'][0]} {name}": values
                for name, values in trace.items()}

    def test_blocks_and_text_agree(self):
        everything = json.loads(self.klapan("functions --json")[0])
        functions = [function for function in everything
                     if function["names"][0] not in APART and function["language"] != "iec"]
        self.assertGreater(len(functions), 400)
        expected = self.outcome(functions, 0, as_text=True)
        for style, title in enumerate(("Russian", "English", "counted")):
            with self.subTest(title):
                found = self.outcome(functions, style)
                self.assertEqual({name: (values, expected[name]) for name, values in found.items()
                                  if values != expected[name]}, {})

    def test_a_withheld_output_leaves_its_variable_alone(self):
        for enable in ({}, {"EN": "TRUE"}):
            d = Diagram()
            d.declare("globalVars", "v", "REAL", "7")
            d.block("Харт1_Запуск", {f"X{n}": "1" for n in range(1, 6)}, [], order=1)
            d.write("v", d.block("Харт1_Рез", {**enable, "X1": "1"}, "Y5", order=2))
            self.save(d)
            self.expect({}, {"v": [7]})

    def test_a_stopwatch_changes_the_variable_itself(self):
        for marks in ({}, {"order": 1}):
            d = Diagram()
            d.declare("globalVars", "t", "TIME")
            d.block("TSTART", {"IN": d.read("t", **marks)}, [])
            self.save(d)
            self.expect({}, {"t": [0, 1000, 2000]})

    def test_a_stopwatch_refuses_a_copy(self):
        d = Diagram()
        d.declare("globalVars", "t", "TIME")
        d.block("TSTART", {"IN": d.read("t").but(delay=True)}, [])
        self.save(d)
        self.assertIn("straight from its box", self.klapan("check main.xml", 1)[1])


if __name__ == "__main__":
    tap.main()
