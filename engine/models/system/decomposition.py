"""Splitting a system into independent parts, and choosing the best method for each.

Reliability, availability and the long run split differently. Repaired groups in parallel are
independent at any one moment, but when the system first fails depends on their joint history.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from ...errors import LimitError
from ...numerics.lazy import lazy
from .exact.chain import ChainPart, is_exponential
from .exact.combination import Combination
from .exact.part import LoneUnit, Part, Pattern
from .exact.position import PositionPart, Succession, is_private_position
from .parameters import System
from .structure.layout import Layout
from .structure.logic import Logic, all_of

_MOST_WATCHED = 6  # leaves of a group that is simulated by itself


@dataclass(frozen=True, eq=False)
class Simulated:
    """A whole block, of which we note only whether it is up; or a group, of which we note the pattern."""

    layout: Layout
    whole: bool
    method: str = "simulation"

    @property
    def patterns(self) -> list[Pattern]:
        leaves = () if self.whole else self.layout.leaves
        return [
            frozenset(name for bit, name in enumerate(leaves) if mask >> bit & 1) for mask in range(2 ** len(leaves))
        ]


@dataclass
class Split:
    """The parts that answer one question, and the logic that is left to combine them by."""

    parts: list[Part | Simulated] = field(default_factory=list)
    terms: list[Logic] = field(default_factory=list)

    def add(self, parts: Sequence[Part | Simulated], logic: Logic = True) -> None:
        self.parts += parts
        self.terms.append(logic)

    @property
    def exact(self) -> list[Part]:
        return [part for part in self.parts if not isinstance(part, Simulated)]

    def combination(self) -> Combination:
        """Ask for it only once all parts are added."""
        return self._combination

    @lazy
    def _combination(self) -> Combination:
        return Combination(all_of(self.terms), [(part.layout.leaves, part.patterns) for part in self.parts])


class Decomposition:
    def __init__(self, system: System) -> None:
        self.layout = Layout.of(system)
        self.reliability, self.availability, self.long_run = Split(), Split(), Split()
        self.solved_blocks = Split()  # those whose first failure needs no simulation
        self.simulated_blocks: list[Simulated] = []
        self.warnings: list[str] = []
        self._successions: dict[Hashable, Succession] = {}
        for block in self.layout.blocks():
            if block.repairable:
                self._repaired(block)
            else:
                self._unrepaired(block)
        if not self.layout.fail_while_down:  # then every unit waits on every other
            whole = self._chain(self.layout, first_failure=False) or Simulated(self.layout, whole=True)
            self.availability = self.long_run = Split([whole])
            if isinstance(whole, Simulated) and self.simulated_blocks:  # one simulation answers it all
                self.reliability, self.solved_blocks, self.simulated_blocks = Split([whole]), Split(), [whole]

    @property
    def splits(self) -> list[Split]:
        if self.layout.repairable:
            return [self.reliability, self.availability, self.long_run]
        return [self.reliability]

    @property
    def method(self) -> str:
        used = {part.method for split in self.splits for part in split.parts}
        if used & {"markov_chain", "quadrature"}:
            used.discard("closed_form")
        return "+".join(sorted(used))

    def part_methods(self) -> dict[str, str]:
        """Each part's method; marked where it serves only some of the figures."""
        served: dict[tuple[str, str], list[str]] = {}
        for question, split in zip(("reliability", "availability", "long run"), self.splits, strict=False):
            for part in split.parts:
                served.setdefault((part.layout.title, part.method), []).append(question)
        return {
            title if len(questions) == len(self.splits) else f"{title} ({', '.join(questions)})": method
            for (title, method), questions in served.items()
        }

    def _unrepaired(self, block: Layout) -> None:
        groups = block.groups()
        parts = [self._group(group) or Simulated(group, whole=False) for group in groups]
        simulated = [part for part in parts if isinstance(part, Simulated)]
        whole, logic = Simulated(block, whole=True), block.logic
        too_many = any(len(part.layout.leaves) > _MOST_WATCHED for part in simulated)
        if too_many or len(simulated) == len(parts) == 1 or not self._combinable(block, parts):
            parts, logic, simulated = [whole], True, [whole]
        for split in (self.reliability, self.availability):
            split.add(parts, logic)
        if simulated:
            self.simulated_blocks.append(whole)
        else:
            self.solved_blocks.add(parts, logic)
        if block.logic is True:  # the structure does not need it
            self.long_run.add(parts)
        else:  # it fails for good, sooner or later
            self.long_run.add([], False)

    def _repaired(self, block: Layout) -> None:
        whole = Simulated(block, whole=True)
        if chain := self._chain(block, first_failure=True):
            self.solved_blocks.add([chain])
        else:
            self.simulated_blocks.append(whole)
        self.reliability.add([chain or whole])
        if not block.fail_while_down:
            return
        groups = block.groups()
        timed = [self._group(group) for group in groups]
        lasting = [part or (LoneUnit(g) if _is_lone(g) else None) for part, g in zip(timed, groups, strict=True)]
        for split, found in ((self.availability, timed), (self.long_run, lasting)):
            parts = [part for part in found if part]
            if len(parts) == len(groups) and self._combinable(block, parts):
                split.add(parts, block.logic)
            else:
                split.add([whole])

    def _group(self, group: Layout) -> Part | None:
        if _is_lone(group) and not group.repairable:
            return LoneUnit(group)
        private = is_private_position(group)
        return self._chain(group, first_failure=False, quiet=private) or (
            PositionPart(group, self._successions) if private else None
        )

    def _chain(self, layout: Layout, *, first_failure: bool, quiet: bool = False) -> Part | None:
        try:
            return ChainPart(layout, first_failure=first_failure) if is_exponential(layout) else None
        except LimitError as error:
            if not quiet:
                self.warnings.append(f"The part “{layout.title}” is simulated, because {error}.")
            return None

    def _combinable(self, block: Layout, parts: Sequence[Part | Simulated]) -> bool:
        try:
            if len(parts) > 1:
                Split(list(parts), [block.logic]).combination()
        except LimitError as error:
            self.warnings.append(f"The part “{block.title}” is simulated, because {error}.")
            return False
        return True


def _is_lone(group: Layout) -> bool:
    return len(group.units) == 1 and not group.causes
