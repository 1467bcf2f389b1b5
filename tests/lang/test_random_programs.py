"""Seeded random programs, run by klapan and by an evaluator that shares nothing with it."""
import csv
import math
import operator
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

import tap
from arithmetic import divide, round_to_single

BITS = {"Цел8": 8, "Цел16": 16, "Цел32": 32}
NUMBERS = [*BITS, "Вещ32", "Вещ64"]  # narrowest first
TYPES = ["Лог", *NUMBERS]
VARIABLES = {kind: [f"v{index}_{n}" for n in range(3)] for index, kind in enumerate(TYPES)}
RELATIONS = {"=": operator.eq, "#": operator.ne, "<": operator.lt, "<=": operator.le,
             ">": operator.gt, ">=": operator.ge}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul,
              "&": operator.and_, "|": operator.or_}
CYCLES = 12


def convert(value, kind):
    if kind == "Лог":
        return int(value)
    if kind in BITS:
        half = 1 << (BITS[kind] - 1)
        if isinstance(value, float):
            return 0 if math.isnan(value) else int(max(-half, min(half - 1, value)))
        return (value + half) % (2 * half) - half
    if kind == "Вещ64":
        return float(value)
    return round_to_single(value)


class Writer:
    """Each method returns a piece of КРУГОЛ, and a function of the variables that does the same."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def value(self, kind):
        if kind == "Лог":
            return self.random.randrange(2)
        if kind in BITS:
            half = 1 << (BITS[kind] - 1)
            return self.random.choice([0, 1, -1, half - 1, -half, self.random.randint(-9, 9),
                                       self.random.randrange(-half, half)])
        return convert(self.random.choice([0.0, 1.0, 0.1, self.random.uniform(-9, 9), 3e38,
                                           self.random.uniform(-1e5, 1e5)]), kind)

    def variable(self, kind):
        name = self.random.choice(VARIABLES[kind])
        return name, lambda state: state[name]

    def partner(self, kind, depth):
        """An operand that widens to `kind`."""
        if kind != "Цел8" and self.random.random() < 0.35:
            literal = self.value("Цел16" if kind in BITS else kind)
            return f"({literal!r})", lambda state: convert(literal, kind)
        own = self.random.choice(NUMBERS[:NUMBERS.index(kind) + 1])
        text, run = self.expression(own, depth)
        return text, lambda state: convert(run(state), kind)

    def binary(self, sign, function, first, second, kind):
        (a, run_a), (b, run_b) = self.random.sample([first, second], 2)
        return f"({a} {sign} {b})", lambda s: convert(function(run_a(s), run_b(s)), kind)

    def logical(self, depth):
        form = self.random.randrange(7)
        if form < 3:
            kind = self.random.choice(NUMBERS)
            sign = self.random.choice(list(RELATIONS))
            return self.binary(sign, RELATIONS[sign], self.expression(kind, depth - 1),
                               self.partner(kind, depth - 1), "Лог")
        text, run = first = self.expression("Лог", depth)
        if form == 3:
            return f"!{text}", lambda state: 1 - run(state)
        if form == 4:
            sign, literal = self.random.choice("=#"), self.value("Лог")
            return self.binary(sign, RELATIONS[sign], first, (literal, lambda _: literal), "Лог")
        sign = self.random.choice("&|")
        return self.binary(sign, ARITHMETIC[sign], first, self.expression("Лог", depth), "Лог")

    def expression(self, kind, depth):
        if depth <= 0 or self.random.random() < 0.15:
            return self.variable(kind)
        if kind == "Лог":
            return self.logical(depth - 1)
        text, run = first = self.expression(kind, depth - 1)
        sign = self.random.choice("+-*/~&|" if kind in BITS else "++--**/~")
        if sign == "~":
            return f"(-{text})", lambda state: convert(-run(state), kind)
        return self.binary(sign, ARITHMETIC.get(sign, divide), first,
                           self.partner(kind, depth - 1), kind)

    def assignment(self):
        kind = self.random.choice(["Лог", "Цел16", "Вещ32", *TYPES])
        name = self.random.choice(VARIABLES[kind])
        narrows = kind != "Лог" and self.random.random() < 0.2
        text, run = self.expression(self.random.choice(NUMBERS) if narrows else kind,
                                    self.random.randrange(4))
        if self.random.random() < 0.15:
            literal = self.value(kind)
            text, run = repr(literal), lambda _: literal
        return f"{name} = {text}", lambda state: state.update({name: convert(run(state), kind)})

    def choice(self, depth):
        arms = [(self.expression("Лог", self.random.randrange(5)), self.block(depth))
                for _ in range(self.random.choice([1, 1, 1, 2, 3]))]
        text = "Если " + " Иначе_Если ".join(f"{test[0]} {body[0]}" for test, body in arms)
        if self.random.random() < 0.5:
            arms.append((("", lambda _: 1), self.block(depth)))
            text += f" Иначе {arms[-1][1][0]}"

        def run(state):
            next((body[1] for test, body in arms if test[1](state)), lambda _: None)(state)
        return text, run

    def loop(self, depth):
        first, last = self.random.randint(-1, 2), self.random.randint(0, 3)
        text, body = self.block(depth)
        return (f"Для к{depth + 1}[{first}..{last}] {text}",
                lambda state: [body(state) for _ in range(first, last + 1)])

    def statement(self, depth):
        form = self.random.random() if depth > 0 else 1
        if form < 0.4:
            return self.choice(depth - 1)
        return self.loop(depth - 1) if form < 0.45 else self.assignment()

    def block(self, depth):
        parts = [self.statement(depth) for _ in range(self.random.choice([0, 1, 1, 1, 2, 3]))]
        return ("{\n" + "\n".join(text for text, _ in parts) + "\n}",
                lambda state: [run(state) for _, run in parts])


class RandomPrograms(unittest.TestCase):
    def check(self, seed, folder):
        writer = Writer(seed)
        kinds = {name: kind for kind, names in VARIABLES.items() for name in names}
        statements = [writer.statement(2) for _ in range(writer.random.choice([3, 10, 25]))]
        declarations = " ".join(f"{kind} {name}" for name, kind in kinds.items())
        source = "\n".join([f"Программа П Начало Переменные Начало {declarations} Конец",
                            *(text for text, _ in statements), "Конец"])
        inputs = [{name: writer.value(kind) for name, kind in kinds.items()} for _ in range(CYCLES)]
        (folder / "p.krg").write_text(source, encoding="utf-8")
        rows = [",".join(map(repr, [cycle, *row.values()])) for cycle, row in enumerate(inputs, 1)]
        (folder / "in.csv").write_text("\n".join([",".join(["cycle", *kinds]), *rows]))

        done = subprocess.run([os.environ["KLAPAN"], "run", "p.krg", "--cycles", str(CYCLES),
                               "--inputs", "in.csv", "--watch", ",".join(kinds), "--trace",
                               "out.csv"], cwd=folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, f"seed {seed}: {done.stderr}")
        trace = list(csv.DictReader((folder / "out.csv").read_text().splitlines()))
        self.assertEqual(len(trace), CYCLES)
        for row, state in zip(trace, inputs):
            for _, run in statements:
                run(state)
            for name, kind in kinds.items():
                got = convert(float(row[name]) if kind.startswith("Вещ") else int(row[name]), kind)
                self.assertEqual(repr(got), repr(state[name]),
                                 f"seed {seed}, cycle {row['cycle']}, {name} in\n{source}")

    def test_klapan_agrees_with_the_evaluator(self):
        with tempfile.TemporaryDirectory() as folder:
            for seed in range(int(os.environ.get("KLAPAN_RANDOM_PROGRAMS", "200"))):
                self.check(seed, Path(folder))


if __name__ == "__main__":
    tap.main()
