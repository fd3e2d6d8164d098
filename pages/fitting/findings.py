"""What the records say: the fits and their plots, a bound, or a chance of failing to start."""

from collections.abc import Hashable

import streamlit as st

from engine.life_data import Demands, Fit, LifeBound, LifeData, Ranking, StartChance, fitted
from engine.life_data.fitting.nonparametric import survival_of
from engine.presentation import fits as exhibits

from ..drawing import display, escape
from ..forms.widgets import choose
from ..state.session import remembered
from ..tabs.tools import finding
from .use import use_fit


def findings(key: Hashable, data: LifeData | Demands) -> None:
    found = remembered(("fits", key), lambda _: fitted(data))
    unit = data.unit if isinstance(data, LifeData) else ""
    if isinstance(found, Ranking) and isinstance(data, LifeData):
        _ranking(key, data, found)
    elif isinstance(found, LifeBound | StartChance):
        finding(exhibits.bound_finding(found, unit) if isinstance(found, LifeBound) else exhibits.start_finding(found))
        _warnings(found.warnings())
        use_fit(found, unit)


def _warnings(warnings: list[str]) -> None:
    for warning in warnings:
        st.warning(escape.markdown(warning))


def _ranking(key: Hashable, data: LifeData, ranking: Ranking) -> None:
    finding(exhibits.ranking_finding(ranking))
    fits = {fit.family: fit for fit in ranking.fits}
    titles = {family: fit.distribution.title for family, fit in fits.items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        fit = fits[choose("Family", f"family {hash(key)}", titles, ranking.recommended.family, width=150)]
        st.markdown(escape.markdown(exhibits.parameters_text(fit)))
    _warnings(fit.warnings())
    if not data.are_totals:
        _plots(key, data, fit)
    use_fit(fit, data.unit)
    display.show(exhibits.ranking_table(ranking.fits), "ranking")
    for note in exhibits.not_fitted_notes(ranking):
        st.info(escape.markdown(note))
    st.caption(
        "Maximum likelihood, with likelihood-ratio intervals. A lower AICc is better, but with few failures "
        "the Weibull is preferred unless another is clearly ahead. "
        "On the probability plot, a good fit has the failures close to the line."
    )


def _plots(key: Hashable, data: LifeData, fit: Fit) -> None:
    seen = remembered(("survival", key), lambda _: survival_of(data))
    left, right = st.columns(2)
    with left:
        display.show(exhibits.probability_plot(seen, fit, data.unit), "probability", height=330)
    with right:
        display.show(exhibits.survival_chart(seen, fit, data), "survival", height=330)
