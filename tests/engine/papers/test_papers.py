import numpy as np
import pytest

from engine.papers import PAPERS
from engine.presentation.exhibits import LineChart, Surface, Table


def tables(model, title):
    (study,) = (study for study in PAPERS[model].studies if title in study.title)
    return [exhibit.rows for exhibit in study.exhibits() if isinstance(exhibit, Table)]


@pytest.mark.parametrize("study", [s for paper in PAPERS.values() for s in paper.studies], ids=lambda s: s.title)
def test_every_study_is_complete(study):
    for exhibit in study.exhibits():
        if isinstance(exhibit, LineChart):
            assert all(np.isfinite(line.y).all() and len(line.x) == len(line.y) for line in exhibit.lines)
        elif isinstance(exhibit, Surface):
            assert np.isfinite(exhibit.z).all()
        elif isinstance(exhibit, Table):
            assert {len(row) for row in exhibit.rows} == {len(exhibit.header)}


def test_shared_spare_table_2_is_corrected():
    assert tables("shared_spare", "Table 2")[0][1][2:] == ["-182.8", "-145.2", "-177.0", "-639.9", "-109.1", "-96.2"]


def test_series_mean_lives_as_printed_and_corrected():
    assert [row[2:] for row in tables("series_coverage", "Mean life")[0]] == [["6030.8", "151.92"], ["28.79", "84.794"]]


def test_the_printed_matrix_loses_availability():
    assert [row[-1] for row in tables("k_out_of_n", "Figure 3")[0][:2]] == ["0.0800", "0.7610"]


def test_the_printed_long_run_formulas():
    mean_life, availability, *_ = tables("switch_reboot", "long-run")[0]
    assert mean_life[2:] == ["15.11", "15.11"]
    assert [round(float(value), 3) for value in availability[2:]] == [0.616, 0.390]
