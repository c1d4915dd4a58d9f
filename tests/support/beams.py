"""Seeded random beams, each as a problem file's data and, apart from that, as numbers for the stiffness solver."""

import math
import random
from dataclasses import dataclass
from fractions import Fraction

from solwriter import Problem
from tests.support import stiffness

NUMBERS = {"L": 1.7, "P": 3.1, "w": 2.3, "M_0": 4.3, "m_0": 1.3, "E": 11.0, "I": 2.9, "k": 19.0, "s": 0.07}
NAMES = "ABCDFGH"
PLAIN = frozenset()
SEGMENTED = frozenset({"hinges", "steps", "inner"})
EVERYTHING = SEGMENTED | {"springs", "curved"}


@dataclass
class Sample:
    data: dict
    beam: stiffness.Beam
    answers: dict

    def problem(self, **more):
        return Problem.from_dict(self.data | more)

    def expected(self, find):
        """The independent value of a result at a point."""
        if find.quantity == "reaction":
            return self.answers["reaction", find.point, ""]
        side = find.side or ("L" if find.point else "R")
        return self.answers[find.quantity, find.point, side]


class _Drawing:
    def __init__(self, source, features, numeric):
        self.source, self.features, self.numeric = source, features, numeric
        count = source.choice([2, 3, 3, 4, 4, 5, 5, 6])
        steps = [1, 2, 3, Fraction(5, 2)] if numeric else [1, 1, 2, Fraction(1, 2), Fraction(1, 3)]
        shares = [0]
        for _ in range(count - 1):
            shares.append(shares[-1] + source.choice(steps))
        self.shares, self.last = shares, count - 1
        places = [self.amount(share, "L") for share in shares]
        self.data = {"points": dict(zip(NAMES, (text for text, _ in places))), "supports": {}, "loads": []}
        self.beam = stiffness.Beam([number for _, number in places], [NUMBERS["E"] * NUMBERS["I"]] * self.last)

    def amount(self, share, symbol):
        """As typed, and as a number."""
        if self.numeric:
            number = share * {"L": 1, "P": 10, "w": 4, "M_0": 15, "m_0": 2, "k": 20, "s": Fraction(1, 100)}[symbol]
            return f"{float(number):g}", float(number)
        return f"({share})*{symbol}" if share else "0", float(share) * NUMBERS[symbol]

    def may(self, feature, chance):
        return feature in self.features and self.source.random() < chance

    def supports(self):
        source = self.source
        for index in range(self.last + 1):
            at_end = index in (0, self.last)
            kind = source.choice(["fixed", "pin", "roller", "roller", None] if at_end else ["roller", None, None])
            kind = "fixed" if self.may("inner", 0.05) else "guided" if self.may("springs", 0.08 * at_end) else kind
            if not at_end and kind != "fixed" and self.may("hinges", 0.3):
                self.beam.hinges.add(index)
            if not kind:
                continue
            typed, numbers = {"type": kind}, {"type": kind}
            if kind == "roller" and self.may("springs", 0.25):
                typed["type"] = "spring"
                typed["k"], numbers["k"] = self.amount(source.choice([1, 2]), "k")
            elif kind != "guided" and self.may("springs", 0.15):
                typed["settlement"], numbers["settlement"] = self.amount(1, "s")
            elif kind == "pin" and index not in self.beam.hinges and self.may("springs", 0.3):
                typed["k_theta"], numbers["k_theta"] = ("3*E*I/L", 3 * self.beam.rigidity[0] / NUMBERS["L"])
                if self.numeric:
                    typed["k_theta"], numbers["k_theta"] = "50", 50.0
            self.data["supports"][NAMES[index]], self.beam.supports[index] = typed, numbers
        if self.beam.hinges:
            self.data["hinges"] = [NAMES[index] for index in sorted(self.beam.hinges)]

    def steps(self):
        if self.last > 1 and self.may("steps", 0.35):
            cut, factor = self.source.randrange(1, self.last), self.source.choice([2, 3])
            self.data["EI"] = [
                {"from": "A", "to": NAMES[cut], "value": f"{factor}EI"},
                {"from": NAMES[cut], "to": NAMES[self.last], "value": "EI"},
            ]
            self.beam.rigidity = [one * (factor if i < cut else 1) for i, one in enumerate(self.beam.rigidity)]

    def load(self):
        source, beam = self.source, self.beam
        kind = source.choice(["force", "force", "moment", "uniform", "uniform", "trapezoid", "twisting"])
        share, sign, index = (
            source.choice([1, 1, 2, 3]),
            source.choice([1, 1, 1, -1]),
            source.randint(0, self.last),
        )
        first, last = sorted(source.sample(range(self.last + 1), 2))
        stretch = {"from": NAMES[first], "to": NAMES[last]}
        vertical, turning = (
            {"direction": "down" if sign > 0 else "up"},
            {"direction": "cw" if sign > 0 else "ccw"},
        )
        if self.may("curved", 0.2):
            return self.curved(first, last) | stretch
        if kind == "force":
            text, number = self.amount(share, "P")
            beam.forces.append((index, sign * number))
            return {"force": text, "at": NAMES[index]} | vertical
        if kind == "moment":
            (text, number), side = self.amount(share, "M_0"), source.choice(["left", "right"])
            beam.couples.append((index, sign * number, side[0].upper()))
            return {"moment": text, "at": NAMES[index]} | turning | ({"side": side} if index in beam.hinges else {})
        if kind == "twisting":
            text, number = self.amount(share, "m_0")
            beam.spread_couples.append((first, last, sign * number))
            return {"distributed_moment": text} | stretch | turning
        shares = [share, share] if kind == "uniform" else source.sample([0, 1, 2, 3], 2)
        (low, a), (high, b) = (self.amount(one, "w") for one in shares)
        x0, x1 = beam.x[first], beam.x[last]
        beam.spread.append((first, last, lambda x: sign * (a + (b - a) * (x - x0) / (x1 - x0))))
        return {"distributed": low if kind == "uniform" else [low, high]} | stretch | vertical

    def curved(self, first, last):
        (size, w), (length, span) = self.amount(1, "w"), self.amount(self.shares[-1], "L")
        if self.source.random() < 0.5:
            self.beam.spread.append((first, last, lambda x: w * (x / span) ** 2))
            return {"distributed": f"{size}*(x/({length}))^2"}
        self.beam.spread.append((first, last, lambda x: w * math.sin(math.pi * x / span)))
        return {"distributed": f"{size}*sin(pi*x/({length}))"}


