(* Сохраняемые значения каждой ширины. *)
TYPE Batch : STRUCT mass : LREAL; marks : ARRAY [1..2] OF INT; END_STRUCT; END_TYPE

PROGRAM Hours
  VAR RETAIN cycles : UDINT; last : Batch; shift : STRING; END_VAR
  cycles := cycles + 1;
  last.mass := last.mass + 0.125;
  last.marks[2] := last.marks[2] - 3;
  IF cycles = 5 THEN shift := 'Ночная смена'; END_IF;
END_PROGRAM
