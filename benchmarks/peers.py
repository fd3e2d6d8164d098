"""Side by side with RePyability and Storm, in this process. Our times include parsing the scenario."""

import importlib.util
from functools import partial
from typing import Any

import mpmath as mp
import numpy as np

import engine
from engine.formats.as_system import as_system
from engine.formats.galileo.writing import to_galileo
from engine.models.base.model import exponential, lognormal, weibull
from engine.numerics.arrays import Floats
from engine.solving.plan import Plan

from . import dependable, fault_trees, plants
from .timing import once, report, seconds

_SCALE = 1000.0


def run() -> None:
    if not all(map(importlib.util.find_spec, ("repyability", "stormpy"))):
        print("  skipped: pip install '.[peers]'")
        return
    for shape in (0.5, 0.7, 2):
        for kappa in (0, 0.3):
            _weibull_pair(shape, kappa)
    _repaired_pair()
    _tested_pair()
    _rare_pair()
    _shared_spare()
    _standard_trees()
    _million_states()


def _pair(shape: float, kappa: float, mission_time: float, **more: Any) -> dict[str, Any]:
    """RePyability's dormancy factor scales time: it is our dormancy κ^shape with partial aging."""
    units = [{"name": name, "life": weibull(_SCALE, shape), "dormancy": kappa**shape, **more} for name in "AB"]
    parameters = {"units": units, "positions": [{"name": "P", "units": ["A", "B"]}], "structure": "P"}
    return {"format": 1, "model": "system", "mission_time": mission_time, "parameters": parameters}


def _exact_unreliability(shape: float, kappa: float, time: float) -> float:
    """The pair has failed by t if A failed at some x and the spare's age κx + t − x is past its life."""
    level = (mp.mpf(time) / _SCALE) ** shape

    def integrand(u: Any) -> Any:  # over A's cumulative hazard, as a share of that at t
        return level * mp.exp(-level * u) * -mp.expm1(-level * (1 - (1 - kappa) * u ** (1 / mp.mpf(shape))) ** shape)

    return float(mp.quad(integrand, [0, 0.5, 1]))


def _weibull_pair(shape: float, kappa: float) -> None:
    import surpyval
    from repyability import StandbyModel

    times = np.linspace(0, _SCALE * 8 ** (1 / shape), 400)

    def ours(at: Floats = times) -> tuple[Floats, float]:
        result = engine.solve(engine.parse_scenario(_pair(shape, kappa, _SCALE)), at)
        return result.curves["unreliability"], result.measures["mttf"] or 0

    def theirs(at: Floats = times) -> tuple[Floats, float]:
        model = StandbyModel([surpyval.Weibull.from_params([_SCALE, shape])] * 2, dormancy_factor=kappa)
        return model.ff(at), model.mean()

    checked = np.append(_SCALE * np.array([1e-6, 1e-3]) ** (1 / shape), times[10::43])
    with mp.workdps(25):
        exact = np.array([_exact_unreliability(shape, kappa, time) for time in checked])
        # The spare adds what is left of its life at the age κ·A.
        left = mp.quad(lambda h: mp.exp(-h) * mp.gammainc(1 / mp.mpf(shape), kappa**shape * h) / shape, [0, 1, mp.inf])
        mean = float(_SCALE * (mp.gamma(1 + 1 / mp.mpf(shape)) + left))
    errors = []
    for solver in (ours, theirs):
        curve, mttf = solver(checked)
        errors.append((max(np.abs(curve - exact).max(), abs(mttf / mean - 1)), np.abs(curve / exact - 1)[:2].max()))
    our_time, their_time = seconds(ours), seconds(theirs, 5)
    what = (
        f"Weibull {shape} pair, {'warm' if kappa else 'cold'}: {our_time * 1e3:.1f} against {their_time * 1e3:.0f} ms"
    )
    report(
        what,
        f"{their_time / our_time:.1f} × as fast",
        f"≥ {10 if kappa else 3}",
        their_time >= (10 if kappa else 3) * our_time,
    )
    for name, own, other in zip(("curve and MTTF", "early life, relative"), *errors, strict=True):
        report(f"  error in {name}; RePyability {other:.0e}", f"{own:.0e}", "< 1e-8", own < 1e-8)


def _repaired_pair() -> None:
    import surpyval
    from repyability import RepairableRBD

    times, our_runs, their_runs = np.linspace(0, 10_000, 400), 100_000, 2000
    mapping = _pair(2, 0.3, 10_000, repair=lognormal(100, 0.8))

    def ours() -> engine.Result:
        return engine.solve(engine.parse_scenario(mapping), times, "simulation", our_runs)

    def theirs() -> Any:
        pair = {
            "reliability": surpyval.Weibull.from_params([_SCALE, 2]),
            "repairability": surpyval.LogNormal.from_params([np.log(100), 0.8]),
            "standby": {"units": 2, "dormancy_factor": 0.3},
        }
        return RepairableRBD([("in", "P"), ("P", "out")], {"P": pair}).availability(
            10_000, mc_samples=their_runs, seed=0
        )

    our_pace, their_pace = our_runs / seconds(ours, 3), their_runs / seconds(theirs, 3)
    what = f"repaired pair: {our_pace:,.0f} against {their_pace:,.0f} histories/s"
    report(what, f"{our_pace / their_pace:.1f} × as fast", "≥ 10", our_pace >= 10 * their_pace)
    our_mean = np.trapezoid(ours().curves["availability"], times) / 10_000
    report(f"  mean availability; RePyability {theirs().system_uptime / their_runs / 10_000:.4f}", f"{our_mean:.4f}")


