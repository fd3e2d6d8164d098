"""Splitting a system into independent parts, and choosing the best method for each.

Each question splits differently. Repaired groups in parallel are independent at any one moment, but when the
system first fails depends on their joint history.
"""

import copy
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from ...errors import LimitError
from ...numerics.lazy import lazy
from ...numerics.renewal.equations import Renewal
from ...schema.measures import Question
from .exact import state_space
from .exact.chain import ChainPart, is_exponential
from .exact.combination import Combination
from .exact.cut_chain import MOST_LINKS, CutChain
from .exact.cut_space import CutSpace, can_be_cut
from .exact.lone_unit import LoneUnit, is_lone
from .exact.part import Part, Pattern
from .exact.position import PositionPart, Succession, is_private_position
from .exact.regeneration import RegenerativePart, may_regenerate
from .exact.rules import Rules
from .exact.tested_unit import TestedUnit
from .exact.totals import Totals
from .exact.twins import Twins
from .parameters import System
from .structure.layout import Layout
from .structure.logic import Logic, all_of, settled
from .structure.simultaneous import as_logic

_MANY_GROUPS = 6
_QUICK_LINKS = 8000  # in a level of a cut chain, for a tool
_MOST_WATCHED = 6  # leaves of a group that is simulated by itself


@dataclass(frozen=True, eq=False)
class Simulated:
    """A whole block, of which we note only whether it is up; or a group, of which we note the pattern."""

    layout: Layout
    whole: bool
    method: str = "simulation"
    counts_leaves: bool = False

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

    @property
    def simulated(self) -> list[Simulated]:
        return [part for part in self.parts if isinstance(part, Simulated)]

    @property
    def down_for_good(self) -> bool:
        return False in self.terms

    @lazy
    def combination(self) -> Combination:
        """Ask for it only once all parts are added."""
        return Combination(all_of(self.terms), [(part.layout.leaves, part.patterns) for part in self.parts])

    @lazy
    def totals(self) -> Totals:
        """Of the exact parts alone. The simulated ones must be whole blocks."""
        return Totals(all_of(self.terms), self.exact, Split(list(self.exact), self.terms).combination)


