"""What a report gives to the one who signs it."""
import os
import pty
import re
import subprocess

import pytest

from harness import EXAMPLES, FAIL, GATE, GATE_LOGIC, PASS, gate_bench, tcp_device

PUMPS = EXAMPLES / "pumps.yaml"
TABLE = EXAMPLES / "pumps-table.csv"


def words(cli, run):
    return " ".join(re.sub("<[^>]*>", " ", (cli.folder / run / "report.html").read_text()).split())


def test_a_pass_lists_its_notes_and_its_timers_and_can_be_signed(cli):
    [timer] = cli.simulate(TABLE, PUMPS, "-o", "run").expect(PASS).json["timers"]
    assert timer["expected_us"] == 2_000_000 and abs(timer["measured_us"] - 2_000_000) < 5_000
    for text in ("pump 2 takes its turn (FDS 3.3)", "FAN went off", "Signature", "Simulated"):
        assert text in words(cli, "run")


def test_a_campaign_lists_the_timers_of_its_runs(cli):
    night = cli.write("night.yaml", {"sequences": [str(TABLE)]})
    cli.simulate(night, PUMPS, "-o", "run").expect(PASS)
    assert "in 001-pumps-table FAN went off 2 s \u00b1 50 ms" in words(cli, "run")


def test_a_timed_failure_says_when_the_output_changed(cli):
    hasty = cli.write("hasty.yaml", PUMPS.read_text().replace("RUN, 2s", "RUN, 1500ms"))
    out = cli("run", TABLE, "--sim", hasty, "-o", "run").expect(FAIL).out
    assert "FAN went off after 1.5 s; expected 2 s \u00b1 50 ms" in out
    assert "FAN went off after 1.5 s" in words(cli, "run")


def test_a_requirement_that_was_not_played_has_no_verdict(cli):
    table = cli.write("t.csv", "segment,remote,open_gate,Requirement\na,1,1,R1\nb,0,0,\"R1, R2\"\n"
                               "c,1,-,R3\nd,0,0,R4\n")
    result = cli.simulate(table, GATE_LOGIC, "--segment", "a", "--segment", "c", "--segment", "d")
    assert {each["name"]: each["verdict"] for each in result.json["requirements"]} == {
        "R1": None, "R2": None, "R3": None, "R4": "pass"}


def test_only_our_own_simulator_is_marked_as_simulated(cli, server):
    port = cli.serve(GATE_LOGIC)
    assert cli.run(gate_bench(tcp_device(port)), GATE, "-o", "run").json["simulated"]
    assert f"127.0.0.1:{port}" in words(cli, "run")
    assert not cli.run(gate_bench(tcp_device(server.port))).json["simulated"]


def test_a_terminal_gets_a_summary_and_no_html(cli):
    cli.simulate(GATE, GATE_LOGIC, "-o", "run").expect(PASS)
    ours, theirs = pty.openpty()
    cli("report", "run", stdout=theirs).expect(PASS)
    screen = b""
    while b"report.html" not in screen:
        screen += os.read(ours, 4096)
    assert b"PASS" in screen and b"<" not in screen
    os.close(ours)
    os.close(theirs)


def test_sigrok_tells_apart_names_in_any_script(cli):
    spec = cli.write("s.yaml", {"inputs": ["пуск", "стоп"], "outputs": ["насос", "a b", "a_b"],
                                "logic": {"насос": '"пуск"', "a b": '"стоп"', "a_b": '"пуск"'}})
    table = cli.write("t.csv", "пуск,стоп,насос,a b,a_b\n0,0,0,0,0\n1,0,1,0,1\n1,1,1,1,1\n")
    cli.simulate(table, spec, "-o", "run").expect(PASS)
    cli("report", "run", "--format", "vcd", "-o", "run.vcd").expect(PASS)
    shown = subprocess.run(["sigrok-cli", "-I", "vcd:downsample=1000", "-i", "run.vcd",
                            "-O", "csv"], cwd=cli.folder, check=True, text=True,
                           capture_output=True).stdout
    names = re.search(r"Channels \(.*?\): (.*)", shown)[1].split(", ")
    assert len(set(names)) == len(names) >= 8
    rows = [line.split(",") for line in shown.splitlines() if re.match("[01],", line)]
    assert list(dict.fromkeys((row[0], row[1]) for row in rows)) == [
        ("0", "0"), ("1", "0"), ("1", "1")]


@pytest.mark.parametrize("budget, verdict", [("1s", None), ("1min", "pass")])
def test_a_test_that_was_cut_short_speaks_for_no_requirement(cli, budget, verdict):
    spec = cli.write("s.yaml", {"inputs": ["a"], "outputs": ["q", "lamp"], "logic": {
        "lamp": "a", "q": {"is": "TON(a, 5s)", "requirement": "R1"}}})
    result = cli("test", spec, "--sim", spec, "--budget", budget, "--json").expect(PASS).json
    assert [each["verdict"] for each in result["requirements"]] == [verdict]
