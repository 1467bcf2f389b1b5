"""Seeded random expressions, with only the brackets that Каскад's precedence needs, against Python.

Each is computed twice: from variables, by the machine, and from literals, by the compiler.
"""

import operator
import random
import sys
from pathlib import Path
from typing import NamedTuple

import tap
from arithmetic import divide, remainder

sys.path.append(str(Path(__file__).parents[2] / "cli"))
from harness import CliTest  # noqa: E402

COMPARISONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le,
               ">": operator.gt, ">=": operator.ge}
LOGIC = {"AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}
SUMS = {"+": operator.add, "-": operator.sub}
PRECEDENCE = {**dict.fromkeys(COMPARISONS, 1), "+": 2, "-": 2, "*": 3, "/": 3, "mod": 3, "OR": 4,
              "AND": 5, "XOR": 5}
NOT, NEGATION, OPERAND = 6, 7, 8

OPERATORS = {
    "INTEGER": {**SUMS, **LOGIC, "*": operator.mul, "/": divide, "mod": remainder},
    "FLOAT": {**SUMS, "*": operator.mul, "/": lambda left, right: left / right if right else 0.0},
    "BOOLEAN": LOGIC,
    "TIME": SUMS,
}
LEAVES = {
    "INTEGER": {str(number): number for number in (0, 1, 2, 3, 7, 100, 65535, 2147483647)},
    "FLOAT": {text: float(text) for text in ("0.0", "1.0", "0.1", "2.5", "1.0e-3", "12345.678")},
    "BOOLEAN": {"FALSE": False, "TRUE": True},
    "TIME": {"0s0": 0, "12s10": 12010, "1h10s0": 3610000, "30d0s1": 2592000001},
}
VARIABLES = {literal: f"v{number}" for number, literal in
             enumerate(literal for leaves in LEAVES.values() for literal in leaves)}


class Expression(NamedTuple):
    words: list
    value: object
    precedence: int

    def at_least(self, precedence):
        return self.words if self.precedence >= precedence else ["(", *self.words, ")"]


def fit(kind, value):
    return (value + 2**31) % 2**32 - 2**31 if kind == "INTEGER" else value


def unary(rng, kind, operand):
    if kind == "BOOLEAN":
        return Expression(["NOT", *operand.at_least(NOT)], not operand.value, NOT)
    if kind == "INTEGER" and rng.random() < 0.5:
        return Expression(["NOT", *operand.at_least(NOT)], ~operand.value, NOT)
    return Expression(["-", *operand.at_least(NEGATION)], fit(kind, -operand.value), NEGATION)


def generate(rng, kind, depth):
    if depth == 0 or rng.random() < 0.1:
        literal, value = rng.choice(list(LEAVES[kind].items()))
        return Expression([literal], value, OPERAND)
    if rng.random() < 0.2:
        return unary(rng, kind, generate(rng, kind, depth - 1))
    compares = kind == "BOOLEAN" and rng.random() < 0.5
    sign, apply = rng.choice(list((COMPARISONS if compares else OPERATORS[kind]).items()))
    operands = rng.choice(list(LEAVES)) if compares else kind
    left, right = (generate(rng, operands, depth - 1) for _ in range(2))
    level = PRECEDENCE[sign]
    return Expression([*left.at_least(level), sign, *right.at_least(level + 1)],
                      fit(kind, apply(left.value, right.value)), level)


class Expressions(CliTest):
    def test_against_python(self):
        rng = random.Random(6)
        declarations = [f"{VARIABLES[literal]} : {kind} := {literal};"
                        for kind, leaves in LEAVES.items() for literal in leaves]
        cases = {}
        for kind in list(LEAVES) * 200:
            words, value, _ = generate(rng, kind, 4)
            for spelt in (words, [VARIABLES.get(word, word) for word in words]):
                declarations.append(f"r{len(cases)} : {kind};")
                cases[f"r{len(cases)}"] = " ".join(spelt), value
        statements = [f"{name} := {text};" for name, (text, _) in cases.items()]
        self.write("m.kst", "\n".join(["VAR", *declarations, "END_VAR BEGIN", *statements, "END;"]))
        out, _ = self.klapan(f"run m.kst --cycles 1 --watch m.{',m.'.join(cases)}")
        results = dict(line[2:].split("=") for line in out.splitlines() if line.startswith("m."))
        for name, (text, value) in cases.items():
            self.assertEqual(float(results[name]), value, text)


if __name__ == "__main__":
    tap.main()
