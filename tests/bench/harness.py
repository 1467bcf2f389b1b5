"""Builds and times one program in КРУГОЛ and in C. docs/performance.md has the method."""

import os
import resource
import statistics
import subprocess
import sys
from typing import NamedTuple

REPEATS = 5
# A small program adds a few milliseconds to the start of an empty one, so that takes more tries.
START_REPEATS = 25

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


def time_once(command):
    start = children_time()
    output = subprocess.check_output(command, encoding="utf-8")
    return children_time() - start, output


def best_time(command):
    return min(time_once(command) for _ in range(REPEATS))


def measure(command, cycles):
    first, _ = best_time([*command, "1"])
    whole, output = best_time([*command, str(cycles)])
    return Figures(first, (whole - first) / (cycles - 1), int(output.split("=")[-1]))


def peak_memory(command):
    """In MiB. GNU time is small; a child of Python would start with Python's own peak."""
    done = subprocess.run(["/usr/bin/time", "--format=%M", *command], check=True, encoding="utf-8",
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(done.stderr.split()[-1]) / 1024


def write_krugol(klapan, folder, body, name="workload"):
    """Returns the command that runs it, up to the number of cycles."""
    source = folder / f"{name}.krg"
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


def best_times_in_turn(commands, repeats):
    """They take turns, so a change in the machine's speed falls on all alike."""
    rounds = [[time_once(command)[0] for command in commands] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds)]


def compare_growth(title, runs):
    """`runs` has a command and its cycles for an empty, a small and a large program. Prints and
    returns the growth of what the last two add to the cost of the first."""
    starts = [[*command, "1"] for command, _ in runs]
    firsts = best_times_in_turn(starts, START_REPEATS)
    wholes = best_times_in_turn([[*command, str(cycles)] for command, cycles in runs], REPEATS)
    each = [(whole - first) / (cycles - 1)
            for whole, first, (_, cycles) in zip(wholes, firsts, runs)]
    peaks = [statistics.median(peak_memory(start) for _ in range(REPEATS)) for start in starts]
    cycle, first, memory = ((large - empty) / (small - empty)
                            for empty, small, large in (each, firsts, peaks))
    print(f"{title}: {cycle:.1f} × the time of a cycle, {first:.1f} × the time to cycle 1, "
          f"{memory:.1f} × the memory")
    return max(cycle, first, memory)


def compare_sizes(klapan, folder, small, large):
    return compare_growth(f"{large.title} against {small.title}", [
        (write_krugol(klapan, folder, "", "empty"), 1_000_000),
        (write_krugol(klapan, folder, small.krugol, "small"), small.cycles),
        (write_krugol(klapan, folder, large.krugol, "large"), large.cycles)])
