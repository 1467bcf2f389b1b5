"""The file exchange, against files that `struct` builds and takes apart."""

import os
import struct
import subprocess
import time

import tap
from live import LiveTest

LINES = ["S00001T1FLT4,000000,001700,Температура", "S00002N1INT1,000400,001701,Байт",
         "S00003N2INT2,000500,001701,Слово", "S00004N4INT4,000700,001702,Двойное слово",
         "S00005STSTR ,000b05,001703,Число", "Z00001OPBIT ,001605,001704,Открыто",
         "Z00001OPBIT ,001606,001705,Закрыто", "S00006STSTR ,001006,001706,Режим"]
IDS = ["S00001T1", "S00002N1", "S00003N2", "S00004N4", "S00005ST", "Z00001OP", "Z00001OP#2",
       "S00006ST"]
INPUTS = ["ВА1", "ВА2", "ВА3", "ВА4", "ВА5", "ВД1", "ВД2", "ВД3"]
OUTPUTS = ["АВ1", "АВ2", "АВ3", "АВ4", "АВ5", "ДВ1", "ДВ2", "ДВ3"]
VALUES = ["21.5", "200", "-1234", "-100000", "7.25", "1", "0", "1"]
FILES = 'driver="exchange" description="a.cfg" data="a.dat" period="10ms"'
WATCH = ",".join(INPUTS + [name + ".quality" for name in INPUTS])


def body(real=21.5, byte=200, text=b"7.25", bits=0x20, word="РАБОТА", invalid=0):
    return struct.pack("<fBhi5s6sBB", real, byte, -1234, -100000, text, word.encode("cp1251"),
                       bits, invalid)


def data_file(data, stamp=0, version=3):
    return struct.pack("<BBH12x", version, stamp, len(data)) + data


def table(names):
    return "name,position,board,min,max\n" + "".join(
        f"{name},{id},200,{'-1e6,1e6' if 'Д' not in name else ','}\n"
        for name, id in zip(names, IDS))


def qualities(*bad):
    return {name + ".quality": "0" if name in bad else "192" for name in INPUTS}


def losses(run):
    return [event[2] for event in run.events() if event[2].startswith("No link")]


class Exchange(LiveTest):
    def project(self, hardware, rows, program="пл1 = 0"):
        self.path = self.make_project(hardware, rows, program, period="10ms")
        self.data = self.path / "a.dat"
        return self.path

    def put(self, content, name="a.dat"):
        (self.path / "new").write_bytes(content)
        (self.path / "new").replace(self.path / name)

    def describe(self, version=3, lines=LINES):
        text = "\r\n".join([str(version), "Цех", "", "", "", *lines, ""])
        self.put(text.encode("cp866"), "a.cfg")

    def wait_for_loss(self, run, count, reason):
        run.wait_for(lambda: len(losses(run)) >= count, reason)
        self.assertEqual(len(losses(run)), count)
        self.assertIn(reason, losses(run)[-1])


