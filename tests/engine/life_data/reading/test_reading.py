import io
import zipfile

import openpyxl
import pytest

import engine
from engine.life_data import Options, Question, interpret, read_table

ROWS = [(450.5, True, 1), (1150.25, False, 12), (2070, True, 2), (11500.75, False, 1)]


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    data = interpret(read_table(content, Options(**options)), Options(**options))
    return list(zip(data.times.tolist(), data.failed.tolist(), data.counts.tolist(), strict=True))


def written(sep=",", header=("Hours", "Status", "Count"), words=("F", "S"), number="{}".format, end="\n", more=()):
    rows = [header] * bool(header) + [(number(t), words[not failed], str(n)) for t, failed, n in ROWS]
    return "".join(sep.join([*row, *more]) + end for row in rows)


def german(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


CELLS = [["Pumps"], [], [None, "Hours", "Status", "Count"], *([None, t, "FS"[not failed], n] for t, failed, n in ROWS)]
SAME = {
    **{
        name: written(header=("Laufzeit (h) Süd", "Status", "Anzahl")).encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")
    },
    "cp1251": written(header=("Наработка", "Status", "Count")).encode("cp1251"),
    "tabs, CRLF": written("\t", end="\r\n"),
    "old Mac": written(end="\r"),
    "decimal commas": written(";", number=german),
    "quoted thousands": written(number='"{:,}"'.format),
    "spaces in numbers": written(";", number=lambda t: german(t).replace(".", "\u00a0")),
    "sep line": "sep=;\n" + written(";"),
    "title": "Pump failures, site 2\n\nUnits,16\n" + written(),
    "padded title": "Failure times;;\n;;\n" + written(";"),
    "empty rows": written(end="\n\n,,\n"),
    "extra columns": written(more=("x", "")),
    "words": written(header=("TIME", "EVENT", "QTY"), words=("FAILED", "censored")),
    "padded": written(" , ", words=("Failed", "Suspended")),
    "F and C": written(words=("f", "c")),
    "yes and no": written(header=("Hours", "Censored", "Count"), words=("no", "yes")),
    "workbook": workbook(About=[["Notes"]], Data=CELLS),
}


@pytest.mark.parametrize("name", SAME)
def test_files_as_people_save_them(name):
    assert read(SAME[name]) == ROWS


@pytest.mark.parametrize(
    ("content", "times"),
    [
        ("17.88\n33\n", [17.88, 33]),
        ("life\n17,88\n28,92\n", [17.88, 28.92]),
        ("17,88\n33\n41,5\n", [17.88, 33, 41.5]),
        ("Test 7\nhours\n450\n1,150\n", [450, 1150]),
        ("id,hours\n1,1.234\n2,2.345\n3,3.456\n", [1.234, 2.345, 3.456]),
        ("450 F\n460 F\n", [450, 460]),
        (workbook(A=[[1.234], [2.345]]), [1.234, 2.345]),
    ],
    ids=range(7),
)
def test_times_alone(content, times):
    assert read(content) == [(time, True, 1) for time in times]


@pytest.mark.parametrize(
    ("content", "option", "answer"),
    [
        (written(words=("1", "0")), "failed", {"failed": ("1",)}),
        (written(words=("0.0", "1.0"), header=("Hours", "Censored", "Count")), "failed", {"failed": ("0",)}),
        (written(words=("true", "false")), "failed", {"failed": ("TRUE",)}),
        (written(words=("F", "removed")), "suspended", {"suspended": ("removed",)}),
        (written(header=None), "time_column", {"time_column": "1", "count_column": "3"}),
        (
            written(header=("Hours", "Befund", "Count"), words=("defekt", "gut")),
            "status_column",
            {"status_column": "befund", "failed": ("defekt",)},
        ),
        (workbook(A=[[1], [2]], B=CELLS), "sheet", {"sheet": "B"}),
    ],
    ids=range(7),
)
def test_what_is_ambiguous_is_asked(content, option, answer):
    with pytest.raises(Question) as asked:
        read(content)
    assert asked.value.option == option
    assert read(content, **answer) == ROWS


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("hours;status\n1.234;F\n2.345;S\n", "decimal"),
        ("hours\n1,234\n2,345\n", "decimal"),
        ("Fans\n450,1\n460,0\n1150,1\n", "delimiter"),
        ("450,1\n460,0\n1150,1\n", "failed"),
        ("hours,status\n450,1\n460,1\n", "failed"),
        ("hours,status\n450,\n460,\n", "status_column"),
        ("hours,cycles\n450,7\n460,9\n", "time_column"),
    ],
)
def test_more_questions(content, option):
    with pytest.raises(Question) as asked:
        read(content)
    assert asked.value.option == option


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (written().replace("2070", "2O70"), "row 4, 'Hours': '2O70'"),
        (written().replace("2070", "-2070"), "row 4"),
        (written().replace("2070,F", "2070,"), "row 4, 'Status': an empty cell"),
        (written().replace(",12", ",1.5"), "row 3, 'Count'"),
        (written().replace("2070", "2,070"), "row 4 has more cells"),
        (written(more=("ok",)).replace("12,ok", '12,"ok'), "row 3: a quotation mark"),
        ("hours\nabout 5\n6\n7\n", "row 2"),
        ("hours\n#DIV/0!\n6\n7\n", "row 2"),
        ("n/a,F\n6,F\n7,S\n", "row 1"),
        ("", "no numbers"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0", "damaged"),
    ],
    ids=range(12),
)
def test_a_bad_cell_is_reported_with_its_row(content, message):
    with pytest.raises(engine.InputError, match=message):
        read(content)


def test_a_third_status_value_is_not_taken_for_a_suspension():
    with pytest.raises(engine.InputError, match="row 5"):
        read("hours,status\n1,1\n2,0\n3,0\n4,2\n", failed=("1",))


def test_limits():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 61_000_000)
    for content in (packed.getvalue(), b"1\n" * 10_000_001, b"1\n" * 1_100_000, b"1," * 300 + b"\n"):
        with pytest.raises(engine.LimitError):
            read(content, delimiter="comma")
