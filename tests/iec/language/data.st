// case: arrays and their initial values
PROGRAM main
VAR CONSTANT last : INT := 3; END_VAR
VAR
  v : ARRAY [-1..last] OF INT := [1, 2(7), 1(), 9];
  g : ARRAY [1..2, 1..3] OF DINT := [1, 2, 3, 4, 5, 6];
  h : ARRAY [0..1] OF ARRAY [0..1] OF BOOL := [[FALSE, TRUE], [TRUE]];
  names : ARRAY [0..1] OF STRING[10] := ['off', 'on'];
  i, j : INT; sum : DINT; s : STRING; a : BOOL;
END_VAR
FOR i := 1 TO 2 DO FOR j := 1 TO 3 DO
  sum := sum * 10 + g[i, j];
  g[i][j] := v[i + j - 2];
END_FOR END_FOR
i := 1; names[i - 1] := names[i]; s := names[0]; a := h[i, i - 1];
END_PROGRAM
// expect sum: 123456
// expect v[-1]: 1
// expect v[2]: 0
// expect g[1,2]: 7
// expect g[2][3]: 9
// expect s: "on"
// expect a: 1

// case: an index out of range is a fault at its line
PROGRAM main
VAR v : ARRAY [1..3] OF INT; after : INT := 7; i : INT; END_VAR
i := i + 3;
v[i] := 1; // expect fault
END_PROGRAM
// expect v[3]: 1 1
// expect after: 7 7

// case: each dimension is checked
PROGRAM main
VAR g : ARRAY [1..2, 1..2] OF INT; i : INT := 3; END_VAR
i := g[1, i]; // expect fault
END_PROGRAM

// case: a test of the index guards the element
PROGRAM main
VAR v : ARRAY [1..3] OF INT := [3(1)]; i : INT := 1; a, b : BOOL; END_VAR
WHILE i <= 3 AND v[i] > 0 DO i := i + 1; END_WHILE;
a := i <= 3 AND v[i] > 0;
b := (i > 3 OR v[i] > 0) AND i = 4;
END_PROGRAM
// expect i: 4
// expect a: 0
// expect b: 1

// case: structures are copied whole, and take their values from the inside out
TYPE
  Level : REAL := 1.5;
  Tank : STRUCT full : BOOL; level : Level; high : Level := 9.0; pair : ARRAY [0..1] OF SINT; END_STRUCT;
  Big : Tank := (high := 20.0);
  Share : INT (10..100);
END_TYPE
PROGRAM main
VAR t : ARRAY [1..2] OF Tank := [(level := 3.0, pair := [4, 5])]; b : Big; c : Tank; i : INT := 1; p : Share; END_VAR
c := t[i];
t[i + 1] := b;
t[i].pair[i] := 8;
END_PROGRAM
// expect c.level: 3
// expect c.high: 9
// expect c.pair[1]: 5
// expect t[1].pair[1]: 8
// expect t[2].level: 1.5
// expect t[2].high: 20
// expect p: 10

// case: one name in two enumerations
TYPE A : (Off, On); B : (Fault, Stop, Off); END_TYPE
PROGRAM main
VAR x : A := On; y : B := Off; is : BOOL; END_VAR
is := y = Off AND x <> Off;
END_PROGRAM
// expect y: 2
// expect is: 1

// case: wrong data
TYPE
  Loop : STRUCT next : Loop; END_STRUCT; // expect error: recursion
  P : STRUCT x : INT; END_STRUCT;
  Q : STRUCT x : INT; END_STRUCT;
END_TYPE
PROGRAM main
VAR
  v : ARRAY [1..2] OF INT := [1, 2, 3]; // expect error: type-mismatch
  e : ARRAY [2..1] OF INT; // expect error: bad-range
  huge : ARRAY [0..2000000] OF INT; // expect error: limit
  p : P := (y := 1); // expect error: type-mismatch
  q : Q;
  u : Unknown; // expect error: unknown-type
  r : POINTER TO INT; // expect error: unsupported
  q : INT; // expect error: duplicate-name
END_VAR
VAR CONSTANT c : ARRAY [1..2] OF INT := [1, 2]; END_VAR
v[3] := 1; // expect error: out-of-range
p := q; // expect error: type-mismatch
p.z := 1; // expect error: unknown-name
p[1] := 1; // expect error: type-mismatch
c[p.x] := 1; // expect error: constant-changed
u.x := e[1];
END_PROGRAM

// case: arrays of arrays that pass the limit together
PROGRAM main
VAR v : ARRAY [1..100000, 1..100000] OF INT; END_VAR // expect error: limit
v[1, 1] := 1;
END_PROGRAM

// case: all that are at one location are one variable
FUNCTION_BLOCK Lamp VAR out AT %QX0.1 : BOOL; END_VAR out := %IX0.0; END_FUNCTION_BLOCK
PROGRAM main
VAR button AT %I0.00 : BOOL; seen AT %QX0.1 : BOOL; l : Lamp; END_VAR
l();
%QW2 := 7;
END_PROGRAM
// given button: 1 0
// expect seen: 1 0
// expect %QX0.1: 1 0
// expect %qw2: 7 7
