"""Dragging a slider in Chromium, against a bare page with the same chart and our settings."""

import statistics

from playwright.sync_api import Page, expect

from engine.models import MODELS

from .browser import ROOT, approach_slider, chromium, chromium_path, serving, settle, visit
from .timing import report

_DRAGS = [-30, 9, 9, 9, 9, 9, -31, 9]  # in pixels; each lands on a new value, so nothing is remembered
# Each gives the milliseconds from an event to the frame after something has changed.
_WATCHERS = """() => {
  const curve = () => document.querySelector('.js-plotly-plot')?._fullData?.map((trace) => trace.y?.[20]).join();
  const preview = () => document.querySelector('.preview path')?.getAttribute('d');
  const isIdle = () => document.querySelector('[data-test-script-state="notRunning"]');
  const timed = (type, hasChanged) => new Promise((resolve, reject) => {
    addEventListener(type, (event) => {
      const done = () => resolve(performance.now() - event.timeStamp);
      const look = () => requestAnimationFrame(hasChanged() ? done : look);
      look();
    }, { once: true, capture: true });
    setTimeout(reject, 30000);
  });
  window.watch = {
    first: () => timed('pointerover', preview),
    move: (before = preview()) => timed('pointermove', () => preview() !== before),
    redrawn: (before = curve()) => timed('pointerup', () => curve() && curve() !== before),
    settled: (before = curve()) => timed('pointerup', () => curve() && curve() !== before && isIdle()),
  };
}"""


def _start(page: Page, *names: str) -> None:
    page.evaluate("names => { window.times = Promise.all(names.map((name) => watch[name]())); }", names)


def _drag(page: Page, pixels: int, is_ours: bool) -> dict[str, float]:
    page.bring_to_front()
    page.mouse.move(900, 20)
    settle(page)
    taken: dict[str, float] = {}
    _start(page, *["first"] if is_ours else [])
    slider, x, y = approach_slider(page, "rate" if "k_out_of_n" in page.url else "parameters")  # not a count
    page.mouse.down()
    for place in (pixels, pixels + 12):
        page.mouse.move(x + place, y, steps=2)
        if is_ours:  # the timed move is between two stops that are solved
            stop = slider.get_by_test_id("stSliderThumbValue").inner_text()
            expect(page.locator("body")).to_have_attribute("data-previewing", stop, timeout=30_000)
    if is_ours:
        (taken["first"],) = page.evaluate("window.times")
        page.wait_for_timeout(1200)  # as a hand would take
        _start(page, "move")
    page.mouse.move(x + pixels, y)
    if is_ours:
        (taken["move"],) = page.evaluate("window.times")
    _start(page, "redrawn", "settled")
    page.mouse.up()
    taken["redrawn"], taken["settled"] = page.evaluate("window.times")
    return taken


def run() -> None:
    if not chromium_path():
        print("  skipped: no Chromium on PATH")
        return
    with serving() as ours, serving(ROOT / "benchmarks" / "bare_page.py") as bare, chromium() as browser:
        for key, model in MODELS.items():
            pages = visit(browser, f"{ours.url}/{key}"), visit(browser, f"{bare.url}/?example={model.examples[0].key}")
            for page in pages:
                page.wait_for_selector(".js-plotly-plot .scatterlayer .trace")
                page.evaluate(_WATCHERS)
            # Turn about, so that both feel the same load on the machine.
            drags = [[_drag(page, pixels, page is pages[0]) for page in pages] for pixels in _DRAGS][1:]
            own, other = (
                {name: statistics.median(each[name] for each in side) for name in side[0]}
                for side in zip(*drags, strict=True)
            )
            unit = other["redrawn"]
            report(f"{key}: the bare page, from release to redraw", f"{unit:.0f} ms")
            report(
                "  from touching a slider to the first preview",
                f"{own['first']:.0f} ms",
                "< 1,000 ms",
                own["first"] < 1000,
            )
            for what, name, most in (
                ("a move to the changed curve", "move", 0.35),
                ("release to the settled page", "settled", 2),
            ):
                report(
                    f"  from {what}: {own[name]:.0f} ms",
                    f"{own[name] / unit:.2f} × as long",
                    f"≤ {most}",
                    own[name] <= most * unit,
                )
            for page in pages:
                page.context.close()
