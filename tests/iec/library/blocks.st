// case: TON counts from the call that sees the edge, and a gap restarts it
PROGRAM main VAR a : BOOL; f : TON; END_VAR f(IN := a, PT := T#2s); END_PROGRAM
// given a:     1 1  0 1 1  1  1  0
// expect f.Q:  0 0  0 0 0  1  1  0
// expect f.ET: 0s 1s 0s 0s 1s 2s 2s 0s

// case: with no time to count, each timer still takes one call
PROGRAM main VAR a : BOOL; f : TON; g : TOF; h : TP; END_VAR f(IN := a); g(IN := a); h(IN := a); END_PROGRAM
// given a:    0 1 1 0 0
// expect f.Q: 0 0 1 0 0
// expect g.Q: 0 1 1 1 0
// expect h.Q: 0 1 0 0 0

// case: a new PT applies to a count under way, but not to one that is over
PROGRAM main VAR t : TIME; f : TON; END_VAR f(IN := TRUE, PT := t); END_PROGRAM
// given t:     9s 9s 9s 1s 9s
// expect f.Q:  0  0  0  1  1
// expect f.ET: 0s 1s 2s 1s 1s

// case: a timer that is seldom called keeps time
PROGRAM main VAR a : BOOL; f : TON; END_VAR IF a THEN f(IN := TRUE, PT := T#10s); END_IF; END_PROGRAM
// given a:     1  0  0  1
// expect f.ET: 0s 0s 0s 3s

// case: TOF holds after a fall, and is off at the start
PROGRAM main VAR a : BOOL; f : TOF; END_VAR f(IN := a, PT := T#2s); END_PROGRAM
// given a:     0  1  0  0  1  0  0  0  0  1
// expect f.Q:  0  1  1  1  1  1  1  0  0  1
// expect f.ET: 0s 0s 0s 1s 0s 0s 1s 2s 2s 0s

// case: TP is neither cut nor prolonged
PROGRAM main VAR a : BOOL; f : TP; END_VAR f(IN := a, PT := T#3s); END_PROGRAM
// given a:     1  0  1  1  1  0  1  0  0  0
// expect f.Q:  1  1  1  0  0  0  1  1  1  0
// expect f.ET: 0s 1s 2s 3s 3s 0s 0s 1s 2s 0s

// case: both edge detectors may fire in the first call
PROGRAM main VAR a : BOOL; r : R_TRIG; f : F_TRIG; END_VAR r(CLK := NOT a); f(CLK := a); END_PROGRAM
// given a:    0 0 1 1 0 0
// expect r.Q: 1 0 0 0 1 0
// expect f.Q: 1 0 0 0 1 0

// case: bistables, under either spelling of their pins
PROGRAM main VAR a, b : BOOL; f, f2 : SR; g, g2 : RS; h : SEMA; END_VAR
f(S1 := a, R := b); f2(SET1 := a, RESET := b); g(S := a, R1 := b); g2(SET := a, RESET1 := b);
h(CLAIM := a, RELEASE := b);
END_PROGRAM
// given a:       0 1 0 1 0 0
// given b:       0 0 0 1 0 1
// expect f.Q1:   0 1 1 1 1 0
// expect f2.Q1:  0 1 1 1 1 0
// expect g.Q1:   0 1 1 0 0 0
// expect g2.Q1:  0 1 1 0 0 0
// expect h.BUSY: 0 1 1 1 1 0

// case: CTU stops at its preset, and an edge under reset is lost
PROGRAM main VAR a, b : BOOL; f : CTU; END_VAR f(CU := a, RESET := b, PV := 2); END_PROGRAM
// given a:     1 0 1 0 1 0 1 1
// given b:     0 0 0 0 0 0 1 0
// expect f.CV: 1 1 2 2 2 2 0 0
// expect f.Q:  0 0 1 1 1 1 0 0

// case: CTD stops at zero
PROGRAM main VAR a, b : BOOL; f : CTD_UDINT; END_VAR f(CD := a, LOAD := b, PV := 2); END_PROGRAM
// given a:     1 0 1 0 1 0 1
// given b:     0 1 0 0 0 0 0
// expect f.CV: 0 2 1 1 0 0 0
// expect f.Q:  1 0 0 0 1 1 1

// case: in CTUD two edges cancel, and reset wins over load
PROGRAM main VAR a, b, c, d : BOOL; f : CTUD; END_VAR f(CU := a, CD := b, R := c, LD := d, PV := 5); END_PROGRAM
// given a:     1 0 1 0 0 0 0
// given b:     0 0 1 0 1 0 0
// given c:     0 0 0 0 0 0 1
// given d:     0 0 0 0 0 1 1
// expect f.CV: 1 1 1 1 0 5 0
// expect f.QU: 0 0 0 0 0 1 0
// expect f.QD: 0 0 0 0 1 0 1

// case: a count above the range of a LINT
PROGRAM main VAR a, b : BOOL; f : CTUD_ULINT; END_VAR
f(CD := a, LD := NOT a, PV := 18446744073709551615); b := f.CV = 18446744073709551614;
END_PROGRAM
// given a:     0 1
// expect b:    0 1
// expect f.QU: 1 0
// expect f.QD: 0 0

// case: a count that is written goes on from there
PROGRAM main VAR a : BOOL; f : CTU; END_VAR f(CU := a, PV := 100); END_PROGRAM
// given a:     0 1
// given f.CV:  40
// expect f.CV: 40 41

// case: INTEGRAL takes its step from CYCLE
PROGRAM main VAR a, b : BOOL; f : INTEGRAL; END_VAR f(RUN := a, R1 := b, XIN := 4.0, X0 := 10.0, CYCLE := T#250ms); END_PROGRAM
// given a:       1 1 1  1  0
// given b:       0 0 1  0  0
// expect f.XOUT: 1 2 10 11 11
// expect f.Q:    1 1 0  1  1

// case: DERIVATIVE finds a steady slope once it has four points
PROGRAM main VAR a : BOOL; x : REAL; f : DERIVATIVE; END_VAR f(RUN := a, XIN := x, CYCLE := T#500ms); END_PROGRAM
// given a:       0 1 1  1  1
// given x:       0 5 10 15 20
// expect f.XOUT: 0 3 7  10 10

// case: PID goes on from its manual output
PROGRAM main VAR a : BOOL; x : REAL; f : PID; END_VAR
f(AUTO := a, PV := x, SP := 1.0, X0 := 10.0, KP := 2.0, TR := 4.0, TD := 10.0, CYCLE := T#1s);
END_PROGRAM
// given a:       0  1  1  1
// given x:       3  3  3  5
// expect f.XOUT: 20 21 22 40 ~0.00001

// case: RAMP
PROGRAM main VAR a : BOOL; f : RAMP; END_VAR f(RUN := a, X0 := 10.0, X1 := 40.0, TR := T#3s, CYCLE := T#1s); END_PROGRAM
// given a:       0  1  1  1  1  1  0
// expect f.XOUT: 10 10 20 30 40 40 10
// expect f.BUSY: 0  1  1  1  0  0  0

// case: HYSTERESIS
PROGRAM main VAR x : REAL; f : HYSTERESIS; END_VAR f(XIN1 := x, XIN2 := 10.0, EPS := 1.0); END_PROGRAM
// given x:    11 11.5 9 8.5 11
// expect f.Q: 0  1    1 0   0

// case: RTC runs on from what it is set to
// start: 2026-03-01T10:00:00
PROGRAM main VAR a : BOOL; s : STRING; f : RTC; END_VAR
f(IN := a, PDT := DT#1999-12-31-23:59:59); s := DT_TO_STRING(f.CDT);
END_PROGRAM
// given a:  0 1 1
// expect s: "DT#2026-03-01-10:00:00" "DT#1999-12-31-23:59:59" "DT#2000-01-01-00:00:00"
