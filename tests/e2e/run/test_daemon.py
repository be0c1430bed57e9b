"""The daemon's everyday work."""
import datetime
import os
import shutil
import signal
import socket
import stat
import subprocess
import time
from pathlib import Path

import pytest

from daemon import Daemon, result_of
from harness import (ERROR, FAIL, GATE, GATE_HEADER, PASS, PLCBENCH, ROOT, STALL_PROOF, USAGE,
                     gate_bench, tcp_device, wait_for)

SHORT = f"{GATE_HEADER}\n1,0,0,0,0,0\n1,0,0,1,0,0\n"
ENDLESS = f"{GATE_HEADER},hold\n0,0,1,0,0,1,8h\n"


@pytest.fixture
def daemon(cli, server):
    cli.write("short.csv", SHORT)
    cli.write("endless.csv", ENDLESS)
    return Daemon(cli, gate_bench(tcp_device(server.port), timing=STALL_PROOF))


def clock(seconds_ahead):
    return time.strftime("%H:%M:%S", time.localtime(time.time() + seconds_ahead))


def test_wait_exits_with_the_verdict(cli, gate, daemon):
    job = daemon("submit", GATE, "--wait", "--json").expect(PASS).json
    assert job["runs"] == [job["folder"]] and result_of(job)["steps"]["run"] == 35
    assert result_of(job)["files"]["sequence"]["path"] == str(GATE)
    gate.ignores_closed = True
    daemon("submit", "short.csv", "--wait").expect(FAIL)
    assert stat.S_IMODE(daemon.socket.stat().st_mode) == 0o660


def test_a_bad_file_is_refused_at_once(cli, daemon):
    cli.write("bad.csv", "in:nope,out:open_gate\n0,0\n")
    assert "bad.csv:1:1: " in daemon("submit", "bad.csv").expect(USAGE).err
    assert daemon.jobs() == {}


def test_a_queued_campaign_is_immune_to_edits_and_waits_for_the_bench(cli, gate, daemon):
    holder = cli.start("io", "-c", "bench.yaml", "watch")
    holder.stdout.readline()
    number = daemon.submit(cli.write("c.yaml", {"sequences": ["sh*.csv", "short.csv"]}))
    cli.write("short.csv", "broken")
    assert str(holder.pid) in wait_for(
        lambda: (daemon.jobs()[number].get("progress") or {}).get("waiting"))
    holder.terminate()
    job = daemon.wait_until_done(number)
    assert job["verdict"] == "pass" and len(job["runs"]) == 2


def test_status_shows_progress_and_cancel_stops_safely(cli, gate, daemon):
    running, queued = daemon.submit("endless.csv"), daemon.submit("short.csv")
    progress = wait_for(lambda: (daemon.jobs()[running].get("progress") or {}).get("time_left_s"))
    assert 7.9 * 3600 < progress < 8.1 * 3600 and " left" in daemon("status").out
    assert daemon.jobs()[queued]["expected_start"] > time.time() + 7.9 * 3600
    wait_for(lambda: gate.opening)
    for number in (queued, running):
        daemon("cancel", number).expect(PASS)
        assert daemon.wait_until_done(number)["verdict"] == "aborted"
    assert gate.is_safe() and daemon.jobs()[queued]["runs"] == []
    daemon("cancel", running).expect(USAGE)
    daemon("cancel", 99).expect(USAGE)


def test_a_job_for_later_lets_others_pass(daemon):
    later = daemon.submit("short.csv", "--at", clock(3600))
    daemon("submit", "short.csv", "--wait").expect(PASS)
    assert daemon.jobs()[later]["state"] == "queued"
    soon = daemon.wait_until_done(daemon.submit("short.csv", "--at", clock(2)))
    started = datetime.datetime.fromisoformat(result_of(soon)["started"])
    assert started.timestamp() >= soon["at"]


