"""Adds up the TAP subtests in Meson's test logs, and prints one line.

Usage: test_summary.py TESTLOG.json...
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

RESULT = re.compile(r"^(not )?ok\b(.*)$", re.MULTILINE)
SKIP = re.compile(r"#\s*(skip|todo)", re.IGNORECASE)


def outcomes(program):
    """Yields (outcome, name) for each subtest of one test program."""
    results = []
    output = program.get("stdout") or ""
    for failed, text in RESULT.findall(output):
        outcome = "skipped" if SKIP.search(text) else "failed" if failed else "passed"
        results.append((outcome, f"{program['name']}:{text}"))
    yield from results

    # A crash, a leak or a time-out leaves no “not ok” behind.
    ended_well = program["result"] in ("OK", "SKIP")
    if not ended_well and all(outcome != "failed" for outcome, _ in results):
        yield "failed", f"{program['name']}: {program['result']}, exit {program['returncode']}"
    elif not results:
        yield "skipped" if SKIP.search(output) else "failed", f"{program['name']}: no tests"


def read_log(path):
    lines = path.read_text(encoding="utf-8").split("\n") if path.exists() else []
    programs = [json.loads(line) for line in lines if line]
    if not programs:
        yield "failed", "no test ran"
    for program in programs:
        yield from outcomes(program)


def main(paths):
    totals = Counter()
    for path in map(Path, paths):
        for outcome, name in read_log(path):
            totals[outcome] += 1
            if outcome == "failed":
                print(f"FAILED in {path.parent.parent.name}: {name}")
    skipped = f", {totals['skipped']} skipped" if totals["skipped"] else ""
    print(f"{totals['passed']} passed, {totals['failed']} failed{skipped}")
    return 1 if totals["failed"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
