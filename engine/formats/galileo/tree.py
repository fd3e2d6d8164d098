"""The elements of a fault tree that matter to its top, and its spare modules."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...errors import InputError, LimitError, quoted, suggestion
from .parsing import DEPENDENCY, SEQUENCE, SPARE_GATES, Element

MOST_DEPTH = 25
_NAMES_LISTED = 5


class Tree:
    """Its `gates` have no dependency or sequence among their inputs, and nothing is left that cannot matter."""

    def __init__(self, top: tuple[str, int], elements: dict[str, Element], notes: list[str]) -> None:
        self.top, self.elements, self._notes = top[0], dict(elements), notes
        self._check_defined([top[0]], top[1])
        for element in elements.values():
            self._check_defined(element.inputs, element.line)
        self._top_as_a_gate()
        for name in elements:
            self._take_out_constraints(name)
        self._depths: dict[str, int] = {}
        for name, element in self.elements.items():
            self._depth(name, element.line, ())
        self._keep_what_matters()

    def of_kind(self, *kinds: str) -> dict[str, Element]:
        return {name: element for name, element in self.elements.items() if element.kind in kinds}

    def under(self, names: Iterable[str], through_spares: bool = True) -> list[str]:
        """These, and all their inputs."""
        found = dict.fromkeys(names)
        waiting = list(found)
        for name in waiting:
            if through_spares or self.elements[name].kind not in SPARE_GATES:
                new = [each for each in self.elements[name].inputs if each not in found]
                found.update(dict.fromkeys(new))
                waiting += new
        return list(found)

    def module(self, names: Iterable[str]) -> list[str]:
        """The basic events and spare gates that work together under these."""
        kinds = ("", *SPARE_GATES)
        return [name for name in self.under(names, through_spares=False) if self.elements[name].kind in kinds]

    def _check_defined(self, names: Iterable[str], line: int) -> None:
        for name in names:
            if name not in self.elements:
                raise InputError(f"line {line}: {quoted(name)} is not defined; {suggestion(name, self.elements)}")

    def _top_as_a_gate(self) -> None:
        top = self.elements[self.top]
        if top.kind == DEPENDENCY:
            raise InputError(f"line {top.line}: the top level {quoted(self.top)} is a dependency, which cannot fail")
        if top.kind == SEQUENCE:
            self._notes.append(
                f"Line {top.line}: the top level {quoted(self.top)} is a seq, so it is taken to fail when all of its "
                "inputs have. Storm refuses it."
            )
            self.elements[self.top], self.elements[f'"{self.top}'] = replace(top, kind="and"), top  # no name has a "

    def _take_out_constraints(self, name: str) -> None:
        """As Storm does."""
        gate = self.elements[name]
        constraints = [each for each in gate.inputs if self.elements[each].kind in (DEPENDENCY, SEQUENCE)]
        if not constraints:
            return
        first, inputs = constraints[0], tuple(each for each in gate.inputs if each not in constraints)
        if gate.kind in (DEPENDENCY, SEQUENCE) or len(inputs) < max(gate.votes, 1):
            raise InputError(
                f"line {gate.line}: {quoted(name)} needs {quoted(first)} to fail, which a seq or fdep cannot"
            )
        self.elements[name] = replace(gate, inputs=inputs)
        for each in constraints:
            if gate.kind != "or" or self.elements[each].kind == SEQUENCE:
                self._notes.append(
                    f"Line {gate.line}: as in Storm, {quoted(each)} acts by itself and is no input of {quoted(name)}. "
                    "Other tools may count it as one. Take it off that gate's list to settle this."
                )

    def _depth(self, name: str, line: int, above: tuple[str, ...]) -> int:
        if name in above:
            raise InputError(f"line {line}: {quoted(name)} is an input of itself")
        if len(above) + self._depths.get(name, 0) > MOST_DEPTH:
            raise LimitError(f"line {line}: the tree is over {MOST_DEPTH} gates deep")
        if name not in self._depths:
            element = self.elements[name]
            below = (1 + self._depth(each, element.line, (*above, name)) for each in element.inputs)
            self._depths[name] = max(below, default=0)
        return self._depths[name]

    def _keep_what_matters(self) -> None:
        for name, dependency in self.of_kind(DEPENDENCY).items():
            if gates := [each for each in dependency.inputs[1:] if self.elements[each].kind]:
                where = f"line {dependency.line}: the dependency {quoted(name)}"
                raise InputError(f"{where} fails the gate {quoted(gates[0])}; only basic events are supported")
        kept = set(self.under([self.top]))
        while more := set(self._acting_on(kept)) - kept:
            kept |= more
        for name, dependency in self.of_kind(DEPENDENCY).items():
            dependents = [each for each in dependency.inputs[1:] if each in kept]
            self.elements[name] = replace(dependency, inputs=(dependency.inputs[0], *dict.fromkeys(dependents)))
        if unused := [name for name in self.elements if name not in kept]:
            names = ", ".join(map(quoted, unused[:_NAMES_LISTED]))
            more_names = f" and {len(unused) - _NAMES_LISTED} more" if len(unused) > _NAMES_LISTED else ""
            line = self.elements[unused[0]].line
            self._notes.append(
                f"Line {line}: nothing under the top level uses {names}{more_names}, "
                f"so {'that is' if len(unused) == 1 else 'they are'} left out."
            )
        self._note_joined_spares(unused, kept)
        self.elements = {name: element for name, element in self.elements.items() if name in kept}

    def _note_joined_spares(self, unused: list[str], kept: set[str]) -> None:
        """Storm finds a module by following every gate up and down, used or not."""
        entries = (entry for name, gate in self.of_kind(*SPARE_GATES).items() if name in kept for entry in gate.inputs)
        in_modules = set(self.under(entries))
        for name in unused:
            gate = self.elements[name]
            if gate.kind not in ("", DEPENDENCY) and in_modules.intersection(self.under([name])):
                self._notes.append(
                    f"Line {gate.line}: Storm can give other figures, since it lets the unused gate {quoted(name)} "
                    "decide which spares are at work. Delete that gate to settle this."
                )
                return

    def _acting_on(self, kept: set[str]) -> Iterator[str]:
        for name, element in self.elements.items():
            if name in kept:
                continue
            if element.kind == DEPENDENCY and kept.intersection(element.inputs[1:]):
                yield from (name, *self.under(element.inputs[:1]))
            elif element.kind in (SEQUENCE, *SPARE_GATES) and kept.intersection(self.under(element.inputs[1:])):
                yield from self.under([name])
