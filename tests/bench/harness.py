"""Builds and times one program in КРУГОЛ and in C. docs/performance.md has the method."""

import os
import resource
import subprocess
import sys
from typing import NamedTuple

REPEATS = 5

KRUGOL_PROGRAM = """\
Глобальные_Переменные Начало Цел32 Всего Конец
Программа Нагрузка
Начало
{body}Конец
"""
C_PROGRAM = """\
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
int total; long long now_us;
{declarations}
__attribute__((noinline)) void scan(void) {{
{body}}}
int main(int argc, char **argv) {{
  for (long cycles = atol(argv[1]); cycles > 0; cycles--, now_us += 100000) scan();
  printf("%d\\n", total);
}}
"""


class Workload(NamedTuple):
    """A cycle's statements in both languages. They must agree on Всего, which is `total` in C."""
    title: str
    cycles: int
    krugol: str
    c_declarations: str
    c: str


class Figures(NamedTuple):
    first: float  # processor seconds from starting the process to the end of cycle 1
    cycle: float  # seconds for each further cycle
    total: int


def children_time():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def best_time(command):
    times = []
    for _ in range(REPEATS):
        start = children_time()
        output = subprocess.check_output(command, encoding="utf-8")
        times.append(children_time() - start)
    return min(times), output


def measure(command, cycles):
    first, _ = best_time([*command, "1"])
    whole, output = best_time([*command, str(cycles)])
    return Figures(first, (whole - first) / (cycles - 1), int(output.split("=")[-1]))


def peak_memory(command):
    """In MiB. GNU time is small; a child of Python would start with Python's own peak."""
    done = subprocess.run(["/usr/bin/time", "--format=%M", *command], check=True, encoding="utf-8",
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(done.stderr.split()[-1]) / 1024


def write_krugol(klapan, folder, body):
    """Returns the command that runs it, up to the number of cycles."""
    source = folder / "workload.krg"
    source.write_text(KRUGOL_PROGRAM.format(body=body), encoding="utf-8")
    return [klapan, "run", source, "--watch", "Всего", "--cycles"]


def measure_c(folder, workload):
    source = folder / "workload.c"
    source.write_text(C_PROGRAM.format(declarations=workload.c_declarations, body=workload.c))
    compiler = os.environ.get("CC", "cc").split()
    subprocess.run([*compiler, "-O2", "-o", folder / "workload", source, "-lm"], check=True)
    return measure([folder / "workload"], workload.cycles)


def compare_with_c(klapan, folder, workload):
    native = measure_c(folder, workload)
    ours = measure(write_krugol(klapan, folder, workload.krugol), workload.cycles)
    if ours.total != native.total:
        sys.exit(f"{workload.title}: КРУГОЛ gives {ours.total}, but C gives {native.total}")
    ratio = ours.cycle / native.cycle
    print(f"{workload.title}: {ours.cycle * 1e6:.1f} µs a cycle, {ratio:.2f} × C's time")
    return ratio


def compare_sizes(klapan, folder, small, large):
    """Prints and returns the growth of what each adds to the cost of an empty program."""
    def cost(body, cycles):
        command = write_krugol(klapan, folder, body)
        figures = measure(command, cycles)
        return figures.cycle, figures.first, peak_memory([*command, "1"])

    empty = cost("", 1_000_000)
    cycle, first, memory = ((b - base) / (a - base) for base, a, b in zip(
        empty, cost(small.krugol, small.cycles), cost(large.krugol, large.cycles)))
    print(f"{large.title} against {small.title}: {cycle:.1f} × the time of a cycle, "
          f"{first:.1f} × the time to cycle 1, {memory:.1f} × the memory")
    return max(cycle, first, memory)
