"""Which column holds what. A role is given only on evidence; `doubts.py` asks about the columns that are left."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...errors import InputError, quoted, suggestion
from . import vocabulary as words
from .columns import Column, status_key
from .options import NONE, ROLES, Options, Question
from .statuses import says_none_failed, says_whether_running
from .table import DataTable

_COLUMNS_LISTED = 6  # so that a question stays short
_YEARS = 1850, 2200
_TRIES = frozenset({"attempts", "demands", "trials"})
_OF_STARTS = frozenset({"start", "starts", "fts", "demand"})


class Roles:
    """`time` is the age or date at which a life ends, or the upper bound of that. `lower` is the lower bound, `entry`
    when watching began, and `start` the date or reading at which the unit was new."""

    def __init__(self, table: DataTable, options: Options) -> None:
        self.options, self.has_header = options, table.has_header
        self.columns = [Column(*each, table.rows) for each in zip(table.names, table.columns, strict=True)]
        self._given = {role: found for role in ROLES if (found := _named(self.columns, options.column(role)))}
        if len(set(self._given.values())) < len(self._given):
            raise InputError("one column cannot have two roles, such as the time and the status")
        self.ignored = [_named(self.columns, name) for name in options.ignore_column]

    def __getitem__(self, role: str) -> Column:
        return self._given[role]

    def get(self, role: str) -> Column | None:
        return self._given.get(role)

    def is_open(self, *roles: str) -> bool:
        return not any(role in self._given or self.options.column(role) for role in roles)

    def unassigned(self) -> list[Column]:
        return [column for column in self.columns if column not in (*self._given.values(), *self.ignored)]

    def free(self) -> list[Column]:
        return [column for column in self.unassigned() if any(column.cells)]

    def numeric(self, test: Callable[[Column], object]) -> list[Column]:
        return [column for column in self.free() if column.numeric and test(column)]

    def give(self, role: str, candidates: list[Column]) -> None:
        """To the one candidate, unless the user has spoken."""
        if self.is_open(role) and candidates:
            if len(candidates) > 1:
                names, what = " or ".join(map(str, candidates[:_COLUMNS_LISTED])), role.replace("_", " ")
                raise Question(f"the {what} could be in {names}; say which column it is", f"{role}_column")
            self._given[role] = candidates[0]


def assign(table: DataTable, options: Options) -> Roles:
    roles = Roles(table, options)
    if _find_demands(roles):
        return roles
    roles.give("count", roles.numeric(_is_count))
    roles.give("entry", roles.numeric(_is_entry))
    _find_bounds(roles)
    _find_outcome_columns(roles)
    if roles.is_open("failed_count", "suspended_count") and not roles.get("survivors"):
        roles.give("status", _statuses(roles))
    _find_start_and_end(roles)
    roles.give("time", roles.numeric(lambda column: _is_life(column) and not column.says(words.REPAIR)))
    _find_dates(roles)
    _find_time(roles)
    return roles


def status_values(table: DataTable, options: Options) -> list[str]:
    """The values to choose from, once the status column is known."""
    try:
        status = assign(table, replace(options, failed=())).get("status")
    except InputError:
        return []
    return sorted(status.values) if status else []


def _named(columns: list[Column], name: str | None) -> Column | None:
    if name is None:
        return None
    matches = [c for c in columns if c.name == name] or [c for c in columns if words.key(c.name) == words.key(name)]
    if len(matches) > 1:
        raise InputError(f"several columns are named {quoted(name)}; give the column's number instead")
    if matches or name.casefold() == NONE:
        return matches[0] if matches else None
    if name.isdecimal() and len(name) < 5 and 1 <= int(name) <= len(columns):
        return columns[int(name) - 1]
    raise InputError(f"there is no column {quoted(name)}; {suggestion(name, [column.name for column in columns])}")


def _is_life(column: Column) -> bool:
    return column.says(words.TIME) and not column.says(words.DOWNTIME | {"id", "serial"})


def _is_count(column: Column) -> bool:
    counts_up = len(column.sample) > 4 and (np.diff(column.rough) == 1).all()
    counts_units = words.key(column.name) in words.COUNT or words.counted_thing(column.name) in words.ASSET
    return counts_units and not (column.numbers_rows or counts_up)


def _is_entry(column: Column) -> bool:
    if column.says(words.SERIAL | words.CONDITIONS) or column.numbers_rows or column.binary:
        return False
    return column.says(words.ENTRY) or column.says(words.BEGINNING, words.WATCHING)


def _is_last_seen_good(column: Column) -> bool:
    return column.says(words.LAST, words.SEEN_GOOD) and not column.says({"since", "result"} | words.CONDITIONS)


def _find_demands(roles: Roles) -> bool:
    """Counts of demands and of failures; or a row for each demand, with its result."""
    if roles.get("time"):
        return False
    failures = roles.numeric(lambda column: column.says(words.FAILURES | {"unsuccessful"}) and column.whole)
    of_starts = [column for column in failures if column.says(_OF_STARTS)]
    timed = roles.numeric(_is_life)
    if of_starts or not timed:
        failures = of_starts or [each for each in failures if not each.binary or each.says({"failures", "fails"})]
        if failures or roles.get("failed_count"):
            others = roles.numeric(lambda column: column not in failures and not column.says(words.SERIAL - {"no"}))
            demands = [each for each in others if each.says(words.DEMANDS) and not each.says(words.SUCCESSES)]
            roles.give("demands", demands or [each for each in others if each.says(words.SUCCESSES)])
    successes = roles.numeric(lambda column: column.says(words.SUCCESSES) and column.whole)
    if successes and not (failures or timed):
        roles.give("demands", roles.numeric(lambda column: column.says(words.DEMANDS) and column not in successes))
    if roles.get("demands"):
        roles.give("failed_count", failures or roles.numeric(lambda column: column.says(words.FAILURES)) or successes)
        if not roles.get("failed_count"):
            raise Question("no column looks like a count of failures; say which it is", "failed_count_column")
        return True
    results = [each for each in roles.free() if each.values & (words.STARTED - words.IN_SERVICE)]
    results = [each for each in results if each.values <= words.STARTED | words.NOT_STARTED]
    if results and not timed and sum(each.dated for each in roles.free()) < 2:
        roles.give("status", results)
        roles.give("count", roles.numeric(_is_count))
        return bool(roles.get("status"))
    return False


def _find_bounds(roles: Roles) -> None:
    lower = roles.numeric(lambda column: column.says_only(words.LOWER - {"min"}) or column.words == {"min"})
    upper = [each for each in roles.unassigned() if each.says_only(words.UPPER, words.FAILURES)]
    upper = [each for each in upper if each.numeric or not each.sample]
    if (time := roles.get("time")) and time.says_only(words.UPPER):
        upper = [time]
    if roles.is_open("lower") and lower and upper:
        roles.give("lower", lower)
    roles.give("lower", roles.numeric(_is_last_seen_good))
    if roles.get("lower"):
        found = roles.numeric(lambda column: column.says(words.FOUND) and not column.says(words.HOW_MANY))
        roles.give("time", upper or found)


def _find_outcome_columns(roles: Roles) -> None:
    """Failures and survivors in columns of their own: as times, or as counts beside a time."""
    if roles.get("status") or any(_holds_statuses(column) for column in roles.free()):
        return
    failures = roles.numeric(lambda c: c.says(words.FAILURES) and not c.says(words.STILL_GOOD | words.CONDITIONS))
    survivors = roles.numeric(lambda c: c.says(words.STILL_GOOD) and not c.says(words.FAILURES | {"left"}))
    timed = roles.get("time") or roles.numeric(lambda c: _is_life(c) and c not in (*failures, *survivors))
    if not timed or (roles.get("time") in roles.columns and roles["time"].says(words.FAILURES)):
        survivors = [
            each for each in survivors if each.says(words.SURVIVORS | {"still"}) or (failures and _is_ragged(each))
        ]
        lives = [each for each in failures if not each.binary]
        if (lives or roles.get("time")) and any(each.says(words.HOW_MANY) for each in (*lives, *survivors)) is False:
            roles.give("survivors", [each for each in survivors if not each.binary])
        if roles.get("survivors"):
            roles.give("time", lives)
        if roles.get("survivors") or not timed:
            return
    failures, survivors = ([c for c in each if c.whole and not c.says(words.TIME)] for each in (failures, survivors))
    if (
        not failures
        and len(left := roles.numeric(lambda c: c.says(words.REMAINING) and c.whole and not _is_life(c))) == 1
    ):
        roles.give("suspended_count", left)
    is_status = all(each.binary for each in failures) and not survivors
    if roles.is_open("status") and not roles.options.failed and failures and not is_status:
        roles.give("failed_count", failures)
    if roles.get("failed_count"):
        roles.give("suspended_count", survivors)
        roles.give(
            "count", roles.numeric(lambda c: c.says(words.INSPECTED | words.AT_RISK) and not _is_life(c) and c.whole)
        )


def _is_ragged(column: Column) -> bool:
    return "" in column.cells or not column.says(words.TIME)


def _holds_statuses(column: Column) -> bool:
    return bool(column.values) and column.values <= words.FAILED | words.SUSPENDED


def _statuses(roles: Roles) -> list[Column]:
    columns = [column for column in roles.free() if not column.dated]
    lone_numbers = not roles.get("time") and sum(c.numeric or c.dated for c in roles.free()) == 1
    known, failed = words.FAILED | words.SUSPENDED, set(map(status_key, roles.options.failed))
    all_known = known | words.IN_SERVICE | words.FOUND_FAILED

    def evidence(column: Column) -> int:
        if column.numeric and (lone_numbers or (not column.binary and column.says(words.TIME))):
            return 0
        if column.numeric and (not column.values or are_years(column)):
            return 0
        if column.values and column.values <= all_known and column.values & (known | words.FOUND_FAILED - {"left"}):
            return 3 if column.values <= known or column.values & (words.FAILED | words.FOUND_FAILED) else 2
        if words.key(column.name) in words.STATUS or says_none_failed(column) or says_whether_running(column):
            return 2
        coded = column.values == {"0", "1"} or bool(column.values & (known - {"c", "s", "f"}) and not column.aside)
        return int(coded or column.values >= {"f", "s"} or bool(column.values and column.says(words.STATUS)))

    holding = [column for column in columns if column.values & failed and evidence(column)]
    scores = {column: evidence(column) for column in holding or columns}
    return [column for column, score in scores.items() if score == max(scores.values()) > 0]


def _find_start_and_end(roles: Roles) -> None:
    """A numeric start and end may be bounds, ages while watched, or readings of a clock."""
    starts = roles.numeric(lambda c: c.says_only(words.INSTALLED, {"year", "date"} | words.REMOVED - words.ENDING))
    ends = roles.numeric(lambda c: c.says_only(words.REMOVED | words.FAILURES, {"year", "date"}) and c not in starts)
    if time := roles.get("time"):
        ends = [time]
    elif roles.numeric(lambda column: _is_life(column) and column not in (*starts, *ends)):
        ends = []
    if roles.get("lower") or roles.get("entry") or roles.get("start"):
        roles.give("time", ends)
    if not (len(starts) == len(ends) == 1 and roles.is_open("lower", "entry", "start")):
        return
    (start,), (end,), status = starts, ends, roles.get("status")
    if are_years(start) and are_years(end):
        roles.give("start", starts)
    elif are_years(start):
        return
    elif (status and status.values & words.FOUND_FAILED) or (
        not status and (roles.get("count") or roles.get("failed_count") or start.says({"from"}))
    ):
        roles.give("lower", starts)
    elif status and start.says(words.BEGINNING, {"age"}):
        roles.give("entry", starts)
    else:
        raise Question(
            f"{start} could be the age at which watching began (entry), the last age at which the unit was seen to "
            f"work (lower), or a clock's reading when it was new (start), with {end} as the time; say which",
            "entry_column",
            "lower_column",
            "start_column",
            "ignore_column",
        )
    roles.give("time", ends)


def are_years(column: Column) -> bool:
    values = column.rough[np.isfinite(column.rough)]
    return not column.says(words.TIME - {"years"}) and bool(((values > _YEARS[0]) & (values < _YEARS[1])).all())


def _find_dates(roles: Roles) -> None:
    if (time := roles.get("time")) and not (time.dated or not time.sample):
        return

    def dated(test: Callable[[Column], bool], or_empty: bool = False) -> list[Column]:
        return [each for each in roles.unassigned() if (each.dated or (or_empty and not each.sample)) and test(each)]

    def is_end(column: Column) -> bool:
        return column.says(words.REMOVED | words.FAILURES | words.FOUND | {"as"}) and not _is_last_seen_good(column)

    if not (time or dated(lambda _: True)):
        return
    roles.give("entry", dated(lambda column: column.says(words.BEGINNING, words.WATCHING)))
    roles.give(
        "start",
        dated(
            lambda c: (
                c.says(words.INSTALLED)
                and not c.says(words.DOWNTIME | words.REPAIR | words.LAST | words.RETURNED)
                and not is_end(c)
            )
        ),
    )
    if not (roles.get("start") or time or any(each.says(words.ASSET) for each in roles.free()) or roles.get("id")):
        return
    if not roles.get("start") and roles.numeric(_may_be_life):
        return
    failures = dated(lambda column: column.says(words.FAILURES | words.FOUND) and is_end(column), or_empty=True)
    roles.give("time", failures or dated(is_end) or dated(lambda column: column.words <= words.DATE | {"event"}))
    if (time := roles.get("time")) and time.says(words.FOUND):
        roles.give("lower", dated(_is_last_seen_good))
    if time and roles.get("start"):
        roles.give("survivors", dated(is_end))


def _may_be_life(column: Column) -> bool:
    if column.aside or column.numbers_rows or column.values == {"1"} or column.like_serials:
        return False
    return not column.says(words.DOWNTIME | words.REPAIR | words.CONDITIONS | words.HOW_MANY | words.GROUP | _TRIES)


def may_be_demands(roles: Roles) -> bool:
    """A count of demands, and another count that is no larger."""
    counts = roles.numeric(lambda column: column.whole and not column.aside)
    demands = [column for column in counts if column.says(words.DEMANDS)]
    return any(other is not each and (other.rough <= each.rough).all() for each in demands for other in counts)


def _find_time(roles: Roles) -> None:
    """Without a header that says so: the only numbers that can be lives, or the only ones at all."""
    if not roles.is_open("time"):
        return
    free = roles.free()
    if not (roles.get("start") or may_be_demands(roles)):
        roles.give("time", roles.numeric(_may_be_life))
    if not (roles.get("status") or any(column.dated for column in free)):  # repair times are fitted too
        roles.give("time", roles.numeric(_is_life))
    if len(free) == 1 and not free[0].says(words.SERIAL | words.ASSET):
        lone = not (roles.has_header and roles.get("status") and not free[0].says(words.FAILURES))
        roles.give("time", roles.numeric(lambda _: lone))
