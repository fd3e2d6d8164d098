"""The actions that tie units' failures together: common causes, dependencies and order."""

from ....errors import InputError
from ....schema.parameters import get
from ..checks import check_betas
from ..components import CommonCause, Unit
from .arranging import plain_unit
from .design import Design
from .lookup import Data, beta_partners, member_at, units_under

_USUAL_BETA = 0.05
_SHARE_OF_RATE = 0.05  # of a new cause, against its most reliable unit: enough to show, without swamping the rest


def _selected_units(design: Design) -> list[str]:
    return design.like_units() or units_under(design.system, member_at(design.system, design.selected))


def add_common_cause(design: Design) -> None:
    """By a beta factor where the units allow one, and otherwise by a rate."""
    system, units = design.system, _selected_units(design)
    cause: Data = {"units": units}
    can_share = len(units) > 1 and not any(beta_partners(system, name) for name in units)
    _give_by(system, cause, beta=can_share and _are_alike(system, units))
    system["common_causes"].append(cause)
    design.selected = ("common_causes", len(system["common_causes"]) - 1)


def _are_alike(system: Data, units: list[str]) -> bool:
    try:
        check_betas([*map(Unit.model_validate, system["units"])], [CommonCause(beta=_USUAL_BETA, units=tuple(units))])
    except InputError:
        return False
    return True


def _give_by(system: Data, cause: Data, beta: bool) -> None:
    lives = [Unit.model_validate(unit).life.mean_time() for unit in system["units"] if unit["name"] in cause["units"]]
    rate = float(f"{max(_SHARE_OF_RATE / max(lives), 1e-30):.1g}")
    cause.update(rate=None if beta else rate, hidden=0.0, beta=_USUAL_BETA if beta else None)


def give_cause_by(design: Design, beta: bool) -> None:
    assert isinstance(design.selected, tuple)
    _give_by(design.system, get(design.system, design.selected), beta)


def add_dependency(design: Design) -> None:
    """A new unit, such as a cooler, whose failure breaks the selection."""
    system, units = design.system, _selected_units(design)
    name = plain_unit(system, "Trigger", units[0])
    system["dependencies"].append({"trigger": {"needs": "all", "of": [name]}, "units": units, "probability": 1.0})
    design.show_new(name)


def set_linked(design: Design, units: list[str]) -> None:
    """Those that the selected cause or dependency fails."""
    if not units:
        raise InputError("it must fail at least one unit; delete it instead")
    assert isinstance(design.selected, tuple)
    get(design.system, design.selected)["units"] = units


def set_trigger(design: Design, trigger: str | Data) -> None:
    assert isinstance(design.selected, tuple)
    get(design.system, design.selected)["trigger"] = {"needs": "all", "of": [trigger]}


def set_order(design: Design, order: str | None) -> None:
    assert isinstance(design.selected, tuple)
    group = get(design.system, design.selected)
    if order is None:
        group.pop("order", None)
    elif "name" in group:  # a train has no order of its own
        group.update(needs="all", of=[{"needs": 1, "of": group["of"], "order": order}])
        design.selected = (*design.selected, "of", 0)
    else:
        group.update(needs=1, order=order)


def add_sequence(design: Design) -> None:
    """The selected group's members can then fail only one after another."""
    assert isinstance(design.selected, tuple)
    sequences = design.system["sequences"]
    sequences.append({"of": list(get(design.system, design.selected)["of"])})
    design.selected = ("sequences", len(sequences) - 1)
