"""What a calendar's phases and moments mean for a part's units."""

from ....numerics.calendar import Moment, Recurrence
from ....numerics.markov.periodic import Phase
from ..structure.layout import Layout
from .part import recurrences_of
from .rules import Away

QUIET: Phase = frozenset()


class Phases:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._recurrences = layout, recurrences_of(layout)

    def away(self, phase: Phase) -> Away:
        return frozenset(unit for unit, _ in self._tests(phase))

    def change(self, moment: Moment) -> tuple[Away, dict[int, float], Away, Away]:
        """The arguments of `Rules.across_tests`."""
        finding = dict(sorted(self._tests(moment.ending)))  # the greatest coverage comes last, and stays
        return (
            self.away(moment.under_way),
            finding,
            self.away(moment.under_way - moment.ending),
            self.away(moment.after),
        )

    def _tests(self, numbers: frozenset[int]) -> list[tuple[int, float]]:
        """The unit and the coverage of each test that these recurrences stand for."""
        chosen = {self._recurrences[number] for number in numbers}
        return [
            (unit, test.coverage)
            for unit, data in enumerate(self._layout.units)
            for test in data.tests
            if Recurrence(test.interval, test.start, test.duration) in chosen
        ]
