"""A log in which one asset fails again and again, with its ages counted from new: the lives are the gaps."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate

import numpy as np
from scipy.special import gammaln

from ...errors import InputError
from ...numerics.arrays import Floats, Ints
from ...numerics.sampling.statistics import Z95
from ..records import LifeData
from . import vocabulary as words
from .ages import Ages
from .columns import Column
from .options import NONE, Question
from .roles import Roles

_BY_CHANCE = np.log(0.01)  # that separate lives would stand in such an order
_FEWEST_ASSETS = 3  # fewer may be groups, each with its lives sorted
_ASSUMPTION = (
    "The lives are the gaps between each asset's failures. That assumes that every repair makes it as good as new, "
    "and that the assets are alike."
)


def log_assets(roles: Roles, ages: Ages, data: LifeData) -> Ints | None:
    """Each row's asset, if the ages are cumulative. Raises Question if they may be."""
    answer, given = roles.options.ages, roles.get("id")
    if answer == "separate" or (not given and roles.options.id_column and not answer):
        return None
    if len(data.times) != len(roles["time"].cells) or data.lower is not None or data.entries is not None:
        if answer:
            raise InputError("a log of cumulative ages needs one exact age in each row, and no entry ages")
        return None
    named = [each for each in roles.free() if each.says(words.ASSET) and not each.says(words.GROUP)]
    repeated = [given] if given else [each for each in named if _repeats(each)]
    known = answer or not ages.from_new or roles["time"].says(words.CUMULATIVE)
    if known:
        if not (repeated or named or answer) and ages.from_new and (np.diff(data.times) < 0).any():
            _ask_of_groups(roles, data)
            return None
        roles.give("id", repeated[:1] if _same_assets(repeated) else repeated)
        if roles.get("id"):
            return _assets(roles["id"])
        if named and ages.from_new and not answer:  # each asset stands once
            return None
        if answer:
            return np.zeros(len(data.times), dtype=np.intp)
        raise Question(
            f"{roles['time']} may be the log of one asset; say whether its ages are cumulative", "ages", "id_column"
        )
    if roles["time"].says(words.GAPS):
        return None
    others = [
        each for each in roles.free() if not (each.dated or each.says(words.GROUP | words.CONDITIONS) or each.aside)
    ]
    for column in (*repeated, *(each for each in others if _repeats(each) and "" not in each.cells)):
        verdict = _is_cumulative(roles, column, data, is_id=column in repeated)
        if verdict is None:
            reason = f"{column} repeats, so {roles['time']} may be each asset's age since new, or separate lives"
            raise Question(f"{reason}; say whether the ages are cumulative or separate", "ages", "id_column")
        if verdict:
            roles.give("id", [column])
            return _assets(column)
    return None


def _ask_of_groups(roles: Roles, data: LifeData) -> None:
    """Readings of a meter that rise within the groups of some column may well be logs."""
    for column in filter(_repeats, roles.free()):
        assets = _assets(column)
        order = np.argsort(assets, kind="stable")
        if not column.numeric and (np.diff(data.times[order])[np.diff(assets[order]) == 0] >= 0).all():
            reason = f"{roles['time']} rises for each value of {column}, as in a log; name that as the asset's id"
            raise Question(f"{reason}, or say that the ages are separate", "id_column", "ages")


def _repeats(column: Column) -> bool:
    """An empty cell below a name repeats it."""
    return bool(column.cells[0]) and len(set(column.cells) - {""}) < len(column.cells)


def _same_assets(columns: list[Column]) -> bool:
    """As a tag and a serial number would name."""
    pairs = set(zip(*(column.cells for column in columns), strict=True))
    return all(len(set(column.cells)) == len(pairs) for column in columns)


def _assets(column: Column) -> Ints:
    column.refuse((np.arange(len(column.cells)) == 0) & (not column.cells[0]), "names no asset")
    numbers: dict[str, int] = {}
    names: Iterable[str] = accumulate(column.cells, lambda above, cell: cell or above)
    return np.array([numbers.setdefault(name.casefold(), len(numbers)) for name in names])


