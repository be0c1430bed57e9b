"""Past each limit of docs/limits.md there is a clear refusal, within 1 GiB of memory."""
import json
import resource
import socket

import pytest

import plcopen
from daemon import Daemon
from harness import GATE, GATE_LOGIC, PASS, PATIENCE, SANITIZED, USAGE, gate_bench, tcp_device

KIB, MIB, GIB = 1 << 10, 1 << 20, 1 << 30
HEADER = "in:a,out:q\n"
SIGNALS = "inputs: [a]\noutputs: [q]\n"


def cap_memory():
    # A sanitizer reserves terabytes of addresses.
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (GIB, GIB))


def refusal(cli, *arguments, **options):
    finished = cli(*arguments, preexec_fn=cap_memory, **options).expect(USAGE)
    assert not finished.out
    return finished.err


def numbered(form, count, separator=""):
    return separator.join(form.format(i, i + 1) for i in range(count))


def wide_sequence(inputs, outputs):
    return (numbered("in:i{},", inputs) + numbered("out:q{}", outputs, ",") + "\n"
            + ",".join("0" * (inputs + outputs)) + "\n")


def logic(expression):
    return f"{SIGNALS}logic:\n  q: {expression}\n"


def teloco(body):
    return f"<GRAFCET>\n<INPUTS> a ;\n<OUTPUTS> q ;\n<STEPS> Idle : Initial ;\n{body}</GRAFCET>\n"


def nested_macro_steps(depth):
    return teloco("M0 : Macro-step ;\n" + numbered(
        "<EXPANSION Name = M{0} > <STEPS> E{0} : Entry step ; M{1} : Exit step : Macro-step ;\n",
        depth).removesuffix(" : Macro-step ;\n") + ";\n" + "</EXPANSION>\n" * depth)


def nested_blocks(depth, instances="x"):
    """Each block holds and calls these instances of the next."""
    def level(number, **options):
        calls = "".join(f"{name}(a := a); q := {name}.q;" for name in instances)
        local = " ".join(f"{name}:b{number + 1}" for name in instances)
        return plcopen.pou(plcopen.st(calls), local=local, **options)

    blocks = [level(i, name=f"b{i}", kind="functionBlock") for i in range(1, depth)]
    last = plcopen.pou(plcopen.st("q := a;"), name=f"b{depth}", kind="functionBlock")
    return plcopen.project(level(0), *blocks, last)


def contacts_in_series(count):
    contacts = [plcopen.rung("contact", i, i - 1, "a") for i in range(count, 0, -1)]
    return plcopen.project(plcopen.pou(plcopen.tag(
        "LD", plcopen.tag("leftPowerRail", localId=0), plcopen.rung("coil", "end", count, "q"),
        *contacts)))


def structured_text(text, more=""):
    return plcopen.project(plcopen.pou(plcopen.st(text)), more=more)


def doubling_aliases(levels):
    return "a0: &a0 [x, x]\n" + numbered("a{1}: &a{1} [*a{0}, *a{0}]\n", levels)


def cases(table):
    """Each file is made only when its test runs."""
    return pytest.mark.parametrize("make, message", table.values(), ids=table.keys())


@cases({
    "line": (lambda: HEADER + "0,0\n#" + "x" * (256 * KIB) + "\n", ":3:1: this line is longer"),
    "endless line": (lambda: "x" * (20 * MIB), "longer than 256 KiB"),
    "inputs": (lambda: wide_sequence(257, 1), "more than 256 inputs"),
    "outputs": (lambda: wide_sequence(1, 257), "more than 256 outputs"),
    "name": (lambda: f"in:{'a' * 201},out:q\n0,0\n", "longer than 200 bytes"),
    "columns": (lambda: HEADER + "0,0" + "," * 16383 + "\n", "more than 16384 columns"),
    "titles": (lambda: "a title\n" * 21 + HEADER + "0,0\n", "header"),
    "lines of a row": (lambda: 'in:a,out:q,note\n0,0,"' + "x\n" * 50 + '"\n', "do not pair up"),
    "segments": (lambda: "segment," + HEADER + numbered("s{},0,0\n", 1000001),
                 "more than 1000000 segments"),
    "hold": (lambda: "in:a,out:q,hold\n0,0,367d\n", "longer than a year"),
    "holds": (lambda: "in:a,out:q,hold\n0,0,200d\n1,0,200d\n", "more than a year"),
})
def test_a_sequence_past_a_limit(cli, make, message):
    assert message in refusal(cli, "check", cli.write("s.csv", make()))


