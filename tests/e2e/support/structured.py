"""Builds small programs in Structured Text, and plays rows on them."""


def program(body, local="", inputs="a, b : BOOL; x, y : INT;", outputs="q : BOOL; n : DINT;",
            before=""):
    return (f"{before}\nPROGRAM main\nVAR_INPUT {inputs} END_VAR\nVAR_OUTPUT {outputs} END_VAR\n"
            f"VAR {local} END_VAR\n{body}\nEND_PROGRAM\n")


def table(header, *rows):
    """From the likes of "a x n" and "1 5 10 2s"."""
    lines = [[*header.split(), "hold"], *(row.split() for row in rows)]
    return "".join(",".join(line + [""] * (len(lines[0]) - len(line))) + "\n" for line in lines)


def play(cli, text, header, *rows, flags=()):
    return cli.simulate(cli.write("s.csv", table(header, *rows)), cli.write("p.st", text), *flags)
