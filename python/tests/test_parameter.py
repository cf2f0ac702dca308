"""Parameters and pictures."""

import math
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import sympy

import realdim


@pytest.mark.parametrize(
    ("constraints", "pieces"),
    [
        ("x^2 + y^2 = t*(t - 1)^2", ["(-oo, 0): -1", "[0, 0]: 0", "(0, 1): 1", "[1, 1]: 0", "(1, oo): 1"]),
        ("t*x = 1", ["(-oo, 0): 0", "[0, 0]: -1", "(0, oo): 0"]),
        ("x^2 = 3*t - 1", ["(-oo, 1/3): -1", "[1/3, oo): 0"]),
        ("x = t", ["(-oo, oo): 0"]),
    ],
)
def test_pieces(constraints, pieces):
    assert [str(piece) for piece in realdim.analyze(constraints, parameter="t").pieces] == pieces


def test_an_irrational_end():
    x, length = sympy.Symbol("x"), sympy.Symbol(r"\ell", positive=True)
    result = realdim.analyze(x**2 + length**2 <= 2, parameter=length, digits=30)
    assert [piece.dimension for piece in result.pieces] == [-1, 1, 0, -1]
    inside = result.pieces[1]
    assert (inside.low, inside.low_closed, inside.high_closed) == (realdim.End(0, 0, None), False, False)
    assert inside.high.polynomial == r"\ell^2 - 2"
    assert inside.high.low**2 < 2 < inside.high.high**2
    assert inside.high.high - inside.high.low <= Fraction(1, 10**29)
    assert float(inside.high) == math.sqrt(2)
    assert pickle.loads(pickle.dumps(result)) == result


def words(result):
    return {text.strip() for text in ElementTree.fromstring(result._repr_svg_()).itertext()}


def test_a_plot_has_the_symbols_own_names():
    odd, y, z = sympy.Symbol("<a & b>"), *sympy.symbols("y z")
    drawn = words(realdim.analyze([odd**2 + y**2 - 1, z], plot=True, axes=[odd, "y"]))
    assert {"<a & b>", "y"} <= drawn
    assert "z" not in drawn
    assert "<a & b>" in words(realdim.analyze(y**2 - odd, parameter=odd, plot=True))


def test_nothing_unasked():
    result = realdim.analyze("x = y")
    assert (result.pieces, result.plot, result._repr_svg_()) == (None, None, None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"parameter": "t"}, '"t" is not a variable'),
        ({"parameter": ""}, "parameter: the name is empty"),
        ({"parameter": 1}, "parameter: a variable is a str"),
        ({"parameter": "x", "point": True}, "does not go with a point"),
        ({"plot": True, "axes": "x, w"}, '"w" is not a variable'),
        ({"axes": "x"}, "axes are for a plot"),
    ],
)
def test_faults(options, cause):
    with pytest.raises(realdim.InputError, match=cause):
        realdim.analyze("x = y", **options)
