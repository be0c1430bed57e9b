"""Plant files and their components, as they are read and as they move."""
import pytest

from harness import EXAMPLES, FAIL, PASS, USAGE
from plants import PUSHER, PUSHER_PLANT, changed

WIRES = {"inputs": ["a", "b", "seen", {"name": "level", "type": "INT", "range": [0, 100]}],
         "outputs": ["x", "y"], "logic": {"x": "a", "y": "b"}}


@pytest.mark.parametrize("right, wrong, line, words", [
    ("Out, after: 300ms", "Out, when: part", 9, "can hold together"),
    ("to: Extending, when: push}\n      - {from: Extending, to: Retracting, when: NOT push",
     "to: Extending, when: push}\n      - {from: Extending, to: In, when: push", (7, 8),
     "never settles"),
    ("extended: rod.Out", "extnded: rod.Out", 15, "did you mean 'extended'"),
    ("extended: rod.Out", "push: rod.Out", 15, "is an output"),
    ("extended: rod.Out", "extended: NOT extended", 15, "depends on itself"),
    ("retracted: rod.In", "retracted: rod.Inn", 14, "did you mean 'rod.In'"),
    ("initial: In", "initial: Inn", 5, "did you mean 'In'"),
    ("Out, after: 300ms", "Out", 9, "nothing makes this transition fire"),
    ("after: 300ms", "after: 300", 9, "no unit"),
    ("after: 300ms", "when: 'TON(push, 300ms)'", 9, "'after' for a delay"),
    ("after: 300ms", "after: 1s, set: {n: 1}", 9, "no variable"),
    ("then: rod.In", "than: rod.In", 18, "then"),
], ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "")
@pytest.mark.parametrize("command", ["analyze", "plant"])
def test_a_mistake_is_reported_with_its_line(cli, command, right, wrong, line, words):
    plant = changed(cli, PUSHER_PLANT, right, wrong, "p.yaml")
    arguments = (PUSHER, "--plant", plant) if command == "analyze" else (plant, "--sim", PUSHER)
    refusal = cli(command, *arguments).expect(USAGE).err
    assert words in refusal
    assert any(f"p.yaml:{each}:" in refusal for each in (line if type(line) is tuple else [line]))
    assert not (cli.folder / "results").exists()


def test_guards_that_only_seem_to_hold_together_are_taken(cli):
    def follower(*transitions):
        return {"initial": "Off", "transitions": [dict(zip(["from", "to", "when"], each))
                                                  for each in transitions]}

    switch = follower(("Off", "On", "x"), ("On", "Off", "NOT x"))
    plant = cli.write("p.yaml", {"automata": {"p": switch, "q": switch, "r": follower(
        ("Off", "A", "p.On"), ("Off", "B", "q.Off AND p.On"), ("A", "Off", "p.Off"))},
        "never": ["r.B"]})
    cli("analyze", cli.write("s.yaml", WIRES), "--plant", plant).expect(PASS)


