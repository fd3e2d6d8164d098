import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.formats.typed_numbers import derived_text, exact_text, read_number
from engine.schema.parameters import Kind

RATE, TIME, CHANCE, COUNT = Kind.RATE, Kind.TIME, Kind.PROBABILITY, Kind.COUNT


@pytest.mark.parametrize(
    ("kind", "unit", "value", "texts"),
    [
        (CHANCE, "h", 0.01, ["1%", "1 %", "1\u202f%", "0,01", "1/100", ",01"]),
        (CHANCE, "", 0.07, ["7%"]),
        (CHANCE, "", 0.001, ["8.76 h/yr", "525.6 min a year", "3.6 s per hour"]),
        (CHANCE, "", 0.999, ["99.9%", "99,9 %", "0,999"]),
        (CHANCE, "", 0.99999, ["99,999%", "99.999%"]),
        (TIME, "", 1.5, ["1,5", "1,50", "3/2", "3 / 2"]),
        (TIME, "", 0.001, ["0,001"]),
        (TIME, "", 8760, ["8 760", "8\u00a0760", "8\u202f760", "8'760", "8,760.0", "8.760,0", "8,76e3"]),
        (TIME, "", 8.76, ["8.760"]),
        (TIME, "", 1000.5, ["1.000,5", "1,000.5", "1 000,5", "1 000.5"]),
        (TIME, "", 1e6, ["1,000,000", "1.000.000", "1 000 000", "10^6", "10⁶"]),
        (TIME, "", -0.5, ["−0.5", "–0,5"]),
        (TIME, "h", 43800, ["5 years", "5yr", "5 a", "60 months", "5 Years."]),
        (TIME, "Hours", 0.5, ["30 min", "1800 s", "1/2 h", "0,5 hr"]),
        (TIME, "years", 1, ["8 760 h", "365 d"]),
        (TIME, "cycles", 500, ["500 cycles", "500 Cycle"]),
        (TIME, "m", 5, ["5 m"]),
        (RATE, "", 1e-5, ["1e−5", "1×10^-5", "1 x 10^−5", "1*10^-5", "1·10⁻⁵", "10^-5"]),
        (RATE, "h", 1e-5, ["1e-5/h", "1e-5 h^-1", "1e-5 h⁻¹", "1e-5 1/h", "1%/1000 h", "10 per 10^6 h", "10 FPMH"]),
        (RATE, "h", 1 / 8760, ["1/8760", "1/8 760", "1/8760/h", "1/8760 per hour", "1/yr"]),
        (RATE, "h", 2 / 8760, ["2/yr", "2 per year", "2 / a"]),
        (RATE, "h", 1 / 43800, ["1/(5 years)", "1 per 5 years", "5 years"]),
        (RATE, "h", 2, ["30 min"]),
        (RATE, "h", 2e-7, ["200 FIT", "200fit"]),
        (RATE, "yr", 0.001752, ["200 FIT"]),
        (RATE, "cycles", 0.002, ["0.002/cycle", "2 per 1000 cycles", "500 cycles"]),
        (Kind.MONEY_RATE, "h", 250, ["6000/day", "6 000 per d", "12000/2 days"]),
        (Kind.MONEY, "h", 12000.5, ["12 000,50"]),
        (Kind.SHAPE, "h", 1.5, ["1,5", "150%"]),
        (COUNT, "h", 20000, ["20 000", "40000/2"]),
    ],
)
def test_the_value_is_exact_and_the_reading_is_stated(kind, unit, value, texts):
    readings = [read_number(text, kind, unit) for text in texts]
    assert [reading.value for reading in readings] == [value] * len(texts)
    assert all(" is read as " in reading.note for reading in readings)


@pytest.mark.parametrize("text", ["1e-5", "1E5", " 0.25 ", ".5", "5.", "-3", "8760", "0.001", "0"])
def test_a_plain_number_needs_no_note(text):
    reading = read_number(text, TIME, "h")
    assert (reading.value, reading.note) == (float(text), "")


def test_notes():
    assert read_number("5 years", TIME, "h").note == "'5 years' is read as 43800 h."
    assert read_number("2/yr", RATE, "hours").note == "'2/yr' is read as about 0.000228311 per hour."
    assert read_number("30 min", RATE, "h").note == "'30 min' is read as a rate of once in that time: 2 per h."
    mean = read_number("200 FIT", TIME, "h", mean_time=True)
    assert mean.note == "'200 FIT' is read as a mean time of 1 divided by that rate: 5000000 h."


