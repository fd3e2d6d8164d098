from engine.analysis.inputs import changes_for, with_like_units

from ..forms.number_box import box_row
from . import compare, uncertainty
from .tools import input_box, measure_box, present, run, target_box, tool_switch, two_columns, varied
from .view import Page


def show(page: Page) -> None:
    tools = {"goal_seek": _goal_seek, "compare": compare.show, "uncertainty": uncertainty.show}
    tools[tool_switch(page, "explore tool", list(tools))](page)


def _goal_seek(page: Page) -> None:
    side, main = two_columns()
    with side, box_row(page.space, horizontal=False) as row:
        measure = measure_box(page)
        target = target_box(page, row, "goal_seek", measure)
        number = input_box(page, "goal_seek", "By changing")
        inputs = [varied(page, "goal_seek", number)]
    if target is None:
        main.info("Enter a target.")
        return
    with main:
        found = run(page, "goal_seek", measure=measure, target=target, inputs=inputs)
        present(found)

    def use() -> None:
        paths = [number.path, *(with_like_units(page.scenario, number)[1] if inputs[0].get("like") else ())]
        for path, value in changes_for(page.scenario, dict.fromkeys(paths, found.summary["value"])).items():
            page.space.put(path, value)

    if found.summary["value"] not in (None, number.value):
        side.button("Use this value", on_click=use)