def random_beam(seed, features=PLAIN, numeric=None):
    """A stable beam that its loads bend."""
    source = random.Random(seed)
    numeric = source.random() < 0.3 if numeric is None else numeric
    while True:
        drawing = _Drawing(source, features, numeric)
        drawing.supports()
        drawing.steps()
        drawing.data["loads"] = [drawing.load() for _ in range(source.choice([1, 1, 2, 2, 3]))]
        try:
            answers = stiffness.solve(drawing.beam)
        except stiffness.Unstable:
            continue
        if any(abs(value) > 1e-9 for key, value in answers.items() if key[0] == "theta"):
            return Sample(drawing.data, drawing.beam, answers)


def number(expression):
    """A SymPy result at the sample values."""
    return float(expression.subs({symbol: NUMBERS[symbol.name] for symbol in expression.free_symbols}))


def continuous(spans, length="L", force="P", load="w", rigidity="EI"):
    """w throughout and P at each midspan; it asks for the reactions and one deflection."""
    names = [f"S{i // 2}" if i % 2 == 0 else f"N{i // 2}" for i in range(2 * spans + 1)]
    return {
        "points": {name: f"({i}/2)*{length}" for i, name in enumerate(names)},
        "supports": dict.fromkeys(names[::2], "roller") | {"S0": "pin"},
        "loads": [{"distributed": load, "from": names[0], "to": names[-1]}]
        + [{"force": force, "at": name} for name in names[1::2]],
        "EI": rigidity,
        "find": [f"{name}_y" for name in names[::2]] + ["y_N0"],
    }
