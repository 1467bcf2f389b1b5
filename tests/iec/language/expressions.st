// case: precedence is the standard's
i := 2 + 3 * 4 - 10 / 3 MOD 2;
a := 1 < 2 AND 3 > 4 OR NOT FALSE XOR FALSE;
b := TRUE OR TRUE AND FALSE;
c := i > 5 = a & TRUE;
// expect i: 13
// expect a: 1
// expect b: 1
// expect c: 1

// case: literals
n := 16#7F_FF + 2#101 + 8#17 + 1_000;
i := INT#16#FFFF;
x := 1.5E+2 + REAL#1;
t := T#1h_2m3.5s + TIME#-5ms;
u := TOD#01:00:02.5;
s := 'it$'s $$5$41';
a := BOOL#1;
// expect n: 33787
// expect i: -1
// expect x: 151
// expect t: 3723495
// expect u: 3602500
// expect s: "it's $5A"
// expect a: 1

// case: wrong literals
i := SINT#200; // expect error: bad-literal
t := T#5; // expect error: bad-literal
t := T#1s1h; // expect error: bad-literal
u := TOD#24:00:00; // expect error: bad-literal
n := 3#12; // expect error: bad-literal
n := 99999999999999999999; // expect error: bad-literal
s := '$Z'; // expect error: bad-literal

// case: narrow integers are computed in 32 bits, and wrap when stored
k := i * j / 1000;
n := i * j;
a := i + j > 0;
i := i + j;
// given i: 30000
// given j: 10000
// expect n: 300000000
// expect k: -27680
// expect a: 1
// expect i: -25536

// case: unsigned integers
PROGRAM main
VAR
  small : USINT := 200; mid : UDINT := 4000000000; big : ULINT := 18446744073709551615;
  q1 : USINT; q2 : UDINT; q3 : ULINT; r : LREAL; l : LINT; a, b, c : BOOL; mask : BYTE;
END_VAR
q1 := small / 3; q2 := mid / 3 + mid MOD 3; q3 := big / 10;
r := mid; l := small;
a := small > 100; b := mid > 1; c := big > 1;
mask := NOT 16#0F;
END_PROGRAM
// expect q1: 66
// expect q2: 1333333334
// expect q3: 1844674407370955161
// expect r: 4000000000
// expect l: 200
// expect a: 1
// expect b: 1
// expect c: 1
// expect mask: 240

// case: bits of a word
w.0 := TRUE; w.%X15 := a; w.1 := FALSE;
b := w.15; c := w.3;
// given w: 2 .
// given a: 1 0
// expect w: 32769 1
// expect b: 1 0
// expect c: 0 0

// case: no such bit
a := w.16; // expect error: out-of-range
a := x.1; // expect error: out-of-range

// case: times
PROGRAM main
VAR d : DT := DT#2024-02-28-23:00:00; t, u : TIME; a : BOOL; END_VAR
t := d + T#25h - D#2024-02-29;
u := 3 * T#1s / 2;
a := d + T#25h = DT#2024-03-01-00:00:00;
END_PROGRAM
// expect t: 86400000
// expect u: 1500
// expect a: 1

// case: strings are ordered
a := s < 'abd'; b := s >= 'abd'; c := s = 'abc';
// given s: "abc" "b"
// expect a: 1 0
// expect b: 0 1
// expect c: 1 0

// case: what is not converted unasked
i := x; // expect error: type-mismatch
a := i; // expect error: type-mismatch
t := 5; // expect error: type-mismatch
i := a + 1; // expect error: type-mismatch
x := x MOD 2.0; // expect error: type-mismatch
i := n; // expect warning: narrowing
i := 40000; // expect warning: narrowing
x := i * 0.5 + n;

// case: comments and pragmas
(* one (* inside *) another *) /* C's */ {attribute 'x'} i := 1; // and to the end
// expect i: 1

// case: a comment that only looks nested
(* one (* two *) i := 1; (* three *)
// expect i: 1

// case: a narrow result is whole in an index, and beside a wider narrow one
PROGRAM main
VAR v : ARRAY [-100..200] OF INT; s : SINT := 100; i : INT := 1; n : DINT; END_VAR
v[s + s] := 1;
n := s * s * s + i;
END_PROGRAM
// expect v[200]: 1
// expect n: 1000001
