"""Whether the verdict can be trusted: no false failure under stalls, and no pulse unseen."""
import json
import random
import shutil
import signal
import time

from harness import EXAMPLES, Bench, show

STEPS = 1_000_000
PULSES = 1000
FAST_STEPS = ("timing: {period: 0ms, settle: 0ms, stable_for: 0ms}\n"
              "scan_counter: {device: plc, input_register: 0}\n")


def measure_stalls(bench: Bench) -> None:
    """A million fast steps on a correct PLC, with the bench stopped at random"""
    chance = random.Random(1)
    stalls = 0
    with bench.simulated_plc(EXAMPLES / "gate-logic.yaml", FAST_STEPS, "--scan", "50us") as (
            config, _):
        run = bench.start(bench.program, "run", bench.gate_sequence(STEPS), "-c", config,
                          "-o", "run")
        while run.poll() is None:
            time.sleep(chance.uniform(0, 0.2))
            run.send_signal(signal.SIGSTOP)
            # Most are short, and a few are longer than the grace or a device's watchdog.
            time.sleep(min(chance.expovariate(100) * chance.choice([1] * 49 + [60]), 1.5))
            run.send_signal(signal.SIGCONT)
            stalls += 1
        run.communicate()
    result = json.loads((bench.folder / "run/result.json").read_text())
    show("stalls, and the longest unobserved",
         f"{stalls}, {result['timing']['max_unobserved_us'] / 1000:.0f} ms")
    show("steps, findings, and verdict",
         f"{result['steps']['run']}, {len(result['findings'])}, {result['verdict']}", "pass",
         result["verdict"] == "pass")


def report_of_pulse(bench: Bench, chance: random.Random) -> str:
    """How a run reports one wrong pulse of 5 ms, anywhere in a step of 20 ms to 1 s."""
    period = round(20 * 50 ** chance.random())
    spec = bench.write("pulse.yaml", "inputs: [a, b]\noutputs: [q]\nlogic:\n"
                       f"  q: b XOR TP(TON(a, {chance.randrange(1, period - 1)}ms), 5ms)\n")
    rows = chance.choice(["0,0,0\n1,0,0\n1,1,1\n", "0,1,1\n1,1,1\n0,1,1\n0,0,0\n"])
    run = bench.start(bench.program, "run", bench.write("pulse.csv", "a,b,q\n" + rows), "--sim",
                      spec, "--timing", f"period={period}ms", "--json", "-o", "run")
    result = json.loads(run.communicate()[0])
    shutil.rmtree(bench.folder / "run")
    if result["verdict"] != "pass":
        return str(result["verdict"])
    if result["glitches"]:
        return "glitch"
    return "early move" if result["warnings"] else "unreported"


def measure_pulses(bench: Bench) -> None:
    """A thousand seeded wrong pulses of 5 ms, in virtual time"""
    chance = random.Random(1)
    reports = [report_of_pulse(bench, chance) for _ in range(PULSES)]
    for kind in ("fail", "inconclusive", "glitch", "early move"):
        show(f"reported as {kind}", str(reports.count(kind)))
    show("unreported", str(reports.count("unreported")), "0", "unreported" not in reports)
