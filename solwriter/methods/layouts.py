"""Three ways to present the elastic weights of a conjugate beam: by parts, in a table, or as integrals."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial

from solwriter.figures import conjugate as figures
from solwriter.figures.conjugate import ConjugateBeam
from solwriter.figures.curves import diagram
from solwriter.maths import terms as t
from solwriter.maths.functions import antiderivative, integral
from solwriter.maths.notation import Notation
from solwriter.maths.terms import Term
from solwriter.maths.value import Value, X
from solwriter.methods import weights
from solwriter.methods.actions import Action, lever
from solwriter.methods.statics import internal_curves
from solwriter.methods.weights import Shape
from solwriter.methods.working import Working
from solwriter.problem.reader import point_index
from solwriter.trace import Addend, Cell, Equation, Figure, Note, Origin, Table


class ByParts:
    """Each load's M/EI is its own area, written out as arm · base factor · height."""

    def __init__(self, work: Working) -> None:
        self.work = work
        self.toward = self._section()
        self.parts = weights.moment_parts(work, self.toward)

    def _section(self) -> int:
        """The section that gives the fewest areas and unknowns; of equals, the one furthest right."""
        work, problem = self.work, self.work.problem
        if work.options.toward is not None:
            return point_index(problem, work.options.toward)

        def effort(section: int) -> int:
            shapes = weights.shapes_between(work, weights.moment_parts(work, section), 0, problem.last)
            unknowns = set().union(*(shape.peak.symbols() for shape in shapes)) - problem.symbols.keys()
            return len(shapes) + 2 * len(unknowns)

        many = len(problem.points) > 12
        return min([problem.last, 0] if many else reversed(range(len(problem.points))), key=effort)

    def between(self, first: int, last: int, to_x: bool = False) -> list[Action]:
        return list(weights.shapes_between(self.work, self.parts, first, last, to_x))

    def present(self, beam: ConjugateBeam, centres: Collection[int]) -> None:
        work, problem = self.work, self.work.problem
        shapes = weights.shapes_between(work, self.parts, 0, problem.last)
        work.pieces = len(shapes)
        loaded, free = self._figures(partial(figures.by_parts, beam, shapes))
        end = "left" if self.toward == problem.last else "right" if self.toward == 0 else ""
        work.note(
            "conjugate_beam.by_parts",
            figure=loaded,
            end=end,
            toward=work.point(self.toward),
            unknown=any(shape.outline.symbols() - problem.symbols.keys() - {"x"} for shape in shapes),
            stepped=len(problem.rigidities) > 1,
            waves=any(shape.kind == "wave" for shape in shapes),
        )
        work.steps.append(loaded)
        self._free_body(beam, free)

    def _figures(self, draw: figures.Drawing) -> tuple[Figure, Figure]:
        facts = {"beam": self.work.problem.name}
        return (
            Figure(Note("conjugate_beam.loaded", facts), partial(draw, False)),
            Figure(Note("conjugate_beam.free_body", facts), partial(draw, True)),
        )

    def _free_body(self, beam: ConjugateBeam, figure: Figure) -> None:
        forces = [(one.size, one.sign > 0) for one in beam.unknown_forces]
        self.work.note("conjugate_beam.assumed", figure=figure, forces=forces, couples=beam.unknown_couples)
        self.work.steps.append(figure)


@dataclass(frozen=True)
class _Numbered:
    """An area that goes by its name F_i."""

    shape: Shape
    sign: int
    name: Term

    def force(self) -> Addend | None:
        return Addend(self.sign, self.name, Origin(f"the area {self.name.python()}"))

    def moment(self, about: Value, notation: Notation) -> Addend | None:
        if self.shape.kind == "wave":
            return self.shape.moment(about, notation)
        side, arm = lever(self.shape.centroid, about, notation)
        origin = Origin(f"the moment of {self.name.python()}", "lever", arm.value)
        return Addend(self.sign * side, t.Product((self.name, t.Group(arm))), origin)


@dataclass(frozen=True)
class _Integrated:
    """An interval's weight W_i, and that weight's moment Q_i about x = 0."""

    weight: Term
    first_moment: Term

    def force(self) -> Addend | None:
        return Addend(1, self.weight, Origin(f"the weight {self.weight.python()}"))

    def moment(self, about: Value, notation: Notation) -> Addend | None:
        origin = Origin(f"the moment of {self.weight.python()}")
        if not about:
            return Addend(1, self.first_moment, origin)
        turned = t.Product((notation.expanded(about), self.weight))
        return Addend(-1, t.Group(t.difference(turned, self.first_moment)), origin)


class _ByIntervals(ByParts):
    """The whole moment diagram, interval by interval."""

    def __init__(self, work: Working) -> None:
        super().__init__(work)
        self.moments = [weights.total_moment(self.parts, index) for index in range(work.problem.last)]
        self.named: list[list[Action]] = []

    def _section(self) -> int:
        return self.work.problem.last

    def between(self, first: int, last: int, to_x: bool = False) -> list[Action]:
        work, problem, open_interval = self.work, self.work.problem, last - 1
        actions = [action for interval in self.named[first : last - to_x] for action in interval]
        if to_x:
            rigidity, start = problem.rigidity(open_interval), problem.x(open_interval)
            actions += weights.power_shapes(self.moments[open_interval], start, X, 1, rigidity, work.notation)
        return actions

    def _moment_diagram(self) -> None:
        problem = self.work.problem
        unknown = any(moment.symbols() - problem.symbols.keys() - {"x"} for moment in self.moments)
        draw = partial(diagram, problem, "M", self.moments)
        figure = Figure(Note("conjugate_beam.moment_figure"), draw, reveals=True)
        self.work.note("conjugate_beam.moment_diagram", figure=figure, unknown=unknown)
        self.work.steps.append(figure)


