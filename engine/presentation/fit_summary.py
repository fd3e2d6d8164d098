"""What `standby-lab fit` prints."""

from typing import Any

from ..life_data.fitting.bounds import LifeBound, StartChance
from ..life_data.fitting.fits import Ranking, fitted
from ..life_data.records import Demands, LifeData
from .fits import bound_finding, not_fitted_notes, ranking_finding, ranking_table, start_finding
from .records import lives_text, reading_sentence
from .summary import aligned


def fit_mapping(data: LifeData | Demands, family: str | None) -> dict[str, Any]:
    """The keys of one fit; without a family those of the recommended one, and the ranking too."""
    found, reading = fitted(data, family), dict[str, Any](notes=list(data.notes), reading=reading_sentence(data))
    if isinstance(data, LifeData):
        reading["time_unit"] = data.unit or None
    if not isinstance(found, Ranking):
        return found.to_mapping() | reading
    ranking = {"fits": [each.to_mapping() for each in found.fits], "not_fitted": found.not_fitted}
    return found.recommended.to_mapping() | reading | ({} if family else ranking)


def fit_text(data: LifeData | Demands, family: str | None) -> str:
    found, lines = fitted(data, family), [reading_sentence(data), *data.notes, ""]
    if isinstance(data, LifeData):
        lines += [*lives_text(data), ""]
    if isinstance(found, StartChance):
        lines += [start_finding(found), *found.warnings()]
    elif isinstance(found, LifeBound):
        lines += [bound_finding(found, getattr(data, "unit", "")), *found.warnings()]
    else:
        table = ranking_table(found.fits)
        lines += [*aligned([list(table.header), *map(list, table.rows)]), ""]
        lines += [] if family else [ranking_finding(found), *not_fitted_notes(found)]
        lines += found.recommended.warnings()
    return "\n".join(lines).rstrip() + "\n"
