"""SymPy's objects as text. This module is imported only once such an object is met.

The text is built from the tree, and whatever is not known here is refused. SymPy's own printing would round floats,
and could not tell a symbol called I or pi from the constant.
"""

from fractions import Fraction
from typing import Any

import sympy
from mpmath import libmp
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.polys.rings import PolyElement

from ._errors import InputError
from ._names import Names
from ._numbers import decimal_text, fraction, rational_text

_FUNCTIONS = {
    sympy.Abs: "abs",
    sympy.sign: "sign",
    sympy.Max: "max",
    sympy.Min: "min",
    sympy.sin: "sin",
    sympy.cos: "cos",
    sympy.tan: "tan",
    sympy.cot: "cot",
    sympy.sec: "sec",
    sympy.csc: "csc",
}
_CONSTANTS = {sympy.pi: r"\[Pi]", sympy.GoldenRatio: "((1 + 5^(1/2))/2)"}
_INFINITIES = {sympy.oo: "∞", -sympy.oo: "-∞"}
# By whether a number may be negative, zero and positive.
_RELATIONS = {(0, 0, 1): ">", (0, 1, 1): ">=", (1, 1, 0): "<=", (1, 0, 0): "<", (1, 0, 1): "!="}
_KINDS = ("integer", "rational", "irrational", "algebraic", "transcendental", "even", "odd")
_MATRICES = (sympy.MatrixBase, sympy.MatrixExpr)


def entries(value: Any) -> list[Any] | None:
    """Return the members of a matrix, an array, a tuple, a finite set or a basis, and None for anything else."""
    if isinstance(value, sympy.MatrixBase | sympy.Tuple | sympy.FiniteSet | sympy.NDimArray):
        return list(value)
    if isinstance(value, sympy.MatrixExpr):
        if not all(size.is_Integer for size in map(sympy.sympify, value.shape)):
            raise InputError(f"the size of {value} is not a number")
        return list(value.as_explicit())
    if isinstance(value, sympy.GroebnerBasis):
        return list(value.polys) or [sympy.Poly(0, *value.gens, domain=value.domain)]
    return None


def _shortest_decimal(number: Any) -> str:
    """Return the decimal that was typed for a Float: the first from its own number of digits on that rounds to it."""
    digits = libmp.prec_to_dps(number._prec)
    for more in range(8):
        decimal: str = libmp.to_str(number._mpf_, digits + more)
        if libmp.from_str(decimal, number._prec, libmp.round_nearest) == number._mpf_:
            break
    return decimal


def rational(number: Any) -> Fraction:
    """Return the value of a Rational or a Float."""
    if isinstance(number, sympy.Rational):
        return Fraction(int(number.p), int(number.q))
    if isinstance(number, sympy.Float):
        return fraction(_shortest_decimal(number))
    raise InputError(f"{number} is not a rational number")


def assumed_sign(symbol: Any) -> str | None:
    """Return the relation to 0, if any, that a symbol was created with.

    It is part of the system, since SymPy has simplified by it: for a positive x, the relation x > 0 is just True.
    """
    if symbol.is_commutative is False or symbol.is_real is False:
        raise InputError(f"{symbol} is assumed not to be a real number")
    if symbol.is_zero:
        return "="
    negative, zero, positive = (fact is not False for fact in (symbol.is_negative, symbol.is_zero, symbol.is_positive))
    # A fact that does not follow from the sign alone is about something that is not semialgebraic.
    ruled_out = {
        sign: False for sign, may in (("negative", negative), ("zero", zero), ("positive", positive)) if not may
    }
    for kind in _KINDS:
        fact = getattr(symbol, f"is_{kind}")
        if fact is not None and fact != getattr(sympy.Symbol("s", real=True, **ruled_out), f"is_{kind}"):
            raise InputError(
                f"{symbol} is assumed {'' if fact else 'not '}to be {kind}, but variables range over the real numbers"
            )
    return _RELATIONS.get((negative, zero, positive))


