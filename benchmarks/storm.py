"""The Storm model checker, as a peer. It reads only what a Galileo file holds, and ignores `cov=`."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import stormpy
import stormpy.dft


@contextmanager
def saved(tree: str) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "system.dft"
        file.write_text(tree, encoding="utf-8")
        yield str(file)


def analyse(file: str, time: float) -> tuple[float, float]:
    """The unreliability at that time, and the MTTF."""
    tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(file))
    questions = stormpy.parse_properties(f'P=? [F<={time} "failed"]; T=? [F "failed"]')
    unreliability, mttf = stormpy.dft.analyze_dft(tree, questions)
    return unreliability, mttf


def extremes(file: str, time: float) -> tuple[list[float], list[float]]:
    """The least and the greatest unreliability and MTTF, over all orders of simultaneous failures. Every event is
    marked as relevant, since Storm's shortcut for the others can change what a probabilistic dependency does."""
    tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(file))
    asked = [f'P{end}=? [F<={time} "failed"]; T{end}=? [F "failed"]' for end in ("min", "max")]
    questions = stormpy.parse_properties("; ".join(asked))
    events = stormpy.dft.compute_relevant_events(questions, additional_relevant_names=["all"])
    figures = stormpy.dft.analyze_dft(tree, questions, relevant_events=events)
    return figures[:2], figures[2:]


def unreliability(file: str, time: float) -> float:
    tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(file))
    (figure,) = stormpy.dft.analyze_dft(tree, stormpy.parse_properties(f'Pmax=? [F<={time} "failed"]'))
    return float(figure)


def long_run_down(failure_rates: list[float], repair_rate: float, crews: int) -> tuple[float, int]:
    """Of pairs in series whose crews go by priority: the share of time down, and the states of the chain."""
    units, lines = range(len(failure_rates)), ["ctmc", "module plant"]
    lines += [f"x{n}: [0..1] init 0;" for n in units]
    for n, rate in enumerate(failure_rates):
        ahead = "+".join(["0", *(f"x{m}" for m in range(n))])
        lines += [f"<> x{n}=0 -> {rate:.12f}: (x{n}'=1);", f"<> x{n}=1 & {ahead}<{crews} -> {repair_rate}: (x{n}'=0);"]
    lines += ["endmodule", f'label "down" = {"|".join(f"x{n}+x{n + 1}=2" for n in units[::2])};']
    with saved("\n".join(lines)) as file:
        program = stormpy.parse_prism_program(file)
    questions = stormpy.parse_properties('LRA=? ["down"]', program)
    chain = stormpy.build_model(program, questions)
    return stormpy.model_checking(chain, questions[0]).get_value(chain.initial_states[0]), chain.nr_states
