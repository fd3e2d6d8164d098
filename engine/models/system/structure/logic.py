"""The structure as plain tuples, which are quick to simplify and to compare."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ....numerics.arrays import Bools

# A name; (how many are needed, members); or a settled outcome.
Logic = str | tuple[int, tuple["Logic", ...]] | bool


def settled(logic: Logic, known: Mapping[str, bool]) -> Logic:
    """What is left to decide once these names are known to be up or down."""
    if not isinstance(logic, tuple):
        return known.get(logic, logic) if isinstance(logic, str) else logic
    needed, left = logic[0], []
    for member in logic[1]:
        if (outcome := settled(member, known)) is True:
            needed -= 1
        elif outcome is not False:
            left.append(outcome)
    if needed <= 0 or needed > len(left):
        return needed <= 0
    return left[0] if len(left) == 1 else (needed, tuple(left))


def holds(logic: Logic, up: Mapping[str, bool]) -> bool:
    """Given all of its names."""
    return settled(logic, up) is True


def names_in(logic: Logic) -> Iterator[str]:
    if isinstance(logic, str):
        yield logic
    elif isinstance(logic, tuple):
        for member in logic[1]:
            yield from names_in(member)


def series_terms(logic: Logic) -> list[Logic]:
    """The things that are all needed."""
    if isinstance(logic, tuple) and logic[0] == len(logic[1]):
        return [term for member in logic[1] for term in series_terms(member)]
    return [logic]


def all_of(terms: list[Logic]) -> Logic:
    return settled((len(terms), tuple(terms)), {})


def satisfied(logic: Logic, leaf: Callable[[str], Bools], count: int) -> Bools:
    """For `count` cases at once."""
    if isinstance(logic, str):
        return leaf(logic)
    if isinstance(logic, bool):
        return np.full(count, logic)
    return np.asarray(np.add.reduce([satisfied(each, leaf, count) for each in logic[1]], dtype=np.int16) >= logic[0])
