"""Reports, read by the programs that they are meant for; and diff."""
import os
import shutil
import subprocess

import pytest
from junitparser import JUnitXml

from harness import (ABORTED, ERROR, EXAMPLES, FAIL, GATE, GATE_FAULTY, GATE_HEADER, GATE_LOGIC,
                     PASS, USAGE, gate_bench, tcp_device, wait_for)

HOSTILE = "<script>document.title='owned'</script>&\"'"
THREE = f"segment,{GATE_HEADER},hold\ngood,1,0,0,0,0,0\nbad,1,0,0,1,0,0\nlong,0,0,1,0,0,1,1s\n"


def junit(path):
    """Each case's name and what became of it. The suites' counts must agree."""
    cases = []
    for suite in JUnitXml.fromfile(str(path)):
        own = [(case.name, type(case.result[0]).__name__ if case.result else "pass")
               for case in suite]
        kinds = [kind for _, kind in own]
        assert (suite.tests, suite.failures, suite.errors, suite.skipped) == (
            len(own), kinds.count("Failure"), kinds.count("Error"), kinds.count("Skipped"))
        cases += own
    return cases


def browse(cli, page):
    """The page as Chromium understands it."""
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
             "--disable-background-networking", "--disable-component-update",
             "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={cli.folder / 'profile'}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    return subprocess.run([shutil.which("chromium"), *flags, "--dump-dom", page.as_uri()],
                          capture_output=True, text=True, timeout=300, check=True).stdout


def test_chromium_shows_the_finding_and_runs_nothing_of_the_users(cli):
    quoted = '"' + HOSTILE.replace('"', '""') + '"'
    sequence = cli.write("s.csv", f"segment,{GATE_HEADER},note\n{quoted},1,0,0,0,0,0\n"
                         ",1,0,0,1,0,0,<img src=x>\033\uffff\n")
    cli.simulate(sequence, GATE_FAULTY, "-o", "run", "--tag", f"a={HOSTILE}\a").expect(FAIL)
    page = browse(cli, cli.folder / "run/report.html")
    assert "<title>\u2718 FAIL" in page and "open_gate: expected 0, observed 1" in page
    assert page.index("FAIL") < page.index("What was tested") < page.index("Timing diagram")
    assert page.count("<svg") >= 2 and "&lt;script&gt;" in page
    assert not any(word in page for word in ("<script", "<img", "<link", "http:", "https:"))
    assert junit(cli.folder / "run/junit.xml") == [(HOSTILE, "Failure")]


@pytest.mark.parametrize("spec, flags, kinds", [
    (GATE_LOGIC, [], ["pass", "pass", "pass"]), (GATE_FAULTY, [], ["pass", "Failure", "pass"]),
    (GATE_FAULTY, ["--fail-fast"], ["pass", "Failure", "Skipped"]),
    (GATE_LOGIC, ["--delay", "40ms"], ["pass", "pass", "Error"])])
def test_junit_keeps_failure_error_and_skipped_apart(cli, spec, flags, kinds):
    cli.simulate(cli.write("s.csv", THREE), spec, "-o", "run", *flags)
    assert junit(cli.folder / "run/junit.xml") == list(zip(["good", "bad", "long"], kinds))


@pytest.mark.parametrize("how", ["terminate", "kill"])
def test_an_interrupted_run_has_reports_and_none_is_green(cli, gate, server, how):
    process = cli.start_run(gate_bench(tcp_device(server.port)),
                            cli.write("s.csv", THREE.replace("1s", "1h")), "-o", "run")
    wait_for(lambda: {"event": "initialised", "segment": 3} in cli.log("run"))
    getattr(process, how)()
    assert process.wait() in (ABORTED, -9)
    cli("report", "run", "--format", "junit", "-o", "j.xml").expect(PASS)
    assert [kind for _, kind in junit(cli.folder / "j.xml")] == ["pass", "pass", "Error"]
    assert "2 of 3 steps were run" in cli("report", "run", "--format", "html").expect(PASS).out
    assert "#" in cli("report", "run", "--format", "vcd").expect(PASS).out


def test_a_pass_that_was_left_unsafe_is_not_green(cli, gate, server):
    gate.accepts = lambda request: not (gate.steps == 34 and request.function == 15)
    cli.run(gate_bench(tcp_device(server.port)), GATE, "-o", "run").expect(ERROR)
    assert junit(cli.folder / "run/junit.xml") == [("sic", "pass"), ("(the bench)", "Error")]


