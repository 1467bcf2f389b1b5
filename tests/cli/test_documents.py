"""Printed documents, read back with Poppler."""

import subprocess

import tap
from harness import CliTest

PROJECT = """<project version="1">
  <cycle period="1m"/>
  <programs><program file="main.krg"/></programs>
  <archive>
    <recorder number="1" kind="basic" period="1m"><pen number="1" variable="ВА1"/></recorder>
  </archive>
  <documents><document number="7" name="../Сводка" template="шаблон.txt"/></documents>
</project>"""


class Documents(CliTest):
    def project(self, body, template, encoding="utf-8"):
        self.write("project.xml", PROJECT)
        self.write("шаблон.txt", template, encoding)
        self.program("ВА1 = ВА1 + 1 " + body)

    def printed(self):
        """Each file's name, and its pages as lists of lines with single spaces."""
        def pages(path):
            text = subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8")
            return [[" ".join(line.split()) for line in page.splitlines() if line.strip()]
                    for page in text.split("\f")[:-1]]
        return {path.name: pages(path) for path in (self.folder / "state/documents").iterdir()}

    def test_values_and_figures_from_the_archive(self):
        # ВА1 is k in cycle k, at minute k - 1; an hour's mean leaves out its first instant.
        self.project("Если ВА1 = 130 { пц1 = ППД(7) пц2 = ПчПД(7, 0) }",
                     "Сводка {{{ДАТА}}} {time} <b>100%s</b> {ва1:%.2f}\r\n"
                     "{repeat 4 1h}{time day+1h} {average 1.1 day day+1h:%6.1f}\r\n"
                     "\f{максимум 1.1 сутки час} {date last_month}\r\n", "cp1251")
        out, _ = self.klapan("run . --cycles 130 --state state --watch пц1,пц2")
        self.assertIn("пц1=0\nпц2=0\n", out)
        self.assertEqual(self.printed(), {"7 ___Сводка 2026-01-01 02-09-00.pdf": [
            ["Сводка {01.01.2026} 02:09 <b>100%s</b> 130.00", "01:00 31.5", "02:00 91.5",
             "03:00 125.5", "04:00 —"], ["121 01.12.2025"]]})

    def test_the_history_outlives_the_run(self):
        self.project("пц1 = PDoc1(7, пл1) пц2 = PrDoc1(7, пц9, пл2)", "номер {ВА1}")
        self.klapan("run . --cycles 3 --state state --set пл1=1")
        again = "run . --cycles 5 --state state --start 2026-01-02T00:00:00 --watch пц2 --set пл2=1"
        out, _ = self.klapan(again + " --set пц9=2")
        self.assertEqual(out.count("Printing"), 1)
        self.assertEqual(list(self.printed().values()), [[["номер 1"]]])
        for back in (3, -1):
            out, _ = self.klapan(f"{again} --set пц9={back}")
            self.assertEqual(out.splitlines()[-1], "пц2=3")
            self.assertNotIn("Printing", out)

    def test_a_given_time_and_summer_time(self):
        self.project("пц1 = PPD_FT(7, 300326, 120000, 1) пц2 = ПчПД(7, 0)\n"
                     "пц3 = ППД_ФВ(7, 300226, 0, 1) пц4 = ППД_ФВ(7, 300226, 0, 0)",
                     "{date day-1d} {time day-1d} {time}")
        out, _ = self.klapan("run . --cycles 1 --state state --watch пц1,пц3,пц4",
                             env={"TZ": "Europe/Berlin"})
        self.assertIn("пц1=0\nпц3=2\nпц4=0\n", out)
        self.assertEqual(list(self.printed().values()), [[["29.03.2026 00:00 12:00"]]])

    def test_long_and_wide_text_is_all_there(self):
        wide = " ".join(f"слово{n}" for n in range(100))
        self.project("пц1 = ППД(7) пц2 = ПчПД(7, 0)",
                     wide + "\n{repeat 300 1m}{time day}")
        self.klapan("run . --cycles 1 --state state")
        (pages,) = self.printed().values()
        self.assertGreater(len(pages), 1)
        self.assertEqual(" ".join(line for page in pages for line in page), " ".join(
            [wide, *(f"{minute // 60:02}:{minute % 60:02}" for minute in range(300))]))

    def test_a_bad_value_is_not_printed_as_a_number(self):
        self.project("ВА1.quality = 0 пц1 = ППД(7) пц2 = ПчПД(7, 0)", "уровень {ВА1:%.1f}")
        self.klapan("run . --cycles 1 --state state")
        self.assertEqual(list(self.printed().values()), [[["уровень —"]]])

    def test_what_cannot_be_printed_is_an_event(self):
        self.project("пц1 = ППД(7) пц2 = ПчПД(7, 0)", "текст")
        self.assertIn("no state folder", self.klapan("run . --cycles 1")[0])
        (self.folder / "state").mkdir()
        self.write("state/documents", "a file in the folder's place")
        self.assertIn("could not be printed", self.klapan("run . --cycles 1 --state state")[0])

    def test_a_missing_document_and_the_platform(self):
        self.program("пц1 = ППД(1) пц2 = ПчПД(1, 0) пц3 = ППД1(1, 0)")
        self.assertEqual(self.klapan("run main.krg --cycles 1 --watch пц1,пц2,пц3")[0],
                         "пц1=1\nпц2=1\nпц3=0\n")
        self.assertIn(":3:7: error", self.klapan("check main.krg --platform controller-8.1", 1)[1])

    def test_each_faulty_field_is_reported_at_its_place(self):
        fields = ["{ВА9}", "{}", "{ВА1:%q}", "{ВА1:%d%d}", "{sum 1.2 day now}", "{sum 1.1 day}",
                  "{time вчера}", "{time day+99999d}", "{repeat 0 1h}", "{repeat 9999 1s}",
                  "{что это}", "{ВА1", "}"]
        self.project("", "".join(f"поле {field}\n" for field in fields))
        _, errors = self.klapan("check .", 1)
        self.assertEqual([line.split(": ")[0].split(".txt")[1]
                          for line in errors.splitlines() if ": error: " in line],
                         [f":{number}:6" for number in range(1, len(fields) + 1)])


if __name__ == "__main__":
    tap.main()