@pytest.mark.skipif(SANITIZED, reason="too slow under a sanitizer")
@pytest.mark.parametrize("rows, message", [
    (lambda block: "0,0\n" * 40000, "more than 50000000 steps"),
    (lambda block: f"0,0,{block} {'x' * (210 * KIB)}\n", "more than 256 MiB of different notes"),
], ids=["steps", "notes"])
def test_a_huge_sequence(cli, rows, message):
    path = cli.folder / "s.csv"
    with path.open("w") as file:
        file.write("in:a,out:q,note\n")
        file.writelines(map(rows, range(1251)))
    try:
        assert message in refusal(cli, "check", path)
    finally:
        path.unlink()


def test_a_stream_that_never_ends(cli):
    assert "more than 1 GiB through a pipe" in refusal(cli, "check", "/dev/zero")


@cases({
    "size": (lambda: logic("a") + "# a remark\n" * MIB, "larger than 8 MiB"),
    "yaml nesting": (lambda: "never: " + "[\n" * 100000, "32 levels of nesting"),
    "yaml values": (lambda: "never:\n" + "- a\n" * 1000001, "1000000 values"),
    "aliases": (lambda: doubling_aliases(64), "1000000 values"),
    "last alias": (lambda: "a: &a\n" + "- x\n" * 600000 + "b: *a\n", "1000000 values"),
    "aliased text": (lambda: logic("a") + f"never:\n- &a a{' ' * 200000}OR a\n" + "- *a\n" * 200000,
                     "8 MiB of text"),
    "inputs": (lambda: f"inputs: [{numbered('i{}', 257, ',')}]", "more than 256 inputs"),
    "brackets": (lambda: logic("(" * 100000 + "a"), "more than 200 levels"),
    "negations": (lambda: logic("NOT " * 50000 + "a"), "more than 200 levels"),
    "operations": (lambda: logic("a") + numbered("  x{}: a" + " OR a" * 100 + "\n", 6000),
                   "more than 1000000 operations"),
    "steps": (lambda: SIGNALS + "grafcet:\n  steps:\n" + numbered("  - S{}\n", 20001),
              "more than 20000 steps"),
    "teloco size": (lambda: teloco("# a remark\n" * MIB), "larger than 8 MiB"),
    "teloco brackets": (lambda: teloco(f"<TRANSITIONS> t : Idle : Idle : {'(' * 100000}a ;\n"),
                        "more than 200 levels"),
    "macro-steps": (lambda: nested_macro_steps(33), "more than 32 deep"),
    "xml size": (lambda: structured_text("q := a;", "<addData/>\n" * MIB), "larger than 8 MiB"),
    "xml nesting": (lambda: structured_text("q := a;", "<a>\n" * 300 + "</a>\n" * 300), "256"),
    "doctype": (lambda: structured_text("q := a;").replace("<project", "<!DOCTYPE p><project"),
                "DOCTYPE"),
    "statements": (lambda: structured_text("IF a THEN\n" * 100000), "levels of nesting"),
    "series": (lambda: contacts_in_series(10000), "more than 200 elements"),
    "function blocks": (lambda: nested_blocks(33), "more than 32 deep"),
    "doubling blocks": (lambda: nested_blocks(30, "xy"), "more than 100000 variables"),
    "kiss2 inputs": (lambda: ".i 257\n", "from 1 to 256"),
    "kiss2 rows": (lambda: ".i 1\n.o 1\n" + numbered("0 s{} s{} 0\n", 300001),
                   "more than 300000 rows"),
    "kiss2 rows of a state": (lambda: ".i 1\n.o 1\n" + "0 s s 0\n" * 20001,
                              "too many rows for one state"),
    "kiss2 operations": (lambda: ".i 1\n.o 1\n" + numbered("0 s{0} t{0} 0\n", 300000),
                         "more than 1000000 operations"),
})
def test_a_specification_past_a_limit(cli, make, message):
    assert message in refusal(cli, "analyze", cli.write("spec", make()))


