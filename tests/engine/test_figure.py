import math

import pytest

from engine.figure import Figure
from engine.presentation.formatting import change_text, figure_text
from engine.schema.parameters import Kind

NONE_SEEN = Figure(0.0, below=0.0, above=3.69e-4, error=1.4e-4, simulated=True, is_bound=True)
MANY_SEEN = Figure.estimated(0.01, 0.001)


@pytest.mark.parametrize(
    ("figure", "kind", "text"),
    [
        (NONE_SEEN, Kind.PROBABILITY, "< 0.00037"),
        (NONE_SEEN.complement(), Kind.PROBABILITY, "> 0.99963"),
        (MANY_SEEN.complement(), Kind.PROBABILITY, "0.9900 ± 0.0010"),
        (Figure.estimated(2e-12, 1e-13).complement(), Kind.PROBABILITY, "1 − (2.00e-12 ± 1.0e-13)"),
        (Figure.solved(3e-17, 1e-9).complement(), Kind.PROBABILITY, "1 − 3.00e-17"),
        (Figure.solved(1e-31, 1e-9, floor=1e-20), Kind.PROBABILITY, "< 1.0e-20"),
        (Figure.at_least(1999.0), Kind.TIME, "> 1,900"),  # a bound is rounded outward
        (Figure.unknown(), Kind.TIME, "not available"),
    ],
)
def test_a_figure_is_written_as_what_it_is(figure, kind, text):
    assert figure_text(figure, kind) == text


@pytest.mark.parametrize(
    ("change", "text"),
    [
        (NONE_SEEN.minus(NONE_SEEN), "between -0.00037 and +0.00037"),
        (NONE_SEEN.minus(MANY_SEEN), "-0.0100 ± 0.0010"),
        (Figure.at_least(500).minus(Figure.solved(100, 0)), "more than +400"),
        (Figure.solved(1, 1e-9).minus(Figure.solved(1, 1e-9)), "0, to within 1.5e-9"),
        (Figure.at_least(500).minus(Figure.at_least(100)), "unknown"),
    ],
)
def test_a_difference_is_no_surer_than_its_terms(change, text):
    assert change_text(change) == text


def test_a_bound_decides_only_targets_well_outside_it():
    assert math.isnan(NONE_SEEN.value)
    assert [NONE_SEEN.meets(target, -1) for target in (1e-5, 4e-4, 1e-3)] == [None, None, True]
    assert [Figure.at_least(500).meets(target, 1) for target in (400, 600)] == [True, None]
    assert Figure.unknown().meets(0.5, 1) is None


def test_chances_that_round_to_1_can_still_be_subtracted():
    better, worse = (Figure.solved(rest, 1e-9).complement() for rest in (1e-19, 3e-19))
    assert better.minus(worse).value == pytest.approx(2e-19, rel=1e-12, abs=0)
