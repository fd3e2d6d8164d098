from ..base.model import Example, exponential, weibull


def _gamma(shape: float) -> dict[str, object]:
    return {"family": "gamma", "shape": shape, "scale": 1}


_PAPER = {
    "k": 3,
    "m": 4,
    "s": 2,
    "crews": 2,
    "common_cause_rate": 0.25,
    "type1_active": _gamma(4),
    "type1_standby": _gamma(5),
    "type1_repair": weibull(1, 1.2),
    "type2_active": _gamma(2),
    "type2_standby": _gamma(3),
    "type2_repair": weibull(1, 1.2),
}
_DIESELS = {
    "k": 2,
    "m": 2,
    "s": 3,
    "crews": 2,
    "common_cause_rate": 1e-5,
    "type1_active": exponential(2e-4),
    "type1_standby": None,
    "type1_repair": exponential(0.125),
    "type2_active": exponential(1e-3),
    "type2_standby": exponential(5e-5),
    "type2_repair": exponential(0.02),
}

EXAMPLES = (
    Example("k-out-of-n", "The paper's 3 out of 4 + 2", "", 2, _PAPER),
    Example("k-out-of-n-printed", "The paper's printed matrix", "", 2, _PAPER | {"variant": "printed_example"}),
    Example("k-out-of-n-diesels", "Two mains feeds, three diesels (invented figures)", "h", 8760, _DIESELS),
)
