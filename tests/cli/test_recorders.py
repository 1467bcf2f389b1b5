"""Recorders and section 6 of the library manual, whose examples give the expected values."""

import tap
from harness import CliTest

DAY = "010609,0,0,020609,0,0"
HOURLY = '<recorder number="1" period="1h"><pen variable="пв9"/></recorder>'
CHANGES = '<recorder number="1" kind="event"><pen number="5"/></recorder>'
# 11,000 at the first midnight, and 100 more each hour.
COUNTER = "Если пв9=0 { пв9=10900 } пв9=пв9+100"


class Recorders(CliTest):
    def project(self, recorders, body):
        self.program(f"пв9=пв9 {body}")
        self.write("project.xml", '<project version="1"><programs><program file="main.krg"/>'
                   f"</programs><archive>{recorders}</archive></project>")

    def values(self, options, names, **more):
        out, _ = self.klapan(f"run . --events e.tsv --watch {names} {options}", **more)
        return [float(line.split("=")[1]) for line in out.splitlines()]

    def statistic(self, recorders, body, arguments, options):
        self.project(recorders, f"{body} (пв1,пв2,пв3,пв4,пв5,пц1)=Статистика({arguments})")
        return self.values(options, "пв1,пв2,пв3,пв4,пв5,пц1")

    def test_a_day_of_a_basic_or_derived_recorder(self):
        derived = ('<recorder number="2" period="30m"><pen variable="пв9"/></recorder><recorder '
                   'number="3" kind="derived" source="2" period="1h"><pen statistic="max"/>'
                   "</recorder>")
        expected = {1: [12250, 0, 0, 0], 2: [294000, 0, 0, 0], 3: [13400, 0, 20609, 0],
                    4: [11100, 0, 10609, 10000], 5: [13400, 0, 20609, 0], 6: [2400, 0, 0, 0]}
        for number in 1, 3:
            # The derived pen needs the hour before the day for its point at midnight.
            for kind, outputs in expected.items():
                with self.subTest(recorder=number, kind=kind):
                    found = self.statistic(
                        HOURLY + derived, COUNTER, f"{number},1,{kind},{DAY},0",
                        "--start 2009-05-31T23:00:00 --set пв9=10800 --cycle 1h --cycles 28")
                    self.assertEqual(found, [*outputs, 0, 0])

    def changes(self, points, arguments):
        body = " ".join(f"пц2=ЗпСбТр2(1,5,{value},010609,{time},0,{quality})"
                        for time, value, quality in points)
        return self.statistic(CHANGES, body, f"1,5,{arguments}",
                              "--start 2009-06-01T18:00:00 --cycles 1")

    def test_two_hours_of_an_event_recorder(self):
        points = [(143000, 40, 192), (154000, 60, 192), (163000, 80, 192), (170000, 90, 64)]
        expected = {1: [(40 * 40 + 60 * 50 + 80 * 30) / 120, 1, 0, 0], 2: [180, 1, 0, 0],
                    3: [90, 0, 10609, 170000], 4: [40, 1, 10609, 143000],
                    5: [80, 1, 10609, 163000], 6: [50, 0, 0, 0]}
        for kind, outputs in expected.items():
            with self.subTest(kind=kind):
                found = self.changes(points, f"{kind},010609,150000,0,010609,170000,0,0")
                self.assertAlmostEqual(found[0], outputs[0], places=4)
                self.assertEqual(found[1:], [*outputs[1:], 0, 0])

    def test_a_flow_sums_to_a_volume_and_points_are_not_overwritten(self):
        points = [(150000, 40, 192), (153000, 80, 0), (150000, 999, 192)]
        self.assertEqual(self.changes(points, "2,010609,150000,0,010609,160000,0,3600")[:2],
                         [60, 2])

    def test_error_codes(self):
        for code, arguments in enumerate([f"1,2,1,{DAY}", f"1,1,7,{DAY}",
                                          "1,1,1,020609,0,0,010609,0,0", f"1,1,1,{DAY}"], 1):
            self.assertEqual(self.statistic(HOURLY, "", f"{arguments},0", "--cycles 1"),
                             [0, 0, 0, 0, 0, code])
        self.project(CHANGES, "пц1=ЗпСбТр(1,1,1) пц2=ЗпСбТр(1,5,1/пв9) пц3=ЗпСбТр(1,5,1,300226) "
                     "пц4=ЗпСбТр(1,5,1,,,,256) пц5=ЗпСбТр(1,5,7) пв1=ЧтТрТ(1,5)")
        self.assertEqual(self.values("--cycles 1", "пц1,пц2,пц3,пц4,пц5,пв1"), [1, 2, 3, 4, 0, 7])

    def test_a_controller_answers_in_the_next_cycle(self):
        for cycles, code in (1, 5), (2, 4):
            self.assertEqual(self.statistic(HOURLY, "", f"1,1,1,{DAY},0",
                                            f"--platform controller-8.0 --cycles {cycles}")[5],
                             code)

    def test_points_by_storage_interval(self):
        daily = ('<recorder number="2" kind="derived" source="1" period="1d">'
                 '<pen statistic="difference"/></recorder>')
        self.project(HOURLY + daily, f"{COUNTER} ПгТр1(1,1,1,1) пв1=ЧтТр(1,1,2,4) "
                     "пв2=ЧтТр(1,1,1,24) ЗпТр(1,1,1,3,0.5) пв3=ЧтТр(1,1,1,3) пв4=ЧтТр(2,1,1,30)")
        self.assertEqual(self.values("--start 2026-01-30T00:00:00 --cycle 1h --cycles 51",
                                     "пв1,пв2,пв3,пв4", env={"TZ": "Asia/Kolkata"}),
                         [11400, 15800, 0.5, 2400])

    def test_a_derived_period_spans_two_runs(self):
        self.project(HOURLY + '<recorder number="2" kind="derived" source="1" period="4h">'
                     '<pen statistic="sum"/></recorder>', "пв9=1 пв1=ЧтТрТ(2,1)")
        self.values("--state s --cycle 1h --cycles 3", "пв1")
        self.assertEqual(
            self.values("--state s --cycle 1h --cycles 3 --start 2026-01-01T03:00:00", "пв1"), [4])

    def test_an_event_recorder_has_a_deadband(self):
        recorder = ('<recorder number="1" kind="event"><pen variable="пв9" deadband="1.5"/>'
                    "</recorder>")
        found = self.statistic(recorder, "пв9=пв9+1", "1,1,2,010126,0,0,020126,0,0,0", "--cycles 7")
        self.assertEqual(found[0], 1 + 3 + 5)

    def test_mistakes_are_named(self):
        for recorders, cause in [(HOURLY + HOURLY, "already a recorder 1"),
                                 (HOURLY.replace("1h", "7h"), "divide a day"),
                                 (HOURLY.replace("пв9", "нет"), "нет"),
                                 ('<recorder number="1" kind="derived" period="1h"/>', "source")]:
            self.project(recorders, "")
            self.assertRegex(self.klapan("check .", 1)[1], f"project.xml:1:.*{cause}")


tap.main()
