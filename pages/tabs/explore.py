from engine.analysis.input_names import name_of
from engine.analysis.inputs import changes_for

from ..forms.number_box import box_row
from . import compare, uncertainty
from .tools import input_box, measure_box, present, run, target_box, tool_switch, two_columns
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
    if target is None:
        main.info("Enter a target.")
        return
    with main:
        inputs = [{"input": name_of(page.scenario, number.path)}]
        found = run(page, "goal_seek", measure=measure, target=target, inputs=inputs)
        present(found)

    def use() -> None:
        for path, value in changes_for(page.scenario, {number.path: found.summary["value"]}).items():
            page.space.put(path, value)

    if found.summary["value"] not in (None, number.value):
        side.button("Use this value", on_click=use)
