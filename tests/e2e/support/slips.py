"""The slips that a programmer makes, as changes to trees. It shares nothing with the product."""
import itertools
import re
from dataclasses import dataclass, replace
from typing import Any, Iterator

# A name, or a tuple of an operator or a block and its operands. A delay is in milliseconds.
Tree = Any
LOOSEST_FIRST = ["OR", "XOR", "AND"]


def parse(text: str) -> Tree:
    words = re.findall(r"\w+|[(),]", text)[::-1]

    def operand() -> Tree:
        word = words.pop()
        if word == "NOT":
            return "NOT", operand()
        if delay := re.fullmatch(r"(\d+)(m?s)", word):
            return int(delay[1]) * (1000 if delay[2] == "s" else 1)
        if word != "(" and words[-1:] != ["("]:
            return word
        if word != "(":
            words.pop()
        inside = [joined(0)]
        while words.pop() == ",":
            inside.append(joined(0))
        return inside[0] if word == "(" else (word, *inside)

    def joined(level: int) -> Tree:
        if level == len(LOOSEST_FIRST):
            return operand()
        tree = joined(level + 1)
        while words[-1:] == [LOOSEST_FIRST[level]]:
            tree = words.pop(), tree, joined(level + 1)
        return tree

    return joined(0)


def written(tree: Tree) -> str:
    if not isinstance(tree, tuple):
        return f"{tree}ms" if isinstance(tree, int) else str(tree)
    operator, *operands = tree
    if operator in LOOSEST_FIRST:
        return f"({written(operands[0])} {operator} {written(operands[1])})"
    inside = ", ".join(map(written, operands))
    return f"NOT {inside}" if operator == "NOT" else f"{operator}({inside})"


@dataclass(frozen=True)
class Design:
    """A specification whose equations, or the conditions of whose transitions, are trees."""
    spec: dict[str, Any]
    rungs: tuple[tuple[str, Tree], ...]
    culprits: tuple[str, ...] = ()

    @classmethod
    def of(cls, spec: dict[str, Any]) -> "Design":
        texts = spec.get("logic") or {f"{each['from']} -> {each['to']}": each["when"]
                                      for each in spec["grafcet"]["transitions"]}
        return cls(spec, tuple((name, parse(text)) for name, text in texts.items()))

    def as_spec(self) -> dict[str, Any]:
        if "logic" in self.spec:
            return {**self.spec, "logic": {name: written(tree) for name, tree in self.rungs}}
        chart = self.spec["grafcet"]
        transitions = [{**each, "when": written(tree)}
                       for each, (_, tree) in zip(chart["transitions"], self.rungs)]
        return {**self.spec, "grafcet": {**chart, "transitions": transitions}}


def slipped(tree: Tree, names: list[str], is_whole: bool = True) -> Iterator[Tree]:
    """A contact negated, dropped, misnamed or added, a branch added, or an edge lost."""
    if isinstance(tree, int):
        return
    operator, *operands = tree if isinstance(tree, tuple) else [None]
    is_contact = operator is None or operator == "NOT" and isinstance(operands[0], str)
    if is_contact:
        yield operands[0] if operator else ("NOT", tree)
        yield from (("NOT", name) if operator else name for name in names)
    if is_contact or is_whole:
        for joint, name in itertools.product(["AND", "OR"], names):
            yield from ((joint, tree, contact) for contact in (name, ("NOT", name)))
    if operator in ("AND", "OR", "RISE", "FALL"):
        yield from operands
    for place, operand in enumerate([] if is_contact else operands, 1):
        for other in slipped(operand, names, operator not in LOOSEST_FIRST):
            yield tree[:place] + (other,) + tree[place + 1:]


def slips(design: Design) -> list[Design]:
    """Every design that is one slip away."""
    rungs = design.rungs
    names = design.spec["inputs"] + list(design.spec.get("logic", []))
    found = [replace(design, rungs=rungs[:i] + ((name, other),) + rungs[i + 1:], culprits=(name,))
             for i, (name, tree) in enumerate(rungs)
             for other in dict.fromkeys(slipped(tree, names)) if other != tree]
    for i in range(len(rungs) - 1 if "logic" in design.spec else 0):
        found.append(replace(design, rungs=rungs[:i] + (rungs[i + 1], rungs[i]) + rungs[i + 2:],
                             culprits=(rungs[i][0], rungs[i + 1][0])))
    return found
