"""analyze, gen, export and check --spec on known specifications."""
import re
import subprocess

import pytest

import oracle
from harness import EXAMPLES, FAIL, GATE, GATE_FAULTY, PASS, USAGE, gate_bench, public, tcp_device

GATE_CHART = EXAMPLES / "gate.yaml"
KNOWN = {"gate.yaml": (3, 48, 40, 32, 43), "gate-logic.yaml": (3, 48, 40, 32, 43),
         "gate.teloco.txt": (3, 48, 40, 32, 43), "rings.yaml": (60, 30720, 23200, 49778, 43225)}


def counts(analysis):
    return analysis["states"], analysis["couples"], analysis["sic_testable"]


@pytest.mark.parametrize("name", KNOWN)
def test_the_known_values(cli, name):
    spec, (*known_counts, longest_sic, tour) = EXAMPLES / name, KNOWN[name]
    assert list(counts(cli("analyze", spec, "--json").expect(PASS).json)) == known_counts
    summary = cli("gen", spec, "--method", "tour", "-o", "t.csv", "--json").expect(PASS).json
    assert (summary["steps"], summary["lower_bound"], summary["segments"]) == (tour, tour, 1)
    summary = cli("gen", spec, "-o", "s.csv", "--json").expect(PASS).json
    assert summary["steps"] <= longest_sic and summary["covered"] == known_counts[2]
    assert cli("gen", spec).out == (cli.folder / "s.csv").read_text()
    result = cli.simulate("s.csv", spec).expect(PASS).json
    assert f"{known_counts[2]} of {known_counts[1]} couples" in result["coverage"][0]


def test_with_skewed_inputs_a_tour_fails_a_correct_plc_and_sic_never_does(cli):
    for method in ("tour", "sic"):
        cli("gen", GATE_CHART, "--method", method, "-o", f"{method}.csv").expect(PASS)
    cli.simulate("tour.csv", GATE_CHART).expect(PASS)
    cli.simulate("tour.csv", GATE_CHART, "--skew", "6ms").expect(FAIL)
    for skew in range(1, 13):
        cli.simulate("sic.csv", GATE_CHART, "--skew", f"{skew}ms").expect(PASS)


def test_full_marks_the_only_steps_that_skew_can_fail(cli):
    spec = cli.write("s.yaml", {"inputs": ["a", "b", "c"], "outputs": ["q"], "logic": {
        "q": "a OR b"}})
    assert cli("gen", spec, "--method", "full", "-o", "f.csv",
               "--json").json["order_dependent_steps"] == 0
    cli.simulate("f.csv", spec, "--skew", "6ms").expect(PASS)
    cli("gen", GATE_CHART, "--method", "full", "-o", "f.csv").expect(PASS)
    lines = (cli.folder / "f.csv").read_text().splitlines()
    for finding in cli.simulate("f.csv", GATE_CHART, "--skew", "6ms").json["findings"]:
        assert "order" in lines[finding["line"] - 1]


def test_from_rest_takes_the_benchs_safe_values_and_needs_no_reset(cli, gate, server):
    bench = gate_bench(tcp_device(server.port), reset=None)
    bench["inputs"]["closed"]["safe"] = 1
    cli("gen", GATE_CHART, "--from-rest", "-c", cli.write("b.yaml", bench), "-o", "s.csv")
    assert oracle.read_segments(cli.folder / "s.csv")[0][0][0] == (1, 0, 0, 0)
    gate.ignores_closed = True
    cli.run(bench, "s.csv").expect(FAIL)


def test_check_finds_wrong_expectations_and_measures_coverage(cli):
    report = cli("check", GATE, "--spec", GATE_CHART, "--json").expect(PASS).json
    assert (report["covered"], report["couples"], report["wrong_steps"]) == (40, 48, 0)
    assert "gate-sic35.csv:18: step 16: open_gate" in cli(
        "check", GATE, "--spec", GATE_FAULTY).expect(FAIL).out
    narrow = cli.write("n.yaml", GATE_CHART.read_text() + "assume: [NOT (open AND closed)]\n")
    assert "break the assumption" in cli("check", GATE, "--spec", narrow).expect(FAIL).out


def test_the_real_teloco_tour_covers_every_couple(cli):
    text = GATE_CHART.read_text()
    for ours, theirs in [("close_gate", "Fermer"), ("open_gate", "Ouvrir"), ("closed", "PF"),
                         ("open", "PO"), ("remote", "Tel"), ("vehicle", "Voit")]:
        text = re.sub(rf"\b{ours}\b", theirs, text)
    report = cli("check", public("teloco/aSimpleGrafcet_sequence.txt"), "--spec",
                 cli.write("g.yaml", text), "--json").expect(PASS).json
    assert report["covered"] == 48


