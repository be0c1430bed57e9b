"""Campaigns, run without a daemon."""
import pytest

from harness import (ABORTED, ERROR, FAIL, GATE_FAULTY, GATE_HEADER, GATE_LOGIC, PASS, ROOT, USAGE,
                     gate_bench, tcp_device, wait_for)

GOOD = f"{GATE_HEADER}\n1,0,0,0,0,0\n"
TELLING = f"{GATE_HEADER}\n1,0,0,0,0,0\n1,0,0,1,0,0\n"


def verdicts(result):
    return [(run["name"], run["verdict"]) for run in result["runs"]]


@pytest.fixture
def bench(cli, server):
    cli.write("note", '#!/bin/sh\necho "$*|$PLCBENCH_VERDICT" >>calls\ntest "$2" != broken\n'
              ).chmod(0o755)
    cli.write("a.csv", GOOD)
    return gate_bench(tcp_device(server.port), commands={
        "load": ["./note", "load"], "notify": {"run": ["./note", "notify"], "timeout": "30s"},
        "hang": {"run": ["sleep", "600"], "timeout": "50ms"}})


def test_the_example_campaign(cli):
    result = cli.simulate(ROOT / "config/campaign.yaml", GATE_LOGIC, "--tag", "firmware=3").json
    assert result["verdict"] == "pass" and result["complete"]
    assert cli.result(result["runs"][1]["folder"])["tags"] == {"firmware": "3",
                                                               "program": "gate-1.4"}


@pytest.mark.parametrize("on_failure, last", [("continue", "pass"), ("stop", None)])
def test_globs_repeats_retries_and_going_on(cli, on_failure, last):
    for name, text in [("1.csv", GOOD), ("2.csv", TELLING), ("last.csv", GOOD)]:
        cli.write(f"night [1]/{name}", text)
    campaign = cli.write("night [1]/c.yaml", {
        "on_failure": on_failure, "retries": 2,
        "sequences": [{"file": "1.csv", "repeat": 2}, "[2-9].csv", "last.csv"]})
    result = cli.simulate(campaign, GATE_FAULTY).expect(FAIL).json
    assert verdicts(result) == [("001-1", "pass"), ("002-1", "pass"), ("003-2", "fail"),
                                ("004-last", last)]
    assert cli.result(result["runs"][2]["folder"])["segments"][0]["attempts"] == 3


def test_commands_get_their_argument_as_one_word(cli, bench):
    campaign = cli.write("c.yaml", {"after": "notify", "sequences": [
        {"file": "a.csv", "repeat": 2, "before": {"command": "load", "argument": "$(id); *"}}]})
    cli.run(bench, campaign).expect(PASS)
    assert (cli.folder / "calls").read_text() == "load $(id); *|\nnotify|pass\n"


@pytest.mark.parametrize("before, words", [({"command": "load", "argument": "broken"}, "status 1"),
                                           ("hang", "did not end within 50ms")])
def test_nothing_runs_on_a_program_that_did_not_load(cli, bench, before, words):
    campaign = cli.write("c.yaml", {"sequences": [{"file": "a.csv", "before": before}, "a.csv",
                                                  {"file": "a.csv", "before": "load"}]})
    result = cli.run(bench, campaign).expect(ERROR).json
    assert [run["verdict"] for run in result["runs"]] == ["error", "error", "pass"]
    assert words in result["runs"][1]["error"] and result["runs"][1]["folder"] is None


@pytest.mark.parametrize("second, words", [
    ("none-*.csv", "c.yaml:3:3: no file matches"), ("bad.csv", "bad.csv:2:1"),
    ({"file": "a.csv", "before": "reboot"}, "has no command 'reboot'"),
    ({"file": "a.csv", "before": ["rm", "x"]}, "can only name"),
    ({"file": "a.csv", "before": {"command": "load", "argument": "--all"}}, "for an option")])
def test_every_part_is_checked_before_anything_runs(cli, gate, bench, second, words):
    cli.write("bad.csv", f"{GATE_HEADER}\n2,0,0,0,0,0\n")
    finished = cli.run(bench, cli.write("c.yaml", {"sequences": ["a.csv", second]}))
    assert words in finished.expect(USAGE).err and gate.requests == []


def test_an_aborted_campaign_resumes_with_its_program_loaded_again(cli, gate, bench):
    cli.write("b.csv", f"{GATE_HEADER},hold\n0,0,1,0,0,1,2s\n")
    campaign = cli.write("c.yaml", {"sequences": [{"file": "a.csv", "before": "load"}, "b.csv",
                                                  "a.csv"]})
    process = cli.start_run({**bench, "timing": {"tolerance": "1s"}}, campaign, "-o", "night")
    wait_for(lambda: gate.opening)
    process.terminate()
    assert [run["verdict"] for run in cli.finish(process).expect(ABORTED).json["runs"]] == [
        "pass", "aborted", None]
    (cli.folder / "a.csv").unlink()
    assert cli("resume", "night", "--json").expect(PASS).json["complete"]
    assert len(cli.steps("night/001-a")) == 1
    assert (cli.folder / "calls").read_text() == "load|\nload|\n"


def test_check_validates_a_campaign_without_touching_the_bench(cli):
    bench = cli.write("bench.yaml", gate_bench(tcp_device(1)))
    cli.write("good.csv", GOOD)
    campaign = cli.write("c.yaml", {"sequences": [{"file": "good.csv", "repeat": 3}]})
    assert cli("check", campaign, "-c", bench, "--json").expect(PASS).json["runs"] == 3
    assert "with -c BENCH" in cli("check", campaign).expect(USAGE).err
    broken = cli.write("d.yaml", {"sequences": [{"file": "missing.csv"}]})
    assert "missing.csv" in cli("check", broken, "-c", bench).expect(USAGE).err
