"""Parses maths as typed on paper, in Python or in LaTeX. A user's text is never executed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

from solwriter import limits
from solwriter.errors import LimitError, SolwriterError, quoted
from solwriter.maths.scanning import Numeral, Vocabulary, scan_name, scan_number
from solwriter.maths.spelling import FRACTION
from solwriter.maths.units import Unit, match_unit

_CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩"}
_FUNCTION = re.compile(r"sin|cos|sqrt|√|SingularityFunction")
_REFUSED = re.compile(r"(tan|exp|log|ln|abs|sinh|cosh|Piecewise)\s*\(")
_FOREIGN_UNIT = re.compile(r"\s?(?i:kg|tons?|tonnes?|km|bar|slugs?|lbm|oz|kn[a-z]+|[kgm]pa[a-z]+)\b|\s[a-z]{4,}\b")
_INCHES = re.compile(r"""\s*-?\s*(\d{1,3}(?:\.\d{1,6})?)\s*(?:"|'')|\s*(\d{1,3}(?:\.\d{1,6})?)\s*in\b""")
_DIFFERENTIAL = re.compile(r"\s*\*?\s*d\s?x(?!\w)")


@dataclass(frozen=True)
class Node:
    """A piece of parsed maths and where it stands in the text.

    kind       parts                  data
    number     -                      Numeral
    name       -                      its Python spelling
    unit       -                      Unit
    sum        terms                  their signs
    product    factors                1 above the line, −1 below
    power      base, exponent         -
    group      inner                  -
    call       argument               sin, cos or sqrt
    bracket    inner, exponent        -     (a singularity function)
    at         subject, position      -
    between    subject, start, end    -
    integral   integrand, start, end  -
    """

    kind: str
    start: int
    end: int
    parts: tuple[Node, ...] = ()
    data: Any = None

    def walk(self) -> Iterator[Node]:
        yield self
        for part in self.parts:
            yield from part.walk()


@dataclass(frozen=True)
class Slash:
    """A slash whose denominator could end at any of `ends` (the likeliest first)."""

    start: int
    ends: tuple[int, ...]
    doubtful: bool


