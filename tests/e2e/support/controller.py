"""Runs a design in time, with no help from the product, and judges what a sequence would catch."""
import csv
import itertools
import random
import re
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple

from slips import Design, Tree, parse

Bits = tuple[int, ...]
# Every signal and memory; and for each timer, the milliseconds that are left, or IDLE.
State = tuple[Bits, Bits]
IDLE = -1
PERIOD = 20
RESET_TIME = 100
MOST_SCANS = 20


class Restless(Exception):
    """The design never settles."""


class Step(NamedTuple):
    is_start: bool
    inputs: Bits
    outputs: tuple[int | None, ...]
    milliseconds: int


class Scan:
    """Writes one scan as Python over `i` (inputs), `m` (memories) and `t` (timers)."""

    def __init__(self, inputs: list[str], signals: list[str]) -> None:
        self.places = {name: f"i[{n}]" for n, name in enumerate(inputs)}
        self.places |= {name: f"m[{n}]" for n, name in enumerate(signals)}
        self.memories, self.timers = len(signals), 0
        self.lines: list[str] = []

    def memory(self) -> str:
        self.memories += 1
        return f"m[{self.memories - 1}]"

    def keep(self, text: str) -> str:
        self.lines.append(f"v{len(self.lines)} = {text}")
        return f"v{len(self.lines) - 1}"

    def timer(self, kind: str, signal: str, delay: int) -> str:
        left = f"t[{self.timers}]"
        self.timers += 1
        if kind == "TON":
            self.lines.append(f"{left} = -1 if not {signal} else {delay} if {left} < 0 else {left}")
            return self.keep(f"int({left} == 0)")
        was = self.memory()
        self.lines.append(f"{left} = -1 if {signal} or {left} == 0 else {delay} if {was} "
                          f"else {left}; {was} = {signal}")
        return self.keep(f"int({signal} or {left} > 0)")

    def value(self, tree: Tree) -> str:
        if not isinstance(tree, tuple):
            return self.places.get(tree, str(tree))
        operator, a, b = (tree[0], *[self.value(each) for each in tree[1:]], "")[:3]
        plain = {"NOT": f"1 ^ {a}", "AND": f"{a} & {b}", "OR": f"{a} | {b}", "XOR": f"{a} ^ {b}"}
        if operator in plain:
            return self.keep(plain[operator])
        if operator in ("TON", "TOF"):
            return self.timer(operator, a, int(b))
        kept = self.memory()
        result = self.keep({"SR": f"{a} | {kept} & ~{b}", "RS": f"({a} | {kept}) & ~{b}",
                            "RISE": f"{a} & {kept}", "FALL": f"{kept} & ~{a}"}[operator])
        self.lines.append(f"{kept} = {result if b else a} ^ {int(operator == 'RISE')}")
        return result

    def chart(self, chart: dict[str, Any], conditions: list[Tree]) -> None:
        fires = [self.value(("AND", each["from"], condition))
                 for each, condition in zip(chart["transitions"], conditions)]
        for end, change in (("from", "&= ~"), ("to", "|= ")):
            self.lines += [f"{self.places[each[end]]} {change}{fired}"
                           for each, fired in zip(chart["transitions"], fires)]
        self.lines += [f"{self.places[each['output']]} = {self.places[each['step']]}"
                       for each in chart["actions"]]

    def function(self) -> Callable[[Bits, list[int], list[int]], None]:
        made: dict[str, Callable[[Bits, list[int], list[int]], None]] = {}
        exec("def scan(i, m, t):\n " + "\n ".join(self.lines), made)
        return made["scan"]


