"""A program of its own: a workbook on standard input, and its sheets' cells as JSON on standard output.

calamine fills the whole rectangle around a sheet's cells, and aborts the process if that does not fit in memory.
Here that cannot take a server down. It does not report hidden rows, errors or formulas, so the XML is searched.
"""

import datetime
import io
import json
import posixpath
import re
import sys
import zipfile
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

UNCOMPUTED = "#UNCOMPUTED!"
_MOST_MEMORY = 2 * 10**9
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_XLSX_SIGNS = re.compile(rb"""hidden=["'](?:1|true)|\bt=["']e["']|<(?:\w+:)?f[ >/]""")
_ODS_SIGNS = re.compile(rb"table:visibility=|table:formula=")

Marks = tuple[list[int], dict[tuple[int, int], str]]  # hidden rows; and texts for cells, by row and column from 1


def _text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A number cell is never in doubt, so it must not look like a thousands group.
        return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        return f"{'-' if value.days < 0 else ''}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(value)


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _xlsx_marks(archive: zipfile.ZipFile, title: str) -> Marks:
    book, links = (ElementTree.fromstring(archive.read(f"xl/{n}")) for n in ("workbook.xml", "_rels/workbook.xml.rels"))
    link = next(_attributes(each)["id"] for each in book.iterfind(".//{*}sheet") if each.get("name") == title)
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    source = archive.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))
    hidden, texts, number = [], {}, 0
    for _, row in ElementTree.iterparse(io.BytesIO(source)) if _XLSX_SIGNS.search(source) else ():
        if row.tag.rpartition("}")[2] != "row":
            continue
        number, column, space = int(row.get("r", number + 1)), 0, row.tag.removesuffix("row")
        if row.get("hidden") in ("1", "true"):
            hidden.append(number)
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            column = sum((ord(each) - 64) * 26**n for n, each in enumerate(reversed(letters))) or column + 1
            value = cell.findtext(f"{space}v")
            if cell.get("t") == "e":
                texts[number, column] = value or "#VALUE!"
            elif not value and cell.get("t") not in ("str", "inlineStr") and cell.find(f"{space}f") is not None:
                texts[number, column] = UNCOMPUTED
        row.clear()
    return hidden, texts


def _ods_marks(archive: zipfile.ZipFile, title: str) -> Marks:
    source, hidden, texts, number = archive.read("content.xml"), list[int](), {}, 1
    tables = ElementTree.fromstring(source).iterfind(".//{*}table") if _ODS_SIGNS.search(source) else ()
    for row in (row for t in tables if _attributes(t).get("name") == title for row in t.iterfind(".//{*}table-row")):
        column, repeats = 1, int(_attributes(row).get("number-rows-repeated", 1))
        if _attributes(row).get("visibility", "visible") != "visible" and "".join(row.itertext()).strip():
            hidden += range(number, number + repeats)
        for cell in row:
            about = _attributes(cell)
            if about.get("value-type") == "error":
                texts[number, column] = "".join(cell.itertext()).strip() or "#VALUE!"
            elif "formula" in about and "value-type" not in about and not len(cell):
                texts[number, column] = UNCOMPUTED
            column += int(about.get("number-columns-repeated", 1))
        number += repeats
    return hidden, texts


def _marks(content: bytes, title: str) -> Marks | None:
    """None for the binary formats, which cannot be searched."""
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "content.xml" in archive.namelist():
                return _ods_marks(archive, title)
            if "xl/workbook.xml" in archive.namelist():
                return _xlsx_marks(archive, title)
    return None


def _sheet(book: CalamineWorkbook, content: bytes, title: str, most: list[int]) -> dict[str, Any] | None:
    """None if it is past the limits on rows, columns or cells."""
    sheet, marks = book.get_sheet_by_name(title), _marks(content, title)
    hidden, texts = marks or ([], {})
    corners = [(0, 0), *texts, *([(sheet.end[0] + 1, sheet.end[1] + 1)] if sheet.end else [])]
    height, width = map(max, zip(*corners, strict=True))
    if height > most[0] or width > most[1] or height * width > most[2]:
        return None
    rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    rows += [[] for _ in range(height - len(rows))]
    for (row, column), text in texts.items():
        rows[row - 1] += [""] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = text
    return {"rows": rows, "hidden": hidden, "searched": marks is not None}


def _answer(content: bytes, wanted: str | None, most: list[int]) -> dict[str, Any]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except PasswordError:
        return {"locked": True}
    titles = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    return {
        "titles": titles,
        "sheets": {title: _sheet(book, content, title, most) for title in titles if wanted in (None, title)},
    }


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # only Linux is sure to have this limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    request = json.loads(sys.stdin.buffer.readline())
    sys.stdout.write(json.dumps(_answer(sys.stdin.buffer.read(), *request)))
