"""From a fault tree to a built system."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from ...errors import InputError, LimitError, quoted
from ...models.system.components import FIRST, IN_TURN, MOST_MENTIONS
from ...scenario import FORMAT, LONGEST_NAME, Scenario, parse_scenario
from .events import idle_attributes, unit_of
from .modules import check_modules
from .parsing import DEPENDENCY, ORDER_GATES, SEQUENCE, SPARE_GATES, Element, elements_of
from .tree import Tree

_LONGEST_STEM = 50  # of a train's name
_WITH_REPAIR = (
    "Each repair makes its event new, at once and by itself. A repaired spare goes back to standby, and the events "
    "that a dependency has failed need repairs of their own. Storm reads no repair, and DFTCalc may differ."
)


def from_galileo(text: str, warn: Callable[[str], None]) -> Scenario:
    """The file has no mission time; it is set to 1."""
    notes: list[str] = []
    tree = Tree(*elements_of(text), notes)
    check_modules(tree)
    reader = _Reader(tree, notes)
    try:
        parameters = reader.parameters()
        name = tree.top[:LONGEST_NAME]
        scenario = parse_scenario(
            {"format": FORMAT, "model": "system", "name": name, "mission_time": 1, "parameters": parameters}
        )
    except InputError as error:
        raise reader.by_line(error) from None
    for note in notes:
        warn(note)
    return scenario


class _Reader:
    def __init__(self, tree: Tree, notes: list[str]) -> None:
        self._tree, self._notes, self._mentions = tree, notes, 0
        self._gates = tree.of_kind(*SPARE_GATES)
        entries = dict.fromkeys(entry for gate in self._gates.values() for entry in gate.inputs)
        self._trains = {entry: self._train_name(entry) for entry in entries if tree.elements[entry].kind}
        self._sources = {
            "units": list(tree.of_kind("")),
            "positions": list(self._gates),
            "trains": list(self._trains),
            "dependencies": list(tree.of_kind(DEPENDENCY)),
            "sequences": list(tree.of_kind(SEQUENCE)),
        }

    def parameters(self) -> dict[str, Any]:
        tree = self._tree
        self._check_unrepaired()
        for name, element in tree.elements.items():
            self._check_votes(name, element)
        self._note_idle_attributes()
        self._note_ordered_modules()
        return {
            "structure": self._structure(tree.top),
            "units": [
                unit_of(name, event, self._waits_at(name), self._notes) for name, event in tree.of_kind("").items()
            ],
            "positions": [
                {"name": name, "units": [self._trains.get(entry, entry) for entry in gate.inputs]}
                for name, gate in self._gates.items()
            ],
            "trains": [self._train(entry) for entry in self._trains],
            "dependencies": [
                {"trigger": self._structure(each.inputs[0]), "units": list(each.inputs[1:]), "probability": each.chance}
                for each in tree.of_kind(DEPENDENCY).values()
            ],
            "sequences": [{"of": list(map(self._structure, each.inputs))} for each in tree.of_kind(SEQUENCE).values()],
        }

    def by_line(self, error: InputError) -> InputError:
        """A refusal by the model, with the line in place of its path."""
        if len(error.path) < 2:
            return error
        key, index = str(error.path[1]), error.path[2] if len(error.path) > 2 else None
        if key in self._sources and not isinstance(index, int):
            return type(error)(f"the tree is too large: it has {len(self._sources[key]):,} {key}, and {error.reason}")
        name = self._sources[key][index] if key in self._sources and isinstance(index, int) else self._tree.top
        return type(error)(f"line {self._tree.elements[name].line}: in {quoted(name.lstrip(chr(34)))}, {error.reason}")

    def _structure(self, name: str) -> Any:
        element = self._tree.elements[name]
        self._mentions += 1
        if self._mentions > 2 * MOST_MENTIONS:
            raise LimitError(f"line {element.line}: the tree unfolds to over {MOST_MENTIONS:,} names")
        if not element.kind or element.kind in SPARE_GATES:
            return name
        members = [self._structure(each) for each in element.inputs]
        if element.kind in ORDER_GATES:
            return {"needs": 1, "of": members, "order": IN_TURN if element.kind == "pand" else FIRST}
        if element.votes:
            return {"needs": len(members) - element.votes + 1, "of": members}
        return {"needs": 1 if element.kind == "and" else "all", "of": members}

    def _train_name(self, entry: str) -> str:
        name = entry
        if entry in self._gates:  # its position has that name
            name = f"{entry[:_LONGEST_STEM]} module"
            while name in self._tree.elements:
                name += "′"
        return name

    def _train(self, entry: str) -> dict[str, Any]:
        group = self._structure(entry)
        if isinstance(group, str) or "order" in group:
            group = {"needs": "all", "of": [group]}
        return {"name": self._trains[entry], **group}

    def _waits_at(self, name: str) -> dict[str, Element]:
        return {key: gate for key, gate in self._gates.items() if name in self._tree.under(gate.inputs[1:])}

    def _check_unrepaired(self) -> None:
        tree = self._tree
        repaired = [name for name, event in tree.of_kind("").items() if event.attributes.get("repair")]
        for name, gate in tree.of_kind(*ORDER_GATES, SEQUENCE).items():
            if events := [each for each in tree.under(gate.inputs) if each in repaired]:
                where = f"line {gate.line}: the {quoted(gate.kind)} gate of {quoted(name.lstrip(chr(34)))}"
                raise InputError(f"{where} is not supported with repair, which {quoted(events[0])} has")
        if repaired and tree.of_kind(DEPENDENCY, *SPARE_GATES):
            self._notes.append(f"Line {tree.elements[repaired[0]].line}: {_WITH_REPAIR}")

    def _check_votes(self, name: str, gate: Element) -> None:
        repeated = [each for each, times in Counter(gate.inputs).items() if times > 1]
        if repeated and gate.votes:
            self._notes.append(
                f"Line {gate.line}: {quoted(name)} lists {quoted(repeated[0])} more than once, and each mention is "
                "taken as a vote. Storm can give other figures for such a gate, unless its symmetry reduction is off. "
                "To settle this, remove the repeat or pass it through an or gate of its own."
            )

    def _note_idle_attributes(self) -> None:
        idle = {event.line: keys for event in self._tree.of_kind("").values() if (keys := idle_attributes(event))}
        if idle:
            listed = ", ".join(dict.fromkeys(key for own in idle.values() for key in own))
            later = " and below" if len(idle) > 1 else ""
            self._notes.append(
                f"Line {min(idle)}{later}: these attributes change nothing here, and are passed over: {listed}."
            )

    def _note_ordered_modules(self) -> None:
        elements = self._tree.elements
        for entry in self._trains:
            if any(elements[name].kind in ORDER_GATES for name in self._tree.under([entry])):
                self._notes.append(
                    f"Line {elements[entry].line}: once the order in the spare module {quoted(entry)} is broken, it "
                    "may be unable to fail, and then keeps its place for good. Storm can give other figures."
                )
