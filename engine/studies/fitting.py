"""Fitting life data, for a script."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from ..analysis.input_names import name_of
from ..errors import InputError, quoted, suggestion
from ..life_data import Options, Question, Ranking, StartChance, fitted, interpret, read_table
from ..life_data.fitting.places import Fitted, FittedLife, changes, places
from ..life_data.records import Demands, LifeData
from ..presentation.fit_summary import fit_finding, fit_mapping
from ..scenario import Scenario
from ..solving.solver import check_arguments
from .stored_fits import stored
from .study import plain_fit


@dataclass(frozen=True, eq=False, repr=False)
class FitResult:
    """`distribution` is ready for a scenario. It is None for demands, which give `start_failure` instead."""

    reading: str
    finding: str
    distribution: Mapping[str, Any] | None
    start_failure: float | None
    intervals: Mapping[str, list[float | None]]
    warnings: tuple[str, ...]
    _mapping: Mapping[str, Any]
    _found: Any

    def __repr__(self) -> str:
        return f"<FitResult: {self.finding}>"

    def to_mapping(self) -> dict[str, Any]:
        """The JSON of `standby-lab fit --json`."""
        return dict(self._mapping)

    def put_into(self, scenario: Scenario, *where: str) -> tuple[Scenario, list[dict[str, Any]]]:
        """A copy with the fit in places such as `units.Duty.life`, and the `fits` that `uncertainty` takes."""
        check_arguments(scenario, None)
        found, unit = self._found, self._mapping.get("time_unit") or ""
        fit: Fitted = found if isinstance(found, StartChance) else FittedLife.of(found, unit, scenario.time_unit)
        known = {name_of(scenario, place.path): place for place in places(scenario, fit)}
        for name in where or ("",):
            if not isinstance(name, str) or name not in known:
                raise InputError(f"this fit cannot go into {quoted(name)}; {suggestion(name, known)}")
        values = changes(scenario, [known[name] for name in where], fit)
        changed = scenario.changed({place.path: value for place, value in values.items()})
        return changed, [plain_fit(each) for each in stored(changed, dict.fromkeys(values, fit))]


def fit(content: bytes | str, family: str | None = None, **options: Any) -> FitResult:
    """From the text or bytes of a file. The options are those of the command, as in `time_column="Hours"`."""
    if not isinstance(content, bytes | str):
        raise InputError(f"this takes the text or bytes of a file, not {quoted(content)}")
    try:
        data = records_of(content.encode(errors="replace") if isinstance(content, str) else content, options)
    except Question as question:
        raise InputError(f"{question}, with {' or '.join(f'{option}=' for option in question.options)}") from None
    found = fitted(data, family)
    mapping, finding = fit_mapping(data, found, family), fit_finding(data, found, family)
    best = found.recommended if isinstance(found, Ranking) else found
    shown = mapping.get("distribution"), mapping.get("start_failure"), mapping["intervals"]
    return FitResult(mapping["reading"], finding, *shown, (*mapping["notes"], *mapping["warnings"]), mapping, best)


def records_of(content: bytes, given: Mapping[str, Any]) -> LifeData | Demands:
    defaults, values = {field.name: field.default for field in fields(Options)}, dict[str, Any]()
    for name, value in given.items():
        if name not in defaults:
            raise InputError(f"unknown option {quoted(name)}; {suggestion(name, defaults)}")
        if value is not None and defaults[name] == ():
            values[name] = tuple(map(str, value if isinstance(value, list | tuple) else [value]))
        elif value is not None:
            values[name] = str(value)
    options = Options(**values)
    return interpret(read_table(content, options), options)