class Reading(Exchange):
    def prepare(self, settings='settle="1ms"'):
        self.project(f'<device name="Цех" boards="200" retry="10ms" {FILES} {settings}>'
                     '<channel variable="ВА1" fallback="-1"/>'
                     '<channel variable="ВД3" word="РАБОТА"/></device>', table(INPUTS))
        self.describe()
        self.put(data_file(body()))

    def read(self, *settings):
        self.prepare(*settings)
        run = self.start(self.path, "--hardware", watch=WATCH)
        run.wait_until({**dict(zip(INPUTS, VALUES)), **qualities()})
        return run

    def test_types_and_validity(self):
        run = self.read()
        self.put(data_file(body(bits=0x40, word="СТОП", byte=9, invalid=0b11), 1))
        run.wait_until({"ВА1": "-1", "ВА2": "200", "ВД1": "0", "ВД2": "1", "ВД3": "0",
                        **qualities("ВА1", "ВА2", "ВА3")})
        self.put(data_file(body(real=float("nan"), text=b"oops"), 2))
        run.wait_until(qualities("ВА1", "ВА5"))
        self.put(data_file(body()[:-1], 3) + b"\0")
        run.wait_until(qualities(*INPUTS))
        self.assertEqual(losses(run), [])

    def test_version_mismatch(self):
        run = self.read()
        self.put(data_file(body(real=5), 1, version=4))
        self.wait_for_loss(run, 1, "of version 4, but the description is of version 3")
        run.wait_until({"ВА1": "-1", **qualities(*INPUTS)})
        self.assertNotIn("5", [row["ВА1"] for row in run.rows()])
        self.describe(4, LINES[1:] + LINES[:1])
        run.wait_until({"ВА1": "5", **qualities()})
        self.assertEqual(len(losses(run)), 1)

    def test_stale_data(self):
        self.prepare('settle="0s" stale="300ms"')
        run = self.start(self.path, "--hardware", watch=WATCH)
        self.wait_for_loss(run, 1, "not been renewed for 300ms")
        self.put(data_file(body(real=5), 0))
        run.wait_cycles(10)
        self.assertNotIn("5", [row["ВА1"] for row in run.rows()])

        def renew_until_read():
            self.put(data_file(body(real=6), (self.data.read_bytes()[1] + 1) % 256))
            return "6" in [row["ВА1"] for row in run.rows()]

        run.wait_for(renew_until_read, "fresh data")
        run.wait_until({"ВА1": "-1"})
        self.assertGreaterEqual(len(losses(run)), 2)

    def test_an_old_file_is_stale_from_the_start(self):
        self.prepare()
        os.utime(self.data, (time.time() - 301,) * 2)
        run = self.start(self.path, "--hardware", watch=WATCH)
        self.wait_for_loss(run, 1, "not been renewed for 5m")
        self.assertNotIn("21.5", [row["ВА1"] for row in run.rows()])
        self.put(data_file(body(), 1))
        run.wait_until({"ВА1": "21.5"})

    def test_a_file_that_is_still_growing(self):
        run = self.read()
        whole = data_file(body(real=5), 1)
        self.data.unlink()
        for size in (0, 3, 20, len(whole) - 1):
            run.wait_cycles(3)
            self.data.write_bytes(whole[:size])
        run.wait_cycles(3)
        self.assertEqual(run.rows()[-1]["ВА1"], "21.5")
        self.data.write_bytes(whole)
        run.wait_until({"ВА1": "5"})
        self.assertEqual(losses(run), [])

    def test_a_file_is_not_taken_until_it_has_settled(self):
        self.prepare('settle="1s"')
        run = self.start(self.path, "--hardware", watch=WATCH)
        run.wait_until({"ВА1": "21.5"})
        with open(self.data, "r+b", buffering=0) as file:
            start = time.monotonic()
            file.write(data_file(body(real=5), 1)[:20])
            time.sleep(0.05)
            file.write(body(byte=9)[4:])
            was_quick = time.monotonic() - start < 1
        run.wait_until({"ВА1": "5", "ВА2": "9"})
        if not was_quick:
            self.skipTest("the machine stalled for longer than the file had to settle")
        self.assertNotIn(("5", "200"), [(row["ВА1"], row["ВА2"]) for row in run.rows()])

    def test_things_that_are_not_files(self):
        def make_huge(path):
            with open(self.path / "new", "wb") as file:
                file.truncate(1 << 33)
            (self.path / "new").replace(path)

        run = self.read()
        for count, (make, reason) in enumerate(
                [(os.mkfifo, "pipe"), (os.mkdir, "folder"), (make_huge, "limit")], 1):
            self.data.unlink()
            make(self.data)
            self.wait_for_loss(run, count, reason)
            (self.data.rmdir if make is os.mkdir else self.data.unlink)()
            self.put(data_file(body(real=count), count))
            run.wait_until({"ВА1": str(count)})
        os.mkfifo(self.path / "new")
        (self.path / "new").replace(self.path / "a.cfg")
        self.wait_for_loss(run, 4, "pipe")

    def test_faults_of_the_description(self):
        run = self.read()
        self.describe(lines=LINES[1:])
        self.wait_for_loss(run, 1, "no signal “S00001T1” for ВА1")
        run.wait_until({"ВА1": "-1"})
        self.describe()
        run.wait_until({"ВА1": "21.5"})
        self.describe(lines=LINES + ["S00009T1FLT8,000000,001700,"])
        self.wait_for_loss(run, 2, "a.cfg:14: a signal starts")


