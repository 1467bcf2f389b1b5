"""The IEC 104 driver against a peer built on scapy, against itself, and before tshark."""

import contextlib
import itertools
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from datetime import datetime, timedelta, timezone

import tap
from live import DEADLINE_S, LiveTest, wait_for

try:
    from scapy.layers.inet import IP, TCP
    from scapy.utils import wrpcap
except ImportError:
    print("1..0 # SKIP scapy is not installed")
    sys.exit(0)

from peer import (ACT, CON, CONTROLS, DEACT, DEACT_CON, INTERROGATED, MODULUS, REQUEST, SPONTANEOUS,
                  TERM, Peer, asdu, decode, is_data, objects_of, sequence, specimens, tag, time_of,
                  value_of)

THEN = datetime(2031, 5, 17, 8, 30, 12, 345000, timezone.utc)
TEST = asdu(107, ACT, tsc=0x1234, **tag(THEN))
IDLE = "пл9 = 0\n"
PATIENT = 't1="200s" t2="199s" t3="200s"'
BAD_FRAMES = {
    "no start byte": "69 04 43 00 00 00",
    "too short": "68 03 43 00 00",
    "too long": "68 fe" + "00" * 254,
    "two functions": "68 04 47 00 00 00",
    "an S frame with data": "68 05 01 00 00 00 00",
    "an I frame with none": "68 04 00 00 00 00",
    "an acknowledgement of nothing": "68 04 01 00 00 10",
    "out of sequence": "68 0e 0a 00 00 00 64 01 06 00 01 00 00 00 00 14",
    "half a header": "68 07 00 00 00 00 64 01 06",
    "fewer objects than it says": "68 0e 00 00 00 00 01 7f 03 00 01 00 01 00 00 01",
    "more bytes than objects": "68 0f 00 00 00 00 64 01 06 00 01 00 00 00 00 14 00",
}


def table(*names):
    """Variables on board 200."""
    return "name,board,input,min,max\n" + "".join(
        f"{name},200,{number},{',' if 'Д' in name else '-100000,100000'}\n"
        for number, name in enumerate(names, 1))


def virtual(*rows):
    """Each is NAME or NAME=VALUE. On no board, only programs and clients change them."""
    return "name,initial\n" + "".join(f"{row.replace('=', ',') if '=' in row else row + ',0'}\n"
                                      for row in rows)


def channels(**attributes):
    return "".join(f'<channel variable="{name}" {text}/>' for name, text in attributes.items())


class Case(LiveTest):
    begun = set()

    def setUp(self):
        super().setUp()
        self.begun.add(self.id())
        self.sockets = []

    def tearDown(self):
        """Before the runs are stopped, or a client would wait for our answers."""
        for item in self.sockets:
            item.close()

    def serve(self, rows, settings="", inner="", body="", watch="пл9"):
        server = f'<server name="S" driver="iec104" port="0" {settings}>{inner}</server>'
        project = self.make_project(server, virtual(*rows), IDLE + body, "10ms", "server")
        return self.await_server(self.start(project, "--serve", "S", watch=watch))

    def await_server(self, run):
        self.port = run.port()
        run.wait_cycles(2)
        return run

    def adopt(self, connection):
        self.sockets.append(Peer(connection))
        return self.sockets[-1]

    def connect(self):
        return self.adopt(socket.create_connection(("127.0.0.1", self.port)))

    def join(self):
        peer = self.connect()
        peer.control("startdt_act")
        peer.read_until("startdt_con")
        return peer

    def listen(self, backlog=8):
        self.listener = socket.create_server(("127.0.0.1", 0), backlog=backlog)
        self.listener.settimeout(DEADLINE_S)
        self.sockets.append(self.listener)
        self.port = self.listener.getsockname()[1]

    def drive(self, rows, settings=PATIENT, inner="", body="", watch="пл9"):
        device = (f'<device name="D" driver="iec104" boards="200" host="127.0.0.1" retry="10ms" '
                  f'watchdog="1m" port="{self.port}" {settings}>{inner}</device>')
        project = self.make_project(device, table(*rows), IDLE + body, "10ms", "client")
        return self.start(project, "--hardware", watch=watch)

    def accept(self):
        peer = self.adopt(self.listener.accept()[0])
        self.assertEqual(peer.read_until("startdt_act"), [])
        return peer

    def admit(self):
        peer = self.accept()
        peer.control("startdt_con")
        request = peer.confirm()
        self.assertEqual((request.type_id, request.cot, request.io[0].qoi), (100, ACT, 20))
        return peer

    def await_event(self, run, text):
        run.wait_for(lambda: any(text in event[-1] for event in run.events()), text)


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
