"""The report of a tracking result, which opens with the table of orders."""

import csv
import io
import re

import pytest
from serving import A, B, C, write_log, write_net

TRACK = ("--method", "track")
EVENTS = (*TRACK, "--disclose", "events")
# Each order's steps, and the time of all of them. The offset puts "o9" before "o10", though its text sorts after.
ORDERS = {
    "done": ([A, B, C], "2025-03-31T12:00:00Z"),
    "o10": ([A], "2025-03-29T11:00:00Z"),
    "o9": ([A, B], "2025-03-29T12:00:00+05:00"),
    "early": ([B], "2025-03-21T12:00:00Z"),
    "asleep": ([A], "2025-01-01T12:00:00Z"),
}


def ids(page):
    return page.texts("#rows .id")


def headings(page):
    return page.texts("#headings button")


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"), newline="")))


def sort_by(page, title):
    page.click(f"#headings th:nth-child({headings(page).index(title) + 1}) button")


def choose_status(page, status):
    page.value(f"""{{ const field = document.getElementById("status");
        field.value = "{status}"; field.dispatchEvent(new Event("change")) }}""")


@pytest.fixture
def track(show, tmp_path):
    rows = [f"{name},{step},{when}\n" for name, (steps, when) in ORDERS.items() for step in steps]
    (tmp_path / "log.csv").write_text("case,activity,time\n" + "".join(rows))
    net = write_net(tmp_path / "net.pnml")
    return lambda level="events", *options: show(*TRACK, "--disclose", level, *options, log="log.csv", net=net)


def test_the_page_opens_with_each_order_and_the_most_pressing_first(track):
    page = track("events", "--idle-days", 30)
    assert page.texts("h2")[0] == "Orders"
    assert page.texts("#figures dt") == ["Stalled", "Off track", "On track", "Finished"]
    assert page.texts("#figures .value") == ["1", "1", "2", "1"]
    assert [page.texts(f"#rows tr:nth-child({row}) td") for row in range(1, 6)] == [
        ["asleep", "stalled", A, "2025-01-01 12:00 +00:00", "89", "2", B, ""],
        [
            "early",
            "off track",
            B,
            "2025-03-21 12:00 +00:00",
            "10",
            "1?",
            f"{C}?",
            f"{B} came ahead of its turn (event 1)",
        ],
        ["o9", "on track", B, "2025-03-29 12:00 +05:00", "2", "1", C, ""],
        ["o10", "on track", A, "2025-03-29 11:00 +00:00", "2", "2", B, ""],
        ["done", "finished", C, "2025-03-31 12:00 +00:00", "0", "0", "", ""],
    ]
    assert "? marks a best guess" in page.texts("#legend")[0]


def test_each_column_sorts_both_ways(track):
    page = track("events", "--idle-days", 30)
    first_and_last = {
        "Order": ("asleep", "o10"),
        "Status": ("asleep", "done"),
        "Time": ("asleep", "done"),
        "Idle days": ("asleep", "done"),
        "Steps left": ("asleep", "done"),
    }
    for title, (first, last) in first_and_last.items():
        sort_by(page, title)
        assert (ids(page)[0], ids(page)[-1]) == (first, last)
        sort_by(page, title)
        assert ids(page)[0] == last
    for title in ("Last step", "Comes next", "First went wrong"):
        sort_by(page, title)
        texts = [text.rstrip("?") for text in page.texts(f"#rows td:nth-child({headings(page).index(title) + 1})")]
        assert texts == sorted(texts, key=lambda text: (text == "", text))


def test_a_status_and_a_search_narrow_the_table_and_its_download(track, tmp_path):
    page = track()
    choose_status(page, "on track")
    assert ids(page) == ["asleep", "o9", "o10"]
    for query in (f"may come next: {C}", B):
        page.type("#search", query)
        assert ids(page) == [row["case_id"] for row in rows_of(page.download("#download-cases", tmp_path))] == ["o9"]
    assert page.download_names[-1] == "log-order-status-on-track-Bill-insurer.csv"
    assert page.texts("#figures .value") == ["1", "1", "1"]
    page.click("#figures .off-track button")
    assert ids(page) == ["early"] and page.value("document.getElementById('status').value") == "off track"
    page.click("#lift-all")
    assert page.texts("#shown") == ["5 orders."]
    assert "--idle-days" in page.texts("#legend")[0]


