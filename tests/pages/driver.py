"""Drives the dashboard without a browser."""

from streamlit.testing.v1 import AppTest

from engine.analysis.inputs import inputs_of
from tests.support import ROOT


def open_page(name, tab=None, query=()):
    app = AppTest.from_file(str(ROOT / "pages" / "_shell.py"), default_timeout=120)
    app.query_params.update(query)
    if tab:
        app.session_state["settings"] = {f"{name} tab": tab}
    app.run()
    return checked(app if name == "home" else app.switch_page(f"{name}.py").run())


def checked(app):
    assert not app.exception, (app.exception[0].message, app.exception[0].stack_trace)
    shown = [element.value for kind in (app.markdown, app.metric, app.caption, app.text) for element in kind]
    assert not [text for text in shown if "nan" in text.lower().replace("\\", "").split()]
    return app


def widget(elements, *parts):
    """The first widget whose key holds all the parts."""
    return next(element for element in elements if all(part in (element.key or "") for part in parts))


def enter(app, path, value):
    return checked(widget(app.text_input, f" {path} ").set_value(str(value)).run())


def click(app, label):
    return checked(next(button for button in app.button if button.label == label).click().run())


def plain(text):
    return text.replace("\\", "").replace("\u2060", "")


def headline(app):
    return [plain(metric.value) for metric in app.metric]


def texts(elements):
    return " ".join(plain(element.value) for element in elements)


def scenario_on(app, model):
    return app.session_state[f"workspace {model}"].scenario


def fewest_inputs(app, model):
    """How many the sidebar must show at least. A large system shows only some at a time."""
    return min(len(inputs_of(scenario_on(app, model))), 5)
