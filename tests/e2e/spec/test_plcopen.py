"""Each construct of a PLCopen project against its meaning, and each refusal."""
import pytest

from harness import EXAMPLES, FAIL, GATE, PASS, USAGE
from plcopen import (CODESYS, actions, block, jump, pou, project, read, rung, sequence, st, step,
                     tag, transition, variables, wires, write)

RAIL = tag("leftPowerRail", localId=0)
A_AND_B = read(1, "a") + read(2, "b")
LATCH = pou(st("IF on THEN out := TRUE; ELSIF off THEN out := FALSE; END_IF"), name="Latch",
            kind="functionBlock", inputs="on off", outputs="out")
BOTH = pou(st("Both := x AND y;"), name="Both", kind="function", inputs="x y", outputs="").replace(
    "<interface>", "<interface><returnType><BOOL/></returnType>")
PUT = pou(st("into := value;"), name="Put", kind="functionBlock", inputs="value", outputs="",
          local="into").replace("localVars", "inOutVars")


def fbd(*elements, local=""):
    return pou(tag("FBD", A_AND_B, *elements), local=local)


def ladder(*elements, local=""):
    return pou(tag("LD", RAIL, *elements), local=local)


def vendor(kind, **attributes):
    return tag("vendorElement", tag("addData", tag("data", tag(kind, **attributes))), localId=kind)


def assert_means(cli, text, logic):
    spec = cli.write("spec.yaml", {"inputs": ["a", "b"], "outputs": ["q"], "logic": logic})
    analysis = cli("analyze", spec, "--against", cli.write("p.xml", text), "--json")
    assert analysis.out, analysis.err
    assert analysis.json["against"]["equivalent"], analysis.json["against"]


def play(cli, text, outputs, *rows, flags=()):
    rows = cli.write("s.csv", sequence("a b", outputs, *rows))
    return cli.simulate(rows, cli.write("p.xml", text), "--scan", "1ms", *flags)


def short_id(value):
    return "xml" if str(value).startswith("<") else None


