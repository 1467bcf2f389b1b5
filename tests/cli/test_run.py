"""klapan run."""

import os
import resource
import select
import signal

import tap
from harness import CliTest


class Values(CliTest):
    def test_length(self):
        self.program("пц1=пц1+1")
        for options, count in (("--cycles 7", 7), ("--for 3s", 30), ("--for 1m --cycle 7s", 9)):
            self.assertEqual(self.klapan(f"run main.krg {options} --watch ПЦ1")[0],
                             f"ПЦ1={count}\n")

    def test_locales(self):
        self.write("насос.krg", "Программа П Начало пв2=пв1*2 Конец")
        for locale in ("C", "C.UTF-8", "ru_RU.UTF-8"):
            env = {"LC_ALL": locale, "LOCPATH": os.environ["KLAPAN_LOCPATH"]}
            out, _ = self.klapan("run насос.krg --cycles 2 --set пв1=0,25 --watch пв2 --trace -",
                                 env=env)
            self.assertEqual(out, "cycle,time,пв2\n1,0,0.5\n2,0.1,0.5\nпв2=0.5\n")

    def test_unknown_names_and_bad_values(self):
        self.program("пц1=1")
        _, err = self.klapan("run main.krg --cycles 1 --watch пв8 --set пв9=1 --set пц1=1.5 "
                             "--generator пв7=noise:0:1 --trace t.csv", 1)
        for name in ("пв7", "пв8", "пв9", "1.5"):
            self.assertIn(name, err)
        self.assertEqual(os.listdir(self.folder), ["main.krg"])

    def test_generator(self):
        self.program("пв2=пв1")
        self.klapan("run main.krg --for 4s --cycle 1s --generator пв1=ramp:0:8:4s --watch пв2 "
                    "--trace t.csv")
        self.assertEqual(self.read("t.csv"), "cycle,time,пв2\n1,0,0\n2,1,2\n3,2,4\n4,3,6\n")

    def test_a_trace_of_nothing_is_a_warning(self):
        self.program("пв2=пв1")
        command = "run main.krg --cycles 1 --trace -"
        out, err = self.klapan(command)
        self.assertEqual(out, "cycle,time\n1,0\n")
        self.assertRegex(err, "warning: .* --watch")
        self.assertEqual(self.klapan(f"{command} --watch пв2")[1], "")

    def test_fault(self):
        self.program("пц1=пц1+1\nПока пц1=3 { пв1=1 }")
        out, err = self.klapan("run main.krg --cycles 9 --watch пц1 --events e.tsv", 3)
        self.assertEqual(out, "пц1=3\n")
        self.assertRegex(err, r"main.krg:4:\d+: error: ")


class Inputs(CliTest):
    def trace(self, table, encoding="utf-8", status=0):
        self.program("пв2=пв1")
        self.write("in.csv", table, encoding)
        out, err = self.klapan("run main.krg --cycles 4 --set пв1=9 --inputs in.csv --watch пв2 "
                               "--trace -", status)
        return [row.split(",")[2] for row in out.splitlines()[1:-1]], err

    def test_forms(self):
        for table, encoding in (("cycle,пв1\n2,1.5\n3,\n4,-2\n", "utf-8"),
                                ("Опыт 1;\r\nЦИКЛ;ПВ1\r\n4;-2\r\n;\r\n2;1,5\r\n", "koi8-r"),
                                ("пв1\tВремя, с\n1,5\t0,1\n-2\t0,21\n", "utf-16"),
                                ("time,пв1\n100ms,1.5\n0.3,-2\n", "cp866"),
                                ("cycle,time,пв1\n2,0.1,1.5\n4,0.3,-2\n", "cp1251")):
            with self.subTest(encoding):
                self.assertEqual(self.trace(table, encoding), (["9", "1.5", "1.5", "-2"], ""))

    def test_a_repeated_row_wins_with_a_warning(self):
        values, err = self.trace("cycle,пв1\n1,1\n1,2\n")
        self.assertEqual(values, ["2"] * 4)
        self.assertIn("in.csv:3:1: warning: ", err)

    def test_every_fault_is_reported(self):
        _, err = self.trace("cycle,пв1,пв7,ПВ1\n0,1\n2,x\n,1\n", status=1)
        for place in ("1:11", "1:15", "2:1", "3:3", "4:1"):
            self.assertIn(f"in.csv:{place}: error: ", err)


