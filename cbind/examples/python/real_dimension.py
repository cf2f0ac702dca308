"""The real dimension of a system of SymPy expressions, through ctypes.

Run it with python3, or import it. If the loader does not know the library's folder, name that in LD_LIBRARY_PATH.
"""

import ctypes
from collections.abc import Sequence

import sympy

_lib = ctypes.CDLL("librealdim.so.0")
_lib.realdim_last_error.restype = ctypes.c_char_p


def _check(status: int) -> None:
    if status != 0:
        kind = {2: ValueError, 3: TimeoutError, 4: MemoryError}.get(status, RuntimeError)
        raise kind(_lib.realdim_last_error().decode(errors="replace"))


def _text(constraint: sympy.Basic) -> str:
    constraint = sympy.sympify(constraint, strict=True)
    if constraint.has(sympy.Float):
        raise ValueError("printing would round a Float: use sympy.Rational")
    if constraint in (sympy.true, sympy.false):  # a relation that SymPy has decided
        return "0 = 0" if constraint else "1 = 0"
    if constraint.is_Relational:
        return f"{constraint.lhs} {constraint.rel_op} {constraint.rhs}"
    return f"{constraint} = 0"


def real_dimension(constraints: Sequence[sympy.Basic], variables: Sequence[sympy.Symbol], timeout: float = 60) -> int:
    """Return the dimension of the real points that satisfy the constraints, or -1 if there is none.

    A constraint is a relation, or an expression that must vanish.
    """
    # The library sees names of our making, so that a symbol may be called anything.
    names = sympy.symbols(f"x0:{len(variables)}")
    if unlisted := sympy.Tuple(*constraints).free_symbols - set(variables):
        raise ValueError(f"not among the variables: {unlisted}")
    text = ",\n".join(_text(c) for c in sympy.Tuple(*constraints).xreplace(dict(zip(variables, names, strict=True))))

    system, options, result = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
    try:
        _check(_lib.realdim_system_parse(text.encode(), ",".join(map(str, names)).encode(), ctypes.byref(system)))
        _check(_lib.realdim_options_new(ctypes.byref(options)))
        _check(_lib.realdim_options_set_timeout(options, ctypes.c_double(timeout)))
        _check(_lib.realdim_dimension(system, options, ctypes.byref(result)))
        return _lib.realdim_result_dimension(result)
    finally:
        _lib.realdim_result_free(result)
        _lib.realdim_options_free(options)
        _lib.realdim_system_free(system)


if __name__ == "__main__":
    x, y, z = sympy.symbols("x y z")
    umbrella = sympy.Eq(x**2, y**2 * z)
    print("Whitney's umbrella: dimension", real_dimension([umbrella], [x, y, z]))
    print("its handle: dimension", real_dimension([umbrella, z < 0], [x, y, z]))
