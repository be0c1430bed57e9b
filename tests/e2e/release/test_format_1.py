"""Every release must open the files of format 1. If a test here fails, mend the program."""
import json
import shutil
import sqlite3
from contextlib import closing
from xml.etree import ElementTree

import pytest
import yaml

from daemon import Daemon
from harness import FAIL, GATE_FAULTY, GATE_INPUTS, GATE_OUTPUTS, PASS, ROOT

STORED = ROOT / "tests/format-1"
CAMPAIGN_RUN = "state/jobs/1/run"
FINDING = "step 5 (line 7, segment 'vehicle')"


@pytest.fixture(autouse=True)
def copies(cli):
    shutil.copytree(STORED, cli.folder, dirs_exist_ok=True)


def point_at_a_simulator(cli, name):
    """The stored port may be anyone's on this machine."""
    path = cli.folder / name
    path.write_text(path.read_text().replace("port: 15020", f"port: {cli.serve('spec.yaml')}"))
    return path


def point_run_at_a_simulator(cli, run):
    """A run's copy of its bench file is only used if it matches the recorded digest."""
    bench = point_at_a_simulator(cli, f"{run}/bench.yaml")
    manifest = json.loads((cli.folder / run / "run.json").read_text())
    manifest["files"]["bench"]["sha256"] = cli.digest(bench)
    cli.write(f"{run}/run.json", json.dumps(manifest))


def junit_cases(cli, run):
    tree = ElementTree.fromstring(cli("report", run, "--format", "junit").expect(PASS).out)
    return [(case.get("name"), *(child.tag for child in case)) for case in tree.iter("testcase")]


def start_daemon(cli):
    return Daemon(cli, yaml.safe_load(point_at_a_simulator(cli, "bench.yaml").read_text()))


def test_the_sequence_bench_file_and_specification_are_read_whole(cli):
    checked = cli("check", "sequence.csv", "-c", "bench.yaml", "--spec", "spec.yaml", "--json")
    expected = {"steps": 8, "segments": 3, "inputs": GATE_INPUTS, "outputs": GATE_OUTPUTS,
                "wrong_steps": 0, "covered": 8, "warnings": []}
    assert expected.items() <= checked.expect(PASS).json.items() and checked.err == ""


def test_the_sequence_plays_on_the_bench(cli):
    point_at_a_simulator(cli, "bench.yaml")
    cli("run", "sequence.csv", "-c", "bench.yaml", "-o", "run").expect(PASS)
    assert [(step["inputs"], step["expected"]) for step in cli.steps("run")] == [
        (step["inputs"], step["expected"]) for step in cli.steps("finished")]
    timing = cli.result("run")["timing"]
    assert (timing["period_us"], timing["grace_us"]) == (40000, 100000)


def test_the_campaign_plays(cli):
    result = cli.simulate("campaign.yaml", "spec.yaml").expect(PASS).json
    assert [run["verdict"] for run in result["runs"]] == ["pass", "pass"]
    run = cli.result(result["runs"][0]["folder"])
    assert (run["tags"], run["options"]["retries"]) == ({"firmware": "2.1"}, 1)


@pytest.mark.parametrize("run, cases, words", [
    ("finished", [("remote",), ("vehicle", "failure"), ("closing",)], "a vehicle alone does not"),
    ("interrupted", [("remote",), ("vehicle", "error"), ("closing", "skipped")], "4 of 8"),
    (CAMPAIGN_RUN, [("remote",), ("vehicle",), ("closing",)] * 2, "nightly")])
def test_run_folders_are_reported(cli, run, cases, words):
    assert junit_cases(cli, run) == cases
    page = cli("report", run, "--format", "html").expect(PASS).out
    assert all(text in page for text in (words, "technician", "rack-1"))


def test_the_log_is_drawn_to_its_last_step(cli):
    drawing = cli("report", "finished", "--format", "vcd").expect(PASS).out.splitlines()
    names = dict(line.split()[3:5] for line in drawing if line.startswith("$var"))
    changes = {name: "".join(line[0] for line in drawing if line[1:] == code)
               for code, name in names.items()}
    assert (changes["closed"], changes["open_gate"], changes["mismatch"]) == (
        "10101", "01010", "010")


def test_stored_runs_are_compared_with_each_other_and_with_new_ones(cli):
    worse = cli("diff", f"{CAMPAIGN_RUN}/001-sequence", "finished", "--json").expect(FAIL).json
    assert [FINDING in line for line in worse["new"]] == [True]
    assert "tag firmware: 2.1, then 2.2" in worse["differences"]

    cli.simulate("sequence.csv", "spec.yaml", "-o", "run").expect(PASS)
    better = cli("diff", "finished", "run", "--json").expect(PASS).json
    assert [FINDING in line for line in better["fixed"]] == [True]

    cli.simulate("campaign.yaml", "spec.yaml", "-o", "campaign").expect(PASS)
    assert cli("diff", CAMPAIGN_RUN, "campaign", "--json").expect(PASS).json["verdicts"] == []


