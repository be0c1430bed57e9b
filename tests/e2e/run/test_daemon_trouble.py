"""Whatever happens in the night, the morning's result is true."""
import collections
import contextlib
import json
import os
import random
import signal
import socket
import sqlite3
import subprocess
import time
from pathlib import Path

import pytest

from daemon import Daemon, result_of
from harness import (ERROR, GATE, GATE_HEADER, PASS, gate_bench, long_gate_sequence, tcp_device,
                     wait_for)
from peer import once

ENDLESS = f"{GATE_HEADER},hold\n0,0,1,0,0,1,8h\n"
QUICK = {"period": "5ms", "settle": "1ms", "stable_for": "0ms", "grace": "10ms"}


def segmented_gate():
    header, *rows = long_gate_sequence(1).splitlines()
    body = [f"{name if i == 0 else ''},{row}" for name in "abc" for i, row in enumerate(rows[:18])]
    return "\n".join([f"segment,{header}", *body]) + "\n"


def check_folder(folder):
    """Returns the steps that the log shows as right."""
    assert json.loads((folder / "result.json").read_text())["format"] == 1
    lines = [json.loads(line) for line in (folder / "log.jsonl").read_text().splitlines()]
    return {line["step"] for line in lines if line.get("result") == "ok"}


@pytest.mark.parametrize("faulty", [False, True])
def test_fifty_kills_leave_every_job_finished_once_and_right(cli, gate, server, faulty):
    gate.ignores_closed = faulty
    files = [cli.write("s.csv", segmented_gate()),
             cli.write("c.yaml", {"sequences": [{"file": "s.csv", "repeat": 2}]})]
    daemon = Daemon(cli, gate_bench(tcp_device(server.port), timing=QUICK))
    chance = random.Random(faulty)
    accepted = []
    for kill in range(50):
        if kill % 4 == 0 or all(job["state"] == "done" for job in daemon.jobs().values()):
            accepted.append(daemon.submit(chance.choice(files)))
        time.sleep(chance.uniform(0, 0.45))
        victims = chance.choice(["worker", "daemon", "both"])
        workers = daemon.workers()
        for worker in workers if victims != "daemon" else []:
            with contextlib.suppress(ProcessLookupError):
                os.kill(worker, signal.SIGKILL)
        if victims != "worker" or not workers:
            daemon.kill()
            daemon.start()

    jobs = [daemon.wait_until_done(number) for number in accepted]
    assert list(daemon.jobs()) == accepted and gate.is_safe()
    interruptions = 0
    for job in jobs:
        assert job["verdict"] == ("fail" if faulty else "pass"), daemon.messages()[-3000:]
        for folder in map(Path, job["runs"]):
            right = check_folder(folder)
            assert faulty or right == set(range(1, 55))
            endings = collections.Counter(line.get("reason") for line in cli.log(folder))
            assert endings["finished"] == 1
            interruptions += len(cli.result(folder)["interruptions"])
    assert interruptions >= 5


def test_a_kill_loses_at_most_a_second_of_the_log(cli, gate, server):
    process = cli.start_run(gate_bench(tcp_device(server.port)),
                            cli.write("s.csv", long_gate_sequence(50)), "-o", "run")
    wait_for(lambda: gate.steps > 120)
    process.kill()
    process.wait()
    assert gate.steps - len(cli.steps("run")) <= 50


def test_a_crashed_job_is_made_safe_recorded_and_resumed(cli, gate, server):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port)))
    number = daemon.submit(cli.write("s.csv", ENDLESS))
    wait_for(lambda: gate.opening and cli.log(daemon.jobs()[number]["folder"]))
    seen_safe = []
    gate.after_write = lambda request: seen_safe.append(gate.is_safe())
    os.kill(daemon.workers()[0], signal.SIGKILL)
    [crash] = wait_for(lambda: result_of(daemon.jobs()[number])["interruptions"])
    assert "signal 9" in crash["message"] and crash["safe_state"] and any(seen_safe)


def test_what_a_command_has_started_dies_with_the_job_but_outlives_the_command(cli, server):
    # The child holds a lock for as long as it lives. Only the first call waits for its child.
    cli.write("load", """#!/bin/sh
flock -w 1 lock true || exit 1
test -e called && { (sleep 1; touch outlived) & exit 0; }
flock lock sh -c 'sleep 0.3; touch called; sleep 20' & wait
""").chmod(0o755)
    daemon = Daemon(cli, gate_bench(tcp_device(server.port), commands={"load": ["./load"]}))
    number = daemon.submit(
        cli.write("c.yaml", {"sequences": [{"file": str(GATE), "before": "load"}]}))
    wait_for((cli.folder / "called").exists)
    os.kill(daemon.workers()[0], signal.SIGKILL)
    assert daemon.wait_until_done(number)["verdict"] == "pass"
    wait_for((cli.folder / "outlived").exists)


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_a_job_ends_safely_with_its_daemon_and_goes_on_with_the_next(cli, gate, server, how):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port)))
    daemon.submit(cli.write("s.csv", ENDLESS))
    wait_for(lambda: gate.opening and gate.resets)
    daemon.process.send_signal(how)
    daemon.process.wait()
    wait_for(gate.is_safe)
    daemon.start()
    wait_for(lambda: gate.resets == 2)


