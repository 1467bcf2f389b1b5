"""IEC's typed functions, on seeded random inputs, against Python's own arithmetic."""
import csv
import os
import subprocess
import sys
import unittest
from pathlib import Path

import tap
from cases import FolderTest

WORKLOAD = Path(os.environ["KLAPAN_SOURCE_ROOT"]).parent / "shared" / "bench" / "workload.py"
SIGNED = {"SINT": 8, "INT": 16, "DINT": 32, "LINT": 64}
WIDTHS = {**SIGNED, "USINT": 8, "UINT": 16, "UDINT": 32, "ULINT": 64,
          "BYTE": 8, "WORD": 16, "DWORD": 32, "LWORD": 64}
ROWS = 30


def wrap(value, kind):
    low = -2**(WIDTHS[kind] - 1) if kind in SIGNED else 0
    return (value - low) % 2**WIDTHS[kind] + low


def on_digits(function, kind):
    """Applies a function to a word's binary digits, highest first."""
    width = WIDTHS[kind]
    return lambda word, count: int(function(format(word % 2**width, f"0{width}b"), count), 2)


class Properties(FolderTest):
    def trace(self, program, cycles, watched, *options):
        done = subprocess.run([os.environ["KLAPAN"], "run", program, "--cycles", str(cycles),
                               "--watch", ",".join(watched), "--trace", "out.csv", *options],
                              cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)
        rows = list(csv.reader((self.folder / "out.csv").read_text("utf-8").splitlines()))[1:]
        self.assertEqual(len(rows), cycles)
        return [[int(cell) for cell in row[-len(watched):]] for row in rows]

    def integers(self, kind):
        half = 2**(WIDTHS[kind] - 1)
        return [wrap(self.random.choice([0, 1, -1, half, half - 1, self.random.getrandbits(64)]),
                     kind) for _ in range(ROWS)]

    def check(self, inputs, calls):
        """`inputs` maps a name to its type and values; a call is a type, a text and a model."""
        results = [f"y{n}" for n in range(len(calls))]
        source = ["PROGRAM main VAR", *(f"{x} : {kind};" for x, (kind, _) in inputs.items()),
                  *(f"{y} : {call[0]};" for y, call in zip(results, calls)), "END_VAR",
                  *(f"{y} := {call[1]};" for y, call in zip(results, calls)), "END_PROGRAM"]
        (self.folder / "p.st").write_text("\n".join(source))
        rows = list(zip(*(values for _, values in inputs.values())))
        table = [["cycle", *inputs], *([n, *row] for n, row in enumerate(rows, 1))]
        (self.folder / "in.csv").write_text("\n".join(",".join(map(str, row)) for row in table))
        for row, got in zip(rows, self.trace("p.st", len(rows), results, "--inputs", "in.csv")):
            for value, (kind, text, model) in zip(got, calls):
                self.assertEqual(value, wrap(model(*row), kind), f"{text} of {row} as {kind}")

    def test_conversions_of_integers_wrap(self):
        for source in WIDTHS:
            texts = ["{0}_TO_{1}(a)", "TO_{1}(a)", "STRING_TO_{1}({0}_TO_STRING(a))"]
            self.check({"a": (source, self.integers(source))},
                       [(target, text.format(source, target), lambda a: a)
                        for target in WIDTHS for text in texts])

    def test_conversions_of_reals_round(self):
        reals = [self.random.randint(-2**bits, 2**bits) / 4 for bits in [4, 12, 20, 50] * ROWS]
        calls = [(kind, "TRUNC(a)", int) for kind in WIDTHS]
        calls += [(kind, f"LREAL_TO_{kind}(a)",
                   round if kind in SIGNED else lambda a: round(max(a, 0))) for kind in WIDTHS]
        self.check({"a": ("LREAL", reals)}, calls)

    def test_selection(self):
        for kind in WIDTHS:
            self.check({x: (kind, self.integers(kind)) for x in "abc"}, [
                (kind, "MAX(a, b, c)", max), (kind, "MIN(a, b, c)", min),
                (kind, "LIMIT(MIN(a, c), b, MAX(a, c))", lambda *row: sorted(row)[1]),
                (kind, "SEL(a < b, b, c)", lambda a, b, c: c if a < b else b)])

    def test_shifts(self):
        models = {"SHL": lambda bits, n: (bits + "0" * n)[n:],
                  "SHR": lambda bits, n: ("0" * n + bits)[:len(bits)],
                  "ROL": lambda bits, n: bits[n % len(bits):] + bits[:n % len(bits)],
                  "ROR": lambda bits, n: bits[-n % len(bits):] + bits[:-n % len(bits)]}
        for kind, width in WIDTHS.items():
            counts = [0, width, *(self.random.randint(0, width + 3) for _ in range(ROWS - 2))]
            self.check({"a": (kind, self.integers(kind)), "n": ("INT", counts)},
                       [(kind, f"{name}(a, n)", on_digits(model, kind))
                        for name, model in models.items()])

    @unittest.skipUnless(WORKLOAD.exists(), "../shared is absent")
    def test_the_tanks_count_as_they_do_in_krugol(self):
        subprocess.run([sys.executable, WORKLOAD, "200", self.folder], check=True)
        totals = self.trace("tanks.st", 500, ["total"])
        self.assertEqual(totals, self.trace("tanks.krg", 500, ["пц60000"]))
        self.assertGreater(len({total for [total] in totals}), 100)


if __name__ == "__main__":
    tap.main()
