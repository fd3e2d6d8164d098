"""The tabs of a model page, in order."""

from . import paper, reliability, simulation, states, theory

TABS = {
    "Reliability": reliability.show,
    "States": states.show,
    "Simulation": simulation.show,
    "Paper": paper.show,
    "How it works": theory.show,
}
