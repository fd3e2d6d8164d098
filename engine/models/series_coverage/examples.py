from ..base.model import Example


def _pairs(*pairs: tuple[float, float, float, float]) -> dict[str, list[dict[str, float]]]:
    keys = ("active_rate", "standby_rate", "active_coverage", "standby_coverage")
    return {"subsystems": [dict(zip(keys, pair, strict=True)) for pair in pairs]}


EXAMPLES = (
    Example(
        "series-coverage",
        "The paper's two pairs",
        "months",
        10,
        _pairs((0.008, 0.005, 0.6, 0.6), (0.009, 0.006, 0.8, 0.8)),
    ),
    Example(
        "series-coverage-control-loop",
        "Sensor, controller, valve (invented figures)",
        "h",
        8760,
        _pairs((4e-6, 4e-6, 0.99, 0.999), (2e-6, 1e-6, 0.995, 0.999), (1e-5, 0, 0.95, 1)),
    ),
)
