"""A naive reading of the method that shares nothing with the product, and random specifications."""
import csv
import itertools
import json
import re


def evaluate(expression, values):
    """These use only names, NOT, AND, OR and parentheses, which Python reads alike."""
    text = re.sub(r"\b(NOT|AND|OR)\b", lambda word: word[1].lower(), expression)
    text = re.sub(r"RISE\((\w+)\)", r"rise_\1", text).replace(".X", "")
    return bool(eval(text, {"SR": None, "TRUE": True}, values))


class Oscillation(Exception):
    pass


class Model:
    """A state is a frozenset of the names that are true in it."""

    def __init__(self, spec):
        self.spec = spec
        self.inputs = spec["inputs"]
        self.combinations = [
            combination for combination in itertools.product([0, 1], repeat=len(self.inputs))
            if all(evaluate(rule, dict(zip(self.inputs, combination)))
                   for rule in spec.get("assume", []))]
        self.settle = self.settle_logic if "logic" in spec else self.settle_grafcet
        self.initial = {inputs: self.settle(None, inputs) for inputs in self.combinations}
        self.next = {}
        pending = list(set(self.initial.values()))
        self.states = set(pending)
        while pending:
            state = pending.pop()
            for inputs in self.combinations:
                after = self.next[state, inputs] = self.settle(state, inputs)
                if after not in self.states:
                    self.states.add(after)
                    pending.append(after)

    def settle_logic(self, state, inputs):
        state = state or frozenset()
        for _ in range(50):
            values = {name: name in state for name in self.spec["logic"]}
            values.update(zip(self.inputs, inputs))
            for name, equation in self.spec["logic"].items():
                values[name] = evaluate(equation, values)
            after = frozenset(name for name in self.spec["logic"] if values[name])
            if after == state:
                return state
            state = after
        raise Oscillation

    def settle_grafcet(self, state, inputs):
        chart = self.spec["grafcet"]
        values = dict(zip(self.inputs, inputs))
        watched = set(re.findall(r"RISE\((\w+)\)", str(chart)))
        stored = {action.get("set") or action.get("reset") for action in chart["actions"]} - {None}
        active = set(chart["initial"]) if state is None else state & set(chart["steps"])
        memory = set() if state is None else set(state & stored)
        rising = {name for name in watched
                  if state is not None and values[name] and f"was_{name}" not in state}
        if state is None:
            self.store(memory, set(), active)
        for _ in range(50):
            values.update({step: step in active for step in chart["steps"]})
            values.update({f"rise_{name}": name in rising for name in watched})
            firing = [transition for transition in chart["transitions"]
                      if set(transition["from"]) <= active and evaluate(transition["when"], values)]
            after = active - {step for each in firing for step in each["from"]}
            after |= {step for each in firing for step in each["to"]}
            if after == active and not rising:
                emitted = {action["output"] for action in chart["actions"] if "output" in action
                           and action["step"] in active
                           and evaluate(action.get("when", "TRUE"), values)}
                return frozenset(active | memory | emitted
                                 | {f"was_{name}" for name in watched if values[name]})
            self.store(memory, active, after)
            active, rising = after, set()
        raise Oscillation

    def store(self, memory, before, after):
        for action in self.spec["grafcet"]["actions"]:
            moved = before - after if action.get("at") == "deactivation" else after - before
            if action["step"] in moved and "set" in action:
                memory.add(action["set"])
            elif action["step"] in moved and "reset" in action:
                memory.discard(action["reset"])

    def neighbours(self, inputs):
        return [other for other in self.combinations if distance(inputs, other) == 1]

    def testable(self, starts, single_changes):
        """The fixed point of the definition, by brute force."""
        found = {(self.initial[inputs], inputs) for inputs in starts}
        while True:
            more = set(found)
            for state, inputs in found:
                if self.next[state, inputs] == state:
                    for other in self.neighbours(inputs) if single_changes else self.combinations:
                        more |= {(state, other), (self.next[state, other], other)}
            if more == found:
                return found
            found = more

    def replay(self, segments):
        """Checks every expectation, and returns the couples that were tested."""
        tested, labels = set(), {}
        for segment in segments:
            state = None
            for inputs, outputs, label in segment:
                if state is not None:
                    tested.add((state, inputs))
                state = self.initial[inputs] if state is None else self.next[state, inputs]
                tested.add((state, inputs))
                assert outputs == tuple(int(name in state) for name in self.spec["outputs"])
                assert labels.setdefault(label, state) == state
        return tested

    def shortest(self, single_changes):
        """The fewest segments and then steps, by trying everything. Only for tiny machines."""
        wanted = frozenset(self.testable(self.combinations, single_changes))
        best, frontier = {}, {(None, None, frozenset()): 0}
        for segments in itertools.count(1):
            layer = {}
            for (_, _, tested), steps in frontier.items():
                for inputs, state in self.initial.items():
                    key = (state, inputs, tested | {(state, inputs)})
                    layer[key] = min(layer.get(key, steps + 1), steps + 1)
            frontier = {}
            while layer:
                steps = min(layer.values())
                for key in [key for key, cost in layer.items() if cost == steps]:
                    del layer[key]
                    state, inputs, tested = key
                    if tested == wanted:
                        return segments, steps
                    best[key] = frontier[key] = steps
                    for other in self.neighbours(inputs) if single_changes else self.combinations:
                        after = self.next[state, other]
                        new = (after, other, tested | {(state, other), (after, other)})
                        if new not in best:
                            layer[new] = min(layer.get(new, steps + 1), steps + 1)


