"""klapan render."""

import os
import shutil
import struct
import subprocess
import sys
import unittest
from pathlib import Path
from xml.etree import ElementTree

import tap
from harness import ROOT

sys.path.insert(0, str(Path(__file__).parents[1] / "fbd"))
from drawing import Diagram, DiagramTest, plcopen  # noqa: E402

SAMPLES = ROOT.parent / "shared" / "plcopen"
needs_poppler = unittest.skipUnless(shutil.which("pdftotext"), "pdftotext is not installed")


def timers(count=1, name="Схема"):
    diagram = Diagram(name)
    for n in range(1, count + 1):
        diagram.write(f"ДВ{n}", diagram.block("ТЗ", {"Вход": f"ВД{n}", "Задержка": "5"}))
    return diagram


def nested():
    pump = Diagram("Насос", "functionBlock")
    pump.declare("inputVars", "Пуск", "BOOL")
    pump.declare("outputVars", "Ход", "BOOL")
    pump.write("Ход", pump.block("ТБ", {"Вход": "Пуск", "Задержка": "3"}))
    station = Diagram("Станция")
    station.write("ДВ1", station.block("Насос", {"Пуск": "ВД1"}, "Ход", name="Н1"))
    return pump, station


def two_boxes(x, y):
    """Boxes of 60 by 20, at (0, 0) and at (x, y)."""
    diagram = Diagram()
    diagram.elements = [
        f'<inVariable localId="{n}" width="60" height="20"><position x="{x * n}" y="{y * n}"/>'
        "<expression>пл1</expression></inVariable>" for n in range(2)]
    return diagram


