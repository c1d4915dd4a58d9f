"""What is said of a false link, and the tests that its explanations share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from solwriter.checking.alignment import Piece, probes_of
from solwriter.checking.estimates import close
from solwriter.checking.evaluation import Scale
from solwriter.checking.library import Step
from solwriter.checking.links import Link
from solwriter.checking.statements import Span
from solwriter.errors import SolwriterError
from solwriter.maths import terms as t
from solwriter.maths.parser import Node
from solwriter.maths.reading import exact_value
from solwriter.maths.value import Value


@dataclass(frozen=True)
class Diagnosis:
    """`span` is the wrong term, in the passage's respelled text. `confidence` grows with the terms that match."""

    kind: str
    message: str
    span: Span | None = None
    expected: t.Term | None = None
    step: Step | None = None
    confidence: float = 0.0
    is_sure: bool = False


def exact(link: Link, node: Node) -> Value | None:
    """A node's true value, where it has only symbols, unknowns and numbers."""
    problem = link.reference.problem
    meanings = {name: one.exact for name, one in link.reading.meanings.items()}
    with suppress(SolwriterError, ZeroDivisionError):
        value = exact_value(node).subs(meanings)
        for one in problem.rigidities:
            if isinstance(one.base, t.Alias) and one.base.name[1:] not in problem.symbols:
                value = value.subs({one.base.name[1:]: one.base.value / Value.symbol("E")})
        if value.symbols() <= problem.symbols.keys() | {"x"}:
            return value
    return None


def signed_span(piece: Piece) -> Span:
    before = re.search(r"[-+]\s*$", piece.side.member.text[piece.side.member.span[0] : piece.node.start])
    return piece.node.start - (len(before[0]) if before else 0), piece.node.end


def dimensions_differ(link: Link, piece: Piece, others: Sequence[Piece]) -> bool:
    """Whether one term changes unlike the rest when the units change."""
    problem = link.reference.problem
    is_symbolic = all(one.symbols() for one in link.reference.distances) and all(problem.symbols.values())
    if not others or not is_symbolic or problem.replacements or link.reading.definitions:
        return False
    rescaled, probe = link.with_reading(scale=Scale(2.0, 3.0)), probes_of(link)[0]
    mine, *theirs = (one.at(rescaled, probe).value / one.values[0].value for one in (piece, *others))
    return all(close(one, theirs[0]) for one in theirs) and not close(mine, theirs[0])
