"""Input far past each limit must be refused within 2 GiB and 5 s, and input at it must fit 2 GiB.

Usage: limits.py KLAPAN [SECONDS], where a slow build may be given more seconds.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import children_time

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from excess import BULKY_CASES, CASES  # noqa: E402

MOST_BYTES = 2 << 30
MOST_SECONDS = 5
PATIENCE = 4  # times as long for what is accepted, since that is compiled and run too


def run_capped(command, folder, seconds):
    """Returns the finished process and its processor time."""
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    start = children_time()
    done = subprocess.run(command, cwd=folder, preexec_fn=cap, capture_output=True,
                          encoding="utf-8", env={**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": ""})
    return done, children_time() - start


def main(klapan, seconds=MOST_SECONDS):
    klapan, seconds = Path(klapan).resolve(), int(seconds)
    times, misses = {}, []
    for case in CASES + BULKY_CASES:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            done, times[case.title] = run_capped([klapan, *case.save(folder, case.flood)], folder,
                                                 seconds)
            if done.returncode != case.status or case.message not in done.stderr:
                misses.append(f"{case.title}, past the limit: status {done.returncode} after "
                              f"{times[case.title]:.1f} s: {done.stderr[:200]}")
            done, _ = run_capped([klapan, *case.save(folder, case.allowed)], folder,
                                 seconds * PATIENCE)
            if done.returncode != 0:
                misses.append(f"{case.title}, at the limit: status {done.returncode}: "
                              f"{done.stderr[:200]}")
    slowest = sorted(times, key=times.get, reverse=True)[:3]
    print(f"{len(times)} inputs past a limit; the slowest refusals: "
          + "; ".join(f"{title}, {times[title]:.1f} s" for title in slowest))
    if misses:
        sys.exit("\n".join([*misses, f"the target is a refusal within 2 GiB and {seconds} s"]))


if __name__ == "__main__":
    main(*sys.argv[1:])
