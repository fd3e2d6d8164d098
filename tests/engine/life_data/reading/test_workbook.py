import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt

import engine
from engine.life_data import Options, Question, interpret, read_table
from tests.support import close

HOURS = [["Hours"], [100], [250.5], [400]]


def read(content, **options):
    return interpret(read_table(content, Options(**options)), Options(**options))


def xlsx(rows, edit=lambda sheet: None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(saved)
    return saved.getvalue()


def ods(*rows):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    table = f'<table:table table:name="Data">{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return saved.getvalue()


def ods_row(value, row=""):
    cell = f'<table:table-cell office:value-type="float" office:value="{value}"><text:p>{value}</text:p>'
    return f"<table:table-row {row}>{cell}</table:table-cell></table:table-row>"


def test_date_cells_and_duration_cells():
    day = datetime.datetime(2024, 3, 1)
    dates = [["Installed", "Failed"], *([day, day + datetime.timedelta(days=days)] for days in (2, 30.25))]
    close(read(xlsx(dates), time_unit="hours").times, [48, 726], 1e-9)
    spans = [["Run time"], [datetime.timedelta(hours=1250.5)], [datetime.time(7, 15)]]
    close(read(xlsx(spans)).times, [1250.5, 7.25], 1e-9)


def test_an_old_workbook():
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for row, (value,) in zip((0, 1, 2, 4), HOURS, strict=True):
        sheet.write(row, 0, value)
    book.save(saved)
    data = read(saved.getvalue())
    assert data.times.tolist() == [100, 250.5, 400]
    assert "would be: row 4" in " ".join(data.notes)


@pytest.mark.parametrize(
    "content",
    [
        xlsx(HOURS, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)),
        ods(ods_row(100, 'table:number-rows-repeated="2"'), ods_row(250.5, 'table:visibility="filter"'), ods_row(400)),
    ],
    ids=["xlsx", "ods"],
)
def test_hidden_rows_are_asked_about(content):
    with pytest.raises(Question, match="hides row 3") as asked:
        read(content)
    assert asked.value.option == "hidden_rows"
    assert set(read(content, hidden_rows="skip").times) == {100, 400}
    assert set(read(content, hidden_rows="use").times) == {100, 250.5, 400}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([*HOURS, ["=A2*2"], [7]], "row 5, 'Hours': this formula has no stored value"),
        ([*HOURS, ["=A2*2"]], "row 5, 'Hours': this formula has no stored value"),
        ([["Pump", "Hours"], ["A", "=1+1"], ["B", "=2+2"]], "row 2, 'Hours': this formula"),
        (
            [["Hours", "Status"], [5, "F"], [6, '=IF(1,"S","F")']],
            "'Status' has formulas with no stored value, in row 3",
        ),
        ([*HOURS, ["#DIV/0!"], [7]], "row 5, 'Hours': '#DIV/0!'"),
    ],
)
def test_a_cell_that_has_no_value_does_not_vanish(rows, message):
    with pytest.raises(engine.InputError, match=message):
        read(xlsx(rows))


def test_a_total_that_is_a_formula_is_skipped_by_its_label():
    data = read(xlsx([["Pump", "Hours"], ["A", 5], ["B", 7], ["Total", "=SUM(B2:B3)"]]))
    assert (data.times.tolist(), data.notes[0]) == ([5, 7], "Skipped as a total or an average: row 4.")


def test_a_cell_in_the_far_corner_is_refused_and_the_process_lives():
    with pytest.raises(engine.InputError, match="very far from the rest"):
        read(xlsx(HOURS, lambda sheet: sheet.cell(1_048_576, 16_384, 1)))
