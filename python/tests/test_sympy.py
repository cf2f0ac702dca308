"""SymPy's objects mean to realdim what they mean to SymPy."""

import itertools
import random
from fractions import Fraction

import pytest
import sympy
from sympy import Abs, Eq, Float, Matrix, Max, Ne, Poly, Rational, Symbol, cos, oo, pi, sin, sqrt

import realdim

x, y, z = sympy.symbols("x y z")
Q = sympy.MatrixSymbol("Q", 2, 2)
A = sympy.IndexedBase("A")


@pytest.mark.parametrize(
    ("constraints", "variables", "expected"),
    [
        (x**2 + y**2, None, 0),
        (x, [x, y], 1),
        (x**2 + y**2, "x y z", 1),
        ([Eq(x**2, y**2 * z), z < 0], None, 1),
        ([x**2 + y**2 <= 1, "x >= 1", "w > 0"], None, 1),
        ({Ne(x, 0), x * y}, {x, y}, 1),
        ((x > 0) & (x < 0) | Eq(y, 1), None, 1),
        (~((x > 0) | (x < 0)), None, 0),
        ([sympy.true], [x], 1),
        ([x, sympy.false], None, -1),
        ((-oo < x) & (x < oo), None, 1),
        (Poly(x**2 + y**2, x, y, z), None, 1),
        (Poly(x**2 + sqrt(2) * y**2, x, y, extension=True), None, 0),
        (sympy.ring("x, y, z", sympy.QQ)[1] ** 2, None, 2),
        (sympy.groebner([x * y, x * z], x, y, z), None, 2),
        (Matrix([[x, y], [y, z]]) ** 2, Matrix([[x, y], [y, z]]), 0),
        (Eq(Q.T * Q, sympy.Identity(2)), None, 1),
        (Q.T * Q - sympy.Identity(2), Q, 1),
        ([sympy.Determinant(Q), sympy.Trace(Q)], Q, 2),
        (Eq(Matrix([x, y]), Matrix([y, z])), None, 1),
        ([Ne(Matrix([x, y]), Matrix([0, 0])), x], None, 1),
        (Matrix([x, y]).H * Matrix([x, y]), None, 0),
        (sympy.re(x) ** 2 + sympy.im(y) ** 2, None, 1),
        (sympy.Array([[x], [y]]), None, 0),
        (A[0] ** 2 + A[1, -1] ** 2, None, 0),
        ([1 / x - y, x], None, -1),
        (sqrt(x) + sqrt(-x) + y, None, 0),
        (Abs(x) + Max(y, -y), None, 0),
        (cos(x) + sin(y + pi / 3) - 2, None, 0),
        ([x - sympy.GoldenRatio, x**2 - x - 1], None, 0),
        ([x - sympy.Integer(7) ** 6000, "x = 7^6000"], None, 0),
    ],
    ids=itertools.count(),
)
def test_dimension(constraints, variables, expected):
    assert realdim.dimension(constraints, variables) == expected


def random_term(draw, depth):
    if depth == 0:
        return draw.choice([x, y, x, y, Rational(draw.randint(-3, 3), draw.randint(1, 2))])
    a, b = random_term(draw, depth - 1), random_term(draw, depth - 1)
    return draw.choice([a + b, a - b, a * b, -(a**2), (-a) ** 3, a / (b**2 + 1), sympy.Min(a, b)])


def random_formula(draw, depth):
    if depth == 0:
        return sympy.Rel(random_term(draw, 2), random_term(draw, 0), draw.choice(["==", "!=", "<", "<=", ">", ">="]))
    connective, arguments = draw.choice(
        [(sympy.And, 2), (sympy.Or, 2), (sympy.Xor, 3), (sympy.Implies, 2), (sympy.Equivalent, 3), (sympy.Nand, 2)]
    )
    return connective(*(random_formula(draw, draw.randrange(depth)) for _ in range(arguments)))


@pytest.mark.parametrize("seed", range(12))
def test_a_formula_holds_where_sympy_says(seed):
    draw = random.Random(seed)
    formula = random_formula(draw, 2)
    for _ in range(4):
        a, b = draw.randint(-2, 2), draw.randint(-2, 2)
        holds = formula.xreplace({x: sympy.Integer(a), y: sympy.Integer(b)})
        assert realdim.dimension([formula, x - a, y - b]) == (0 if holds else -1), (formula, a, b)


@pytest.mark.parametrize(
    ("number", "exact"),
    [
        (0.1, Fraction(1, 10)),
        (0.1 + 0.2, Fraction(30000000000000004, 10**17)),
        (-2.5e-300, Fraction(-25, 10**301)),
        (1e22, 10**22),
        (Float("0.123456789012345678901234567891"), Fraction(123456789012345678901234567891, 10**30)),
        (Float("0.1", 3), Fraction(1, 10)),
    ],
)
def test_a_float_is_the_decimal_that_was_typed(number, exact):
    e = Symbol("e")
    result = realdim.analyze(e - number)
    assert result.point[e] == realdim.Interval(exact, exact)
    assert any("decimals are read exactly" in note for note in result.notes)


ODD_NAMES = r"""I E pi oo e lambda and not max cos sqrt Eq Xor True Rational Out[1] o1 ideal i[1] x' x_ _x x1 x_1 θ x₁
    \theta_{1} x^2 2x a,b a=b x(1) (x) #x <b> & symbol1 symbols1 ∞ \[Pi]""".split()  # noqa: SIM905


