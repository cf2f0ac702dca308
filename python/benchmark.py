"""Times small calls of the installed package, with its processes kept, and the first call, which starts them."""

import importlib.util
import statistics
import time

import realdim

CALLS = 500


def milliseconds(constraints: object, expected: int) -> float:
    start = time.perf_counter()
    found = realdim.dimension(constraints)
    elapsed = time.perf_counter() - start
    if found != expected:
        raise SystemExit(f"{constraints}: the dimension is {expected}, not {found}")
    return 1000 * elapsed


def main() -> None:
    cases: list[tuple[str, object, int]] = [
        ("circle", "x^2 + y^2 = 1", 1),
        ("point", "x^2 + y^2 = 0", 0),
        ("empty conic", "x^2 + y^2 = -1", -1),
        ("half of a sphere", ["x^2 + y^2 + z^2 = 1", "z > 0"], 2),
        ("Whitney's umbrella", "x^2 = y^2*z", 2),
    ]
    if importlib.util.find_spec("sympy"):
        import sympy

        x, y = sympy.symbols("x y")
        cases.append(("circle, from SymPy", sympy.Eq(x**2 + y**2, 1), 1))

    print(f"{'first call':<20} {milliseconds('x = y', 1):7.2f} ms")
    for name, constraints, expected in cases:
        times = [milliseconds(constraints, expected) for _ in range(CALLS)]
        median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        print(f"{name:<20} {median:7.2f} ms (median of {CALLS}; 95% within {slow:.2f} ms)")


if __name__ == "__main__":
    main()
