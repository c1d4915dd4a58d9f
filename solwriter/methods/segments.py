"""Applies a set of four formulas to a beam, segment by segment. Both formula methods are this."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

from solwriter.errors import MethodError
from solwriter.figures.beams import segment_diagram
from solwriter.maths import terms as t
from solwriter.maths.terms import Term
from solwriter.maths.value import Value
from solwriter.methods import loading
from solwriter.methods.actions import (
    Action,
    Push,
    Twist,
    force_balance,
    free_body,
    moment_balance,
    point_actions,
)
from solwriter.methods.loading import Filling
from solwriter.methods.slots import FORMULAS, GENERAL, LEVELS, Formulary, Slot
from solwriter.methods.statics import closing_balances
from solwriter.methods.working import Evaluator, Station, Working
from solwriter.trace import Addend, Chain, Equation, Figure, Note, Origin

KINDS = {"theta": "slope", "y": "deflection"}


def refuse_neutral(work: Working, method: str) -> None:
    if work.problem.analysis.neutral:
        raise MethodError(
            f"The {method} method cannot solve this beam: it is in neutral equilibrium, so its supports give too few "
            "conditions to fix the slope and deflection.",
            "Use conjugate-beam, which closes the problem with a stated assumption.",
            work.problem.place("supports"),
        )


def cut_forces(work: Working, index: int) -> tuple[str, str | None]:
    """The names of the shear and moment where two segments meet. A hinge passes no moment."""
    problem = work.problem
    hinged = index in problem.hinges
    shear = problem.name_of("reaction" if hinged and index not in problem.supports else "V", index, "L")
    return shear, None if hinged else problem.name_of("M", index, "L")


class Segment:
    """A stretch of one EI without a hinge. Distances in its formulas run from its own left end."""

    def __init__(self, work: Working, formulary: Formulary, start: int, end: int) -> None:
        self.work, self.formulary, self.start, self.end = work, formulary, start, end
        problem = work.problem
        self.rigidity = problem.rigidity(start).term(work.notation)
        self.curved, self.sines = loading.curved_loads(work, start, end)
        self.local = cache(self._local)
        self.refill()

    def refill(self) -> None:
        """Sort the loads into slots, with whatever values statics has given by now."""
        work, start, end = self.work, self.start, self.end
        self._coefficients: dict[tuple[str, int, int], Term] = {}
        actions = [*self._cut_actions(start, 1), *point_actions(work)]
        at_start = [one for one in actions if one.place[0] == start and one.place[1] >= 0]
        self.left_end = {
            "y_a": work.displacement("y", start),
            "theta_a": work.displacement("theta", start, "R"),
            "V_a": t.add_up((one.sign, one.size) for one in at_start if isinstance(one, Push)),
            "M_a": t.add_up((one.sign, one.size) for one in at_start if isinstance(one, Twist)),
        }
        self.fillings = [
            Filling("end", self.left_end, {"": (start, -9.0)}, ""),
            *(loading.point_filling(one) for one in actions if start < one.place[0] < end),
            *loading.spread_fillings(work, start, end, self.formulary is GENERAL),
        ]

    def _cut_actions(self, index: int, sign: int) -> list[Push | Twist]:
        """What the neighbour passes across a cut: `sign` is 1 at this segment's left end."""
        if index in (0, self.work.problem.last):
            return []
        position, place = self.work.problem.x(index), (index, 0.0)
        shear, moment = cut_forces(self.work, index)
        actions: list[Push | Twist] = [Push(position, sign, self.work.term(shear), f"the shear {shear}", place)]
        if moment:
            actions.append(Twist(position, sign, self.work.term(moment), f"the moment {moment}", place))
        return actions

    def balances(self) -> list[Equation]:
        work, last = self.work, self.end == self.work.problem.last
        left = work.station(self.start, "cut") if self.start else None
        own = free_body(work, left, None if last else work.station(self.end, "cut"))
        body: list[Action] = [*self._cut_actions(self.start, 1), *own, *self._cut_actions(self.end, -1)]
        return [force_balance(body), moment_balance(work, body, self.start if last else self.end)]

    def conditions(self) -> list[Equation]:
        """The right-end formulas, then what each support inside the segment prescribes."""
        work = self.work
        equations = [self.substitute(q, work.station(self.end), work.displacement(q, self.end, "L")) for q in KINDS]
        for index in range(self.start + 1, self.end):
            restraints = {quantity: work.restraint(quantity, index) for quantity in KINDS}
            equations += [self.substitute(q, work.station(index), lhs) for q, lhs in restraints.items() if lhs]
        return equations

    def _local(self, index: int) -> Term:
        return self.work.notation.expanded(self.work.problem.x(index) - self.work.problem.x(self.start))

    def substitute(self, quantity: str, station: Station, lhs: Term, via: tuple[Term, ...] = ()) -> Equation:
        at_end = station.index == self.end
        addends = [self._addend(quantity, station, *pair) for pair in self._slots(quantity, at_end)]
        for wave in self.sines:
            position = None if station.is_general else self.work.position(station.index)
            begun = wave.start < station.reach
            term = wave.term(quantity, self.work.notation, position, self.rigidity) if begun else t.NOUGHT
            addends.append(Addend(wave.sign, term, Origin(f"the sine term for {wave.what}")))
        formula = FORMULAS[self.formulary.method][quantity, at_end]
        return Equation(KINDS[quantity], lhs, tuple(addends), via=via, formula=formula)

    def _slots(self, quantity: str, at_end: bool) -> Iterator[tuple[Slot, Filling | None]]:
        """Every slot in the formula's order; a group repeats for each further load of its kind."""
        slots = self.formulary.slots(quantity, at_end)
        for group in dict.fromkeys(slot.group for slot in slots):
            fillings: list[Filling | None] = [one for one in self.fillings if one.group == group]
            for filling in fillings or [None]:
                yield from ((slot, filling) for slot in slots if slot.group == group)
        yield from self.curved

    def _addend(self, quantity: str, station: Station, slot: Slot, filling: Filling | None) -> Addend:
        if filling is None:
            return Addend(slot.sign, t.NOUGHT)
        work = self.work
        begins = filling.starts[slot.start][0]
        exponent = slot.order + LEVELS[quantity]
        letters = f"({slot.load})" if " " in slot.load else slot.load
        what = f"the {letters} term of the {KINDS[quantity]} formula"
        what += f", for {filling.what}," if filling.what else ""
        sense = "end" if slot.start.startswith("u_") else filling.sense
        # The general formulas write (0)ⁿ for a load that begins at the very section.
        touches = begins == station.index and self.formulary is GENERAL and begins not in work.problem.supports
        if begins >= station.reach and slot.start and not touches:
            distance = station.x - work.problem.x(begins)
            return Addend(slot.sign, t.NOUGHT, Origin(what, "pending", distance, exponent, sense=sense))
        if (key := (quantity, id(slot), id(filling))) not in self._coefficients:
            self._coefficients[key] = slot.term(quantity, filling.letters, None, self.rigidity, False)
        term = self._coefficients[key]
        if not term.value:
            return Addend(slot.sign, t.NOUGHT)
        run = self._run(station, begins)
        raised = t.Power(t.Group(run), exponent) if not run.value else t.power(run, exponent)
        if exponent and not slot.start and station.index == self.end:
            term = slot.term(quantity, filling.letters, raised, self.rigidity, True)
        elif exponent:
            term = t.Product((term, raised))
        scale = Value.of(slot.divisor(quantity))
        return Addend(slot.sign, term, Origin(what, "slot", run.value, exponent, scale, sense))

    def _run(self, station: Station, begins: int) -> Term:
        if station.is_general:
            return t.difference(t.Symbol("x"), self.work.position(begins)) if begins else t.Symbol("x")
        if begins == station.index:
            return t.NOUGHT
        reach = self.local(station.index)
        return t.difference(reach, self.local(begins)) if begins > self.start else reach


