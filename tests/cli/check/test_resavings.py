"""A log and a net, saved again as editors and spreadsheets do, give the same result or a message with the cause."""

import csv
import gzip
import io
import re
import unicodedata
from datetime import datetime, timedelta, timezone
from xml.etree import ElementTree

import pytest

# Rows are out of order and cross a month's end and noon, so a misread time changes a trace.
EVENTS = [
    ("007", "décide", datetime(2024, 3, 1, 13, 5)),
    ("NA", "décide", datetime(2024, 3, 13, 13, 0)),
    ("007", "open, then wait", datetime(2024, 2, 28, 9, 30)),
    ("NA", "open, then wait", datetime(2024, 3, 13, 9, 0)),
    ("007", "R&D", datetime(2024, 3, 1, 9, 45)),
    ("7", "décide", datetime(2024, 3, 14, 0, 10)),
]
EXPECTED = [("007", 4, 4, 0, 0), ("NA", 3, 3, 1, 1), ("7", 2, 2, 1, 1)]
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
LABELS = ["open, then wait", "R&amp;D", "décide"]
PNML = (
    DECLARATION
    + '<pnml>\n<net id="n">\n<page id="g">\n<place id="p0"><initialMarking><text>1</text></initialMarking></place>\n'
    + "".join(
        f'<transition id="t{i}"><name><text>{label}</text></name></transition>\n<place id="p{i + 1}"/>\n'
        f'<arc source="p{i}" target="t{i}"/>\n<arc source="t{i}" target="p{i + 1}"/>\n'
        for i, label in enumerate(LABELS)
    )
    + "</page>\n</net>\n</pnml>\n"
)
XES = (
    DECLARATION
    + "<log>\n"
    + "".join(
        f'<trace>\n<string key="concept:name" value="{case}"/>\n'
        + "".join(f'<event><string key="concept:name" value="{LABELS[step]}"/></event>\n' for step in steps)
        + "</trace>\n"
        for case, steps in [("007", [0, 1, 2]), ("NA", [0, 2]), ("7", [2])]
    )
    + "</log>\n"
)


def table(time=datetime.isoformat, **dialect):
    text = io.StringIO()
    rows = [("Case ID", "Activity", "Timestamp"), *((case, name, time(when)) for case, name, when in EVENTS)]
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def spelt(pattern):
    return table(lambda when: when.strftime(pattern))


def in_own_zone(when):
    return when.replace(tzinfo=timezone.utc).astimezone(timezone(timedelta(hours=9 - when.hour % 13))).isoformat()


def declared(text, encoding):
    return text.replace("UTF-8", encoding).encode(encoding, "xmlcharrefreplace")


def indented(text):
    root = ElementTree.fromstring(text)
    ElementTree.indent(root, "\t")
    return ElementTree.tostring(root)


CSV = table()
ANY_TEXT = {
    "as it is": lambda text: text,
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "UTF-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
}
ANY_XML = {
    **ANY_TEXT,
    "Latin-1": lambda text: declared(text, "ISO-8859-1"),
    "character references": lambda text: declared(text, "US-ASCII"),
    "single quotes": lambda text: text.replace('"', "'"),
    "one line": lambda text: text.replace("\n", ""),
    "comments": lambda text: text.replace(">\n", "><!-- <x> -->\n"),
    "prefix": lambda text: re.sub(r"<(/?)(\w)", r"<\1x:\2", text).replace("l>\n<", 'l xmlns:x="urn:x">\n<', 1),
    "indented": indented,
}
TABLES = {
    **{name: change(CSV) for name, change in ANY_TEXT.items()},
    "Windows-1252": CSV.encode("cp1252"),
    "semicolons": table(delimiter=";"),
    "tabs": table(delimiter="\t"),
    "all quoted": table(quoting=csv.QUOTE_ALL),
    "announced separator": "sep=;\n" + table(delimiter=";"),
    "title rows": "Orders,,\nExported 2024-03-15,,\n,,\n" + CSV,
    "totals and a footer": CSV + "Total,6,\n\nExported by the order desk\n",
    "empty rows": CSV.replace("\n", "\n,,\n"),
    "empty column": CSV.replace("\n", ",\n"),
    "index column": "".join(f"{number or ''},{line}\n" for number, line in enumerate(CSV.splitlines())),
    "offsets": table(in_own_zone),
    "spreadsheet days": table(lambda when: (when - datetime(1899, 12, 30)) / timedelta(days=1)),
    **{
        pattern: spelt(pattern)
        for pattern in ["%d.%m.%Y %H:%M", "%d/%m/%y %H:%M", "%m/%d/%Y %I:%M %p", "%Y/%m/%d %T.000", "%b %d, %Y %T"]
    },
}


@pytest.fixture
def command(tmp_path):
    def arguments(log=XES, model=PNML):
        for name, content in [("log", log), ("model", model)]:
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return ["check", "log", "--model", "model", "--engine", "clear"]

    return arguments


def counters(result):
    assert result["unknown_activities"] == []
    names = ["case_id", "produced_tokens", "consumed_tokens", "missing_tokens", "remaining_tokens"]
    return [tuple(case[name] for name in names) for case in result["cases"]]


@pytest.mark.parametrize("name", TABLES)
def test_table_gives_the_clean_result(blindfit, command, name):
    assert counters(blindfit.json(*command(log=TABLES[name]))) == EXPECTED


@pytest.mark.parametrize("name", ANY_XML)
def test_xes_and_pnml_give_the_clean_result(blindfit, command, name):
    assert counters(blindfit.json(*command(ANY_XML[name](XES), ANY_XML[name](PNML)))) == EXPECTED


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"log": spelt("%M:%S.0")}, "log:2: column 3 ('Timestamp') holds '05:00.0'"),
        ({"log": spelt("########")}, "log:2: column 3 ('Timestamp')"),
        ({"log": CSV + "8,R&D,\n"}, "log:8: column 3 ('Timestamp') is empty"),
        ({"log": CSV.replace('"', "")}, "log:4: the row has 4 fields"),
        ({"log": CSV.split("\n", 1)[1]}, "--case-column"),
        ({"log": CSV[:-11]}, "cut short"),
        ({"log": XES.encode("cp1252")}, "not valid UTF-8"),
        ({"model": PNML.encode("cp1252")}, "not valid UTF-8"),
    ],
)
def test_saving_that_loses_something_is_refused_with_the_cause(blindfit, command, files, cause):
    assert cause in blindfit.refusal(*command(**files))


@pytest.mark.parametrize("log", [CSV, XES])
def test_log_on_standard_input(blindfit, command, log):
    arguments = ["-" if argument == "log" else argument for argument in command()]
    assert counters(blindfit.json(*arguments, input=log)) == EXPECTED
