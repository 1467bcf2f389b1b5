"""Klapan as a Modbus client, over TCP and RTU, against pymodbus."""

import os
import subprocess
import time

import tap
from live import DEADLINE_S, LiveTest, wait_for
from peers import COILS, DISCRETE, HOLDING, INPUT, Units, needs_pymodbus, words

PATIENT = 'timeout="30s" watchdog="1m"'


def table(*names):
    """Each is on the board of its kind, at the input of its own number."""
    boards = {"ВА": 1, "ВД": 2, "ДВ": 3, "АВ": 4}
    return "name,board,input,min,max\n" + "".join(
        f"{name},{boards[name[:2]]},{name[2:]},{',' if 'Д' in name else '-100000,100000'}\n"
        for name in names)


def channels(**settings):
    return "".join(f'<channel variable="{name}" {text}/>' for name, text in settings.items())


def link_events(run):
    return [text.partition(":")[0] for _, position, text in run.events() if position == "PLC"]


class DeviceTest(LiveTest):
    is_serial = False

    def setUp(self):
        super().setUp()
        self.units = Units(self, self.is_serial)

    def run_device(self, settings, names, inside="", body="пл1 = 0", watch=""):
        project = self.make_project(
            f'<device name="PLC" driver="modbus" boards="1-4" poll="10ms" retry="50ms" '
            f"{self.units.settings} {settings}>{inside}</device>", table(*names.split()), body)
        return self.start(project, "--hardware", watch=watch or ",".join(names.split()[:9]))

    def wait_for_cells(self, run, store, kind, expected):
        def cells():
            return store.getValues(kind, 0, len(expected))

        run.wait_for(lambda: cells() == expected, f"cells {expected}")


class OnBothWires:
    def test_reads_all_tables_and_formats(self):
        store = self.units.add(
            7, ir=[0xFF38, 123], di=[0, 1], co={5: 1},
            hr=words("f", 21.5)[::-1] + words("i", -70000) + words("d", 0.25) + [0x8004])
        holding = 'table="holding" address='
        names = "ВА1 ВА2 ВА3 ВА4 ВА5 ВА6 ВД2 ВД3 ВД4"
        run = self.run_device(f'unit="7" {PATIENT}', names, channels(
            ВА2='scale="0.5" offset="1"', ВА3=holding + '"0" format="f32" order="CDAB"',
            ВА4=holding + '"2" format="i32"', ВА5=holding + '"4" format="f64"',
            ВА6=holding + '"8" format="u16"', ВД3='table="coil" address="5"',
            ВД4=holding + '"8" bit="2"'))
        run.wait_until({"ВА1": "-200", "ВА2": "62.5", "ВА3": "21.5", "ВА4": "-70000", "ВА5": "0.25",
                        "ВА6": "32772", "ВД2": "1", "ВД3": "1", "ВД4": "1"})
        store.setValues(DISCRETE, 1, [0])
        run.wait_until({"ВД2": "0"})
        self.assertEqual({(r.address, r.count) for r in self.units.asked(HOLDING)}, {(0, 9)})

    def test_writes_and_leaves_safe_values(self):
        store = self.units.add(1, co=[0, 1, 0], hr=[9] * 5)
        run = self.run_device(PATIENT, "ДВ1 ДВ2 ДВ3 ДВ4 ДВ5 АВ1 АВ2 АВ3", channels(
            ДВ2='safe="1"', ДВ3='safe="hold"', ДВ4='table="holding" address="4" bit="0"',
            ДВ5='table="holding" address="4" bit="9" safe="1"', АВ1='scale="0.5" safe="7"',
            АВ3='address="2" format="f32" safe="-1"'),
            "ДВ1 = 1 ДВ2 = 0 ДВ3 = 1 ДВ4 = 1 ДВ5 = 1 АВ1 = 10.3 АВ2 = 40000 АВ3 = 21.5")
        self.wait_for_cells(run, store, COILS, [1, 0, 1])
        self.wait_for_cells(run, store, HOLDING, [21, 32767, *words("f", 21.5), 0x201])
        self.assertEqual(run.stop(), 0)
        self.assertEqual(store.getValues(COILS, 0, 3), [0, 1, 1])
        self.assertEqual(store.getValues(HOLDING, 0, 5), [14, 0x8000, *words("f", -1), 0x200])
        self.assertNotIn("safe values", run.errors())

    def test_exception_spoils_only_its_channel(self):
        store = self.units.add(1, ir={0: 10, 1: 20, 3: 40}, co={0: 0, 2: 0})
        run = self.run_device(f'{PATIENT} refresh="50ms"', "ВА1 ВА2 ВА3 ВА4 ДВ1 ДВ2 ДВ3",
                              channels(ВА3='fallback="-1"'), "ДВ1 = 1 ДВ2 = 1 ДВ3 = 1",
                              "ВА1,ВА2,ВА3,ВА4,ВА2.quality")
        run.wait_until({"ВА1": "10", "ВА2": "20", "ВА3": "-1", "ВА4": "40", "ВА2.quality": "192"})
        wait_for(lambda: store.getValues(COILS, 0) + store.getValues(COILS, 2) == [1, 1])
        store.setValues(INPUT, 2, [30])
        run.wait_until({"ВА3": "30"})
        wait_for(lambda: sum(r.address == 1 for r in self.units.asked(5)) >= 2, "another refusal")
        store.setValues(COILS, 1, [0])
        run.wait_for(lambda: "Trouble is over" in link_events(run), "the write")
        self.assertEqual(link_events(run), ["Trouble", "Trouble is over"])
        self.assertIn("ДВ2 is not written: unit 1 answers with exception 2", str(run.events()))

    def test_silent_unit_leaves_the_other_alone(self):
        first, second = self.units.add(1, ir=[1]), self.units.add(2, ir=[2], co=[0])
        self.units.silent.add(2)
        # The live unit has attempts to spare for a loaded machine; so the silent one takes 1 s.
        run = self.run_device('timeout="100ms" attempts="10"', "ВА1 ВА2 ДВ1",
                              channels(ВА2='unit="2" address="0"', ДВ1='unit="2"'), "ДВ1 = 1",
                              "ВА1,ВА2,ВА2.quality")
        run.wait_until({"ВА1": "1", "ВА2.quality": "0"})
        first.setValues(INPUT, 0, [11])
        run.wait_until({"ВА1": "11", "ВА2.quality": "0"})
        run.wait_for(lambda: "Trouble: unit 2 does not answer" in str(run.events()), "the event")
        self.units.silent.clear()
        run.wait_for(lambda: "Trouble is over: unit 2" in str(run.events()), "its end")
        run.wait_until({"ВА1": "11", "ВА2": "2", "ВА2.quality": "192"})
        self.wait_for_cells(run, second, COILS, [1])

    def test_bad_replies_are_never_values(self):
        self.units.add(1, ir=[5])
        run = self.run_device('timeout="100ms" attempts="1"', "ВА1", watch="ВА1,ВА1.quality")
        for name, spoil in self.list_spoilers().items():
            with self.subTest(name):
                run.wait_until({"ВА1": "5", "ВА1.quality": "192"})
                self.units.spoil = spoil
                run.wait_until({"ВА1.quality": "0"})
                self.units.spoil = lambda reply: reply
        run.wait_until({"ВА1.quality": "192"})
        self.assertEqual({row["ВА1"] for row in run.rows() if row["ВА1.quality"] != "0"}, {"5"})


