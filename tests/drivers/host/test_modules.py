"""Finding and describing drivers, checking <hardware>, and the sample driver."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from unittest import mock

import live
import tap
from live import klapan

BUILD = Path(os.environ["KLAPAN_BUILD_ROOT"])
SAMPLE = Path(os.environ["KLAPAN_SOURCE_ROOT"]) / "docs/sample-driver/files.c"
os.environ["KLAPAN_DRIVER_PATH"] = str(BUILD / "tests/drivers/host")
TABLE = "name,board,input\nВА1,1,1\nВА2,9,1\nВД1,2,1\nДВ1,3,1\nАВ1,4,1\nРВ1,0,0\n"
DEVICE = '<device name="П" driver="puppet" boards="1-4"'

# Each is on the last line of its text.
MISTAKES = {
    "<modem/>": "holds only <device> and <server>",
    '<device name="П" driver="puppet" boards=" "/>': "needs “boards”",
    '<device name="П" driver="puppet" boards="4-2"/>': "“4-2” is not a board",
    DEVICE + '/>\n<device name="Р" driver="puppet" boards="4"/>': "board 4 is already bound",
    DEVICE + '/>\n<server name="П" driver="puppet"/>': "already a device or server",
    DEVICE + ' rety="1s"/>': "rety",
    DEVICE + ' watchdog="1ms"/>': "watchdog: “1ms” is not from",
    DEVICE + ' files="../out"/>': "../out",
    '<server name="П" driver="sample"/>': "cannot be a <server>",
    '<device name="П" driver="sample" boards="1"/>': "“folder” must be given",
    '<server name="П" driver="puppet">\n<channel variable="РВ1" signal="yes"/></server>':
        "on no board",
    **{f"{DEVICE}>\n<channel {attributes}/></device>": text for attributes, text in {
        "": "holds only <channel",
        'variable="ВА7"': "not a database variable",
        'variable="ВА2"': "does not put ВА2 on a board",
        'variable="ВА1" scale="0"': "cannot be 0",
        'variable="ВА1" safe="0"': "only an output",
        'variable="ВА1" fallback="1e300"': "fallback",
        'variable="ВД1" fallback="2"': "must be 0 or 1",
        'variable="ВД1" offset="1"': "no “scale” or “offset”",
        'variable="ДВ1" safe="5"': "0, 1 or hold",
        'variable="ДВ1" fallback="0"': "only an input",
        'variable="АВ1" safe="101"': "within the variable’s scale",
    }.items()},
}


class Modules(live.LiveTest):
    def test_each_mistake_is_at_its_line(self):
        for hardware, text in MISTAKES.items():
            with self.subTest(hardware):
                result = klapan("check", self.make_project("\n" + hardware, TABLE))
                line = 4 + hardware.count("\n")
                self.assertEqual(result.returncode, 1)
                self.assertRegex(result.stderr, rf"xml:{line}:\d+: error: .*{re.escape(text)}")

    def test_a_missing_driver_matters_only_on_hardware(self):
        project = self.make_project('<device name="П" driver="absent" boards="1"/>', TABLE)
        result = klapan("check", project)
        self.assertEqual(result.returncode, 0)
        self.assertIn("warning: the driver “absent” is not installed", result.stderr)
        result = klapan("run", project, "--cycles", 1, "--set", "ВА1=5", "--watch", "ВА1")
        self.assertEqual((result.stdout, result.stderr), ("ВА1=5\n", ""))
        result = klapan("run", project, "--hardware")
        self.assertEqual(result.returncode, 1)
        self.assertIn("error: the driver “absent” is not installed", result.stderr)

    def test_drivers_describe_themselves(self):
        self.assertRegex(klapan("drivers").stdout, r"(?m)^puppet +Obeys a test$")
        text = klapan("drivers", "sample").stdout
        self.assertRegex(text, r"poll +How often.*\n +\(a duration from 1 ?ms to .*default 100ms\)")
        self.assertRegex(text, r"(?s)<device><channel>.*fallback.*file ")
        self.assertNotIn("<server>", text)
        self.assertEqual(klapan("drivers", "../puppet").returncode, 1)

    def install_interface(self):
        """Copies the two files to where `meson install` would, under the test's folder."""
        for source, target in json.loads(
                (BUILD / "meson-info/intro-installed.json").read_text()).items():
            if Path(target).name in ("driver.h", "klapan-driver.pc"):
                copy = self.folder / "root" / Path(target).relative_to("/")
                copy.parent.mkdir(parents=True)
                shutil.copy(source, copy)
        return {"PKG_CONFIG_SYSROOT_DIR": str(self.folder / "root"),
                "PKG_CONFIG_ALLOW_SYSTEM_CFLAGS": "1",
                "PKG_CONFIG_LIBDIR": str(next(self.folder.rglob("*.pc")).parent)}

    def build_sample(self, *replacement):
        """By the line in its own heading, and with an edit if one is given."""
        source = SAMPLE.read_text()
        (self.folder / "files.c").write_text(source.replace(*replacement or ("", "")))
        subprocess.run(re.search(r"cc -shared .*", source)[0], shell=True, check=True,
                       cwd=self.folder)

    def enter_outside_world(self):
        patch = mock.patch.dict(os.environ, self.install_interface(),
                                KLAPAN_DRIVER_PATH=str(self.folder))
        patch.start()
        self.addCleanup(patch.stop)

    def test_a_wrong_module_is_named(self):
        self.enter_outside_world()
        project = self.make_project('<device name="П" driver="files" boards="1"/>', TABLE)
        for old, new, text in (("= KL_DRIVER_INTERFACE", "= 999", "needs a newer Klapan"),
                               ("KlDriver kl_driver", "KlDriver other", "is not a Klapan driver")):
            self.build_sample(old, new)
            self.assertIn(text, klapan("run", project, "--hardware").stderr)
        (self.folder / "files.so").write_text("text")
        result = klapan("drivers")
        self.assertEqual(result.returncode, 1)
        self.assertIn("files.so", result.stderr)

    def test_the_sample_builds_outside_the_tree_and_runs(self):
        self.enter_outside_world()
        self.build_sample()
        project = self.make_project(
            '<device name="П" driver="files" boards="1 4" folder="io" poll="5ms" retry="10ms">'
            '<channel variable="ВА1" file="level" scale="0.1"/></device>', TABLE, "АВ1 = ВА1 + 1")
        run = self.start(project, "--hardware")
        run.wait_for(run.events, "the missing folder")
        self.assertIn("No link: No such file", run.events()[0][2])
        (project / "io").mkdir()
        (project / "io/level").write_text("205\n")
        live.wait_for(lambda: live.whole_lines(project / "io/АВ1") == ["21.5"], "the output")
        self.assertEqual(run.stop(), 0)
        self.assertEqual((project / "io/АВ1").read_text(), "0\n")


if __name__ == "__main__":
    tap.main()
