PROGRAM main VAR_INPUT a, b : BOOL; END_VAR VAR_OUTPUT q : BOOL; n : INT; END_VAR VAR d : TIME := T#1s; END_VAR
INITIAL_STEP idle: q(R); count(P0); END_STEP
TRANSITION FROM idle TO (left, right) := a; END_TRANSITION
STEP left: q(SD, d); count(L, T#2s); END_STEP
STEP right: q(SL, T#1s); END_STEP
TRANSITION FROM right TO right := b; END_TRANSITION
TRANSITION (PRIORITY := 1) FROM (left, right) TO idle := right.T >= T#2s; END_TRANSITION
ACTION count: n := TIME_TO_INT(left.T); END_ACTION
END_PROGRAM
