"""Runs klapan as a user does, in a temporary folder."""

import os
import pty
import re
import select
import shlex
import subprocess
from pathlib import Path

from cases import FolderTest

KLAPAN = os.environ["KLAPAN"]
ROOT = Path(os.environ["KLAPAN_SOURCE_ROOT"])


class CliTest(FolderTest):
    def write(self, name, text, encoding="utf-8"):
        (self.folder / name).write_bytes(text.encode(encoding))

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def program(self, body):
        """Writes main.krg, whose body starts on line 3."""
        self.write("main.krg", f"Программа Проба\nНачало\n{body}\nКонец\n")

    def start(self, command, env=None, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen([KLAPAN, *shlex.split(command)], cwd=self.folder,
                                   env={**os.environ, **(env or {})}, encoding="utf-8", **options)
        self.addCleanup(process.kill)
        return process

    def start_on_terminal(self, command, awaited):
        """Returns the process and its standard error, a terminal, once that matches `awaited`."""
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        process = self.start(command, env={"TERM": "xterm"}, stderr=slave)
        self.read_terminal(master, awaited)
        return process, master

    def read_terminal(self, master, awaited):
        shown = b""
        while not re.search(awaited, shown.decode(errors="replace")):
            self.assertTrue(select.select([master], [], [], 60)[0], shown)
            shown += os.read(master, 4096)

    def finish(self, process, status):
        """Returns standard output and standard error."""
        out, err = process.communicate(timeout=60)
        self.assertEqual(process.returncode, status, err)
        return out, err

    def klapan(self, command, status=0, **options):
        return self.finish(self.start(command, **options), status)

    def check_example(self, path, **options):
        """As `klapan check`, less the warnings of drivers that this build is without."""
        built = [line.split()[0] for line in self.klapan("drivers")[0].splitlines()]
        out, err = self.klapan(f"check '{path}'", **options)
        return out, re.sub(r'(?m)^.*klapan drivers.*\n.*driver="(\w+)".*\n.*\n',
                           lambda warning: warning[0] if warning[1] in built else "", err)
