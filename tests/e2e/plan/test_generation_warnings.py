"""What `gen` refuses as proving nothing, and where its warnings and the readers' go."""
import pytest

from harness import PASS, USAGE
from plcopen import pou, project, st


def logic(equation, **more):
    return {"inputs": ["a", "b"], "outputs": ["q"], "logic": {"q": equation}, **more}


def header(cli):
    return [line[2:] for line in (cli.folder / "s.csv").read_text().splitlines() if line[0] == "#"]


@pytest.mark.parametrize("spec, options, cause", [
    (logic("a AND NOT a"), [], "the outputs are constant"),
    (logic("TRUE"), [], "no input (a, b) reaches an output"),
    (logic("a AND b", assume=["NOT b"]), [], "'assume' rules out"),
    (logic("TP(a, 30ms)"), [], "q (TP 30ms) is too short"),
    (logic("a", assume=["NOT (a XOR b)"]), ["--from-rest"], "--method tour"),
    (project(pou(st("q := a AND on;"), local="on")), [], "never set: on; if they are inputs"),
    (project(pou(st("q := a;"))), ["--inputs", "b"], "never set: a"),
    (project(pou(st("m := FALSE; q := m;"), local="m")), [], "--inputs and --outputs"),
    (".i 1\n.o 1\n1 s s 1\n", [], "the table gives no output"),
], ids=lambda value: value if isinstance(value, str) and "\n" not in value else "")
def test_a_test_in_which_no_output_changes_is_refused_with_the_cause(cli, spec, options, cause):
    finished = cli("gen", cli.write("spec", spec), "-o", "s.csv", *options).expect(USAGE)
    assert "no output can change" in finished.err and cause in finished.err
    assert finished.out == "" and not (cli.folder / "s.csv").exists()


def test_nor_does_check_call_such_a_test_covering(cli):
    rows = cli.write("s.csv", "a,b,q\n0,0,0\n1,0,0\n1,1,0\n0,1,0\n")
    report = cli("check", rows, "--spec", cli.write("s.yaml", logic("a AND NOT a")), "--json").json
    assert (report["covered"], report["couples"]) == (0, 4)


def test_stuck_outputs_are_named_but_left_to_the_run_to_record(cli):
    spec = cli.write("s.yaml", {"inputs": ["a"], "outputs": ["q", "dark", "lit"],
                                "logic": {"q": "a", "dark": "FALSE", "lit": "TRUE"}})
    finished = cli("gen", spec, "-o", "s.csv", "--json").expect(PASS)
    assert [text.split(" at ")[-1] for text in finished.json["warnings"]] == ["0: dark", "1: lit"]
    assert finished.err.count("never expected") == 2 and "never expected" not in str(header(cli))


def test_a_readers_notices_reach_json_the_header_and_sim(cli):
    text = project(pou(st("q := a;"), inputs="", outputs="", local="a q"))
    spec = cli.write("deep/down/p.xml", text)
    finished = cli("gen", spec, "-o", "s.csv", "--json").expect(PASS)
    notices = finished.json["warnings"]
    assert len(notices) == 2 == finished.err.count("inferred from use")
    assert header(cli)[-2:] == ["warning: " + each.split("/")[-1] for each in notices]
    assert cli("gen", "p.xml", cwd=spec.parent).out == (cli.folder / "s.csv").read_text()
    assert cli("analyze", spec, "--json").json["warnings"] == notices
    plain = cli.write("s.yaml", {"inputs": ["a"], "outputs": ["q"], "logic": {"q": "a"}})
    assert cli("analyze", plain, "--against", spec, "--json").json["warnings"] == notices
    assert notices[0] in cli.start("sim", spec, "--listen", "127.0.0.1:0").stderr.readline()


def test_gens_own_warnings_are_in_the_header(cli):
    cli("gen", cli.write("s.yaml", logic("a", never=["q AND b"])), "-o", "s.csv").expect(PASS)
    assert header(cli)[-1].startswith("warning: never 'q AND b' is violated")


def test_very_many_notices_neither_swamp_the_header_nor_spoil_the_file(cli):
    numbers = [f"n{i}" for i in range(300)]
    unset = [f"{'long' * 45}{i}" for i in range(1600)]
    code = "".join(f"{name} := 'a';" for name in numbers) + "".join(f"m := {n};\n" for n in unset)
    text = project(pou(st(code + "q := a;"),
                       local=" ".join([f"{name}:STRING" for name in numbers] + unset + ["m"])))
    summary = cli("gen", cli.write("p.xml", text), "-o", "s.csv", "--json").expect(PASS).json
    assert len(summary["warnings"]) > 300 and len(header(cli)) < 50
    assert "more" in header(cli)[-1]
    assert cli.simulate("s.csv", "p.xml").expect(PASS).json["coverage"]
