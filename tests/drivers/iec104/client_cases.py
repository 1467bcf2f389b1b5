"""Klapan as the controlling station. test_iec104.py runs these."""

import contextlib
import signal
import socket
import time
from datetime import datetime, timedelta, timezone

from live import DEADLINE_S, wait_for
from peer import (ACT, CON, CONTROLS, DEACT, INTERROGATED, MODULUS, asdu, decode, is_data,
                  objects_of, sequence, tag, time_of, value_of)
from stations import BAD_FRAMES, PATIENT, THEN, Case, channels


class Client(Case):
    def setUp(self):
        super().setUp()
        self.listen()

    def finish(self, run, peer, number=signal.SIGTERM):
        """Stops it, and returns the commands that it sends first."""
        if number:
            run.process.send_signal(number)
        commands = []
        while CONTROLS.get(frame := peer.read()) != "stopdt_act":
            if is_data(frame):
                commands.append(decode(frame))
                peer.answer(commands[-1], commands[-1].cot + 1)
        peer.control("stopdt_con")
        self.assertEqual(run.process.wait(DEADLINE_S), 0)
        return [(m.type_id, m.cot, objects_of(m)[0][0], value_of(m.io[0])) for m in commands]

    def test_values_quality_and_time(self):
        run = self.drive(["ВА1", "ВА2", "ВД1"], inner=channels(ВА2='object="70000" scale="100"'),
                         watch="ВА1,ВА2,ВД1,ВА1.quality,ВД1.quality,ВА1.time_stamp")
        peer = self.admit()
        when = tag(THEN)
        for data, expected in [
            (asdu(13, INTERROGATED, 1, scaled_value=21.5), {"ВА1": "21.5", "ВА1.quality": "192"}),
            (asdu(11, 1, 1, scaled_value=-7, nt=1), {"ВА1": "-7", "ВА1.quality": "64"}),
            (asdu(35, 3, 1, scaled_value=9, iv=1, **when), {"ВА1": "-7", "ВА1.quality": "0"}),
            (asdu(15, 37, 1, counter_value=9999, cy=1, sq=1),
             {"ВА1": "9999", "ВА1.quality": "192"}),
            (asdu(13, 3, 1, scaled_value=float("inf")), {"ВА1": "9999", "ВА1.quality": "0"}),
            (asdu(36, 3, 1, scaled_value=2, **when), {"ВА1.time_stamp": str(THEN.timestamp())}),
            (asdu(9, 3, 70000, normed_value=-16384), {"ВА2": "-50"}),
            (sequence(21, 3, 69999, "normed_value", [1, 8192, 3]), {"ВА2": "25"}),
            (asdu(34, 3, 70000, normed_value=-32768, **when), {"ВА2": "-100"}),
            (asdu(37, 3, 1, counter_value=-8, **when), {"ВА1": "-8"}),
            (asdu(30, 3, 10001, spi_value=0, bl=1, **when), {"ВД1.quality": "64"}),
            (sequence(1, INTERROGATED, 10000, "spi_value", [0, 1, 0]), {"ВД1": "1"}),
            (asdu(31, 3, 10001, dpi_value=1, sb=1, **when), {"ВД1": "0", "ВД1.quality": "64"}),
            (asdu(3, 3, 10001, dpi_value=3), {"ВД1": "0", "ВД1.quality": "0"}),
        ]:
            peer.send(data, asdu(13, 3, 1, station=2, scaled_value=666), asdu(7, 3, 1))
            run.wait_until(expected)
        self.assertNotIn("666", [row["ВА1"] for row in run.rows()])
        self.assertEqual(self.finish(run, peer), [])

    def test_commands_reconnection_and_safe_values(self):
        inner = channels(ДВ2='type="double" qualifier="persistent" safe="1"',
                         АВ1='type="normalized" scale="100" safe="25"',
                         АВ2='type="scaled" safe="-4"', АВ3='safe="1.5"', ВА1='fallback="-1"')
        body = "ДВ1 = ВА1 = 5  ДВ2 = 0  АВ1 = 50  АВ2 = 12.4  АВ3 = 7.5"
        for tags, shift in (("no", 0), ("yes", 13)):
            run = self.drive(["ВА1", "ДВ1", "ДВ2", "АВ1", "АВ2", "АВ3"],
                             f'{PATIENT} time_tags="{tags}"', inner, body, "ВА1,ВА1.quality")
            self.accept().close()
            run.wait_cycles(2)
            for is_cut in (True, False):
                peer = self.admit()
                sent = [peer.confirm() for _ in range(5)]
                self.assertEqual([(m.type_id - shift, value_of(m.io[0])) for m in sent],
                                 [(45, 0), (46, 1), (48, 16384), (49, 12), (50, 7.5)])
                self.assertEqual(sent[1].io[0].qu, 3)
                peer.send(asdu(13, 3, 1, scaled_value=5))
                pulse = peer.take()
                peer.send(asdu(13, 3, 1, scaled_value=6))
                run.wait_until({"ВА1": "6"})
                peer.answer(pulse)
                self.assertEqual([value_of(m.io[0]) for m in (pulse, peer.confirm())], [1, 0])
                if is_cut:
                    peer.close()
                    run.wait_until({"ВА1": "-1", "ВА1.quality": "0"})
            self.assertEqual(sorted(set(self.finish(run, peer))), [
                (45 + shift, ACT, 30001, 0), (46 + shift, ACT, 30002, 2),
                (48 + shift, ACT, 40001, 8192), (49 + shift, ACT, 40002, -4),
                (50 + shift, ACT, 40003, 1.5)])

    def test_selection_and_refusal(self):
        run = self.drive(["ДВ1"], PATIENT + ' repeat="20ms"', channels(ДВ1='select="yes"'),
                         "ДВ1 = 1")
        self.accept().close()
        run.wait_cycles(2)
        peer = self.admit()
        peer.answer(peer.take(), is_negative=True)
        self.assertEqual([(m.io[0].s_or_e, m.io[0].scs) for m in (peer.confirm(), peer.confirm())],
                         [(1, 1), (0, 1)])
        self.await_event(run, "Trouble is over")
        self.assertEqual([event[-1] for event in run.events() if "Trouble" in event[-1]],
                         [f"{start}: the station refuses the command for ДВ1"
                          for start in ("Trouble", "Trouble is over")])

        def refuse_all(peer):
            while CONTROLS.get(frame := peer.read()) != "stopdt_act":
                if is_data(frame):
                    peer.answer(decode(frame), 47, True)
            peer.control("stopdt_con")

        run.process.send_signal(signal.SIGTERM)
        refuse_all(peer)
        refuse_all(self.admit())
        run.process.wait(DEADLINE_S)
        self.assertIn("their safe values: the station refused the safe value of ДВ1", run.errors())

    def test_a_stop_with_no_link_makes_a_last_attempt(self):
        run = self.drive(["ДВ1"], inner=channels(ДВ1='safe="1"'))
        self.accept()
        run.wait_cycles(1)
        run.process.send_signal(signal.SIGTERM)
        self.assertEqual(self.finish(run, self.admit(), None), [(45, ACT, 30001, 1)])
        self.assertNotIn("safe values", run.errors())

    def test_periodic_requests(self):
        self.drive(["ВА1"], PATIENT + ' interrogate="30ms" synchronize="30ms"',
                   channels(ВА1='type="counter"'))
        peer = self.accept()
        peer.control("startdt_con")
        requests = [peer.confirm() for _ in range(9)]
        self.assertEqual([m.type_id for m in requests], [103, 100, 101] * 3)
        self.assertLess(abs(time_of(requests[0].io[0]) - datetime.now(timezone.utc)),
                        timedelta(hours=1))

    def test_t0_and_attempts(self):
        # A listener whose queue is full lets further attempts go unanswered.
        self.listen(backlog=0)
        for _ in range(4):
            filler = socket.socket()
            self.addCleanup(filler.close)
            filler.setblocking(False)
            filler.connect_ex(("127.0.0.1", self.port))
        start = time.monotonic()
        self.await_event(self.drive(["ВА1"], 't0="100ms" attempts="2"'), "no connection within t0")
        self.assertGreaterEqual(time.monotonic() - start, 0.2)

    def test_t1_and_one_event_for_many_failures(self):
        start = time.monotonic()
        run = self.drive(["ВА1"], 't1="100ms"')
        for _ in range(3):
            self.assertEqual(self.accept().read_all(), [])
        self.assertGreaterEqual(time.monotonic() - start, 0.3)
        self.await_event(run, "no answer to STARTDT within t1")
        run.wait_cycles(2)
        self.assertEqual(len([event for event in run.events() if "t1" in event[-1]]), 1)

    def test_t1_for_a_command(self):
        self.drive(["ДВ1"], 't1="200ms" t3="1h"')

        def reach_a_command():
            # On a busy machine t1 may run out at an earlier step.
            with contextlib.suppress(AssertionError, OSError):
                start, peer = time.monotonic(), self.admit()
                return peer.take().type_id, peer, start

        kind, peer, start = wait_for(reach_a_command)
        self.assertEqual((kind, any(map(is_data, peer.read_all()))), (45, False))
        self.assertGreaterEqual(time.monotonic() - start, 0.2)

    def test_a_restart_cancels_a_selection(self):
        run = self.drive(["ДВ1"], inner=channels(ДВ1='select="yes"'), body="ДВ1 = 1")
        self.accept().close()
        run.wait_cycles(2)
        peer = self.admit()
        selection = peer.take()
        peer.send(asdu(70, 4))
        peer.confirm()
        peer.answer(selection)
        self.assertEqual([(m.cot, m.io[0].s_or_e) for m in (peer.confirm() for _ in range(3))],
                         [(DEACT, 1), (ACT, 1), (ACT, 0)])
        self.assertEqual(self.finish(run, peer)[-2:], [(45, ACT, 30001, 0)] * 2)

    def test_t2_and_t3(self):
        run = self.drive(["ВА1"], 't1="200s" t2="50ms" t3="100ms"')
        start = time.monotonic()
        peer = self.admit()
        while peer.acknowledged < peer.sent:
            if CONTROLS.get(peer.read()) == "testfr_act":
                peer.control("testfr_con")
        self.assertGreaterEqual(time.monotonic() - start, 0.05)
        for _ in range(2):
            peer.read_until("testfr_act")
            start = time.monotonic()
            peer.control("testfr_con")
        peer.read_until("testfr_act")
        self.assertGreaterEqual(time.monotonic() - start, 0.1)
        self.assertEqual(self.finish(run, peer), [])

    def test_k_and_w(self):
        run = self.drive(["ВА1"], PATIENT + ' k="4" w="3" interrogate="10ms"')
        peer = self.accept()
        peer.control("startdt_con")
        first = [peer.read_data() for _ in range(4)][0]
        run.wait_cycles(5)
        self.assertEqual(peer.settle(), [])
        peer.received = 0
        peer.answer(decode(first))
        peer.send(*[asdu(13, 3, 1)] * 7)
        peer.received = 4
        self.assertEqual([decode(frame).rx_seq_num for frame in peer.settle()], [3, 6])

    def test_sequence_numbers_wrap(self):
        count = 250
        run = self.drive([f"ДВ{number}" for number in range(1, count + 1)])
        peer = self.admit()
        restart = asdu(70, 4)
        while peer.received < MODULUS + count:
            for _ in range(count + (peer.received > 1)):
                frame = peer.read_data()
                peer.send(frame[6:8] + bytes([CON]) + frame[9:])
            peer.send(restart)
        self.assertEqual(decode(frame).tx_seq_num, peer.received - 1 - MODULUS)
        self.assertGreater(peer.acknowledged, MODULUS)
        self.assertIsNone(run.process.poll())

    def test_bad_frames_cost_only_the_connection(self):
        run = self.drive(["ВА1"], watch="ВА1")
        for name, text in BAD_FRAMES.items():
            with self.subTest(name):
                peer = self.accept()
                peer.control("startdt_con")
                peer.socket.sendall(bytes.fromhex(text))
                self.assertLessEqual(len(peer.read_all()), 1)
        peer = self.admit()
        for byte in peer.wrap(asdu(13, 3, 1, scaled_value=8)):
            peer.socket.sendall(bytes([byte]))
            run.wait_cycles(1)
        run.wait_until({"ВА1": "8"})
