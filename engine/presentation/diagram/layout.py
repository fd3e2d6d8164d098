"""Where a diagram's blocks, frames and wires lie. Lengths are in ems, from the top left."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .blocks import Block, Diagram, Group

_LETTER, _SMALL_LETTER = 0.65, 0.5  # generous widths of a letter in a title, and in the lines below it
_NARROWEST, _WIDEST, _PADDING = 2.4, 13.0, 1.1
_TITLE_HEIGHT, _LINE_HEIGHT, _HEADING = 1.9, 1.05, 1.75
_GAP, _ROW_GAP, _BUS, _INSET = 0.9, 0.55, 0.6, 0.4


class Box(NamedTuple):
    """A block, or a group's frame."""

    part: Block | Group
    x: float
    y: float
    width: float
    height: float


class Wire(NamedTuple):
    """It runs across or down. A dashed one leads to a spare."""

    x: float
    y: float
    width: float
    height: float
    dashed: bool = False


@dataclass
class Picture:
    """The way through it enters and leaves at the height `axis`. A frame comes before what is in it."""

    width: float = 0.0
    height: float = 0.0
    axis: float = 0.0
    boxes: list[Box] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)

    def put(self, other: "Picture", x: float, y: float) -> None:
        self.boxes += [box._replace(x=box.x + x, y=box.y + y) for box in other.boxes]
        self.wires += [wire._replace(x=wire.x + x, y=wire.y + y) for wire in other.wires]
        self.width, self.height = max(self.width, x + other.width), max(self.height, y + other.height)


def laid_out(diagram: Diagram, most_width: float) -> Picture:
    """A long series goes on in further rows."""
    picture, rows = Picture(), _rows([*map(_picture, diagram.series)], most_width - 2 * _GAP)
    last_exit: tuple[float, float] | None = None
    for row in map(_in_series, rows):
        top = picture.height + (2 * _GAP if last_exit else 0)
        if last_exit:
            (x, y), between = last_exit, top - _GAP
            picture.wires += [Wire(x, y, 0, between - y), Wire(0, between, x, 0), Wire(0, between, 0, _GAP + row.axis)]
        picture.put(row, _GAP, top)
        picture.wires += [Wire(x, top + row.axis, _GAP, 0) for x in (0, _GAP + row.width)]
        last_exit = row.width + 2 * _GAP, top + row.axis
        picture.width = max(picture.width, last_exit[0])
    for others in _rows([*map(_picture, diagram.aside)], most_width):
        x, top = 0.0, picture.height + _GAP
        for each in others:
            picture.put(each, x, top)
            x += each.width + _GAP
    return picture


def _rows(pictures: Sequence[Picture], most_width: float) -> list[list[Picture]]:
    rows: list[list[Picture]] = []
    for each in pictures:
        is_button = isinstance(first := each.boxes[0].part, Block) and first.role == "add"
        if not rows or (sum(own.width + _GAP for own in rows[-1]) + each.width > most_width and not is_button):
            rows.append([])
        rows[-1].append(each)
    return rows


def _picture(part: Block | Group) -> Picture:
    if isinstance(part, Block):
        texts = [len(part.title) * _LETTER, *(len(line) * _SMALL_LETTER for line in part.lines)]
        width = min(max(max(texts) + _PADDING, _NARROWEST), _WIDEST)
        height = _TITLE_HEIGHT + _LINE_HEIGHT * len(part.lines)
        return Picture(width, height, height / 2, [Box(part, 0, 0, width, height)])
    members = [_picture(member) for member in part.members]
    if part.arrangement == "series" or len(members) == 1:
        inner = _in_series(members)
    else:
        inner = _side_by_side(members, part.arrangement == "standby")
    return _framed(part, inner) if part.title else inner


def _in_series(members: Sequence[Picture]) -> Picture:
    row = Picture(axis=max(member.axis for member in members))
    for member in members:
        if row.width:
            row.wires.append(Wire(row.width, row.axis, _GAP, 0))
        row.put(member, row.width + _GAP if row.width else 0, row.axis - member.axis)
    return row


def _side_by_side(members: Sequence[Picture], standby: bool) -> Picture:
    stack, width, levels = Picture(), max(member.width for member in members) + 2 * _BUS, list[float]()
    for member in members:
        top, lead = stack.height + _ROW_GAP if levels else 0, (width - member.width) / 2
        dashed, level = standby and bool(levels), top + member.axis
        stack.put(member, lead, top)
        stack.wires += [Wire(x, level, lead, 0, dashed) for x in (0, width - lead)]
        if levels:
            stack.wires += [Wire(x, levels[-1], 0, level - levels[-1], dashed) for x in (0, width)]
        levels.append(level)
    return replace(stack, width=width, axis=levels[0] if standby else (levels[0] + levels[-1]) / 2)


def _framed(group: Group, inner: Picture) -> Picture:
    width = max(inner.width + 2 * _INSET, min(len(group.title) * _SMALL_LETTER + _PADDING, _WIDEST))
    height, lead = _HEADING + inner.height + _INSET, (width - inner.width) / 2
    frame = Picture(width, height, _HEADING + inner.axis, [Box(group, 0, 0, width, height)])
    frame.put(inner, lead, _HEADING)
    frame.wires += [Wire(x, frame.axis, lead, 0) for x in (0, width - lead)]
    return frame
