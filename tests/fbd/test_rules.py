"""What a diagram computes. The expected values are worked out by hand."""

import tap
from drawing import Diagram, DiagramTest, Wire


def counter(name="Счёт"):
    """A block that adds “шаг” to “сумма” at each call."""
    inner = Diagram(name, "functionBlock")
    inner.declare("inputVars", "шаг", "INT", "1")
    inner.declare("outputVars", "сумма", "INT")
    inner.write("сумма", inner.operator("Слож", "сумма", "шаг"))
    return inner


class Order(DiagramTest):
    def test_a_variable_is_written_before_it_is_read_whatever_the_ids(self):
        d = Diagram()
        d.write("пц3", d.operator("Слож", "пц2", "1"))
        d.write("пц2", d.operator("Умн", "пц1", "10"))
        self.save(d)
        self.expect({"пц1": [1, 2]}, {"пц3": [11, 21]})

    def test_explicit_numbers_override_the_data(self):
        d = Diagram()
        d.write("пц3", d.operator("Слож", "пц2", "1", order=1))
        d.write("пц2", d.operator("Умн", "пц1", "10", order=2))
        d.write("пц4", d.operator("Слож", "пц2", "2", order=3))
        self.save(d)
        self.expect({"пц1": [1, 2]}, {"пц3": [1, 11], "пц4": [12, 22]})

    def test_a_block_numbered_before_its_feeder_gets_the_last_cycle(self):
        d = Diagram()
        d.write("пц2", d.operator("Слож", d.operator("Умн", "пц1", "10", order=2), "1", order=1))
        self.save(d)
        self.expect({"пц1": [1, 2, 3]}, {"пц2": [1, 11, 21]})

    def test_of_two_writers_the_higher_id_wins(self):
        d = Diagram()
        d.write("пц1", "1")
        d.write("пц1", "2")
        d.elements.reverse()
        self.save(d)
        self.expect({}, {"пц1": [2]})

    def test_a_value_that_fans_out_is_computed_once(self):
        d = Diagram()
        total = d.block("Счёт", {}, "сумма")
        d.write("пц1", total)
        d.write("пц2", d.operator("Слож", total, total))
        self.save(d, counter())
        self.expect({}, {"пц1": [1, 2, 3], "пц2": [2, 4, 6]})

    def test_a_box_in_a_loop_gives_all_its_wires_one_value(self):
        d = Diagram()
        old = d.read("пц1")
        d.write("пц1", d.operator("Слож", old, "1"))
        d.write("пц2", old)
        d.write("пц3", "пц1")
        self.save(d)
        self.expect({}, {"пц1": [1, 2], "пц2": [0, 1], "пц3": [1, 2]})

    def test_nested_diagrams_take_their_places_by_their_globals(self):
        inner = Diagram("Узел", "functionBlock")
        inner.write("пц3", inner.operator("Слож", "пц2", "пц3"))
        outer = Diagram("Обёртка", "functionBlock")
        outer.block("Узел", {}, [])
        d = Diagram()
        d.write("пц4", "пц3")
        d.block("Обёртка", {}, [])
        d.write("пц2", "пц1")
        self.save(d, outer, inner)
        self.expect({"пц1": [1, 2]}, {"пц4": [1, 3]})

    def test_computed_texts_take_their_places_by_their_variables(self):
        d = Diagram()
        d.write("пц4", "пц3")
        d.text("kaskad", "BEGIN пц3 := пц2 + 1; END;")
        d.text("krugol", "пц2 = пц1 * 10")
        self.save(d)
        self.expect({"пц1": [1, 2]}, {"пц4": [11, 21]})


