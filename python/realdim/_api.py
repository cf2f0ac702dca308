"""The two functions."""

import math
import operator
import os
from collections.abc import Callable
from typing import Any, Literal

from . import _host
from ._errors import CancelledError, Error, InputError, InternalError, MemoryLimitError, TimeLimitError, UndecidedError
from ._host import Flag, Message
from ._result import NANOSECONDS, Progress, Result, read_progress, read_result
from ._system import System, rational_option

Method = Literal["auto", "fibers", "las-vegas"]

_LARGEST = 2**63 - 1
_LIMITS = {
    "timeout": TimeLimitError,
    "memory": MemoryLimitError,
    "interrupted": CancelledError,
    "undecided": UndecidedError,
}


def dimension(
    constraints: object,
    variables: object = None,
    *,
    onto: object = None,
    tolerance: object = None,
    free_totals: bool = False,
    at: object = None,
    near: object = None,
    radius: object = None,
    timeout: float | None = None,
    memory: int | None = None,
    jobs: int | None = None,
    method: Method = "auto",
    seed: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    slurm: bool = False,
    progress: Callable[[Progress], object] | None = None,
    cancel: Flag | None = None,
) -> int:
    """Return the dimension of the set of real points that satisfy all the constraints, or -1 if there is none.

    Args:
        constraints: A str, a SymPy object, the Path of a file, or a list of these with one Path at most.
            A term alone, or each entry of a matrix, equals 0. The file may be a model in MJCF, URDF, SDF or SBML.
        variables: The coordinates of the space, as "x, y, z" or a list of names or symbols. By default, all that occur.
        onto: Asks about the projection on these variables. For a mechanism, it names a body, a site or joints.
        tolerance: How far the numbers may be from those that were meant, such as 1e-5. The answer is exact for the
            most special ones found. By default equations are exact, and a mechanism is within 1e-5 of its size.
        free_totals: Leaves the conserved totals of a reaction network free.
        at: Asks for the local dimension at an exact point: a dict from variables to values, a list of values in the
            order of `variables`, or a text such as "x = 0, y = sqrt(2)".
        near: Asks for the dimension of the part of the set in a small box around a rounded point, given likewise.
        radius: The half-width of that box. By default 0.001 * max(1, |coordinate|).
        timeout: A limit in seconds.
        memory: A limit in bytes, on all the processes of this call together.
        jobs: The most worker processes. By default, one for each CPU.
        method: The algorithm. All give the same number.
        seed: Fixes every random choice. It is below 2**53.
        checkpoint: A folder where finished work is saved, and from which a call on the same system resumes.
        slurm: Runs the workers on the nodes of the current Slurm allocation.
        progress: Is called on this thread when the bounds move, and otherwise a few times a second.
        cancel: A threading.Event that stops the call when it is set.

    Raises:
        InputError: With the place and the cause of a fault.
        LimitError: With the bounds that were reached at `timeout`, `memory` or `cancel`, or that cannot be closed.
    """
    return analyze(
        constraints,
        variables,
        point=False,
        onto=onto,
        tolerance=tolerance,
        free_totals=free_totals,
        at=at,
        near=near,
        radius=radius,
        timeout=timeout,
        memory=memory,
        jobs=jobs,
        method=method,
        seed=seed,
        checkpoint=checkpoint,
        slurm=slurm,
        progress=progress,
        cancel=cancel,
    ).dimension


