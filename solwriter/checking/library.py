"""The equations that a writer may have meant: those of every method's trace, and their usual variants."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from solwriter.checking.estimates import Estimate, close
from solwriter.checking.reference import Meaning, Name, Probe, Reference
from solwriter.choices import METHODS
from solwriter.errors import SolwriterError
from solwriter.maths.polynomials import algebra_budget
from solwriter.maths.value import ONE, Value
from solwriter.methods import statics
from solwriter.methods.answers import method_module, trace_method
from solwriter.methods.working import Working
from solwriter.problem.finds import possible_finds
from solwriter.problem.model import Options, Problem
from solwriter.trace import Addend, Equation, equations_of


@dataclass(frozen=True, eq=False)
class Step:
    """An equation of a trace. `known` holds the true values of that trace's unknowns."""

    equation: Equation
    method: str
    known: Mapping[str, Value]
    library: Library
    _numbers: dict[Probe, list[Estimate]] = field(default_factory=dict)

    @cached_property
    def addends(self) -> list[Addend]:
        """Its terms, with the left side brought over as the last."""
        return [*self.equation.addends, Addend(-1, self.equation.lhs)]

    def covers(self, interval: int | None) -> bool:
        """Whether it is an equation in x that has all its terms on this interval; for None, one without x."""
        curve = self.equation.curve
        if not curve or interval is None:
            return not curve and interval is None
        return interval == curve.end - 1 if self._has_brackets else curve.start <= interval < curve.end

    @cached_property
    def _has_brackets(self) -> bool:
        return any("Singularity" in addend.term.python() for addend in self.addends)

    @cached_property
    def _linear(self) -> list[tuple[Value, list[tuple[str, Value]]]]:
        forms = []
        for addend in self.addends:
            value, slopes = addend.value, []
            for name in sorted(value.symbols() & self.known.keys()):
                share = value.coefficients(name).get(1, Value.of(0))
                slopes += [(part, share * factor) for part, factor in self.library.own(name, self.known).parts]
            forms.append((value, slopes))
        return forms

    def estimates(self, probe: Probe) -> list[Estimate]:
        """Each term at the true solution."""
        if probe not in self._numbers:
            reference, curve = self.library.reference, self.equation.curve
            numbers = reference.numbers_at(probe)
            used = self.names & self.known.keys()
            numbers |= {name: reference.number(self.known[name], probe.sample) for name in used}
            found = [
                Estimate.of(value.evaluate(numbers), 0.0, {n: share.evaluate(numbers) for n, share in slopes})
                for value, slopes in self._linear
            ]
            if curve:
                scale = reference.number(curve.scale, probe.sample)
                height = reference.curve(curve.quantity, curve.end - 1).evaluate(numbers)
                found[-1] = Estimate.of(-scale * height, 0.0, {f"{curve.quantity}(x)": -scale})
            self._numbers[probe] = found
        return self._numbers[probe]

    def live_terms(self, probe: Probe) -> dict[int, Estimate]:
        """The terms that are not zero, by their index."""
        terms = self.estimates(probe)
        largest = max(abs(term.value) for term in terms)
        return {index: term for index, term in enumerate(terms) if abs(term.value) > 1e-11 * largest}

    def residual(self, probe: Probe) -> Estimate:
        total = Estimate(0.0)
        for estimate in self.estimates(probe):
            total = total.plus(estimate)
        return Estimate(0.0, 0.0, total.slopes)

    @cached_property
    def names(self) -> set[str]:
        return set().union(*(addend.value.symbols() for addend in self.addends))

    @cached_property
    def unknowns(self) -> frozenset[str]:
        curve = self.equation.curve
        names = [name for _, slopes in self._linear for name, _ in slopes]
        return frozenset([*names, f"{curve.quantity}(x)"] if curve else names)


