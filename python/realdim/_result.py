"""What a call returns."""

import html
import json
import math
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
    """Irreducible, and written in the parameter, as in "t^2 - 2"; for an angle, in a function such as tan(a/2)."""
    pi: Fraction | None = None
    """If the end is an angle that is a rational multiple of pi, that multiple. It then has no polynomial."""

    def __str__(self) -> str:
        if self.pi:
            times = {1: "", -1: "-"}.get(self.pi.numerator, f"{self.pi.numerator}*")
            return f"{times}pi/{self.pi.denominator}".removesuffix("/1")
        if self.polynomial is None:
            return rational_text(self.low.numerator, self.low.denominator)
        middle = (self.low + self.high) / 2
        return f"~{Context(prec=6).divide(middle.numerator, middle.denominator)}"


@dataclass(frozen=True)
class Piece:
    """An interval of values of a parameter, or a single value, for which the answer is the same."""

    low: End | None
    """None at minus infinity."""
    high: End | None
    """None at plus infinity."""
    low_closed: bool
    """Whether `low` belongs to the piece."""
    high_closed: bool
    dimension: int
    count: int | float | None = None
    """The number of solutions, if it was asked for. Where it is math.inf, `dimension` is the largest on the piece."""

    def __str__(self) -> str:
        return f"{self._interval()}: {self.dimension if self.count is None else self.count}"

    def _interval(self) -> str:
        left, right = "[" if self.low_closed else "(", "]" if self.high_closed else ")"
        return f"{left}{self.low or '-oo'}, {self.high or 'oo'}{right}"


@dataclass(frozen=True)
class Range:
    """The values that a variable takes: its maximal intervals, of dimension 1, and isolated values, of dimension 0."""

    pieces: tuple[Piece, ...]

    @property
    def fixed(self) -> End | None:
        """The value, if there is exactly one."""
        return self.pieces[0].low if [piece.dimension for piece in self.pieces] == [0] else None

    def __str__(self) -> str:
        return " or ".join(piece._interval() if piece.dimension else f"{{{piece.low}}}" for piece in self.pieces)


@dataclass(frozen=True)
class Region:
    """A set of values of several parameters, for which the answer is the same."""

    condition: str
    """In the notation that realdim reads."""
    dimension: int
    count: int | float | None = None
    """As in a Piece."""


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
    count: int | float | None = field(default=None, repr=False)
    """The number of solutions, or math.inf, if it was asked for and there is no parameter."""
    solutions: tuple[dict[Any, Interval], ...] | None = field(default=None, repr=False)
    """A box around each solution, in lexicographic order, if they were asked for and are finitely many."""
    ranges: dict[Any, Range] | None = field(default=None, repr=False)
    """The values of each variable, if they were asked for."""
    regions: tuple[Region, ...] | None = field(default=None, repr=False)
    """With several parameters, the sets of their values on which the answer is constant."""
    conflict: tuple[str, ...] = field(default=(), repr=False)
    """With `explain` and an empty set, constraints that cannot hold together."""
    adjustments: tuple[str, ...] = field(default=(), repr=False)
    """Which of the input's numbers were changed to make them exact, and by how much, in a sentence each."""
    roundings: dict[str, str] = field(default_factory=dict, repr=False)
    """The exact number that each decimal was taken for, within the tolerance."""
    as_written: int | None = field(default=None, repr=False)
    """If there are roundings, the dimension without them, unless that is costly."""
    mechanism: dict[str, Any] | None = field(default=None, repr=False)
    """The joints and loops of a mechanism, as in the command's JSON."""
    equations: str | None = field(default=None, repr=False)
    """The exact system that was answered, if it was asked for."""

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


def _box(variables: tuple[Any, ...], box: list[Message] | None) -> dict[Any, Interval]:
    return dict(zip(variables, map(_interval, box or ()), strict=True))


def _count(count: Message | None) -> int | float | None:
    if count is None:
        return None
    return math.inf if count["Number"] is None else int(count["Number"])


def _end(end: Message | None, system: System) -> End | None:
    if end is None:
        return None
    pi = end["Pi"] and fraction(end["Pi"])
    return End(fraction(end["Low"]), fraction(end["High"]), system.names.restore(end["Polynomial"]) or None, pi)


def _pieces(pieces: list[Message] | None, system: System) -> tuple[Piece, ...]:
    return tuple(
        Piece(
            _end(p["Low"], system),
            _end(p["High"], system),
            p["LowClosed"],
            p["HighClosed"],
            p["Dimension"],
            _count(p["Count"]),
        )
        for p in pieces or ()
    )


def read_progress(state: Message) -> Progress:
    """Read the Go API's Progress."""
    return Progress(
        state["Lower"], state["Upper"], state["Phase"], state["Elapsed"] / NANOSECONDS, _stats(state["Stats"])
    )


def read_result(result: Message, system: System, request: Message) -> Result:
    """Read the Go API's Result, in the caller's terms."""
    variables = system.variables(result["Variables"])
    coordinates = tuple(map(system.variable, result["Onto"] or ())) or variables
    count = _count(result["Count"])
    solutions = tuple(_box(coordinates, box) for box in result["Solutions"] or ())
    ranges = {system.variable(r["Variable"]): Range(_pieces(r["Pieces"], system)) for r in result["Ranges"] or ()}
    regions = tuple(
        Region(system.names.restore(r["Condition"]), r["Dimension"], _count(r["Count"]))
        for r in result["Regions"] or ()
    )
    return Result(
        dimension=result["Dimension"],
        lower=result["Lower"],
        upper=result["Upper"],
        variables=variables,
        rests_on=tuple(result["RestsOn"] or ()),
        point=_box(variables, result["Point"]) if result["Point"] else None,
        pieces=_pieces(result["Pieces"], system) or None,
        plot=system.names.restore(result["Plot"], html.escape) or None,
        certificate=system.names.restore(result["Certificate"], lambda name: json.dumps(name)[1:-1]) or None,
        explanation=system.reword("\n".join(result["Explanation"] or ())),
        notes=(*system.notes, *map(system.reword, result["Notes"] or ())),
        method=result["Method"],
        seed=result["Seed"],
        seconds=result["Elapsed"] / NANOSECONDS,
        stats=_stats(result["Stats"]),
        count=count,
        solutions=solutions if request["Solutions"] and count != math.inf else None,
        ranges=ranges if request["Ranges"] else None,
        regions=regions or None,
        conflict=tuple(map(system.cite, result["Conflict"] or ())),
        adjustments=tuple(map(system.reword, result["Adjustments"] or ())),
        roundings={rounding["written"]: rounding["exact"] for rounding in result["Roundings"] or ()},
        as_written=result["AsWritten"],
        mechanism=result["Mechanism"],
        equations=system.names.restore(result["Equations"]) or None,
    )
