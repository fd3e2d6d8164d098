from ..base.model import Example, exponential, lognormal, weibull

_ONE = {
    "primary": exponential(0.0005),
    "backup_active": exponential(0.0008),
    "backup_standby": exponential(0.00025),
    "repair": exponential(0.008),
    "switch_failure": 0.12,
    "back_switch_failure": 0.03,
    "aging": "full",
}
_TWO = _ONE | {
    "primary": {"family": "rayleigh", "scale": 1600},
    "backup_active": {"family": "normal", "mean": 1000, "sd": 900},
    "backup_standby": weibull(4500, 2.2),
    "repair": lognormal(90, 0.8),
    "aging": "partial",
}

EXAMPLES = (
    Example("aging-2", "Example 2: the backup wears out", "h", 1000, _TWO),
    Example("aging-1", "Example 1: constant rates", "h", 1000, _ONE),
    Example(
        "aging-3", "Example 3: the backup's hazard falls", "h", 1000, _TWO | {"backup_active": lognormal(537, 1.3)}
    ),
    Example(
        "aging-overhaul",
        "Beyond the paper: repairs halve the age",
        "h",
        1000,
        _TWO | {"repair_clock": "restart", "repair_effect": 0.5},
    ),
)
