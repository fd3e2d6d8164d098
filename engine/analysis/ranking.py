"""Which of several figures is the largest, as far as the evidence tells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..figure import Figure


@dataclass(frozen=True)
class Ranking:
    """Places in a list. `best` looks the largest; its `rivals` are not surely smaller.

    If it is `settled`, the rivals are solved values that equal the best within the solver's error.
    """

    best: int
    rivals: tuple[int, ...]
    settled: bool

    @property
    def contenders(self) -> list[int]:
        return sorted((self.best, *self.rivals))


def ranked(figures: Sequence[Figure], difference: Callable[[int, int], Figure] | None = None) -> Ranking:
    """`difference(i, j)` gives figure i less figure j, where that is known better than from the two alone."""

    def beats(winner: int, loser: int) -> bool:
        return (difference(winner, loser) if difference else figures[winner].minus(figures[loser])).sign > 0

    # Each key ends in the part, which tells apart chances that all round to 1.
    def guess(place: int) -> tuple[bool, float, float]:
        return figures[place].is_known, figures[place].offset + figures[place].part, figures[place].part

    def floor(place: int) -> tuple[float, float]:
        return figures[place].low, figures[place].part - figures[place].below

    places = range(len(figures))
    leaders = {max(places, key=guess), max(places, key=floor)}
    unbeaten = [place for place in places if not any(beats(leader, place) for leader in leaders - {place})]
    best = max(unbeaten, key=floor if any(figures[place].is_bound for place in unbeaten) else guess)
    rivals = tuple(place for place in unbeaten if place != best)
    all_solved = all(figures[place].is_known and not figures[place].simulated for place in unbeaten)
    return Ranking(best, rivals, all_solved or not rivals)
