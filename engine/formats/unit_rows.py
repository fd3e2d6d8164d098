"""A system's units as rows of text, to and from a spreadsheet."""

import copy
import csv
import io
import re

from ..distributions import TYPICAL, Slot
from ..errors import InputError, LimitError, quoted, suggestion
from ..models.system.components import MOST_UNITS, checked_name
from ..models.system.editing.arranging import new_unit
from ..models.system.editing.design import Design
from ..models.system.editing.lookup import Data, find, names
from ..models.system.editing.unit_fields import FIELDS, MEANS, set_family, set_field, value_of
from ..schema.parameters import Kind
from ..schema.time_units import hours_in, same_unit
from .typed_numbers import Reading, derived_text, read_number

FAMILIES = {TYPICAL[name].title: name for name in Slot("", "").families()}
COLUMNS = {"name": "Name", **{key: field.label for key, field in FIELDS.items()}, "family": "Life"}
_OTHER_NAMES = {"unit": "name", "mttf": "life", "mean life": "life", "mttr": "repair", "mean repair": "repair"}
_MOST_CHARACTERS = 200_000
_SUMS = ("total", "totals", "subtotal", "grand total", "sum", "average", "mean")
_DECIMAL_COMMA, _THOUSANDS_POINT = re.compile(r"[\d.]+,\d"), re.compile(r"[1-9]\d{0,2}\.\d{3}(?![\d,])")
_WITH_UNIT = re.compile(r"(.*?)\s*[(\[](.*)[)\]]")


def header(time_unit: str) -> dict[str, str]:
    timed = {key for key, field in FIELDS.items() if field.kind is Kind.TIME and time_unit}
    return {key: f"{label} ({time_unit})" if key in timed else label for key, label in COLUMNS.items()}


def cell_text(unit: Data, key: str) -> str:
    if key == "name":
        return str(unit["name"])
    if key == "family":
        return TYPICAL[unit["life"]["family"]].title
    value = value_of(unit, key)
    return derived_text(value) if isinstance(value, int | float) else ""


def set_cell(system: Data, units: list[str], key: str, text: str, time_unit: str) -> Reading | None:
    """Any column but the name. Gives how a number was read."""
    if key == "family":
        known = {title.lower(): family for title, family in FAMILIES.items()}
        if text.lower() not in known:
            raise InputError(f"there is no kind of life called {quoted(text)}; {suggestion(text, FAMILIES)}")
        for name in units:
            set_family(system, name, known[text.lower()])
        return None
    field = FIELDS[key]
    if not text.strip() and not field.or_null:
        raise InputError("it cannot be empty")
    reading = read_number(text, field.kind, time_unit, mean_time=key in MEANS) if text.strip() else None
    set_field(system, units, key, reading.value if reading else None)
    return reading


def paste(design: Design, text: str, time_unit: str) -> None:
    """Rows under a header. A known name changes that unit; a new one adds a unit in series."""
    (_, titles), *rows = _rows(text)
    columns, system = _columns(titles, time_unit), design.system
    _check_points(rows, [place for place, key in enumerate(columns) if key != "name"])
    seen, added, before = dict[str, Data](), list[str](), copy.deepcopy(system["units"])
    for number, cells in rows:
        if any(cells[len(columns) :]):
            raise InputError(f"row {number} has {len(cells)} cells, but the header only {len(columns)}")
        row = {key: (cell, own_unit) for (key, own_unit), cell in zip(columns.items(), cells, strict=False)}
        name = re.sub(r"^'(?=\s*[=+@-])", "", row.pop("name", ("", ""))[0])  # as our own download guards it
        try:
            if name in seen:
                raise InputError(f"{quoted(name)} has a row already")
            if not find(system, "units", name):
                if name.casefold().rstrip(":") in _SUMS:
                    raise InputError(f"{quoted(name)} looks like a sum of the rows and not a unit; leave it out")
                _add(system, name, has_life=bool(row.get("life", ("",))[0]))
                added.append(name)
            _fill(system, name, row, time_unit)
            if other := next((own for own, unit in seen.items() if unit != find(system, "units", own)), None):
                raise InputError(
                    f"{quoted(other)} shares a beta factor with {quoted(name)}, so their failures must be alike"
                )
            seen[name] = copy.deepcopy(find(system, "units", name) or {})
        except InputError as error:
            raise InputError(f"row {number}: {error.reason}") from None
    tied = [unit["name"] for unit in before if unit["name"] not in seen and unit not in system["units"]]
    lists = {"New units, in series with all else": added, "Changed with them, by a beta factor": tied}
    said = [f"{what}: {', '.join(units)}." for what, units in lists.items() if units]
    design.notes.append(" ".join([f"Rows read: {len(rows)}.", *said]))


