"""The conjugate beam method (Westergaard, 1921; the ten rules as numbered by Jong, 2012)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solwriter.figures.conjugate import ConjugateBeam
from solwriter.maths import terms as t
from solwriter.maths.functions import integral
from solwriter.maths.terms import Term
from solwriter.maths.value import ZERO, X
from solwriter.methods.actions import Action, Push, Twist, at_section, force_balance, moment_balance
from solwriter.methods.layouts import LAYOUTS, AsTable, ByParts
from solwriter.methods.statics import closing_balances, record_curve
from solwriter.methods.working import Evaluator, Station, Working
from solwriter.problem.model import Options, Problem
from solwriter.trace import Addend, Equation, Note

# real support: (its conjugate, the rule that says so). Rules 9 and 10 settle what the five support rules do not.
END_RULES = {"fixed": ("free", 3), "free": ("fixed", 4), "simple": ("simple", 5), "guided": ("guided", 0)}
INNER_RULES = {
    "simple": ("hinge", 6),
    "hinge": ("simple", 7),
    "supported hinge": ("supported hinge", 0),
    "fixed": ("cut", 0),
    "guided": ("slide", 0),
}


def real_condition(problem: Problem, index: int) -> str:
    support = problem.supports.get(index)
    if index in problem.hinges:
        return "supported hinge" if support else "hinge"
    if not support:
        return "free"
    return "simple" if not support.holds_slope else "fixed" if support.holds_deflection else "guided"


class _Conjugate:
    """The supports and end actions of the conjugate beam. Its shear is θ and its bending moment is y."""

    def __init__(self, work: Working, layout: ByParts) -> None:
        self.work, self.layout = work, layout
        problem = work.problem
        self.inner = [index for index in problem.supports if 0 < index < problem.last]
        free_slopes = [i for i in (0, *sorted(problem.hinges), problem.last) if not work.restraint("theta", i)]
        # A lone reaction is assumed in the sense of a positive shear; otherwise they oppose a sagging weight.
        lone = len(free_slopes) == 1 and not self.inner
        self.forces = [
            Push(
                problem.x(i),
                1 if lone and i == 0 else -1,
                self._named("reaction", i),
                f"{work.point(i)}_y^c",
                (i, 0.0),
            )
            for i in free_slopes
        ]
        self.couples = [
            Twist(problem.x(i), sign, self._named("M", i), f"M_{work.point(i)}^c", (i, 0.0))
            for i, sign in ((0, 1), (problem.last, -1))
            if not work.restraint("y", i)
        ]

    def _named(self, quantity: str, index: int) -> Term:
        point = self.work.point(index)
        return t.Symbol(f"{point}_y_c" if quantity == "reaction" else f"{quantity}_{point}_c")

    def prescribed(self, index: int, sign: int) -> list[Push | Twist]:
        """A support that gives way loads the conjugate beam. `sign` is 1 on the face to its right."""
        work = self.work
        actions: list[Push | Twist] = []
        for quantity, action in (("theta", Push), ("y", Twist)):
            movement = work.restraint(quantity, index)
            if movement and movement.value:
                inner, size = t.split_sign(movement)
                what = f"the movement of {work.point(index)}"
                actions.append(action(work.problem.x(index), sign * inner, size, what, (index, 0.0)))
        return actions

    def body(self, left: Station | None = None, right: Station | None = None) -> list[Action]:
        last = self.work.problem.last
        first_place, last_place = left.place if left else (0, -9.0), right.place if right else (last, 9.0)
        ends = [*self.prescribed(0, 1), *self.prescribed(last, -1)]
        held = [one for one in [*self.couples, *self.forces, *ends] if first_place < one.place < last_place]
        weights = self.layout.between(first_place[0], right.reach if right else last, bool(right and right.is_general))
        return [*(one for one in held if one.place[0] == 0), *weights, *(one for one in held if one.place[0])]

    @property
    def centre(self) -> int:
        last = self.work.problem.last
        return last if any(force.place[0] == last for force in self.forces) else 0

    def balances(self) -> list[Equation]:
        """Equilibrium of the whole beam, and of the parts that its hinges and cuts set off."""
        work, problem = self.work, self.work.problem
        whole = self.body()
        hinges = [index for index in self.inner if work.restraint("y", index)]
        equations = [force_balance(whole, True)]
        if not hinges:
            clamped = any(couple.place[0] == self.centre for couple in self.couples)
            equations.insert(int(clamped), moment_balance(work, whole, self.centre, True))
        if self.inner:
            equations = [self._for(equation, 0, problem.last) for equation in equations]
        for index in self.inner:
            left = [*self.body(None, work.station(index)), *self.prescribed(index, -1)]
            if work.restraint("theta", index):
                equations.append(self._for(force_balance(left, True), 0, index))
            if index in hinges:
                equations.append(self._for(moment_balance(work, left, index, True), 0, index))
        if hinges:
            right = [*self.prescribed(hinges[-1], 1), *self.body(work.station(hinges[-1], "R"))]
            equations.append(self._for(moment_balance(work, right, hinges[-1], True), hinges[-1], problem.last))
        return equations

    def _for(self, equation: Equation, start: int, end: int) -> Equation:
        return replace(equation, remark=Note("statics.part", {"part": self.work.problem.stretch(start, end)}))

    def section(self, quantity: str, station: Station, subject: Term) -> Equation:
        """θ = V^c or y = M^c, from the side with fewer terms."""
        work, bending = self.work, quantity == "y"
        letter = "M" if bending else "V"
        addends = at_section(self.body(None, station), bending, station.x, work.notation)
        if station.is_general:
            return Equation("curve", subject, addends, via=(t.Caption(f"{letter}^c(x)"),))
        if self.is_needed:
            addends = min(addends, at_section(self.body(station), bending, station.x, work.notation, False), key=len)
        side = station.side if work.problem.jumps(quantity, station.index) else ""
        name = t.Symbol(f"{letter}_{work.point(station.index)}{side}_c")
        kind = "conjugate-bending" if bending else "conjugate-shear"
        is_itself = [one.value for one in addends] == [name.value]
        equation = Equation(kind, subject, addends, via=() if is_itself else (name,))
        sign = work.notation.signs.of(equation.value.subs(work.known)) if isinstance(self.layout, AsTable) else 0
        return (
            replace(equation, remark=Note("conjugate_beam.bends", {"sagging": sign == 1}))
            if bending and sign
            else equation
        )

    def variants(self) -> Iterator[Equation]:
        """Moments about every point, and each section from either side."""
        work, problem = self.work, self.work.problem
        for index in range(len(problem.points)):
            yield moment_balance(work, self.body(), index, True)
            for quantity, kind in (("theta", "conjugate-shear"), ("y", "conjugate-bending")):
                for station in work.stations(quantity, index):
                    subject = work.displacement(quantity, index, station.side)
                    for body, from_left in ((self.body(None, station), True), (self.body(station), False)):
                        addends = at_section(body, quantity == "y", station.x, work.notation, from_left)
                        yield Equation(kind, subject, addends)

    @property
    def is_needed(self) -> bool:
        """Whether equilibrium must be solved. The notes work a plain cantilever from the conjugate's free end."""
        problem = self.work.problem
        plain = list(problem.supports) == [0] and real_condition(problem, 0) == "fixed" and not problem.hinges
        return not (plain and isinstance(self.layout, AsTable))


