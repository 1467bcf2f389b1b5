"""The pages in docs/library keep up with the descriptors."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import tap

ROOT = Path(os.environ["KLAPAN_SOURCE_ROOT"])


def read_pages(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in folder.glob("*.md")}


class Reference(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([sys.executable, ROOT / "tools/library_docs.py", os.environ["KLAPAN"],
                            folder], check=True)
            cls.pages = read_pages(Path(folder))

    def test_the_pages_are_current(self):
        stored = read_pages(ROOT / "docs/library")
        stale = [name for name in {*stored, *self.pages}
                 if stored.get(name) != self.pages.get(name)]
        self.assertEqual(sorted(stale), [], "run ./dev docs")

    def test_a_function_is_indexed_and_described(self):
        self.assertIn("[Фил, Fil](dynamic-blocks.md#фил-fil)", self.pages["README.md"])
        for line in ("## Фил, Fil", "T Выход = Фил([Цел16 Номер], T Вход, T Постоянная)",
                     "| Шаг, Interval | duration |",
                     "| Фил_в64, Fil_r64 | Вещ64 | "
                     "station 2.2 and later, controller 8.0 and later |"):
            self.assertIn(line, self.pages["dynamic-blocks.md"].splitlines())

    def test_kaskad_has_its_own_pages(self):
        krugol, kaskad = self.pages["README.md"].split("\n## Каскад\n")
        self.assertNotIn("(kaskad-", krugol)
        [file] = re.findall(r"\[MUX\]\((kaskad-.*)#mux\)", kaskad)
        self.assertIn("MUX(K: INTEGER, IN1: TYPE, IN2: TYPE): TYPE", self.pages[file].splitlines())
        self.assertNotRegex(self.pages[file], "Platforms|Цел32|Вещ64")

    def test_iec_has_its_own_pages(self):
        others, iec = self.pages["README.md"].split("\n## IEC 61131-3\n")
        self.assertNotIn("(iec-", others)
        self.assertIn("[TO_REAL](iec-conversions.md#to_real)", iec)
        self.assertNotIn("[INT_TO_REAL]", iec)
        lines = self.pages["iec-edges-and-bistables.md"].splitlines()
        self.assertIn("R_TRIG(CLK: BOOL → Q: BOOL)", lines)
        self.assertIn("| M | BOOL |", lines)


if __name__ == "__main__":
    tap.main()
