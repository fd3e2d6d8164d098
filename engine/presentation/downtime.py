"""What causes the downtime."""

import numpy as np

from ..analysis.downtime import Downtime
from ..figure import Figure
from ..models.system.structure.culprits import Culprits, Fault
from ..schema.digits import number
from .exhibits import BarChart, Bars
from .formatting import change_text, with_error
from .wording import change_bars, listed, row_label, witness

_WORDS = {
    Fault.FAILED: "{}",
    Fault.UNCOVERED: "{} (uncovered)",
    Fault.ON_TEST: "{} (on test)",
    Fault.SWITCH: "switch of {}",
}
_MOST_NAMED = 5
_WORTH_A_ROW = 1e-4


def culprits_text(culprits: Culprits) -> str:
    names = [_WORDS[fault].format(name) for name, fault in sorted(culprits, key=lambda each: (each[1], each[0]))]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    return " + ".join(names)


def share_text(share: Figure) -> str:
    percent = share.times(100)
    if percent.is_bound:
        return f"{change_text(percent)}%" if percent.is_known else "unknown"
    return f"({with_error(percent.value, percent.error)})%" if percent.simulated else f"{number(percent.value, 3)}%"


def combinations_chart(found: Downtime) -> BarChart:
    shares, rest = found.combinations.shares, found.combinations.rest
    rows: list[str] = []
    for culprits in shares:  # shortened names may be the same
        text = culprits_text(culprits)
        rows.append(f"{text} ({len(rows) + 1})" if text in rows else text)
    percents = [share.times(100) for share in shares.values()]
    series = [change_bars("Combination", rows, percents, "failure", [*map(share_text, shares.values())])]
    if rest >= _WORTH_A_ROW:
        rows = [*rows, "All others"]
        series.append(Bars("Others", rows[-1:], np.zeros(1), np.array([100 * rest]), "reference", [f"{rest:.2%}"]))
    return BarChart("What is failed while the system is down", "Share of the downtime (%)", rows, series)


def kinds_chart(found: Downtime) -> BarChart:
    names = sorted(found.kinds, key=lambda name: -found.kinds[name].part)
    shares = [found.kinds[name] for name in names]
    rows = [row_label(name, [share]) for name, share in zip(names, shares, strict=True)]
    bars = change_bars("Kind", rows, [share.times(100) for share in shares], 0, [*map(share_text, shares)])
    return BarChart("Downtime that would go without each kind of trouble", "Share of the downtime (%)", rows, [bars])


def combinations_finding(found: Downtime) -> str:
    shares, ranking = found.combinations.shares, found.combinations.ranking
    if ranking is None:
        if found.total.simulated:
            return "The simulation saw too little downtime to tell which failures cause it."
        if found.total.value == 0:
            return "The system is never down in this mission."
        return "The solver cannot tell which failures cause the downtime."
    names, share = [*map(culprits_text, shares)], share_text([*shares.values()][ranking.best])
    best, rivals = names[ranking.best], [names[place] for place in ranking.rivals]
    if not rivals:
        return f"The largest share of the downtime, {share}, is with “{best}” down."
    if ranking.settled:
        return f"The largest shares of the downtime, {share} each, are with {listed([best, *rivals], 'or')} down."
    return (
        f"{share} of the downtime is with “{best}” down. "
        f"The simulation cannot tell whether {listed(rivals, 'or')} has more."
    )


def kinds_finding(found: Downtime) -> str:
    assert found.kind_ranking is not None
    names, shares, ranking = [*found.kinds], [*found.kinds.values()], found.kind_ranking
    share, rivals, who = shares[ranking.best], [names[place] for place in ranking.rivals], witness(shares).capitalize()
    if share.sign <= 0:
        if all(each.is_known and not each.simulated for each in shares):
            return "None of these measurably adds to the downtime."
        return f"{who} cannot tell whether any of these adds to the downtime."
    finding = f"Without “{names[ranking.best]}”, {share_text(share)} of the downtime would go"
    if not rivals:
        return f"{finding}: more than without any other of these." if len(names) > 1 else f"{finding}."
    if ranking.settled:
        return f"{finding}, and as much without {listed(rivals, 'or')}."
    return f"{finding}. {who} cannot tell whether more would go without {listed(rivals, 'or')}."
