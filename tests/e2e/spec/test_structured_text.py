"""Each construct of Structured Text against values that were worked out from the standard."""
import pytest

from harness import ERROR, EXAMPLES, FAIL, PASS, USAGE
from structured import play, program, table

TYPES = """TYPE Mode : (Off, Slow := 5, Fast); Gear : (Fast, Off); Percent : INT(0..100);
  Tank : STRUCT level : INT := 7; open : ARRAY[1..2] OF BOOL; END_STRUCT; END_TYPE
FUNCTION twice : DINT VAR_INPUT v : INT; more : INT := 0; END_VAR VAR_OUTPUT odd : BOOL; END_VAR
  VAR calls : INT; END_VAR
  calls := calls + 1; odd := v MOD 2 = 1; twice := 2 * v + more * calls;
  IF v >= 0 THEN RETURN; END_IF; twice := 0; END_FUNCTION
FUNCTION_BLOCK Bump VAR_INPUT go : BOOL; END_VAR VAR_IN_OUT total : DINT; END_VAR
  VAR edge : R_TRIG; END_VAR edge(CLK := go); IF edge.Q THEN total := total + 1; END_IF;
END_FUNCTION_BLOCK
ACTION forget: edge(CLK := FALSE); END_ACTION"""
LOCALS = ("i : INT; s : SINT; w : WORD; u : ULINT; r : REAL; d : LREAL; m : Mode; g : Gear; "
          "t1, t2 : Tank; tanks : ARRAY[1..3] OF Tank; bumps : ARRAY[0..1] OF Bump; "
          "grid : ARRAY[0..1, 1..3] OF INT := [1, 2, 3, 3(9)];")


@pytest.mark.parametrize("body, x, y, n", [
    ("r := x; n := REAL_TO_DINT(-r ** 2 + 2.0 ** -1 * 2.0);", 3, 0, 10),
    ("n := x * 100 / y;", 1000, 7, 14285), ("i := x * y; n := i;", 300, 300, 24464),
    ("n := x / y * 10 + x MOD y;", -7, 2, -31), ("s := INT_TO_SINT(x); n := s;", 200, 0, -56),
    ("u := 16#FFFF_FFFF_FFFF_FFFF; u := u / INT_TO_ULINT(x); n := ULINT_TO_DINT(u MOD 1000);",
     10, 0, 161),
    ("w := INT_TO_WORD(x); n := ROL(w, 4) XOR SHR(NOT w, y);", -4095, 8, 16),
    ("w := 0; w.3 := x > 0; w.0 := w.3; n := w;", 1, 0, 9),
    ("r := x; r := r + 16777216.0; n := REAL_TO_DINT(r);", 1, 0, 16777216),
    ("d := x; d := d + 16777216.0; n := LREAL_TO_DINT(d);", 1, 0, 16777217),
    ("n := TRUNC(SQRT(INT_TO_REAL(x)) * -1.0) + REAL_TO_INT(2.0 ** y);", 15, 3, 5),
    ("n := LIMIT(MN := 2, MX := y, IN := x) + MUX(1, 10, 20) + MAX(1, x, y) + ABS(-x);", 9, 5, 43),
    ("n := TIME_TO_DINT(T#1m_30s / x + T# 250ms * y - TIME#1.5s);", 3, 2, 29000),
    ("CASE x OF 1, 3..5: n := 1; -2: n := 2; ELSE n := 3; END_CASE", 4, 0, 1),
    ("CASE x OF 1, 3..5: n := 1; -2: n := 2; ELSE n := 3; END_CASE", -2, 0, 2),
    ("m := Fast; g := Off; IF m = Fast AND g = Gear#Off THEN n := m * 10 + g; END_IF", 0, 0, 61),
    ("t1.level := x; t2 := t1; tanks[y] := t2; n := tanks[2].level + tanks[3].level;", 4, 2, 11),
    ("n := grid[x, y] * 10 + grid[1, 3];", 0, 2, 29),
    ("n := 0; FOR i := x TO y BY -2 DO n := n + i; END_FOR; n := n * 10 + i;", 7, 2, 151),
    ("n := 0; FOR i := 1 TO 9 DO IF i = x THEN CONTINUE; ELSIF i = y THEN EXIT; END_IF; "
     "n := n + i; END_FOR", 2, 5, 8),
    ("i := x; n := 0; WHILE i > 0 DO i := i / 10; n := n + 1; END_WHILE", 12345, 0, 5),
    ("n := 0; REPEAT n := n + 3; IF n > y THEN RETURN; END_IF UNTIL n > x END_REPEAT; n := -1;",
     50, 10, 12),
    ("n := twice(x) + twice(more := y, v := 1, odd => q) + twice(-1) + BOOL_TO_INT(q);", 4, 30, 41),
    ("(* one (* two *) n := x; // three", 5, 0, 5),
    ("{attribute 'x'} IF AND(x > 0, NOT(y > 0)) OR y <> 0 AND x / y > 1 THEN n := 1; END_IF",
     1, 0, 1)])
