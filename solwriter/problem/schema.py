"""The JSON Schema that editors use to complete problem files, built from the reader's own tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from solwriter.choices import LAYOUTS, METHOD_NAMES
from solwriter.problem import loads, stiffness
from solwriter.problem.givens import RANGE_KEYS
from solwriter.problem.quantities import UNIT_KEYS
from solwriter.problem.reader import PROBLEM_KEYS

Schema = dict[str, Any]
_MATHS: Schema = {"type": ["string", "number"]}
_TEXT: Schema = {"type": "string"}
_DESCRIPTIONS = {
    "points": "Name and position of each point, from left to right. The first and last are the ends.",
    "supports": "The support at each supported point.",
    "hinges": "The points with an internal hinge.",
    "loads": "Forces (down unless told), couples (cw or ccw) and distributed loads.",
    "EI": "The flexural rigidity: one value, or steps along the beam.",
    "E": "The modulus of elasticity; goes with I or section.",
    "I": "The second moment of area; goes with E.",
    "section": "The cross-section, for I and for sigma_max.",
    "strength": "The stress at which the material fails.",
    "find": "Results such as A_y, M_A, theta_BL, y_B, y_max or M(x).",
    "given": "Numbers for the symbols; they go in last.",
    "vary": "Values that 'solwriter homework' draws from.",
    "units": "What bare numbers mean, and what results are shown in.",
    "title": "Text, with maths between dollar signs.",
    "statement": "Text, with maths between dollar signs. Without it, one is written from the data.",
    "options": "Defaults for 'solwriter solve'.",
    "$schema": "Where an editor finds this schema.",
}


def _record(properties: Mapping[str, Schema], required: Iterable[str] = ()) -> Schema:
    return {
        "type": "object",
        "properties": dict(properties),
        "required": list(required),
        "additionalProperties": False,
    }


def _named(value: Schema) -> Schema:
    return {"type": "object", "additionalProperties": value}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _enum(choices: Iterable[str]) -> Schema:
    return {"enum": list(choices)}


def _either(*schemas: Schema) -> Schema:
    return {"anyOf": list(schemas)}


def _load() -> Schema:
    up_down, turning, ends = _enum(loads.VERTICAL), _enum(loads.TURNING), {"from": _MATHS, "to": _MATHS}
    intensity = _either(_MATHS, _list(_MATHS) | {"minItems": 2, "maxItems": 2})
    return _either(
        _record({"force": _MATHS, "at": _MATHS, "direction": up_down}, ["force", "at"]),
        _record(
            {"moment": _MATHS, "at": _MATHS, "direction": turning, "side": _enum(loads.SIDES)},
            ["moment", "at", "direction"],
        ),
        _record({"distributed": intensity, **ends, "direction": up_down}, ["distributed", *ends]),
        _record(
            {"distributed_moment": _MATHS, **ends, "direction": turning},
            ["distributed_moment", *ends, "direction"],
        ),
    )


def problem_schema() -> Schema:
    kind = _enum(loads.SUPPORT_KINDS)
    options = {
        "methods": _either(_enum(METHOD_NAMES), _list(_enum(METHOD_NAMES))),
        "layout": _enum(LAYOUTS),
        "toward": _TEXT,
    }
    shapes = {
        "points": _named(_MATHS) | {"minProperties": 2},
        "supports": _named(_either(kind, _record(dict.fromkeys(loads.SUPPORT_KEYS, _MATHS) | {"type": kind}))),
        "hinges": _either(_TEXT, _list(_MATHS)),
        "loads": _list(_load()),
        "EI": _either(_MATHS, _list(_record(dict.fromkeys(stiffness.STEP_KEYS, _MATHS), stiffness.STEP_KEYS))),
        "section": _record(dict.fromkeys(stiffness.SECTION_KEYS, _MATHS) | {"shape": _enum(stiffness.SHAPE_NAMES)}),
        "find": _either(_TEXT, _list(_TEXT)),
        "given": _named(_MATHS),
        "vary": _named(_either(_list(_MATHS), _record(dict.fromkeys(RANGE_KEYS, _MATHS), RANGE_KEYS))),
        "units": _record(dict.fromkeys(UNIT_KEYS, _TEXT)),
        "options": _record(options | {"digits": {"type": "integer", "minimum": 1, "maximum": 12}}),
    }
    properties = {key: {"description": _DESCRIPTIONS[key], **shapes.get(key, _MATHS)} for key in PROBLEM_KEYS}
    header = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "solwriter problem"}
    return header | _record(properties, ["points"])
