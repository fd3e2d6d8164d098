"""From a table's cells to lives, or to counts of demands. Every row is used or reported."""

from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Bools, Floats
from ..records import Demands, LifeData
from . import vocabulary as words
from .ages import Ages, read_ages, read_counts
from .columns import ENDLESS, status_key
from .doubts import check_the_rest, check_time
from .life_tables import counts_those_left, falling, is_life_table, leaving
from .logs import as_gaps, log_assets
from .options import Options, Question
from .roles import Roles, assign
from .sheets import rows_listed
from .shorthand import spelled_out
from .statuses import Statuses, read_statuses
from .table import DataTable
from .workbook_process import UNCOMPUTED

_COLUMNS_LISTED = 12  # so that a note stays short


def interpret(table: DataTable, options: Options) -> LifeData | Demands:
    """Raises Question where the table can be read in more than one way."""
    table = spelled_out(table)
    roles = assign(table, options)
    reader = _Reader(table, roles)
    if roles.get("demands") or (not roles.get("time") and _has_start_results(roles)):
        data: LifeData | Demands = reader.demands()
    else:
        check_time(roles)
        check_the_rest(roles)
        data = reader.lives()
    return replace(data, notes=(*data.notes, *_unused(roles)))


def _has_start_results(roles: Roles) -> bool:
    status = roles.get("status")
    return bool(status and status.values & (words.STARTED - words.IN_SERVICE))


def _unused(roles: Roles) -> list[str]:
    unused = [column for column in (*roles.free(), *roles.ignored) if column]
    notes = [f"Not used: {', '.join(map(str, unused[:_COLUMNS_LISTED]))}."] if unused else []
    for column in unused[:_COLUMNS_LISTED]:
        if rows := [row for row, cell in zip(column.rows, column.cells, strict=True) if cell == UNCOMPUTED]:
            notes.append(f"{column} has formulas with no stored value, in {rows_listed(rows)}.")
    return notes


