"""Expected values from solvers that share no code with this project."""

import pytest

import engine
from tests.support import close, reference_cases


@pytest.mark.parametrize("case", reference_cases())
def test_reference_case(case):
    result = engine.solve(engine.parse_scenario(case["scenario"]), case["times"])
    assert not result.standard_errors
    for name, values in case["curves"].items():
        close(result.curves[name], values, case["rtol"])
    for name, value in case["measures"].items():
        close(result.measures[name], value, case["rtol"])
