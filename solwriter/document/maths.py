"""The printed form of an equation and of a result, as pieces of LaTeX between which a row may break."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from solwriter.document.blocks import Line
from solwriter.maths import names
from solwriter.maths import terms as t
from solwriter.maths.functions import numerically
from solwriter.maths.notation import is_short_decimal
from solwriter.maths.terms import Term
from solwriter.maths.value import Value
from solwriter.problem.model import Problem
from solwriter.results import DIRECTIONS, Result
from solwriter.trace import Balance, Chain, Equation, Note

BLANK = r"\underline{\qquad\qquad\quad}"
ARROWS = {"up": r"\uparrow", "down": r"\downarrow", "cw": r"\circlearrowright", "ccw": r"\circlearrowleft"}


def as_maths(line: Line) -> str:
    return "".join(span.text if span.kind == "maths" else rf"\text{{{span.text}}}" for span in line)


def side(term: Term, relation: str = "") -> list[str]:
    pieces = t.signed_latex(term.parts) if isinstance(term, t.Sum) else [term.latex()]
    return [f"{relation} {pieces[0]}".strip(), *pieces[1:]]


def range_of_x(start: Term, end: Term) -> str:
    return rf"\quad ({start.latex(True)} \le x \le {end.latex(True)})"


def _lead(equation: Equation, remark: str, blank: bool) -> list[str]:
    lead = equation.lead
    if lead is None:
        return []
    if not isinstance(lead, Balance):
        if blank and isinstance(lead, t.Caption) and lead.terms[1:] and lead.terms[1].value:
            lead = replace(lead, terms=(lead.terms[0], t.Caption(BLANK)))
        return [lead.latex(True) + r":\quad"]
    mark = "^c" if lead.conjugate else ""
    sum_of = (
        rf"{{+}}{{\circlearrowleft}}\,\Sigma M_{names.braced(lead.about)}"
        if lead.about
        else r"{+}{\uparrow}\,\Sigma F_y"
    )
    return [f"{sum_of}{mark} = 0" + (f"\\ {remark}" if remark else "") + r":\quad"]


def equation_pieces(
    equation: Equation, problem: Problem, words: Callable[[Note], Line], blank: bool = False
) -> list[str]:
    """With `blank`, each term is a gap to fill in; only a formula's own signs are kept."""
    remark = as_maths(words(equation.remark)) if equation.remark else ""
    terms = t.signed_latex(equation.parts)
    if blank:
        signs = [sign if equation.formula else 1 for sign, _ in equation.parts]
        terms = t.signed_latex((sign, t.Caption(BLANK)) for sign in signs)
    pieces = _lead(equation, remark, blank)
    if isinstance(equation.lead, Balance):
        pieces += [*terms[:-1], terms[-1] + " = 0"]
    else:
        is_named = isinstance(equation.lhs, t.Symbol | t.Caption) or not equation.lhs.value
        head = equation.lhs.latex() if not blank or is_named or equation.yields else BLANK
        members = [
            piece
            for term in equation.via
            if not blank or isinstance(term, t.Symbol | t.Caption)
            for piece in side(term, "=")
        ]
        pieces += [head, *members, f"= {terms[0]}", *terms[1:]]
    if equation.result:
        pieces += [f"= {BLANK}"] if blank else side(equation.result, "=")
    if equation.yields:
        name, value = equation.yields
        pieces.append(rf"\quad\Rightarrow\quad {name.latex()} = {BLANK if blank else value.latex()}")
    curve = equation.curve
    if curve and (curve.start, curve.end) != (0, problem.last):
        pieces.append(range_of_x(*(problem.notation.expanded(problem.x(i)) for i in (curve.start, curve.end))))
    if remark and not equation.lead and not blank:
        pieces.append(rf"\quad {remark}")
    return pieces


def chain_pieces(chain: Chain) -> list[str]:
    pieces: list[str] = []
    for first, *others in chain.rows:
        opening = side(first, r"\quad\Rightarrow\quad" if pieces else "")
        pieces += opening + [piece for term in others for piece in side(term, r"\approx" if _is_rounded(term) else "=")]
    return pieces + ([range_of_x(*chain.between)] if chain.between else [])


def _is_rounded(term: Term) -> bool:
    """Whether a term that stands for one number shows fewer digits than it has."""
    match term:
        case t.Quantity(inner) | t.Quotient(inner) | t.Product((inner, *_)) | t.Sum(((_, inner),)):
            return _is_rounded(inner)
    return isinstance(term, t.Number) and term.is_rounded


def amount_latex(problem: Problem, value: Value, unit: str | None, is_exact: bool) -> str:
    """`= exact ≈ rounded`, with only those members that say something."""
    notation, digits = problem.notation.for_results, problem.options.digits
    number = value.rational
    if not value:
        return "= 0"
    if value.symbols():
        exact = notation.over(value, None, unit or "")
        irrational = any(name.startswith(("√", "sin", "cos")) for name in value.generators())
        rounds = not is_exact or (irrational and numerically(value).is_monomial and len(value.symbols()) < 6)
    else:
        exact = t.Quantity(notation.factored(value), unit) if unit else notation.factored(value)
        rounds = not is_exact or number is None or not is_short_decimal(number, digits)
        if not rounds and (unit or problem.replacements):
            return f"= {notation.approximate(value, digits, unit or '', padded=False).latex()}"
    members = [f"= {exact.latex()}"] if is_exact and not _is_rounded(exact) else []
    if rounds or not members:
        rounded = notation.approximate(value, digits, unit or "")
        members.append((r"\approx " if _is_rounded(rounded) else "= ") + rounded.latex())
    return " ".join(members)


def result_latex(problem: Problem, result: Result, words: Callable[[Note], Line], delta: bool = False) -> str:
    """A magnitude with its arrow; or a signed value, and which way is positive."""
    assert result.amount is not None
    find, direction = result.find, result.direction
    shows_magnitude = direction is not None and find.quantity != "V"
    name = result.name.replace("y_", "delta_", 1) if delta and shows_magnitude and find.quantity == "y" else result.name
    amount = result.amount * (result.sign or 1) if shows_magnitude else result.amount
    text = f"{names.latex(name)} {amount_latex(problem, amount, result.unit, result.is_exact)}"
    if shows_magnitude and direction in ARROWS:
        text += rf"\,{{{ARROWS[direction]}}}"
    elif shows_magnitude:
        held = find.where == "point" and result.name in problem.analysis.reaction_names
        clockwise = (direction == "sagging") == (find.point == 0)
        text += rf"\,{{{ARROWS['cw' if clockwise else 'ccw']}}}" * held
        text += "\\ " + as_maths(words(Note("report.bending", {"sagging": direction == "sagging"})))
    elif result.sign is None and find.quantity in DIRECTIONS:
        text += "\\ " + as_maths(words(Note("report.positive", {"quantity": find.quantity})))
    if result.position is not None:
        place = amount_latex(problem, result.position, result.position_unit, result.is_exact)
        text += rf"\quad {as_maths(words(Note('report.at')))}\ x {place}"
    return text
