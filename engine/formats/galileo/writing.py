"""From a built system to a fault tree for which Storm gives the same figures, as far as it reads it."""

import math
import re
from itertools import count

from ...distributions import Exponential, Gamma, Lognormal, Weibull
from ...errors import InputError, quoted
from ...models.system.components import IN_TURN, Gate, Structure, Unit
from ...models.system.parameters import System
from ...models.system.structure.layout import Layout
from ...scenario import Scenario
from .modules import check_modules
from .parsing import elements_of
from .tree import Tree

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
    _check_system(system)
    text = _Writer(system).text()
    try:
        check_modules(Tree(*elements_of(text), []))
    except InputError as error:
        raise InputError(f"a Galileo file would mean something else: {str(error).partition(': ')[2]}") from None
    return text


def _cannot_hold(what: str, name: str | None = None) -> InputError:
    return InputError(f"a Galileo file cannot hold {what}{f' {quoted(name)}' if name else ''}")


def _check_system(system: System) -> None:
    if any(cause.rate or cause.beta for cause in system.common_causes):
        raise _cannot_hold("a common cause")
    for position in system.positions:
        if position.switch_failure:
            raise _cannot_hold("the switch failure of", position.name)
        if position.switch_back and system.repaired():
            raise _cannot_hold("the switching back of", position.name)
    layout = Layout.of(system)
    if layout.workshops:
        raise _cannot_hold("a limit on repair crews")
    if not layout.fail_while_down:
        raise _cannot_hold("units that rest while the system is down")


class _Writer:
    def __init__(self, system: System) -> None:
        self._system, self._lines = system, list[str]()
        self._words = _spellings(
            [each.name for parts in (system.units, system.positions, system.trains) for each in parts]
        )
        self._spelled = {name: f'"{word}"' for name, word in self._words.items()}
        taken = set(self._words.values())
        self._free_names = (f'"G{n}"' for n in count(1) if f"G{n}" not in taken)
        self._written: dict[Gate, str] = {}

    def text(self) -> str:
        system, spelled = self._system, self._spelled
        for train in system.trains:  # first, so that whatever names the same group names the train
            group = train.group
            if len(group.of) == 1 and (isinstance(only := group.of[0], Gate) or only not in self._unit_names):
                spelled[train.name] = self._element(only)
            else:
                self._gate(group, spelled[train.name])
        top = self._element(system.structure)
        for position in system.positions:
            self._lines.append(f"{spelled[position.name]} wsp {' '.join(spelled[name] for name in position.units)};")
        for each in system.dependencies:
            kind = "fdep" if each.probability == 1 else f"pdep={float(each.probability)!r}"
            inputs = [self._element(each.trigger), *(spelled[name] for name in each.units)]
            if each.probability:
                self._lines.append(f"{next(self._free_names)} {kind} {' '.join(inputs)};")
        for sequence in system.sequences:
            inputs = list(map(self._element, sequence.of))
            self._lines.append(f"{next(self._free_names)} seq {' '.join(inputs)};")
        waiting = system.members([entry for position in system.positions for entry in position.units[1:]])
        waiting -= system.named() | {each.units[0] for each in system.positions if each.name in system.named()}
        events = [f"{spelled[unit.name]} {_attributes(unit, waits=unit.name in waiting)};" for unit in system.units]
        notes = [f'// "{word}" stands for: {name}' for name, word in self._words.items() if word != name]
        notes += ["// Storm reads no repair."] if system.repaired() else []
        return "\n".join([f"toplevel {top};", *self._lines, *events, *notes]) + "\n"

    @property
    def _unit_names(self) -> set[str]:
        return {unit.name for unit in self._system.units}

    def _element(self, structure: Structure) -> str:
        if isinstance(structure, str):
            return self._spelled[structure]
        return self._written.get(structure) or self._gate(structure, next(self._free_names))

    def _gate(self, group: Gate, name: str) -> str:
        size = len(group.of)
        kind = {size: "or", 1: "and"}.get(group.needed, f"{size - group.needed + 1}of{size}")
        if group.order:
            kind = "pand" if group.order == IN_TURN else "por"
        inputs: list[str] = []
        for member in map(self._element, group.of):
            if member in inputs:  # Storm can get a vote wrong that lists an input twice
                self._lines.append(f"{(alias := next(self._free_names))} or {member};")
                member = alias
            inputs.append(member)
        self._lines.append(f"{name} {kind} {' '.join(inputs)};")
        self._written[group] = name
        return name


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
    for key, trouble in _NOT_IN_A_TREE.items():
        if getattr(unit, key):
            raise _cannot_hold(f"the {trouble} of", unit.name)
    if min(unit.coverage, unit.standby_coverage) < 1:
        raise _cannot_hold("the coverage of", unit.name)
    if unit.failed_at_start and unit.fails_by_itself:
        raise _cannot_hold("both a life and a failure at the start for", unit.name)
    values = {"prob": unit.failed_at_start} if unit.failed_at_start else _life(unit)
    values["dorm"] = _dormancy(unit, waits) if unit.fails_by_itself else 0.0
    if unit.repair:
        if (rate := unit.repair.constant_rate()) is None:
            raise _cannot_hold("the non-exponential repair of", unit.name)
        values["repair"] = rate
    return " ".join(f"{key}={int(value) if key == 'phases' else float(value)!r}" for key, value in values.items())


def _life(unit: Unit) -> dict[str, float]:
    life = unit.life
    if (rate := life.constant_rate() if unit.fails_by_itself else 0.0) is not None:
        return {"lambda": rate}
    if isinstance(life, Gamma) and not life.shape % 1:
        return {"lambda": 1 / life.scale, "phases": life.shape}
    if isinstance(life, Weibull):
        return {"rate": life.scale, "shape": life.shape}
    if isinstance(life, Lognormal):
        return {"mean": math.log(life.median), "stddev": life.sigma}
    raise _cannot_hold(f"the {life.title.lower()} life of", unit.name)


def _dormancy(unit: Unit, waits: bool) -> float:
    """That of a unit that never waits has no effect, but Storm checks it all the same."""
    life, waiting, rates = unit.life, unit.standby_life, unit.as_spare().constant_rates()
    dormancy: float | None = None
    if rates:
        dormancy = rates[1] / rates[0] if waiting else unit.dormancy
    elif isinstance(life, Exponential) or unit.aging != "partial":
        dormancy = 0.0 if unit.aging == "none" and not unit.as_spare().factor else None
    elif isinstance(life, Gamma) and isinstance(waiting, Gamma) and life.shape == waiting.shape:
        dormancy = life.scale / waiting.scale
    elif not waiting and (unit.dormancy in (0, 1) or not isinstance(life, Gamma)):
        dormancy = unit.dormancy
    if waits and dormancy is None:
        raise _cannot_hold("the aging in standby of", unit.name)
    if waits and (dormancy or 0) > 1:
        reason = "it is shorter than its life at work, and Storm refuses a dorm above 1"
        raise InputError(f"{_cannot_hold('the life in standby of', unit.name)}: {reason}")
    return min(dormancy or 0, 1)