class Decomposition:
    def __init__(self, system: System, quick: bool = False) -> None:
        self.layout, self._most_links = as_logic(Layout.of(system)), _QUICK_LINKS if quick else MOST_LINKS
        self.reliability, self.availability, self.in_mission, self.long_run = Split(), Split(), Split(), Split()
        self.solved_blocks = Split()  # those whose first failure needs no simulation
        self.simulated_blocks: list[Simulated] = []
        self.warnings: list[str] = []
        self._successions: dict[Hashable, Succession] = {}
        self._renewals: dict[Hashable, Renewal] = {}
        self._rules: dict[Layout, Rules] = {}
        self._cut_spaces: dict[Layout, CutSpace] = {}
        blocks = self.layout.blocks()
        for block in blocks:
            if block.recovers:
                self._recovering(block)
            else:
                self._failing_for_good(block)
        if not self.layout.fail_while_down:
            self._as_one()
        self._keep_test_outages_together(blocks)

    @property
    def splits(self) -> dict[Question, Split]:
        """For the questions that apply."""
        splits = {Question.FIRST_FAILURE: self.reliability}
        if self.layout.has_downtime:
            splits |= {Question.AVAILABILITY: self.availability, Question.IN_MISSION: self.in_mission}
        if self.layout.repairable:
            splits[Question.LONG_RUN] = self.long_run
        return splits

    @property
    def method(self) -> str:
        used = {part.method for split in self.splits.values() for part in split.parts}
        if used & {"markov_chain", "quadrature", "renewal_equations"}:
            used.discard("closed_form")
        return "+".join(sorted(used))

    def part_methods(self) -> dict[str, str]:
        """Each part's method; marked where it serves only some of the figures."""
        # The mission's totals come from the same parts as availability, but for a detail.
        questions = [question for question in self.splits if question is not Question.IN_MISSION]
        served: dict[tuple[str, str], list[str]] = {}
        for question in questions:
            for part in self.splits[question].parts:
                served.setdefault((part.layout.title, part.method), []).append(question.value)
        return {
            title if len(own) == len(questions) else f"{title} ({', '.join(own)})": method
            for (title, method), own in served.items()
        }

    def as_whole_blocks(self) -> "Decomposition":
        """The same, with a block simulated whole wherever a part of it is."""
        whole = copy.copy(self)
        whole.reliability = Split([*self.solved_blocks.parts, *self.simulated_blocks], self.solved_blocks.terms)
        whole.availability = self.in_mission
        return whole

    def _failing_for_good(self, block: Layout) -> None:
        parts = [self._group(group) or Simulated(group, whole=False) for group in block.groups()]
        simulated = [part for part in parts if isinstance(part, Simulated)]
        whole, logic = Simulated(block, whole=True), block.logic
        too_many = any(len(part.layout.leaves) > _MOST_WATCHED for part in simulated)
        if too_many or len(simulated) == len(parts) == 1 or not self._combinable(block, parts):
            parts, logic, simulated = [whole], True, [whole]
        for split in (self.reliability, self.availability):
            split.add(parts, logic)
        if simulated:
            self.simulated_blocks.append(whole)
            self.in_mission.add([whole])
        else:
            self.solved_blocks.add(parts, logic)
            self.in_mission.add(parts, logic)
        if block.logic is True or block.may_never_fail:
            self.long_run.add(*(([whole], True) if simulated else (parts, logic)))
        else:  # it fails for good, sooner or later
            self.long_run.add([], False)

    def _recovering(self, block: Layout) -> None:
        whole, groups = Simulated(block, whole=True), block.groups()
        if len(groups) == 1 or _quicker_counted(block, groups):
            groups = [block]  # so that its two chains share their rules
        if chain := self._whole_chain(block, first_failure=True):
            first: tuple[list[Part], Logic] | None = [chain], True
        else:
            first = ([LoneUnit(block)], block.logic) if is_lone(block) and block.leaves else None
        if first:
            self.solved_blocks.add(*first)
            self.reliability.add(*first)
        else:
            self.simulated_blocks.append(whole)
            self.reliability.add([whole])
        if not block.fail_while_down:
            return
        if can_be_cut(block) and any(_surely_too_large(group, first_failure=False) for group in groups):
            timed: list[Part | None] = [None] * len(groups)
        else:
            timed = [self._group(group, quiet=can_be_cut(block)) for group in groups]
        if can_be_cut(block) and not all(timed) and (cut := self._cut(block, first_failure=False)):
            for split in (self.availability, self.in_mission, self.long_run):
                split.add([cut])
            return
        lasting = [part or (LoneUnit(g) if is_lone(g) else None) for part, g in zip(timed, groups, strict=True)]
        for splits, found in (((self.availability, self.in_mission), timed), ((self.long_run,), lasting)):
            parts = [part for part in found if part]
            solved = len(parts) == len(groups) and self._combinable(block, parts)
            for split in splits:
                if solved:
                    split.add(parts, block.logic)
                else:
                    split.add([whole])

    def _as_one(self) -> None:
        """If units rest while the system is down, every unit waits on every other."""
        whole = self._whole_chain(self.layout, first_failure=False) or Simulated(self.layout, whole=True)
        self.availability = self.in_mission = self.long_run = Split([whole])
        if isinstance(whole, Simulated) and self.simulated_blocks:  # one simulation answers it all
            self.reliability, self.solved_blocks, self.simulated_blocks = Split([whole]), Split(), [whole]

    def _keep_test_outages_together(self, blocks: list[Layout]) -> None:
        """A simulated block gives its down time, but not the instants of it. Where its tests may take it down
        together with another block's, the totals need the two in one simulation."""
        planned = [block for block in blocks if block.has_test_outages]
        if len(planned) < 2 or not self.layout.fail_while_down:
            return
        together, names = Simulated(self.layout.joined(planned), whole=True), set[str]()
        names.update(*(block.number for block in planned))

        def regrouped(split: Split) -> Split:
            if not any(part.layout.has_test_outages for part in split.simulated):
                return split
            others = [part for part in split.parts if names.isdisjoint(part.layout.number)]
            terms = [term for term in split.terms if isinstance(term, bool) or all(term != b.logic for b in planned)]
            return Split([*others, together], terms)

        self.in_mission, self.long_run = regrouped(self.in_mission), regrouped(self.long_run)

    def _group(self, group: Layout, quiet: bool = False) -> Part | None:
        lone = is_lone(group)
        if lone and not group.recovers:
            return LoneUnit(group)
        private = is_private_position(group)
        if chain := self._chain(group, first_failure=False, quiet=quiet or private):
            return chain
        if lone and (group.tested or group.units[0].hidden) and not group.has_endless_units:
            return self._tested_unit(group)
        return PositionPart(group, self._successions) if private else None

    def _tested_unit(self, group: Layout) -> Part | None:
        try:
            return TestedUnit(group)
        except LimitError as error:
            self._note_simulated(group, error)
            return None

    def _whole_chain(self, block: Layout, *, first_failure: bool) -> Part | None:
        if not can_be_cut(block):
            return self._chain(block, first_failure=first_failure)
        fits = not _surely_too_large(block, first_failure)
        chain = self._chain(block, first_failure=first_failure, quiet=True) if fits else None
        return chain or self._cut(block, first_failure=first_failure)

    def _cut(self, block: Layout, *, first_failure: bool) -> Part | None:
        if block not in self._cut_spaces:
            self._cut_spaces[block] = CutSpace(block)
        try:
            return CutChain(block, self._cut_spaces[block], self._most_links, first_failure=first_failure)
        except LimitError as error:
            self._note_simulated(block, error)
            return None

    def _chain(self, layout: Layout, *, first_failure: bool, quiet: bool = False) -> Part | None:
        exponential = is_exponential(layout)
        if not (exponential or may_regenerate(layout)) or (first_failure and not exponential and is_lone(layout)):
            return None
        if layout not in self._rules:
            self._rules[layout] = Rules(layout)
        try:
            if not exponential:
                return RegenerativePart(layout, self._rules[layout], self._renewals, first_failure=first_failure)
            return ChainPart(layout, self._rules[layout], first_failure=first_failure)
        except LimitError as error:
            if exponential and not quiet:
                self._note_simulated(layout, error)
            return None

    def _combinable(self, block: Layout, parts: Sequence[Part | Simulated]) -> bool:
        try:
            return len(parts) == 1 or bool(Split(list(parts), [block.logic]).combination)
        except LimitError as error:
            self._note_simulated(block, error)
            return False

    def _note_simulated(self, layout: Layout, reason: LimitError) -> None:
        self.warnings.append(f"The part “{layout.title}” is simulated, because {reason}.")


def _quicker_counted(block: Layout, groups: list[Layout]) -> bool:
    """Many independent like units are one small chain."""
    return (
        len(groups) >= _MANY_GROUPS
        and not block.is_dynamic
        and is_exponential(block)
        and not block.can_hide
        and Twins(block, False).kinds() == 1
    )


def _surely_too_large(layout: Layout, first_failure: bool) -> bool:
    """For units that always run. If so many unlike ones can be failed together, so can any choice of them."""
    later_twins = {unit for run in Twins(layout, first_failure).runs for unit in run[1:]}
    left, count = layout.logic, 0
    for name in [name for name, unit in layout.number.items() if unit not in later_twins]:
        if not first_failure or (after := settled(left, {name: False})) is not False:
            left, count = after if first_failure else left, count + 1
            if 2**count > state_space.MOST_STATES:
                return True
    return False
