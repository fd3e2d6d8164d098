"""The spread of an answer whose inputs are uncertain."""

import math

import numpy as np

from ..analysis.uncertainty import Spread
from ..schema.digits import short
from .exhibits import BarChart, Bars, Line
from .formatting import end_text
from .wording import Wording, listed, witness


def band_line(spread: Spread) -> Line:
    low, middle, high = spread.band
    return Line("Median and 5–95% band", spread.times, middle, "reliability", band=(low, high))


def drivers_chart(spread: Spread) -> BarChart:
    rows = sorted(spread.shares, key=lambda name: -spread.shares[name])
    ends = np.array([spread.shares[row] for row in rows])
    bars = Bars("Share", rows, np.zeros_like(ends), ends, 0)
    return BarChart("What drives the spread", "Share of the variance, by rank", rows, [bars])


def spread_finding(words: Wording, spread: Spread, target: float | None) -> str:
    sentences = [_range(words, spread)]
    if target is not None:
        sentences.append(_odds(words, spread, target))
    if len(spread.shares) > 1:
        sentences.append(_driver(spread))
    return " ".join([*sentences, f"Only {listed(spread.varied)} varied; all other inputs are taken as exact."])


def _range(words: Wording, spread: Spread) -> str:
    low, high = spread.ends()
    if not any(end.simulated or end.is_bound for end in (low, high)):
        return f"{words.label} lies between {words.figure(low)} and {words.figure(high)} with a chance of 90%."
    if math.isinf(low.low):
        return f"{witness(spread.figures).capitalize()} cannot tell how far the figure “{words.label}” spreads."
    least = f"{end_text(low, words.kind, upper=False)} {words.unit}".strip()
    if math.isinf(high.high):
        return f"{words.label} lies above {least} with a chance of at least 95%."
    most = f"{end_text(high, words.kind, upper=True)} {words.unit}".strip()
    return f"{words.label} lies between {least} and {most} with a chance of at least 90%, allowing for its error."


def _odds(words: Wording, spread: Spread, target: float) -> str:
    verdicts, chance = spread.verdicts(target, words.sense), spread.chance_of(target, words.sense)
    met, unsure, count = verdicts.count(True), verdicts.count(None), len(verdicts)
    aim, who = f"the target of {short(target)} {words.unit}".strip(), witness(spread.figures)
    if 2 * unsure > count:
        return (
            f"{who.capitalize()} cannot tell the chance of meeting {aim}: of {count} samples, {met} surely meet it, "
            f"{count - met - unsure} surely miss it and {unsure} could go either way."
        )
    if unsure:
        low, high = math.floor(100 * chance.low), math.ceil(100 * chance.high)
        return f"It meets {aim} with a chance of {low}% to {high}%; {who} cannot tell in {unsure} of {count} samples."
    if met in (0, count):
        return f"It meets {aim} in {'all' if met else 'none'} of {count} samples."
    percent = 100 * met / count
    about = f"{percent:.0f}" if 1 <= percent <= 99 else f"{percent:.1f}"
    return f"It meets {aim} with a chance of about {about}% ({met} of {count} samples)."


def _driver(spread: Spread) -> str:
    # Random samples would give each share to about 1 / √n; the sequence does better.
    close = max(spread.shares.values()) - 1 / math.sqrt(len(spread.figures))
    leaders = [name for name, share in spread.shares.items() if share >= close]
    if len(leaders) > 1:
        return f"{listed(leaders)} drive the spread most, about equally."
    return f"“{leaders[0]}” drives the spread most."
