"""Building blocks of the state diagrams, in DOT."""

from collections.abc import Iterable

from .escape import dot

_INK = "#010101"  # style.css turns this into the theme's text colour
_FILLS = {"unit": "#CFE5F5", "spare": "#FBE6B8", "up": "#C9EBDF", "degraded": "#FBE6B8", "down": "#F5D0B8"}
_PALE, _FULL = (248, 250, 252), (60, 160, 225)  # red, green and blue at probabilities 0 and 1
_SHADE_POWER = 0.4  # below 1, so that small chances still differ


def graph(statements: Iterable[str], *, direction: str = "LR", spacing: float = 0.35) -> str:
    return "\n".join(
        [
            "digraph {",
            f'rankdir={direction}; bgcolor="transparent"; nodesep=0.22; ranksep={spacing}; pad=0.05;',
            f'fontname="Helvetica"; fontsize=11; fontcolor="{_INK}"; color="{_INK}";',
            'node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=11, fontcolor="#1A1A1A",',
            f'  color="{_INK}", height=0.35, width=0.45, margin="0.1,0.05"];',
            f'edge [fontname="Helvetica", fontsize=11, color="{_INK}", fontcolor="{_INK}", arrowsize=0.6];',
            *statements,
            "}",
        ]
    )


def box(key: str, label: str, role: str = "unit", *, fill: str = "", outline: str = "") -> str:
    style = ', style="rounded,filled,dashed"' if role == "spare" else ""
    style += f', color="{outline}", penwidth=2' if outline else ""
    return f'{dot(key)} [label={dot(label)}, tooltip={dot(label)}, fillcolor="{fill or _FILLS[role]}"{style}];'


def arrow(source: str, target: str, label: str = "", *, dashed: bool = False, ranks: bool = True) -> str:
    """An arrow that does not set `ranks` leaves the layout to the others."""
    style = f"style={'dashed' if dashed else 'solid'}, constraint={str(ranks).lower()}"
    return f"{dot(source)} -> {dot(target)} [label={dot(f' {label} ' if label else '')}, {style}];"


def shade(share: float) -> str:
    """From near white to blue as a probability grows; dark text stays readable on all of it."""
    depth = share**_SHADE_POWER
    return "#" + "".join(f"{round(pale + (full - pale) * depth):02X}" for pale, full in zip(_PALE, _FULL, strict=True))
