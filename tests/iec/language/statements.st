// case: a descending FOR with no step runs no times
FOR i := 5 TO 1 DO k := k + 1; END_FOR;
FOR j := 1 TO 5 BY -1 DO k := k + 1; END_FOR;
// expect k: 0
// expect i: 5

// case: the counter is left a step past the end
FOR i := 1 TO 10 BY 4 DO k := k + i; END_FOR
FOR j := 3 TO 1 BY -1 DO n := n * 10 + j; END_FOR
// expect k: 15
// expect i: 13
// expect n: 321
// expect j: 0

// case: a FOR ends at its type's maximum, or minimum
PROGRAM main
VAR s : SINT; u : USINT; l : LINT; ul : ULINT; a, b, c, d, e : INT; END_VAR
FOR s := 120 TO 127 DO a := a + 1; END_FOR;
FOR u := 255 TO 0 BY -1 DO b := b + 1; END_FOR;
FOR l := 9223372036854775800 TO 9223372036854775807 BY 3 DO c := c + 1; END_FOR;
FOR ul := 18446744073709551613 TO 18446744073709551615 DO d := d + 1; END_FOR;
FOR ul := 0 TO 1 BY 2 DO e := e + 1; END_FOR;
END_PROGRAM
// expect a: 8
// expect b: 256
// expect c: 3
// expect d: 3
// expect e: 1

// case: a step that is computed
k := 0;
FOR i := 0 TO n BY j DO k := k + 1; END_FOR; // expect warning: narrowing
// given n: 6 -6 6
// given j: 2 -3 -1
// expect k: 4 3 0

// case: EXIT, CONTINUE and RETURN
FOR i := 1 TO 10 DO
  IF i MOD 2 = 0 THEN CONTINUE; ELSIF i > 6 THEN EXIT; END_IF
  k := k + i;
END_FOR;
REPEAT j := j + 1; IF j < 3 THEN CONTINUE; END_IF; n := n + 1; UNTIL j >= 4 END_REPEAT;
WHILE m < 4 DO m := m + 1; CONTINUE; n := 0; END_WHILE;
RETURN;
k := 0;
// expect k: 9
// expect n: 2

// case: labels may be constants and values of enumerations
TYPE Mode : (Idle, Run := 5, Halt); END_TYPE
PROGRAM main
VAR CONSTANT top : INT := 9; END_VAR
VAR i, k : INT; END_VAR
CASE i OF
  -1, Idle: k := 1;
  +4, Mode#Run: k := 2;
  Mode.Halt..top: k := 3;
ELSE k := 4;
END_CASE;
END_PROGRAM
// given i: -1 0 5 6 9 10
// expect k: 1 1 2 3 3 4

// case: close labels, with a gap and a range
CASE n OF
  3, -2: k := 1;
  -1: k := 2;
  1..2: k := 3;
  5: ;
ELSE k := 9;
END_CASE;
// given n: -2147483648 -3 -2 -1 0 1 2 3 5 4 2 6 2147483647
// expect k: 9 9 1 2 9 3 3 1 1 9 3 9 9

// case: close labels at both ends of LINT
PROGRAM main
VAR far : LINT; i, j, k : INT; END_VAR
far := LINT#9223372036854775807 + i;
j := 0; k := 0;
CASE far OF
  9223372036854775804: j := 1;
  9223372036854775805, 9223372036854775806: j := 2;
  9223372036854775807: j := 3;
END_CASE;
CASE far OF
  -9223372036854775808, 0, 1: k := 1;
  9223372036854775807: k := 2;
END_CASE;
END_PROGRAM
// given i: -4 -3 -2 0 1 2
// expect j: 0 1 2 3 0 0
// expect k: 0 0 0 2 1 0

// case: wrong labels
CASE i OF
  1..3: ;
  2: ; // expect error: duplicate-label
  j: ; // expect error: not-constant
END_CASE;

// case: each mistake is reported once
i = 1; // expect error: foreign-syntax
IF a THEN ; ELSEIF b THEN ; END_IF; // expect error: foreign-syntax
q := 1; // expect error: unknown-name
i; // expect error: syntax
EXIT; // expect error: break-outside-loop
