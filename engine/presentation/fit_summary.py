"""What `standby-lab fit` prints."""

from typing import Any

from ..life_data.fitting.bounds import LifeBound, StartChance
from ..life_data.fitting.fits import Ranking
from ..life_data.records import Demands, LifeData
from .fits import bound_finding, not_fitted_notes, parameters_text, ranking_finding, ranking_table, start_finding
from .records import lives_text, reading_sentence
from .summary import aligned

Found = Ranking | LifeBound | StartChance


def fit_finding(data: LifeData | Demands, found: Found, family: str | None) -> str:
    if isinstance(found, StartChance):
        return start_finding(found)
    if isinstance(found, LifeBound):
        return bound_finding(found, getattr(data, "unit", ""))
    best = found.recommended
    parameters = f"{best.distribution.title}: {parameters_text(best)}"
    return parameters if family else f"{ranking_finding(found)} {parameters}"


def fit_mapping(data: LifeData | Demands, found: Found, family: str | None) -> dict[str, Any]:
    """The keys of one fit; without a family those of the recommended one, and the ranking too."""
    reading = dict[str, Any](notes=list(data.notes), reading=reading_sentence(data))
    if isinstance(data, LifeData):
        reading["time_unit"] = data.unit or None
    if not isinstance(found, Ranking):
        return found.to_mapping() | reading
    ranking = {"fits": [each.to_mapping() for each in found.fits], "not_fitted": found.not_fitted}
    return found.recommended.to_mapping() | reading | ({} if family else ranking)


def fit_text(data: LifeData | Demands, found: Found, family: str | None) -> str:
    lines = [reading_sentence(data), *data.notes, ""]
    if isinstance(data, LifeData) and not data.are_totals:
        lines += [*lives_text(data), ""]
    if not isinstance(found, Ranking):
        lines += [fit_finding(data, found, family), *found.warnings()]
    else:
        table = ranking_table(found.fits)
        lines += [*aligned([list(table.header), *map(list, table.rows)]), ""]
        lines += [] if family else [ranking_finding(found), *not_fitted_notes(found)]
        lines += found.recommended.warnings()
    return "\n".join(lines).rstrip() + "\n"
