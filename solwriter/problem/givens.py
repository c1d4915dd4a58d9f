"""Reads `given`, the numbers that go in last, and `vary`, the numbers that homework draws."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from decimal import Decimal
from typing import Any

from solwriter import limits
from solwriter.errors import LimitError, quoted, suggestion
from solwriter.maths import terms as t
from solwriter.maths import units as u
from solwriter.maths.names import is_rigidity
from solwriter.maths.reading import parse_maths
from solwriter.maths.value import ONE, Value
from solwriter.problem.entries import Entry
from solwriter.problem.model import Problem, Rigidity
from solwriter.problem.quantities import Quantities

Symbols = Mapping[str, u.Dimension | None]
RANGE_KEYS = {"from": "start min", "to": "end max", "step": "by"}


def symbol_name(typed: str, entry: Entry, symbols: Symbols) -> str:
    """The symbol that a key names, or EI."""
    with entry.blamed():
        names = [node.data for node in parse_maths(typed).walk() if node.kind not in ("product", "group")]
    name = "".join(map(str, names))
    if not (len(names) == 1 or is_rigidity(name)) or not all(one in symbols for one in names):
        raise entry.error(f"{quoted(typed)} is not a symbol of this problem.", suggestion(typed, [*symbols, "EI"]))
    return name


def dimension_of(name: str, symbols: Symbols) -> u.Dimension | None:
    return u.RIGIDITY if is_rigidity(name) else symbols.get(name)


def _by_symbol(entry: Entry, key: str, example: str, symbols: Symbols) -> Iterator[tuple[str, Entry]]:
    seen: set[str] = set()
    for typed, item in entry.mapping(f"'{key}'", example).items():
        name = symbol_name(typed, item, symbols)
        if name in seen:
            raise item.error(f"{name} is repeated in '{key}'.", "Keep one.")
        seen.add(name)
        yield name, item


def read_given(entry: Entry, symbols: Symbols, quantities: Quantities) -> dict[str, Value]:
    given = {}
    for name, item in _by_symbol(entry, "given", "{L: 4 m, P: 10 kN}", symbols):
        given[name] = _amount(name, item, symbols, quantities)
        if any(is_rigidity(one) and {"E", one[1:]} & given.keys() for one in given):
            raise item.error("EI is given both as a whole and by its factors.", "Give either EI, or E and I.")
    return given


def _amount(name: str, item: Entry, symbols: Symbols, quantities: Quantities) -> Value:
    value = quantities.read(item, f"the value of {name}", dimension_of(name, symbols))
    if value.symbols():
        raise item.error(f"The value of {name} must be a number or a quantity.", "Write it like 4 or 4 m.")
    if value.evaluate({}) < 0:
        raise item.error(f"{name} cannot be negative: every symbol is positive.", "Reverse the load's direction.")
    return value


def replacements(given: Mapping[str, Value]) -> dict[str, Value]:
    """The substitution that puts the given values in. A given EI goes in through I."""
    return {
        name[1:] if is_rigidity(name) else name: value / t.Symbol("E").value if is_rigidity(name) else value
        for name, value in given.items()
    }


def with_given_in(problem: Problem) -> Problem:
    """The same beam with the given values in place of their symbols."""

    def put_in(item: Any) -> Any:
        values = {one.name: getattr(item, one.name) for one in fields(item)}
        return replace(item, **{k: v.subs(problem.replacements) for k, v in values.items() if isinstance(v, Value)})

    rigidities = []
    for number, one in enumerate(problem.rigidities, 1):
        value = one.value.subs(problem.replacements)
        name = "EI" if len(problem.rigidities) == 1 else f"EI_{number}"
        alias = t.Alias(name, problem.notation.factored(value))
        rigidities.append(one if value == one.value else Rigidity(one.start, one.end, ONE, alias))
    return replace(
        problem,
        points=tuple(map(put_in, problem.points)),
        supports={index: put_in(support) for index, support in problem.supports.items()},
        loads=tuple(map(put_in, problem.loads)),
        rigidities=tuple(rigidities),
        section=problem.section and put_in(problem.section),
        symbols={name: size for name, size in problem.symbols.items() if name not in problem.replacements},
        replacements={},
    )


def read_vary(entry: Entry, symbols: Symbols, quantities: Quantities) -> dict[str, tuple[str, ...]]:
    """Each symbol's values as text, ready to be written under `given`."""
    vary = {}
    for name, item in _by_symbol(entry, "vary", "{L: [3 m, 4 m]}", symbols):
        if isinstance(item.content, dict):
            vary[name] = _steps(name, item, symbols, quantities)
            continue
        if not 0 < len(item.items()) <= limits.VARY_VALUES:
            raise item.error(f"{name} needs from 1 to {limits.VARY_VALUES} values.")
        distinct = {_amount(name, one, symbols, quantities): one.text(name) for one in reversed(item.items())}
        vary[name] = tuple(reversed(distinct.values()))
    return vary


def _steps(name: str, item: Entry, symbols: Symbols, quantities: Quantities) -> tuple[str, ...]:
    ends = item.fields(f"The range of {name}", RANGE_KEYS)
    if len(ends) < len(RANGE_KEYS):
        raise item.error("A range needs from, to and step.", "Write {from: 3 m, to: 6 m, step: 0.5 m}.")
    start, end, step = (_amount(name, ends[key], symbols, quantities) for key in RANGE_KEYS)
    count = ((end - start) / step).rational if step else None
    if count is None or count < 0:
        raise item.error("A range must rise from 'from' to 'to' by a positive step.")
    if count >= limits.VARY_VALUES:
        raise LimitError(f"The range has more values than the limit of {limits.VARY_VALUES}.", "", item.place)
    # Values keep the unit in which 'from' was typed.
    node = parse_maths(ends["from"].text(name))
    unit = next((one.data for one in node.walk() if one.kind == "unit"), None)
    size = quantities.read(Entry(f"1 {unit or ''}", item.place), name, dimension_of(name, symbols))
    values = ((start + step * index) / size for index in range(int(count.floor()) + 1))
    return tuple(f"{_typed(value, item)} {unit or ''}".strip().replace("**", "^") for value in values)


def _typed(value: Value, item: Entry) -> str:
    number = value.rational
    if number is None:
        raise item.error("A range takes plain numbers.", "List other values one by one.")
    decimal = Decimal(int(number.p)) / Decimal(int(number.q))
    return f"{decimal:f}" if decimal.as_integer_ratio() == (number.p, number.q) else str(number)
