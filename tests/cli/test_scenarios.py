"""klapan test: finding scenarios, and what it writes for machines."""

import os
import shlex
import signal
import xml.etree.ElementTree as ET

import tap
from harness import ROOT, CliTest

PROGRAM = """Программа Проба
Начало
  ДВ1 = ВД1
  Если ВД2 {
    Сброс
  }
Конец
Процедура Сброс
Начало
  ДВ1 = 0
Конец
"""
PASSING = "сценарий Пуск\n  задать ВД1 = 1\n  проверить ДВ1 за 0,5с\n"
AWKWARD = 'a <b> & "c" \\ # SKIP \x01'
FAILING = f"scenario {AWKWARD}\nwait 1.5s\nexpect ДВ1 # ВД1\n"


class Scenarios(CliTest):
    def setUp(self):
        super().setUp()
        self.write("main.krg", PROGRAM)
        self.write("main.scenario", PASSING)

    def test_every_example_has_scenarios_that_pass(self):
        examples = sorted(path.parent for path in ROOT.glob("projects/*/project.xml"))
        homes = {name: str(self.folder / "home") for name in
                 ("HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME")}
        out, err = self.klapan("test " + shlex.join(f"{path}/" for path in examples), env=homes)
        self.assertEqual(err, "")
        for path in examples:
            self.assertGreaterEqual(out.count(f" - {path}/scenarios/"), 5, path)
        self.assertFalse((self.folder / "home").exists())

    def test_progress_and_interruption(self):
        self.program("ДВ1 = ВД1 Для к1[1..30000] { Для к2[1..100] { пв1 = пв1 + 1 } }")
        self.write("main.scenario", PASSING + "scenario Долгий\nwait 24h\nexpect пв1 > 0\n")
        self.write("old.info", "old")
        process, _ = self.start_on_terminal(
            "test main.scenario --junit new.xml --coverage old.info", "Test 2 of 2: Долгий")
        process.send_signal(signal.SIGINT)
        out, _ = self.finish(process, -signal.SIGINT)
        self.assertEqual(out.splitlines()[2:],
                         ["ok 1 - main.scenario: Пуск", "Bail out! Interrupted"])
        self.assertFalse((self.folder / "new.xml").exists())
        self.assertEqual(self.read("old.info"), "old")

    def test_tap(self):
        self.write("main.scenario", PASSING + FAILING)
        russian = {"LC_ALL": "ru_RU.UTF-8", "LOCPATH": os.environ["KLAPAN_LOCPATH"]}
        out, err = self.klapan("test main.scenario", status=1, env=russian)
        self.assertEqual(out.splitlines(), [
            "TAP version 13", "1..2", "ok 1 - main.scenario: Пуск",
            'not ok 2 - main.scenario: a <b> & "c" \\\\ ＃ SKIP  ', "  ---",
            '  message: "the condition does not hold"', '  file: "main.scenario"', "  line: 6",
            '  step: "expect ДВ1 # ВД1"', "  cycle: 15", "  time: 1.5",
            '  found: "ДВ1 = 0, ВД1 = 0"', "  ...", "# 1 passed, 1 failed"])
        self.assertTrue(err.startswith("main.scenario:6:1: "), err)

    def test_junit(self):
        self.write("main.scenario", PASSING + FAILING + "scenario C\nwiat 1s\n")
        _, err = self.klapan("test main.scenario missing --junit out.xml", status=1)
        self.assertIn("main.scenario:8:1: error: a line cannot start with “wiat”", err)
        root = ET.fromstring(self.read("out.xml"))
        self.assertEqual([root.get(key) for key in ("tests", "failures", "errors")],
                         ["4", "1", "2"])
        self.assertEqual([suite.get("tests") for suite in root], ["3", "1"])
        self.assertEqual(root[0][1].get("name"), AWKWARD.replace("\x01", " "))
        self.assertEqual(root[0][1].find("failure").get("message"),
                         "the condition does not hold (cycle 15, 1.5s): ДВ1 = 0, ВД1 = 0")

    def test_coverage_adds_up_over_files(self):
        head = f"TN:\nSF:{self.folder.resolve()}/main.krg\nFN:1,Проба\nFN:8,Сброс\n"
        self.klapan("test main.krg --coverage out.info")
        self.assertEqual(self.read("out.info"), head + "FNDA:1,Проба\nFNDA:0,Сброс\nFNF:2\nFNH:1\n"
                         "DA:3,1\nDA:4,1\nDA:5,0\nDA:10,0\nLF:4\nLH:2\nend_of_record\n")
        self.write("reset.scenario", "set ВД2 = 1\nnever ДВ1 for 1s")
        self.klapan("test reset.scenario main.scenario --coverage out.info")
        self.assertEqual(self.read("out.info"), head + "FNDA:1,Проба\nFNDA:1,Сброс\nFNF:2\nFNH:2\n"
                         "DA:3,1\nDA:4,1\nDA:5,1\nDA:10,1\nLF:4\nLH:4\nend_of_record\n")

    def test_scenarios_go_with_the_program_of_their_name(self):
        self.write("other.krg", PROGRAM)
        self.write("main.more.SCENARIO", PASSING)
        self.write("stray.scenario", PASSING)
        self.assertIn("\n1..2\n", self.klapan("test main.krg")[0])
        out, err = self.klapan("test other.krg", status=1)
        self.assertIn("not ok 1 - ", out)
        self.assertIn("no scenario was found", err)
        self.assertIn("not clear what", self.klapan("test stray.scenario", status=1)[1])

    def test_a_file_of_a_project(self):
        path = ROOT / "projects/tank/scenarios/level.scenario"
        out, _ = self.klapan("test " + shlex.quote(str(path)))
        self.assertIn("\n1..4\n", out)

    def test_a_file_of_a_project_that_is_spelt_in_capitals(self):
        self.write("PROJECT.XML", '<project version="1"><programs><program file="main.krg"/>'
                   '</programs></project>')
        (self.folder / "scenarios").mkdir()
        self.write("scenarios/other.scenario", PASSING)
        self.assertIn(" 0 failed\n", self.klapan("test scenarios/other.scenario")[0])

    def test_a_program_with_errors_fails_its_scenarios(self):
        self.program("ДВ1 = ")
        self.assertIn('"the project has errors"', self.klapan("test main.krg", status=1)[0])

    def test_a_generator_too_many_fails_its_step(self):
        self.program("\n".join(f"АВ1 = ВА{n}" for n in range(1, 258)))
        waves = "".join(f"generator ВА{n} = ramp:0:1:1s\n" for n in range(1, 257))
        last = "generator ВА257 = ramp:0:1:1s\nexpect 1 at 1s\n"
        self.write("main.scenario", f"{waves}scenario A\n{last}"
                   f"scenario B\ngenerator ВА1 = off\n{last}")
        out, err = self.klapan("test main.krg", status=1)
        self.assertIn("main.scenario:258:1: error: too many generators are running", err)
        self.assertIn("\nok 2 - ", out)

    def test_check_reports_mistakes_and_runs_nothing(self):
        self.write("main.scenario", FAILING)
        self.assertEqual(self.klapan("check main.krg"), ("", ""))
        self.write("main.scenario", "wiat 1s\nexpect ДВ9\n")
        _, err = self.klapan("check main.krg", status=1)
        self.assertIn("main.scenario:1:1: error: ", err)
        self.assertIn("main.scenario:2:8: error: ", err)
        self.klapan("run main.krg --cycles 1")

    def test_encodings(self):
        for encoding in ("utf-8-sig", "utf-16", "cp1251", "cp866", "koi8-r"):
            self.write("main.scenario", PASSING.replace("\n", "\r\n"), encoding)
            self.assertIn("main.scenario: Пуск\n", self.klapan("test main.krg")[0], encoding)

    def test_wrong_usage_loses_nothing(self):
        for options in ("", "main.krg --junit main.krg", "--junit main.scenario main.krg",
                        "main.krg --junit a --coverage ./a", "main.krg --junit -",
                        "main.krg --platform x"):
            self.assertEqual(self.klapan("test " + options, status=2)[0], "")
        self.assertEqual((self.read("main.krg"), self.read("main.scenario")), (PROGRAM, PASSING))
        self.klapan("test main.krg --junit missing/out.xml", status=1)


if __name__ == "__main__":
    tap.main()
