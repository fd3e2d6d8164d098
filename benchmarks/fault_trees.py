"""The field's three standard dynamic fault trees, with the rates that DFTCalc's tests give them: the cardiac assist
system, the cascaded priority-and system and the fault-tolerant parallel processor."""


def _tree(gates: list[str], rates: dict[str, float], dormancies: dict[str, float]) -> str:
    events = [f"{name} lambda={rate} dorm={dormancies.get(name, 0)}" for name, rate in rates.items()]
    return "".join(f"{line};\n" for line in ("toplevel Top", *gates, *events))


def _cardiac_assist() -> str:
    gates = [
        "Top or Computers Motors Stuck Pumps",
        "Computers wsp Main Backup",
        "Support or Crossbar Supervisor",
        "Loss fdep Support Main Backup",
        "Motors csp MotorA MotorB",
        "Stuck pand Switch MotorA",
        "Pumps and Left Right",
        "Left csp PumpA PumpS",
        "Right csp PumpB PumpS",
    ]
    rates = {"Crossbar": 0.2, "Supervisor": 0.2, "Main": 0.5, "Backup": 0.5, "Switch": 0.01}
    return _tree(gates, rates | dict.fromkeys(("MotorA", "MotorB", "PumpA", "PumpB", "PumpS"), 1), {"Backup": 0.5})


def _cascaded_pand() -> str:
    modules = {module: [f"{module}{n}" for n in range(4)] for module in "XYZ"}
    gates = ["Top pand X Later", "Later pand Y Z", *(f"{name} and {' '.join(own)}" for name, own in modules.items())]
    return _tree(gates, {event: 1 for own in modules.values() for event in own}, {})


def _parallel_processor() -> str:
    triads, networks = "WXYZ", "ABCS"  # each triad has a processor on each network, and those on S are spares
    gates = [f"Top or {' '.join(triads)}"]
    for triad in triads:
        gates.append(f"{triad} 2of3 {' '.join(f'Job{triad}{net}' for net in 'ABC')}")
        gates += [f"Job{triad}{net} csp {triad}{net} {triad}S" for net in "ABC"]
    gates += [f"Loss{net} fdep Net{net} {' '.join(triad + net for triad in triads)}" for net in networks]
    processors = {triad + net: 0.11 for triad in triads for net in networks}
    return _tree(gates, processors | {f"Net{net}": 0.017 for net in networks}, {f"Net{net}": 1 for net in networks})


STANDARD = {"CAS": _cardiac_assist(), "CPS": _cascaded_pand(), "FTPP": _parallel_processor()}
