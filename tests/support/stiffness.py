"""An independent solver: the stiffness method with cubic elements. It imports nothing from solwriter.

Its nodal values are exact for any load, up to the quadrature of that load.
"""

from dataclasses import dataclass, field

import mpmath

_GAUSS = [
    (float(place), float(weight))
    for place, weight in mpmath.calculus.quadrature.GaussLegendre(mpmath.mp).calc_nodes(3, 60)
]


class Unstable(Exception):
    pass


@dataclass
class Beam:
    """Loads are positive down and couples clockwise. Keys are indices into `x`."""

    x: list
    rigidity: list
    supports: dict = field(default_factory=dict)  # index: {type, k, k_theta, settlement}
    hinges: set = field(default_factory=set)
    forces: list = field(default_factory=list)  # (index, size)
    couples: list = field(default_factory=list)  # (index, size, side of a hinge)
    spread: list = field(default_factory=list)  # (first, last, function of x)
    spread_couples: list = field(default_factory=list)  # (first, last, size)


def _element(rigidity, h):
    rows = [[12, 6 * h, -12, 6 * h], [6 * h, 4 * h * h, -6 * h, 2 * h * h]]
    rows += [[-12, -6 * h, 12, -6 * h], [6 * h, 2 * h * h, -6 * h, 4 * h * h]]
    return [[rigidity / h**3 * entry for entry in row] for row in rows]


def _nodal_loads(beam, element):
    start, h = beam.x[element], beam.x[element + 1] - beam.x[element]
    loads = [0.0] * 4
    for first, last, intensity in beam.spread:
        for place, weight in _GAUSS if first <= element < last else ():
            s = (place + 1) / 2
            shapes = [1 - 3 * s**2 + 2 * s**3, h * s * (1 - s) ** 2, 3 * s**2 - 2 * s**3, h * s**2 * (s - 1)]
            loads = [one - intensity(start + s * h) * n * weight * h / 2 for one, n in zip(loads, shapes)]
    for first, last, size in beam.spread_couples:
        if first <= element < last:
            loads[0] += size
            loads[2] -= size
    return loads


def _solved(rows):
    scale = [abs(row[i]) or 1 for i, row in enumerate(rows)]
    for i, pivot in enumerate(rows):
        if abs(pivot[i]) < 1e-9 * scale[i]:
            raise Unstable
        for row in rows:
            if row is not pivot and (ratio := row[i] / pivot[i]):
                row[:] = [a - ratio * b for a, b in zip(row, pivot)]
    return [row[-1] / row[i] for i, row in enumerate(rows)]


def solve(beam):
    """{(quantity, index, side): value} for y, theta, V and M, and {("reaction", index, ""): value}."""

    def slope(index, side):
        return "theta", index, side if index in beam.hinges else ""

    count = len(beam.x)
    ends = [[("y", i, ""), slope(i, "R"), ("y", i + 1, ""), slope(i + 1, "L")] for i in range(count - 1)]
    matrices = [_element(beam.rigidity[i], beam.x[i + 1] - beam.x[i]) for i in range(count - 1)]
    keys = list(dict.fromkeys(key for four in ends for key in four))
    stiffness = {a: dict.fromkeys(keys, 0.0) for a in keys}
    loads = dict.fromkeys(keys, 0.0)
    for element, four in enumerate(ends):
        for a, row, load in zip(four, matrices[element], _nodal_loads(beam, element)):
            loads[a] += load
            for b, entry in zip(four, row):
                stiffness[a][b] += entry
    for index, size in beam.forces:
        loads["y", index, ""] -= size
    for index, size, side in beam.couples:
        loads[slope(index, side)] -= size
    moved, springs, pulled = {}, {}, {}
    for index, support in beam.supports.items():
        key, sunk = ("y", index, ""), -support.get("settlement", 0)
        if "k" in support:
            springs[key], pulled[key] = support["k"], support["k"] * sunk
        elif support["type"] != "guided":
            moved[key] = sunk
        if "k_theta" in support:
            springs[slope(index, "")] = support["k_theta"]
        elif support["type"] in ("fixed", "guided"):
            moved[slope(index, "")] = 0.0
    free = [key for key in keys if key not in moved]
    rows = [
        [stiffness[a][b] + springs.get(a, 0) * (a == b) for b in free]
        + [loads[a] + pulled.get(a, 0) - sum(stiffness[a][b] * size for b, size in moved.items())]
        for a in free
    ]
    moved |= dict(zip(free, _solved(rows)))
    found = {}
    for element, four in enumerate(ends):
        held = [
            sum(entry * moved[key] for entry, key in zip(row, four)) - load
            for row, load in zip(matrices[element], _nodal_loads(beam, element))
        ]
        found |= {("V", element, "R"): held[0], ("M", element, "R"): -held[1]}
        found |= {("V", element + 1, "L"): -held[2], ("M", element + 1, "L"): held[3]}
        for index, side in ((element, "R"), (element + 1, "L")):
            found |= {
                ("theta", index, side): moved[slope(index, side)],
                ("y", index, side): moved["y", index, ""],
            }
    for index in beam.supports:
        key = "y", index, ""
        found["reaction", index, ""] = sum(stiffness[key][b] * moved[b] for b in keys) - loads[key]
    return found
