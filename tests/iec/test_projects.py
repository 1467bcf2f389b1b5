"""IEC programs in projects: located variables, RETAIN, the period, and the example."""

import csv
import os
from pathlib import Path

import tap
from live import LiveTest, klapan

ECHO = """PROGRAM main
VAR
  button AT %IX0.0 : BOOL; lamp AT %QX0.0 : BOOL;
  given AT %IW0 : WORD; echo AT %QW0 : WORD;
  count AT %MW0 : INT; wide AT %ID0 : DINT;
END_VAR
lamp := button; echo := given; count := count + 1;
END_PROGRAM
"""
TIES = "name,location\nВД1,%IX0.0\nДВ1,%qx0.0\nВА1,%IW0\nАВ1,%QW0\nРВ1,%MW0\n"
TASKS = """PROGRAM p VAR n : INT; END_VAR n := n + 1; END_PROGRAM
CONFIGURATION c RESOURCE r ON PLC
  TASK fast(INTERVAL := T#40ms, PRIORITY := 0); TASK slow(INTERVAL := T#60ms, PRIORITY := 1);
  PROGRAM a WITH fast : p; PROGRAM b WITH slow : p;
END_RESOURCE END_CONFIGURATION
"""


class Projects(LiveTest):
    def make(self, text=ECHO, table=TIES, more="", programs="", name="project"):
        folder = self.folder / name
        folder.mkdir(exist_ok=True)
        (folder / "project.xml").write_text(
            '<project version="1"><variables file="variables.csv"/>'
            f'<programs>{programs}<program file="main.st"/></programs>{more}</project>')
        (folder / "variables.csv").write_text(table)
        (folder / "main.st").write_text(text)
        return folder

    def last(self, path, watch, *arguments):
        """The watched values after the last cycle."""
        trace = self.folder / "trace.csv"
        self.done = klapan("run", path, "--watch", watch, "--trace", trace, *arguments)
        self.assertEqual(self.done.returncode, 0, self.done.stderr)
        row = list(csv.reader(trace.read_text().splitlines()))[-1]
        return row[-len(watch.split(",")):]

    def passes(self, folder):
        done = klapan("test", folder)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn("ok 1", done.stdout)

    def test_values_pass_within_one_cycle(self):
        folder = self.make()
        for button, word, count in ("ВД1", "ВА1", "РВ1"), ("button", "%IW0", "count"):
            values = self.last(folder, "ВД1,ДВ1,ВА1,АВ1,РВ1,count", "--cycles", 1, "--set",
                               f"{button}=1", "--set", f"{word}=65535", "--set", f"{count}=-7")
            self.assertEqual(values, ["1", "1", "65535", "65535", "-6", "-6"])

    def test_a_value_that_does_not_fit_is_told_once(self):
        events = self.folder / "events"
        self.assertEqual(self.last(self.make(), "echo", "--cycles", 5, "--set", "ВА1=70000",
                                   "--events", events), ["65535"])
        self.assertEqual(events.read_text().count("does not fit"), 1)

    def test_forces_hold_on_either_side(self):
        folder = self.make()
        (folder / "scenarios").mkdir()
        (folder / "scenarios/forces.scenario").write_text(
            "force given = 9\nwait 1s\nexpect АВ1 = 9 & ВА1 = 0\n"
            "release given\nwait 1s\nexpect АВ1 = 0\n"
            "force ВА1 = 5\nwait 1s\nexpect echo = 5\n"
            "force АВ1 = 3\nwait 1s\nexpect echo = 5 & АВ1 = 3\n"
            "force lamp = 1\nwait 1s\nexpect ДВ1 & !ВД1\n")
        self.passes(folder)

    def test_bad_ties_are_refused_at_their_cell(self):
        for row, reason in (("ВА1,%ID0,", "24 bits"), ("ВД1,%IW0,", "a BOOL goes"),
                            ("ДВ1,%IX0.0,", "an input goes"), ("ВА1,%Z1,", "not an address"),
                            ("АВ1,%QW0,1", "cut the word short"), ("ВА2,%MW0,", "already tied")):
            done = klapan("check", self.make(table=f"name,location,board\nРВ1,%MW0,\n{row}\n"))
            self.assertEqual(done.returncode, 1)
            self.assertIn("variables.csv:3:5", done.stderr)
            self.assertIn(reason, done.stderr)

    def test_a_column_of_rooms_still_loads(self):
        folder = self.make_project("", "name,location,Location\nВА1,Цех 2,x\nВА2,% нет,y\n")
        self.assertEqual(klapan("check", folder).returncode, 0)

    def test_words_cross_modbus_exactly(self):
        if "modbus" not in klapan("drivers").stdout:
            self.skipTest("the Modbus driver is not built")
        table = "name,location,board,input,min,max\nВА1,%IW0,1,1,0,65535\nАВ1,%QW0,1,1,0,65535\n"
        channels = ('<channel variable="ВА1" format="u16" address="0"/>'
                    '<channel variable="АВ1" format="u16" address="0"/>')
        far = self.make_project(
            f'<server name="S" driver="modbus" port="0" writable="yes">{channels}</server>',
            "name,initial,max\nВА1,65533,65535\nАВ1,0,65535\n", name="far")
        plant = self.start(far, "--serve", "S", watch="АВ1")
        near = self.make(table=table, more=(
            f'<hardware><device name="D" driver="modbus" boards="1" host="127.0.0.1" '
            f'port="{plant.port()}">{channels}</device></hardware>'))
        self.start(near, "--hardware", watch="given").wait_until({"given": "65533"})
        plant.wait_until({"АВ1": "65533"})

    def test_a_program_may_be_the_plant(self):
        folder = self.make(programs='<program file="plant.st" role="plant"/>')
        (folder / "plant.st").write_text("PROGRAM plant %IW0 := %QW0 + 2; END_PROGRAM")
        self.assertEqual(self.last(folder, "ВА1,АВ1", "--cycles", 3), ["6", "6"])

    def test_listed_programs(self):
        folder = self.make()
        (folder / "first.krg").write_text("Программа П Начало Вызов(1) Вызов(1) Конец")
        (folder / "programs.lst").write_text("first\nmain.out\n")
        self.assertEqual(self.last(folder, "РВ1", "--cycles", 3), ["6"])

    def test_retained_values_outlive_runs_and_edits(self):
        def run(declared, *state):
            path = self.folder / "kept.st"
            path.write_text(
                f"PROGRAM p VAR RETAIN {declared} s : STRING; END_VAR VAR lost : INT; END_VAR "
                "n := n + 1; a[2] := a[2] - 1; lost := lost + 1; s := CONCAT(s, 'x'); END_PROGRAM")
            return self.last(path, "n,a[2],lost,s", "--cycles", 2, *state)

        state = "--state", self.folder / "state"
        first = "n : ULINT := 18446744073709551000; a : ARRAY [1..2] OF INT;"
        moved = "new : BOOL; a : ARRAY [0..3] OF INT; n : ULINT;"
        self.assertEqual(run(first, *state), ["18446744073709551002", "-2", "2", "xx"])
        self.assertEqual(run(moved, *state), ["18446744073709551004", "-4", "2", "xxxx"])
        self.assertEqual(run("n : INT; a : ARRAY [2..2] OF INT;", *state),
                         ["2", "-6", "2", "x" * 6])
        self.assertEqual(run(moved), ["2", "-2", "2", "xx"])

        record = self.folder / "run.klrun"
        recorded = run(moved, *state, "--record", record)
        self.assertEqual(recorded[1], "-8")
        self.assertEqual(self.last(self.folder / "kept.st", "n,a[2],lost,s", "--replay", record),
                         recorded)

    def test_period_divides_the_tasks_unless_it_is_given(self):
        def count(path, *arguments):
            return self.last(path, "a.n,b.n", "--cycles", 6, *arguments)

        folder = self.make(TASKS, "name\n")
        self.assertEqual(count(folder), ["3", "2"])
        self.assertEqual(count(folder / "main.st"), ["3", "2"])
        self.assertEqual(count(folder, "--cycle", "10ms"), ["2", "1"])
        self.assertEqual(count(self.make(TASKS, "name\n", '<cycle period="120ms"/>')), ["6", "6"])

    def test_new_project_runs(self):
        folder = self.folder / "new"
        self.assertEqual(klapan("new", folder, "--language", "iec").returncode, 0)
        self.assertEqual(self.last(folder, "ДВ1", "--cycles", 1, "--set", "ВА1=10"), ["1"])
        self.assertEqual(klapan("check", folder).stderr, "")

    def test_example(self):
        self.passes(Path(os.environ["KLAPAN_SOURCE_ROOT"]) / "projects/conveyor")


tap.main()
