"""check, functions, new, and the usage of all commands."""

import json
import os

import tap
from harness import ROOT, CliTest


class Usage(CliTest):
    def test_help_and_version(self):
        self.assertIn("functions", self.klapan("--help")[0])
        self.assertIn("ВА1=sine", self.klapan("run --help", env={"LC_ALL": "C"})[0])
        self.assertRegex(self.klapan("--version")[0], r"^klapan \d+\.\d+\.\d+\n$")

    def test_wrong_usage(self):
        self.program("пв1=1")
        self.assertIn("did you mean “check”", self.klapan("chekc", 2)[1])
        run = ["--cycles 0", "--cycles x", "--for 10", "--for 0s", "--cycles 1 --for 1s", "--fast",
               "--cycle 0ms", "--start noon", "--set пв1", "--watch ,", "--generator пв1=saw",
               "--hart-error 8", "--hart-error 0.1=1", "--cycles 9000000000000000000", "--cycles",
               "--fault ВА1", "--fault ВА1:break@", "--fault ВА1:break@5",
               "--fault ВА1:break@2s..1s"]
        for command in ["", "check", "new", "check a b", "check main.krg --platform pc",
                        *(f"run main.krg {options}" for options in run)]:
            with self.subTest(command):
                out, err = self.klapan(command, 2)
                self.assertEqual(out, "")
                self.assertIn("--help", err)


class Check(CliTest):
    def test_every_problem_is_reported(self):
        self.program("пв1=нет_такого\nпв2=и_такого")
        self.write("v.csv", "name,max\nВА1,много\n")
        _, err = self.klapan("check main.krg --variables v.csv", 1)
        for place in ("main.krg:3:5", "main.krg:4:5", "v.csv:2:5"):
            self.assertIn(f"{place}: error: ", err)

    def test_platform(self):
        self.program("пв1=Фил_в32(1, пв2, 5)")
        self.assertEqual(self.klapan("check main.krg"), ("", ""))
        self.assertIn("main.krg:3:5", self.klapan("check main.krg --platform controller-7.1", 1)[1])

    def test_simulation(self):
        self.program("пв1=1")
        self.write("PROJECT.XML", '<project version="1"><programs><program file="main.krg"/>'
                   '</programs><simulation>\n<hart error="9"/></simulation></project>')
        self.assertIn("PROJECT.XML:2:1: error: ", self.klapan("check .", 1)[1])

    def test_what_is_no_program(self):
        os.mkfifo(self.folder / "pipe.krg")
        self.write("notes.txt", "")
        for path, cause in (("pipe.krg", "pipe"), ("notes.txt", ".krg"), (".", "not a project"),
                            ("lost.krg", "no such file")):
            self.assertIn(cause, self.klapan(f"check {path}", 1)[1].partition("error:")[2])

    def test_examples_are_clean(self):
        projects = sorted((ROOT / "projects").glob("*/project.xml"))
        self.assertTrue(projects)
        for project in projects:
            self.assertEqual(self.check_example(project), ("", ""))


class Functions(CliTest):
    def test_list_and_help(self):
        self.assertIn("Сообщение", self.klapan("functions")[0])
        out, _ = self.klapan("functions hart2_result")
        for part in ("Y4", "107", "Platforms:", "Fidelity:"):
            self.assertIn(part, out)

    def test_near_name(self):
        self.assertIn("did you mean “Сообщение”", self.klapan("functions Собщение", 1)[1])

    def test_json(self):
        entries = json.loads(self.klapan("functions --json")[0])
        for entry in entries:
            self.assertLessEqual({"names", "language", "inputs", "outputs", "fidelity", "summary"},
                                 set(entry))
        [timer] = json.loads(self.klapan("functions тз --json")[0])
        self.assertIn(timer, entries)
        self.assertEqual([pin["type"] for pin in timer["inputs"]], ["i16", "b", "r32"])

    def test_a_clashing_name_shows_each(self):
        out, _ = self.klapan("functions mux")
        self.assertRegex(out, r"(?s)^Мул, \w+ \(КРУГОЛ\)\n.*\nMUX \(Каскад\)\n")
        found = json.loads(self.klapan("functions mux --json")[0])
        self.assertEqual([entry["language"] for entry in found], ["krugol", "kaskad", "iec"])
        self.assertEqual(json.loads(self.klapan("functions mux --json --language Каскад")[0]),
                         found[1:2])
        self.assertCountEqual(found[1]["types"], ["b", "i32", "r64", "time", "datetime"])

    def test_one_language(self):
        out, _ = self.klapan("functions mux --language kaskad")
        self.assertIn("MUX(K: INTEGER, IN1: TYPE, IN2: TYPE): TYPE", out)
        self.assertNotRegex(out, "Platforms|Цел|Вещ")
        listing, _ = self.klapan("functions --language kaskad")
        self.assertRegex(listing, r"(?s)^== Каскад ==\n.*\n  TSTART ")
        self.assertNotIn("== КРУГОЛ", listing)
        self.assertIn("of КРУГОЛ", self.klapan("functions ТЗ --language kaskad", 1)[1])
        self.assertIn("krugol, kaskad", self.klapan("functions --language st", 2)[1])


class New(CliTest):
    def test_in_kaskad(self):
        self.klapan("new tank --language kaskad")
        self.assertIn("BEGIN", self.read("tank/main.kst"))
        self.assertEqual(self.klapan("run tank --set ВА1=10 --for 1s --watch ДВ1"), ("ДВ1=1\n", ""))

    def test_it_runs(self):
        self.klapan("new 'цех/А & <Б>'")
        self.assertEqual(self.klapan("run 'цех/А & <Б>' --set ВА1=10 --for 1s --watch ДВ1"),
                         ("ДВ1=1\n", ""))

    def test_nothing_is_overwritten(self):
        self.write("variables.csv", "mine")
        self.assertIn("already exists", self.klapan("new .", 1)[1])
        self.assertEqual(os.listdir(self.folder), ["variables.csv"])
        self.assertEqual(self.read("variables.csv"), "mine")

    def test_a_project_in_capitals_is_not_hidden_by_a_new_one(self):
        self.write("PROJECT.XML", "mine")
        for command in ("new .", "new . --example tank"):
            self.assertIn("PROJECT.XML” already exists", self.klapan(command, 1)[1])
            self.assertEqual(os.listdir(self.folder), ["PROJECT.XML"])


if __name__ == "__main__":
    tap.main()
