"""klapan debug, driven through standard input."""

import os
import pty
import re
import shlex
import signal
import sqlite3
import subprocess
from contextlib import closing

import tap
from harness import ROOT, CliTest

CALLS = """Программа Главная
Начало
  пц1 = пц1 + 1
  пл1 = пц1 = 7
  пв1 = Вдвое(пв1 + 1)
  Если пл1 { пц2 = пц1 }
  пл1 = 0
  (пл2, пв2) = ТЗ(1, 1, 0.5)
Конец
Функция Вдвое
  Входные_Переменные Начало Вещ32 х Конец
  Выходные_Переменные Начало Вещ32 у Конец
Начало
  у = х * 2
Конец
"""

KASKAD = """VAR i, n : INTEGER; x : FLOAT; t : TIME; late : BOOLEAN; END_VAR
BEGIN
  n := n + 1;
  IF n = 2 THEN TSTART(t); END_IF;
  FOR i := 1 TO 3 DO
    x := x + 0.5;
  END_FOR;
  late := t > 0s300;
END;
"""

STATION = shlex.quote(str(ROOT / "projects/pump-station"))


class DebugTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("main.krg", CALLS)

    def converse(self, commands, arguments="main.krg", status=0):
        """Commands are separated by "; ". Returns standard output and standard error."""
        process = self.start(f"debug {arguments}", stdin=subprocess.PIPE)
        out, err = process.communicate(commands.replace("; ", "\n") + "\n", timeout=60)
        self.assertEqual(process.returncode, status, err)
        return out, err

    def debug(self, commands, arguments="main.krg"):
        out, err = self.converse(commands, arguments)
        self.assertEqual(err, "")
        return out

    def values(self, commands, arguments="main.krg"):
        return " ".join(re.findall(r"^\S+=.*", self.debug(commands, arguments), re.M))

    def stops(self, commands, arguments="main.krg"):
        """As in "3:12" for line 12 in cycle 3, and "3" for after that cycle."""
        found = re.findall(r"^(?:\S+:(\d+) in \S+,|After|(Before)) cycle (\d+)",
                           self.debug(commands, arguments), re.M)
        return " ".join("0" if before else f"{cycle}:{line}" if line else cycle
                        for line, before, cycle in found)

    def project(self, elements, programs="<program file='main.krg'/>"):
        self.write("project.xml",
                   f"<project version='1'>{elements}<programs>{programs}</programs></project>")