class Feedback(DiagramTest):
    def test_a_loop_is_cut_where_it_turns_back(self):
        d = Diagram()
        held = d.operator("И", d.operator("ИЛИ", "пл1", Wire(100, "Выход")),
                          d.read("пл2").but(negated=True), at=100)
        d.write("пл3", held)
        self.save(d)
        self.expect({"пл1": [0, 1, 0, 0, 0], "пл2": [0, 0, 0, 1, 0]}, {"пл3": [0, 1, 1, 0, 0]})

    def test_a_loop_through_a_variable_is_cut_there(self):
        d = Diagram()
        d.write("пц2", d.keep("пц1", d.operator("Слож", Wire(100), "1"), at=100))
        self.save(d)
        self.expect({"пц1": ["", "", 10]}, {"пц2": [1, 2, 11]})

    def test_the_mark_says_where_the_delay_is(self):
        d = Diagram()
        first = d.operator("Слож", Wire(100, "Выход"), "пц1")
        d.operator("Умн", first.but(delay=True), "2", at=100)
        d.write("пц2", first)
        self.save(d)
        self.expect({"пц1": [1, 1, 1]}, {"пц2": [1, 3, 7]})

    def test_a_delay_outside_a_loop(self):
        d = Diagram()
        product = d.operator("Умн", "пц1", "10")
        d.write("пц2", d.operator("Выч", product, product.but(delay=True)))
        d.write("пц3", d.jump("туда", d.read("пц1").but(delay=True)))
        self.save(d)
        self.expect({"пц1": [1, 3, 6]}, {"пц2": [10, 20, 30], "пц3": [0, 1, 3]})

    def test_a_delayed_variable_is_one_cycle_old_wherever_it_is_written(self):
        d = Diagram()
        d.write("пц3", d.read("пц2").but(delay=True))
        d.write("пц2", "пц1")
        d.keep("пц4", d.operator("Слож", Wire(100, delay=True), "1"), at=100)
        self.save(d)
        self.expect({"пц1": [1, 2, 3]}, {"пц3": [0, 1, 2], "пц4": [1, 2, 3]})

    def test_a_loop_takes_its_type_from_what_comes_in_or_else_goes_out(self):
        d = Diagram()
        d.declare("localVars", "много", "DINT")
        d.write("пв2", d.operator("Слож", Wire(100, "Выход"), "пв1", at=100))
        d.write("много", d.operator("Слож", Wire(101, "Выход"), "20000", at=101))
        d.write("пв3", d.operator("Слож", Wire(102, "Выход"), "0.25", at=102))
        self.save(d)
        self.expect({"пв1": [0.5, 0.25]},
                    {"пв2": [0.5, 0.75], "много": [20000, 40000], "пв3": [0.25, 0.5]})
        self.assertEqual(self.klapan("check main.xml")[1], "")


class Pins(DiagramTest):
    def test_negation_and_edges_on_either_side(self):
        d = Diagram()
        d.write("пл2", d.read("пл1").but(edge="rising"))
        d.write("пл3", d.read("пл1", edge="falling"))
        d.write("пл4", d.block("И", {"IN1": "пл1", "IN2": "TRUE"}, [("OUT", {"negated": True})])[0])
        self.save(d)
        self.expect({"пл1": [0, 1, 1, 0, 0]},
                    {"пл2": [0, 1, 0, 0, 0], "пл3": [0, 0, 0, 1, 0], "пл4": [1, 0, 0, 1, 1]})

    def test_repeated_inputs_in_any_order_and_with_spares(self):
        d = Diagram()
        d.write("пц1", d.block("Add", {"Input4": "4", "Вход1": "1", "Input3": None, "IN2": "20"},
                               "Output"))
        self.save(d)
        self.expect({}, {"пц1": [25]})

    def test_overloaded_pins_take_their_wires_type(self):
        d = Diagram()
        d.write("пв2", d.operator("Дел", "пц1", "2"))
        d.write("пв3", d.operator("Дел", "пв1", "2"))
        d.write("пц2", d.operator("И", "пц1", "6"))
        self.save(d)
        self.expect({"пц1": [5], "пв1": [5]}, {"пв2": [2], "пв3": [2.5], "пц2": [4]})

    def test_one_constant_serves_pins_of_several_types(self):
        d = Diagram()
        one = d.read("1")
        for name in ("пл1", "пц1", "пв1"):
            d.write(name, one)
        self.save(d)
        self.expect({}, {"пл1": [1], "пц1": [1], "пв1": [1]})

    def test_a_logical_input_with_no_wire_is_0(self):
        d = Diagram()
        d.write("пл2", d.block("RS", {"Set": "пл1", "Reset": None}, "Output"))
        self.save(d)
        self.expect({"пл1": [0, 1, 0]}, {"пл2": [0, 1, 1]})

    def test_a_disabled_block_holds_its_outputs_and_its_chain_does_not_lag(self):
        d = Diagram()
        enabled, total = d.block("Счёт", {"EN": "пл1"}, ["ENO", "сумма"])
        d.write("пц2", d.block("Умн", {"EN": enabled, "Вход1": total, "Вход2": "пц1"}))
        self.save(d, counter())
        self.expect({"пл1": [1, 0, 1], "пц1": [10, 20, 30]}, {"пц2": [10, 10, 60]})

    def test_wires_and_block_memory_have_names(self):
        d = Diagram()
        d.block("ТЗ", {"Вход": d.block("Не", {"Вход": "пл1"}, at=50), "Задержка": "2"},
                ["Выход", "Прошло"], name="пауза", at=70)
        self.save(d)
        self.expect({}, {"Не_50.Выход": [1, 1, 1], "Схема.пауза.Выход": [0, 0, 1],
                         "ТЗ@70.Прошло": [0, 1, 2]})


