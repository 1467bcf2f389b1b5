"""Times a line of conveyors, written in КРУГОЛ and in C. Usage: logic.py KLAPAN

Each conveyor has a start latch, an interlock with the next, a drive that speeds up and coasts,
a belt position and a parcel count. Both programs must end with the same total. A time per cycle
is the best of several runs, less the best time of a run of one cycle.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CONVEYORS = 200
CONVEYOR_CYCLES = 20_000_000
REPEATS = 5

# Every real is a multiple of 1/64, so the two languages cannot round differently.
KRUGOL_CONVEYOR = """\
пл{i} = (пл{i} | пц{i} < 3) & пц{i} < {batch} & !(пл{next} & пв{next} > 3.5)
Если пл{i} {{
  Если пв{i} < {top} {{ пв{i} = пв{i} + 0.25 }}
}} Иначе_Если пв{i} > 0 {{ пв{i} = пв{i} - 0.125 }} Иначе {{ пц{i} = 0 }}
пв{belt} = пв{belt} + пв{i} * 0.125
Если пв{belt} >= {length} {{
  пв{belt} = пв{belt} - {length}
  пц{i} = пц{i} + 1
  Всего = Всего + 1
}}
"""
KRUGOL_PROGRAM = """\
Глобальные_Переменные Начало Цел32 Всего Конец
Программа Конвейеры
Начало
{body}Конец
"""
C_CONVEYOR = """\
on[{i}] = (on[{i}] || count[{i}] < 3) && count[{i}] < {batch} && !(on[{next}] && x[{next}] > 3.5f);
if (on[{i}]) {{
  if (x[{i}] < {top}f) x[{i}] += 0.25f;
}} else if (x[{i}] > 0) x[{i}] -= 0.125f; else count[{i}] = 0;
x[{belt}] += x[{i}] * 0.125f;
if (x[{belt}] >= {length}f) {{ x[{belt}] -= {length}f; count[{i}]++; total++; }}
"""
C_PROGRAM = """\
#include <stdio.h>
#include <stdlib.h>
_Bool on[65536]; short count[65536]; float x[65536]; int total;
__attribute__((noinline)) void scan(void) {{
{body}}}
int main(int argc, char **argv) {{
  for (long cycles = atol(argv[1]); cycles > 0; cycles--) scan();
  printf("%d\\n", total);
}}
"""


def write_program(path, program, conveyor, size):
    body = "".join(
        conveyor.format(i=i, next=i % size + 1, belt=size + i, batch=5 + i % 11,
                        top=2.0 + i % 3, length=4.0 + i % 7)
        for i in range(1, size + 1))
    path.write_text(program.format(body=body), encoding="utf-8")
    return path


def best_time(command):
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        output = subprocess.check_output(command, encoding="utf-8")
        times.append(time.perf_counter() - start)
    return min(times), output


def measure(command, size):
    """Returns the seconds to the end of cycle 1, the seconds per cycle, and the total."""
    cycles = CONVEYOR_CYCLES // size
    first, _ = best_time([*command, "1"])
    whole, output = best_time([*command, str(cycles)])
    return first, (whole - first) / (cycles - 1), int(output.split("=")[-1])


def measure_klapan(klapan, folder, size):
    source = write_program(folder / "line.krg", KRUGOL_PROGRAM, KRUGOL_CONVEYOR, size)
    return measure([klapan, "run", source, "--watch", "Всего", "--cycles"], size)


def measure_c(folder, size):
    source = write_program(folder / "line.c", C_PROGRAM, C_CONVEYOR, size)
    compiler = os.environ.get("CC", "cc").split()
    subprocess.run([*compiler, "-O2", "-o", folder / "line", source], check=True)
    return measure([folder / "line"], size)


def main(klapan):
    with tempfile.TemporaryDirectory() as name:
        _, c_cycle, c_total = measure_c(Path(name), CONVEYORS)
        first, cycle, total = measure_klapan(klapan, Path(name), CONVEYORS)
        large_first, large_cycle, _ = measure_klapan(klapan, Path(name), 10 * CONVEYORS)
    if total != c_total:
        sys.exit(f"the programs disagree: {total} parcels in КРУГОЛ, {c_total} in C")

    print(f"{CONVEYORS} conveyors, {total} parcels in both languages")
    print(f"  C, -O2      {c_cycle * 1e6:7.2f} µs a cycle")
    print(f"  КРУГОЛ      {cycle * 1e6:7.2f} µs a cycle   {cycle / c_cycle:5.1f} × C")
    print(f"  to cycle 1  {first * 1e3:7.2f} ms")
    print(f"{10 * CONVEYORS} conveyors, against {CONVEYORS}")
    print(f"  КРУГОЛ      {large_cycle * 1e6:7.2f} µs a cycle   {large_cycle / cycle:5.1f} ×")
    print(f"  to cycle 1  {large_first * 1e3:7.2f} ms           {large_first / first:5.1f} ×")


if __name__ == "__main__":
    main(*sys.argv[1:])
