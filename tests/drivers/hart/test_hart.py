"""The HART master, behind the library's functions, against a transmitter on a pseudo-terminal."""

import os
import shutil
import struct
import subprocess
import termios
import unittest
from pathlib import Path

import tap
from live import LiveTest
from transmitter import ADDRESS, PREAMBLE, Transmitter, reply, seal

SAMPLE = Path(os.environ["KLAPAN_SOURCE_ROOT"]).parent / "shared" / "programs" / "hart-poll.krg"
PATIENT = 'timeout="60s" limit="60s"'
OURS = bytes([0x80 | ADDRESS[0]]) + ADDRESS[1:]

# Command 2 again and again, each started in the cycle that sees the end of the last.
POLL = """
Если пл1 = 1 {{
  (пл2, пц2, пц3, пв1, пв2) = Hart2_Result(1)
  Если пл2 = 1 | пц2 # 0 {{ Сообщение("R", пц2, пц3, пв1, пв2) пл1 = 0 пц1 = пц1 + 1 }}
}}
Если пл1 = 0 & пц1 < {count} {{ пц4 = Hart2_Run(1, {channel}, 0x112A, 0x0A, 0xFF0D) пл1 = 1 }}
"""
GOOD = "0 0 8 25"

ALL_COMMANDS = """
Если пц1 = 0 { (пл5, пц9) = Hart1_Result(1) }
Если пц1 = 0 { пц2 = Hart0_Run(1, 1, 9) пц3 = Hart0_Run(1, 1, 9) пц1 = 1 }
(пл1, пц2, пц4, пц5, пц6, пц7) = HartAdr_Result(1)
Если пц1 = 1 & пл1 = 1 { пц11 = пц5 пц12 = пц6 пц13 = пц7 пц1 = 2
  пц2 = Hart1_Run(1, 1, пц11, пц12, пц13) }
Если пц1 = 2 { (пл2, пц2, пц4, пц8, пв1) = Hart1_Result(1) }
Если пц1 = 2 & пл2 = 1 { пц2 = Hart2_Run(1, 1, пц11, пц12, пц13) пц1 = 3 }
Если пц1 = 3 { (пл3, пц2, пц4, пв2, пв3) = Hart2_Result(1) }
Если пц1 = 3 & пл3 = 1 { пц2 = Hart3_Run(1, 1, пц11, пц12, пц13) пц1 = 4 }
Если пц1 = 4 { (пл4, пц2, пц4, пв4, пц21, пц22, пц23, пц24, пв5, пв6, пв7, пв8) = Hart3_Result(1) }
"""


def failure(code):
    return f"{code} 0 0 0"


def silence(request):
    return b""


def spoil(request):
    frame = reply(request)
    return frame[:-1] + bytes([frame[-1] ^ 1])


def texts(run, start):
    return [event[2].removeprefix(start) for event in run.events() if event[2].startswith(start)]


