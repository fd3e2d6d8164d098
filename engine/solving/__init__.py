"""From a scenario to a result: the choice of method, Monte Carlo, and the time axis."""