def _is_cumulative(roles: Roles, column: Column, data: LifeData, is_id: bool) -> bool | None:
    """None where the evidence does not tell."""
    assets = _assets(column)
    order, sizes = np.argsort(assets, kind="stable"), np.bincount(assets)
    same = np.diff(assets[order]) == 0
    if start := roles.get("start"):  # the same start each time, or a new one for each life
        return is_id and bool((np.diff(_assets(start)[order])[same] == 0).all())
    oldest = np.zeros(len(sizes))
    np.maximum.at(oldest, assets, data.times)
    if (data.times < oldest[assets])[~data.failed].any() or (data.counts != 1).any():
        return False  # in a log, only an asset's last age can be a suspension
    steps, all_steps = np.diff(data.times[order])[same], np.diff(data.times)
    rising, sorted_whole = (steps >= 0).all(), (all_steps >= 0).all() or (all_steps <= 0).all()
    all_suspended = len(set(assets[~data.failed].tolist())) == len(sizes)
    ends_agree = all_suspended and -np.log(sizes).sum() < _BY_CHANCE
    in_order = rising and not sorted_whole and -gammaln(sizes + 1).sum() < _BY_CHANCE
    if (in_order or ends_agree) and len(sizes) >= _FEWEST_ASSETS:
        return True if is_id and rising else None
    return None if is_id and (rising or (steps <= 0).all() or all_suspended) else False


def as_gaps(data: LifeData, assets: Ints, ages: Ages, roles: Roles) -> LifeData:
    roles["time"].refuse(data.counts != 1, "stands for several units, which a row of a log cannot")
    order = np.lexsort((~data.failed, data.times, assets))
    assets, times, failed, rows = assets[order], data.times[order], data.failed[order], np.array(data.rows)[order]
    last = np.append(np.diff(assets) != 0, True)
    first, notes = np.roll(last, 1), [_ASSUMPTION]
    if len(early := np.flatnonzero(~failed & ~last)):
        raise InputError(f"row {rows[early[0]]} is a suspension, but the log of its asset goes on after it")
    gaps, kept = times - np.where(first, 0, np.roll(times, 1)), ~first | ages.from_new
    if not ages.from_new:
        notes.append("No start date is given, so each asset's first entry only begins its next life.")
    open_ended = last & failed
    lasted = np.zeros(0)
    if (column := roles.get("id")) and "" in column.cells:
        notes.append(f"An empty cell of {column} is taken for the asset above it.")
    if "now" in ages.of:
        lasted = (ages.of["now"][order] - times)[open_ended]
        notes.append("The time from each asset's last failure to the as-of date is a suspension.")
    elif open_ended.any() and roles["time"].dated and roles.options.as_of != NONE:
        reason = "the assets have run on since their last failures; give the date up to which the log is complete"
        raise Question(f"{reason}, or none if they have not", "as_of")
    elif open_ended.any():
        notes.append(f"{open_ended.sum():,} of the logs end at a failure; any running time since then is not counted.")
    return replace(
        data,
        times=np.append(gaps[kept], lasted),
        failed=np.append(failed[kept], np.zeros(len(lasted), dtype=bool)),
        counts=np.ones(kept.sum() + len(lasted)),
        rows=[*rows[kept].tolist(), *rows[open_ended][: len(lasted)].tolist()],
        notes=(*data.notes, *notes),
        warnings=_trend(assets[kept & failed], gaps[kept & failed]),
    )


def _trend(assets: Ints, gaps: Floats) -> tuple[str, ...]:
    """A rank test within the assets. Unlike Laplace's, it does not take wear between repairs for a trend."""
    if not len(gaps):
        return ()
    _, assets, sizes = np.unique(assets, return_inverse=True, return_counts=True)
    ordered = np.sort(gaps)
    ranks = (np.searchsorted(ordered, gaps) + np.searchsorted(ordered, gaps, "right")) / 2
    turns, ranks = (each - (np.bincount(assets, each) / sizes)[assets] for each in (np.arange(len(gaps)), ranks))
    variance = (np.bincount(assets, turns**2) * np.bincount(assets, ranks**2) / np.maximum(sizes - 1, 1)).sum()
    if abs(score := turns @ ranks) <= Z95 * np.sqrt(variance):
        return ()
    way, effect = ("shorter", "too hopeful") if score < 0 else ("longer", "too gloomy")
    return (
        f"There is a trend: the gaps get {way} from one failure to the next (a rank test, at the 5% level). "
        f"So a repair does not make an asset as new, and the fit is {effect} about its next life.",
    )