@needs_pymodbus
class Tcp(OnBothWires, DeviceTest):
    def list_spoilers(self):
        return {
            "short": lambda reply: reply[:-1],
            "oversized": lambda reply: reply[:8] + b"\xff" * 600,
            "another transaction": lambda reply: bytes([reply[0] ^ 1]) + reply[1:-1] + b"\x06",
            "another function": lambda reply: reply[:7] + b"\x03\x02\x00\x06",
            "dripping": lambda reply: (time.sleep(0.03) or bytes([byte]) for byte in reply),
            "gateway": lambda reply: reply[:5] + b"\x03\x01\x84\x0b",
        }

    def test_lost_link_is_one_event_and_heals(self):
        store = self.units.add(1, ir=[5, 6], co=[0])
        run = self.run_device(f'{PATIENT} refresh="0s"', "ВА1 ВА2 ДВ1",
                              channels(ВА2='fallback="-1"'), "ДВ1 = 1", "ВА1,ВА2,ВА1.quality")
        run.wait_until({"ВА1": "5", "ВА2": "6"})
        self.wait_for_cells(run, store, COILS, [1])
        before = len(run.events())

        def hang_up(reply):
            store.setValues(COILS, 0, [0])
            raise ConnectionResetError

        self.units.spoil = hang_up
        run.wait_until({"ВА1": "5", "ВА2": "-1", "ВА1.quality": "0"})
        asked = len(self.units.requests)
        wait_for(lambda: len(self.units.requests) > asked + 6, "more attempts")
        wait_for(lambda: run.events()[before:], "the event")
        self.assertEqual(len(run.events()[before:]), 1, run.events())
        self.units.spoil = lambda reply: reply
        run.wait_until({"ВА2": "6", "ВА1.quality": "192"})
        self.wait_for_cells(run, store, COILS, [1])
        self.assertEqual(run.stop(), 0)
        self.assertEqual(link_events(run)[-2:], ["No link", "The link is restored"])

    def test_link_heals_after_a_reply_that_outlasts_the_watchdog(self):
        self.units.add(1, ir=[5])
        run = self.run_device('timeout="30s" watchdog="200ms"', "ВА1")
        run.wait_until({"ВА1": "5"})
        self.units.spoil = lambda reply: wait_for(lambda: link_events(run)) and reply
        run.wait_for(lambda: "The link is restored" in link_events(run), "the link")

    def test_reads_are_merged_within_the_limits(self):
        self.units.add(1, ir=list(range(400)), di=[1] * 2002)
        names = " ".join(f"ВА{n}" for n in range(1, 71)) + " ВД1 ВД2 ВД3"
        run = self.run_device(f'{PATIENT} map="names" format="u32" gap="2000"', names,
                              channels(ВД2='address="1999"', ВД3='address="2000"'), watch="ВД3")
        run.wait_until({"ВД3": "1"})
        self.assertEqual(
            {(r.function_code, r.address, r.count) for r in self.units.requests[:]},
            {(INPUT, 0, 124), (INPUT, 124, 16), (DISCRETE, 0, 2000), (DISCRETE, 2000, 1)})

    def test_no_pulse_is_lost_on_a_slow_line(self):
        self.units.add(1, co=[0], di=[1])
        self.units.spoil = lambda reply: time.sleep(0.05) or reply
        run = self.run_device(f'{PATIENT} refresh="0s"', "ДВ1 ВД1",
                              body="Если ВД1 & пц1 < 10 { пц1 = пц1 + 1  ДВ1 = !ДВ1 }", watch="пц1")
        run.wait_until({"пц1": "10"})

        def edges():
            values = [False] + [request.value for request in self.units.asked(5)]
            return sum(a != b for a, b in zip(values, values[1:]))

        wait_for(lambda: edges() == 10, lambda: f"10 edges, not {edges()}")

    def test_function_codes_and_refresh(self):
        for writing, expected in ("single", {5, 6}), ("multiple", {15, 16}), ("auto", {15, 6}):
            with self.subTest(writing):
                self.units.requests.clear()
                store = self.units.add(1, co=[1, 1], hr=[0])
                run = self.run_device(f'{PATIENT} write="{writing}" refresh="30ms"', "ДВ1 ДВ2 АВ1",
                                      body="АВ1 = 3")
                self.wait_for_cells(run, store, HOLDING, [3])
                store.setValues(HOLDING, 0, [4])
                self.wait_for_cells(run, store, HOLDING, [3])
                self.assertEqual(run.stop(), 0)
                self.assertEqual({r.function_code for r in self.units.requests}, expected)

    def test_refused_safe_value_is_reported(self):
        self.units.add(1, ir=[5])
        run = self.run_device(PATIENT, "ВА1 ДВ1")
        run.wait_until({"ВА1": "5"})
        run.stop()
        self.assertIn("their safe values: unit 1 answers with exception 2", run.errors())

    def test_a_fault_sends_the_safe_values(self):
        store = self.units.add(1, co=[0], di=[0])
        run = self.run_device(PATIENT, "ВД1 ДВ1", body="ДВ1 = 1  Пока ВД1 { пв1 = 1 }")
        self.wait_for_cells(run, store, COILS, [1])
        store.setValues(DISCRETE, 0, [1])
        self.assertEqual(run.process.wait(DEADLINE_S), 3)
        self.assertEqual(store.getValues(COILS, 0), [0])


