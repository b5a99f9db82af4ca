"""Exploring the report: filters that combine, the time axis, the search, and the view that the browser keeps."""

import csv
import json
import re

import pytest
from serving import A, B, C, Server, write_log, write_net

pytestmark = pytest.mark.slow

ALIGNED = ("--method", "alignments", "--disclose", "events")
KEPT = ("--keep-column", "plant", "--keep-column", "shift")
FAULTS = ([A, C], [A, B], [A, B, B, C], [A, B, "Odd", C])


def plant_cases():
    """Twenty cases for each plant and month. Two go wrong, but at Lyon one more with every month."""
    return [
        (f"{plant}-{month}-{n}", FAULTS[(n + month) % 4] if n < bad else [A, B, C], f"2025-{month:02}", plant, n % 3)
        for plant in ("Graz", "Lyon", "Porto")
        for month in range(1, 13)
        for bad in [month + 1 if plant == "Lyon" else 2]
        for n in range(20)
    ]


def write_cases(path, cases):
    """Each case is an id, a trace, a month, a plant and a shift."""
    with path.open("w", newline="") as file:
        rows = [(name, step, f"{month}-15T12:00", *values) for name, trace, month, *values in cases for step in trace]
        csv.writer(file).writerows([("case", "activity", "time", "plant", "shift"), *rows])
    return path


@pytest.fixture
def plants(show, tmp_path):
    def run(*options, cases=None):
        log = write_cases(tmp_path / "plants.csv", cases or plant_cases())
        return show(*KEPT, *options, log=log, net=write_net(tmp_path / "net.pnml"))

    return run


def dated(months):
    return [(f"c{n}", [A, B, C], month, "Graz", 0) for n, month in enumerate(months)]


def rows(page, selector):
    found = f"[...document.querySelectorAll('{selector} tbody tr')]"
    return page.value(f"{found}.map((row) => [...row.cells].map((cell) => cell.textContent))")


def labels(page):
    return page.value("[...document.querySelectorAll('#months button')].map((node) => node.title)")


@pytest.mark.parametrize("width", [1280, 390])
def test_two_clicks_show_which_plant_declines_and_why(plants, tmp_path, width):
    page = plants(*ALIGNED)
    page.open(tmp_path / "page.html", width=width)
    page.point_at("#by-column .link", "Lyon")
    assert page.texts("#months .percent") == [f"{share}%" for share in range(90, 30, -5)]
    (bar,) = page.boxes("#selection")
    assert all(bar["bottom"] <= box["top"] < box["bottom"] <= 900 for box in page.boxes("#months button"))
    assert len({box["top"] for box in page.boxes("#months button")}) == 1
    page.point_at("#months button", "Dec")
    assert page.texts("#chosen, #filters button") == ["20 of 720 cases", "plant: Lyon", "Started: Dec 2025"]
    assert [row[:4] for row in rows(page, "#by-month + section")] == [
        ["Lyon", "20", "13", "35%"],
        ["Graz", "20", "2", "90%"],
        ["Porto", "20", "2", "90%"],
    ]
    assert rows(page, "#causes")[0][:2] == [f"Skipped: {B}", "4"]
    assert page.value("document.documentElement.scrollWidth") == width


@pytest.mark.parametrize(
    "options", [ALIGNED, ("--disclose", "events"), ("--end-activities", C), ("--counting", "paper")], ids=" ".join
)
def test_every_part_shows_a_selection_as_a_check_of_just_those_cases_would(plants, blindfit, tmp_path, options):
    def parts(page):
        tables = [sorted(rows(page, part)) for part in ("#causes", "#by-activity", "#places", "#unknown")]
        return page.texts("#figures dd, #causes-hint, #shown"), tables, [n for n in page.texts(bars) if n]

    bars = "#histogram > div > :first-child"
    page = plants(*options)
    whole = parts(page)
    page.point_at("#by-column .link", "Lyon")
    page.point_at("#by-column > :nth-child(3) td:first-child .link", "1")
    page.point_at("#months button", "Dec")
    filtered = parts(page)
    assert filtered != whole

    page = plants(*options, cases=[case for case in plant_cases() if case[2:] == ("2025-12", "Lyon", 1)])
    assert filtered == parts(page)
    result = blindfit.json("check", "plants.csv", "--model", "net.pnml", "--engine", "clear", *options)
    assert filtered[0][2:6:2] == [f"{result[name]:.4f}" for name in ("log_fitness", "average_trace_fitness")]
    moves = [[str(value) for value in row.values()] for row in result.get("activity_moves") or []]
    assert rows(page, "#by-activity") == moves
    places = (result["net"] or {}).get("places", [])
    figures = [[place["id"], str(place["missing_tokens"]), str(place["remaining_tokens"])] for place in places]
    assert sorted([row[0], *row[3:]] for row in rows(page, "#places")) == [f for f in figures if f[1:] != ["0", "0"]]


