"""analyze --plant, and gen --plant."""
import itertools
import random

import pytest

import oracle
from benches import bench_for
from harness import EXAMPLES, FAIL, INCONCLUSIVE, PASS, SANITIZED, USAGE, repeats
from plants import (PUSHER, PUSHER_PLANT, UNIT, UNIT_FAULTS, UNIT_PLANT, ClosedLoop, changed, load,
                    random_plant)

TANK, TANK_PLANT = EXAMPLES / "level-control.yaml", EXAMPLES / "level-control-plant.yaml"


def analyze(cli, spec, plant, status, *options):
    return cli("analyze", spec, "--plant", plant, "--json", *options).expect(status).json


def violated(report):
    return [each for each in report["properties"] if each["result"] == "violated"]


def pusher_plant(cli, **keys):
    return cli.write("p.yaml", load(PUSHER_PLANT) | keys)


def test_the_examples_are_proved(cli):
    assert "oscillation" in cli("analyze", PUSHER).expect(FAIL).out
    text = cli("analyze", PUSHER, "--plant", PUSHER_PLANT).expect(PASS).out
    assert "proved: never retracted AND extended" in text and "no account of durations" in text
    analyze(cli, TANK, TANK_PLANT, PASS)
    report = analyze(cli, UNIT, UNIT_PLANT, PASS)
    own = [each for each in report["properties"] if each["line"]]
    assert len(own) >= 20 and not any(each["vacuous"] for each in own)
    assert own[0]["text"] == "never short.Out AND long.In AND NOT s1"


@pytest.mark.parametrize("fault", UNIT_FAULTS)
def test_a_seeded_fault_is_refuted_and_its_story_can_be_played(cli, fault):
    right, wrong, broken = UNIT_FAULTS[fault]
    faulty = changed(cli, UNIT, right, wrong)
    found = violated(analyze(cli, faulty, UNIT_PLANT, FAIL, "-o", "s.csv"))
    assert any(broken in each["text"] for each in found)
    played = cli.simulate("s.csv", faulty).expect(PASS).json
    assert [each["name"] for each in played["segments"]] == [each["segment"] for each in found]
    cli.simulate("s.csv", UNIT).expect(FAIL)


def test_a_story_is_shortest_and_a_passing_state_counts(cli):
    [found] = violated(analyze(cli, PUSHER, pusher_plant(cli, never=["rod.Out"]), FAIL))
    assert found["story"] == ["power-up; plant: rod.In; sensors: retracted = 1",
                              "operator: part = 1; PLC: push = 1",
                              "plant: rod.Extending; sensors: retracted = 0",
                              "plant: rod.Out; sensors: extended = 1; PLC: push = 0"]


def test_a_deadlock_is_found_with_no_property_at_all(cli):
    stuck = changed(cli, PUSHER, "when: retracted", "when: retracted AND extended")
    report = analyze(cli, stuck, pusher_plant(cli, never=[], responses=[]), FAIL)
    assert [each["kind"] for each in violated(report)] == ["deadlock"]
    assert "no properties" in report["warnings"][0]


def test_the_operator_is_answered_before_anything_is_judged(cli):
    spec = {"inputs": ["go", "guard", "retracted", "extended"], "outputs": ["push"],
            "logic": {"push": "go AND NOT guard"}}
    plant = pusher_plant(cli, never=["guard AND push", "guard AND rod.Extending"], responses=[
        {"when": "guard", "then": "rod.In OR NOT guard", "within": "400ms"}])
    operator = cli.write("o.csv", "go,guard,hold\n0,0,1s\n1,0,100ms\n1,1,1s\n")
    for push, status in [("go AND NOT guard", PASS), ("go AND NOT TON(guard, 300ms)", FAIL)]:
        path = cli.write("s.yaml", spec | {"logic": {"push": push}})
        assert len(violated(analyze(cli, path, plant, status))) == 2 * status
        cli("plant", plant, operator, "--sim", path).expect(status)


def test_two_buttons_at_once_and_a_button_at_power_up_are_tried(cli):
    for push in ("RISE(a) AND RISE(b)", "a AND NOT RS(NOT a, FALSE)"):
        spec = cli.write("s.yaml", {"inputs": ["a", "b", "retracted", "extended"],
                                    "outputs": ["push", "lamp"],
                                    "logic": {"push": "b", "lamp": f"SR({push}, FALSE)"}})
        plant = pusher_plant(cli, never=["lamp"], responses=[])
        [found] = violated(analyze(cli, spec, plant, FAIL))
        assert "operator: a = 1" in found["story"][-1]


