"""What people and other tools write: it runs, or the message says what to write."""

import tap
from drawing import Diagram, DiagramTest, Wire, plcopen


class Spellings(DiagramTest):
    def says(self, d, words):
        self.save(d)
        self.assertIn(words, self.klapan("check main.xml", 1)[1])

    def test_literals_in_boxes_and_initial_values(self):
        cases = [("INT", "16#FF", 255), ("INT", "2#1010_0001", 161), ("INT", "8#17", 15),
                 ("DINT", "1_000_000", 1000000), ("INT", "INT#-5", -5), ("INT", "int#16#10", 16),
                 ("REAL", "REAL#2.5", 2.5), ("BOOL", "BOOL#1", 1), ("BOOL", "BOOL#TRUE", 1),
                 ("TIME", "T#2s", 2000), ("TIME", "TIME#1m_2s500ms", 62500),
                 ("TIME", "t#-1.5s", -1500), ("string", "'да нет'", "да нет"),
                 ("DT", "DT#2026-03-01-09:00:00", "2026-03-01T09:00:00.000")]
        d = Diagram()
        for n, (kind, text, _) in enumerate(cases):
            d.declare("globalVars", f"set{n}", kind)
            d.declare("globalVars", f"start{n}", kind, text)
            d.write(f"set{n}", text)
        self.save(d)
        self.expect({}, {f"{stem}{n}": [case[2]] for n, case in enumerate(cases)
                         for stem in ("set", "start")})

    def test_bad_literals(self):
        for text in ("16#FG", "2#2", "3#1", "16#", "INT#40000", "INT#", "INT#1.5", "T#5", "T#",
                     "WORD#1", "DT#2026-13-01-00:00:00", "'a$Nb'", "'", "'2026-03-01-09:00:00'"):
            with self.subTest(text):
                d = Diagram()
                d.write("пц1", text)
                self.says(d, "DT#2026-03-01-09:00:00")

    def test_the_manuals_pins_and_pins_with_no_name(self):
        d = Diagram()
        d.write("пц1", d.block("Выч", {"Х2": "3", "х1": "10"}, "У"))  # Cyrillic
        d.write("пц2", d.block("Минус", {"": "4"}, ""))
        self.save(d)
        self.expect({}, {"пц1": [7], "пц2": [-4]})

    def test_pins_that_are_not_certain(self):
        for inputs, output, words in (({"X": "1", "X2": "1"}, "Y", "no such pin"),
                                      ({"X1": "1", "X3": "1"}, "Y", "no such pin"),
                                      ({"X1": "1", "X2": "1"}, "Y2", "no such pin"),
                                      ({"": "1", "X2": "1"}, "Y", "formalParameter")):
            d = Diagram()
            d.block("Выч", inputs, output)
            self.says(d, words)

    def test_the_standards_blocks_run_beside_ours(self):
        d = Diagram()
        d.write("пв1", d.block("INT_TO_REAL", {"IN": "3"}, "OUT"))
        d.write("пл1", d.block("TON", {"IN": "TRUE", "PT": "T#2s"}, "Q"))
        d.write("пл2", d.block("TON", {"Input": "TRUE", "Delay": "1"}, "Output"))
        self.save(d)
        self.expect({}, {"пв1": [3, 3, 3], "пл1": [0, 0, 1], "пл2": [0, 1, 1]})

    def test_a_time_on_a_timer_says_the_unit(self):
        d = Diagram()
        d.block("ТЗ", {"Вход": "1", "Задержка": "T#2s"})
        self.says(d, "in seconds")

    def test_nothing_that_matters_is_passed_over(self):
        d = Diagram()
        d.add("outvariable", "", f"{d.read('1').point()}<expression>пл1</expression>")
        self.says(d, "<outVariable>")
        d = Diagram()
        d.block("Фронт", {"Вход": None})
        d.elements[0] = d.elements[0].replace(
            "<connectionPointIn/>",
            "<connectionPointIn><expression>1</expression></connectionPointIn>")
        self.says(d, "<inVariable>")
        d = Diagram()
        d.elements.append("</FBD></body><body><FBD>")
        self.says(d, "only one <body>")

    def test_a_function_an_instance_and_an_external(self):
        twice = Diagram("Вдвое", "function")
        twice.declarations.append("<returnType><INT/></returnType>")
        twice.declare("inputVars", "a", "INT")
        twice.write("Вдвое", twice.operator("MUL", "a", "2", order=0))
        d = Diagram()
        d.declare("localVars", "Таймер", 'derived name="ТЗ"')
        d.declare("externalVars", "Итог", "INT")
        d.write("Итог", Wire(d.block("Вдвое", {"a": "21"}, "").source))
        d.write("пл1", d.block("ТЗ", {"X2": "TRUE", "X3": "1"}, "Y1", name="Таймер"))
        self.write("main.xml", plcopen(d, twice).replace("</types>", (
            '</types><instances><configurations><configuration name="c"><globalVars>'
            '<variable name="Итог"><type><INT/></type></variable>'
            "</globalVars></configuration></configurations></instances>")))
        self.expect({}, {"Итог": [42, 42], "пл1": [0, 1]})

    def test_a_function_and_temporaries_start_afresh(self):
        for kind, section, expected in (("function", "localVars", [6, 6]),
                                        ("functionBlock", "tempVars", [6, 6]),
                                        ("functionBlock", "localVars", [6, 7])):
            inner = Diagram("Счёт", kind)
            inner.declare(section, "n", "INT", "5")
            inner.declare("outputVars", "q", "INT")
            inner.write("q", inner.keep("n", inner.operator("ADD", "n", "1")))
            d = Diagram()
            d.declare("tempVars", "t", "INT")
            d.write("пц1", d.block("Счёт", {}, "q"))
            d.write("пц2", d.keep("t", d.operator("ADD", "t", "1")))
            self.save(d, inner)
            self.expect({}, {"пц1": expected, "пц2": [1, 1]})

    def test_a_diagram_as_the_plant(self):
        d = Diagram()
        d.write("пц1", d.operator("ADD", "пц1", "1"))
        self.save(d)
        self.program("пц2 = пц1")
        self.write("project.xml", '<project version="1"><programs><program file="main.krg"/>'
                   '<program file="main.xml" role="plant"/></programs></project>')
        self.expect({}, {"пц2": [1, 2]}, ".")

    def test_a_listed_diagram(self):
        d = Diagram()
        d.write("пц1", d.operator("ADD", "пц1", "1"))
        self.save(d)
        self.program("пц2 = Вызов(1)\nпц2 = Вызов(1)")
        self.write("programs.lst", "main.krg\nmain.xml\n")
        self.project("main.krg")
        self.expect({}, {"пц1": [2, 4]}, ".")

    def test_a_platform_that_lacks_the_block(self):
        d = Diagram()
        d.write("пл1", d.operator("И", "пл2", "пл3"))
        self.save(d)
        self.klapan("check main.xml --platform controller-8.0")
        self.assertIn("block “И” (id 3)",
                      self.klapan("check main.xml --platform controller-7.0", 1)[1])


if __name__ == "__main__":
    tap.main()