class Printer:
    """Writes formulas and terms, and notes their variables in `names`."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.generators: dict[Any, None] = {}
        """The variables of the polynomial rings that were met, in their order."""

    def variable(self, symbol: Any) -> str:
        """Write something that the caller names as a variable."""
        if isinstance(symbol, PolyElement):
            symbol = symbol.as_expr()
        if isinstance(symbol, sympy.Symbol):
            return self.names.add(symbol, symbol.name, anonymous=symbol.is_Dummy)
        if isinstance(symbol, AppliedUndef | sympy.Derivative):
            return self.names.add(symbol, str(symbol))
        if isinstance(symbol, sympy.Indexed | MatrixElement):
            base, *indices = symbol.args
            if isinstance(base, sympy.IndexedBase | sympy.MatrixSymbol) and all(i.is_Integer for i in indices):
                return self.names.add(symbol, f"{base.name}[{','.join(map(str, indices))}]")
        raise InputError(f"{symbol} cannot be a variable: use a symbol, or an entry with whole numbers for indices")

    def constraint(self, value: Any) -> str:
        """Write a formula, or the equation that a term is 0."""
        if isinstance(value, Boolean) and not isinstance(value, sympy.Symbol):
            return self._formula(value)
        return f"({self.term(value)} = 0)"

    def _formula(self, f: Any) -> str:
        if f is sympy.true or f is sympy.false:
            return "(0 = 0)" if f else "(0 = 1)"
        if isinstance(f, sympy.Rel):
            return self._relation(f)
        if isinstance(f, sympy.Implies | sympy.Equivalent | sympy.ITE):
            return self._formula(_in_and_or_not(f))
        if isinstance(f, sympy.Not):
            return f"(not {self._formula(f.args[0])})"
        if isinstance(f, sympy.Xor):
            return f"Xor({', '.join(map(self._formula, f.args))})"
        if isinstance(f, sympy.And | sympy.Or):
            return f"({(' and ' if isinstance(f, sympy.And) else ' or ').join(map(self._formula, f.args))})"
        raise InputError(f"{f} is not an equation or an inequality")

    def _relation(self, r: Any) -> str:
        relation = "=" if r.rel_op == "==" else r.rel_op
        if not isinstance(r.lhs, _MATRICES) and not isinstance(r.rhs, _MATRICES):
            left, right = (_INFINITIES.get(side) or self.term(side) for side in r.args)
            return f"({left} {relation} {right})"
        if relation not in ("=", "!=") or getattr(r.lhs, "shape", None) != getattr(r.rhs, "shape", None):
            raise InputError("a matrix can only be equal or unequal to a matrix of its size")
        pairs = zip(entries(r.lhs) or (), entries(r.rhs) or (), strict=True)
        equal = " and ".join(f"({self.term(a)} = {self.term(b)})" for a, b in pairs) or "0 = 0"
        return f"({equal})" if relation == "=" else f"(not ({equal}))"

    def term(self, t: Any) -> str:
        """Write a term so that it can be an operand of any operator."""
        if isinstance(t, sympy.Poly | PolyElement):
            return self._polynomial(t)
        if not isinstance(t, sympy.Expr) or isinstance(t, _MATRICES):
            raise InputError(f"{t} is not a number, a term or a relation")
        if written := self.names.find(t):
            return written
        if isinstance(t, sympy.Symbol | sympy.Indexed | MatrixElement):
            return self.variable(t)
        if isinstance(t, sympy.Rational):
            text = rational_text(int(t.p), int(t.q))
            return text if text.isdigit() else f"({text})"
        if isinstance(t, sympy.Float):
            return f"({decimal_text(_shortest_decimal(t))})"
        if isinstance(t, sympy.Add | sympy.Mul):
            return f"({(' + ' if t.is_Add else '*').join(map(self.term, t.args))})"
        if isinstance(t, sympy.Pow):
            return f"({self.term(t.base)}^{self.term(t.exp)})"
        if t.func in _FUNCTIONS:
            return f"{_FUNCTIONS[t.func]}({', '.join(map(self.term, t.args))})"
        if t in _CONSTANTS:
            return _CONSTANTS[t]
        if isinstance(t, sympy.conjugate | sympy.re | sympy.im):  # a term is real wherever it is defined
            return f"(0*{self.term(t.args[0])})" if isinstance(t, sympy.im) else self.term(t.args[0])
        if isinstance(t, sympy.Piecewise):
            return self._piecewise(t)
        if isinstance(t, sympy.AlgebraicNumber):
            return self.term(t.as_expr())
        if isinstance(t, sympy.Determinant | sympy.Trace) and entries(t.arg):
            matrix = t.arg.as_explicit() if isinstance(t.arg, sympy.MatrixExpr) else t.arg
            return self.term(matrix.trace() if isinstance(t, sympy.Trace) else matrix.det(method="berkowitz"))
        raise InputError(_refusal(t))

    def _piecewise(self, t: Any) -> str:
        *cases, (last, condition) = t.args
        if last.is_Pow and last.exp.is_Rational and last.exp.p == 1 and t == sympy.real_root(last.base, last.exp.q):
            return f"surd({self.term(last.base)}, {last.exp.q})"
        text = self.term(last)
        if condition is not sympy.true:  # where no case applies the term is undefined
            text = f"({text}/ite({self._formula(condition)}, 1, 0))"
        for value, case in reversed(cases):
            text = f"ite({self._formula(case)}, {self.term(value)}, {text})"
        return text

    def _polynomial(self, p: Any) -> str:
        domain, generators = (p.domain, p.gens) if isinstance(p, sympy.Poly) else (p.ring.domain, p.ring.symbols)
        while domain.is_Composite:
            domain = domain.domain
        if domain.is_FiniteField:
            raise InputError(f"its coefficients are in {domain}, and real solutions need characteristic 0")
        for generator in generators:
            self.term(generator)  # it counts even if it does not occur
            self.generators[generator] = None
        return self.term(p.as_expr())


def _in_and_or_not(f: Any) -> Any:
    if isinstance(f, sympy.Implies):
        return sympy.Or(~f.args[0], f.args[1])
    if isinstance(f, sympy.Equivalent):
        return sympy.Or(sympy.And(*f.args), sympy.And(*(~g for g in f.args)))
    condition, then, otherwise = f.args
    return sympy.Or(condition & then, ~condition & otherwise)


def _refusal(t: Any) -> str:
    if isinstance(t, AppliedUndef | sympy.Derivative):
        return f"{t} is an unknown function: if it stands for a number, list it in variables"
    if t is sympy.I:
        return "I is the imaginary unit, and coefficients must be real"
    if not t.args:
        return f"{t} is not a real algebraic number"
    functions = ", ".join(["roots", "Piecewise", *_FUNCTIONS.values()])
    return f"{t.func.__name__} is not supported, in {t}: the functions are {functions}"
