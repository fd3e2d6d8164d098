"""From the text of a Galileo file to its gates and basic events."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from ...errors import InputError, quoted
from ...schema.parameters import LARGEST, SMALLEST

_TOKEN = re.compile(
    r'(?P<skip>\s+|//[^\r\n]*|/\*.*?\*/)|"(?P<name>[^"\r\n]*)"|(?P<word>;|=|(?:[^\s";=/]|/(?![/*]))+)|.', re.DOTALL
)
_NUMBER = re.compile(r"\+?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
VOTING = re.compile(r"(\d{1,4})of(\d{1,4})|vot(\d{1,4})", re.ASCII)
SPARE_GATES = {"wsp": None, "csp": 0.0, "hsp": 1.0}  # and the dormancy that each implies


@dataclass(frozen=True)
class Element:
    """A gate, or a basic event, whose `kind` is empty."""

    line: int
    kind: str
    inputs: tuple[str, ...] = ()
    rate: float = 0.0
    dormancy: float | None = None
    bare_name_in_number: bool = False  # as in: 5 lambda=0.25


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
        elif words[1:2] == ["="]:
            elements[name] = _event(line, name, was_quoted, words)
        elif (kind := words[0].lower()) not in ("and", "or", *SPARE_GATES) and not VOTING.fullmatch(kind):
            raise InputError(
                f"line {line}: the {quoted(words[0])} gate of {quoted(name)} is not supported; "
                "only and, or, KofN, wsp, csp and hsp are"
            )
        elif len(words) < 2 or "=" in words:
            raise InputError(f"line {line}: the gate {quoted(name)} must list its inputs and end with a semicolon")
        else:
            elements[name] = Element(line, kind, tuple(words[1:]))
    if top is None:
        raise InputError("the fault tree has no toplevel statement")
    return top, elements


def _event(line: int, name: str, was_quoted: bool, words: list[str]) -> Element:
    values: dict[str, float] = {}
    for key, equals, value in zip_longest(words[0::3], words[1::3], words[2::3], fillvalue=""):
        where = f"line {line}: {quoted(key)} of {quoted(name)}"
        if equals != "=":
            raise InputError(f"{where} must be followed by = and a number; is a semicolon missing?")
        if (key := key.lower()) not in ("lambda", "dorm"):
            raise InputError(f"{where} is not supported; the only attributes are lambda and dorm")
        if key in values:
            raise InputError(f"{where} is given twice")
        least = SMALLEST if key == "lambda" else 0
        if not _NUMBER.fullmatch(value) or not (float(value) == 0 or least <= float(value) <= LARGEST):
            zero = "0 or " if least else ""
            raise InputError(f"{where} must be {zero}a number from {least:g} to {LARGEST:g}, not {quoted(value)}")
        values[key] = float(value)
    if "lambda" not in values:
        raise InputError(f"line {line}: {quoted(name)} has no lambda")
    in_number = not was_quoted and any(name in number for number in words[2::3])
    return Element(line, "", (), values["lambda"], values.get("dorm"), in_number)
