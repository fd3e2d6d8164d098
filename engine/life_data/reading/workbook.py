"""Opening a workbook without measuring its sheets.

Where a sheet states no size, openpyxl parses all of it on opening, which adds a quarter to the time to
read it. Where it does, the size is often wrong.
"""

import io
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.xml.constants import ARC_STYLE
from openpyxl.xml.functions import fromstring


class _Unmeasured(ReadOnlyWorksheet):
    def _get_size(self) -> None:
        pass


def worksheets(content: bytes) -> dict[str, Any]:
    """By title. They give cached values, never formulas."""
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    # Only the parts that the cells need. The others warn of styles and names that we do not use, and
    # warnings cannot be silenced for one thread alone.
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    if ARC_STYLE in reader.valid_files:  # only its style tells a date from a number
        styles: Any = Stylesheet.from_tree(fromstring(reader.archive.read(ARC_STYLE)))
        reader.wb._date_formats, reader.wb._timedelta_formats = styles.date_formats, styles.timedelta_formats
    return {
        sheet.name: _Unmeasured(reader.wb, sheet.name, link.target, reader.shared_strings)
        for sheet, link in reader.parser.find_sheets()
        if link.target in reader.valid_files and "chartsheet" not in link.Type
    }
