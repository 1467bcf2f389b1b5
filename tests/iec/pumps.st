TYPE
  Mode : (Off, Run, Trip);
  Valve : (Shut, Half, Open, Off);
  Tank : STRUCT level : REAL; mode : Mode; END_STRUCT;
END_TYPE

FUNCTION Fill : REAL
  VAR_INPUT amount : REAL; END_VAR
  VAR_IN_OUT into : Tank; END_VAR
  VAR_EXTERNAL limit : INT; END_VAR
  into.level := into.level + amount;
  Fill := limit;
END_FUNCTION

FUNCTION_BLOCK Pump
  VAR_INPUT start : BOOL; rate : INT; END_VAR
  VAR_OUTPUT total : INT; END_VAR
  VAR_EXTERNAL limit : INT; END_VAR
  VAR n, seen : INT; END_VAR
  n := n + 1;
  IF start THEN
    total := total + rate;
  ELSE
    total := 0; (* a pump at rest forgets *)
  END_IF;
  seen := limit;
END_FUNCTION_BLOCK

PROGRAM main
  VAR_EXTERNAL limit : INT; END_VAR
  VAR
    pump1, pump2 : Pump;
    row : ARRAY [1..2] OF Pump;
    tank : ARRAY [1..3] OF Tank;
    spare : Tank;
    grid : ARRAY [1..2, 1..2] OF INT;
    button AT %IX0.0 : BOOL;
    mode : Mode;
    delay : TIME := T#200ms;
    t : TON;
    flags : WORD := 16#F0;
    big : ULINT := 18446744073709551615;
    n, sum, k : INT;
    i : INT := 2;
    got : REAL;
    late : BOOL;
    name : STRING := 'P-1';
  END_VAR
  n := n + 10;
  limit := n;
  pump1(start := TRUE, rate := 3, total => sum);
  pump2(start := n > 20, rate := sum + 1);
  row[i - 1](EN := NOT button, start := TRUE, rate := grid[1, 2]);
  got := Fill(amount := 1.5, into := tank[i]) * 2.0;
  spare := tank[i];
  grid[i, 1] := n;
  t(IN := mode = Run, PT := delay, Q => late);
  flags.0 := late OR flags.4;
  FOR k := 1 TO 4 DO
    IF k > 3 OR tank[k].level = 0.0 THEN CONTINUE; END_IF;
    tank[k].mode := Run;
  END_FOR;
END_PROGRAM

CONFIGURATION plant
  VAR_GLOBAL limit : INT; END_VAR
  RESOURCE cpu ON PLC
    TASK fast(INTERVAL := T#100ms, PRIORITY := 0);
    PROGRAM unit1 WITH fast : main;
  END_RESOURCE
END_CONFIGURATION
