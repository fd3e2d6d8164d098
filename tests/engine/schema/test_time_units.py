from fractions import Fraction

import pytest

from engine.schema.time_units import hours_in, same_unit


@pytest.mark.parametrize(
    ("names", "hours"),
    [
        (["s", "Seconds"], Fraction(1, 3600)),
        (["min", "min.", "minutes"], Fraction(1, 60)),
        (["h", "hr", " Hours "], 1),
        (["d", "days"], 24),
        (["wk", "weeks"], 168),
        (["mo", "months"], 730),
        (["a", "yr", "YEARS"], 8760),
        (["", "m", "cycles", "1000 h", "working days"], None),
    ],
)
def test_hours_in_a_unit(names, hours):
    assert [hours_in(name) for name in names] == [hours] * len(names)


def test_names_of_the_same_unit():
    assert all(same_unit(*pair) for pair in [("h", "Hours"), ("cycle", "Cycles"), ("demands", "demand"), ("m", "m")])
    assert not any(same_unit(*pair) for pair in [("h", "d"), ("m", "ms"), ("s", ""), ("", ""), ("km", "cycles")])
