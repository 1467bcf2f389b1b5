"""Controller profiles, non-linearity tables, programs.lst, the server and counter boards."""

import re

import tap
from harness import CliTest


class ProjectTest(CliTest):
    def project(self, settings="", body="пл1 = 1", table=None):
        if table is not None:
            self.write("v.csv", table)
            settings += "<variables file='v.csv'/>"
        self.write("project.xml", "<project version='1'><cycle period='1s'/><programs>"
                   f"<program file='main.krg'/></programs>\n{settings}</project>")
        self.program(body)

    def problems(self, status=1):
        """Each as FILE:LINE:COLUMN: SEVERITY."""
        self.report = self.klapan("check .", status)[1]
        return re.findall(r"([\w.]+:\d+:\d+: (?:error|warning))", self.report)

    def trace(self, names, cycles, path=".", options=""):
        """Returns a list of values for each name."""
        self.events = self.klapan(
            f"run {path} --cycles {cycles} --watch {names} --trace t.csv {options}")[0]
        rows = [line.split(",")[2:] for line in self.read("t.csv").splitlines()[1:]]
        return [[float(cell) for cell in column] for column in zip(*rows)]


class Profiles(ProjectTest):
    def check(self, controller, rows, status=1):
        self.project(f"<controller name='{controller}'/>" if controller else "",
                     table="name,board,input,sensor,regulator,measurement\n" + "\n".join(rows))
        return [problem.removeprefix("v.csv:") for problem in self.problems(status)]

    def test_each_fault_is_at_its_cell(self):
        rows = ["ВА1,13,1", "ВА2,12,65", "ВА3,1,1,19", "ДВ1,2,1", "АВ1,2,1", "ВА4,200,999,6"]
        self.assertEqual(self.check("TREI-5B-00", rows),
                         ["2:5: error", "3:8: error", "4:9: error", "6:7: error"])
        self.assertIn("its boards are 1–12, 200–255", self.report)
        self.assertIn("ДВ1 and АВ1 both drive output 1 of board 2", self.report)

    def test_what_each_controller_has_and_lacks(self):
        for controller, has, lacks in [
            ("trei 5b 02", ["ВА1,124,53,238"], ["ВА1,125,1"]),
            ("TREI-5B-05", ["ВА1,127,40,73"], ["ВА1,128,1", "ВА2,1,1,6", "ВА3,1,2,60"]),
            ("TREI-Smart-TP", ["ВА1,1,1,59"], ["ВА1,1,1,1", "ВА2,1,2,51"]),
            ("DevLink-C1000", ["ВД1,1,3", "ВД2,1,10", "ВА1,199,16", "ДВ1,200,1", "ДВ2,200,1"],
             ["ВА1,1,3", "ВД1,1,7", "ВД2,2,1", "ВД3,3,17", "ВД4,200,256"]),
            ("MDS-CPU", ["ВА1,1,8", "ВД1,1,8", "ДВ1,1,9"], ["ДВ1,1,8", "ВД1,1,9", "ВД2,2,1"]),
            ("OWEN-PLC210", ["ВА1,198,1", "ДВ1,199,1"], ["ВД1,197,1", "ВД2,1,1"]),
        ]:
            with self.subTest(controller):
                self.assertEqual(self.check(controller, has, 0), [])
                self.assertEqual(len(self.check(controller, lacks)), len(lacks))

    def test_a_pulse_regulator_takes_two_outputs(self):
        self.assertEqual(self.check("MDS-CPU", ["ВА1", "АВ1,1,9,,2,1", "ДВ1,1,10",
                                                "АВ2,1,16,,2,1"]), ["4:7: error", "5:7: error"])

    def test_an_unnamed_controller_warns_once_of_its_channels(self):
        self.assertEqual(self.check(None, ["ВА1,13,1", "ВА2,14,99"], 0), ["2:5: warning"])
        self.assertEqual(self.check(None, ["ВА1,1,1,73"]), ["2:9: error"])

    def test_an_unknown_controller(self):
        self.assertEqual(self.check("S7", ["ВА1"]), ["project.xml:2:1: error"])
        self.assertIn("OWEN-PLC210", self.report)

    def test_the_controller_gives_a_number_its_meaning(self):
        self.project("<controller name='TREI-5B-04'/>", table="name,board,input,sensor\nВА1,1,1,1")
        self.assertEqual(self.trace("ВА1", 1, options="--set ВА1.raw=8"), [[25]])