def test_a_construct_gives_its_value(cli, body, x, y, n):
    text = program(body, LOCALS, before=TYPES)
    play(cli, text, "x y n", f"{x} {y} {n}").expect(PASS)
    play(cli, text, "x y n", f"{x} {y} {n + 1}").expect(FAIL)


@pytest.mark.parametrize("body, local, rows", [
    ("c(CU := a, R := b, PV := 2); q := c.Q; n := c.CV;", "c : CTU;",
     ["1 0 0 0 1", "0 0 0 0 1", "1 0 0 1 2", "0 0 0 1 2", "1 0 0 1 3", "1 1 0 0 0"]),
    ("c(CU := a, CD := b, LD := x > 0, PV := x, QD => q, CV => n);", "c : CTUD_DINT;",
     ["0 0 1 0 1", "0 0 0 0 1", "0 1 0 1 0", "1 1 0 0 1", "0 0 0 0 1", "1 1 0 0 1"]),
    ("t(IN := a, PT := T#1s * x); q := t.Q; n := BOOL_TO_INT(t.ET > T#500ms);", "t : TON;",
     ["0 0 2 0 0", "1 0 2 0 0 500ms", "1 0 2 0 1 1500ms", "1 0 2 1 1 1s", "0 0 1 0 0",
      "1 0 1 0 - 1s", "1 0 1 1 1 1s"]),
    ("IF b THEN t(IN := a, PT := T#1s); ELSE t(IN := a, PT := T#2s); END_IF q := t.Q;", "t : TON;",
     ["1 0 0 0 0 2s", "1 0 0 1 0 1s", "0 0 0 0 0", "1 1 0 0 0 1s", "1 1 0 1 0 1s"]),
    ("IF t.Q THEN t(IN := FALSE); q := NOT q; END_IF t(IN := a, PT := T#1s);", "t : TON;",
     ["1 0 0 0 0 1s", "1 0 0 1 0 1s", "1 0 0 0 0 500ms"]),
    ("bumps[x](go := a, total := n); IF b THEN bumps[0].forget(); END_IF", LOCALS,
     ["1 0 0 0 1", "1 0 1 0 2", "1 1 1 0 2", "1 0 1 0 2", "1 0 0 0 3"])])
def test_blocks_keep_their_state(cli, body, local, rows):
    play(cli, program(body, local, before=TYPES), "a b x q n", *rows).expect(PASS)


CHART = """INITIAL_STEP idle: q(R); END_STEP
TRANSITION FROM idle TO (left, right) := a; END_TRANSITION
STEP left: q(SD, T#1s); count(P); END_STEP
STEP right: END_STEP
TRANSITION go (PRIORITY := 1) FROM (left, right) TO idle := right.T >= T#2s AND b; END_TRANSITION
ACTION count: n := n + 1; END_ACTION"""


@pytest.mark.parametrize("dialect", ["standard", "openplc"])
def test_a_chart_may_be_written(cli, dialect):
    play(cli, program(CHART), "a b q n", "0 0 0 0", "1 0 0 1", "0 0 0 1", "0 1 0 1 960ms",
         "0 1 1 1 1s", "0 1 0 1 1s", flags=["--dialect", dialect]).expect(PASS)


