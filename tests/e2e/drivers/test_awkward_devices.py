"""The ways in which real Modbus devices differ from the book."""
import math
import os
import resource
import time

import pytest

from harness import (ERROR, FAIL, GATE, GATE_HEADER, GATE_LOGIC, INCONCLUSIVE, PASS, ROOT,
                     gate_bench, tcp_device, wait_for)
from peer import Gate

COUNTER = {"input_register": 0}
FREE_RUNNING = {"period": "0ms", "settle": "0ms", "stable_for": "0ms"}


def test_a_module_that_refuses_multiple_writes(cli, gate, server):
    gate.accepts = lambda request: request.function != 15
    cli.run(gate_bench(tcp_device(server.port))).expect(ERROR)
    cli.run(gate_bench(tcp_device(server.port, write="single"))).expect(PASS)


def test_inputs_that_change_in_separate_writes_are_warned_of_and_timed(cli, gate, server):
    sequence = cli.write("s.csv", f"{GATE_HEADER}\n1,0,0,0,0,0\n0,0,1,0,0,1\n")
    single = cli.run(gate_bench(tcp_device(server.port, write="single")), sequence).expect(PASS)
    assert "first: step 2" in single.err and single.json["timing"]["max_skew_us"] > 0
    together = cli.run(gate_bench(tcp_device(server.port)), sequence).expect(PASS)
    assert "skew" not in together.err and together.json["timing"]["max_skew_us"] == 0


def test_a_coil_in_the_padding_of_a_write_is_warned_of(cli):
    bench = gate_bench(tcp_device(1502), reset={"signal": {"coil": 7}})
    assert "'reset' is on coil 7" in cli("check", GATE, "-c", cli.write("b.yaml", bench)).err


def test_a_reference_given_as_an_address_is_warned_of(cli):
    bench = gate_bench(tcp_device(1502))
    bench["inputs"]["open"] = {"holding": 40001, "bit": 0}
    assert "write it as 'ref'" in cli("check", GATE, "-c", cli.write("b.yaml", bench)).err


def test_coils_that_read_back_at_an_offset(cli, gate, server):
    coils = gate.memory["coil"]
    gate.after_write = lambda request: coils.update({512 + i: coils[i] for i in range(4)})
    bench = gate_bench(tcp_device(server.port, read_back_offset=512, timeout="1s"))
    cli.run(bench).expect(PASS)
    gate.after_write = lambda request: None
    assert "'closed' was written as 1 but reads back as 0" in cli.run(bench).expect(ERROR).err


def test_writes_are_kept_up_through_a_long_hold(cli, gate, server):
    process = cli.start_run(gate_bench(tcp_device(server.port)),
                            cli.write("s.csv", f"{GATE_HEADER},hold\n0,0,1,0,0,1,1h\n"))
    wait_for(lambda: sum(write.address == 0 for write in gate.writes()) > 16)
    assert gate.inputs() == [False, False, True, False] and process.poll() is None


def test_a_slow_first_reply_is_waited_for(cli, gate, server):
    gate.accepts = lambda request: len(gate.requests) > 1 or time.sleep(0.6) or True
    cli.run(gate_bench(tcp_device(server.port, timeout="500ms"))).expect(PASS)


def test_a_period_that_cannot_be_met_is_announced(cli, gate, server):
    gate.accepts = lambda request: time.sleep(0.005) or True
    finished = cli.run(gate_bench(tcp_device(server.port))).expect(PASS)
    period = finished.json["timing"]["period_us"] // 1000
    assert period >= 32 and f"the period will be {period}ms" in finished.err


def test_units_behind_one_address_share_a_connection(cli, serve, gate):
    server = serve({1: gate, 2: gate})
    connections = set()
    gate.accepts = lambda request: connections.update(server.server.active_connections) or True
    bench = gate_bench(tcp_device(server.port))
    bench["devices"]["second"] = tcp_device(server.port, unit=2)
    bench["outputs"]["open_gate"]["device"] = "second"
    cli.run(bench).expect(PASS)
    assert len(connections) == 1


def test_a_unit_that_is_ignored_is_named(cli, server):
    bench = cli.write("b.yaml", gate_bench(tcp_device(server.port, unit=255, timeout="100ms")))
    assert "no reply from unit 255" in cli("safe", "-c", bench).expect(ERROR).err


@pytest.mark.skipif(resource.getrlimit(resource.RLIMIT_NOFILE)[1] < 2048, reason="too few files")
def test_a_descriptor_too_high_for_libmodbus_is_an_error_not_a_crash(cli, server):
    def use_up_descriptors():
        resource.setrlimit(resource.RLIMIT_NOFILE, (2048, 2048))
        for descriptor in range(3, 1024):
            os.dup2(0, descriptor)

    finished = cli.run(gate_bench(tcp_device(server.port)), preexec_fn=use_up_descriptors,
                       close_fds=False)
    assert "Too many open files" in finished.expect(ERROR).err


def test_a_scan_counter_paces_a_plc_that_is_slower_than_the_settle(cli):
    device = tcp_device(cli.serve(GATE_LOGIC, "--scan", "30ms"))
    result = cli.run(gate_bench(device, timing=FREE_RUNNING, scan_counter=COUNTER)).expect(PASS)
    assert result.json["timing"]["min_settle_us"] >= 25000


class CountingGate(Gate):
    """Its counter wraps soon. It can be stopped, with its outputs off, at a given step."""

    stops_at = None

    def scan(self):
        super().scan()
        if self.stopped():
            self.set_outputs(False, False)

    def stopped(self):
        return self.stops_at is not None and self.steps >= self.stops_at

    def validate(self, function, address, count=1):
        counter = self.memory["input_register"]
        counter[0] = (counter.get(0, 65500) + (not self.stopped())) % 65536
        return super().validate(function, address, count)


@pytest.mark.parametrize("stops_at, faulty, status", [(None, False, PASS), (None, True, FAIL),
                                                      (5, False, ERROR)])
def test_a_frozen_scan_counter_is_an_error_not_a_failure(cli, serve, stops_at, faulty, status):
    gate = CountingGate()
    gate.stops_at, gate.ignores_closed = stops_at, faulty
    finished = cli.run(gate_bench(tcp_device(serve({1: gate}).port), scan_counter=COUNTER))
    assert ("PLC is not running" in finished.expect(status).err) == (status == ERROR)


class HaltingGate(CountingGate):
    """It halts for a second and a half, soon after the remote is pressed."""

    pressed_at = math.inf

    def stopped(self):
        if self.inputs()[2]:
            self.pressed_at = min(self.pressed_at, time.monotonic())
        return 0.5 < time.monotonic() - self.pressed_at < 2

    scan = Gate.scan


def test_a_hold_in_which_the_plc_halted_for_a_while_is_no_pass(cli, serve):
    bench = gate_bench(tcp_device(serve({1: HaltingGate()}).port), scan_counter=COUNTER,
                       timing={"tolerance": "300ms", "grace": "3s"})
    table = cli.write("s.csv", f"{GATE_HEADER},hold\n1,0,0,0,0,0,\n1,0,1,0,0,1,3s\n")
    [finding] = cli.run(bench, table).expect(INCONCLUSIVE).json["findings"]
    assert (finding["step"], finding["remark"]) == (2, "plc-halted")


@pytest.mark.parametrize("name", ["raspberry-pi", "ethernet-io", "rtu-relay-board", "openplc",
                                  "simulated-gate", "opcua", "s7"])
def test_the_example_bench_files_fit_the_gate_without_warnings(cli, name):
    assert cli("check", GATE, "-c", ROOT / f"config/{name}.yaml").expect(PASS).err == ""
