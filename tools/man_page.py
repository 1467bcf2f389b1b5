"""Writes a man page: a template, with what the program prints for --help in place of @HELP@.

Usage: man_page.py TEMPLATE PROGRAM OUTPUT
"""

import os
import re
import subprocess
import sys
from pathlib import Path

# GLib exits from --help without freeing anything, which a sanitised build would report.
ENVIRONMENT = {**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": "", "ASAN_OPTIONS": "detect_leaks=0"}
ROW = re.compile(r"^  (\S.*?) {2,}(\S.*)$", re.MULTILINE)


def ask(*command):
    return subprocess.check_output(command, env=ENVIRONMENT, encoding="utf-8")


def escape(text):
    text = text.replace("\\", r"\e").replace("-", r"\-")
    text = re.sub(r"[^\0-\x7f]", lambda letter: rf"\[u{ord(letter[0]):04X}]", text)
    return re.sub(r"(?m)^(?=[.'])", r"\\&", text)


class Help:
    def __init__(self, *command):
        usage, *blocks = ask(*command, "--help").strip().split("\n\n")
        self.usage = escape(usage.removeprefix("Usage:").strip())
        self.text = "\n.PP\n".join(escape(block) for block in blocks if not ROW.search(block))
        rows = [row for block in blocks for row in ROW.findall(block)]
        self.commands = [name for name, _ in rows if not name.startswith("-")]
        self.options = [f".TP\n\\fB{escape(name)}\\fR\n{escape(text)}"
                        for name, text in rows if name.startswith("-")]


def describe(program):
    main_help = Help(program)
    yield from (".SH SYNOPSIS", main_help.usage, ".SH DESCRIPTION", main_help.text)
    yield from (".SH OPTIONS", *main_help.options)
    if main_help.commands:
        yield ".SH COMMANDS"
    for name in main_help.commands:
        command = Help(program, name)
        yield from (f".SS {command.usage}", command.text, *command.options)


def main(template, program, output):
    program = Path(program).resolve()
    version = ask(program, "--version").split()[-1]
    heading = f'.TH {program.name.upper()} 1 "" "Klapan {version}" "User Commands"\n.ad l\n.nh\n'
    page = Path(template).read_text(encoding="utf-8")
    Path(output).write_text(heading + page.replace("@HELP@", "\n".join(describe(program))),
                            encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
