"""From a built system to a fault tree for which Storm gives the same figures."""

import re
from itertools import count

from ...errors import InputError, quoted
from ...models.system.components import Gate, Structure, Unit
from ...models.system.parameters import System
from ...scenario import Scenario

# Storm splits a line at blanks, even within quotation marks, and uses an event's name as a regular
# expression. Within them it reads keywords, and characters beyond ASCII, as they are.
_UNSAFE = re.compile(r"(?:\s|[^\w.\x80-\U0010ffff-])+")
_LONGEST_STEM = 56  # so that a name with its number is no longer than a scenario allows
_NOT_IN_A_TREE = {
    "hidden": "hidden failures",
    "standby_hidden": "hidden failures",
    "start_failure": "failure to start",
    "tests": "tests",
}


def to_galileo(scenario: Scenario) -> str:
    """Raises InputError, naming the first thing that a fault tree cannot hold."""
    system = System.model_validate(scenario.parameters)
    if any(cause.rate or cause.beta for cause in system.common_causes):
        raise InputError("a Galileo file cannot hold a common cause")
    if system.trains:
        raise InputError(f"a Galileo file cannot hold the train {quoted(system.trains[0].name)}")
    words = _spellings([*(unit.name for unit in system.units), *(position.name for position in system.positions)])
    spelled = {name: f'"{word}"' for name, word in words.items()}
    taken = set(words.values())
    gate_names = (f'"G{n}"' for n in count(1) if f"G{n}" not in taken)
    gates: list[str] = []

    def written(structure: Structure) -> str:
        if isinstance(structure, str):
            return spelled[structure]
        name, size = next(gate_names), len(structure.of)
        kind = {size: "or", 1: "and"}.get(structure.needed, f"{size - structure.needed + 1}of{size}")
        inputs: list[str] = []
        for member in structure.of:
            if isinstance(member, str) and spelled[member] in inputs:
                # Storm can get a vote wrong that lists an input twice, so the repeat gets a gate of its own.
                member = Gate(needs="all", of=(member,))
            inputs.append(written(member))
        gates.append(f"{name} {kind} {' '.join(inputs)};")
        return name

    lines = [f"toplevel {written(system.structure)};", *gates[::-1]]
    named = system.named()
    for position in system.positions:
        if position.switch_failure or position.name not in named:
            trouble = "switch failure of" if position.switch_failure else "position outside the structure,"
            raise InputError(f"a Galileo file cannot hold the {trouble} {quoted(position.name)}")
        lines.append(f"{spelled[position.name]} wsp {' '.join(spelled[name] for name in position.units)};")
    at_work = named | {position.units[0] for position in system.positions}
    lines += [f"{spelled[unit.name]} {_attributes(unit, waits=unit.name not in at_work)};" for unit in system.units]
    lines += [f"// {spelled[name]} stands for: {name}" for name, word in words.items() if word != name]
    return "\n".join(lines) + "\n"


def _spellings(names: list[str]) -> dict[str, str]:
    """A different safe word for each name. A name that is safe already stays as it is."""
    spelled, taken = {}, set(names)
    for name in names:
        word = name
        if _UNSAFE.search(name):
            stem = "_".join(filter(None, _UNSAFE.split(name)))[:_LONGEST_STEM] or "unnamed"
            word, number = stem, 1
            while word in taken:
                number += 1
                word = f"{stem}_{number}"
        taken.add(word)
        spelled[name] = word
    return spelled


def _attributes(unit: Unit, *, waits: bool) -> str:
    rates = unit.as_spare().constant_rates()
    if rates is None or unit.repair or min(unit.coverage, unit.standby_coverage) < 1:
        if rates is None:
            trouble = "non-exponential life"
        elif unit.repair:
            trouble = "repair"
        else:
            trouble = "coverage"
        raise InputError(f"a Galileo file cannot hold the {trouble} of {quoted(unit.name)}")
    for key, trouble in _NOT_IN_A_TREE.items():
        if getattr(unit, key):
            raise InputError(f"a Galileo file cannot hold the {trouble} of {quoted(unit.name)}")
    dormancy = rates[1] / rates[0] if unit.standby_life else unit.dormancy
    if dormancy > 1 and waits:
        raise InputError(
            f"a Galileo file cannot hold the life in standby of {quoted(unit.name)}: "
            "it is shorter than its life at work, and Storm refuses a dorm above 1"
        )
    # The dormancy of a unit that never waits has no effect, but Storm checks it all the same.
    return f"lambda={float(rates[0])!r} dorm={float(min(dormancy, 1))!r}"
