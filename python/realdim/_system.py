"""The caller's constraints, variables and points, as the texts that the parser reads."""

import base64
import contextlib
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from functools import cached_property
from numbers import Number
from typing import TYPE_CHECKING, Any

from . import _host
from ._errors import InputError
from ._host import Message
from ._names import Names, split
from ._numbers import fraction, number_text, rational_text

if TYPE_CHECKING:
    from ._sympy import Printer

_MOST_BYTES = 32 << 20  # of a file: the parser refuses more
_MODEL = re.compile(r"[\s\ufeff\ufffd]*<(\?xml|!--|!DOCTYPE|(\w+:)?(mujoco|robot|sdf|sbml)[\s>/])")
_MODEL_NAME = re.compile(r"[^\n]*\.(xml|mjcf|urdf|sdf|sbml)", re.IGNORECASE)


def _is_sympy(value: object) -> bool:
    """Tell without importing SymPy. The class of an unknown function is in the module None."""
    return any(str(kind.__module__).startswith("sympy.") for kind in type(value).__mro__)


@contextlib.contextmanager
def _at(place: str) -> Iterator[None]:
    """Give a place to the faults that have none."""
    try:
        yield
    except InputError as error:
        error.place = error.place or place
        raise
    except RecursionError:
        raise InputError("this is nested too deeply", place) from None


def _leaves(value: Any, place: str) -> Iterator[tuple[str, Any]]:
    """Yield what is in nested lists and matrices, each with its place."""
    members: Iterable[Any] | None = None
    with _at(place):
        if _is_sympy(value):
            from . import _sympy

            members = _sympy.entries(value)
        elif isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
            members = value
        if members is None:
            yield place, value
        for i, member in enumerate(() if members is None else members):
            yield from _leaves(member, f"{place}[{i}]")


def _natural(name: str) -> list[tuple[int, str]]:
    """Order x2 before x10."""
    return [(len(part) if i % 2 else 0, part) for i, part in enumerate(re.split(r"([0-9]+)", name))]


