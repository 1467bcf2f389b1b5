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