class Events(CliTest):
    def test_rows(self):
        self.program('Сообщение("=1+1\tx") Сообщение(-5, 3)')
        out, _ = self.klapan("run main.krg --cycles 2 --start 2026-03-01T23:59:59 --cycle 1s")
        rows = [line.split("\t") for line in out.splitlines()]
        self.assertEqual([(time, position, text) for time, _, position, text in rows[1:3]],
                         [("2026-03-01T23:59:59.000", "", "-5 3"),
                          ("2026-03-02T00:00:00.000", "", "'=1+1 x")])

    def test_warnings_are_counted(self):
        self.program('пц1=1/пц2\nпц3=пц3+1 Сообщение(пц3)\nЕсли пц3>4500 { пц4=2/пц2 }')
        out, err = self.klapan("run main.krg --cycles 5000")
        self.assertIn("(500 times)", err)
        rows = out.splitlines()
        self.assertEqual(len(rows), 5002)
        rows[0] += " (5000 times)"
        rows[4502] += " (500 times)"
        self.assertEqual(self.klapan("run main.krg --cycles 5000 --events e.tsv"), ("", ""))
        self.assertEqual(self.read("e.tsv").splitlines(), rows)


class Files(CliTest):
    def setUp(self):
        super().setUp()
        self.program('Сообщение("такт") пц1=1')

    def test_inputs_are_never_overwritten(self):
        self.write("in.csv", "cycle\n")
        os.link(self.folder / "main.krg", self.folder / "twin")
        before = self.read("main.krg")
        for options in ("--trace twin", "--events ./main.krg", "--inputs in.csv --trace in.csv",
                        "--trace out --events out"):
            self.assertIn("overwrite", self.klapan(f"run main.krg --cycles 1 {options}", 2)[1])
        self.assertEqual((self.read("main.krg"), self.read("in.csv")), (before, "cycle\n"))

    def test_old_results_outlive_a_run_that_cannot_start(self):
        self.write("e.tsv", "old")
        _, err = self.klapan("run main.krg --cycles 1 --events e.tsv --trace no/t.csv", 1)
        self.assertIn("no/t.csv", err)
        self.assertEqual(self.read("e.tsv"), "old")

    def test_no_room(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        for cycles in (20, 10**9):
            _, err = self.klapan(f"run main.krg --cycles {cycles} --trace t.csv", 1,
                                 preexec_fn=limit)
            self.assertIn("cannot write “t.csv”", err)

    def test_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for command in ("run main.krg", "run main.krg --for 100d", "functions"):
            _, err = self.klapan(command, 1, stdout=writer)
            self.assertEqual(err.count("cannot write to standard output"), 1)


class Signals(CliTest):
    def stop(self, options, number, status):
        process = self.start(f"run main.krg --watch пц1 {options}")
        self.assertTrue(select.select([process.stdout], [], [], 60)[0], "no event came")
        process.send_signal(number)
        return self.finish(process, status)

    def test_real_time_stops_cleanly(self):
        self.program('Сообщение("такт") пц1=пц1+1')
        for number in (signal.SIGINT, signal.SIGTERM):
            out, err = self.stop("--cycle 1h", number, 0)
            self.assertEqual((out.split("\t")[-1], err), ("такт\nпц1=1\n", ""))

    def test_a_virtual_run_cut_short_is_no_success(self):
        self.program('Если пц1=0 { Для к1[1..200] { Сообщение("такт") } } пц1=1')
        out, err = self.stop("--for 30000d", signal.SIGINT, -signal.SIGINT)
        self.assertTrue(out.endswith("пц1=1\n"))
        self.assertRegex(err, r"\Aklapan: error: interrupted after cycle \d+\n\Z")

    def test_a_terminal_shows_progress(self):
        self.program("пц1=1")
        process, terminal = self.start_on_terminal(
            "run main.krg --cycles 900000000000 --watch пц1", r"0%: cycle \d+ of 900000000000")
        process.send_signal(signal.SIGINT)
        self.read_terminal(terminal, r"\r\x1b\[Kklapan: error: interrupted")
        self.assertEqual(self.finish(process, -signal.SIGINT)[0], "пц1=1\n")


if __name__ == "__main__":
    tap.main()
