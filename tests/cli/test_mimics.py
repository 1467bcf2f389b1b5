"""Mimic panels in klapan check and klapan render."""

import shutil
import struct

import tap
from harness import ROOT, CliTest

OVERVIEW = "tank/mimics/overview.mimic"


class Mimics(CliTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "projects" / "tank", self.folder / "tank")

    def picture(self, options, panel=OVERVIEW, **more):
        self.klapan(f"render {panel} -o out.png {options}", **more)
        return (self.folder / "out.png").read_bytes()

    def test_the_examples_are_sound_in_both_languages(self):
        for project in (ROOT / "projects").glob("*/mimics"):
            for language in "ru", "en":
                _, err = self.check_example(project.parent, env={"LANGUAGE": language})
                self.assertEqual(err, "")

    def test_errors_are_located_and_do_not_stop_a_run(self):
        self.write("tank/mimics/bad.mimic", '<mimic version="1">\n<value value="Нету"/>\n'
                   '<link panel="nowhere"/>\n<link panel="Overview"/>\n</mimic>')
        _, err = self.klapan("check tank", status=1)
        self.assertRegex(err, "bad.mimic:2:1: error: value: .*“Нету”")
        self.assertIn("bad.mimic:3:1: error: there is no panel “nowhere”", err)
        self.assertNotIn("bad.mimic:4:", err)
        self.klapan("run tank --cycles 1")
        self.assertEqual(self.picture("", "tank/mimics/bad.mimic", status=1)[1:4], b"PNG")

    def test_size(self):
        self.assertEqual(struct.unpack(">II", self.picture("")[16:24]), (1360, 640))
        self.assertEqual(struct.unpack(">II", self.picture("--size 300x200")[16:24]), (300, 200))

    def test_options_change_the_picture(self):
        options = ["", "--for 3s", "--for 3s --fault ВА1:break", "--theme dark"]
        pictures = {self.picture(f"--size 680x320 {option}") for option in options}
        pictures.add(self.picture("--size 680x320", env={"LANGUAGE": "ru"}))
        self.assertEqual(len(pictures), 5)

    def test_windows_encoding(self):
        usual = self.picture("--size 680x320")
        text = self.read(OVERVIEW).replace("UTF-8", "windows-1251").replace("\n", "\r\n")
        self.write(OVERVIEW, text.replace("³", "&#179;"), "cp1251")
        self.assertEqual(self.picture("--size 680x320"), usual)

    def test_wrong_usage(self):
        for options in "", "-o a.gif", "-o a.png --size 0x5", "-o a.png --theme print":
            self.klapan(f"render {OVERVIEW} {options}", status=2)


if __name__ == "__main__":
    tap.main()
