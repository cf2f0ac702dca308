"""What a call returns."""

import html
import json
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from typing import Any

from ._host import Message
from ._numbers import fraction, rational_text
from ._system import System

NANOSECONDS = 10**9


@dataclass(frozen=True)
class Interval:
    """The closed interval from `low` to `high`, which holds a real number. `float` gives its middle."""

    low: Fraction
    high: Fraction

    def __float__(self) -> float:
        return float((self.low + self.high) / 2)


@dataclass(frozen=True)
class End(Interval):
    """The only root of `polynomial` in the interval. For a rational number `low` = `high`, and that is None."""

    polynomial: str | None
    """Irreducible, and written in the parameter, as in "t^2 - 2"."""

    def __str__(self) -> str:
        if self.polynomial is None:
            return rational_text(self.low.numerator, self.low.denominator)
        middle = (self.low + self.high) / 2
        return f"~{Context(prec=6).divide(middle.numerator, middle.denominator)}"


@dataclass(frozen=True)
class Piece:
    """An interval of values of a parameter, or a single value, for which the set has one dimension."""

    low: End | None
    """None at minus infinity."""
    high: End | None
    """None at plus infinity."""
    low_closed: bool
    """Whether `low` belongs to the piece."""
    high_closed: bool
    dimension: int

    def __str__(self) -> str:
        left, right = "[" if self.low_closed else "(", "]" if self.high_closed else ")"
        return f"{left}{self.low or '-oo'}, {self.high or 'oo'}{right}: {self.dimension}"


@dataclass(frozen=True)
class Stats:
    """The work that a call did."""

    fibers_by_depth: tuple[int, ...]
    """The most fibers that one call of the recursion had, at each depth."""
    max_degree: int
    """The most points of a finite set that was solved for."""
    primes: int
    seconds_by_phase: dict[str, float]


@dataclass(frozen=True)
class Progress:
    """The state of a running call: `lower` <= dimension <= `upper` is established."""

    lower: int
    upper: int
    phase: str
    seconds: float
    stats: Stats = field(repr=False)


@dataclass(frozen=True)
class Result:
    """All that a call found. Variables are SymPy's objects if they were given so, and otherwise names."""

    dimension: int
    """-1 for the empty set."""
    lower: int = field(repr=False)
    upper: int = field(repr=False)
    variables: tuple[Any, ...]
    rests_on: tuple[str, ...]
    """The kinds of chance that the answer depends on, "random primes" and "generic choices"; none if it is proved."""
    point: dict[Any, Interval] | None = field(repr=False)
    """A box that holds a point of the set; None if the set is empty, or no point was asked for."""
    pieces: tuple[Piece, ...] | None = field(repr=False)
    """With a parameter, its maximal intervals and points of constant dimension, in increasing order."""
    plot: str | None = field(repr=False)
    """An SVG document, if one was asked for. It is drawn in floating point, so it is only a guide."""
    certificate: str | None = field(repr=False)
    """A JSON document for the command realdim-check, if one was asked for."""
    explanation: str = field(repr=False)
    """The argument that led to the dimension, one indented line a step."""
    notes: tuple[str, ...] = field(repr=False)
    """Remarks, such as the constraint that the point `at` fails."""
    method: str = field(repr=False)
    seed: int = field(repr=False)
    """The seed that repeats the call."""
    seconds: float = field(repr=False)
    stats: Stats = field(repr=False)

    def _repr_svg_(self) -> str | None:
        """Show the plot in a notebook."""
        return self.plot


def _stats(stats: Message) -> Stats:
    seconds: dict[str, float] = {}
    for phase in stats["Phases"] or ():
        seconds[phase["Name"]] = seconds.get(phase["Name"], 0.0) + phase["Seconds"]
    return Stats(tuple(stats["FibersByDepth"] or ()), stats["MaxDegree"], stats["Primes"], seconds)


def _interval(side: Message) -> Interval:
    return Interval(fraction(side["Low"]), fraction(side["High"]))


def _piece(piece: Message, system: System) -> Piece:
    low, high = (
        end and End(fraction(end["Low"]), fraction(end["High"]), system.names.restore(end["Polynomial"]) or None)
        for end in (piece["Low"], piece["High"])
    )
    return Piece(low, high, piece["LowClosed"], piece["HighClosed"], piece["Dimension"])


def read_progress(state: Message) -> Progress:
    """Read the Go API's Progress."""
    return Progress(
        state["Lower"], state["Upper"], state["Phase"], state["Elapsed"] / NANOSECONDS, _stats(state["Stats"])
    )


def read_result(result: Message, system: System) -> Result:
    """Read the Go API's Result, in the caller's terms."""
    variables = system.variables(result["Variables"])
    return Result(
        dimension=result["Dimension"],
        lower=result["Lower"],
        upper=result["Upper"],
        variables=variables,
        rests_on=tuple(result["RestsOn"] or ()),
        point=dict(zip(variables, map(_interval, result["Point"]), strict=True)) if result["Point"] else None,
        pieces=tuple(_piece(piece, system) for piece in result["Pieces"] or ()) or None,
        plot=system.names.restore(result["Plot"], html.escape) or None,
        certificate=system.names.restore(result["Certificate"], lambda name: json.dumps(name)[1:-1]) or None,
        explanation=system.reword("\n".join(result["Explanation"] or ())),
        notes=(*system.notes, *map(system.reword, result["Notes"] or ())),
        method=result["Method"],
        seed=result["Seed"],
        seconds=result["Elapsed"] / NANOSECONDS,
        stats=_stats(result["Stats"]),
    )
