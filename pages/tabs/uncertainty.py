import streamlit as st

from engine.analysis.inputs import inputs_of, swung
from engine.analysis.uncertainty import MOST_INPUTS, Doubt, ErrorFactor, Range, propagate, scalable
from engine.errors import path_text
from engine.exhibits import Line
from engine.parameters import Kind, Number

from ..common import display, escape
from ..common.number_box import box_row
from ..common.tools import finding, measure_box, range_boxes, target_box, worked
from ..common.view import Page
from ..common.widgets import choose, setting


def show(page: Page) -> None:
    inputs = inputs_of(page.scenario)
    usual = [
        n.path for n in inputs.values() if n.quantity.kind.time_power and scalable(n) and n.path[0] == "parameters"
    ]
    fitted = [doubt for place, fit in page.space.fits.items() if (doubt := place.doubt(page.scenario, fit))]
    chosen, binding = setting(page.key(f"doubted {hash(tuple(inputs))} {len(fitted)}"), [] if fitted else usual[:2])
    with box_row(page.space) as row:
        measure = measure_box(page)
        target = target_box(page, row, measure)
        counts = {count: str(count) for count in (64, 256, 1024)}
        samples = choose("Samples", page.key("samples"), counts, 256 if page.result.method in _QUICK else 64, width=110)
    with st.expander("Uncertain inputs", expanded=True):
        doubts: list[Doubt] = []
        for doubt in fitted:
            wanted, ticked = setting(page.key(f"doubt {doubt.label}"), True)
            st.checkbox(escape.markdown(f"{doubt.label}: use the fit's errors and their correlation"), wanted, **ticked)
            doubts += [doubt] * wanted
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
    times = page.result.times[::7]
    key = ("uncertainty", tuple(doubts), samples)
    spread = worked(page, measure, key, lambda gauge: propagate(gauge, doubts, times, samples))
    nominal = Line("Present inputs", page.result.times, page.result.curves["reliability"], "reference", "dash")
    display.main_chart(page.over_time("Uncertainty", "Reliability", [spread.band(), nominal]), "band")
    if len(doubts) > 1:
        display.show(spread.drivers(), "drivers")
    if spread.clipped:
        st.warning(
            f"{spread.clipped} of {samples} samples fell outside an input's valid range and were moved to its end."
        )
    finding(spread.finding(target))


_QUICK = ("closed_form", "markov_chain", "quadrature")


def _doubt(page: Page, number: Number) -> Doubt:
    key = page.key(f"doubt {path_text(number.path)}")
    kinds = {"factor": "Error factor", "range": "Range"} if scalable(number) else {"range": "Range"}
    with box_row(page.space, vertical_alignment="bottom") as row:
        if choose(escape.markdown(number.label), key, kinds, width=300) == "range":
            return Range(
                number, *range_boxes(page, row, number, "doubt", swung(number, 0.5, page.scenario.mission_time))
            )
        about = "Nine times in ten, the true value lies between the present one divided and multiplied by this."
        about += " For a probability this applies to its odds." * (number.quantity.kind is Kind.PROBABILITY)
        default = 1.2 if number.quantity.kind is Kind.SHAPE else 2.0
        return ErrorFactor(number, row.number("Factor", f"{key} factor", Kind.SHAPE, default, width=110, help=about))
