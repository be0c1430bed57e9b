"""Builds small PLCopen projects. A wire is a localId, or "localId.pin"."""
from xml.sax.saxutils import escape

CODESYS = '<addData><data name="http://www.3s-software.com/plcopenxml/objectid"/></addData>'


def tag(kind, *children, **attributes):
    text = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{kind}{text}>{''.join(children)}</{kind}>\n"


def variables(kind, declarations):
    """From the likes of "a b:TON c=TRUE d:TIME=T#1s e@%IX0"."""
    result = []
    for text in declarations.split():
        text, _, initial = text.partition("=")
        text, _, address = text.partition("@")
        name, _, type_name = text.partition(":")
        is_plain = type_name in ("", "TIME", "INT")
        declared = tag(type_name or "BOOL") if is_plain else tag("derived", name=type_name)
        initial = initial and tag("initialValue", tag("simpleValue", value=initial))
        result.append(tag("variable", tag("type", declared), initial, name=name, address=address))
    return tag(kind, *result)


def pou(body, *more, name="main", kind="program", inputs="a b", outputs="q", local=""):
    interface = tag("interface", variables("inputVars", inputs), variables("outputVars", outputs),
                    variables("localVars", local))
    return tag("pou", interface, *more, tag("body", body), name=name, pouType=kind)


def project(*pous, more=""):
    return '<?xml version="1.0"?>\n' + tag("project", tag("types", tag("pous", *pous)), more,
                                           xmlns="http://www.plcopen.org/xml/tc6_0201")


def st(text):
    return tag("ST", escape(text))


def wires(*sources):
    connections = [tag("connection", refLocalId=source, formalParameter=pin)
                   for source, _, pin in (str(each).partition(".") for each in sources)]
    return tag("connectionPointIn", *connections)


def read(number, text, **attributes):
    return tag("inVariable", tag("expression", escape(text)), localId=number, **attributes)


def write(number, source, name, **attributes):
    return tag("outVariable", wires(source), tag("expression", name), localId=number, **attributes)


def rung(kind, number, source, name, **attributes):
    return tag(kind, wires(source), tag("variable", name), localId=number, **attributes)


def block(number, type_name, inputs, outputs="OUT", pins={}, **attributes):
    def pin(name, *children):
        return tag("variable", *children, formalParameter=name, **pins.get(name, {}))

    return tag("block", tag("inputVariables", *(pin(key, wires(inputs[key])) for key in inputs)),
               tag("outputVariables", *map(pin, outputs.split())),
               localId=number, typeName=type_name, **attributes)


def step(name, *sources, more="", **attributes):
    return tag("step", wires(*sources), more, localId=name, name=name, **attributes)


def transition(number, source, condition, x=0, **attributes):
    return tag("transition", tag("position", x=x, y=0), wires(source),
               tag("condition", tag("inline", st(condition))), localId=number, **attributes)


def jump(source, target):
    return tag("jumpStep", wires(source), localId=f"after-{source}", targetName=target)


def actions(owner, *associations):
    """From the likes of "S q", "D q T#1s" or "P q := NOT q;"."""
    result = []
    for text in associations:
        qualifier, rest = text.split(" ", 1)
        name, _, duration = ("", "", "") if ":=" in rest else rest.partition(" ")
        action = tag("reference", name=name) if name else tag("inline", st(rest))
        result.append(tag("action", action, qualifier=qualifier, duration=duration))
    return tag("actionBlock", wires(owner), *result, localId=f"of-{owner}")


def sequence(inputs, outputs, *rows):
    """A CSV sequence from rows such as "01 1-" or "01 1- 2s"."""
    header = [f"in:{name}" for name in inputs.split()] + [f"out:{name}" for name in outputs.split()]
    lines = [[*header, "hold"]]
    for row in rows:
        applied, expected, hold = (*row.split(), "")[:3]
        lines.append([*applied, *expected, hold])
    return "".join(",".join(line) + "\n" for line in lines)
