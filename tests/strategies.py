"""Arbitrary valid scenarios, drawn from the parameter declarations."""

import math
from itertools import pairwise
from typing import get_args

from hypothesis import assume
from hypothesis import strategies as st

import engine
from engine.distributions import TYPICAL, Slot
from engine.models import MODELS
from engine.models.system.components import CommonCause, Unit
from engine.schema.parameters import Choice, Kind, Quantity, Variant, declarations

labels = st.text(st.characters(exclude_categories=["Cc", "Cs"]), max_size=30)


def quantities(quantity, scale, decades):
    """Over the whole declared range if `decades` is None, and otherwise that far around `scale`."""
    if quantity.kind is Kind.COUNT:
        return st.integers(int(quantity.low), 5)
    if quantity.kind is Kind.PROBABILITY:
        return st.sampled_from([0, 1, 1e-12, 1 - 1e-12]) | st.floats(0, 1)
    low, high = (quantity.low if quantity.low > 0 else 1e-30), quantity.high
    if decades and quantity.kind is not Kind.SHAPE:
        centre = scale**quantity.kind.time_power
        low, high = max(low, centre / 10**decades), min(high, centre * 10**decades)
    inside = st.floats(math.log(low), math.log(high)).map(lambda x: min(max(math.exp(x), low), high))
    values = st.one_of(inside, inside, inside, st.sampled_from([low, high] + [0] * quantity.or_zero))
    return values | values.map(lambda x: -x) if quantity.low < 0 else values


@st.composite
def distributions(draw, slot, scale, decades, nested=False):
    if slot.or_null and not nested and draw(st.integers(0, 3)) == 0:
        return None
    family = draw(
        st.sampled_from([name for name in slot.families() if not nested or name not in ("competing", "mixture")])
    )
    if family in ("competing", "mixture"):
        members = [draw(distributions(slot, scale, decades, True)) for _ in range(2)]
        if family == "competing":
            return {"family": family, "modes": members}
        share = draw(st.floats(0, 1))
        return {"family": family, "parts": members, "weights": [share, 1 - share]}
    data = {"family": family} | draw(declared(type(TYPICAL[family]), scale, decades))
    if family == "normal":
        data["sd"] = max(data["sd"], abs(data["mean"]) * 1.001e-5)
    return data


@st.composite
def declared(draw, kind, scale, decades):
    data = {}
    for name, note in declarations(kind).items():
        if isinstance(note, Quantity):
            data[name] = draw(quantities(note, scale, decades))
        elif isinstance(note, Slot):
            data[name] = draw(distributions(note, scale, decades))
        elif isinstance(note, Choice):
            data[name] = draw(st.sampled_from([option for option, _ in note.options]))
        elif isinstance(note, Variant):
            start = draw(st.sampled_from([start for start, _ in note.options]))
            data[name] = {"kind": start.kind} | draw(declared(type(start), scale, decades))
        elif (item := get_args(kind.model_fields[name].annotation)[:1]) and hasattr(item[0], "model_fields"):
            data[name] = draw(st.lists(declared(item[0], scale, decades), min_size=note.least, max_size=4))
    return data


def _consistent(draw, model, parameters):
    """Mends what the declarations alone would often get wrong."""
    if model == "k_out_of_n":
        if parameters["variant"] == "printed_example":
            parameters |= {"k": 3, "m": 4, "s": 2, "crews": max(parameters["crews"], 1)}
        parameters["m"] = max(parameters["m"], parameters["k"] - parameters["s"])
    if model == "aging_standby" and draw(st.integers(0, 4)) and "deterministic" not in str(parameters):
        parameters |= {"repair_clock": "system", "repair_effect": 1}
    return parameters


@st.composite
def structures(draw, names, depth=2):
    """Every name at least once, and now and then twice."""
    if len(names) == 1:
        return names[0]
    cuts = sorted(draw(st.sets(st.integers(1, len(names) - 1), min_size=1))) if depth else range(1, len(names))
    members = [draw(structures(names[a:b], depth - 1)) for a, b in pairwise([0, *cuts, len(names)])]
    members += draw(st.lists(st.sampled_from(names), max_size=1))
    return {"needs": draw(st.integers(1, len(members)) | st.just("all")), "of": members}


@st.composite
def systems(draw, unit_data, cause_rates, most=5, extras=True):
    """`extras` are switch failures, common causes, crews, resting and spares that the structure names."""
    names = [f"U{n}" for n in range(draw(st.integers(1, most)))]
    kinds = draw(st.lists(unit_data, min_size=1, max_size=3))
    units = [{"name": name, **draw(st.sampled_from(kinds))} for name in names]
    positions = []
    for n, first in enumerate(names[: draw(st.integers(0, 3))]):
        others = [name for name in (names if extras else names[3:]) if name != first]
        spares = draw(st.lists(st.sampled_from(others), max_size=3, unique=True)) if others else []
        stuck = draw(st.sampled_from([0, 0, 0.2, 1])) if extras else 0
        positions.append({"name": f"P{n}", "units": [first, *spares], "switch_failure": stuck})
    listed = {name for position in positions for name in position["units"]}
    named = [name for name in names if name not in listed or (extras and draw(st.integers(0, 7)) == 7)]
    structure = draw(structures(draw(st.permutations([position["name"] for position in positions] + named))))
    system = {"units": units, "positions": positions, "structure": structure}
    if extras:
        cause = st.fixed_dictionaries(
            {"rate": cause_rates, "units": st.lists(st.sampled_from(names), min_size=1, unique=True)}
        )
        system["common_causes"] = draw(st.lists(cause, max_size=2))
        system |= {"crews": draw(st.none() | st.integers(1, 2)), "fail_while_down": draw(st.booleans())}
    return system


@st.composite
def any_unit(draw, scale, decades):
    unit = draw(declared(Unit, scale, decades))
    unit |= draw(st.sampled_from([{"standby_life": None}, {"dormancy": 0}]))
    return unit | draw(st.sampled_from([{}, {"repair": None}, {"repair": None}]))


@st.composite
def scenarios(draw, model=None, decades=None):
    model = model or draw(st.sampled_from(list(MODELS)))
    scale = 10.0 ** draw(st.integers(-9, 9))
    if model == "system":
        parameters = draw(
            systems(any_unit(scale, decades), quantities(declarations(CommonCause)["rate"], scale, decades))
        )
    else:
        parameters = _consistent(draw, model, draw(declared(MODELS[model].parameters, scale, decades)))
    mapping = {"format": 1, "model": model, "name": draw(labels), "time_unit": draw(labels), "mission_time": scale}
    try:
        return engine.parse_scenario(mapping | {"parameters": parameters})
    except engine.InputError:
        assume(False)
