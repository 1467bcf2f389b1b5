"""Seeded random diagrams give the same traces as the texts that say the same. Their ids, and the
order of their elements in the file, are random too."""

import os
import random

import tap
from drawing import Diagram, DiagramTest, Wire

TYPES = {"Лог": "BOOL", "Цел16": "INT", "Вещ32": "REAL"}
PREFIXES = {"Лог": "пл", "Цел16": "пц", "Вещ32": "пв"}
CONSTANTS = {"Лог": ["0", "1"], "Цел16": ["2", "3", "-7"], "Вещ32": ["0.5", "2.0", "-1.25"]}
NUMBERS = ["Цел16", "Вещ32"]
CYCLES = 25


class Network:
    """A diagram, and beside it the statements that compute the same. A value is a wire, and a
    piece of text."""

    def __init__(self, rng, name, kind, units):
        self.rng, self.units = rng, units
        self.diagram = Diagram(name, kind, iter(rng.sample(range(1, 2**40), 2000)))
        self.values = {kind: [] for kind in TYPES}
        self.variables, self.lines, self.last = [], [], []
        self.inputs, self.outputs = {}, {}

    def variable(self, kind):
        """“@” is where the name of an instance goes."""
        name = f"@v{len(self.variables)}"
        self.variables.append((kind, name))
        return name

    def compute(self, kind, text):
        name = self.variable(kind)
        self.lines.append(f"{name} = {text}")
        return name

    def pick(self, kind, may_be_constant=False):
        if may_be_constant and self.rng.random() < 0.3:
            text = self.rng.choice(CONSTANTS[kind])
            return self.diagram.read(text), f"({text})"
        wire, text = self.rng.choice(self.values[kind])
        if self.rng.random() < 0.15:
            wire = self.diagram.jump(f"c{len(self.diagram.elements)}", wire)
        if self.rng.random() < 0.12:
            old = self.variable(kind)
            self.last.append(f"{old} = {text}")
            wire, text = wire.but(delay=True), old
        if kind == "Лог" and self.rng.random() < 0.3:
            wire, text = wire.but(negated=True), f"Не({text})"
        if kind == "Лог" and self.rng.random() < 0.1:
            edge, function = self.rng.choice([("rising", "Фронт"), ("falling", "Спад")])
            wire, text = wire.but(edge=edge), self.compute(kind, f"{function}({text})")
        return wire, text

    def add_operator(self):
        kind = self.rng.choice(list(TYPES))
        name, sign = self.rng.choice([("И", "&"), ("ИЛИ", "|")] if kind == "Лог" else
                                     [("Слож", "+"), ("Умн", "*")])
        picked = [self.pick(kind, n > 0) for n in range(self.rng.randint(2, 4))]
        at, result = next(self.diagram.ids), self.variable(kind)
        if self.rng.random() < 0.25:
            picked.append((Wire(at, "Выход"), result))
        wire = self.diagram.operator(name, *(wire for wire, _ in picked), at=at)
        self.lines.append(f"{result} = " + f" {sign} ".join(text for _, text in picked))
        self.values[kind].append((wire, result))

    def add_loop(self):
        """Two blocks, the second of which feeds the first through a marked delay."""
        kind, at = self.rng.choice(NUMBERS), next(self.diagram.ids)
        (one, one_text), (other, other_text) = self.pick(kind), self.pick(kind)
        ahead = self.diagram.operator("Выч", one, Wire(at, "Выход", delay=True))
        behind = self.variable(kind)
        difference = self.compute(kind, f"{one_text} - {behind}")
        self.lines.append(f"{behind} = Макс({difference}, {other_text})")
        self.values[kind] += [(ahead, difference),
                              (self.diagram.operator("Макс", ahead, other, at=at), behind)]

    def add_function(self):
        number = self.rng.choice(NUMBERS)
        name, inputs, outputs = self.rng.choice([
            ("Больше", {"Вход1": number, "Вход2": number}, {"Выход": "Лог"}),
            ("Выбор", {"Key": "Лог", "If0": number, "If1": number}, {"Output": number}),
            ("ТЗ", {"Вход": "Лог", "Задержка": "Вещ32"}, {"Выход": "Лог", "Прошло": "Вещ32"}),
            ("ТригСброс", {"Set": "Лог", "Reset": "Лог"}, {"Выход": "Лог"}),
            ("Фил", {"Input": "Вещ32", "TimeConstant": "Вещ32"}, {"Выход": "Вещ32"}),
        ])
        picked = {pin: self.pick(kind) for pin, kind in inputs.items()}
        results = [self.variable(kind) for kind in outputs.values()]
        call = f"({', '.join(results)}) = {name}({', '.join(text for _, text in picked.values())});"
        self.finish_block(name, picked, outputs, results, [call])

    def add_nested(self):
        inner = self.rng.choice(self.units)
        own = f"@n{len(self.variables)}_"
        self.variables += [(kind, name.replace("@", own)) for kind, name in inner.variables]
        picked = {pin: self.pick(kind, True) for pin, kind in inner.inputs.items()}
        lines = [f"{own}{pin} = {text}" for pin, (_, text) in picked.items()]
        self.finish_block(inner.diagram.name, picked, inner.outputs,
                          [own + pin for pin in inner.outputs],
                          lines + [line.replace("@", own) for line in inner.statements()])

    def finish_block(self, name, picked, outputs, results, lines):
        if self.rng.random() < 0.25:
            picked["EN"] = self.pick("Лог")
            lines = [f"Если {picked['EN'][1]} {{", *lines, "}"]
            if any("edge" in wire.marks for pin, (wire, _) in picked.items() if pin != "EN"):
                lines = lines[1:-1]
                del picked["EN"]
        self.lines += lines
        wires = self.diagram.block(name, {pin: wire for pin, (wire, _) in picked.items()}, outputs)
        for wire, result, kind in zip(wires, results, outputs.values()):
            self.values[kind].append((wire, result))

    def add_stored(self):
        """A value that goes through a variable, so that no wire tells the order."""
        kind = self.rng.choice(list(TYPES))
        wire, text = self.pick(kind)
        name = self.compute(kind, text)
        self.diagram.declare("localVars", name[1:], TYPES[kind])
        self.diagram.write(name[1:], wire)
        self.values[kind].append((self.diagram.read(name[1:]), name))

    def grow(self, size):
        makers = [self.add_operator, self.add_function] * 2 + [self.add_loop, self.add_stored]
        for _ in range(size):
            self.rng.choice(makers + [self.add_nested] * bool(self.units))()

    def take(self, kind, name, text):
        self.values[kind].append((self.diagram.read(name), text))

    def give(self, kind, name, text):
        self.values[kind] = self.values[kind][-4:]
        wire, value = self.pick(kind)
        self.diagram.write(name, wire)
        self.lines.append(f"{text} = {value}")

    def statements(self):
        return self.lines + self.last