def test_results_of_earlier_releases_show_the_figures_that_they_hold(blindfit, browser, root, tmp_path):
    stored = sorted((root / "tests" / "releases" / "samples").glob("*/results/*.json"))
    assert stored
    for path in stored:
        result = json.loads(path.read_text())
        blindfit("report", path, "--output", "page.html")
        browser.open(tmp_path / "page.html")
        fitness = [result[name] for name in ("log_fitness", "average_trace_fitness")]
        assert browser.texts("#figures .value")[1:3] == [f"{value:.4f}" for value in fitness if value is not None]
        assert browser.problems == []


def test_places_that_this_release_cannot_retrace_keep_their_stored_figures(plants, blindfit, tmp_path):
    page = plants("-o", "result.json")
    result = json.loads((tmp_path / "result.json").read_text())
    lacking = max(result["net"]["places"], key=lambda place: place["missing_tokens"])
    lacking["missing_tokens"] += 1
    (tmp_path / "result.json").write_text(json.dumps(result))
    blindfit("report", "result.json", "--output", "page.html")
    page.reload()
    page.point_at("#by-column .link", "Lyon")
    assert page.texts("#net-scope") == ["These figures are of the whole log, whatever the filters."]
    assert rows(page, "#places")[0][3] == str(lacking["missing_tokens"])


def test_with_a_cause_the_charts_show_how_common_it_is(plants):
    page = plants(*ALIGNED)
    page.point_at("#by-column .link", "Lyon")
    page.point_at("#causes .link", "Skipped")
    assert page.texts("#months-title") == ["Matching cases by month"]
    assert labels(page)[::11] == ["Jan 2025: 0 of 20 match", "Dec 2025: 4 of 20 match"]
    assert len(rows(page, "#causes")) == 4
    page.press_enter()  # The cause still has the focus.
    assert page.texts("#filters button, #months-title") == ["plant: Lyon", "Fitting cases by month"]


def test_orders_follow_the_same_filters(plants):
    page = plants("--method", "track")
    page.point_at("#by-column .link", "Lyon")
    page.point_at("#months button", "Dec")
    statuses = dict(zip(page.texts("#figures dt"), page.texts("#figures .value"), strict=True))
    assert statuses == {"Off track": "10", "On track": "3", "Finished": "7"}
    page.point_at("#figures .on-track button")
    assert page.texts("#rows .id") == ["Lyon-12-1", "Lyon-12-5", "Lyon-12-9"]
    assert labels(page)[-1] == "Dec 2025: 3 of 20 match"


def test_the_part_in_use_stays_in_place_while_those_above_it_change(plants):
    page = plants(*ALIGNED)
    page.point_at("#search")
    page.type("#search", "Lyon-12-19")
    assert page.texts("#causes .link") == []
    (before,) = page.boxes("#search")
    page.type("#search", "Lyon")
    assert len(page.texts("#causes .link")) == 4
    assert page.boxes("#search")[0]["top"] == pytest.approx(before["top"], abs=1)


@pytest.mark.parametrize(
    ("months", "unit", "ticks"),
    [
        (["2024-11", "2025-02"], "month", ["Nov", "Dec", "Jan", "Feb"]),
        (["2023-06", "2025-07"], "quarter", ["Q2", "Q3", "Q4", "Q1", "Q2", "Q3", "Q4", "Q1", "Q2", "Q3"]),
        (["2018-01", "2021-05", "2025-07"], "year", [str(year) for year in range(2018, 2026)]),
        (["1970-01", "2024-05", "2025-07"], "year", ["1970", "\u22ef", "2024", "2025"]),
    ],
)
def test_time_runs_on_a_true_axis_in_a_unit_that_suits_it(plants, months, unit, ticks):
    page = plants(cases=dated(months))
    assert page.texts("#months-title") == [f"Fitting cases by {unit}"]
    assert page.texts("#months .name, #months .break") == ticks
    assert len(labels(page)) == len(months)


