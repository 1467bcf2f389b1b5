"""Каскад's points: the table's column, their fields, and saving them from run to run."""

import random
import sqlite3
from contextlib import closing

import tap
from harness import CliTest

TABLE = """\
name,point,board,input,min,max,initial,LLL,low_alarm,low_warning,high_warning,high_alarm,HHH
ВА1,10,1,1,-50,150,50,1,2,3,104,105,106
ВД1,20,2,1,,,1
РВ1,65535,,,,,7.5,,,,100
ДВ1,1,2,2
РВ2
"""
FIELDS = "LLL LL L H HH HHH TE_MIN TE_MAX D_MIN D_MAX TRACT VALUE".split()


class Points(CliTest):
    def project(self, body, table=TABLE):
        self.write("main.kst", "VAR x, y : FLOAT; i, n, e : INTEGER; a, b : BOOLEAN; END_VAR\n"
                   f"BEGIN\n{body}\nEND;\n")
        self.write("variables.csv", table)
        self.write("project.xml", '<project version="1"><programs><program file="main.kst"/>'
                   '</programs><variables file="variables.csv"/></project>')

    def watch(self, names, options="--cycles 1"):
        """Returns the last values, and keeps the events."""
        lines = self.klapan(f"run . {options} --watch {names}")[0].splitlines()
        count = len(names.split(","))
        self.events = "\n".join(lines[:-count])
        return [float(line.partition("=")[2]) for line in lines[-count:]]

    def test_fields(self):
        self.project("".join(f"пв{i} := Get_{field}(n);" for i, field in enumerate(FIELDS, 1))
                     + "i := Get_STATUS(n); e := GET_ERROR;")
        names = ",".join(f"пв{i + 1}" for i in range(len(FIELDS))) + ",i,e"
        for number, expected in [(10, [1, 2, 3, 104, 105, 106, -50, 150, 4, 20, 12, 50, 192, 0]),
                                 (20, [0] * 6 + [0, 1, 0, 1, 1, 1, 192, 0]),
                                 *((missing, [0] * 13 + [3]) for missing in (0, -1, 2, 65546))]:
            with self.subTest(number):
                self.assertEqual(self.watch(names, f"--cycles 1 --set n={number}"), expected)

    def test_fields_are_live(self):
        self.project("ВА1.high_trip := 120.0; x := Get_HHH(10); i := Get_STATUS(10);")
        self.assertEqual(self.watch("x,i", "--cycles 1 --set ВА1.raw=0"), [120, 0])

    def test_a_value_that_is_put_is_checked_and_output_in_the_same_cycle(self):
        self.project("Put_Value(65535, 101.0); Put_Value(1, 0.5); x := Get_VALUE(65535);")
        self.assertEqual(self.watch("x,РВ1,РВ1.alarms,ДВ1.raw"), [101, 101, 4, 1])

    def test_status(self):
        self.project("Put_Status(65535, n); i := Get_STATUS(65535); e := GET_ERROR;")
        for status, expected in (64, [64, 0, 0]), (0, [0, 1024, 0]), (32768, [192, 0, 2]):
            self.assertEqual(self.watch("i,РВ1.alarms,e", f"--cycles 2 --set n={status}"), expected)
            self.assertEqual(self.events.count("the status must be"), status == 32768)

    def test_the_heading_in_russian(self):
        self.project("x := Get_VALUE(3);",
                     "Имя;Номер точки;Начальное\nРВ1;0;1\nРВ2;0;1\nРВ3;3;2,5\n")
        self.assertEqual(self.watch("x"), [2.5])

    def test_faulty_rows(self):
        for table, message in [
                ("point\nВА1,5\nВД1,6\nРВ1,5", r"csv:4:5: .*point 5 is already ВА1"),
                ("point\nВА1,65536", r"csv:2:5: .*from 0 to 65535"),
                ("point\nВА1,-1", r"csv:2:5: .*from 0 to 65535"),
                ("point\nВА1,1.5", r"csv:2:5: error"),
                ("point\nВА1,вход", r"csv:2:5: error"),
                ("point,точка\nВА1,1,2", r"csv:1:12: error: .*repeats"),
                ("high_alarm,high_trip\nВА1,9,8", r"csv:2:7: .*“high_trip” is below")]:
            with self.subTest(table):
                self.project("x := Get_VALUE(5);", f"name,{table}\n")
                self.assertRegex("".join(self.klapan("check .", 1)), message)

    def test_unrelated_column_is_ignored_without_point_functions(self):
        for table in ["point\nРВ1,7,inlet", "Точка\nРВ1,7,до задвижки\nРВ2,0,3",
                      "точка\nРВ1,7,1\nРВ2,0,1", "point\nРВ1,7,70000", "point,точка\nРВ1,7,a,б"]:
            with self.subTest(table):
                self.project("x := РВ1;", f"name,initial,{table}\n")
                report = "".join(self.klapan("check ."))
                self.assertRegex(report, r"csv:1:14: warning: this column is ignored")
                self.assertEqual(report.count("warning:"), 1)
                self.assertEqual(self.watch("x"), [7])

    def test_saved_points_follow_a_model_from_run_to_run(self):
        self.project("Put_Value(n, y); Put_Status(n, e);"
                     "IF пл1 THEN SavePointVal(n); END_IF; IF пл2 THEN SavePointStatus(n); END_IF;"
                     "RestorePoint(n, x, i, a, b);")
        rng = random.Random(1)
        values, statuses = {}, {}
        for _ in range(25):
            number, value = rng.choice([10, 65535]), rng.choice([0, -2.5, 1e6])
            status = rng.choice([0, 64, -1, 192])
            saves_value, saves_status = rng.random() < 0.3, rng.random() < 0.3
            if saves_value:
                values[number] = value
            if saves_status:
                statuses[number] = status
            self.assertEqual(
                self.watch("x,i,a,b", f"--cycles 1 --state s --set n={number} --set y={value} "
                           f"--set e={status} --set пл1={saves_value:d} "
                           f"--set пл2={saves_status:d}"),
                [values.get(number, 0), statuses.get(number, 0), number in values,
                 number in statuses])
        self.assertEqual(len(values) + len(statuses), 4)
        self.assertEqual(self.watch("a,b", "--cycles 1 --set n=10"), [0, 0])

    def test_saving_keeps_the_other_cells_and_the_version(self):
        self.project("WriteR32(1, 4.0); SavePointStatus(1);")
        self.klapan("run . --cycles 1 --state s")
        self.project("Put_Value(1, 1.0); SavePointVal(1);")
        self.klapan("run . --cycles 1 --state s")
        self.project("RestorePoint(1, x, i, a, b); y := ReadR32(1);")
        self.assertEqual(self.watch("x,i,a,b,y,ДВ1", "--cycles 1 --state s"), [1, 192, 1, 1, 4, 0])
        with closing(sqlite3.connect(self.folder / "s/archive.sqlite")) as archive:
            self.assertEqual(archive.execute("PRAGMA user_version").fetchall(), [(1,)])
            self.assertEqual(archive.execute("SELECT * FROM cells").fetchall(),
                             [(0, 1, 0x40800000), (3, 1, 0x3F800000), (4, 1, 0x30000 + 192)])


if __name__ == "__main__":
    tap.main()
