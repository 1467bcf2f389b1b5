"""`klapan run` with devices, as a service. The puppet stands for them."""

import os
import re
import signal
import socket
import subprocess
import time
from unittest import mock

import live
import tap
from live import klapan

os.environ["KLAPAN_DRIVER_PATH"] = os.environ["KLAPAN_BUILD_ROOT"] + "/tests/drivers/host"
TABLE = "name,board,input\nВА1,1,1\nВД1,2,1\nДВ1,3,1\n"
COUNTING = "ДВ1 = 1\nпв1 = пв1 + ВА1"


class Service(live.LiveTest):
    def make(self, body=COUNTING, attributes='watchdog="1h"'):
        self.project = self.make_project(
            f'<device name="П" driver="puppet" boards="1-3" {attributes}/>', TABLE, body)
        return self.project

    def order(self, *lines):
        with open(self.project / "П.script", "a") as script:
            script.write("".join(line + "\n" for line in lines))

    def log(self, prefix):
        lines = live.whole_lines(self.project / "П.log")
        return [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]

    def wait_for_output(self, *values):
        live.wait_for(lambda: self.log("ДВ1=")[-len(values):] == list(values), f"ДВ1={values}")

    def test_each_signal_stops_it_with_safe_outputs(self):
        self.make()
        for number, arguments in ((signal.SIGTERM, []), (signal.SIGTERM, ["--for", "1h"]),
                                  (signal.SIGINT, []), (signal.SIGQUIT, [])):
            run = self.start(self.project, "--hardware", *arguments)
            self.wait_for_output("1")
            run.process.send_signal(signal.SIGTSTP)
            run.process.send_signal(number)
            self.assertEqual(run.process.wait(live.DEADLINE_S), 0)
            self.assertEqual(self.log("ДВ1=")[-2:], ["1", "0"])
            self.assertRegex(run.errors(), r"cycles \d+, overruns \d+; jitter .*\n.*П: stopped")

    def test_a_fault_makes_outputs_safe(self):
        self.make("ДВ1 = 1\nПока ВД1 { пв1 = 1 }")
        run = self.start(self.project, "--hardware")
        self.wait_for_output("1")
        self.order("put ВД1 1")
        self.assertEqual(run.process.wait(live.DEADLINE_S), 3)
        self.assertEqual(self.log("ДВ1=")[-2:], ["1", "0"])

    def start_into_pipe(self, *arguments):
        process = subprocess.Popen(
            [os.environ["KLAPAN"], "run", self.project, "--hardware", "--state",
             self.folder / "state", "--trace", "-", *arguments],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        self.addCleanup(process.stdout.close)
        return process

    def test_a_closed_output_makes_outputs_safe(self):
        self.make()
        process = self.start_into_pipe()
        self.wait_for_output("1")
        process.stdout.close()
        self.assertEqual(process.wait(live.DEADLINE_S), 1)
        self.assertEqual(self.log("ДВ1=")[-2:], ["1", "0"])

    def test_outputs_are_safe_while_a_full_pipe_holds_up_the_cycles(self):
        self.make("ДВ1 = 1\nпв1 = 0.123456", 'watchdog="200ms"')
        process = self.start_into_pipe("--cycle", "1ms", "--watch", ",".join(["пв1"] * 100))
        live.wait_for(lambda: process.stdout.read1() and self.log("ДВ1=")[-1:] == ["1"])
        self.wait_for_output("1", "0")

    def test_a_hung_driver_holds_up_neither_cycles_nor_the_stop(self):
        self.make(attributes='watchdog="200ms"')
        run = self.start(self.project, "--hardware", watch="ВА1")
        hung = ("No link: the driver does not respond",)
        for command, last in (("hang", hung), ("wake", ("The link is restored",)), ("hang", hung)):
            self.order(command, "mark " + command)
            run.wait_for(lambda: run.events() and run.events()[-1][2:] == last, command)
        live.wait_for(lambda: len(self.log("hang")) == 2)
        run.wait_cycles(3)
        self.assertEqual(run.stop(), 0)
        self.assertIn("П: the driver does not respond, so its outputs may not", run.errors())

    def test_attempts_slow_down_and_a_stop_makes_a_last_one(self):
        self.make(attributes='watchdog="1h" retry="1h"')
        self.order("down")
        run = self.start(self.project, "--hardware")
        live.wait_for(lambda: len(self.log("attempt ")) >= 4)
        times = [int(text) for text in self.log("attempt ")]
        for i in range(3):
            self.assertGreaterEqual(times[i + 1] - times[i], 100000 << i)
        run.wait_for(run.events, "an event")
        self.assertEqual([event[1:] for event in run.events()], [("П", "No link: cut")])
        live.wait_for(lambda: run.process.send_signal(signal.SIGUSR1) or "П: down" in run.errors())
        self.order("up")
        self.assertEqual(run.stop(), 0)
        self.assertEqual(self.log("ДВ1=")[-1], "0")

    def test_a_stop_with_no_link_is_told(self):
        self.make()
        self.order("down")
        result = klapan("run", self.project, "--hardware", "--cycles", 1, "--state", self.folder)
        self.assertIn("П: its outputs did not all get their safe values: cut", result.stderr)

    def test_overruns_are_counted_and_not_told_each_time(self):
        self.make()
        run = self.start(self.project, "--hardware", "--cycle", "1ms", watch="ВА1")
        run.wait_cycles(1)
        for _ in range(3):
            run.process.send_signal(signal.SIGSTOP)
            os.waitpid(run.process.pid, os.WUNTRACED)
            time.sleep(0.005)  # the stall itself
            run.process.send_signal(signal.SIGCONT)
            run.wait_cycles(3)
        self.assertEqual(run.stop(), 0)
        overruns = int(re.search(r"overruns (\d+);", run.errors())[1])
        self.assertIn(run.errors().count("overrun: "), range(1, overruns))

    def test_retained_values_outlive_a_stop(self):
        self.make("пв1 = ReadR32(1) + 1\nWriteR32(1, пв1)")
        # What the simulator has retained in the same home must not reach the devices.
        simulated = self.start(self.project, watch="пв1")
        simulated.wait_cycles(1)
        self.assertEqual(simulated.stop(), 0)
        self.assertTrue(list(simulated.folder.glob("klapan/projects/*/archive.sqlite")))
        with mock.patch.dict(os.environ, XDG_STATE_HOME=str(simulated.folder)):
            for length, total in ((["--cycles", 2], 2), (["--for", "60ms"], 5)):
                result = klapan("run", self.project, "--hardware", *length, "--watch", "пв1")
                self.assertEqual(result.stdout, f"пв1={total}\n", result.stderr)
        total = 0
        for _ in range(2):
            run = self.start(self.project, "--hardware", "--state", self.folder, watch="пв1")
            run.wait_cycles(2)
            self.assertEqual(run.stop(), 0)
            total += len(run.rows())
            self.assertEqual(run.rows()[-1]["пв1"], str(total))

    def test_systemd_is_notified(self):
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            name = f"klapan-test-{os.getpid()}-{self.folder.name}"
            manager.bind("\0" + name)
            manager.settimeout(live.DEADLINE_S)
            with mock.patch.dict(os.environ, NOTIFY_SOCKET="@" + name, WATCHDOG_USEC="3600000000"):
                run = self.start(self.make(), "--hardware")
            self.assertEqual([manager.recv(64), manager.recv(64)], [b"WATCHDOG=1", b"READY=1"])
            self.assertEqual(run.stop(), 0)
            self.assertEqual(manager.recv(64), b"STOPPING=1")

    def test_a_run_is_replayed_and_resumed_with_no_driver(self):
        self.make(attributes='watchdog="1h" retry="10ms"')
        record, snapshot = self.folder / "record", self.folder / "snapshot"
        run = self.start(self.project, "--hardware", "--record", record, "--save-snapshot",
                         snapshot, "--generator", "ВА1=ramp:50:60:1s", watch="ВА1,пв1")
        self.order("put ВА1 1.25 2 1700000000000000")
        run.wait_until({"ВА1": "1.25"})
        self.order("down")
        run.wait_for(run.events, "the loss")
        self.order("put ВА1 7", "up")
        run.wait_until({"ВА1": "7"})
        self.assertEqual(run.stop(), 0)

        bare = {"env": {**os.environ, "KLAPAN_DRIVER_PATH": ""}}
        trace, events = self.folder / "trace", self.folder / "events"
        result = klapan("run", self.project, "--replay", record, "--watch", "ВА1,пв1", "--trace",
                        trace, "--events", events, **bare)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(trace.read_text(), (run.folder / "trace").read_text())
        self.assertEqual(events.read_text(), (run.folder / "events").read_text())

        rows = run.rows()
        commands = "print пв1\nback 1\n" * (len(rows) - 1)
        result = klapan("debug", self.project, "--replay", record, input=commands, **bare)
        self.assertEqual(re.findall(r"^пв1=(\S+)", result.stdout, re.M),
                         [row["пв1"] for row in rows[:0:-1]], result.stderr)

        result = klapan("run", self.project, "--snapshot", snapshot, "--cycles", 1, "--watch",
                        "ВА1", **bare)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertTrue(50 <= float(result.stdout.removeprefix("ВА1=")) <= 60, result.stdout)

    def test_nothing_simulated_changes_a_device_s_input(self):
        self.project = self.make_project(
            '<device name="П" driver="puppet" boards="1-3" watchdog="1h">'
            '<channel variable="ВА2" signal="yes"/><channel variable="ВА3" signal="yes"/></device>',
            "name,board,input,sensor\nВА1,1,1,\nВА2,1,2,\nВА3,1,3,50\nВД1,2,1,\n")
        (self.project / "plant.krg").write_text("Программа Объект Начало ВА1 = 10 Конец")
        path = self.project / "project.xml"
        path.write_text(path.read_text().replace(
            "</programs>", '<program file="plant.krg" role="plant"/></programs>'
            '<simulation><counter board="1" input="3" count="5"/></simulation>'))
        run = self.start(self.project, "--hardware", "--fault", "ВА2:break", "--fault", "ВД1:break",
                         watch="ВА1,ВА2,ВА3,ВД1")
        for level, milliamperes in (25, 8), (50, 12):
            self.order(f"put ВА1 {level}", f"put ВА2 {milliamperes}", f"put ВА3 {level}",
                       "put ВД1 1")
            run.wait_until({"ВА1": str(level), "ВА2": str(level), "ВА3": str(level), "ВД1": "1"})

    def test_a_plant_keeps_what_clients_write(self):
        table = ("name,board,input,regulator,measurement,automatic,set_point,integral_time\n"
                 "ВА1,1,1,,,,,\nДВ1,3,1,,,,,\nАВ1,4,1,1,ВА1,1,90,1\n")
        self.project = self.make_project('<server name="П" driver="puppet" plant="yes"/>', table,
                                         "ДВ1 = 0\nпв1 = 1")
        path = self.project / "project.xml"
        path.write_text(path.read_text().replace(
            "<hardware>", '<plant><transmitter name="T" input="АВ1" output="ВА1"/></plant>'
            "<hardware>"))
        run = self.start(self.project, "--plant-only", watch="ВА1,ДВ1,АВ1,пв1")
        self.order("put ДВ1 1", "put АВ1 25")
        expected = {"ВА1": "25", "ДВ1": "1", "АВ1": "25", "пв1": "0"}
        run.wait_until(expected)
        run.wait_cycles(3)
        self.assertLessEqual(expected.items(), run.rows()[-1].items())
        self.assertEqual([path.parent.name for path in run.folder.rglob("archive.sqlite")],
                         ["plant"])

    def test_refusals(self):
        self.make()
        for command, *arguments in (
                ["run", "--hardware", "--plant-only"], ["run", "--hardware", "--replay", "r"],
                ["run", "--hardware", "--snapshot", "s"], ["run", "--plant-only", "--record", "r"],
                ["run", "--hardware", "--start", "2026-01-01T00:00:00"], ["debug", "--hardware"],
                ["run", "--plant-only", "--save-snapshot", "s"], ["debug", "--serve-modbus", "0"]):
            result = klapan(command, self.project, *arguments, cwd=self.folder, input="")
            self.assertEqual(result.returncode, 2, arguments)
        result = klapan("run", self.project, "--device", "П.retry=1s")
        self.assertIn("“П” is given a setting, but is not a part of this run", result.stderr)
        self.assertFalse((self.project / "П.log").exists())


if __name__ == "__main__":
    tap.main()
