import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solwriter import SolwriterError
from solwriter.maths.reading import exact_value, parse_maths
from solwriter.maths.symbolic import to_sympy
from tests.support.helpers import same
from tests.support.noise import MATHS


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2L/3", "2*L/3"),
        ("wL^2/2", "w*L**2/2"),
        ("w*L**2/2", "w*L**2/2"),
        ("M0 L²", "M_0*L**2"),
        ("PL^3/48EI", "P*L**3/(48*E*I)"),
        ("2/3 L", "2*L/3"),
        ("0.1", "1/10"),
        ("−2×L", "-2*L"),
        ("S N E", "S*N*E"),
        ("4*m", "4*m"),
        ("15Lb", "15*L*b"),
        ("EI^2", "(E*I)**2"),
        (r"\frac{w_0 L}{2}", "w_0*L/2"),
        ("w_0 sin(pi x/L)", "w_0*sin(pi*x/L)"),
        ("1,900,000", "1900000"),
        ("2,5", "5/2"),
    ],
)
def test_maths_as_typed(typed, meant):
    assert same(to_sympy(exact_value(parse_maths(typed))), meant)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("2/3L", "can be read as"),
        ("1,500", "thousands or decimals"),
        ("9^9^9^9", "limit"),
        ("(" * 100 + "L" + ")" * 100, "limit"),
        ("L/0", "zero"),
        ("tan(x)", "not supported"),
        ("__import__('os')", "cannot be read"),
    ],
)
def test_maths_that_is_refused(typed, cause):
    with pytest.raises(SolwriterError, match=cause):
        exact_value(parse_maths(typed))


@settings(max_examples=600)
@given(MATHS | st.text(max_size=30))
def test_any_text_is_a_value_or_our_error(text):
    try:
        value = exact_value(parse_maths(text))
    except SolwriterError as error:
        assert error.cause
    else:
        assert not value - value