def test_a_timer_may_end_before_a_movement_and_the_story_waits_for_it(cli):
    spec = cli.write("s.yaml", {"inputs": ["part", "retracted", "extended"],
                                "outputs": ["push", "alarm"], "logic": {
        "push": "RS(part AND retracted, extended)", "alarm": "TON(push, 2s)"}})
    report = analyze(cli, spec, pusher_plant(cli, never=["alarm"]), FAIL, "-o", "s.csv")
    assert violated(report)[0]["story"][-1] == "alarm (TON 2s) expires; PLC: alarm = 1"
    cli.simulate("s.csv", spec).expect(PASS)
    cli.simulate("s.csv", changed(cli, spec, "2s", "3s")).expect(FAIL)


@pytest.mark.parametrize("sensors, more, words", [
    ({"retracted": "TRUE", "extended": "rod.Out"}, {}, "oscillates"),
    ({"retracted": "NOT push", "extended": "push"}, {}, "for ever"),
    ({}, {"assume": ["retracted OR extended"]}, "rules these inputs out"),
    ({}, {"assume": ["NOT retracted"]}, "rules these inputs out")])
def test_nothing_is_proved_of_a_loop_that_does_not_come_to_rest(cli, sensors, more, words):
    plant = pusher_plant(cli, sensors=load(PUSHER_PLANT)["sensors"] | sensors, never=["FALSE"])
    report = analyze(cli, cli.write("s.yaml", load(PUSHER) | more), plant, FAIL)
    assert words in violated(report)[0]["story"][-1] and report["proved"] == 0


def test_the_specifications_own_nevers_are_proved_too(cli):
    spec = cli.write("s.yaml", {"inputs": ["part", "retracted", "extended"], "outputs": ["push"],
                                "logic": {"push": "RS(part AND retracted, extended)",
                                          "idle": "TON(NOT part, 1s)"},
                                "never": ["push AND extended", "idle"]})
    [found] = violated(analyze(cli, spec, PUSHER_PLANT, FAIL))
    assert (found["text"], found["file"]) == ("never idle", str(spec))


@pytest.mark.parametrize("signal, never, status", [
    ({"type": "REAL"}, "push AND speed > 90.5 AND speed < 90.6", FAIL),
    ({"type": "REAL"}, "push AND speed < 5", PASS),
    ({"type": "DINT"}, "push AND speed = 31337", FAIL),
    ({"type": "INT", "range": [0, 50]}, "push AND speed * 3 = 93", FAIL),
    ({"type": "INT", "range": [0, 50]}, "push AND speed * 3 = 94", PASS),
    ({"type": "DINT"}, "push AND speed * 3 = 93003", INCONCLUSIVE)])
def test_an_operators_number_is_proved_for_all_its_values_or_not_at_all(cli, signal, never, status):
    spec = cli.write("s.yaml", {"inputs": [{"name": "speed", **signal}, "retracted", "extended"],
                                "outputs": ["push"], "logic": {"push": "speed >= 5"}})
    analyze(cli, spec, pusher_plant(cli, never=[never], responses=[]), status)


def test_a_pulse_that_the_plant_does_not_see_is_named(cli):
    spec = cli.write("s.yaml", {"inputs": ["part", "retracted", "extended"], "outputs": ["push"],
                                "logic": {"push": "RISE(part)"}})
    assert "does not notice: push" in analyze(cli, spec, PUSHER_PLANT, FAIL)["limits"][-1]


def random_loops(count):
    for seed in range(count):
        print("seed", seed)
        chance = random.Random(seed)
        spec = oracle.random_logic(chance, ["i0", "i1", "i2"])
        plant = random_plant(chance, spec["inputs"], spec["outputs"])
        try:
            loop = ClosedLoop(spec, plant)
        except oracle.Oscillation:
            continue
        if loop.comes_to_rest():
            yield spec, plant, loop


def test_random_loops_against_a_naive_model_checker_and_against_live_runs(cli):
    outcomes = set()
    for spec, plant, loop in random_loops(30 * len(repeats(3))):
        finished = cli("analyze", cli.write("s.yaml", spec), "--plant", cli.write("p.yaml", plant),
                       "--json")
        kinds = ["never", "responses", "always_reachable"]
        wanted = [(kind, getattr(loop, kind)(each)) for kind in kinds for each in plant[kind]]
        assert [(each["kind"], each["result"] == "proved")
                for each in finished.json["properties"][2:]] == wanted
        outcomes.update(wanted)
        true = [text for text in plant["never"] if loop.never(text)]
        live = cli("plant", cli.write("p.yaml", plant | {"never": true, "responses": []}), "--sim",
                   "s.yaml", "--for", "20s", "--json").json
        assert live["findings"] == []
    assert len(outcomes) == 6


