"""From a simulation's counts to a result, with an error on every figure."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from .distributions import Family
from .distributions.slot import distributions
from .evaluation import life_at, measure_of
from .measures import FAILED_BY, MEASURES
from .models.simulation import Blend, Blender, Estimate
from .monte_carlo import BUDGET, Tally
from .numerics.arrays import Floats
from .numerics.statistics import proportion_error, proportion_interval
from .result import Result, finite
from .scenario import Scenario

_LIVES = ("mttf", "iqr", *FAILED_BY)
_FEW = 0.32  # a relative error as large as that of ten failures


def summarised(scenario: Scenario, tally: Tally, times: Floats, seed: int, blender: Blender | None) -> Result:
    runs, asked = tally.lives.runs, np.searchsorted(tally.times, times)
    mission = int(np.searchsorted(tally.times, scenario.mission_time))
    estimates = _life_estimates(tally)
    blend = blender.blend(tally.times, runs, tally.parts, estimates) if blender else _plain(tally)

    curves = {name: curve.value[asked] for name, curve in blend.curves.items()}
    errors: dict[str, Any] = {name: curve.error[asked] for name, curve in blend.curves.items()}
    intervals: dict[str, Any] = {name: (curve.low[asked], curve.high[asked]) for name, curve in blend.curves.items()}
    curves["hazard"], errors["hazard"] = tally.lives.hazard(times, tally.known_until)
    curves["density"] = curves["hazard"] * curves["reliability"]

    chances = {f"mission_{name}": (curve, mission) for name, curve in blend.curves.items()}
    chances |= {name: (_proportion(np.array([count]), runs), 0) for name, count in tally.events.items()}
    for name, (chance, at) in chances.items():
        if name in MEASURES:
            estimates[name] = float(chance.value[at]), float(chance.error[at])
            intervals[name] = float(chance.low[at]), float(chance.high[at])
    estimates |= blend.measures
    solution = blender.first_failure() if blender else None
    if solution:
        estimates |= {name: (measure_of(solution, name, scenario.mission_time), 0.0) for name in _LIVES}
        life = solution.life(times)
        curves |= {"hazard": life.hazard, "density": life.density}
        errors["hazard"] = np.zeros_like(times)
    warnings = [*tally.warnings, *_cautions(estimates, intervals["mission_unreliability"][1], runs)]
    if not solution and any(_heavy_tailed(each, runs) for each in distributions(scenario.parameters)):
        warnings.append(
            "One distribution has a tail too long for this many runs to sample. The simulated mean life and "
            "long-run figures may be off by far more than their stated errors; the curves and quantiles hold."
        )
    estimates = {name: estimates[name] for name in MEASURES if name in estimates}
    errors |= {name: finite(error) for name, (_, error) in estimates.items()}
    solved = [name for name, error in errors.items() if blender and error is not None and not np.any(error)]
    for name in solved:  # parts of a blend that owe nothing to the simulation
        del errors[name]
        intervals.pop(name, None)
    return Result(
        scenario.model,
        blend.method,
        f"{runs:,} runs, seed {seed}; ± is one standard error",
        times,
        curves,
        {name: state[asked] for name, state in blend.states.items()},
        {name: finite(value) for name, (value, _) in estimates.items()},
        partial(life_at, scenario, "") if solution else lambda level: tally.quantile(-math.expm1(-level))[0],
        {part: {name: state[asked] for name, state in states.items()} for part, states in blend.parts.items()},
        errors,
        intervals,
        tuple(warnings),
        part_methods=blend.part_methods,
    )


def _plain(tally: Tally) -> Blend:
    runs = tally.lives.runs

    def shares(counts: Mapping[str, Floats]) -> dict[str, Floats]:
        return {name: count / runs for name, count in counts.items()}

    counted = {"reliability": runs - tally.failed, "unreliability": tally.failed, **tally.shares}
    curves = {name: _proportion(count, runs) for name, count in counted.items()}
    return Blend("simulation", {}, curves, shares(tally.states), {n: shares(p) for n, p in tally.parts.items()}, {})


def _heavy_tailed(distribution: Family, runs: int) -> bool:
    """Whether the largest of that many draws would be a sizeable share of their sum."""
    return float(distribution.time_at(math.log(runs))) > max(0.03 * runs, 30) * distribution.mean_time() or (
        distribution.mean_time() > 1000 * float(distribution.time_at(0.7))
    )


def _proportion(count: Floats, runs: int) -> Estimate:
    return Estimate(count / runs, proportion_error(count / runs, runs), *proportion_interval(count / runs, runs))


def _cautions(estimates: dict[str, tuple[float, float]], bound: float, runs: int) -> list[str]:
    """Also withdraws a long-run figure that rests on no down time at all."""
    warnings = []
    chance, error = estimates["mission_unreliability"]
    if error > _FEW * chance:
        warnings.append(
            f"Too few of the {runs:,} histories failed in the mission for an estimate. "
            f"The upper bound on the failure chance is {bound:.2g} (95% interval)."
        )
    if estimates.get("steady_unavailability", (1, 0))[0] == 0:
        estimates["steady_availability"] = estimates["steady_unavailability"] = math.nan, math.nan
        warnings.append("The simulation saw no down time, so it gives no long-run availability.")
    if not math.isfinite(estimates["mttf"][0]):
        warnings.append(
            f"Some histories had not failed when the simulation's budget ({BUDGET}) stopped them, "
            "so it gives no mean life."
        )
    return warnings


def _life_estimates(tally: Tally) -> dict[str, tuple[float, float]]:
    estimates = {name: ratio.estimate() for name, ratio in tally.ratios.items()}
    estimates |= {name: tally.quantile(share) for name, share in FAILED_BY.items()}
    (lower, lower_error), (upper, upper_error) = tally.quantile(0.25), tally.quantile(0.75)
    # Sample quartiles have a correlation of 1/3, whatever the distribution.
    estimates["iqr"] = upper - lower, math.sqrt(lower_error**2 + upper_error**2 - 2 / 3 * lower_error * upper_error)
    return estimates
