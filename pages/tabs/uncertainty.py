from dataclasses import replace

import streamlit as st

from engine.analysis.inputs import inputs_of, swung
from engine.analysis.uncertainty import MOST_INPUTS, RUNS, Doubt, ErrorFactor, Range, propagate, scalable
from engine.errors import path_text
from engine.life_data.fitting.places import doubts_of
from engine.presentation.curves import curve_line
from engine.presentation.uncertainty import band_line, drivers_chart, spread_finding
from engine.presentation.wording import Wording
from engine.schema.parameters import Kind, Number

from ..drawing import display, escape
from ..forms.number_box import box_row
from ..forms.widgets import choose, setting
from .tools import finding, measure_box, range_boxes, studied, target_box
from .view import Page

_QUICK = ("closed_form", "markov_chain", "quadrature")  # methods that can afford more samples
_TIME_STRIDE = 7  # every sample is solved at these times, and a band needs fewer than a curve
_USUAL_FACTOR, _SHAPE_FACTOR = 2.0, 1.2  # a shape is an exponent, so a small doubt goes a long way


def show(page: Page) -> None:
    inputs = inputs_of(page.scenario)
    usual = [
        n.path for n in inputs.values() if n.quantity.kind.time_power and scalable(n) and n.path[0] == "parameters"
    ]
    fitted = doubts_of(page.scenario, page.space.fits)
    chosen, binding = setting(page.key(f"doubted {hash(tuple(inputs))} {len(fitted)}"), [] if fitted else usual[:2])
    with box_row(page.space) as row:
        measure = measure_box(page)
        target = target_box(page, row, measure)
        counts = {count: str(count) for count in (64, 256, 1024)}
        samples = choose("Samples", page.key("samples"), counts, 256 if page.result.method in _QUICK else 64, width=110)
    with st.expander("Uncertain inputs", expanded=True):
        doubts: list[Doubt] = []
        for doubt in fitted:
            wanted, ticked = setting(page.key(f"doubt {doubt.label}"), default=True)
            st.checkbox(escape.markdown(f"{doubt.label}: use the fit's own uncertainty"), wanted, **ticked)
            if wanted:
                doubts.append(doubt)
        st.multiselect(
            "Inputs",
            list(inputs),
            chosen,
            lambda path: inputs[path].label,
            max_selections=MOST_INPUTS,
            label_visibility="collapsed",
            **binding,
        )
        doubts += [_doubt(page, inputs[path]) for path in chosen]
    if not doubts:
        st.info("Pick the inputs that you are unsure of.")
        return
    times = page.result.times[::_TIME_STRIDE]
    key = ("uncertainty", tuple(doubts), samples)
    spread = studied(page, measure, key, lambda evaluator: propagate(evaluator, doubts, times, samples), RUNS)
    nominal = replace(curve_line(page.result, "reliability", "Present inputs", "reference"), style="dash", band=None)
    display.main_chart(page.over_time("Uncertainty", "Reliability", [band_line(spread), nominal]), "band")
    if len(spread.shares) > 1:
        display.show(drivers_chart(spread), "drivers")
    if spread.clipped:
        st.warning(
            f"{spread.clipped} of {samples} samples fell outside an input's valid range and were moved to its end."
        )
    finding(spread_finding(Wording(measure, page.unit), spread, target))


def _doubt(page: Page, number: Number) -> Doubt:
    key = page.key(f"doubt {path_text(number.path)}")
    kinds = {"factor": "Error factor", "range": "Range"} if scalable(number) else {"range": "Range"}
    with box_row(page.space, vertical_alignment="bottom") as row:
        if choose(escape.markdown(number.label), key, kinds, width=300) == "range":
            return Range(
                number, *range_boxes(page, row, number, "doubt", swung(number, 0.5, page.scenario.mission_time))
            )
        about = "Nine times in ten, the true value lies between the present one divided and multiplied by this."
        if number.quantity.kind is Kind.PROBABILITY:
            about += " For a probability this applies to its odds."
        default = _SHAPE_FACTOR if number.quantity.kind is Kind.SHAPE else _USUAL_FACTOR
        return ErrorFactor(number, row.number("Factor", f"{key} factor", Kind.SHAPE, default, width=110, help=about))
