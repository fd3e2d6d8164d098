"""Which column holds the times, which the status and which the counts."""

from dataclasses import dataclass, replace

from ...errors import InputError, quoted, suggestion
from ...numerics.lazy import lazy
from . import vocabulary as words
from .numerals import is_number
from .options import NO_COLUMN, Options, Question
from .sheets import SAMPLE
from .table import DataTable

_MOST_VALUES = 40  # a column with more different cells is no status
_COLUMNS_LISTED = 6  # so that a question stays short


def status_key(cell: str) -> str:
    """The same for "Failed" and "FAILED", and for 1 and 1.0."""
    if not is_number(cell):
        return words.key(cell) or cell
    plain = cell.replace(",", ".")
    return (plain.rstrip("0").rstrip(".") or "0") if "." in plain else cell


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: list[str]

    @lazy
    def numeric(self) -> bool:
        sample = [cell for cell in self.cells[:SAMPLE] if cell]
        return len(sample) > 0 and 2 * sum(map(is_number, sample)) >= len(sample)

    @lazy
    def values(self) -> set[str]:
        """Its different values, if they are few."""
        cells = set(self.cells) - {""}
        return set(map(status_key, cells)) if len(cells) <= _MOST_VALUES else set()

    @property
    def numbers_rows(self) -> bool:
        counted = [[str(start + n) for n in range(min(len(self.cells), SAMPLE))] for start in (0, 1)]
        return len(self.cells) > 2 and self.cells[:SAMPLE] in counted

    @property
    def aside(self) -> bool:
        return words.mentions(self.name, words.ASIDE) and words.key(self.name) not in words.COUNT


@dataclass(frozen=True)
class Roles:
    time: Column
    status: Column | None
    count: Column | None
    unused: list[Column]


def assign(table: DataTable, options: Options) -> Roles:
    columns = [Column(name, cells) for name, cells in zip(table.names, table.columns, strict=True)]
    time, status, count = given = [
        _named(columns, name) for name in (options.time_column, options.status_column, options.count_column)
    ]
    if len(set(filter(None, given))) < len(list(filter(None, given))):
        raise InputError("the time, status and count must be in different columns")

    def free() -> list[Column]:
        return [column for column in columns if column not in (time, status, count) and any(column.cells)]

    if options.count_column is None:
        count = _one(
            [c for c in free() if words.key(c.name) in words.COUNT and c.numeric and not c.numbers_rows], "count"
        )
    if options.status_column is None:
        status = _status(free(), options, lone_numbers=time is None and sum(c.numeric for c in free()) == 1)
    time = time or _time(free())
    if options.status_column is None and status is None:
        _check_no_status([column for column in columns if column not in (time, count)], options)
    if options.count_column is None and count is None:
        _check_no_count(free(), table.has_header)
    return Roles(time, status, count, free())


def status_values(table: DataTable, options: Options) -> list[str]:
    """The values to choose from, once the status column is known."""
    try:
        status = assign(table, replace(options, failed=())).status
    except InputError:
        return []
    return sorted(status.values) if status else []


def _named(columns: list[Column], name: str | None) -> Column | None:
    if name is None:
        return None
    matches = [c for c in columns if c.name == name] or [c for c in columns if words.key(c.name) == words.key(name)]
    if len(matches) > 1:
        raise InputError(f"several columns are named {quoted(name)}; give the column's number instead")
    if matches or name.casefold() == NO_COLUMN:
        return matches[0] if matches else None
    if name.isdecimal() and len(name) < 5 and 1 <= int(name) <= len(columns):
        return columns[int(name) - 1]
    raise InputError(f"there is no column {quoted(name)}; {suggestion(name, [column.name for column in columns])}")


def _one(columns: list[Column], role: str) -> Column | None:
    if len(columns) > 1:
        names = " or ".join(quoted(column.name) for column in columns[:_COLUMNS_LISTED])
        raise Question(f"the {role} could be in {names}; say which column it is", f"{role}_column")
    return columns[0] if columns else None


def _time(columns: list[Column]) -> Column:
    numeric = [column for column in columns if column.numeric]
    named = [column for column in numeric if words.mentions(column.name, words.TIME)]
    plausible = [c for c in numeric if not (c.aside or c.numbers_rows or c.values == {"1"})]
    if time := _one(named or plausible or (numeric if len(columns) == 1 else []), "time"):
        return time
    raise Question("no column looks like a column of times; say which it is", "time_column")


def _status(columns: list[Column], options: Options, lone_numbers: bool) -> Column | None:
    known, failed = words.FAILED | words.SUSPENDED, set(map(status_key, options.failed))

    def evidence(column: Column) -> int:
        if column.numeric and (
            lone_numbers or (words.mentions(column.name, words.TIME) and not column.values <= {"0", "1"})
        ):
            return 0
        if column.values and column.values <= known:
            return 3
        if words.key(column.name) in words.STATUS:
            return 2
        coded = column.values == {"0", "1"} or bool(column.values & (known - {"c", "s", "f"}) and not column.aside)
        return int(
            coded or column.values >= {"f", "s"} or bool(column.values and words.mentions(column.name, words.STATUS))
        )

    holding = [column for column in columns if column.values & failed and evidence(column)]
    scores = {column: evidence(column) for column in holding or columns}
    return _one([column for column, score in scores.items() if score == max(scores.values()) > 0], "status")


def _check_no_status(columns: list[Column], options: Options) -> None:
    """Taking survivors for failures would give a plausible wrong fit, so anything like a status is asked about."""
    for column in columns:
        if not any(column.cells) and words.key(column.name) in words.STATUS:
            reason = f"{quoted(column.name)} is empty; name the status column, or say that there is none"
            raise Question(reason, "status_column")
        marks = len(column.values)
        if "" in column.cells:
            marks += 1
        if column.values and marks in (2, 3) and len(column.cells) > marks and not column.aside:
            seen = ", ".join(map(quoted, sorted(column.values)))
            reason = f"{quoted(column.name)} holds {seen}, which might tell failures from suspensions"
            raise Question(f"{reason}; name the status column, or say that there is none", "status_column")
    if options.failed:
        raise Question(
            "a value for failures was given, but no column looks like a status; say which it is", "status_column"
        )


def _check_no_count(columns: list[Column], has_header: bool) -> None:
    for column in columns:
        hinted = not has_header or words.mentions(column.name, words.COUNT)
        whole = all(cell.isdecimal() for cell in column.cells[:SAMPLE])
        if hinted and whole and not (column.aside or column.numbers_rows or column.values == {"1"}):
            reason = f"{quoted(column.name)} might count the units in each row"
            raise Question(f"{reason}; name the count column, or say that there is none", "count_column")