class Hart(LiveTest):
    def plug(self, script=(), name="tty"):
        transmitter = Transmitter(self.folder / name, script)
        self.addCleanup(transmitter.unplug)
        return transmitter

    def project(self, settings, body):
        if "port" not in settings:
            settings += f' port="{self.folder}/tty"'
        device = f'<device name="M941A" driver="hart" boards="1" retry="20ms" {settings}/>'
        return self.make_project(device, "name\n", body, period="5ms")

    def poll(self, settings, count=30000, channel="1"):
        body = POLL.format(count=count, channel=channel)
        return self.start(self.project(settings, body), "--hardware")

    def results(self, run, count):
        run.wait_for(lambda: len(texts(run, "R ")) >= count, f"{count} results")
        return texts(run, "R ")[:count]

    def run_all_commands(self, *arguments):
        transmitter = self.plug()
        values = {"пц3": "102", "пц8": "32", "пв1": "63.5", "пв2": "8", "пв3": "25", "пв4": "8",
                  "пц22": "12", "пц24": "58", "пв6": "101.25", "пв8": "-1.5", "пл4": "1",
                  "пц9": "104"}
        project = self.project(PATIENT, ALL_COMMANDS)
        run = self.start(project, "--hardware", *arguments, watch=",".join(values))
        run.wait_until(values)
        return transmitter, project, run

    def test_commands_and_replay(self):
        record = self.folder / "run.klrun"
        transmitter, project, run = self.run_all_commands("--record", record)
        # The reply to command 0 asks for 7 preambles.
        self.assertEqual(transmitter.requests, [(5, seal(b"\x02\x89\0\0"))] + [
            (7, seal(b"\x82" + OURS + bytes([command, 0]))) for command in (1, 2, 3)])
        self.assertEqual(termios.tcgetattr(transmitter.slave)[4:6], [termios.B1200] * 2)
        self.assertEqual(run.stop(), 0)
        transmitter.unplug()
        again = self.start(project, "--replay", record, watch=",".join(list(run.rows()[0])[2:]))
        self.assertEqual(again.process.wait(60), 0, again.errors())
        self.assertIn("bit for bit", again.errors())
        self.assertEqual(again.rows(), run.rows())

    @unittest.skipUnless(shutil.which("tshark"), "tshark is not installed")
    def test_tshark_decodes_our_requests(self):
        capture = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101)
        for number, (_, frame) in enumerate(self.run_all_commands()[0].requests):
            message = struct.pack(">BBBBHH", 1, 0, 3, 0, number, 8 + len(frame)) + frame
            udp = struct.pack(">HHHH", 40000, 5094, 8 + len(message), 0) + message
            packet = struct.pack(">BBHIBBHII", 0x45, 0, 20 + len(udp), 0, 64, 17, 0,
                                 0x7F000001, 0x7F000001) + udp
            capture += struct.pack("<IIII", number, 0, len(packet), len(packet)) + packet
        (self.folder / "hart.pcap").write_bytes(capture)
        fields = ["hart_ip.pt.command", "hart_ip.pt.short_addr", "hart_ip.pt.long_address",
                  "hart_ip.pt.length", "_ws.expert", "_ws.malformed"]
        decoded = subprocess.run(
            ["tshark", "-n", "-r", self.folder / "hart.pcap", "-T", "fields",
             *[f"-e{field}" for field in fields]], capture_output=True, text=True, check=True)
        self.assertEqual(decoded.stdout.splitlines(), ["0\t9\t\t0\t\t"] + [
            f"{command}\t\t{OURS.hex()}\t0\t\t" for command in (1, 2, 3)])

    @unittest.skipUnless(SAMPLE.exists(), "../shared is absent")
    def test_the_manuals_program_runs_unchanged(self):
        self.plug()
        project = self.project(f'{PATIENT} ports="3={self.folder}/tty"', "")
        shutil.copy(SAMPLE, project / "main.krg")
        values = {"ВА25": "63.5", "ВА26": "8", "ВА27": "25", "ВА28": "101.25", "ВА30": "-1.5"}
        self.start(project, "--hardware", watch=",".join(values)).wait_until(values)

    def test_replies(self):
        zeros = bytes(8)
        cases = [
            (lambda r: reply(r, status=b"\x08\x40"), "0 2112 8 25"),
            (lambda r: PREAMBLE + r + reply(r), GOOD),
            (lambda r: reply(r, data=zeros, kind=0x01) + reply(r), GOOD),
            (lambda r: reply(r, data=zeros, address=ADDRESS) + reply(r), GOOD),
            (lambda r: reply(r, address=bytes([OURS[0] | 0x40]) + OURS[1:]), GOOD),
            (lambda r: b"\x00\x86\xff\x13" + reply(r)[3:] + b"\x55", GOOD),
            (lambda r: reply(r, data=struct.pack(">ff", 8, 25) + bytes(245)), GOOD),
            (lambda r: reply(r, status=b"\xc0\0", data=b""), failure(2)),
            (lambda r: reply(r, status=b"\x88\0", data=b""), failure(3)),
            (spoil, failure(3)),
            (lambda r: reply(r, command=1), failure(4)),
            (lambda r: reply(r, address=OURS[:4] + b"\1"), failure(4)),
            (lambda r: reply(r, data=zeros[:7]), failure(4)),
            (lambda r: reply(r, status=b"", data=b""), failure(4)),
            (lambda r: reply(r, status=b"\x40\0", data=b""), failure(4)),
        ]
        self.plug([behaviour for behaviour, _ in cases])
        run = self.poll(PATIENT + ' attempts="1"', len(cases))
        self.assertEqual(self.results(run, len(cases)), [result for _, result in cases])

    def test_retries(self):
        def busy(request):
            return reply(request, status=b"\x20\0")

        transmitter = self.plug([spoil, busy, reply, spoil, spoil, spoil])
        run = self.poll(PATIENT + ' master="secondary"', 2)
        self.assertEqual(self.results(run, 2), [GOOD, failure(3)])
        request = seal(b"\x82" + ADDRESS + b"\2\0")
        self.assertEqual(transmitter.requests, [(count, request) for count in (5, 20, 20) * 2])

    def test_silence(self):
        transmitter = self.plug([silence] * 2)
        run = self.poll('timeout="10ms" limit="60s" attempts="2"', 1)
        self.assertEqual(self.results(run, 1), [failure(1)])
        run.wait_for(lambda: len(transmitter.requests) == 2, "both attempts")

    def test_a_frame_that_breaks_off(self):
        self.plug([lambda request: reply(request)[:-4]] * 1000)
        run = self.poll('timeout="10ms" limit="60s" attempts="1"')
        run.wait_for(lambda: failure(2) in texts(run, "R "), "a framing error")
        self.assertNotIn(GOOD, texts(run, "R "))

    def test_an_endless_stream(self):
        transmitter = self.plug([silence] * 1000)
        transmitter.stream = b"\xff\x55" * 32
        run = self.poll('timeout="60s" limit="100ms"')
        self.assertEqual(self.results(run, 2), [failure(103)] * 2)

    def test_a_stop_does_not_wait_for_the_reply(self):
        transmitter = self.plug([silence])
        run = self.poll('timeout="10m" limit="1h"')
        run.wait_for(lambda: transmitter.requests, "a request")
        self.assertEqual(run.stop(), 0)

    def test_a_port_with_no_rts_line(self):
        self.plug()
        self.assertEqual(self.results(self.poll(PATIENT + ' rts="yes"', 1), 1), [failure(6)])

    def test_a_port_for_each_channel(self):
        self.plug(name="a")
        self.plug([lambda request: reply(request, data=struct.pack(">ff", 20, 100))], name="b")
        ports = f'ports="0={self.folder}/a 1={self.folder}/a 1.1={self.folder}/b 2={self.folder}/c"'
        run = self.poll(f"{PATIENT} {ports}", 4, channel="пц1")
        self.assertEqual(self.results(run, 4), [GOOD, "0 0 20 100", failure(7), failure(5)])
        run.wait_for(lambda: texts(run, "Trouble: "), "the event")
        self.assertEqual([text.partition(": ")[0] for text in texts(run, "Trouble: ")],
                         [f"{self.folder}/c"])

    def test_an_unplugged_port_heals(self):
        transmitter = self.plug([silence])
        run = self.poll(PATIENT)
        run.wait_for(lambda: transmitter.requests, "a request")
        transmitter.unplug()
        self.assertEqual(self.results(run, 20), [failure(7)] + [failure(101)] * 19)
        self.plug()
        run.wait_for(lambda: GOOD in texts(run, "R "), "a reply")
        self.assertEqual(len(texts(run, f"No link: {self.folder}/tty: ")), 1)
        self.assertEqual(len(texts(run, "The link is restored")), 1)

    def test_an_idle_port_is_missed_too(self):
        transmitter = self.plug()
        run = self.poll(PATIENT, 1)
        self.results(run, 1)
        transmitter.unplug()
        run.wait_for(lambda: texts(run, "No link: "), "the event")

    def test_a_file_is_no_port(self):
        (self.folder / "tty").write_text("mine")
        run = self.poll(PATIENT, 1)
        self.assertEqual(self.results(run, 1), [failure(101)])
        self.assertIn("not a serial port", texts(run, "No link: ")[0])
        self.assertEqual((self.folder / "tty").read_text(), "mine")

    def test_bad_settings(self):
        for ports in ("", "x=/a", "1=a", "1=/a 1=/b", "0.1=/a"):
            project = self.project(f'ports="{ports}"', "пл1 = 0")
            check = subprocess.run([os.environ["KLAPAN"], "check", project], capture_output=True)
            self.assertRegex(check.stderr.decode(), "project.xml:3:.* error: M941A: .*ttyUSB0")


if __name__ == "__main__":
    tap.main()
