"""Runs `klapan run` in real time beside a test, and follows what it does."""

import csv
import os
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from cases import FolderTest

DEADLINE_S = 60


def wait_for(condition, what="a condition"):
    """Returns the first true value of `condition`."""
    end = time.monotonic() + DEADLINE_S
    while not (value := condition()):
        if time.monotonic() > end:
            raise AssertionError(f"timed out waiting for {what() if callable(what) else what}")
        time.sleep(0.01)
    return value


def klapan(*arguments, **options):
    """Runs a command to its end."""
    return subprocess.run([os.environ["KLAPAN"], *map(str, arguments)], capture_output=True,
                          text=True, timeout=DEADLINE_S, **options)


def whole_lines(path):
    data = path.read_bytes() if path.exists() else b""
    return data[:data.rfind(b"\n") + 1].decode().splitlines()


class Run:
    def __init__(self, folder, path, arguments, watch):
        self.folder = Path(tempfile.mkdtemp(dir=folder))
        command = [os.environ["KLAPAN"], "run", path, "--events", self.folder / "events",
                   *arguments]
        if watch:
            command += ["--watch", watch, "--trace", self.folder / "trace"]
        environment = {**os.environ, "XDG_STATE_HOME": str(self.folder)}
        with open(self.folder / "out", "wb") as out, open(self.folder / "err", "wb") as err:
            self.process = subprocess.Popen(command, stdout=out, stderr=err, env=environment)

    def errors(self):
        return "\n".join(whole_lines(self.folder / "err"))

    def events(self):
        """Each is (status, position, text)."""
        return [tuple(line.split("\t")[1:]) for line in whole_lines(self.folder / "events")]

    def rows(self):
        return list(csv.DictReader(whole_lines(self.folder / "trace")))

    def wait_for(self, condition, what):
        def check():
            has_ended = self.process.poll() is not None
            value = condition()
            assert value or not has_ended, f"it ended before {what}: {self.errors()}"
            return value

        return wait_for(check, lambda: f"{what}: {self.rows()[-1:]} {self.events()[-5:]}")

    def port(self, name=r"\S+"):
        """That of a server, which was told to take any free one with port 0."""
        pattern = re.compile(rf"klapan: {name}: listening on \S+:(\d+)")
        return int(self.wait_for(lambda: pattern.search(self.errors()), "listening")[1])

    def wait_until(self, values):
        """Waits until the latest cycle has these watched values, as text."""
        self.wait_for(lambda: any(values.items() <= row.items() for row in self.rows()[-1:]),
                      str(values))

    def wait_cycles(self, count):
        end = len(self.rows()) + count
        self.wait_for(lambda: len(self.rows()) >= end, f"{count} more cycles")

    def stop(self):
        """Returns the exit status after SIGTERM."""
        self.process.send_signal(signal.SIGTERM)
        return self.process.wait(DEADLINE_S)


class LiveTest(FolderTest):
    def make_project(self, hardware, table, body="пл1 = 0", period="20ms", name="project"):
        """`hardware` is the inside of that element, and `body` that of a КРУГОЛ program."""
        folder = self.folder / name
        folder.mkdir(exist_ok=True)
        (folder / "project.xml").write_text(
            f'<project version="1"><cycle period="{period}"/><variables file="variables.csv"/>\n'
            '<programs><program file="main.krg"/></programs>\n'
            f"<hardware>{hardware}</hardware></project>\n")
        (folder / "variables.csv").write_text(table)
        (folder / "main.krg").write_text(f"Программа П\nНачало\n{body}\nКонец\n")
        return folder

    def start(self, path, *arguments, watch=None):
        """At the test's end, a run that is still going must stop cleanly."""
        run = Run(self.folder, path, [str(argument) for argument in arguments], watch)
        self.addCleanup(self.end, run)
        return run

    def end(self, run):
        try:
            if run.process.poll() is None:
                self.assertEqual(run.stop(), 0, run.errors())
            self.assertIn(run.process.returncode, (0, 1, 3, -signal.SIGKILL), run.errors())
        finally:
            run.process.kill()
            run.process.wait()
