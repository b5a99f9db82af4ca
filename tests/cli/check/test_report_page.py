"""The HTML report, as headless Chromium shows it."""

import csv
import html
import json
import os
import shutil

import pytest
from browser import Browser
from serving import write_log, write_net

HOSTILE = [
    "<script>alert(1)</script>",
    "</script><img src=x onerror=alert(1)>",
    "<!--<script>",
    "=1+1",
    "{{script}} &lt; \"'\\",
]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if program is None:
        pytest.skip("chromium is not installed")
    tab = Browser(program, tmp_path_factory.mktemp("profile"))
    yield tab
    tab.close()


@pytest.fixture
def show(blindfit, browser, orders_log, orders_net, tmp_path):
    """Checks a log and opens its report. Afterwards the page must have raised no error and fetched nothing."""

    def run(*options, log=orders_log, net=orders_net, **settings):
        blindfit("check", log, "--model", net, "--engine", "clear", "--report", "page.html", *options, **settings)
        browser.open(tmp_path / "page.html")
        return browser

    yield run
    assert browser.problems == []
    assert [url for url in browser.requests if not url.startswith("data:")] == [(tmp_path / "page.html").as_uri()]


def column(page, number, table="variants"):
    return page.texts(f"#{table} > tbody > tr:not(.cases) > td:nth-child({number})")


def test_the_page_gives_the_headline_the_histogram_and_the_deviations(show):
    page = show("--disclose", "events")
    assert page.texts("h1") == ["orders.csv against orders.pnml"]
    assert page.texts("#figures .value") == ["0.9721", "78.3%", "0.9702", "16 / 13"]
    bars = page.texts("#histogram > div > :first-child")
    assert dict(zip(page.texts("#histogram .tick")[5:], bars[5:], strict=True)) == {
        "0.75": "1",
        "0.8": "2",
        "0.85": "9",
        "0.9": "1",
        "0.95": "",
        "1": "47",
    }
    ranking = list(zip(column(page, 1, "deviations"), column(page, 2, "deviations"), strict=True))
    assert (ranking[0], ranking[-1], len(ranking)) == (("Ship order", "8"), ("Receive payment", "2"), 4)
    assert page.texts("#variants .deviating")[0] == "Ship order (lacked tokens)"
    assert page.texts("#unknown-table td") == ["Send invoices", "Send invoice", "2"]
    assert "does not encrypt" in page.texts("#model-owner li")[0]


def test_the_net_is_drawn_with_its_figures_unless_it_is_left_out(show):
    page = show()
    assert page.value("document.querySelector('#drawing img').decode().then(() => true)")
    page.click("#places-box summary")
    assert page.texts("#places tbody tr:first-child td") == ["paid", "Receive payment", "Ship order", "8", "4"]
    assert show("--without-net").texts("#net") == []


def test_without_graphviz_the_places_are_listed(show, tmp_path):
    page = show(env={"PATH": str(tmp_path)})
    assert "There is no drawing" in page.texts("#net-hint")[0]
    assert column(page, 1, "places")[0] == "paid"


def test_what_is_withheld_is_neither_shown_nor_in_the_file(show, tmp_path):
    page = show()
    assert page.texts(".deviating") == []
    assert column(page, 2, "deviations") == ["13", "13", "2"]
    page = show("--disclose", "verdict")
    assert page.texts("#figures .value") == ["withheld", "78.3%"]
    assert page.texts("#variants th") == ["Cases", "Verdict", "Events", "Trace"]
    assert "to_pack" not in (tmp_path / "page.html").read_text()


def test_variants_can_be_sorted_filtered_searched_and_opened(show):
    page = show("--keep-column", "Region")
    assert column(page, 1)[:3] == ["14", "10", "7"]
    page.click("#variants th:nth-child(3) button")
    assert column(page, 3) == sorted(column(page, 3))
    page.click("#variants th:nth-child(3) button")
    assert column(page, 3)[-2:] == ["0.8036", "0.7738"]

    page.type("#search", "REJECT")
    assert column(page, 1) == ["5", "1"]
    page.click("#unfit")
    assert column(page, 2) == ["does not fit"]
    page.type("#search", "so-1002")
    assert column(page, 1) == ["1 of 4"]
    page.click("#variants tbody button")
    assert page.texts(".cases td td") == ["SO-1002", "East"]
    page.type("#search", "nothing like it")
    assert page.texts("#shown") == ["No variant matches."]


