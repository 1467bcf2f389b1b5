"""Seeded random programs, run by klapan and by an evaluator that shares nothing with it.

A piece of a program is its text and a function that does the same to a dictionary of variables.
"""
import csv
import operator
import random
import tempfile
import unittest
from pathlib import Path

import tap
from arithmetic import divide, remainder, round_to_single
from live import klapan

BITS = {"SINT": 8, "USINT": 8, "INT": 16, "UINT": 16, "DINT": 32, "UDINT": 32, "LINT": 64,
        "ULINT": 64}
REALS = ["REAL", "LREAL"]
TYPES = ["BOOL", *BITS, *REALS]
RELATIONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, "<=": operator.le,
             ">": operator.gt, ">=": operator.ge}
BITWISE = {"AND": operator.and_, "OR": operator.or_, "XOR": operator.xor}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
INDICES = range(-1, 2)
CYCLES = 5
SEEDS = 30


def get_range(kind):
    low = 0 if kind.startswith("U") else -(1 << (BITS[kind] - 1))
    return low, low + (1 << BITS[kind]) - 1


def store(value, kind):
    if kind in BITS:
        low, high = get_range(kind)
        return (value - low) % (high - low + 1) + low
    if kind != "REAL":
        return int(value) if kind == "BOOL" else float(value)
    return round_to_single(value)


def compute(value, kind):
    """Inside an expression, no integer is narrower than a DINT."""
    return store(value, "DINT" if BITS.get(kind, 32) < 32 else kind)


def get_held(kind):
    """The integer types that become this one unasked."""
    low, high = get_range(kind)
    return [other for other in BITS if low <= get_range(other)[0] and get_range(other)[1] <= high]


def declare():
    members = " ".join(f"m{kind} : {kind};" for kind in TYPES)
    units = "".join(f"""\
FUNCTION pick{kind} : {kind} VAR_INPUT c : BOOL; a, b : {kind}; END_VAR
  IF c THEN pick{kind} := a; ELSE pick{kind} := b; END_IF END_FUNCTION
FUNCTION swap{kind} : {kind} VAR_IN_OUT v : {kind}; END_VAR VAR_INPUT a : {kind}; END_VAR
  swap{kind} := v; v := a; END_FUNCTION
FUNCTION_BLOCK Late{kind} VAR_INPUT a : {kind}; END_VAR VAR_OUTPUT q : {kind}; END_VAR
  VAR kept : {kind}; END_VAR q := kept; kept := a; END_FUNCTION_BLOCK
""" for kind in TYPES)
    variables = "".join(f"a{kind}, b{kind} : {kind}; late{kind} : ARRAY [-1..1] OF Late{kind};\n"
                        f"g{kind} : ARRAY [-1..1, -1..1] OF {kind};\n" for kind in TYPES)
    return f"""TYPE Row : STRUCT {members} END_STRUCT END_TYPE
FUNCTION same : Row VAR_INPUT r : Row; END_VAR same := r; END_FUNCTION
{units}PROGRAM main
VAR {variables}rows : ARRAY [-1..1] OF Row; i0, i1, i2 : SINT; END_VAR
"""


