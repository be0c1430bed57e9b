"""The OPC UA driver, against node-opcua. test_contract.py has what all drivers share."""
import hashlib
import re
import shutil
import ssl
import subprocess
from pathlib import Path

import pytest

from harness import ERROR, FAIL, GATE, PASS, USAGE, long_gate_sequence, wait_for
from node_peer import OpcUaPeer

PASSWORD = "open sesame"


def first_certificate(path):
    pem = re.search("-----BEGIN.*?-----END CERTIFICATE-----", Path(path).read_text(), re.DOTALL)
    return ssl.PEM_cert_to_DER_cert(pem[0])


def make_known(cli, peer):
    """Makes the bench's certificate, and has the server trust it."""
    cli("certificate", "pki").expect(PASS)
    peer.tell(trusting=True)
    cli.write("password", PASSWORD + "\r\n")
    return {"certificate": "pki/plcbench.der", "key": "pki/plcbench.key", "user": "tester",
            "password_file": "password", "trust": peer.tell()["certificate"]}


def test_a_server_that_takes_only_an_encrypted_login(cli, tap):
    peer = OpcUaPeer(cli.folder / "server", "strict")
    try:
        wire = tap(peer)
        secure = make_known(cli, peer)
        bench = peer.bench(wire.port, security="encrypt", **secure)
        finished = cli.run(bench, GATE, "-o", "run").expect(PASS)
        stored = b"".join(path.read_bytes() for path in (cli.folder / "run").rglob("*.*"))
        on_the_wire = b"".join(data for _, _, data in wire.chunks)
        assert PASSWORD.encode() not in stored + on_the_wire + finished.err.encode()
        assert b"open_gate" not in on_the_wire and b"password_file" in stored

        assert "write 'security: encrypt'" in cli.run(peer.bench()).expect(ERROR).err
        anonymous = {key: secure[key] for key in ("certificate", "key", "trust")}
        assert "no anonymous login" in cli.run(peer.bench(**anonymous)).expect(ERROR).err
        peer.tell(faulty=True)
        cli.run(bench, GATE, "--fail-fast").expect(FAIL)

        peer.tell(clear=True)
        process = cli.start_run(peer.bench(**secure),
                                cli.write("long.csv", long_gate_sequence(1000)), "-o", "cut")
        wait_for(lambda: cli.steps("cut") or process.poll() is not None)
    finally:
        peer.close()
    assert cli.finish(process).expect(ERROR).json["ending"] == "link-lost"


def test_a_signed_login_keeps_the_password_off_the_wire(cli, opcua, tap):
    wire = tap(opcua)
    bench = opcua.bench(wire.port, security="sign", **make_known(cli, opcua))
    cli.run(bench).expect(PASS)
    on_the_wire = b"".join(wire.requests())
    assert b"open_gate" in on_the_wire and PASSWORD.encode() not in on_the_wire
    cli.write("password", "wrong horse\n")
    refusal = cli.run(bench).expect(ERROR).err
    assert "refused the login" in refusal and "horse" not in refusal


def test_an_untrusted_server_is_refused_with_what_would_trust_it(cli, opcua, tap):
    secure = make_known(cli, opcua)
    certificate = first_certificate(secure.pop("trust"))
    wire = tap(opcua)
    for trust in ({}, {"trust": "pki"}, {"trust": "sha256:" + 64 * "0"}):
        error = cli.run(opcua.bench(wire.port, **secure, **trust)).expect(ERROR).json["error"]
        assert hashlib.sha1(certificate).hexdigest() in error
    assert b"#Aes" not in b"".join(wire.requests())
    [fingerprint] = re.findall('trust: "(.*)"', error)
    assert fingerprint == "sha256:" + hashlib.sha256(certificate).hexdigest()
    cli.run(opcua.bench(**secure, trust=fingerprint)).expect(PASS)
    (cli.folder / "pki/server.der").write_bytes(certificate)
    cli("io", "-c", cli.write("bench.yaml", opcua.bench(**secure, trust="pki")), "get").expect(PASS)