@pytest.mark.parametrize("main, equation", [
    (pou(st("(* a (* nested *) *) q := a = TRUE AND b <> TRUE; // q := b;")), "a AND NOT b"),
    (pou(st("IF a THEN q := FALSE; ELSIF b THEN q := TRUE; END_IF;;")), "RS(b, a)"),
    (pou(st("q := SEL(a, b, NOT b);")), "a XOR b"),
    (pou(st("q := a AND BOOL#1 OR b AND BOOL#FALSE;")), "a"),
    (pou(st("IF a THEN q := FALSE; END_IF"), outputs="q=TRUE"), "NOT SR(a, FALSE)"),
    (pou(st("m(SET1 := a, RESET := b, Q1 => q);"), local="m:SR"), "SR(a, b)"),
    (pou(st("m.on := a; m(off := b); q := m.out;"), local="m:Latch"), "SR(a, b)"),
    (pou(st("IF b THEN m(on := a, off := NOT a); END_IF q := m.out;"), local="m:Latch"),
     "RS(a AND b, b AND NOT a)"),
    (pou(st("n := n + 1; q := a;"), local="n:INT"), "a"),
    (pou(st("t(CLK := a); IF t.Q THEN q := b; END_IF"), local="t:F_TRIG"),
     "SR(FALL(a) AND b, FALL(a))"),
    (fbd(block(3, "EQ", {"IN1": 1, "IN2": 2}), write(4, 3, "q")), "NOT (a XOR b)"),
    (fbd(block(3, "NE", {"IN1": 1, "IN2": 2}), write(4, 3, "q", negated="true")), "NOT (a XOR b)"),
    (fbd(block(3, "AND", {"IN1": 1, "IN2": 2}, pins={"IN2": {"negated": "true"}}),
         tag("connector", wires(3), localId=4, name="x"), tag("continuation", localId=5, name="x"),
         write(6, 5, "q")), "a AND NOT b"),
    (fbd(block(3, "MOVE", {"EN": 2, "IN": 1}, "ENO OUT"), write(4, "3.OUT", "q")),
     "SR(a AND b, b)"),
    (fbd(block(3, "MOVE", {"EN": 2, "IN": 1}, "ENO OUT"), write(4, "3.ENO", "q")), "b"),
    (fbd(block(3, "RS", {"S": 1, "R1": 2}, "Q1", {"S": {"edge": "falling"}}, instanceName="m"),
         write(4, 3, "q"), local="m:RS"), "RS(FALL(a), b)"),
    (fbd(block(3, "Latch", {"on": 1, "off": 2}, "out", instanceName="m"), write(4, 3, "q"),
         local="m:Latch"), "SR(a, b)"),
    (fbd(write(3, 1, "q", executionOrderId=2), write(4, 2, "q", executionOrderId=1)), "a"),
    (fbd(write(5, 4, "q"), block(3, "OR", {"IN1": 1, "IN2": 4}),
         block(4, "AND", {"IN1": 3, "IN2": 2})), "RS(a, NOT b)"),
    (pou(st("n := MAX(n, bool_to_int(b)) MOD (TO_INT(a) + 1); q := a;"), local="n:INT"), "a"),
    (fbd(vendor("fbdattributes"), vendor("ParallelBranch", mode="seq"), write(3, 1, "q")), "a"),
    (fbd(read(5, ""), block(3, "SR", {"SET1": 1, "RESET": 5}, "Q1", instanceName="m"),
         write(4, 3, ""), write(6, 3, "q"), local="m:Tc2_Standard.SR"), "SR(a, FALSE)"),
    (ladder(rung("contact", 1, 0, "a"), rung("coil", 2, 1, "q", storage="reset"),
            rung("contact", 3, 0, "b", edge="falling"), rung("coil", 4, 3, "q", storage="set")),
     "SR(FALL(b), a)"),
    (fbd(block(3, "GT", {"IN1": 1, "IN2": 2}), write(4, 3, "q")), "a AND NOT b"),
    (fbd(read(5, "2"), block(3, "CTU", {"CU": 1, "R": 2, "PV": 5}, "Q CV", instanceName="c"),
         block(6, "GE", {"IN1": "3.CV", "IN2": 5}), write(4, "3.Q", "q"), local="c:CTU"),
     "CTU(a, b, 2)"),
    (fbd(block(3, "Both", {"x": 1, "y": 2}), write(4, 3, "q")), "a AND b"),
    (fbd(read(5, "q"), block(3, "Put", {"value": 2, "into": 5, "EN": 1}, "into", instanceName="p"),
         local="p:Put"), "SR(a AND b, a)"),
    (pou(tag("FBD", A_AND_B, block(3, "Light", {"EN": 1}, "")),
         tag("actions", tag("action", tag("body", st("q := b;")), name="Light"))),
     "SR(a AND b, a)"),
    (fbd(read(5, ""), block(3, "MOVE", {"EN": 1, "IN": 5}, "ENO OUT"), write(4, "3.OUT", "q"),
         write(6, 2, "q", executionOrderId=1)), "b AND NOT a"),
], ids=short_id)
def test_a_construct_means_what_it_should(cli, main, equation):
    assert_means(cli, project(main, LATCH, BOTH, PUT), {"q": equation})


def test_a_rising_edge_fires_on_an_input_that_starts_true(cli):
    main = ladder(rung("contact", 1, 0, "a", edge="rising"), rung("coil", 2, 1, "q", storage="set"),
                  rung("contact", 3, 0, "b"), rung("coil", 4, 3, "q", storage="reset"))
    play(cli, project(main), "q", "10 1", "11 0", "10 0", "00 0", "10 1").expect(PASS)


