"""The actions that arrange blocks: in series, in parallel, alike, copied, moved and deleted."""

from typing import Any

from ....errors import InputError, Path, quoted
from ....schema.parameters import get
from ...base.model import Example, exponential
from ..components import MOST_UNITS, Unit
from . import parts
from .design import Design
from .lookup import (
    WHOLE,
    Data,
    Selected,
    all_groups,
    find,
    groups_naming,
    homes,
    is_link,
    is_series,
    member_at,
    names_under,
    own_group,
    stand_together,
    stem_of,
    units_under,
)

MOST_APART = 3  # more like units than this are drawn as one stack
USUAL_MTBF = 10_000.0
BLANK = Example(
    "blank", "", "h", 8760, {"units": [{"name": "Unit 1", "life": exponential(1 / USUAL_MTBF)}], "structure": "Unit 1"}
)


def new_unit(name: str, rate: float = 1 / USUAL_MTBF) -> Data:
    return Unit.model_validate({"name": name, "life": exponential(rate)}).model_dump(mode="json")


def plain_unit(system: Data, stem: str, near: str) -> str:
    """A new unit that takes over nothing from its neighbour but the mean life and the repair, to start from."""
    model = Unit.model_validate(find(system, "units", near))
    mean = float(f"{model.life.mean_time():.5g}") if model.fails_by_itself else USUAL_MTBF
    unit = new_unit(parts.free_name(system, stem), 1 / mean)
    unit["repair"] = exponential(1 / model.repair.mean_time()) if model.repair else None
    return parts.add_unit(system, unit, near)


def add_in_series(design: Design) -> None:
    system, target = design.system, design.target()
    name = plain_unit(system, "Unit", units_under(system, member_at(system, target))[-1])
    _put_beside(system, target, name, "all")
    design.show_new(name)


def add_in_parallel(design: Design) -> None:
    """Beside a unit it is another of the kind. Beside a whole group it is one new unit, such as a bypass."""
    system, target = design.system, design.target()
    if isinstance(target, str) and find(system, "units", target):
        name = parts.copy_of(system, target)
    else:
        name = plain_unit(system, "Unit", units_under(system, member_at(system, target))[-1])
    _put_beside(system, target, name, 1)
    design.show_new(name)


def _put_beside(system: Data, target: Selected, new: str | Data, needs: int | str) -> None:
    def takes_it(group: Data) -> bool:
        fits = is_series(group) if needs == "all" else group["needs"] == 1 and not group.get("order")
        if fits and len(group["of"]) > 1:
            group["needs"] = needs
        return fits and group["needs"] == needs

    if isinstance(target, tuple):
        group = get(system, target)
        if takes_it(group):
            group["of"].append(new)
        elif _is_nested(target) and takes_it(get(system, target[:-2])):
            get(system, target[:-1]).insert(int(target[-1]) + 1, new)
        else:
            inner = {key: group.pop(key) for key in ("needs", "of", "order") if key in group}
            group.update(needs=needs, of=[inner, new])
        return
    owners = [group for _, group in groups_naming(system, target)] or [_own_train(system, target)]
    for group in owners:
        if takes_it(group):
            group["of"].insert(group["of"].index(target) + 1, new)
        else:
            parts.replace_in([group["of"]], target, {"needs": needs, "of": [target, new]})


def _own_train(system: Data, name: str) -> Data:
    if not homes(system, name):
        raise InputError(f"{quoted(name)} is not part of the structure, so nothing can stand beside it")
    return parts.as_train(system, name)


def _is_nested(path: Path) -> bool:
    return path[-2:-1] == ("of",)


def duplicate(design: Design) -> None:
    """The copy stands next to it, in the same group or on the same lists."""
    system, target = design.system, design.target()
    if isinstance(target, tuple) and target[0] == "trains" and not _is_nested(target):
        target = get(system, target)["name"]
    member = member_at(system, target)
    twin = parts.copy_of(system, member)
    if isinstance(target, tuple) and not _is_nested(target):
        get(system, target)["of"] += twin["of"]
    elif isinstance(target, tuple):
        _insert_after(get(system, target[:-2]), int(target[-1]), twin)
    elif owners := groups_naming(system, target):
        _insert_after(owners[0][1], owners[0][1]["of"].index(target), twin)
    else:
        for home in homes(system, target):
            home["units"].insert(home["units"].index(target) + 1, twin)
    design.selected = units_under(system, twin)[0]
    if design.selected == twin:
        design.show_new(twin)


def _insert_after(group: Data, index: int, member: Any) -> None:
    if is_series(group) and len(group["of"]) > 1:
        group["needs"] = "all"
    group["of"].insert(index + 1, member)


def set_count(design: Design, count: int) -> None:
    """So many like units in place of the selected ones. One alone becomes a group that needs 1."""
    system, units = design.system, design.like_units()
    if not 1 <= count <= MOST_UNITS:
        raise InputError(f"there can be 1 to {MOST_UNITS} like units, not {count}")
    if not stand_together(system, units):
        raise InputError("these like units have jobs of their own; duplicate or delete one of those instead")
    if len(units) == 1 and count > 1:
        units = [_as_group_of_one(design, units[0])]
    for name in units[count:]:
        remove_entry(system, name)
    last = units[-1]
    for _ in range(count - len(units)):
        twin = parts.copy_of(system, last)
        for _, group in groups_naming(system, last):
            _insert_after(group, group["of"].index(last), twin)
        for home in homes(system, last):
            home["units"].insert(home["units"].index(last) + 1, twin)
        last = twin
    if design.selected in units[count:] or len(units) == 1:
        design.selected = units[0]