def distance(a, b):
    return sum(x != y for x, y in zip(a, b))


def read_segments(path):
    """Each step as (inputs, outputs, state label); an unchecked output is None."""
    segments = []
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    for row in csv.DictReader(lines):
        if row["segment"]:
            segments.append([])
        inputs, outputs = (tuple(None if value == "-" else int(value) for key, value in row.items()
                                 if key.startswith(prefix)) for prefix in ("in:", "out:"))
        segments[-1].append((inputs, outputs, row.get("state")))
    return segments


def changes_one_input_at_a_time(segments):
    return all(distance(a[0], b[0]) <= 1 for steps in segments for a, b in zip(steps, steps[1:]))


def random_condition(chance, names, depth=2):
    if depth == 0 or chance.random() < 0.3:
        return chance.choice(["", "", "NOT "]) + chance.choice(names)
    left, right = (random_condition(chance, names, depth - 1) for _ in range(2))
    return f"({left} {chance.choice(['AND', 'AND', 'OR'])} {right})"


def random_logic(chance, inputs):
    outputs = [f"q{i}" for i in range(chance.randint(1, 3))]
    logic = {}
    for name in outputs:
        first, second = (random_condition(chance, inputs * 3 + outputs) for _ in range(2))
        logic[name] = chance.choice([first, f"{first} OR {name} AND NOT {second}"])
    return {"inputs": inputs, "outputs": outputs, "logic": logic}


def random_grafcet(chance, inputs):
    steps = [f"S{i}" for i in range(chance.randint(2, 5))]
    names = inputs * 5 + [f"{step}.X" for step in steps[:2]] + [f"RISE({inputs[0]})"] * 2
    transitions = [{"from": [step], "to": [after], "when": random_condition(chance, names)}
                   for step, after in zip(steps, steps[1:] + steps[:1])]
    transitions += [{"from": chance.sample(steps, sources), "to": chance.sample(steps, targets),
                     "when": random_condition(chance, names)}
                    for sources, targets in chance.sample([(1, 2), (2, 1), (0, 1), (1, 0)],
                                                          chance.randint(0, 2))]
    actions = [{"step": chance.choice(steps), "output": "q0"},
               {"step": chance.choice(steps), "output": "q1",
                "when": random_condition(chance, inputs, 1)},
               {"step": chance.choice(steps), "set": "q2"},
               {"step": chance.choice(steps), "reset": "q2",
                "at": chance.choice(["activation", "deactivation"])}]
    return {"inputs": inputs, "outputs": ["q0", "q1", "q2"],
            "grafcet": {"steps": steps, "initial": steps[:1], "transitions": transitions,
                        "actions": actions}}


def random_spec(chance, most_inputs=4):
    inputs = [f"i{i}" for i in range(chance.randint(2, most_inputs))]
    spec = chance.choice([random_logic, random_grafcet])(chance, inputs)
    if chance.random() < 0.25:
        spec["assume"] = [f"NOT ({' AND '.join(chance.sample(inputs, 2))})"]
    return spec


def random_diagram(chance):
    inputs = list("abcd")
    wires, equations = list(inputs), {}
    for i in range(chance.randint(2, 5)):
        first, second = (random_condition(chance, wires + wires[-2:], 1) for _ in range(2))
        delay = chance.choice([40, 400, 1000, 1000, 2500]) + chance.choice([0, 0, i])
        equations[f"w{i}"] = chance.choice(
            [f"{kind}({first}, {delay}ms)" for kind in ("TON", "TON", "TOF", "TP")]
            + [f"SR({first}, {second})", f"RS({first}, {second})"]
            + [f"TON({first} AND NOT w{i}, {delay}ms)"] * (i == 1))
        wires.append(f"w{i}")
    # Written against the flow, a signal needs a scan for each block that it passes.
    order = chance.sample(list(equations), len(equations))
    return {"inputs": inputs, "outputs": chance.sample(order, 2),
            "logic": {name: equations[name] for name in order}}


def side_by_side(*specs):
    """One specification whose independent parts are these, which are all of logic."""
    whole = {}
    for number, spec in enumerate(specs):
        renamed = json.loads(re.sub(r"\b([a-d]|[iqw]\d)\b", rf"\1_{number}", json.dumps(spec)))
        for key, value in renamed.items():
            is_list = isinstance(value, list)
            whole[key] = whole.get(key, []) + value if is_list else {**whole.get(key, {}), **value}
    return whole
