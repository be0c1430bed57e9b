"""plcbench plant: the loop, live."""
import os
import pty
import signal
import time
from xml.etree import ElementTree

import pytest

from benches import RESET_COIL, bench_for
from daemon import Daemon, result_of
from harness import (ABORTED, EXAMPLES, FAIL, INCONCLUSIVE, PASS, USAGE, wait_for)
from peer import Gate
from plants import PUSHER, PUSHER_PLANT, UNIT, UNIT_FAULTS, UNIT_PLANT, changed, load

RESET = {"signal": RESET_COIL}
# On a busy machine the bench may be held up, which rightly leaves a failure in doubt.
PATIENT = {"tolerance": "2s", "grace": "2s"}


class Pusher(Gate):
    """Its inputs are part, retracted and extended."""

    def __init__(self, fault=None):
        super().__init__()
        self.fault, self.step, self.since = fault, "wait", 0
        self.strokes = []

    def restart(self):
        self.step = "wait"

    def scan(self):
        part, retracted, extended = self.inputs()[:3]
        if self.step == "push" and self.fault == "watchdog" and time.monotonic() - self.since > 1.5:
            self.step = "alarm"
        elif self.step == "wait" and part and retracted and self.fault != "dead":
            self.step, self.since = "push", time.monotonic()
        elif self.step == "push" and extended and self.fault != "stays out":
            self.step = "return"
            self.strokes.append(time.monotonic() - self.since)
        elif self.step == "return" and retracted:
            self.step = "wait"
        held = self.memory["coil"][RESET_COIL["coil"]]
        self.memory["discrete"][0] = self.step in ("push", "alarm") and not held


def pusher_bench(cli, port, reset=RESET, timing=PATIENT):
    return cli.write("b.yaml", bench_for(load(PUSHER), reset, port, timing=timing))


def simulate(cli, plant, spec, *options):
    return cli("plant", plant, "--sim", spec, "--json", *options)


def pusher_plant(cli, **keys):
    return cli.write("p.yaml", load(PUSHER_PLANT) | keys)


@pytest.mark.parametrize("reset", [RESET, None], ids=["reset", "no reset"])
@pytest.mark.parametrize("fault, status",
                         [(None, PASS), ("stays out", FAIL), ("dead", INCONCLUSIVE)])
def test_the_pusher_against_pymodbus(cli, serve, reset, fault, status):
    plc = Pusher(fault)
    bench = pusher_bench(cli, serve({1: plc}).port, reset)
    plant = changed(cli, PUSHER_PLANT, "within: 1s", "within: 2s")
    result = cli("plant", plant, "-c", bench, "--for", "1500ms", "--json").expect(status).json
    assert result["timing"]["period_us"] >= 20000 and plc.is_safe()
    if fault == "dead":
        assert "the plant never moved" in result["warnings"][-1]
    elif fault:
        assert result["findings"][0]["kind"] == "unanswered"
    else:
        assert result["plant"]["automata"][0]["cycles"] >= 1 and min(plc.strokes) > 0.25


@pytest.mark.parametrize("fault", [None, *UNIT_FAULTS])
def test_the_unit_over_modbus(cli, fault):
    right, wrong, broken = UNIT_FAULTS.get(fault, ("", "", ""))
    port = cli.serve(changed(cli, UNIT, right, wrong))
    bench = cli.write("b.yaml", bench_for(load(UNIT), RESET, port, timing=PATIENT))
    operator = cli.write("o.csv", "in:run,hold\n1,4500ms\n0,100ms\n")
    result = cli("plant", UNIT_PLANT, operator, "-c", bench, "--json")
    result.expect(FAIL if fault else PASS)
    assert [broken in each["headline"] for each in result.json["findings"]] == [True] * bool(fault)


@pytest.mark.parametrize("fault", [None, *UNIT_FAULTS])
def test_seeded_presses_find_each_fault_of_the_unit(cli, fault):
    faulty = changed(cli, UNIT, *UNIT_FAULTS.get(fault, ("", ""))[:2])
    for seed in (1, 2, 3):
        simulate(cli, UNIT_PLANT, faulty, "--seed", seed).expect(FAIL if fault else PASS)


def test_a_numeric_level_in_closed_loop(cli):
    spec, plant = EXAMPLES / "level-control.yaml", EXAMPLES / "level-control-plant.yaml"
    tracks = simulate(cli, plant, spec, "--for", "5min").expect(PASS).json["plant"]["timeline"]
    [level] = [track for track in tracks["tracks"] if track["name"] == "level"]
    assert max(value for _, value in level["changes"]) == 80
    simulate(cli, plant, changed(cli, spec, ">= 80", "> 100"), "--for", "5min").expect(FAIL)


