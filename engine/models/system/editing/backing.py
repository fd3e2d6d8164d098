"""The actions that give a block a standby, of its own or shared."""

from ....errors import InputError, quoted
from ....schema.parameters import get
from . import parts
from .design import Design
from .lookup import Data, Selected, find, groups_naming, homes, member_at, names_under, units_under


def add_standby(design: Design) -> None:
    """It starts as a copy of what it backs up, and is the last to be called."""
    system = design.system
    position = _position_of(system, design.target())
    spare = parts.copy_of(system, position["units"][-1], "Standby")
    position["units"].append(spare)
    design.selected = units_under(system, spare)[0]
    if design.selected == spare:
        design.show_new(spare)


def _position_of(system: Data, target: Selected) -> Data:
    """The position that it serves already, or else a new one in its place."""
    if isinstance(target, str):
        if position := find(system, "positions", target):
            return position
        paths = [path for path, _ in groups_naming(system, target)]
    else:
        paths = [target]
    train = next((system["trains"][path[1]]["name"] for path in paths if path[0] == "trains"), None)
    entry = train or target
    if isinstance(entry, str) and (listing := homes(system, entry)):
        return next((home for home in listing if home["units"][0] == entry), listing[0])
    if isinstance(target, tuple) and len(get(system, target)["of"]) == 1:
        only = get(system, target)["of"][0]
        return _position_of(system, only if isinstance(only, str) else (*target, "of", 0))
    if isinstance(target, str):
        owners = [group["of"] for _, group in groups_naming(system, target)]
        position = parts.new_position(system, target)
        parts.replace_in(owners, target, position["name"])
        return position
    group = get(system, target)
    inner = {key: group.pop(key) for key in ("needs", "of", "order") if key in group}
    name = parts.free_name(system, "Train")
    system["trains"].append({"name": name, "needs": "all", "of": [inner]})
    position = parts.new_position(system, name)
    group.update(needs="all", of=[position["name"]])
    return position


def jobs(design: Design) -> list[str]:
    """The units and positions that a shared spare would serve: a group's members, or the one that is selected."""
    system = design.system
    member = member_at(system, design.target())
    members = member["of"] if isinstance(member, dict) else design.like_units() or [member]
    in_trains = {name for train in system["trains"] for name in names_under(system, train)}
    found = []
    for name in (each for each in members if isinstance(each, str) and each not in in_trains):
        listing = homes(system, name)
        found += [home["name"] for home in listing if home["units"][0] == name] if listing else [name]
    return found


def other_jobs(design: Design) -> list[str]:
    """The other units and positions that run, and could share a spare with the selection."""
    system, own = design.system, jobs(design)
    running = [each["name"] for each in (*system["positions"], *system["units"])]
    in_trains = {name for train in system["trains"] for name in names_under(system, train)}
    return [
        name
        for name in running
        if name not in own and name not in in_trains and groups_naming(system, name) and not homes(system, name)
    ]


def spares_to_share(design: Design) -> list[str]:
    """Those that wait elsewhere, and that the selection does not have yet."""
    system = design.system
    starting = {position["units"][0] for position in system["positions"]}
    lists = [(find(system, "positions", name) or {"units": []})["units"] for name in jobs(design)]
    waiting = dict.fromkeys(entry for position in system["positions"] for entry in position["units"][1:])
    return [entry for entry in waiting if entry not in starting and not all(entry in each for each in lists)]


def share_spare(design: Design, spare: str = "", also: str = "") -> None:
    """Gives the selection a `spare` that waits elsewhere; or else a new one, which may `also` serve another job."""
    system, served = design.system, jobs(design)
    if not served:
        raise InputError(f"{quoted(design.selected)} has no job of its own that a spare could take over")
    positions = [_position_of(system, name) for name in (*served, *filter(None, [also]))]
    is_new = not spare
    spare = spare or parts.copy_of(system, positions[0]["units"][0], "Spare")
    for position in positions:
        if spare not in position["units"]:
            position["units"].append(spare)
    design.selected = units_under(system, spare)[0]
    if is_new and design.selected == spare:
        design.show_new(spare)
