"""Reading 100,000 rows of each kind, and fitting all six families with their intervals."""

import datetime
import io
from collections.abc import Sequence
from functools import partial

import numpy as np
import openpyxl

from engine.life_data import Options, fitted, interpret, read_table

from .timing import report_time, seconds

Rows = Sequence[Sequence[object]]
_FIRST_DAY = datetime.datetime(2010, 1, 1)


def kinds_of_records(count: int) -> dict[str, Rows]:
    """Each with its header."""
    generator = np.random.default_rng(0)
    lives, watched = 1000 * generator.weibull(1.8, count), generator.uniform(100, 2000, count)
    ages, states = np.minimum(lives, watched).round(4), np.where(lives < watched, "F", "S").tolist()
    earlier, later = (ages * generator.random(count)).round(4), (ages + generator.uniform(1, 300, count)).round(4)
    began = [_FIRST_DAY + datetime.timedelta(minutes=each) for each in generator.integers(0, 4_000_000, count).tolist()]
    ended = [start + datetime.timedelta(minutes=int(1440 * age) + 1) for start, age in zip(began, ages, strict=True)]
    demands = generator.integers(10, 100, count)
    columns: dict[str, dict[str, Sequence[object]]] = {
        "ages": {"hours": ages.tolist(), "status": states},
        "entry ages": {"hours": ages.tolist(), "status": states, "entry": earlier.tolist()},
        "inspections": {"lower": earlier.tolist(), "upper": later.tolist()},
        "dates": {"installed": began, "removed": ended, "status": states},
        "a log": {
            "pump": [f"P{n // 5}" for n in range(count)],
            "cumulative hours": (lives + 1).reshape(-1, 5).cumsum(axis=1).ravel().round(4).tolist(),
        },
        "two columns": {"failures": ages.tolist(), "survivors": watched.round(4).tolist()},
        "counted failures": {"hours": ages.tolist(), "failures": (demands // 10).tolist()},
        "demands": {"demands": demands.tolist(), "failures": generator.binomial(demands, 0.01).tolist()},
    }
    return {kind: [tuple(own), *zip(*own.values(), strict=True)] for kind, own in columns.items()}


def as_csv(rows: Rows) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def _as_xlsx(rows: Rows) -> bytes:
    book, saved = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def read_and_fit(content: bytes) -> None:
    fitted(interpret(read_table(content, Options()), Options()))


def run() -> None:
    for kind, rows in kinds_of_records(100_000).items():
        report_time(f"{kind}, CSV", seconds(partial(read_and_fit, as_csv(rows)), 3), 5)
        if kind in ("ages", "dates"):
            report_time(f"{kind}, xlsx", seconds(partial(read_and_fit, _as_xlsx(rows)), 3), 5)