def test_the_seed_decides_the_presses_and_they_can_be_played_again(cli):
    runs = [simulate(cli, PUSHER_PLANT, PUSHER, "--for", "25min", "--seed", seed, "-o", name).json
            for name, seed in (("a", 1), ("b", 1), ("c", 2))]
    assert runs[0]["plant"] == runs[1]["plant"] != runs[2]["plant"]
    assert len(runs[0]["segments"]) == 3
    again = cli("plant", PUSHER_PLANT, "a/sequence.csv", "--sim", PUSHER, "--json").expect(PASS)
    assert again.json["plant"] == runs[0]["plant"]


@pytest.mark.parametrize("within, status, kind", [
    ("560ms", PASS, None), ("540ms", INCONCLUSIVE, "undecided"), ("450ms", FAIL, "unanswered")])
def test_a_response_is_timed_and_the_benchs_own_steps_are_not_blamed(cli, within, status, kind):
    plant = changed(cli, PUSHER_PLANT, "1s}", within + "}")
    operator = cli.write("o.csv", "in:part\n0\n1\n0\n")
    result = cli("plant", plant, operator, "--sim", PUSHER, "--json").expect(status).json
    assert [finding["kind"] for finding in result["findings"]] == [kind] * bool(kind)
    if status == PASS:
        assert 550_000 <= result["plant"]["responses"][0]["longest_us"] <= 570_000


@pytest.mark.parametrize("keys, words", [
    ({"responses": [{"when": "retracted AND extended", "then": "push", "within": "1s"}]},
     "was ever called for"),
    ({"responses": []}, "no run can pass"),
    ({"responses": [{"when": "push", "then": "rod.In"}]}, "no 'within'"),
    ({"sensors": load(PUSHER_PLANT)["sensors"] | {"part": "FALSE"}}, "never moved")])
def test_a_run_that_asked_nothing_of_the_plc_is_no_pass(cli, keys, words):
    finished = simulate(cli, pusher_plant(cli, **keys), PUSHER, "-o", "run").expect(INCONCLUSIVE)
    assert words in finished.err and words in str(finished.json["warnings"])
    assert ElementTree.parse(cli.folder / "run/junit.xml").find(".//error") is not None


def test_a_plc_that_is_only_slow_is_late_and_one_that_never_answers_fails(cli):
    plant = pusher_plant(cli, never=["push AND extended"])
    simulate(cli, plant, PUSHER).expect(PASS)
    slow = simulate(cli, plant, PUSHER, "--delay", "40ms", "--for", "2s").expect(INCONCLUSIVE)
    assert {finding["kind"] for finding in slow.json["findings"]} == {"late"}
    stuck = changed(cli, PUSHER, "when: extended", "when: extended AND NOT part")
    [finding] = simulate(cli, plant, stuck).expect(FAIL).json["findings"]
    assert finding["never"] == "push AND extended"


def test_a_bench_that_was_held_up_does_not_fail_the_plc(cli, serve):
    plc = Pusher("watchdog")
    bench = pusher_bench(cli, serve({1: plc}).port, timing={})
    operator = cli.write("o.csv", "in:part,hold\n0,100ms\n1,100ms\n0,100ms\n")
    plant = changed(cli, PUSHER_PLANT, "after: 300ms", "after: 600ms")
    process = cli.start("plant", changed(cli, plant, "1s}", "2s}"), operator, "-c", bench, "--json")
    wait_for(lambda: plc.step == "push")
    process.send_signal(signal.SIGSTOP)
    wait_for(lambda: time.monotonic() - plc.since > 1.6)
    process.send_signal(signal.SIGCONT)
    result = cli.finish(process).expect(INCONCLUSIVE).json
    assert result["findings"][0]["remark"] == "plant-delayed"
    assert result["segments"][0]["attempts"] > 1


def test_a_plc_that_drives_the_machine_while_it_boots_is_not_failed_for_that(cli, serve):
    bench = pusher_bench(cli, serve({1: Pusher("watchdog")}).port, {**RESET, "boot": "1600ms"})
    result = cli("plant", PUSHER_PLANT, cli.write("o.csv", "in:part\n1\n"), "-c", bench, "--json")
    assert result.expect(INCONCLUSIVE).json["findings"][0]["remark"] == "head-start"


def test_the_benchs_own_never_holds_too(cli, serve):
    plc = Pusher()
    bench = bench_for(load(PUSHER), RESET, serve({1: plc}).port, never=["push AND part"])
    result = cli("plant", PUSHER_PLANT, "-c", cli.write("b.yaml", bench), "--json").expect(FAIL)
    assert result.json["findings"][0]["never"] == "push AND part" and plc.is_safe()


