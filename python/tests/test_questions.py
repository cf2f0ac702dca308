"""Counts, solutions, ranges, projections and regions, in the caller's own symbols."""

import math
import pickle
from fractions import Fraction

import pytest
import sympy
from sympy import Eq, Piecewise, Symbol, cos, real_root, sign

import realdim

x, y, odd = Symbol("x"), Symbol("y"), Symbol(r"\alpha'")


def test_counts():
    assert realdim.analyze([x**2 - 2, y**3 - y], count=True).count == 6
    assert realdim.analyze(x**2 + 1, count=True).count == 0
    curve = realdim.analyze(x - y, solutions=True)
    assert (curve.count, curve.solutions) == (math.inf, None)


def test_solutions_of_a_projection_have_its_variables():
    result = realdim.analyze([odd**2 - 1, x - 2 * odd, y**2 - 2], solutions=True, onto=[x, odd])
    assert [(s[x].low, s[odd].high) for s in result.solutions] == [(-2, -1), (2, 1)]
    assert pickle.loads(pickle.dumps(result)) == result


def test_ranges():
    ranges = realdim.analyze([3 * odd - 1, x * y - 1, y >= 1], ranges=True).ranges
    assert (ranges[odd].fixed.low, ranges[x].fixed) == (Fraction(1, 3), None)
    assert (str(ranges[x]), str(ranges[y])) == ("(0, 1]", "[1, oo)")


def test_counts_along_a_parameter_and_an_angle():
    pieces = realdim.analyze(x**2 - y, parameter=y, count=True).pieces
    assert [str(piece) for piece in pieces] == ["(-oo, 0): 0", "[0, 0]: 1", "(0, oo): 2"]
    pieces = realdim.analyze(Eq(x**2, 2 * cos(y) - 1), parameter=y).pieces
    assert [str(piece) for piece in pieces if piece.dimension == 0] == ["[-pi/3, pi/3]: 0"]


def test_regions_can_be_read_back():
    regions = realdim.analyze("x^2 + p*x + q = 0", parameter="p, q", count=True).regions
    for p, q, count in [(0, -1, 2), (2, 1, 1), (0, 1, 0)]:
        holds = [r.count for r in regions if realdim.dimension(r.condition, "p, q", at=[p, q]) >= 0]
        assert holds == [count]


def test_a_conflict_names_the_callers_constraints():
    conflict = realdim.analyze([odd > 1, y > 0, odd < 0], explain=True).conflict
    assert conflict == (f"constraints[0]: ({odd} > 1)", f"constraints[2]: ({odd} < 0)")


def test_a_stopped_count_is_a_lower_bound():
    with pytest.raises(realdim.TimeLimitError) as caught:
        realdim.analyze("x^2 = 2", count=True, timeout=1e-9)
    assert pickle.loads(pickle.dumps(caught.value)).partial.count == 0


@pytest.mark.parametrize(
    "term",
    [
        sign(x),
        real_root(x, 3),
        real_root(2 * x + 1, 3),
        real_root(Symbol("x", real=True), 5),
        Piecewise((sympy.sqrt(x), x > 0), (1 / x, x < 0), (7, True)),
        Piecewise((x, x > 0), (3, x < 0)),
    ],
    ids=str,
)
def test_piecewise_terms_have_sympys_values(term):
    (variable,) = term.free_symbols
    for value in (-1, 0, 13):
        expected = term.subs(variable, value)
        solutions = realdim.analyze([Eq(y, term, evaluate=False), variable - value], solutions=True).solutions
        assert [float(s[y]) for s in solutions] == ([] if expected is sympy.nan else [pytest.approx(float(expected))])


def test_a_mechanism_from_a_path(tmp_path):
    (tmp_path / "arm.xml").write_text(
        '<mujoco><worldbody><body name="upper arm"><joint axis="0 0 1"/><include file="hand.xml"/></body>'
        "</worldbody></mujoco>"
    )
    (tmp_path / "hand.xml").write_text('<mujoco><body name="hand" pos="1 0 0"><joint axis="0 1 0"/></body></mujoco>')
    result = realdim.analyze(tmp_path / "arm.xml", tolerance=1e-6)
    assert (result.dimension, len(result.mechanism["joints"])) == (2, 2)
    assert realdim.dimension(str(tmp_path / "arm.xml"), onto="upper arm") == 1