@needs_pymodbus
class Rtu(OnBothWires, DeviceTest):
    is_serial = True

    def list_spoilers(self):
        return {
            "checksum": lambda reply: reply[:4] + b"\x06" + reply[5:],
            "short": lambda reply: reply[:-1],
            "oversized": lambda reply: reply[:2] + b"\xff" * 600,
            "another unit": lambda reply: bytes.fromhex("02040200067d32"),
        }


class Settings(LiveTest):
    def test_mistakes_are_named(self):
        tcp = 'host="127.0.0.1"'
        for settings, inside, expected in [
            ("", "", "either “host”"),
            ('serial="line" unit="0"', "", "from 1 to 247"),
            ('serial="line" baud="14400"', "", "is not one of"),
            (tcp, channels(ВА1='unit="250"'), "ВА1: “unit” must be"),
            (tcp, channels(АВ1='format="f32"'), "АВ2: it overlaps АВ1 at address 1"),
            (tcp, channels(АВ1='table="input"'), "АВ1: Modbus cannot write"),
            (tcp, channels(ВА1='address="65535" format="f32"'), "past address 65535"),
            (tcp, channels(ВД1='bit="1"'), "are for registers"),
        ]:
            with self.subTest(expected):
                project = self.make_project(
                    f'<device name="PLC" driver="modbus" boards="1-4" {settings}>{inside}</device>',
                    table("ВА1", "ВД1", "АВ1", "АВ2"))
                done = subprocess.run([os.environ["KLAPAN"], "check", project], text=True,
                                      capture_output=True, check=False)
                self.assertEqual(done.returncode, 1)
                self.assertIn(expected, done.stdout + done.stderr)


tap.main()