def analyze(
    constraints: object,
    variables: object = None,
    *,
    point: bool | None = None,
    digits: int | None = None,
    ranges: bool = False,
    count: bool = False,
    solutions: bool = False,
    parameter: object = None,
    plot: bool = False,
    axes: object = None,
    certificate: bool = False,
    equations: bool = False,
    explain: bool = False,
    onto: object = None,
    tolerance: object = None,
    free_totals: bool = False,
    at: object = None,
    near: object = None,
    radius: object = None,
    timeout: float | None = None,
    memory: int | None = None,
    jobs: int | None = None,
    method: Method = "auto",
    seed: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    slurm: bool = False,
    progress: Callable[[Progress], object] | None = None,
    cancel: Flag | None = None,
) -> Result:
    """Return the dimension and all that is known about it. Other arguments, and the errors, are those of `dimension`.

    Args:
        point: Whether to find a point of the set. By default, yes, unless the input is a model, or one of the next
            four is asked for.
        ranges: Asks for the values that each variable takes.
        count: Asks for the number of solutions, or with a parameter for their number on each piece or region.
        solutions: Asks for all the solutions, and their count.
        parameter: A variable. Asks for `pieces`: the dimension of the set of the others, as a function of it.
            Several variables ask for `regions` instead.
        digits: The significant digits of points, solutions and the ends of pieces. By default 15.
        plot: Asks for a picture of the set, or with a parameter of that function.
        axes: The one to three variables on which the picture is drawn. By default, the first ones.
        certificate: Asks for a proof of the dimension, which the command realdim-check verifies.
        equations: Asks for the exact equations of a model, or those that `tolerance` chose, as text.
        explain: Asks, if the set is empty, for constraints that are in `conflict`.
    """
    system = System(constraints, variables)
    if point is None:
        point = parameter is None and not (ranges or count or solutions or system.is_model)
    request = {
        **system.request(),
        "At": system.point(at, "at"),
        "Near": system.point(near, "near"),
        "Radius": rational_option(radius, "radius"),
        "Tolerance": rational_option(tolerance, "tolerance"),
        "FreeTotals": bool(free_totals),
        "Onto": system.listed(onto, "onto"),
        "Ranges": bool(ranges),
        "Count": bool(count),
        "Solutions": bool(solutions),
        "Parameters": system.listed(parameter, "parameter"),
        "Equations": bool(equations),
        "Explain": bool(explain),
        "Plot": bool(plot),
        "Axes": system.listed(axes, "axes", may_be_empty=True),
        "Certificate": bool(certificate),
        "Point": bool(point),
        "Digits": _whole(digits, "digits"),
        "Timeout": _nanoseconds(timeout),
        "Memory": _whole(memory, "memory"),
        "Jobs": _whole(jobs, "jobs"),
        "Method": str(method),
        "Seed": _whole(seed, "seed", least=0),
        "Checkpoint": "" if checkpoint is None else os.path.abspath(checkpoint),
        "Slurm": bool(slurm),
        "Progress": progress is not None,
    }
    reply = _host.call(request, None if progress is None else lambda state: progress(read_progress(state)), cancel)
    if "Error" in reply:
        raise _error(reply, system, request)
    return read_result(reply["Result"], system, request)


def _whole(value: Any, place: str, least: int = 1) -> int | None:
    if value is None:
        return None
    if not hasattr(value, "__index__") or not least <= value <= _LARGEST:
        raise InputError(f"{value!r} is not an int from {least} to 2**63 - 1", place)
    return operator.index(value)


def _nanoseconds(seconds: Any) -> int:
    if seconds is None:
        return 0
    if not hasattr(seconds, "__float__") or not float(seconds) > 0:
        raise InputError(f"{seconds!r} is not a positive number of seconds", "timeout")
    return math.ceil(min(float(seconds) * NANOSECONDS, _LARGEST))


def _error(reply: Message, system: System, request: Message) -> Error:
    error = reply["Error"]
    if error["Kind"] == "input":
        return system.fault(error)
    if limit := _LIMITS.get(error["Kind"]):
        cause = "the call was cancelled" if limit is CancelledError else system.reword(error["Message"])
        partial = read_result(reply["Result"], system, request)
        stopped = limit(cause, partial.lower, partial.upper, partial.rests_on)
        stopped.partial = partial
        return stopped
    return InternalError(error["Message"])