class Moving(DebugTest):
    def test_a_script_gets_only_answers(self):
        self.assertEqual(self.debug("\ufeffprint пц1\r; # a comment; ; p ПЦ1 + 2; quit; cycle"),
                         "пц1=0\nПЦ1 + 2=2\n")

    def test_cycles(self):
        self.assertEqual(
            self.values("cycle 10; p пц1; back 3; p пц1; back; p пц1; cycle; p пц1; goto 2; p пц1; "
                        "goto present; p пц1; goto 2026-01-01T00:00:02; p пц1; back 99; p пц1"),
            "пц1=10 пц1=7 пц1=6 пц1=7 пц1=2 пц1=10 пц1=21 пц1=0")

    def test_steps(self):
        self.assertEqual(
            self.stops("step 3; step; finish; reverse-step; rs; rn; next; cycle; until 7; back"),
            "1:5 1:14 1:6 1:15 1:14 1:5 1:6 1 2:7 1")

    def test_where(self):
        self.assertEqual(self.debug("break Вдвое; continue; where; p х").splitlines()[-4:],
                         ["main.krg:14 in Вдвое, cycle 1, 2026-01-01T00:00:00.000",
                          "*>  14    у = х * 2", "Called from main.krg:5 in Главная", "х=1"])

    def test_stepping_keeps_a_timer_s_result(self):
        self.debug("step 37; rs 12; back; next 9; cycle 2; goto 8",
                   "main.krg --watch пл2,пв2 --trace stepped.csv")
        self.klapan("run main.krg --cycles 8 --watch пл2,пв2 --trace straight.csv")
        self.assertEqual(self.read("stepped.csv"), self.read("straight.csv"))
        self.assertIn("5,0.4,0,0.4\n6,0.5,1,0.5\n", self.read("stepped.csv"))

    def test_continue_ends(self):
        self.assertEqual(self.stops("c; c; cycle; back 4; c", "main.krg --for 2s"),
                         "20 20 21 17 20")
        self.assertEqual(self.stops("cycle 5; continue"), "5 1000005")

    def test_ctrl_c_pauses(self):
        process = self.start("debug main.krg --for 3000d", stdin=subprocess.PIPE)
        process.stdin.write("break 3 if cycle < 3000 log running\ncontinue\n")
        process.stdin.flush()
        while "running" not in process.stdout.readline():
            pass
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate("print cycle > 0\n", timeout=60)
        self.assertEqual(process.returncode, 0)
        self.assertIn("Interrupted\n", out)
        self.assertTrue(out.endswith("cycle > 0=1\n"))

    def test_sigterm_completes_the_files(self):
        process = self.start("debug main.krg --watch пц1 --trace t.csv", stdin=subprocess.PIPE)
        process.stdin.write("cycle 2\n")
        process.stdin.flush()
        self.assertIn("After cycle 2", process.stdout.readline())
        process.terminate()
        self.finish(process, -signal.SIGTERM)
        self.assertEqual(self.read("t.csv"), "cycle,time,пц1\n1,0,1\n2,0.1,2\n")

    def test_a_terminal_has_a_prompt_and_repeats(self):
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        process = self.start("debug main.krg", stdin=slave)
        os.close(slave)
        os.write(master, "cycle\n\n\nprint пц1\n\nquit\n".encode())
        out, _ = self.finish(process, 0)
        self.assertTrue(out.endswith("(klapan) пц1=3\n(klapan) (klapan) "), out)

    def test_a_fault(self):
        self.program("пц1 = пц1 + 1\nПока пц1 = 3 & !пл1 {\nпц2 = пц2 + 1 }")
        self.project("<cycle loop-limit='9000'/>")
        out, err = self.converse("continue; step; set пл1=1", ".", status=3)
        self.assertIn("main.krg:4 in Проба, cycle 3", out)
        self.assertIn("can only go back", err)
        self.assertIn("go back first", err)
        self.assertEqual(self.values("c; rs; set пл1=1; cycle 3; p пц1", ". --events log.tsv"),
                         "пц1=5")
        self.assertEqual(self.read("log.tsv"), "")
        self.assertEqual(self.stops("c; back", "."), "3:4 2")

    def test_listed_and_plant_programs(self):
        self.program("Вызов(1)\nпв2 = ВА1")
        self.write("sub.krg", "Программа Под Начало\nпв1 = пв1 + 1\nКонец")
        self.write("plant.krg", "Программа Объект Начало\n\nВА1 = ВА1 + 0.5\nКонец")
        self.write("programs.lst", "main.krg\nsub.krg\n")
        self.project("", "<program file='plant.krg' role='plant'/><program file='main.krg'/>")
        commands = "b SUB.krg:2; c; where; finish; c; rc; d; b plant.krg:1; c; why пв2; then ВА1"
        self.assertEqual(self.stops(commands, "."), "1:2 1:2 1:4 2:2 1:2 2:3")
        out = self.debug(commands, ".")
        self.assertIn("Called from main.krg:3 in Проба", out)
        self.assertIn("ВА1 changed from 0 to 0.5 at plant.krg:3 in cycle 1", out)


class Breakpoints(DebugTest):
    def test_conditions_and_hits(self):
        self.assertEqual(self.stops("break main.krg:4 if пц1 mod 4 = 0; c; c; rc; rc"),
                         "4:4 8:4 4:4 0")
        self.assertEqual(self.stops("b 3 hit 3 if пц1 > 1; b 7 if cycle = 6; c; d 1; c; d; c",
                                    "main.krg --cycles 20"), "5:3 6:7 20")
        self.assertIn("main.krg:3 hit 2; hits so far: 2",
                      self.debug("b 3 hit 2; c; breakpoints"))

    def test_messages(self):
        out = self.debug("break 4 if пц1 > 1 log if {пц1}, {пц1 * 2} hit; cycle 3",
                         "main.krg --events log.tsv")
        self.assertIn("Cycle 2: if 2, 4 hit\nCycle 3: if 3, 6 hit\nAfter cycle 3", out)
        self.assertEqual(self.read("log.tsv"), "")

    def test_a_pulse_inside_a_cycle(self):
        self.assertEqual(self.stops("cycle 20; watch пл1; rc; rc; c"), "20 7:8 7:5 7:8")
        self.assertIn("пл1 changed from 0 to 1 at main.krg:4", self.debug("watch пл1; c"))

    def test_events_and_alarms(self):
        self.program('ВА1 = ВА1 + 1\nЕсли ВА1 = 2 { Сообщение("Два if раза") }\nпв1 = 1')
        self.write("table.csv", "name,high_alarm\nВА1,4.5\n")
        arguments = "main.krg --variables table.csv --cycles 9"
        self.assertEqual(self.stops('break event "два IF"; c; c; rc', arguments), "2:5 9 2:5")
        self.assertEqual(self.values("break alarm; c; p ВА1; c; rc; p ВА1", arguments),
                         "ВА1=5 ВА1=5")

    def test_kaskad(self):
        self.write("main.kst", KASKAD)
        self.assertEqual(self.stops("b 6 if n = 2 AND i = 3; c; rn; d; watch late; c", "main.kst"),
                         "2:6 2:5 6:9")
        self.assertEqual(
            self.values("cycle 6; p t; p x; set t=1m; force n 2; cycle; p t; p n; back 2; p t",
                        "main.kst"), "t=400 x=9 t=60100 n=2 t=300")
        self.assertIn("late changed from 0 to 1 at main.kst:8 in cycle 6",
                      self.debug("cycle 9; why late", "main.kst"))