class AsTable(_ByIntervals):
    """Numbered areas, with a table of each area F and its arm x."""

    def present(self, beam: ConjugateBeam, centres: Collection[int]) -> None:
        work = self.work
        self._moment_diagram()
        cut = [weights.diagram_shapes(work, moment, index) for index, moment in enumerate(self.moments)]
        letter = work.fresh_letter("FA")
        loaded, free = self._figures(partial(figures.whole_diagram, beam, self.moments, cut, letter))
        rows: list[tuple[int, _Numbered, Equation]] = []
        for interval, shapes in enumerate(cut):
            self.named.append([])
            for shape in shapes:
                area, equation = self._area(f"{letter}_{len(rows) + 1}", shape)
                self.named[-1].append(area)
                rows.append((interval, area, equation))
        work.pieces = len(rows)
        work.note("conjugate_beam.numbered", figure=loaded, letter=t.Symbol(letter), arms=bool(centres))
        work.steps.append(loaded)
        header: tuple[Cell, ...] = tuple(
            Note("conjugate_beam.table_heading", {"column": key}) for key in ("number", "shape", "area", "sense")
        )
        areas = tuple(
            (
                str(number),
                Note("conjugate_beam.shape", {"kind": area.shape.kind}),
                equation,
                self._sense(area),
            )
            for number, (_, area, equation) in enumerate(rows, 1)
        )
        work.steps.append(Table(header, areas))
        ordered = sorted(centres)
        for group in (ordered[start : start + 5] for start in range(0, len(ordered), 5)):
            header = (
                header[0],
                *(Note("conjugate_beam.arm", {"point": work.point(index)}) for index in group),
            )
            arms = tuple(
                (str(n), *(self._arm(area, index) for index in group)) for n, (_, area, _) in enumerate(rows, 1)
            )
            work.steps.append(Table(header, arms))
        self._free_body(beam, free)

    def _area(self, name: str, shape: Shape) -> tuple[_Numbered, Equation]:
        work = self.work
        if shape.kind == "wave":
            sign, term = t.split_sign(shape.rigidity.divide(shape.area, work.notation))
        else:
            sign, height = shape.height
            sizes = (t.Group(height), t.Group(work.notation.expanded(shape.end - shape.start)))
            term = t.times(work.notation.factored(shape.fullness), *sizes)
        addend = Addend(1, term, Origin(f"the area of the {shape.kind}", "area", None, 1, shape.fullness))
        return _Numbered(shape, sign, t.Symbol(name)), work.evaluate(name, Equation("area", t.Symbol(name), (addend,)))

    def _sense(self, area: _Numbered) -> Note:
        size = self.work.known[area.name.python()]
        certain = size.symbols() <= self.work.problem.symbols.keys() and self.work.notation.signs.of(size) == 1
        return Note("conjugate_beam.sense", {"sagging": area.sign > 0, "certain": certain})

    def _arm(self, area: _Numbered, centre: int) -> Cell:
        if area.shape.kind == "wave":
            return "–"
        return lever(area.shape.centroid, self.work.problem.x(centre), self.work.notation)[1]


class AsIntegrals(_ByIntervals):
    """V and M piecewise; each interval's weight and its moment as evaluated integrals."""

    def present(self, beam: ConjugateBeam, centres: Collection[int]) -> None:
        work = self.work
        work.note("conjugate_beam.piecewise", left=work.point(0))
        work.curves = {quantity: internal_curves(work, quantity) for quantity in ("V", "M")}
        self._moment_diagram()
        letters = work.fresh_letter("WF"), work.fresh_letter("QS")
        loaded, free = self._figures(partial(figures.whole_diagram, beam, self.moments, [], letters[0]))
        work.note(
            "conjugate_beam.integrals",
            figure=loaded,
            weight=t.Symbol(f"{letters[0]}_i"),
            moment=t.Symbol(f"{letters[1]}_i"),
        )
        work.steps.append(loaded)
        for interval, moment in enumerate(self.moments):
            names = [f"{letter}_{interval + 1}" for letter in letters]
            self.named.append([_Integrated(*map(t.Symbol, names))] if moment else [])
            for name, integrand in zip(names, (moment, moment * X)) if moment else ():
                work.steps.append(self._integral(name, integrand, interval))
        work.pieces = sum(map(len, self.named))
        self._free_body(beam, free)

    def _integral(self, name: str, integrand: Value, interval: int) -> Equation:
        work, problem, notation = self.work, self.work.problem, self.work.notation
        rigidity = problem.rigidity(interval)
        limits = work.position(interval), work.position(interval + 1)
        flexibility = t.Quotient(t.integer(1), rigidity.term(notation))
        via = (
            t.Product((flexibility, t.Integral(notation.in_x(integrand), *limits))),
            t.Product((flexibility, t.Integral(notation.in_x(antiderivative(integrand)), *limits, done=True))),
        )
        value = integral(integrand, problem.x(interval), problem.x(interval + 1))
        addend = Addend(*t.split_sign(rigidity.divide(value, notation)))
        return replace(work.evaluate(name, Equation("integral", t.Symbol(name), (addend,))), via=via)


LAYOUTS: dict[str, type[ByParts]] = {"equations": ByParts, "table": AsTable, "integrals": AsIntegrals}
