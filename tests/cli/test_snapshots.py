"""--snapshot, --save-snapshot, --record and --replay."""

import re
import shlex
import shutil

import tap
from harness import ROOT, CliTest

SAMPLES = shlex.quote(str(ROOT / "tests/state/samples"))
STATION = shlex.quote(str(ROOT / "projects/pump-station"))
SAME = "Replayed bit for bit"


class Snapshots(CliTest):
    def test_two_halves_make_the_whole_run(self):
        run = f"run {STATION} --watch ВА1,ВА2,ДВ1"
        whole, _ = self.klapan(f"{run} --for 4m --fault Н1:trip@30s --fault ВА1:drift@3m")
        first, _ = self.klapan(f"{run} --for 2m --fault Н1:trip@30s --save-snapshot s")
        second, err = self.klapan(f"{run} --for 2m --snapshot s --fault ВА1:drift@1m")
        self.assertEqual(err, "")
        self.assertEqual(first.splitlines()[:-3] + second.splitlines(), whole.splitlines())

    def test_an_edited_program_lists_what_differs(self):
        self.program("пц1 = пц1 + 1 пц2 = 5")
        self.klapan("run main.krg --cycles 3 --save-snapshot s")
        self.program("пц3 = 1 пц1 = пц1 + 10")
        out, err = self.klapan("run main.krg --cycles 1 --snapshot s --save-snapshot s --watch пц1")
        self.assertEqual(out, "пц1=13\n")
        self.assertEqual(err, "klapan: s: Not carried over: пц2\nklapan: s: New: пц3\n")

    def test_retained_values_reach_the_archive(self):
        self.program("Если пл1 { ЗаписьВ(1, 7.5) } пв1 = ЧтениеВ(1) пл1 = 0")
        self.klapan("run main.krg --cycles 1 --set пл1=1 --save-snapshot s")
        self.klapan("run main.krg --cycles 1 --snapshot s --state kept")
        out, _ = self.klapan("run main.krg --cycles 1 --state kept --watch пв1")
        self.assertEqual(out, "пв1=7.5\n")

    def test_a_bad_file_is_refused_with_its_cause(self):
        self.program("пц1 = 1")
        self.klapan("run main.krg --cycles 1 --save-snapshot s --record r")
        good = (self.folder / "s").read_bytes()
        for data, cause in [(b"", "is empty"), (good[:-1], "cut short"), (good + b"\n", "checksum"),
                            (good[:16] + b"\2" + good[17:], "newer Klapan: its format is 2"),
                            (b"text", "not a snapshot made by"),
                            ((self.folder / "r").read_bytes(), "a recorded run, not a snapshot")]:
            (self.folder / "bad").write_bytes(data)
            _, err = self.klapan("run main.krg --cycles 1 --snapshot bad", 1)
            self.assertRegex(err, "^klapan: error: bad: .*" + cause)

    def test_nothing_is_overwritten_or_run_in_vain(self):
        self.program("пц1 = 1")
        self.klapan("run main.krg --cycles 1 --record r --save-snapshot s")
        for options in ["--cycles 1 --record main.krg", "--cycles 1 --record x --save-snapshot ./x",
                        "--replay r --trace r", "--replay r --cycles 1", "--replay r --set пц1=1",
                        "--cycles 1 --snapshot s --start 2026-01-01T00:00:00", "--record ''"]:
            self.klapan(f"run main.krg {options}", 2)
        self.klapan("run main.krg --record no/such/r", 1)


