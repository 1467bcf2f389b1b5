"""`klapan import`: from a file exchange's description to the variable table."""

import os
import subprocess
import unittest
from pathlib import Path

import tap
from live import LiveTest

APPENDIX = (Path(os.environ["KLAPAN_SOURCE_ROOT"]).parent / "shared" / "manuals"
            / "krug-database-appendices.txt")
LINES = ["12", "Насосная & склад", "резерв", "", "", "A00001TEFLT4,000000,000400,Подшипник, левый",
         "Z00001OP BIT ,000401,000402,=Задвижка открыта"]
TABLE = ('name,position,description,board\nВА1,A00001TE,"Подшипник, левый",200\n'
         "ВД1,Z00001OP,'=Задвижка открыта,200\n")


class Import(LiveTest):
    def klapan(self, *arguments):
        return subprocess.run([os.environ["KLAPAN"], *arguments], capture_output=True, text=True,
                              cwd=self.folder)

    def take(self, lines, *arguments, encoding="utf-8", end="\n"):
        (self.folder / "a.cfg").write_bytes(end.join(lines).encode(encoding))
        return self.klapan("import", "a.cfg", *arguments)

    def test_text_as_people_save_it(self):
        for encoding, end in [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("cp1251", "\r"),
                              ("cp866", "\r\n"), ("koi8-r", "\n\n")]:
            self.assertEqual(self.take(LINES, encoding=encoding, end=end).stdout, TABLE, encoding)
        resaved = ["12;;;", "Цех;;;", ";;;", 'A00001TEflt4;000000;000400;"Подшипник, левый"',
                   "Z00001OPBIT\t000401\t000402\t=Задвижка открыта "]
        self.assertEqual(self.take(resaved).stdout, TABLE)

    @unittest.skipUnless(APPENDIX.exists(), "../shared is absent")
    def test_the_appendix_sample(self):
        lines = APPENDIX.read_text().split("A.2.3 Пример файла описаний\n")[-1].splitlines()[:12]
        result = self.take(lines)
        self.assertEqual([row.split(",")[0] for row in result.stdout.splitlines()[1:]],
                         [f"ВА{number}" for number in range(1, 9)] + ["ВД1", "ВД2"])
        self.assertEqual(result.stderr.count("is repeated"), 6)
        self.assertIn("ВА4,PB00120L1#4,", result.stdout)

    def test_the_table_is_kept(self):
        project = self.make_project("", "", "ВД7 = 1")
        head, rows = "Таблица насосной\r\nПлата;Имя;Заметка", '\r\n200;ВА3;"шкаф;  первый"'
        (project / "variables.csv").write_bytes((head + rows).encode("cp1251"))
        for added in (2, 0):
            result = self.take(LINES, project)
            self.assertIn(f": {added} of 2", result.stdout, result.stderr)
            self.assertEqual((project / "variables.csv").read_bytes().decode("cp1251"),
                             head + ";позиция;описание" + rows + "\r\n"
                             '201;ВА4;;A00001TE;"Подшипник, левый"\r\n'
                             "201;ВД8;;Z00001OP;'=Задвижка открыта\r\n")
            self.assertIn('<device name="Насосная &amp; склад" driver="exchange" boards="201" '
                          'description="a.cfg" data="a.dat"/>', result.stdout)
        self.assertEqual(self.klapan("check", project).returncode, 0)

    def test_a_project_with_no_table(self):
        project = self.make_project("", "")
        (project / "variables.csv").unlink()
        xml = project / "project.xml"
        xml.write_text(xml.read_text().replace('<variables file="variables.csv"/>', ""))
        self.assertEqual(self.take(LINES, project, "--board", "7").returncode, 0)
        result = self.klapan("run", project, "--cycles", "1", "--watch", "ВД1.board")
        self.assertEqual(result.stdout, "ВД1.board=7\n", result.stderr)

    def test_faults_change_nothing(self):
        project = self.make_project("", "name\nВА10000\n")
        for lines, message in [
                ([], "1:1: error: a description starts with its version"),
                (["256"] + LINES[1:], "1:1: error: a description starts with its version"),
                (LINES[:5], "has no signals"),
                (["1", "Цех", "A00001TEFLT8,000000,000400,"], "3:1: error: a signal starts"),
                (["1", "Цех", "A00001TEFLT4,0,400,"], "3:14: error: an address is six"),
                (["1", "Цех", "A00001TEBIT ,000008,000400,"], "3:14: error: the last two"),
                (["1", "Цех", "A00001TESTR ,000000,000400,"], "3:14: error: the last two"),
                (["1", "Цех", "A00001TEINT2,fffe00,000400,"], "limit of 65535"),
                (["1", "Цех", "A000000001TEINT2,000000,000400,"], "an ID has from 1 to 9"),
                (LINES, "6:1: error: no number is left")]:
            result = self.take(lines, project)
            self.assertEqual(result.returncode, 1)
            self.assertIn(message, result.stderr)
            self.assertEqual((project / "variables.csv").read_text(), "name\nВА10000\n")


if __name__ == "__main__":
    tap.main()
