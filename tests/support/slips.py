"""Writes a solution as a student might, with one slip planted in it and its consequences carried through."""

import random
from dataclasses import dataclass, replace

import solwriter
from solwriter.maths import terms as t
from solwriter.maths.linear import solve_linear
from solwriter.trace import Equation, Solved, Table, equations_of
from solwriter.writers.text import maths_text
from tests.support.beams import random_beam

TERM_SLIPS = ("sign", "denominator", "power", "distance", "missing", "extra", "area", "centroid")
VALUE_SLIPS = ("arrow", "dimensions", "ten", "arithmetic")
KINDS = (*TERM_SLIPS, *VALUE_SLIPS)
_ARROWS = {"up": "↑", "down": "↓", "cw": "↻", "ccw": "↺", "sagging": "sagging", "hogging": "hogging"}
_OPPOSITE = {"up": "down", "down": "up", "cw": "ccw", "ccw": "cw", "sagging": "hogging", "hogging": "sagging"}
_STYLES = {
    "python": lambda term: term.python(),
    "latex": lambda term: term.latex(),
    "plain": lambda term: maths_text(term.latex()),
}


@dataclass
class Derivation:
    """`line` counts from 1. `term` is the planted term as typed; None where the slip is a missing one."""

    lines: list
    line: int | None = None
    term: str | None = None

    @property
    def text(self):
        return "\n".join(self.lines)


def _rewritten(term, change):
    """The term with the first part that `change` accepts replaced, or None."""
    if (changed := change(term)) is not None:
        return changed
    if isinstance(term, t.Quotient):
        above = _rewritten(term.numerator, change)
        return above and replace(term, numerator=above)
    for index, factor in enumerate(term.factors if isinstance(term, t.Product) else ()):
        if changed := _rewritten(factor, change):
            return replace(term, factors=(*term.factors[:index], changed, *term.factors[index + 1 :]))
    return None


