"""Reading 100,000 rows and fitting all six families."""

import io
from functools import partial

import numpy as np
import openpyxl

from engine.life_data import Options, interpret, rank, read_table

from .timing import report_time, seconds


def generated_rows(count: int) -> list[tuple[float, str]]:
    generator = np.random.default_rng(0)
    lives, watched = 1000 * generator.weibull(1.8, count), generator.uniform(100, 2000, count)
    return [(round(min(life, end), 4), "F" if life < end else "S") for life, end in np.c_[lives, watched].tolist()]


def as_csv(rows: list[tuple[float, str]]) -> bytes:
    return "\n".join(["hours,status", *(f"{time},{status}" for time, status in rows)]).encode()


def read_and_fit(content: bytes) -> None:
    assert len(rank(interpret(read_table(content, Options()), Options())).fits) == 6


def run() -> None:
    rows, book, saved = generated_rows(100_000), openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in [("hours", "status"), *rows]:
        sheet.append(row)
    book.save(saved)
    for name, content in (("CSV", as_csv(rows)), ("xlsx", saved.getvalue())):
        report_time(name, seconds(partial(read_and_fit, content), 3), 5)
