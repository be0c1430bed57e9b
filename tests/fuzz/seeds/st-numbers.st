TYPE Mode : (Off, On := 5); Tank : STRUCT level : INT(0..9) := 7; open : ARRAY[1..2] OF BOOL; END_STRUCT; END_TYPE
FUNCTION twice : DINT VAR_INPUT v : INT; END_VAR VAR_OUTPUT odd : BOOL; END_VAR
  odd := v.0; twice := 2 * v; IF v >= 0 THEN RETURN; END_IF; twice := 0; END_FUNCTION
FUNCTION_BLOCK Bump VAR_INPUT go : BOOL; END_VAR VAR_IN_OUT total : DINT; END_VAR VAR c : CTUD; END_VAR
  c(CU := go, PV := 3); total := total + c.CV; END_FUNCTION_BLOCK
PROGRAM main VAR_INPUT a : BOOL; x : INT; r : REAL; END_VAR VAR_OUTPUT q : BOOL; n : DINT; END_VAR
  VAR_EXTERNAL g : WORD; END_VAR
  VAR i : INT; m : Mode; t : TON; tanks : ARRAY[0..2] OF Tank := [(level := 1)]; b : ARRAY[0..1] OF Bump; END_VAR
  t(IN := a, PT := T#500ms * x); q := t.ET > T#1s OR m = On;
  FOR i := 0 TO x DO tanks[i].level := MUX(i, 1, 2, 3) / x; IF a THEN EXIT; END_IF; END_FOR;
  CASE x OF 1..3: b[x](go := a, total := n); ELSE n := twice(v := tanks[1].level, odd => q); END_CASE;
  WHILE n > 9 DO n := n / 2; END_WHILE; n := n + REAL_TO_INT(SQRT(r) ** 2.0) + ROL(g, 3);
END_PROGRAM
CONFIGURATION c VAR_GLOBAL g AT %IW0 : WORD; END_VAR RESOURCE r ON PLC
  TASK t(INTERVAL := T#5ms); PROGRAM p WITH t : main; END_RESOURCE END_CONFIGURATION
