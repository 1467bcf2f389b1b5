(* Груз идёт с ленты 1 на ленту 3. Лента работает, только пока следующая
   за ней принимает груз, иначе он завалит пересыпку. *)
TYPE
  BeltState : (Idle, Starting, Running, Clearing, Tripped);
  Drive : STRUCT
    contactor : BOOL; (* пускатель включён *)
    speed : INT;      (* в процентах *)
  END_STRUCT;
END_TYPE

FUNCTION_BLOCK Belt
  VAR_INPUT
    wanted : BOOL;  (* есть что везти *)
    allowed : BOOL; (* есть куда везти *)
    reset : BOOL;
    feedback : Drive;
    clear_time : TIME;
  END_VAR
  VAR_OUTPUT
    motor, ready : BOOL;
    state : BeltState;
  END_VAR
  VAR
    run_up, clear : TON;
  END_VAR
  VAR RETAIN
    starts : UDINT;
  END_VAR

  run_up(IN := state = Starting, PT := T#5s);
  clear(IN := state = Clearing, PT := clear_time);
  CASE state OF
    Idle:
      IF wanted AND allowed THEN
        state := Starting;
        starts := starts + 1;
      END_IF;
    Starting:
      IF NOT (wanted AND allowed) THEN
        state := Idle;
      ELSIF feedback.speed >= 90 THEN
        state := Running;
      ELSIF run_up.Q THEN
        state := Tripped;
      END_IF;
    Running, Clearing:
      IF NOT feedback.contactor THEN
        state := Tripped;
      ELSIF NOT allowed OR clear.Q THEN
        state := Idle;
      ELSIF wanted THEN
        state := Running;
      ELSE
        state := Clearing;
      END_IF;
    Tripped:
      IF reset THEN state := Idle; END_IF;
  END_CASE;
  ready := state = Running OR state = Clearing;
  motor := ready OR state = Starting;
END_FUNCTION_BLOCK

PROGRAM line
  VAR
    start AT %IX1.0 : BOOL;
    stop AT %IX1.1 : BOOL;
    reset AT %IX1.2 : BOOL;
    clear_seconds AT %MW0 : INT;
    alarm AT %QX1.0 : BOOL;
    contactor1 AT %IX0.1 : BOOL;
    speed1 AT %IW1 : INT;
    motor1 AT %QX0.1 : BOOL;
    contactor2 AT %IX0.2 : BOOL;
    speed2 AT %IW2 : INT;
    motor2 AT %QX0.2 : BOOL;
    contactor3 AT %IX0.3 : BOOL;
    speed3 AT %IW3 : INT;
    motor3 AT %QX0.3 : BOOL;
  END_VAR
  VAR
    belts : ARRAY [1..3] OF Belt;
    working, loaded, accepted : BOOL;
    i : INT;
  END_VAR

  belts[1].feedback.contactor := contactor1;
  belts[1].feedback.speed := speed1;
  belts[2].feedback.contactor := contactor2;
  belts[2].feedback.speed := speed2;
  belts[3].feedback.contactor := contactor3;
  belts[3].feedback.speed := speed3;

  working := (working OR start) AND NOT stop AND NOT alarm;
  alarm := FALSE;
  accepted := TRUE;
  FOR i := 3 TO 1 BY -1 DO
    loaded := i > 1 AND belts[i - 1].ready;
    belts[i](wanted := working OR loaded, allowed := accepted, reset := reset,
             clear_time := T#1s * clear_seconds);
    accepted := belts[i].ready;
    alarm := alarm OR belts[i].state = Tripped;
  END_FOR;

  motor1 := belts[1].motor;
  motor2 := belts[2].motor;
  motor3 := belts[3].motor;
END_PROGRAM

CONFIGURATION plant
  RESOURCE cpu ON PLC
    TASK cyclic(INTERVAL := T#50ms, PRIORITY := 0);
    PROGRAM main WITH cyclic : line;
  END_RESOURCE
END_CONFIGURATION