def make_unit(rng, number, units):
    unit = Network(rng, f"Узел{number}", "functionBlock", list(units))
    for side, section, letter in ((unit.inputs, "inputVars", "x"),
                                  (unit.outputs, "outputVars", "y")):
        for index, kind in enumerate(TYPES):
            side[f"{letter}{index}"] = kind
            unit.diagram.declare(section, f"{letter}{index}", TYPES[kind])
            unit.variables.append((kind, f"@{letter}{index}"))
    for name, kind in unit.inputs.items():
        unit.take(kind, name, "@" + name)
    unit.grow(rng.randint(1, 5))
    for name, kind in unit.outputs.items():
        unit.give(kind, name, "@" + name)
    return unit


class RandomDiagrams(DiagramTest):
    def check(self, seed):
        rng = random.Random(seed)
        units = []
        for number in range(rng.randrange(3)):
            units.append(make_unit(rng, number, units))
        main = Network(rng, "Схема", "program", units)
        inputs, watched = {}, []
        for kind, prefix in PREFIXES.items():
            for name in (f"{prefix}1", f"{prefix}2"):
                main.take(kind, name, name)
                main.lines.append(f"{main.variable(kind)} = {name}")
                inputs[name] = [rng.choice(CONSTANTS[kind]) for _ in range(CYCLES)]
        for _ in range(rng.choice([1, 3])):
            main.grow(rng.randint(2, 12))
            for kind, prefix in PREFIXES.items():
                watched.append(f"{prefix}{10 + len(watched)}")
                main.give(kind, watched[-1], watched[-1])
        for network in (main, *units):
            rng.shuffle(network.diagram.elements)
        self.save(*(network.diagram for network in (main, *units)))
        declared = [f"{kind} {name}" for kind, name in main.variables]
        text = "\n".join(["Программа Схема Переменные Начало", *declared, "Конец Начало",
                          *main.statements(), "Конец"]).replace("@", "")
        self.write("main.krg", text)
        self.assertEqual(self.trace("main.xml", inputs, watched),
                         self.trace("main.krg", inputs, watched), f"seed {seed}:\n{text}")

    def test_a_diagram_agrees_with_its_text(self):
        for seed in range(int(os.environ.get("KLAPAN_RANDOM_PROGRAMS", "100"))):
            self.check(seed)


if __name__ == "__main__":
    tap.main()