def test_an_order_and_a_cause_lead_to_the_trace(track):
    page = track()
    for link in ("#rows .id", "#causes .link"):
        page.click(link)
        assert ids(page) == ["early"]
        assert page.texts("#rows .deviating") == [f"{B} ahead of its turn"]
        assert page.texts("#rows .hint") == [f"May come next (a best guess): {C}"]


@pytest.mark.parametrize(
    ("level", "more"),
    [
        ("verdict", []),
        ("counters", ["Steps left", "First went wrong"]),
        ("events", ["Steps left", "Comes next", "First went wrong"]),
    ],
)
def test_each_level_shows_and_downloads_what_the_command_gives(track, tmp_path, level, more):
    page = track(level, "--idle-days", 30, "-o", "all.csv")
    assert headings(page) == ["Order", "Status", "Last step", "Time", "Idle days", *more]
    assert ("does not show which orders have finished" in page.texts("#legend")[0]) == (level == "verdict")
    theirs = {row["case_id"]: row for row in rows_of((tmp_path / "all.csv").read_text())}
    ours = rows_of(page.download("#download-cases", tmp_path))
    assert {row["case_id"]: row for row in ours} == theirs
    for view in ("orders", "variants", "cases"):
        page.click(f"#show-{view}")
        assert not re.search("fitness|token|ongoing|undefined|null", page.value("document.body.innerText"), re.I)


def test_users_text_stays_text_and_a_log_may_lack_times(show, tmp_path):
    texts = ["</script><img src=x onerror=alert(1)>", "=1+1"]
    with (tmp_path / "log.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("case", "activity", "status"), *[[text] * 3 for text in texts], ("a", A, "")])
    page = show(*EVENTS, "--keep-column", "status", log="log.csv", net=write_net(tmp_path / "net.pnml"))
    assert "Time" not in headings(page)
    assert ids(page)[:2] == page.texts("#rows td:nth-child(3)")[:2] == texts
    assert page.value("document.images.length") == 0
    row = rows_of(page.download("#download-cases", tmp_path))[1]
    assert row["case_id"] == row["last_activity"] == row["case:status"] == "'=1+1"
    assert row["first_deviation"].startswith("'=1+1")


@pytest.mark.parametrize("width", [390, 850])
def test_the_table_fits_a_narrow_screen(show, tmp_path, width):
    page = show(*EVENTS)
    page.open(tmp_path / "page.html", width=width)
    assert page.value("document.documentElement.scrollWidth") == width
    assert page.broken_words("#rows") == []


def test_print_lists_every_order(show, tmp_path):
    page = show(*EVENTS, log=write_log(tmp_path / "log.csv", [[A]] * 120), net=write_net(tmp_path / "net.pnml"))
    sheets = [sheet for sheet in page.printed(tmp_path / "page.pdf") if "patient-0" in sheet]
    assert all("Steps left" in sheet for sheet in sheets) and "patient-0119" in sheets[-1]


@pytest.mark.slow
def test_many_orders_make_a_small_document(show, tmp_path):
    with (tmp_path / "large.csv").open("w") as file:
        file.write("case,activity,time\n")
        for case in range(150_000):
            when = f"2025-{1 + case % 12:02}-{1 + case % 28:02}T{case % 23:02}:00:00"
            file.writelines(f"c{case * 7919 % 150_000},{step},{when}\n" for step in [A, B, C][: 1 + case % 3])
    page = show(*EVENTS, "--idle-days", 90, log="large.csv", net=write_net(tmp_path / "net.pnml"))
    assert page.texts("#shown") == ["150,000 orders; the first 25 are shown."]
    assert page.value("document.querySelectorAll('*').length") < 3000
    sort_by(page, "Order")
    assert ids(page)[:3] == ["c0", "c1", "c2"]
    page.type("#search", "c149999")
    assert ids(page) == ["c149999"]
    assert (tmp_path / "page.html").stat().st_size < 10_000_000


@pytest.mark.parametrize("method", ["replay", "alignments"])
def test_the_other_methods_point_to_tracking_where_cases_look_open(show, tmp_path, method):
    log, net = write_log(tmp_path / "log.csv", [[A], [A, B], [A, B, C]]), write_net(tmp_path / "net.pnml")
    (hint,) = show("--method", method, log=log, net=net).texts("#open-cases")
    assert hint.startswith("2 of these may just be open") and "--method track" in hint
    assert show("--method", method, "--ongoing", log=log, net=net).texts("#open-cases, #status, #show-orders") == []
