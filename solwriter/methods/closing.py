"""What follows alike from every method: internal forces, maxima, stress, the numbers, and the last figures."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from solwriter.figures.curves import deflected_shape, diagram
from solwriter.maths import terms as t
from solwriter.maths.functions import derivative
from solwriter.maths.notation import STEP_DIGITS, Notation
from solwriter.maths.terms import Term
from solwriter.maths.units import STRESS
from solwriter.maths.value import Value
from solwriter.mechanics.extrema import Candidate, Extreme, largest
from solwriter.mechanics.samples import given_signs
from solwriter.methods import statics
from solwriter.methods.answers import Trace, is_statical, proper_name, station_of, wanted_curves
from solwriter.methods.data import amount_term, given_terms, rigidity_steps, section_chain
from solwriter.methods.working import Working
from solwriter.problem.model import Find, Problem
from solwriter.results import DIMENSIONS, Piece, Result, in_units, result_of
from solwriter.trace import Cell, Chain, Figure, Note, Report, Table


def curve_chains(problem: Problem, result: Result) -> list[Chain]:
    """A curve that was asked for, piece by piece."""
    notation = problem.notation
    return [
        Chain(
            ((statics.curve_name(result.find.quantity), notation.in_x(piece.curve)),),
            between=(notation.expanded(piece.start), notation.expanded(piece.end)),
        )
        for piece in result.pieces
    ]


def verdict(problem: Problem, result: Result) -> list[Note]:
    """Whether the beam fails, where a stress meets a strength."""
    if result.find.quantity != "sigma" or result.amount is None or not problem.section or not problem.section.strength:
        return []
    strength = in_units(problem, "sigma", problem.section.strength.subs(problem.replacements))
    return [Note("closing.verdict", {"fails": result.fails, "strength": amount_term(problem, *strength)})]


class Closing:
    """Writes the closing steps on `work`; `results` then has every result with the given values in."""

    def __init__(self, work: Working, trace: Trace) -> None:
        self.work, self.problem = work, work.problem
        self.results: dict[str, Result] = {}
        self._signs = given_signs(self.problem)
        self._curves = dict(trace.curves)
        self._extremes: dict[str, Extreme] = {}
        work.known = dict(trace.known)
        problem = self.problem
        self._internal_forces()
        for find in problem.finds:
            if find.where == "point":
                self.results[find.name] = self._result(find, work.known[proper_name(problem, find)])
            elif find.where == "curve":
                self.results[find.name] = self._curve(find)
            else:
                self.results[find.name] = self._stress(find) if find.quantity == "sigma" else self._maximum(find)
        self._report()
        self._figures()

    def _result(self, find: Find, value: Value) -> Result:
        return result_of(self.problem, find, value, self._signs)

    def _internal_forces(self) -> None:
        work, problem = self.work, self.problem
        asked = [find for find in problem.finds if find.where == "point" and is_statical(problem, find)]
        sections = {proper_name(problem, find): find for find in asked}
        if sections:
            work.note("closing.sections")
        for name, find in sections.items():
            equation = statics.internal_force(work, find.quantity, station_of(work, find), t.Symbol(name))
            work.steps.append(work.evaluate(name, equation))
        for quantity in sorted(wanted_curves(problem) & {"V", "M"}, reverse=True):
            if quantity not in self._curves:
                work.note("closing.curves", quantity=quantity, left=work.point(0))
                self._curves[quantity] = statics.internal_curves(work, quantity)

    def _curve(self, find: Find) -> Result:
        problem, pieces = self.problem, list[Piece]()
        for index, curve in enumerate(self._curves[find.quantity]):
            piece = Piece(*(one.subs(problem.replacements) for one in (problem.x(index), problem.x(index + 1), curve)))
            if pieces and pieces[-1].curve == piece.curve:
                piece = replace(piece, start=pieces.pop().start)
            pieces.append(piece)
        numeric = problem.units and all(piece.curve.symbols() <= {"x"} for piece in pieces)
        unit = str(problem.units.working(DIMENSIONS[find.quantity])) or "rad" if problem.units and numeric else None
        return Result(find, unit=unit, pieces=tuple(pieces))

    def _maximum(self, find: Find) -> Result:
        if find.quantity not in self._extremes:
            self._extremes[find.quantity] = largest(self.problem, self._curves[find.quantity])
            self._show_comparison(find.quantity)
        extreme = self._extremes[find.quantity]
        if not extreme.winner:
            return Result(find, needs=extreme.needed)
        result = self._result(find, extreme.winner.value)
        position, unit = in_units(self.problem, "x", extreme.winner.position.subs(self.problem.replacements))
        sign = extreme.winner.sign if result.sign is None else result.sign
        return replace(result, sign=sign, position=position, position_unit=unit, is_exact=extreme.winner.exact)

    def _written(self, candidate: Candidate, value: Value) -> Term:
        notation = self.work.notation
        if candidate.exact:
            return notation.factored(value)
        return notation.approximate(value, max(self.problem.options.digits, 4))

    def _show_comparison(self, quantity: str) -> None:
        work, extreme, name = self.work, self._extremes[quantity], t.Symbol(f"{quantity}_max")
        if not extreme.winner:
            work.note("closing.unsettled", name=name, needed=[t.Symbol(symbol) for symbol in extreme.needed])
            return
        candidates = self._worth_showing(quantity, extreme.candidates, extreme.winner)
        work.note("closing.candidates", quantity=quantity, name=name, by_given=extreme.by_given)
        for root in (one for one in candidates if one.point is None):
            slope = derivative(self._curves[quantity][root.interval])
            slope = slope.subs(self.problem.replacements) if not root.position.symbols() else slope
            stretch = self.problem.stretch(root.interval, root.interval + 1)
            digits = None if root.exact else max(self.problem.options.digits, 4)
            work.note("closing.root", quantity=quantity, stretch=stretch, digits=digits)
            row = (work.notation.in_x(slope), t.NOUGHT)
            work.steps.append(Chain((row, (t.Symbol("x"), self._written(root, root.position)))))
        rows: list[tuple[Cell, ...]] = []
        for one in candidates:
            where = Note("closing.where", self._whereabouts(quantity, one))
            position = (
                work.notation.expanded(one.position) if one.point is not None else self._written(one, one.position)
            )
            rows.append((where, position, self._written(one, one.value)))
        work.steps.append(Table((Note("closing.section"), t.Symbol("x"), t.Symbol(quantity)), tuple(rows)))
        winner = extreme.winner
        work.note("closing.winner", name=name, tied=extreme.tied, **self._whereabouts(quantity, winner))
        value = self._written(winner, winner.value)
        work.steps.append(Chain(((name, value),)))

    def _whereabouts(self, quantity: str, candidate: Candidate) -> dict[str, str]:
        if candidate.point is None:
            return {
                "point": "",
                "side": "",
                "stretch": self.problem.stretch(candidate.interval, candidate.interval + 1),
            }
        jumps = self.problem.jumps(quantity, candidate.point)
        side = ("right" if candidate.point == candidate.interval else "left") if jumps else ""
        return {"point": self.work.point(candidate.point), "side": side, "stretch": ""}

    def _worth_showing(self, quantity: str, candidates: tuple[Candidate, ...], winner: Candidate) -> list[Candidate]:
        """Each place once. The deflection is smooth, so of the points only ends, hinges and level ones count."""
        problem, kept = self.problem, list[Candidate]()
        for one in candidates:
            repeats = kept and (kept[-1].position, kept[-1].value) == (one.position, one.value)
            smooth = quantity == "y" and one.point not in (None, 0, problem.last, *problem.hinges)
            sloping = (
                smooth
                and one.point is not None
                and bool(problem.analysis.state("theta", one.point).subs(problem.replacements))
            )
            if not repeats and (one is winner or not sloping):
                kept.append(one)
        return kept

    def _stress(self, find: Find) -> Result:
        work, problem, section = self.work, self.problem, self.problem.section
        assert section is not None
        moment = self._maximum(Find("M_max", "M", "max"))
        winner = self._extremes["M"].winner
        if not winner:
            return Result(find, needs=moment.needs)
        letters = "c" if rigidity_steps(problem) else "Ic"
        work.note("closing.section_properties", inertia="I" in letters)
        work.steps += [step for letter in letters for step in section_chain(problem, letter)]
        sign = moment.sign if moment.sign is not None else 1
        size = winner.value * sign
        stress = size * section.extreme_fibre / section.inertia
        sizes = [amount_term(problem, value, None) for value in (section.extreme_fibre, section.inertia)]
        substituted = t.Quotient(t.Product((t.Group(self._written(winner, size)), t.Group(sizes[0]))), sizes[1])
        unit = str(problem.units.working(STRESS)) if problem.units and not stress.symbols() else None
        shown = amount_term(problem, stress, unit) if not stress.symbols() else self._written(winner, stress)
        work.note("closing.flexure", signed=moment.sign is None)
        formula = t.Caption(r"\frac{|M_{\max}|\,c}{I}")
        work.steps.append(Chain(((t.Symbol("sigma_max"), formula, substituted, shown),)))
        result = replace(
            self._result(find, stress),
            position=moment.position,
            position_unit=moment.position_unit,
            is_exact=winner.exact,
        )
        if section.strength is None:
            return result
        margin = self._signs.of((section.strength - stress).subs(problem.replacements))
        return replace(result, fails=None if margin is None or moment.sign is None else margin < 0)

    def _report(self) -> None:
        work, problem = self.work, self.problem
        numbered = [result for result in self.results.values() if result.formula is not None]
        if numbered:
            terms = given_terms(problem)
            work.note("closing.given", values={t.Symbol(name): term for name, term in terms.items()})
            substituting = work.notation.replacing({name: t.Group(term) for name, term in terms.items()})
            for result in numbered:
                self._substitute(result, substituting)
        own = [r for r in self.results.values() if r.find.where == "max" or is_statical(problem, r.find) or numbered]
        if shown := tuple(result for result in own if result.amount is not None):
            work.steps.append(Report(shown))
        for result in self.results.values():
            if result.pieces and problem.replacements:
                work.note("closing.given_curve", name=statics.curve_name(result.find.quantity), unit=result.unit)
                work.steps += curve_chains(problem, result)
            work.steps += verdict(problem, result)

    def _substitute(self, result: Result, substituting: Notation) -> None:
        """The formula, then the substitution with units, then the number."""
        problem, notation, formula = self.problem, self.work.notation, result.formula
        assert formula is not None and result.amount is not None
        if result.is_exact:
            members = [notation.factored(formula), substituting.factored(formula)]
        else:
            members = [one.approximate(formula, STEP_DIGITS) for one in (notation, substituting)]
        if result.number is None:
            members.append(notation.over(result.amount, None, result.unit or ""))
        else:
            members.append(notation.approximate(result.amount, problem.options.digits, result.unit or ""))
        self.work.steps.append(Chain(((t.Symbol(result.name), *members),)))

    def _figures(self) -> None:
        work, problem = self.work, self.problem
        asked = {"M" if find.quantity == "sigma" else find.quantity for find in problem.finds if find.where != "point"}
        figures = []
        for quantity in ("V", "M", "theta", "y"):
            plotted = quantity in asked and (quantity != "y" or "y(x)" in self.results)
            if plotted:
                draw = partial(diagram, problem, quantity, self._curves[quantity])
                figures.append(Figure(Note("closing.diagram", {"quantity": quantity}), draw, reveals=True))
        deflections = self._extremes.get("y")
        peak = deflections.winner.position if deflections and deflections.winner else None
        shapes = [problem.analysis.state("theta", index).subs(problem.replacements) for index in (0, problem.last)]
        drawn = Note("closing.deflected", {"beam": problem.name, "sample": _depends_on_ratios(problem, shapes)})
        figures.append(Figure(drawn, partial(deflected_shape, problem, peak), reveals=True))
        work.note("closing.figures", diagrams=figures[:-1], shape=figures[-1])
        work.steps += figures


def _depends_on_ratios(problem: Problem, slopes: list[Value]) -> bool:
    """Whether the drawing had to choose how the symbols compare."""
    values = [
        *slopes,
        *(problem.analysis.reaction(name).subs(problem.replacements) for name in problem.analysis.reaction_names),
    ]
    lengths = problem.x(problem.last).subs(problem.replacements)
    placed = any((point.x.subs(problem.replacements) / lengths).symbols() for point in problem.points)
    return placed or any(
        len({tuple(item for item in term if item[0] in problem.symbols) for term in value.terms}) > 1
        for value in values
    )
