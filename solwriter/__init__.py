"""Writes out beam problems step by step, as a careful lecturer would."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solwriter.errors import SolwriterError

if TYPE_CHECKING:
    from solwriter.checking.report import Report, check
    from solwriter.problem.model import Problem
    from solwriter.problem.reader import load
    from solwriter.results import Result
    from solwriter.solution import Solution, solve

__version__ = "0.1.0"
__all__ = ["Problem", "Report", "Result", "Solution", "SolwriterError", "check", "load", "solve"]

# Loaded on first use, so that the command line starts quickly.
_HOMES = {
    "Problem": "problem.model",
    "Report": "checking.report",
    "Result": "results",
    "Solution": "solution",
    "check": "checking.report",
    "load": "problem.reader",
    "solve": "solution",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'solwriter' has no attribute {name!r}")
    return getattr(import_module(f"solwriter.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
