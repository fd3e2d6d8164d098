"""The block diagram of a built system."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ...errors import Path
from ...figure import Figure
from ...models.system.components import IN_TURN
from ...models.system.editing import lookup
from ...models.system.editing.arranging import MOST_APART
from ...models.system.editing.lookup import WHOLE, Data, Selected
from ...models.system.editing.parts import editable
from ...models.system.parameters import System
from ...schema.digits import short
from ..downtime import share_text
from ..unit_summary import block_lines, main_inputs, percent
from .blocks import Block, Diagram, Group

ADD: Path = ("add",)


@dataclass(frozen=True)
class Editing:
    """What the editor adds to a diagram. `shares` are of the figure that `shared` names."""

    time_unit: str = ""
    apart: Collection[str] = ()
    folded: Collection[Selected] = ()
    shares: Mapping[str, Figure] = field(default_factory=dict)
    shared: str = ""
    can_add: bool = False


def system_diagram(system: System, editing: Editing | None = None) -> Diagram:
    """Without `editing`, its blocks have only their names."""
    return _Drawer(editable(system), editing).diagram()


def group_title(group: Data) -> str:
    count = len(group["of"])
    if order := group.get("order"):
        return "fails only in this order" if order == IN_TURN else "fails if the first does first"
    return "all needed" if lookup.is_series(group) else f"needs {group['needs']} of {count}"


class _Drawer:
    def __init__(self, system: Data, editing: Editing | None) -> None:
        self._system, self._detailed, self._editing = system, editing is not None, editing or Editing()
        self._like = {name: own for own in lookup.like_sets(system, self._editing.apart) for name in own}
        self._starting = {position["units"][0] for position in system["positions"]}

    def diagram(self) -> Diagram:
        system = self._system
        series = self._members(system["structure"], WHOLE, waits=False)
        loose = [each for each in system["positions"] if not lookup.groups_naming(system, each["name"])]
        aside = [*(self._position(each, waits=False) for each in loose), *self._links()]
        if self._editing.can_add:
            series.append(Block("+", role="add", selects=ADD, hover="Add a unit in series with everything"))
        return Diagram(series, aside)

    def _members(self, group: Data, path: Path, waits: bool) -> list[Block | Group]:
        drawn: list[Block | Group] = []
        for index, member in enumerate(group["of"]):
            if isinstance(member, dict):
                drawn.append(self._group(member, (*path, "of", index), waits))
            else:
                drawn += self._named(member, group["of"], waits, stacks=not group.get("order"))
        return drawn

    def _named(self, name: str, among: list[str | Data], waits: bool, stacks: bool = True) -> list[Block | Group]:
        """Nothing, if a stack that is drawn already holds it."""
        if position := lookup.find(self._system, "positions", name):
            return [self._position(position, waits)]
        if train := lookup.find(self._system, "trains", name):
            return [self._group(train, ("trains", self._system["trains"].index(train)), waits)]
        like = [each for each in self._like[name] if each in among]
        if stacks and len(like) > MOST_APART:
            return [self._units(like, waits)] if name == like[0] else []
        return [self._units([name], waits)]

    def _group(self, group: Data, path: Path, waits: bool) -> Block | Group:
        title = ": ".join(filter(None, [group.get("name"), group_title(group)]))
        if path in self._editing.folded:
            return self._folded(title, group, path)
        members, is_series = self._members(group, path, waits), lookup.is_series(group)
        is_plain = (
            not (self._detailed or group.get("order")) and len(members) > 1 and (is_series or group["needs"] == 1)
        )
        return Group("series" if is_series else "parallel", members, "" if is_plain else title, path)

    def _position(self, position: Data, waits: bool) -> Block | Group:
        name, (first, *others) = position["name"], position["units"]
        if name in self._editing.folded:
            return self._folded(name, name, name)
        # In a pool every unit is on every list, and drawing them all would bury the spares.
        spares = [entry for entry in others if entry not in self._starting]
        members = self._named(first, [first], waits)
        members += [part for entry in spares for part in self._named(entry, spares, waits=True)]
        if len(spares) < len(others) and self._detailed:
            pooled = [entry for entry in others if entry in self._starting]
            members.append(Block(f"{len(pooled)} more, if idle", role="spare", selects=name, hover=", ".join(pooled)))
        stuck = f", switch fails {percent(position['switch_failure'])}" if position["switch_failure"] else ""
        inputs = [("positions", self._system["positions"].index(position))]
        return Group("standby", members, name + stuck if self._detailed else name, name, inputs)

    def _folded(self, title: str, member: str | Data, selects: Selected) -> Block:
        units = lookup.units_under(self._system, member)
        shares = [self._share(name) or 0.0 for name in units if name in self._editing.shares]
        block = Block(title, [f"{len(units)} units, folded"], selects=selects, count=len(units), units=units)
        return replace(block, hover="Its colour is that of its worst unit.", share=max(shares, default=None))

    def _units(self, names: list[str], waits: bool) -> Block:
        system, name = self._system, names[0]
        index, stem = lookup.index_of(system, "units", name), lookup.stem_of(names)
        title = name if len(names) == 1 else f"{len(names)} × {stem or name}"
        inputs = [("units", lookup.index_of(system, "units", each)) for each in self._like[name]]
        block = Block(title, (), "spare" if waits else "unit", name, inputs, len(names), names, self._marks(name))
        is_shared = waits and len(lookup.homes(system, name)) > 1
        if not self._detailed:
            return replace(block, lines=["shared"] if is_shared else [])
        unit, time_unit = system["units"][index], self._editing.time_unit
        lines = [*block_lines(unit, time_unit), *(["shared spare"] if is_shared else [])]
        hover = [", ".join(names), *main_inputs(unit, time_unit)]
        if name in self._editing.shares:
            share, count = share_text(self._editing.shares[name]), len(self._like[name])
            who = "it never failed by itself" if count == 1 else f"these {count} never failed by themselves"
            hover.append(f"{share} of the {self._editing.shared} would go if {who}.")
        return replace(block, lines=lines, hover="\n".join(hover), share=self._share(name))

    def _share(self, name: str) -> float | None:
        share = self._editing.shares.get(name)
        return min(max(share.part, 0.0), 1.0) if share and share.is_known else None

    def _marks(self, name: str) -> str:
        """Of the causes, dependencies and sequences that act on it."""
        marks = [
            f"{key[0].upper()}{number}"
            for key in lookup.LINKS
            for number, link in enumerate(self._system[key], 1)
            if name in (link.get("units") or lookup.units_under(self._system, link))
        ]
        return " ".join(marks)

    def _links(self) -> list[Block | Group]:
        system, drawn = self._system, list[Block | Group]()
        for index, cause in enumerate(system["common_causes"]):
            size = f"beta {percent(cause['beta'])}" if cause["beta"] is not None else f"rate {short(cause['rate'], 3)}"
            block = self._link("common_causes", index, "common cause", size)
            drawn.append(replace(block, hover=f"Fails {', '.join(cause['units'])} at once."))
        for index, each in enumerate(system["dependencies"]):
            chance = "always" if each["probability"] == 1 else f"{percent(each['probability'])} of the time"
            block = self._link("dependencies", index, "dependency", f"breaks others, {chance}")
            trigger = self._members(each["trigger"], ("dependencies", index, "trigger"), waits=False)
            drawn.append(
                Group("series", [*trigger, replace(block, hover=f"Its loss fails {', '.join(each['units'])}.")])
            )
        for index, sequence in enumerate(system["sequences"]):
            steps = ", then ".join(" with ".join(lookup.units_under(system, each)) for each in sequence["of"])
            drawn.append(
                replace(self._link("sequences", index, "sequence", steps), hover=f"Can fail only so: {steps}.")
            )
            unseen = [name for name in lookup.units_under(system, sequence) if not lookup.groups_naming(system, name)]
            drawn += [self._units([name], waits=False) for name in unseen if not lookup.homes(system, name)]
        return drawn

    def _link(self, key: str, index: int, title: str, line: str) -> Block:
        lines = [line] if self._detailed else []
        return Block(f"{key[0].upper()}{index + 1} {title}", lines, "link", (key, index), [(key, index)])
