"""The aging model: the deterministic solver against our own simulation."""

from functools import partial

import engine

from .timing import report, report_time, seconds

_RUNS = 1_000_000


def run() -> None:
    for name in ("aging-2", "aging-3"):
        for mode in ("full", "none", "partial"):
            scenario = engine.example(name).with_parameters(aging=mode)
            solved = engine.solve(scenario)
            solving = seconds(partial(engine.solve, scenario))
            error = solved.accuracy.split(",")[0].removeprefix("estimated relative ")
            report_time(f"{name}, {mode}: {solved.method}, {error}", solving, limit=0.2)

            simulate = partial(engine.solve, scenario, solved.times, "simulation", _RUNS)
            simulating, simulated = seconds(simulate, 5), simulate()
            pace = _RUNS / simulating / 1e6
            report("  simulation", f"{pace:.1f} million lives/s", "≥ 2" if name == "aging-2" else "", pace >= 2)
            # The error falls with the square root of the runs.
            scale = (simulated.standard_errors["mttf"] / solved.measures["mttf"] / 1e-4) ** 2
            ratio = simulating * scale / solving
            report(
                f"  a standard error of 1e-4 in MTTF takes {scale:.0f} million",
                f"{ratio:.0f} × as long",
                "≥ 20",
                ratio >= 20,
            )
