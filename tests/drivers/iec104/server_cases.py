"""Klapan as the controlled station. test_iec104.py runs these."""

import itertools
import time
from datetime import datetime, timedelta, timezone

from peer import (ACT, CON, CONTROLS, DEACT, DEACT_CON, MODULUS, REQUEST, SPONTANEOUS, TERM, asdu,
                  decode, is_data, tag, time_of, value_of)
from stations import BAD_FRAMES, PATIENT, TEST, THEN, Case, channels, virtual


class Server(Case):
    def test_a_bare_flag_serves_the_default_map_read_only(self):
        many = [f"ВА{number}={number}.5" for number in range(1, 101)]
        rows = virtual(*many, "ВА200=-3", "ВД7=1", "РВ2=4", "ДВ3", "АВ4=9")
        project = self.make_project("", rows)
        run = self.await_server(self.start(project, "--serve-iec104", 0, watch="ДВ3"))
        peer = self.join()
        self.assertEqual(peer.take(4).type_id, 70)
        found = {address: (kind, value_of(io), io.iv)
                 for address, (kind, io) in peer.interrogate().items()}
        self.assertEqual(found, {
            **{number: (13, number + 0.5, 0) for number in range(1, 101)}, 200: (13, -3, 0),
            10007: (1, 1, 0), 20002: (13, 4, 0), 30003: (1, 0, 0), 40004: (13, 9, 0)})
        for select in (1, 0):
            self.assertEqual(peer.ask(asdu(45, ACT, 30003, scs=1, s_or_e=select)), -CON)
        run.wait_cycles(3)
        self.assertEqual({row["ДВ3"] for row in run.rows()}, {"0"})

    def test_what_is_unknown_is_refused(self):
        self.serve(["АВ1=5"], 'station="7" writable="yes"')
        peer = self.join()
        for request, expected in [
            (asdu(51, ACT, 1, 7), -44),
            (asdu(1, SPONTANEOUS, 1, 7), -44),
            (asdu(100, SPONTANEOUS, 0, 7, qoi=20), -45),
            (asdu(100, ACT, 0, 1, qoi=20), -46),
            (asdu(50, ACT, 40001, 0xFFFF), -46),
            (asdu(100, ACT, 5, 7, qoi=20), -47),
            (asdu(50, ACT, 40002, 7), -47),
            (asdu(48, ACT, 40001, 7), -47),
            (asdu(102, REQUEST, 9, 7), -47),
            (asdu(100, ACT, 0, 7, qoi=21), -CON),
            (asdu(50, ACT, 40001, 7, scaled_value=float("nan")), -CON),
            (asdu(103, ACT, 0, 7, month=13), -CON),
            (asdu(107, ACT, 0, 7, **tag(THEN)), CON),
            (asdu(104, ACT, 0, 7, fbp=0x55AA), CON),
        ]:
            self.assertEqual(peer.ask(request), expected, request.hex())
        peer.send(asdu(102, REQUEST, 40001, 7, {"origin_address": 33}))
        answer = peer.take(REQUEST)
        self.assertEqual((answer.origin_address, answer.common_asdu_address), (33, 7))
        self.assertEqual(value_of(answer.io[0]), 5)
        self.assertEqual(list(peer.interrogate(asdu(100, ACT, 0, 0xFFFF, qoi=20))), [40001])

    def test_commands_and_reports_of_every_type(self):
        self.serve(["ДВ1", "ДВ2", "АВ1", "АВ2", "АВ3", "ВА1"], 'writable="yes"', channels(
            ДВ1='object="1"', ДВ2='object="2" type="double"',
            АВ1='object="3" type="normalized" scale="100"', АВ2='object="4" type="scaled"',
            АВ3='object="5"', ВА1='object="6" type="counter"'), "ВА1 = АВ1 * 1000")
        peer = self.join()
        reports = peer.reports()
        for address, field, report, commands in [
            (1, "scs", 30, {45: 1, 58: 0}), (2, "dcs", 31, {46: 2, 59: 1}),
            (4, "scaled_value", 35, {49: 70, 62: 12}), (5, "scaled_value", 36, {50: 1.25, 63: 7.5}),
            (3, "normed_value", 34, {48: 16384, 61: 8192}),
        ]:
            for kind, value in commands.items():
                fields = {field: value, **(tag(THEN) if kind > 50 else {})}
                self.assertEqual(peer.ask(asdu(kind, ACT, address, **fields)), CON)
                self.assertEqual(peer.take(TERM).type_id, kind)
                got = next((k, value_of(io)) for k, a, io in reports if a == address)
                self.assertEqual(got, (report, value))
        self.assertEqual(peer.ask(asdu(46, ACT, 2, dcs=3)), -CON)
        self.assertEqual({a: (k, value_of(io)) for a, (k, io) in peer.interrogate().items()},
                         {1: (1, 0), 2: (3, 1), 3: (9, 8192), 4: (11, 12), 5: (13, 7.5)})
        counters = peer.interrogate(asdu(101, ACT, rqt=5))
        self.assertEqual({a: (k, value_of(io)) for a, (k, io) in counters.items()},
                         {6: (15, 25000)})

    def test_select_before_operate(self):
        run = self.serve(["АВ1"], 'writable="yes" selection="1h" command_age="1h"',
                         channels(АВ1='select="yes" command_object="9"'), watch="АВ1")
        one, other = self.join(), self.join()
        stale = tag(THEN - timedelta(hours=2))

        def command(value, action=0, cause=ACT, **header):
            return asdu(50, cause, 9, 1, header, scaled_value=value, action=action)

        for number, (peer, request, expected) in enumerate([
            (one, command(1), -CON),
            (one, command(2, 1), CON), (other, command(2, 1), -CON), (other, command(2), -CON),
            (one, command(3), -CON), (one, command(2), -CON),
            (one, command(4, 1), CON), (one, command(4, 1, DEACT), DEACT_CON),
            (one, command(4), -CON), (one, command(4, 1, DEACT), -DEACT_CON),
            (one, command(5, 1), CON), (one, command(5, test=1), CON),
            (one, asdu(103, ACT, **tag(THEN)), CON),
            (one, asdu(63, ACT, 9, scaled_value=6, action=1, **stale), -CON),
            (one, asdu(63, ACT, 9, scaled_value=6, action=1, **tag(THEN)), CON),
        ]):
            self.assertEqual(peer.ask(request), expected, number)
        run.wait_cycles(3)
        self.assertEqual(one.ask(asdu(63, ACT, 9, scaled_value=6, **tag(THEN))), CON)
        run.wait_until({"АВ1": "6"})
        self.assertEqual({row["АВ1"] for row in run.rows()}, {"0", "6"})

    def test_dead_band_quality_and_passports(self):
        body = ("ВА1 = РВ1  ВА2 = РВ2  Если РВ3 > 0 { ВА2.качество = 64 }"
                " Если РВ3 > 1 { ВА2.качество = 0 }  Если ДВ1 & !пл1 { ПосВА(1) }  пл1 = ДВ1")
        run = self.serve(["ВА1", "ВА2", "РВ1", "РВ2", "РВ3", "ДВ1"], 'writable="yes" deadband="2"',
                         channels(ВА1="", ВА2='type="scaled"', РВ1="", РВ2="", РВ3="", ДВ1=""),
                         body, "ВА1")
        peer = self.join()
        reports = (io for _, address, io in peer.reports() if address < 3)

        def write(number, value):
            peer.send(asdu(50, ACT, 20000 + number, scaled_value=value))

        for value in (1, 2, 3):
            write(1, value)
            run.wait_until({"ВА1": str(value)})
        self.assertEqual(value_of(next(reports)), 3)
        peer.send(asdu(45, ACT, 30001, scs=1))
        self.assertEqual(value_of(next(reports)), 3)
        for number, value, expected in [(2, 40000, (32767, 1, 0, 0)), (3, 1, (32767, 1, 1, 0)),
                                        (3, 2, (32767, 1, 0, 1))]:
            write(number, value)
            io = next(reports)
            self.assertEqual((value_of(io), io.ov, io.nt, io.iv), expected)

    def test_synchronising_shifts_only_that_client(self):
        self.serve(["ВА1"], PATIENT, channels(ВА1='type="counter"'), "ВА1 = ВА1 + 1")
        one, other = self.join(), self.join()
        future = datetime.now(timezone.utc) + timedelta(days=1000)
        self.assertEqual(one.ask(asdu(103, ACT, **tag(future))), CON)
        self.assertEqual(other.ask(TEST), CON)
        for peer, expected in ((one, future), (other, datetime.now(timezone.utc))):
            kind, _, io = next(peer.reports())
            self.assertEqual(kind, 37)
            self.assertLess(abs(time_of(io) - expected), timedelta(hours=1))

    def test_k_w_and_stopdt(self):
        self.serve(["ВА1"], PATIENT + ' k="5" w="3"')
        peer = self.join()
        peer.take()
        peer.send(*[TEST] * 7)
        frames = peer.settle()
        self.assertEqual(sum(map(is_data, frames)), 5)
        self.assertEqual([decode(f).rx_seq_num for f in frames if not is_data(f)], [3, 6])
        peer.acknowledge()
        self.assertEqual(sum(map(is_data, peer.settle())), 2)
        peer.control("stopdt_act")
        self.assertNotIn("stopdt_con", map(CONTROLS.get, peer.settle()))
        peer.acknowledge()
        peer.read_until("stopdt_con")
        peer.send(TEST)
        self.assertEqual(peer.read_all(), [])

    def test_t1_and_t3(self):
        self.serve(["ВА1"], 't1="150ms" t3="100ms"', body="ВА1 = ВА1 + 1")
        start = time.monotonic()
        silent, slow = self.connect(), self.connect()
        slow.socket.sendall(b"\x68\xfd\x00")
        for peer in (silent, slow):
            self.assertEqual([CONTROLS[frame] for frame in peer.read_all()], ["testfr_act"])
            self.assertGreaterEqual(time.monotonic() - start, 0.25)

    def test_t1_for_data(self):
        self.serve(["ВА1"], 't1="150ms" t3="1h"')
        start = time.monotonic()
        self.assertEqual([decode(frame).type_id for frame in self.join().read_all()], [70])
        self.assertGreaterEqual(time.monotonic() - start, 0.15)

    def test_sequence_numbers_wrap(self):
        self.serve(["ВА1"], PATIENT + ' k="500"')
        peer = self.join()
        peer.take()
        while peer.sent < MODULUS + 500:
            peer.send(*[TEST] * 500)
            for _ in range(500):
                last = peer.read_data()
        last = decode(last)
        self.assertEqual((last.tx_seq_num, last.rx_seq_num, last.io[0].tsc),
                         (peer.sent - MODULUS, peer.sent - MODULUS, 0x1234))

    def test_bad_and_slow_clients_harm_no_other(self):
        self.serve(["ВА1"], PATIENT + ' clients="3"', body="ВА1 = ВА1 + 1")
        stuck, slow = self.join(), self.join()
        request = slow.wrap(TEST)
        for (name, text), byte in zip(BAD_FRAMES.items(), request):
            with self.subTest(name):
                slow.socket.sendall(bytes([byte]))
                peer = self.join()
                peer.socket.sendall(bytes.fromhex(text))
                self.assertEqual([f for f in peer.read_all() if decode(f).cot != SPONTANEOUS], [])
        third = self.join()
        self.assertEqual(self.connect().read_all(), [])
        values = [value_of(io) for _, _, io in itertools.islice(third.reports(), 20)]
        self.assertEqual(values, [values[0] + step for step in range(20)])
        slow.socket.sendall(request[len(BAD_FRAMES):])
        self.assertEqual(slow.take(CON).type_id, 107)
        requests = b"".join(stuck.wrap(TEST) for _ in range(1100))
        for _ in range(12):
            stuck.read_data()
        self.assertFalse(any(map(is_data, stuck.settle())))
        stuck.socket.sendall(requests)
        self.assertFalse(any(map(is_data, stuck.read_all())))
