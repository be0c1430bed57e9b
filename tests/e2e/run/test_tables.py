"""Test tables as people keep them: their layouts, and workbooks from two other programs."""
import datetime
import subprocess
import zipfile

import openpyxl
import pytest

from harness import EXAMPLES, FAIL, PASS, PATIENCE, USAGE, outside
from motor import CLEAN, SIGNALS, SPEC

ROWS = [[*SIGNALS, "hold"], [0, 0, 0, 0], [1, 0, 1, 1], [0, 1, 0, 1, "2s"], [0, 1, 0, 0]]


@pytest.fixture
def play(cli):
    cli.write("motor.yaml", SPEC)
    return lambda table, *flags: cli.simulate(table, "motor.yaml", *flags)


@pytest.fixture
def steps(cli):
    """A table's values and holds, as plcbench reads them."""
    cli.write("b.yaml", cli("init", cli.write("motor.yaml", SPEC)).expect(PASS).out)

    def read(table, *flags):
        text = cli("convert", table, "-c", "b.yaml", *flags).expect(PASS).out
        return [line.split(",")[2:7] for line in text.splitlines() if line[0].isdigit()]

    return read


def workbook(cli, sheets, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        change(sheet)
    book.save(cli.folder / "t.xlsx")
    return "t.xlsx"


@pytest.mark.parametrize("table, flags", [
    (CLEAN.replace("hold\n", "hold\nI0.0,I0.1,Q0.0,Q0.1,s\n").replace("2s", "2"), []),
    (CLEAN.replace("hold\n", "hold\n-,-,-,-,\n"), []),
    (CLEAN.replace("0,1,0,1", "Test 2: stopping,,,,\n0,1,0,1"), []),
    ("Signal;1;2;3;4\nSTART;0;1;0;0\nSTOP;0;0;1;1\nRUN;0;1;0;0\nFAN;0;1;1;0\nWait;;;2 s;\n", []),
    ("Inputs,,Outputs,,Wait\n" + CLEAN.replace("hold", ""), []),
    (CLEAN.replace("0,1,0,1", "START,STOP,RUN,FAN,hold\n0,1,0,1") + "Tested by:,,Date:,May\n", []),
    ("Inputs,,Outputs,,Wait\n" + CLEAN.replace("hold", "(s)").replace("2s", "2"), []),
    (CLEAN.replace("START", "START (I0.0)"), []),
    (",,Expected,,,Actual\n" + CLEAN.replace("hold", "hold,RUN").replace("2s", "2s,1"), []),
    ("START,STOP,RUN,FAN,hold\n0,0,0,0,\n1,,1,1,\n0,1,0,,2s\n,,,0,\n", ["--blank-unchanged"]),
])
def test_a_layout_reads_like_the_clean_table(cli, steps, table, flags):
    assert steps(cli.write("t.csv", table), *flags) == steps(cli.write("clean.csv", CLEAN))


@pytest.mark.parametrize("minute", ["0:00", "14:30", "2026-01-31 00:30"])
def test_time_stamps_become_holds(cli, steps, minute):
    table = (f"Time,START,STOP,RUN,FAN\n{minute}:00,0,0,0,0\n{minute}:01,1,0,1,1\n"
             f"{minute}:01.5,0,1,0,1\n")
    assert [row[4] for row in steps(cli.write("t.csv", table))] == ["1s", "500ms", ""]


def test_a_case_lasts_until_the_next_one_is_stamped(cli, play):
    table = "Test case,t (s),START,STOP,RUN,FAN\nA,0,1,0,1,1\n,1,0,1,0,1\nB,6,0,0,0,0\n"
    play(cli.write("t.csv", table), "--reset-each-case").expect(FAIL)


@pytest.mark.parametrize("table", [
    "START,STOP,RUN,FAN\nl,,,\n0,0,0,0\n", "START,STOP,RUN,FAN\nWait 5 s,,,\n0,0,0,0\n",
    "Step,START,STOP,RUN,FAN\n1,released,released,stopped,running\n2,0,0,0,0\n",
    "START,STOP,RUN,FAN,Action\n0,0,0,0,5s\n",
    "Time,START,STOP,RUN,FAN\n00:00,0,0,0,0\n00:05,0,0,0,0\n"])
def test_nothing_that_was_meant_to_be_played_is_passed_over(cli, play, table):
    assert "t.csv:2" in play(cli.write("t.csv", table)).expect(USAGE).err


@pytest.mark.parametrize("table", [
    "START,STOP,Expected RUN,FAN\n1,0,Running,1\n", "START,STOP,RUN,FAN,Timer\n1,0,1,1,1.5\n",
    "STRT,STOP,RUN,FAN\nX,0,0,0\n", "START,STOP,RUN,FAN,Max response\n1,0,1,1,< 5 ms\n",
    "Step,START,STOP,RUN,FAN,Description\n1,1,0,1,1,\n2,,,,,Press Stop: it stops\n"])
def test_a_check_that_would_be_ignored_is_refused(cli, play, table):
    assert "t.csv:" in play(cli.write("t.csv", table), "--blank-unchanged").expect(USAGE).err


def test_a_number_may_have_its_own_unit_and_no_other(cli):
    spec = cli.write("s.yaml", {
        "inputs": [{"name": "level", "type": "REAL", "unit": "%"}],
        "outputs": [{"name": "speed", "type": "REAL", "unit": "rpm"}],
        "logic": {"speed": "level * 10"}})
    for table, status in [("speed (rpm)\n50%,500+-5 rpm", PASS), ("speed\n50 %,>500rpm", FAIL),
                          ("speed (Hz)\n50,500", USAGE), ("speed\n50,500 Hz", USAGE)]:
        cli.simulate(cli.write("t.csv", f"level,{table}\n"), spec).expect(status)


def test_a_slip_beside_numbers_or_among_blanks_is_refused(cli, play):
    table = cli.write("t.csv", "run,temperature,speed\nFLASE,50,999\n0,20,0\n")
    assert "FLASE" in cli.simulate(table, EXAMPLES / "fan.yaml").expect(USAGE).err
    table = cli.write("t.csv", "START,STOP,RUN,FAN\n0,0,0,0\n,,Running,\n")
    assert "Running" in play(table, "--blank-unchanged").expect(USAGE).err


def test_a_campaign_entry_adds_to_the_options_of_the_command(cli, play):
    cli.write("t.csv", "Test case,START,STOP,RUN,FAN\nA,1,0,1,1\nB,0,,0,0\n")
    night = cli.write("night.yaml", {"sequences": [{"file": "t.csv", "blank_unchanged": True}]})
    play(night, "--reset-each-case").expect(PASS)


def test_a_heading_or_an_address_that_looks_like_a_value_is_not_played(cli, steps):
    rows = [["Step", *SIGNALS], ["Address", 0, 1, 0, 1], ["On"], [1, 0, 0, 0, 0]]
    book = workbook(cli, {"Tests": rows}, lambda sheet: sheet.merge_cells("A3:E3"))
    assert [row[:4] for row in steps(book)] == [["0"] * 4]


@pytest.mark.parametrize("table", [
    "Test case,START,STOP,RUN,FAN,Requirement\nA,0,0,0,0,R1\n,1,0,0,0,\n",
    "Step,Test case,START,STOP,RUN,FAN,Requirement\nStarting,,,,,,R1\n1,A,0,0,0,0,R1\n2,B,1,0,0,0,",
    "START,STOP,RUN,FAN,Requirement\nStarting,,,,R1\n0,0,0,0,\n1,0,0,0,\n"])
def test_a_requirement_that_is_written_once_fails_with_its_case(cli, play, table):
    [requirement] = play(cli.write("t.csv", table)).expect(FAIL).json["requirements"]
    assert (requirement["name"], requirement["verdict"]) == ("R1", "fail")


@pytest.mark.parametrize("rows, verdict", [
    (",,,,,,Look at the beacon,R1\n1,0,0,0,0,,,\n", None),
    ("1,0,0,0,0,,,R1\n,,,,,,Look at the beacon,R1\n", None),
    ("1,0,0,0,0,,,R1\n2,1,0,0,0,,,r1.\n", "fail"),
    ("To be written,,,,,,,R1\nStarting,,,,,,,R2\n1,0,0,0,0,,,\n", None),
    ("Starting,,,,,,,R1\n1,0,0,0,0,,,\nNote: wear gloves,,,,,,,\n2,1,0,0,0,,,\n", "fail"),
    ("1,0,0,0,0,,,R1\n2,1,0,0,0,,,R2 / R1\n", "fail"),
    ("1,0,0,0,0,,,R1\n2,1,0,0,0,,,ditto\n", "fail"),
    ("1,0,0,0,0,,,R1\n2,1,0,0,0,,,R1.2\n", "pass"),
    ("1,1,0,1,1,,,\n2,0,1,0,1,1s,,R1\n3,0,1,0,0,,,R2\n", "fail")])
def test_a_requirement_passes_only_by_its_own_steps_and_by_all_of_them(cli, play, rows, verdict):
    table = cli.write("t.csv", "Step,START,STOP,RUN,FAN,hold,Description,Requirement\n" + rows)
    assert {each["name"]: each["verdict"] for each in play(table).json["requirements"]}[
        "R1"] == verdict


@pytest.mark.parametrize("name, status, option", [
    ("address-row.csv", PASS, None), ("section-rows.csv", PASS, None),
    ("signals-in-rows.csv", PASS, None), ("time-stamps.csv", PASS, None),
    ("motor.xlsx", PASS, None), ("motor.ods", PASS, None),
    ("blank-cells.csv", USAGE, "--blank-unchanged"), ("test-cases.csv", FAIL, "--reset-each-case")])
def test_a_technicians_table_plays_or_names_its_option(play, name, status, option):
    finished = play(outside(f"cases/tables/{name}")).expect(status)
    if option:
        assert option in finished.err
        play(outside(f"cases/tables/{name}"), option).expect(PASS)


def test_a_finding_speaks_the_authors_words(cli, play):
    table = ("Step,START,STOP,RUN,FAN,Description,Requirement\nStarting,,,,,,\n"
             "1.1,0,0,0,0,idle,FDS-1\n1.2,1,0,0,1,go,FDS-2\n")
    result = play(cli.write("t.csv", table)).expect(FAIL).json
    [finding] = result["findings"]
    assert [finding[key] for key in ("label", "case", "requirement", "note")] == [
        "1.2", "Starting", "FDS-2", "go"]
    assert [(each["name"], each["verdict"]) for each in result["requirements"]] == [
        ("FDS-1", "pass"), ("FDS-2", "fail")]


def test_openpyxl_and_libreoffice_write_the_same_table(cli, steps):
    def dress(sheet):
        sheet.merge_cells("B4:B5")
        sheet["A3"] = sheet["C3"] = True
        sheet["E4"] = datetime.timedelta(seconds=2)
        sheet.row_dimensions[3].hidden = True

    def with_formula(sheet):
        dress(sheet)
        sheet["D3"] = "=A2+1"

    clean = steps(cli.write("clean.csv", CLEAN))
    assert steps(workbook(cli, {"Tests": ROWS}, dress)) == clean
    workbook(cli, {"Tests": ROWS}, with_formula)
    assert "D3" in cli("check", "t.xlsx", "-c", "b.yaml").expect(USAGE).err
    for kind in ("xlsx", "ods"):
        subprocess.run(["soffice", f"-env:UserInstallation={cli.folder.as_uri()}/profile",
                        "--headless", "--convert-to", kind, "--outdir", "office", "t.xlsx"],
                       cwd=cli.folder, check=True, capture_output=True, timeout=PATIENCE)
        assert steps(f"office/t.{kind}") == clean
        assert "hidden" in cli("check", f"office/t.{kind}", "-c", "b.yaml").expect(PASS).err


def test_an_error_cell_is_refused_by_its_name(cli, play):
    message = play(workbook(cli, {"Tests": [*ROWS, [0, 1, "#REF!", 0]]})).expect(USAGE).err
    assert "Tests!C6: this cell holds an error" in message


def test_sheets_are_chosen_or_played_as_segments(cli, play):
    book = workbook(cli, {"Cover": [["Site acceptance test"]], "Good": ROWS,
                          "Bad": [SIGNALS, [0, 0, 1, 0]]})
    assert "--all-sheets" in play(book).expect(USAGE).err
    play(book, "--sheet", "good").expect(PASS)
    segments = play(book, "--all-sheets").expect(FAIL).json["segments"]
    assert [(each["name"], each["verdict"]) for each in segments] == [
        ("Good", "pass"), ("Bad", "fail")]


def test_an_io_list_is_passed_over_but_not_steps_that_stand_beside_addresses(cli, play):
    listed = [["Name", "Address", "Comment"],
              *zip(SIGNALS, ["I0.0", "I0.1", "Q0.0", "Q0.1"], map(str.title, SIGNALS))]
    book = workbook(cli, {"Signals": listed, "Tests": ROWS})
    assert "'Signals' is not played" in play(book).expect(PASS).err
    beside = [[*row[:2], value] for row, value in zip(listed, ["idle", 0, 0, 1, 0])]
    play(workbook(cli, {"Signals": beside, "Tests": ROWS}), "--all-sheets").expect(FAIL)


def test_a_sheet_with_a_legend_of_addresses_beside_its_steps_is_played(cli, play):
    with_legend = [[None] * 5 + ["Name", "Address"], [*SIGNALS, None, "RUN", "Q0.0"], [0, 0, 1, 0]]
    book = workbook(cli, {"Good": ROWS, "Bad": with_legend})
    assert play(book, "--all-sheets").status != PASS


def test_a_stored_run_is_read_with_its_options(cli, play):
    book = workbook(cli, {"A": [SIGNALS, [0, 0, 0, 0], [1, None, 1, 1]], "B": ROWS})
    play(book, "--sheet", "A", "--blank-unchanged", "-o", "run").expect(PASS)
    (cli.folder / book).unlink()
    assert "RUN" in cli("report", "run", "--format", "vcd").expect(PASS).out


def test_a_workbook_that_expands_without_end_is_refused(cli, play):
    with (zipfile.ZipFile(cli.folder / workbook(cli, {"Tests": ROWS})) as sound,
          zipfile.ZipFile(cli.folder / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as big):
        for name in sound.namelist():
            big.writestr(name, sound.read(name) + b" " * (40 << 20) * ("sheet1" in name))
    assert "32 MiB" in play("big.xlsx").expect(USAGE).err