def test_the_finished_run_gives_its_stored_result_again(cli):
    stored = cli.result("finished")
    point_run_at_a_simulator(cli, "finished")
    result = cli("resume", "finished", "--json").expect(FAIL).json
    for key in ("verdict", "complete", "steps", "findings", "segments", "tags", "header", "started",
                "ended", "host", "user"):
        assert result[key] == stored[key], key


def test_the_interrupted_run_is_resumed(cli):
    point_run_at_a_simulator(cli, "interrupted")
    result = cli("resume", "interrupted", "--json").expect(PASS).json
    assert result["complete"] and result["steps"]["run"] == 8
    assert [each["reason"] for each in result["interruptions"]] == ["interrupted"]
    assert (result["user"], result["tags"]) == ("technician", {"firmware": "2.1"})
    assert [step["step"] for step in cli.steps("interrupted")] == [1, 2, 3, 4, 4, 5, 6, 7, 8]
    assert (cli.folder / "interrupted/log.jsonl").read_bytes().startswith(
        (STORED / "interrupted/log.jsonl").read_bytes())


def test_the_daemon_lists_its_stored_jobs_and_runs(cli):
    # Job folders could rebuild all the rest, so only this shows that the database was read.
    with closing(sqlite3.connect(cli.folder / "state/plcbench.db")) as database, database:
        database.execute("UPDATE jobs SET message = 'only in the database' WHERE id = 2")
    daemon = start_daemon(cli)
    jobs = daemon.jobs()
    assert [(job["name"], job["user"], job["state"], job["verdict"]) for job in jobs.values()] == [
        ("campaign.yaml", "technician", "done", "pass"),
        ("sequence.csv", "technician", "done", "fail"),
        ("sequence.csv", "technician", "queued", None)]
    assert (jobs[2]["message"], jobs[3]["at"]) == ("only in the database", 4070988000)
    assert [(run["job"], run["verdict"], run["findings"], run["tags"], run["folder"])
            for run in daemon.history()] == [
        (2, "fail", 1, {"firmware": "2.2"}, str(daemon.state / "jobs/2/run")),
        (1, "pass", 0, {"firmware": "2.1"}, str(daemon.state / "jobs/1/run/002-sequence")),
        (1, "pass", 0, {"firmware": "2.1"}, str(daemon.state / "jobs/1/run/001-sequence"))]
    assert daemon.submit("sequence.csv") == 4


def test_the_daemon_plays_a_job_that_was_left_in_its_queue(cli):
    with closing(sqlite3.connect(cli.folder / "state/plcbench.db")) as database, database:
        database.execute("UPDATE jobs SET at = NULL WHERE id = 3")
    job = start_daemon(cli).wait_until_done(3)
    result = cli.result(job["folder"])
    assert (job["verdict"], result["steps"]["run"]) == ("pass", 8)
    assert (result["user"], result["tags"]) == ("technician", {"firmware": "2.3"})


def test_a_lost_database_is_rebuilt_from_the_stored_jobs(cli):
    (cli.folder / "state/plcbench.db").unlink()
    assert [job["verdict"] for job in start_daemon(cli).jobs().values()] == ["pass", "fail", None]


def test_the_numeric_run_gives_its_stored_result_and_its_reports_again(cli):
    stored = cli.result("numeric")
    result = cli("resume", "numeric", "--json").expect(FAIL).json
    for key in ("verdict", "steps", "findings", "segments", "waits", "numeric_inputs",
                "numeric_outputs", "nevers"):
        assert result[key] == stored[key], key
    assert "speed: expected 725 \u00b1 0.5 rpm, observed 732.25" in cli(
        "report", "numeric", "--format", "html").expect(PASS).out
    assert "r732.25 " in cli("report", "numeric", "--format", "vcd").expect(PASS).out


def test_a_boolean_run_keeps_every_key_of_its_result_and_its_log(cli):
    def keys(value, path=""):
        if isinstance(value, list):
            return {key for item in value for key in keys(item, path)}
        if not isinstance(value, dict):
            return {(path, type(value))}
        return {key for name, item in value.items() for key in keys(item, f"{path}/{name}")}

    bench = cli.folder / "bench.yaml"
    bench.write_text(bench.read_text().replace("15020", str(cli.serve(GATE_FAULTY))))
    cli("run", "sequence.csv", "-c", bench, "-o", "run", "--tag", "firmware=2.2").expect(FAIL)
    assert keys(cli.result("finished")) <= keys(cli.result("run"))
    assert keys(cli.log("finished")) <= keys(cli.log("run"))