class Values(DebugTest):
    def test_set_and_force(self):
        self.assertEqual(
            self.values("set пц1=10; p пц1; set пц1 пц1 * 2; cycle; p пц1; force пв1 = 2,5; "
                        "force пц1 7; cycle 2; p пв1; p пц2; unforce пц1; cycle; p пц1; p пв1; "
                        "unforce; cycle; p пв1"),
            "пц1=10 пц1=21 пв1=2.5 пц2=7 пц1=8 пв1=2.5 пв1=7")

    def test_forces_are_always_shown(self):
        out = self.debug("cycle 2; force пв1 3; where; step; forces; back 2; forces")
        self.assertEqual(out.count("Forced: пв1=3\n"), 3)
        self.assertTrue(out.endswith("Nothing is forced\n"))

    def test_forces_on_attributes_and_models(self):
        out = self.debug("force ВА1.а14 77; force Резервуар.level 1; cycle 3; p ВА1.а14",
                         f"{STATION} --events log.tsv")
        self.assertRegex(out, r"Forced: ВА1\.\w+=77, Резервуар.level=1\nВА1.а14=77\n")

    def test_why(self):
        out = self.debug("cycle 20; why пц2; then пл1; then пц1; goto why; p пц1; why пц2")
        self.assertEqual(out.splitlines()[1:4],
                         ["пц2 changed from 0 to 7 at main.krg:6 in cycle 7; пц1=7, пл1=1",
                          "пл1 changed from 0 to 1 at main.krg:4 in cycle 7; пц1=7",
                          "пц1 changed from 6 to 7 at main.krg:3 in cycle 7; пц1=6"])
        self.assertTrue(out.endswith("пц1=6\nпц2 has been 0 since the start of the history\n"))
        out = self.debug("cycle 2; force пц1 9; cycle 3; unforce; why пц1; cycle; why пц1")
        self.assertIn("пц1 changed from 2 to 9 by a force in cycle 3", out)
        self.assertIn("пц1 changed from 9 to 10 at main.krg:3 in cycle 6", out)

    def test_an_answer_does_not_outlive_its_future(self):
        _, err = self.converse("cycle 9; why пц2; goto 2; set пц1=8; goto why; then пл1")
        self.assertEqual(err.count("ask “why NAME” first"), 2)

    def test_blocks_and_bits(self):
        self.assertEqual(self.debug("blocks"), "ТЗ[1] at main.krg:8\n")
        self.assertEqual(self.values("cycle 3; print ТЗ[1]"),
                         "ТЗ[1].Elapsed=0.2 ТЗ[1].Running=1 ТЗ[1].Expired=0")
        self.assertRegex(self.debug("cycle 300; print Насосы.Слово1", STATION),
                         r"\nНасосы.Слово1=\d+\n(    bit .*\n)*    bit 30: The motor is on\n$")

    def test_display_list_and_refs(self):
        out = self.debug("display пц1; display пв1 > 5; cycle 2; undisplay 1; cycle")
        self.assertEqual(re.findall(r"^\d: .*", out, re.M),
                         ["1: пц1=0", "2: пв1 > 5=0", "1: пц1=2", "2: пв1 > 5=1", "2: пв1 > 5=1"])
        self.assertEqual([line[8:] for line in self.debug("list 1; list").splitlines()],
                         CALLS.splitlines())
        self.assertEqual(re.findall(r"^(\w+) at main.krg:(\d)", self.debug("refs пл1"), re.M),
                         [("Written", "4"), ("Read", "6"), ("Written", "7")])

    def test_faults_of_the_plant(self):
        self.assertEqual(
            self.values("cycle 300; fault Н1:trip; cycle 5; p ВД3; back 6; cycle; p ВД3; "
                        "fault ВА4:break; clear; cycle 5; p ВД3", STATION), "ВД3=1 ВД3=0 ВД3=0")
        self.assertEqual(self.debug("fault; fault Н1:trip; fault; clear Н1:trip; fault",
                                    f"{STATION} --events log.tsv"),
                         "The plant has no faults\nН1:trip\nThe plant has no faults\n")


