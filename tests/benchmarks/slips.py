"""Measures the checker on generated slips: python -m tests.benchmarks.slips [FIRST_SEED BEAMS]."""

import multiprocessing
import sys
from collections import Counter, defaultdict

from tests.support.beams import PLAIN, SEGMENTED
from tests.support.slips import derivations, outcome


def trials(seed):
    found = []
    for problem, method, kind, derivation in derivations(seed, SEGMENTED if seed % 2 else PLAIN):
        alarms, is_found, is_named, _ = outcome(problem, derivation)
        counts = {"derivations": 1, "alarms": alarms, "lines": len(derivation.lines) - bool(kind)}
        found.append((method, kind, Counter(counts | {"found": is_found, "named": is_named})))
    return found


def main(first=1000, beams=150):
    totals = defaultdict(Counter)
    with multiprocessing.Pool() as pool:
        for found in pool.imap_unordered(trials, range(first, first + beams)):
            for method, kind, counts in found:
                for key in ((0, kind), (1, method), (2, "all")) if kind else ((3, "no slip"),):
                    totals[key] += counts
    print("| | derivations | other lines called wrong | wrong line found | its term named |\n|---|---|---|---|---|")
    for (group, name), counts in sorted(totals.items()):
        rates = [f"{counts[key] / counts['derivations']:.1%}" if group < 3 else "" for key in ("found", "named")]
        print(f"| {name} | {counts['derivations']} | {counts['alarms']} of {counts['lines']} | {' | '.join(rates)} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
