"""Spare modules that our trains would not follow as Storm does. Each is refused by name and line."""

from ...errors import InputError, quoted
from .parsing import DEPENDENCY, ORDER_GATES, SEQUENCE, SPARE_GATES
from .tree import Tree


def check_modules(tree: Tree) -> None:
    gates, primaries, owners = tree.of_kind(*SPARE_GATES), dict[str, str](), dict[str, str]()
    for name, gate in gates.items():
        where = f"line {gate.line}: the spare gate {quoted(name)}"
        if len(set(gate.inputs)) < len(gate.inputs):
            raise InputError(f"{where} lists an input twice")
        if (other := primaries.setdefault(gate.inputs[0], name)) != name:
            raise InputError(f"{where} starts with {quoted(gate.inputs[0])}, as {quoted(other)} does")
        for entry in gate.inputs:
            for member in tree.module([entry]):
                if (other := owners.setdefault(member, entry)) != entry:
                    both = f"{quoted(entry)} and {quoted(other)}"
                    raise InputError(f"{where} has modules that overlap: {both} share {quoted(member)}")
    running = set(tree.module([tree.top]))
    for entry in dict.fromkeys(owners.values()):
        if tree.elements[entry].kind:
            _check_named(tree, entry, running, primaries)
            _check_watched(tree, entry, running)
    _check_watching_gates(tree, owners, running)


def _refuse(tree: Tree, entry: str, member: str, trouble: str) -> None:
    where = f"line {tree.elements[entry].line}: {quoted(member)}, in the spare module {quoted(entry)},"
    raise InputError(f"{where} {trouble}, which is not supported")


def _check_named(tree: Tree, entry: str, running: set[str], primaries: dict[str, str]) -> None:
    """An order gate under the top may look into a module, if that does not start only a part of it."""
    members, statically = tree.module([entry]), _named_statically(tree)
    for member in filter(running.__contains__, members):
        if member in statically:
            _refuse(tree, entry, member, "also feeds a gate outside it")
        if primaries.get(entry) not in running and not running.issuperset(members):
            _refuse(tree, entry, member, "also feeds an order gate outside it, while the rest wait")


def _named_statically(tree: Tree) -> set[str]:
    found = [tree.top]
    for name in found:
        if tree.elements[name].kind not in (*SPARE_GATES, *ORDER_GATES):
            found += [each for each in tree.elements[name].inputs if each not in found]
    return set(found)


def _check_watched(tree: Tree, entry: str, running: set[str]) -> None:
    """What is left of a failed module runs on in Storm, but a failed train stops. Nothing outside may see that."""
    inside = set(tree.under([entry]))
    if all(tree.elements[name].kind in ("", "and") for name in inside):
        return
    for name, element in tree.elements.items():
        if element.kind == DEPENDENCY and element.inputs[0] != entry and not inside.issuperset(element.inputs):
            seen = tree.under(element.inputs[:1], through_spares=False)
        elif element.kind in (SEQUENCE, *SPARE_GATES) and name not in inside and not inside.issuperset(element.inputs):
            seen = tree.under((each for each in element.inputs if each != entry), through_spares=False)
        else:
            continue
        whole = set(tree.under([entry], through_spares=False)) if entry in seen else set()
        for member in sorted(inside.intersection(seen) - running - whole - {entry}):
            _refuse(tree, entry, member, f"also acts on {quoted(name)} outside it")


def _check_watching_gates(tree: Tree, owners: dict[str, str], running: set[str]) -> None:
    """In Storm, a gate that serves only a dependency or a sequence joins all of its inputs into one module."""
    own = set(tree.under([tree.top, *owners.values()], through_spares=False))
    for name, gate in tree.elements.items():
        if name not in own and gate.kind not in ("", DEPENDENCY, SEQUENCE, *SPARE_GATES):
            members = tree.module([name])
            modules = {owners.get(member) if member not in running else None for member in members}
            if len(modules) > 1 and (
                waiting := [m for m in members if _may_wait(tree, owners.get(m)) and m not in running]
            ):
                _refuse(tree, owners[waiting[0]], waiting[0], f"is joined to others by the gate {quoted(name)}")


def _may_wait(tree: Tree, entry: str | None) -> bool:
    gates = {name: gate for name, gate in tree.of_kind(*SPARE_GATES).items() if entry in gate.inputs}
    nested = {name for gate in tree.of_kind(*SPARE_GATES).values() for name in tree.module(gate.inputs)}
    return bool(gates) and not any(gate.inputs[0] == entry and name not in nested for name, gate in gates.items())
