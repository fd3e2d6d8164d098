"""Twenty visitors at once on loopback: one runs the largest simulation, and each other changes an input every 5 s."""

import asyncio
import subprocess
import time

import numpy as np

import engine
from pages.tabs.simulation import MOST_RUNS

from .browser import Server, serving
from .timing import report
from .visitor import own_case, visitor

_VISITORS, _STEPS, _PAUSE = 19, 36, 5.0


def _megabytes(pid: int) -> float:
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) / 1024


async def _crowd(server: Server) -> None:
    cases = [[own_case(number, step) for step in range(_STEPS)] for number in range(_VISITORS)]
    waits: list[float] = []
    errors: list[str] = []
    strangers, memory = 0, []

    async def browse(number: int) -> None:
        nonlocal strangers
        await asyncio.sleep(_PAUSE * number / _VISITORS)
        async with visitor(server.url) as guest:
            for scenario, figure in cases[number]:
                start = time.perf_counter()
                seen = await guest.open(scenario)
                waits.append(time.perf_counter() - start)
                errors.extend(seen.errors)
                strangers += seen.figures[:1] != [figure]
                if number == 0:
                    memory.append(_megabytes(server.pid))
                await asyncio.sleep(max(_PAUSE - waits[-1], 0))

    async def simulate() -> None:
        async with visitor(server.url) as guest:
            scenario = engine.example("aging-2")
            boxes = (await guest.open(scenario, "Simulation")).boxes
            for seed in range(1, 1000):
                typed = {boxes["Runs"]: MOST_RUNS, boxes["Seed"]: seed}
                errors.extend((await guest.open(scenario, "Simulation", typed)).errors)
                finished.append(seed)

    finished: list[int] = []
    async with visitor(server.url) as first:  # the first request loads the libraries
        await first.open(engine.example("shared-spare"))
    heavy = asyncio.create_task(simulate())
    await asyncio.gather(*map(browse, range(_VISITORS)))
    heavy.result() if heavy.done() else heavy.cancel()
    median, slow = np.percentile(waits, [50, 95]) * 1e3
    report(f"{len(waits)} responses, beside {len(finished)} simulations of {MOST_RUNS:,}: median", f"{median:,.0f} ms")
    report("95th percentile", f"{slow:,.0f} ms")
    report(
        "errors; pages with a figure not their own", f"{len(errors)}; {strangers}", "0", not errors and not strangers
    )
    stages = [float(np.mean(part)) for part in np.array_split(memory, 6)]
    report(
        "the server's memory in MB, every 30 s",
        " ".join(f"{each:.0f}" for each in stages),
        "level",
        stages[-1] < 1.03 * stages[-2],
    )


def run() -> None:
    with serving() as server:
        asyncio.run(_crowd(server))
