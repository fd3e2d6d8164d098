"""From a fault tree to a built system."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from ...errors import InputError, LimitError, quoted, suggestion
from ...models.system.components import MOST_MENTIONS
from ...scenario import FORMAT, Scenario, parse_scenario
from ...schema.parameters import SMALLEST
from .parsing import SPARE_GATES, VOTING, Element, elements_of

_MOST_DEPTH = 25


def from_galileo(text: str, warn: Callable[[str], None]) -> Scenario:
    """The file has no mission time; it is set to 1."""
    top, elements = elements_of(text)
    reached: dict[str, int] = {}

    def structure(name: str, line: int, above: tuple[str, ...]) -> Any:
        if name not in elements:
            raise InputError(f"line {line}: {quoted(name)} is not defined; {suggestion(name, elements)}")
        if name in above:
            raise InputError(f"line {line}: {quoted(name)} is an input of itself")
        reached[name] = reached.get(name, 0) + 1
        if len(above) > _MOST_DEPTH or sum(reached.values()) > 2 * MOST_MENTIONS:
            raise LimitError(
                f"line {line}: the tree is over {_MOST_DEPTH} gates deep, or unfolds to over {MOST_MENTIONS:,} names"
            )
        element = elements[name]
        members = [structure(each, element.line, (*above, name)) for each in element.inputs]
        if not element.kind or element.kind in SPARE_GATES:
            return name
        return {"needs": _needs(name, element), "of": members}

    tree = structure(*top, ())
    for name, element in elements.items():
        if name not in reached:
            raise InputError(f"line {element.line}: nothing under the top level uses {quoted(name)}")
    gates = {name: element for name, element in elements.items() if element.kind in SPARE_GATES}
    _check_spare_gates(gates, elements)
    for name, element in elements.items():
        _check_votes(name, element, warn)
    units = [_unit(name, element, gates, warn) for name, element in elements.items() if not element.kind]
    positions = [{"name": name, "units": list(gate.inputs)} for name, gate in gates.items()]
    parameters = {"units": units, "positions": positions, "structure": tree}
    return parse_scenario(
        {"format": FORMAT, "model": "system", "name": top[0], "mission_time": 1, "parameters": parameters}
    )


def _needs(name: str, gate: Element) -> int | str:
    count = len(gate.inputs)
    if voting := VOTING.fullmatch(gate.kind):
        failing, stated = int(voting[1] or voting[3]), int(voting[2] or count)
        if stated != count or not 1 <= failing <= count:
            raise InputError(f"line {gate.line}: {quoted(name)} is a {gate.kind} gate but has {count} inputs")
        return count - failing + 1
    return 1 if gate.kind == "and" else "all"


def _check_votes(name: str, gate: Element, warn: Callable[[str], None]) -> None:
    repeated = [each for each, times in Counter(gate.inputs).items() if times > 1]
    if repeated and VOTING.fullmatch(gate.kind):
        warn(
            f"Line {gate.line}: {quoted(name)} lists {quoted(repeated[0])} more than once, and each mention is taken "
            "as a vote. Storm can give other figures for such a gate, unless its symmetry reduction is off. "
            "To settle this, remove the repeat or pass it through an or gate of its own."
        )


def _check_spare_gates(gates: dict[str, Element], elements: dict[str, Element]) -> None:
    primaries: dict[str, str] = {}
    for name, gate in gates.items():
        where = f"line {gate.line}: the spare gate {quoted(name)}"
        for each in gate.inputs:
            if elements[each].kind:
                raise InputError(f"{where} has the gate {quoted(each)} as an input; only basic events are supported")
        if len(set(gate.inputs)) < len(gate.inputs):
            raise InputError(f"{where} lists an input twice")
        if (other := primaries.setdefault(gate.inputs[0], name)) != name:
            raise InputError(f"{where} starts with {quoted(gate.inputs[0])}, as {quoted(other)} does")


def _unit(name: str, event: Element, gates: dict[str, Element], warn: Callable[[str], None]) -> dict[str, Any]:
    waits_at = {key: gate for key, gate in gates.items() if name in gate.inputs[1:]}
    dormancy = event.dormancy
    if dormancy is None:
        dormancy = 1.0 if any(gate.kind != "csp" for gate in waits_at.values()) else 0.0
    for doubt in _doubts(name, event, waits_at, dormancy):
        warn(doubt)
    rate = event.rate or SMALLEST
    unit = {"name": name, "life": {"family": "exponential", "rate": rate}}
    if dormancy > 1:
        return unit | {"standby_life": {"family": "exponential", "rate": rate * dormancy}}
    return unit | {"dormancy": dormancy}


def _doubts(name: str, event: Element, waits_at: dict[str, Element], dormancy: float) -> Iterator[str]:
    """Where Storm or DFTCalc would read a basic event otherwise, or its author may have meant otherwise.

    Both tools treat csp, wsp and hsp alike. A missing dorm is 1 in Storm and 0 in DFTCalc.
    """
    where = f"Line {event.line}:"
    if event.dormancy is None and waits_at:
        if dormancy:
            taken = "hot (dorm=1), as in Storm. DFTCalc takes it as cold (dorm=0)"
        else:
            taken = "cold (dorm=0), as in DFTCalc. Storm takes it as hot (dorm=1)"
        yield (
            f"{where} the spare {quoted(name)} has no dorm, so it is taken as {taken}, whatever the gate. "
            "Give it a dorm to settle this."
        )
    for key, gate in waits_at.items():
        if event.dormancy is not None and SPARE_GATES[gate.kind] not in (None, dormancy):
            yield (
                f"Line {gate.line}: {quoted(key)} is a {gate.kind} gate, "
                f"but {quoted(name)} has dorm={dormancy:g}, which is what counts."
            )
    if dormancy > 1:
        yield (
            f"{where} {quoted(name)} has dorm={dormancy:.15g}, so it is taken to fail faster in standby than at work. "
            "Storm refuses a dorm above 1. Check that it is a multiple of lambda, not a rate or a percentage."
        )
    if event.bare_name_in_number:
        yield (
            f"{where} the numbers of {quoted(name)} are taken as written. Storm deletes a name without quotation "
            "marks from all of its line, and so from these numbers. Put the name in quotation marks to settle this."
        )
    if not event.rate:
        yield f"{where} {quoted(name)} has lambda=0, which is taken as {SMALLEST:g}."
