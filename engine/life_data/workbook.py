"""Opening a workbook without measuring its sheets.

Where a sheet states no size, openpyxl parses all of it on opening, which adds a quarter to the time to
read it. Where it does, the size is often wrong.
"""

import io
import warnings
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.worksheet._read_only import ReadOnlyWorksheet


class _Unmeasured(ReadOnlyWorksheet):
    def _get_size(self) -> None:
        pass


def worksheets(content: bytes) -> dict[str, Any]:
    """By title. They give cached values, never formulas."""
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    reader.read_worksheets = lambda: None
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # of styles and names, which we do not use
        reader.read()
    return {
        sheet.name: _Unmeasured(reader.wb, sheet.name, link.target, reader.shared_strings)
        for sheet, link in reader.parser.find_sheets()
        if link.target in reader.valid_files and "chartsheet" not in link.Type
    }
