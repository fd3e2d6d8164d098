from typing import Any

import streamlit as st

from engine.analysis.inputs import inputs_of, swung
from engine.analysis.uncertainty import MOST_INPUTS, scalable
from engine.errors import path_text
from engine.life_data.fitting.places import doubts_of
from engine.schema.parameters import Kind, Number
from engine.studies.input_tools import usual_samples
from engine.studies.stored_fits import restored, stored
from engine.studies.study import plain_fit

from ..drawing import escape
from ..forms.number_box import BoxRow, box_row
from ..forms.widgets import choose, setting, tick
from .tools import linked, linked_inputs, measure_box, present, range_boxes, run, target_box, two_columns, varied
from .view import Page

_TOOL = "uncertainty"
_USUAL_FACTOR, _SHAPE_FACTOR = 2.0, 1.2  # a shape is an exponent, so a small doubt goes a long way


def show(page: Page) -> None:
    (side, main), given = two_columns(), linked(page, _TOOL)
    with side, box_row(page.space, horizontal=False) as row:
        measure = measure_box(page)
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            target = target_box(page, row, _TOOL, measure)
            usual = given.samples or usual_samples(page.result.method)
            counts = {count: str(count) for count in sorted({64, 256, 1024, usual})}
            samples = choose("Samples", page.key("samples"), counts, usual, width=95)
        fits = _fits(page)
        inputs = [_doubt(page, row, number) for number in _doubted(page)]
    with main:
        if fits or inputs:
            present(run(page, _TOOL, measure=measure, target=target, samples=samples, fits=fits, inputs=inputs))
        else:
            st.info("Pick the inputs that you are unsure of.")


def _fits(page: Page) -> list[dict[str, Any]]:
    given, wanted = linked(page, _TOOL), []
    for fit in stored(page.scenario, page.space.fits):
        (doubt,) = doubts_of(page.scenario, restored(page.scenario, [fit]))
        label, default = (
            f"{doubt.label}: use the fit's own uncertainty",
            given is not page.space.linked or fit in given.fits,
        )
        if tick(escape.markdown(label), page.key(f"doubt {doubt.label}"), default=default):
            wanted.append(plain_fit(fit))
    return wanted


def _doubted(page: Page) -> list[Number]:
    inputs, fits = inputs_of(page.scenario), stored(page.scenario, page.space.fits)
    times = [
        n.path for n in inputs.values() if n.quantity.kind.time_power and scalable(n) and n.path[0] == "parameters"
    ]
    usual = list(linked_inputs(page, _TOOL)) if fits or linked(page, _TOOL) is page.space.linked else times[:2]
    chosen, binding = setting(page.key(f"doubted {hash(tuple(inputs))} {len(fits)}"), usual)
    labels = {path: number.label for path, number in inputs.items()}
    st.multiselect("Uncertain inputs", list(inputs), chosen, labels.__getitem__, max_selections=MOST_INPUTS, **binding)
    return [inputs[path] for path in chosen]


def _doubt(page: Page, row: BoxRow, number: Number) -> Any:
    key, given = page.key(f"doubt {path_text(number.path)}"), linked_inputs(page, _TOOL).get(number.path)
    kinds = {"factor": "Error factor", "range": "Range"} if scalable(number) else {"range": "Range"}
    if choose(escape.markdown(number.label), key, kinds, "range" if given and not given.factor else None) == "range":
        return range_boxes(page, row, _TOOL, number, swung(number, 0.5, page.scenario.mission_time))
    about = "Nine times in ten, the true value lies between the present one divided and multiplied by this."
    if number.quantity.kind is Kind.PROBABILITY:
        about += " For a probability this applies to its odds."
    default = (given and given.factor) or (_SHAPE_FACTOR if number.quantity.kind is Kind.SHAPE else _USUAL_FACTOR)
    factor = row.number("Factor", f"{key} factor", Kind.SHAPE, default, help=about)
    return varied(page, _TOOL, number) | {"factor": factor}
