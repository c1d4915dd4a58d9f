"""Exact sin, cos and sqrt, and the calculus of polynomials and sine waves in x."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from flint import fmpq, fmpz

from solwriter.errors import SolwriterError
from solwriter.maths.value import ONE, PI, ZERO, Atom, Value, X, total


def sqrt(value: Value) -> Value:
    """The root, with squares of numbers and of (positive) symbols taken outside."""
    if not value:
        return ZERO
    number, monomial, sums = value.factors()
    if number < 0 and not sums:
        raise SolwriterError("A square root of a negative number has no value here.")
    whole = abs(number.p) * number.q
    result, inside = ONE / int(number.q), Value.of(1 if number > 0 else -1)
    # Trial division only: a large square left inside is untidy but right.
    for prime, power in fmpz(whole).factor(trial_limit=2000):
        base = Value.of(int(prime))
        root = Value.of(int(prime.isqrt())) if prime.is_square() else Value.symbol(Atom("sqrt", base))
        result = result * root ** int(power)
    for name, power in monomial:
        result = result * Value.symbol(Atom("sqrt", Value.symbol(name))) ** power
    for part, power in sums:
        inside = inside * part**power
    return result if inside == 1 else result * Value.symbol(Atom("sqrt", inside))


def sin(angle: Value) -> Value:
    """One spelling for each sine, so that equal values compare equal."""
    turns = angle.terms.get((("pi", 1),), fmpq(0)) if angle.divisor is None else fmpq(0)
    rest = angle - PI * Value.of(turns)
    if rest and rest.terms[max(rest.terms)] < 0:
        return -sin(-angle)
    quarters = int((turns * 2).floor())
    turns -= fmpq(quarters, 2)
    sign = -1 if quarters % 4 >= 2 else 1
    if rest:
        return Value.symbol(Atom("cos" if quarters % 2 else "sin", rest + PI * Value.of(turns))) * sign
    if quarters % 2:
        turns = fmpq(1, 2) - turns
    squares = {"0": 0, "1/6": 1, "1/4": 2, "1/3": 3, "1/2": 4}
    if str(turns) in squares:
        return sqrt(Value.of(squares[str(turns)])) / 2 * sign
    return Value.symbol(Atom("sin", PI * Value.of(turns))) * sign


def cos(angle: Value) -> Value:
    return sin(angle + PI / 2)


EXACT_FUNCTIONS: dict[str, Callable[[Value], Value]] = {"sin": sin, "cos": cos, "sqrt": sqrt}


def waves(value: Value) -> list[Atom]:
    """The atoms of `value` that vary with x."""
    return sorted(n for n in value.generators() if isinstance(n, Atom) and "x" in n.argument.symbols())


def polynomial_part(value: Value) -> Value:
    for wave in waves(value):
        value = value.coefficients(wave).get(0, ZERO)
    return value


def is_integrable(value: Value) -> bool:
    """Whether it is a sum of powers of x, each perhaps times one sine or cosine of kx + c."""
    if value.divisor and "x" in Value(value.divisor).symbols():
        return False
    varying = waves(value)
    for wave in varying:
        angle = wave.argument
        if wave.function == "sqrt" or waves(angle) or not is_integrable(angle):
            return False
        if max(angle.coefficients("x")) != 1:
            return False
    for monomial in value.terms:
        powers = [power for name, power in monomial if name in varying]
        if powers not in ([], [1]) or dict(monomial).get("x", 0) < 0:
            return False
    return True


def _turned(wave: Atom) -> Value:
    """The wave's derivative with respect to its own argument."""
    return cos(wave.argument) if wave.function == "sin" else -sin(wave.argument)


def derivative(value: Value) -> Value:
    parts = [part * X ** (power - 1) * power for power, part in value.coefficients("x").items() if power]
    for wave in waves(value):
        parts.append(value.coefficients(wave)[1] * _turned(wave) * derivative(wave.argument))
    return total(parts)


def antiderivative(value: Value) -> Value:
    powers = polynomial_part(value).coefficients("x")
    parts = [part * X ** (power + 1) / (power + 1) for power, part in powers.items()]
    for wave in waves(value):
        amplitude = value.coefficients(wave)[1]
        raised = -_turned(wave) / derivative(wave.argument)
        parts += [amplitude * raised, -antiderivative(derivative(amplitude) * raised)]
    return total(parts)


def at(value: Value, position: Value) -> Value:
    return value if position is X else value.subs({"x": position})


def integral(value: Value, start: Value, end: Value) -> Value:
    raised = antiderivative(value)
    return at(raised, end) - at(raised, start)


def taylor(polynomial: Value, origin: Value, direction: int = 1) -> dict[int, Value]:
    """power → coefficient, in the distance from `origin` taken rightward (1) or leftward (−1)."""
    return at(polynomial, origin + X * direction).coefficients("x")


def integral_from(value: Value, start: Value, times: int = 1) -> Value:
    """`value` integrated from `start` to x, so many times over."""
    for _ in range(times):
        value = integral(value, start, X)
    return value


def numerically(value: Value) -> Value:
    """`value` with π, √2 and the like replaced by fractions that match them to float precision."""
    constants = {name for name in value.generators() if not Value.symbol(name).symbols()}
    if not constants:
        return value
    if value.divisor:
        return numerically(Value(value.terms)) / numerically(Value(value.divisor))
    parts = []
    for monomial, number in value.terms.items():
        fixed = Value({tuple(item for item in monomial if item[0] in constants): fmpq(1)})
        rest = Value({tuple(item for item in monomial if item[0] not in constants): number})
        parts.append(rest * Value.of(Fraction(fixed.evaluate({}))))
    return total(parts)
