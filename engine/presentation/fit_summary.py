"""What `standby-lab fit` prints."""

from typing import Any

from ..life_data.fitting.fits import Ranking, fit, rank
from ..life_data.reading.columns import LifeData
from .fits import not_fitted_notes, ranking_finding, ranking_table
from .summary import aligned


def fitted(data: LifeData, family: str | None) -> Ranking:
    return rank(data) if family is None else Ranking([fit(data, family)], {})


def fit_mapping(data: LifeData, family: str | None) -> dict[str, Any]:
    """The keys of one fit; without a family those of the best, and the ranking too."""
    ranking = fitted(data, family)
    fits = [each.to_mapping() for each in ranking.fits]
    return fits[0] | {"notes": list(data.notes)} | ({} if family else {"fits": fits, "not_fitted": ranking.not_fitted})


def fit_text(data: LifeData, family: str | None) -> str:
    ranking = fitted(data, family)
    table = ranking_table(ranking.fits)
    lines = [f"{data.failures:,} failures and {data.suspensions:,} suspensions.", *data.notes, ""]
    lines += [*aligned([list(table.header), *map(list, table.rows)]), ""]
    lines += [] if family else [ranking_finding(ranking), *not_fitted_notes(ranking)]
    return "\n".join([*lines, *ranking.fits[0].warnings()]).rstrip() + "\n"
