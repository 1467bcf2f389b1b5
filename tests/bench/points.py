"""What input processing costs. Usage: points.py KLAPAN. Exits with 1 if the target is missed."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import best_time

WORKLOAD = Path(__file__).resolve().parents[3] / "shared" / "bench" / "workload.py"
POINTS = 10_000
MOST_SCANS = 100


def time_cycle(command, cycles):
    first, _ = best_time([*command, "1"])
    whole, output = best_time([*command, str(cycles)])
    return (whole - first) / (cycles - 1), output


def time_c_scan(folder):
    subprocess.run([sys.executable, WORKLOAD, "500", folder], check=True)
    compiler = os.environ.get("CC", "cc").split()
    subprocess.run([*compiler, "-O2", "-o", folder / "tanks", folder / "tanks.c"], check=True)
    return time_cycle([folder / "tanks"], 200_000)[0]


def time_points(klapan, folder):
    """Every ВА is a 4 to 20 mA channel with four limits, and one in ten is beyond a limit."""
    rows = "".join(f"ВА{n},{200 + n // 250},{n % 250 + 1},{85 if n % 10 == 0 else 30 + n % 40},"
                   "10,20,80,90,1\n" for n in range(1, POINTS + 1))
    table = folder / "variables.csv"
    table.write_text("name,board,input,initial,low_alarm,low_warning,high_warning,high_alarm,"
                     "hysteresis\n" + rows, encoding="utf-8")
    program = folder / "main.krg"
    program.write_text("Программа Пусто Начало пл1 = СПГ() Конец\n", encoding="utf-8")
    seconds, output = time_cycle([klapan, "run", program, "--variables", table, "--watch", "пл1",
                                  "--cycles"], 3000)
    if output.count("ВПГ=") != POINTS // 10 or not output.endswith("пл1=1\n"):
        sys.exit("the limits were not checked")
    return seconds


def main(klapan):
    if not WORKLOAD.is_file():
        print(f"{POINTS:,} ВА with limits: skipped, since ../shared/bench/workload.py is absent")
        return
    with tempfile.TemporaryDirectory() as name:
        seconds = time_points(klapan, Path(name))
        ratio = seconds / time_c_scan(Path(name))
    print(f"{POINTS:,} ВА with limits: {seconds * 1e6:.0f} µs a cycle, "
          f"{ratio:.0f} × one C scan of 500 units")
    if ratio >= MOST_SCANS:
        sys.exit(f"the target is under {MOST_SCANS} scans")


if __name__ == "__main__":
    main(*sys.argv[1:])
