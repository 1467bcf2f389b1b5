"""Starts Klapan as a server or a client of IEC 104, and connects the peer to it."""

import socket
from datetime import datetime, timezone

from live import DEADLINE_S, LiveTest
from peer import ACT, Peer, asdu, tag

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
