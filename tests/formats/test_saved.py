"""A whole project, saved as people save it, behaves as the clean one does."""

import codecs
import csv
import io
import itertools
import os
import re
import shutil
import subprocess
from typing import NamedTuple

import tap
from sample import AFTER_RUN, SAMPLES, SampleTest

RUSSIAN = {"LC_ALL": "ru_RU.UTF-8", "LOCPATH": os.environ["KLAPAN_LOCPATH"]}
FOLDER = "Мои проекты/Цех № 2 (копия)"

ENCODINGS = [("utf-8", b""), ("utf-8", codecs.BOM_UTF8), ("utf-16-le", codecs.BOM_UTF16_LE),
             ("utf-16-be", codecs.BOM_UTF16_BE), ("utf-16-le", b""), ("windows-1251", b""),
             ("cp866", b""), ("koi8-r", b"")]
LINE_ENDS = ["\n", "\r\n", "\r"]


class TableStyle(NamedTuple):
    name: str
    separator: str
    case: object
    title: list
    quoting: int = csv.QUOTE_MINIMAL


TABLE_STYLES = [TableStyle("semicolons", ";", str.upper, [["Таблица цеха, лист 1"], []]),
                TableStyle("tabs", "\t", str.lower, []),
                TableStyle("quoted commas", ",", str.title, [[]], csv.QUOTE_ALL)]


def restyle_table(text, style):
    """Numbers get decimal commas, headings and names another case, and rows a blank one each."""
    def restyle(cell):
        if re.fullmatch(r"\d+\.\d+", cell):
            return cell.replace(".", ",")
        return style.case(cell) if re.fullmatch(r"[a-z_\\]+|[А-Я]{2}\d+", cell) else cell

    out = io.StringIO()
    writer = csv.writer(out, delimiter=style.separator, quoting=style.quoting, lineterminator="\n")
    writer.writerows(style.title)
    for row in csv.reader(text.splitlines()):
        writer.writerows([map(restyle, row), [""] * len(row)])
    return out.getvalue()


def restyle_file(path, encoding, mark, line_end, style):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".csv":
        text = restyle_table(text, style)
    elif path.suffix == ".cfg":
        text = text.replace(",", style.separator)
    path.write_bytes(mark + text.replace("\n", line_end).encode(encoding))


class Saved(SampleTest):
    def observe(self, *saving):
        """All that the commands give for the project, saved in that way or left clean."""
        project = self.folder / FOLDER
        for folder in project, self.folder / "empty":
            shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(SAMPLES / "project", project)
        for path in project.rglob("*.*") if saving else []:
            if path.suffix != ".wav":
                restyle_file(path, *saving)
        shutil.copytree(self.folder / "new", self.folder / "empty")
        return {
            "run": self.expect_run(f"'{FOLDER}' --cycles 6 --inputs '{FOLDER}/входы.csv' "
                                   "--trace trace.csv", AFTER_RUN, env=RUSSIAN),
            "trace": self.read("trace.csv"),
            "test": self.klapan(f"test '{FOLDER}'", env=RUSSIAN),
            "render": self.klapan(f"render '{FOLDER}/mimics/обзор.mimic' -o a.png", env=RUSSIAN),
            "picture": (self.folder / "a.png").read_bytes(),
            "import": self.klapan(f"import '{FOLDER}/склад.cfg' empty", env=RUSSIAN),
            "imported": self.read("empty/variables.csv"),
        }

    def test_every_way_of_saving(self):
        self.assertEqual(subprocess.check_output(["/usr/bin/locale", "decimal_point"], env=RUSSIAN),
                         b",\n")
        self.klapan("new new")
        clean = self.observe()
        self.assertIn("Уровень в резервуаре", clean["imported"])
        # Each encoding, line end and table style meets each of the other two kinds.
        for (i, (encoding, mark)), (k, line_end) in itertools.product(enumerate(ENCODINGS),
                                                                      enumerate(LINE_ENDS)):
            style = TABLE_STYLES[(i + k) % len(TABLE_STYLES)]
            with self.subTest(f"{encoding}, mark {mark.hex()}, {line_end!r}, {style.name}"):
                self.assertEqual(self.observe(encoding, mark, line_end, style), clean)


if __name__ == "__main__":
    tap.main()
