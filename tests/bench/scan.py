"""The speed of the scan cycle. Usage: scan.py KLAPAN. Exits with 1 if a target is missed."""

import sys
import tempfile
from pathlib import Path

from blocks import timers_and_filters
from harness import compare_sizes, compare_with_c
from logic import conveyors

MOST_TIMES_C = 3
# Ten, with room for a program that outgrows the processor's caches.
MOST_GROWTH = 15


def main(klapan):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ratios = [compare_with_c(klapan, folder, workload)
                  for workload in (conveyors(200), timers_and_filters(20000))]
        growths = [compare_sizes(klapan, folder, make(size), make(10 * size))
                   for make, size in ((conveyors, 1000), (timers_and_filters, 2000))]
    if max(ratios) > MOST_TIMES_C or max(growths) > MOST_GROWTH:
        sys.exit(f"the targets are {MOST_TIMES_C} × C's time, and {MOST_GROWTH} × growth")


if __name__ == "__main__":
    main(*sys.argv[1:])
