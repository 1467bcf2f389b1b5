// case: a function starts afresh, and takes arguments by place or by name
FUNCTION f : INT
VAR_INPUT a : INT; b : INT := 10; END_VAR
VAR count : INT := 1; v : ARRAY [0..1] OF INT; END_VAR
count := count + 1; v[count - 1] := v[count - 1] + 1;
f := a * 100 + b + count + v[1];
END_FUNCTION
PROGRAM main
VAR i, j, k : INT; END_VAR
i := f(1, 2); j := f(a := 3); k := f(b := f(0, 0), a := f(0, 1));
END_PROGRAM
// expect i: 105 105
// expect j: 313 313
// expect k: 406 406

// case: a structure is changed through VAR_IN_OUT, and given as a result
TYPE P : STRUCT x, y : INT; END_STRUCT END_TYPE
FUNCTION flip : P VAR_INPUT p : P; END_VAR flip.x := p.y; flip.y := p.x; END_FUNCTION
FUNCTION bump VAR_IN_OUT p : P; END_VAR VAR_OUTPUT old : INT; END_VAR old := p.x; p.x := p.x + 1; END_FUNCTION
FUNCTION_BLOCK Mover VAR_IN_OUT p : P; END_VAR p.y := p.y + 10; END_FUNCTION_BLOCK
PROGRAM main
VAR v : ARRAY [1..2] OF P; q, r : P; m : Mover; i : INT := 2; was : INT; END_VAR
bump(p := v[i], old => was);
m(p := v[i]);
m(p := r);
q := flip(flip(flip(v[2])));
END_PROGRAM
// expect v[2].x: 1 2
// expect v[2].y: 10 20
// expect v[1].x: 0 0
// expect was: 0 1
// expect r.y: 10 20
// expect q.x: 10 20
// expect q.y: 1 2

// case: each instance has its own memory, and keeps the inputs that a call leaves out
FUNCTION_BLOCK Count
VAR_INPUT pace : INT := 1; END_VAR VAR_OUTPUT total : INT; END_VAR VAR_TEMP t : INT := 5; END_VAR
t := t + 1; total := total + pace + t - 6;
END_FUNCTION_BLOCK
FUNCTION_BLOCK Pair VAR a, b : Count; END_VAR a(); b(pace := 2); b(); END_FUNCTION_BLOCK
PROGRAM main
VAR p : Pair; c : Count := (pace := 5); n : INT; END_VAR
p(); c(total => n);
END_PROGRAM
// expect p.a.total: 1 2
// expect main.p.b.total: 4 8
// expect n: 5 10

// case: an index picks the instance
FUNCTION_BLOCK Sum VAR_INPUT x : INT; END_VAR VAR_OUTPUT s : INT; END_VAR s := s + x; END_FUNCTION_BLOCK
PROGRAM main
VAR g : ARRAY [1..3, 0..4] OF Sum; i, j, n, all : INT; END_VAR
all := 0;
FOR i := 1 TO 3 DO FOR j := 0 TO 4 DO
  g[i, j](x := i * 10 + j, s => n);
  all := all + g[i, j].s - n + 1;
END_FOR END_FOR
END_PROGRAM
// expect g[1][0].s: 10 20
// expect g[2][3].s: 23 46
// expect g[3][4].s: 34 68
// expect all: 15 15

// case: an index of any type picks among many instances, and the only one
TYPE Line : STRUCT edges : ARRAY [-3..4] OF CTU; END_STRUCT; END_TYPE
PROGRAM main
VAR lines : ARRAY [7..7] OF Line; u : ULINT := 7; i : SINT; n : INT; END_VAR
lines[u].edges[i](CU := FALSE, PV := 100);
lines[u].edges[i](CU := TRUE, CV => n);
END_PROGRAM
// given i: -3 4 0 4 -3 4 1
// expect n: 1 1 1 2 2 3 1
// expect at 7 lines[7].edges[4].CV: 3
// expect at 7 lines[7].edges[3].CV: 0

// case: an instance out of range
FUNCTION_BLOCK Idle END_FUNCTION_BLOCK
PROGRAM main
VAR g : ARRAY [1..3] OF Idle; i : INT; END_VAR
g[i](); // expect fault
END_PROGRAM