class Writing(Exchange):
    def written(self):
        """With the changing byte cleared."""
        content = self.data.read_bytes() if self.data.exists() else b""
        return content[:1] + b"\0" + content[2:]

    def write(self, values=VALUES):
        self.project(f'<device name="Цех" boards="200" retry="10ms" {FILES}>'
                     '<channel variable="АВ1" safe="1.5"/><channel variable="АВ3" safe="hold"/>'
                     '<channel variable="АВ4" safe="hold"/><channel variable="АВ2" safe="2"/>'
                     '<channel variable="АВ5" safe="0"/><channel variable="ДВ2" safe="1"/>'
                     '<channel variable="ДВ3" word="РАБОТА"/></device>', table(OUTPUTS),
                     "\n".join(f"{name} = {value}" for name, value in zip(OUTPUTS, values)))
        self.describe()
        return self.start(self.path, "--hardware")

    def test_outputs_and_safe_values(self):
        run = self.write()
        run.wait_for(lambda: self.written() == data_file(body()), "the outputs")
        with open(self.data, "rb") as old:
            stamp = old.read()[1]
            run.wait_for(lambda: self.data.read_bytes()[1] != stamp, "another stamp")
            old.seek(1)
            self.assertEqual(old.read(1)[0], stamp, "the file was overwritten in place")
        self.assertEqual(run.stop(), 0)
        self.assertEqual(self.written(), data_file(body(1.5, 2, b"0", 0x40, "")))
        self.assertEqual(list(self.path.glob(".klapan-*")), [])

    def test_what_does_not_fit_is_invalid(self):
        run = self.write(["21.5", "256", "-1234.4", "-100000", "123456", *VALUES[5:]])
        expected = data_file(body(byte=255, text=b"", invalid=0b1010))
        run.wait_for(lambda: self.written() == expected, "the outputs")

    def test_other_files_are_not_replaced(self):
        for names in ['description="main.krg" data="a.dat"',
                      'description="a.cfg" data="main.krg"']:
            self.project(f'<server name="S" driver="exchange" describe="yes" {names}/>',
                         "name\nВА1")
            program = (self.path / "main.krg").read_bytes()
            run = self.start(self.path, "--serve", "S")
            self.wait_for_loss(run, 1, "so it is not replaced")
            self.assertEqual((self.path / "main.krg").read_bytes(), program)
            self.assertEqual(run.stop(), 0)

    def test_a_server_describes_itself(self):
        rows = "name,position,initial\nВА1,Бак,2.5\nВД1,,1\nДВ1,,0\n"
        lines = ["Цех", "", "", "", "KL00001AIFLT4,000000,000400,Бак ВА1",
                 "KL00001DIBIT ,000500,000501,ВД1", "KL00001DOBIT ,000502,000503,ДВ1"]
        for version, rows, lines in [(1, rows, lines), (1, rows, lines),
                                     (2, rows.replace("ДВ1,,0\n", ""), lines[:-1])]:
            self.project(f'<server name="Цех" describe="yes" {FILES}/>', rows)
            run = self.start(self.path, "--serve", "Цех")
            expected = data_file(struct.pack("<fBB", 2.5, 0, 1), 0, version)
            run.wait_for(lambda: self.written() == expected, "the data")
            self.assertEqual(run.stop(), 0)
            self.assertEqual((self.path / "a.cfg").read_bytes().decode("cp1251"),
                             "\r\n".join([str(version), *lines, ""]))
            self.assertEqual(self.written()[-2:], bytes([1, 0b1011 if version == 1 else 0b11]))

    def test_a_server_follows_a_description(self):
        self.project(f'<server name="S" {FILES}/>', "name,position,initial\nРВ1,S00002N1,7\nВА1,,1")
        self.describe(lines=LINES[:2])
        run = self.start(self.path, "--serve", "S")
        expected = data_file(struct.pack("<fB18xB", 0, 7, 1))
        run.wait_for(lambda: self.written() == expected, "the data")

    def test_bad_settings(self):
        for settings, rows, message in [
                (FILES, "ВА1,A,200\nДВ1,B,200", "either reads its files or writes them"),
                (FILES, "ВА1,,200", "needs its signal’s ID"),
                (FILES + ' describe="yes"', "ВА1,A,200", "only a device that has outputs"),
                (FILES.replace("a.dat", "../a.dat"), "ВА1,A,200", "inside the project’s folder")]:
            self.project(f'<device name="D" boards="200" {settings}/>',
                         "name,position,board\n" + rows)
            check = subprocess.run([os.environ["KLAPAN"], "check", self.path], capture_output=True)
            self.assertIn(message, check.stderr.decode())


if __name__ == "__main__":
    tap.main()
