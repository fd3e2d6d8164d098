"""Twenty visitors at once on loopback: one runs the largest simulation, and each other drags a slider every 5 s.

They then go on without a pause, until every cache is full, to see where memory levels off.
"""

import asyncio
import subprocess
import time

import numpy as np

import engine
from pages.tabs.simulation import MOST_RUNS

from .browser import Server, serving
from .timing import report
from .visitor import own_case, visitor

_VISITORS, _TIMED_STEPS, _STEPS, _PAUSE = 19, 18, 144, 5.0
_ANSWERS = 2  # of previews, in each drag


def _megabytes(pid: int) -> float:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) / 1024


def _cases(number: int) -> list[tuple[engine.Scenario, str]]:
    """Under a new name, a scenario is new to the server's caches and keeps its figure."""
    timed = [own_case(number, step) for step in range(_TIMED_STEPS)]
    names = map(str, range(_STEPS // _TIMED_STEPS - 1))
    return timed + [(each.changed({("name",): name}), figure) for name in names for each, figure in timed]


async def _crowd(server: Server) -> None:
    cases = [_cases(number) for number in range(_VISITORS)]
    waits: list[float] = []
    errors: list[str] = []
    strangers, previews, memory = 0, 0, []

    async def browse(number: int) -> None:
        nonlocal strangers, previews
        await asyncio.sleep(_PAUSE * number / _VISITORS)
        async with visitor(server.url) as guest:
            for step, (scenario, figure) in enumerate(cases[number]):
                start = time.perf_counter()
                seen = await guest.open(scenario)
                wait = time.perf_counter() - start
                errors.extend(seen.errors)
                if seen.figures[:1] != [figure]:
                    strangers += 1
                count, problems = await guest.drag(seen, _ANSWERS if step < _TIMED_STEPS or step % 4 == 0 else 0)
                previews += count
                errors.extend(problems)
                if number == 0:
                    memory.append(_megabytes(server.pid))
                if step < _TIMED_STEPS:
                    waits.append(wait)
                    await asyncio.sleep(max(_PAUSE - (time.perf_counter() - start), 0))

    async def simulate() -> None:
        async with visitor(server.url) as guest:
            scenario = engine.example("aging-2")
            boxes = (await guest.open(scenario, "Simulation")).boxes
            for seed in range(1, 1000):
                typed = {boxes["Runs"]: MOST_RUNS, boxes["Seed"]: seed}
                errors.extend((await guest.open(scenario, "Simulation", typed)).errors)

    async with visitor(server.url) as first:  # the first request loads the libraries
        await first.open(engine.example("shared-spare"))
    heavy = asyncio.create_task(simulate())
    await asyncio.gather(*map(browse, range(_VISITORS)))
    if heavy.done():
        heavy.result()  # raises what stopped it
    else:
        heavy.cancel()
    median, slow = np.percentile(waits, [50, 95]) * 1e3
    report(f"{len(waits)} responses, beside simulations of {MOST_RUNS:,} runs: median", f"{median:,.0f} ms")
    report("95th percentile", f"{slow:,.0f} ms")
    report("stops previewed", f"{previews:,}")
    report(
        "errors; pages with a figure not their own", f"{len(errors)}; {strangers}", "0", not errors and not strangers
    )
    stages = [float(np.mean(part)) for part in np.array_split(memory, 8)]
    report(
        f"the server's memory in MB, over {_STEPS} changes each",
        " ".join(f"{each:.0f}" for each in stages),
        "level",
        stages[-1] < 1.01 * stages[-2],
    )


def run() -> None:
    with serving() as server:
        asyncio.run(_crowd(server))