class Library:
    """Built on first use: most lines that are right are judged without it."""

    def __init__(self, reference: Reference) -> None:
        self.reference = reference
        self.traces = cache(self._traces)
        self.steps = cache(self._steps)

    def _asking_everything(self, curves: bool) -> Problem:
        problem = self.reference.problem
        finds = [
            find
            for find in possible_finds(problem).values()
            if find.quantity in ("theta", "y", "reaction", "couple")
            and find.where == ("curve" if curves else "point")
            and (curves or not find.side or problem.jumps(find.quantity, find.point))
        ]
        asking = replace(problem, finds=tuple(finds))
        vars(asking)["analysis"] = problem.analysis
        return asking

    def _traces(self, curves: bool, named: bool) -> list[list[Step]]:
        """With `named`, reactions keep their names even where statics has given their values."""
        problem, traces = self._asking_everything(curves), []
        opening = Working(problem, problem.options)
        with suppress(SolwriterError, ZeroDivisionError), algebra_budget():
            statics.open_solution(opening)
            opening.stated = set() if named else opening.stated
            known = {name: problem.analysis.reaction(name) for name in problem.analysis.reaction_names}
            statical = statics.curve_variants if curves else statics.point_variants
            variants = list(statical(Working(problem, problem.options)))
            traces.append(self._wrapped([*equations_of(opening.steps), *variants], "statics", known, curves))
        for method in sorted(METHODS, key=lambda method: method not in problem.options.methods):
            choices = getattr(method_module(method), "option_variants", lambda problem: [Options()])
            for opening.options in choices(problem):
                with suppress(SolwriterError, ZeroDivisionError), algebra_budget():
                    trace = trace_method(opening, method)
                    variants = [] if curves else [one for more in trace.variants for one in more()]
                    traces.append(self._wrapped([*equations_of(trace.steps), *variants], method, trace.known, curves))
        return traces

    def _wrapped(self, equations: list[Equation], method: str, known: Mapping[str, Value], curves: bool) -> list[Step]:
        names = set().union(*(one.residual.symbols() for one in equations)) - self.reference.samples[0].keys()
        values = {name: found.meanings[0].exact for name in names if (found := self.reference.name(name))}
        values |= known
        return [Step(one, method, values, self) for one in equations if bool(one.curve) == curves]

    def _steps(self, interval: int | None, named: bool = False) -> list[Step]:
        """Each distinct equation once: those without x, or those in x on an interval."""
        distinct: dict[object, Step] = {}
        for trace in self.traces(interval is not None, named):
            for step in trace:
                if step.covers(interval):
                    distinct.setdefault((step.method, *(addend.value for addend in step.addends)), step)
        return list(distinct.values())

    def own(self, name: str, known: Mapping[str, Value]) -> Meaning:
        """What a trace means by one of its unknowns."""
        reference, found = self.reference, self.reference.name(name)
        for meaning in found.meanings if found else ():
            if close(reference.number(meaning.exact, 0), reference.number(known[name], 0)):
                return meaning
        return Meaning(known[name], ((name, ONE),))

    @cached_property
    def helpers(self) -> dict[str, Meaning]:
        """Names that a method brings in, such as an area F_1 or a constant C_1."""
        known = {
            name: value
            for trace in self.traces(False, False)
            for step in trace[:1]
            for name, value in step.known.items()
        }
        return {name: Meaning(value, ((name, ONE),)) for name, value in known.items() if not self.reference.name(name)}

    def helper(self, name: str) -> Name | None:
        """A writer's constant may leave EI out, or have the other sign."""
        if "_" not in name or name not in self.helpers:
            return None
        own, rigidity = self.helpers[name], self.reference.problem.rigidity(0).value
        return Name((*own.either_way(), *own.times(ONE / rigidity).either_way()), held=True, doubtful=True)

    def sizes(self) -> Iterator[Meaning]:
        """Every area and arm in the library, which a writer may have given a name to."""
        yield from self.helpers.values()
        for step in self.steps(None):
            for addend in step.equation.addends:
                if addend.origin and addend.origin.role in ("area", "lever"):
                    yield Meaning((addend.origin.distance or addend.term.value).subs(step.known))
