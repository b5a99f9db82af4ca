"""The report's list of cases: choosing, searching, going back, downloading and printing."""

import csv
import io

import pytest
from serving import A, B, C, write_log, write_net

ALIGNED = ("--method", "alignments", "--disclose", "events")
HOSTILE = ["=1+1", "a;@b", ' "+c', "-12", "-1+1", "x\n=y", "é\u202e,", "</script>", "\uff1d1"]


def ids(page):
    return page.texts("#rows .id")


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"), newline="")))


@pytest.fixture
def orders(show, tmp_path):
    """The page of the bundled orders, and the command's own table of their deviations."""
    page = show(*ALIGNED, "--keep-column", "Region", "--deviations", "d.csv")
    return page, rows_of((tmp_path / "d.csv").read_text())


def test_each_cause_lists_and_downloads_exactly_its_cases(orders, tmp_path):
    page, rows = orders
    causes = page.texts("#causes .link")
    assert len(causes) > 3
    for number, cause in enumerate(causes, 1):
        page.click(f"#causes tr:nth-child({number}) .link")
        kind, activity = cause.replace(" after ", ": ").split(": ")
        cases = list({row["case_id"]: 0 for row in rows if (row["kind"], row["activity"]) == (kind.lower(), activity)})
        assert ids(page) == cases != []
    assert rows_of(page.download("#download-deviations", tmp_path)) == [row for row in rows if row["case_id"] in cases]
    listed = rows_of(page.download("#download-cases", tmp_path))
    assert [row["case_id"] for row in listed] == cases
    assert all(cause in row["causes"] for row in listed)


def test_a_month_or_a_value_lists_exactly_its_cases(show, tmp_path):
    (tmp_path / "log.csv").write_text(
        "case,activity,time,plant\n"
        + "".join(f"1,{step},2025-01-31T23:5{i}-05:00,Lyon\n" for i, step in enumerate([A, B, C]))
        + f"2,{A},2025-01-31T10:00Z,Lyon 2\n2,{C},2025-02-01T10:00Z,Lyon 2\n3,{A},2025-03-01T10:00Z,Lyon\n"
    )
    page = show("--keep-column", "plant", log="log.csv", net=write_net(tmp_path / "net.pnml"))
    assert page.texts("#months > *") == ["50%of 2Jan2025", "Feb", "0%of 1Mar"]
    assert page.texts("#by-column tbody tr:first-child td") == ["Lyon", "2", "1", "50%", ""]
    page.click("#show-cases")
    for selector, expected in [("#months button", "12"), ("#by-column .link", "13"), ("#by-column .number .link", "3")]:
        page.click(selector)
        assert ids(page) == list(expected)
        page.go_back()


def test_a_value_shows_its_own_causes_which_narrow_it_further(orders):
    page, rows = orders
    page.click("#by-column .link")
    assert page.texts("#causes tbody td")[:2] == ["Out of order: Receive payment", "2"]
    page.click("#causes .link")
    assert ids(page) == [row["case_id"] for row in rows if (row["Region"], row["kind"]) == ("East", "out of order")]


def test_print_lists_every_cause(show, tmp_path):
    log = write_log(tmp_path / "log.csv", [[A, B, C, f"Odd {number}"] for number in range(50)])
    page = show(log=log, net=write_net(tmp_path / "net.pnml"))
    assert all(f"model: Odd {number}" in "".join(page.printed(tmp_path / "page.pdf")) for number in (9, 49))
    assert len(page.texts("#causes .link")) == 10


def test_a_search_counts_cases_and_puts_exact_matches_first(show, tmp_path):
    cases = [
        ("LEX", A, "1"),
        *[(f"c{n}", A, "5") for n in range(40)],
        ("x", A, "999990"),
        ("y", A, "99999"),
        ("LE", B, ""),
    ]
    (tmp_path / "log.csv").write_text("case,activity,amount\n" + "".join(",".join(case) + "\n" for case in cases))
    page = show("--keep-column", "amount", log="log.csv", net=write_net(tmp_path / "net.pnml"))
    page.type("#search", "99999")
    assert page.texts("#shown") == ["2 cases in 1 variant, of which 1 matched only in part."]
    assert page.texts("#rows .who > *") == ["2 of 43 cases", "y, x"]
    page.click("#rows .link")
    assert ids(page) == ["y", "x"]
    page.click("#filters button")
    page.type("#search", "le")
    assert ids(page) == ["LE", "LEX"]
    page.type("#search", "insurer")
    assert ids(page) == ["LE"]
    page.type("#search", "nothing like it")
    assert page.texts("#shown") == ["No case matches."]


