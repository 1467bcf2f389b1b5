"""`meson install`, staged in a temporary folder, works there."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import tap

BUILD = Path(os.environ["KLAPAN_BUILD_ROOT"])
SOURCE = Path(os.environ["KLAPAN_SOURCE_ROOT"])
STUDIO = "org.klapan.Studio"


def introspect(name):
    return json.loads((BUILD / f"meson-info/intro-{name}.json").read_text(encoding="utf-8"))


def read_tree(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


OPTIONS = {option["name"]: option["value"] for option in introspect("buildoptions")}
INSTALLED = [Path(path) for path in introspect("installed").values()]
needs_studio = unittest.skipUnless(any(path.name == "klapan-studio" for path in INSTALLED),
                                   "the studio is not built")


class Staged(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.root = Path(folder.name, "мой корень")
        subprocess.run(["meson", "install", "-C", BUILD, "--no-rebuild",
                        "--quiet", "--destdir", cls.root], check=True, stdout=subprocess.DEVNULL)
        cls.bin, cls.data, cls.lib, cls.man = (
            cls.root / Path(OPTIONS["prefix"], OPTIONS[name]).relative_to("/")
            for name in ("bindir", "datadir", "libdir", "mandir"))

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def call(self, *command, status=0, **environment):
        """Returns standard output and standard error together."""
        result = subprocess.run(
            command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            encoding="utf-8", timeout=120,
            env={**os.environ, "XDG_DATA_HOME": self.folder, "XDG_DATA_DIRS": self.folder,
                 "XDG_CACHE_HOME": self.folder, "XDG_STATE_HOME": self.folder, **environment})
        if status is not None:
            self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout

    def klapan(self, *arguments, **options):
        return self.call(self.bin / "klapan", *arguments, **options)

    def require(self, tool):
        if shutil.which(tool) is None:
            self.skipTest(f"there is no {tool}")

    def test_every_example_is_listed(self):
        listed = [line.split()[0] for line in self.klapan("examples").splitlines()]
        self.assertCountEqual(listed, [path.parent.name
                                       for path in SOURCE.glob("projects/*/project.xml")])
        self.assertIn("Насос держит уровень", self.klapan("examples", "tank"))

    def test_a_copy_of_an_example_runs_and_is_never_overwritten(self):
        copy = self.folder / "мой бак"
        self.klapan("new", copy, "--example", "tank")
        self.assertEqual(read_tree(copy), read_tree(SOURCE / "projects/tank"))
        # The tank starts at 40 %, below the set point, so the pump starts at once.
        self.assertIn("ДВ1=1", self.klapan("run", copy, "--for", "1s", "--watch", "ДВ1"))

        (copy / "control.krg").write_text("mine")
        (copy / "project.xml").unlink()
        before = read_tree(copy)
        self.assertIn("already exists", self.klapan("new", copy, "--example", "tank", status=1))
        self.assertEqual(read_tree(copy), before)

    def test_a_wrong_example_is_refused(self):
        self.assertIn("not an example", self.klapan("new", "a", "--example", "..", status=1))
        self.klapan("new", "a", "--example", "tank", "--language", "iec", status=2)
        self.assertFalse((self.folder / "a").exists())

    def test_drivers_come_from_the_installation(self):
        names = [path.stem for path in INSTALLED if path.suffix == ".so"]
        if not names:
            self.skipTest("no driver is built")
        self.assertCountEqual(re.findall(r"(?m)^\w+", self.klapan("drivers")), names)
        alias = self.lib / "klapan/drivers/alias.so"
        alias.symlink_to(f"{names[0]}.so")
        self.addCleanup(alias.unlink)
        self.assertRegex(self.klapan("drivers"), r"(?m)^alias ")

    def test_messages_are_translated_also_through_a_link(self):
        locales = os.environ["KLAPAN_LOCPATH"]
        if not Path(locales, "ru_RU.UTF-8").is_dir():
            self.skipTest("there is no Russian locale")
        (self.folder / "link").symlink_to(self.bin / "klapan")
        text = self.call("./link", "absent", status=2, LOCPATH=locales,
                         LC_ALL="ru_RU.UTF-8")
        self.assertIn("klapan: ошибка:", text)

    def test_the_command_line_and_its_drivers_need_no_gtk(self):
        libraries = self.call("ldd", self.bin / "klapan", *self.lib.rglob("*.so"))
        self.assertIn("libglib-2.0", libraries)
        self.assertNotRegex(libraries, r"libgtk|libadwaita")
        self.assertNotIn(str(BUILD), libraries)

    def test_the_man_page_has_every_command_and_option(self):
        page = (self.man / "man1/klapan.1").read_text(encoding="utf-8").replace(r"\-", "-")
        sections = {part.split()[0]: part for part in page.split(".SS klapan ")[1:]}
        self.assertEqual(list(sections), re.findall(r"(?m)^  ([a-z]+) ", self.klapan("--help")))
        for option in re.findall(r"--[a-z0-9-]+", self.klapan("run", "--help")):
            self.assertIn(option, sections["run"])

    def test_bash_completes(self):
        script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
                  '_klapan "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[*]}"')
        for words, expected in ((["ru"], "run"), (["run", "--cyc"], "--cycles --cycle"),
                                (["new", "--example", "ta"], "tank"), (["run", ""], ""),
                                (["new", "--example", "=", "bo"], "boiler")):
            with self.subTest(words):
                offered = self.call("bash", "-c", script, "bash",
                                    self.data / "bash-completion/completions/klapan",
                                    self.bin / "klapan", *words)
                self.assertEqual(offered.strip(), expected)

    def test_the_manual_and_the_unit_are_there(self):
        self.assertTrue((self.data / "doc/klapan/docs/ru/quick-start.md").is_file())
        unit = (self.data / "doc/klapan/examples/klapan@.service").read_text(encoding="utf-8")
        self.assertIn(f"ExecStart=/{self.bin.relative_to(self.root)}/klapan run", unit)

    @needs_studio
    def test_the_studio_opens_an_installed_example_as_a_copy(self):
        self.require("xvfb-run")
        script = """
            "$1" "$2" & studio=$!
            until [ -f "$XDG_DATA_HOME/klapan/examples/tank/project.xml" ]; do
              kill -0 $studio || exit; sleep 0.05
            done
            kill -KILL $studio; wait"""
        self.call(SOURCE / "tests/with-display", "timeout", "100", "sh", "-c", script, "sh",
                  self.bin / "klapan-studio", self.data / "klapan/projects/tank",
                  XDG_DATA_DIRS="/usr/share")

    @needs_studio
    def test_the_desktop_file_is_valid(self):
        self.require("desktop-file-validate")
        self.call("desktop-file-validate", self.data / f"applications/{STUDIO}.desktop")
        self.assertTrue((self.data / f"icons/hicolor/scalable/apps/{STUDIO}.svg").is_file())
        self.assertIn(r"\-\-operator", (self.man / "man1/klapan-studio.1").read_text())

    @needs_studio
    def test_appstream_lacks_only_a_licence_and_a_home_page(self):
        self.require("appstreamcli")
        report = self.call("appstreamcli", "validate", "--no-net", "--no-color",
                           self.data / f"metainfo/{STUDIO}.metainfo.xml", status=None)
        self.assertRegex(report, "Validation (failed|was successful)")
        faults = set(re.findall(r"(?m)^[EW]: \S+ (\S+)", report))
        self.assertEqual(faults - {"metadata-license-missing", "url-homepage-missing"}, set())

    @needs_studio
    def test_our_files_are_known_by_type(self):
        self.require("update-mime-database")
        self.require("gio")
        shutil.copytree(self.data / "mime", self.folder / "mime")
        self.call("update-mime-database", "mime", PKGSYSTEM_ENABLE_FSYNC="0")
        self.klapan("new", "tank", "--example", "tank")
        self.klapan("run", "tank", "--cycles", "1", "--record", "a", "--save-snapshot", "b")
        for pattern, expected in (("tank/project.xml", "application/x-klapan-project+xml"),
                                  ("tank/*.krg", "text/x-krugol"),
                                  ("tank/mimics/*", "application/x-klapan-mimic+xml"),
                                  ("a", "application/x-klapan-run"),
                                  ("b", "application/x-klapan-snapshot")):
            info = self.call("gio", "info", "-a", "standard::content-type",
                             next(self.folder.glob(pattern)), GIO_USE_VFS="local")
            self.assertIn(f"content-type: {expected}\n", info)


if __name__ == "__main__":
    tap.main()
