"""What the HTML report shows."""

import csv
import html

from serving import A, B, C, Server, write_log, write_net

HOSTILE = [
    "<script>alert(1)</script>",
    "</script><img src=x onerror=alert(1)>",
    "<!--<script>",
    "=1+1",
    "{{script}} &lt; \"'\\",
]
SVG = "atob(document.querySelector('#drawing img').src.split(',')[1])"
DRAWN_TEXTS = (
    f"[...new DOMParser().parseFromString({SVG}, 'image/svg+xml').querySelectorAll('text, title')]"
    ".map((node) => node.textContent)"
)


def column(page, number, section):
    return page.texts(f"#{section} tbody td:nth-child({number})")


def account(page):
    return dict(zip(page.texts("#account dt"), page.texts("#account dd"), strict=True))


def test_the_page_gives_the_headline_the_histogram_and_the_causes(show):
    page = show("--disclose", "events")
    assert page.texts("h1") == ["orders.csv against orders.pnml"]
    assert page.texts("#figures .value") == ["78.3%", "0.9684", "0.9670", "16 / 13"]
    bars = page.texts("#histogram > div > :first-child")
    assert dict(zip(page.texts("#histogram .tick")[5:], bars[5:], strict=True)) == {
        "0.75": "3",
        "0.8": "2",
        "0.85": "7",
        "0.9": "1",
        "0.95": "",
        "1": "47",
    }
    assert (column(page, 1, "causes")[0], column(page, 2, "causes")[0]) == (
        "Not allowed at that point: Ship order",
        "8",
    )
    assert page.texts("#causes-hint")[0].startswith("Each of the 13 cases")
    assert page.texts("#rows .deviating")[0] == "Ship order not allowed"
    assert page.texts("#unknown td") == ["Send invoices", "Send invoice", "2"]


def test_the_net_is_drawn_with_its_figures_unless_it_is_left_out(show):
    page = show()
    assert page.value("document.querySelector('#drawing img').decode().then(() => true)")
    assert "paid" in page.value(DRAWN_TEXTS)
    assert page.texts("#places tbody tr:first-child td") == ["paid", "Receive payment", "Ship order", "8", "4"]
    missing = [int(text) for text in column(page, 4, "places")]
    assert missing == sorted(missing, reverse=True)
    assert show("--without-net").texts("#net") == []


def test_without_graphviz_the_places_are_listed(show, tmp_path):
    page = show(env={"PATH": str(tmp_path)})
    assert "There is no drawing" in page.texts("#net-hint")[0]
    assert column(page, 1, "places")[0] == "paid"


def test_what_is_left_out_is_neither_shown_nor_in_the_file(show, tmp_path):
    assert show().texts(".deviating") == []
    page = show("--disclose", "verdict")
    assert page.texts("#figures .value") == ["78.3%"]
    assert "Fitness" not in "".join(page.texts("#headings"))
    assert "to_pack" not in (tmp_path / "page.html").read_text()


def test_one_account_says_what_was_left_out_and_who_chose(show, blindfit, orders_log, orders_net, tmp_path):
    page = show("--disclose", "verdict")
    assert list(account(page)) == ["Given", "Left out", "Who chose", "To get more"]
    assert "held both the log and the model" in account(page)["Who chose"]
    words = page.value("document.body.innerText")
    assert "withheld" not in words and "nothing is hidden" not in words

    Server(blindfit, "--model", orders_net, "--disclose", "verdict").remote().run(orders_log, "-o", "page.html")
    page.open(tmp_path / "page.html")
    assert account(page)["Who chose"].startswith("The model owner")
    assert "ask the model owner" in account(page)["To get more"]
    assert "for each variant, whether it fits" in page.texts("#log-owner li")


def test_the_page_holds_no_folder_and_says_at_once_what_was_dropped(show, tmp_path):
    (folder := tmp_path / "private folder").mkdir()
    net = write_net(folder / "net.pnml")
    net.write_text(net.read_text().split("<finalmarkings>")[0] + "</net></pnml>")
    (folder / "map.csv").write_text("x,y\n")
    options = ("--ignore-activity", B, "--activity-map", folder / "map.csv")
    page = show(*options, log=write_log(folder / "log.csv"), net=net)
    assert "(3 more were dropped)" in page.texts("header #scope")[0]
    assert page.texts("#notes li")[0].startswith("net.pnml: no final marking")
    assert "private folder" not in (tmp_path / "page.html").read_text()


def test_text_from_the_inputs_stays_text(show, orders_net, tmp_path):
    log, net = tmp_path / "<img src=x onerror=alert(1)>.csv", tmp_path / "{{data}}.pnml"
    net.write_text(orders_net.read_text().replace("Ship order", "&lt;script>alert(1)&lt;/script>"))
    with log.open("w", newline="") as file:
        csv.writer(file).writerows([("case", "activity", "<b>"), *[(text, text, text) for text in HOSTILE]])
    page = show("--disclose", "events", "--keep-column", "<b>", log=log, net=net)
    page.click("#show-cases")
    assert page.texts("h1 bdi") == [log.name, net.name]
    assert page.texts("#rows .id") == page.texts("#rows .event bdi") == column(page, 1, "by-column") == HOSTILE
    assert column(page, 1, "unknown") == HOSTILE[1:]
    page.click("#by-column .link")
    assert page.texts("#filters button") == [f"<b>: {HOSTILE[0]}"]
    assert page.value("[...document.querySelectorAll('script, img, b')].map((node) => node.localName)") == [
        "img",
        "script",
        "script",
    ]
    assert HOSTILE[0] in page.value(DRAWN_TEXTS)


def test_the_page_draws_each_alignment(show, tmp_path):
    b = HOSTILE[1]
    net = write_net(tmp_path / "net.pnml", [(A, 0, 1), (html.escape(b), 1, 2), (C, 2, 3)])
    log = write_log(tmp_path / "log.csv", [[A, C], [A, C], [A, A], [b, C, A]])
    page = show("--method", "alignments", "--disclose", "events", "--end-activities", C, log=log, net=net)
    assert column(page, 1, "causes")[0] == f"Skipped: {b}"
    assert page.texts("#rows tr:nth-child(1) .event") == [A, f"{b} skipped", C]
    assert page.texts("#rows tr:nth-child(2) .event") == [A, f"{A} repeated"]
    assert page.texts("#rows tr:nth-child(2) .hint") == [f"May come next: {b}"]
    page = show("--method", "alignments", "--disclose", "events", log=log, net=net)
    assert page.texts("#rows tr:nth-child(2) .gap") == [f"{b} not done", f"{C} not done"]
    assert page.texts("#rows tr:nth-child(3) .event") == [f"{A} belonged here", b, C, f"{A} out of order"]


def test_a_saved_result_keeps_its_net_unless_told_otherwise(blindfit, orders_log, orders_net):
    blindfit("check", orders_log, "--model", orders_net, "--engine", "clear", "--output", "r.json")
    assert "to_pack" in blindfit("report", "r.json").stdout
    assert "to_pack" not in blindfit("report", "r.json", "--without-net").stdout


def test_a_file_that_is_no_result_is_refused_and_nothing_is_written(blindfit, orders_log, root, tmp_path):
    (tmp_path / "cut.json").write_text((root / "tests" / "report" / "samples" / "result-v1.json").read_text()[:2000])
    assert "cut.json: not a result" in blindfit.refusal("report", "cut.json", "--output", "page.html")
    assert "not well-formed" in blindfit.refusal("report", orders_log, "--output", "page.html")
    assert not (tmp_path / "page.html").exists()
