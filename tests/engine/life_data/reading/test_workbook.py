import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from engine.life_data.reading.workbook import worksheets

ROW = (1.5, datetime.datetime(2024, 3, 1), datetime.timedelta(hours=30))


def saved(edit_styles):
    book, whole, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(ROW)
    book.active.defined_names["hours"] = DefinedName("hours", attr_text="Sheet!$A$1")
    book.save(whole)
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            if content := edit_styles(source.read(name)) if name == "xl/styles.xml" else source.read(name):
                target.writestr(name, content)
    return edited.getvalue()


@pytest.mark.parametrize(
    ("edit_styles", "row"),
    [
        (lambda styles: styles, ROW),
        (lambda styles: re.sub(rb"<cellStyles.*</cellStyles>", b"", styles), ROW),
        (lambda styles: b"<styleSheet/>", (1.5, 45352, 1.25)),
        (lambda styles: None, (1.5, 45352, 1.25)),
    ],
    ids=["whole", "no default style", "no styles", "no stylesheet"],
)
@pytest.mark.filterwarnings("error::UserWarning")
def test_a_workbook_opens_without_a_warning_to_silence(edit_styles, row):
    assert list(worksheets(saved(edit_styles))["Sheet"].iter_rows(values_only=True)) == [row]
