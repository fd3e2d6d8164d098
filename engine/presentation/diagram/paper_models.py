"""The block diagrams of the five models from papers."""

from ...models.aging_standby.parameters import AgingStandby
from ...models.k_out_of_n.parameters import KOutOfN
from ...models.series_coverage.parameters import SeriesCoverage
from ...models.shared_spare.parameters import SharedSpare
from ...models.switch_reboot.parameters import SwitchReboot
from .blocks import Block, Diagram, Group


def _unit(title: str, *keys: str, count: int = 1) -> Block:
    return Block(title, inputs=[(key,) for key in keys], count=count)


def _spare(title: str, *keys: str, count: int = 1) -> Block:
    return Block(title, role="spare", inputs=[(key,) for key in keys], count=count)


def shared_spare(_: SharedSpare) -> Diagram:
    both = Group("series", [_unit("A", "a"), _unit("B", "b")])
    backed = Group("standby", [both, _spare("spare S", "s", "dormancy")], "S replaces A or B", inputs=[("coverage",)])
    return Diagram([backed, _unit("C", "c"), Group("parallel", [_unit("D", "d"), _unit("E", "e")])])


def series_coverage(model: SeriesCoverage) -> Diagram:
    def block(index: int, state: str) -> Block:
        inputs = [("subsystems", index, f"{state}_{key}") for key in ("rate", "coverage")]
        if state == "active":
            return Block(f"unit {index + 1}", inputs=inputs)
        return Block(f"spare {index + 1}", role="spare", inputs=inputs)

    return Diagram([Group("standby", [block(n, "active"), block(n, "standby")]) for n in range(len(model.subsystems))])


def k_out_of_n(model: KOutOfN) -> Diagram:
    first, second = ([f"type{n}_{key}" for key in ("active", "standby", "repair")] for n in (1, 2))
    members = [_unit(f"{model.m} × type 1", "m", *first, count=model.m)] if model.m else []
    members += [_spare(f"{model.s} × type 2", "s", *second, count=model.s)] if model.s else []
    inputs = [("k",), ("crews",), ("common_cause_rate",)]
    return Diagram([Group("parallel", members, f"needs {model.k} of {model.m + model.s}", inputs=inputs)])


def switch_reboot(_: SwitchReboot) -> Diagram:
    unit = _unit("unit", "unit_rate", "unit_repair", "unit_reboot_rate", "coverage")
    pair = Group("standby", [unit, _spare("cold spare", "unit_repair")])
    return Diagram([pair, _unit("switch", "switch_rate", "switch_repair", "switch_reboot_rate", "coverage")])


def aging_standby(_: AgingStandby) -> Diagram:
    primary = _unit("primary, repaired", "primary", "repair", "repair_effect")
    pair = Group("standby", [primary, _spare("backup, aging", "backup_active", "backup_standby")])
    return Diagram([pair, _unit("switch", "switch_failure", "back_switch_failure")])
