from collections import defaultdict

import numpy as np
import streamlit as st

from engine.models.k_out_of_n.parameters import KOutOfN
from engine.models.k_out_of_n.rules import SYMBOLS, Event, Rules, rules
from engine.numerics.arrays import Floats
from engine.presentation.exhibits import Surface, Table
from engine.presentation.formatting import chance
from engine.schema.digits import short

from ..drawing import display, escape
from ..drawing.charts import RED
from ..drawing.diagram import arrow, box, graph, shade
from ..forms.widgets import setting
from ..tabs.view import Page, View

_MOST_DRAWN = 36
_COLUMN_INCHES, _ROW_INCHES = 1.5, 1.1  # between the states of the lattice


def _states(page: Page) -> None:
    result, table = page.result, rules(page.parameters)
    at_mission = int(np.searchsorted(result.times, page.scenario.mission_time))
    index, binding = setting(page.key("diagram time"), at_mission)
    st.select_slider(
        f"Show the states at time {escape.markdown(page.unit and f'({page.unit})')}",
        range(len(result.times)),
        index,
        lambda n: short(float(result.times[n]), digits=5),
        **binding,
    )
    chances = np.array([result.states[name][index] for name in table.names])
    if len(chances) > _MOST_DRAWN:
        display.show(_heat_map(page.parameters, table, chances), "lattice", height=460)
        return
    links = _links(table)
    display.diagram("State diagram", _lattice(table, chances, links))
    st.caption(
        "A darker state is likelier; a red border marks a down state. Failures lead right (type 1) or down "
        "(type 2) and repairs lead back. Dashed arrows are the common cause."
    )
    with st.expander("Rates of all transitions"):
        rows = [[table.names[a], table.names[b], " + ".join(terms)] for (a, b), terms in links.items()]
        display.show(Table("Transitions", ["From", "To", "Rate (′ is standby)"], rows), "links", titled=False)


def _links(table: Rules) -> dict[tuple[int, int], list[str]]:
    links = defaultdict(list)
    for state, event in np.argwhere(table.multiples.T).tolist():
        multiple = int(table.multiples[event, state])
        links[state, int(table.targets[event, state])].append(f"{multiple if multiple > 1 else ''}{SYMBOLS[event]}")
    return links


def _lattice(table: Rules, chances: Floats, links: dict[tuple[int, int], list[str]]) -> str:
    statements = ["layout=neato; splines=true; sep=0.25;"]
    for name, (i, j), up, share in zip(table.names, table.failed.T, table.up, chances, strict=True):
        statements.append(box(name, f"{name}\n{chance(share)}", fill=shade(share), outline="" if up else RED))
        statements.append(f'"{name}" [pos="{_COLUMN_INCHES * i},{-_ROW_INCHES * j}!"];')
    for (source, target), terms in links.items():
        statements.append(arrow(table.names[source], table.names[target], dashed=terms == [SYMBOLS[Event.CAUSE_1]]))
    return graph(statements)


def _heat_map(p: KOutOfN, table: Rules, chances: Floats) -> Surface:
    grid = np.full((p.s + 1, p.m + 1), np.nan)
    grid[table.failed[1], table.failed[0]] = chances
    title = f"State probabilities; the system is up while i + j ≤ {p.m + p.s - p.k}"
    axes = np.arange(p.m + 1.0), np.arange(p.s + 1.0)
    return Surface(title, "Failed type 1 units, i", "Failed type 2 units, j", "Probability", *axes, grid, cells=True)


def _note(p: KOutOfN) -> str:
    constant = all(hazard is None or hazard.constant_rate() for hazard in p.hazards())
    return "" if constant else "Every hazard is read at system time: a repair does not make a unit younger."


VIEW = View(
    "k_out_of_n",
    "any k of many units will do, crews repair them, or one event can fail several",
    _states,
    "Repair goes on while the system is down. In the diagram, (i, j) has i failed units of type 1 and j of type 2.",
    note=_note,
    runs=10_000,
)
