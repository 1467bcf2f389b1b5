"""A diagram's state goes over to an edited one by the ids of its elements."""

import tap
from drawing import Diagram, DiagramTest


class Snapshots(DiagramTest):
    def draw(self, is_edited):
        inner = Diagram("Счёт", "functionBlock", iter(range(200, 300)))
        inner.declare("outputVars", "сумма", "INT")
        inner.write("сумма", inner.operator("Слож", "сумма", "1"))
        d = Diagram(ids=iter(range(100 if is_edited else 20, 200)))
        timers = [(3, "пв3"), (1, "пв1")] if is_edited else [(1, "пв1"), (2, "пв2")]
        for at, target in timers:
            pins = {"EN": "1", "Input": "1", "Delay": str(100 + is_edited)}
            d.write(target, d.block("ТЗ", pins, "Elapsed", at=at))
        d.write("пц1", d.block("Счёт", {}, "сумма", name="а", at=11))
        d.text("krugol", "(пл4, пв4) = ТЗ(, 1, 100)", at=15)
        self.save(d, inner)

    def test_blocks_go_by_id(self):
        self.draw(False)
        self.klapan("run main.xml --cycle 1s --cycles 5 --save-snapshot s")
        self.draw(True)
        out, err = self.klapan("run main.xml --cycle 1s --cycles 1 --snapshot s "
                               "--watch пв1,пв3,пв4,пц1")
        self.assertEqual(out.split(), ["пв1=5", "пв3=0", "пв4=5", "пц1=6"])
        self.assertEqual(err, "klapan: s: Not carried over: пв2, Схема.ТЗ@2\n"
                              "klapan: s: New: пв3, Схема.ТЗ@3\n")


if __name__ == "__main__":
    tap.main()
