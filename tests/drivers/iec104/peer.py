"""The other end of an IEC 104 connection. Every ASDU is built and read by scapy's codec."""

import socket
import struct
from datetime import datetime, timezone

from scapy.contrib.scada import iec104 as codec

from live import DEADLINE_S

MODULUS = 32768
SPONTANEOUS, REQUEST, ACT, CON, DEACT, DEACT_CON, TERM, INTERROGATED = 3, 5, 6, 7, 8, 9, 10, 20
CONTROLS = {bytes(codec.IEC104_U_Message(**{name: 1})): name
            for what in ("startdt", "stopdt", "testfr") for name in (f"{what}_act", f"{what}_con")}
VALUE_FIELDS = ("spi_value", "dpi_value", "scs", "dcs", "normed_value", "scaled_value",
                "counter_value")

# One frame from Klapan for each type, cause and structure, for tshark.
specimens = {}


def asdu(type_id, cause, address=0, station=1, header=None, **fields):
    io = codec.IEC104_IO_WITH_IOA_CLASSES[type_id](information_object_address=address, **fields)
    return bytes(codec.IEC104_I_Message_SingleIOA(
        cot=cause, common_asdu_address=station, io=[io], **header or {}))[6:]


def sequence(type_id, cause, address, field, values):
    objects = [codec.IEC104_IO_CLASSES[type_id](**{field: value}) for value in values]
    return bytes(codec.IEC104_I_Message_SeqIOA(
        cot=cause, common_asdu_address=1, information_object_address=address, io=objects))[6:]


def tag(time):
    return {"sec_milli": time.second * 1000 + time.microsecond // 1000, "minutes": time.minute,
            "hours": time.hour, "day_of_month": time.day, "month": time.month,
            "year": time.year - 2000}


def time_of(io):
    return datetime(2000 + io.year, io.month, io.day_of_month, io.hours, io.minutes,
                    io.sec_milli // 1000, io.sec_milli % 1000 * 1000, timezone.utc)


def value_of(io):
    return next(io.getfieldval(field.name) for field in io.fields_desc
                if field.name in VALUE_FIELDS)


def objects_of(message):
    """Each is (address, object)."""
    if message.sq:
        return list(enumerate(message.io, message.information_object_address))
    return [(io.information_object_address, io) for io in message.io]


def decode(frame):
    return codec.iec104_decode(frame)


def is_data(frame):
    return frame[2] & 1 == 0


class Peer:
    """It checks the numbering of all that it reads. The counters do not wrap."""

    def __init__(self, connection):
        self.socket = connection
        connection.settimeout(DEADLINE_S)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = connection.makefile("rb")
        self.sent = self.received = self.acknowledged = 0

    def close(self):
        self.stream.close()
        self.socket.close()

    def wrap(self, data):
        self.sent += 1
        return struct.pack("<BBHH", 0x68, 4 + len(data), (self.sent - 1) % MODULUS * 2,
                           self.received % MODULUS * 2) + data

    def send(self, *asdus):
        self.socket.sendall(b"".join(self.wrap(data) for data in asdus))

    def control(self, name):
        self.socket.sendall(bytes(codec.IEC104_U_Message(**{name: 1})))

    def acknowledge(self):
        self.socket.sendall(bytes(codec.IEC104_S_Message(rx_seq_num=self.received % MODULUS)))

    def read(self):
        """The next frame, or None once the connection is closed."""
        try:
            head = self.stream.read(2)
            if not head:
                return None
            frame = head + self.stream.read(head[1])
        except ConnectionResetError:
            return None
        assert frame[0] == 0x68 and len(frame) == 2 + frame[1], frame.hex()
        sent, received = struct.unpack_from("<HH", frame, 2)
        if is_data(frame):
            assert sent // 2 == self.received % MODULUS, frame.hex()
            self.received += 1
        if sent & 3 != 3:
            self.acknowledged += (received // 2 - self.acknowledged) % MODULUS
            assert self.acknowledged <= self.sent, frame.hex()
        specimens.setdefault((frame[6], frame[7] & 0x80, frame[8]) if is_data(frame) else frame[2],
                             frame)
        return frame

    def read_all(self):
        return list(iter(self.read, None))

    def read_until(self, control):
        """The frames that come before it."""
        frames = []
        while CONTROLS.get(frame := self.read()) != control:
            assert frame, f"closed before {control}"
            frames.append(frame)
        return frames

    def settle(self):
        """The frames sent in answer to all so far. Data may follow the first test's answer."""
        frames = []
        for _ in range(2):
            self.control("testfr_act")
            frames += self.read_until("testfr_con")
        return frames

    def read_data(self):
        while True:
            frame = self.read()
            assert frame, "closed before data"
            if is_data(frame):
                return frame

    def take(self, *causes):
        """The next message with one of these causes, if any are given. It is acknowledged."""
        while True:
            message = decode(self.read_data())
            self.acknowledge()
            if not causes or message.cot in causes:
                return message

    def ask(self, data):
        """The first answer's cause, negated if it is negative."""
        self.send(data)
        answer = self.take(CON, DEACT_CON, 44, 45, 46, 47)
        assert answer.type_id == data[0], repr(answer)
        return -answer.cot if answer.ack else answer.cot

    def interrogate(self, request=None):
        """(type, object) by address."""
        assert self.ask(request or asdu(100, ACT, qoi=20)) == CON
        found = {}
        while (message := self.take(INTERROGATED, 37, TERM)).cot != TERM:
            found |= {address: (message.type_id, io) for address, io in objects_of(message)}
        return found

    def reports(self):
        """Yields (type, address, object) of each spontaneous report."""
        while True:
            message = self.take(SPONTANEOUS)
            yield from ((message.type_id, *pair) for pair in objects_of(message))

    def answer(self, message, cause=CON, is_negative=False):
        answer = message.copy()
        answer.cot, answer.ack = cause, int(is_negative)
        self.send(bytes(answer)[6:])

    def confirm(self):
        message = self.take()
        self.answer(message, message.cot + 1)
        return message
