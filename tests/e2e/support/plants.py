"""The example plants with their faults, and a naive closed loop that shares no code with ours."""
import re

import yaml

import oracle
from harness import EXAMPLES

PUSHER, PUSHER_PLANT = EXAMPLES / "pusher.yaml", EXAMPLES / "pusher-plant.yaml"
UNIT, UNIT_PLANT = EXAMPLES / "pick-and-place.yaml", EXAMPLES / "pick-and-place-plant.yaml"
# What is right, what is wrong, and a property that this breaks.
UNIT_FAULTS = {
    "moves before it is up": ("to: Home, when: up", "to: Home, when: NOT down", "AND NOT up"),
    "does not wait for the outlet": ("when: NOT pp0", "when: s0", "outlet.Jammed"),
    "stops half-way home": ("Home, output: long_in", "Idle, output: long_in", "then cup.Placed"),
}


def load(path):
    return yaml.safe_load(path.read_text())


def changed(cli, path, right, wrong, name="faulty.yaml"):
    assert right in path.read_text()
    return cli.write(name, path.read_text().replace(right, wrong))


def random_plant(chance, inputs, outputs):
    """Its guards lead only forwards, one from each state, so it settles and has no rivals."""
    states = [f"{name}.S{n}" for name in "pq" for n in range(3)]

    def condition(names):
        return " AND ".join(chance.choice(["", "NOT "]) + name
                            for name in chance.sample(names, chance.randint(1, 2)))

    def automaton(other):
        names = outputs * 3 + [state for state in states if state[0] == other]
        guarded = [{"from": f"S{n}", "to": f"S{n + 1}", "when": condition(names)} for n in (0, 1)]
        timed = [{"from": f"S{n}", "to": f"S{chance.randrange(3)}", "after": f"{100 + 40 * n}ms",
                  **({"when": condition(names)} if chance.random() < 0.4 else {})} for n in (1, 2)]
        return {"initial": "S0", "transitions": guarded + timed}

    names = states + inputs + outputs
    return {"automata": {"p": automaton("q"), "q": automaton("p")},
            "sensors": {name: chance.choice(states) for name in inputs[1:]},
            "never": [condition(names) + " AND " + condition(names) for _ in range(4)],
            "responses": [{"when": condition(names), "then": condition(names), "within": "5s"}
                          for _ in range(4)],
            "always_reachable": [condition(names) for _ in range(3)]}


class ClosedLoop:
    """A node is who has just had a turn, the controller's state, the plant's, and the inputs."""

    def __init__(self, spec, plant):
        self.controller, self.plant = oracle.Model(spec), plant
        self.names = spec["inputs"]
        first = tuple((name, each["initial"]) for name, each in plant["automata"].items())
        starts = [("operator", None, *self.turn(None, first, (level,) * len(self.names))[:2])
                  for level in (0, 1)]
        self.edges, self.stable = {}, set()
        while starts:
            if (node := starts.pop()) not in self.edges:
                self.edges[node] = list(self.successors(node))
                starts += [to for to, _ in self.edges[node]]

    def holds(self, text, state, machine, inputs):
        values = {name: name in (state or ()) for name in self.controller.spec["outputs"]}
        values |= dict(zip(self.names, inputs))
        return oracle.evaluate(re.sub(r"(\w)\.(S\d)", lambda name: str(name.groups() in machine),
                                      text), values)

    def ready(self, state, machine, inputs, timed):
        return {(name, n) for name, at in machine
                for n, each in enumerate(self.plant["automata"][name]["transitions"])
                if each["from"] == at and ("after" in each) == timed
                and self.holds(each.get("when", "TRUE"), state, machine, inputs)}

    def turn(self, state, machine, inputs, ending=None):
        """Also gives the movements that have gone on right through it."""
        untouched = self.ready(state, machine, inputs, True) - {ending}
        firing = dict([ending] if ending else self.ready(state, machine, inputs, False))
        while firing:
            machine = tuple((name, self.plant["automata"][name]["transitions"][firing[name]]["to"]
                             if name in firing else at) for name, at in machine)
            untouched &= self.ready(state, machine, inputs, True)
            firing = dict(self.ready(state, machine, inputs, False))
        sensors = self.plant["sensors"]
        return machine, tuple(int(self.holds(sensors[name], state, machine, inputs))
                              if name in sensors else level
                              for name, level in zip(self.names, inputs)), untouched

    def successors(self, node):
        party, state, machine, inputs = node
        if party != "controller":
            yield (("controller", self.controller.settle(state, inputs), machine, inputs), None)
            return
        *answer, untouched = self.turn(state, machine, inputs)
        if answer != [machine, inputs]:
            yield ("plant", state, *answer), untouched
            return
        self.stable.add(node)
        for ending in self.ready(state, machine, inputs, True):
            *answer, untouched = self.turn(state, machine, inputs, ending)
            yield ("plant", state, *answer), untouched
        *answer, untouched = self.turn(state, machine, (1 - inputs[0], *inputs[1:]))
        yield ("operator", state, *answer), untouched

    def at(self, text, node):
        return node[1] is not None and self.holds(text, *node[1:])

    def reached(self, starts, allowed=lambda node: True):
        seen, pending = set(), list(starts)
        while pending:
            if (node := pending.pop()) not in seen and allowed(node):
                seen.add(node)
                pending += [to for to, _ in self.edges[node]]
        return seen

    def comes_to_rest(self):
        return all(self.reached([node]) & self.stable for node in self.edges)

    def never(self, text):
        names_machine = "." in text or any(name in text for name in self.plant["sensors"])
        return not any(to[0] == "controller" and self.at(text, to)
                       and not (node[0] == "operator" and names_machine and self.at(text, node)
                                and to not in self.stable)
                       for node, edges in self.edges.items() for to, _ in edges)

    def always_reachable(self, text):
        return all(any(self.at(text, other) for other in self.reached([node]))
                   for node in self.edges)

    def responses(self, response):
        def unanswered(node):
            return not self.holds(response["then"], *node[1:])

        pending = self.reached([node for node in self.edges if self.at(response["when"], node)],
                               unanswered)
        onwards = {node: self.reached([node], unanswered) for node in pending}
        for node in pending:
            circle = {other for other in onwards[node] if node in onwards[other]}
            inside = [untouched for each in circle for to, untouched in self.edges[each]
                      if to in circle and untouched is not None]
            if (inside and not set.intersection(*inside)
                    or node in self.stable and not self.ready(*node[1:], True)):
                return False
        return True