@pytest.mark.parametrize("kind, rows", [
    ("TON", ["10 0 1s", "10 1 1s", "00 0"]), ("TOF", ["10 1", "00 1 1s", "00 0 1s"]),
    ("TP", ["10 1 300ms", "00 1 700ms", "00 0 1s"])])
def test_timers_take_their_delay_from_a_variable(cli, kind, rows):
    main = pou(st("t(IN := a, PT := delay); q := t.Q;"), local=f"t:{kind} delay:TIME=T#1s")
    play(cli, project(main), "q", "00 0", *rows).expect(PASS)
    play(cli, project(main.replace("T#1s", "T#2s")), "q", "00 0", *rows).expect(FAIL)


def chart(*associations, more="", local=""):
    """A rests until a; B has the actions, and lasts until NOT a; C, on b, resets q."""
    return pou(tag("SFC", step("A", initialStep="true"), transition(1, "A", "a"),
                   step("B", 1, more=more), transition(2, "B", "NOT a"), jump(2, "A"),
                   transition(3, "A", "b", x=10), step("C", 3), transition(4, "C", "NOT b"),
                   jump(4, "A"), actions("B", *associations), actions("C", "R q")), local=local)


@pytest.mark.parametrize("association, rows", [
    ("N q", ["10 1", "00 0"]), ("S q", ["10 1", "00 1", "01 0", "00 0"]),
    ("D q T#1s", ["10 0 1s", "10 1 1s", "00 0"]), ("L q T#1s", ["10 1 1s", "10 0 1s", "00 0"]),
    ("SD q T#1s", ["10 0 300ms", "00 0 700ms", "00 1 1s", "01 0", "00 0"]),
    ("DS q T#1s", ["10 0 300ms", "00 0 1s", "10 0 1s", "10 1 1s", "00 1", "01 0"]),
    ("SL q T#1s", ["10 1 300ms", "00 1 700ms", "00 0 1s"]),
    ("P q := NOT q;", ["10 1", "00 1", "10 0"]), ("P1 q := NOT q;", ["10 1", "00 1", "10 0"]),
    ("P0 q := NOT q;", ["10 0", "00 1", "10 1", "00 0"]),
    ("N q := B.T >= T#1s AND B.X;", ["10 0 1s", "10 1 1s", "00 1"])])
@pytest.mark.parametrize("flags", [[], ["--dialect", "openplc"]])
def test_action_qualifiers(cli, association, rows, flags):
    play(cli, project(chart(association)), "q", "00 0", *rows, flags=flags).expect(PASS)


def test_a_selection_goes_by_priority_and_then_from_the_left(cli):
    play(cli, project(chart("N q")), "q", "11 1").expect(PASS)
    preferred = chart("N q").replace('localId="3"', 'priority="1" localId="3"')
    play(cli, project(preferred), "q", "11 0", "10 1").expect(PASS)


def test_simultaneous_branches_wait_for_each_other(cli):
    main = pou(tag(
        "SFC", step("A", initialStep="true"), transition(1, "A", "TRUE"),
        tag("simultaneousDivergence", wires(1), localId=2), step("L1", 2), step("R1", 2),
        transition(3, "L1", "a"), transition(4, "R1", "b"), step("L2", 3), step("R2", 4),
        tag("simultaneousConvergence", wires("L2"), wires("R2"), localId=5),
        transition(6, 5, "TRUE"), step("Z", 6), actions("Z", "N q")))
    assert_means(cli, project(main), {"q": "SR(a, FALSE) AND SR(b, FALSE)"})


def test_codesys_runs_an_action_once_more_as_it_ends(cli):
    main = chart("N kept := B.X;", local="kept")
    rows = cli.write("s.csv", sequence("a b", "kept", "00 0", "10 1", "00 0"))
    for more, status in [(CODESYS, PASS), ("", FAIL)]:
        text = project(main, more=more)
        cli.simulate(rows, cli.write("p.xml", text), "--outputs", "kept").expect(status)


