"""The manual's commands run, its examples compile, its links lead somewhere, and it says nothing
twice. pages.py tells how a page marks its blocks."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pages
import tap
from pages import ROOT

KLAPAN = Path(os.environ["KLAPAN"])
BUILDING = re.compile(r"(\./dev|sudo|meson|ninja|cc|export) ")
NETWORK = re.compile(r"--hardware|--plant-only|--serve")
PROMPT = "(klapan) "
PROGRAMS = (".krg", ".kst", ".st")
SOURCE_FOLDERS = "app data docs engine po projects simio tests tools ui".split()
REPEATED_WORDS = 12


def shell(command, folder=None, **options):
    environment = {**os.environ, "PATH": f"{KLAPAN.parent}:{os.environ['PATH']}",
                   "XDG_STATE_HOME": f"{folder}/.state"}
    return subprocess.run(command, shell=True, cwd=folder, env=environment, encoding="utf-8",
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120, **options)


def make_project(folder, fragment):
    """Puts elements of project.xml in a project that has the variables and programs they name."""
    root = ElementTree.fromstring(f'<project version="1">{fragment}</project>')
    boards = {channel.get("variable"): device.get("boards").split()[0]
              for device in root.iter("device") for channel in device}
    names = sorted({"ВА1", "РВ1", *boards, *re.findall(r"\b(?:ВА|ВД|РВ|ДВ|АВ)\d+", fragment)})
    (folder / "table.csv").write_text("name,position,board,input\n" + "".join(
        f"{name},P{row},{boards.get(name, 0)},{row}\n" for row, name in enumerate(names, 1)))
    ElementTree.SubElement(root, "variables", file="table.csv")
    if root.find("programs") is None:
        ElementTree.SubElement(ElementTree.SubElement(root, "programs"), "program", file="a.krg")
    for number, program in enumerate(root.iter("program")):
        (folder / program.get("file")).write_text(f"Программа П{number} Начало Конец\n")
    ElementTree.ElementTree(root).write(folder / "project.xml", encoding="utf-8")


class Examples(unittest.TestCase):
    """Each page is followed from the top, in a folder of its own with a copy of the projects."""

    def enter(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.written = {}
        shutil.copytree(ROOT / "projects", self.folder / "projects")

    def succeed(self, command, **options):
        result = shell(command, self.folder, **options)
        self.assertEqual(result.returncode, 0, f"{command}\n{result.stdout}")
        # A build may lack a driver.
        self.assertNotRegex(result.stdout, "warning: (?!.*klapan drivers)", command)
        return result.stdout

    def write(self, block):
        path = self.folder / block.file
        self.written[path] = self.written.get(path, "") + block.text
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.written[path], encoding="utf-8")
        project = next((folder for folder in Path(block.file).parents
                        if (self.folder / folder / "project.xml").exists()), None)
        if project is not None:
            self.succeed(f"klapan check '{project}'")
        elif path.suffix in PROGRAMS:
            self.succeed(f"klapan check '{path}'")
        elif path.name == "variables.csv":
            (self.folder / "a.krg").write_text("Программа П Начало Конец\n")
            self.succeed(f"klapan check a.krg --variables '{path}'")

    def run_command(self, command, **options):
        self.assertRegex(command, r"^(klapan|printf) ", "an unknown program")
        self.assertNotRegex(command, NETWORK, "the block lacks needs=network")
        return self.succeed(command, **options)

    def parse_command(self, command):
        """With no project to open, good options give status 1 and bad ones 2; nothing starts."""
        self.assertRegex(command, r"^(\w+=\S+ )?klapan", "an unknown program")
        for path in re.findall(r"projects/\S+", command):
            self.assertTrue((ROOT / path).exists(), path)
        if not command.startswith("klapan-studio "):
            with tempfile.TemporaryDirectory() as empty:
                result = shell(command, empty)
            self.assertEqual(result.returncode, 1, f"{command}\n{result.stdout}")

    def replay_console(self, text):
        """Each command gets what follows the debugger's prompts, and prints the other lines."""
        for session in re.split(r"(?m)^\$ ", text)[1:]:
            command, *lines = session.splitlines()
            typed = "".join(line[len(PROMPT):] + "\n" for line in lines if line.startswith(PROMPT))
            self.assertEqual(self.run_command(command, input=typed).splitlines(),
                             [line for line in lines if not line.startswith(PROMPT)])

    def follow(self, page):
        self.enter()
        for block in page.blocks:
            if block.file:
                self.write(block)
            elif block.language == "sh":
                for line in block.text.splitlines():
                    if not BUILDING.match(line):
                        (self.parse_command if block.needs else self.run_command)(line)
            else:
                self.assertNotIn(block.language, ("krugol", "pascal"), "a program lacks file=")
        self.replay_console("".join(block.text for block in page.blocks
                                    if block.language == "console"))
        for block in page.blocks:
            if block.language == "xml" and not block.file and not block.needs:
                make_project(self.folder, block.text)
                self.succeed("klapan check .")

    def test_every_page(self):
        for page in pages.WRITTEN:
            with self.subTest(page.name):
                self.assertNotRegex(page.prose, r"(?m)^ {4}klapan", "a command outside a block")
                if page.blocks:
                    self.follow(page)

    def test_the_cure_of_the_one_cycle_fault(self):
        page = pages.get("docs/debugging.md")
        program, inputs, session = page.blocks[:3]
        cure = re.search(r"The cure .* `(.*)`", page.text)[1]
        self.enter()
        self.write(pages.Block("krugol", program.text.replace("пл2 = ВА1 < 2", cure), program.file))
        self.write(inputs)
        out = self.run_command(session.text.splitlines()[0].removeprefix("$ "),
                               input="continue\nprint ДВ1\n")
        self.assertEqual(out.splitlines()[-1], "ДВ1=0")


