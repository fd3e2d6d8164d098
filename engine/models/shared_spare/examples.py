from ..base.model import Example, exponential, lognormal, weibull

_EXPONENTIAL = {
    "a": exponential(3e-4),
    "b": exponential(4e-4),
    "s": exponential(2e-4),
    "c": exponential(1e-4),
    "d": exponential(2.5e-4),
    "e": exponential(2.8e-4),
    "dormancy": 0.5,
    "coverage": {"kind": "fault_level", "c": 0.85},
}
_WEIBULL = _EXPONENTIAL | {
    "a": weibull(1200, 3),
    "b": weibull(1100, 3),
    "s": weibull(1500, 2.5),
    "c": weibull(5000, 1.2),
    "d": weibull(1800, 2),
    "e": weibull(2000, 2),
}
_PUMPS = {
    "a": weibull(30_000, 1.8),
    "b": weibull(24_000, 1.8),
    "s": weibull(27_000, 1.8),
    "c": exponential(2e-6),
    "d": lognormal(60_000, 0.9),
    "e": lognormal(60_000, 0.9),
    "dormancy": 0.1,
    "aging": "partial",
    "coverage": {"kind": "element_level", "c_a": 0.98, "c_b": 0.95},
}

EXAMPLES = (
    Example("shared-spare", "The paper's exponential case", "h", 800, _EXPONENTIAL),
    Example("shared-spare-weibull", "The paper's Weibull case", "h", 800, _WEIBULL),
    Example("shared-spare-pumps", "Two pumps, one spare (invented figures)", "h", 8760, _PUMPS),
)
