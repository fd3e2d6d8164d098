import streamlit as st

from engine.life_data import rank
from engine.presentation import fits as exhibits
from pages.drawing import display, escape
from pages.fitting.source import life_data
from pages.fitting.use import use_fit
from pages.forms.widgets import choose
from pages.state.address import follow_redirect
from pages.state.session import remembered
from pages.tabs.tools import finding

follow_redirect()
st.title("Fit life data", anchor=False)
st.markdown("Turn a list of failures and survivors into a life distribution, and put it into any model.")

with display.problems_shown():
    if found := life_data():
        key, data = found
        ranking = remembered(("fits", key), lambda _: rank(data))
        finding(exhibits.ranking_finding(ranking))
        fits = {fit.family: fit for fit in ranking.fits}
        with st.container(horizontal=True, vertical_alignment="bottom"):
            titles = {family: fit.distribution.title for family, fit in fits.items()}
            fit = fits[choose("Family", f"family {hash(key)}", titles, width=150)]
            use_fit(fit)
        for warning in fit.warnings():
            st.warning(warning)
        left, right = st.columns(2)
        with left:
            display.show(exhibits.probability_plot(data, fit), "probability", height=330)
        with right:
            display.show(exhibits.survival_chart(data, fit), "survival", height=330)
        display.show(exhibits.ranking_table(ranking.fits), "ranking")
        for note in exhibits.not_fitted_notes(ranking):
            st.info(escape.markdown(note))
        st.caption(
            "Maximum likelihood with right censoring. A lower AICc is better. Intervals are Wald's, on a log scale. "
            "On the probability plot, a good fit has the failures close to the line."
        )