def test_a_quarter_opens_into_months(plants):
    page = plants(cases=dated(["2022-01", "2025-03", "2025-04", "2025-06", "2025-07"]))
    page.press_enter("#months [title^='Q2 2025']")
    assert page.value("document.activeElement.id") == "by-month"
    assert page.texts("#chosen, #filters button") == ["2 of 5 cases", "Started: Q2 2025"]
    assert page.texts("#months > :not(.aside) .name") == ["Apr", "May", "Jun"]
    page.point_at("#months button", "Jul")
    assert page.texts("#rows small") == ["c4"]


def test_a_reload_after_another_check_keeps_the_names(plants, blindfit, tmp_path):
    def check_again(traces, *options):
        log = write_cases(tmp_path / "next.csv", [(f"n{n}", t, "2025-01", "Lyon", 0) for n, t in enumerate(traces)])
        blindfit("check", log, "--model", "net.pnml", "--engine", "clear", "--report", "page.html", *options)
        page.reload()
        return page.texts("#filters button"), page.texts("#rows .id")

    page = plants(*ALIGNED)
    page.point_at("#by-column .link", "Lyon")
    page.point_at("#causes .link", "Repeated")
    page.click("#show-variants")
    page.click("#rows .link")
    filters = ["plant: Lyon", f"Repeated: {B}", "One variant"]
    reordered = ("--keep-column", "shift", "--keep-column", "plant")
    assert check_again([[C], [C], [B, C], [A, B, B, C]], *ALIGNED, *reordered) == (filters, ["n3"])
    assert check_again([[A, B, C]], "--method", "track") == (filters, [])
    assert page.texts("#shown") == ["No order matches."]
    page.click("#lift-all")
    page.click("#figures button")
    assert check_again([[A, B, C]]) == (["Status: finished"], [])
    page.value("history.replaceState({view: 'cases', query: '', onlyUnfit: false, cause: 7}, '')")  # As of old.
    page.reload()
    assert page.texts("#filters button, #shown") == ["1 case in 1 variant."]


def test_back_and_reload_keep_the_place_in_a_long_list(plants):
    page = plants("--method", "track")
    for _ in range(3):
        page.click("#more")
    page.value("rows.children[170].scrollIntoView({block: 'center'})")
    place = page.boxes("#rows tr:nth-child(171)")
    page.point_at("#rows tr:nth-child(171) .id")
    assert len(page.texts("#rows .id")) < 25
    page.go_back()
    assert page.boxes("#rows tr:nth-child(171)") == place
    page.reload()
    assert len(page.texts("#rows .id")) == 200


@pytest.mark.parametrize("options", [(), ALIGNED, ("--method", "track", "--disclose", "events")], ids=" ".join)
def test_downloads_are_the_commands_rows_and_are_named_after_the_log_and_the_filter(plants, tmp_path, options):
    page = plants(*options, "--end-activities", C, "-o", "all.csv")
    header, *lines = (tmp_path / "all.csv").read_text().splitlines()
    page.point_at("#by-column .link", "Lyon")
    page.point_at("#months button", "Dec")
    saved_header, *saved = page.download("#download-cases", tmp_path).splitlines()
    assert saved_header == "\ufeff" + header
    assert sorted(saved) == sorted(line for line in lines if line.startswith("Lyon-12-")) != []
    page.download("#download-deviations", tmp_path)
    tables = ("order-status" if "track" in options else "cases", "deviations")
    assert page.download_names == [f"plants-{table}-plant-Lyon-2025-12.csv" for table in tables]


