import base64
import re

import numpy as np

from benchmarks.browser import settle


def first_figure(page):
    return page.get_by_test_id("stMetricValue").first


def box(page, label):
    return page.get_by_role("textbox", name=re.compile(f"^{re.escape(label)}")).first


def type_into(page, label, text):
    box(page, label).fill(text)
    box(page, label).press("Enter")
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(option)  # a long list has only some of its options on the page
    page.get_by_role("option", name=option).first.click()
    settle(page)


def drawn_curve(page):
    """The first line of the first chart, as Plotly holds it."""
    page.wait_for_selector(".js-plotly-plot .scatterlayer .trace")
    trace = page.evaluate("(({x, y}) => [x.bdata, y.bdata])(document.querySelector('.js-plotly-plot').data[0])")
    return [np.frombuffer(base64.b64decode(values)) for values in trace]


def press(page, label):
    page.get_by_role("button").filter(has_text=label).first.click()
    settle(page)
