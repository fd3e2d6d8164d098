"""The input form for a built system, in which the units of a beta factor stay alike."""

from typing import Any

from engine.errors import Path
from engine.models.system.components import Unit
from engine.models.system.structure import editing
from engine.schema.parameters import declarations, get

from ..forms.form import Form
from ..state.session import Workspace


class UnitForm(Form):
    """`place` tells apart two forms on one page that show the same input."""

    def __init__(self, space: Workspace, mean_times: bool = False, place: str = "") -> None:
        super().__init__(space, mean_times)
        self._place = place

    def name(self, path: Path) -> str:
        return f"{super().name(path)} {self._place}".strip()

    def put(self, path: Path, value: Any) -> None:
        if path[1] == "units":
            editing.set_input(self.space.draft["parameters"], path[1:], value)
        super().put(path, value)


def inert_inputs(space: Workspace, index: int) -> list[str]:
    """Those of a unit that have no effect, and so are not shown. One that draws a caution stays, to be taken back."""
    inert = frozenset() if space.problem else space.scenario.parameters.inert()
    cautioned = ["start_failure"] if get(space.draft, ("parameters", "units", index, "start_failure")) else []
    return [name for name in declarations(Unit) if ("units", index, name) in inert and name not in cautioned]