def apply_formulas(work: Working, formulary: Formulary) -> Evaluator:
    refuse_neutral(work, formulary.method)
    problem = work.problem
    formulas = FORMULAS[formulary.method]
    work.note("formulas.opening", method=formulary.method, formulas=list(formulas.values()))
    work.steps += formulas.values()
    if len(problem.segments) > 1:
        cuts = [end for _, end in problem.segments[:-1]]
        work.note(
            "formulas.split",
            hinges=[work.point(index) for index in cuts if index in problem.hinges],
            steps=[work.point(index) for index in cuts if index not in problem.hinges],
            segments=[problem.stretch(*ends) for ends in problem.segments],
        )
    segments = [Segment(work, formulary, *ends) for ends in problem.segments]
    equations = [equation for segment in segments for equation in _write_segment(segment, len(segments) > 1)]
    kept, system = work.independent(equations)
    if len(segments) == 1 and system.free():
        closing = [
            one for one in closing_balances(work, equations, problem.last) if system.add(one.residual.subs(work.known))
        ]
        work.note("formulas.statics", count=len(closing))
        work.steps += closing
        kept += closing
    work.solved(kept, system)

    def evaluate(quantity: str, station: Station, subject: Term) -> Equation:
        before = station.side != "R"
        segment = next(one for one in segments if station.index < one.end + before or one is segments[-1])
        via: tuple[Term, ...] = ()
        if len(segments) == 1 and not station.is_general:
            pattern = ("y'" if quantity == "theta" else "y") + r"\big|_{x=%s}"
            via = (t.Caption(pattern, (work.position(station.index),)),)
        return segment.substitute(quantity, station, subject, via)

    return evaluate