class Controller:
    def __init__(self, design: Design) -> None:
        spec, chart = design.spec, design.spec.get("grafcet")
        signals = chart["steps"] + spec["outputs"] if chart else list(spec["logic"])
        scan = Scan(spec["inputs"], signals)
        if chart:
            scan.chart(chart, [tree for _, tree in design.rungs])
        for name, tree in () if chart else design.rungs:
            scan.lines.append(f"{scan.places[name]} = {scan.value(tree)}")
        initial = [signals.index(step) for step in chart["initial"]] if chart else []
        self.scan = scan.function()
        self.power_up: State = (tuple(int(n in initial) for n in range(scan.memories)),
                                (IDLE,) * scan.timers)
        self.shown = [signals.index(name) for name in spec["outputs"]]
        self.known: dict[tuple[State, Bits], State] = {}

    def outputs(self, state: State) -> Bits:
        return tuple(state[0][place] for place in self.shown)

    def settle(self, state: State, inputs: Bits) -> State:
        if (state, inputs) in self.known:
            return self.known[state, inputs]
        memories, timers = map(list, state)
        for _ in range(MOST_SCANS):
            before = memories + timers
            self.scan(inputs, memories, timers)
            if memories + timers == before:
                return self.known.setdefault((state, inputs), (tuple(memories), tuple(timers)))
        raise Restless

    def change(self, state: State, inputs: Bits) -> State:
        return self.settle(state, inputs)

    def wait(self, state: State, inputs: Bits, time: int) -> State:
        while time > 0 and max(state[1], default=0) > 0:
            passing = min(time, *(left for left in state[1] if left > 0))
            timers = tuple(left - passing if left > 0 else left for left in state[1])
            state, time = self.settle((state[0], timers), inputs), time - passing
        return state

    def fails(self, steps: list[Step]) -> bool:
        """It looks only in the middle of each step, so it catches no more than a bench would."""
        state, held = self.power_up, steps[0].inputs
        for is_start, inputs, expected, time in steps:
            if is_start:
                state = self.settle(self.power_up, inputs)
            elif inputs != held:
                state = self.change(state, inputs)
            state, held = self.wait(state, inputs, time // 2), inputs
            if any(bit not in (None, shown) for bit, shown in zip(expected, self.outputs(state))):
                return True
            state = self.wait(state, inputs, time - time // 2)
        return False


class WrongTransition(Controller):
    """One entry in the table of transitions leads to the wrong memories. No timer starts again."""

    def __init__(self, right: Controller, couple: tuple[Bits, Bits], target: Bits) -> None:
        self.__dict__.update(right.__dict__)
        self.couple, self.target = couple, target

    def change(self, state: State, inputs: Bits) -> State:
        after = self.settle(state, inputs)
        if (state[0], inputs) != self.couple:
            return after
        memories, timers = self.settle((self.target, after[1]), inputs)
        return memories, tuple(right if min(right, wrong) > 0 else wrong
                               for right, wrong in zip(after[1], timers))


class Oracle:
    """What single changes of the inputs, and waits, can show of a design."""

    def __init__(self, design: Design, tick: int = 1000) -> None:
        self.right, self.tick = Controller(design), tick
        rules = Scan(design.spec["inputs"], [])
        holding = [rules.value(parse(rule)) for rule in design.spec.get("assume", [])]
        rules.lines.append(f"m += [{', '.join(holding)}]")
        evaluate = rules.function()
        self.allowed = []
        for inputs in itertools.product([0, 1], repeat=len(design.spec["inputs"])):
            results: list[int] = []
            evaluate(inputs, results, [])
            self.allowed += [inputs] if all(results) else []
        self.neighbours = {inputs: [other for other in self.allowed
                                    if sum(map(int.__xor__, inputs, other)) == 1]
                           for inputs in self.allowed}

    def together(self, other: Controller) -> Iterator[tuple[State, State, Bits]]:
        """Every pair of states that the two can be in, under the same inputs."""
        right = self.right
        found = [(right.settle(right.power_up, inputs), other.settle(other.power_up, inputs),
                  inputs) for inputs in self.allowed]
        seen = set(found)
        for ours, theirs, held in found:
            yield ours, theirs, held
            after = [(right.change(ours, inputs), other.change(theirs, inputs), inputs)
                     for inputs in self.neighbours[held]]
            after.append((right.wait(ours, held, self.tick), other.wait(theirs, held, self.tick),
                          held))
            found += [each for each in after if each not in seen]
            seen.update(after)

    def can_tell(self, other: Controller) -> bool:
        return any(self.right.outputs(ours) != other.outputs(theirs)
                   for ours, theirs, _ in self.together(other))

    def wrong_transitions(self, chance: random.Random, count: int) -> list[Controller]:
        positions = [(state, held) for state, _, held in self.together(self.right)]
        memories = sorted({state[0] for state, _ in positions})
        couples = sorted({(state[0], inputs) for state, held in positions
                          for inputs in self.neighbours[held]})
        return [WrongTransition(self.right, chance.choice(couples), chance.choice(memories))
                for _ in range(count)]

    def random_walks(self, chance: random.Random, milliseconds: int,
                     length: int = 200) -> list[Step]:
        """Walks of so many steps, each after a reset."""
        steps = []
        for _ in range(milliseconds // (length * PERIOD + RESET_TIME)):
            state, inputs = self.right.power_up, chance.choice(self.allowed)
            for number in range(length):
                state = self.right.wait(self.right.settle(state, inputs), inputs, PERIOD // 2)
                steps.append(Step(number == 0, inputs, self.right.outputs(state), PERIOD))
                state = self.right.wait(state, inputs, PERIOD // 2)
                inputs = chance.choice(self.neighbours[inputs])
        return steps


def read_steps(path: Path) -> list[Step]:
    units = {"ms": 1, "s": 1000, "min": 60_000}
    steps = []
    for row in csv.DictReader(line for line in path.read_text().splitlines() if line[0] != "#"):
        hold = re.fullmatch(r"([\d.]+)(\w+?)", row.get("hold") or f"{PERIOD}ms")
        assert hold
        steps.append(Step(
            bool(row["segment"]),
            tuple(int(cell) for key, cell in row.items() if key.startswith("in:")),
            tuple(None if cell == "-" else int(cell)
                  for key, cell in row.items() if key.startswith("out:")),
            round(float(hold[1]) * units[hold[2]])))
    return steps


def latching_controller(seed: int) -> dict[str, Any]:
    """The first that the seed gives in which every signal can change."""
    chance = random.Random(seed)
    while True:
        spec = random_ladder(chance)
        oracle = Oracle(Design.of(spec))
        states = [state[0] for state, _, _ in oracle.together(oracle.right)]
        if all(len(set(levels)) == 2 for levels in zip(*states)):
            return spec


def random_ladder(chance: random.Random) -> dict[str, Any]:
    """Four or five inputs, and latches that no output shows directly."""
    inputs = [f"i{n}" for n in range(chance.randint(4, 5))]
    latches = [f"m{n}" for n in range(chance.randint(3, 4))]

    def series(names: list[str], count: int) -> str:
        return " AND ".join(chance.choice(["", "", "NOT "]) + name
                            for name in chance.sample(names, count))

    logic = {}
    for number, latch in enumerate(latches):
        sets = " AND ".join([series(inputs, 2), *latches[max(number - 1, 0):number]])
        logic[latch] = f"({sets} OR {latch}) AND NOT ({series(inputs, chance.randint(1, 2))})"
    outputs = [f"q{n}" for n in range(chance.randint(2, 3))]
    for number, output in enumerate(outputs):
        logic[output] = (f"{latches[-1 - number]} AND {series(inputs, 2)} OR "
                         f"{series(latches, 2)} AND {series(inputs, 1)}")
    return {"inputs": inputs, "outputs": outputs, "logic": logic}
