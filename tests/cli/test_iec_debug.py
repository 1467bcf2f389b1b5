"""The command line and the debugger on a program in IEC 61131-3."""

import re
import subprocess

import tap
from harness import ROOT, CliTest

PUMPS = (ROOT / "tests/iec/pumps.st").read_text(encoding="utf-8")


def line(words):
    return PUMPS[:PUMPS.index(words)].count("\n") + 1


COUNT, ADD, REST = line("n := n + 1;"), line("total := total + rate"), line("total := 0")
PUMP1, PUMP2, FILL, GRID = map(line, ("pump1(st", "pump2(st", "got := ", "grid[i, 1] :="))


class IecTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("p.st", PUMPS)

    def converse(self, commands):
        process = self.start("debug p.st --cycles 4", stdin=subprocess.PIPE)
        out, err = process.communicate(commands.replace("; ", "\n") + "\n", timeout=60)
        self.assertEqual(process.returncode, 0, err)
        return out + err

    def values(self, commands):
        return " ".join(re.findall(r"^[^ \n]+=.*", self.converse(commands), re.M))

    def stops(self, commands):
        found = re.findall(r"^p.st:(\d+) in (\S+), cycle (\d+)", self.converse(commands), re.M)
        return [(unit, int(number), int(cycle)) for number, unit, cycle in found]

    def test_a_breakpoint_stops_in_every_instance(self):
        self.assertEqual(self.stops(f"break {COUNT}" + "; continue" * 4),
                         [("main.pump1", COUNT, 1), ("main.pump2", COUNT, 1),
                          ("main.row[1]", COUNT, 1), ("main.pump1", COUNT, 2)])

    def test_a_breakpoint_limited_to_one_instance(self):
        for place in f"p.st:{COUNT} in main.pump2", f"{COUNT} in unit1.PUMP2", "main.pump2":
            self.assertEqual(self.stops(f"break {place}; continue; continue"),
                             [("main.pump2", COUNT, 1), ("main.pump2", COUNT, 2)])
        self.assertEqual(self.stops(f"break {COUNT} in row if n = 2; continue"),
                         [("main.row[1]", COUNT, 3)])
        errors = self.converse(f"break {COUNT} in pump3; break {PUMP1} in pump1")
        self.assertIn("no instance “pump3”", errors)
        self.assertIn("no part of “pump1”", errors)

    def test_steps(self):
        self.assertEqual(
            [stop[:2] for stop in self.stops(
                f"until {PUMP1}; step; next 2; finish; reverse-next; next; step; reverse-step")],
            [("main", PUMP1), ("main.pump1", COUNT), ("main.pump1", ADD), ("main", PUMP2),
             ("main", PUMP1), ("main", PUMP2), ("main.pump2", COUNT), ("main", PUMP2)])
        self.assertIn(f"Called from p.st:{FILL} in main",
                      self.converse("break Fill; continue; where"))

    def test_two_locals_of_the_same_name(self):
        out, _ = self.klapan("run p.st --cycles 3 --watch n,pump1.n,row[2].n")
        self.assertEqual(out.split(), ["n=30", "pump1.n=3", "row[2].n=0"])
        out = self.converse("display n; break main.pump2; continue; display n; watch n; delete 1; "
                            "continue")
        self.assertIn("n changed from 0 to 1", out)
        self.assertRegex(out, r"in main.pump2, cycle 1.*\n.*\n1: n=10\n2: n=1\n$")
        self.assertIn("each instance", self.converse("print Pump.n"))

    def test_a_forced_global_is_seen_by_every_unit(self):
        self.assertEqual(self.values("force limit=7; cycle 2; print limit; print pump1.seen; "
                                     "print row[1].seen; print got; unforce; cycle; "
                                     "print pump2.seen"),
                         "limit=7 pump1.seen=7 row[1].seen=7 got=14 pump2.seen=30")

    def test_forced_members_and_elements(self):
        self.assertEqual(
            self.values("force grid[2, 1]=1; force tank[i].level=9; force spare.mode=Trip; "
                        "force pump1.rate=5; force t.Q=1; cycle 2; print grid[2,1]; print tank[2]; "
                        "print spare; print sum; print late"),
            "grid[2,1]=1 tank[2].level=9 tank[2].mode=1 spare.level=9 spare.mode=2 sum=10 late=1")

    def test_watches(self):
        out = self.converse("watch tank[i].level; watch spare.level; watch grid[2,1]"
                            + "; continue" * 3)
        self.assertEqual(re.findall(r"^Breakpoint \d: (.*)", out, re.M),
                         [f"tank[2].level changed from 0 to 1.5 at p.st:{FILL}",
                          f"spare.level changed from 0 to 1.5 at p.st:{FILL + 1}",
                          f"grid[2,1] changed from 0 to 10 at p.st:{GRID}"])

    def test_why(self):
        out = self.converse("set mode=Run; cycle 3; why spare.level; then tank[2].level; "
                            "then Fill.into.level; why pump2.rate; why sum; why late; then t.Q")
        self.assertEqual(re.findall(r"in cycle 3; (.*)", out),
                         ["main.tank[2].level=4.5, main.i=2", "Fill.into.level=4.5, main.i=2",
                          "Fill.into.level=3, Fill.amount=1.5", "main.sum=9", "main.pump1.total=9",
                          "main.t.Q=1", "main.t.IN=1, main.t.PT=200"])

    def test_an_instance_that_an_index_picks(self):
        self.write("p.st", "PROGRAM main VAR c : ARRAY [1..6] OF CTU; i : INT := 2; END_VAR\n"
                           "i := i + 1;\nc[i](CU := TRUE, PV := 9);\nEND_PROGRAM\n")
        self.assertEqual(self.stops("step; step; step; step"),
                         [("main", 2, 1), ("main", 3, 1), ("main", 4, 1), ("main", 2, 2)])
        (answer,) = re.findall(r"to 1 at p.st:3 in cycle 2; (.*)",
                               self.converse("cycle 4; why c[4].CV"))
        self.assertIn("main.c[4].CU=1", answer)
        self.assertIn("main.i=4", answer)
        self.assertNotRegex(answer, r"c\[[^4]")

    def test_expressions(self):
        truths = ["tank[i].level = 3", "grid[i, i - 1] = 16#14", "not %IX0.0", "delay = T#0.2s",
                  "big > 5", "flags.4 and not flags.%X3", "name = 'P-1'", "tank[2].mode = Run",
                  "mode = Off", "Valve#Off = 3", "Mode.Trip = INT#2",
                  "i < 3 or tank[i + 5].level > 0"]
        out = self.converse("cycle 2; print " + "; print ".join(truths))
        self.assertEqual(out.splitlines()[1:], [truth + "=1" for truth in truths])
        self.assertIn("mode=2\n    value 2: Trip\n", self.converse("set mode := trip; print mode"))
        for wrong, reason in [("tank[i + 5].level", "index 7 is outside"), ("Off", "several"),
                              ("tank[4].level", "index 4 is outside"), ("tank[1].x", "no member"),
                              ("n[1]", "not an array"), ("flags.16", "no such bit"),
                              ("tank[1", "expected"), ("tank + 1", "name a part"),
                              ("%", "expected")]:
            self.assertIn(reason, self.converse("print " + wrong))

    def test_references(self):
        found = re.findall(r"^(\w+) at p.st:(\d+)", self.converse("refs tank[3].level"), re.M)
        self.assertEqual(found, [("Read", str(FILL)), ("Written", str(FILL)),
                                 ("Read", str(FILL + 1)), ("Read", str(line("IF k > 3")))])
        self.assertEqual(self.converse("refs limit").count("seen := limit"), 1)

    def test_back_from_the_fault_of_an_index(self):
        out = self.converse("cycle; set i=3; continue; reverse-step; set i=2; cycle; "
                            "print grid[2,1]")
        self.assertIn(f"the index 3 is outside the array’s 1 to 2\np.st:{GRID} in main", out)
        self.assertTrue(out.endswith("grid[2,1]=20\n"), out)

    def test_options(self):
        self.write("in.csv", 'cycle,%IX0.0,mode,"grid[1,2]"\n1,0,Run,16#10\n3,1,Mode#Trip,\n')
        self.klapan("run p.st --cycles 3 --inputs in.csv --set delay=T#0.1s "
                    "--set tank[3].mode=Trip "
                    "--watch 'grid[1,2],t.Q,row[1].total,tank[3].mode' --trace out.csv")
        self.assertEqual(self.read("out.csv").splitlines(),
                         ['cycle,time,"grid[1,2]",t.Q,row[1].total,tank[3].mode',
                          "1,0,16,0,16,2", "2,0.1,16,1,32,2", "3,0.2,16,0,32,2"])
        self.assertIn("none of Off, Run, Trip",
                      self.klapan("run p.st --cycles 1 --set mode=Go", 1)[1])

    def test_scenarios_and_coverage(self):
        self.write("p.scenario", "set mode = Run\nexpect t.Q and grid[2,1] > 0,5 within T#1s\n"
                                 "expect tank[i].level > 5\n")
        out, err = self.klapan("test p.st --coverage p.info", status=1)
        self.assertIn("tank[i].level = 4.5, i = 2", out + err)
        self.assertEqual(re.findall(r"^DA:(\d+),0", self.read("p.info"), re.M), [])
        self.assertEqual(self.read("p.info").count(f"DA:{REST},1"), 1)

    def test_state_is_carried_over_by_name(self):
        self.klapan("run p.st --cycles 2 --set mode=Run --save-snapshot s.snap --record r.rec")
        self.klapan("run p.st --replay r.rec")
        self.write("p.st", PUMPS.replace("VAR n, seen", "VAR extra, n, seen")
                   .replace("row : ARRAY [1..2] OF Pump", "row : ARRAY [1..1] OF Pump")
                   .replace("  n := n + 10;", "  n := n + 10; got := Fill(0.0, tank[i + 1]);"))
        out, err = self.klapan("run p.st --cycles 1 --snapshot s.snap "
                               "--watch pump1.n,tank[2].level,t.Q")
        self.assertEqual(out.split(), ["pump1.n=3", "tank[2].level=4.5", "t.Q=1"])
        self.assertIn("main.pump1.extra", err)
        self.assertIn("main.row[2].total", err)
        self.assertNotRegex(err, r"#|ENO|Pump\.")


if __name__ == "__main__":
    tap.main()
