"""Каскад beside КРУГОЛ in one project, its advice on mistakes, and its limits."""

import sys
from pathlib import Path

import tap

sys.path.append(str(Path(__file__).parents[2] / "cli"))
from harness import CliTest  # noqa: E402


def krugol(body, name="Проба"):
    return f"Программа {name}\nНачало\n{body}\nКонец\n"


class Mixed(CliTest):
    def project(self, files, plant=()):
        for name, text in files.items():
            self.write(name, text)
        programs = "".join(f'<program file="{name}" role="plant"/>' if name in plant
                           else f'<program file="{name}"/>' for name in files)
        self.write("project.xml", f'<project version="1"><programs>{programs}</programs></project>')

    def values(self, names, options="--cycles 1"):
        out, err = self.klapan(f"run . {options} --watch {names}")
        self.assertEqual(err, "")
        return [line.split("=")[1] for line in out.splitlines()]

    def test_programs_run_in_the_order_listed(self):
        self.project({"a.kst": "BEGIN пц1 := пц1 * 10 + 1; END;",
                      "b.krg": krugol("пц1 = пц1 * 10 + 2", "Вторая"),
                      "c.kst": "BEGIN пц1 := пц1 * 10 + 3; END;",
                      "d.krg": krugol("пц1 = пц1 * 10 + 4", "Четвёртая")})
        self.assertEqual(self.values("пц1"), ["1234"])

    def test_globals_are_shared(self):
        self.project({
            "a.krg": "Глобальные_Переменные Начало Цел16 Счёт Конец\n"
                     + krugol("Счёт = Счёт + 1\nLevel = Level + 0.25"),
            "b.kst": "VAR_GLOBAL Level : FLOAT := 1.0; END_VAR\n"
                     "BEGIN счёт := счёт * 3; level := level * 2.0; END;"})
        self.assertEqual(self.values("Счёт,Level", "--cycles 2"), ["12", "5.5"])

    def test_a_global_has_one_type(self):
        self.project({"a.krg": "Глобальные_Переменные Начало Лог g Конец\n" + krugol("g = 1"),
                      "b.kst": "VAR_GLOBAL g : FLOAT; END_VAR BEGIN END;"})
        self.assertRegex(self.klapan("check .", 1)[1], r"b\.kst:1:12: error: “g” is already")

    def test_calls_go_both_ways(self):
        self.project({
            "a.kst": "FUNCTION_BLOCK Split VAR_INPUT n : INTEGER; END_VAR\n"
                     "VAR_OUTPUT tens, ones : INTEGER; END_VAR\n"
                     "BEGIN tens := n / 10; ones := n mod 10; END;\n"
                     "BEGIN Вдвое(1.5, пв1); пв2 := Вдвое(4.0) + 1.0; пц3 := MUX(1, 10, 20); END;",
            "b.krg": "Глобальные_Переменные Начало Цел32 Десятки Цел32 Единицы Конец\n"
                     + krugol("(Десятки, Единицы) = Split(47)\nпц4 = MUX(1, 10, 20)")
                     + "Функция Вдвое Входные_Переменные Начало Вещ32 Число Конец\n"
                       "Выходные_Переменные Начало Вещ32 Итог Конец Начало Итог = Число * 2 Конец"})
        self.assertEqual(self.values("пв1,пв2,Десятки,Единицы,пц3,пц4"),
                         ["3", "9", "4", "7", "20", "10"])

    def test_recursion_across_languages_is_refused(self):
        self.project({"a.kst": "FUNCTION_BLOCK Ping BEGIN Понг; END; BEGIN Ping; END;",
                      "b.krg": "Функция Понг Начало Ping() Конец"})
        self.assertIn("not allowed: Ping → Понг → Ping", self.klapan("check .", 1)[1])

    def test_a_plant_program_runs_first(self):
        self.project({"control.krg": krugol("пц1 = пц1 * 10 + 2"),
                      "plant.kst": "BEGIN пц1 := 1; END;"}, plant=["plant.kst"])
        self.assertEqual(self.values("пц1"), ["12"])

    def test_listed_programs(self):
        self.project({"main.kst": "BEGIN Вызов(2); Вызов(1); Вызов(3); END;"})
        self.write("one.kst", "BEGIN пц1 := пц1 * 10 + 1; END;")
        self.write("two.krg", krugol("пц1 = пц1 * 10 + 2"))
        self.write("two.kst", "BEGIN пц1 := 0; END;")
        self.write("three.kst", "BEGIN пц1 := пц1 * 10 + 3; END;")
        self.write("programs.lst", "main\none.kst\ntwo\nthree.out\n")
        self.assertEqual(self.values("пц1"), ["213"])

    def test_times_are_set_as_their_literals(self):
        self.project({"m.kst": "VAR t, u : TIME; d : DATETIME; END_VAR BEGIN u := -t; END;"})
        options = "--cycles 1 --set m.t=-1m2s30 --set \"m.d='2009-09-01-09:00:00'\""
        self.assertEqual(self.values("m.u,m.d", options), ["62030", "2009-09-01T09:00:00.000"])


class Mistakes(CliTest):
    def check(self, body, status=1):
        self.write("m.kst", "VAR i : INTEGER; x : FLOAT; a : BOOLEAN; t : TIME; d : DATETIME;"
                            f" END_VAR BEGIN\n{body}\nEND;")
        return self.klapan("check m.kst", status)[1]

    def test_advice(self):
        for body, advice in [("t := t * 2;", "F_Tm(Tm_F(t) * 2.0)"), ("t := 0;", "0s0"),
                             ("a := 1;", "“TRUE”"), ("x := 1,5;", "not a comma"),
                             ('d := "2009-09-01-09:00:00";', "apostrophes"),
                             ("IF a THEN ELSE IF a THEN END_IF;", "“ELSEIF”"),
                             ("i := i mod x;", "F_I")]:
            with self.subTest(body):
                self.assertIn(advice, self.check(body))

    def test_a_block_named_as_its_file(self):
        self.write("m.kst", "BEGIN END;\nFUNCTION_BLOCK M BEGIN END;")
        self.assertRegex(self.klapan("check m.kst", 1)[1], r"m\.kst:2:16: .*rename the block")

    def test_limits(self):
        self.assertEqual(self.check("IF a THEN " * 199 + "END_IF;" * 199, 0), "")
        self.assertEqual(self.check("i := " + "i + " * 1990 + "1;", 0), "")
        for body, limit in [("IF a THEN " * 200 + "END_IF;" * 200, "200 levels"),
                            ("i := " + "(" * 100000, "200 levels"),
                            ("i := " + "i + " * 100000 + "1;", "2000 operators"),
                            (" " * 2**24, "16.0")]:
            errors = self.check(body)
            self.assertIn(limit, errors)
            self.assertEqual(errors.count("error:"), 1)


if __name__ == "__main__":
    tap.main()
