"""Live sliders. When one is approached, the browser asks for its stops, a few at a time, and shows the one under the
thumb. Each is solved here by the engine. Only a fragment runs for that, so the page stands still."""

import base64
import re
import threading
import time
from collections.abc import Sequence
from typing import Any

import numpy as np
import streamlit as st

from engine import InputError, solve
from engine.numerics.arrays import Floats
from engine.presentation.diagram.layout import Box
from engine.presentation.plant_figures import headlines

from ..drawing import scripts
from ..drawing.charts import figure
from ..state.live import Allowance, LiveChart, Slider, offers
from ..state.session import kept

_FIRST_SECONDS, _LATER_SECONDS = 0.12, 0.3  # of solving for one answer
_SLOW_SECONDS = 0.8  # a stop that takes longer ends the previews of its slider
_RESERVE = 6.0  # seconds of a visitor's allowance that go only to the stop under the thumb
_RUNS = 2000  # of a preview that is simulated
_solving = threading.BoundedSemaphore(2)  # previews must leave the server to the visitors' real work


def live_sliders(boxes: Sequence[Box]) -> None:
    """Once the sliders and the chart are on the page. `boxes` are those of the diagram beside the inputs."""
    sliders = {
        _css_name(key): {"current": slider.current, "boxes": _boxes_of(slider, boxes)}
        for key, slider in offers().sliders.items()
    }
    _fragment({"version": offers().version, "sliders": sliders, "live": offers().chart is not None})


def _css_name(key: str) -> str:
    """The class that Streamlit gives a widget."""
    return "st-key-" + re.sub(r"[^a-zA-Z0-9_-]", "-", key.strip())


def _boxes_of(slider: Slider, boxes: Sequence[Box]) -> list[int]:
    path = slider.path[1:]
    return [number for number, box in enumerate(boxes) if any(path[: len(own)] == own for own in box.part.inputs)]


@st.fragment
def _fragment(data: dict[str, Any]) -> None:
    asked, answer = st.session_state.pop("previews asked", None), None
    if asked and asked["version"] == data["version"] == offers().version and (chart := offers().chart):
        slider = next((each for key, each in offers().sliders.items() if _css_name(key) == asked["slider"]), None)
        answer = slider and _answer(slider, chart, asked) | {"to": asked["at"]}
    scripts.mount(
        "live", "previews", data | {"answer": answer}, lambda ask: st.session_state.update({"previews asked": ask})
    )


def _answer(slider: Slider, chart: LiveChart, asked: dict[str, Any]) -> dict[str, Any]:
    labels, allowance, frames = list(slider.stops), kept("preview allowance", Allowance), dict[str, Any]()
    wanted = [label for label in nearest_first(labels, asked["near"]) if label not in (*asked["have"], slider.current)]
    left, unsolved = allowance.left(), len(wanted)
    answer = {"labels": labels, "title": slider.title, "frames": frames, "done": False, "sparing": left < _RESERVE}
    if answer["sparing"]:
        wanted = [label for label in wanted if label == asked["near"]]
    if left <= 0 or not _solving.acquire(blocking=False):
        return answer
    began, spent = time.monotonic(), time.thread_time()
    try:
        for label in wanted:
            frames[label] = _frame(slider, chart, slider.stops[label])
            if time.monotonic() - began > (_LATER_SECONDS if asked["have"] else _FIRST_SECONDS):
                break
    except TimeoutError:
        return answer | {"done": True}
    finally:
        _solving.release()
        allowance.seconds -= time.thread_time() - spent
    return answer | {"done": len(frames) == unsolved}


def nearest_first(labels: list[str], near: str) -> list[str]:
    """Those 1, 2, 4, 8, … stops away, then those 3, 6, 12, … away, and so on: a long drag finds some early too."""
    start = labels.index(near) if near in labels else len(labels) // 2

    def turn(place: int) -> tuple[int, int]:
        distance = abs(place - start)
        return distance // (distance & -distance) if distance else 0, distance

    return [labels[place] for place in sorted(range(len(labels)), key=turn)]


def _frame(slider: Slider, chart: LiveChart, value: float) -> dict[str, Any] | None:
    """None if there are no figures for that value. Raises TimeoutError if it is slow."""
    began = time.thread_time()

    def progress(_: float) -> None:
        offers()  # reading the session lets Streamlit stop this run for a newer one
        if time.thread_time() - began > _SLOW_SECONDS:
            raise TimeoutError

    progress(0)
    if (scenario := slider.scenario_at(value)) is None:
        return None
    try:
        result = solve(scenario, chart.times(scenario), runs=_RUNS, progress=progress)
        drawn = chart.chart(scenario, result)
    except (InputError, KeyError):  # or this scenario lacks the curve that is open
        return None
    lines = [
        {"x": _packed(trace["x"]), "y": _packed(trace["y"]), **trace["line"]}
        for trace in figure(drawn, 0)["data"]
        if trace["line"]["width"]
    ]
    cards = [[card.label, card.text] for card in headlines(scenario, result)[0]]
    return {"lines": lines, "cards": cards, "mark": drawn.mark and drawn.mark[0], "warnings": len(result.warnings)}


def _packed(values: Floats) -> str:
    return base64.b64encode(np.asarray(values, dtype="<f8").tobytes()).decode()