// case: EN and ENO, with no lag along a chain
FUNCTION half : INT VAR_INPUT x : INT; END_VAR ENO := x MOD 2 = 0; half := x / 2; END_FUNCTION
FUNCTION_BLOCK Count VAR_OUTPUT n : INT; END_VAR n := n + 1; END_FUNCTION_BLOCK
PROGRAM main
VAR go, ok, idle : BOOL; i, h : INT; c : Count; END_VAR
h := half(EN := go, x := i, ENO => ok);
c(EN := ok, NOT ENO => idle);
END_PROGRAM
// given go: 1 0 1 1
// given i: 4 4 5 6
// expect h: 2 0 2 3
// expect c.n: 1 1 1 2
// expect idle: 0 1 1 0

// case: tasks run at their intervals, and share globals
PROGRAM Tick VAR n : INT; END_VAR VAR_EXTERNAL all : INT; END_VAR n := n + 1; all := all + 1; END_PROGRAM
CONFIGURATION plant
VAR_GLOBAL all : INT := 100; END_VAR
RESOURCE cpu ON PLC
TASK quick(INTERVAL := T#1s, PRIORITY := 0);
TASK slow(INTERVAL := T#3s, PRIORITY := 1);
PROGRAM one WITH quick : Tick;
PROGRAM two WITH slow : Tick;
END_RESOURCE
END_CONFIGURATION
// expect one.n: 1 2 3 4
// expect Tick.n: 1 2 3 4
// expect two.n: 1 1 1 2
// expect all: 102 103 104 106

// case: with no program, the first block runs
FUNCTION_BLOCK Lone VAR_INPUT x : INT; END_VAR VAR_OUTPUT y : INT; END_VAR y := x + 1; END_FUNCTION_BLOCK
// given x: 4
// expect y: 5

// case: wrong calls
FUNCTION f : INT VAR_INPUT a, b : INT; END_VAR f := a; END_FUNCTION
FUNCTION_BLOCK B VAR_IN_OUT v : INT; END_VAR VAR_OUTPUT q : INT; END_VAR END_FUNCTION_BLOCK
FUNCTION_BLOCK Self VAR me : Self; END_VAR END_FUNCTION_BLOCK // expect error: recursion
FUNCTION_BLOCK Old VAR x : INT; END_VAR // expect warning: unsupported
  LD x
  ST x
END_FUNCTION_BLOCK
PROGRAM main
VAR i : INT; n : DINT; one : B; o : Old; END_VAR
VAR_EXTERNAL absent : INT; END_VAR // expect error: unknown-name
i := f(1); // expect error: argument-count
i := f(1, 2, 3); // expect error: argument-count
i := f(c := 1); // expect error: unknown-pin
i := f(a := 1, a := 2); // expect error: duplicate-name
one(q := 1); // expect error: unknown-pin
one(v := 1); // expect error: not-a-variable
one(v := n); // expect error: type-mismatch
one.q := 1; // expect error: constant-changed
B(); // expect error: not-callable
i(); // expect error: not-callable
o(); // expect error: unsupported
END_PROGRAM

// case: a call with no EN sets ENO again
FUNCTION_BLOCK Idle END_FUNCTION_BLOCK
FUNCTION_BLOCK Picky VAR_INPUT a : BOOL; END_VAR IF a THEN ENO := FALSE; END_IF; END_FUNCTION_BLOCK
PROGRAM main
VAR a, ok : BOOL; i : Idle; p : Picky; t : TON; END_VAR
IF NOT a THEN i(); t(); ELSE i(EN := FALSE); t(EN := FALSE); END_IF;
p(a := a); ok := i.ENO;
END_PROGRAM
// given a: 1 0
// expect ok: 0 1
// expect t.ENO: 0 1
// expect p.ENO: 0 1

// case: an operator's function needs all its inputs
i := ADD(IN1 := 1); // expect error: argument-count
i := ADD(IN1 := 1, IN2 := 2, IN4 := 3); // expect error: argument-count
a := GT(IN2 := 1); // expect error: argument-count
i := MOVE(); // expect error: argument-count
i := DIV(EN := a, IN1 := 1); // expect error: argument-count

// case: arguments are read from left to right
FUNCTION bump : INT VAR_IN_OUT v : INT; END_VAR v := v + 10; bump := 7; END_FUNCTION
PROGRAM main
VAR i, j, k : INT := 5; a : BOOL; END_VAR
a := LT(i, bump(i), 9); j := j + bump(j); k := MAX(k, bump(k));
END_PROGRAM
// expect a: 1
// expect j: 12
// expect k: 7