FLAWED = """
inputs: [a, b]
outputs: [q, r]
grafcet:
  steps: [A, B, C, D, Lost]
  initial: [A]
  transitions:
    - {from: A, to: B, when: a AND NOT b}
    - {from: B, to: C, when: b AND NOT a}
    - {from: B, to: D, when: b AND a}
    - {from: Lost, to: A, when: a}
  actions:
    - {step: C, output: q}
    - {step: D, output: q}
    - {step: Lost, output: r}
never: [C.X AND a]
"""


def test_analyze_names_what_is_wrong_with_a_chart(cli):
    analysis = cli("analyze", cli.write("s.yaml", FLAWED), "--json").expect(FAIL).json
    assert analysis["unreachable_steps"] == ["Lost"] and analysis["dead_ends"] == ["C", "D"]
    assert analysis["shared_outputs"] == [["A", "B"], ["C", "D"]]
    assert analysis["indistinguishable"] == [["C", "D"]]
    assert analysis["violations"][0]["sequence"] == ["a=1 b=0", "a=0 b=1", "a=1 b=0"]
    assert "never 'C.X AND a' (line 16)" in cli("analyze", "s.yaml").out


def test_an_oscillation_comes_with_its_loop_and_condition(cli):
    spec = cli.write("s.yaml", {"inputs": ["a", "b"], "outputs": ["q", "r"], "logic": {
        "r": "b", "x": "a AND NOT b AND NOT q", "q": "x"}})
    [loop] = cli("analyze", spec, "--json").expect(FAIL).json["loops"]
    assert (loop["kind"], loop["loop"], loop["condition"]) == ("oscillation", ["q"], "a AND NOT b")


MACRO = """
inputs: [a, b]
outputs: [busy, q]
grafcet:
  steps: [Idle, M]
  initial: [Idle]
  transitions:
    - {from: Idle, to: M, when: RISE(a)}
    - {from: M, to: Idle, when: NOT b}
  actions:
    - {step: M, output: busy}
  macro_steps:
    M:
      entry: E
      exit: S
      steps: [E, S]
      transitions: [{from: E, to: S, when: b}]
      actions: [{step: S, set: q}, {step: S, reset: q, at: deactivation}]
"""
MACRO_TELOCO = """<GRAFCET> <INPUTS> a; b; </INPUTS> <OUTPUTS> busy; q; </OUTPUTS> <CHARTS>
<PARTIAL Name = G >
<STEPS> 0 : Initial ; M : Macro-step ; </STEPS>
<TRANSITIONS> t1 : 0 : M : >a ; t2 : M : 0 : /b.=1 ; </TRANSITIONS>
<ACTIONS> A1 : Continuous : 1 : busy ; A2 : Continuous : 2 : busy : 2+X1 ; </ACTIONS>
</PARTIAL>
<EXPANSION Name = M >
<STEPS> 1 : Entry step ; 2 : Exit step ; </STEPS>
<TRANSITIONS> t3 : 1 : 2 : b ; </TRANSITIONS>
<ACTIONS>
A3 : Stored : 2 : q : Set : Activation ; A4 : Stored : 2 : q : Reset : Desactivation ;
</ACTIONS>
</EXPANSION> </CHARTS> </GRAFCET>
"""


@pytest.mark.parametrize("text", [MACRO, MACRO_TELOCO])
def test_a_macro_step_is_left_only_from_its_exit(cli, text):
    sequence = cli.write("s.csv", "a,b,busy,q\n1,0,0,0\n0,0,0,0\n1,0,1,0\n1,1,1,1\n1,0,0,0\n")
    cli.simulate(sequence, cli.write("spec", text)).expect(PASS)


@pytest.mark.parametrize("text, place, words", [
    (MACRO.replace("to: M", "to: N"), "8:24", "unknown step 'N'"),
    (MACRO.replace("when: b", "when: Z.X"), "17:44", "unknown name 'Z.X'"),
    (MACRO.replace("set: q}, {", "set: busy}, {"), "11:25", "both continuous and stored"),
    (MACRO.replace("  initial: [Idle]\n", ""), "5:3", "no step is initial"),
    (MACRO + "assume: [q]\n", "19:10", "only inputs"),
    (MACRO + "never: ['TON(q, 1s)']\n", "19:10", "plain logic"),
    (MACRO_TELOCO.replace(": >a", ": a b"), "4:30", "expected '.' or '+'"),
    (MACRO_TELOCO[:-12], "13:1", "cut short"),
    (".i 1\n.o 1\n0 a a 0\n- a b 0\n", "4:1", "contradicts line 3"),
    (".i 2\n.o 1\n0 a a 0\n", "3:1", "should be 2"),
    (".i 1\n.o 1\n.p 3\n0 a a 0\n", "4:1", "cut short")])
