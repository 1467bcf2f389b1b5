"""Runs fuzz targets under libFuzzer, one to a core, each for so much processor time.

Usage: fuzz.py BUILD_FOLDER SECONDS [TARGET...]

The corpus stays in BUILD_FOLDER/fuzz/TARGET for the next run, beside the log and the findings.
"""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = "tests/fuzz/fuzz-guided"
FLAGS = ["-timeout=20", "-rss_limit_mb=4096", "-malloc_limit_mb=2048", "-print_final_stats=1",
         "-close_fd_mask=1", "-len_control=0", "-entropic=0"]
# Past these, a target stops early: its findings are likely all one.
MOST_FINDINGS = 3
# A file for every input would wear a disk and wait for it.
MEMORY_FOLDER = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None


def environment(build: Path) -> dict[str, str]:
    return {
        **os.environ,
        "KLAPAN_SOURCE_ROOT": str(ROOT),
        "KLAPAN_DRIVER_PATH": str(build / "simio" / "drivers"),
        "TZ": "UTC",
        "LC_ALL": "C.UTF-8",
        "G_SLICE": "always-malloc",
        "ASAN_OPTIONS": "handle_abort=1:quarantine_size_mb=32:malloc_context_size=5",
        "UBSAN_OPTIONS": "print_stacktrace=1",
        "LSAN_OPTIONS": f'print_suppressions=0:suppressions="{ROOT / "tests" / "leaks.supp"}"',
    }


def processor_time(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run_once(build: Path, target: str, seconds: float) -> tuple[float, bool]:
    """Returns the processor time that it took, and whether it found nothing."""
    folder = build / "fuzz" / target
    with tempfile.TemporaryDirectory(dir=MEMORY_FOLDER) as scratch:
        seeds = Path(scratch, "seeds")
        seeds.mkdir()
        own = {"KLAPAN_FUZZ_TARGET": target, "KLAPAN_FUZZ_SEEDS": str(seeds), "TMPDIR": scratch}
        with open(folder / "log", "a") as log:
            process = subprocess.Popen(
                [build / PROGRAM, *FLAGS, f"-artifact_prefix={folder}/findings/",
                 folder / "corpus", seeds],
                env=environment(build) | own, stderr=log)
        # libFuzzer's own limit goes by the wall clock, which a busy machine would waste.
        taken = 0.0
        while process.poll() is None:
            taken = processor_time(process.pid)
            if taken >= max(seconds, 2):
                process.send_signal(signal.SIGUSR1)
            time.sleep(1)
    return taken, process.returncode == 0


def fuzz(build: Path, target: str, seconds: int) -> bool:
    folder = build / "fuzz" / target
    for part in ("corpus", "findings"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    (folder / "log").unlink(missing_ok=True)
    spent, findings = 0.0, 0
    while spent < seconds and findings < MOST_FINDINGS:
        taken, is_clean = run_once(build, target, seconds - spent)
        spent += taken
        findings += not is_clean
    log = (folder / "log").read_text(errors="replace")
    inputs = sum(map(int, re.findall(r"number_of_executed_units: *(\d+)", log)))
    where = f", see {folder}" if findings else ""
    print(f"{target}: {inputs} inputs in {spent:.0f} s, {findings} findings{where}", flush=True)
    return findings == 0


def main(folder: str, seconds: str, *wanted: str) -> int:
    build = Path(folder).resolve()
    known = subprocess.check_output([build / PROGRAM], env=environment(build), text=True).split()
    if not seconds.isdecimal() or not set(wanted) <= set(known):
        sys.exit(f"fuzz: give a number of seconds, and then any of: {' '.join(known)}")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda target: fuzz(build, target, int(seconds)), wanted or known))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
