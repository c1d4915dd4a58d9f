"""Measures each speed goal as a ratio within one run. docs/performance.md gives the method."""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import sympy
from sympy.core.cache import clear_cache
from sympy.physics.continuum_mechanics.beam import Beam

import solwriter
from tests.support.beams import SEGMENTED, continuous, random_beam
from tests.support.slips import KINDS, Writer

SOLWRITER = [sys.executable, "-m", "solwriter"]
EXAMPLES = Path(__file__).parents[2] / "examples"


def ours(data):
    solution = solwriter.solve(solwriter.Problem.from_dict(data), "model-formulas")
    solution.to_latex()
    return solution


def with_sympy(spans):
    length, force, load, modulus, inertia = sympy.symbols("L P w E I", positive=True)
    reactions = sympy.symbols(f"R0:{spans + 1}")
    beam = Beam(spans * length, modulus, inertia)
    for index, reaction in enumerate(reactions):
        beam.apply_load(reaction, index * length, -1)
    for index in range(spans):
        beam.apply_load(-force, index * length + length / 2, -1)
    beam.apply_load(-load, 0, 0, end=spans * length)
    beam.bc_deflection = [(index * length, 0) for index in range(spans + 1)]
    beam.solve_for_reaction_loads(*reactions)
    beam.deflection().subs(beam.variable, length / 2)
    return beam.reaction_loads[reactions[0]]


def with_indeterminatebeam(spans):
    import indeterminatebeam as other

    beam = other.Beam(spans * 4, E=200, I=80)
    supports = [other.Support(index * 4, (int(index == 0), 1, 0)) for index in range(spans + 1)]
    beam.add_supports(*supports)
    beam.add_loads(other.UDLV(-3, (0, spans * 4)), *(other.PointLoadV(-10, i * 4 + 2) for i in range(spans)))
    beam.analyse()
    beam.get_deflection(2)
    return beam.get_reaction(0, "y")


def forget():
    """Clear SymPy's cache and every one of ours, but for compiled templates."""
    clear_cache()
    for name, module in list(sys.modules.items()):
        for key, value in vars(module).items() if name.startswith("solwriter") else ():
            if hasattr(value, "cache_clear") and "environment" not in key:
                value.cache_clear()


def timed(work, runs):
    times = []
    for _ in range(runs):
        forget()
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def command(arguments, runs=1, folder=None):
    """The median time, and the peak memory in MB of the largest process."""
    times, memory = [], 0
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        times.append(time.perf_counter() - start)
        assert os.waitstatus_to_exitcode(status) in (0, 1), arguments
        memory = max(memory, usage.ru_maxrss / 1024)
    return statistics.median(times), memory


def row(work, against, ratio, goal):
    print(f"| {work} | {against} | {ratio} | {goal} |", flush=True)


def spans_rows():
    ours(continuous(1))
    with_sympy(1)
    with_indeterminatebeam(1)
    for spans in (2, 5, 10, 20):
        mine, solution = timed(lambda spans=spans: ours(continuous(spans)), 5)
        theirs, reaction = timed(lambda spans=spans: with_sympy(spans), 3)
        assert sympy.simplify(sympy.sympify(str(reaction)) - sympy.sympify(str(solution.results["S0_y"].value))) == 0
        row(f"{spans} spans, symbolic", "SymPy `Beam`", f"{theirs / mine:.1f} times faster", "5; aim for 20")
    for spans in (2, 5, 10, 20):
        mine, solution = timed(lambda spans=spans: ours(continuous(spans, "4", "10", "3", "16000")), 5)
        theirs, reaction = timed(lambda spans=spans: with_indeterminatebeam(spans), 1)
        assert abs(reaction - solution.results["S0_y"].number) < 1e-3
        row(f"{spans} spans, numeric", "`indeterminatebeam`", f"{theirs / mine:.1f} times faster", "none")


def start_rows(folder):
    base = command([sys.executable, "-c", "import sympy"], 9)[0]
    solving = command([*SOLWRITER, "solve", EXAMPLES / "jong-4.yaml", "-o", folder / "jong-4.tex"], 9)[0]
    row("cold `solve` of jong-4 to `.tex`", "`import sympy`", f"{solving / base:.2f} of the time", "2")
    row("`--help`", "`import sympy`", f"{command([*SOLWRITER, '--help'], 9)[0] / base:.2f} of the time", "0.5")


def manual(folder, count):
    problems = folder / f"problems-{count}"
    problems.mkdir()
    for seed in range(count):
        (problems / f"{seed}.json").write_text(json.dumps(random_beam(seed, SEGMENTED).data))
    return command([*SOLWRITER, "manual", problems, "-o", folder / f"manual-{count}.tex"])


def manual_rows(folder):
    small, memory = manual(folder, 200)
    tex = command(["pdflatex", "-interaction=batchmode", "manual-200.tex"], folder=folder)[0]
    row(
        "200-problem manual to `.tex`",
        "one pdflatex pass",
        f"{small / tex:.2f} of the time, {memory:.0f} MB",
        "1; 500 MB",
    )
    large, memory = manual(folder, 2000)
    row("2,000 problems", "200 problems", f"{large / small:.1f} times the time, {memory:.0f} MB", "11; 1 GB")


def check_rows(folder):
    """A class's files on one problem: each has 20 lines, shuffled afresh, and most have a slip."""

    source, problem = random.Random(1), solwriter.load(EXAMPLES / "general-6.yaml")
    writers = [Writer(problem, method, source) for method in ("model-formulas", "conjugate-beam")]
    files = []
    while len(files) < 200:
        derivation = source.choice(writers).write(source.choice([*KINDS, None]) if files else "sign")
        if derivation:
            files.append(folder / f"work-{len(files)}.txt")
            files[-1].write_text("\n".join([*derivation.lines, *derivation.lines][:20]), encoding="utf-8")
    checking = [*SOLWRITER, "check", EXAMPLES / "general-6.yaml", "--format", "csv"]
    ratio = command([*checking, *files])[0] / command([*checking, files[0]], 5)[0]
    row("`check` of 200 files", "one file", f"{ratio:.1f} times the time", "30")


def main(chosen):
    print("| work | against | measured | goal |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        parts = {
            "spans": lambda _: spans_rows(),
            "start": start_rows,
            "manual": manual_rows,
            "check": check_rows,
        }
        for key in chosen or parts:
            parts[key](Path(name))


if __name__ == "__main__":
    main(sys.argv[1:])
