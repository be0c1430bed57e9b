"""How long generating takes, as a whole process."""
from pathlib import Path

import specs
from harness import EXAMPLES, Bench, Usage, show


def generate(bench: Bench, spec: Path, method: str, repeats: int = 1) -> Usage:
    runs = [bench.measure(bench.program, "gen", spec, "--method", method, "-o", "out.csv", "--json")
            for _ in range(repeats)]
    return sorted(runs, key=lambda usage: usage.seconds)[repeats // 2]


def show_length(usage: Usage) -> None:
    steps, bound = usage.json()["steps"], usage.json()["lower_bound"]
    show("  steps / lower bound", f"{steps} / {bound} = {steps / bound:.4f}")


def measure_untimed(bench: Bench) -> None:
    """Generating tours and SIC sequences"""
    for method, aim in (("tour", 0.05), ("sic", 1)):
        usage = generate(bench, EXAMPLES / "rings.yaml", method, repeats=5)
        show(f"rings.yaml, {method} (median of 5)", f"{usage.seconds:.3f} s", f"{aim} s",
             usage.seconds <= aim)
        show_length(usage)
    usage = generate(bench, bench.write("million.yaml", specs.rings(4, 12)), "sic")
    show(f"{usage.json()['couples']} couples, sic",
         f"{usage.seconds:.1f} s, {usage.megabytes:.0f} MB", "60 s and 1 GB",
         usage.seconds <= 60 and usage.megabytes <= 1024)
    show_length(usage)


def measure_parts(bench: Bench) -> None:
    """Analysing and generating for a timed diagram, in parts of 10 inputs and 50 blocks"""
    seconds = {}
    for parts in (5, 10, 20):
        spec = bench.write("diagram.yaml", specs.diagram(parts))
        seconds[parts] = (bench.measure(bench.program, "analyze", spec).seconds
                          + generate(bench, spec, "sic").seconds)
        show(f"{parts * 10} inputs, {parts * 50} blocks", f"{seconds[parts]:.2f} s",
             "10 s" if parts == 20 else "", seconds[parts] <= 10)
    growth = seconds[20] / seconds[5]
    show("four times the parts", f"{growth:.1f} times the time", "in line", growth <= 5)


def measure_plants(bench: Bench) -> None:
    """The pick-and-place unit: its proof, and its test with and without its plant"""
    spec = EXAMPLES / "pick-and-place.yaml"
    plant = ["--plant", str(EXAMPLES / "pick-and-place-plant.yaml")]
    proof = bench.measure(bench.program, "analyze", spec, *plant, "--json")
    show(f"{proof.json()['proved']} proofs, over {proof.json()['states']} states",
         f"{proof.seconds:.2f} s", "10 s", proof.seconds <= 10)
    cases: dict[str, list[str]] = {"no plant": [], "its plant": plant,
                                   "failed sensors too": [*plant, "--failed-sensors"]}
    for title, options in cases.items():
        usage = bench.measure(bench.program, "gen", spec, *options, "-o", "out.csv", "--json")
        test = usage.json()
        show(f"gen, with {title}", f"{usage.seconds:.1f} s")
        show(f"  {test['covered']} couples", f"{test['steps']} steps, {test['duration_s']:.0f} s")
