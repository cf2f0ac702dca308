"""Systems and points as text, the result, and faults."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest

import realdim


@pytest.mark.parametrize(
    ("constraints", "variables", "expected"),
    [
        ("x^2 + y^2", None, 0),
        ("x^2 + y^2", "x, y z", 1),
        ("x^2 + y^2 = -1", None, -1),
        (["x^2 + y^2 = 1", "y > 0"], ["x", "y"], 1),
        ((f"x{i}^2 = x{i}" for i in range(3)), None, 0),
        ([["x = 0"], ("y = 0", 0)], "x,y,z", 1),
        ("a[1,2] = 0", "a[1, 1], a[1, 2]", 1),
        ([], "x, y", 2),
        ([1], "x", -1),
        ("x = 0 or y > 0", None, 2),
        ("cos(a) + cos(b) = 1", None, 1),
        ("x,y,z\n0\nx^2+y^2", None, 1),
        ("\n    x^2 + y^2 = 1  # a circle\n    x = y\n", None, 0),
    ],
)
def test_dimension(constraints, variables, expected):
    found = realdim.dimension(constraints, variables)
    assert type(found) is int
    assert found == expected


def test_a_path_is_a_file(tmp_path):
    file = tmp_path / "cone.txt"
    file.write_text("x^2 + y^2 = z^2\nz >= 0\n", encoding="utf-16")
    assert realdim.dimension(file) == 2
    file.write_text("x = 1\ny = $\n")
    with pytest.raises(realdim.InputError) as caught:
        realdim.dimension(file)
    assert (caught.value.place, caught.value.line, caught.value.column) == (str(file), 2, 5)


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ("x = 0, y = 0, z = -1", 1),
        ({"x": 0, "y": 0, "z": Fraction(-1, 3)}, 1),
        ({"z": 0.01, "y": 1, "x": Decimal("0.1")}, 2),
        ([1e-10, 1, 1e-20], 2),
        (("sqrt(2)", 1, 2), 2),
        ([1, 0, 0], -1),
    ],
)
def test_local_dimension(at, expected):
    assert realdim.dimension("x^2 = y^2*z", "x, y, z", at=at) == expected


def test_near_forgives_rounding():
    circle, rounded = "x^2 + y^2 = 1", {"x": 0.7071, "y": 0.7071}
    missed = realdim.analyze(circle, "x, y", at=rounded)
    assert missed.dimension == -1
    assert "the argument near" in missed.notes[0]
    assert realdim.dimension(circle, near=rounded) == 1
    for radius in (1e-9, "1e-9", Fraction(1, 10**9)):
        assert realdim.dimension(circle, near=rounded, radius=radius) == -1


def test_result():
    result = realdim.analyze(["x^2 = 2", "x > 0", "3*y = 1"], "x, y", digits=40, seed=7)
    assert (result.dimension, result.lower, result.upper) == (0, 0, 0)
    assert (result.variables, result.method, result.seed) == (("x", "y"), "auto", 7)
    x, y = result.point.values()
    assert x.low**2 < 2 < x.high**2
    assert x.high - x.low < Fraction(1, 10**39)
    assert float(x) == math.sqrt(2)
    assert y.low == y.high == Fraction(1, 3)
    assert result.explanation
    assert result.seconds > 0
    assert pickle.loads(pickle.dumps(result)) == result


def test_no_point():
    assert realdim.analyze("x^2 < 0").point is None
    assert realdim.analyze("x = 0", point=False).point is None


def test_the_method_reports_its_work():
    result = realdim.analyze("x^4 + y^4 + z^4 - 4*x*y*z + 1", method="fibers", jobs=1)
    assert (result.dimension, result.method) == (0, "fibers")
    assert result.stats.primes > 0
    assert "random primes" in result.rests_on


def test_numbers_of_any_length():
    large = 7**6000
    result = realdim.analyze("x = 7^6000", at={"x": large})
    assert result.dimension == 0
    assert result.point["x"].low == large


@pytest.mark.parametrize(
    ("arguments", "where", "cause"),
    [
        ({"constraints": ["x = 1", ["y = 2", "x + exp(y)"]]}, "constraints[1][1]:1:5", "exp of a variable"),
        ({"constraints": "x = 1\ny +* 2"}, "constraints:2:4", '"*"'),
        ({"constraints": "x + I"}, "constraints:1:5", "with the argument variables"),
        ({"constraints": "x + y", "variables": "x"}, "constraints:1:5", "not among the declared"),
        ({"constraints": [True]}, "constraints[0]", "write Eq(a, b)"),
        ({"constraints": None}, "constraints", "not NoneType"),
        ({"constraints": b"x"}, "constraints", "not bytes"),
        ({"constraints": {"x": 1}}, "constraints", "not dict"),
        ({"variables": ["x", "x"]}, "variables", "x is listed twice"),
        ({"variables": []}, "variables", "there is none"),
        ({"variables": "x, 2"}, "variables", "the name of a variable"),
        ({"variables": [1]}, "variables", "not int"),
        ({"at": {}}, "at", 'no value is given for "x"'),
        ({"at": ""}, "at", 'no value is given for "x"'),
        ({"at": {"x": 0, "w": 0}}, "at", '"w" is not a variable'),
        ({"at": {"x": math.nan}}, "at", "nan is not"),
        ({"at": [0]}, "at", "list both"),
        ({"near": [0, 1], "variables": "x"}, "near", "2 values for 1 variables"),
        ({"near": "x = 0", "radius": "wide"}, "radius", "not a rational number"),
        ({"near": "x = 0", "at": "x = 0"}, "", "give one point"),
        ({"timeout": 0}, "timeout", "not a positive number"),
        ({"timeout": "1m"}, "timeout", "not a positive number"),
        ({"memory": 0.5}, "memory", "not an int"),
        ({"seed": -1}, "seed", "not an int"),
        ({"seed": 2**53}, "", "below 2^53"),
        ({"method": "guess"}, "", 'unknown method "guess"'),
    ],
)
def test_a_fault_has_its_place_and_cause(arguments, where, cause):
    with pytest.raises(realdim.InputError) as caught:
        realdim.dimension(**{"constraints": "x = 0", **arguments})
    error = pickle.loads(pickle.dumps(caught.value))
    assert cause in error.cause
    assert str(error) == (f"{where}: {error.cause}" if where else error.cause)


def test_an_infinite_timeout_is_no_limit():
    assert realdim.dimension("x = y", timeout=math.inf) == 1
