"""From the text of a Galileo file to its gates and basic events."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest

from ...errors import InputError, quoted, suggestion
from ...schema.parameters import LARGEST, SMALLEST

_TOKEN = re.compile(
    r'(?P<skip>\s+|//[^\r\n]*|/\*.*?\*/)|"(?P<name>[^"\r\n]*)"|(?P<word>;|=|(?:[^\s";=/]|/(?![/*]))+)|.', re.DOTALL
)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_VOTING = re.compile(r"(\d{1,4})of(\d{1,4})|vot(\d{1,4})", re.ASCII)
SPARE_GATES = {"wsp": None, "spare": None, "csp": 0.0, "hsp": 1.0}  # and the dormancy that each implies
ORDER_GATES, DEPENDENCY, SEQUENCE = ("pand", "por"), "fdep", "seq"
_KINDS = ("and", "or", *SPARE_GATES, *ORDER_GATES, DEPENDENCY, SEQUENCE)
_INCLUSIVE = re.compile(r"(pand|por)(?:-incl?|<=)")
_ATTRIBUTES = (
    "lambda",
    "dorm",
    "prob",
    "repair",
    "phases",
    "rate",
    "shape",
    "mean",
    "stddev",
    "cov",
    "res",
    "repl",
    "interval",
)


@dataclass(frozen=True)
class Element:
    """A gate, or a basic event, whose `kind` is empty. A vote fails with so many `votes`. A dependency's first input is
    its trigger, and it acts with this `chance`."""

    line: int
    kind: str
    inputs: tuple[str, ...] = ()
    votes: int = 0
    chance: float = 1.0
    attributes: Mapping[str, float] = field(default_factory=dict)
    bare_name_in_number: bool = False  # as in: 5 lambda=0.25


def without_comments(text: str) -> str:
    return "".join(" " if token.lastgroup == "skip" else token[0] for token in _TOKEN.finditer(text))


def is_galileo(text: str) -> bool:
    return (
        not text.lstrip().startswith(("{", "["))
        and re.search(r"\btoplevel\b|\blambda *=", text, re.IGNORECASE) is not None
    )


def _statements(text: str) -> list[tuple[int, list[tuple[str, bool]]]]:
    """Each statement's line, and its tokens with whether they were quoted."""
    statements: list[tuple[int, list[tuple[str, bool]]]] = []
    line, open_statement = 1, False
    for token in _TOKEN.finditer(text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")):
        if token.lastgroup is None:
            raise InputError(f"line {line}: a quotation mark or a comment is not closed")
        if token["word"] == ";":
            open_statement = False
        elif token.lastgroup != "skip":
            if not open_statement:
                statements.append((line, []))
            statements[-1][1].append((token[token.lastgroup], token.lastgroup == "name"))
            open_statement = True
        line += token[0].count("\n")
    if open_statement:
        raise InputError(f"line {statements[-1][0]}: this statement does not end with a semicolon")
    return statements


def elements_of(text: str) -> tuple[tuple[str, int], dict[str, Element]]:
    """The top level's name and line, and the elements by name."""
    top, elements = None, {}
    for line, tokens in _statements(text):
        (name, was_quoted), words = tokens[0], [word for word, _ in tokens[1:]]
        if name.lower() == "toplevel" and not was_quoted:
            if top or len(words) != 1:
                raise InputError(f"line {line}: there must be one toplevel, with one name; is a semicolon missing?")
            top = words[0], line
        elif name in elements:
            raise InputError(f"line {line}: {quoted(name)} is defined twice")
        elif not words:
            raise InputError(f"line {line}: {quoted(name)} has neither a gate type nor a lambda")
        elif name.lower() == "param" and not was_quoted:
            raise InputError(
                f"line {line}: the parameter {quoted(words[0])} is not supported; put a number in its place"
            )
        elif words[1:2] == ["="] and words[0].lower() not in ("pdep", "pand<", "por<"):
            elements[name] = _event(line, name, was_quoted, words)
        else:
            elements[name] = _gate(line, name, words)
    if top is None:
        raise InputError("the fault tree has no toplevel statement")
    return top, elements


def _gate(line: int, name: str, words: list[str]) -> Element:
    kind, inputs, chance = words[0].lower(), words[1:], 1.0
    if kind == "pdep":
        if inputs[:1] != ["="] or not _NUMBER.fullmatch("".join(inputs[1:2])) or not 0 <= float(inputs[1]) <= 1:
            raise InputError(f"line {line}: the pdep of {quoted(name)} needs a probability, as in pdep=0.5")
        kind, chance, inputs = DEPENDENCY, float(inputs[1]), inputs[2:]
    elif inputs[:1] == ["="]:
        kind, inputs = f"{kind}=", inputs[1:]
    if inclusive := _INCLUSIVE.fullmatch(kind):
        kind = inclusive[1]
    if re.fullmatch(r"\d*insp[\d.]*", kind):
        raise InputError(
            f"line {line}: the {quoted(words[0])} gate of {quoted(name)} is not supported: it is an inspection module. "
            "A scenario file can give its units tests and a repair instead"
        )
    if not ((voting := _VOTING.fullmatch(kind)) or kind in _KINDS):
        raise InputError(
            f"line {line}: the {quoted(words[0])} gate of {quoted(name)} is not supported; "
            f"only KofN, votK, pdep, {', '.join(_KINDS[:-1])} and {_KINDS[-1]} are"
        )
    if len(inputs) < (2 if kind in (DEPENDENCY, SEQUENCE) else 1) or "=" in inputs:
        raise InputError(f"line {line}: the gate {quoted(name)} must list its inputs and end with a semicolon")
    votes = int(voting[1] or voting[3]) if voting else 0
    if voting and (int(voting[2] or len(inputs)) != len(inputs) or not 1 <= votes <= len(inputs)):
        raise InputError(f"line {line}: {quoted(name)} is a {kind} gate but has {len(inputs)} inputs")
    return Element(line, "vote" if voting else kind, tuple(inputs), votes, chance)


def _event(line: int, name: str, was_quoted: bool, words: list[str]) -> Element:
    values: dict[str, float] = {}
    for key, equals, value in zip_longest(words[0::3], words[1::3], words[2::3], fillvalue=""):
        where = f"line {line}: {quoted(key)} of {quoted(name)}"
        if equals != "=":
            raise InputError(f"{where} must be followed by = and a number; is a semicolon missing?")
        if (key := key.lower()) not in _ATTRIBUTES:
            raise InputError(f"{where} is not supported; {suggestion(None, _ATTRIBUTES)}")
        if key in values:
            raise InputError(f"{where} is given twice")
        least = {"lambda": SMALLEST, "repair": SMALLEST, "mean": -LARGEST}.get(key, 0)
        if not _NUMBER.fullmatch(value) or not (float(value) == 0 or least <= float(value) <= LARGEST):
            zero = "0 or " if least > 0 else ""
            raise InputError(f"{where} must be {zero}a number from {least:g} to {LARGEST:g}, not {quoted(value)}")
        values[key] = float(value)
    in_number = not was_quoted and any(name in number for number in words[2::3])
    return Element(line, "", attributes=values, bare_name_in_number=in_number)
