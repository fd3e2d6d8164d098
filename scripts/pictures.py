"""`make pictures`: takes those of the README and the tutorial from the running dashboard."""

import io

from PIL import Image
from playwright.sync_api import Page

from benchmarks.browser import ROOT, approach_slider, chromium, serving, settle, visit
from benchmarks.tutorial import STEPS, perform

_FOLDER = ROOT / "docs" / "pictures"
_AFTER = {("Needed", "2"): "diesels", ("Needed", "3"): "plant"}
_DRAG = [*range(0, -39, -3), *range(-39, 30, 3)]  # in pixels from where the thumb began
_FRAME_MS, _PAUSE_MS, _COLOURS, _ANIMATION_WIDTH = 90, 1200, 128, 1024


def _screen(page: Page) -> Image.Image:
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def _save(page: Page, name: str) -> None:
    page.mouse.move(700, 2)
    page.wait_for_timeout(1500)
    settle(page)
    _screen(page).quantize(256, Image.Quantize.FASTOCTREE).save(_FOLDER / f"{name}.png", optimize=True)


def tutorial(page: Page) -> None:
    for step in STEPS:
        perform(page, step)
        if step in _AFTER:
            _save(page, _AFTER[step])
    page.get_by_role("tab", name="Sensitivity").click()
    page.get_by_role("radio", name="What causes the downtime?").click()
    _save(page, "causes")


def drag(page: Page) -> None:
    page.wait_for_selector(".scatterlayer .trace")
    _, x, y = approach_slider(page, "a-rate")
    page.wait_for_timeout(3000)  # for its stops to be solved
    frames = [_screen(page)]
    page.mouse.down()
    for pixels in _DRAG:
        page.mouse.move(x + pixels, y)
        frames.append(_screen(page))
    page.mouse.up()
    settle(page)
    frames.append(_screen(page))
    for frame in frames:
        frame.thumbnail((_ANIMATION_WIDTH, _ANIMATION_WIDTH), Image.Resampling.LANCZOS)
    palette = frames[len(frames) // 3].quantize(_COLOURS, Image.Quantize.MEDIANCUT)  # one for all keeps it small
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [_PAUSE_MS, *[_FRAME_MS] * len(_DRAG), _PAUSE_MS]
    first.save(_FOLDER / "drag.gif", save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)


if __name__ == "__main__":
    _FOLDER.mkdir(exist_ok=True)
    with serving() as server, chromium() as browser:
        drag(visit(browser, f"{server.url}/shared_spare"))
        tutorial(visit(browser, f"{server.url}/system"))
