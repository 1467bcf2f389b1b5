"""The functions with no memory, on seeded random inputs, against Python's own arithmetic."""
import csv
import decimal
import functools
import math
import operator
import os
import subprocess

import tap
from arithmetic import divide, round_to_single
from cases import FolderTest

NAMES = {"b": "Лог", "i8": "Цел8", "i16": "Цел16", "i32": "Цел32", "r32": "Вещ32", "r64": "Вещ64"}
WIDTHS = {"i8": 8, "i16": 16, "i32": 32}
REALS = ["r32", "r64"]
NUMBERS = [*WIDTHS, *REALS]
ROWS = int(os.environ.get("KLAPAN_RANDOM_ROWS", "60"))


def fit(value, kind):
    """What a variable of that type makes of an exact result."""
    if kind == "b":
        return int(value != 0)
    if kind in WIDTHS:
        half = 1 << (WIDTHS[kind] - 1)
        if isinstance(value, float):
            return 0 if math.isnan(value) else int(max(-half, min(half - 1, value)))
        return (value + half) % (2 * half) - half
    return round_to_single(value) if kind == "r32" else float(value)


def fold(function, kind):
    return lambda *values: functools.reduce(lambda a, b: fit(function(a, b), kind), values)


def on_digits(function, kind):
    """Applies a function to a word's binary digits, highest first."""
    width = WIDTHS[kind]
    return lambda word, *rest: int(function(format(word % 2**width, f"0{width}b"), *rest), 2)


def shown(value):
    """The shortest decimal that reads back as this Вещ32."""
    texts = (f"{value:.{places}e}" for places in range(9))
    return decimal.Decimal(next(text for text in texts if fit(float(text), "r32") == value))