def _as_group_of_one(design: Design, name: str) -> str:
    system = design.system
    design.apart.discard(name)
    numbered = name if stem_of([name]) else parts.free_name(system, name)
    parts.rename(system, name, numbered)
    if owners := groups_naming(system, numbered):
        parts.replace_in([group["of"] for _, group in owners], numbered, {"needs": 1, "of": [numbered]})
    else:
        train = _own_train(system, numbered)
        train["needs"] = 1
    return numbered


def group_of(design: Design) -> Path | None:
    """The group whose `needs` the selection stands for."""
    if units := design.like_units():
        return own_group(design.system, units)
    is_group = isinstance(design.selected, tuple) and not is_link(design.selected)
    return design.selected if isinstance(design.selected, tuple) and is_group else None


def set_needed(design: Design, needed: int) -> None:
    if (path := group_of(design)) is None:
        if needed != 1:
            raise InputError(f"it cannot need {needed} while there is only one; raise the number first")
        return
    group = get(design.system, path)
    if not 1 <= needed <= len(group["of"]):
        raise InputError(f"it can need 1 to {len(group['of'])} of its {len(group['of'])} members, not {needed}")
    group.pop("order", None)
    group["needs"] = "all" if needed == len(group["of"]) else needed


def split(design: Design) -> None:
    design.apart.update(design.like_units())


def rename(design: Design, name: str) -> None:
    """Numbered like units all get the new name, numbered from 1."""
    system, units = design.system, design.like_units()
    if len(units) > 1 and (stem := stem_of(units)):
        renamed = {old: name and (old if name == stem else f"{name} {n}") for n, old in enumerate(units, 1)}
    elif isinstance(design.selected, str):
        renamed = {design.selected: name}
    else:
        renamed = {get(system, design.selected)["name"]: name}
    for old, new in renamed.items():
        parts.rename(system, old, new)
    design.apart = {renamed.get(each, each) for each in design.apart}
    if isinstance(design.selected, str):
        design.selected = renamed[design.selected]


def siblings(design: Design) -> tuple[list[Any], int] | None:
    """The list in which the selection stands, and its place there."""
    system, target = design.system, design.target()
    if isinstance(target, tuple) and _is_nested(target):
        return get(system, target[:-1]), int(target[-1])
    name = target if isinstance(target, str) else get(system, target).get("name")
    lists = [group["of"] for _, group in groups_naming(system, name)] + [home["units"] for home in homes(system, name)]
    return (lists[0], lists[0].index(name)) if lists else None


def move_earlier(design: Design) -> None:
    members, index = siblings(design) or ([], 0)
    if not index:
        raise InputError("it is the first already")
    members[index - 1 : index + 1] = members[index], members[index - 1]
    if isinstance(design.selected, tuple) and _is_nested(design.selected):
        design.selected = (*design.selected[:-1], index - 1)


def delete(design: Design) -> None:
    """A stack of like units goes as one. What stands elsewhere too stays there."""
    system, selected = design.system, design.selected
    units, design.selected = design.like_units(), WHOLE
    if isinstance(selected, tuple) and is_link(selected):
        del get(system, selected[:1])[selected[1]]
    elif isinstance(selected, str):
        for name in units if len(units) > MOST_APART and stand_together(system, units) else [selected]:
            remove_entry(system, name)
    elif "name" in (group := get(system, selected)):
        inside = names_under(system, group)
        remove_entry(system, group["name"])
        _drop_positions(system, inside)
    else:
        inside, group["of"] = names_under(system, group), []
        _drop_positions(system, inside)


def _drop_positions(system: Data, among: list[str]) -> None:
    for name in among:
        if find(system, "positions", name) and not groups_naming(system, name):
            remove_entry(system, name)


def remove_entry(system: Data, name: str) -> None:
    """A job goes with its first unit, unless a spare of its own can take it. One with no spare left is no position."""
    inside = names_under(system, name)[1:]
    for home in homes(system, name):
        if home["units"][0] == name and home["units"][1:] and len(homes(system, home["units"][1])) > 1:
            parts.remove(system, home["name"])
    had_spares = [position for position in system["positions"] if len(position["units"]) > 1]
    parts.remove(system, name)
    _drop_positions(system, inside)
    for position in had_spares:
        if position in system["positions"] and len(position["units"]) == 1:
            _dissolve(system, position)


def _dissolve(system: Data, position: Data) -> None:
    (entry,) = position["units"]
    if len(homes(system, entry)) == 1:
        train = find(system, "trains", entry)
        member = {"needs": train["needs"], "of": train["of"]} if train else entry
        parts.replace_in([group["of"] for _, group in all_groups(system)], position["name"], member)
        system["positions"].remove(position)
        system["trains"] = [each for each in system["trains"] if each is not train]
