"""--state: what outlives a run, and what happens when its folder is in trouble."""

import random
import resource
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import tap
from harness import CliTest

RUN = "run . --state s --watch пц1"


class State(CliTest):
    def setUp(self):
        super().setUp()
        self.project("пц1=ЧтениеЦ(1)+1 ЗаписьЦ(1,пц1) пв1=Пауза()")
        self.file = self.folder / "s/archive.sqlite"

    def project(self, body, keep="1d"):
        self.program(body)
        self.write("project.xml", '<project version="1"><programs><program file="main.krg"/>'
                   f'</programs><archive keep="{keep}"><recorder number="1" period="10ms">'
                   '<pen variable="пц1"/></recorder></archive></project>')

    def query(self, sql, state="s"):
        with closing(sqlite3.connect(self.folder / state / "archive.sqlite")) as connection:
            return connection.execute(sql).fetchall()

    def test_cells_and_the_pause(self):
        for count, (start, pause) in enumerate([("10:00:58", 0), ("10:00:59", 0), ("10:03:00", 3),
                                                ("09:58:30", -5)], 1):
            out, _ = self.klapan(f"{RUN},пв1 --cycles 1 --start 2026-01-01T{start}")
            self.assertTrue(out.endswith(f"пц1={count}\nпв1={pause}\n"), out)
            self.assertEqual("already reaches" in out, pause < 0)
        self.assertEqual(self.query("SELECT count(*) FROM events"), [(1,)])

    def test_a_stored_run_whose_time_is_no_date_is_passed_over(self):
        self.klapan(f"{RUN} --cycles 1 --start 2026-01-01T10:00:00")
        for count, stop in enumerate([-2**63 + 1, 2**63 - 1], 2):
            with closing(sqlite3.connect(self.file)) as connection, connection:
                connection.execute("INSERT INTO runs (start, stop) VALUES (0, ?)", (stop,))
            start = f"2026-01-01T10:{7 * (count - 1):02}:00"
            out, _ = self.klapan(f"{RUN},пв1 --cycles 1 --start {start}")
            self.assertTrue(out.endswith(f"пц1={count}\nпв1=7\n"), out)
            self.assertNotIn("already reaches", out)

    def test_only_real_time_has_a_default_folder(self):
        self.project('пц1=1 Сообщение("идёт")')
        env = {"XDG_STATE_HOME": str(self.folder / "home")}
        self.klapan("run . --cycles 1", env=env)
        self.assertEqual(list(self.folder.rglob("*.sqlite")), [])
        process = self.start("run .", env=env)
        process.stdout.readline()
        process.terminate()
        self.finish(process, 0)
        self.assertEqual(len(list(self.folder.glob("home/klapan/projects/*/*.sqlite"))), 1)

    def test_old_samples_are_deleted(self):
        self.project("пц1=1", keep="1m")
        self.klapan(f"{RUN} --cycle 1s --for 1h")
        [(count,)] = self.query("SELECT count(*) FROM samples")
        self.assertTrue(61 <= count <= 121, count)

    def expect_untouched(self, content, cause):
        self.file.write_bytes(content)
        self.assertRegex(self.klapan(f"{RUN} --cycles 3")[0], f"{cause}.*\nпц1=3\n")
        self.assertEqual(self.file.read_bytes(), content)

    def test_a_damaged_or_newer_file_is_left_alone(self):
        self.klapan(f"{RUN} --cycles 5000")
        whole = self.file.read_bytes()
        for content in b"x", b"text" * 999, whole[:-5000], whole[:-8192] + b"\xff" * 8192:
            self.expect_untouched(content, "damaged")
        self.file.write_bytes(whole)
        self.query("PRAGMA user_version = 99")
        self.expect_untouched(self.file.read_bytes(), "newer")

    def test_a_locked_file_is_written_once_it_is_free(self):
        self.klapan(f"{RUN} --cycles 1")
        with closing(sqlite3.connect(self.file)) as connection:
            connection.execute("BEGIN IMMEDIATE")
            process = self.start(f"{RUN} --start 2026-01-01T01:00:00")
            self.assertIn("locked by another program", process.stdout.readline())
        self.assertIn("written again", process.stdout.readline())
        self.assertRegex(self.klapan(f"{RUN} --cycles 1")[0], "another run.*\nпц1=1\n")
        process.terminate()
        count = int(self.finish(process, 0)[0].split("=")[1])
        self.assertEqual(self.query("SELECT count(*) FROM samples"), [(count,)])

    def test_a_full_disk(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        out, _ = self.klapan(f"{RUN} --cycles 30000", preexec_fn=limit)
        self.assertRegex(out, "not being written: the disk is full\nпц1=30000\n")
        self.assertEqual(self.query("PRAGMA integrity_check"), [("ok",)])

    def kill_again_and_again(self, seed):
        moments = random.Random(seed)
        for run in range(10):
            state = f"s{seed}"
            process = self.start(f"run . --state {state} --cycle 10ms --events /dev/null "
                                 f"--watch пц1 --trace {state}.csv "
                                 f"--start 2026-01-01T{run:02}:00:00")
            time.sleep(moments.uniform(0, 2))
            process.kill()
            process.communicate()
            trace = self.folder / f"{state}.csv"
            rows = trace.read_text().split("\n")[1:-1] if trace.exists() else []
            trace.unlink(missing_ok=True)
            if (self.folder / state / "archive.sqlite").exists():
                self.assertEqual(self.query("PRAGMA integrity_check", state), [("ok",)])
            out, _ = self.klapan(f"run . --state {state} --watch пц1 --cycles 1 "
                                 f"--start 2026-01-01T{run:02}:30:00")
            self.assertRegex(out, r"\Aпц1=\d+\n\Z")
            if rows:
                cycles_lost = int(rows[-1].split(",")[-1]) - (int(out.split("=")[1]) - 1)
                self.assertLessEqual(cycles_lost, 100)

    def test_a_hundred_kills(self):
        with ThreadPoolExecutor(10) as pool:
            list(pool.map(self.kill_again_and_again, range(10)))


tap.main()
