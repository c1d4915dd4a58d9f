"""Hypothesis strategies that make near-misses of real input."""

from hypothesis import strategies as st

_PIECES = (
    "0 1 2 9 10 0.5 1e9 1,5 L P w x M_0 A_y theta_A y_B y_max EI C_1 F_1 pi + - * / ^ ** ( ) "
    "[ ] { } _ | < > ² − · ' \" "
    r"kN m mm kN/m GPa sin sqrt \frac \left( \right) \int_0^L dx \sqrt \text{ \\ & $ |_{x=L} ^c"
)
_WORK = r"= = = = : , ; ↑ ↓ ↺ Σ ΣM_A down cw at for so \qquad \begin{align} => ≤ y(x) M(x) y' (1) #"
MATHS = st.lists(st.sampled_from([*_PIECES.split(), " "]), max_size=12).map("".join)
WORK = st.lists(st.sampled_from([*_PIECES.split(), *_WORK.split(), *" " * 12, "\n"]), max_size=25).map("".join)


@st.composite
def mutated(draw, text, insertions):
    """`text` with a few stretches replaced."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + draw(insertions) + text[start + draw(st.integers(0, 4)) :]
    return text
