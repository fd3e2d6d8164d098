"""Expected values from solvers that share no code with this project."""

import numpy as np
import pytest

import engine
from tests.support import close, reference_cases


@pytest.mark.parametrize("case", reference_cases())
def test_reference_case(case):
    result = engine.solve(engine.parse_scenario(case["scenario"]), case["times"])
    assert case["scenario"]["model"] == "system" or not result.standard_errors
    for name, expected in (case["curves"] | case["measures"]).items():
        ours = result.curves[name] if name in case["curves"] else result.measures[name]
        if name in result.standard_errors:
            close(ours, expected, 0, 4 * np.min(result.standard_errors[name]))
        else:
            close(ours, expected, case["rtol"])