def test_the_terminal_shows_the_states_and_a_stopped_run_is_safe_and_resumes(cli, serve):
    plc = Pusher()
    bench = pusher_bench(cli, serve({1: plc}).port)
    ours, theirs = pty.openpty()
    process = cli.start("plant", changed(cli, PUSHER_PLANT, "1s}", "9s}"), "-c", bench, "-o", "run",
                        "--for", "3s", stderr=theirs, env={**os.environ, "TERM": "xterm"})
    os.close(theirs)
    shown = b""
    while b"rod: Extending" not in shown:
        shown += os.read(ours, 4096)
    process.send_signal(signal.SIGINT)
    cli.finish(process).expect(ABORTED)
    os.close(ours)
    assert plc.is_safe()
    assert len(cli("resume", "run", "--json").expect(PASS).json["interruptions"]) == 1


def test_reports_draw_the_plant_and_keep_text_as_text(cli):
    plant = pusher_plant(cli, never=['rod.Out AND "<script>"'])
    spec = changed(cli, changed(cli, PUSHER, "[part", "[<script>"), "part AND retracted",
                   """'"<script>" AND retracted'""")
    result = simulate(cli, plant, spec, "-o", "run").expect(FAIL).json
    assert "rod.Out" in result["plant"]["story"][-2]
    assert cli("resume", "run", "--json").expect(FAIL).json == result
    page = (cli.folder / "run/report.html").read_text()
    assert "<script>" not in page and "&lt;script&gt;" in page
    drawing = ElementTree.fromstring(page[page.index("<svg role"):page.index("</svg>") + 6])
    assert [title.text for title in drawing.iter("title")] == ["In", "Extending", "Out"]
    dump = cli("report", "run", "--format", "vcd").expect(PASS).out
    [wire] = [line.split()[3] for line in dump.splitlines() if " rod_Out " in line]
    assert dump[:dump.index(f"\n1{wire}\n")].rsplit("#", 1)[1].startswith("400000\n")
    assert "closed loop" in cli("shrink", "run").expect(USAGE).err


def test_diff_sees_a_new_failure_and_a_slower_machine(cli):
    simulate(cli, PUSHER_PLANT, PUSHER, "-o", "a").expect(PASS)
    simulate(cli, PUSHER_PLANT, PUSHER, "--delay", "150ms", "-o", "b").expect(PASS)
    simulate(cli, PUSHER_PLANT, PUSHER, "--fault", "extended=stuck-0", "-o", "c").expect(FAIL)
    assert "at most 560.0 ms, then" in cli("diff", "a", "b").expect(FAIL).out
    assert "no response in time" in cli("diff", "a", "c").expect(FAIL).out
    assert "fixed" in cli("diff", "c", "a").expect(PASS).out


def test_the_daemon_and_campaigns_take_plants(cli):
    spec = cli.write("s.yaml", PUSHER.read_text())
    own = cli.write("components/ram.yaml",
                    (EXAMPLES / "components/spring-return-cylinder.yaml").read_text())
    plant = pusher_plant(cli, automata={}, components={"rod": {
        "type": "ram", "extend": "push", "extend_time": "60ms", "retract_time": "60ms"}},
        responses=[{"when": "push", "then": "rod.Out", "within": "9s"}])
    operator = cli.write("o.csv", "in:part\n0\n1\n")
    night = cli.write("night.yaml", {"sequences": [
        {"plant": "p.yaml", "for": "1s", "seed": 3}, {"plant": "p.yaml", "file": "o.csv"},
        {"test": "s.yaml", "plant": "p.yaml", "budget": "1s"}]})
    daemon = Daemon(cli, bench_for(load(PUSHER), RESET, cli.serve(PUSHER)))
    numbers = [daemon.submit(plant, "--for", "1s", "--seed", 3),
               daemon.submit(operator, "--plant", plant),
               daemon.submit(spec, "--plant", plant, "--budget", "1s"), daemon.submit(night)]
    own.unlink()
    plant.unlink()
    *runs, campaign = (result_of(daemon.wait_until_done(number)) for number in numbers)
    runs += [cli.result(run["folder"]) for run in campaign["runs"]]
    assert [(run["verdict"], "plant" in run, "plant" in run["files"]) for run in runs] == 2 * [
        ("pass", True, True), ("pass", True, True), ("pass", False, True)]
    assert runs[0]["files"]["sequence"]["sha256"] == runs[3]["files"]["sequence"]["sha256"]


