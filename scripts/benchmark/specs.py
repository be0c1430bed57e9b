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


def conveyor(zones: int) -> str:
    """Like sequences/conveyor-line.yaml, at any length."""
    inputs = ["start", "stop", "estop_ok", "ack"]
    equations = ["running: RS(RISE(start), stop OR NOT estop_ok OR alarm)"]
    for n in range(zones):
        inputs += [f"eye{n}", f"drive_ok{n}", f"jog{n}"]
        is_last = n == zones - 1
        arrives = f"RISE(eye{n}) AND full{n - 1}" if n else "RISE(eye0)"
        leaves = f"FALL(eye{n})" if is_last else f"full{n + 1} AND NOT eye{n}"
        blocked = f"full{n}" if is_last else f"full{n} AND full{n + 1}"
        equations += [
            f"full{n}: RS({arrives}, {leaves})",
            f"belt{n}: estop_ok AND drive_ok{n} AND "
            f"(running AND NOT ({blocked}) OR NOT running AND jog{n})",
            f"fault{n}: SR(running AND NOT drive_ok{n} OR TON(belt{n} AND eye{n}, 2s), ack)"]
    equations.append("alarm: " + " OR ".join(f"fault{n}" for n in range(zones)))
    outputs = [f"belt{n}" for n in range(zones)] + ["alarm"]
    return "\n".join(header(inputs, outputs) + ["logic:"] + [f"  {e}" for e in equations]) + "\n"


def interlocking() -> str:
    """Twelve routes through a ladder of eight points and twenty track sections: 60 inputs."""
    routes, points, sections = 12, 8, 20
    inputs = [f"{button}{r}" for r in range(routes) for button in ("request", "cancel")]
    inputs += [f"{lie}{p}" for p in range(points) for lie in ("normal", "reverse")]
    inputs += [f"clear{s}" for s in range(sections)]
    tracks = [range(r * 3 // 2, r * 3 // 2 + 4) for r in range(routes)]
    lies = [{r * 7 // routes: "normal" if r % 2 else "reverse", r * 7 // routes + 1: "normal"}
            for r in range(routes)]
    equations = []
    for r in range(routes):
        rivals = [other for other in range(routes) if other != r and (
            set(tracks[r]) & set(tracks[other]) or lies[r].keys() & lies[other].keys())]
        free = " AND ".join(f"NOT locked{other}" for other in rivals)
        clear = " AND ".join(f"clear{s}" for s in tracks[r])
        detected = " AND ".join(f"{lie}{p} AND NOT {'normal' if lie == 'reverse' else 'reverse'}{p}"
                                for p, lie in lies[r].items())
        equations += [
            f"locked{r}: RS(RISE(request{r}) AND {free} AND {clear}, "
            f"cancel{r} AND NOT entered{r} OR entered{r} AND {clear})",
            f"entered{r}: RS(signal{r} AND NOT clear{tracks[r][0]}, NOT locked{r})",
            f"signal{r}: locked{r} AND NOT entered{r} AND {detected} AND {clear}"]
    outputs = [f"signal{r}" for r in range(routes)]
    for p in range(points):
        for lie in ("normal", "reverse"):
            callers = " OR ".join(f"locked{r}" for r in range(routes) if lies[r].get(p) == lie)
            if callers:
                outputs.append(f"to_{lie}{p}")
                equations.append(f"to_{lie}{p}: ({callers}) AND NOT {lie}{p} AND clear{2 * p + 2}")
    return "\n".join(header(inputs, outputs) + ["logic:"] + [f"  {e}" for e in equations]) + "\n"