class Session(DebugTest):
    def test_mistakes_are_refused(self):
        for command, message in [
                ("contnue", "did you mean “continue”"), ("print", "print EXPRESSION"),
                ("print пц", "no program or table has “пц”"), ("print 1 +", "expected a value"),
                ("set пц1=70000", "does not fit"), ("set пц1=пв1+0.5", "not a whole number"),
                ("set пл1", "NAME=VALUE"), ("force пл1 2", "not a logical value"),
                ("force пв1 1; set пв1 2", "is forced"), ("unforce пц1", "not forced"),
                ("break 99", "ends at main.krg:15"), ("break other.krg:3", "no program file"),
                ("break 3 if", "must follow “if”"), ("break 3 if пв1", "not a condition"),
                ("break 3 hit 0", "from 1"), ("break 3 log {пц1", "never closed"),
                ("delete 1", "no breakpoint"), ("cycle -1", "not a whole number"),
                ("cycle 999999999999999", "year 9999"), ("goto soon", "not a cycle"),
                ("fault Н1:trip", "Н1"), ("undisplay 4", "no display"), ("where am I", "“where”")]:
            with self.subTest(command):
                out, err = self.converse(f"{command}; print пц1; breakpoints")
                self.assertEqual(out, "пц1=0\nThere are no breakpoints\n")
                self.assertEqual(len(err.splitlines()), 1)
                self.assertIn(message, err)

    def test_every_command_has_help_and_is_in_the_manual(self):
        names = re.findall(r"^  ([a-z-]+)", self.debug("help"), re.M)
        self.assertIn("reverse-continue", names)
        manual = "".join((ROOT / "docs" / page).read_text(encoding="utf-8")
                         for page in ("debugging.md", "cli.md"))
        out = self.debug("; ".join(f"help {name}" for name in names))
        for name in names:
            self.assertRegex(out, rf"(?m)^{name}\b.*\n[A-Z].*\.$")
            self.assertRegex(manual, rf"`{name}[ `]")

    def test_files_tell_the_final_future(self):
        self.program('пц1 = пц1 + пц2\nЕсли пц1 > 3 { Сообщение("много", пц1) } ЗаписьЦ(1, пц1)')
        self.project("<archive><recorder number='1' kind='event'><pen variable='пц1'/></recorder>"
                     "</archive>")
        out = self.debug("cycle 9; back 5; set пц2=10; cycle 2; back 3",
                         ". --set пц2=1 --watch пц1 --trace t.csv --events e.tsv --state state")
        self.assertTrue(out.endswith("пц1=24\n"))
        self.assertEqual(self.read("t.csv"),
                         "cycle,time,пц1\n1,0,1\n2,0.1,2\n3,0.2,3\n4,0.3,4\n5,0.4,14\n6,0.5,24\n")
        texts = ["много 4", "много 14", "много 24"]
        self.assertEqual([row.split("\t")[3] for row in self.read("e.tsv").splitlines()], texts)
        with closing(sqlite3.connect(self.folder / "state/archive.sqlite")) as archive:
            def column(query):
                return [row[0] for row in archive.execute(query)]
            self.assertEqual(column("SELECT text FROM events ORDER BY id"), texts)
            self.assertEqual(column("SELECT value FROM samples ORDER BY time"),
                             [1, 2, 3, 4, 14, 24])
            self.assertEqual(column("SELECT bits FROM cells"), [24])
            self.assertEqual(column("SELECT stop - start FROM runs"), [500000])

    def test_history_budget(self):
        self.assertIn("of 256.0 MiB", self.debug("history").replace("\xa0", " "))
        self.project("<history budget='2 МБ'/>")
        self.assertIn("of 2.0 MiB", self.debug("history", ".").replace("\xa0", " "))
        self.assertIn("of 1.5 GiB",
                      self.debug("history", ". --history 1.5GiB").replace("\xa0", " "))
        self.assertIn("from 1MiB", self.converse("", ". --history 256", status=2)[1])
        self.project("<history budget='much'/>")
        self.assertIn("project.xml:1", self.converse("", ".", status=1)[1])

    def test_what_undoes_the_archive_is_within_the_budget(self):
        self.program("пв1 = пв1 + 1 ЗпТр(1, 1, 1, 0, пв1)")
        self.project("<history budget='1MiB'/>"
                     "<archive><recorder number='1' period='1s'><pen/></recorder></archive>")
        out = self.debug("cycle 30000; goto start; p cycle > 0; p пв1 = cycle", ".")
        self.assertTrue(out.endswith("cycle > 0=1\nпв1 = cycle=1\n"), out)


if __name__ == "__main__":
    tap.main()
