(* The bottle filler's PLC program. It has one slip, which docs/tutorial.md finds. *)
PROGRAM filler
VAR_INPUT
    start, stop_nc, bottle : BOOL;
    level : INT;
END_VAR
VAR_OUTPUT
    belt, valve, crate_full : BOOL;
END_VAR
VAR
    running : BOOL;
    filling : TON;
    bottles : CTU;
END_VAR

filling(IN := running AND bottle AND level >= 20, PT := T#1s);
bottles(CU := filling.Q, R := NOT stop_nc, PV := 3);
crate_full := bottles.Q;
running := (running OR start) AND stop_nc AND NOT crate_full;
valve := running AND bottle AND level > 20 AND NOT filling.Q;
belt := running AND (NOT bottle OR filling.Q);
END_PROGRAM
