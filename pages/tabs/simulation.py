from dataclasses import replace

import streamlit as st

from engine.analysis.cross_check import cross_check
from engine.presentation.comparison import GAP, cross_check_finding, cross_check_table, simulation_chart
from engine.presentation.result_charts import LOG_VIEW
from engine.solving.monte_carlo import RUNS, SEED

from ..drawing import display
from ..forms.number_box import box_row
from ..forms.widgets import choose
from .results import solved
from .time_range import result_until
from .tools import finding, linked, note_study, two_columns
from .view import Page

# One visitor's request must leave the server to the others. The command line allows more.
MOST_RUNS = 5_000_000
_RUNS = replace(RUNS, low=100, high=MOST_RUNS)
_SEED = replace(SEED, high=1e15)


def show(page: Page) -> None:
    (side, main), given = two_columns(), linked(page, "simulation")
    with side, box_row(page.space, horizontal=False) as row:
        runs = row.number("Runs", page.key("runs"), RUNS.kind, given.runs or page.view.runs, help=RUNS.help)
        seed = row.number("Seed", page.key("seed"), SEED.kind, given.seed, help=SEED.help)
        view = choose("Curve", page.key("simulated curve"), {name: name for name in ("Reliability", LOG_VIEW, GAP)})
        st.caption(
            "The simulation plays the system's rules with random lives and uses none of the solver's formulas. "
            "The band holds at each time separately; ± is one standard error."
        )
    study = note_study(page, "simulation", runs=_RUNS.check(runs), seed=_SEED.check(seed))
    with main:
        exact = result_until(page, None, log=view == LOG_VIEW)
        simulated = solved(page.view, page.scenario, exact.times, "simulation", study.runs, study.seed)
        display.show(simulation_chart(page.scenario, exact, simulated, view), "simulation", height=330, titled=False)
        check = cross_check(exact, simulated)
        finding(cross_check_finding(check))
        display.new_warnings(simulated, page.result)
        display.show(cross_check_table(exact, simulated, check, page.unit), "cross-check", titled=False)
