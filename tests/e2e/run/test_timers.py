"""Timed sequences, independent parts, and fault scores."""
import copy
import random
import re
import time

import pytest

import oracle
from harness import EXAMPLES, FAIL, GATE, GATE_LOGIC, INCONCLUSIVE, PASS, USAGE, tcp_device, repeats

PROTECTION = EXAMPLES / "protection.yaml"


def basic_survivors(summary):
    """Those that bring in no other name."""
    return [fault for fault in summary["score"]["survivors"]
            if not re.search("' (is added to|stands for) '", fault)]


def generate(cli, spec, *options):
    return cli("gen", spec, "-o", "s.csv", "--json", *options).expect(PASS).json


def logic(**equations):
    inputs = sorted(set(re.findall(r"\b[a-e]\b", str(equations.values()))))
    return {"inputs": inputs, "outputs": [name for name in equations if name.startswith("q")],
            "logic": equations}


@pytest.mark.parametrize("options", [[], ["--from-rest"]])
def test_protection_in_under_a_minute_with_every_basic_fault_caught(cli, options):
    summary = generate(cli, PROTECTION, "--score", *options)
    assert summary["steps"] < 100 and summary["duration_s"] <= 60
    assert basic_survivors(summary) == [] and summary["score"]["caught"] > 600
    assert len(summary["tested_timers"]) == 3 and summary["untested"] == []
    assert oracle.changes_one_input_at_a_time(oracle.read_segments(cli.folder / "s.csv"))
    assert not options or summary["segments"] == 1
    assert "independent parts" in cli.simulate("s.csv", PROTECTION).json["assumptions"][0]


@pytest.mark.parametrize("old, new", [
    ("SR(", "RS("), ("A1 OR B1", "A1 AND B1"), ("B1 OR C1", "B1 AND C1"), ("NOT D1", "D1"),
    (" OR TEMP", ""), ("ROP AND VAL", "ROP"), ("TOF(", "TP("), ("10s", "9s"), ("3s", "3.3s")])
def test_faults_written_by_hand_into_protection_are_caught_too(cli, old, new):
    generate(cli, PROTECTION)
    faulty = cli.write("f.yaml", PROTECTION.read_text().replace(old, new))
    cli.simulate("s.csv", faulty).expect(FAIL)


def test_a_delay_that_does_not_start_again_is_caught(cli):
    generate(cli, cli.write("s.yaml", logic(q="TON(a, 2s)")))
    unbroken = logic(m="SR(a, q AND NOT a)", q="TON(m, 2s) AND a")
    assert cli.simulate("s.csv", cli.write("f.yaml", unbroken)).expect(FAIL).json[
        "findings"][0]["remark"] == "early"


@pytest.mark.parametrize("options", [[], ["--from-rest"]])
@pytest.mark.parametrize("right, wrong", [
    (logic(q="TON(a, 1s)"), logic(q="TON(a, 1s) OR q")),
    (logic(q="TON(a, 1s) AND b"), logic(m="TON(a, 1s) OR m", q="m AND b")),
    (logic(q="TON(a OR b OR c, 1s)"), logic(q="TON(a OR b OR c, 1s) AND NOT (a AND b AND c)")),
    (logic(q1="TON(a, 1s)", q2="TON(NOT a, 1s)"),
     logic(q1="TON(a, 1s) OR q1", q2="TON(NOT a, 1s)"))])
def test_what_lies_behind_an_expiry_is_tested(cli, right, wrong, options):
    generate(cli, cli.write("s.yaml", right), *options)
    cli.simulate("s.csv", "s.yaml").expect(PASS)
    cli.simulate("s.csv", cli.write("f.yaml", wrong)).expect(FAIL)


THREE_RACERS = logic(q="SR(TON(a, 1s) AND TON(a, 1030ms) AND NOT TON(a, 1060ms), NOT a)")
LATE_RUNNER = {"inputs": ["a"], "outputs": ["p", "q"], "grafcet": {
    "steps": ["A", "B", "C", "D"], "initial": ["A"],
    "transitions": [{"from": "A", "to": "B", "when": "A.T >= T#1s"},
                    {"from": "B", "to": "C", "when": "B.T >= T#100ms"},
                    {"from": "C", "to": "D", "when": "NOT TON(TRUE, 1200ms)"}],
    "actions": [{"step": "C", "output": "p"}, {"step": "D", "output": "q"}]}}