def test_a_server_that_does_not_know_the_bench_and_bad_credentials(cli, opcua):
    made = cli("certificate", "pki").expect(PASS).out
    assert "certificate: pki/plcbench.der" in made
    assert (cli.folder / "pki/plcbench.key").stat().st_mode & 0o077 == 0
    key = cli.digest("pki/plcbench.key")
    assert "exists" in cli("certificate", "pki").expect(USAGE).err
    assert cli.digest("pki/plcbench.key") == key

    bench = opcua.bench(certificate="pki/plcbench.der", key="pki/plcbench.key", retries=0,
                        trust=opcua.tell()["certificate"])
    assert "have it trust" in cli.run(bench).expect(ERROR).err
    shutil.copy(cli.folder / "pki/plcbench.der", cli.folder / "pki/plcbench.key")
    assert "plcbench.key is not the private key" in cli.run(bench).err


@pytest.mark.parametrize("settings, problem", [
    ({"password": "hunter2"}, "password_file"),
    ({"url": "opc.tcp://me:hunter2@127.0.0.1"}, "take the login out"),
    ({"url": "http://127.0.0.1"}, "opc.tcp://"),
    ({"user": "me", "password_file": "p"}, "security: encrypt"),
    ({"security": "sign"}, "plcbench certificate"),
    ({"certificate": "c", "key": "k", "trust": "sha256:12"}, "64 hexadecimal digits"),
])
def test_bad_settings_are_refused(cli, settings, problem):
    device = {"driver": "opcua", "url": "opc.tcp://127.0.0.1:1", **settings}
    bench = cli.write("bench.yaml", {"devices": {"plc": device}})
    refusal = cli("io", "-c", bench, "list").expect(USAGE).err
    assert "bench.yaml:" in refusal and problem in refusal and "hunter2" not in refusal


def test_what_is_browsed_can_be_named_by_path_or_by_namespace(cli, opcua):
    bench = opcua.bench()
    cli.write("bench.yaml", {"devices": bench["devices"]})
    listed = [line.split() for line in cli("io", "-c", "bench.yaml", "browse").expect(PASS)
              .out.splitlines()]
    assert ["bool", "writable", "/PLC/closed", "ns=1;s=closed"] in listed
    assert ["float32", "read-only", "/PLC/half", "ns=1;s=half"] in listed
    assert ["-", "read-only", "/PLC/on&/off", "ns=1;s=on/off"] in listed
    assert len(listed) == 11 + 2 * (128 + 8)
    assert len(cli("io", "-c", "bench.yaml", "browse", "plc", "/PLC").out.splitlines()) == 11
    assert "before 'Gate'" in cli("io", "-c", "bench.yaml", "browse", "/Gate").expect(ERROR).err

    bench["inputs"].update(closed={"node": "/PLC/closed"}, open={"node": "/Objects/1:PLC/1:open"},
                           remote={"node": "nsu=urn:gate;s=remote"})
    cli.run(bench).expect(PASS)


@pytest.mark.parametrize("block, name, point, problem", [
    ("outputs", "open_gate", {"node": "ns=1;s=nothing"}, "no such node"),
    ("outputs", "open_gate", {"node": "/PLC"}, "no variable"),
    ("outputs", "open_gate", {"node": "nsu=urn:other;s=open_gate"}, "no such namespace"),
    ("outputs", "open_gate", {"node": "/PLC/on&/off"}, "holds String"),
    ("outputs", "open_gate", {"node": "/PLC/half"}, "write 'type: float32'"),
    ("outputs", "open_gate", {"node": "/PLC/remote"}, "the same node as 'remote'"),
    ("inputs", "remote", {"node": "/Echo/out0"}, "may not write"),
    ("inputs", "spare", {"node": "/Echo/Byte_in", "type": "uint16"}, "within [0, 255]"),
])
def test_an_unfit_node_is_an_error_before_the_first_step(cli, opcua, block, name, point, problem):
    bench = opcua.bench()
    bench[block][name] = point
    result = cli.run(bench).expect(ERROR).json
    assert f"'{name}' (node " in result["error"] and problem in result["error"]
    assert result["steps"]["run"] == 0


@pytest.mark.parametrize("settings, problem", [
    ({"status": {"open_gate": "UncertainLastUsableValue"}}, "UncertainLastUsableValue"),
    ({"status": {"open_gate": "BadDeviceFailure"}}, "BadDeviceFailure"),
    ({"mode": "stop"}, "not running"),
])
def test_a_status_that_is_not_good_is_never_a_value(cli, opcua, settings, problem):
    bench = opcua.bench()
    bench["inputs"]["level"] = {"node": "/PLC/level", "type": "int16", "safe": 3}
    process = cli.start_run(bench, cli.write("long.csv", long_gate_sequence(1000)), "-o", "run")
    wait_for(lambda: cli.steps("run") or process.poll() is not None)
    opcua.tell(**settings)
    result = cli.finish(process).expect(ERROR).json
    assert problem in result["error"] and result["findings"] == []
    assert result["safe_state"]


