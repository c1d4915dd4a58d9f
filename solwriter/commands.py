"""What each command does. Each imports only what it needs, and returns the exit status."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from solwriter.errors import Place, SolwriterError, quoted, suggestion
from solwriter.files import write_files
from solwriter.resources import EXAMPLES, TEMPLATES

if TYPE_CHECKING:
    from solwriter.writers.output import Output, Rendering


def _say(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def _output(options: Namespace, inputs: Iterable[str | Path], *more_formats: str, paper: str = "a4") -> Output:
    from solwriter.writers.output import DOCUMENT_FORMATS, Output

    fragment = getattr(options, "fragment", False)
    output = Output.chosen(
        options.output,
        options.format,
        options.engine,
        fragment,
        options.templates,
        (*DOCUMENT_FORMATS, *more_formats),
    )
    if output.path and output.path.resolve() in (Path(path).resolve() for path in inputs):
        raise SolwriterError("The output would overwrite an input.", "Choose another path.", Place(str(output.path)))
    return replace(output, paper=options.paper or paper)


def _deliver(output: Output, rendering: Rendering) -> None:
    output.deliver(rendering)
    for remark in rendering.remarks:
        _say(remark)
    if output.path or rendering.engine:
        _say(f"Wrote {output.path or 'a PDF'}{f' with {rendering.engine}' * bool(rendering.engine)}.")


def _built(options: Namespace, build: Callable[[], int], inputs: Callable[[], Sequence[Path]]) -> int:
    if not options.watch:
        return build()
    from solwriter.publishing.watch import rebuild_on_save

    return rebuild_on_save(
        build, lambda: [*inputs(), *(Path(options.templates).rglob("*") if options.templates else ())]
    )


def run_solve(options: Namespace) -> int:
    from solwriter.problem.reader import load
    from solwriter.solution import solve
    from solwriter.writers.output import render_solution

    output = _output(options, [options.file], "json")

    def build() -> int:
        solution = solve(load(options.file), options.method, layout=options.layout, toward=options.toward)
        _deliver(output, render_solution(solution, output))
        for error in solution.skipped.values():
            _say(f"Skipped: {error.cause}")
        for result in solution.results.values():
            if result.amount is None and not result.pieces:
                _say(f"{result.name} depends on how the symbols compare: put {', '.join(result.needs)} under 'given'.")
        return 0

    return _built(options, build, lambda: [Path(options.file)])


def _shows_colour(output: Output) -> bool:
    wanted = sys.stdout.isatty() or bool(os.environ.get("FORCE_COLOR"))
    return wanted and output.path is None and not os.environ.get("NO_COLOR")


def run_check(options: Namespace) -> int:
    from solwriter.checking.report import check_files
    from solwriter.checking.writing import render_reports
    from solwriter.problem.reader import load

    output = _output(options, [options.file, *options.work], "json", "csv")
    reports = check_files(load(options.file), options.work)
    _deliver(output, render_reports(reports, output, colour=_shows_colour(output)))
    for report in reports:
        if report.error:
            _say(report.error)
    return 2 if any(report.error for report in reports) else 0 if all(report.ok for report in reports) else 1


def run_manual(options: Namespace) -> int:
    from solwriter.publishing.book import read_book
    from solwriter.publishing.jobs import all_failures
    from solwriter.publishing.manual import render_manual

    source = Path(options.book)

    def build() -> int:
        book = read_book(source)
        output = _output(options, [source, *(item.path for item in book.items)], paper=book.paper)
        rendering, faults = render_manual(
            book.with_methods(_methods(options)), output, options.edition, options.keep_going
        )
        _deliver(output, rendering)
        if faults:
            raise all_failures(faults, "The rest was built.")
        return 0

    def inputs() -> list[Path]:
        try:
            return [source, *(item.path for item in read_book(source).items)]
        except SolwriterError:
            return [source]

    return _built(options, build, inputs)


def _methods(options: Namespace) -> tuple[str, ...]:
    from solwriter.problem.entries import from_python
    from solwriter.problem.reader import read_methods

    return read_methods(from_python(options.method))


def _problem_paths(names: Iterable[str]) -> list[Path]:
    from solwriter.publishing.book import read_book

    paths = map(Path, names)
    return [
        file for path in paths for file in ([item.path for item in read_book(path).items] if path.is_dir() else [path])
    ]


def run_handout(options: Namespace) -> int:
    from solwriter.publishing.book import Item
    from solwriter.publishing.handout import render_handout

    output, methods = _output(options, options.files), _methods(options)
    items = [Item(path, methods) for path in _problem_paths(options.files)]
    _deliver(output, render_handout(items, methods, options.style, options.title, output))
    return 0


def run_homework(options: Namespace) -> int:
    from solwriter.publishing.homework import KEY_FILE, write_homework
    from solwriter.publishing.roster import counted, read_roster

    options.format = options.format or "pdf"
    students = read_roster(Path(options.roster)) if options.roster else counted(options.count)
    folder, paths = Path(options.output), _problem_paths(options.files)
    engines = write_homework(
        paths, students, options.seed, folder, _methods(options), options.title, _output(options, paths)
    )
    made = f" with {' and '.join(sorted(engines))}" * bool(engines)
    _say(f"Wrote homework for {len(students)} student{'s' * (len(students) > 1)}{made}, and {folder / KEY_FILE}.")
    return 0


def _copy(source: Path, target: Path) -> int:
    """Copy a shipped file or folder, never over anything."""
    files = {target / file.relative_to(source): file for file in sorted(source.rglob("*")) if file.is_file()} or {
        target: source
    }
    for path in files:
        if path.exists():
            raise SolwriterError("This already exists, and is left as it is.", "Choose another path.", Place(str(path)))
    contents = {path: file.read_bytes() for path, file in files.items()}
    if target.suffix.lower() == ".json" and source.suffix == ".yaml":
        from solwriter.problem.entries import from_file

        contents[target] = (json.dumps(from_file(source).to_python(), indent=1) + "\n").encode()
    write_files(contents)
    _say(f"Wrote {target}.")
    return 0


def run_new(options: Namespace) -> int:
    if not options.example:
        return _copy(TEMPLATES / "starter.yaml", Path(options.path))
    shipped = {path.stem: path for path in [*sorted(EXAMPLES.iterdir()), *sorted((EXAMPLES / "work").iterdir())]}
    name = Path(options.example).stem.lower()
    if name not in shipped:
        raise SolwriterError(f"There is no example {quoted(options.example)}.", suggestion(name, shipped))
    return _copy(shipped[name], Path(options.path))


def run_templates(options: Namespace) -> int:
    return _copy(TEMPLATES, Path(options.path))


def run_schema(options: Namespace) -> int:
    from solwriter.problem.schema import problem_schema

    print(json.dumps(problem_schema(), indent=1))
    return 0
