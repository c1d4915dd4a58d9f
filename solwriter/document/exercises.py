"""What is left of a solution for students: a worksheet to fill in, and a compact answer key."""

from __future__ import annotations

from dataclasses import replace

from solwriter.document import maths
from solwriter.document.blocks import Block, Heading, Line
from solwriter.document.composer import Composer, Setting, values
from solwriter.document.solutions import sections, title_line
from solwriter.document.statement import beam_figure, statement
from solwriter.maths import terms as t
from solwriter.methods.closing import curve_chains, verdict
from solwriter.solution import Solution
from solwriter.trace import Chain, Equation, Figure, Note, Step, Table


def _is_kept(step: Step) -> bool:
    """Sentences, chains and plots quote values, so a worksheet does without them."""
    if isinstance(step, Table):
        return any(isinstance(cell, Equation) for row in step.rows for cell in row)
    return not isinstance(step, Note | Chain) and not (isinstance(step, Figure) and step.reveals)


def worksheet_blocks(solution: Solution, setting: Setting) -> tuple[Line, list[Block]]:
    setting = replace(setting, sheet=replace(setting.sheet, blank=True), cite_only=False)
    figure = beam_figure(solution.problem)
    composer = Composer(solution.problem, [figure, *filter(_is_kept, solution.steps)], setting)
    blocks = statement(composer, figure)
    for heading, steps in sections(solution):
        tasks: list[Step] = []
        asked: Line = ()
        for step in filter(_is_kept, steps):
            task = (
                Note("publishing.task", {"kind": step.kind, "formula": step.formula})
                if isinstance(step, Equation)
                else None
            )
            words = composer.words(task) if task else ()
            tasks += [task, step] if task and words != asked else [step]
            asked = words
        if tasks:
            blocks += [Heading(3, composer.words(heading)), *composer.compose(tasks)]
    return title_line(composer), blocks


def answer_blocks(solution: Solution, setting: Setting) -> tuple[Line, list[Block]]:
    problem = solution.problem
    composer = Composer(problem, [], setting)
    results = solution.results.values()
    found = (maths.result_latex(problem, one, composer.words) for one in results if one.amount is not None)
    steps: list[Step] = []
    for result in results:
        steps += [*curve_chains(problem, result), *verdict(problem, result)]
        if result.amount is None and not result.pieces:
            steps.append(
                Note(
                    "closing.unsettled",
                    {"name": t.Symbol(result.name), "needed": list(map(t.Symbol, result.needs))},
                )
            )
    return title_line(composer), [*values(found, composer.width), *composer.compose(steps)]
