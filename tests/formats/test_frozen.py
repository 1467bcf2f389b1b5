"""Files that an earlier version stored still open, and those of a later one are left alone."""

import csv
import sqlite3
from contextlib import closing

import tap
from sample import AFTER_RUN, SampleTest

START_US = 1767225600 * 10**6  # 2026-01-01T00:00:00
RESTART = "project --state . --start 2026-01-01T00:02:00 --cycles 1"


class Frozen(SampleTest):
    def query(self, name, sql):
        with closing(sqlite3.connect(self.folder / name)) as connection:
            return connection.execute(sql).fetchall()

    def samples(self, recorder, pen):
        """Those of the sample's own run, by the second."""
        return dict(self.query("archive.sqlite", f"SELECT (time - {START_US}) / 1e6, value FROM "
                               f"samples WHERE pen = {recorder * 10000 + pen} AND quality = 192 "
                               f"AND time < {START_US} + 60e6"))

    def test_project(self):
        self.assertEqual(self.check_example("project"), ("", ""))
        events, _ = self.expect_run("project --cycles 6 --inputs project/входы.csv", AFTER_RUN)
        self.assertEqual([event.split("\t")[1:] for event in events], [
            ["Пользователь", "", "Мешалка включена, идёт отсчёт"],
            ["Авария1", "LT-101", "Уровень в баке, м: 2.5"],
            ["Информация", "", "Sound: sounds/Гудок.wav"]])
        self.assertIn("# 3 passed, 0 failed", self.klapan("test project")[0])
        self.klapan("render project/mimics/обзор.mimic -o panel.svg")
        self.assertIn('viewBox="0 0 400 240"', self.read("panel.svg"))

    def test_archive_gives_back_what_was_retained(self):
        events, _ = self.expect_run(RESTART, {
            "пв5": 40 * 0.25, "пл5": 1, "пц5": -40,
            "пв6": 2,  # minutes since the last cycle
            "пв7": 40,  # the last sample
            "итог.прежний": 40 * 1.5, "итог.есть_значение": 1, "итог.есть_статус": 1,
            "Hours.cycles": 41, "Hours.last.mass": 41 * 0.125, "Hours.last.marks[2]": 41 * -3,
            "Hours.shift": "Ночная смена"})
        self.assertEqual(events, [])

    def test_archive_keeps_its_records_through_a_run(self):
        self.klapan(f"run {RESTART}")
        # пц1 counts cycles, and the first is at second 0.
        self.assertEqual(self.samples(1, 1), {second: second + 1 for second in range(40)})
        self.assertEqual(self.samples(1, 2), {second: 2.5 for second in range(40)})
        self.assertEqual(self.samples(2, 1), {10: 11, 20: 21, 30: 31})
        self.assertEqual(self.samples(3, 1), {0: 1, 15: 16, 30: 31})
        self.assertEqual(self.query("archive.sqlite", "SELECT min, max FROM summaries "
                                    "WHERE pen = 10001 AND level = 0 ORDER BY first")[0], (1, 32))
        self.assertIn((START_US + 10**6, 2, 1, "LT-101", "Уровень в баке, м: 2.5"), self.query(
            "archive.sqlite", "SELECT time, cycle, status, position, text FROM events"))
        self.assertEqual(self.query("archive.sqlite", "SELECT number, text FROM documents"),
                         [(1, "Ведомость за 01.01.2026, циклов 2\n")])

    def test_snapshot(self):
        # The timer of 45 s started in cycle 1, so it ends in cycle 46.
        for cycle, has_ended in (45, 0), (46, 1):
            self.expect_run(f"project --snapshot cycle-40.klsnap --cycles {cycle - 40}", {
                "пц1": cycle, "пл1": has_ended, "пв9": cycle * 0.5, "АВ1": cycle * 1.5, "ВД1": 1,
                "Hours.last.marks[2]": cycle * -3, "Hours.shift": "Ночная смена"})

    def test_recording(self):
        _, err = self.klapan("run project --replay hardware.klrun --trace trace.csv "
                             "--watch РВ1,РВ3,ВА2,ВА2.quality,ВД2")
        self.assertIn("bit for bit", err)
        # The channel doubles the level, and falls back to -1.
        self.assertEqual(list(csv.reader(self.read("trace.csv").splitlines()))[1:], [
            "1 0 5 0 43 192 1".split(), "2 0.2 5 77 43 192 1".split(),
            "3 0.4 5 77 -1 0 0".split(), "4 0.6 5 77 20.5 192 1".split()])

    def test_attempts(self):
        listed = self.klapan("attempts project --state .")[0].splitlines()
        self.assertEqual([line.split("\t")[2:] for line in listed], [
            ["Петров Б.", "Уровень падает", "Failed", "0/100"],
            ["Иванова А.", "Уровень падает", "Passed", f"{100 - 10 - 20 - 4 * 1.5:g}/100"]])
        out = self.klapan("attempts project --state . --attempt 1 --replay")[0]
        for line in ("0:03\t−10\tHint: Посмотрите на уровень.", "0:03\t−20\tForbidden action",
                     "0:03\t−6\tOutside the limit", "0:07\t+100\tGoal met", "The replay agrees"):
            self.assertIn(line, out)

    def expect_refusal(self, name, command, status=1):
        before = (self.folder / name).read_bytes()
        self.assertRegex("".join(self.klapan(command, status)), "newer Klapan|reads only up to")
        self.assertEqual((self.folder / name).read_bytes(), before)

    def test_a_newer_text_is_refused_untouched(self):
        for name, old, command in [
                ("project.xml", 'project version="1', "run project --cycles 1"),
                ("project.xml", 'project version="1', "import project/склад.cfg project"),
                ("mimics/обзор.mimic", 'version="1', "check project"),
                ("scenarios/уровень.scenario", "версия 1", "test project"),
                ("exercises/уровень.exercise", "версия 1", "test project")]:
            with self.subTest(f"{name}: {command.split()[0]}"):
                text = self.read(f"project/{name}")
                self.write(f"project/{name}", text.replace(old, old + "00"))
                try:
                    self.expect_refusal(f"project/{name}", command)
                finally:
                    self.write(f"project/{name}", text)

    def test_a_newer_database_is_refused_untouched(self):
        # A run goes on without its archive.
        for name, command, status in [("archive.sqlite", f"run {RESTART}", 0),
                                      ("attempts.sqlite", "attempts project --state .", 1)]:
            with self.subTest(name):
                self.query(name, "PRAGMA user_version = 100")
                self.expect_refusal(name, command, status)

    def test_a_newer_state_is_refused_untouched(self):
        for name, options in [("cycle-40.klsnap", "--cycles 1 --snapshot"),
                              ("hardware.klrun", "--replay")]:
            with self.subTest(name):
                content = bytearray((self.folder / name).read_bytes())
                content[16] = 100  # the version follows the magic
                (self.folder / name).write_bytes(content)
                self.expect_refusal(name, f"run project {options} {name}")


if __name__ == "__main__":
    tap.main()