def _write_segment(segment: Segment, one_of_many: bool) -> list[Equation]:
    work, problem = segment.work, segment.work.problem
    name = problem.stretch(segment.start, segment.end)
    balances = []
    if one_of_many:
        names = {i: cut_forces(work, i) for i in (segment.start, segment.end) if 0 < i < problem.last}
        draw = partial(segment_diagram, problem, segment.start, segment.end, names)
        figure = Figure(Note("formulas.segment_figure", {"segment": name}), draw)
        work.note("formulas.segment", segment=name, figure=figure)
        work.steps.append(figure)
        balances = _solve_at_once(segment)
    _describe(segment, name)
    equations = segment.conditions()
    inside = [work.point(index) for index in problem.supports if segment.start < index < segment.end]
    work.note("formulas.applying", formulas=list(dict.fromkeys(one.formula for one in equations)), inside=inside)
    work.steps += equations
    if balances:
        work.note("formulas.segment_balance", segment=name)
        work.steps += balances
    return equations + balances


def _solve_at_once(segment: Segment) -> list[Equation]:
    """Where a segment's equilibrium alone gives the forces on it, it comes first. Otherwise it is returned."""
    work = segment.work
    balances, system = work.independent(segment.balances())
    if system.free():
        return balances
    if balances:
        work.note("formulas.segment_balance", segment=work.problem.stretch(segment.start, segment.end))
        work.steps += balances
        work.solved(balances, system)
        work.stated |= system.solution().keys()
    segment.refill()
    return []


def _describe(segment: Segment, name: str) -> None:
    """What goes into the formulas' letters."""
    work = segment.work
    ends = {f"{quantity}_b": work.displacement(quantity, segment.end, "L") for quantity in ("y", "theta")}
    loads = []
    for filling in segment.fillings[1:]:
        letters = {key: term for key, term in filling.letters.items() if key != "span"}
        letters |= {key: segment.local(place[0]) for key, place in filling.starts.items()}
        loads.append({"letters": letters, "reaction": filling.sense == "reaction", "cancels": filling.cancels})
    work.note(
        "formulas.letters",
        beam=name,
        whole=len(work.problem.segments) == 1,
        length=segment.local(segment.end),
        rigidity=segment.rigidity if len(work.problem.rigidities) > 1 else None,
        left=work.point(segment.start),
        right=work.point(segment.end),
        left_end=segment.left_end,
        right_end=ends,
        loads=loads,
    )
    if segment.curved or segment.sines:
        work.note(
            "formulas.curved",
            polynomial=bool(segment.curved),
            sine=bool(segment.sines),
            shifted=segment.start > 0,
        )
        rows = []
        for quantity, label in (("q", r"\Delta q"), ("theta", r"\Delta y'"), ("y", r"\Delta y")):
            rigidity = segment.rigidity if quantity != "q" else None
            parts = loading.bracket_terms(work, segment.curved, segment.sines, quantity, rigidity)
            rows.append((t.Caption(label), t.Sum(tuple((sign, term) for sign, term, _ in parts))))
        work.steps += [Chain((row,)) for row in rows]