def _check_points(rows: list[tuple[int, list[str]]], places: list[int]) -> None:
    """Beside a decimal comma, the point of 20.000 may be there for the thousands."""
    numbers = [(row, cell) for row, cells in rows for place, cell in enumerate(cells) if place in places]
    comma = next((cell for _, cell in numbers if _DECIMAL_COMMA.match(cell)), None)
    for row, cell in numbers:
        if comma and _THOUSANDS_POINT.match(cell):
            raise InputError(
                f"row {row}: {quoted(cell)} can be read two ways, since {quoted(comma)} has a decimal comma; "
                "write it without the point"
            )


def _rows(text: str) -> list[tuple[int, list[str]]]:
    if len(text) > _MOST_CHARACTERS:
        raise LimitError(f"pasted rows can have at most {_MOST_CHARACTERS:,} characters")
    text = text.removeprefix("\ufeff")
    first = next((line for line in text.splitlines() if line.strip()), "")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=next((mark for mark in "\t;" if mark in first), ","))
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        raise InputError(f"row {reader.line_num} cannot be read: {error}") from None
    if len(rows) < 2:
        raise InputError("paste a header row, such as Name, MTBF, Repair time, and a row for each unit below it")
    if len(rows) > MOST_UNITS + 1:
        raise LimitError(f"a system can have at most {MOST_UNITS} units, and there are {len(rows) - 1:,} rows")
    return rows


def _columns(titles: list[str], time_unit: str) -> dict[str, str]:
    """Each column's key, and the unit that its header gives if that is not the scenario's own."""
    known, columns = {label.lower(): key for key, label in COLUMNS.items()} | _OTHER_NAMES, dict[str, str]()
    while titles and not titles[-1]:
        titles.pop()
    for title in titles:
        label, own_unit = found.groups() if (found := _WITH_UNIT.fullmatch(title)) else (title, "")
        if (key := known.get(" ".join(label.lower().split()))) is None:
            raise InputError(f"there is no column called {quoted(title)}; {suggestion(label, COLUMNS.values())}")
        if key in columns:
            raise InputError(f"the column {quoted(COLUMNS[key])} comes twice")
        is_time = key in FIELDS and FIELDS[key].kind is Kind.TIME
        is_own = not own_unit or (is_time and same_unit(own_unit, time_unit))
        if not (is_own or (hours_in(own_unit) if is_time else own_unit == "%" and key in FIELDS)):
            raise InputError(f"the unit of the column {quoted(title)} is not understood")
        columns[key] = "" if is_own else own_unit
    if "name" not in columns:
        raise InputError("the header needs a column called Name")
    return columns


def _add(system: Data, name: str, has_life: bool) -> None:
    if name in names(system):
        raise InputError(f"the name {quoted(name)} is already used")
    if near := next((each for each in names(system) if each.casefold().split() == name.casefold().split()), None):
        raise InputError(f"{quoted(name)} is nearly the name of {quoted(near)}; write it the same, or more unlike")
    unit = new_unit(checked_name(name))
    if not has_life:
        raise InputError(f"{quoted(name)} is a new unit, and needs an MTBF")
    system["units"].append(unit)
    system["structure"]["of"].append(name)


def _fill(system: Data, name: str, row: dict[str, tuple[str, str]], time_unit: str) -> None:
    """An empty share stays as it is. So does a cell that says what the table does, which keeps all of its digits."""
    unit = find(system, "units", name) or {}
    changed = {key: each for key, each in row.items() if each[1] or each[0] != cell_text(unit, key)}
    for key, (text, own_unit) in changed.items():
        if text or (key in FIELDS and FIELDS[key].or_null):
            is_bare = not re.search(r"[^\d\s.,'eE+-]", text)
            try:
                set_cell(system, [name], key, f"{text} {own_unit}".strip() if text and is_bare else text, time_unit)
            except InputError as error:
                raise InputError(f"{COLUMNS[key]}: {error.reason}") from None
