"""Timing and reporting."""

import statistics
import time
from collections.abc import Callable


def once(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def seconds(work: Callable[[], object], repeats: int = 9) -> float:
    """The median of several runs, after one to warm up."""
    work()
    return statistics.median(once(work) for _ in range(repeats))


def report(what: str, figure: str, target: str = "", met: bool = True) -> None:
    verdict = f"{'meets' if met else 'MISSES'} {target}" if target else ""
    print(f"  {what:<62} {figure:>22}  {verdict}".rstrip(), flush=True)


def report_time(what: str, taken: float, limit: float | None = None) -> None:
    report(what, f"{taken * 1e3:,.1f} ms", f"< {limit * 1e3:,.0f} ms" if limit else "", taken < (limit or 0))
