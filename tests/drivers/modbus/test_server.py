"""Klapan's Modbus server, against mbpoll, pymodbus and clients that misbehave."""

import math
import socket
import struct
from itertools import groupby

import tap
from live import DEADLINE_S, LiveTest, wait_for
from peers import LOOPBACK, connect_pymodbus, mbpoll, needs_mbpoll, needs_pymodbus, words

TABLE = """name,initial,board,input,min,max
ВА1,25,1,1,0,100
ВА3,-1.5,,,-10,10
ВД2,1,,,,
ДВ1,0,,,,
ДВ2,1,,,,
АВ1,7,,,0,100
АВ2,8,,,0,100
РВ1,60,,,0,100
"""
READ_THIRD = bytes.fromhex("0400040002")
THIRD = bytes.fromhex("0404bfc00000")


def frame(body, unit=1):
    return struct.pack(">HHHB", 0x1234, 0, len(body) + 1, unit) + body


def take_reply(client):
    """Its function and data; nothing if the server has hung up."""
    try:
        head = client.recv(7, socket.MSG_WAITALL)
        return head and client.recv(head[5] - 1, socket.MSG_WAITALL)
    except ConnectionResetError:
        return b""


def ask(client, body, unit=1):
    client.sendall(frame(body, unit))
    return take_reply(client)


