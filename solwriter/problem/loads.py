"""Reads supports and loads."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from solwriter import limits
from solwriter.errors import LimitError
from solwriter.maths import units as u
from solwriter.maths.functions import is_integrable, waves
from solwriter.maths.value import ZERO, Value, X
from solwriter.problem.entries import Entry
from solwriter.problem.model import Couple, Distributed, DistributedCouple, Force, Load, Support
from solwriter.problem.points import Points
from solwriter.problem.quantities import Quantities

SUPPORT_KINDS = {
    "pin": "pinned hinged hinge simple simplysupported simplesupport pinsupport",
    "roller": "rollers rocker rollersupport",
    "fixed": "clamped clamp builtin encastre encastré wall fix fixedend",
    "guided": "slider sliding guide",
    "spring": "elastic",
    "free": "none",
}
SUPPORT_KEYS = {
    "type": "kind",
    "k": "stiffness",
    "k_theta": "kθ rotationalstiffness",
    "settlement": "settles",
}
LOAD_KINDS = {
    "force": "pointload point concentrated pointforce concentratedload",
    "moment": "couple",
    "distributed": "udl uniform distributedload uniformload uvl lineload distributedforce",
    "distributed_moment": "distributedcouple",
}
LOAD_KEYS = LOAD_KINDS | {
    "at": "position",
    "from": "start",
    "to": "end",
    "direction": "dir sense",
    "side": "",
}
VERTICAL = {"down": "downward downwards ↓", "up": "upward upwards ↑"}
TURNING = {"cw": "clockwise ↻", "ccw": "counterclockwise anticlockwise acw ↺"}
SIDES = {"left": "l", "right": "r"}
_NEEDS = {
    "force": ("at",),
    "moment": ("at",),
    "distributed": ("from", "to"),
    "distributed_moment": ("from", "to"),
}


def read_support(entry: Entry, quantities: Quantities, points: Points) -> Support | None:
    fields = entry.fields("A support", SUPPORT_KEYS) if isinstance(entry.content, dict) else {"type": entry}
    if "type" not in fields and set(fields) != {"k"}:
        raise entry.error("This support has no type.", "Add type: pin, roller, fixed, guided or spring.")
    kind = fields["type"].choice("support", SUPPORT_KINDS) if "type" in fields else "spring"
    if kind == "spring" and set(fields) - {"type"} != {"k"}:
        raise entry.error(
            "A spring takes a stiffness k and nothing else.",
            "Write {type: spring, k: k}; for a rotational spring, {type: pin, k_theta: k}.",
        )
    stiffness = {}
    for key, dimension in (("k", u.INTENSITY), ("k_theta", u.MOMENT)):
        if key in fields:
            stiffness[key] = quantities.read(fields[key], f"the stiffness {key}", dimension)
            if not points.signs.assume_positive(stiffness[key]):
                raise fields[key].error(f"The stiffness {key} must be positive.")
    settlement = quantities.read(fields["settlement"], "the settlement", u.LENGTH) if "settlement" in fields else ZERO
    support = Support(kind, stiffness.get("k"), stiffness.get("k_theta"), settlement)
    if (settlement and not support.holds_deflection) or (kind == "free" and len(fields) > 1):
        raise entry.error(f"A {kind} point moves freely up and down, so it takes no such keys.", "Use a pin.")
    return None if kind == "free" else support


def load_fields(entry: Entry) -> tuple[str, dict[str, Entry]]:
    """A load's kind and entries, with what is missing or misplaced refused."""
    fields = entry.fields("A load", LOAD_KEYS)
    kinds = [key for key in LOAD_KINDS if key in fields]
    if len(kinds) != 1:
        raise entry.error(
            f"A load must have exactly one of {', '.join(LOAD_KINDS)}.", "Write it like - {force: P, at: B}."
        )
    kind = kinds[0]
    allowed = {kind, "direction", *_NEEDS[kind]} | ({"side"} if kind == "moment" else set())
    needs = " and ".join(f"'{key}'" for key in _NEEDS[kind])
    for key in fields:
        if key not in allowed:
            raise fields[key].error(f"'{key}' has no meaning for a {kind} load.", f"It takes {needs}.")
    if any(key not in fields for key in _NEEDS[kind]):
        raise entry.error(f"This {kind} load does not say where it acts.", f"Give it {needs}.")
    if "moment" in kind and "direction" not in fields:
        raise entry.error("This couple has no direction.", "Add direction: cw or direction: ccw.")
    return kind, fields


def stretch(fields: Mapping[str, Entry], points: Points) -> tuple[int, int]:
    positions = [points.locate(fields[key], f"'{key}'") for key in ("from", "to")]
    start, end = map(points.index, positions)
    if start >= end:
        raise fields["to"].error("'to' must lie to the right of 'from'.", "Give the left end first.")
    return start, end


def read_load(entry: Entry, quantities: Quantities, points: Points, hinges: Collection[int]) -> Load:
    kind, fields = load_fields(entry)
    directions = TURNING if "moment" in kind else VERTICAL
    what = f"direction for a {'couple' if 'moment' in kind else 'force'}"
    direction = fields["direction"].choice(what, directions) if "direction" in fields else "down"
    sign = 1 if direction in ("down", "cw") else -1
    if kind == "distributed":
        start, end = stretch(fields, points)
        ends = points.listed[start].x, points.listed[end].x
        return Distributed(start, end, _intensity(fields[kind], quantities, *ends) * sign)
    if kind == "distributed_moment":
        value = quantities.read(fields[kind], "a distributed couple", u.FORCE)
        return DistributedCouple(*stretch(fields, points), value * sign)
    index = points.index(points.locate(fields["at"], "'at'"))
    if kind == "force":
        return Force(index, quantities.read(fields[kind], "a force", u.FORCE) * sign)
    if index in hinges and "side" not in fields:
        raise entry.error(
            f"This couple acts exactly on the hinge {points.listed[index].name}, so which side it turns is ambiguous.",
            "Add side: left or side: right.",
        )
    if "side" in fields and index not in hinges:
        raise fields["side"].error("'side' is only for a couple on a hinge.", "Remove it.")
    side = fields["side"].choice("side", SIDES)[0].upper() if "side" in fields else ""
    return Couple(index, quantities.read(fields[kind], "a couple", u.MOMENT) * sign, side)


def _intensity(entry: Entry, quantities: Quantities, start: Value, end: Value) -> Value:
    what = "a distributed load"
    if isinstance(entry.content, list):
        if len(entry.content) != 2:
            raise entry.error(
                f"A varying load takes two values, [start, end]; here are {len(entry.content)}.",
                "Inside […] a comma ends a value, so use a decimal point.",
            )
        first, last = (quantities.read(item, what, u.INTENSITY) for item in entry.content)
        return first + (last - first) * (X - start) / (end - start)
    intensity = quantities.read(entry, what, u.INTENSITY, varying=True)
    if not is_integrable(intensity) or any("x" in intensity.coefficients(w)[1].symbols() for w in waves(intensity)):
        raise entry.error(
            "This load is neither a polynomial in x nor a sum of sines and cosines of kx + c.",
            "Roots of x, division by x, and products of x with a sine are refused: split it into such pieces.",
        )
    if max(intensity.coefficients("x"), default=0) > limits.LOAD_DEGREE:
        raise LimitError(f"The load's degree in x is past the limit of {limits.LOAD_DEGREE}.", "", entry.place)
    return intensity