@pytest.mark.parametrize("body, problem", [
    ("n := 1;\nn := x / y;", "p.st:7: division by zero"),
    ("\nn := grid[0, y];", "p.st:7: an index of 'grid' is out of its range, 1..3"),
    ("\nq := b; grid[1, y] := 1; n := grid[1, 1];", "p.st:7: an index of 'grid' is out"),
    ("\nn := REAL_TO_INT(1.0 / y);", "p.st:7: division by zero"),
    ("i := 0;\nWHILE i < x DO i := i + y; END_WHILE n := i;", "p.st:7: this loop has not ended")])
def test_what_stops_a_plc_is_reported_with_its_line(cli, body, problem):
    text = program(body, "i : INT; grid : ARRAY[0..1, 1..3] OF INT;")
    play(cli, text, "x y n", "3 1 -", "3 2 >=0").expect(PASS)
    assert problem in play(cli, text, "x y n", "3 1 >=0", "3 0 -").expect(ERROR).json["error"]
    assert problem in cli("check", "s.csv", "--spec", "p.st").expect(FAIL).out


def test_a_fault_that_no_output_depends_on_is_let_be(cli):
    play(cli, program("i := x / y; q := a;", "i : INT;"), "a q", "0 0", "1 1").expect(PASS)


def test_all_that_blocks_a_program_is_listed_by_its_cause(cli):
    body = ("q := name = 'on';\nloop(AUTO := a);\nn := vendor(x);\n{{ int c; }}\nJMP out;\n"
            "p^ := 1;\nmissing := 1;\nname := 'harmless';")
    text = program(body, "name : STRING; loop : PID; p : POINTER TO INT;")
    lines = play(cli, text, "a q", "0 0").expect(USAGE).err.splitlines()
    causes = {6: "this is a string", 7: "of type PID", 8: "'vendor' is neither", 9: "C code",
              10: "JMP", 11: "a pointer", 12: "'missing' is not a declared"}
    for line, cause in causes.items():
        assert any(f"p.st:{line}:" in each and cause in each for each in lines), (cause, lines)
    assert not any("p.st:13:" in each for each in lines)


@pytest.mark.parametrize("body, local, words", [
    ("q := x;", "", "a Boolean is needed"), ("n := 1.5 * x;", "", "REAL_TO_INT"),
    ("IF a THEN q := b;", "", "expected END_IF"), ("q = a;", "", "expected ':='"),
    ("q := t(IN := a);", "t : TON;", "only a function gives a value"),
    ("t(IN := a, PT := 5); q := t.Q;", "t : TON;", "has no unit"),
    ("t(INN := a); q := t.Q;", "t : TON;", "no parameter 'INN'"),
    ("q := row[4];", "row : ARRAY[1..3] OF BOOL;", "out of its range, 1..3"),
    ("q := Off = m;", "m : Mode;", "several types have a value 'Off'"),
    ("LD a\nST q", "", "instruction list"), ("q := a; EXIT;", "", "outside any loop")])
def test_a_mistake_is_refused_with_its_place_and_cure(cli, body, local, words):
    message = play(cli, program(body, local, before=TYPES), "a q", "0 0").expect(USAGE).err
    assert words in message and "(POU 'main')" in message and "p.st:1" in message


@pytest.mark.parametrize("text, words", [
    (program("q := " + "(" * 300 + "a" + ")" * 300), "levels of nesting"),
    (program("IF a THEN " * 300), "levels of nesting"),
    (program("q := a" + ".b" * 300), "levels of nesting"),
    (program("n := f(1);", before="FUNCTION f : INT VAR_INPUT v : INT; END_VAR f := f(v) + f(v); "
             "END_FUNCTION"), "in a circle"),
    (program("q := a;", "s : S;", before="TYPE S : STRUCT s : S; END_STRUCT END_TYPE"), "itself"),
    (program("q := big[x];", "big : ARRAY[1..2000000000] OF BOOL;"), "too large"),
    (program("FOR i := 1 TO 9999 DO FOR j := 1 TO 9999 DO n := n + x; END_FOR END_FOR",
             "i, j : INT;"), "operations")], ids=range(7))
def test_the_limits_hold(cli, text, words):
    assert words in play(cli, text, "a q", "0 0").expect(USAGE).err


