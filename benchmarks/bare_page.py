"""A Streamlit page with one slider, which draws a model's opening chart from fixed arrays."""

import plotly.graph_objects as go
import streamlit as st

import engine
from engine.numerics.arrays import Floats


@st.cache_resource
def _arrays(example: str) -> tuple[Floats, list[Floats]]:
    result = engine.solve(engine.example(example))
    return result.times, [result.curves[name] for name in ("reliability", "availability") if name in result.curves]


st.set_page_config(layout="wide")
st.title("Bare page")
factor = st.sidebar.slider("Factor", 0.0, 1.0, 0.5, key="parameters slider")
times, curves = _arrays(st.query_params["example"])
st.plotly_chart(go.Figure([go.Scatter(x=times, y=curve * factor) for curve in curves]), key="chart", height=350)
