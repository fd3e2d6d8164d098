"""The sheets of an xlsx, xls or ods workbook, as text cells."""

import io
import json
import subprocess
import sys
import zipfile
from dataclasses import dataclass

from ...errors import InputError, LimitError
from . import workbook_process

MOST_UNPACKED_BYTES = 60_000_000
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_SECONDS = 60
_DAMAGED = "this workbook is damaged, or has a cell very far from the rest; save its data as CSV"


@dataclass(frozen=True)
class Worksheet:
    """Unless it was `searched`, its hidden rows are not known, and a cell with an error looks empty."""

    rows: list[list[str]]
    hidden: list[int]
    searched: bool


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def worksheets(
    content: bytes, wanted: str | None, most: tuple[int, int, int]
) -> tuple[list[str], dict[str, Worksheet | None]]:
    """All titles; and the wanted sheet, or all. One is None if it passes the `most` rows, columns or cells."""
    if content.startswith(_ZIP):
        _check_archive(content)
    request = json.dumps([wanted, most]).encode() + b"\n"
    command = [sys.executable, "-P", workbook_process.__file__]
    try:
        done = subprocess.run(command, input=request + content, capture_output=True, timeout=_MOST_SECONDS, check=True)
    except subprocess.SubprocessError:
        raise InputError(_DAMAGED) from None
    answer = json.loads(done.stdout)
    if answer.get("locked"):
        raise InputError("this workbook has a password; save a copy without one")
    if not answer["titles"]:
        raise InputError(_DAMAGED)
    return answer["titles"], {title: sheet and Worksheet(**sheet) for title, sheet in answer["sheets"].items()}


def _check_archive(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            too_large = sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES
            # Entities could unpack further still, and no spreadsheet writes them.
            members = [] if too_large else archive.infolist()
            has_entities = any(b"<!ENTITY" in archive.read(member).replace(b"\0", b"") for member in members)
    except Exception:  # each method of compression has errors of its own
        raise InputError(_DAMAGED) from None
    if too_large:
        raise LimitError(f"a workbook can unpack to at most {MOST_UNPACKED_BYTES // 10**6} MB")
    if has_entities:
        raise InputError("this workbook declares XML entities, which are not accepted")
