"""projects/pump-station, unchanged: its programs in one process, and its plant in another."""

import os
from itertools import groupby
from pathlib import Path

import tap
from live import LiveTest, wait_for
from peers import Relay, connect_pymodbus, needs_pymodbus

STATION = Path(os.environ["KLAPAN_SOURCE_ROOT"]) / "projects/pump-station"


def count_events(run, text):
    return sum(text in event[2] for event in run.events())


class Station(LiveTest):
    def start_both(self, trip):
        plant = self.start(STATION, "--plant-only", "--serve-modbus", 0, "--fault",
                           f"Н1:trip@{trip}", "--fault", "ВА2:break@1s",
                           watch="Н1.tripped,Н1.running,Н2.running,АВ1")
        relay = Relay(self, plant.port())
        # The sequence starts pump 1 in its third second, but would arm the standby only in its
        # 28th, when the valves have travelled.
        controller = self.start(
            STATION, "--hardware", "--set", "ДВ11=1", "--device", f"УСО.port={relay.port}",
            "--device", "УСО.timeout=30s", "--device", "УСО.watchdog=1m", "--device",
            "УСО.retry=200ms", watch="ВД1,ВД5,ВА1.quality,ВА2.quality,ВА7")
        return plant, relay, controller

    def start_before_the_trip(self):
        """The trip goes by the plant's clock, so a controller that is late needs a later one."""
        for trip in "10s", "25s", "50s":
            plant, relay, controller = self.start_both(trip)

            def has_seen_pump_run():
                return sum(row["ВД1"] == "1" for row in controller.rows()) >= 10

            controller.wait_for(lambda: has_seen_pump_run()
                                or any(row["Н1.tripped"] == "1" for row in plant.rows()), "pump 1")
            if has_seen_pump_run():
                return plant, relay, controller
            self.assertEqual((controller.stop(), plant.stop()), (0, 0))
        self.fail(f"pump 1 never ran: {controller.events()}")

    def test_standby_takes_over_and_link_heals(self):
        plant, relay, controller = self.start_before_the_trip()

        # The controller's own copy of the plant has no fault: all of this comes over the wire.
        running = {"ВД1": "0", "ВД5": "1", "ВА1.quality": "192", "ВА2.quality": "0"}
        controller.wait_until(running)
        plant.wait_until({"Н2.running": "1"})
        states = (row["Н1.tripped"] + row["Н1.running"] + row["Н2.running"] for row in plant.rows())
        self.assertEqual([state for state, _ in groupby(states)], ["000", "010", "100", "101"])

        relay.is_cut = True
        controller.wait_until({"ВА1.quality": "0"})
        attempts = relay.connections
        wait_for(lambda: relay.connections > attempts + 3, "attempts to connect")
        relay.is_cut = False
        controller.wait_until(running)
        controller.wait_for(lambda: float(controller.rows()[-1]["ВА7"]) > 2.5, "pressure")
        plant.wait_for(lambda: any(float(row["АВ1"]) > 0 for row in plant.rows()), "the regulator")

        self.assertEqual(controller.stop(), 0)
        plant.wait_until({"АВ1": "0", "Н2.running": "1"})
        for text in "отключён защитой", "АВР: команда", "No link", "The link is restored":
            self.assertEqual(count_events(controller, text), 1, (text, controller.events()))

    @needs_pymodbus
    def test_plain_server_stays_read_only(self):
        client = connect_pymodbus(self, self.start(STATION, "--serve-modbus", 0).port())
        self.assertEqual(client.write_coil(2, True).exception_code, 2)
        self.assertFalse(client.read_coils(2, 1).bits[0])


tap.main()
