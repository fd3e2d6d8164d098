"""What a block diagram shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ...errors import Path


@dataclass(frozen=True)
class Block:
    """`selects` is what a click on it picks in the editor. `inputs` are the paths, from the parameters, under which its
    inputs lie. It stands for `count` like units; `share` is from 0 to 1, and sets its colour."""

    title: str
    lines: Sequence[str] = ()
    role: Literal["unit", "spare", "link", "add"] = "unit"
    selects: str | Path | None = None
    inputs: Sequence[Path] = ()
    count: int = 1
    units: Sequence[str] = ()
    marks: str = ""
    hover: str = ""
    share: float | None = None


@dataclass(frozen=True)
class Group:
    """One with a `title` has a frame. In `standby`, all but the first member wait."""

    arrangement: Literal["series", "parallel", "standby"]
    members: Sequence["Block | Group"]
    title: str = ""
    selects: str | Path | None = None
    inputs: Sequence[Path] = ()


@dataclass(frozen=True)
class Diagram:
    """`aside` are things that are not on the way through it, such as common causes."""

    series: Sequence[Block | Group]
    aside: Sequence[Block | Group] = ()
