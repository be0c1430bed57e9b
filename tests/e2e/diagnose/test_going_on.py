"""Every fault in one run, and a short reproducer for each."""
import random

import pytest

import oracle
from harness import (EXAMPLES, FAIL, GATE, GATE_FAULTY, GATE_LOGIC, INCONCLUSIVE, PASS, USAGE,
                     gate_bench, tcp_device, wait_for)

RINGS = EXAMPLES / "rings.yaml"
# One in each ring, with the outputs that it can show on.
PLANTED = [("when: i6}\n    - {from: [S02]", "when: i6 AND NOT (i8 AND i5)}\n    - {from: [S02]",
            {"q0", "q1", "q2"}),
           ("when: i5 AND NOT i1", "when: i5 AND (NOT i1 OR i3 AND i8)", {"q3", "q4", "q5"}),
           ("output: q7}", "output: q7, when: NOT (i4 AND i7 AND i3)}", {"q7"})]


def symptoms(result):
    return [{signal["name"] for signal in finding["signals"]} for finding in result["findings"]]


def test_three_faults_are_found_in_one_run_and_each_shrinks(cli):
    text = RINGS.read_text()
    for old, new, _ in PLANTED:
        assert text.count(old) == 1
        text = text.replace(old, new)
    cli("gen", RINGS, "-o", "sic.csv").expect(PASS)
    result = cli.simulate("sic.csv", cli.write("f.yaml", text), "-o", "run").expect(FAIL).json
    for _, _, outputs in PLANTED:
        assert any(symptom <= outputs for symptom in symptoms(result))
    assert result["steps"]["run"] > 0.85 * result["steps"]["total"]
    assert max(finding["count"] for finding in result["findings"]) > 100

    cli("shrink", "run", "-o", "short.csv").expect(PASS)
    segments = oracle.read_segments(cli.folder / "short.csv")
    assert len(segments) == len(result["findings"]) and max(map(len, segments)) <= 25
    assert oracle.changes_one_input_at_a_time(segments)
    cli.simulate("short.csv", RINGS).expect(PASS)
    replayed = cli.simulate("short.csv", "f.yaml").expect(FAIL).json
    assert {segment["verdict"] for segment in replayed["segments"]} == {"fail"}
    assert symptoms(replayed) == symptoms(result)


def test_the_way_back_keeps_to_the_rules(cli, gate, server):
    gate.ignores_closed = True
    result = cli.run(gate_bench(tcp_device(server.port)), GATE, "-o", "run").expect(FAIL).json
    assert result["steps"]["run"] > 30 and gate.resets > 1
    first, failed, previous = cli.steps("run")[0]["inputs"], False, None
    for line in cli.log("run"):
        if line["event"] == "initialised":
            previous = None
        elif line["event"] in ("step", "way-back"):
            assert line["inputs"] == first if previous is None else (
                oracle.distance(line["inputs"], previous) == 1)
            assert failed or line["event"] == "step"
            failed |= line["result"] != "ok"
            previous = line["inputs"]
    assert "confirmed in" in cli("shrink", "run", "-o", "s.csv").expect(PASS).out
    assert [len(steps) <= 4 for steps in oracle.read_segments(cli.folder / "s.csv")] == [True]

    gate.ignores_closed = False
    assert "did not happen again" in cli("shrink", "run", "-o", "t.csv").expect(INCONCLUSIVE).out
    assert not (cli.folder / "t.csv").exists() and gate.is_safe()


@pytest.mark.parametrize("change, flags", [
    (lambda text: text, ["--fail-fast"]), (lambda text: text, ["--max-findings", 1]),
    (lambda text: text.replace("\n4,,0,0,0,0,0,1,opening", "\n4,,0,0,0,0,0,1,closing"), []),
    (lambda text: text.replace("0,0,idle\n2,", "0,0,\n2,"), [])])
