// case: C code and attributes are skipped
{{ if (1) { log("a"); } }} {attribute 'x'} i := 1;
// expect i: 1

// case: the right side of AND and OR is skipped once the left decides
FUNCTION bump : BOOL VAR_IN_OUT n : INT; END_VAR n := n + 1; bump := TRUE; END_FUNCTION
PROGRAM main
VAR a, b, c : BOOL; i, j, n : INT; END_VAR
b := j <> 0 AND_THEN i / j > 1;
c := a OR_ELSE bump(n);
IF a AND bump(n) THEN i := 10; END_IF;
END_PROGRAM
// given a: 0 1
// expect n: 1 2
// expect c: 1 1
// expect i: 0 10
// expect events: 0

// case: values with no brackets, and the values of a constant
TYPE P : STRUCT x : INT := 4; y : ARRAY [0..1] OF INT; END_STRUCT END_TYPE
PROGRAM main
VAR CONSTANT c : P := (y := [5, 6]); row : ARRAY [1..3] OF INT := 2(7), -1; END_VAR
VAR p : P := c; v : ARRAY [1..3] OF INT := row; two : ARRAY [0..1] OF P := [c, (x := 1)]; END_VAR
p.x := p.x + 1;
END_PROGRAM
// expect p.x: 5
// expect p.y[1]: 6
// expect v[2]: 7
// expect v[3]: -1
// expect two[0].y[0]: 5
// expect two[1].x: 1

// case: wrong initial values
TYPE P : STRUCT x : INT; END_STRUCT END_TYPE
PROGRAM main
VAR
  p : P;
  q : P := p; // expect error: not-constant
  r : P := (x := 1, x := 2, x := 3); // expect error: type-mismatch
  v : ARRAY [1..2] OF INT := [0(1)]; // expect error: out-of-range
END_VAR
END_PROGRAM

// case: a program that another calls has no task of its own
PROGRAM Part
VAR_INPUT pace : INT; END_VAR VAR_OUTPUT total : INT; END_VAR VAR_IN_OUT calls : INT; END_VAR
total := total + pace; calls := calls + 1;
END_PROGRAM
PROGRAM main
VAR seen, again, n : INT; END_VAR
Part(pace := 2, calls := n, total => seen);
again := Part.total;
END_PROGRAM
// expect seen: 2 4
// expect again: 2 4
// expect n: 1 2

// case: an instance may have a program's name
FUNCTION_BLOCK B END_FUNCTION_BLOCK
FUNCTION_BLOCK Outer VAR main : B; END_VAR main(); END_FUNCTION_BLOCK
PROGRAM main VAR n : INT; END_VAR n := n + 1; END_PROGRAM
// expect n: 1 2

// case: wrong calls of programs
PROGRAM Part VAR x : INT; END_VAR
Part(); // expect error: recursion
END_PROGRAM
PROGRAM main
Part(1); // expect error: argument-count
Part(y := 1); // expect error: unknown-name
Part.z := 1; // expect error: unknown-name
END_PROGRAM

// case: a unit that declares EN sees it
FUNCTION f : INT VAR_INPUT EN : BOOL; END_VAR IF EN THEN f := 5; END_IF END_FUNCTION
FUNCTION_BLOCK B VAR_INPUT EN : BOOL; END_VAR VAR n : INT; END_VAR IF EN THEN n := n + 1; END_IF END_FUNCTION_BLOCK
FUNCTION g : INT VAR_INPUT en : INT; END_VAR g := en; END_FUNCTION
PROGRAM main
VAR go : BOOL; b : B; i, j : INT; END_VAR
b(EN := go); i := f(EN := go); j := g(en := 7);
END_PROGRAM
// given go: 1 0 1
// expect b.n: 1 1 2
// expect b.EN: 1 0 1
// expect i: 5 0 5
// expect j: 7

// case: a VAR_IN_OUT that is left out
FUNCTION_BLOCK B VAR_IN_OUT v : INT; END_VAR v := v + 1; END_FUNCTION_BLOCK
PROGRAM main VAR b : B; END_VAR
b(); // expect warning: argument-count
END_PROGRAM
// expect b.v: 1 2

// case: a located output is written by every instance
FUNCTION_BLOCK B VAR_OUTPUT q AT %QW1 : INT; END_VAR q := q + 1; END_FUNCTION_BLOCK
PROGRAM main VAR b, c : B; i : INT; END_VAR b(); c(); i := b.q; END_PROGRAM
// expect i: 2 4