def test_codesys_runs_an_action_that_ends_before_one_that_begins(cli):
    def text(code):
        bodies = [tag("action", tag("body", st(body)), name=name)
                  for name, body in [("Clear", "q := FALSE;"), ("Light", code)]]
        steps = tag("SFC", step("A", initialStep="true"), transition(1, "A", "a"), step("B", 1),
                    actions("A", "N Light"), actions("B", "P1 Clear"))
        return project(pou(steps, tag("actions", *bodies), local="m:SR"), more=CODESYS)

    assert_means(cli, text("q := NOT (FALSE);"), {"q": "NOT SR(a, FALSE)"})
    with_block = cli.write("p.xml", text("m (S1 := b); q := m.Q1;"))
    assert "CODESYS runs it first" in cli("analyze", with_block).err


def test_codesys_links_an_exit_action_in_add_data(cli):
    link = tag("addData", tag("attribute", "leave", guid="a2621e18-7de3-4ea6-ae6d-89e9e0b7befd"))
    body = tag("actions", tag("action", tag("body", st("r := NOT r;")), name="leave"))
    main = chart(more=link).replace("<body><SFC>", body + "<body><SFC>").replace(
        "</outputVars>", "</outputVars>" + variables("outputVars", "r"))
    play(cli, project(main, more=CODESYS), "q r", "00 00", "10 00", "00 01", "10 01",
         "00 00").expect(PASS)


def test_signals_come_from_the_addresses_of_globals_or_from_use(cli):
    listed = variables("globalVars", "a@%IX0 b@%IX1 unused@%IX2 q@%QX0")
    main = pou(st("q := (a OR q) AND NOT b;"), inputs="", outputs="")
    assert_means(cli, project(main, more=listed), {"q": "RS(a, b)"})
    main = pou(st("m := NOT b; q := (a OR q) AND m;"), inputs="", outputs="", local="a b m q")
    assert_means(cli, project(main), {"q": "RS(a, b)"})


@pytest.mark.parametrize("text, reason", [
    (project(pou(st("q := s = 'on';"), local="s:STRING")), "'s' is of type STRING"),
    (project(pou(st("n := spoil(q); q := a;"), local="n:INT")), "may have side effects"),
    (project(pou(st("c(AUTO := a); q := b;"), local="c:PID")), "'c' is of type PID"),
    (project(pou(st("q := a; (* open"))), "never ends"),
    (project(pou(tag("IL", "LD a"))), "<IL> is not supported"),
    (project(fbd(block(3, "FIND", {"IN1": 1, "IN2": 2}), write(4, 3, "q"))), "the block FIND"),
    (project(fbd(block(3, "FIND", {"IN1": 1, "IN2": 2}), write(4, 3, "m"), read(5, "m"),
                 write(6, 5, "q"), local="m")), "the block FIND"),
    (project(fbd(tag("jump", wires(1), localId=3), write(4, 2, "q"))), "<jump> is not supported"),
    (project(fbd(write(4, 9, "q"))), "which is no element"),
    (project(fbd(block(3, "Elsewhere", {"EN": 1}, "ENO"), write(4, 2, "q"))), "not in this file"),
    (project(pou(tag("FBD", block(3, "Clear", {})),
                 tag("addData", tag("data", tag("Method", name="Clear"))))), "is a method"),
    (project(pou(st("n := GO_TO_HOME(a); q := a;"), local="n:INT")), "may have side effects"),
    (project(pou(st("r := a; q := b;"), local="r:REF").replace('"REF"', '"REFERENCE TO BOOL"')),
     "'r' is a reference"),
    (project(ladder(vendor("ParallelBranch", mode="sce"))), "short-circuit evaluation"),
    (project(chart("SX q T#1s")), "no qualifier SX"),
    (project(chart("N missing")), "'missing' is not a declared variable"),
], ids=short_id)
def test_what_is_outside_the_subset_is_refused_with_its_place(cli, text, reason):
    message = cli("gen", cli.write("p.xml", text), "-o", "s.csv").expect(USAGE).err
    assert reason in message and "(POU 'main')" in message
    assert 2 < int(message.split("p.xml:")[1].split(":")[0]) <= text.count("\n")