def test_an_input_that_is_forced_meanwhile_is_an_error_and_is_still_made_safe(cli, opcua):
    process = cli.start_run(opcua.bench(), GATE, "--step", "-o", "run", stdin=subprocess.PIPE)
    wait_for(lambda: any(line["event"] == "paused" for line in cli.log("run")))
    opcua.tell(status={"level": "UncertainLastUsableValue", "remote": "GoodLocalOverride"})
    print("c", file=process.stdin, flush=True)
    assert "forced" in cli.finish(process).expect(ERROR).json["error"]
    bench = opcua.bench()
    bench["inputs"]["level"] = {"node": "/PLC/level", "type": "int16", "safe": 3}
    assert "could NOT" in cli("safe", "-c", cli.write("bench.yaml", bench)).expect(ERROR).err
    assert opcua.tell()["level"] == 3


def test_an_lreal_is_judged_to_all_its_digits(cli, opcua):
    bench = {**opcua.bench(), "inputs": {"a": {"node": "/Echo/Double_in", "type": "float64"}},
             "outputs": {"q": {"node": "/Echo/Double_out", "type": "float64"}}}
    cli.run(bench, cli.write("t.csv", "a,q\n100.000003,>100\n0.1,0.1\n")).expect(PASS)
    failed = cli.run(bench, cli.write("t.csv", "a,q\n100.000003,<=100\n"), "-o", "run")
    failed.expect(FAIL)
    assert failed.json["findings"][0]["signals"][0]["observed"] == 100.000003
    assert "100.000003" in cli("report", "run").expect(PASS).out


def test_a_write_that_is_not_quite_made_is_an_error(cli, opcua):
    opcua.tell(status={"write remote": "GoodClamped"})
    assert "'remote'" in cli.run(opcua.bench()).expect(ERROR).json["error"]


def test_every_numeric_type(cli, opcua):
    types = {"SByte": ("int16", -128), "Byte": ("uint16", 255), "Int16": ("int16", -32768),
             "UInt16": ("uint16", 65535), "Int32": ("int32", -2**31),
             "UInt32": ("uint32", 2**32 - 1), "Float": ("float32", 0.1), "Double": ("float32", 0.1)}
    bench = {**opcua.bench(read_back=True), "inputs": {}, "outputs": {}}
    for name, (kind, value) in types.items():
        bench["inputs"][name] = {"node": f"/Echo/{name}_in", "type": kind,
                                 "range": sorted([0, value])}
        bench["outputs"][name + "_"] = {"node": f"/Echo/{name}_out", "type": kind}
    header = [f"in:{name}" for name in types] + [f"out:{name}_" for name in types]
    rows = [header, ["0"] * len(header), 2 * [str(value) for _, value in types.values()]]
    cli.run(bench, cli.write("types.csv", "\n".join(map(",".join, rows)))).expect(PASS)


def test_a_step_is_one_write_and_reads_keep_to_the_limit_of_the_server(cli, opcua, tap):
    def echoes(count, **settings):
        return {**opcua.bench(**settings),
                "inputs": {f"i{i}": {"node": f"/Echo/in{i}"} for i in range(count)},
                "outputs": {f"o{i}": {"node": f"ns=1;s=out{i}"} for i in range(count)}}

    table = cli.write("echo.csv", "in:i0,in:i59,out:o0,out:o59\n0,0,0,0\n1,0,1,0\n0,1,0,1\n")
    wire = tap(opcua)
    cli.run(echoes(60, port=wire.port), table).expect(PASS)
    for word in (b"in", b"out"):
        counts = {len(re.findall(rb"\0%b\d+" % word, data)) for data in wire.requests()}
        assert 60 in counts and max(counts) == 60
    assert "add 'max_write: 100'" in cli.run(echoes(128), table).expect(ERROR).err
    wide = cli.write("wide.csv", "in:i127,out:o127,out:o0\n0,0,0\n1,1,0\n")
    cli.run(echoes(128, max_write=100), wide).expect(PASS)
