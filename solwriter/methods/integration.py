"""Integration with singularity functions (Jong, Rencis and Grandin, 2006, Eqs. 1 to 8)."""

from __future__ import annotations

from dataclasses import replace

from solwriter.maths import terms as t
from solwriter.maths.terms import Term
from solwriter.maths.value import ONE, Value
from solwriter.methods import loading
from solwriter.methods.actions import Push, point_actions
from solwriter.methods.segments import KINDS, refuse_neutral
from solwriter.methods.slots import LEVELS, MODEL
from solwriter.methods.statics import curve_name
from solwriter.methods.working import Evaluator, Station, Working
from solwriter.problem.model import DistributedCouple
from solwriter.trace import Addend, Curve, Equation, Origin

_PRIMED = {"V": "V", "M": "M", "theta": "y'", "y": "y"}


class _Integrals:
    """Each segment has its own EI and its own pair of constants; the bending moment is one for all."""

    def __init__(self, work: Working) -> None:
        self.work = work
        problem = work.problem
        fillings = [loading.point_filling(one) for one in point_actions(work) if one.place[0] < problem.last]
        fillings += loading.spread_fillings(work, 0, problem.last)
        curved, self.sines = loading.curved_loads(work, 0, problem.last)
        slots = [(slot, filling) for filling in fillings for slot in MODEL.anywhere if slot.group == filling.group]
        self.slots = sorted([*slots, *curved], key=lambda pair: pair[1].starts[pair[0].start])
        self.letter = work.fresh_letter("CD")

    def rigidity(self, segment: int) -> Term:
        return self.work.problem.rigidity(self.work.problem.segments[segment][0]).term(self.work.notation)

    def _constants(self, quantity: str, segment: int, position: Term) -> list[Addend]:
        first, second = (t.Symbol(f"{self.letter}_{2 * segment + number}") for number in (1, 2))
        terms: list[Term] = (
            [t.Product((first, position)), second] if quantity == "y" else [first] if quantity == "theta" else []
        )
        return [Addend(1, term, Origin("the constant of integration")) for term in terms]

    def general(self, quantity: str, segment: int | None = None) -> Equation:
        """The quantity in singularity brackets."""
        work, problem = self.work, self.work.problem
        start, end = (0, problem.last) if segment is None else problem.segments[segment]
        parts = loading.bracket_terms(work, self.slots, self.sines, quantity, None)
        addends = [Addend(sign, term) for sign, term, begins in parts if begins < end]
        if segment is None:
            return Equation("curve", curve_name(quantity), tuple(addends), curve=Curve(quantity, start, end))
        rigidity = self.rigidity(segment)
        addends += self._constants(quantity, segment, t.Symbol("x"))
        subject = t.Caption(rf"%s\,{_PRIMED[quantity]}", (rigidity,), f"{rigidity.python()}*{quantity}(x)")
        return Equation("curve", subject, tuple(addends), curve=Curve(quantity, start, end, rigidity.value))

    def at(self, quantity: str, station: Station, segment: int) -> tuple[Addend, ...]:
        """The terms that have begun at a station, with its position put in."""
        work = self.work
        position = t.Symbol("x") if station.is_general else work.position(station.index)
        addends = []
        for slot, filling in self.slots:
            place, exponent = filling.starts[slot.start], slot.order + LEVELS[quantity]
            if not slot.appears_in(quantity) or exponent < 0 or place > station.place:
                continue
            run = t.difference(position, work.position(place[0])) if place[0] else position
            sign, letters = loading.sign_in_front(slot, filling)
            term = slot.term(quantity, letters, t.power(run, exponent) if exponent else None, None, False)
            sense = "end" if slot.start.startswith("u_") else filling.sense
            scale = ONE * slot.divisor(quantity)
            addends.append(
                Addend(
                    sign,
                    term,
                    Origin(f"the term for {filling.what}", "slot", run.value, exponent, scale, sense),
                )
            )
        for wave in self.sines:
            if wave.start < station.reach:
                term = wave.term(quantity, work.notation, None if station.is_general else position, None)
                addends.append(Addend(wave.sign, term, Origin(f"the sine term for {wave.what}")))
        return tuple(one for one in [*addends, *self._constants(quantity, segment, position)] if one.term.value)

    def condition(self, quantity: str, station: Station, value: Term, segment: int) -> Equation:
        lead = t.Caption(f"{_PRIMED[quantity]}(%s) = %s", (self.work.position(station.index), value))
        scaled = t.Product((self.rigidity(segment), value)) if quantity in KINDS and value.value else value
        kind = KINDS.get(quantity) or ("force" if quantity == "V" else "moment")
        return Equation(kind, scaled, self.at(quantity, station, segment), lead)

    def elastic_curve(self, segment: int) -> Equation:
        """y with the solved values put in, brackets of the same start and power gathered."""
        work = self.work
        general, rigidity = (
            self.general("y", segment),
            work.problem.rigidity(work.problem.segments[segment][0]),
        )
        gathered: dict[Term, Value] = {}
        for addend in general.addends:
            factors = addend.term.factors if isinstance(addend.term, t.Product) else (addend.term, t.integer(1))
            value = (factors[0].value * addend.sign).subs(work.known)
            gathered[factors[1]] = gathered[factors[1]] + value if factors[1] in gathered else value
        addends = []
        for shape, value in gathered.items():
            if value:
                sign, size = t.split_sign(rigidity.divide(value, work.notation))
                addends.append(Addend(sign, t.times(size, shape)))
        curve = replace(general.curve, scale=ONE) if general.curve else None
        return Equation("curve", curve_name("y"), tuple(addends), curve=curve)


