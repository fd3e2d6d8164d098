"""A measure over a range of one input, or of two."""

from dataclasses import dataclass

from ..errors import InputError
from ..figure import Figure
from ..numerics.arrays import Floats
from ..schema.parameters import Number
from .evaluator import Change, Evaluator
from .ranking import Ranking, ranked

Axis = tuple[Number, Floats]


@dataclass(frozen=True)
class Point:
    values: tuple[float, ...]  # of each input
    figure: Figure


@dataclass(frozen=True)
class Sweep:
    """`grid` has a row for each value of the second input, with None where the inputs are not valid.
    `ranking` is of the valid `points`, by how good they are."""

    first: Axis
    second: Axis | None
    grid: list[list[Figure | None]]
    points: list[Point]
    ranking: Ranking


def sweep(evaluator: Evaluator, first: Axis, second: Axis | None = None) -> Sweep:
    if second and second[0].path == first[0].path:
        raise InputError("pick two different inputs")
    rows: list[Change] = [{second[0].path: float(value)} for value in second[1]] if second else [{}]
    changes = [{first[0].path: float(value), **row} for row in rows for value in first[1]]
    evaluations = [evaluator.at(change) for change in evaluator.counted(changes)]
    valid = [each for each in evaluations if each.scenario]
    if not valid:
        raise InputError("no value in this range is valid, given the other inputs")
    ranking = ranked(
        [each.figure.times(evaluator.sense) for each in valid],
        lambda i, j: evaluator.difference(valid[i], valid[j]).times(evaluator.sense),
    )
    figures = [each.figure if each.scenario else None for each in evaluations]
    points = [Point(tuple(change.values()), each) for change, each in zip(changes, figures, strict=True) if each]
    grid = [figures[start : start + len(first[1])] for start in range(0, len(figures), len(first[1]))]
    return Sweep(first, second, grid, points, ranking)
