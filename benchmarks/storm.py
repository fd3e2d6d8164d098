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