class Writer:
    def __init__(self, problem, method, source, layout=None):
        self.problem, self.source = problem, source
        self.solution = solwriter.solve(problem, method, layout=layout)
        steps = [*self.solution.opening, *self.solution.traces[0].steps]
        steps = [one for step in steps for one in (equations_of([step]) if isinstance(step, Table) else [step])]
        self.steps = [s for s in steps if isinstance(s, Solved) or (isinstance(s, Equation) and not s.curve)]
        self.true = self.solution.traces[0].known
        self.factored = problem.notation.factored

    def _spoiled(self, kind, addend):
        """The addend with a slip of this kind, or None where it cannot have one."""
        origin, term, source = addend.origin, addend.term, self.source
        role = origin.role if origin else ""
        if kind == "extra" and role == "pending" and origin.distance and self.problem.loads:
            load = t.Symbol("P") if "P" in self.problem.symbols else t.integer(10)
            below = t.Product((t.integer([1, 1, 2, 6, 24, 120][origin.power]), t.Symbol("EI")))
            run = t.Power(t.Group(self.problem.notation.expanded(origin.distance)), origin.power)
            return replace(addend, term=t.Product((t.Quotient(load, below), run)))
        if not term.value.subs(self.true):
            return None
        if kind in ("sign", "missing"):
            return addend.reversed() if kind == "sign" else replace(addend, term=t.NOUGHT)
        changed = None
        if kind == "denominator" and role == "slot" and origin.scale != 1:
            wrong = t.integer(source.choice([n for n in (2, 3, 4, 6, 8, 12, 24) if n != origin.scale]))

            def below(part):
                if not isinstance(part, t.Quotient):
                    return None
                new = _rewritten(part.denominator, lambda one: wrong if one.value == origin.scale else None)
                return new and replace(part, denominator=new)

            changed = _rewritten(term, below)
        elif kind in ("power", "distance") and role == "slot" and origin.power > 1:
            others = [p.x for p in self.problem.points[1:] if p.x != origin.distance]

            def raised(part):
                if not isinstance(part, t.Power) or part.base.value != origin.distance:
                    return None
                if kind == "power":
                    return t.power(part.base, part.exponent + source.choice([-1, 1]))
                return replace(part, base=self.factored(source.choice(others))) if others else None

            changed = _rewritten(term, raised)
        elif kind in ("area", "centroid") and role == "area" and isinstance(term, t.Product):
            factors = list(term.factors)
            index = 0 if kind == "centroid" or not origin.distance else 1
            if kind == "area" or origin.distance:
                ratio = source.choice([(2, 3), (3, 2), (1, 2), (2, 1)])
                factors[index] = self.factored(factors[index].value * ratio[0] / ratio[1])
                changed = replace(term, factors=tuple(factors))
        differs = changed and (changed.value - term.value).subs(self.true)
        return replace(addend, term=changed) if differs else None

    def _equation(self, equation, show, planted):
        """Terms shuffled, zeros dropped, and perhaps all multiplied by a number or by EI."""
        source = self.source
        addends = [one for one in equation.addends if one.term.value or source.random() < 0.2]
        source.shuffle(addends)
        is_condition = not equation.lhs.value
        scale = source.choice([None, t.integer(6), t.Symbol("EI")]) if is_condition else None
        turn = source.choice([1, -1]) if is_condition else 1
        text, typed = "", None
        for addend in addends:
            term = addend.term if addend.term.binding > t.SUM else t.Group(addend.term)
            body = show(t.Product((scale, t.Group(term))) if scale else term)
            text += f" {'+' if addend.sign * turn > 0 else '-'} {body}"
            typed = body if addend is planted else typed
        text = text.removeprefix(" +").strip() or "0"
        return (
            f"{text} = 0" if is_condition and source.random() < 0.5 else f"{show(equation.lhs)} = {text}",
            typed,
        )

    def _solved(self, equations, names, known):
        residuals = [one.residual.subs({n: v for n, v in known.items() if n not in names}) for one in equations]
        system = solve_linear(residuals, names)
        if not system.consistent or system.free():
            raise ZeroDivisionError
        return system.solution()

    def write(self, kind=None):
        """None where this solution has no place for such a slip."""
        source, show = self.source, _STYLES[self.source.choice(list(_STYLES))]
        target = spoiled = None
        if kind in TERM_SLIPS:
            places = [(one, addend) for one in self.steps if isinstance(one, Equation) for addend in one.addends]
            source.shuffle(places)
            usable = ((one, a, self._spoiled(kind, a)) for one, a in places if self._shows(kind, one, a))
            target, addend, spoiled = next((one for one in usable if one[2]), (None, None, None))
            if not target:
                return None
            wrong = replace(target, addends=tuple(spoiled if one is addend else one for one in target.addends))
        found, known, values = Derivation([]), {}, []
        try:
            for step in self.steps:
                if isinstance(step, Solved):
                    equations = [wrong if one is target else one for one in step.equations]
                    names = [name.name for name, _ in step.values]
                    solved = self._solved(equations, names, known)
                    known = {name: value.subs(solved) for name, value in known.items()} | solved
                    found.lines += [f"{show(t.Symbol(name))} = {show(self.factored(known[name]))}" for name in names]
                    continue
                equation = wrong if step is target else step
                line, typed = self._equation(equation, show, spoiled)
                if step is target:
                    found.line, found.term = len(found.lines) + 1, typed if kind != "missing" else None
                if step.yields:
                    name = step.yields[0].name
                    known |= self._solved([equation], [name], known)
                    line += f"  =>  {show(step.yields[0])} = {show(self.factored(known[name]))}"
                elif step.result or (isinstance(step.lhs, t.Symbol) and not self._is_simultaneous(step)):
                    known[step.lhs.name] = equation.value.subs(known)
                    if step.result and step.kind != "integral":
                        values.append((len(found.lines), line, known[step.lhs.name]))
                    line += f" = {show(self.factored(known[step.lhs.name]))}"
                found.lines.append(line)
        except ZeroDivisionError:
            return None
        return self._ending(found, kind, values, show) if kind in VALUE_SLIPS or kind is None else found

    def _may_be_assumed(self, value):
        """An unknown of the writer's own may be assumed either way, so a slip needs two other equations to show."""
        problem = self.problem
        own = {name for name in value.symbols() if name.endswith("_c") or name.startswith(("K_", "Dtheta", "C_"))}
        own |= value.symbols() & {problem.name_of("reaction", index) for index in problem.hinges}
        equations = [one.residual.symbols() for one in self.steps if isinstance(one, Equation)]
        return any(sum(name in names for names in equations) < 3 for name in own)

    def _shows(self, kind, equation, addend):
        """Whether such a slip there can be told from right work."""
        has_more = sum(bool(one.value.subs(self.true)) for one in equation.addends) > 1 + (not equation.lhs.value)
        if kind == "sign":
            return not self._may_be_assumed(addend.value if has_more else equation.residual)
        return kind != "missing" or has_more

    def _is_simultaneous(self, equation):
        return any(isinstance(step, Solved) and equation in step.equations for step in self.steps)

    def _ending(self, found, kind, values, show):
        """A slip in a stated value, in a chain or in the report."""
        source = self.source
        if kind == "arithmetic":
            values = [one for one in values if one[2].subs(self.true)]
            if not values:
                return None
            index, line, value = source.choice(values)
            found.line, found.term = (
                index + 1,
                show(self.factored(value * source.choice([2, 3, 5]) / source.choice([1, 7]))),
            )
            found.lines[index] = f"{line} = {found.term}"
            return found
        results = [one for one in self.solution.results.values() if one.direction in _ARROWS]
        chosen = source.choice(results) if results and kind else None
        if kind and (not chosen or (kind == "dimensions" and "L" not in self.problem.symbols)):
            return None
        for result in results:
            size, direction = result.amount * result.sign, result.direction
            if result is chosen:
                size = size * {"ten": 1000, "dimensions": t.Symbol("L").value}.get(kind, 1)
                direction = _OPPOSITE[direction] if kind == "arrow" else direction
                found.line, found.term = len(found.lines) + 1, show(self.factored(size))
            found.lines.append(f"{show(t.Symbol(result.name))} = {show(self.factored(size))} {_ARROWS[direction]}")
        return found


def _bare(text):
    return "".join(text.split()).lstrip("+-−")


def outcome(problem, derivation):
    """(right lines called wrong, whether the planted line was found, whether its term was named), and the report."""
    report = solwriter.check(problem, derivation.text)
    false_alarms = [one for one in report.lines if one.verdict == "wrong" and one.line != derivation.line]
    planted = next((one for one in report.lines if one.line == derivation.line and one.verdict == "wrong"), None)
    if planted and derivation.term is None:
        named = planted.slip == "missing"
    else:
        named = bool(planted and planted.term and _bare(planted.term) == _bare(derivation.term))
    return len(false_alarms), bool(planted), named, report


def derivations(seed, features):
    """For one random beam: (problem, method, kind, derivation) by each method and for each slip that fits."""
    problem, source = random_beam(seed, features).problem(), random.Random(seed)
    for method in ("model-formulas", "conjugate-beam", "general-formulas", "superposition", "integration"):
        layout = source.choice(["equations", "equations", "table"])
        try:
            writer = Writer(problem, method, source, layout)
        except solwriter.SolwriterError:
            continue
        for kind in (None, *KINDS):
            if derivation := writer.write(kind):
                yield problem, method, kind, derivation