@pytest.mark.parametrize("spec", [THREE_RACERS, LATE_RUNNER])
def test_a_race_whose_order_matters_is_not_waited_for(cli, spec):
    assert "race" in cli("gen", cli.write("s.yaml", spec)).expect(USAGE).err
    spec = copy.deepcopy({**spec, "inputs": ["a", "b"], "outputs": [*spec["outputs"], "r"]})
    if "logic" in spec:
        spec["logic"]["r"] = "b"
    else:
        spec["grafcet"]["actions"].append({"step": "A", "output": "r", "when": "b"})
    assert generate(cli, cli.write("s.yaml", spec))["tested_timers"] == []
    cli.simulate("s.csv", "s.yaml").expect(PASS)


def test_a_sequence_that_its_own_specification_would_not_pass_is_not_written(cli):
    against_the_flow = {f"w{i}": f"w{i + 1}" for i in range(30)}
    spec = cli.write("s.yaml", logic(q="w0", **against_the_flow, w30="TOF(a, 1s)"))
    assert "settle" in cli("gen", spec, "-o", "s.csv").expect(USAGE).err
    assert not (cli.folder / "s.csv").exists()
    generate(cli, spec, "--timing", "settle=200ms", "--timing", "period=210ms")


def bench_for_one_block(port, **reset):
    return {"devices": {"plc": tcp_device(port)}, "inputs": {"a": {"device": "plc", "coil": 0}},
            "outputs": {"q": {"device": "plc", "discrete": 0}}, "timing": {"tolerance": "150ms"},
            **({"reset": {"signal": {"device": "plc", "coil": 1000}, **reset}} if reset else {})}


@pytest.mark.parametrize("reset, age", [({"boot": "900ms"}, 0), ({}, 0), ({}, 1), ({}, 2.5)])
def test_a_timer_from_power_up_allows_for_the_age_of_the_plc(cli, reset, age):
    spec = cli.write("s.yaml", logic(q="TON(TRUE, 2s) AND a"))
    bench = bench_for_one_block(cli.serve(spec), **reset)
    summary = generate(cli, spec, "--from-rest", "-c", cli.write("b.yaml", bench))
    assert reset or summary["tested_timers"] == []
    time.sleep(age)
    cli.run(bench, "s.csv").expect(PASS)
    cli.simulate("s.csv", cli.write("f.yaml", logic(q="TON(TRUE, 2s) OR a"))).expect(FAIL)


def test_a_timer_that_no_single_change_starts_is_run_from_power_up(cli):
    spec = {**logic(q="TON(a, 1s)"), "inputs": ["a", "b"], "assume": ["a XOR b"]}
    assert "power-up" in generate(cli, cli.write("s.yaml", spec))["warnings"][0]
    cli.simulate("s.csv", "s.yaml").expect(PASS)
    for wrong in ("a", "FALSE"):
        cli.simulate("s.csv", cli.write("f.yaml", {**spec, "logic": {"q": wrong}})).expect(FAIL)


def test_from_rest_a_part_whose_timer_runs_at_rest_goes_first(cli):
    spec = cli.write("s.yaml", logic(q1="b", q2="TON(NOT a, 1s)"))
    assert generate(cli, spec, "--from-rest")["segments"] == 1
    cli.simulate("s.csv", spec).expect(PASS)


@pytest.mark.parametrize("first", ["TON(a, 1s)", "TOF(a, 1s)", "TP(a, 1s)"])
def test_from_rest_a_part_is_checked_again_once_its_timers_have_elapsed(cli, first):
    generate(cli, cli.write("s.yaml", logic(q1=first, q2="TOF(b, 3s)")), "--from-rest")
    cli.simulate("s.csv", "s.yaml").expect(PASS)
    crossed = logic(q1=f"{first} XOR b", q2="TOF(b, 3s)")
    cli.simulate("s.csv", cli.write("f.yaml", crossed)).expect(FAIL)