def _tested_pair() -> None:
    import surpyval
    from repyability import BetaFactor, CCFGroup, RepairableRBD

    mapping = plants.scenarios()["1oo2 with beta"]

    def theirs() -> float:
        channel = {
            "reliability": surpyval.Exponential.from_params([5e-6]),
            "repairability": surpyval.Exponential.from_params([1 / 8]),
            "inspection": {"interval": 8760},
        }
        edges = [("in", "A"), ("in", "B"), ("A", "out"), ("B", "out")]
        pair = RepairableRBD(edges, {"A": channel, "B": channel}, ccf_groups=[CCFGroup(["A", "B"], BetaFactor(0.1))])
        return float(pair.mean_unavailability())

    our_time, their_time = seconds(partial(_parse_and_solve, mapping)), seconds(theirs, 3)
    what = f"tested 1oo2 with beta: {our_time * 1e3:.1f} against {their_time * 1e3:.0f} ms"
    report(what, f"{their_time / our_time:.1f} × as fast", "≥ 10", their_time >= 10 * our_time)
    alone = seconds(lambda: Plan(engine.parse_scenario(mapping)).solved("steady_unavailability"))
    report(
        f"  that one figure alone: {alone * 1e3:.1f} ms",
        f"{their_time / alone:.1f} × as fast",
        "≥ 10",
        their_time >= 10 * alone,
    )
    ours = engine.solve(engine.parse_scenario(mapping)).measures["steady_unavailability"]
    report(f"  long-run unavailability; RePyability {theirs():.8f}", f"{ours:.8f}")


def _rare_pair() -> None:
    import surpyval
    from repyability import RepairableRBD

    mapping, their_runs = dependable.scenarios()["cold-pair-weibull-lognormal48"], 20_000
    pair = {
        "reliability": surpyval.Weibull.from_params([20_000, 1.8]),
        "repairability": surpyval.LogNormal.from_params([np.log(48), 0.7]),
        "standby": {"units": 2, "dormancy_factor": 0},
    }
    system = RepairableRBD([("in", "P"), ("P", "out")], {"P": pair})
    pace = their_runs / seconds(lambda: system.availability(8760, mc_samples=their_runs, seed=0), 3)
    chance = engine.solve(engine.parse_scenario(mapping)).measures["mission_unreliability"] or 0
    # A relative error of 2% takes 2,500 failures.
    our_time, their_time = seconds(partial(_parse_and_solve, mapping), 3), 2500 / chance / pace
    what = f"rare cold pair to 2%: {our_time:.1f} against {their_time:,.0f} s, extrapolated"
    report(what, f"{their_time / our_time:,.0f} × as fast", "≥ 1,000", their_time >= 1000 * our_time)


def _million_states() -> None:
    from . import storm

    rates, names = [1e-4 / (1 + n / 10) for n in range(20)], [f"U{n}" for n in range(20)]
    units = [
        {"name": name, "life": exponential(rate), "repair": exponential(0.04)}
        for name, rate in zip(names, rates, strict=True)
    ]
    structure = {"needs": "all", "of": [{"needs": 1, "of": names[n : n + 2]} for n in range(0, 20, 2)]}
    mapping = {
        "format": 1,
        "model": "system",
        "mission_time": 8760,
        "parameters": {"units": units, "structure": structure, "crews": 2},
    }
    found: list[tuple[float, int]] = []
    our_time, their_time = (
        seconds(partial(_parse_and_solve, mapping), 3),
        once(lambda: found.append(storm.long_run_down(rates, 0.04, 2))),
    )
    what = f"{found[0][1]:,} states: {our_time:.2f} against Storm's {their_time:.0f} s"
    report(what, f"{their_time / our_time:,.0f} × as fast", "≥ 1", our_time <= their_time)
    ours = engine.solve(engine.parse_scenario(mapping)).measures["steady_unavailability"]
    report(f"  long-run unavailability; Storm {found[0][0]:.5e}", f"{ours:.5e}")


def _shared_spare() -> None:
    from . import storm

    scenario = engine.example("shared-spare").with_parameters(coverage={"kind": "perfect"})
    with storm.saved(to_galileo(as_system(scenario))) as file:
        their_time, (_, their_mean) = seconds(partial(storm.analyse, file, 800), 25), storm.analyse(file, 800)
    for name, mapping in (
        ("shared spare", scenario.to_mapping()),
        ("the same in the builder", as_system(scenario).to_mapping()),
    ):
        our_time = seconds(partial(_parse_and_solve, mapping), 25)
        what = f"{name}: {our_time * 1e3:.1f} against Storm's {their_time * 1e3:.1f} ms"
        report(what, f"{their_time / our_time:.1f} × as fast", "≥ 1", our_time <= their_time)
    report(f"  MTTF; Storm {their_mean:.6f}", f"{engine.solve(scenario).measures['mttf']:.6f}")


def _standard_trees() -> None:
    from . import storm

    for name, tree in fault_trees.STANDARD.items():
        with storm.saved(tree) as file:
            their_time, theirs = seconds(partial(storm.unreliability, file, 1), 5), storm.unreliability(file, 1)
        our_time = seconds(partial(_read_and_solve, tree), 5)
        what = f"{name}: {our_time * 1e3:,.0f} against Storm's {their_time * 1e3:,.0f} ms"
        report(what, f"{their_time / our_time:.1f} × as fast", "≥ 1", our_time <= their_time)
        report(f"  unreliability at 1; Storm {theirs:.7f}", f"{_read_and_solve(tree):.7f}")


def _read_and_solve(tree: str) -> float | None:
    return engine.solve(engine.read_scenario(tree, print)).measures["mission_unreliability"]


def _parse_and_solve(mapping: dict[str, Any]) -> None:
    engine.solve(engine.parse_scenario(mapping))
