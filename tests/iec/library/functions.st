// case: operators take any number of inputs
i := ADD(1, 2, k); j := MUL(IN1 := 2, IN2 := 3, IN3 := k);
a := GT(9, k, 2); b := XOR(TRUE, TRUE, a); w := AND(w, 16#0F, NOT(WORD#1));
// given k: 4 2
// given w: 255 7
// expect i: 7 5
// expect j: 24 12
// expect a: 1 0
// expect b: 1 0
// expect w: 14 6

// case: operators take times
t := ADD(T#1s, MUL(u, 3), DIV(u, 2.0)); a := LE(u, t);
// given u: 2s
// expect t: 8s
// expect a: 1

// case: selectors take strings and times
s := SEL(a, MAX('ab', 'b', 'aa'), MIN('ab', 'b', 'aa')); t := LIMIT(T#1s, u, T#3s);
// given a: 0 1 1
// given u: 0s 2s 9s
// expect s: "b" "aa"
// expect t: 1s 2s 3s

// case: MUX counts from 0, and gives 0 past its inputs
i := MUX(k, 10, 20, 30);
// given k: 0 2 3 -1
// expect i: 10 30 0 0
// expect events: 1

// case: LIMIT with a NaN, and with crossed limits
y := LIMIT(5.0, x, 2.0);
// given x: nan 0 9
// expect y: 5 5 2

// case: functions of reals
x := SQRT(16.0) + LOG(1000.0) + LN(EXP(2.0)); y := 2.0 ** -2 + EXPT(3.0, 2);
z := ATAN2(1.0, -1.0) - ASIN(1.0) + ACOS(1.0) - ATAN(TAN(0.5)) + SIN(0.0) + COS(0.0);
// expect x: 9 ~0.00001
// expect y: 9.25
// expect z: 1.2853982 ~0.00001

// case: a real is rounded, a half to the even side
i := REAL_TO_INT(x); j := TO_INT(x); k := TRUNC(x); w := REAL_TO_WORD(x);
// given x:  0.5 1.5 2.5 -2.5 -2.75 70000 nan
// expect i: 0   2   2   -2   -3    4464  0
// expect j: 0   2   2   -2   -3    4464  0
// expect k: 0   1   2   -2   -2    4464  0
// expect w: 0   2   2   0    0     4464  0

// case: TRUNC is a DINT where nothing else is wanted
a := TRUNC(x) > 70000; n := REAL_TRUNC_DINT(x);
// given x: 70001.5
// expect a: 1
// expect n: 70001

// case: times count seconds
n := TIME_TO_DINT(t); x := TIME_TO_REAL(t); u := REAL_TO_TIME(y) + INT_TO_TIME(2);
m := DT_TO_DINT(DT#1970-01-02-00:00:05);
// given t: 2750ms
// given y: 0.25
// expect n: 2
// expect x: 2.75
// expect u: 2250ms
// expect m: 86405

// case: values as strings
i := i + 1;
CASE i OF
1: s := BOOL_TO_STRING(TRUE);
2: s := INT_TO_STRING(-42);
3: s := WORD_TO_STRING(16#BEEF);
4: s := ULINT_TO_STRING(18446744073709551615);
5: s := REAL_TO_STRING(0.1);
6: s := LREAL_TO_STRING(42.0);
7: s := TIME_TO_STRING(T#0s);
8: s := TIME_TO_STRING(T#90m);
9: s := TO_STRING(T#-1d2ms);
10: s := TOD_TO_STRING(TOD#07:05:09.25);
11: s := DATE_TO_STRING(D#2024-02-29);
END_CASE;
// expect at 1 s: "TRUE"
// expect at 2 s: "-42"
// expect at 3 s: "16#beef"
// expect at 4 s: "18446744073709551615"
// expect at 5 s: "0.1000000015"
// expect at 6 s: "42"
// expect at 7 s: "T#0d"
// expect at 8 s: "T#0d1h30m"
// expect at 9 s: "T#-1d0h0m0s2ms"
// expect at 10 s: "TOD#07:05:09.250000"
// expect at 11 s: "D#2024-02-29"

// case: dates and times of day
i := i + 1;
CASE i OF
1: s := DT_TO_STRING(DATE_TO_DT(DATE_AND_TIME_TO_DATE(DT#2024-02-29-13:14:15)));
2: s := TOD_TO_STRING(DT_TO_TIME_OF_DAY(DT#2024-02-29-13:14:15));
3: s := DT_TO_STRING(CONCAT_DATE_TOD(D#2024-02-29, TOD#23:00:01));
4: s := DT_TO_STRING(ADD_DT_TIME(DT#2024-02-28-23:00:00, T#2h));
5: s := DT_TO_STRING(SUB_DT_TIME(DT#2024-01-01-00:00:00, T#1s));
6: s := TIME_TO_STRING(SUB_DATE_DATE(D#2024-03-01, D#2024-02-01));
7: s := TIME_TO_STRING(SUB_TOD_TOD(TOD#10:00:00, TOD#09:30:00));
8: s := TIME_TO_STRING(ADD_TIME(MULTIME(T#1s, 2.5), DIVTIME(T#2s, 3)));
9: s := DT_TO_STRING(STRING_TO_DT('dt#2001-02-03-04:05:06'));
10: s := DT_TO_STRING(UDINT_TO_DT(86400));
END_CASE;
// expect at 1 s: "DT#2024-02-29-00:00:00"
// expect at 2 s: "TOD#13:14:15"
// expect at 3 s: "DT#2024-02-29-23:00:01"
// expect at 4 s: "DT#2024-02-29-01:00:00"
// expect at 5 s: "DT#2023-12-31-23:59:59"
// expect at 6 s: "T#29d"
// expect at 7 s: "T#0d0h30m"
// expect at 8 s: "T#0d0h0m3s166ms"
// expect at 9 s: "DT#2001-02-03-04:05:06"
// expect at 10 s: "DT#1970-01-02-00:00:00"

// case: strings as numbers
i := STRING_TO_INT(s); x := STRING_TO_REAL(s); a := STRING_TO_BOOL(s);
// given s: "-12" "16#F_f" "2#101" "12.75" "1e2" "7 kg" "kg" "1" "true" ""
// expect i: -12 255 5 12 1 7 0 1 0 0
// expect x: -12 255 5 12.75 100 7 0 1 0 0
// expect a: 0 0 0 0 0 0 0 1 1 0

// case: strings as times
t := STRING_TO_TIME(s);
// given s: "T#1m30s" "2.5" "T#soon"
// expect t: 90s 2500ms 0s

// case: BCD
w := UINT_TO_BCD_WORD(INT_TO_UINT(k)); i := BCD_TO_INT(w); j := BCD_TO(WORD_TO_INT(w));
// given k: 1234 9999 12345
// expect w: 4660 39321 9029
// expect i: 1234 9999 2345
// expect j: 1234 9999 2345
// expect events: 1

// case: a digit above 9 is no BCD
n := WORD_BCD_TO_UINT(16#12A4);
// expect n: 0
// expect event containing: digit above 9

// case: parts of strings are counted in characters
i := i + 1;
CASE i OF
1: s := LEFT('насос', 2);
2: s := RIGHT('насос', 3);
3: s := RIGHT('насос', 30);
4: s := MID('насос', 3, 2);
5: s := MID('насос', 3, 9);
6: s := INSERT('насос', '-', 2);
7: s := DELETE('насос', 2, 3);
8: s := REPLACE('насос', 'рцис', 2, 3);
9: s := CONCAT(IN1 := 'а', IN2 := 'б', IN3 := 'в');
END_CASE;
// expect at 1 s: "на"
// expect at 2 s: "сос"
// expect at 3 s: "насос"
// expect at 4 s: "асо"
// expect at 5 s: ""
// expect at 6 s: "на-сос"
// expect at 7 s: "нас"
// expect at 8 s: "нарцисс"
// expect at 9 s: "абв"

// case: LEN and FIND
i := LEN(s); j := FIND(s, 'ос');
// given s: "насос" "оос" "со" ""
// expect i: 5 3 2 0
// expect j: 4 2 0 0

// case: a negative length is logged
s := LEFT('abc', k);
// given k: 1 -1
// expect s: "a" ""
// expect event containing: is negative

// case: a string that outgrows its room is cut between characters
s := CONCAT(s, s, 'я'); i := LEN(s);
// expect at 7 i: 127 255 255
// expect events: 1

// case: a function refuses a type that it does not take
i := SHL(x, 1); // expect error: type-mismatch
