"""`solve`, and the `Solution` that it returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from solwriter.choices import DEFAULT_METHODS, LAYOUTS, METHOD_NAMES, METHODS
from solwriter.errors import LimitError, MethodError, Place, SolwriterError
from solwriter.maths.polynomials import algebra_budget
from solwriter.maths.value import Value
from solwriter.methods.answers import Trace, trace_method
from solwriter.methods.closing import Closing
from solwriter.methods.statics import open_solution
from solwriter.methods.verification import verify_answers, verify_steps
from solwriter.methods.working import Working
from solwriter.problem.entries import Entry
from solwriter.problem.givens import with_given_in
from solwriter.problem.model import Options, Problem
from solwriter.problem.reader import point_index
from solwriter.results import Result
from solwriter.trace import Step

Folder = str | Path | None


@dataclass(frozen=True, repr=False)
class Solution:
    """A problem solved by one or more methods, which agree. docs/python.md lists what is public."""

    problem: Problem
    opening: tuple[Step, ...]
    traces: tuple[Trace, ...]
    closing: tuple[Step, ...]
    closing_values: Mapping[str, Value]
    results: Mapping[str, Result]
    skipped: Mapping[str, MethodError]

    @property
    def methods(self) -> tuple[str, ...]:
        return tuple(trace.method for trace in self.traces)

    @property
    def steps(self) -> tuple[Step, ...]:
        return (*self.opening, *(step for trace in self.traces for step in trace.steps), *self.closing)

    def to_latex(self, fragment: bool = False, templates: Folder = None) -> str:
        return self._written("tex", fragment, templates)

    def to_html(self, fragment: bool = False, templates: Folder = None) -> str:
        return self._written("html", fragment, templates)

    def to_text(self, templates: Folder = None) -> str:
        return self._written("text", False, templates)

    def to_json(self) -> str:
        return self._written("json", False, None)

    def to_pylatex(self, templates: Folder = None) -> Any:
        """A PyLaTeX container, with its packages, to append to your own document."""
        from solwriter.writers.latex import as_container

        return as_container(self.to_latex(True, templates))

    def save(
        self,
        path: str | Path,
        format: str | None = None,
        engine: str = "auto",
        fragment: bool = False,
        templates: Folder = None,
    ) -> Path:
        """Write a file, in the format of its suffix unless one is named."""
        from solwriter.writers.output import Output, render_solution

        output = Output.chosen(path, format, engine, fragment, templates)
        output.deliver(render_solution(self, output))
        return Path(path)

    def _written(self, format: str, fragment: bool, templates: Folder) -> str:
        from solwriter.writers.output import Output, render_solution

        return render_solution(self, Output.chosen(None, format, "auto", fragment, templates)).data.decode()

    def _repr_html_(self) -> str:
        return self.to_html(fragment=True)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Solution of {self.problem!r} by {', '.join(self.methods)}>"


def solve(
    problem: Problem,
    method: str | Sequence[str] | None = None,
    *,
    layout: str | None = None,
    toward: str | None = None,
) -> Solution:
    """Solve by one method, several, or "all". What is not given here comes from the problem's options."""
    if not isinstance(problem, Problem):
        raise SolwriterError("solve takes a Problem.", "Make one with solwriter.load or Problem.from_dict.")
    asked = [method] if isinstance(method, str) else list(method or problem.options.methods)
    named = [Entry(name, Place()).choice("method", METHOD_NAMES) for name in asked]
    methods = [one for name in named for one in (METHODS if name == "all" else [name])] or DEFAULT_METHODS
    options = replace(
        problem.options,
        layout=Entry(layout, Place()).choice("layout", LAYOUTS) if layout else problem.options.layout,
        toward=toward or problem.options.toward,
    )
    try:
        if options.toward:
            point_index(problem, options.toward)
        return _solve(problem, options, list(dict.fromkeys(methods)), set(named))
    except LimitError as error:
        return _in_numbers(problem, error, asked, options)
    except SolwriterError as error:
        raise error.located(problem.place()) from None
    except (ZeroDivisionError, OverflowError):
        cause = "With these values a result divides by zero or overflows."
        raise SolwriterError(cause, "Check the given values.", problem.place("given")) from None


def _in_numbers(problem: Problem, error: LimitError, methods: list[str], options: Options) -> Solution:
    """Where the symbols are too many, the given values go in first instead of last."""
    if not problem.replacements:
        raise error.located(problem.place("points")) from None
    return solve(with_given_in(problem), methods, layout=options.layout, toward=options.toward)


def _solve(problem: Problem, options: Options, methods: list[str], named: set[str]) -> Solution:
    opening = Working(problem, options)
    with algebra_budget():
        open_solution(opening)
        verify_steps(problem, opening.steps, opening.known, "statics")
    traces, skipped = [], {}
    for method in methods:
        try:
            with algebra_budget():
                trace = trace_method(opening, method)
                verify_steps(problem, trace.steps, trace.known, method)
                verify_answers(problem, trace)
            traces.append(trace)
        except MethodError as error:
            if method in named:
                raise
            skipped[method] = error
    with algebra_budget():
        closing = Closing(opening.continued(), traces[0])
        work = closing.work
        verify_steps(problem, work.steps, work.known, "statics")
        verify_answers(problem, replace(traces[0], known=work.known))
    return Solution(
        problem, tuple(opening.steps), tuple(traces), tuple(work.steps), work.known, closing.results, skipped
    )
