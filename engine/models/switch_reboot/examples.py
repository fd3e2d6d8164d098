from ..base.model import Example, exponential, lognormal

# The paper gives no unit rate and no costs; those are ours.
_PAPER = {
    "unit_rate": 0.1,
    "switch_rate": 0.03,
    "coverage": 0.7,
    "unit_reboot_rate": 0.35,
    "switch_reboot_rate": 0.45,
    "unit_repair": exponential(0.4),
    "switch_repair": exponential(0.2),
    "revenue_rate": 1000,
    "busy_cost_rate": 300,
    "repair_cost": 200,
}
_SERVERS = {
    "unit_rate": 5e-4,
    "switch_rate": 5e-5,
    "coverage": 0.95,
    "unit_reboot_rate": 4,
    "switch_reboot_rate": 2,
    "unit_repair": lognormal(18, 0.8),
    "switch_repair": {"family": "deterministic", "value": 8},
    "revenue_rate": 120,
    "busy_cost_rate": 90,
    "repair_cost": 1500,
}

EXAMPLES = (
    Example("switch-reboot", "The paper's rates, with our α and costs", "", 10, _PAPER),
    Example("switch-reboot-slow", "The same with slow repair", "", 10, _PAPER | {"unit_repair": exponential(0.05)}),
    Example("switch-reboot-servers", "A server pair, fixed switch swap (invented figures)", "h", 8760, _SERVERS),
)