class System:
    """Constraints and their variables, ready to be sent."""

    def __init__(self, constraints: object, variables: object) -> None:
        self.notes: list[str] = []
        self._file: Message = {}
        self._expressions: list[str] = []
        self._places: list[tuple[str, bool]] = []  # of each expression, and whether the caller typed it
        self._declared: dict[str, Any] | None = None  # the variables, by the names that the parser sees
        self._ordered = variables is not None and not isinstance(variables, Set)

        content = self._read_file(constraints)
        leaves = [] if self._file else list(_leaves(constraints, "constraints"))
        for place, path in leaves:
            if isinstance(path, os.PathLike):
                if self._file:
                    raise InputError("there may be only one file", place)
                content = self._read_file(path)
        leaves = [(place, leaf) for place, leaf in leaves if not isinstance(leaf, os.PathLike)]
        self.is_model = bool(_MODEL.match(content.replace("\0", "")))
        listed = [] if variables is None else [leaf for _, leaf in _leaves(variables, "variables")]
        typed = [leaf for _, leaf in leaves if isinstance(leaf, str)]
        self.names = Names([content, *typed, *(v for v in listed if isinstance(v, str))])
        with _at("variables"):
            for variable in filter(_is_sympy, listed):
                self._printer.variable(variable)
        self._lists_symbols = bool(listed) and all(map(_is_sympy, listed))
        for place, leaf in leaves:
            with _at(place):
                self._add(self._constraint(leaf), place, typed=isinstance(leaf, str))

        if variables is not None:
            with _at("variables"):
                self._declare(listed)
        elif self.names.symbols and not self._file:
            self._declare_all_that_occur()
        self._add_assumptions()
        if not self._expressions and not self._file:
            self._add("0 = 0", "constraints")

    @cached_property
    def _printer(self) -> "Printer":
        from ._sympy import Printer

        return Printer(self.names)

    def _read_file(self, constraints: object) -> str:
        """Take a path, or a text of several lines, as the command takes a file."""
        path = ""
        if isinstance(constraints, os.PathLike) or (
            isinstance(constraints, str) and _MODEL_NAME.fullmatch(constraints)
        ):
            name = os.fsdecode(constraints)
            path = os.path.abspath(name)
            with open(name, "rb") as file:
                data = file.read(_MOST_BYTES + 1)
        elif isinstance(constraints, str) and ("\n" in constraints or _MODEL.match(constraints)):
            name, data = "constraints", constraints.encode(errors="replace")
        else:
            return ""
        self._file = {"Name": name, "Path": path, "Text": base64.b64encode(data).decode()}
        return data.decode(errors="replace")

    def _constraint(self, value: object) -> str:
        if isinstance(value, str):
            return value
        if _is_sympy(value):
            if type(value).__name__ == "BooleanFalse":
                self.notes.append("SymPy has already decided a constraint to be False")
            if type(value).__name__ == "BooleanTrue" and not self._lists_symbols:
                raise InputError(
                    "SymPy has already decided this to be True, as it does x > 0 for a positive x, and its symbols are "
                    "lost: list the variables as symbols"
                )
            return self._printer.constraint(value)
        if isinstance(value, bool):
            raise InputError(f"Python has already decided this to be {value}: write Eq(a, b) for a == b, and Ne for !=")
        if isinstance(value, Number):
            return f"{number_text(value)} = 0"
        raise InputError(f"a constraint is a str or a SymPy object, not {type(value).__name__}")

    def _add(self, text: str, place: str, *, typed: bool = False) -> None:
        self._expressions.append(text)
        self._places.append((place, typed))

    def _declare(self, listed: list[Any]) -> None:
        self._declared = {}
        for variable in self._one_by_one(listed):
            # A symmetric matrix lists a symbol twice. A repeated name is a slip.
            if isinstance(variable, str) and self.name(variable) in self._declared:
                raise InputError(f"{variable} is listed twice")
            self._declared[self.name(variable)] = self._own(variable)
        if not self._declared:
            raise InputError("there is none: pass None to take those that occur")
        if unlisted := [symbol for symbol in self.names.symbols if self.names.find(symbol) not in self._declared]:
            raise InputError(f"the constraints also have {', '.join(map(str, unlisted))}")

    def _one_by_one(self, listed: Iterable[Any]) -> Iterator[Any]:
        """Split a text of several names, unless a symbol is called so."""
        for entry in listed:
            yield from split(entry) if isinstance(self._own(entry), str) else [entry]

    def _declare_all_that_occur(self) -> None:
        """Take the generators of polynomials first, then the other symbols by name, then the names in texts."""
        rank = {generator: i for i, generator in enumerate(self._printer.generators)}
        symbols = sorted(self.names.symbols, key=lambda s: (rank.get(s, len(rank)), _natural(str(s))))
        self._declared = {self.name(symbol): symbol for symbol in symbols}
        if typed := [i for i, (_, is_typed) in enumerate(self._places) if is_typed]:
            request = {"Expressions": [self._expressions[i] for i in typed], "OnlyVariables": True}
            # Undeclared names such as E or x2 are in doubt, so see first whether the symbols are enough.
            if "Error" not in _host.call({**request, "Variables": list(self._declared)}):
                return
            if "Error" in (reply := _host.call(request)):
                raise self.fault(reply["Error"], [self._places[i] for i in typed])
            for name in reply["Result"]["Variables"] or ():
                self._declared.setdefault(self.name(name), self._own(name))

    def _add_assumptions(self) -> None:
        for symbol in self.names.symbols:
            from ._sympy import assumed_sign

            with _at("variables"):
                if relation := assumed_sign(symbol):
                    self._add(f"({self.name(symbol)} {relation} 0)", "variables")
                    self.notes.append(f"{symbol} {relation} 0 was added, as the symbol is assumed to be so")

    def _own(self, variable: Any) -> Any:
        """Return SymPy's object for a name, if there is one."""
        symbol = self.names.symbol(variable) if isinstance(variable, str) else None
        return variable if symbol is None else symbol

    def name(self, variable: object) -> str:
        """Return how the parser knows a variable."""
        variable = self._own(variable)
        if isinstance(variable, str):
            return variable
        if _is_sympy(variable):
            return self._printer.variable(variable)
        raise InputError(f"a variable is a str or a SymPy symbol, not {type(variable).__name__}")

    def request(self) -> Message:
        """Return the Go API's Input."""
        return {**self._file, "Expressions": self._expressions, "Variables": list(self._declared or ())}

    def variables(self, parsed: list[str] | None) -> tuple[Any, ...]:
        """Return the caller's variables, given those that the parser found."""
        if self._declared is None or len(self._declared) != len(parsed or ()):
            return tuple(map(self.variable, parsed or ()))
        return tuple(self._declared.values())

    def variable(self, parsed: str) -> Any:
        """Return the caller's variable for the parser's name."""
        return self._by_name.get(parsed, self.names.restore(parsed))

    @cached_property
    def _by_name(self) -> dict[str | None, Any]:
        return {self.names.find(symbol): symbol for symbol in self.names.symbols}

    def point(self, point: object, place: str) -> str:
        """Write a text, a mapping from variables to values, or values in the order of the variables."""
        if point is None or isinstance(point, str):
            return "" if point is None else point or "[]"
        with _at(place):
            if isinstance(point, Mapping):
                pairs = [(self.name(variable), value) for variable, value in point.items()]
            elif not self._ordered or self._declared is None or isinstance(point, Set):
                raise InputError("give a dict from variables to values, or list both the variables and the values")
            else:
                values = [value for _, value in _leaves(point, place)]
                if len(values) != len(self._declared):
                    raise InputError(f"there are {len(values)} values for {len(self._declared)} variables")
                pairs = list(zip(self._declared, values, strict=True))
            return f"[{', '.join(f'{name} = ({self._constant(value)})' for name, value in pairs)}]"

    def listed(self, variables: object, place: str, *, may_be_empty: bool = False) -> list[str]:
        """Write one variable, several, or None."""
        if variables is None:
            return []
        with _at(place):
            leaves = [leaf for _, leaf in _leaves(variables, place)]
            if self.is_model:  # its names may hold spaces
                names = [name.strip() for leaf in leaves for name in self.name(leaf).split(",")]
            else:
                names = [self.name(variable) for variable in self._one_by_one(leaves)]
            if not (names or may_be_empty):
                raise InputError("the name is empty" if isinstance(variables, str) else "there is none: pass None")
            return names

    def _constant(self, value: Any) -> str:
        if not _is_sympy(value):
            return value if isinstance(value, str) else number_text(value)
        if getattr(value, "free_symbols", None):
            raise InputError(f"{value} is not a constant")
        return self._printer.term(value)

    def reword(self, message: str) -> str:
        """Put a message in the caller's names, with arguments for the command's flags."""
        return self.names.restore(
            re.sub(
                r"(?<= )--(vars|at|near|radius|parameter|axes|onto|tolerance|free-totals|count|equations)\b",
                _argument,
                message,
            )
        )

    def cite(self, line: str) -> str:
        """Put the caller's place before a line of a conflict, where the command has -e and its number."""
        if expression := re.match(r"-e(?: #(\d+))?(:\d+)?(?=: )", line):
            line = self._places[int(expression[1] or 1) - 1][0] + line[expression.end() :]
        return self.names.restore(line)

    def fault(self, error: Message, places: list[tuple[str, bool]] | None = None) -> InputError:
        """Read the Go API's ParseError. Only a text that the caller typed has lines and columns."""
        source: str = error["File"]
        place, typed = source or None, True
        if source == self._file.get("Name"):
            pass
        elif expression := re.fullmatch(r"-e(?: #(\d+))?", source):
            place, typed = (places or self._places)[int(expression[1] or 1) - 1]
        elif source.startswith("--"):
            place, typed = source.removeprefix("--").replace("vars", "variables"), False
        line, column = (error["Line"] or None, error["Column"] or None) if typed else (None, None)
        return InputError(self.reword(error["Message"]), place, line, column)


def _argument(flag: re.Match[str]) -> str:
    return f"the argument {'variables' if flag[1] == 'vars' else flag[1].replace('-', '_')}"


def rational_option(number: object, place: str) -> str | None:
    """Write a rational number as "n/d"."""
    if number is None:
        return None
    with _at(place):
        if _is_sympy(number):
            from ._sympy import rational

            value = rational(number)
        else:
            value = fraction(str(number))
    return rational_text(value.numerator, value.denominator)
