import pytest

from engine.presentation.formatting import chance, csv_text, with_error
from engine.schema.digits import number, short


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (chance(0.9999996), "0.999999600"),
        (chance(1.0, 7.5e-17), "1 − 7.50e-17"),
        (chance(0.75606), "0.7561"),
        (number(2036.77), "2,037"),
        (number(1666666667), "1.667e9"),
        (number(float("nan")), "not available"),
        (short(0.9999996), "0.9999996"),
        (short(50_000, 4), "50000"),
        (short(2.5e-7), "2.5e-7"),
        (with_error(0.756123, 0.00136), "0.7561 ± 0.0014"),
        (with_error(2036.77, 120), "2,040 ± 120"),
    ],
)
def test_digits(text, expected):
    assert text == expected


def test_csv_keeps_text_as_text_and_numbers_whole():
    assert csv_text(["=1+1", "a,b"], [[-0.1 - 0.2, float("nan")]]) == '\'=1+1,"a,b"\n-0.30000000000000004,\n'
