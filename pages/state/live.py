"""What a run of the page offers for previews: its sliders and its chart. And how much previewing a visitor has left."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from secrets import token_hex

import streamlit as st

from engine import Result, Scenario
from engine.errors import Path
from engine.numerics.arrays import Floats
from engine.presentation.exhibits import LineChart

from .session import kept

_MOST_SECONDS, _SECONDS_A_SECOND = 12.0, 0.25  # of solving that a visitor can save up, and earns


@dataclass(frozen=True)
class Slider:
    """`stops` are its values by their labels, in order. `scenario_at` gives None where a value is not valid."""

    path: Path
    title: str
    stops: Mapping[str, float]
    current: str
    scenario_at: Callable[[float], Scenario | None]


@dataclass(frozen=True)
class LiveChart:
    """How to draw the open chart for another scenario."""

    times: Callable[[Scenario], Floats]
    chart: Callable[[Scenario, Result], LineChart]


@dataclass
class Offers:
    """The sliders are by the keys of their widgets."""

    version: str = field(default_factory=lambda: token_hex(4))
    sliders: dict[str, Slider] = field(default_factory=dict)
    chart: LiveChart | None = None


def offers() -> Offers:
    return kept("live offers", Offers)


def start_offers() -> None:
    st.session_state["live offers"] = Offers()


@dataclass
class Allowance:
    seconds: float = _MOST_SECONDS
    counted_at: float = field(default_factory=time.monotonic)

    def left(self) -> float:
        now = time.monotonic()
        self.seconds = min(self.seconds + (now - self.counted_at) * _SECONDS_A_SECOND, _MOST_SECONDS)
        self.counted_at = now
        return self.seconds
