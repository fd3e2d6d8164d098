"""The Storm model checker, as a peer. It reads only what a Galileo file holds, and ignores `cov=`."""

import tempfile
from pathlib import Path

import stormpy
import stormpy.dft


def analyse(tree: str, time: float) -> tuple[float, float]:
    """The unreliability at that time, and the MTTF."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "system.dft"
        file.write_text(tree, encoding="utf-8")
        dft = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(str(file)))
    unreliability, mttf = stormpy.dft.analyze_dft(
        dft, stormpy.parse_properties(f'P=? [F<={time} "failed"]; T=? [F "failed"]')
    )
    return unreliability, mttf