def test_a_symbol_may_have_any_name():
    symbols = [Symbol(name) for name in [*ODD_NAMES, "two words", ""]] + [sympy.Dummy("d"), sympy.Dummy("d")]
    values = dict(zip(symbols, itertools.count(1)))
    result = realdim.analyze([Eq(s, value) for s, value in values.items()], symbols)
    assert result.variables == tuple(symbols)
    assert {s: side.low for s, side in result.point.items()} == values
    assert realdim.dimension([s - value for s, value in values.items()], at=values) == 0


def test_a_symbol_is_not_the_constant_or_function_of_its_name():
    called_pi, called_cos = Symbol("pi"), Symbol("cos")
    assert realdim.dimension([called_pi, called_cos - cos(x + pi / 3) - 1], [called_pi, called_cos, x]) == 1
    with pytest.raises(realdim.InputError, match="at: pi is not a constant"):
        realdim.dimension(sin(x), at={x: called_pi})


def test_messages_use_the_symbols_own_names():
    odd = Symbol(r"\ell_{1}")
    with pytest.raises(realdim.InputError) as caught:
        realdim.dimension(odd + x, at={x: 0})
    assert odd.name in caught.value.cause


def test_a_constraint_that_sympy_refutes_gets_a_note():
    result = realdim.analyze(Eq(Matrix([x, y]), 0), [x, y])
    assert result.dimension == -1
    assert "decided a constraint to be False" in result.notes[0]


def test_the_order_of_variables():
    x2, x10 = sympy.symbols("x2 x10")
    assert realdim.analyze([x10 + x2 + y, "b = y"]).variables == (x2, x10, y, "b")
    assert realdim.analyze([x10 + x2, "x2 > 0"]).variables == (x2, x10)
    assert realdim.analyze(Poly(x + y, z, y)).variables == (z, y, x)
    assert realdim.analyze(x + y, "y, w, x").variables == (y, "w", x)


def test_a_function_of_time_can_be_a_variable():
    q = sympy.Function("q")(Symbol("t"))
    assert realdim.dimension(cos(q) + q.diff() ** 2 + 1, [q, q.diff()]) == 0


@pytest.mark.parametrize(
    ("assumption", "signs"),
    [
        ("real", "-0+"),
        ("positive", "+"),
        ("negative", "-"),
        ("nonnegative", "0+"),
        ("nonpositive", "-0"),
        ("nonzero", "-+"),
        ("zero", "0"),
    ],
)
def test_assumed_signs_are_constraints(assumption, signs):
    s = Symbol("s", **{assumption: True})
    assert (
        "".join(sign for sign, v in zip("-0+", (-1, 0, 1), strict=True) if realdim.dimension([], [s], at=[v]) >= 0)
        == signs
    )


def test_listed_symbols_bring_back_what_sympy_decided():
    a, b = sympy.symbols("a b", positive=True)
    assert realdim.dimension([a > 0, b > 0], [a, b]) == 2


def test_points_with_exact_constants():
    assert realdim.dimension(x**2 + y**2 - 1, at={x: sqrt(2) / 2, "y": -sqrt(2) / 2}) == 1
    assert realdim.dimension(2 * cos(x) - y, [x, y], at=Matrix([pi / 3, 1])) == 1
    assert realdim.dimension(x**2 - 2, [x], near=[sqrt(2).n(4)], radius=Rational(1, 100)) == 0


@pytest.mark.parametrize(
    ("constraints", "variables", "place", "cause"),
    [
        ([x, sympy.exp(x) > 1], None, "constraints[1]", "exp is not supported"),
        (Matrix([x, x + sympy.I]), None, "constraints[1]", "imaginary unit"),
        (x - sympy.E, None, "constraints", "E is not a real algebraic number"),
        ([y, x**y], None, "constraints[1]", "exponent"),
        (x == 1, None, "constraints", "write Eq(a, b)"),
        (x & (y > 0), None, "constraints", "x is not an equation"),
        (x + y, [x], "variables", "also have y"),
        (x + y, [x + y], "variables", "cannot be a variable"),
        (A[x], None, "constraints", "whole numbers for indices"),
        (x + Symbol("x", real=True), None, "constraints", "two different symbols are called x"),
        (Symbol("n", integer=True), None, "variables", "assumed to be integer"),
        (Symbol("n", noninteger=True), None, "variables", "assumed not to be integer"),
        (Symbol("n", rational=False), None, "variables", "assumed not to be"),
        (Symbol("n", even=False, positive=True), None, "variables", "assumed not to be even"),
        ([Symbol("p", positive=True) > 0, x], None, "constraints[0]", "list the variables as symbols"),
        ([Symbol("p", positive=True) > 0], "p", "constraints[0]", "list the variables as symbols"),
        (Symbol("n", imaginary=True), None, "variables", "not to be a real number"),
        (Poly(x**2 + 1, modulus=2), None, "constraints", "characteristic 0"),
        (sympy.ring("x", sympy.GF(5))[1], None, "constraints", "characteristic 0"),
        (sympy.Function("q")(x), None, "constraints", "list it in variables"),
        (sympy.Interval(0, 1), None, "constraints", "not a number, a term or a relation"),
    ],
    ids=itertools.count(),
)
def test_what_is_refused(constraints, variables, place, cause):
    with pytest.raises(realdim.InputError) as caught:
        realdim.dimension(constraints, variables)
    assert (caught.value.place, caught.value.line) == (place, None)
    assert cause in caught.value.cause
