"""Running a study, and the public functions for the commonest."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from ..analysis import uncertainty as spreading
from ..analysis.evaluator import RUNS, Evaluator
from ..errors import InputError, quoted, suggestion
from ..models import MODELS
from ..numerics.arrays import limits_allowed
from ..presentation.wording import Wording
from ..scenario import Scenario
from ..schema.measures import MEASURES
from ..solving.monte_carlo import Progress
from ..solving.solver import check_arguments, measures_of
from . import input_tools, system_tools, whole_tools
from .findings import Findings, GoalFindings
from .study import Study, parse_study

_TOOLS: Mapping[str, Callable[[Study, Evaluator, Wording], Findings]] = {
    "sensitivity": input_tools.tornado,
    "derivatives": input_tools.derivatives,
    "sweep": input_tools.sweep,
    "contour": input_tools.sweep,
    "goal_seek": input_tools.seek,
    "uncertainty": input_tools.spread,
    "importance": system_tools.importance,
    "spares": system_tools.spares,
    "downtime": system_tools.causes,
    "test_interval": system_tools.intervals,
    "compare": whole_tools.compare,
    "simulation": whole_tools.simulation,
}
_USUAL = "mission_reliability"


@limits_allowed
def run_study(scenario: Scenario, study: Mapping[str, Any] | Study, *, progress: Progress | None = None) -> Findings:
    """Any tool's study, given as plain data. `progress` is as for `solve`."""
    check_arguments(scenario, progress)
    study = study if isinstance(study, Study) else parse_study(study)
    _check_measure(scenario, study.measure)
    runs = study.runs or (spreading.RUNS if study.tool == "uncertainty" else RUNS)
    evaluator = Evaluator(scenario, study.measure, progress, runs=runs, seed=study.seed)
    found = _TOOLS[study.tool](study, evaluator, Wording(study.measure, scenario.time_unit))
    return replace(found, cautions=MODELS[scenario.model].cautions(scenario.parameters))


def _check_measure(scenario: Scenario, measure: str) -> None:
    if measure == _USUAL:
        return
    known = [name for name in measures_of(scenario) if MEASURES[name].more_is_better is not None]
    if measure not in known:
        trouble = "this scenario has no measure" if measure in MEASURES else "unknown measure"
        if measure in MEASURES and MEASURES[measure].more_is_better is None:
            trouble = "neither more nor less is better in the measure"
        if "downtime" in measure.lower():
            raise InputError("the measure of downtime is steady_unavailability, whose target may be such as '5 min/yr'")
        raise InputError(f"{trouble} {quoted(measure)}; {suggestion(None if measure in MEASURES else measure, known)}")


def sensitivity(
    scenario: Scenario,
    measure: str = _USUAL,
    *,
    swing: float = 0.2,
    together: bool = True,
    seed: int = 0,
    progress: Progress | None = None,
) -> Findings:
    """Moves each input by the `swing`, and like units `together`. The rows have the strongest lever first."""
    study = {"tool": "sensitivity", "measure": measure, "swing": swing, "together": together, "seed": seed}
    return run_study(scenario, study, progress=progress)


def sweep(
    scenario: Scenario,
    input: str,
    values: Iterable[float] | None = None,
    measure: str = _USUAL,
    *,
    seed: int = 0,
    progress: Progress | None = None,
) -> Findings:
    """The measure at these values of one input, or at 21 around its present one."""
    listed = list(values) if isinstance(values, Iterable) else values
    if listed == []:
        raise InputError("give at least one value, or None for the usual range", ("values",))
    varied = {"input": input} if listed is None else {"input": input, "values": listed}
    return run_study(
        scenario, {"tool": "sweep", "measure": measure, "inputs": [varied], "seed": seed}, progress=progress
    )


def goal_seek(
    scenario: Scenario,
    input: str,
    target: float,
    measure: str = _USUAL,
    *,
    seed: int = 0,
    progress: Progress | None = None,
) -> GoalFindings:
    """The value of one input that meets the target: a floor if more is better, and otherwise a ceiling."""
    study = {"tool": "goal_seek", "measure": measure, "inputs": [{"input": input}], "target": target, "seed": seed}
    found = run_study(scenario, study, progress=progress)
    assert isinstance(found, GoalFindings)
    return found


def uncertainty(
    scenario: Scenario,
    inputs: Mapping[str, float | tuple[float, float]],
    measure: str = _USUAL,
    *,
    target: float | None = None,
    fits: Iterable[Mapping[str, Any]] = (),
    samples: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Findings:
    """Each input has an error factor, or a range as a pair."""
    if not isinstance(inputs, Mapping):
        raise InputError(f"must be a dictionary of error factors or ranges, not {quoted(inputs)}", ("inputs",))
    varied = [
        {"input": name, "low": how[0], "high": how[1]}
        if isinstance(how, tuple | list) and len(how) == 2
        else {"input": name, "factor": how}
        for name, how in inputs.items()
    ]
    study = {"tool": "uncertainty", "measure": measure, "inputs": varied, "target": target, "fits": fits}
    return run_study(scenario, study | {"samples": samples, "seed": seed}, progress=progress)