def list_places(kind):
    return [f"a{kind}", f"b{kind}", *(f"rows[{i}].m{kind}" for i in INDICES),
            *(f"g{kind}[{i}][{k}]" for i in INDICES for k in INDICES)]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def pick(self, *makers):
        return self.random.choice(makers)

    def literal(self, kind):
        if kind in BITS:
            low, high = get_range(kind)
            value = self.pick(low, high, 0, 1, 7, high // 3, self.random.randint(low, high))
        else:
            value = self.random.randint(0, 1) if kind == "BOOL" else self.random.uniform(-99, 99)
        return f"{kind}#{value!r}", lambda v: store(value, kind)

    def index(self, depth):
        if depth <= 0 or self.random.random() < 0.3:
            number = self.random.choice(INDICES)
            return str(number), lambda v: number
        kind = self.pick("SINT", "INT", "UINT", "DINT", "LINT")
        text, get = self.value(kind, depth - 1)
        return f"{text} MOD 2", lambda v: remainder(get(v), 2)

    def place(self, kind, depth):
        """Its function gives the variable's name."""
        (one, first), (two, second) = self.index(depth), self.index(depth)
        name = self.pick("a", "b") + kind
        return self.pick(
            (name, lambda v: name), (name, lambda v: name),
            (f"rows[{one}].m{kind}", lambda v: f"rows[{first(v)}].m{kind}"),
            (f"g{kind}[{one}, {two}]", lambda v: f"g{kind}[{first(v)}][{second(v)}]"))

    def variable(self, kind, depth):
        text, name = self.place(kind, depth)
        return text, lambda v: v[name(v)]

    def operands(self, kind, depth):
        """One has the type, and the other may be a constant or narrower. Neither is folded."""
        pair = [self.value(kind, depth)]
        if self.random.random() < 0.2:
            pair.append(self.literal(kind))
        elif kind in BITS:
            pair.append(self.value(self.pick(kind, *get_held(kind)), depth, kind))
        else:
            pair.append(self.value(kind, depth))
        self.random.shuffle(pair)
        return pair

    def arithmetic(self, kind, depth):
        signs = {**ARITHMETIC, "/": divide, **({"MOD": remainder} if kind in BITS else {})}
        sign = self.pick(*signs)
        (left, a), (right, b) = self.operands(kind, depth)
        return f"({left} {sign} {right})", lambda v: compute(signs[sign](a(v), b(v)), kind)

    def bitwise(self, kind, depth):
        sign = self.pick(*BITWISE)
        (left, a), (right, b) = self.operands(kind, depth)

        def evaluate(v):
            first = a(v)
            if kind == "BOOL" and sign == ("OR" if first else "AND"):
                return first
            return store(BITWISE[sign](first, b(v)), kind)
        return f"({left} {sign} {right})", evaluate

    def unary(self, kind, depth):
        text, get = self.value(kind, depth)
        if kind == "BOOL" or (kind in BITS and self.random.random() < 0.5):
            return f"(NOT {text})", lambda v: 1 - get(v) if kind == "BOOL" else store(~get(v), kind)
        return f"(-{text})", lambda v: compute(-get(v), kind)

    def comparison(self, _, depth):
        sign = self.pick(*RELATIONS)
        (left, a), (right, b) = self.operands(self.pick(*TYPES), depth)
        return f"({left} {sign} {right})", lambda v: int(RELATIONS[sign](a(v), b(v)))

    def bit(self, _, depth):
        kind = self.pick(*BITS)
        (text, get), number = self.variable(kind, depth), self.random.randrange(BITS[kind])
        return f"{text}.{number}", lambda v: get(v) >> number & 1

    def conversion(self, kind, depth):
        # Python would round a 64-bit integer twice on the way to a REAL.
        sources = [other for other in BITS if kind != "REAL" or BITS[other] < 64]
        source = self.pick(*(other for other in sources + REALS * (kind in REALS) if other != kind))
        text, get = self.value(source, depth)
        return f"{source}_TO_{kind}({text})", lambda v: store(store(get(v), source), kind)

    def choice(self, kind, depth):
        (test, c), (one, a), (two, b) = (self.value(k, depth) for k in ("BOOL", kind, kind))
        return (f"pick{kind}({test}, {one}, {two})",
                lambda v: store((lambda c, a, b: a if c else b)(c(v), a(v), b(v)), kind))

    def exchange(self, kind, depth):
        (place, name), (text, get) = self.place(kind, depth), self.value(kind, depth)

        def evaluate(v):
            target, value = name(v), store(get(v), kind)
            old, v[target] = v[target], value
            return old
        return f"swap{kind}({place}, {text})", evaluate

    def value(self, kind, depth, partner=None):
        """Its function gives it as its `partner` of a wider type would get it."""
        makers = [self.variable, self.choice, self.exchange, self.unary]
        if kind == "BOOL":
            makers += [self.comparison] * 5 + [self.bitwise] * 5 + [self.bit]
        else:
            makers += [self.arithmetic] * 8 + [self.conversion] + [self.bitwise] * (kind in BITS)
        text, get = (self.pick(*makers) if depth > 0 else self.variable)(kind, depth - 1)
        return text, lambda v: compute(get(v), partner or kind)

    def assignment(self, _):
        kind = self.pick(*TYPES, "BOOL", "REAL")
        source = self.pick(*get_held(kind)) if kind in BITS else kind
        (place, name), (text, get) = self.place(kind, 2), self.value(source, 3)

        def run(v):
            value = store(get(v), kind)
            v[name(v)] = value
        return f"{place} := {text};\n", run

    def copy(self, _):
        (one, to), (two, origin) = self.index(2), self.index(2)

        def run(v):
            a, b = to(v), origin(v)
            v.update({f"rows[{a}].m{kind}": v[f"rows[{b}].m{kind}"] for kind in TYPES})
        return f"rows[{one}] := {self.pick('{}', 'same({})').format(f'rows[{two}]')};\n", run

    def call(self, _):
        kind = self.pick(*TYPES)
        (index, number), (text, get) = self.index(2), self.value(kind, 2)
        place, name = self.place(kind, 1)

        def run(v):
            kept, value = f"late{kind}[{number(v)}].kept", store(get(v), kind)
            old, v[kept] = v[kept], value
            v[name(v)] = old
        return f"late{kind}[{index}](a := {text}, q => {place});\n", run

    def branch(self, depth):
        (test, get), (yes, a), (no, b) = self.value("BOOL", 3), self.block(depth), self.block(depth)
        return f"IF {test} THEN\n{yes}ELSE\n{no}END_IF;\n", lambda v: (a if get(v) else b)(v)

    def case(self, depth):
        test, get = self.value(self.pick("SINT", "UINT", "UDINT", "LINT"), 2)
        (low, a), (high, b) = self.block(depth), self.block(depth)
        return (f"CASE {test} MOD 5 OF -3..0, 4:\n{low}1:\n{high}END_CASE;\n",
                lambda v: {-3: a, -2: a, -1: a, 0: a, 4: a, 1: b}.get(remainder(get(v), 5), id)(v))

    def loop(self, depth):
        first, step = self.pick(-128, -1, 0, 125, 127), self.pick(1, 2, -1, -3)
        last = max(-128, min(127, first + self.random.randint(-1, 2) * step))
        body, inner = self.block(depth)

        def run(v):
            v[f"i{depth}"] = first
            for count in range(first, last + (1 if step > 0 else -1), step):
                inner(v)
                v[f"i{depth}"] = store(count + step, "SINT")
        return f"FOR i{depth} := {first} TO {last} BY {step} DO\n{body}END_FOR;\n", run

    def block(self, depth, count=2):
        makers = [self.assignment] * 6 + [self.copy, self.call]
        makers += [self.branch, self.case, self.loop] * (depth > 0)
        pieces = [self.pick(*makers)(depth - 1) for _ in range(count)]
        return "".join(text for text, _ in pieces), lambda v: [run(v) for _, run in pieces]


def write_program(seed):
    """Returns its text, its variables before the first cycle, and what runs a cycle."""
    writer = Writer(seed)
    start = {name: writer.literal(kind) for kind in TYPES for name in list_places(kind)}
    setup = "".join(f"{name} := {text};\n" for name, (text, _) in start.items())
    variables = {name: get(None) for name, (_, get) in start.items()}
    variables.update({f"late{kind}[{i}].kept": store(0, kind) for kind in TYPES for i in INDICES},
                     i0=0, i1=0)
    body, run = writer.block(2, 20)
    text = f"{declare()}IF i2 = 0 THEN i2 := 1;\n{setup}END_IF;\n{body}END_PROGRAM\n"
    return text, variables, run


def read_value(text, name, like):
    if isinstance(like, int):
        return int(text)
    return store(float(text), "LREAL" if "LREAL" in name else "REAL")


class RandomPrograms(unittest.TestCase):
    def check(self, seed, folder):
        text, variables, run = write_program(seed)
        (folder / "main.st").write_text(text)
        done = klapan("run", folder / "main.st", "--cycles", CYCLES,
                      "--trace", folder / "trace.csv", "--watch", ",".join(variables))
        self.assertEqual(done.returncode, 0, done.stderr)
        with open(folder / "trace.csv", newline="") as trace:
            rows = list(csv.DictReader(trace))
        self.assertEqual(len(rows), CYCLES)
        for row in rows:
            run(variables)
            for name, value in variables.items():
                self.assertEqual(repr(read_value(row[name], name, value) + 0), repr(value + 0),
                                 f"seed {seed}, cycle {row['cycle']}, {name}")

    def test_programs_compute_what_the_evaluator_does(self):
        with tempfile.TemporaryDirectory() as name:
            for seed in range(SEEDS):
                self.check(seed, Path(name))


if __name__ == "__main__":
    tap.main()