class Render(DiagramTest):
    def png_size(self, name="out.png"):
        data = (self.folder / name).read_bytes()
        self.assertEqual(data[:8], b"\x89PNG\r\n\x1a\n")
        return struct.unpack(">II", data[16:24])

    def pages(self, arguments, status=0):
        self.klapan(f"render {arguments} -o out.pdf", status)
        text = subprocess.check_output(["pdftotext", "-layout", "out.pdf", "-"], cwd=self.folder,
                                       encoding="utf-8")
        return text.split("\f")[:-1]

    def test_sizes_follow_the_file(self):
        self.save(two_boxes(200, 100))
        self.assertEqual(self.klapan("render main.xml -o out.PNG"), ("", ""))
        self.assertEqual(self.png_size("out.PNG"), (600, 320))
        self.klapan("render main.xml -o out.svg")
        svg = ElementTree.fromstring(self.read("out.svg"))
        self.assertEqual(svg.get("viewBox"), "0 0 300 160")

    def test_themes_differ_and_repeat(self):
        self.save(timers())
        pictures = []
        for theme in ["", "--theme light", "--theme dark", "--theme print"]:
            self.klapan(f"render main.xml -o out.png {theme}")
            pictures.append((self.folder / "out.png").read_bytes())
        self.assertEqual(pictures[0], pictures[1])
        self.assertEqual(len(set(pictures)), 3)

    def test_wrong_usage(self):
        self.save(timers())
        for options, message in [("", "-o is missing"), ("-o out.jpg", ".svg, .pdf or .png"),
                                 ("-o png", ".svg, .pdf or .png"),
                                 ("-o out.png --theme blue", "not a theme")]:
            self.assertIn(message, self.klapan(f"render main.xml {options}", 2)[1])
        self.assertEqual(os.listdir(self.folder), ["main.xml"])

    def test_failures_leave_the_old_picture(self):
        self.write("out.svg", "old")
        self.write("main.xml", "<project><types>")
        self.assertIn("main.xml:1:", self.klapan("render main.xml -o out.svg", 1)[1])
        self.save(*nested())
        self.assertIn("did you mean “Насос”",
                      self.klapan("render main.xml --unit Нассос -o out.svg", 1)[1])
        self.assertEqual(self.read("out.svg"), "old")
        self.assertIn("cannot write", self.klapan("render main.xml -o no/out.svg", 1)[1])

    def test_large_png(self):
        self.save(two_boxes(0, 50000))
        self.assertIn("reduced to 50 %", self.klapan("render main.xml -o out.png")[1])
        self.assertEqual(self.png_size(), (50, 25030))
        self.save(two_boxes(9000000, 9000000))
        self.assertIn("too large for a PNG", self.klapan("render main.xml -o out.png", 1)[1])
        self.assertIn("too large for an SVG", self.klapan("render main.xml -o out.svg", 1)[1])

    @needs_poppler
    def test_blank_pages_are_left_out(self):
        self.save(two_boxes(9000000, 9000000))
        self.assertEqual(["пл1" in page for page in self.pages("main.xml")], [True, True])

    @needs_poppler
    def test_errors_are_drawn_too(self):
        diagram = timers()
        diagram.block("Небывалый", {"Вход": "ВД1"})
        self.save(diagram)
        self.assertIn("Небывалый", self.klapan("render main.xml -o out.svg", 1)[1])
        [page] = self.pages("main.xml", 1)
        self.assertIn("Задержка", page)
        self.assertIn("Небывалый", page)

    @needs_poppler
    def test_pages_hold_whole_networks(self):
        self.save(timers(40))
        pages = self.pages("main.xml")
        self.assertGreater(len(pages), 1)
        for number, page in enumerate(pages, 1):
            self.assertRegex(page, f"Схема.*Page {number} of {len(pages)}")
            self.assertEqual(page.count("ТЗ"), page.count("ДВ"))
        self.assertEqual("".join(pages).count("Задержка"), 40)

    @needs_poppler
    def test_units(self):
        self.save(*nested())
        for options, titles in [("", ["Станция", "Насос"]), ("--unit насос", ["Насос"]),
                                ("--unit Станция.Н1", ["Станция.Н1"])]:
            pages = self.pages(f"main.xml {options}")
            self.assertEqual([page.split()[0] for page in pages], titles)

    @needs_poppler
    def test_file_of_a_project(self):
        (self.folder / "схемы").mkdir()
        self.write("схемы/second.xml", plcopen(timers(name="Вторая")))
        self.save(Diagram("Первая"))
        self.write("variables.csv", "name,position\nВД1,LS-101\nДВ1,\n")
        self.write("project.xml", '<project version="1"><variables file="variables.csv"/><programs>'
                   '<program file="main.xml"/><program file="схемы/second.xml"/>'
                   '</programs></project>')
        self.assertEqual([page.split()[0] for page in self.pages(".")], ["Первая", "Вторая"])
        [page] = self.pages("схемы/second.xml")
        self.assertIn("LS-101", page)
        (self.folder / "project.xml").rename(self.folder / "PROJECT.XML")
        self.assertEqual(self.pages("схемы/second.xml"), [page])

    @needs_poppler
    def test_text_stays_text(self):
        diagram = timers()
        diagram.add("comment", "",
                    "<content><xhtml>&lt;b&gt;a &amp; %s&lt;/b&gt;</xhtml></content>")
        self.save(diagram)
        self.assertIn("<b>a & %s</b>", self.pages("main.xml")[0])

    @needs_poppler
    def test_text_program_has_a_page_for_each_unit(self):
        (self.folder / "text.krg").write_text(
            "Программа Главная Начало Если ВД1 { Пуск } : по кнопке\nКонец\n"
            "Процедура Пуск Начало ДВ1 = ВД2 | ВД3 Конец\n", encoding="utf-8")
        main, start = self.pages("text.krg")
        self.assertIn("Если ВД1", main)
        self.assertIn("по кнопке", main)
        self.assertIn("ИЛИ", start)

    @unittest.skipUnless(SAMPLES.is_dir(), "the samples are absent")
    def test_other_tools_files(self):
        for sample in sorted(SAMPLES.glob("*.xml")):
            with self.subTest(sample.name):
                process = self.start(f"render '{sample}' -o {sample.stem}.svg")
                errors = process.communicate(timeout=60)[1]
                self.assertEqual(process.returncode, int(": error: " in errors), errors)
                svg = ElementTree.fromstring(self.read(f"{sample.stem}.svg"))
                self.assertTrue(svg.findall(".//{*}use"))


if __name__ == "__main__":
    tap.main()
