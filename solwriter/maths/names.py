"""How names are spelled: `A_y_c` in Python is A_y^c on the page."""

from __future__ import annotations

import re
from functools import lru_cache

GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega "
        "Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩ",
    )
)
CONJUGATE = "_c"


def is_rigidity(name: str) -> bool:
    """EI and EI_1 are printed as one name and mean E times I or I_1."""
    return name == "EI" or name.startswith("EI_")


def braced(text: str) -> str:
    return text if len(text) == 1 else f"{{{text}}}"


@lru_cache(maxsize=4096)
def latex(name: str) -> str:
    base, *scripts = name.split("_")
    text = _word(base)
    if scripts:
        subscript = r"{\max}" if scripts[0] == "max" else braced(_word(scripts[0]))
        text += "_" + subscript
    return text + "^c" if scripts[1:] else text


def _word(word: str) -> str:
    if word == "Dtheta":
        return r"\Delta\theta"
    return f"\\{word}" if word in GREEK else word


def python(name: str) -> str:
    if name.startswith("EI_"):
        return f"E*{name[1:]}"
    return "lamda" if name == "lambda" else name  # a Python keyword; SymPy spells it so


def unit_latex(unit: str) -> str:
    """A unit such as `kN*m**3`, upright and set off from its number."""
    if not unit:
        return ""
    raised = re.sub(r"\*\*(\d+)", lambda match: "^" + braced(match[1]), unit)
    return r"\,\mathrm{" + raised.replace("*", r"{\cdot}") + "}"