def test_a_cycle_through_a_timer_is_told_from_an_oscillation(cli):
    analysis = cli("analyze", EXAMPLES / "loop.yaml", "--json").expect(FAIL).json
    [loop] = analysis["loops"]
    assert not analysis["converges"] and loop["kind"] == "timer-cycle"
    assert loop["condition"] == "E AND NOT i5" and {"M2 (RS)", "T1 (TON 2s)"} <= set(loop["loop"])
    assert loop["input_condition"] == "i1 AND NOT i2 AND NOT i5 OR NOT i3 AND i4 AND NOT i5"


def test_what_cannot_be_timed_or_seen_is_reported_as_untested(cli):
    summary = generate(cli, cli.write("s.yaml", logic(
        q1="TON(a, 30ms)", unused="TOF(b, 1s)", latch="SR(b, c)", q2="TON(d, 1s) AND NOT d OR e")))
    assert summary["tested_timers"] == [] and sorted(summary["untested"]) == [
        "latch (SR): no output reveals it",
        "q1 (TON 30ms): too short for the period and the tolerance",
        "q2 (TON 1s): no output reveals it", "unused (TOF 1s): no output reveals it"]
    cli.simulate("s.csv", "s.yaml").expect(PASS)


BLINKER = {"inputs": ["run"], "outputs": ["lamp"], "grafcet": {
    "steps": ["Rest", "On", "Off"], "initial": ["Rest"],
    "transitions": [{"from": "Rest", "to": "On", "when": "run"},
                    {"from": "On", "to": "Off", "when": "On.T >= T#1s"},
                    {"from": "Off", "to": "Rest", "when": "Off.T >= T#2s"}],
    "actions": [{"step": "On", "output": "lamp"}]}}
DELAYS_TELOCO = """<GRAFCET> <INPUTS> a; </INPUTS> <OUTPUTS> q; </OUTPUTS>
<STEPS> S : Initial ; </STEPS> <ACTIONS> A : Continuous : S : q : 1s/a/2s ; </ACTIONS> </GRAFCET>"""


@pytest.mark.parametrize("spec", [BLINKER, DELAYS_TELOCO])
def test_step_durations_and_teloco_delays(cli, spec):
    summary = generate(cli, cli.write("spec", spec), "--score")
    assert len(summary["tested_timers"]) == 2 and basic_survivors(summary) == []


def test_analyze_shows_dependencies_and_parts(cli):
    analysis = cli("analyze", PROTECTION, "--json").expect(PASS).json
    assert [part["outputs"] for part in analysis["parts"]] == [["AAD", "HOR"], ["S0"]]
    horn = next(each for each in analysis["dependencies"] if each["name"] == "HOR")
    assert horn["inputs"] == ["VIBR", "TEMP", "VER", "ROP", "VAL"]
    assert horn["memories"] == ["AAD (SR)"] and len(horn["timers"]) == 2


def test_sixty_inputs_are_tested_part_by_part_within_their_assumptions(cli):
    spec = cli.write("s.yaml", {
        "inputs": [f"{kind}{i}" for i in range(30) for kind in "sr"],
        "outputs": [f"q{i}" for i in range(30)], "assume": ["s0 OR s1"],
        "logic": {f"q{i}": f"RS(s{i}, r{i})" for i in range(30)}})
    summary = generate(cli, spec, "--score")
    assert summary["parts"] == 29 and basic_survivors(summary) == []
    assert cli("check", "s.csv", "--spec", spec, "--json").expect(PASS).json[
        "covered"] == summary["covered"]
    crossed = cli.write("x.yaml", spec.read_text().replace("RS(s9, r9)", "RS(s9 OR s20, r9)"))
    cli.simulate("s.csv", crossed).expect(FAIL)


