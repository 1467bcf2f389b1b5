"""Runs clang-format, clang-tidy, flake8 and shellcheck, in parallel.

Usage: lint.py BUILD_FOLDER [FILE...]
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INCLUDE = ROOT / "tools" / "lint-include"

# The analyzer gives up on a function after this many steps. Its default is 225,000.
ANALYZER_STEPS = 10000
TIDY_ARGUMENTS = [
    *("-Xclang", "-analyzer-config", "-Xclang", f"max-nodes={ANALYZER_STEPS}"),
    "-Wno-unknown-warning-option",
]
NOISE = re.compile(r"^\d+ warnings? generated\.\n", re.MULTILINE)


def project_files():
    for folder, folders, names in os.walk(ROOT):
        folders[:] = [name for name in folders if not is_foreign(Path(folder, name))]
        yield from (Path(folder, name) for name in names)


def is_foreign(folder):
    hidden = folder.name.startswith(".") and folder.name != ".ci"
    return hidden or (folder / "meson-private").exists()


def language(path):
    if path.suffix:
        return {".c": "c", ".h": "c", ".py": "python", ".sh": "shell"}.get(path.suffix)
    with open(path, "rb") as file:
        interpreter = re.match(rb"#!.*(python|sh)", file.readline())
    return interpreter and {b"python": "python", b"sh": "shell"}[interpreter[1]]


def generate_headers(build):
    """Sources cannot be parsed without the headers that the build generates."""
    targets = subprocess.check_output(["ninja", "-C", build, "-t", "targets", "all"], text=True)
    headers = re.findall(r"^(\S+\.h): CUSTOM_COMMAND", targets, re.MULTILINE)
    if headers:
        subprocess.run(["ninja", "--quiet", "-C", build, *headers], check=True)


def adapt_command(entry):
    """Drops GCC's precompiled header, which Clang cannot read."""
    command = re.sub(r" -fpch-preprocess -include \S+", "", entry["command"])
    if "gtk-4.0" in command:
        command += f" -isystem {shlex.quote(str(INCLUDE))} -include lean-cleanups.h"
    return {**entry, "command": command}


def write_database(build):
    """Keeps one command for each file, since clang-tidy would run them all."""
    entries = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    by_file = {Path(entry["directory"], entry["file"]).resolve(): entry for entry in entries}
    folder = build / "lint"
    folder.mkdir(exist_ok=True)
    adapted = [adapt_command(entry) for entry in by_file.values()]
    (folder / "compile_commands.json").write_text(json.dumps(adapted))
    return folder


def commands(build, files):
    by_language = {}
    for path in files:
        by_language.setdefault(language(path), []).append(path)
    tools = {
        "c": ["clang-format", "--dry-run", "--Werror"],
        "python": ["flake8"],
        "shell": ["shellcheck"],
    }
    for name, tool in tools.items():
        if name in by_language:
            yield tool + by_language[name]

    sources = [path for path in files if path.suffix == ".c"]
    if sources:
        generate_headers(build)
        tidy = ["clang-tidy", "--quiet", "-p", write_database(build)]
        tidy += [f"--extra-arg={argument}" for argument in TIDY_ARGUMENTS]
        yield from (tidy + [path] for path in sources)


def run(command):
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          encoding="utf-8", errors="replace")


def main(build, *names):
    files = [Path(name).resolve() for name in names] or sorted(project_files())
    for path in files:
        if not path.is_file():
            sys.exit(f"lint: {path} is not a file")
    files = [path for path in files if language(path)]

    failures = 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for result in pool.map(run, commands(Path(build), files)):
            if result.returncode != 0:
                failures += 1
                print(NOISE.sub("", result.stdout), end="", flush=True)
    print(f"lint: {len(files)} files, {f'{failures} checks found faults' if failures else 'clean'}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
