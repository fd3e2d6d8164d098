"""Fits as plain data, for a link or a study, and back."""

from collections.abc import Iterable, Mapping

import numpy as np

from ..analysis.input_names import name_of
from ..errors import InputError, quoted, suggestion
from ..life_data.fitting.bounds import StartChance
from ..life_data.fitting.places import Fitted, FittedLife, Place, held_fits, places
from ..scenario import Scenario
from ..schema.parameters import get, numbers
from .study import StoredFit


def stored(scenario: Scenario, fits: Mapping[Place, Fitted]) -> tuple[StoredFit, ...]:
    """Those that the scenario still holds."""
    found = []
    for fitted, held in held_fits(scenario, fits).items():
        names = tuple(name_of(scenario, place.path) for place in held)
        if isinstance(fitted, StartChance):
            found.append(StoredFit(places=names, failures=fitted.failures, demands=fitted.demands))
        elif fitted.covariance:
            data = {"places": names, "distribution": fitted.distribution, "covariance": fitted.covariance}
            found.append(StoredFit.model_validate(data))
    return tuple(found)


def restored(scenario: Scenario, fits: Iterable[StoredFit]) -> dict[Place, Fitted]:
    found: dict[Place, Fitted] = {}
    for fit in fits:
        fitted = _fitted(fit)
        known = {name_of(scenario, place.path): place for place in places(scenario, fitted)}
        for name in fit.places:
            if name not in known:
                raise InputError(f"a fit cannot go into {quoted(name)}; {suggestion(name, known)}")
            found[known[name]] = fitted
    data = scenario.model_dump(mode="json")
    for place, fitted in found.items():
        if get(data, place.path) != place.value(fitted):
            raise InputError(f"the scenario does not have the fit's values at {quoted(name_of(scenario, place.path))}")
    return found


def _fitted(fit: StoredFit) -> Fitted:
    if fit.distribution is None:
        return StartChance(fit.failures, fit.demands)
    count = len(list(numbers(fit.distribution)))
    is_square = len(fit.covariance) == count and all(len(row) == count for row in fit.covariance)
    if not (is_square and np.linalg.eigvalsh(np.array(fit.covariance)).min() > 0):
        raise InputError(f"a fit's covariance must be a positive definite matrix of {count} by {count}")
    return FittedLife(fit.distribution, fit.covariance)