def test_a_mean_time_may_be_given_as_a_rate():
    values = [read_number(text, TIME, "h", mean_time=True).value for text in ("2/yr", "200 FIT", "2%/yr", "5 years")]
    assert values == [4380, 5e6, 438000, 43800]
    for text, cause in [("0 FIT", "dividing by 0"), ("1/2 h", "a rate or a time"), ("1%", "is a percentage")]:
        with pytest.raises(InputError, match=cause):
            read_number(text, TIME, "h", mean_time=True)


def test_a_big_seed_keeps_every_digit():
    assert read_number("9223372036854775807", COUNT).value == 2**63 - 1


@pytest.mark.parametrize(
    ("kind", "unit", "cause", "texts"),
    [
        (TIME, "h", "could be 1000 or 1;", ["1,000", "1,000 h"]),
        (RATE, "h", "could be 8760 or 8.76;", ["1/8,760", "1 per 8,760 h"]),
        (COUNT, "h", "could be 20000 or 20;", ["20,000"]),
        (RATE, "h", "write 1 per 5 years, or 0.2 years", ["1/5 years"]),
        (TIME, "h", "minutes or in months", ["5 m", "5M"]),
        (TIME, "h", "a time is needed", ["1%", "2/yr", "200 FIT", "1% h"]),
        (CHANCE, "h", "a probability is needed", ["5 years", "2/yr", "200 FIT", "1%/yr"]),
        (COUNT, "h", "a whole number is needed", ["100%", "3 h"]),
        (COUNT, "h", "not a whole number", ["1/2", "2,5", "1.0000000000000000001"]),
        (Kind.MONEY, "h", "money is needed", ["5/h", "5%"]),
        (Kind.MONEY_RATE, "h", "money per time is needed", ["5 h", "200 FIT", "5%"]),
        (TIME, "", "time unit is empty; set the time unit", ["5 years"]),
        (RATE, "cycles", "'cycles' is not a known one; set the time unit", ["2/yr", "200 FIT"]),
        (TIME, "h", "not a known unit", ["500 cycles", "5k", "1 h 30 min", "1e", "0x10", "1x10-5", "1_000"]),
        (TIME, "h", "not grouped in thousands", ["1 5", "1,2,3", "1.2.3", "12,34.5", "1,000 000", "2 1/2", "0 001"]),
        (TIME, "h", "not a number", ["", "lots", "nan", "inf", "-", "5-3", "2^3", "1/2/3", "1%%", "1/(5 h", "h 5"]),
        (RATE, "h", "dividing by 0", ["1/0", "0 h", "1 per 0 h"]),
        (TIME, "h", "1e-300 and 1e300", ["1e400", "1e-400"]),
        (TIME, "h", "exponent", ["1e999999999999"]),
        (TIME, "h", "too long", ["9" * 100_000]),
        (CHANCE, "h", "too near 1", ["0.99999999999999999999"]),
    ],
)
def test_a_refusal_names_its_cause(kind, unit, cause, texts):
    for text in texts:
        with pytest.raises(InputError, match=cause):
            read_number(text, kind, unit)


@given(st.floats(1e-299, 1e299) | st.floats(-1e299, -1e-299))
def test_a_shown_value_is_read_back_unchanged(value):
    assert read_number(exact_text(value), TIME).value == value


def test_values_are_shown_as_a_person_would_type_them():
    assert list(map(exact_text, [1000.0, 3e-4, 2.5e-9, 1e30, -0.0])) == ["1000", "0.0003", "2.5e-9", "1e30", "0"]
    assert list(map(derived_text, [1 / (1 / 1234567.8), 1 / 3e-4])) == ["1234567.8", "3333.33"]


@given(
    st.lists(st.sampled_from([*"0015.,' /%-+e()^x⁵½٣_", "000", "10", "h", "yr", "per", "FIT"]), max_size=9),
    st.sampled_from(Kind),
    st.booleans(),
)
def test_any_text_gives_a_finite_number_or_a_refusal(pieces, kind, mean_time):
    with suppress(InputError):
        assert math.isfinite(read_number("".join(pieces), kind, "h", mean_time=mean_time).value)
