import numpy as np

from ..presentation.exhibits import Exhibit, Line, LineChart, Table
from ..scenario import example
from ..solving.solver import solve
from .paper import Paper, Study, exact_measure

_MONTHS = np.arange(2.0, 11.0)
_PRINTED_RELIABILITY = np.array([0.299, 0.302, 0.315, 0.321, 0.329, 0.335, 0.341, 0.349, 0.353])
_PRINTED_HAZARD = np.array([810, 807, 786, 779, 771, 763, 756, 746, 743]) * 1e-7


def _curves() -> list[Exhibit]:
    ours = solve(example("series-coverage"), _MONTHS).curves
    rows = [
        [f"{month:g}", f"{printed_r:.3f}", f"{r:.5f}", f"{printed_h:.7f}", f"{h:.7f}"]
        for month, printed_r, r, printed_h, h in zip(
            _MONTHS, _PRINTED_RELIABILITY, ours["reliability"], _PRINTED_HAZARD, ours["hazard"], strict=True
        )
    ]
    reliability = [
        Line("Ours", _MONTHS, ours["reliability"], "reliability"),
        Line("Published", _MONTHS, _PRINTED_RELIABILITY, "reference", "points"),
    ]
    hazard = [
        Line("Ours", _MONTHS, ours["hazard"], "hazard"),
        Line("Published", _MONTHS, _PRINTED_HAZARD, "reference", "points"),
    ]
    return [
        LineChart("Figure 1", "Time (months)", "Reliability", reliability),
        LineChart("Figure 2", "Time (months)", "Hazard (per month)", hazard),
        Table("Months 2 to 10", ["Month", "R, published", "R, ours", "h, published", "h, ours"], rows),
    ]


def _mean_life() -> list[Exhibit]:
    both = example("series-coverage")
    pairs = both.to_mapping()["parameters"]["subsystems"]
    (lam, mu, c, _), (beta, delta, d, _) = (pair.values() for pair in pairs)
    one_printed = (1 - c) / (lam + mu) * (c * (lam + mu) / mu / lam + 1)
    everything = lam + beta + mu + delta
    nine = (
        (1 - c) * (1 - d) / everything
        + d * (1 - c) / delta * ((beta + delta) / (lam + beta + mu) - beta / everything)
        + c * (1 - d) / mu * ((lam + mu) / (beta + lam + delta) - lam / everything)
    )
    first = both.with_parameters(subsystems=pairs[:1])
    rows = [
        ["The first pair alone", "not stated", f"{one_printed:.1f}", f"{exact_measure(first, 'mttf'):.2f}"],
        ["Both pairs, equation (9)", "157.199", f"{nine:.2f}", f"{exact_measure(both, 'mttf'):.3f}"],
    ]
    return [Table("Mean life in months", ["System", "Published", "The printed formula gives", "Ours"], rows)]


PAPER = Paper(
    "A. Merceline Anita and F. Almas Firdose, “System reliability with imperfect fault coverage”.",
    (
        Study(
            "Reliability and hazard",
            "We agree with the paper's equations (6) and (8) for R(t), but not with its table: there R rises with "
            "time, which a reliability cannot do. Our column is (8) at the paper's parameters. For the hazard, "
            "equation (10) multiplies the two pairs' densities; in a series system their hazards add.",
            _curves,
        ),
        Study(
            "Mean life",
            "The mean life is the integral of R(t). For one pair that is 1/(λ + μ) + c/λ, which the printed formula "
            "does not equal. For two pairs, equation (9) leaves out the terms in c·d that (8) has, and we could "
            "not obtain the stated 157.199 months from either.",
            _mean_life,
        ),
    ),
)
