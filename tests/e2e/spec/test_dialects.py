"""Where tools differ: each dialect's meaning, and the warning when none is chosen."""
import pytest

from harness import EXAMPLES, FAIL, PASS, USAGE, outside, public
from plcopen import block, pou, project, read, rung, tag, wires, write
from structured import program, table

OPENPLC = ["--dialect", "openplc"]


def ladder(*elements):
    return project(pou(tag("LD", tag("leftPowerRail", localId=0), *elements), outputs="q r"))


def placed(element, y):
    return element.replace("<connectionPointIn>", tag("position", x=5, y=y) + "<connectionPointIn>")


def chart(first, second, more=""):
    return program(f"INITIAL_STEP s0: {first} END_STEP\nSTEP s1: {second} END_STEP\n"
                   "TRANSITION FROM s0 TO s1 := a; END_TRANSITION\n"
                   f"TRANSITION FROM s1 TO s0 := NOT a; END_TRANSITION\n{more}")


def warned_lines(finished, text):
    return [text.splitlines()[int(warning.split(":")[1]) - 1]
            for warning in finished.json["warnings"] if "the dialect matters" in warning]


# The rows hold in that dialect alone. The warning points at the line that has the last text.
@pytest.mark.parametrize("dialect, text, header, rows, where", [
    ("openplc", ladder(rung("contact", 1, 0, "a"), placed(rung("coil", 2, 1, "q"), 90),
                       rung("contact", 3, 0, "b"), placed(rung("coil", 4, 3, "q"), 10)),
     "a b q", ["0 1 1", "1 0 0"], 'localId="2"'),
    ("openplc", ladder(rung("contact", 1, 0, "q", negated="true"), rung("contact", 2, 1, "a"),
                       rung("coil", 3, 2, "q", storage="set"),
                       rung("coil", 4, 2, "r", storage="set")),
     "a q r", ["0 0 0", "1 1 0"], "<contact"),
    ("openplc", project(pou(tag("LD", read(1, "a"), read(2, "b"),
                                block(3, "MOVE", {"EN": 1, "IN": 2}, "ENO OUT"),
                                rung("coil", 4, "3.OUT", "q")))),
     "a b q", ["1 1 1", "0 1 0"], "<block"),
    ("openplc", project(pou(tag("FBD", read(1, "a"), block(3, "NOT", {"EN": 1, "IN": 1}, "ENO OUT"),
                                write(4, "3.ENO", "q")))), "a q", ["1 1", "0 1"], "<outVariable"),
    ("openplc", project(pou(tag("FBD", read(1, "a").replace(" localId", ' negated="1" localId'),
                                write(4, 1, "q")))), "a q", ["1 1", "0 0"], "<inVariable"),
    ("openplc", chart("q(S);", ""), "a q", ["1 0", "0 1"], "INITIAL_STEP"),
    ("openplc", chart("q(N);", "q(P);"), "a q", ["0 0", "1 0"], "q(N)"),
    ("openplc", chart("", "", "TRANSITION FROM s0 TO s2 := a; END_TRANSITION\n"
                      "STEP s2: q(N); END_STEP"), "a q", ["0 0", "1 1"], "TO s2"),
    ("codesys", chart("", "keep(N);", "ACTION keep: q := s1.X; END_ACTION"), "a q",
     ["0 0", "1 1", "0 0"], "INITIAL_STEP"),
    ("standard", program("f(CLK := a); q := q OR f.Q;", "f : F_TRIG;"), "a q", ["0 1"], "f(CLK"),
    ("openplc", program("t(IN := a, PT := T#0s); q := q OR t.Q;", "t : TP;"), "a q",
     ["0 0", "1 1"], "t(IN"),
    ("openplc", program("c(CU := a, PV := 1); n := c.CV;", "c : CTU;"), "a n",
     ["1 1", "0 1", "1 1"], "c(CU"),
    ("codesys", program("c(CD := a); n := c.CV;", "c : CTD;"), "a n", ["0 0", "1 0"], "c(CD"),
    ("openplc", program("n := 1;\nn := TIME_TO_DINT(T#1s * x);"), "x n", ["3 3"], "TIME_TO"),
    ("codesys", program("n := REAL_TO_INT(x / 2.0);"), "x n", ["5 3", "-5 -3"], "REAL_TO"),
    ("openplc", program("q := r >= 0.7;", inputs="r : REAL;"), "r q", ["0.7 0", "0.8 1"], "0.7"),
    ("openplc", program("n := LIMIT(9, x, y);"), "x y n", ["1 2 9"], "LIMIT")],
    ids=lambda value: value if value in ("standard", "codesys", "openplc") else "")
