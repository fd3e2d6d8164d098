"""Questions about columns that have no role, where taking no notice of them could give a plausible wrong fit."""

import re

import numpy as np

from ...errors import quoted
from . import vocabulary as words
from .columns import Column
from .options import Question
from .roles import Roles, may_be_demands
from .sheets import rows_listed
from .workbook_process import UNCOMPUTED

_STILL_RUNNING = re.compile(
    r"\b(still|running|suspended|censored|survived|unfailed|in service|not failed|no failure)\b"
)
_NEARLY_ALL = 0.9
_SIZEABLE = 0.2  # of a life: a column that never comes near this is no age of the same unit
_FEW = 5  # a column of counts has some this small


def check_time(roles: Roles) -> None:
    if roles.get("time"):
        return
    if any(column.dated for column in roles.free()):
        reason = "say which dates end the lives (the time), and which begin them (the start)"
        raise Question(f"no column looks like a column of ages; {reason}", "time_column", "start_column")
    if may_be_demands(roles):
        reason = "say which column has the times; or, if these are demands, which counts their failures"
        raise Question(f"no column looks like a column of times; {reason}", "time_column", "failed_count_column")
    raise Question("no column looks like a column of times; say which it is", "time_column")


def check_the_rest(roles: Roles) -> None:
    tells_outcome = any(roles.get(role) for role in ("survivors", "failed_count", "suspended_count"))
    if roles.is_open("status") and not tells_outcome:
        _check_no_status(roles)
    if roles.is_open("count"):
        _check_no_count(roles)
    _check_failed_counts(roles)
    for column in roles.free():
        if column.values & (words.FOUND_FAILED - {"left"}):
            reason = f"{column} says that some failures were found only later; name it as the status, or ignore it"
            raise Question(reason, "status_column", "ignore_column")
        if roles["time"].dated and column.dated:
            _check_date(roles, column)
        elif column.numeric and not _is_understood(roles, column):
            _check_numbers(roles, column)


def _check_no_status(roles: Roles) -> None:
    """Taking survivors for failures would give a plausible wrong fit, so anything like a status is asked about."""
    how = "name the status column, or say that there is none"
    for column in roles.unassigned():
        if not any(column.cells) and words.key(column.name) in words.STATUS:
            raise Question(f"{column} is empty; {how}", "status_column")
        if running := next(
            (cell for cell in dict.fromkeys(column.cells) if _STILL_RUNNING.search(words.key(cell))), None
        ):
            raise Question(
                f"{column} says {quoted(running)}, so not every row may be a failure; {how}", "status_column"
            )
        marks = len(column.values)
        if "" in column.cells:
            marks += 1
        if column.values and marks in (2, 3) and len(column.cells) > marks and not column.aside:
            seen = ", ".join(map(quoted, sorted(column.values)))
            raise Question(f"{column} holds {seen}, which might tell failures from suspensions; {how}", "status_column")
    if roles.options.failed:
        raise Question(
            "a value for failures was given, but no column looks like a status; say which it is", "status_column"
        )
    if roles["time"].says(words.FAILURES, words.SURVIVORS):
        raise Question(f"{roles['time']} holds both failures and suspensions; {how}", "status_column")


def _check_no_count(roles: Roles) -> None:
    for column in roles.free():
        hinted = not roles.has_header or column.says(words.COUNT)
        whole = all(cell.isdecimal() for cell in column.cells[: len(column.rough)])
        if hinted and whole and not (column.aside or column.numbers_rows or column.values == {"1"}):
            reason = f"{column} might count the units in each row"
            raise Question(f"{reason}; name the count column, or say that there is none", "count_column")


