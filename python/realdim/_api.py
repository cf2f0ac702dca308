"""The two functions."""

import math
import operator
import os
from collections.abc import Callable
from typing import Any, Literal

from . import _host
from ._errors import CancelledError, Error, InputError, InternalError, MemoryLimitError, TimeLimitError
from ._host import Flag, Message
from ._result import NANOSECONDS, Progress, Result, read_progress, read_result
from ._system import System, radius_text

Method = Literal["auto", "fibers", "las-vegas"]

_LARGEST = 2**63 - 1
_LIMITS = {"timeout": TimeLimitError, "memory": MemoryLimitError, "interrupted": CancelledError}


def dimension(
    constraints: object,
    variables: object = None,
    *,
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
        constraints: A str, a SymPy object, a list of these, or the Path of a file.
            A term alone, or each entry of a matrix, equals 0.
        variables: The coordinates of the space, as "x, y, z" or a list of names or symbols. By default, all that occur.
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
        LimitError: With the bounds that were reached at `timeout`, `memory` or `cancel`.
    """
    return analyze(
        constraints,
        variables,
        point=False,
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
    parameter: object = None,
    plot: bool = False,
    axes: object = None,
    certificate: bool = False,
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
        point: Whether to find a point of the set. By default, yes, unless there is a parameter.
        digits: The significant digits of that point, and of the ends of pieces. By default 15.
        parameter: A variable. Asks for `pieces`: the dimension of the set of the others, as a function of it.
        plot: Asks for a picture of the set, or with a parameter of that function.
        axes: The one to three variables on which the picture is drawn. By default, the first ones.
        certificate: Asks for a proof of the dimension, which the command realdim-check verifies.
    """
    system = System(constraints, variables)
    request = {
        **system.request(),
        "At": system.point(at, "at"),
        "Near": system.point(near, "near"),
        "Radius": radius_text(radius),
        "Parameter": system.parameter(parameter),
        "Plot": bool(plot),
        "Axes": system.axes(axes),
        "Certificate": bool(certificate),
        "Point": parameter is None if point is None else bool(point),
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
        raise _error(reply, system)
    return read_result(reply["Result"], system)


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


def _error(reply: Message, system: System) -> Error:
    error = reply["Error"]
    if error["Kind"] == "input":
        return system.fault(error)
    if limit := _LIMITS.get(error["Kind"]):
        reached = reply["Result"]
        cause = "the call was cancelled" if limit is CancelledError else error["Message"]
        return limit(cause, reached["Lower"], reached["Upper"], tuple(reached["RestsOn"] or ()))
    return InternalError(error["Message"])