def changes(vcd, name):
    """A signal's values in time, from the text of a dump."""
    [code] = [line.split()[3] for line in vcd.splitlines() if line.endswith(f" {name} $end")]
    time, found = 0, []
    for line in vcd.split("$enddefinitions")[1].splitlines():
        if line.startswith("#"):
            time = int(line[1:])
        elif line[1:] == code and line[0] in "01":
            found.append((time, int(line[0])))
    return found


def test_gtkwave_reads_the_vcd_with_its_times(cli):
    late = cli.write("f.yaml", (EXAMPLES / "protection.yaml").read_text().replace("3s", "4s"))
    cli.simulate(EXAMPLES / "protection-timers.csv", late, "-o", "run").expect(FAIL)
    cli("report", "run", "--format", "vcd", "-o", "run.vcd").expect(PASS)
    subprocess.run(["vcd2fst", "run.vcd", "run.fst"], cwd=cli.folder, check=True)
    vcd = subprocess.run(["fst2vcd", "run.fst"], cwd=cli.folder, check=True, text=True,
                         capture_output=True).stdout
    shaken, tripped = changes(vcd, "VIBR")[1], changes(vcd, "AAD")[1]
    assert (shaken[1], tripped[1]) == (1, 1) and 5_000_000 <= tripped[0] - shaken[0] <= 5_005_000
    assert [value for _, value in changes(vcd, "mismatch")] == [0, 1]


def test_a_report_stays_small_however_much_goes_wrong(cli):
    outputs = [f"output_with_a_long_name_{i}" for i in range(200)]
    spec = cli.write("s.yaml", {"inputs": ["a"], "outputs": outputs,
                                "logic": dict.fromkeys(outputs, "NOT a")})
    rows = [f"s{i},1" + ",1" * 200 for i in range(1200)]
    cli.simulate(cli.write("s.csv", "\n".join([",".join(["segment", "a", *outputs]), *rows])), spec,
                 "-o", "run", "--max-findings", 1000).expect(FAIL)
    assert (cli.folder / "run/report.html").stat().st_size < 2_000_000


@pytest.fixture
def runs(cli):
    def run(name, spec, *flags, what=GATE):
        cli.simulate(what, spec, "-o", name, *flags)
        return name
    return run


def lists(finished):
    return {key: len(value) for key, value in finished.json.items()
            if isinstance(value, list) and value}


def test_diff_of_runs(cli, runs):
    good = runs("good", GATE_LOGIC, "--tag", "fw=1")
    bad = runs("bad", GATE_FAULTY, "--tag", "fw=2")
    assert lists(cli("diff", good, good, "--json").expect(PASS)) == {}
    assert "tag fw: 1, then 2" in cli("diff", good, bad).expect(FAIL).out
    assert lists(cli("diff", good, bad, "--json"))["new"] == 1
    assert lists(cli("diff", bad, good, "--json").expect(PASS))["fixed"] == 1
    assert lists(cli("diff", bad, bad, "--json").expect(PASS)) == {"unchanged": 1}
    slow = runs("slow", GATE_LOGIC, "--delay", "30ms")
    assert "slower" in lists(cli("diff", good, slow, "--json").expect(FAIL))
    dead = runs("dead", GATE_LOGIC, "--fault", "close_gate=stuck-1")
    found = lists(cli("diff", bad, dead, "--json").expect(FAIL))
    assert "fixed" not in found and found["not_retested"] == 1
    cli("diff", good, "nowhere").expect(USAGE)


def test_a_campaign_has_reports_and_a_diff(cli, runs):
    cli.write("three.csv", THREE)
    campaign = cli.write("c.yaml", {"on_failure": "stop", "sequences": ["three.csv", str(GATE)]})
    good, bad = runs("good", GATE_LOGIC, what=campaign), runs("bad", GATE_FAULTY, what=campaign)
    assert [kind for _, kind in junit(cli.folder / "bad/junit.xml")] == [
        "pass", "Failure", "pass", "Skipped"]
    page = (cli.folder / "bad/report.html").read_text()
    assert "0 of 2 runs passed" in page and "Timing diagram" in page
    assert cli("report", bad).expect(PASS).out == page
    assert cli("diff", good, bad, "--json").expect(FAIL).json["new"][0].startswith("001-three: ")
    cli("diff", bad, good).expect(PASS)
