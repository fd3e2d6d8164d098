"""The tornado that each example's page opens with."""

from functools import partial

import engine
from engine.analysis.evaluator import Evaluator
from engine.analysis.sensitivity import tornado
from pages.views import VIEWS

from .timing import report_time, seconds


def run() -> None:
    for name, scenario in engine.examples().items():
        view = VIEWS[scenario.model]
        evaluator = Evaluator(scenario, view.adapt(view, scenario.parameters).measure)
        taken = seconds(partial(tornado, evaluator), repeats=3)
        report_time(name, taken, limit=3 if scenario.model == "aging_standby" else 1)
