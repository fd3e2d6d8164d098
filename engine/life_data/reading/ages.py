"""From cells to numbers: counts, and ages from numbers, durations or dates."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError, quoted
from ...numerics.arrays import Floats
from ...schema.parameters import LARGEST, SMALLEST
from ...schema.time_units import hours_in
from . import vocabulary as words
from .columns import Column, is_blank
from .dates import Days, days_of
from .numerals import DURATION, decimal_mark, value_of
from .options import NONE, Options, Question
from .roles import Roles, are_years

MOST_COUNT = 10**9
DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_AGE_ROLES = ("time", "lower", "entry", "survivors", "start")
_NO_END = 3_000_000  # in days: a date past the year 8000 stands for "still running"


@dataclass(frozen=True)
class Ages:
    """For each role that has a column, each row's age; NaN where its cell is empty. "now" is the age at the as-of
    date. They are `from_new` unless they are dates with no start. `unit` is "" where it is not known."""

    of: dict[str, Floats]
    unit: str
    from_new: bool


def read_ages(roles: Roles, delimiter: str, notes: list[str]) -> Ages:
    options, columns = roles.options, {role: found for role in _AGE_ROLES if (found := roles.get(role))}
    dated = any(column.dated for column in columns.values())
    if dated:
        readings, unit = _dates(columns, options, notes), "days"
    else:
        readings, unit = _amounts(columns, options, delimiter, notes)
    if (start := readings.pop("start", None)) is not None:
        roles["start"].refuse(np.isnan(start), "does not say when the unit was new")
        readings = {role: values - start for role, values in readings.items()}
        if "entry" in readings:  # one that was new after watching began is watched from new
            readings["entry"] = np.maximum(readings["entry"], 0)
        for role in columns.keys() & readings.keys():
            columns[role].refuse(readings[role] < 0, f"is before {roles['start']}")
        notes.append(f"Ages run from {roles['start']} to {roles['time']}.")
    else:
        notes.append(f"Times are from {roles['time']}.")
    factor, unit = _conversion(unit, options.time_unit)
    if factor != 1 or dated:
        notes.append(f"They are given in {unit}.")
    return Ages({role: factor * values for role, values in readings.items()}, unit, start is not None or not dated)


def read_counts(column: Column, options: Options, delimiter: str, notes: list[str], blank: float = np.nan) -> Floats:
    decimal = _decimal([column], options, delimiter, notes)
    values = {cell: value_of(cell, decimal) if cell not in ("", "-") else blank for cell in set(column.cells)}
    counts = np.array([values[cell] for cell in column.cells])
    whole = (counts >= 0) & (counts <= MOST_COUNT) & (counts == np.floor(counts))
    column.refuse(~whole, f"is not a whole number from 0 to {MOST_COUNT:,}")
    return counts


def _decimal(columns: list[Column], options: Options, delimiter: str, notes: list[str]) -> str:
    if options.decimal is None:
        cells, rows = ([each for column in columns for each in getattr(column, name)] for name in ("cells", "rows"))
        decimal, note = decimal_mark(cells, rows, delimiter)
        notes += [note] if note else []
        return decimal
    if options.decimal not in DECIMALS:
        raise InputError(f"the decimal mark must be point or comma, not {quoted(options.decimal)}")
    return DECIMALS[options.decimal]


def _amounts(
    columns: dict[str, Column], options: Options, delimiter: str, notes: list[str]
) -> tuple[dict[str, Floats], str]:
    decimal, readings = _decimal(list(columns.values()), options, delimiter, notes), {}
    for role, column in columns.items():
        values = {cell: np.nan if is_blank(cell) else _or_negative(value_of(cell, decimal)) for cell in {*column.cells}}
        readings[role] = ages = np.array([values[cell] for cell in column.cells])
        column.refuse((ages != 0) & ((ages < SMALLEST) | (ages > LARGEST)), f"is not a time from 0 to {LARGEST:g}")
    units = {role: unit for role, column in columns.items() if (unit := _unit_of(column))}
    if len(set(map(hours_in, units.values()))) > 1:
        named = " and ".join(f"{columns[role]} in {unit}" for role, unit in units.items())
        raise Question(f"the ages are in different units, with {named}; convert one, or ignore it", "ignore_column")
    unit = next(iter(units.values()), "")
    if not unit and any(hours_in(word) for word in columns["time"].words & words.TIME):
        notes.append(f"The fit is in the unit of {columns['time']}, as it stands; nothing is converted.")
    if duration := next((cell for cell in columns["time"].sample if DURATION.fullmatch(cell)), None):
        unit = unit if hours_in(unit) == hours_in("min") and duration.count(":") == 1 else "hours"
        notes.append(f"{quoted(duration)} is read as {value_of(duration, decimal):.6g} {unit}.")
    elif "start" in columns and are_years(columns["start"]):
        unit = "years"
    return readings, unit


def _or_negative(value: float) -> float:
    """So that a bad cell differs from an empty one."""
    return value if value == value else -1.0


def _unit_of(column: Column) -> str:
    units = [word for word in column.words & words.TIME if hours_in(word)]
    is_scaled = column.says(frozenset({"k", "thousand", "thousands", "million", "millions", "x", "per"}))
    units = [f"{unit}s" if len(unit) > 2 and f"{unit}s" in words.TIME else unit for unit in units]
    return units[0] if len(units) == 1 and not is_scaled and not any(map(str.isdecimal, column.name)) else ""


def _dates(columns: dict[str, Column], options: Options, notes: list[str]) -> dict[str, Floats]:
    as_of = None if options.as_of in (None, NONE) else str(options.as_of).strip()

    def read(column: Column, days: Days) -> Floats:
        values = np.array([days.get(cell, np.nan) for cell in column.cells])
        return np.where(values > _NO_END, np.nan, values)

    def in_order(days: Days) -> bool:
        return "start" not in columns or not (read(columns["time"], days) < read(columns["start"], days)).any()

    cells = dict.fromkeys([*(cell for column in columns.values() for cell in column.cells), as_of or ""])
    days, how = days_of(cells, options.date_order, in_order)
    notes += how
    bad = {cell for cell in cells if np.isnan(days.get(cell, np.nan)) and not _is_open_end(cell)}
    for column in columns.values():
        if bad:
            column.refuse(np.array([cell in bad for cell in column.cells]), "is not a date")
    readings = {role: read(column, days) for role, column in columns.items()}
    if as_of is not None:
        if np.isnan(days.get(as_of, np.nan)):
            raise Question(f"the as-of date {quoted(as_of)} is not a date; write it like 2024-12-31", "as_of")
        readings["now"] = np.full(len(readings["time"]), days[as_of])
        for role, column in columns.items():
            column.refuse(np.floor(readings[role]) > days[as_of], "is after the as-of date", "as_of")
        readings["now"] = np.fmax.reduce(list(readings.values()))  # later on that same day
    return readings


def _is_open_end(cell: str) -> bool:
    return is_blank(cell) or words.key(cell) in words.SUSPENDED | words.IN_SERVICE


def _conversion(unit: str, wanted: str | None) -> tuple[float, str]:
    if wanted is None:
        return 1.0, unit
    if (length := hours_in(wanted)) is None:
        raise InputError(f"unknown time unit {quoted(wanted)}; use one such as hours, days, weeks, months or years")
    return float((hours_in(unit) or length) / length), wanted