class _Reader:
    def __init__(self, table: DataTable, roles: Roles) -> None:
        self._table, self._roles, self._options, self._notes = table, roles, roles.options, list(table.notes)

    def demands(self) -> Demands:
        roles = self._roles
        if not roles.get("demands"):
            status, counts = roles["status"], self._counts("count", "Counts")
            results = np.array([status_key(cell) for cell in status.cells])
            status.refuse(~np.isin(results, [*words.STARTED, *words.NOT_STARTED]), "is neither a success nor a failure")
            self._notes.append(f"Each row is a demand, with its result in {status}.")
            failures, demands = counts * np.isin(results, [*words.NOT_STARTED]), counts
        else:
            failures = self._counts("failed_count", "Failures")
            if roles["demands"].says(words.SUCCESSES):
                demands = failures + self._counts("demands", "Successes")
            else:
                demands = self._counts("demands", "Demands")
            roles["failed_count"].refuse(failures > demands, f"is more than the row's {roles['demands']}")
            if roles["failed_count"].says(words.SUCCESSES):
                self._notes[-2:] = [f"The failures are {roles['demands']} less {roles['failed_count']}."]
                failures = demands - failures
        if not demands.sum():
            raise InputError("there are no demands in this file")
        return Demands(failures, demands, tuple(self._notes))

    def lives(self) -> LifeData:
        roles = self._roles
        ages = read_ages(roles, self._table.delimiter, self._notes)
        if self._options.ages == "totals":
            return replace(self._totals(ages), notes=tuple(self._notes), unit=ages.unit)
        if roles.get("survivors") and not (roles.get("start") or roles["time"].dated):
            data = self._in_two_columns(ages)
        elif roles.get("failed_count") or roles.get("suspended_count"):
            data = self._counted(ages)
        else:
            data = self._row_by_row(ages)
        if idle := int(data.counts[(data.times == 0) & ~data.failed].sum()):
            self._notes.append(f"{idle:,} suspensions at time zero are counted, but say nothing about the life.")
        data = replace(data, notes=tuple(self._notes), unit=ages.unit)
        if (assets := log_assets(roles, ages, data)) is not None:
            return as_gaps(data, assets, ages, roles)
        if not ages.from_new:
            raise Question(f"{roles['time']} holds dates; say in which column the lives begin", "start_column")
        return data

    def _counts(self, role: str, what: str, blank: float = np.nan) -> Floats:
        if not (column := self._roles.get(role)):
            return np.ones(len(self._table.rows)) if role == "count" else np.zeros(len(self._table.rows))
        self._notes.append(f"{what} are from {column}.")
        return read_counts(column, self._options, self._table.delimiter, self._notes, blank)

    def _totals(self, ages: Ages) -> LifeData:
        """For a constant rate, failures that are evenly spread over a unit's running time say just the same."""
        if not self._roles.get("failed_count"):
            raise Question("total running times need a count of failures; say which it is", "failed_count_column")
        failures, times = self._counts("failed_count", "Counts of failures", blank=0), self._ends(ages)[0]
        self._notes.append("Each time is a unit's total, over all of its failures. That gives only a constant rate.")
        counts = np.maximum(failures, 1)
        return LifeData(times / counts, failures > 0, counts, self._table.rows, are_totals=True)

    def _in_two_columns(self, ages: Ages) -> LifeData:
        roles, size = self._roles, len(self._table.rows)
        if other := next(filter(None, map(roles.get, ("count", "entry", "lower", "status"))), None):
            reason = f"with failures and survivors in two columns, it is not clear to which {other} belongs"
            raise Question(f"{reason}; give one row for each unit, or ignore it", "ignore_column")
        self._notes.append(f"Those are failures, and {roles['survivors']} holds the ages of the survivors.")
        times = np.append(ages.of["time"], ages.of["survivors"])
        kept = np.flatnonzero(~np.isnan(times))
        problem = "leaves its row with no age at all; every survivor's age must be in one column"
        roles["time"].refuse(np.isnan(times[:size]) & np.isnan(times[size:]), problem)
        return LifeData(times[kept], kept < size, np.ones(len(kept)), np.array(self._table.rows)[kept % size].tolist())

    def _counted(self, ages: Ages) -> LifeData:
        """Each row has so many failures, and so many survivors."""
        roles = self._roles
        failures = self._counts("failed_count", "Counts of failures", blank=0)
        survivors, inspected = self._counts("suspended_count", "Counts of survivors", blank=0), False
        total, in_steps = roles.get("count"), is_life_table(roles)
        if counts_those_left(roles):
            failures, survivors = falling(roles, self._ends(ages)[0], survivors)
            self._notes.append("Each fall in that count is so many failures.")
            in_steps = True
        elif in_steps:
            units = self._counts("count", "The units") if total else None
            failures, left = leaving(roles, self._ends(ages)[0], failures, units)
            survivors = survivors if units is None else left
            self._notes.append("The rows follow one group of units, as in a life table.")
        elif total and not roles.get("suspended_count"):
            survivors, inspected = (
                self._counts("count", "The units in each row") - failures,
                total.says(words.INSPECTED),
            )
            roles["failed_count"].refuse(survivors < 0, f"is more than the row's {total}")
        if not (total or roles.get("suspended_count")):
            self._notes.append("No survivors are listed, so every unit is taken to have failed.")
            if idle := np.array(self._table.rows)[failures == 0].tolist():
                self._notes.append(f"With no failure, these stand for no unit: {rows_listed(idle)}.")
        elif (
            roles.get("suspended_count")
            and not in_steps
            and roles["suspended_count"].says(frozenset({"surviving", "running", "working", "alive", "survivors"}))
        ):
            self._check_not_remaining(failures, survivors)
        everyone = np.ones(len(failures), dtype=bool)
        times, is_open = self._ends(ages)
        lower = self._lower(ages, times, everyone, usual="since-last" if in_steps else "by-then" if inspected else None)
        if roles.get("suspended_count"):
            roles["time"].refuse(is_open & (failures > 0), "gives no end to its failures")
        failures, survivors = np.where(is_open, 0, failures), survivors + np.where(is_open, failures, 0)
        entries, counts = self._entries(ages, times), np.append(failures, survivors)
        kept = np.flatnonzero(counts)
        rows = kept % len(times)
        return LifeData(
            times[rows],
            kept < len(times),
            counts[kept],
            np.array(self._table.rows)[rows].tolist(),
            lower=None if lower is None else np.append(lower, times)[kept],
            entries=None if entries is None else entries[rows],
        )

    def _check_not_remaining(self, failures: Floats, survivors: Floats) -> None:
        """A life table lists those that are still running at each time, so each stands in many rows."""
        falling = len(failures) > 2 and (survivors[:-1] - survivors[1:] >= failures[1:]).all()
        if falling and not self._options.suspended_count_column:
            column = self._roles["suspended_count"]
            reason = f"{column} may be the same units again in each row; list each survivor once, at its last age"
            raise Question(f"{reason}, or name the column if they are different units", "suspended_count_column")

    def _row_by_row(self, ages: Ages) -> LifeData:
        roles, (times, is_open) = self._roles, self._ends(ages)
        time, statuses = roles["time"], None
        if column := roles.get("status"):
            statuses = read_statuses(column, self._options, self._notes, is_open)
            failed = statuses.failed
            time.refuse(failed & is_open, f"gives no end to a life that {column} says has failed")
        elif time.says(words.SURVIVORS) and not time.says(words.FAILURES) and roles.is_open("status"):
            failed = np.zeros(len(times), dtype=bool)
            self._notes.append("By that header, every row is a suspension.")
        else:
            failed = ~is_open
            which = f"row with a {time}" if is_open.any() else "row"
            self._notes.append(f"There is no status column, so every {which} is a failure.")
        lower = self._lower(ages, times, failed, statuses)
        counts = self._counts("count", "Counts")
        return LifeData(times, failed, counts, self._table.rows, lower=lower, entries=self._entries(ages, times))

    def _ends(self, ages: Ages) -> tuple[Floats, Bools]:
        """Each row's last age; and which rows have no end of their own, and so were still working then."""
        time, times = self._roles["time"], ages.of["time"]
        is_open = np.isnan(times)
        for role in ("survivors", "lower", "now"):
            times = np.where(np.isnan(times), ages.of.get(role, np.nan), times)
        if self._roles.get("start") and self._roles["start"].dated:
            problem = "leaves the unit running; give the date up to which the records are complete"
            time.refuse(np.isnan(times), problem, "as_of")
        if any(column.numeric for column in self._roles.free()):
            problem = "is not a time; if another column has the ages of the survivors, name it"
            time.refuse(np.isnan(times), problem, "survivors_column")
        time.refuse(np.isnan(times), "is not a time")
        if "now" in ages.of and is_open.any():
            self._notes.append(f"Units with no end are still running as of {self._options.as_of}.")
        return times, is_open

    def _lower(
        self, ages: Ages, times: Floats, failed: Bools, statuses: Statuses | None = None, usual: str | None = None
    ) -> Floats | None:
        """The last age at which each unit was known to work. None where that is the time itself in every row."""
        roles, how = self._roles, self._options.failures_found
        if column := roles.get("lower"):
            given = ages.of["lower"]
            column.refuse(given > times, f"is after {roles['time']}", "lower_column")
            if roles["time"].says_only(words.UPPER) and statuses:
                unclear = ~failed & (given > 0) & (given < times)
                roles["time"].refuse(unclear, f"differs from {column} in a suspension, which has only one age")
            self._notes.append(f"Each failure came after {column}, or after new where that is empty.")
            lower = np.where(failed, np.nan_to_num(given), times)
            if statuses:
                column.refuse(statuses.between & np.isnan(given), "gives no lower bound to an interval")
                lower = np.where(statuses.exact & np.isnan(given), times, lower)
                column.refuse(statuses.between & (lower == times), "leaves its interval empty")
                lower = np.where(statuses.found & (lower == times), 0, lower)
            return lower
        found = statuses.found if statuses else np.zeros(len(times), dtype=bool)
        if statuses and how != "since-last":
            problem = "needs the age at the inspection before; name that column, or take the last earlier time for it"
            roles["status"].refuse(statuses.between, problem, "lower_column", "failures_found")
        how = how or usual
        if how is None and roles["time"].says(words.FOUND) and failed.any() and not found.any():
            raise Question(
                f"{roles['time']} suggests inspections; say whether the failures happened then (at-once), at any time "
                "before (by-then), or since the last earlier time in the file (since-last)",
                "failures_found",
            )
        if how in ("by-then", "since-last") and not found.any():
            found = failed
        if not found.any():
            return None
        if how != "since-last":
            self._notes.append("Failures found at an inspection came at some time before it.")
            return np.where(found, 0, times)
        self._notes.append("Failures found at an inspection came after the last earlier time in the file.")
        inspections = np.union1d([0.0], times)
        return np.where(found, inspections[np.maximum(np.searchsorted(inspections, times) - 1, 0)], times)

    def _entries(self, ages: Ages, times: Floats) -> Floats | None:
        if not (column := self._roles.get("entry")):
            return None
        entries = ages.of["entry"]
        column.refuse(entries > times, f"is after {self._roles['time']}, so it is no age at entry", "entry_column")
        is_endless = np.array([cell.casefold() in ENDLESS for cell in column.cells])
        column.refuse(is_endless, "is no age at entry; leave it empty for a unit that was watched from new")
        blanks = ", or from new where that is empty" if np.isnan(entries).any() else ""
        if unknown := [column.rows[place] for place in np.flatnonzero(np.isnan(entries)) if column.cells[place]]:
            blanks += f" or has only a mark such as n/a, as in {rows_listed(unknown)}"
        self._notes.append(f"Each unit was watched only from its age in {column}{blanks}.")
        return np.nan_to_num(entries)