def test_a_weak_sequence_has_survivors_and_equivalents_are_counted_apart(cli):
    spec = cli.write("s.yaml", logic(q="a OR a AND b OR c"))
    weak = cli.write("w.csv", "a,b,c,q\n0,0,0,0\n1,0,0,1\n")
    score = cli("check", weak, "--spec", spec, "--score", "--json").expect(FAIL).json["score"]
    assert any(text.endswith("'c' is dropped") for text in score["survivors"])
    assert score["equivalent"] > 3
    assert score["faults"] == score["caught"] + score["equivalent"] + len(score["survivors"])
    cli("check", GATE, "--spec", GATE_LOGIC, "--score").expect(PASS)


def test_wrong_targets_and_missing_actions_are_scored(cli):
    idle = cli.write("w.csv", "closed,open,remote,vehicle,close_gate,open_gate\n1,0,0,0,0,0\n")
    out = cli("check", idle, "--spec", EXAMPLES / "gate.yaml", "--score", "--json").out
    assert "Wait is entered instead of Opening" in out and "'open_gate' is missing" in out


def test_a_timed_specification_refuses_what_would_break_its_timing(cli):
    assert "timers" in cli("gen", PROTECTION, "--method", "tour").expect(USAGE).err


def with_delay_changed(spec, name, change):
    equation = re.sub(r"(\d+)ms", lambda old: f"{int(old[1]) + change}ms", spec["logic"][name])
    return {**spec, "logic": {**spec["logic"], name: equation}}


@pytest.mark.parametrize("batch", repeats(3))
def test_random_diagrams_pass_at_any_scan_time_and_fail_with_a_wrong_delay(cli, batch):
    verdicts = []
    for seed in range(batch * 25, batch * 25 + 25):
        print("seed", seed)
        spec = oracle.random_diagram(random.Random(seed))
        depth = cli("analyze", cli.write("s.yaml", spec), "--json").json["settle_scans"]
        timing = ["--timing", f"settle={5 * (depth + 1)}ms", "--timing",
                  f"period={5 * (depth + 2)}ms"]
        finished = cli("gen", "s.yaml", "-o", "s.csv", "--json", *timing)
        if "no output can change" in finished.err:
            continue
        summary = finished.expect(PASS).json
        assert oracle.changes_one_input_at_a_time(oracle.read_segments(cli.folder / "s.csv"))
        for scan in range(1, 6):
            cli.simulate("s.csv", "s.yaml", "--scan", f"{scan}ms", *timing).expect(PASS)
        for claim in summary["tested_timers"]:
            name, margin = re.match(r"(\w+) .* to within (\d+)ms", claim).groups()
            for change in (int(margin), -int(margin)):
                faulty = cli.write("f.yaml", with_delay_changed(spec, name, change))
                verdicts.append(cli.simulate("s.csv", faulty, *timing).status)
    # A change that comes early may be that of a PLC which has missed a short interruption.
    assert len(verdicts) >= 30
    assert [each for each in verdicts if each != FAIL] in ([], [INCONCLUSIVE])


def test_thorough_shows_the_wrong_transitions_that_the_shortest_sequence_hides(cli):
    spec = cli.write("s.yaml", {"inputs": list("abcde"), "outputs": ["q"], "logic": {
        "m": "RS(a AND b, c)", "q": "m AND d AND e AND NOT a AND NOT b"}})
    plain, thorough = (cli("gen", spec, *flags, "--score", "-o", "s.csv", "--json").json
                       for flags in ([], ["--thorough"]))
    assert len(plain["score"]["survivors"]) > 1
    # That one makes m flip in every scan, so what the bench would see later is a matter of chance.
    assert ["'AND m' is added" in fault for fault in thorough["score"]["survivors"]] == [True]
    assert thorough["covered"] == plain["covered"]
    cli.simulate("s.csv", spec).expect(PASS)
    faulty = cli.write("f.yaml", spec.read_text().replace("a AND b", "a"))
    cli.simulate("s.csv", faulty).expect(FAIL)


def test_thorough_finds_a_dependency_between_parts(cli):
    assert generate(cli, PROTECTION, "--thorough", "--score")["score"]["survivors"] == []
    cli.simulate("s.csv", PROTECTION).expect(PASS)
    crossed = cli.write("f.yaml", PROTECTION.read_text().replace("OR C1", "OR C1 AND NOT HOR"))
    cli.simulate("s.csv", crossed).expect(FAIL)