def play(cli, component, rows, status=PASS, **more):
    """The states and numbers that the component `c` goes through, each with its time in ms."""
    plant = cli.write("p.yaml", {"components": {"c": component}, **more, "responses": [
        {"when": "a", "then": "x", "within": "1s"}]})
    operator = cli.write("o.csv", "in:a,in:b,hold\n0,0,100ms\n" + rows)
    cli("plant", plant, operator, "--sim", cli.write("s.yaml", WIRES), "-o", "run").expect(status)
    return [(line["at_us"] // 1000 - 100, line.get("state", line["value"]))
            for line in cli.log("run") if line.get("kind") in ("state", "variable")
            and line["at_us"] > 0]


@pytest.mark.parametrize("component, rows, changes", [
    ({"type": "spring-return-cylinder", "extend": "x", "retract_time": "200ms"}, "1,0,1s\n0,0,1s\n",
     [(20, "Extending"), (500, "Out"), (1020, "Retracting"), (1200, "In")]),
    ({"type": "double-solenoid-cylinder", "extend": "x", "retract": "y", "initial": "Out"},
     "0,1,100ms\n0,0,900ms\n1,1,1s\n1,0,1s\n",
     [(20, "Retracting"), (500, "In"), (2020, "Extending"), (2500, "Out")]),
    ({"type": "contactor", "coil": "x AND NOT y"}, "1,0,1s\n1,1,1s\n",
     [(20, "Closing"), (40, "Closed"), (1020, "Opening"), (1040, "Open")]),
    ({"type": "valve", "open": "x"}, "1,0,500ms\n0,0,2s\n",
     [(20, "Opening"), (520, "Closing"), (1500, "Closed")]),
    ({"type": "axis", "forward": "x", "reverse": "y", "length": 2, "start": 1},
     "0,1,120ms\n1,0,1s\n",
     [(20, "Backwards"), (100, 0), (140, "Forwards"), (220, 1), (320, 2), (420, "Crashed")]),
    ({"type": "conveyor", "run": "x", "load": "a"}, "1,0,2200ms\n",
     [(500, "AtEntry"), (700, "Between"), (1700, "AtExit"), (1900, "CarriedOff"), (2100, "Empty")]),
    ({"type": "tank", "fill": "x", "drain": "y", "start": 50, "step": 30}, "1,0,400ms\n0,1,200ms\n",
     [(20, "Filling"), (100, 80), (200, 100), (300, "Overflowing"), (420, "Draining"), (500, 70)]),
], ids=lambda value: value["type"] if isinstance(value, dict) else "")
def test_each_component_moves_in_its_stated_time(cli, component, rows, changes):
    assert play(cli, component, rows) == changes


def test_every_component_is_tested_and_described():
    manual = (EXAMPLES.parent / "docs/plants.md").read_text()
    for path in (EXAMPLES / "components").iterdir():
        assert f"`{path.stem}`" in manual and f'"type": "{path.stem}"' in open(__file__).read()


def test_steps_that_are_no_whole_periods_keep_their_rate(cli):
    tank = {"type": "tank", "fill": "x", "drain": "y", "fill_time": "30ms"}
    assert play(cli, tank, "1,0,3020ms\n")[-1] == (3000, 100)


def test_a_component_of_ones_own_is_kept_with_the_run(cli):
    own = cli.write("components/lamp.yaml", {"parameters": {"on": None, "warm": "60ms"},
                                             "initial": "Cold", "transitions": [
        {"from": "Cold", "to": "Hot", "when": "on", "after": "warm * 2"}]})
    assert play(cli, {"type": "lamp", "on": "x"}, "1,0,1s\n", FAIL, never=["c.Hot"]) == [
        (120, "Hot")]
    own.unlink()
    assert cli("resume", "run", "--json").expect(FAIL).json == cli.result("run")
    refusal = cli("plant", "p.yaml", "--sim", "s.yaml").expect(USAGE).err
    assert "no component 'lamp'" in refusal and "tank" in refusal


@pytest.mark.parametrize("component, sensors, words", [
    ({"type": "valve"}, {}, "'open'"),
    ({"type": "valve", "open": "x", "opentime": "1s"}, {}, "open_time"),
    ({"type": "valve", "open": "z"}, {}, "unknown name 'z'"),
    ({"type": "valve", "open": "x", "open_time": "y"}, {}, "the component 'c'"),
    ({"type": "../valve"}, {}, "no component"),
    ({"type": "tank", "fill": "x", "drain": "y", "capacity": 120, "step": 40}, {"level": "c.level"},
     "comes to 120"),
    ({"type": "tank", "fill": "x", "drain": "y"}, {"seen": "c.level"}, "p.yaml:"),
])
def test_a_component_that_is_used_wrongly_is_refused(cli, component, sensors, words):
    plant = cli.write("p.yaml", {"components": {"c": component}, "sensors": sensors})
    assert words in cli("analyze", cli.write("s.yaml", WIRES), "--plant", plant).expect(USAGE).err
