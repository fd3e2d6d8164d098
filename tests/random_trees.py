"""Seeded random dynamic fault trees, as Galileo text."""

from contextlib import suppress
from itertools import count

import numpy as np

import engine

KINDS = ("and", "or", "vote", "pand", "por", "wsp")


def random_tree(seed):
    """Of up to about ten basic events. Some are not well formed, on purpose."""
    return _Grower(np.random.default_rng(seed)).text()


class _Grower:
    def __init__(self, rng):
        self.rng, self.lines, self.events, self.gates, self.spares = rng, [], [], [], []

    def pick(self, *options):
        return options[self.rng.integers(len(options))]

    def event(self):
        self.events.append(name := f"E{len(self.events)}")
        life = self.pick(*["lambda=0.5", "lambda=1", "lambda=2"] * 6, "lambda=0", "prob=0.3")
        self.lines.append(f'"{name}" {life} dorm={self.pick(0, 0.5, 1)};')
        return name

    def add(self, kind, inputs):
        self.lines.append(
            f'"{(name := f"G{len(self.lines)}")}" {kind} ' + " ".join(f'"{each}"' for each in inputs) + ";"
        )
        return name

    def element(self, depth, module):
        """`module` has those that may be used again here."""
        if module and self.rng.random() < 0.15:
            return self.pick(*module)
        if depth == 0 or len(self.events) > 7 or (self.events and self.rng.random() < 0.35):
            name = self.event()
        else:
            name = self.gate(depth, module)
        module.append(name)
        return name

    def gate(self, depth, module):
        kind, size = self.pick(*KINDS, "wsp"), self.pick(2, 2, 3)
        if kind == "wsp":
            inputs = [self.element(self.pick(0, 0, depth - 1), [])]
            for _ in range(size - 1):
                shared = self.spares and self.rng.random() < 0.4
                inputs.append(self.pick(*self.spares) if shared else self.element(self.pick(0, 0, depth - 1), []))
                self.spares.append(inputs[-1])
            if self.rng.random() < 0.3:
                module.append(self.pick(*inputs))
        else:
            inputs = [self.element(depth - 1, module) for _ in range(size)]
        inputs = list(dict.fromkeys(inputs))
        self.gates.append(self.add(f"vot{min(2, len(inputs))}" if kind == "vote" else kind, inputs))
        return self.gates[-1]

    def some_events(self, size):
        return [str(name) for name in self.rng.permutation(self.events)[:size]]

    def text(self):
        top = self.gate(3, [])
        for _ in range(self.pick(0, 1, 1, 2)):
            dependents = self.some_events(self.pick(1, 1, 2))
            trigger = self.pick(self.event, lambda: self.pick(*self.events, *self.gates))()
            if trigger not in dependents:
                self.add(self.pick("fdep", "fdep", "pdep=0.4"), [trigger, *dependents])
        if self.rng.random() < 0.25 and len(self.events) > 2:
            first, *others = self.some_events(3)
            self.add("seq", [first, *self.pick(others, others[:1], [self.add("and", others)])])
        return "\n".join([f'toplevel "{top}";', *self.lines]) + "\n"


def readable_trees(wanted):
    """The first so many that open, as seeds and scenarios."""
    found = []
    for seed in count():
        with suppress(engine.InputError):
            found.append((seed, engine.read_scenario(random_tree(seed), [].append)))
        if len(found) == wanted:
            return found
