(* Packs six bottles in a carton, and stops if a bottle is long in coming. *)
TYPE
  Mode : (Idle, Filling, Full, Starved);
END_TYPE

PROGRAM packer
  VAR_INPUT
    start, bottle, carton_taken : BOOL;
  END_VAR
  VAR_OUTPUT
    feed, carton_ready, alarm : BOOL;
  END_VAR
  VAR CONSTANT
    BOTTLES : INT := 6;
  END_VAR
  VAR
    state : Mode;
    packed : CTU;
    waiting : TON;
  END_VAR

  packed(CU := bottle AND state = Filling, R := state = Idle, PV := BOTTLES);
  waiting(IN := state = Filling AND NOT bottle, PT := T#4s);

  CASE state OF
    Idle:
      IF start AND NOT carton_taken THEN state := Filling; END_IF;
    Filling:
      IF packed.Q THEN state := Full;
      ELSIF waiting.Q THEN state := Starved;
      END_IF;
    Full, Starved:
      IF carton_taken THEN state := Idle; END_IF;
  END_CASE;

  feed := state = Filling;
  carton_ready := state = Full;
  alarm := state = Starved;
END_PROGRAM
