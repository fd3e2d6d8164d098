"""Parameter declarations. Validation, widgets, analyses and the reference docs all read them.

A declaration rides on a pydantic field: `Annotated[float, rate("Failure rate", "λ", ...)]`.
"""

import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from numbers import Real
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, model_validator
from pydantic_core import CoreSchema, core_schema

from ..errors import InputError, Path, quoted, suggestion

SMALLEST, LARGEST = 1e-30, 1e30


class Kind(Enum):
    """What a number measures. The value is its unit, with {} for the time unit."""

    RATE = "per {}"
    TIME = "{}"
    MONEY_RATE = "money per {}"
    MONEY = "money"
    PROBABILITY = "probability"
    COUNT = "count"
    SHAPE = "shape"
    NUMBER = "number"

    def unit(self, time_unit: str) -> str:
        if not (self.time_power and time_unit):
            return ""
        if self is Kind.TIME:
            return time_unit
        plural = time_unit.lower() in ("seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles")
        return str(self.value).format(time_unit[:-1] if plural else time_unit)

    @property
    def time_power(self) -> int:
        return {Kind.TIME: 1, Kind.RATE: -1, Kind.MONEY_RATE: -1}.get(self, 0)


@dataclass(frozen=True)
class Declaration:
    """What every parameter has. `group` names the component that it belongs to."""

    label: str
    help: str
    group: str = field(default="", kw_only=True)


@dataclass(frozen=True)
class Quantity(Declaration):
    """A number. Without a `slider` range, a slider spans the decades around the value."""

    symbol: str
    kind: Kind
    low: float
    high: float
    slider: tuple[float, float] | None = None
    or_zero: bool = False
    or_null: str = ""  # what null means, where it is allowed
    ideal: float | None = None  # a value that cannot be bettered

    @property
    def valid_range(self) -> str:
        noun = "a whole number" if self.kind is Kind.COUNT else "a number"
        return f"{'0 or ' if self.or_zero else ''}{noun} from {self.low:g} to {self.high:g}"

    def check(self, value: Any) -> float | None:
        if value is None and self.or_null:
            return None
        if isinstance(value, Real) and not isinstance(value, bool):
            number: Any = value
            if self.low <= number <= self.high or (self.or_zero and number == 0):
                if self.kind is not Kind.COUNT:
                    return float(number) + 0.0  # no negative zero
                if number == int(number):
                    return int(number)
        raise InputError(f"{self.label} must be {self.valid_range}, not {quoted(value)}")

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)


@dataclass(frozen=True)
class Choice(Declaration):
    """One of a few values, each given with its wording."""

    options: tuple[tuple[str | bool, str], ...]

    def check(self, value: object) -> object:
        if any(type(value) is type(option) and value == option for option, _ in self.options):
            return value
        known = [str(option).lower() for option, _ in self.options]
        raise InputError(f"{self.label} cannot be {quoted(value)}; {suggestion(value, known)}")

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)


@dataclass(frozen=True)
class Variant(Declaration):
    """One of several sets of parameters, told apart by their `kind`. Options give a starting value."""

    options: tuple[tuple["Declared", str], ...]


@dataclass(frozen=True)
class Items(Declaration):
    """A list. `label` names one item."""

    least: int
    most: int

    def check(self, value: object) -> object:
        if not isinstance(value, list | tuple):
            raise InputError(f"must be a list, not {quoted(value)}")
        if not self.least <= len(value) <= self.most:
            raise InputError(f"must list {self.least} to {self.most} items, not {len(value)}")
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.check, handler(source))


def rate(label: str, symbol: str, help: str, *, or_zero: bool = False, group: str = "") -> Quantity:
    return Quantity(label, help, symbol, Kind.RATE, SMALLEST, LARGEST, or_zero=or_zero, group=group)


def duration(label: str, symbol: str, help: str) -> Quantity:
    return Quantity(label, help, symbol, Kind.TIME, SMALLEST, LARGEST)


def probability(label: str, symbol: str, help: str, *, group: str = "", ideal: float | None = 0) -> Quantity:
    return Quantity(label, help, symbol, Kind.PROBABILITY, 0, 1, (0, 1), group=group, ideal=ideal)


def covering(label: str, symbol: str, help: str, *, group: str = "") -> Quantity:
    return probability(label, symbol, help, group=group, ideal=1)


def one_line(most: int) -> Callable[[str], str]:
    """A check for a user's label. Control characters would act on a terminal or break a table."""

    def check(text: str) -> str:
        if len(text) > most:
            raise InputError(f"can have at most {most} characters, not {len(text)}")
        if any(unicodedata.category(character) in ("Cc", "Cs") for character in text):
            raise InputError(f"must be one line of text without control characters, not {quoted(text)}")
        return text

    return check


