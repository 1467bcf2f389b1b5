"""The files in po/ keep up with the sources."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import tap

ROOT = Path(os.environ["KLAPAN_SOURCE_ROOT"])
FOLDERS = ("app", "data", "engine", "simio", "ui")
C_MARK = re.compile(r'\b(N?C?_|Q_)\(\s*"|\b(g_d)?ngettext\(')
XML_MARK = re.compile(r'translatable="(yes|true)"')
KEYWORDS = ("_", "N_", "C_:1c,2", "NC_:1c,2", "g_dngettext:2,3")
MARKS = {".c": C_MARK, ".h": C_MARK, ".ui": XML_MARK}


def listed(name):
    lines = (ROOT / "po" / name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def has_messages(path):
    mark = MARKS.get(path.suffix)
    return mark is not None and mark.search(path.read_text(encoding="utf-8")) is not None


class Catalogue(unittest.TestCase):
    def test_every_file_with_messages_is_listed(self):
        paths = (path for folder in FOLDERS for path in (ROOT / folder).rglob("*"))
        marked = {str(path.relative_to(ROOT)) for path in paths if has_messages(path)}
        self.assertTrue(marked)
        missing = sorted(marked - set(listed("POTFILES")))
        self.assertFalse(missing, "add these to po/POTFILES")

    def test_every_listed_file_exists(self):
        self.assertEqual([name for name in listed("POTFILES") if not (ROOT / name).is_file()], [])

    def test_every_translation_is_listed_and_valid(self):
        translations = sorted((ROOT / "po").glob("*.po"))
        self.assertEqual([path.stem for path in translations], sorted(listed("LINGUAS")))
        for path in translations:
            subprocess.run(["msgfmt", "--check", "--output-file=-", path], check=True,
                           stdout=subprocess.DEVNULL)

    def test_every_message_is_translated(self):
        with tempfile.NamedTemporaryFile(suffix=".pot") as template:
            subprocess.run(["xgettext", "--from-code=UTF-8", "--files-from=po/POTFILES",
                            *(f"--keyword={word}" for word in KEYWORDS), "--output", template.name],
                           cwd=ROOT, check=True, stderr=subprocess.DEVNULL)
            self.assertIn("Event log", Path(template.name).read_text(encoding="utf-8"))
            for language in listed("LINGUAS"):
                result = subprocess.run(["msgcmp", f"po/{language}.po", template.name], cwd=ROOT,
                                        capture_output=True, text=True)
                self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    tap.main()
