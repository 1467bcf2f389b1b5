"""--fault, and the plant's variables on the command line."""

import tap
from harness import CliTest

PROJECT = """<project version="1">
<programs><program file="main.krg"/></programs>
<plant><motor name="М1" run="ДВ1" running="ВД1"/></plant></project>"""


class Faults(CliTest):
    def setUp(self):
        super().setUp()
        self.program("ДВ1 = 1 пл1 = ВД1 пв1 = ВА1")
        self.write("project.xml", PROJECT)

    def trace(self, path, options, name):
        self.klapan(f"run {path} --cycles 6 --cycle 1s {options} --watch {name} "
                    "--trace out.csv --events log.tsv")
        return [float(row.split(",")[2]) for row in self.read("out.csv").splitlines()[1:]]

    def test_a_fault_comes_and_goes_on_time(self):
        self.assertEqual(self.trace(".", "", "пл1"), [0, 1, 1, 1, 1, 1])
        self.assertEqual(self.trace(".", "--fault М1:trip@2s..4s", "пл1"), [0, 1, 0, 0, 1, 1])
        self.assertEqual(self.trace(".", "--fault M1:trip@1.1s..1.2s", "М1.защита"),
                         [0, 0, 1, 0, 0, 0])

    def test_spans_of_one_fault_may_touch_and_overlap(self):
        for first, second in (("1s..5s", "2s..3s"), ("3s..5s", "1s..3s"), ("1s..4s", "2s..5s")):
            with self.subTest(first):
                options = f"--fault М1:trip@{first} --fault М1:trip@{second}"
                self.assertEqual(self.trace(".", options, "М1.защита"), [0, 1, 1, 1, 1, 0])
        options = "--fault ВА1:drift=1@1s --fault ВА1:drift=10@2s..4s"
        self.assertEqual(self.trace(".", options, "пв1"), [0, 1, 11, 21, 22, 23])

    def test_a_generator_cannot_drive_what_a_model_does(self):
        error = self.klapan("run . --cycles 1 --generator ВД1=square:0:1:2s", 1)[1]
        self.assertIn("already driven by the model “М1”", error)

    def test_a_plant_program_is_not_for_programs_lst(self):
        self.write("model.krg", "Программа Модель Начало ВА1 = ВА1 + 1 Конец")
        self.write("project.xml", PROJECT.replace(
            "<programs>", '<programs><program file="model.krg" role="plant"/>'))
        self.write("programs.lst", "main\n")
        self.assertEqual(self.trace(".", "", "пв1"), [1, 2, 3, 4, 5, 6])
        self.write("programs.lst", "main\nmodel\n")
        self.assertIn("programs.lst:2:1: error: this program has the role “plant”",
                      self.klapan("run . --cycles 1", 1)[1])

    def test_a_lone_program_has_faults_of_signals(self):
        self.assertEqual(self.trace("main.krg", "--set ВА1=10 --fault ВА1:drift=2@3s", "пв1"),
                         [10, 10, 10, 12, 14, 16])
        self.assertIn("00:00:03.000\tИнформация\tВА1\tSimulated fault: Drift", self.read("log.tsv"))

    def test_a_wrong_fault_is_explained(self):
        for fault, cause in (("М2:trip", "neither a model nor"), ("ДВ1:break", "neither"),
                             ("М1:leak", "stuck, trip, power-loss"), ("М1:trip=1", "no amount"),
                             ("ВД1:bounce=101", "from 0 to 100"), ("М1:", "not of the form")):
            with self.subTest(fault):
                self.assertIn(cause, self.klapan(f"run . --cycles 1 --fault {fault}", 1)[1])

    def test_a_model_s_output_cannot_be_set(self):
        self.assertIn("given by the plant", self.klapan("run . --cycles 1 --set М1.speed=1", 1)[1])


if __name__ == "__main__":
    tap.main()