def _check_failed_counts(roles: Roles) -> None:
    """Failures beside a time may also be all that one unit had in so many hours of service."""
    failures, total = roles.get("failed_count"), roles.get("count")
    for column in roles.free() if failures and not total else ():
        could_be_all = column.whole and not (
            column.aside or column.numbers_rows or column.says(words.CONDITIONS | words.TIME)
        )
        if failures and could_be_all and roles.is_open("count") and (column.rough >= failures.rough).all():
            reason = f"{column} may be how many units each row had, of which {failures} failed; say so, or ignore it"
            raise Question(reason, "count_column", "ignore_column")
    if not failures or roles.options.ages in ("totals", "separate"):
        return
    is_named = roles.options.failed_count_column or roles.options.count_column
    if total and not (total.says(words.INSPECTED | words.AT_RISK) or is_named):
        reason = f"{failures} may count the failures among the {total} of each row; if so, name it"
        raise Question(reason, "failed_count_column", "ignore_column")
    by_asset = any(column.says(words.ASSET) for column in roles.free()) or roles["time"].says({"total", "exposure"})
    if by_asset and not (total or roles.get("suspended_count")):
        raise Question(
            f"{failures} may count a unit's failures over all of {roles['time']}, which gives a constant rate and no "
            "shape; or so many units may have failed at that age. Say whether the ages are totals or separate",
            "ages",
        )


def _is_understood(roles: Roles, column: Column) -> bool:
    if column.says(words.ENTRY | words.BEGINNING | words.SEEN_GOOD | words.SURVIVORS) and not column.says(words.SERIAL):
        return column.says(words.DOWNTIME | words.REPAIR | words.CONDITIONS)
    if column.says(words.DOWNTIME | words.REPAIR | words.CONDITIONS | words.GROUP) or column.numbers_rows:
        return True
    if column.says(words.TIME):  # another measure of age, which the user has passed over
        is_another = column.words & words.TIME != roles["time"].words & words.TIME or column.says({"total"})
        return is_another and column.words <= words.FILLER and roles.options.time_column is not None
    return column.aside or len(column.values) == 1 or not roles.has_header


def _check_numbers(roles: Roles, column: Column) -> None:
    if uncomputed := [row for row, cell in zip(column.rows, column.cells, strict=True) if cell == UNCOMPUTED]:
        reason = f"{column} has formulas with no stored value, in {rows_listed(uncomputed)}"
        raise Question(f"{reason}; open the workbook and save it again, or ignore the column", "ignore_column")
    values, times = column.rough, roles["time"].rough
    both = np.isfinite(values) & (times > 0)
    shares = values[both] / times[both]
    if column.binary or not len(shares) or np.nanmin(values) < 0:
        return
    if roles.is_open("entry", "lower") and (shares <= 1).mean() >= _NEARLY_ALL and shares.max() > _SIZEABLE:
        raise Question(
            f"{column} is not understood, and could be the age at which watching began (entry), the last age at "
            "which the unit was seen to work (lower), or a clock's reading when it was new (start); say which, "
            "or ignore it",
            "entry_column",
            "lower_column",
            "start_column",
            "ignore_column",
        )
    if roles.is_open("count") and column.whole and np.nanmin(values) <= _FEW and not column.like_serials:
        reason = f"{column} is not understood, and might count the units in each row, or their failures"
        raise Question(f"{reason}; say which, or ignore it", "count_column", "failed_count_column", "ignore_column")
    if ((shares >= 1).all() and np.median(shares) < 1 / _SIZEABLE) or column.says(words.SURVIVORS):
        raise Question(
            f"{column} is not understood, and could hold ages too; if it is the upper bound of a failure, name it as "
            "the time and the other as the lower; or else ignore it",
            "ignore_column",
            "time_column",
            "lower_column",
            "survivors_column",
        )


def _check_date(roles: Roles, column: Column) -> None:
    if column.says(words.RETURNED):
        reason = f"{column} may end a repair, whose time would count as life; give each life's start and end in one row"
        raise Question(f"{reason}, or ignore it if repairs are short", "ignore_column")
    if roles.is_open("entry", "lower") and column.says(words.SEEN_GOOD | words.ENTRY | words.WATCHING):
        raise Question(
            f"{column} could be when watching began (entry), or when the unit was last seen to work, if its failure "
            "was found only later (lower); say which, or ignore it",
            "entry_column",
            "lower_column",
            "ignore_column",
        )