def test_a_search_finds_activities_causes_and_unchecked_cases(show, tmp_path):
    traces = [[A, B, C], [A, C], [A, f"{B} again", C], [A, B, B, C], [A, *[B] * 9, C]]
    log, net = write_log(tmp_path / "log.csv", traces), write_net(tmp_path / "net.pnml")
    page = show(*ALIGNED, "--max-events", 5, log=log, net=net)
    page.click("#show-cases")
    for query, numbers in [(B, "03"), ("insurer", "023"), (f"skipped: {B}", "12"), ("Repeated", "3"), ("0004", "")]:
        page.type("#search", query)
        assert page.texts("#rows .id") == [f"patient-000{number}" for number in numbers]
    assert page.texts("#shown, #found-unchecked bdi") == ["No checked case matches.", "patient-0004"]
    assert rows(page, "#unchecked") == [["patient-0004", "11"]]


@pytest.mark.parametrize(("options", "query"), [(ALIGNED, "skipped"), (("--method", "track"), "off track")])
def test_a_search_for_a_cause_or_a_status_shows_how_common_it_is(plants, options, query):
    page = plants(*options)
    whole = page.texts("#months-title")
    page.type("#search", query)
    assert page.texts("#months-title") != whole and labels(page)[-1].endswith("of 60 match")
    page.type("#search", "Lyon")
    assert page.texts("#months-title") == whole


def test_a_search_for_an_activity_that_every_case_skipped_finds_none(plants):
    page = plants(*ALIGNED, cases=[("one", [A, C], "2025-01", "Graz", 0)])
    page.click("#show-cases")
    for query, found in [(B, []), ("insurer", []), (f"Skipped: {B}", ["one"])]:
        page.type("#search", query)
        assert page.texts("#rows .id") == found


def test_on_a_phone_the_headings_of_unmatched_activities_keep_to_their_columns(plants, tmp_path):
    page = plants()
    page.open(tmp_path / "page.html", width=390)
    spills = page.value("[...document.querySelectorAll('#unknown th')].map((th) => th.scrollWidth > th.clientWidth)")
    assert spills == [False] * 3


def test_on_a_phone_the_figures_of_the_net_are_on_the_screen(show, tmp_path):
    page = show()
    page.open(tmp_path / "page.html", width=390)
    (section,) = page.boxes("#places")
    figures = page.boxes("#places td.number")
    assert figures and all(box["right"] <= section["right"] <= 390 for box in figures)
    assert page.broken_words("#places") == []


def test_the_table_of_places_has_the_logs_names(show, tmp_path):
    (tmp_path / "map.csv").write_text(f"Aufnahme,{A}\nRechnung,{B}\nEnde,{C}\n")
    log = write_log(tmp_path / "log.csv", [["Aufnahme", "Rechnung", "Ende"], ["Aufnahme", "Ende"]])
    page = show("--activity-map", "map.csv", log=log, net=write_net(tmp_path / "net.pnml"))
    assert [row[1:3] for row in rows(page, "#places")] == [["Rechnung", "Ende"], ["Aufnahme", "Rechnung"]]


@pytest.mark.parametrize("view", ["variants", "cases"])
def test_print_lists_every_id(show, tmp_path, view):
    traces = [[A, B, C]] * 1100 + [[A, *[B] * n] for n in range(40)] + [[B] * 50] * 45
    page = show("--max-events", 45, log=write_log(tmp_path / "log.csv", traces), net=write_net(tmp_path / "net.pnml"))
    page.click(f"#show-{view}")
    text = "".join(page.printed(tmp_path / "page.pdf"))
    assert set(re.findall(r"patient-?\s*(\d{4})", text)) == {f"{number:04}" for number in range(len(traces))}
    assert page.texts("#printed-ids p") == []


def test_no_hint_asks_for_what_the_server_offers(show, blindfit, orders_net, tmp_path):
    def hint(level, method):
        served = ("--model", orders_net, "--method", "replay", "--method", "alignments", "--disclose", level)
        Server(blindfit, *served).remote().run(log, "--method", method, "-o", "page.html")
        page.open(tmp_path / "page.html")
        return page.texts("#account dd")[-1].removeprefix("Alignments name each deviation: ")

    page, log = show(), write_log(tmp_path / "log.csv", [["Receive order"]])
    assert hint("events", "replay") == "check with --method alignments if the server offers it."
    assert hint("counters", "alignments") == "ask the model owner to serve the level 'events'."
