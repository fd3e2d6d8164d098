"""A result that needs no simulation."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from ..errors import LimitError
from ..figure import Figure
from ..models.base.solution import Solution
from ..numerics.arrays import Floats, running
from ..result import Result, bound_of, finite
from ..scenario import Scenario
from ..schema.measures import FAILED_BY, MEASURES
from .estimates import never_failing
from .plan import figure_from, solved_life
from .timeline import chosen_times

_SHARES = (*FAILED_BY.values(), 0.25, 0.75, 0.99)  # the quartiles give the spread, and 99% the end of the time axis
_NO_FLOOR = 1e-100  # a floor below this is not worth a mention


@contextmanager
def _noted(solution: Solution, loss: str) -> Iterator[None]:
    """A limit that is met far in the future should not cost the user the mission's figures."""
    try:
        yield
    except LimitError as error:
        solution.warnings.append(f"{loss}, because {error}.")


def solved_result(scenario: Scenario, solution: Solution, times: Floats | None) -> Result:
    mttf, lives = math.nan, dict.fromkeys(_SHARES, math.nan)
    with _noted(solution, "There is no mean life"):
        mttf = solution.mttf()  # first: its samples speed up the quantiles
    with _noted(solution, "There are no lives at given reliabilities"):
        lives = dict(zip(_SHARES, solution.time_at(-np.log1p(-np.array(_SHARES))), strict=True))
    if times is None:
        times = chosen_times(scenario, lives[0.5], lives[0.99])
    asked = np.append(times, scenario.mission_time)
    snapshot = solution.snapshot(asked)
    life = snapshot.life
    curves = {
        "reliability": life.reliability,
        "unreliability": life.unreliability,
        "hazard": life.hazard,
        "density": life.density,
        **snapshot.curves,
    }
    solution.note_error(_put_in_order(asked, curves))
    measures = {f"mission_{name}": curve[-1] for name, curve in curves.items()}
    measures |= {name: lives[share] for name, share in FAILED_BY.items()}
    measures |= {"mttf": mttf, "iqr": lives[0.75] - lives[0.25]}
    for name, compute in {**solution.mission_measures(scenario.mission_time), **solution.own_measures()}.items():
        measures[name] = math.nan
        with _noted(solution, "Some figures are missing"):
            measures[name] = compute()
    warnings = list(dict.fromkeys(solution.warnings))
    if math.isinf(measures["mttf"]) and "ever_fails" in measures:
        warnings.append(never_failing(Figure(measures["ever_fails"])))
    elif math.isinf(measures["mttf"]):
        warnings.append("The mean life is infinite, or too long to compute: some systems all but never fail.")
    if solution.error > solution.aim:
        warnings.append(
            f"The solver did not reach a relative error of 1e-4: its estimate is {solution.error:.1g}. "
            "Check the figures by simulation."
        )
    values = {name: float(value) for name, value in measures.items()}
    figures = {name: figure_from(values, name, solution) for name in MEASURES if name in values}
    return Result(
        scenario.model,
        solution.method,
        accuracy_text(solution),
        times,
        {name: curve[:-1] for name, curve in curves.items()},
        {name: np.clip(state[:-1], 0, 1) for name, state in snapshot.states.items()},
        {name: finite(measures[name]) for name in MEASURES if name in measures},
        partial(solved_life, scenario, solution.method),
        {part: {n: np.clip(s[:-1], 0, 1) for n, s in states.items()} for part, states in snapshot.parts.items()},
        warnings=tuple(warnings),
        floor=solution.floor,
        part_methods=dict(solution.part_methods),
        bounds=bound_of(figures),
        _figures=figures,
    )


def _put_in_order(times: Floats, curves: dict[str, Floats]) -> float:
    """Remove ripples that would have R rise, or A fall below it. Gives the largest one removed."""
    before = dict(curves)
    for name, bound in (("reliability", np.minimum), ("unreliability", np.maximum)):
        curves[name] = running(bound, curves[name], times)
    if "availability" in curves:
        curves["availability"] = np.maximum(curves["availability"], curves["reliability"])
        curves["unavailability"] = np.minimum(curves["unavailability"], curves["unreliability"])
    moved = (name for name in ("reliability", "availability") if name in curves)
    return max(float(np.abs(curves[name] - before[name]).max()) for name in moved)


def accuracy_text(solution: Solution) -> str:
    text = f"estimated relative error below 1e{math.ceil(math.log10(solution.error) - 1e-9)}"
    return f"{text}, for chances above {solution.floor:g}{solution.proviso}" if solution.floor > _NO_FLOOR else text
