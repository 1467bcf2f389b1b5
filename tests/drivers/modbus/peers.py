"""The other ends for the Modbus tests: pymodbus's codecs and data store behind wires that a test
can cut or spoil."""

import logging
import os
import select
import shutil
import socket
import struct
import subprocess
import threading
import tty
import unittest
from functools import partial

from live import DEADLINE_S

try:
    from pymodbus.client import ModbusTcpClient
    from pymodbus.datastore import ModbusSlaveContext, ModbusSparseDataBlock
    from pymodbus.factory import ServerDecoder
    from pymodbus.framer.rtu_framer import ModbusRtuFramer
    from pymodbus.framer.socket_framer import ModbusSocketFramer
except ImportError:
    ModbusTcpClient = None

logging.getLogger("pymodbus").setLevel(logging.CRITICAL)
needs_pymodbus = unittest.skipIf(ModbusTcpClient is None, "pymodbus is not installed")
needs_mbpoll = unittest.skipIf(shutil.which("mbpoll") is None, "mbpoll is not installed")

LOOPBACK = "127.0.0.1"
COILS, DISCRETE, HOLDING, INPUT = 1, 2, 3, 4


def words(form, value):
    data = struct.pack(">" + form, value)
    return list(struct.unpack(f">{len(data) // 2}H", data))


def connect_pymodbus(test, port):
    client = ModbusTcpClient(LOOPBACK, port=port, timeout=DEADLINE_S)
    test.assertTrue(client.connect())
    test.addCleanup(client.close)
    return client


def mbpoll(port, options, *values):
    """Returns the values that it read by their addresses, or None if it failed."""
    done = subprocess.run(
        ["mbpoll", "-1", "-0", "-o", "10", "-p", str(port), *options.split(), LOOPBACK, *values],
        capture_output=True, text=True, timeout=DEADLINE_S, check=False)
    pairs = [line[1:].split("]:") for line in done.stdout.splitlines() if line.startswith("[")]
    return None if done.returncode else {int(key): float(value) for key, value in pairs}


class Wire:
    """A thread that calls the handler of each file that becomes readable."""

    def __init__(self, test):
        self.handlers = {}
        self.is_ending = False
        self.thread = threading.Thread(target=self.serve)
        test.addCleanup(self.end)

    def serve(self):
        while not self.is_ending:
            for file in select.select(list(self.handlers), [], [], 0.02)[0]:
                try:
                    if file in self.handlers:
                        self.handlers[file]()
                except OSError:
                    self.drop(file)

    def drop(self, file):
        del self.handlers[file]
        file.close()

    def listen(self, on_client):
        listener = socket.create_server((LOOPBACK, 0))
        self.handlers[listener] = lambda: on_client(listener.accept()[0])
        self.port = listener.getsockname()[1]

    def end(self):
        self.is_ending = True
        self.thread.join()
        for file in list(self.handlers):
            self.drop(file)


def take(connection):
    data = connection.recv(4096)
    if not data:
        raise ConnectionResetError
    return data


class Relay(Wire):
    """While it `is_cut`, it hangs up on whoever speaks."""

    def __init__(self, test, target_port):
        super().__init__(test)
        self.target_port, self.is_cut, self.connections = target_port, False, 0
        self.listen(self.join)
        self.thread.start()

    def join(self, near):
        self.connections += 1
        far = socket.create_connection((LOOPBACK, self.target_port))
        self.handlers[near] = lambda: self.carry(near, far)
        self.handlers[far] = lambda: self.carry(far, near)

    def carry(self, source, sink):
        try:
            if self.is_cut:
                raise ConnectionResetError
            sink.sendall(take(source))
        except OSError:
            self.drop(source)
            self.drop(sink)


class Units(Wire):
    """Modbus units on TCP or on a pseudo-terminal. `spoil` turns a reply into the bytes to send,
    or into pieces of them."""

    def __init__(self, test, is_serial=False):
        super().__init__(test)
        self.stores, self.silent, self.requests = {}, set(), []
        self.spoil = lambda reply: reply
        if is_serial:
            master, slave = os.openpty()
            test.addCleanup(os.close, slave)
            tty.setraw(slave)
            line = open(master, "r+b", buffering=0)
            self.attend(line, ModbusRtuFramer, lambda: line.read(4096), line.write)
            self.settings = f'serial="{os.ttyname(slave)}" parity="none" baud="115200"'
        else:
            self.listen(lambda client: self.attend(client, ModbusSocketFramer,
                                                   lambda: take(client), client.sendall))
            self.settings = f'host="{LOOPBACK}" port="{self.port}"'
        self.thread.start()

    def add(self, unit, **tables):
        """Each table is its values by address, or a list from 0; other addresses are illegal."""
        blocks = {name: ModbusSparseDataBlock(tables.get(name, {65535: 0}))
                  for name in ("co", "di", "hr", "ir")}
        self.stores[unit] = ModbusSlaveContext(**blocks, zero_mode=True)
        return self.stores[unit]

    def attend(self, file, framer_class, read, write):
        def answer(framer, request):
            self.requests.append(request)
            if request.unit_id in self.silent:
                return
            reply = request.execute(self.stores[request.unit_id])
            reply.transaction_id, reply.unit_id = request.transaction_id, request.unit_id
            sent = self.spoil(framer.buildPacket(reply))
            for piece in [sent] if isinstance(sent, bytes) else sent:
                write(piece)

        def receive():
            # One that was kept would stay a reply behind, once two requests had come together.
            framer = framer_class(ServerDecoder())
            framer.processIncomingPacket(read(), partial(answer, framer), list(self.stores))

        self.handlers[file] = receive

    def asked(self, *functions):
        return [request for request in list(self.requests) if request.function_code in functions]
