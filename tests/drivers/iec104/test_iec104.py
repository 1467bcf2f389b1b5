"""The IEC 104 driver against a peer built on scapy, against itself, and before tshark.

The cases of both roles run in this one process, so that tshark gets every frame of theirs.
"""

import itertools
import os
import shutil
import subprocess
import sys

import tap
from live import DEADLINE_S

try:
    from scapy.layers.inet import IP, TCP
    from scapy.utils import wrpcap
except ImportError:
    print("1..0 # SKIP scapy is not installed")
    sys.exit(0)

from client_cases import Client
from peer import ACT, CONTROLS, asdu, is_data, specimens
from server_cases import Server
from stations import BAD_FRAMES, Case, channels, table


class Together(Case):
    def test_our_client_and_our_server(self):
        server = self.serve(["ВА1", "ВД1", "ДВ1", "АВ1"], 'writable="yes" zone="local"',
                            body="ВА1 = АВ1 * 2  ВД1 = ДВ1", watch="ДВ1,АВ1")
        client = self.drive(["ВА1", "ВД1", "ДВ1", "АВ1"], 'synchronize="1h" zone="local"',
                            channels(АВ1='safe="3" select="yes"'), "ДВ1 = 1  АВ1 = 21", "ВА1,ВД1")
        client.wait_until({"ВА1": "42", "ВД1": "1"})
        self.assertEqual(client.stop(), 0)
        server.wait_until({"ДВ1": "0", "АВ1": "3"})

    def test_a_fault_sends_the_safe_values(self):
        server = self.serve(["ВД1", "ДВ1", "РВ1"], 'writable="yes"', body="ВД1 = РВ1 > 0",
                            watch="ДВ1")
        client = self.drive(["ВД1", "ДВ1"], body="ДВ1 = 1  Пока ВД1 { пв1 = 1 }")
        server.wait_until({"ДВ1": "1"})
        self.join().send(asdu(50, ACT, 20001, scaled_value=1))
        self.assertEqual(client.process.wait(DEADLINE_S), 3)
        server.wait_until({"ДВ1": "0"})

    def test_a_wrong_common_address_is_named(self):
        self.serve(["ВА1"])
        self.await_event(self.drive(["ВА1"], 'station="2"'), "another common address")

    def test_settings_that_do_not_fit(self):
        inner = channels(ВА1='object="2"', ВА2='type="single"',
                         АВ1='type="counter" qualifier="long"')
        device = ('<device name="D" driver="iec104" boards="200" host="127.0.0.1" t2="15s" '
                  f'w="13">{inner}</device>')
        project = self.make_project(device, table("ВА1", "ВА2", "АВ1"))
        result = subprocess.run([os.environ["KLAPAN"], "check", project], capture_output=True,
                                text=True)
        self.assertEqual(result.returncode, 1)
        for text in ("“t2” must be shorter", "“w” cannot be more", "cannot be single",
                     "object 2 is already that of ВА1", "cannot be a counter", "has a “qualifier”"):
            self.assertIn(text, result.stdout + result.stderr)


class Wireshark(Case):
    def collect_frames(self):
        """Those of every test so far. These tests give each kind, and are run if they have not."""
        for test in (Server("test_what_is_unknown_is_refused"), Server("test_k_w_and_stopdt"),
                     Server("test_commands_and_reports_of_every_type"),
                     Server("test_synchronising_shifts_only_that_client"),
                     Client("test_commands_reconnection_and_safe_values"),
                     Client("test_t2_and_t3")):
            if test.id() not in self.begun:
                result = test.run()
                self.assertEqual(result.errors + result.failures, [])
        return list(specimens.values())

    def dissect(self, frames):
        """For each frame: its protocols, its type and any complaints."""
        offsets = itertools.accumulate(map(len, frames), initial=1)
        path = self.folder / "frames.pcap"
        wrpcap(str(path), [IP(src="127.0.0.1", dst="127.0.0.1")
                           / TCP(sport=2404, dport=50000, flags="PA", seq=offset, ack=1) / frame
                           for frame, offset in zip(frames, offsets)])
        fields = ("frame.protocols", "iec60870_asdu.typeid", "_ws.malformed", "_ws.expert")
        command = ["tshark", "-n", "-r", path, "-T", "fields", *(f"-e{name}" for name in fields)]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        return [line.split("\t") for line in lines.splitlines()]

    def test_every_kind_of_frame_is_decoded(self):
        if shutil.which("tshark") is None:
            self.skipTest("tshark is not installed")
        frames = self.collect_frames()
        self.assertLessEqual(set(CONTROLS), set(frames))
        self.assertLessEqual({1, 3, 9, 11, 13, 15, 30, 31, 34, 35, 36, 37, 45, 46, 48, 49, 50, 58,
                              59, 61, 62, 63, 70, 100, 101, 102, 103, 104, 107},
                             {frame[6] for frame in frames if is_data(frame)})
        cut_short = bytes.fromhex(BAD_FRAMES["fewer objects than it says"])
        *rows, control = self.dissect(frames + [cut_short])
        self.assertNotEqual(control[2:], ["", ""])
        self.assertEqual(len(rows), len(frames))
        for frame, (protocols, kind, *complaints) in zip(frames, rows):
            self.assertIn("iec60870_104", protocols)
            self.assertEqual([kind, *complaints], [str(frame[6]) if is_data(frame) else "", "", ""],
                             frame.hex())


tap.main()
