from dataclasses import replace

import streamlit as st

from engine.analysis.cross_check import cross_check
from engine.presentation.comparison import cross_check_finding, cross_check_table, gap_line
from engine.presentation.curves import curve_line
from engine.solving.monte_carlo import RUNS, SEED

from ..drawing import display
from ..forms.number_box import box_row
from ..forms.widgets import switch
from .curves import LOG_VIEW, VIEWS, life_chart
from .results import solved
from .time_range import result_until
from .tools import finding
from .view import Page

# One visitor's request must leave the server to the others. The command line allows more.
MOST_RUNS = 5_000_000
_RUNS = replace(RUNS, low=100, high=MOST_RUNS)
_GAP = "Difference"
_SEED = replace(SEED, high=1e15)


def show(page: Page) -> None:
    with box_row(page.space, vertical_alignment="bottom") as row:
        runs = row.number("Runs", page.key("runs"), RUNS.kind, page.view.runs, width=170, help=RUNS.help)
        seed = row.number("Seed", "seed", SEED.kind, 0, width=140, help=SEED.help)
        view = switch("Curve", page.key("simulated curve"), ("Reliability", LOG_VIEW, _GAP))
    runs, seed = int(_RUNS.check(runs) or 0), int(_SEED.check(seed) or 0)
    exact = result_until(page, None, log=view == LOG_VIEW)
    simulated = solved(page.view, page.scenario, exact.times, "simulation", runs, seed)
    if "simulation" in exact.method:
        chart = life_chart(page, simulated, "Reliability" if view == _GAP else view)
    elif view == _GAP:
        chart = page.over_time("Simulated minus solved", "Difference in reliability", [gap_line(exact, simulated)])
    else:
        curves = [name for name in simulated.intervals if name in (VIEWS[view], VIEWS[view].replace("reli", "avail"))]
        bands = [
            replace(curve_line(simulated, name, f"Simulated {name}, 95% band", "simulation"), style="band")
            for name in curves
        ]
        chart = life_chart(page, exact, view)
        chart = replace(chart, lines=[*chart.lines, *bands])
    display.show(chart, "simulation", height=310, titled=False)
    check = cross_check(exact, simulated)
    finding(cross_check_finding(check))
    display.new_warnings(simulated, page.result)
    display.show(cross_check_table(exact, simulated, check, page.unit), "cross-check", titled=False)
    st.caption(
        "The simulation plays the system's rules with random lives and uses none of the solver's formulas. "
        "The band holds at each time separately; ± is one standard error."
    )
