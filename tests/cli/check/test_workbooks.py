"""A workbook, however it is saved, gives its CSV's result or a message with the cause."""

import csv
import shutil
import subprocess
import zipfile
from datetime import datetime

import openpyxl
import pandas
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.utils.datetime import CALENDAR_MAC_1904

# Rows are out of order and cross a month's end and noon, so a misread time changes a trace.
HEADER = ("Case ID", "Activity", "Timestamp", "Region")
EVENTS = [
    ("007", "Check credit", datetime(2024, 3, 1, 13, 5), "Süd & <Ost>"),
    (7, "Pack goods", datetime(2024, 3, 13, 13, 0, 0, 500_000), "North"),
    ("007", "Receive order", datetime(2024, 2, 28, 9, 30), "Süd & <Ost>"),
    (7, "Check credit", datetime(2024, 3, 13, 13, 0, 0, 250_000), "North"),
    (123456789012, "Ship order", datetime(2024, 3, 14), None),
    (7, "Receive order", datetime(2024, 3, 13, 9, 0), "North"),
]
ROWS = [HEADER, *EVENTS]


def book_of(rows=ROWS, change=lambda sheet: None, **properties):
    def save(path):
        book = openpyxl.Workbook()
        for name, value in properties.items():
            setattr(book, name, value)
        for row in rows:
            book.active.append(row)
        change(book.active)
        book.save(path)

    return save


def with_times(spell, header=("Timestamp",)):
    return [(*HEADER[:2], *header, HEADER[3]), *((*row[:2], *spell(row[2]), row[3]) for row in EVENTS)]


def shown_as(number_format):
    def change(sheet):
        for cell in sheet["C"]:
            cell.number_format = number_format

    return book_of(change=change)


def add_title(sheet):
    sheet.move_range("A1:D7", rows=3, cols=2)
    sheet["A1"], sheet["A2"], sheet["B2"] = "Orders", "Exported", datetime(2024, 3, 15)
    sheet.merge_cells("A1:F1")
    sheet["H50"].number_format = "0.00"


def add_sheets(sheet):
    sheet.parent.create_sheet("Read me", 0).append(["About", "this export"])
    hidden = sheet.parent.copy_worksheet(sheet)
    hidden.delete_rows(2)
    hidden.sheet_state = "hidden"


def add_bold(sheet):
    sheet["B2"] = CellRichText("Check ", TextBlock(InlineFont(b=True), "credit"))


def by_xlsxwriter(formulas=False, **options):
    def save(path):
        with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yy h:mm", **options}) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(ROWS):
                sheet.write_row(number, 0, row)
                if formulas:
                    sheet.write_formula(number, 1, f'="{row[1]}"', None, row[1])

    return save


SAVINGS = {
    "openpyxl": book_of(),
    "1904": book_of(epoch=CALENDAR_MAC_1904),
    "ISO dates": book_of(iso_dates=True),
    "times as text": book_of(with_times(lambda time: [time.strftime("%d.%m.%Y %T.%f")])),
    "day and time apart": book_of(with_times(lambda time: [time.date(), time.time()], ("Date", "Time"))),
    "day and time apart, 1904": book_of(
        with_times(lambda time: [time.date(), time.time()], ("Date", "Time")), epoch=CALENDAR_MAC_1904
    ),
    **{f"shown as {code}": shown_as(code) for code in ["mm-dd-yy", "mm:ss.0", "General", '[$-407]d\\. mmmm "um" h']},
    "title": book_of(change=add_title),
    "more sheets": book_of(change=add_sheets),
    "rich text": book_of(change=add_bold),
    "empty rows": book_of([row for each in ROWS for row in (each, ())]),
    "pandas": lambda path: pandas.DataFrame(EVENTS, columns=HEADER).to_excel(path),
    "shared strings": by_xlsxwriter(),
    "inline strings": by_xlsxwriter(constant_memory=True),
    "formulas": by_xlsxwriter(formulas=True),
}