def test_errors_give_line_column_and_cure(cli, text, place, words):
    error = cli("analyze", cli.write("spec", text)).expect(USAGE).err
    assert f"spec:{place}: " in error and words in error


def test_a_partial_table_is_neither_applied_nor_checked_where_it_is_open(cli):
    table = cli.write("t.kiss2", ".i 2\n.o 2\n.ilb go stop\n00 off off 00\n10 off on --\n"
                      "-0 on on 1-\n-1 * off 00\n11 off * --\n".replace("-1 *", "01 *"))
    assert counts(cli("analyze", table, "--json").expect(PASS).json) == (2, 6, 6)
    cli("gen", table, "--method", "tour", "-o", "s.csv").expect(PASS)
    steps = sum(oracle.read_segments(cli.folder / "s.csv"), [])
    assert {step[:2] for step in steps} == {((0, 0), (0, 0)), ((0, 1), (0, 0)), ((1, 0), (1, None)),
                                            ((0, 0), (1, None))}


@pytest.mark.parametrize("name, states", [("lion.kiss2", 4), ("train4.kiss2", 4),
                                          ("train11.kiss2", 11), ("rs_latch.kiss", 2),
                                          ("bbtas.kiss2", 4), ("dk27.kiss2", None)])
def test_the_public_mealy_tables(cli, name, states):
    table = public(f"kiss2/{name}")
    analysis = cli("analyze", table, "--json").json
    # dk27 is a clocked machine, which runs round for as long as an input is held.
    assert analysis["converges"] == (states is not None)
    if states:
        assert analysis["states"] == states
        cli("gen", table, "--method", "full", "-o", "s.csv").expect(PASS)
        cli.simulate("s.csv", table).expect(PASS)


@pytest.mark.parametrize("name", ["gate.yaml", "rings.yaml"])
def test_a_kiss2_export_reads_back_as_the_same_machine(cli, name):
    cli("export", EXAMPLES / name, "--format", "kiss2", "-o", "m.kiss2").expect(PASS)
    assert counts(cli("analyze", "m.kiss2", "--json").json) == KNOWN[name][:3]
    assert cli("analyze", EXAMPLES / name, "--against", "m.kiss2",
               "--json").json["against"]["equivalent"]


@pytest.mark.parametrize("name", ["gate.yaml", "loop.yaml"])
def test_graphviz_draws_the_dot_export(cli, name):
    dot = cli("export", EXAMPLES / name, "--format", "dot").expect(PASS).out
    drawn = subprocess.run(["dot", "-Tplain"], input=dot, capture_output=True, text=True)
    assert drawn.returncode == 0 and drawn.stderr == "" and drawn.stdout.count("\nedge ") >= 4


def test_the_aut_export_alternates_and_follows_the_published_sequence(cli):
    header, *lines = cli("export", GATE_CHART, "--format", "aut").expect(PASS).out.splitlines()
    arcs = [re.fullmatch(r'\((\d+), "(.*)", (\d+)\)', line).groups() for line in lines]
    assert header == f"des (0, {len(arcs)}, {len({arc[0] for arc in arcs})})"
    following = {(source, re.sub(r"\w+=| ", "", label)): target for source, label, target in arcs}
    state = "0"
    for inputs, outputs, _ in oracle.read_segments(GATE)[0]:
        for mark, values in (("?", inputs), ("!", outputs)):
            state = following[state, mark + "".join(map(str, values))]


@pytest.mark.parametrize("inputs", [23, 40])
def test_too_big_is_refused_with_the_size_and_the_way_out(cli, inputs):
    names = [f"i{i}" for i in range(inputs)]
    spec = cli.write("s.yaml", {"inputs": names, "outputs": ["p", "q", "r"], "logic": {
        "p": " XOR ".join(names), "q": "i0", "r": "i1"}})
    for command in ("analyze", "gen"):
        error = cli(command, spec).expect(USAGE).err
        assert "the limit" in error and "split the specification" in error
