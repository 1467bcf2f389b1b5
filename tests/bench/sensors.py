"""What the temperature curves cost, against linear channels. Usage: sensors.py KLAPAN."""

import sys
import tempfile
from pathlib import Path

from harness import measure, write_krugol

POINTS = 10_000
CYCLES = 300


def time_cycle(klapan, folder, sensor):
    rows = "".join(f"ВА{n},200,{n},{sensor},600,{n % 600}\n" for n in range(1, POINTS + 1))
    table = folder / "channels.csv"
    table.write_text("name,board,input,sensor,max,initial\n" + rows, encoding="utf-8")
    *command, cycles = write_krugol(klapan, folder, "Всего = вц(ВА350)\n")
    figures = measure([*command, "--variables", table, cycles], CYCLES)
    if figures.total != 350:
        sys.exit(f"sensor type {sensor} reads 350 as {figures.total}")
    return figures.cycle


def main(klapan):
    with tempfile.TemporaryDirectory() as name:
        linear = time_cycle(klapan, Path(name), 0)
        for title, sensor in (("thermocouples", 6), ("resistance thermometers", 18),
                              ("thermocouple transmitters", 106)):
            seconds = time_cycle(klapan, Path(name), sensor)
            print(f"{POINTS:,} {title}: {seconds * 1e6:.0f} µs a cycle, "
                  f"{seconds / linear:.1f} × linear channels")


if __name__ == "__main__":
    main(*sys.argv[1:])
