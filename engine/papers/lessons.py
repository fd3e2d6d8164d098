"""The two scenarios of a lesson."""

from ..models.base.model import Lesson
from ..scenario import Scenario, example


def baseline_of(lesson: Lesson) -> Scenario:
    return example(lesson.example).with_parameters(**lesson.before).changed({("name",): "Before"})


def scenario_of(lesson: Lesson) -> Scenario:
    return example(lesson.example).with_parameters(**{**lesson.before, **lesson.after}).changed({("name",): "After"})