def _name_rules(work: Working) -> dict[int, str]:
    problem = work.problem
    kinds, changes = {}, []
    for index in sorted({0, problem.last, *problem.supports, *problem.hinges}):
        real, at_end = real_condition(problem, index), index in (0, problem.last)
        kinds[index], rule = (END_RULES if at_end else INNER_RULES)[real]
        changes.append(
            {"point": work.point(index), "real": real, "conjugate": kinds[index], "rule": rule, "end": at_end}
            | {"sprung": index in problem.supports and problem.supports[index].k_theta is not None}
        )
    movements = [
        (t.Symbol(f"{letter}_{work.point(index)}_c"), movement)
        for index in problem.supports
        for quantity, letter in (("theta", "V"), ("y", "M"))
        if (movement := work.restraint(quantity, index)) and movement.value
    ]
    work.note("conjugate_beam.rules", changes=changes, movements=movements)
    return kinds


def option_variants(problem: Problem) -> list[Options]:
    """For the checker: each layout, and each section to draw toward."""
    points = problem.points if len(problem.points) <= 8 else (problem.points[0], problem.points[-1])
    options = [Options(layout=layout) for layout in LAYOUTS] + [Options(toward=one.name) for one in points]
    return list(dict.fromkeys([Options(layout=problem.options.layout, toward=problem.options.toward), *options]))


def derive(work: Working) -> Evaluator:
    problem = work.problem
    layout = LAYOUTS[work.options.layout](work)
    conjugate = _Conjugate(work, layout)
    work.variants.append(conjugate.variants)
    kinds = _name_rules(work)
    loads = [*conjugate.prescribed(0, 1), *conjugate.prescribed(problem.last, -1)]
    beam = ConjugateBeam(problem, kinds, conjugate.forces, conjugate.couples, loads)
    centres = {find.point for find in problem.finds if find.quantity == "y" and find.where == "point"}
    if conjugate.is_needed:
        centres |= {index for index in conjugate.inner if work.restraint("y", index)} or {conjugate.centre}
    layout.present(beam, centres)
    if conjugate.is_needed:
        balances = conjugate.balances()
        equations, system = work.independent([*balances, *closing_balances(work, balances, layout.toward)])
        work.note("conjugate_beam.equilibrium", parts=bool(conjugate.inner), layout=work.options.layout)
        work.steps += [one for one in equations if one in balances]
        if real := [one for one in equations if one not in balances]:
            work.note("conjugate_beam.real_statics", count=len(real))
            work.steps += real
        work.solved(equations, system)
        if problem.analysis.neutral:
            _close_neutral(work, conjugate, system.free())
    return conjugate.section


def _close_neutral(work: Working, conjugate: _Conjugate, redundants: list[str]) -> None:
    """The conjugate beam is indeterminate; its own compatibility at uniform rigidity closes it."""
    problem, notation = work.problem, work.notation
    work.note("conjugate_beam.neutral", redundants=[t.Symbol(name) for name in redundants])
    subject = t.Caption("M^c(x)", name="y(x)")
    moments = [
        record_curve(work, "y", index, replace(conjugate.section("y", Station(index, X, "R"), subject), via=()))
        for index in range(problem.last)
    ]
    equations = []
    for name in redundants:
        addends = []
        for index, moment in enumerate(moments):
            if value := integral(
                moment * moment.coefficients(name).get(1, ZERO), problem.x(index), problem.x(index + 1)
            ):
                addends.append(Addend(1, t.Group(notation.expanded(value))))
        pattern = r"\int_0^{%s} M^c \frac{\partial M^c}{\partial %s}\,dx = 0"
        lead = t.Caption(pattern, (work.position(problem.last), t.Symbol(name)))
        equations.append(Equation("compatibility", t.NOUGHT, tuple(addends), lead))
    work.note("conjugate_beam.compatibility")
    work.steps += equations
    work.solved(*work.independent(equations))
