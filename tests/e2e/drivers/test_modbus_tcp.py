"""Mappings and connections, against pymodbus; and our own server, against pymodbus's client."""
import socket

import pytest
from pymodbus.client import ModbusTcpClient

from harness import (ERROR, FAIL, GATE_FAULTY, GATE_LOGIC, PASS, gate_bench, tcp_device, wait_for)
from peer import Gate


class RegisterGate(Gate):
    """Its signals are bits of registers, and it counts in the other bits of one of them."""

    def inputs(self):
        word = self.memory["holding"][100]
        return [bool(word & 1), bool(word & 8), not word & 0x8000, bool(self.memory["coil"][7])]

    def set_outputs(self, close_gate, open_gate):
        self.memory["input_register"][5] = 0x0F0F | close_gate << 4
        self.memory["holding"][0] = 0xFFFF ^ open_gate << 15


def test_register_bits_references_and_inversion(cli, serve):
    gate = RegisterGate()
    gate.memory["holding"][100] = 0x0110
    gate.after_write = lambda request: gate.steps == 20 and gate.memory["holding"].update(
        {100: gate.memory["holding"][100] | 0x0200})
    bench = gate_bench(
        tcp_device(serve({1: gate}).port),
        inputs={"closed": {"holding": 100, "bit": 0}, "open": {"ref": "40101", "bit": 3},
                "remote": {"ref": "400101", "bit": 15, "invert": True},
                "vehicle": {"ref": "00008"}},
        outputs={"close_gate": {"ref": "30006", "bit": 4},
                 "open_gate": {"holding": 0, "bit": 15, "invert": True}})
    cli.run(bench).expect(PASS)
    assert gate.memory["holding"][100] == 0x8310
    assert {write[1:] for write in gate.writes()} == {(16, 100, 1), (15, 7, 1), (15, 1000, 1)}


def test_signals_can_be_spread_over_devices(cli, serve, gate):
    bench = gate_bench(tcp_device(serve({1: gate}).port, host="localhost"))
    bench["devices"]["module"] = tcp_device(serve({9: gate}).port, unit=9)
    bench["inputs"]["remote"]["device"] = bench["outputs"]["open_gate"]["device"] = "module"
    assert cli.run(bench).expect(PASS).json["steps"]["run"] == 35


def has_ipv6():
    try:
        with socket.socket(socket.AF_INET6) as probe:
            probe.bind(("::1", 0))
    except OSError:
        return False
    return True


@pytest.mark.skipif(not has_ipv6(), reason="no IPv6 loopback")
def test_ipv6(cli, serve, gate):
    cli.run(gate_bench(tcp_device(serve({1: gate}, host="::1").port, host="::1"))).expect(PASS)
    cli.run(gate_bench(tcp_device(cli.serve(GATE_LOGIC, host="[::1]"), host="[::1]"))).expect(PASS)


@pytest.mark.parametrize("refuses_gaps, reads", [(False, {(0, 9)}), (True, {(0, 2), (8, 1)})])
def test_outputs_are_read_at_once_if_the_device_allows(cli, gate, server, refuses_gaps, reads):
    gate.accepts = lambda request: not (refuses_gaps and request.count == 9)
    bench = gate_bench(tcp_device(server.port))
    bench["outputs"]["lamp"] = {"discrete": 8}
    assert "no step checks these outputs: lamp" in cli.run(bench).expect(PASS).err
    assert {request[2:] for request in gate.requests[-40:] if request.function == 2} == reads


def test_a_closed_port_is_a_bench_error(cli):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        finished = cli.run(gate_bench(tcp_device(reserved.getsockname()[1])))
    assert "Connection refused" in finished.expect(ERROR).json["error"]


@pytest.mark.parametrize("spec, status", [(GATE_LOGIC, PASS), (GATE_FAULTY, FAIL)])
def test_the_simulated_plc_over_loopback(cli, spec, status):
    cli.run(gate_bench(tcp_device(cli.serve(spec)))).expect(status)


def test_the_simulated_plc_serves_another_client_despite_a_broken_one(cli):
    port = cli.serve(GATE_LOGIC)
    with socket.create_connection(("127.0.0.1", port)) as broken, \
            ModbusTcpClient("127.0.0.1", port) as client:
        broken.sendall(b"\0\1\0\0\0\6\1")
        client.write_coil(2, True, slave=1)
        wait_for(lambda: client.read_discrete_inputs(0, 2, slave=1).bits[:2] == [False, True])
        scans = client.read_input_registers(0, 1, slave=1).registers
        wait_for(lambda: client.read_input_registers(0, 1, slave=1).registers != scans)
        assert client.read_discrete_inputs(2, 1, slave=1).isError()
