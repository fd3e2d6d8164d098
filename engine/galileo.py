"""Galileo fault trees (.dft), as Storm and DFTCalc write them: and, or, KofN and spare gates.

A fault tree says what fails and a structure what works, so an `and` gate needs one of its inputs,
an `or` gate all, and KofN, which fails when K have failed, N − K + 1.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .errors import InputError, LimitError, quoted, suggestion
from .models.system.parameters import MOST_MENTIONS, Structure, System, Unit
from .parameters import LARGEST, SMALLEST
from .scenario import FORMAT, Scenario, parse_scenario

_TOKEN = re.compile(
    r'(?P<skip>\s+|//[^\r\n]*|/\*.*?\*/)|"(?P<name>[^"\r\n]*)"|(?P<word>;|=|(?:[^\s";=/]|/(?![/*]))+)|.', re.DOTALL
)
_NUMBER = re.compile(r"\+?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_VOTING = re.compile(r"(\d{1,4})of(\d{1,4})|vot(\d{1,4})", re.ASCII)
_SPARE_GATES = {"wsp": None, "csp": 0.0, "hsp": 1.0}  # and the dormancy that each implies
_MOST_DEPTH = 25


@dataclass(frozen=True)
class _Element:
    """A gate, or a basic event, whose `kind` is empty."""

    line: int
    kind: str
    inputs: tuple[str, ...] = ()
    rate: float = 0.0
    dormancy: float | None = None


def is_galileo(text: str) -> bool:
    return (
        not text.lstrip().startswith(("{", "["))
        and re.search(r"\btoplevel\b|\blambda *=", text, re.IGNORECASE) is not None
    )


def from_galileo(text: str, warn: Callable[[str], None]) -> Scenario:
    """The file has no mission time; it is set to 1."""
    top, elements = _elements(text)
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
        if not element.kind or element.kind in _SPARE_GATES:
            return name
        return {"needs": _needs(name, element), "of": members}

    tree = structure(*top, ())
    for name, element in elements.items():
        if name not in reached:
            raise InputError(f"line {element.line}: nothing under the top level uses {quoted(name)}")
    gates = {name: element for name, element in elements.items() if element.kind in _SPARE_GATES}
    _check_spare_gates(gates, elements)
    units = [_unit(name, element, gates, warn) for name, element in elements.items() if not element.kind]
    positions = [{"name": name, "units": list(gate.inputs)} for name, gate in gates.items()]
    parameters = {"units": units, "positions": positions, "structure": tree}
    return parse_scenario(
        {"format": FORMAT, "model": "system", "name": top[0], "mission_time": 1, "parameters": parameters}
    )


def _statements(text: str) -> list[tuple[int, list[tuple[str, bool]]]]:
    """Each statement's line, and its tokens with whether they were quoted."""
    statements: list[tuple[int, list[tuple[str, bool]]]] = []
    line, open_statement = 1, False
    for token in _TOKEN.finditer(text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")):
        if token.lastgroup is None:
            raise InputError(f"line {line}: a quotation mark or a comment is not closed")
        if token["word"] == ";":
            open_statement = False
        elif token.lastgroup != "skip":
            statements += [(line, [])] * (not open_statement)
            statements[-1][1].append((token[token.lastgroup], token.lastgroup == "name"))
            open_statement = True
        line += token[0].count("\n")
    if open_statement:
        raise InputError(f"line {statements[-1][0]}: this statement does not end with a semicolon")
    return statements


def _elements(text: str) -> tuple[tuple[str, int], dict[str, _Element]]:
    top, elements = None, {}
    for line, tokens in _statements(text):
        (name, was_quoted), words = tokens[0], [word for word, _ in tokens[1:]]
        if name.lower() == "toplevel" and not was_quoted:
            if top or len(words) != 1:
                raise InputError(f"line {line}: there must be one toplevel, with one name; is a semicolon missing?")
            top = words[0], line
        elif name in elements:
            raise InputError(f"line {line}: {quoted(name)} is defined twice")
        elif not words:
            raise InputError(f"line {line}: {quoted(name)} has neither a gate type nor a lambda")
        elif words[1:2] == ["="]:
            elements[name] = _event(line, name, words)
        elif (kind := words[0].lower()) not in ("and", "or", *_SPARE_GATES) and not _VOTING.fullmatch(kind):
            raise InputError(
                f"line {line}: the {quoted(words[0])} gate of {quoted(name)} is not supported; "
                "only and, or, KofN, wsp, csp and hsp are"
            )
        elif len(words) < 2 or "=" in words:
            raise InputError(f"line {line}: the gate {quoted(name)} must list its inputs and end with a semicolon")
        else:
            elements[name] = _Element(line, kind, tuple(words[1:]))
    if top is None:
        raise InputError("the fault tree has no toplevel statement")
    return top, elements


def _event(line: int, name: str, words: list[str]) -> _Element:
    values: dict[str, float] = {}
    for start in range(0, len(words), 3):
        key, equals, value = (*words[start : start + 3], "", "")[:3]
        where = f"line {line}: {quoted(key)} of {quoted(name)}"
        if equals != "=":
            raise InputError(f"{where} must be followed by = and a number; is a semicolon missing?")
        if (key := key.lower()) not in ("lambda", "dorm"):
            raise InputError(f"{where} is not supported; the only attributes are lambda and dorm")
        if key in values:
            raise InputError(f"{where} is given twice")
        if not _NUMBER.fullmatch(value) or not (float(value) == 0 or SMALLEST <= float(value) <= LARGEST):
            raise InputError(f"{where} must be 0 or a number from {SMALLEST:g} to {LARGEST:g}, not {quoted(value)}")
        values[key] = float(value)
    if "lambda" not in values:
        raise InputError(f"line {line}: {quoted(name)} has no lambda")
    return _Element(line, "", (), values["lambda"], values.get("dorm"))


def _needs(name: str, gate: _Element) -> int | str:
    count = len(gate.inputs)
    if voting := _VOTING.fullmatch(gate.kind):
        failing, stated = int(voting[1] or voting[3]), int(voting[2] or count)
        if stated != count or not 1 <= failing <= count:
            raise InputError(f"line {gate.line}: {quoted(name)} is a {gate.kind} gate but has {count} inputs")
        return count - failing + 1
    return 1 if gate.kind == "and" else "all"


def _check_spare_gates(gates: dict[str, _Element], elements: dict[str, _Element]) -> None:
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


def _unit(name: str, event: _Element, gates: dict[str, _Element], warn: Callable[[str], None]) -> dict[str, Any]:
    waits_at = {key: gate for key, gate in gates.items() if name in gate.inputs[1:]}
    dormancy = event.dormancy
    if dormancy is None and waits_at:
        dormancy = float(any(gate.kind != "csp" for gate in waits_at.values()))
        if any(gate.kind == "wsp" for gate in waits_at.values()):
            warn(f"Line {event.line}: the spare {quoted(name)} has no dorm, so it is taken as hot (dorm=1).")
    for key, gate in waits_at.items():
        if _SPARE_GATES[gate.kind] not in (None, dormancy):
            warn(
                f"Line {gate.line}: {quoted(key)} is a {gate.kind} gate, "
                f"but {quoted(name)} has dorm={dormancy:g}, which is what counts."
            )
    if not event.rate:
        warn(f"Line {event.line}: {quoted(name)} has lambda=0, which is taken as {SMALLEST:g}.")
    rate, dormancy = event.rate or SMALLEST, dormancy or 0.0
    standby = (
        {"dormancy": dormancy}
        if dormancy <= 1
        else {"standby_life": {"family": "exponential", "rate": rate * dormancy}}
    )
    return {"name": name, "life": {"family": "exponential", "rate": rate}, **standby}


def to_galileo(scenario: Scenario) -> str:
    """Raises InputError, naming the first thing that a fault tree cannot hold."""
    system = System.model_validate(scenario.parameters)
    if any(cause.rate for cause in system.common_causes):
        raise InputError("a Galileo file cannot hold a common cause")
    spelled = _spellings([*(unit.name for unit in system.units), *(position.name for position in system.positions)])
    taken = {name.strip('"') for name in spelled.values()}
    gates: list[str] = []

    def written(structure: Structure) -> str:
        if isinstance(structure, str):
            return spelled[structure]
        name = next(f"G{n}" for n in range(1, len(taken) + 2) if f"G{n}" not in taken)
        taken.add(name)
        count = len(structure.of)
        kind = {count: "or", 1: "and"}.get(structure.needed, f"{count - structure.needed + 1}of{count}")
        gates.append(f'"{name}" {kind} {" ".join(map(written, structure.of))};')
        return f'"{name}"'

    lines = [f"toplevel {written(system.structure)};", *gates[::-1]]
    for position in system.positions:
        if position.switch_failure or position.name not in system.named():
            trouble = "switch failure of" if position.switch_failure else "position outside the structure,"
            raise InputError(f"a Galileo file cannot hold the {trouble} {quoted(position.name)}")
        lines.append(f"{spelled[position.name]} wsp {' '.join(spelled[name] for name in position.units)};")
    return "\n".join([*lines, *(f"{spelled[unit.name]} {_attributes(unit)};" for unit in system.units)]) + "\n"


def _spellings(names: list[str]) -> dict[str, str]:
    """Each name in quotation marks, with underscores for blanks: Storm splits at a blank even there."""
    spelled, taken = {}, set(names)
    for name in names:
        if re.search(r'[";=]|//|/\*', name):
            raise InputError(
                f'a Galileo file cannot hold the name {quoted(name)}: no ", ;, = or comment mark is allowed'
            )
        word = re.sub(r"\s", "_", name)
        while word != name and word in taken:
            word += "_"
        taken.add(word)
        spelled[name] = f'"{word}"'
    return spelled


def _attributes(unit: Unit) -> str:
    rates = unit.as_spare().constant_rates()
    if rates is None or unit.repair or min(unit.coverage, unit.standby_coverage) < 1:
        trouble = "non-exponential life" if rates is None else "repair" if unit.repair else "coverage"
        raise InputError(f"a Galileo file cannot hold the {trouble} of {quoted(unit.name)}")
    dormancy = rates[1] / rates[0] if unit.standby_life else unit.dormancy
    return f"lambda={rates[0]!r} dorm={dormancy!r}"
