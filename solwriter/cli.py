"""The `solwriter` command line. The work is imported only once the arguments are read."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Sequence

from solwriter import __version__
from solwriter.choices import EDITIONS, ENGINES, LAYOUTS, METHOD_NAMES, PAPERS, STYLES
from solwriter.errors import SolwriterError

_DOCUMENTS = ("text", "tex", "pdf", "html")


def _add_output(
    parser: argparse.ArgumentParser, formats: Sequence[str], where: str = "", metavar: str = "PATH"
) -> None:
    """`where` describes a required -o."""
    parser.add_argument(
        "-o", "--output", metavar=metavar, required=bool(where), help=where or "default: standard output"
    )
    parser.add_argument(
        "--format",
        type=str.lower,
        choices=formats,
        help="default: " + ("pdf" if metavar == "DIR" else "by the suffix of -o"),
    )
    parser.add_argument(
        "--engine", type=str.lower, choices=ENGINES, default="auto", help="for PDF; auto is TeX if installed"
    )
    parser.add_argument("--paper", type=str.lower, choices=PAPERS, help="default: a4")
    parser.add_argument("--templates", metavar="DIR", help="a folder whose templates override the shipped ones")


def _add_methods(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method", action="append", default=[], metavar="NAME", help=f"repeatable: {', '.join(METHOD_NAMES)}"
    )


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="solwriter", description="Writes out beam problems step by step.")
    parser.add_argument("--version", action="version", version=f"solwriter {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )

    solve = command("solve", "write the worked solution of a problem file")
    solve.add_argument("file", metavar="FILE")
    _add_methods(solve)
    solve.add_argument("--layout", type=str.lower, choices=LAYOUTS, help="of the conjugate beam")
    solve.add_argument("--toward", metavar="POINT", help="draw M/EI by parts from both ends toward this point")
    _add_output(solve, (*_DOCUMENTS, "json"))
    solve.add_argument("--fragment", action="store_true", help="LaTeX or HTML to paste into your own document")

    check = command("check", "find the first wrong line of hand derivations")
    check.add_argument("file", metavar="FILE")
    check.add_argument("work", metavar="WORK", nargs="+")
    _add_output(check, (*_DOCUMENTS, "json", "csv"))

    manual = command("manual", "build a solution manual from a book file or a folder")
    manual.add_argument("book", metavar="BOOK.yaml|DIR")
    manual.add_argument("--edition", type=str.lower, choices=EDITIONS, default="solutions")
    _add_methods(manual)
    _add_output(manual, _DOCUMENTS, "the file to write")
    manual.add_argument("--keep-going", action="store_true", help="leave out bad problems and build the rest")
    for watched in (solve, manual):
        watched.add_argument("--watch", action="store_true", help="rebuild whenever an input is saved")

    handout = command("handout", "write lecture notes, slides or a worksheet")
    handout.add_argument("files", metavar="FILE", nargs="*")
    handout.add_argument("--style", type=str.lower, choices=STYLES, default="notes")
    _add_methods(handout)
    _add_output(handout, _DOCUMENTS, "the file to write")

    homework = command("homework", "write a different sheet and solution for each student")
    homework.add_argument("files", metavar="FILE", nargs="+")
    students = homework.add_mutually_exclusive_group(required=True)
    students.add_argument("--count", type=int, metavar="N", help="so many unnamed students")
    students.add_argument("--roster", metavar="CSV", help="a class list")
    homework.add_argument("--seed", type=int, metavar="N", required=True, help="the same seed gives the same draw")
    _add_methods(homework)
    _add_output(homework, _DOCUMENTS, "the folder to fill", "DIR")
    for titled in (handout, homework):
        titled.add_argument("--title", default="", metavar="TEXT")

    new = command("new", "write a commented starter file, or copy a shipped example")
    new.add_argument("path", metavar="PATH")
    new.add_argument("--from", dest="example", metavar="EXAMPLE", help="such as jong-3, or course")
    command("templates", "copy the templates, to edit and pass to --templates").add_argument("path", metavar="DIR")
    command("schema", "print the JSON Schema of problem files")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = build_parser().parse_args(arguments)
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(errors="backslashreplace")
    try:
        from solwriter import commands

        status: int = getattr(commands, f"run_{options.command}")(options)
    except SolwriterError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        with contextlib.suppress(OSError):  # the reader has gone, as `head` does
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status