class Records(CliTest):
    def test_a_replay_needs_no_archive(self):
        self.program('пв1 = ЧтениеВ(1) + 1 ЗаписьВ(1, пв1) пв2 = ВА1 Сообщение(пв1)')
        self.klapan("run main.krg --cycles 5 --state kept")
        first, _ = self.klapan("run main.krg --cycles 5 --state kept --fault ВА1:drift "
                               "--generator пв2=noise:0:1 --record r --watch пв1 --trace a.csv")
        self.assertIn("пв1=10\n", first)
        shutil.rmtree(self.folder / "kept")
        second, err = self.klapan("run main.krg --replay r --watch пв1 --trace b.csv")
        self.assertEqual(second, first)
        self.assertEqual(self.read("a.csv"), self.read("b.csv"))
        self.assertIn(SAME, err)

    def test_a_fault_is_replayed(self):
        self.program("пц1 = пц1 + 1 Пока пц1 = 3 { пц2 = 1 }")
        self.klapan("run main.krg --cycles 9 --record r", 3)
        _, err = self.klapan("run main.krg --replay r", 3)
        self.assertIn(SAME, err)
        self.assertIn("cycle 3", err)

    def test_a_replay_goes_in_the_recorded_zone(self):
        for there, named in [("UTC", "UTC"), ("Asia/Kolkata", "Asia/Kolkata"),
                             ("AAA3BBB,M3.2.0,M11.1.0", "LOC+3:00")]:
            first, _ = self.klapan(f"run {STATION} --for 3s --record r", env={"TZ": there})
            second, err = self.klapan(f"run {STATION} --replay r", env={"TZ": "XXX-6"})
            self.assertEqual(second, first)
            self.assertIn(f"in the recorded time zone, {named}\n", err)
            self.assertIn(SAME, err)

    def test_a_record_keeps_the_end_of_a_run_that_outgrows_its_budget(self):
        # Each reading differs from the last, so each is an answer in the journal.
        self.program("пв1 = пв1 + 1 пв2 = ЧтТрТ(1, 1)")
        self.write("project.xml", '<project version="1"><programs><program file="main.krg"/>'
                   '</programs><archive><recorder number="1" kind="event"><pen variable="пв1"/>'
                   "</recorder></archive></project>")
        _, err = self.klapan("run . --cycles 30000 --record r --history 1MiB")
        (start,) = re.findall(r"r: The record starts after cycle (\d+)", err)
        self.assertIn(int(start), range(1, 25000))
        out, err = self.klapan("run . --replay r --watch пв2")
        self.assertEqual(out, "пв2=29999\n")
        self.assertIn(SAME, err)

    def test_a_run_names_the_forces_of_its_snapshot(self):
        self.program("пц1 = пц1 + 1")
        self.write("commands", "force пц1 = 7\ncycle\n")
        with open(self.folder / "commands", encoding="utf-8") as commands:
            self.klapan("debug main.krg --save-snapshot s", stdin=commands)
        self.assertEqual(self.klapan("run main.krg --snapshot s --cycles 2 --watch пц1"),
                         ("пц1=7\n", "klapan: s: Forced: пц1=7\n"))

    def test_another_project_is_named(self):
        self.program("пц1 = пц1 + 1")
        self.klapan("run main.krg --cycles 3 --record r")
        self.program("пц1 = пц1 + 2")
        _, err = self.klapan("run main.krg --replay r", 1)
        self.assertIn("these files differ: main.krg\n", err)
        self.assertIn("The replay differs", err)

    def test_the_debugger_has_it_as_the_past(self):
        self.program("пц1 = пц1 + 1")
        self.klapan("run main.krg --cycles 30 --record r")
        self.write("commands", "goto 12\nset пц1 = 100\ngoto 15\n")
        with open(self.folder / "commands", encoding="utf-8") as commands:
            _, err = self.klapan("debug main.krg --replay r --record again", stdin=commands)
        self.assertIn(SAME, err)
        out, err = self.klapan("run main.krg --replay again --watch пц1")
        self.assertEqual(out, "пц1=103\n")
        self.assertIn(SAME, err)


class FrozenFiles(CliTest):
    """These files were written once, and every later release must read them."""

    def test_snapshot(self):
        out, err = self.klapan(f"run {SAMPLES} --snapshot {SAMPLES}/format-1.klsnap --cycles 5 "
                               "--watch stopwatch.t,Насос.tripped")
        self.assertNotRegex(err, "Not carried over|New")
        self.assertEqual(out.splitlines()[-2:], ["stopwatch.t=2900", "Насос.tripped=1"])

    def test_record(self):
        # пц2 was 2 from cycle 3 and 5 from cycle 6, and ВД1 was 1 from cycle 3, of 10.
        out, err = self.klapan(f"run {SAMPLES}/counter.krg --replay {SAMPLES}/format-1.klrun "
                               "--watch пц1,пв1")
        self.assertEqual(out.splitlines()[-2:], ["пц1=31", "пв1=7"])
        self.assertEqual(err.count("\n"), 1)
        self.assertIn(SAME, err)


if __name__ == "__main__":
    tap.main()