def test_it_stops_when_told_to_or_when_the_states_cannot_be_trusted(cli, change, flags):
    sequence = cli.write("s.csv", change(GATE.read_text()))
    assert cli.simulate(sequence, GATE_FAULTY, *flags).expect(FAIL).json["steps"]["run"] == 16


def test_a_plc_that_is_wrong_from_the_start_leaves_the_rest_not_run(cli):
    result = cli.simulate(GATE, GATE_LOGIC, "--fault", "open_gate=inverted").expect(FAIL).json
    assert result["steps"]["run"] == 1 and not result["complete"]


def test_shrink_keeps_a_wrong_transition_that_shows_only_later(cli):
    chance, inputs, memory = random.Random(3), [0] * 5, 0
    rows = ["in:a,in:b,in:c,in:d,in:e,out:q,state"]
    for _ in range(2000):
        a, b, c, d, e = inputs
        memory = (memory | a & b) & ~c
        shown = memory & d & e & ~a & ~b
        rows.append(f"{a},{b},{c},{d},{e},{shown},s{memory}{shown}")
        inputs[chance.randrange(5)] ^= 1
    spec = {"inputs": list("abcde"), "outputs": ["q"], "logic": {
        "m": "RS(a AND b, c)", "q": "m AND d AND e AND NOT a AND NOT b"}}
    walk = cli.write("walk.csv", "\n".join(rows) + "\n")
    cli.simulate(walk, cli.write("s.yaml", spec)).expect(PASS)
    spec["logic"]["m"] = "RS(a AND (b OR e AND NOT d), c)"
    cli.simulate(walk, cli.write("f.yaml", spec), "-o", "run").expect(FAIL)
    cli("shrink", "run", "-o", "short.csv").expect(PASS)
    [steps] = oracle.read_segments(cli.folder / "short.csv")
    assert len(steps) <= 10
    cli.simulate("short.csv", "s.yaml").expect(PASS)
    cli.simulate("short.csv", "f.yaml").expect(FAIL)


def test_shrink_keeps_the_holds_of_a_table_and_refuses_a_pass(cli):
    timers, protection = EXAMPLES / "protection-timers.csv", EXAMPLES / "protection.yaml"
    faulty = cli.write("f.yaml", protection.read_text().replace("3s", "2s"))
    cli.simulate(timers, faulty, "-o", "run").expect(FAIL)
    assert "could not be shortened" in cli("shrink", "run", "-o", "short.csv").expect(PASS).out
    good = cli.simulate("short.csv", protection, "-o", "good").expect(PASS)
    assert good.json["steps"]["run"] == 5
    cli.simulate("short.csv", faulty).expect(FAIL)
    assert "nothing to shrink" in cli("shrink", "good").expect(USAGE).err


def test_one_long_segment_is_resumed_by_the_way_back(cli, gate, server):
    header, first, *rows = GATE.read_text().splitlines()[1:]
    sequence = cli.write("s.csv", "\n".join([header, first, *rows * 30]) + "\n")
    timing = {"period": "2ms", "settle": "1ms", "stable_for": "0ms"}
    process = cli.start_run(gate_bench(tcp_device(server.port), timing=timing), sequence, "-o", "r")
    wait_for(lambda: len(cli.steps("r")) > 300)
    process.kill()
    process.wait()
    before = len(cli.steps("r"))
    assert cli("resume", "r", "--json").expect(PASS).json["complete"]
    assert cli.steps("r")[before]["step"] == before - 49


def test_a_plc_that_has_failed_is_made_safe_before_the_way_back_is_sought(cli, gate, server):
    gate.ignores_closed = True
    held = []
    gate.accepts = lambda request: held.append((gate.resets, gate.is_safe())) or True
    cli.run(gate_bench(tcp_device(server.port))).expect(FAIL)
    before_each_reset = {resets: [is_safe for count, is_safe in held if count == resets]
                         for resets in range(1, gate.resets)}
    assert any(True in safety[safety.index(False):][-6:] for safety in before_each_reset.values())