class Text(unittest.TestCase):
    maxDiff = None

    def test_links_lead_somewhere_and_every_page_and_picture_has_one(self):
        anchors = {page.path.resolve(): page.anchors for page in pages.ALL}
        broken, reached = [], {(ROOT / "README.md").resolve()}
        for page in pages.ALL:
            for link in page.links:
                name, _, anchor = link.partition("#")
                if "://" in name:
                    continue
                target = (page.path.parent / (name or page.path.name)).resolve()
                if name:
                    reached.add(target)
                if not target.exists() or (anchor and anchor not in anchors.get(target, ())):
                    broken.append(f"{page.name}: {link}")
        self.assertEqual(broken, [])
        self.assertEqual({*anchors, *ROOT.resolve().glob("docs/images/*")} - reached, set())

    def test_named_files_exist(self):
        """A source file may be named by the end of its path."""
        tree = "".join(f"/{path.relative_to(ROOT)}\n"
                       for folder in SOURCE_FOLDERS for path in (ROOT / folder).rglob("*"))
        named = re.compile(rf"({'|'.join(SOURCE_FOLDERS)})/[\w./-]+|[\w/-]+\.(c|h|py|md)")
        self.assertEqual([f"{page.name}: {span}" for page in pages.WRITTEN
                          for span in page.code_spans
                          if named.fullmatch(span) and "NAME" not in span
                          and f"/{span.rstrip('/')}\n" not in tree], [])

    def test_the_commands_and_options_are_those_of_the_programs(self):
        def options(text):
            return set(re.findall(r"(?<![\w-])--[a-z][a-z0-9-]*", text))

        manual = "".join(page.text for page in pages.WRITTEN)
        reference = pages.get("docs/cli.md").text
        top = shell("klapan --help").stdout
        commands = set(re.findall(r"(?m)^  ([a-z]+)  ", top))
        self.assertEqual(set(re.findall(r"`klapan ([a-z]+)", reference)), commands)
        known = options(top + "".join(shell(f"klapan {name} --help").stdout for name in commands))
        self.assertEqual(options(reference) - known, set())
        self.assertEqual(known - options(manual), set())
        self.assertEqual(set(re.findall(r"\./dev ([a-z]+)", manual)),
                         set(re.findall(r"(?m)^command_(\w+)\(", (ROOT / "dev").read_text())))

    def test_the_quick_start_quotes_the_interface_and_the_example(self):
        text = pages.get("docs/ru/quick-start.md").text
        catalogue = (ROOT / "po/ru.po").read_text(encoding="utf-8").replace("_", "")
        labels = re.findall(r"\*\*([А-Я].*?)\*\*", text)
        self.assertIn("Примеры", labels)
        for label in " → ".join(labels).split(" → "):
            self.assertTrue(f'msgstr "{label}"' in catalogue, label)
        number, quoted = re.search(r"на строку (\d+), `(.*?)…", text).groups()
        lines = (ROOT / "projects/tank/control.krg").read_text(encoding="utf-8").splitlines()
        self.assertIn(quoted, lines[int(number) - 1])

    def test_nothing_is_said_twice(self):
        first, repeats = {}, []
        for page in pages.WRITTEN:
            for words in page.passages():
                runs = [" ".join(words[start:start + REPEATED_WORDS])
                        for start in range(len(words) - REPEATED_WORDS + 1)]
                repeats += [f"{first[run]}, {page.name}: {run}" for run in runs if run in first][:1]
                first.update(dict.fromkeys(runs, page.name))
        self.assertEqual(repeats, [])


if __name__ == "__main__":
    tap.main()