def test_a_heading_sorts_and_keeps_the_focus(show):
    page = show()
    assert page.texts("#rows .link")[:3] == ["14 cases", "10 cases", "7 cases"]
    page.click("#headings th:nth-child(3) button")
    fitness = page.texts("#rows td:nth-child(3)")
    assert fitness == sorted(fitness)
    page.press_enter()
    assert page.texts("#rows td:nth-child(3)") == fitness[::-1]


def test_back_restores_the_controls_and_the_list_together(orders):
    page, _ = orders
    state = "[search.value, unfit.checked, document.getElementById('shown').textContent]"
    page.type("#search", "east")
    page.click("#unfit")
    filtered = page.value(state)
    assert filtered[:2] == ["east", True] and not filtered[2].startswith("60 ")
    page.click("#causes .link")
    page.click("#lift-all")
    assert page.value(state)[:2] == ["", False]
    page.go_back()
    assert len(page.texts("#filters button")) == 3
    page.go_back()
    assert page.value(state) == filtered
    page.leave_and_come_back()
    assert page.value(state) == filtered


def test_downloads_keep_users_text_as_the_command_does(show, tmp_path):
    with (tmp_path / "log.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("case", "activity", "=kind", "kind"), *[[text] * 4 for text in [*HOSTILE, A]]])
    options = ("--keep-column", "=kind", "--keep-column", "kind", "--deviations", "d.csv")
    page = show(*ALIGNED, *options, log="log.csv", net=write_net(tmp_path / "net.pnml"))
    page.click("#show-cases")
    assert page.download("#download-deviations", tmp_path) == "\ufeff" + (tmp_path / "d.csv").read_text()
    listed = rows_of(page.download("#download-cases", tmp_path))
    assert [row["case_id"] for row in listed][:5] == ["'=1+1", "a;'@b", "'\"+c", "-12", "'-1+1"]


def test_a_long_trace_never_folds_its_deviation_away(show, tmp_path):
    net = write_net(tmp_path / "net.pnml", [(A, 0, 1), (B, 1, 1), (C, 1, 2)])
    page = show(*ALIGNED, log=write_log(tmp_path / "log.csv", [[A, *[B] * 60, A, *[B] * 60, C]]), net=net)
    assert page.texts(".deviating") == [f"{A} repeated"]
    assert page.texts(".fold") == ["55 more", "55 more"]
    page.press_enter(".fold")
    assert page.value("document.activeElement.querySelectorAll('.event').length") == 55


def test_on_a_phone_the_verdict_and_the_deviation_are_seen_together(orders, tmp_path):
    page, _ = orders
    page.open(tmp_path / "page.html", width=390)
    page.click("#causes .tally")
    assert page.value("document.documentElement.scrollWidth") == 390
    for part in (".id", ".verdict", ".findings"):
        box = page.value(f"document.querySelector('#rows {part}').getBoundingClientRect().toJSON()")
        assert 0 <= box["left"] < box["right"] <= 390 and 0 <= box["top"] < box["bottom"] <= 900
    assert page.broken_words("#causes, #by-column, #rows") == []


def test_print_keeps_the_filter_the_ids_and_the_headings(show, tmp_path):
    page = show(log=write_log(tmp_path / "log.csv", [[A, C]] * 120 + [[A, B, C]]), net=write_net(tmp_path / "net.pnml"))
    page.click("#causes .link")
    sheets = [sheet for sheet in page.printed(tmp_path / "page.pdf") if "patient-0" in sheet]
    assert len(sheets) > 1 and all("Verdict" in sheet and "A step is missing" in sheet[:600] for sheet in sheets[1:])
    assert "120 cases." in sheets[0]
    assert "patient-0119" in sheets[-1] and "patient-0120" not in "".join(sheets)
    assert len(ids(page)) == 25


@pytest.mark.slow
def test_a_large_log_makes_a_small_document(show, tmp_path):
    steps = ["Receive order", "Check credit", "Confirm order", "Pack goods", "Send invoice", "Ship order"]
    with (tmp_path / "large.csv").open("w") as file:
        file.write("case,activity\n")
        for case in range(150_000):
            file.writelines(f"c{case},{steps[case // 6**event % 6]}\n" for event in range(4))
    page = show(log="large.csv")
    assert page.texts("#shown") == ["150,000 cases in 1,296 variants; the first 25 are shown."]
    page.press_enter("#more")
    assert page.value("[rows.children.length, document.activeElement.sectionRowIndex]") == [50, 25]
    assert page.value("document.querySelectorAll('*').length") < 3000
    assert page.download("#download-cases", tmp_path).count("\n") == 150_001
    page.type("#search", "c149999")
    assert page.texts("#rows .who > *") == ["1 of 116 cases", "c149999"]
    assert (tmp_path / "page.html").stat().st_size < 3_000_000
