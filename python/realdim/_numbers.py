"""Exact numbers to text and back. Integers go through Decimal, since str and int refuse thousands of digits."""

import math
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Rational

from ._errors import InputError


def rational_text(numerator: int, denominator: int = 1) -> str:
    """Return "n" or "n/d"."""
    return str(Decimal(numerator)) if denominator == 1 else f"{Decimal(numerator)}/{Decimal(denominator)}"


def decimal_text(decimal: str) -> str:
    """Rewrite "1.5e-7" without the letter, which could be a variable."""
    mantissa, _, exponent = decimal.lower().partition("e")
    return f"{mantissa}*10^({int(exponent)})" if exponent else mantissa


def number_text(value: object) -> str:
    """Write a number of Python's or NumPy's. A float is the shortest decimal that rounds to it: 0.1 is 1/10."""
    if isinstance(value, Rational) and not isinstance(value, bool):
        return rational_text(int(value.numerator), int(value.denominator))
    if isinstance(value, float) and math.isfinite(value):
        return decimal_text(repr(float(value)))
    if isinstance(value, Decimal) and value.is_finite():
        return decimal_text(str(value))
    raise InputError(f"{value!r} is not an int, a Fraction, or a finite float or Decimal")


def fraction(text: str) -> Fraction:
    """Read "n", "n/d" or a decimal."""
    numerator, slash, denominator = text.partition("/")
    try:
        return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator if slash else 1))
    except (InvalidOperation, ValueError, OverflowError, ZeroDivisionError):
        raise InputError(f"{text!r} is not a rational number") from None
