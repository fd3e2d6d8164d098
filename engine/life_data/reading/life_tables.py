"""Tables that follow one group of units down their rows: with those at risk, or with the failures so far."""

import numpy as np

from ...numerics.arrays import Floats
from . import vocabulary as words
from .roles import Roles


def is_life_table(roles: Roles) -> bool:
    failures, total = roles.get("failed_count"), roles.get("count")
    return bool(failures and (failures.says(words.CUMULATIVE) or (total and total.says(words.AT_RISK))))


def leaving(roles: Roles, times: Floats, failures: Floats, total: Floats | None) -> tuple[Floats, Floats]:
    """How many fail in each row, and how many are last seen working there."""
    _check_order(roles, times)
    if roles["failed_count"].says(words.CUMULATIVE):
        failures = np.diff(failures, prepend=0)
        roles["failed_count"].refuse(failures < 0, "is less than in the row before, so it is not cumulative")
    if total is None:
        return failures, np.zeros_like(failures)
    if not roles["count"].says(words.AT_RISK):
        roles["count"].refuse(total != total[0], "differs from the first row, so it is not one group of units")
        total = total - (np.cumsum(failures) - failures)
    survivors = total - failures - np.append(total[1:], 0)
    roles["count"].refuse(survivors < 0, "is fewer than this row's failures and those at risk in the next")
    return failures, survivors


def counts_those_left(roles: Roles) -> bool:
    """With no count of failures beside it."""
    survivors = roles.get("suspended_count")
    return bool(survivors and survivors.says(words.REMAINING) and not roles.get("failed_count"))


def falling(roles: Roles, times: Floats, left: Floats) -> tuple[Floats, Floats]:
    """The same, from those that are left in each row."""
    _check_order(roles, times)
    roles["time"].refuse((np.arange(len(times)) == 0) & (times != 0), "is not 0; begin with the units that were new")
    failures = -np.diff(left, prepend=left[0])
    roles["suspended_count"].refuse(failures < 0, "is more than in the row before, so it is not one group of units")
    return failures, np.append(np.zeros(len(left) - 1), left[-1])


def _check_order(roles: Roles, times: Floats) -> None:
    roles["time"].refuse(~(np.diff(times, prepend=-np.inf) > 0), "is not later than the row before, as in a life table")
