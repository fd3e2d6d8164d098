"""A system's block diagram."""

import textwrap
from itertools import count, pairwise

from engine.models.system.components import Structure
from engine.models.system.parameters import System
from engine.schema.digits import short

from ..drawing.diagram import arrow, box, graph, joint, side_by_side, wire

_TRAIN_WIDTH, _TRAIN_LINES = 34, 4


def block_diagram(system: System) -> str:
    positions, numbers = {position.name: position for position in system.positions}, count()
    statements: list[str] = []
    drawn: dict[str, str] = {}  # where each name first appears
    trains = {train.name: train for train in system.trains}

    def label(entry: str) -> str:
        """A train is one box, with its units in it."""
        return f"{entry}:\n{_wrapped(str(trains[entry].group))}" if entry in trains else entry

    def draw(structure: Structure) -> tuple[str, str]:
        """Gives the keys of its two ends."""
        key = f"n{next(numbers)}"
        if isinstance(structure, str):
            first = positions[structure].units[0] if structure in positions else structure
            text = structure if first == structure else f"{structure}\n({label(first)})"
            if structure in positions and (stuck := positions[structure].switch_failure):
                text += f"\nswitch fails {short(100 * stuck, 3)}%"
            statements.append(box(key, text))
            drawn.setdefault(structure, key)
            drawn.setdefault(first, key)
            return key, key
        ends = [draw(member) for member in structure.of]
        if structure.needed == len(ends):
            statements.extend(wire(before[1], after[0]) for before, after in pairwise(ends))
            return ends[0][0], ends[-1][1]
        voter = box(f"{key} out", f"needs {structure.needed}\nof {len(ends)}", "up")
        statements.extend([joint(key), joint(f"{key} out") if structure.needed == 1 else voter])
        statements.extend(wire(key, start) + wire(end, f"{key} out") for start, end in ends)
        return key, f"{key} out"

    start, end = draw(system.structure)
    statements += [joint("in"), joint("out"), wire("in", start), wire(end, "out")]
    for name in [name for name in positions if name not in drawn]:
        draw(name)
    for position in system.positions:
        for spare in position.units[1:]:
            if spare not in drawn:
                drawn[spare] = f"n{next(numbers)}"
                statements += [
                    box(drawn[spare], label(spare), "spare"),
                    side_by_side(drawn[spare], drawn[position.name]),
                ]
            if not any(other.units[0] == spare for other in system.positions):  # a pool's cross links would bury it
                statements.append(arrow(drawn[spare], drawn[position.name], dashed=True, ranks=False))
    drawn |= {unit: drawn[train.name] for train in system.trains for unit in train.units}
    for index, cause in enumerate(system.common_causes, 1):
        key, struck = f"cause {index}", dict.fromkeys(drawn[name] for name in cause.units)
        statements.append(box(key, f"common\ncause {index}", "down"))
        statements.append(side_by_side(key, drawn[cause.units[0]]))
        statements += [arrow(key, each, dashed=True, ranks=False) for each in struck]
    return graph(statements)


def _wrapped(text: str) -> str:
    return "\n".join(textwrap.wrap(text, _TRAIN_WIDTH, max_lines=_TRAIN_LINES, placeholder=" …"))