@pytest.fixture
def cases_in(blindfit, orders_net):
    def check(*files):
        period = ["--from", "2024-02-28T09:30", "--to", "2024-03-14T00:00"]  # The first start, and the last.
        options = ["--engine", "clear", "--keep-column", "Region", *period]
        result = blindfit.json("check", *files, "--model", orders_net, *options)
        assert len(result["cases"]) == 3
        for case in result["cases"]:  # A midnight that is shown as a day is a day with no time: the same instant.
            case["start_time"] = datetime.fromisoformat(case["start_time"])
            case["times"] = [datetime.fromisoformat(time) for time in case["times"]]
        return result["cases"], result["variants"]

    return check


@pytest.fixture
def expected(tmp_path, cases_in):
    with (tmp_path / "log.csv").open("w", encoding="utf-8") as file:
        csv.writer(file).writerows(ROWS)
    return cases_in("log.csv")


@pytest.mark.parametrize("name", SAVINGS)
def test_workbook_gives_the_result_of_its_csv(tmp_path, cases_in, expected, name):
    SAVINGS[name](tmp_path / "log.xlsx")
    assert cases_in("log.xlsx") == expected


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is absent")
def test_workbooks_that_libreoffice_saved_again_give_it_too(tmp_path, cases_in, expected):
    computed = book_of([HEADER, *((row[0], f'="{row[1]}"', *row[2:]) for row in EVENTS)])
    files = []
    for save in [*SAVINGS.values(), computed]:
        files.append(f"{len(files)}.xlsx")
        save(tmp_path / files[-1])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "again", *files]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for name, file in zip([*SAVINGS, "computed"], files, strict=True):
        found = cases_in(f"again/{file}")
        if name == "ISO dates":  # LibreOffice drops the fractions of a second from these.
            assert found[1] == expected[1]
        else:
            assert found == expected, name


def test_zipped_workbook_and_a_log_in_two_formats_give_it_too(tmp_path, cases_in, expected):
    book_of()(tmp_path / "log.xlsx")
    with zipfile.ZipFile(tmp_path / "log.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tmp_path / "log.xlsx", "export/log.xlsx")
    assert cases_in("log.zip") == expected
    book_of(ROWS[:3])(tmp_path / "first.xlsx")
    with (tmp_path / "rest.csv").open("w", encoding="utf-8") as file:
        csv.writer(file, delimiter=";").writerows([HEADER, *ROWS[3:]])
    assert cases_in("first.xlsx", "rest.csv") == expected


@pytest.mark.parametrize(
    ("save", "cause"),
    [
        (book_of([*ROWS, (7, "=B2", EVENTS[0][2])]), "[Sheet]:8: column 2 ('Activity') holds a formula"),
        (book_of([*ROWS, ("#REF!", "a", EVENTS[0][2])]), "holds the error '#REF!'"),
        (book_of([*ROWS, (8, "a")]), "[Sheet]:8: column 3 ('Timestamp') is empty"),
        (book_of(change=lambda sheet: sheet.merge_cells("A3:A4")), ":4: column 1 ('Case ID') is empty"),
        (book_of(change=lambda sheet: sheet.parent.copy_worksheet(sheet)), "--sheet"),
        (book_of(with_times(lambda time: [time.time()])), "not a date"),
        (book_of([(",".join(map(str, row)),) for row in ROWS]), "a whole CSV"),
    ],
)
def test_saving_that_loses_something_is_refused_with_the_cause(blindfit, tmp_path, save, cause):
    save(tmp_path / "log.xlsx")
    assert cause in blindfit.refusal("inspect", "log.xlsx")


def test_archive_that_expands_without_end_is_refused(blindfit, tmp_path):
    with zipfile.ZipFile(tmp_path / "log.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("log.csv", b"\n" * (70 << 20))
    assert "500 times its size" in blindfit.refusal("inspect", "log.zip")
