"""The files that a program may come in: folders, TwinCAT's own, and those that are only named."""
import pytest

from harness import FAIL, PASS, USAGE
from structured import program, table

ROWS = table("start motor", "0 0", "1 1", "0 0")


def twincat(kind, name, declaration, code=None, more=""):
    body = "" if code is None else f"<Implementation><ST><![CDATA[{code}]]></ST></Implementation>"
    return ('\ufeff<?xml version="1.0" encoding="utf-8"?>\n<TcPlcObject Version="1.1.0.1">\n'
            f'<{kind} Name="{name}">\n<Declaration><![CDATA[{declaration}]]></Declaration>\n'
            f"{body}{more}</{kind}></TcPlcObject>\n")


def test_a_folder_is_one_specification_that_a_run_keeps_whole(cli):
    cli.write("plc/main.st", "PROGRAM main VAR drive : Drive; END_VAR\ndrive(go := start);\n"
              "motor := drive.state = Running; END_PROGRAM")
    cli.write("plc/lib/drive.ST", "FUNCTION_BLOCK Drive VAR_INPUT go : BOOL; END_VAR\n"
              "VAR_OUTPUT state : State; END_VAR state := SEL(go, Still, Running);\n"
              "END_FUNCTION_BLOCK TYPE State : (Still, Running); END_TYPE")
    cli.write("plc/site.st", "CONFIGURATION c VAR_GLOBAL start AT %IX0.0 : BOOL;\n"
              "motor AT %QX0.0 : BOOL; END_VAR RESOURCE r ON PLC TASK t(INTERVAL := T#20ms);\n"
              "PROGRAM p WITH t : main; END_RESOURCE END_CONFIGURATION\n"
              "PROGRAM spare this is never parsed END_PROGRAM")
    cli.write("plc/notes.txt", "not code")
    result = cli.simulate(cli.write("s.csv", ROWS), "plc", "-o", "run").expect(PASS).json
    assert any("plc/site.st:2: a task has the interval T#20ms" in w for w in result["warnings"])
    cli("gen", "plc", "-o", "g.csv").expect(PASS)

    cli.write("plc/main.st", "PROGRAM main\n\nmotor := stat; END_PROGRAM")
    assert "plc/main.st:3:10: 'stat' is not" in cli("gen", "plc").expect(USAGE).err
    assert cli("resume", "run", "--json").expect(PASS).json == result


def test_twincat_files_with_an_action_a_list_and_a_called_program(cli):
    action = ('<Action Name="Drive"><Implementation><ST><![CDATA[IO.motor := mode = E_Mode.Run;]]>'
              '</ST></Implementation></Action><Method Name="Unused"/>')
    cli.write("plc/POUs/MAIN.TcPOU", twincat("POU", "MAIN", "PROGRAM MAIN", "Line();"))
    cli.write("plc/POUs/Line.TcPOU", twincat(
        "POU", "Line", "PROGRAM Line\nVAR mode : E_Mode; END_VAR",
        "IF IO.start THEN mode := E_Mode.Run; ELSE mode := E_Mode.Stop; END_IF\nDrive();", action))
    cli.write("plc/IO.TcGVL", twincat("GVL", "IO", "{attribute 'qualified_only'}\nVAR_GLOBAL\n"
                                      "start AT %I* : BOOL; motor AT %Q* : BOOL;\nEND_VAR"))
    cli.write("plc/E_Mode.TcDUT", twincat("DUT", "E_Mode", "TYPE E_Mode:(Stop, Run) INT; END_TYPE"))
    rows = cli.write("s.csv", ROWS)
    assert "--pou which POU to take: Line, MAIN" in cli.simulate(rows, "plc").expect(USAGE).err
    cli.write("plc/Task.TcTTO", '<TcPlcObject><Task Name="T"><CycleTime>10000</CycleTime>'
              "<PouCall><Name>MAIN</Name></PouCall></Task></TcPlcObject>")
    cli.simulate(rows, "plc").expect(PASS)
    cli.simulate(rows, "plc", "--fault", "motor=stuck-0").expect(FAIL)


def test_one_twincat_file_gives_its_lines_and_names_a_language_that_it_hides(cli):
    heading = "FUNCTION_BLOCK F\nVAR_INPUT start : BOOL; END_VAR\nVAR_OUTPUT motor : BOOL; END_VAR"
    good = twincat("POU", "F", heading, "\nmotor := start;")
    cli.simulate(cli.write("s.csv", ROWS), cli.write("F.TcPOU", good)).expect(PASS)
    bad = cli.write("F.TcPOU", good.replace(":= start", ":= stat"))
    assert "F.TcPOU:8: 'stat' is not" in cli("gen", bad).expect(USAGE).err
    drawn = twincat("POU", "F", heading, more="<Implementation><NWL/></Implementation>")
    assert "export the project as PLCopen" in cli("gen", cli.write("F.TcPOU", drawn)).err


@pytest.mark.parametrize("encoding, ending", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"),
                                              ("utf-16-be", "\n"), ("cp1252", "\r")])
@pytest.mark.parametrize("spec", ["plc", "plc/p.st"])
def test_any_encoding_is_read(cli, encoding, ending, spec):
    text = program("// d\u00e9part\nmotor := d\u00e9part;", inputs="d\u00e9part : BOOL;",
                   outputs="motor : BOOL;")
    cli.write("plc/p.st", "").write_bytes(text.replace("\n", ending).encode(encoding))
    cli.simulate(cli.write("s.csv", ROWS.replace("start", "d\u00e9part")), spec).expect(PASS)


@pytest.mark.parametrize("name, text, vendor", [
    ("fb.txt", 'FUNCTION_BLOCK "Motor"\nVAR a : Bool; END_VAR\nBEGIN\n#a := TRUE;', "Siemens SCL"),
    ("fb.st", "FUNCTION_BLOCK FB10\nVAR a : BOOL;\nEND_VAR\nBEGIN\na := TRUE;", "Siemens SCL"),
    ("fb.xml", '<?xml version="1.0"?><Document><Engineering version="V17"/><SW.Blocks.FB/>'
     "</Document>", "Siemens TIA Portal XML"),
    ("line.xml", '<?xml version="1.0"?><RSLogix5000Content/>', "Rockwell L5X"),
    ("line.ACD", "\0\1binary", "Rockwell"),
    ("section.xml", '<?xml version="1.0"?><STExchangeFile/>', "Schneider"),
    ("m221.smbp", '<?xml version="1.0"?><ProjectDescriptor/>', "Schneider")])
def test_a_vendors_file_is_refused_by_name(cli, name, text, vendor):
    assert vendor in cli("gen", cli.write(name, text)).expect(USAGE).err


def test_a_folder_with_nothing_to_read_says_so(cli):
    cli.write("empty/plc.xml", "<project/>")
    assert "no .st or .TcPOU file" in cli("gen", "empty").expect(USAGE).err
    cli.write("tia/motor.scl", "")
    assert "tia/motor.scl: this is Siemens SCL" in cli("gen", "tia").expect(USAGE).err