class Declared(BaseModel):
    """An immutable, hashable set of declared parameters that refuses unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            cls.check_keys(data)
        return data

    @classmethod
    def check_keys(cls, data: Mapping[Any, Any]) -> None:
        for key in data:
            if key not in cls.model_fields:
                step = key if isinstance(key, str) else quoted(key)
                raise InputError(f"unknown key; {suggestion(key, cls.model_fields)}", (step,))

    def unused(self) -> frozenset[str]:
        """Fields that have no effect, given the others."""
        return frozenset()

    def inert(self) -> frozenset[Path]:
        """The same for inputs further down, by their paths from here."""
        return frozenset()

    def check_mission(self, mission_time: float) -> None:
        """Raises LimitError if a mission of this length is too much for these parameters."""

    def compact(self, data: dict[str, Any]) -> None:
        """Take out of their plain data the optional keys that say nothing."""

    def switched_off(self) -> frozenset[Path]:
        """Inputs that are 0 because the scenario does without what they describe."""
        return frozenset()

    def bound_to(self, path: Path) -> list[Path]:
        """The inputs that must have the same value as the one at `path`, itself included."""
        return [path]

    def studied_with(self, path: Path) -> list[Path]:
        """The inputs that a what-if tool moves as one with that at `path`, itself included."""
        return self.bound_to(path)

    def of_like_parts(self, path: Path) -> list[Path]:
        """The same input of every part that is like the one at `path`, itself included."""
        return [path]

    def moved(self, path: Path, value: Any) -> dict[Path, Any]:
        """All that a what-if tool changes when it gives one input this value."""
        return dict.fromkeys(self.studied_with(path), value)

    def rescaled(self, factor: float) -> Self:
        """The same thing with every time `factor` times as long."""
        return self.model_validate(self._rescaled_data(factor))

    def _rescaled_data(self, factor: float) -> dict[str, Any]:
        data = self.model_dump(mode="json")
        for number in numbers(self, all_fields=True):
            put(data, number.path, number.value * factor**number.quantity.kind.time_power)
        return data


@cache
def declarations(kind: type[Declared]) -> Mapping[str, Declaration]:
    return {
        name: note
        for name, info in kind.model_fields.items()
        for note in info.metadata
        if isinstance(note, Declaration)
    }


@dataclass(frozen=True)
class Number:
    """One numeric input. `owners` names what it belongs to, outermost first."""

    path: Path
    quantity: Quantity
    value: float
    owners: tuple[str, ...]

    @property
    def label(self) -> str:
        text = self.quantity.label
        return f"{', '.join(self.owners)}: {text[0].lower()}{text[1:]}" if self.owners else text


def numbers(
    part: Declared, path: Path = (), owners: tuple[str, ...] = (), *, all_fields: bool = False
) -> Iterator[Number]:
    """Every numeric input under `part` that has an effect."""
    unused = frozenset() if all_fields else part.unused()
    for name in type(part).model_fields:
        value, note = getattr(part, name), declarations(type(part)).get(name)
        if name in unused or value is None:
            continue
        if isinstance(value, Declared):
            named = (note.label,) if note and not isinstance(note, Variant) else ()
            yield from numbers(value, (*path, name), owners + named, all_fields=all_fields)
        elif isinstance(note, Quantity):
            yield Number((*path, name), note, value, owners)
        elif isinstance(note, Items):
            for index, item in enumerate(value):
                where = (*path, name, index)
                owner = (*owners, getattr(item, "name", f"{note.label} {index + 1}"))
                if isinstance(item, Declared):
                    yield from numbers(item, where, owner, all_fields=all_fields)
                elif isinstance(item, float):
                    yield Number(where, WEIGHT, item, owner)


WEIGHT = probability("Share", "w", "The share of the population in this part. The shares add up to 1.", ideal=None)


def get(data: Any, path: Path) -> Any:
    for step in path:
        data = data[step]
    return data


def put(data: Any, path: Path, value: Any) -> None:
    get(data, path[:-1])[path[-1]] = value


def put_balanced(data: Any, path: Path, value: Any) -> None:
    """As `put`, but a mixture's other weights move in proportion, so that all still add up to 1."""
    if path[-2:-1] == ("weights",) and isinstance(weights := get(data, path[:-1]), list):
        for weight in (value, *weights):
            WEIGHT.check(weight)
        others = [0.0 if index == path[-1] else weight for index, weight in enumerate(weights)]
        total = sum(others)
        weights[:] = [(1 - value) * (w / total if total else 1 / max(len(others) - 1, 1)) for w in others]
    put(data, path, value)
