"""A HART transmitter on a pseudo-terminal, which can be told to misbehave."""

import functools
import operator
import os
import re
import select
import struct
import threading
import tty

ADDRESS = bytes([0x11, 0x2A, 0x0A, 0xFF, 0x0D])
PREAMBLE = b"\xff" * 5
DATA = {
    0: bytes([254, 0x11, 0x2A, 7, 5, 3, 2, 8, 0]) + ADDRESS[2:],
    1: struct.pack(">Bf", 32, 63.5),
    2: struct.pack(">ff", 8, 25),
    3: struct.pack(">f" + "Bf" * 4, 8, 32, 63.5, 12, 101.25, 39, 8, 58, -1.5),
}
REQUEST = re.compile(rb"(\xff{5,20})(\x02.{3}|\x82.{7}).", re.DOTALL)


def seal(body):
    return body + bytes([functools.reduce(operator.xor, body)])


def reply(request, status=b"\0\0", data=None, address=None, command=None, kind=0x06):
    """The reply to a request that has no preamble, with any part changed."""
    command = request[-3] if command is None else command
    payload = status + (DATA[command] if data is None else data)
    head = bytes([request[0] & 0x80 | kind]) + (address or request[1:-3])
    return PREAMBLE + seal(head + bytes([command, len(payload)]) + payload)


class Transmitter:
    """Each request takes the next function of `script`, and sends what that returns."""

    def __init__(self, link, script=()):
        self.link, self.script = link, list(script)
        self.requests = []  # (the preamble's length, the frame)
        self.stream = b""  # sent without end
        self.is_plugged = True
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        os.set_blocking(self.master, False)
        link.symlink_to(os.ttyname(self.slave))
        self.thread = threading.Thread(target=self.serve, daemon=True)
        self.thread.start()

    def serve(self):
        heard = b""
        while self.is_plugged:
            can_read, can_write, _ = select.select(
                [self.master], [self.master] if self.stream else [], [], 0.01)
            if can_write:
                self.send(self.stream)
            if can_read:
                heard += os.read(self.master, 256)
            if found := REQUEST.match(heard):
                heard, request = heard[found.end():], found[0][len(found[1]):]
                self.requests.append((len(found[1]), request))
                self.send((self.script.pop(0) if self.script else reply)(request))

    def send(self, data):
        try:
            os.write(self.master, data)
        except BlockingIOError:
            pass

    def unplug(self):
        if self.is_plugged:
            self.is_plugged = False
            self.thread.join()
            self.link.unlink()
            os.close(self.master)
            os.close(self.slave)