def test_until_aborts_safely_and_the_run_can_be_resumed(cli, gate, daemon):
    submitted = daemon("submit", "endless.csv", "--until", clock(4), "--json").expect(PASS)
    assert "will not fit" in submitted.err
    job = daemon.wait_until_done(submitted.json["id"])
    assert job["verdict"] == "aborted" and "--until" in job["message"] and gate.is_safe()
    cli.start("resume", job["runs"][0])
    wait_for(lambda: gate.resets == 2)


@pytest.mark.parametrize("file", ["held.csv", "campaign.yaml"])
@pytest.mark.parametrize("faulty", [False, True])
def test_a_job_follows_its_folder_when_that_is_resumed_by_hand(cli, gate, daemon, file, faulty):
    cli.write("held.csv", f"{GATE_HEADER},hold\n0,0,1,0,0,1,2s\n1,1,0,0,0,0,\n1,0,0,1,0,0,\n")
    cli.write("campaign.yaml", {"sequences": [{"file": "held.csv"}]})
    number = daemon.submit(file)
    wait_for(lambda: gate.opening)
    daemon("cancel", number).expect(PASS)
    job = daemon.wait_until_done(number)
    assert (job["verdict"], job["message"], job["interruptions"]) == ("aborted", "cancelled", 0)

    gate.ignores_closed = faulty
    cli("resume", job["folder"]).expect(FAIL if faulty else PASS)
    assert len(daemon("prune", "--keep", 0, "--dry-run", "--json").json["jobs"]) == (not faulty)
    resumed = {**job, "verdict": "fail" if faulty else "pass", "message": None, "interruptions": 1,
               "ended": datetime.datetime.fromisoformat(result_of(job)["ended"]).timestamp()}
    assert daemon.jobs()[number] == resumed
    assert [run["verdict"] for run in daemon.history()] == [resumed["verdict"]]

    daemon.kill()
    (daemon.state / "plcbench.db").unlink()
    daemon.start()
    assert daemon.jobs()[number] == resumed


def test_a_bench_that_a_job_holds_names_the_job(cli, gate, daemon):
    daemon("submit", "short.csv", "--wait").expect(PASS)
    number = daemon.submit("endless.csv")
    wait_for(lambda: gate.opening)
    refusal = cli("safe", "-c", "bench.yaml").expect(ERROR).err
    assert f"job {number} (process {daemon.workers()[0]} " in refusal
    assert f"plcbench cancel {number}" in refusal


@pytest.mark.parametrize("begin, end, status", [(-2, 6, PASS), (-6, 2, PASS), (2, 10, ERROR),
                                                (-10, -2, ERROR)])
def test_only_after_submits_only_within_its_hours(daemon, begin, end, status):
    hours = [time.strftime("%H:%M", time.localtime(time.time() + 3600 * n)) for n in (begin, end)]
    daemon("submit", "short.csv", "--only-after", hours[0]).expect(USAGE)
    daemon("submit", "short.csv", "--only-after", hours[0], "--until", hours[1]).expect(status)
    assert len(daemon.jobs()) == (status == PASS)


def test_a_job_whose_until_comes_before_its_turn_is_not_said_to_be_resumable(daemon):
    first = daemon.submit("endless.csv", "--until", clock(6))
    submitted = daemon("submit", "short.csv", "--until", clock(3), "--json").expect(PASS)
    assert "will not start" in submitted.err and "resumed" not in submitted.err
    job = daemon.wait_until_done(submitted.json["id"])
    assert job["verdict"] == "aborted" and "submit it again" in job["message"]
    assert job["folder"] is None and "stopped" in daemon.wait_until_done(first)["message"]


def test_sighup_rereads_the_bench_and_survives_a_broken_one(cli, server, daemon):
    cli.write("bench.yaml", "devices: 3")
    daemon("submit", "short.csv", "--wait").expect(PASS)
    daemon.process.send_signal(signal.SIGHUP)
    wait_for(lambda: "stays as it was" in daemon.messages())
    cli.write("bench.yaml", gate_bench(tcp_device(server.port), name="renamed"))
    daemon.process.send_signal(signal.SIGHUP)
    wait_for(lambda: "bench.yaml again" in daemon.messages())
    assert result_of(daemon("submit", "short.csv", "--wait", "--json").json)["bench"] == "renamed"


