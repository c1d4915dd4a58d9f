"""Reads the maths of a problem file into exact values."""

from __future__ import annotations

import re

from solwriter import limits
from solwriter.errors import LimitError, SolwriterError, quoted
from solwriter.maths.functions import EXACT_FUNCTIONS, sqrt
from solwriter.maths.parser import Node, Parser, Slash
from solwriter.maths.polynomials import algebra_budget
from solwriter.maths.scanning import Vocabulary
from solwriter.maths.spelling import respell
from solwriter.maths.value import ONE, Value, total

NEWTON, METRE = "[N]", "[m]"  # units ride along as symbols until their dimension has been checked
_BUDGET = 100_000


def parse_maths(text: str, vocabulary: Vocabulary | None = None) -> Node:
    """The one reading of `text`; where two are likely, an error that shows both."""
    if len(text) > limits.MATHS_CHARACTERS:
        raise LimitError(f"The maths is longer than the limit of {limits.MATHS_CHARACTERS} characters.")
    spelled = respell(text).text
    if not spelled.strip():
        raise SolwriterError("A value is missing.", "Give a number or a symbol.")
    parser = Parser(spelled, vocabulary or Vocabulary())
    node = parser.parse()
    for slash in parser.slashes:
        if slash.doubtful:
            readings = " or as ".join(_reading(spelled, slash, end) for end in sorted(slash.ends)[-2:])
            raise SolwriterError(f"{quoted(text)} can be read as {readings}.", "Write the one you mean.")
    return node


def _reading(text: str, slash: Slash, end: int) -> str:
    above, below, rest = text[: slash.start], text[slash.start + 1 : end].strip(), text[end:].strip()
    if end == max(slash.ends):
        return f"{above}/({below}){rest}"
    if re.fullmatch(r"[\w.]+", above) and re.fullmatch(r"[A-Za-z]\w*", rest):
        return f"({above}/{below})*{rest} = {above}{'' if above.isdigit() else '*'}{rest}/{below}"
    return f"{above}/{below}*{rest}"


def exact_value(node: Node) -> Value:
    try:
        with algebra_budget(_BUDGET):
            return _value(node)
    except ZeroDivisionError:
        raise SolwriterError("The maths divides by zero.") from None


def _value(node: Node) -> Value:
    parts = node.parts
    match node.kind:
        case "number":
            return Value.of(node.data.exact)
        case "name":
            return Value.symbol(node.data)
        case "unit":
            force, length = node.data.dimension
            return Value.of(node.data.scale) * Value.symbol(NEWTON) ** force * Value.symbol(METRE) ** length
        case "sum":
            return total(_value(part) * sign for part, sign in zip(parts, node.data))
        case "group":
            return _value(parts[0])
        case "call":
            return EXACT_FUNCTIONS[node.data](_value(parts[0]))
        case "power":
            return _bounded(_raised(_value(parts[0]), _value(parts[1])))
        case "product":
            result = ONE
            for part, power in zip(parts, node.data):
                result = _bounded(result * _value(part) ** power)
            return result
    raise SolwriterError("Singularity brackets, integrals and bars have no place in a problem file.")


def _raised(base: Value, exponent: Value) -> Value:
    number = exponent.rational
    if number is None or number.q > 2:
        raise SolwriterError("An exponent must be a whole number or a half.")
    if abs(number) > limits.EXPONENT:
        raise LimitError(f"An exponent is past the limit of {limits.EXPONENT}.")
    return (sqrt(base) if number.q == 2 else base) ** int(number.p)


def _bounded(value: Value) -> Value:
    for monomial, number in [*value.terms.items(), *(value.divisor or {}).items()]:
        if number.height_bits() > limits.NUMBER_BITS:
            raise LimitError(f"A number grows past the limit of {2 * limits.NUMBER_DIGITS} digits.")
        if any(abs(power) > limits.EXPONENT for _, power in monomial):
            raise LimitError(f"An exponent is past the limit of {limits.EXPONENT}.")
    return value
