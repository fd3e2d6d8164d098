import numpy as np
import pytest

import engine
from engine.models import MODELS
from engine.papers.lessons import baseline_of, scenario_of
from tests.support import close


def figures(model, index, measure):
    lesson = MODELS[model].lessons[index]
    return [engine.solve(case, [1]).measures[measure] for case in (baseline_of(lesson), scenario_of(lesson))]


@pytest.mark.parametrize("model", [name for name, model in MODELS.items() if model.lessons])
def test_each_lesson_shows_what_it_claims(model):
    assert len(MODELS[model].lessons) >= 2
    for index, lesson in enumerate(MODELS[model].lessons):
        before, after = figures(model, index, lesson.measure)
        assert (after - before) * lesson.direction > 0, lesson.question


def test_the_sizes_that_lessons_quote():
    before, after = figures("series_coverage", 1, "mission_unreliability")
    close(1 - after / before, 0.2, 0.1)
    before, after = figures("aging_standby", 1, "mttf")
    close(1 - after / before, 0.2, 0.15)
    close(*figures("switch_reboot", 0, "mission_reliability"), 1e-9)
    close(*figures("k_out_of_n", 0, "mission_reliability"), 1e-3)
    gains = [
        after - before
        for before, after in (figures("k_out_of_n", 1, f"mission_{m}") for m in ("availability", "reliability"))
    ]
    assert gains[0] > 10 * gains[1]


def test_the_sizes_that_the_plant_lessons_quote():
    lessons = enumerate(MODELS["system"].lessons)
    ratios = {each.example: np.divide(*figures("system", n, each.measure)[::-1]) for n, each in lessons}
    close(ratios["system-diesels"], 15, 0.1)
    assert ratios["system-fire-pump"] > 10
    assert ratios["system-valves"] < 0.5
    close(1 - ratios["system-trip"], 1 / 8, 0.1)
