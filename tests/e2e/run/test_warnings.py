"""Tables that test less than they seem to, and where the warnings about them go."""
import html
import json

import pytest
from junitparser import JUnitXml

from daemon import Daemon
from harness import FAIL, PASS, USAGE
from mock_plc import motor_bench

STARTER = {"inputs": ["start", "guard"], "outputs": ["motor", "lamp"],
           "logic": {"motor": "start AND NOT guard", "lamp": "guard"}}
NEVER_ON = "in:start,in:guard,out:motor,out:lamp\n0,1,0,1\n1,1,0,1\n"
LATCH = {"inputs": ["arm", "go"], "outputs": ["motor"], "logic": {"motor": "SR(arm, FALSE) AND go"}}


def has_warning(result, *words):
    return any(all(word in warning for word in words) for warning in result["warnings"])


def test_outputs_that_never_change_are_named_everywhere(cli):
    table = cli.write("t.csv", NEVER_ON)
    checked = cli("check", table, "--json").expect(PASS)
    played = cli.simulate(table, cli.write("s.yaml", STARTER), "-o", "run").expect(PASS)
    for finished in (checked, played):
        assert has_warning(finished.json, "never expected at 1", ": motor")
        assert has_warning(finished.json, "never expected at 0", ": lamp")
    for warning in played.json["warnings"]:
        assert warning in played.err and warning in cli.result("run")["warnings"]
        for name in ("report.html", "junit.xml"):
            assert warning in html.unescape((cli.folder / "run" / name).read_text())


def test_crosses_that_probably_meant_on(cli):
    table = cli.write("t.csv", "in:a,out:motor,out:lamp,out:horn\n0,0,0,-\n1,X,x,0\n0,0,1,0\n")
    [warning] = [line for line in cli("check", table, "--json").json["warnings"] if "'on'" in line]
    assert warning.endswith(": motor")


def test_a_campaigns_warnings_reach_its_record(cli, mock):
    cli.write("t.csv", NEVER_ON)
    campaign = cli.write("c.yaml", {"sequences": [{"file": "t.csv", "repeat": 2}], "after": "no"})
    bench = motor_bench(mock().tcp(), commands={"no": ["false"]})
    checked = cli("check", campaign, "-c", cli.write("b.yaml", bench), "--json").json
    assert has_warning(checked, "t.csv: ", "never expected at 1")
    job = Daemon(cli, bench)("submit", campaign, "--json", "--at", "2099-01-01 00:00").json
    assert job["warnings"] == checked["warnings"]

    result = cli.run(bench, campaign, "-o", "run").expect(PASS).json
    assert result == cli.result("run") and has_warning(result, "the command 'no'")
    assert set(checked["warnings"]) < set(result["warnings"])
    for name in ("report.html", "junit.xml"):
        text = html.unescape((cli.folder / "run" / name).read_text())
        assert "never expected at 1" in text and "the command 'no'" in text


def test_a_wait_column_is_played(cli):
    creeping = {**STARTER, "logic": {"motor": "start AND NOT guard OR TON(start AND guard, 2s)",
                                     "lamp": "guard"}}
    table = cli.write("t.csv", "start,guard,motor,lamp,Wait (ms)\n0,0,0,0,100\n1,1,0,1,5000\n")
    finding = cli.simulate(table, cli.write("s.yaml", creeping)).expect(FAIL).json["findings"][0]
    assert (finding["kind"], finding["step"]) == ("unstable", 2)


@pytest.mark.parametrize("first, second", [("TC1", "TC2"), ("1", "2")])
def test_a_failure_in_a_later_test_case_says_that_there_was_no_reset(cli, first, second):
    spec = cli.write("s.yaml", LATCH)
    rows = f"arm,go,motor\n{first},1,0,0\n,1,1,1\n{second},0,1,0\n"
    result = cli.simulate(cli.write("t.csv", "Test case," + rows), spec).expect(FAIL).json
    assert has_warning(result, "'Test case'", "no reset", "'segment'")
    assert "call the column 'segment'" in result["findings"][0]["detail"]
    cli.simulate(cli.write("t.csv", "segment," + rows), spec).expect(PASS)
    result = cli.simulate(cli.write("t.csv", "Test case," + rows), spec, "--fault", "motor=stuck-0")
    assert "segment" not in result.expect(FAIL).json["findings"][0]["detail"]


@pytest.mark.parametrize("title", ["Wait (s)", "Timeout (s)"])
def test_a_stored_run_is_read_by_the_rules_that_it_was_played_under(cli, title):
    """The first release ignored both columns. Its manifests had no `rules`."""
    spec = cli.write("s.yaml", LATCH)
    cli.simulate(cli.write("t.csv", "arm,go,motor,x\n1,0,0,\n1,1,1,\n"), spec, "-o", "run")
    table = cli.write("run/sequence.csv", f"arm,go,motor,{title}\n1,0,0,10\n1,1,1,soon\n")
    manifest = json.loads((cli.folder / "run/run.json").read_text())
    manifest["files"]["sequence"]["sha256"] = cli.digest(table)
    cli.write("run/run.json", json.dumps(manifest))
    cli("resume", "run").expect(USAGE)
    del manifest["rules"]
    cli.write("run/run.json", json.dumps(manifest))
    assert cli("resume", "run", "--json").expect(PASS).json["timing"]["watch"] == "settled"


def test_junit_names_are_unique_and_each_has_its_own_reason(cli):
    table = cli.write("t.csv", "segment,start,guard,motor,lamp\n"
                      "a,0,1,0,1\nb,1,0,0,0\na,1,1,1,1\na (from step 3),0,0,0,0\nb,0,0,1,0\n")
    cli.simulate(table, cli.write("s.yaml", STARTER), "-o", "run").expect(FAIL)
    [suite] = JUnitXml.fromfile(str(cli.folder / "run/junit.xml"))
    assert len({(case.classname, case.name) for case in suite}) == 5
    for step, case in enumerate(suite, 1):
        assert bool(case.result) == (step in (2, 3, 5))
        for failure in case.result:
            assert failure.text.startswith(failure.message)
            assert failure.text.count("(line") == 1 and f"step {step} (line" in failure.text
