"""The names under which variables reach the parser. A SymPy symbol may be called anything, so some need an alias."""

import re
from collections.abc import Callable, Iterable
from typing import Any

from ._errors import InputError

_LETTER = "A-Za-z\u0391-\u03a9\u03b1-\u03c9"
_READABLE = re.compile(rf"([{_LETTER}][{_LETTER}0-9_']*)(\[[0-9]+(,[0-9]+)*\])?")
# The words of formulas as _sympy writes them, and those that the parser never takes for a variable.
_RESERVED = {"and", "or", "not", "Xor", "abs", "max", "min", "sin", "cos", "tan", "cot", "sec", "csc", "ite"}
_RESERVED |= {"Rational", "Subscript", "Out", "surd", "sign"}


def split(names: str) -> list[str]:
    """Split "x, y a[1, 2]" at the commas and spaces outside brackets and bars."""
    return re.findall(r"(?:\|[^|]*\||[^\s,;\[({]|[\[({][^\])}]*[\])}]?)+", names)


class Names:
    """The variables that were met so far. Each is a str or a SymPy object, and those of one name are the same."""

    def __init__(self, texts: Iterable[str]) -> None:
        """No alias will be a word of `texts`."""
        self._written: dict[Any, str] = {}
        self._symbols: dict[str, Any] = {}
        self._aliases: dict[str, str] = {}
        self._prefix = "symbol"
        everything = " ".join(texts)
        while self._prefix in everything:
            self._prefix += "s"

    @property
    def symbols(self) -> list[Any]:
        """SymPy's objects, in the order in which they were met."""
        return list(self._written)

    def add(self, symbol: Any, name: str, *, anonymous: bool = False) -> str:
        """Return how to write a SymPy object. An anonymous one differs from every other of its name."""
        if (written := self._written.get(symbol)) is not None:
            return written
        if not anonymous and self._symbols.setdefault(name, symbol) is not symbol:
            raise InputError(f"two different symbols are called {name}: they may differ in their assumptions")
        readable = _READABLE.fullmatch(name)
        if readable and readable[1] not in _RESERVED and not name.startswith(self._prefix) and not anonymous:
            written = name
        else:
            written = f"{self._prefix}{len(self._aliases) + 1}"
            self._aliases[written] = name
        self._written[symbol] = written
        return written

    def find(self, symbol: Any) -> str | None:
        """Return how a SymPy object is written, if it was met."""
        return self._written.get(symbol)

    def symbol(self, name: str) -> Any:
        """Return the SymPy object of a name, or None."""
        return self._symbols.get(name)

    def restore(self, text: str, escape: Callable[[str], str] = str) -> str:
        """Put the symbols' own names in the place of their aliases."""
        if not self._aliases:
            return text
        return re.sub(rf"{self._prefix}\d+", lambda alias: escape(self._aliases.get(alias[0], alias[0])), text)
