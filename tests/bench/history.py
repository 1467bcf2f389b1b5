"""The debugger's cost. Usage: history.py BENCH-HISTORY. Exits with 1 if a target is missed."""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import KRUGOL_PROGRAM
from logic import conveyors

UNITS = 500
IDLE_LINES = 100
WORKLOAD = Path(__file__).resolve().parents[3] / "shared" / "bench" / "workload.py"


def write_workload(folder):
    if not WORKLOAD.exists():
        print(f"the {UNITS} tanks are not beside the checkout, so {UNITS} conveyors stand in")
        return KRUGOL_PROGRAM.format(body=conveyors(UNITS).krugol)
    subprocess.run([sys.executable, WORKLOAD, str(UNITS), folder], check=True)
    return (folder / "tanks.krg").read_text(encoding="utf-8")


def main(bench):
    with tempfile.TemporaryDirectory() as name:
        head, end, tail = write_workload(Path(name)).rpartition("Конец")
        first = head.count("\n") + 2
        idle = "Если пл65535 {\n" + "пц65535 = 1\n" * IDLE_LINES + "}\n"
        program = Path(name) / "idle.krg"
        program.write_text(head + idle + end + tail, encoding="utf-8")
        sys.exit(subprocess.call([bench, program, str(first), str(first + IDLE_LINES - 1)]))


if __name__ == "__main__":
    main(*sys.argv[1:])