def test_a_dialect_has_its_own_meaning_and_is_warned_of(cli, dialect, text, header, rows, where):
    files = cli.write("s.csv", table(header, *rows)), cli.write("p.txt", text)
    assert warned_lines(cli.simulate(*files, "--dialect", dialect).expect(PASS), text) == []
    lines = warned_lines(cli.simulate(*files).expect(FAIL), text)
    assert any(where in line for line in lines), lines


def test_what_every_dialect_runs_alike_is_not_warned_of(cli):
    for name in ("gate-ladder.xml", "packer.st"):
        assert "dialect" not in cli("analyze", EXAMPLES / name).err


def test_the_dialect_is_kept_with_the_run_and_must_be_known(cli):
    files = cli.write("s.csv", table("a q", "1 0", "0 1")), cli.write("p.st", chart("q(S);", ""))
    result = cli.simulate(*files, *OPENPLC, "-o", "run").expect(PASS).json
    assert cli("resume", "run", "--json").expect(PASS).json == result
    assert "standard, codesys, openplc" in cli.simulate(*files, "--dialect", "s7").expect(USAGE).err


def test_a_bug_of_the_editor_is_warned_of_and_not_copied(cli):
    text = ladder(rung("contact", 1, 0, "a"), rung("contact", 2, 0, "b"),
                  tag("coil", wires(1, 2), tag("variable", "q"), localId=3),
                  rung("coil", 4, 3, "r"))
    files = cli.write("s.csv", table("a b q r", "0 0 0 0", "1 0 1 1")), cli.write("p.xml", text)
    for flags, is_warned in [([], True), (OPENPLC, True), (["--dialect", "codesys"], False)]:
        warnings = cli.simulate(*files, *flags).expect(PASS).json["warnings"]
        assert any("a bug of OpenPLC's editor" in each for each in warnings) == is_warned


def agrees(cli, trace, spec, *flags):
    checked = cli("check", trace, "--spec", spec, *flags)
    assert checked.status in (PASS, FAIL), checked.err
    return checked.status == cli.simulate(trace, spec, *flags).status == PASS


def test_programs_agree_with_the_traces_of_matiec(cli):
    sources = sorted(outside("cases/programs").glob("*.st"))
    assert len(sources) >= 12
    assert [each.stem for each in sources
            if not agrees(cli, each.with_suffix(".csv"), each, *OPENPLC)] == []


@pytest.mark.parametrize("suffix, exceptions", [
    ("xml", ["ftrig_first_scan", "ld_coil_after_parallel"]), ("st", ["ftrig_first_scan"])])
def test_small_projects_agree_with_the_toolchain_or_are_warned_of(cli, suffix, exceptions):
    sources = sorted(outside("cases/toolchain").glob(f"*.{suffix}"))
    assert [each.stem for each in sources
            if not agrees(cli, each.with_suffix(".csv"), each, *OPENPLC)] == exceptions
    for source in sources:
        unchosen = cli("check", source.with_suffix(".csv"), "--spec", source)
        assert unchosen.status == PASS or "dialect matters" in unchosen.err or "bug" in unchosen.err


@pytest.mark.parametrize("trace, source", [
    ("beremiz_svghmi_traffic_light", "beremiz_traffic_light"),
    ("sdc_uiuc_ft_con02", "uiuc_ft_con02"),
    ("marwern_bending_machine_control", "plcrex_bending_machine_control")])
def test_public_projects_agree_with_the_toolchain(cli, trace, source):
    assert agrees(cli, outside(f"cases/projects/{trace}.csv"), public(f"plcopen/{source}.xml"),
                  *OPENPLC)
