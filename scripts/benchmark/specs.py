"""Specifications of any size, the same on every run."""
import random


def header(inputs: list[str], outputs: list[str]) -> list[str]:
    return [f"inputs: [{', '.join(inputs)}]", f"outputs: [{', '.join(outputs)}]"]


def rings(count: int, input_count: int) -> str:
    """Parallel rings of four steps, after the pattern of sequences/rings.yaml."""
    chance = random.Random(count)
    inputs = [f"i{i}" for i in range(input_count)]
    steps = [[f"S{ring}_{place}" for place in range(4)] for ring in range(count)]
    lines = header(inputs, [f"q{step}" for ring in steps for step in ring[1:]])
    lines += ["grafcet:", f"  steps: [{', '.join(sum(steps, []))}]",
              f"  initial: [{', '.join(ring[0] for ring in steps)}]", "  transitions:"]
    for number, ring in enumerate(steps):
        own, (a, b, c, d) = inputs[number], chance.sample(inputs[count:], 4)
        conditions = [f"{own} AND {a}", b, c, f"NOT {own} AND {d}"]
        lines += [f"    - {{from: {ring[i]}, to: {ring[(i + 1) % 4]}, when: {conditions[i]}}}"
                  for i in range(4)]
    lines += ["  actions:"] + [f"    - {{step: {step}, output: q{step}}}"
                               for ring in steps for step in ring[1:]]
    return "\n".join(lines) + "\n"


def diagram(parts: int) -> str:
    """Independent parts of 10 inputs and 50 blocks each, with two memories and two timers."""
    inputs, outputs, equations = [], [], []
    for part in range(parts):
        chance = random.Random(part % 5)  # so that every multiple of five parts is equally hard
        own = [f"i{part}_{i}" for i in range(10)]
        wires = list(own)
        for block in range(46):
            # Each block takes the oldest wire that nothing uses yet, so that all of them matter.
            first, second = wires[block], chance.choice(own + wires[-6:])
            if second == first:
                second = own[(block + 3) % 10]
            gate = chance.choice(["AND", "OR", "AND NOT", "OR NOT", "XOR"])
            equations.append(f"w{part}_{block}: {first} {gate} {second}")
            wires.append(f"w{part}_{block}")
        a, b, c, d, e, f, *rest = wires[-10:]
        equations += [f"trip{part}: SR(TON({a}, 5s), {b})", f"armed{part}: RS({c}, {d})",
                      f"horn{part}: TOF({e}, 3s)"]
        equations += [f"lamp{part}_{i}: {wire}" for i, wire in enumerate([f, *rest])]
        inputs += own
        outputs += [f"trip{part}", f"armed{part}", f"horn{part}"]
        outputs += [f"lamp{part}_{i}" for i in range(5)]
    return "\n".join(header(inputs, outputs) + ["logic:"] + [f"  {e}" for e in equations]) + "\n"
