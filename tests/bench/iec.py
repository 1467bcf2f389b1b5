"""The speed of IEC 61131-3. Usage: iec.py KLAPAN. Exits with 1 if a target is missed."""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import compare_growth, measure
from points import WORKLOAD
from scan import MOST_GROWTH

MOST_TIMES_KRUGOL = 1.5
BLOCK = """\
FUNCTION_BLOCK Lag VAR_INPUT x : REAL; END_VAR VAR_OUTPUT y : REAL; END_VAR
  y := y + (x - y) * 0.125;
END_FUNCTION_BLOCK
"""


def compare_tanks(klapan, folder):
    subprocess.run([sys.executable, WORKLOAD, "500", folder], check=True)
    krugol, iec = (measure([klapan, "run", folder / name, "--watch", total, "--cycles"], 50_000)
                   for name, total in (("tanks.krg", "пц60000"), ("tanks.st", "total")))
    if iec.total != krugol.total:
        sys.exit(f"500 tanks: IEC ST gives {iec.total}, but КРУГОЛ gives {krugol.total}")
    ratio = iec.cycle / krugol.cycle
    print(f"500 tanks in IEC ST: {iec.cycle * 1e6:.1f} µs a cycle, {ratio:.2f} × КРУГОЛ's time")
    return ratio


def instances(count):
    return ("".join(f"lag{i} : Lag;\n" for i in range(count)),
            "".join(f"lag{i}(x := 1.0);\n" for i in range(count)))


def timers(count):
    return (f"timers : ARRAY [0..{count}] OF TON;",
            f"FOR i := 1 TO {count} DO timers[i](IN := TRUE, PT := T#1h); END_FOR")


def measure_growth(klapan, folder, write):
    def prepare(count):
        declarations, body = write(count)
        source = folder / f"workload-{count}.st"
        source.write_text(f"{BLOCK}PROGRAM main VAR i : INT; {declarations} END_VAR {body} "
                          "END_PROGRAM\n")
        return [klapan, "run", source, "--watch", "i", "--cycles"], 10_000_000 // max(count, 10)

    return compare_growth(f"10,000 {write.__name__} against 1,000",
                          [prepare(count) for count in (0, 1000, 10_000)])


def main(klapan):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        growth = max(measure_growth(klapan, folder, write) for write in (instances, timers))
        if not WORKLOAD.is_file():
            print("500 tanks in IEC ST: skipped, since ../shared/bench/workload.py is absent")
        elif compare_tanks(klapan, folder) > MOST_TIMES_KRUGOL:
            sys.exit(f"the target is {MOST_TIMES_KRUGOL} × КРУГОЛ's time")
    if growth > MOST_GROWTH:
        sys.exit(f"the target is {MOST_GROWTH} × growth")


if __name__ == "__main__":
    main(*sys.argv[1:])
