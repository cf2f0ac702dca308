"""The exceptions. Each can be pickled, so that it comes back whole from another process."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """Any failure of realdim. The empty set is an answer, not a failure."""

    __module__ = "realdim"


class InputError(Error, ValueError):
    """A fault in the system or in an option.

    `place` is an argument or a part of one, such as "constraints[2]", or the name of a file.
    `line` and `column` count from 1 in its text. What is not known is None.
    """

    __module__ = "realdim"

    def __init__(self, cause: str, place: str | None = None, line: int | None = None, column: int | None = None):
        super().__init__(cause)
        self.cause, self.place, self.line, self.column = cause, place, line, column

    def __str__(self) -> str:
        where = ":".join(str(part) for part in (self.place, self.line, self.column) if part)
        return f"{where}: {self.cause}" if where else self.cause


class LimitError(Error):
    """The call was stopped when it had established `lower` <= dimension <= `upper`."""

    __module__ = "realdim"
    partial: "Result | None" = None
    """What was settled: the first `pieces`, `ranges` or `solutions`, and a `count` that may be too low.

    Its `dimension` means something only if `lower` = `upper`, as when a picture was all that remained.
    """

    def __init__(self, cause: str, lower: int, upper: int, rests_on: tuple[str, ...] = ()):
        super().__init__(f"{cause}; the dimension is from {lower} to {upper}")
        self.cause, self.lower, self.upper, self.rests_on = cause, lower, upper, rests_on

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.cause, self.lower, self.upper, self.rests_on), self.__dict__


class TimeLimitError(LimitError, TimeoutError):
    """The call reached its `timeout`."""

    __module__ = "realdim"


class MemoryLimitError(LimitError):
    """The call reached its `memory`, or the machine's."""

    __module__ = "realdim"


class CancelledError(LimitError):
    """The call's `cancel` was set."""

    __module__ = "realdim"


class UndecidedError(LimitError):
    """Every method was tried, and the bounds do not meet."""

    __module__ = "realdim"


class InternalError(Error, RuntimeError):
    """A missing or crashing program, a full disk, or a bug."""

    __module__ = "realdim"