def test_what_editors_let_through_is_taken(cli):
    text = """PROGRAM main
      VAR_EXTERNAL ghost : BOOL := TRUE; END_VAR
      VAR a AT %IX0.0 : BOOL; again AT %I0.0 : BOOL; q AT %QX0.0 : BOOL; r AT %QX0.0 : BOOL; END_VAR
      q := a; r := r AND again AND ghost AND NOT %IX0.1; END_PROGRAM"""
    result = play(cli, text, "a %IX0.1 q r", "0 0 0 0", "1 0 1 1", "1 1 0 0").expect(PASS).json
    assert sum("are one variable" in each for each in result["warnings"]) == 2


def test_a_program_with_no_inputs_runs_in_virtual_and_in_real_time(cli):
    text = "PROGRAM p VAR_OUTPUT q : BOOL; END_VAR VAR t : TON; END_VAR t(TRUE, T#1s); q := t.Q;"
    play(cli, text, "q", "0 1s", "1 500ms").expect(PASS)
    cli.serve("p.st", "--write-bench", "bench.yaml")
    assert cli("io", "get", "q", "-c", "bench.yaml").expect(PASS).out.startswith("q")


def test_a_numeric_program_passes_in_real_time_over_modbus(cli):
    cli.write("p.st", program("n := x * 1000; r := x / 4.0; q := a AND x > 80;",
                              outputs="q : BOOL; n : DINT; r : LREAL;"))
    rows = cli.write("s.csv", table("a x q n r", "0 -90 0 -90000 -22.5", "1 81 1 81000 20.25",
                                    "1 80 0 80000 20"))
    cli.serve("p.st", "--write-bench", "right.yaml")
    cli.serve("p.st", "--write-bench", "wrong.yaml", "--fault", "r=gain:1.01")
    cli("run", rows, "-c", "right.yaml").expect(PASS)
    cli("run", rows, "-c", "wrong.yaml").expect(FAIL)


def test_the_example_with_an_enumeration_and_a_counter_is_generated_from(cli):
    example = EXAMPLES / "packer.st"
    cli("gen", example, "-o", "s.csv").expect(PASS)
    cli.simulate("s.csv", example).expect(PASS)
    for right, wrong in [(":= 6", ":= 5"), (":= 6", ":= 7"), ("    Full, Starved", "    Full")]:
        faulty = cli.write("p.st", example.read_text().replace(right, wrong))
        cli.simulate("s.csv", faulty).expect(FAIL)


ECHO = "FUNCTION_BLOCK Echo VAR_INPUT i : BOOL; END_VAR VAR_OUTPUT o : BOOL; END_VAR\n"


def test_an_action_takes_the_arguments_of_its_block(cli):
    text = program("e.copy(i := a, o => q);", "e : Echo;",
                   before=ECHO + "END_FUNCTION_BLOCK ACTION copy: o := i; END_ACTION")
    play(cli, text, "a q", "1 1", "0 0").expect(PASS)


def test_a_block_that_starts_by_a_method_is_refused(cli):
    text = program("e(i := a, o => q);", "e : Echo;",
                   before=ECHO + "METHOD FB_init : BOOL END_METHOD o := i; END_FUNCTION_BLOCK")
    assert "FB_init is not supported" in play(cli, text, "a q", "1 1").expect(USAGE).err


@pytest.mark.parametrize("local, tasks, words", [
    ("i : INT := 40000;", "", "wraps round"),
    ("i : (Bad := -1, Idle := 0);", "", "some versions of CODESYS"),
    ("i : INT;", "TASK t(SINGLE := a); PROGRAM p WITH t : main;", "an event starts"),
    ("i : INT;", "PROGRAM p : main(a := TRUE);", "arguments are left out"),
    ("i : INT;", "PROGRAM p : main; PROGRAM r : main;", "several instances")])
def test_what_may_be_meant_otherwise_gets_a_warning(cli, local, tasks, words):
    text = program("q := a AND i <> 1;", local) + f"CONFIGURATION c {tasks} END_CONFIGURATION"
    assert words in play(cli, text, "a q", "1 1", "0 0").expect(PASS).err
