"""The date blocks in real time zones, against Python's zoneinfo and a count made by walking."""
import calendar
import csv
import itertools
import os
import random
import subprocess
import tempfile
import unittest
from datetime import datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import tap

# Hours, in UTC, at which the clocks change or the calendar does something rare.
PLACES = {
    "Europe/Berlin": ["2026-03-29T01", "2026-10-25T01", "2024-02-29T12", "2025-12-31T23"],
    "Europe/Moscow": ["2010-03-27T23", "2010-10-30T23", "2014-10-25T22", "2100-02-28T21"],
    "America/Sao_Paulo": ["2017-10-15T03", "2018-02-18T02"],  # at midnight
    "America/St_Johns": ["2006-04-02T04", "2006-10-29T03"],  # at 00:01, and half an hour off UTC
    "Australia/Sydney": ["2023-04-01T16", "2023-09-30T16"],  # on a month's first day
    "Asia/Kathmandu": ["2026-12-31T18", "1999-12-31T18"],
    "UTC": ["1970-01-01T00", "2000-02-29T00"],
}
HOUR, DAY = 3600, 86400
PARTS = "yr, mo, dy, hr, mi, se, ms"


def places():
    for name, hours in PLACES.items():
        for hour in hours:
            instant = datetime.fromisoformat(hour).replace(tzinfo=timezone.utc).timestamp()
            yield ZoneInfo(name), instant, random.Random(name + hour)


