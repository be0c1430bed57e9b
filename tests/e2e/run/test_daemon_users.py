"""Who can keep a daemon from its bench, and what those who cannot reach it are told."""
import os
import shutil
import tempfile
from pathlib import Path

import pytest

from daemon import Daemon
from harness import ERROR, GATE, PASS, PLCBENCH, gate_bench, tcp_device, wait_for

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as another user")

GROUP = 54321


def nobody(*groups):
    return {"user": "nobody", "group": "nogroup", "extra_groups": list(groups)}


@pytest.fixture
def commons():
    """A folder that anyone can use, with the program in it."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        shutil.copy(PLCBENCH, Path(folder) / "plcbench")
        yield Path(folder)


@pytest.fixture
def port():
    """A serial port that only root and GROUP may use."""
    ends = os.openpty()
    path = os.ttyname(ends[1])
    os.chown(path, 0, GROUP)
    os.chmod(path, 0o660)
    yield path
    for end in ends:
        os.close(end)


def mixed_bench(server, port):
    bench = gate_bench(tcp_device(server.port))
    bench["devices"]["relays"] = {"driver": "modbus-rtu", "port": port, "baud": 115200,
                                  "parity": "none", "unit": 1}
    bench["inputs"]["lamp"] = {"device": "relays", "coil": 0}
    return bench


def start_daemon_as(cli, commons, bench, user):
    path = shutil.copy(cli.write("other.yaml", bench), commons)
    process = cli.start("daemon", "-c", path, "--state", "state", program="./plcbench",
                        cwd=commons, **user)
    wait_for(lambda: (commons / "state/socket").exists() or process.poll())
    assert process.poll() is None, cli.finish(process).err
    return process


def test_a_daemon_that_cannot_use_one_device_reserves_none(cli, server, port, commons):
    stranger = start_daemon_as(cli, commons, mixed_bench(server, port), nobody())
    Daemon(cli, mixed_bench(server, port))
    stranger.terminate()
    assert f"join its group '{GROUP}'" in cli.finish(stranger).err


def test_a_holder_counts_only_while_it_may_use_the_port(cli, server, port, commons):
    bench = mixed_bench(server, port)
    bench["devices"]["plc"] = {**bench["devices"]["relays"], "unit": 2}
    holder = start_daemon_as(cli, commons, bench, nobody(GROUP))
    another = ["daemon", "-c", cli.write("bench.yaml", bench), "--state", "another"]
    assert f"process {holder.pid} of user nobody" in cli(*another).expect(ERROR).err

    os.chown(port, 0, GROUP + 1)
    daemon = Daemon(cli, bench)
    assert f"process {daemon.process.pid} " in cli(*another).expect(ERROR).err
    holder.kill()
    holder.wait()
    assert f"process {daemon.process.pid} " in cli(*another).expect(ERROR).err


def test_a_bench_that_was_incomplete_is_reserved_before_a_job(cli, server, port):
    late = Daemon(cli, mixed_bench(server, str(cli.folder / "adapter")))
    assert "plugged in" in late.messages()
    other = cli.start("daemon", "-c", cli.write("other.yaml", mixed_bench(server, port)),
                      "--state", "other")
    wait_for((cli.folder / "other/socket").exists)
    (cli.folder / "adapter").symlink_to(port)
    job = late("submit", GATE, "--wait", "--json").expect(ERROR).json
    assert "has a daemon already" in job["message"] and f"process {other.pid} " in job["message"]


def test_someone_outside_the_group_is_told_which_to_join(cli, server, commons):
    (commons / "run").mkdir(mode=0o750)
    os.chown(commons / "run", 0, GROUP)
    os.chmod(commons / "run", 0o2750)
    cli.start("daemon", "-c", cli.write("bench.yaml", gate_bench(tcp_device(server.port))),
              "--state", "state", "--socket", commons / "run/socket")

    def status(user):
        return cli("status", "--socket", "run/socket", program="./plcbench", cwd=commons, **user)

    wait_for(lambda: status(nobody(GROUP)).status == PASS)
    assert f"join the group '{GROUP}'" in status(nobody()).expect(ERROR).err