@cases({
    "inputs": (lambda: f"inputs: [{numbered('i{}', 25, ',')}]\noutputs: [q]\n"
               f"logic:\n  q: {numbered('i{}', 25, ' XOR ')}\n", "the limit is 2^24"),
    "couples": (lambda: f"inputs: [{numbered('i{}', 13, ',')}]\noutputs: [q]\nlogic:\n"
                + numbered("  m{0}: SR(i{0}, i12)\n", 12) + f"  q: {numbered('m{}', 12, ' XOR ')}",
                "16777216"),
    "timers": (lambda: logic(numbered("TON(a, {1}s)", 65, " XOR ")), "the limit is 64"),
})
def test_a_machine_past_a_limit(cli, make, message):
    assert message in refusal(cli, "export", cli.write("spec", make()), "--format", "aut")


def test_a_bench_with_too_many_devices(cli):
    devices = {f"plc{i}": tcp_device(1502, unit=i + 1) for i in range(65)}
    bench = cli.write("bench.yaml", gate_bench(None, devices=devices))
    assert "from 1 to 64 devices" in refusal(cli, "check", GATE, "-c", bench)


@cases({
    "files": (lambda: {"sequences": [str(GATE)] * 1001}, "more than 1000 sequences"),
    "runs": (lambda: {"repeat": 10000, "sequences": [{"file": str(GATE), "repeat": 10000}]},
             "more than 10000 runs"),
    "retries": (lambda: {"retries": 101, "sequences": [str(GATE)]}, "from 0 to 100"),
    "aliased text": (lambda: f"tags:\n  a: &a {'x' * 200000}\n" + numbered("  t{}: *a\n", 10000),
                     "8 MiB of text"),
})
def test_a_campaign_past_a_limit(cli, make, message):
    assert message in refusal(cli, "run", cli.write("c.yaml", make()), "--sim", GATE_LOGIC)
    assert not (cli.folder / "results").exists()


@cases({
    "line": (lambda: " " * MIB + "\n", "longer than 1048576 bytes"),
    "nesting": (lambda: "[" * 100000 + "\n", "not a request"),
    "files": (lambda: json.dumps({"files": [{"size": 0}] * 1002}) + "\n", "1000 files"),
    "bytes": (lambda: json.dumps({"files": [{"size": 8 * GIB + 1}]}) + "\n", "8 GiB"),
})
def test_a_request_past_a_limit(cli, server, make, message):
    daemon = Daemon(cli, gate_bench(tcp_device(server.port)), preexec_fn=cap_memory)
    with socket.socket(socket.AF_UNIX) as client:
        client.settimeout(PATIENCE)
        client.connect(str(daemon.socket))
        client.sendall(make().encode())
        with client.makefile() as reply:
            assert message in reply.readline()
    assert daemon.jobs() == {}


@pytest.mark.parametrize("command, make", [
    ("check", lambda: HEADER + "0,0\n#" + "x" * (256 * KIB - 1) + "\n"),
    ("check", lambda: wide_sequence(256, 256)),
    ("check", lambda: f"in:{'a' * 200},out:q\n0,0\n"),
    ("export --format aut", lambda: logic("(" * 199 + "a" + ")" * 199)),
    ("export --format aut", lambda: nested_macro_steps(32)),
], ids=["line", "signals", "name", "brackets", "macro-steps"])
def test_a_file_at_a_limit_is_read(cli, command, make):
    cli(*command.split(), cli.write("file", make()), preexec_fn=cap_memory).expect(PASS)