class Properties(FolderTest):
    def value(self, kind):
        if kind in REALS:
            return fit(self.random.choice([0, 1, -1, 0.1, 2.5, self.random.uniform(-9, 9),
                                           self.random.uniform(-1e10, 1e10)]), kind)
        half = 1 << (WIDTHS.get(kind, 1) - 1)
        return fit(self.random.choice([0, 0, 1, -1, half - 1, -half, self.random.randint(-9, 9),
                                       self.random.randrange(-half, half)]), kind)

    def rows(self, *kinds):
        return [[self.value(kind) for kind in kinds] for _ in range(ROWS)]

    def run_calls(self, name, kinds, result, rows):
        """Returns the results on variables, and on constants, which the compiler may fold."""
        inputs = [f"x{n}" for n in range(len(kinds))]
        constants = " ".join(f"{NAMES[kind]} c{row}_{n} = {value!r}"
                             for row, values in enumerate(rows[:ROWS])
                             for n, (kind, value) in enumerate(zip(kinds, values)))
        arguments = ", ".join(f"c{{0}}_{n}" for n in range(len(kinds)))
        folded = [f"Если row = {row} {{ z = {name}({arguments.format(row)}) }}"
                  for row in range(min(len(rows), ROWS))]
        variables = " ".join(f"{NAMES[kind]} {x}" for kind, x in zip(kinds, inputs))
        source = [f"Глобальные_Константы Начало {constants} Конец", "Программа П Начало",
                  f"Переменные Начало Цел32 row {variables} {NAMES[result]} y, z Конец",
                  f"y = {name}({', '.join(inputs)})", "z = y", *folded, "row = row + 1", "Конец"]
        (self.folder / "p.krg").write_text("\n".join(source), encoding="utf-8")
        table = [["cycle", *inputs], *([n, *row] for n, row in enumerate(rows, 1))]
        (self.folder / "in.csv").write_text("\n".join(",".join(map(str, row)) for row in table))
        done = subprocess.run([os.environ["KLAPAN"], "run", "p.krg", "--cycles", str(len(rows)),
                               "--inputs", "in.csv", "--watch", "y,z", "--trace", "out.csv"],
                              cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)
        trace = csv.DictReader((self.folder / "out.csv").read_text().splitlines())
        return [[fit(float(row[column]), result) for column in "yz"] for row in trace]

    def check(self, name, kinds, result, expected, rows=None):
        rows = self.rows(*kinds) if rows is None else rows
        results = self.run_calls(name, kinds, result, rows)
        self.assertEqual(len(results), len(rows))
        for row, got in zip(rows, results):
            self.assertEqual(got, [fit(expected(*row), result)] * 2, f"{name}{tuple(row)}")

    def test_gates(self):
        for kind in ["b", *WIDTHS]:
            for name, gate in {"And": operator.and_, "Or": operator.or_,
                               "Xor": operator.xor}.items():
                self.check(name, [kind] * 3, kind, fold(gate, kind))
        for kind in WIDTHS:
            self.check("Inv", [kind], kind, operator.invert)
        self.check("Not", ["b"], "b", operator.not_)

    def test_arithmetic(self):
        for kind in NUMBERS:
            for name, count, function in [
                    ("Add", 4, fold(operator.add, kind)), ("Mul", 3, fold(operator.mul, kind)),
                    ("Sub", 2, operator.sub), ("Neg", 1, operator.neg), ("Abs", 1, abs),
                    ("Min", 4, min), ("Max", 4, max),
                    ("Limit", 3, lambda low, value, high: min(max(value, low), high))]:
                self.check(name, [kind] * count, kind, function)
            rows = [row for row in self.rows(kind, kind) if row[1] != 0]
            self.check("Div", [kind] * 2, kind, divide, rows)
            self.check("Mod", [kind] * 2, kind,
                       lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1), rows)

    def test_comparisons(self):
        for kind in NUMBERS:
            for name in ["eq", "ne", "gt", "ge", "lt", "le"]:
                self.check(name, [kind] * 2, "b", getattr(operator, name))

    def test_conversions(self):
        for source in NAMES:
            for target in NAMES:
                self.check("ToBool" if target == "b" else f"To{target}", [source], target,
                           lambda value: value)

    def test_shifts(self):
        for kind, width in WIDTHS.items():
            rows = [[self.value(kind), count] for count in range(-width - 2, 2 * width + 2)]
            for name, function in {
                    "Shl": lambda bits, n: (bits + "0" * n)[-len(bits):],
                    "Shr": lambda bits, n: ("0" * n + bits)[:len(bits)],
                    "Rol": lambda bits, n: bits[n % len(bits):] + bits[:n % len(bits)],
                    "Ror": lambda bits, n: bits[-n % len(bits):] + bits[:-n % len(bits)]}.items():
                self.check(name, [kind, "i16"], kind, on_digits(function, kind), rows)

    def test_single_bits(self):
        def write(bits, number, bit):
            return "".join(str(bit) if len(bits) - i == number else old
                           for i, old in enumerate(bits))

        for kind in ["i16", "i32"]:
            rows = [[self.value(kind), number, bit] for number in range(-2, 36) for bit in (0, 1)]
            self.check("WBC", [kind, "i16", "b"], kind, on_digits(write, kind), rows)
            width = WIDTHS[kind]
            self.check("RBC", ["b", kind, "i16"], "b",
                       lambda old, word, n: word // 2**(n - 1) % 2 if 1 <= n <= width else old,
                       [[bit, word, number] for word, number, bit in rows])

    def test_switches(self):
        for kind in ["b", "i16", "i32", *REALS]:
            self.check("Select", ["b", kind, kind], kind, lambda key, *values: values[key])
            self.check("MUX", ["i16", *[kind] * 9], kind,
                       lambda n, *values: dict(enumerate(values, 1)).get(n, 0))
            self.check("DMUX8", ["i16", kind], kind, lambda n, value: value if n == 1 else 0)

    def decimal_row(self):
        """Mostly a value whose last digits are at the place to be rounded."""
        digits = self.random.randrange(10 ** self.random.randint(1, 9))
        if self.random.random() < 0.4:
            digits = digits // 10 * 10 + 5
        power = self.random.choice([self.random.randint(-9, 0), self.random.randint(-48, 29)])
        places = -power - self.random.choice([0, 1, 1, 1, 2, self.random.randint(-3, 12)])
        return [fit(float(f"{self.random.choice('+-')}{digits}e{power}"), "r32"), places]

    def test_decimal_rounding(self):
        rows = [self.decimal_row() for _ in range(100 * ROWS)]
        for name, mode in {"CeilD": decimal.ROUND_CEILING, "FloorD": decimal.ROUND_FLOOR,
                           "RoundD": decimal.ROUND_HALF_UP}.items():
            self.check(name, ["r32", "i16"], "r32", lambda value, places: float(
                shown(value).quantize(decimal.Decimal(f"1e{-places}"), mode)), rows)

    def test_elementary_functions(self):
        for kind in REALS:
            for name, function, low, high in [
                    ("Sqrt", math.sqrt, 0, 1e6), ("Exp", math.exp, -80, 80),
                    ("Ln", math.log, 1e-3, 1e3), ("Lg", math.log10, 1e-3, 1e3),
                    ("Sin", math.sin, -9, 9), ("Cos", math.cos, -9, 9), ("Tan", math.tan, -9, 9),
                    ("Asin", math.asin, -1, 1), ("Acos", math.acos, -1, 1),
                    ("Atan", math.atan, -9, 9), ("Floor", math.floor, -9, 9),
                    ("Ceil", math.ceil, -9, 9), ("Trunc", math.trunc, -9, 9)]:
                rows = [[fit(self.random.uniform(low, high), kind)] for _ in range(ROWS)]
                self.check(name, [kind], kind, function, rows)


if __name__ == "__main__":
    tap.main()
