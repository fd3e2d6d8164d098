"""From releasing a slider to the redrawn chart in Chromium, against a bare page with the same chart."""

import statistics

from playwright.sync_api import Page

from engine.models import MODELS

from .browser import ROOT, chromium, chromium_path, drag_first_slider, serving, settle, visit
from .timing import report

_DRAGS = [-30, 9, 9, 9, 9, 9, -40, 9, 9, 9]  # in pixels; each lands on a new value, so nothing is remembered
# Resolves to the milliseconds from the pointer's release to the frame after the curve has changed.
_WATCH = """() => {
  const curve = () => document.querySelector('.js-plotly-plot')?._fullData?.map((trace) => trace.y?.[20]).join();
  const before = curve();
  window.redrawn = new Promise((resolve) => {
    window.addEventListener('pointerup', () => {
      const start = performance.now();
      const look = () => {
        const changed = curve() !== undefined && curve() !== before;
        requestAnimationFrame(changed ? () => resolve(performance.now() - start) : look);
      };
      look();
    }, { once: true, capture: true });
  });
}"""


def _one_move(page: Page, move: int) -> float:
    page.bring_to_front()
    page.evaluate(_WATCH)
    drag_first_slider(page, _DRAGS[move], "rate" if "k_out_of_n" in page.url else "parameters")  # not a count
    taken = float(page.evaluate("Promise.race([window.redrawn, new Promise((_, no) => setTimeout(no, 20000))])"))
    settle(page)
    return taken


def run() -> None:
    if not chromium_path():
        print("  skipped: no Chromium on PATH")
        return
    script = ROOT / "benchmarks" / "bare_page.py"
    with (
        serving() as ours,
        serving(script, more=["--runner.postScriptGC=true"]) as stock,  # as Streamlit comes
        serving(script) as tuned,  # with our settings
        chromium() as browser,
    ):
        for key, model in MODELS.items():
            bare = [f"{server.url}/?example={model.examples[0].key}" for server in (stock, tuned)]
            pages = [visit(browser, url) for url in (f"{ours.url}/{key}", *bare)]
            for page in pages:
                page.wait_for_selector(".js-plotly-plot .scatterlayer .trace")
            # Turn about, so that all feel the same load on the machine.
            moves = [[_one_move(page, move) for page in pages] for move in range(len(_DRAGS))][1:]
            own, *others = (statistics.median(column) for column in zip(*moves, strict=True))
            limit = 2.5 if key == "aging_standby" else 1.5
            for name, other in zip(
                (f"{key}: {own:.0f} ms; bare page", "  bare page with our settings"), others, strict=True
            ):
                report(f"{name} {other:.0f} ms", f"{own / other:.2f} × as long", f"≤ {limit}", own <= limit * other)
            for page in pages:
                page.context.close()
