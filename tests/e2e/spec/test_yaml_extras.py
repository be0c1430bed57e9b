"""Constants, counters, requirement tags and plant tags in a YAML specification."""
import pytest

from harness import FAIL, PASS, USAGE
from structured import table

STARTS = """inputs: [{name: start, description: Start button}, reset]
outputs: [locked]
constants: {MOST: 2 + 1, WAIT: 2s}
logic:
  locked: {is: "TON(IN := CTU(start, reset, MOST), PT := WAIT)", requirement: FDS-3.2}
"""


def test_after_three_starts(cli):
    spec = cli.write("s.yaml", STARTS)
    cli("gen", spec, "-o", "s.csv").expect(PASS)
    cli.simulate("s.csv", spec).expect(PASS)
    late = cli.write("late.yaml", STARTS.replace("2 + 1", "4"))
    assert "(FDS-3.2)" in cli("check", "s.csv", "--spec", late).expect(FAIL).out
    assert cli("analyze", spec, "--json").json["annotations"] == [
        {"name": "start", "description": "Start button", "requirement": None},
        {"name": "locked", "description": None, "requirement": "FDS-3.2"}]


def test_tags_are_written_as_the_plant_has_them(cli):
    spec = cli.write("s.yaml", {
        "inputs": ["LSH-101", "10HS2", "E stop", {"name": "LT-7", "type": "INT"},
                   {"name": "LT", "type": "INT"}],
        "outputs": ["XV-1.open"],
        "logic": {"XV-1.open": 'NOT LSH-101 AND 10HS2 AND NOT "E stop" AND LT-7 > LT - 7'}})
    rows = "LSH-101,10HS2,E stop,LT-7,LT,XV-1.open\n0,1,0,4,10,1\n0,1,0,3,10,0\n1,1,0,4,10,0\n"
    cli.simulate(cli.write("s.csv", rows + "0,1,1,4,10,0\n"), spec).expect(PASS)


def test_a_name_with_a_type_may_read_itself(cli):
    spec = cli.write("s.yaml", {"inputs": ["a"], "outputs": ["q"], "logic": {
        "n": {"is": "(n + SEL(RISE(a), 0, 1)) MOD 3", "type": "USINT"}, "q": "n = 2"}})
    rows = table("a q", "0 0", "1 0", "0 0", "1 1", "0 1", "1 0")
    cli.simulate(cli.write("s.csv", rows), spec).expect(PASS)
    assert cli("analyze", spec, "--json").json["states"] == 6


@pytest.mark.parametrize("change, words", [
    (("2 + 1", "start"), "a constant is a number"), (("WAIT: 2s", "reset: 2s"), "is taken"),
    (("{is:", "{was:"), "unknown key 'was'"), (("2s}", "2}"), "has no unit"),
    (("logic:", "logic:\n  MOST: start"), "is a constant")])
def test_a_mistake_is_refused(cli, change, words):
    assert words in cli("analyze", cli.write("s.yaml", STARTS.replace(*change))).expect(USAGE).err