def run(zone, variables, body, inputs, rows, outputs, *options):
    """Runs a cycle for each row of inputs, and returns the rows of outputs."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "main.kst").write_text(f"VAR {variables} END_VAR BEGIN {body} END;")
        with open(folder / "in.csv", "w", newline="") as file:
            csv.writer(file).writerows([["cycle", *inputs.split(", ")],
                                        *([n, *row] for n, row in enumerate(rows, 1))])
        subprocess.run([os.environ["KLAPAN"], "run", "main.kst", "--cycles", str(len(rows)),
                        "--inputs", "in.csv", "--trace", "out.csv",
                        "--watch", outputs.replace(" ", ""), *options],
                       cwd=folder, env={**os.environ, "TZ": zone.key}, check=True,
                       stdout=subprocess.DEVNULL)
        with open(folder / "out.csv", newline="") as file:
            return [[float(cell) for cell in row[2:]] for row in list(csv.reader(file))[1:]]


def parts_of(time):
    return [*time.timetuple()[:6], time.microsecond // 1000]


def instant_of(zone, wall, summer):
    """The first pass of a repeated time if `summer`; a skipped time moves with the clocks."""
    first, second = (wall.replace(tzinfo=zone, fold=fold).timestamp() for fold in (0, 1))
    return first if summer else max(first, second)


def walk_days(zone, start, end, hour, minute, summer):
    """The moments after `start` and up to `end`: of years, months, ten-day periods and days."""
    years, months, tens, days = moments = [], [], [], []
    for number in range(int(start // DAY) - 2, int(end // DAY) + 3):
        wall = datetime(1970, 1, 1, hour, minute) + timedelta(days=number)
        instant = instant_of(zone, wall, summer)
        if start < instant <= end:
            days.append(instant)
            tens += [instant] * (wall.day in (1, 11, 21))
            months += [instant] * (wall.day == 1)
            years += [instant] * (wall.day == wall.month == 1)
    return moments


def walk_hours(zone, start, end, minute):
    """Every zone here is a whole number of quarters of an hour from UTC."""
    first = int(start // 900) * 900 + minute % 15 * 60
    return [instant for instant in range(first, int(end) + 1, 900)
            if instant > start and datetime.fromtimestamp(instant, zone).minute == minute]


def near(rng, instant):
    return instant + rng.randint(-12, 12) * 900 + rng.choice([0, 0, -0.125, 0.125, 61.5])


def contract(rng):
    return [rng.choice([0, 1, 2, 2, 10, 23]), rng.choice([0, 0, 30, rng.randrange(60)]),
            rng.randrange(2)]


class Dates(unittest.TestCase):
    def check(self, zone, rows, results, expect):
        self.assertEqual(len(results), len(rows))
        for row, result in zip(rows, results):
            self.assertEqual(result, expect(zone, *row), f"{zone.key}, given {row}")

    def pack(self, zone, rows):
        return run(zone, f"{PARTS} : INTEGER; dst, err : BOOLEAN; d : DATETIME; x : FLOAT;",
                   f"DT_Pack({PARTS}, dst, d, err); x := DT_F(d);", f"{PARTS}, dst", rows, "x, err")

    def test_unpack(self):
        def expect(zone, instant):
            local = datetime.fromtimestamp(instant, zone)
            return [*parts_of(local), bool(local.dst()), False]

        for zone, instant, rng in places():
            rows = [[near(rng, instant)] for _ in range(100)]
            results = run(zone, f"{PARTS} : INTEGER; dst, err : BOOLEAN; x : FLOAT;",
                          f"DT_Unpack(F_DT(x), {PARTS}, dst, err);", "x", rows,
                          f"{PARTS}, dst, err")
            self.check(zone, rows, results, expect)

    def test_pack(self):
        def expect(zone, *row):
            wall = datetime(*row[:6], row[6] * 1000)
            instant = instant_of(zone, wall, row[7])
            exists = datetime.fromtimestamp(instant, zone).replace(tzinfo=None) == wall
            return [instant, False] if exists else [0, True]

        for zone, instant, rng in places():
            wall = datetime.fromtimestamp(instant, zone).replace(tzinfo=None)
            rows = [[*parts_of(wall + timedelta(seconds=near(rng, 0))), rng.randrange(2)]
                    for _ in range(100)]
            self.check(zone, rows, self.pack(zone, rows), expect)

    def test_skipped_and_repeated_hours(self):
        skipped, summer, winter = self.pack(ZoneInfo("Europe/Berlin"), [
            [2026, 3, 29, 2, 30, 0, 0, 1], [2026, 10, 25, 2, 30, 0, 0, 1],
            [2026, 10, 25, 2, 30, 0, 0, 0]])
        self.assertEqual(skipped, [0, True])
        self.assertEqual(summer, [calendar.timegm((2026, 10, 25, 0, 30, 0)), False])
        self.assertEqual(winter, [calendar.timegm((2026, 10, 25, 1, 30, 0)), False])

    def test_pack_refuses_each_part_out_of_range(self):
        last = [2026, 12, 31, 23, 59, 59, 999]
        rows = [[*last[:i], wrong, *last[i + 1:], 0] for i in range(1, 7)
                for wrong in (-1, last[i] + 1, last[i] + 65536)]
        self.assertEqual(self.pack(ZoneInfo("UTC"), rows), [[0, True]] * len(rows))

    def test_ink(self):
        def expect(zone, instant, years, months, days, hours, minutes, seconds, milliseconds):
            if years * 12 + months or days:
                local = datetime.fromtimestamp(instant, zone)
                year, month = divmod((local.year + years) * 12 + local.month - 1 + months, 12)
                day = min(local.day, calendar.monthrange(year, month + 1)[1])
                wall = local.replace(year, month + 1, day, tzinfo=None) + timedelta(days=days)
                instant = instant_of(zone, wall, local.dst())
            return [instant + hours * HOUR + minutes * 60 + seconds + milliseconds / 1000, False]

        for zone, instant, rng in places():
            rows = [[near(rng, instant) - days * DAY, 0, 0, days, 0, 0, 0, 0]
                    for days in (-200, -1, 1, 200) * 15]
            rows += [[near(rng, instant),
                      *(rng.choice([0, rng.randint(-n, n)]) for n in (4, 25, 40, 50, 99, 99)),
                      rng.randint(-16, 16) * 125] for _ in range(100)]
            results = run(zone, f"{PARTS} : INTEGER; err : BOOLEAN; d : DATETIME; x, y : FLOAT;",
                          f"DT_Ink(F_DT(x), {PARTS}, d, err); y := DT_F(d);", f"x, {PARTS}", rows,
                          "y, err")
            self.check(zone, rows, results, expect)

    def sched(self, zone, rows):
        counts = "years, months, tens, days, hours"
        return run(zone, f"hr, mi, {counts} : INTEGER; dst, err : BOOLEAN; x, y : FLOAT;",
                   f"DT_Sched(F_DT(x), F_DT(y), hr, mi, dst, {counts}, err);", "x, y, hr, mi, dst",
                   rows, f"{counts}, err")

    def test_sched(self):
        def expect(zone, start, end, hour, minute, summer):
            return [*map(len, walk_days(zone, start, end, hour, minute, summer)),
                    len(walk_hours(zone, start, end, minute)), False]

        for zone, instant, rng in places():
            spans = [0] * 120 + [rng.randint(-40, 40) for _ in range(20)] + [-400, 400]
            rows = [[*sorted([near(rng, instant), near(rng, instant + days * DAY)]), *contract(rng)]
                    for days in spans]
            self.check(zone, rows, self.sched(zone, rows), expect)

    def test_days_of_23_and_25_hours(self):
        zone = ZoneInfo("Europe/Berlin")
        rows = [[*(datetime(2026, month, day + n, 10, tzinfo=zone).timestamp() for n in (0, 1)),
                 10, 0, 0] for month, day in [(3, 28), (10, 24)]]
        self.assertEqual(self.sched(zone, rows), [[0, 0, 0, 1, 23, 0], [0, 0, 0, 1, 25, 0]])

    def test_last_sched(self):
        def expect(zone, now, hour, minute, summer):
            moments = [*walk_days(zone, now - 367 * DAY, now, hour, minute, summer),
                       walk_hours(zone, now - 2 * HOUR, now, minute)]
            return [*map(max, moments), False]

        moments = ", ".join(f"d{n}" for n in range(5))
        seconds = moments.replace("d", "x")
        body = f"DT_Last_Sched(F_DT(-1.0e9), hr, mi, dst, {moments}, err);"
        body += "".join(f"x{n} := DT_F(d{n});" for n in range(5))
        for (zone, instant, rng), period in itertools.product(places(), [450, 23 * HOUR]):
            rows = [[instant + n * period, *contract(rng)] for n in range(-24, 24)]
            start = datetime.fromtimestamp(rows[0][0], zone).strftime("%Y-%m-%dT%H:%M:%S")
            results = run(zone, f"hr, mi : INTEGER; dst, err : BOOLEAN; {moments} : DATETIME; "
                          f"{seconds} : FLOAT;", body, "hr, mi, dst", [row[1:] for row in rows],
                          f"{seconds}, err", "--start", start, "--cycle", f"{period}s")
            self.check(zone, rows, results, expect)


if __name__ == "__main__":
    tap.main()