class Parser:
    """Parses `text[start:end]`. `choices` picks other ends for denominators, by the slash's position."""

    def __init__(
        self,
        text: str,
        vocabulary: Vocabulary,
        choices: Mapping[int, int] | None = None,
        start: int = 0,
        end: int | None = None,
    ) -> None:
        self._text = text[:end]
        self._vocabulary = vocabulary
        self._choices = choices or {}
        self._position = start
        self._depth = 0
        self._in_list = False
        self.slashes: list[Slash] = []

    def parse(self) -> Node:
        node = self._sum()
        if self._peek():
            self._unexpected()
        return node

    def _peek(self) -> str:
        while self._text[self._position : self._position + 1].isspace():
            self._position += 1
        return self._text[self._position : self._position + 1]

    def _take(self, characters: str) -> str:
        char = self._peek()
        if char and char in characters:
            self._position += 1
            return char
        return ""

    def _unexpected(self) -> NoReturn:
        rest = self._text[self._position :]
        if not rest:
            raise SolwriterError("The maths ends too early.", "Look for an open bracket or a last operator.")
        raise SolwriterError(f"The maths cannot be read from {quoted(rest, 20)} on.", "Write it like wL^2/2.")

    def _sign(self) -> int:
        sign = 1
        while char := self._take("+-"):
            sign *= -1 if char == "-" else 1
        return sign

    def _sum(self) -> Node:
        self._peek()
        start = self._position
        signs, terms = [self._sign()], [self._term()]
        while self._peek() in ("+", "-"):
            signs.append(self._sign())
            terms.append(self._term())
        return terms[0] if signs == [1] else Node("sum", start, terms[-1].end, tuple(terms), tuple(signs))

    def _term(self) -> Node:
        factors = self._run()
        powers = [1] * len(factors)
        while operator := self._take("*/"):
            slash = self._position - 1
            run = self._run()
            below = self._denominator_length(slash, factors, run) if operator == "/" else 0
            factors += run
            powers += [-1] * below + [1] * (len(run) - below)
        if len(factors) == 1:
            return factors[0]
        return Node("product", factors[0].start, factors[-1].end, tuple(factors), tuple(powers))

    def _run(self) -> list[Node]:
        """Factors that stand side by side."""
        if self._peek() in ("+", "-"):
            start, sign = self._position, self._sign()
            first, *rest = self._run()
            return [Node("sum", start, first.end, (first,), (sign,)), *rest]
        factors = [self._factor()]
        while (char := self._peek()) and (char.isalnum() or char in f"([{{⟨√∫°'\"{FRACTION}"):
            if unit := self._unit_after(factors[-1]):
                factors += unit
                if len(unit) > 1:  # feet and inches are one length
                    factors[-3:] = unit
                continue
            factors.append(self._factor())
            if self._text.startswith("EI^", factors[-2].start) and factors[-1].kind == "power":
                # EI² is the square of the rigidity.
                (inertia, exponent), start = factors.pop().parts, factors[-1].start
                rigidity = Node("product", start, inertia.end, (factors[-1], inertia), (1, 1))
                factors[-1] = Node("power", start, exponent.end, (rigidity, exponent))
            elif factors[-1].kind == "number" == factors[-2].kind:
                pair = self._text[factors[-2].start : factors[-1].end]
                raise SolwriterError(f"Two numbers stand side by side in {quoted(pair)}.", "Put + or * between.")
        return factors

    def _unit_after(self, previous: Node) -> list[Node]:
        start = self._position
        numeric = all(node.kind in ("number", "power", "group", "product") for node in previous.walk())
        if previous.kind == "number" and self._text[start] in "'\"":
            marks = 2 if self._text.startswith("''", start) else 1
            found = Unit.named("ft" if self._text[start] == "'" and marks == 1 else "in"), start + marks
        elif matched := match_unit(self._text, start):
            found = matched
        else:
            foreign = _FOREIGN_UNIT.match(self._text, previous.end) if previous.kind == "number" else None
            if foreign and not self._is_maths_word(foreign[0].strip()):
                raise SolwriterError(
                    f"{quoted(foreign[0].strip())} is not a unit of force, length or stress known here.",
                    "Use units such as kN, kgf, lb, m, ft or MPa; between symbols write *.",
                )
            return []
        unit, end = found
        word = self._text[start:end]
        attached = start == previous.end
        letters = word.partition("^")[0]
        is_product = len(letters) > 1 and all(char in self._vocabulary.names for char in letters)
        if (not numeric and (attached or len(word) == 1)) or is_product or (attached and letters == "Lb"):
            return []
        if attached and re.fullmatch(r"Pa(\^.*)?", word) and previous.end - previous.start < 4:
            return []  # 2Pa is twice P times a
        self._position = end
        inches = _INCHES.match(self._text, end) if unit == Unit.named("ft") and previous.data else None
        if inches and previous.kind == "number":
            self._position = inches.end()
            feet = Numeral(previous.data.exact + Fraction(inches[1] or inches[2]) / 12, Fraction(0), True)
            return [
                Node("number", previous.start, end, data=feet),
                Node("unit", end, inches.end(), data=unit),
            ]
        return [Node("unit", start, end, data=unit)]

    def _is_maths_word(self, word: str) -> bool:
        name = scan_name(word, 0, self._vocabulary)
        greek = name is not None and name[1] > 1
        return greek or bool(_FUNCTION.match(word)) or all(char in self._vocabulary.names for char in word)

    def _denominator_length(self, slash: int, above: list[Node], run: list[Node]) -> int:
        """How many of the factors after a slash stand below the line."""
        if len(run) == 1:
            return 1
        plain = above[-1].kind == "number" == run[0].kind
        if run[-1].kind == "unit" and not (run[-2].kind == "number" and above[-1].kind == "unit"):
            run = run[:-1]  # the unit of the whole fraction, as in 3/4 in
        spaced = [i for i in range(1, len(run)) if run[i].start > run[i - 1].end and run[i].kind != "unit"]
        fenced = [i for i in range(1, len(run)) if self._text[run[i].start] in f"([{{⟨{FRACTION}"]
        rigid = [i + 1 for i, node in enumerate(run) if node.kind == "name" and node.data[0] in "EI"]
        after_rigidity = rigid[-1] if rigid else 0
        stops = [i for i in spaced if i >= after_rigidity]
        stops += [i for i in fenced if i == len(run) - 1 and (run[i].kind in ("power", "bracket") or rigid)]
        likeliest = 1 if plain and 1 in spaced and not rigid else min(stops, default=len(run))
        after_number = [1] if run[0].kind == "number" and (plain or not rigid) else []
        lengths = list(dict.fromkeys([likeliest, len(run), *spaced, *fenced, *after_number]))
        if len(lengths) > 1:
            clear = 1 in spaced and (plain or run[1].kind == "call")
            doubtful = not clear and bool(plain or spaced or fenced)
            self.slashes.append(Slash(slash, tuple(run[length - 1].end for length in lengths), doubtful))
        return lengths[min(self._choices.get(slash, 0), len(lengths) - 1)]

    def _factor(self) -> Node:
        self._depth += 1
        if self._depth > limits.MATHS_DEPTH:
            raise LimitError(f"The maths is nested deeper than the limit of {limits.MATHS_DEPTH}.")
        node = self._atom()
        bar = self._take("|")
        if (bar or node.kind == "group") and self._take("_"):
            node = self._evaluated(node)
        elif bar:
            self._unexpected()
        if self._take("^"):
            exponent = self._script()
            kind = "bracket" if self._text[node.start] == "⟨" else "power"
            node = Node(kind, node.start, exponent.end, (node, exponent))
        self._depth -= 1
        return node

    def _script(self) -> Node:
        """What follows ^: in 2L^3/3 that is the 3 alone."""
        self._peek()
        start, sign = self._position, self._sign()
        if digits := re.compile(r"[0-9]{1,9}(\.[0-9]{1,9})?(?!\s*\^)").match(self._text, self._position):
            self._position = digits.end()
            node = Node("number", digits.start(), digits.end(), data=_whole(Fraction(digits[0])))
        else:
            node = self._atom() if self._peek() == "{" else self._factor()
        return node if sign > 0 else Node("sum", start, node.end, (node,), (-1,))

    def _evaluated(self, subject: Node) -> Node:
        if point := re.compile(r"\s*([{(])?\s*x\s*=").match(self._text, self._position):
            self._position = point.end()
            position = self._sum() if point[1] else self._term()
            if point[1] and not self._take(_CLOSERS[point[1]]):
                self._unexpected()
            return Node("at", subject.start, self._position if point[1] else position.end, (subject, position))
        start, end = self._limits()
        return Node("between", subject.start, end.end, (subject, start, end))

    def _limits(self) -> tuple[Node, Node]:
        start = self._argument(single_digit=False)
        if not self._take("^"):
            self._unexpected()
        return start, self._argument(single_digit=False)

    def _argument(self, single_digit: bool) -> Node:
        char = self._peek()
        if single_digit and char in tuple("0123456789"):
            self._position += 1
            return Node("number", self._position - 1, self._position, data=_whole(Fraction(char)))
        if char in (FRACTION, "√", "∫") or _FUNCTION.match(self._text, self._position):
            return self._factor()
        return self._atom()

    def _atom(self) -> Node:
        char, start = self._peek(), self._position
        if not char:
            self._unexpected()
        if char in _CLOSERS:
            self._position += 1
            inner = self._sum()
            if not self._take(_CLOSERS[char]):
                self._unexpected()
            return Node("group", start, self._position, (inner,))
        if number := scan_number(self._text, start, self._in_list, self._vocabulary.times_ten):
            self._position = number[1]
            return Node("number", start, self._position, data=number[0])
        if self._take(FRACTION):
            parts = self._argument(single_digit=True), self._argument(single_digit=True)
            return Node("product", start, parts[1].end, parts, (1, -1))
        if self._take("∫"):
            return self._integral(start)
        if refused := _REFUSED.match(self._text, start):
            raise SolwriterError(f"The function {refused[1]} is not supported.", "Use sin, cos, sqrt and powers.")
        if function := _FUNCTION.match(self._text, start):
            self._position = function.end()
            return self._call(function[0].replace("√", "sqrt"), start)
        return self._name(start)

    def _name(self, start: int) -> Node:
        found = scan_name(self._text, start, self._vocabulary)
        if not found:
            self._unexpected()
        name, self._position = found
        curves = self._vocabulary.curves
        while self._text[self._position : self._position + 1] in ("'", '"') and curves:
            name += "'" if self._text[self._position] == "'" else "''"
            self._position += 1
        node = Node("name", start, self._position, data=name)
        if name in curves and self._text.startswith("(", self._position):
            if prefix := re.compile(r"\(\s*x\s*=").match(self._text, self._position):
                self._position += 1
                self._text = self._text[: self._position].ljust(prefix.end()) + self._text[prefix.end() :]
                self._position -= 1
            position = self._atom()
            return Node("at", start, position.end, (node, position.parts[0]))
        return node

    def _call(self, function: str, start: int) -> Node:
        if function == "SingularityFunction":
            return self._singularity_call(start)
        bare = self._peek() not in _CLOSERS and function != "sqrt"
        argument = self._term() if bare else self._argument(single_digit=False)
        return Node("call", start, argument.end, (argument,), function)

    def _singularity_call(self, start: int) -> Node:
        arguments = []
        self._in_list = True
        for mark in "(,,":
            if not self._take(mark):
                self._unexpected()
            arguments.append(self._sum())
        self._in_list = False
        if not self._take(")"):
            self._unexpected()
        inner = Node("sum", arguments[0].start, arguments[1].end, tuple(arguments[:2]), (1, -1))
        return Node("bracket", start, self._position, (inner, arguments[2]))

    def _integral(self, start: int) -> Node:
        if not self._take("_"):
            raise SolwriterError("An integral needs both limits to be read.")
        lower, upper = self._limits()
        differential = _DIFFERENTIAL.search(self._text, self._position)
        if not differential:
            raise SolwriterError("An integral must end with dx.")
        whole, self._text = self._text, self._text[: differential.start()]
        integrand = self.parse()
        self._text, self._position = whole, differential.end()
        return Node("integral", start, self._position, (integrand, lower, upper))


def _whole(number: Fraction) -> Numeral:
    return Numeral(number, Fraction(0), False)