def _support_conditions(integrals: _Integrals) -> list[Equation]:
    """What supports prescribe, and where segments meet, the deflection (and slope) that both must give."""
    work, problem = integrals.work, integrals.work.problem
    equations = []
    for segment, (start, end) in enumerate(problem.segments):
        for index in range(start, end + 1):
            joins = index in (start, end) and 0 < index < problem.last
            for quantity in ("y", "theta"):
                shared = joins and not (quantity == "theta" and index in problem.hinges)
                if shared or work.restraint(quantity, index):
                    value = work.displacement(quantity, index)
                    equations.append(integrals.condition(quantity, work.station(index), value, segment))
    return equations


def _force_conditions(integrals: _Integrals) -> list[Equation]:
    """No moment at a hinge; at the right end, the moment and shear that act there."""
    work, problem = integrals.work, integrals.work.problem
    equations = [integrals.condition("M", work.station(i, "cut"), t.NOUGHT, 0) for i in sorted(problem.hinges)]
    at_end = [one for one in point_actions(work) if one.place[0] == problem.last]
    for quantity in ("M", "V"):
        value = t.add_up((-one.sign, one.size) for one in at_end if isinstance(one, Push) == (quantity == "V"))
        equations.append(integrals.condition(quantity, work.station(problem.last), value, 0))
    return equations


def derive(work: Working) -> Evaluator:
    refuse_neutral(work, "integration")
    problem, integrals = work.problem, _Integrals(work)
    segments = range(len(problem.segments))
    work.note(
        "integration.loading",
        left=work.point(0),
        couples=any(isinstance(load, DistributedCouple) for load in problem.loads),
    )
    work.steps += [integrals.general(quantity) for quantity in ("q", "V", "M")]
    work.note("integration.twice", segments=[problem.stretch(*ends) for ends in problem.segments])
    work.steps += [integrals.general(quantity, segment) for segment in segments for quantity in KINDS]
    conditions = _support_conditions(integrals)
    used = work.unknowns(*conditions)
    hinges_and_end = _force_conditions(integrals)
    conditions += [one for one in hinges_and_end if work.unknowns(replace(one, addends=())) <= used]
    equations, system = work.independent(conditions)
    work.note("integration.conditions", joined=len(segments) > 1)
    work.steps += equations
    work.solved(equations, system)
    work.note("integration.curve")
    work.steps += [integrals.elastic_curve(segment) for segment in segments]

    def evaluate(quantity: str, station: Station, subject: Term) -> Equation:
        before = station.side != "R"
        segment = next((i for i in segments if station.index < problem.segments[i][1] + before), segments[-1])
        rigidity = integrals.rigidity(segment)
        lhs: Term = t.Product((rigidity, subject))
        curve = Curve(quantity, station.index, station.reach, rigidity.value) if station.is_general else None
        return Equation(KINDS[quantity], lhs, integrals.at(quantity, station, segment), curve=curve)

    return evaluate
