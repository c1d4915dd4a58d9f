"""The methods side by side: that they agree, and what each cost, counted from its trace."""

from __future__ import annotations

from dataclasses import dataclass

from solwriter.document.blocks import Block, Line, Span, plain_line
from solwriter.document.composer import Composer, fits, gathered
from solwriter.maths import names
from solwriter.methods.answers import Trace, is_statical, proper_name
from solwriter.solution import Solution
from solwriter.trace import Figure, Solved, equations_of


@dataclass(frozen=True)
class Effort:
    method: str
    unknowns: int
    simultaneous: int
    terms: int
    pieces: int
    figures: int


def effort(trace: Trace) -> Effort:
    """What one method adds to the statics that all share."""
    solved = [step for step in trace.steps if isinstance(step, Solved)]
    equations = equations_of(trace.steps)
    return Effort(
        trace.method,
        unknowns=len({name for step in solved for name, _ in step.values}),
        simultaneous=max((len(step.equations) for step in solved), default=0),
        terms=sum(bool(addend.term.value) for equation in equations for addend in equation.addends),
        pieces=trace.pieces,
        figures=sum(isinstance(step, Figure) for step in trace.steps),
    )


def comparison(composer: Composer, solution: Solution) -> list[Block]:
    problem, prose = solution.problem, composer.prose
    headings = [prose.line(f"{method.replace('-', '_')}.column") for method in solution.methods]
    finds = [find for find in problem.finds if find.where == "point" and not is_statical(problem, find)]
    blocks: list[Block] = []
    if finds:
        rows: list[list[Line]] = []
        for find in finds:
            found = (problem.notation.factored(trace.known[proper_name(problem, find)]) for trace in solution.traces)
            rows.append(
                [(Span("maths", latex),) for latex in (names.latex(find.name), *(one.latex() for one in found))]
            )
        table = [[prose.line("comparison.heading", column="result"), *headings], *rows]
        if not fits(table, composer.width):
            table = [
                [table[0][0], prose.line("comparison.heading", column="common")],
                *(row[:2] for row in rows),
            ]
        blocks += [*prose.blocks("comparison.agree", count=len(headings)), *composer.table(table)]
    efforts = [effort(trace) for trace in solution.traces]
    counted = ("unknowns", "simultaneous", "terms", "pieces", "figures")
    counts = [[prose.line("comparison.heading", column=key) for key in ("method", *counted)]]
    for heading, one in zip(headings, efforts):
        counts.append([heading, *(plain_line(str(getattr(one, key))) for key in counted)])
    ranked = sorted(efforts, key=lambda one: (one.terms, one.figures))
    best = [one for one in ranked if (one.terms, one.figures) == (ranked[0].terms, ranked[0].figures)]
    named = {
        one.method: "".join(span.text for span in prose.line(f"{one.method.replace('-', '_')}.name")) for one in efforts
    }
    verdict = prose.blocks(
        "comparison.verdict",
        best=best,
        others=ranked[len(best) :],
        smallest=[one for one in efforts if one.simultaneous == min(other.simultaneous for other in efforts)],
        names=named,
    )
    return gathered([*blocks, *prose.blocks("comparison.effort"), *composer.table(counts), *verdict])
