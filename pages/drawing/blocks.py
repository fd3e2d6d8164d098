"""A block diagram as HTML that needs no script, and as data for the editor's script."""

from html import escape
from typing import Any

from engine.presentation.diagram.blocks import Block, Diagram
from engine.presentation.diagram.layout import Box, Picture, Wire, laid_out

_USUAL_TEXT, _SMALLEST_TEXT = 13, 8  # in pixels; a larger diagram scrolls


def diagram_html(diagram: Diagram, most_width: float = 60, most_height: float = 900) -> str:
    """It shrinks to fit; `most_width` is in ems and `most_height` in pixels.
    Each part has the number of its box, by which a script can mark it."""
    picture = laid_out(diagram, most_width)
    if not picture.boxes:
        return ""
    parts = [f'<i class="{_wire_classes(wire)}" style="{_place(wire)}"></i>' for wire in picture.wires]
    for number, box in enumerate(picture.boxes):
        lines = box.part.lines if isinstance(box.part, Block) else ()
        text = f"<b>{escape(box.part.title)}</b>" + "".join(f"<small>{escape(line)}</small>" for line in lines)
        marks = f' data-marks="{escape(box.part.marks)}"' if isinstance(box.part, Block) and box.part.marks else ""
        about = f'class="{_classes(box)}" data-box="{number}" title="{escape(box.part.title)}"{marks}'
        parts.append(f'<div {about} style="{_place(box)}">{text}</div>')
    text_size = min(_USUAL_TEXT, most_height / (picture.height + 1))
    size = f"font-size:clamp({_SMALLEST_TEXT}px,{100 / (picture.width + 1):.3f}cqw,{text_size:.1f}px)"
    style = f"{size};width:{picture.width:.2f}em;height:{picture.height:.2f}em"
    drawing = f'<div class="drawing" style="{style}">{"".join(parts)}</div>'
    return f'<div class="diagram" role="img" aria-label="Block diagram">{drawing}</div>'


def picture_data(picture: Picture) -> dict[str, Any]:
    boxes = []
    for box in picture.boxes:
        data: dict[str, Any] = {"title": box.part.title, "selects": box.part.selects}
        data |= {"classes": _classes(box), "style": _place(box)}
        if isinstance(block := box.part, Block):
            data |= {"lines": block.lines, "marks": block.marks, "hover": block.hover, "share": block.share}
        boxes.append(data)
    wires = [{"classes": _wire_classes(wire), "style": _place(wire)} for wire in picture.wires]
    return {"width": picture.width, "height": picture.height, "boxes": boxes, "wires": wires}


def _classes(box: Box) -> str:
    if not isinstance(box.part, Block):
        return "frame"
    return f"block {box.part.role}{' stack' if box.part.count > 1 else ''}"


def _wire_classes(wire: Wire) -> str:
    return f"wire {'across' if wire.width else 'down'}{' dashed' if wire.dashed else ''}"


def _place(of: Box | Wire) -> str:
    return f"left:{of.x:.2f}em;top:{of.y:.2f}em;width:{of.width:.2f}em;height:{of.height:.2f}em"