def test_history_filters_survives_losing_the_database_and_prunes_only_passes(cli, gate, daemon):
    daemon("submit", "short.csv", "--wait", "--tag", "fw=1").expect(PASS)
    daemon("submit", GATE, "--wait", "--tag", "fw=2' OR 1=1 --").expect(PASS)
    gate.ignores_closed = True
    daemon("submit", "short.csv", "--wait", "--tag", "fw=1").expect(FAIL)
    queued = daemon.submit("short.csv", "--at", clock(3600))

    def found(*filters):
        return [run["job"] for run in daemon.history(*filters)]

    assert found("--verdict", "pass") == [2, 1] and found("--tag", "fw=1") == [3, 1]
    assert found("--tag", "fw=2' OR 1=1 --") == found("--sequence", "*sic*") == [2]
    assert found("--since", "2020-01-01", "--limit", 1) == [3]
    assert found("--until", "2020-01-01") == []

    before = daemon.history()
    daemon.kill()
    (daemon.state / "plcbench.db").unlink()
    daemon.start()
    assert daemon.history() == before and daemon.jobs()[queued]["state"] == "queued"

    daemon("prune").expect(USAGE)
    daemon("prune", "--older-than", "1d").expect(PASS)
    daemon("prune", "--keep", 0, "--dry-run").expect(PASS)
    assert found() == [3, 2, 1]
    daemon("prune", "--keep", 1).expect(PASS)
    assert found() == [3, 2] and not Path(before[2]["folder"]).exists()


def test_one_daemon_for_each_bench(cli, daemon):
    second = cli("daemon", "-c", "bench.yaml", "--state", "other")
    assert f"process {daemon.process.pid}" in second.expect(ERROR).err
    cli("run", "short.csv", "-c", "bench.yaml").expect(PASS)


def test_a_manual_reset_is_refused_and_no_reset_allows_one_job(cli, server):
    manual = cli.write("m.yaml", gate_bench(tcp_device(server.port), reset={"manual": True}))
    assert "manual reset" in cli("daemon", "-c", manual, "--state", "s").expect(USAGE).err
    daemon = Daemon(cli, gate_bench(tcp_device(server.port), reset=None))
    daemon.submit(GATE)
    assert "a second job" in daemon("submit", GATE).expect(USAGE).err


def test_with_no_reset_a_job_left_in_the_queue_is_the_one_job(cli, server):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port), reset=None))
    daemon.submit(GATE, "--at", clock(3600))
    daemon.kill()
    daemon.start()
    assert "a second job" in daemon("submit", GATE).expect(USAGE).err


def test_a_job_is_not_played_once_the_bench_has_lost_its_reset(cli, gate, server, daemon):
    first, second = daemon.submit("endless.csv"), daemon.submit("short.csv")
    wait_for(lambda: gate.opening)
    cli.write("bench.yaml", gate_bench(tcp_device(server.port), reset=None))
    daemon.process.send_signal(signal.SIGHUP)
    daemon("cancel", first).expect(PASS)
    job = daemon.wait_until_done(second)
    assert job["verdict"] == "error" and "a second job" in job["message"] and job["runs"] == []


def test_systemd_hears_of_readiness_and_life(cli, server):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        systemd.settimeout(60)
        address = "@" + systemd.getsockname()[1:].decode()
        Daemon(cli, gate_bench(tcp_device(server.port)),
               env={**os.environ, "NOTIFY_SOCKET": address})
        assert [systemd.recv(99) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]


def test_the_units_pass_systemd_analyze(cli):
    units = [cli.write(unit.name, unit.read_text().replace("/usr/bin/plcbench", PLCBENCH))
             for unit in (ROOT / "config").glob("*@.*")]
    assert len(units) == 3
    verified = subprocess.run([shutil.which("systemd-analyze"), "verify", "--man=no", *units],
                              capture_output=True, text=True)
    assert verified.returncode == 0 and "plcbench" not in verified.stderr, verified.stderr
