"""The tabs of a model page, in order, and the View that a model fills in."""

from . import explore, paper, reliability, sensitivity, simulation, states, theory

TABS = {
    "Reliability": reliability.show,
    "States": states.show,
    "Sensitivity": sensitivity.show,
    "Explore": explore.show,
    "Simulation": simulation.show,
    "Paper": paper.show,
    "How it works": theory.show,
}
WITH_OWN_NOTES = ("Reliability", "States")  # right below their charts; the others have them at the end