class Tables(ProjectTest):
    def look_up(self, element, text, calls):
        self.write("n.csv", text, "cp1251")
        self.project(f"<tables><{element} number='3' file='n.csv'/></tables>",
                     "\n".join(f"пв{i + 1} = {call}" for i, call in enumerate(calls)))
        names = ",".join(f"пв{i + 1}" for i in range(len(calls)))
        return [column[0] for column in self.trace(names, 1)]

    def test_curve(self):
        calls = [f"НЛн2(3, {x})" for x in (-1, 0.25, 0.5, 1.5, 9)] + ["НЛн3(3, 1, 1)"]
        self.assertEqual(self.look_up("curve", "Бак 3\r\nХ;Объём\r\n0;1\r\n0,5;3\r\n2,5;-1\r\n",
                                      calls), [1, 2, 3, 1, -1, 0])
        self.assertIn("there is no table 3", self.events)

    def test_a_curve_with_remarks(self):
        self.assertEqual(self.look_up("curve", "N,x,y,note\n1,0,0,dry\n2,4,8\n", ["N(3, 1)"]), [2])

    def test_surface(self):
        calls = [f"НЛн3(3, {at})" for at in ("5, 150", "10, 100", "-1, 999", "2.5, 200")]
        self.assertEqual(self.look_up("surface", "x\\y,100,200\n0,1,2\n10,3,10\n", calls),
                         [4, 3, 2, 4])

    def test_intervals(self):
        calls = [f"НЛн3Инт(3, {at})" for at in ("0.09, 199", "0.1, 199", "-1, 200", "5, 999")]
        self.assertEqual(self.look_up("intervals", "x,100,200\n0,1,2\n0.1,3,10\n", calls),
                         [1, 3, 2, 10])

    def test_faults(self):
        self.project("<tables><surface number='1' file='n.csv'/></tables>")
        for text, places in [("x,1,1\n0,1,2\n0,1,two\n", ["1:5", "3:1", "3:5"]),
                             ("x,1\n0,inf\n", ["2:3"]), ("x,1\n", ["1:1"]), ("x\n1\n", ["1:1"])]:
            self.write("n.csv", text)
            self.assertEqual(self.problems(), [f"n.csv:{place}: error" for place in places])

    def test_a_file_outside_the_project(self):
        self.project("<tables><curve number='1' file='../n.csv'/></tables>")
        self.assertEqual(self.problems(), ["project.xml:2:9: error"])


class Calls(ProjectTest):
    def listed(self, main, *bodies, units=""):
        self.project(body=main)
        names = [f"часть{i + 1}" for i in range(len(bodies))]
        for name, body in zip(names, bodies):
            self.write(f"{name}.krg", f"Программа {name}\nНачало\n{body}\nКонец\n{units}")
            units = ""
        text = "main.krg\r\n\r\n: части\r\n" + ".out \r\n".join(names)
        self.write("programs.lst", text, "cp1251")

    def test_only_the_first_runs_by_itself(self):
        self.listed("пц1 = Вызов(пц9) пц9 = пц9 + 1", "пв1 = пв1 + 1 пц1 = 5", "пв2 = 7 Вызов(1)")
        for path in (".", "main.krg"):
            self.assertEqual(self.trace("пв1,пв2,пц1", 4, path, "--set пц9=1"),
                             [[1, 2, 2, 2], [0, 7, 7, 7], [0, 0, 0, 0]])
            self.assertEqual(self.events.count("there is no program 3"), 1)

    def test_the_list_may_be_spelt_in_capitals(self):
        self.listed("Вызов(1)", "пв1 = пв1 + 1")
        (self.folder / "programs.lst").rename(self.folder / "PROGRAMS.LST")
        self.assertEqual(self.trace("пв1", 2, "main.krg"), [[1, 2]])

    def test_a_lone_program_that_is_not_the_first_ignores_the_list(self):
        self.listed("пв1 = 9", "пв1 = пв1 + 1")
        self.assertEqual(self.trace("пв1", 2, "часть1.krg"), [[1, 2]])

    def test_operands_are_read_before_the_call(self):
        self.listed("пц2 = 3 пв1 = 2 пц1 = пц2 + Вызов(1) пв2 = пв1 * пв1 + Вызов(2)",
                    "пц2 = 100", "пв1 = пв1 * 5 + 1")
        self.assertEqual(self.trace("пц1,пв2", 1), [[3], [4]])

    def test_a_called_program_may_change_a_loop_counter(self):
        self.listed("Для к1[1…2] { Вызов(1) пв1 = Фил(к1, 5, 1) }", "Для к1[9…9] { }")
        self.assertEqual(self.trace("пв1", 1), [[5]])

    def test_recursion_is_refused(self):
        self.listed("Вызов(1)", "пв1 = пв1 + 1 Вызов(2) Вызов(1)",
                    "пв2 = пв2 + 1 Вызов(0) Вызов(1)")
        self.assertEqual(self.trace("пв1,пв2", 2), [[1, 2], [1, 2]])
        self.assertEqual(self.events.count("would be recursion"), 3)

    def test_recursion_through_a_procedure_is_refused(self):
        self.listed("Пуск Вызов(1)", "пв1 = пв1 + 1 Пуск",
                    units="Процедура Пуск Начало пв2 = пв2 + 1 Вызов(1) Конец")
        self.assertEqual(self.trace("пв1,пв2", 1), [[1], [2]])

    def test_the_loop_limit_reaches_a_called_program(self):
        self.listed("Вызов(1)", "Пока 1 { }")
        out, err = self.klapan("run . --cycles 1", 3)
        self.assertIn("часть1.krg:3", out + err)

    def test_a_missing_file_keeps_its_number(self):
        self.listed("Вызов(1) Вызов(2)", "", "пв1 = 1")
        (self.folder / "часть1.krg").unlink()
        self.assertEqual(self.problems(0), ["programs.lst:4:1: warning"])
        self.assertEqual(self.trace("пв1", 1), [[1]])
        self.assertIn("there is no program 1", self.events)

    def test_a_path_outside_the_project(self):
        self.project()
        self.write("programs.lst", "main\n ../other.krg\n")
        self.assertEqual(self.problems(), ["programs.lst:2:2: error"])