def test_random_tests_apply_only_what_the_plant_can_do(cli):
    written = 0
    for spec, plant, loop in random_loops(15 * len(repeats(3))):
        finished = cli("gen", cli.write("s.yaml", spec), "--plant", cli.write("p.yaml", plant),
                       "-o", "s.csv")
        if "no output can change" in finished.err:
            continue
        finished.expect(PASS)
        written += 1
        for steps in inputs_of(cli):
            here = {node for node in loop.edges if node[1] is None}
            for inputs in steps:
                here = loop.reached([node for node in here if node[3] == inputs],
                                    lambda node: node[3] == inputs)
                assert here
                here = {to for node in here for to, _ in loop.edges[node]}
        cli.simulate("s.csv", "s.yaml").expect(PASS)
    assert written >= 3


def inputs_of(cli):
    return [[step[0] for step in steps] for steps in oracle.read_segments(cli.folder / "s.csv")]


@pytest.mark.parametrize("options", [[], ["--budget", "10s"], ["-c", "no-reset.yaml"]])
def test_the_pushers_test_never_has_both_end_sensors_on(cli, options):
    cli.write("no-reset.yaml", bench_for(load(PUSHER), None))
    summary = cli("gen", PUSHER, "--plant", PUSHER_PLANT, "-o", "s.csv", "--json", *options)
    assert summary.expect(PASS).json["covered"] == summary.json["couples"] > 8
    assert {inputs[1:] for steps in inputs_of(cli) for inputs in steps} == {(1, 0), (0, 0), (0, 1)}
    cli.simulate("s.csv", PUSHER).expect(PASS)
    faulty = changed(cli, PUSHER, "when: extended", "when: NOT retracted")
    cli.simulate("s.csv", faulty).expect(FAIL)


def test_failed_sensors_show_a_fault_that_a_healthy_machine_hides(cli):
    spec = cli.write("s.yaml", {"inputs": ["part", "retracted", "extended"],
                                "outputs": ["push", "alarm"], "logic": {
        "alarm": "retracted AND extended", "push": "RS(part AND retracted, extended)"}})
    faulty = changed(cli, spec, "retracted AND extended", "'FALSE'")
    test = ["test", spec, "--plant", PUSHER_PLANT, "--sim", faulty, "--budget", "5s", "--json"]
    assert "alarm" in str(cli(*test).expect(PASS).json["warnings"])
    result = cli(*test, "--failed-sensors").expect(FAIL).json
    assert result["suspects"][0]["name"] == "alarm" and "plant" in result["files"]
    cli("gen", spec, "--plant", PUSHER_PLANT, "--failed-sensors", "-o", "s.csv").expect(PASS)
    assert "the sensor extended sticks at 1" in (cli.folder / "s.csv").read_text()
    for steps in inputs_of(cli):
        after = list(itertools.dropwhile(lambda inputs: inputs[1:] != (1, 1), steps))
        assert any(all(inputs[sensor] for inputs in after) for sensor in (1, 2))
    assert "--plant" in cli("gen", spec, "--failed-sensors").expect(USAGE).err


def test_a_numeric_level_moves_step_by_step_and_its_thresholds_are_tested(cli):
    cli("gen", TANK, "--plant", TANK_PLANT, "-o", "s.csv").expect(PASS)
    cli.simulate("s.csv", TANK).expect(PASS)
    for right, wrong in [(">= 80", ">= 85"), ("<= 20", "< 20"), ("2s", "3s")]:
        cli.simulate("s.csv", changed(cli, TANK, right, wrong)).expect(FAIL)
    faulty = changed(cli, TANK, ">= 80", "> 100")
    assert "Overflowing" in violated(analyze(cli, faulty, TANK_PLANT, FAIL))[0]["text"]


@pytest.mark.skipif(SANITIZED, reason="it would take minutes")
def test_the_units_test_is_short_and_catches_the_seeded_faults(cli):
    summary = cli("gen", UNIT, "--plant", UNIT_PLANT, "-o", "s.csv", "--json").expect(PASS).json
    assert summary["covered"] == summary["couples"] and summary["duration_s"] < 120
    cli.simulate("s.csv", UNIT).expect(PASS)
    for right, wrong, _ in UNIT_FAULTS.values():
        cli.simulate("s.csv", changed(cli, UNIT, right, wrong)).expect(FAIL)
