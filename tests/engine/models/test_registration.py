"""What a model's MODEL must get right, where a slip would otherwise pass silently."""

import pytest

import engine
from engine.models import MODELS


@pytest.mark.parametrize("model", MODELS)
def test_the_key_is_the_name_of_the_folder(model):
    assert MODELS[model].key == model


@pytest.mark.parametrize("model", MODELS)
def test_no_example_hides_another(model):
    keys = [example.key for each in MODELS.values() for example in each.examples]
    assert MODELS[model].examples
    assert [example.key for example in MODELS[model].examples if keys.count(example.key) > 1] == []


@pytest.mark.parametrize("model", MODELS)
def test_a_model_with_an_availability_says_that_it_is_repaired(model):
    scenario = engine.example(MODELS[model].examples[0].key)
    result = engine.solve(scenario, [scenario.mission_time], "simulation", runs=100)
    if "availability" in result.curves:
        assert MODELS[model].repaired(scenario.parameters)