@pytest.mark.parametrize("table, options, words", [
    ("in:part,in:extended\n1,0\n", [], "'extended' is a sensor"),
    ("in:part,out:push,within\n1,1,1s\n", [], "cannot wait"),
    ("in:part\n1\n", ["--seed", 2], "drop one"),
    ("in:part\n1\n", ["--for", "30d"], "at most a week")])
def test_what_an_operator_cannot_do_is_refused(cli, table, options, words):
    refusal = cli("plant", PUSHER_PLANT, cli.write("o.csv", table), "--sim", PUSHER, *options)
    assert words in refusal.expect(USAGE).err


def test_the_last_step_is_held_for_the_time_asked(cli):
    operator = cli.write("o.csv", "in:part,out:push\n0,0\n1,0\n")
    result = cli("plant", PUSHER_PLANT, operator, "--sim", PUSHER, "--for", "1min", "--json")
    assert result.expect(PASS).json["plant"]["automata"][0]["cycles"] in (107, 108)  # of 560 ms
    assert "not checked" in result.err
    assert "plcbench plant" in cli("run", PUSHER_PLANT, "--sim", PUSHER).expect(USAGE).err


LIFT = {"inputs": ["call", "top"], "outputs": ["up", "fault"],
        "logic": {"up": "RS(call, top)", "fault": "TON(up, 1500ms)"}}


def lift_plant(cli, top="car.position >= 200"):
    return cli.write("p.yaml", {
        "components": {"car": {"type": "axis", "forward": "up", "reverse": "FALSE", "length": 204,
                               "step_time": "5ms"}},
        "sensors": {"top": top}, "never": ["car.Crashed", "fault"],
        "responses": [{"when": "up", "then": "car.position >= 200", "within": "6s"}]})


def test_movements_that_are_shorter_than_the_period_keep_their_speed(cli):
    operator = cli.write("o.csv", "in:call,hold\n0,100ms\n1,100ms\n0,2s\n")
    spec = cli.write("s.yaml", LIFT)
    right = cli("plant", lift_plant(cli), operator, "--sim", spec, "--json").expect(PASS)
    assert right.json["plant"]["responses"][0]["longest_us"] == 1_000_000
    late = changed(cli, spec, "call, top", "call, TON(top, 70ms)")
    assert "car.Crashed" in cli("plant", "p.yaml", operator, "--sim", late).expect(FAIL).out
    encoder = lift_plant(cli, "car.position MOD 2 = 1")
    endless = changed(cli, spec, "call, top", "call, FALSE")
    result = cli("plant", encoder, operator, "--sim", endless, "--json").expect(INCONCLUSIVE).json
    assert {finding["remark"] for finding in result["findings"]} == {"plant-too-fast"}


def test_a_hold_up_does_not_excuse_a_plant_that_is_too_fast(cli):
    spec = changed(cli, cli.write("s.yaml", LIFT), "call, top", "call, FALSE")
    cli.serve(spec, "--write-bench", "b.yaml")
    wait_for((cli.folder / "b.yaml").exists)
    operator = cli.write("o.csv", "in:call,hold\n0,100ms\n0,1s\n1,100ms\n0,2s\n")
    process = cli.start("plant", lift_plant(cli, "car.position MOD 2 = 1"), operator,
                        "-c", "b.yaml", "--json", "-o", "run")
    wait_for(lambda: cli.steps("run"))
    process.send_signal(signal.SIGSTOP)
    time.sleep(0.2)
    process.send_signal(signal.SIGCONT)
    findings = cli.finish(process).expect(INCONCLUSIVE).json["findings"]
    assert "plant-too-fast" in {finding["remark"] for finding in findings}


def test_a_slow_answer_to_an_earlier_input_is_late_and_is_timed(cli):
    spec = cli.write("s.yaml", {"inputs": ["go", "guard", "retracted", "extended"],
                                "outputs": ["push"],
                                "logic": {"push": "TON(go, 100ms) AND NOT TON(guard, 100ms)"}})
    plant = pusher_plant(cli, never=["guard AND push"], responses=[
        {"when": "guard", "then": "NOT push", "within": "1s"}])
    operator = cli.write("o.csv", "go,guard,hold\n0,0,1s\n1,0,60ms\n1,1,1s\n1,0,1s\n1,1,1s\n")
    result = cli("plant", plant, operator, "--sim", spec, "--json")
    assert [finding["kind"] for finding in result.expect(INCONCLUSIVE).json["findings"]] == [
        "late", "late"]
    assert 100_000 <= result.json["plant"]["responses"][0]["longest_us"] < 110_000
