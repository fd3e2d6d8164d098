"""The input form for a built system, in which like units change as one."""

from typing import Any

from engine.errors import Path
from engine.models.system.components import Unit
from engine.models.system.editing.parts import set_input
from engine.models.system.editing.unit_fields import make_alike
from engine.schema.parameters import declarations, get

from ..forms.form import Form
from ..state.session import Workspace


class UnitForm(Form):
    def __init__(self, space: Workspace, mean_times: bool = False, like: list[str] | None = None) -> None:
        super().__init__(space, mean_times)
        self._like = like or []

    def put(self, path: Path, value: Any) -> None:
        system = self.space.draft["parameters"]
        if path[1] == "units":
            set_input(system, path[1:], value)
        super().put(path, value)
        if path[1] == "units" and len(self._like) > 1:
            present = [unit["name"] for unit in system["units"] if unit["name"] in self._like]
            make_alike(system, system["units"][path[2]]["name"], present, str(path[3]))
            self.space.check()


def inert_inputs(space: Workspace, indices: list[int]) -> list[str]:
    """Those that have no effect in any of these units, and so are not shown. One that is set stays, to be reset."""
    inert, unit = space.scenario.parameters.inert(), get(space.draft, ("parameters", "units", indices[0]))
    return [
        key
        for key in declarations(Unit)
        if all(("units", index, key) in inert for index in indices) and unit[key] == Unit.model_fields[key].default
    ]