class Server(ProjectTest):
    def test_standby(self):
        self.project("<server role='standby'/>", "пц1 = СервСтат() + 5")
        self.assertEqual(self.trace("пц1", 1), [[5]])

    def test_a_station_holds_a_hundred(self):
        self.project("<platform name='station-2.2'/>", "Для к1[1…пц1] { ПосВА(1) }",
                     "name,board,input\nВА1,1,1")
        for count in (100, 101):
            self.trace("пц1", 1, options=f"--set пц1={count}")
            self.assertEqual("queue is full" in self.events, count > 100)


class Counters(ProjectTest):
    TABLE = "name,board,input,sensor,max\nВА1,2,3,54,2e7\nВА2,2,3,53\nВА3,2,3,51"

    def simulate(self, settings, body):
        self.project(f"<simulation><counter board='2' input='3' {settings}/></simulation>",
                     "пц1 = пц1 + 1 " + body + " пв1 = Счетчик(2, 3)", self.TABLE)

    def test_one_input_gives_count_frequency_and_period(self):
        self.simulate("frequency='2' count='16777213'", "")
        self.assertEqual(self.trace("пв1,ВА1,ВА1.а57,ВА2,ВА3", 3),
                         [[16777213, 16777215, 1]] * 2 + [[0, 0, 1], [2] * 3, [0.5] * 3])

    def test_a_reset_is_no_overflow(self):
        self.simulate("frequency='2.5' count='16000000'", "Если пц1 = 2 { ССч(2, 3) }")
        self.assertEqual(self.trace("пв1,ВА1,ВА1.а57", 4),
                         [[16e6, 0, 3, 5], [16e6, 16000002, 3, 5], [0] * 4])

    def test_only_resetting_the_card_mends_it(self):
        self.simulate("frequency='10' fails-after='2s'",
                      "Если пц1 = 4 { ССч(2, 3) } Если пц1 = 5 { СММ(1, 2, 3) }")
        self.assertEqual(self.trace("пв1,ВА2", 6), [[0, 10, 20, 0, 0, 10], [10, 10, 0, 0, 0, 10]])

    def test_a_signal_that_is_set_by_hand(self):
        self.project("", "пв1 = Счетчик(2, 3) ССч(2, 3)", self.TABLE)
        self.assertEqual(self.trace("пв1,ВА1", 2, options="--set ВА1.raw=40"), [[40, 0]] * 2)

    def test_a_prover_with_settings(self):
        self.project("<simulation><prover board='1' input='1' frequency='250' pass='2s'/>"
                     "</simulation>", "ТПУ2(1, 1, 2, 4, 3, 5, 1, 1, 0) пв1 = РВ3 * РВ4 пл1 = ВД1")
        self.assertEqual(self.trace("РВ3,РВ4", 4), [[0, 0, 0, 500], [0, 0, 0, 2]])

    def test_faulty_settings(self):
        for settings in ("frequency='-1'", "count='2e7'", "pass='1s'", "fails-after='soon'"):
            self.simulate(settings, "")
            self.assertEqual(self.problems(), ["project.xml:2:13: error"])


if __name__ == "__main__":
    tap.main()