// case: an interval that is a constant, and the sections that are skipped
PROGRAM Tick VAR n : INT; END_VAR n := n + 1; END_PROGRAM
CONFIGURATION plant
VAR_GLOBAL CONSTANT slowly : TIME := T#2s; END_VAR
TASK slow(INTERVAL := slowly, PRIORITY := 1);
PROGRAM one WITH slow : Tick;
VAR_ACCESS count : one.n : INT READ_ONLY; END_VAR // expect warning: unsupported
VAR_CONFIG one.n : INT := 5; END_VAR // expect warning: unsupported
END_CONFIGURATION
// expect one.n: 1 1 2

// case: each thing that is missing is named once
INTERFACE Drive METHOD Stop : BOOL END_METHOD END_INTERFACE // expect error: unsupported
TYPE Both : UNION a : INT; b : WORD; END_UNION END_TYPE // expect error: unsupported
FUNCTION_BLOCK PUBLIC Motor IMPLEMENTS Drive // expect error: unsupported
VAR_IN_OUT v : ARRAY [*] OF INT; END_VAR // expect error: unsupported
VAR_STAT count : INT; END_VAR // expect error: unsupported
VAR method : INT; END_VAR
METHOD Stop : BOOL THIS^.count := 0; END_METHOD // expect error: unsupported
method := count;
count := method^; // expect error: unsupported
END_FUNCTION_BLOCK

// case: outputs take their places as they are declared
FUNCTION_BLOCK Less
VAR_INPUT a : INT; END_VAR VAR_OUTPUT q : INT; END_VAR VAR_INPUT b : INT; END_VAR
q := a - b;
END_FUNCTION_BLOCK
FUNCTION half : INT
VAR_INPUT a : INT; END_VAR VAR_OUTPUT rest : INT; END_VAR
half := a / 2; rest := a MOD 2;
END_FUNCTION
PROGRAM main
VAR less1, less2 : Less; count : CTU; full : BOOL; i, j, k, n : INT; END_VAR
less1(9, i, 2);
less2(9, 4);
j := half(7, k);
count(TRUE, FALSE, 1, full, n);
END_PROGRAM
// expect i: 7
// expect less2.q: 5
// expect j: 3
// expect k: 1
// expect full: 1
// expect n: 1

// case: more arguments than pins
PROGRAM main
VAR edge : R_TRIG; a : BOOL; i : INT; END_VAR
edge(a, a, a); // expect error: argument-count
i := ABS(1, i); // expect error: argument-count
END_PROGRAM

// case: a function's name may say its type
PROGRAM main
VAR i : INT := 30000; wide : DINT; r : REAL; b : BOOL; END_VAR
wide := ADD_DINT(i, i, 1);
r := DIV_REAL(1, 4);
b := GT_INT(i, 5);
i := SEL_INT(b, 1, 2);
END_PROGRAM
// expect wide: 60001
// expect r: 0.25
// expect b: 1
// expect i: 2

// case: a typed name takes only its type
PROGRAM main
VAR i : INT; END_VAR
i := ADD_INT('a', 1); // expect error: type-mismatch
END_PROGRAM

// case: SEL and MUX pass on structures, and a MUX with no such input clears ENO
TYPE P : STRUCT x : INT := 4; END_STRUCT END_TYPE
PROGRAM main
VAR one : P := (x := 1); two : P := (x := 2); s, m : P; k, i : INT; ok, found : BOOL; END_VAR
s := SEL(k = 1, one, two);
m := MUX(K := k, IN0 := two, IN1 := one, ENO => ok);
i := MUX(K := k, IN0 := 10, IN1 := 20, ENO => found);
END_PROGRAM
// given k: 0 1 2 -1
// expect s.x: 1 2 1 1
// expect m.x: 2 1 4 4
// expect ok: 1 1 0 0
// expect i: 10 20 0 0
// expect found: 1 1 0 0

// case: two resources have instances of one name
PROGRAM one VAR n : INT; END_VAR n := n + 1; END_PROGRAM
PROGRAM ten VAR n : INT; END_VAR n := n + 10; END_PROGRAM
CONFIGURATION plant
RESOURCE left ON PLC PROGRAM unit : one; END_RESOURCE
RESOURCE right ON PLC PROGRAM unit : ten; END_RESOURCE
END_CONFIGURATION
// expect unit.n: 1 2
// expect right_unit.n: 10 20
