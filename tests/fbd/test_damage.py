"""A damaged file is checked and drawn, or refused: it never crashes or hangs."""

import os
import random
import re

import tap
from drawing import Diagram, DiagramTest, plcopen

ROUNDS = int(os.environ.get("KLAPAN_ROUNDS", 25))
ODD = ["", "0", "1", "3", "-1", "1e99", "nan", "9999999", "18446744073709551615", "EN", "ENO", "X1",
       "Y2", "Узел", "Схема", "TSTART", "Харт1_Рез", "Сообщение", "MAX", "true", "T#", "16#F", "'"]


def make_sample():
    inner = Diagram("Узел", "functionBlock")
    inner.declare("inputVars", "a", "INT", "2")
    inner.declare("outputVars", "b", "INT")
    inner.write("b", inner.operator("Слож", "a", "b"))
    d = Diagram()
    on, _ = d.block("ТЗ", {"EN": "пл3", "Вход": d.read("пл1").but(edge="rising"), "Задержка": "2"},
                    ["Выход", "ENO"], order=1, name="Таймер")
    d.write("пл2", d.jump("там", on).but(negated=True, delay=True))
    kept = d.keep("пц1", d.block("Узел", {"a": "пц1"}, "b"))
    d.write("пц2", d.operator("Макс", kept, "16#10"))
    d.text("kaskad", "BEGIN пц3 := 1; END;")
    return plcopen(d, inner)


def damage(text, rng):
    """Mostly leaves the XML well formed, so that the damage gets past the parser."""
    values = list(re.finditer(r'(?<==")[^"]*(?=")|(?<=<expression>)[^<]*', text))[3:]
    lines = text.split("\n")
    way, line = rng.randrange(10), rng.randrange(3, len(lines) - 2)
    if way < 7:
        spot = rng.choice(values)
        value = rng.choice(ODD) if way < 4 else rng.choice(values)[0]
        return text[:spot.start()] + value + text[spot.end():]
    lines[line:line + 1] = [] if way < 9 else [lines[line]] * 2
    return "\n".join(lines)


class Damage(DiagramTest):
    def test_damaged_files(self):
        self.write("main.xml", make_sample())
        self.klapan("check main.xml")
        for seed in range(ROUNDS):
            rng = random.Random(seed)
            text = make_sample()
            for _ in range(rng.randint(1, 4)):
                text = damage(text, rng)
            self.write("main.xml", text)
            for command in ("check main.xml", "render main.xml -o out.svg"):
                process = self.start(command)
                _, err = process.communicate(timeout=60)
                self.assertIn(process.returncode, (0, 1), f"seed {seed}: {err}")
                self.assertEqual(process.returncode == 1, "error: " in err, f"seed {seed}: {err}")
                self.assertNotRegex(err, "CRITICAL|Sanitizer|runtime error", f"seed {seed}")


if __name__ == "__main__":
    tap.main()