class Server(LiveTest):
    def serve(self, settings=None, inside="", extra=(), period="20ms"):
        hardware = f'<server name="S" driver="modbus" {settings}>{inside}</server>'
        project = self.make_project(hardware if settings is not None else "", TABLE, period=period)
        self.run_ = self.start(project, "--serve-modbus", 0, *extra, watch="ДВ1,ДВ2,АВ1,АВ2,РВ1")
        self.port = self.run_.port()

    def connect(self):
        client = socket.create_connection((LOOPBACK, self.port), DEADLINE_S)
        self.addCleanup(client.close)
        return client

    @needs_mbpoll
    def test_mbpoll_reads_the_default_map_and_cannot_write(self):
        self.serve()
        self.assertEqual(mbpoll(self.port, "-t 3:float -B -r 0 -c 3"), {0: 25, 2: 0, 4: -1.5})
        self.assertEqual(mbpoll(self.port, "-t 1 -r 0 -c 3"), {0: 0, 1: 1, 2: 0})
        self.assertEqual(mbpoll(self.port, "-t 4:float -B -r 0 -c 2"), {0: 7, 2: 8})
        self.assertEqual(mbpoll(self.port, "-t 4:float -B -r 20000"), {20000: 60})
        self.assertIsNone(mbpoll(self.port, "-t 0 -r 0", "1"))
        self.assertIsNone(mbpoll(self.port, "-t 4:float -B -r 0", "1"))
        self.run_.wait_cycles(2)
        self.assertEqual(mbpoll(self.port, "-t 0 -r 0 -c 2"), {0: 0, 1: 1})

    @needs_mbpoll
    def test_mbpoll_writes_where_it_may(self):
        self.serve('writable="yes" order="CDAB"')
        self.assertEqual(mbpoll(self.port, "-t 0 -r 0", "1", "0"), {})
        self.assertEqual(mbpoll(self.port, "-t 4:float -r 20000", "12.5"), {})
        self.run_.wait_until({"ДВ1": "1", "ДВ2": "0", "РВ1": "12.5"})

    @needs_pymodbus
    def test_pymodbus_sees_quality(self):
        self.serve('bad="nan"', extra=("--fault", "ВА1:break"))
        client = connect_pymodbus(self, self.port)
        registers = client.read_input_registers(0, 125).registers
        self.assertTrue(math.isnan(struct.unpack(">f", struct.pack(">2H", *registers[:2]))[0]))
        self.assertEqual(registers[2:], [0, 0, *words("f", -1.5)] + [0] * 119)
        self.assertEqual(client.read_input_registers(5, 1).registers, words("f", -1.5)[1:])
        self.assertEqual(client.read_discrete_inputs(10000, 2000).bits, [0, 0, 1] + [0] * 1997)

    @needs_pymodbus
    def test_refused_write_changes_nothing(self):
        self.serve('writable="yes"', """
            <channel variable="АВ1"/><channel variable="АВ2" writable="no"/>
            <channel variable="РВ1" address="9" format="u16" scale="0.5" quality="3"/>
            <channel variable="ДВ1"/>""")
        client = connect_pymodbus(self, self.port)
        for reply, code in [
            (client.write_registers(0, words("f", 1) + words("f", 2)), 2),
            (client.write_register(0, 1), 2),
            (client.write_registers(0, words("f", math.nan)), 3),
            (client.write_registers(9, [1, 1]), 2),
            (client.write_coils(0, [True, True]), 2),
        ]:
            self.assertEqual(reply.exception_code, code)
        self.assertEqual(client.read_holding_registers(9, 1).registers, [120])
        self.assertTrue(client.read_discrete_inputs(3, 1).bits[0])
        self.assertEqual(client.write_register(9, 41).value, 41)
        self.run_.wait_until({"РВ1": "20.5"})
        self.assertEqual({(row["АВ1"], row["АВ2"], row["ДВ1"]) for row in self.run_.rows()},
                         {("7", "8", "0")})
        self.assertTrue(client.write_coil(0, True).value)
        self.run_.wait_until({"ДВ1": "1"})

    def test_writes_that_outrun_the_cycles_are_refused(self):
        self.serve('writable="yes"', period="1h")
        client = self.connect()
        replies = (ask(client, bytes.fromhex("0f000000020103")).hex() for _ in range(600))
        self.assertEqual([reply for reply, _ in groupby(replies)], ["0f00000002", "8f06"])

    def test_malformed_requests_get_exceptions(self):
        self.serve('writable="yes" unit="1"')
        client = self.connect()
        for request, reply in [
            ("2b0e0100", "ab01"), ("04", "8403"), ("0400000000", "8403"), ("040000007e", "8403"),
            ("01000007d1", "8103"), ("04ffff0002", "8402"), ("040000000100", "8403"),
            ("0500001234", "8503"), ("1000000002ff00000000", "9003"), ("0f0000000901ff", "8f03"),
        ]:
            self.assertEqual(ask(client, bytes.fromhex(request)).hex(), reply, request)
        self.assertEqual(ask(client, READ_THIRD, unit=2).hex(), "840b")
        client.sendall(frame(READ_THIRD) * 50)
        self.assertEqual([take_reply(client) for _ in range(50)], [THIRD] * 50)

    def test_bad_clients_do_not_block_a_good_one(self):
        self.serve()
        for garbage in b"GET / HTTP/1.0\r\n\r\n", frame(b""), frame(b"\x10" * 300):
            stranger = self.connect()
            stranger.sendall(garbage)
            self.assertEqual(take_reply(stranger), b"")
        deaf, slow, good = self.connect(), self.connect(), self.connect()
        deaf.setblocking(False)
        with self.assertRaises(BlockingIOError):
            burst = frame(bytes.fromhex("040000007d")) * 1000
            while True:
                burst = burst[(sent := deaf.send(burst)):] + burst[:sent]
        for byte in frame(READ_THIRD):
            slow.sendall(bytes([byte]))
            self.assertEqual(ask(good, READ_THIRD), THIRD)
        self.assertEqual(take_reply(slow), THIRD)

    def test_clients_are_limited(self):
        self.serve('clients="2"')
        first, second, third = self.connect(), self.connect(), self.connect()
        self.assertEqual(take_reply(third), b"")
        self.assertEqual(ask(second, READ_THIRD), THIRD)
        first.close()
        wait_for(lambda: ask(self.connect(), READ_THIRD) == THIRD, "a free slot")

    def test_idle_client_loses_its_slot(self):
        self.serve('clients="1" idle="200ms"')
        idle = self.connect()
        idle.sendall(frame(READ_THIRD)[:-1])
        self.assertEqual(take_reply(idle), b"")
        wait_for(lambda: ask(self.connect(), READ_THIRD) == THIRD, "a free slot")


tap.main()
