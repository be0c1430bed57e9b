"""Random specifications, against the naive oracle. Each test takes a batch of seeds."""
import random

import pytest

import oracle
from harness import FAIL, PASS, USAGE, repeats


def generate(cli, *options):
    summary = cli("gen", "spec.yaml", "-o", "s.csv", "--json", *options).expect(PASS).json
    return summary, oracle.read_segments(cli.folder / "s.csv")


def can_change(model, couples):
    """Whether a test of these couples would see an output change."""
    return len({model.next[couple] & set(model.spec["outputs"]) for couple in couples}) > 1


def check_refused(cli, *options):
    assert "no output can change" in cli("gen", "spec.yaml", *options).expect(USAGE).err


def check_sequences(cli, model, chance):
    everything = set(model.next)
    by_single_changes = model.testable(model.combinations, True)
    analysis = cli("analyze", "spec.yaml", "--json").json
    assert (analysis["states"], analysis["couples"], analysis["sic_testable"]) == (
        len(model.states), len(everything), len(by_single_changes))

    for method, wanted in [("sic", by_single_changes), ("tour", everything), ("full", everything)]:
        if not can_change(model, wanted):
            check_refused(cli, "--method", method)
            continue
        summary, segments = generate(cli, "--method", method)
        assert model.replay(segments) == wanted and summary["covered"] == len(wanted)
        assert summary["steps"] == sum(map(len, segments)) >= summary["lower_bound"]
        assert method != "sic" or oracle.changes_one_input_at_a_time(segments)
    if can_change(model, everything):
        cli.simulate("s.csv", "spec.yaml").expect(PASS)

    rest = (0,) * len(model.inputs)
    method = chance.choice(["sic", "tour", "full"])
    wanted = model.testable([rest], method == "sic")
    if not can_change(model, wanted):
        return check_refused(cli, "--method", method, "--from-rest")
    _, segments = generate(cli, "--method", method, "--from-rest", "--max-segment", 25)
    assert model.replay(segments) == wanted
    assert all(steps[0][0] == rest and len(steps) <= 25 for steps in segments)


@pytest.mark.parametrize("batch", repeats(3))
def test_sequences_are_right_and_cover_exactly_the_fixed_point(cli, batch):
    converging = 0
    for seed in range(batch * 80, batch * 80 + 80):
        print("seed", seed)
        chance = random.Random(seed)
        spec = oracle.random_spec(chance)
        cli.write("spec.yaml", spec)
        try:
            model = oracle.Model(spec)
        except oracle.Oscillation:
            assert not cli("analyze", "spec.yaml", "--json").expect(FAIL).json["converges"]
            assert "oscillation" in cli("gen", "spec.yaml").expect(USAGE).err
            continue
        converging += 1
        check_sequences(cli, model, chance)
    assert converging >= 35


def test_tiny_machines_against_exhaustive_search(cli):
    compared = several_segments = 0
    for seed in range(250):
        spec = oracle.random_spec(random.Random(seed), most_inputs=2)
        try:
            model = oracle.Model(spec)
        except oracle.Oscillation:
            continue
        by_single_changes = model.testable(model.combinations, True)
        if len(model.next) > 12 or not can_change(model, by_single_changes):
            continue
        print("seed", seed)
        cli.write("spec.yaml", spec)
        tour, _ = generate(cli, "--method", "tour")
        assert (tour["segments"], tour["steps"]) == model.shortest(single_changes=False)
        sic, _ = generate(cli)
        segments, steps = model.shortest(single_changes=True)
        assert sic["segments"] == segments and sic["lower_bound"] <= steps == sic["steps"]
        compared += 1
        several_segments += segments > 1
    assert compared >= 50 and several_segments >= 10
