"""Every slider of every page, at both ends: figures or a message that says why not."""

import pytest

from engine.models import MODELS
from tests.pages.driver import checked, fewest_inputs, headline, open_page, texts, widget


def sliders(app):
    return [*app.slider, *app.select_slider]


@pytest.mark.parametrize("model", MODELS)
def test_both_ends(model):
    app = open_page(model)
    start = headline(app)
    names = [slider.key.partition("#")[0] for slider in sliders(app)]
    assert len(names) >= fewest_inputs(app, model)
    for name in names:
        slider = widget(sliders(app), name)
        ends = (slider.options[0], slider.options[-1]) if slider.type == "select_slider" else (slider.min, slider.max)
        for end in (*(type(slider.value)(end) for end in ends), slider.value):
            checked(widget(sliders(app), name).set_value(end).run())
            assert len(headline(app)) == 4 or "No figures until this input is corrected" in texts(app.error), (
                name,
                end,
            )
    assert headline(app) == start