def test_lists_of_globals_may_have_sections_and_share_names(cli):
    def named(name, declarations, more=""):
        return variables("globalVars", declarations).replace(
            "<globalVars>", f'<globalVars name="{name}">{more}')

    sections = tag("MixedAttrsVarList", named("One", "x m:SR"), named("One", "on=TRUE"))
    lists = named("One", "x m:SR on=TRUE", tag("addData", sections)) + named("Two", "x m:RS")
    code = "One.x := a; Two.x := b; Two.m(S := One.x, R1 := Two.x); q := Two.m.Q1 AND on;"
    assert_means(cli, project(pou(st(code)), more=lists), {"q": "RS(a, b)"})
    unclear = cli.write("p.xml", project(pou(st("q := x;")), more=lists))
    assert "several lists declare 'x'" in cli("analyze", unclear).expect(USAGE).err


def test_a_small_file_that_expands_enormously_is_refused(cli):
    levels = [pou(st("x(); y();"), name=f"F{i}", kind="functionBlock", inputs="", outputs="",
                  local=f"x:F{i + 1} y:F{i + 1}") for i in range(14)]
    leaf = pou(tag("FBD", tag("comment", "x" * 100000)), name="F14", kind="functionBlock",
               inputs="", outputs="")
    text = project(pou(st("x(); q := a;"), local="x:F0"), *levels, leaf)
    assert "MiB of code" in cli("analyze", cli.write("p.xml", text)).expect(USAGE).err


def test_bad_files_and_choices_are_refused(cli):
    good = project(pou(st("q := a;")), pou(st("q := b;"), name="other"))
    entity = good.replace("<project", '<!DOCTYPE p [<!ENTITY e SYSTEM "p.xml">]><project')
    endless = pou(st("q := a;"), kind="functionBlock", local="inner:main")
    for text, flags, reason in [
            (good, [], "--pou which POU to take: main, other"),
            (good, ["--pou", "nope"], "there is no POU 'nope'"),
            (good, ["--pou", "main", "--inputs", "x"], "--inputs names 'x'"),
            (good[:-30], [], "export the project again"), (entity, [], "DOCTYPE"),
            (good.replace("tc6_0201", "tc7"), [], "namespace"),
            (project(endless), [], "holds itself")]:
        assert reason in cli("analyze", cli.write("p.xml", text), *flags).expect(USAGE).err


def test_the_example_is_the_gate_and_a_change_to_it_is_found(cli):
    ladder_file = EXAMPLES / "gate-ladder.xml"
    cli.simulate(GATE, ladder_file).expect(PASS)
    spec = EXAMPLES / "gate.yaml"
    same = cli("analyze", spec, "--against", ladder_file, "--pou", "gate", "--json").json
    assert same["against"]["equivalent"]
    changed = cli.write("p.xml", ladder_file.read_text().replace('"4" negated="true"', '"4"'))
    against = cli("analyze", spec, "--against", changed, "--json").expect(FAIL).json["against"]
    assert not against["equivalent"] and len(against["sequence"]) == 1


def test_a_changed_timer_or_dependency_is_found_structurally(cli):
    spec = cli.write("s.yaml", "inputs: [a, b]\noutputs: [q]\nlogic:\n  q: TON(a, 1s)\n")
    for call, status in [("a, PT := T#1s", PASS), ("a, PT := T#2s", FAIL),
                         ("a AND b, PT := T#1s", FAIL)]:
        text = project(pou(st(f"t(IN := {call}); q := t.Q;"), local="t:TON"))
        cli("analyze", spec, "--against", cli.write("p.xml", text)).expect(status)
