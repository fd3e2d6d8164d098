"""A small generated data set, to try the fitting with."""

import numpy as np

from ..numerics.sampling.streams import exponential, history_keys, uniform

ABOUT = "Generated, not field data: 60 pumps with Weibull lives of scale 1200 h and shape 2.5"


def sample_file() -> bytes:
    keys = history_keys(6, 0, 60)
    lives, watched = 1200 * exponential(keys, 0) ** (1 / 2.5), 500 + 1500 * uniform(keys, 1)
    rows = [f"{min(life, end):.0f},{'failed' if life <= end else 'suspended'}" for life, end in np.c_[lives, watched]]
    return "\n".join([f"# {ABOUT.replace(',', ';')}", "hours,status", *rows, ""]).encode()
