"""Dates as people write them, as days. dateutil and pandas would guess the order of day and month cell by cell."""

import datetime
import math
import re
from collections.abc import Callable, Collection, Mapping

from ...errors import InputError, quoted
from .options import CHOICES, Question

_MONTHS = {
    name: number
    for number, names in enumerate(
        [
            "jan january januar",
            "feb february februar",
            "mar march mär märz mrz",
            "apr april",
            "may mai",
            "jun june juni",
            "jul july juli",
            "aug august",
            "sep sept september",
            "oct october okt oktober",
            "nov november",
            "dec december dez dezember",
        ],
        1,
    )
    for name in names.split()
}
_CLOCK = (
    r"(?:(?:T|,?\s+)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?\s*(?P<half>[ap]m)?"
    r"\s*(?:Z|UTC|(?P<sign>[+-])(?P<zone>\d\d):?(?P<zone_minutes>\d\d))?)?"
)
_NAME = "|".join(_MONTHS)
_FORMS = [
    re.compile(form + _CLOCK, re.IGNORECASE | re.ASCII)
    for form in (
        r"(?P<y>\d{4})(?P<mark>[-/.])(?P<m>\d{1,2})(?P=mark)(?P<d>\d{1,2})",
        r"(?P<a>\d{1,2})(?P<mark>[-/.])(?P<b>\d{1,2})(?P=mark)(?P<c>\d{4}|\d\d)",
        rf"(?P<d>\d{{1,2}})(?:st|nd|rd|th)?[-/. ]*(?P<m>{_NAME})[-/., ]*(?P<y>\d{{4}}|\d\d)",
        rf"(?P<m>{_NAME})[-/. ]+(?P<d>\d{{1,2}})(?:st|nd|rd|th)?[-/, ]+(?P<y>\d{{4}}|\d\d)",
        r"(?P<y>(?:19|20)\d\d)-(?P<m>\d\d)",
    )
]
PACKED = re.compile(r"(?P<y>(?:19|20)\d\d)(?P<m>0[1-9]|1[0-2])(?P<d>[0-3]\d)", re.ASCII)  # as a number, too
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_NEXT_CENTURY = 50  # two-digit years below it are 20xx
_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}

Fields = Mapping[str, str | None]
Days = dict[str, float]


def is_date(cell: str) -> bool:
    return any(form.fullmatch(cell) for form in _FORMS)


def days_of(cells: Collection[str], order: str | None, in_order: Callable[[Days], bool]) -> tuple[Days, list[str]]:
    """Each cell that has the form of a date, as a number of days or NaN; and notes on how they were read.
    `in_order` says whether a reading has no life end before it begins."""
    plain = {cell: day for cell in cells if (day := _iso_days(cell))}
    fields = {cell: found for cell in cells if cell not in plain and (found := _fields(cell))}
    unclear = {cell: own for cell, own in fields.items() if "a" in own}
    clear = plain | {cell: _days(own, "") for cell, own in fields.items() if cell not in unclear}
    short = any(len(own.get("y") or own.get("c") or "") == 2 for own in fields.values())
    notes = [f"Years of two digits are read as 19{_NEXT_CENTURY} to 20{_NEXT_CENTURY - 1}."] if short else []
    if not unclear:
        return clear, notes
    orders = [order] if order else CHOICES["date_order"]
    readings = {each: {cell: _days(own, each) for cell, own in unclear.items()} for each in orders}
    order = order or _certain_order(readings, lambda days: in_order(clear | days))
    return clear | readings[order], [f"Dates are read as {_ORDERS[order]}.", *notes]


def _certain_order(readings: dict[str, Days], in_order: Callable[[Days], bool]) -> str:
    impossible = {order: [cell for cell, day in days.items() if math.isnan(day)] for order, days in readings.items()}
    possible = [order for order in readings if not impossible[order]]
    if len(possible) > 1 and "ymd" in possible and not in_order(readings["ymd"]):
        possible.remove("ymd")
    if not possible:
        one, other = ([c for c in impossible[a] if c not in impossible[b]] for a, b in (("mdy", "dmy"), ("dmy", "mdy")))
        if one and other:
            raise InputError(f"the dates are in two orders: {quoted(one[0])} has the day first, {quoted(other[0])} not")
        return min(readings, key=lambda order: len(impossible[order]))  # the bad cell is then reported with its row
    first, *others = (readings[order] for order in possible)
    if example := next((cell for cell, day in first.items() if any(days[cell] != day for days in others)), None):
        dates = [f"{datetime.date.fromordinal(int(readings[each][example]))} ({each})" for each in possible]
        raise Question(f"{quoted(example)} could be {' or '.join(dates)}; say in which order dates are", "date_order")
    return possible[0]


def _iso_days(cell: str) -> float | None:
    """The form of every workbook's dates, read five times as fast as the others."""
    try:
        at = datetime.datetime.fromisoformat(cell) if _ISO.fullmatch(cell) else None
    except ValueError:
        return None
    return at.toordinal() + (at.hour + at.minute / 60 + at.second / 3600) / 24 if at else None


def _fields(cell: str) -> Fields | None:
    for form in (*_FORMS, PACKED):
        if match := form.fullmatch(cell):
            return match.groupdict()
    return None


def _days(fields: Fields, order: str) -> float:
    parts = dict(zip(order, (fields["a"], fields["b"], fields["c"]), strict=True)) if order else fields
    year, month = parts["y"] or "", (parts["m"] or "").lower()
    century = 0 if len(year) == 4 else 2000 if int(year) < _NEXT_CENTURY else 1900
    try:
        day = datetime.date(century + int(year), _MONTHS.get(month) or int(month), int(parts.get("d") or 1))
    except ValueError:
        return math.nan
    return day.toordinal() + (_time_of_day(fields) if fields.get("hour") else 0.0)


def _time_of_day(fields: Fields) -> float:
    hour, minute, second = (float(fields[name] or 0) for name in ("hour", "minute", "second"))
    if hour > 24 or minute >= 60 or second > 60:
        return math.nan
    if half := fields["half"]:
        hour = hour % 12 + (12 if half.lower() == "pm" else 0)
    if sign := fields["sign"]:
        hour, minute = hour - float(f"{sign}{fields['zone']}"), minute - float(f"{sign}{fields['zone_minutes']}")
    return (hour + minute / 60 + second / 3600) / 24
