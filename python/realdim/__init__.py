"""The dimension of the set of real solutions of a system of equations and inequalities.

>>> import realdim
>>> realdim.dimension("x^2 + y^2 = 0", "x, y, z")
1
"""

from ._api import analyze, dimension
from ._errors import (
    CancelledError,
    Error,
    InputError,
    InternalError,
    LimitError,
    MemoryLimitError,
    TimeLimitError,
    UndecidedError,
)
from ._host import close
from ._result import End, Interval, Piece, Progress, Range, Region, Result, Stats

__version__ = "0.1.0"

__all__ = [
    "CancelledError",
    "End",
    "Error",
    "InputError",
    "InternalError",
    "Interval",
    "LimitError",
    "MemoryLimitError",
    "Piece",
    "Progress",
    "Range",
    "Region",
    "Result",
    "Stats",
    "TimeLimitError",
    "UndecidedError",
    "analyze",
    "close",
    "dimension",
]