class Units(DiagramTest):
    def test_each_nested_instance_has_its_own_memory(self):
        pair = Diagram("Пара", "functionBlock")
        pair.declare("outputVars", "всего", "INT")
        pair.write("всего", pair.operator("Слож", pair.block("Счёт", {}, "сумма", name="а"),
                                          pair.block("Счёт", {"шаг": "10"}, "сумма", name="б")))
        d = Diagram()
        d.write("пц1", d.block("Пара", {}, "всего", name="первая"))
        d.write("пц2", d.block("Пара", {"EN": "пл1"}, "всего", name="вторая"))
        self.save(d, pair, counter())
        self.expect({"пл1": [0, 1]}, {"пц1": [11, 22], "пц2": [0, 11],
                                      "Схема.первая.б.сумма": [10, 20], "вторая.а.сумма": [0, 1]})

    def test_diagrams_and_texts_call_each_other(self):
        d = Diagram()
        d.write("пц1", d.block("Вдвое", {"x": d.block("Втрое", {"x": "общее"}, "y")}, "y"))
        self.save(d)
        self.write("blocks.xml", self.read("main.xml").replace(d.xml(), counter().xml()))
        self.write("a.krg", "Глобальные_Переменные Начало Цел16 общее Конец\n"
                   "Программа А Начало общее = Счёт(2) Конец\n"
                   "Функция Вдвое Входные_Переменные Начало Цел32 x Конец\n"
                   "Выходные_Переменные Начало Цел16 y Конец Начало y = 2 * x Конец")
        self.write("b.kst", "FUNCTION_BLOCK Втрое VAR_INPUT x : INTEGER; END_VAR\n"
                   "VAR_OUTPUT y : INTEGER; END_VAR BEGIN y := 3 * x; END;")
        self.project("a.krg", "b.kst", "blocks.xml", "main.xml")
        self.expect({}, {"пц1": [12, 24]}, ".")

    def test_a_computed_text_has_pins_and_sees_the_diagrams_variables(self):
        d = Diagram()
        d.declare("localVars", "запас", "DINT", "100")
        [first] = d.text("kaskad", "VAR_INPUT x : INTEGER; END_VAR\n"
                         "VAR_OUTPUT y : INTEGER; END_VAR\n"
                         "BEGIN запас := запас - x; y := запас; END;", {"x": "пц1"}, ["y"])
        [second] = d.text("krugol", "Входные_Переменные Начало Цел32 x Конец\n"
                          "Выходные_Переменные Начало Вещ32 y Конец\n"
                          "Начало Если x < 98 { y = x / 2.0 } Конец", {"x": first}, ["y"])
        d.write("пв1", second)
        self.save(d)
        self.expect({"пц1": [1, 2]}, {"запас": [99, 97], "пв1": [0, 48.5]})

    def test_boxes_hold_attributes_expressions_and_times(self):
        d = Diagram()
        d.declare("localVars", "срок", "TIME")
        d.write("пв1", "ВА1.а14")
        d.write("пл1", "ВА1 * 2 > 5")
        d.write("срок", "1m2s30")
        self.save(d)
        self.expect({"ВА1.а14": [7, 8], "ВА1": [2, 3]},
                    {"пв1": [7, 8], "пл1": [0, 1], "срок": [62030, 62030]})

    def test_a_variable_may_be_named_like_a_keyword_of_a_text(self):
        d = Diagram()
        d.declare("localVars", "Выход", "INT")
        d.write("Выход", d.operator("Слож", "Выход", "2"))
        self.save(d)
        self.expect({}, {"Выход": [2, 4]})

    def test_a_long_chain(self):
        d = Diagram()
        wire = d.read("пц1")
        for _ in range(10000):
            wire = d.operator("Слож", wire, "1")
        d.write("пц2", wire)
        self.save(d)
        self.expect({"пц1": [5]}, {"пц2": [10005]})


if __name__ == "__main__":
    tap.main()