def test_a_lost_link_is_resumed_a_bounded_number_of_times(cli, gate, server):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port, retries=0)), "--resumes", 2)
    gate.accepts = once(lambda request: gate.steps == 9 and request.function == 2,
                        server.drop_links)
    job = daemon("submit", GATE, "--wait", "--json").expect(PASS).json
    assert len(result_of(job)["interruptions"]) == 1

    gate.accepts = once(lambda request: gate.steps == 9 and request.function == 2, server.unplug)
    job = daemon("submit", GATE, "--wait", "--json").expect(ERROR).json
    assert len(result_of(job)["interruptions"]) == 2 and "cannot connect" in job["message"]
    assert daemon.process.poll() is None


def test_garbage_and_silence_disturb_neither_the_daemon_nor_its_job(cli, gate, server):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port)))
    number = daemon.submit(cli.write("s.csv", long_gate_sequence(2)))
    secret = cli.write("secret.csv", GATE.read_text())
    garbage = [random.Random(1).randbytes(5000), b"[]\n", b"x" * 2_000_000, b'{"command":7}\n',
               b'{"command":"submit"}\n', b'{"command":"submit","files":[{"size":-1}]}\n',
               b'{"command":"submit","files":[{"size":900}]}\nshort',
               json.dumps({"command": "submit", "files": [
                   {"path": str(secret), "file": str(secret), "size": 0}]}).encode() + b"\n"]
    with contextlib.ExitStack() as clients:
        for message in [b""] * 100 + garbage:
            client = clients.enter_context(socket.socket(socket.AF_UNIX))
            client.connect(os.path.relpath(daemon.socket))
            with contextlib.suppress(ConnectionError):
                client.sendall(message)
        assert b"no header" in client.recv(999)
        job = daemon.wait_until_done(number)
    assert job["verdict"] == "pass" and result_of(job)["timing"]["min_settle_us"] >= 15000
    assert list(daemon.jobs()) == [number]
    wait_for(lambda: not any((daemon.state / "incoming").iterdir()))


def test_a_corrupt_database_stops_the_daemon_with_the_way_out(cli, gate, server):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port)))
    number = daemon.submit(cli.write("s.csv", ENDLESS))
    wait_for(lambda: gate.opening and gate.resets)
    daemon.process.send_signal(signal.SIGSTOP)
    os.kill(daemon.workers()[0], signal.SIGKILL)
    daemon.kill()
    database = daemon.state / "plcbench.db"
    for file in daemon.state.glob("plcbench.db*"):
        file.write_bytes(b"rubbish" * 1000)
    assert "move it aside" in cli(*daemon.arguments).expect(ERROR).err and gate.is_safe()
    cli(*daemon.arguments, "--bad-database-status", 78).expect(78)
    database.unlink()
    daemon.start()
    assert daemon.jobs()[number]["state"] == "running"


def test_a_query_that_is_left_open_disturbs_no_daemon(cli, server):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port)))
    path = daemon.state / "plcbench.db"
    with contextlib.closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as reader:
        reader.execute("BEGIN")
        assert reader.execute("SELECT * FROM jobs").fetchall() == []
        daemon("submit", GATE, "--wait").expect(PASS)
        daemon.process.terminate()
        assert daemon.process.wait() == 0
        daemon.start()
        assert [run["verdict"] for run in daemon.history()] == ["pass"]


@pytest.fixture
def small_disk(cli):
    folder = cli.folder / "disk"
    folder.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=1m", "none", folder]).returncode:
        pytest.skip("cannot mount a small file system")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def test_a_full_disk_ends_the_job_as_an_error_and_safely(cli, gate, server, small_disk):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port)), state="disk/state")
    number = daemon.submit(cli.write("s.csv", long_gate_sequence(100)))
    wait_for(lambda: gate.steps > 5)
    with contextlib.suppress(OSError):
        (small_disk / "filler").write_bytes(bytes(2 << 20))
    job = daemon.wait_until_done(number)
    assert job["verdict"] == "error" and "No space left" in job["message"] and gate.is_safe()
    assert result_of(job)["verdict"] == "error"

    with contextlib.suppress(OSError):
        (small_disk / "more").write_bytes(bytes(2 << 20))
    assert "No space left" in daemon("submit", GATE).expect(ERROR).err
    (small_disk / "filler").unlink()
    daemon("submit", GATE, "--wait").expect(PASS)


@pytest.mark.parametrize("restarts", [False, True])
def test_a_bench_that_was_left_driven_is_made_safe_once_it_answers(cli, gate, server, restarts):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port, retries=0)), "--resumes", 0)
    gate.accepts = lambda request: gate.steps < 9
    job = daemon("submit", GATE, "--wait", "--json").expect(ERROR).json
    assert "safe state could NOT be applied" in job["message"] and not gate.is_safe()
    if restarts:
        daemon.kill()
    gate.accepts = lambda request: True
    if restarts:
        daemon.start()
    wait_for(lambda: gate.is_safe() and not (daemon.state / "unsafe").exists())


def test_history_has_no_verdict_for_a_running_job_and_hides_no_campaign(cli, gate, server):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port), commands={"no": ["false"]}))
    number = daemon.submit(cli.write("s.csv", long_gate_sequence(1000)))
    wait_for(lambda: gate.steps > 3)
    assert daemon.history() == []
    daemon("cancel", number).expect(PASS)
    campaign = cli.write("c.yaml", {"sequences": [str(GATE), {"file": str(GATE), "before": "no"}]})
    daemon("submit", campaign, "--wait").expect(ERROR)
    assert sorted(run["verdict"] for run in daemon.history()) == ["aborted", "error", "pass"]
    assert daemon.history("--verdict", "error")[0]["sequence"].endswith("c.yaml")
