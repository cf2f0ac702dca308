"""What a call returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ._host import Message
from ._numbers import fraction

NANOSECONDS = 10**9


@dataclass(frozen=True)
class Interval:
    """The closed interval from `low` to `high`, which holds a real number. `float` gives its middle."""

    low: Fraction
    high: Fraction

    def __float__(self) -> float:
        return float((self.low + self.high) / 2)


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
    explanation: str = field(repr=False)
    """The argument that led to the dimension, one indented line a step."""
    notes: tuple[str, ...] = field(repr=False)
    """Remarks, such as the constraint that the point `at` fails."""
    method: str = field(repr=False)
    seed: int = field(repr=False)
    """The seed that repeats the call."""
    seconds: float = field(repr=False)
    stats: Stats = field(repr=False)


def _stats(stats: Message) -> Stats:
    seconds: dict[str, float] = {}
    for phase in stats["Phases"] or ():
        seconds[phase["Name"]] = seconds.get(phase["Name"], 0.0) + phase["Seconds"]
    return Stats(tuple(stats["FibersByDepth"] or ()), stats["MaxDegree"], stats["Primes"], seconds)


def _interval(side: Message) -> Interval:
    return Interval(fraction(side["Low"]), fraction(side["High"]))


def read_progress(state: Message) -> Progress:
    """Read the Go API's Progress."""
    return Progress(
        state["Lower"], state["Upper"], state["Phase"], state["Elapsed"] / NANOSECONDS, _stats(state["Stats"])
    )


def read_result(result: Message, variables: tuple[Any, ...], reword: Callable[[str], str]) -> Result:
    """Read the Go API's Result. `reword` puts a text in the caller's terms."""
    return Result(
        dimension=result["Dimension"],
        lower=result["Lower"],
        upper=result["Upper"],
        variables=variables,
        rests_on=tuple(result["RestsOn"] or ()),
        point=dict(zip(variables, map(_interval, result["Point"]), strict=True)) if result["Point"] else None,
        explanation=reword("\n".join(result["Explanation"] or ())),
        notes=tuple(map(reword, result["Notes"] or ())),
        method=result["Method"],
        seed=result["Seed"],
        seconds=result["Elapsed"] / NANOSECONDS,
        stats=_stats(result["Stats"]),
    )