def test_a_phone_needs_no_sideways_scrolling(show, tmp_path):
    page = show("--disclose", "events")
    page.open(tmp_path / "page.html", width=375)
    assert page.value("document.documentElement.scrollWidth") == 375


def test_text_from_the_inputs_stays_text(show, orders_net, tmp_path):
    log, net = tmp_path / "<img src=x onerror=alert(1)>.csv", tmp_path / "{{data}}.pnml"
    net.write_text(orders_net.read_text().replace("Ship order", "&lt;script>alert(1)&lt;/script>"))
    with log.open("w", newline="") as file:
        csv.writer(file).writerows([("case", "activity", "<b>"), *[(text, text, text) for text in HOSTILE]])
    page = show("--disclose", "events", "--keep-column", "<b>", log=log, net=net)
    page.value("document.querySelectorAll('#variants [aria-expanded]').forEach((button) => button.click())")
    assert page.texts("h1 bdi") == [log.name, net.name]
    assert page.texts(".cases td td") == [text for text in HOSTILE for _ in range(2)]
    assert column(page, 1, "deviations") == HOSTILE[:1]
    assert column(page, 1, "unknown-table") == HOSTILE[1:]
    assert page.value("[...document.querySelectorAll('script, img, b')].map((node) => node.localName)") == [
        "img",
        "script",
        "script",
    ]
    svg = "atob(document.querySelector('#drawing img').src.split(',')[1])"
    assert HOSTILE[0] in page.value(f"new DOMParser().parseFromString({svg}, 'image/svg+xml').firstChild.textContent")


def test_a_large_log_makes_a_small_document(show, tmp_path):
    steps = ["Receive order", "Check credit", "Confirm order", "Pack goods", "Send invoice", "Ship order"]
    with (tmp_path / "large.csv").open("w") as file:
        file.write("case,activity\n")
        for case in range(150_000):
            file.writelines(f"c{case},{steps[case // 6**event % 6]}\n" for event in range(4))
    page = show(log="large.csv")
    assert page.texts("#shown") == ["The first 25 of 1,296 variants with 150,000 cases."]
    page.click("#more")
    assert len(column(page, 1)) == 50
    assert page.value("document.querySelectorAll('*').length") < 3000
    page.type("#search", "c149999")
    assert column(page, 1) == ["1 of 116"]
    assert (tmp_path / "page.html").stat().st_size < 3_000_000


def test_a_saved_result_gives_the_same_page_with_no_inputs(blindfit, orders_log, orders_net, tmp_path):
    options = ("--engine", "clear", "--disclose", "markings", "--keep-column", "Region")
    blindfit("check", orders_log, "--model", orders_net, *options, "--output", "r.json", "--report", "first.html")
    blindfit("report", "r.json", "--output", "second.html")
    first = (tmp_path / "first.html").read_text()
    assert (tmp_path / "second.html").read_text() == first
    resaved = json.dumps(json.loads((tmp_path / "r.json").read_text()), sort_keys=True, indent=1)
    assert blindfit("report", "-", input=resaved).stdout == first
    assert "to_pack" in first
    assert "to_pack" not in blindfit("report", "r.json", "--without-net").stdout


def test_a_file_that_is_no_result_is_refused_and_nothing_is_written(blindfit, orders_log, root, tmp_path):
    (tmp_path / "cut.json").write_text((root / "tests" / "report" / "samples" / "result-v1.json").read_text()[:2000])
    assert "cut.json: not a result" in blindfit.refusal("report", "cut.json", "--output", "page.html")
    assert "not well-formed" in blindfit.refusal("report", orders_log, "--output", "page.html")
    assert not (tmp_path / "page.html").exists()


def test_the_page_of_alignments_shows_skipped_steps_as_text(show, tmp_path):
    a, b = "Open", HOSTILE[1]
    net = write_net(tmp_path / "net.pnml", [(a, 0, 1), (html.escape(b), 1, 2), ("Close", 2, 3)])
    log = write_log(tmp_path / "log.csv", [[a, "Close"], [a, "Close"], [a, a]])
    page = show("--method", "alignments", "--disclose", "events", "--end-activities", "Close", log=log, net=net)
    assert page.texts("#figures .value")[-1] == "3"
    assert column(page, 1, "deviations") == [f"Skipped: {b}", "Extra: Open"]
    assert page.texts("#variants .event.skipped") == [f"{b} (skipped)"]
    assert page.texts("#variants .hint") == [f"May come next: {b}"]
    assert column(page, 4) == ["1", "1"]
