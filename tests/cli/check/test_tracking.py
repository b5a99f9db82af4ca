"""--method track and --idle-days, with both inputs at hand."""

import csv
import json

import pytest
from serving import ACTIVITIES, A, B, C, write_dated_log, write_log, write_net, write_parallel_net

TRACK = ("--method", "track")
ORDERS = {  # Each case's trace, and the days from its last event to the log's.
    "done": ([A, B, C], 50),
    "fresh": ([A], 9),
    "idle": ([A], 10),
    "ahead": ([B], 0),
    "twice": ([A, A], 1),
    "strange": ([A, "Unheard of"], 40),
}


@pytest.fixture
def net(blindfit):
    return write_net(blindfit.folder / "ward.pnml")


@pytest.fixture
def log(blindfit):
    return write_dated_log(blindfit.folder / "log.csv", ORDERS)


@pytest.fixture
def check(log, net):
    return ("check", log, "--model", net)


def column(result, name):
    return [case[name] for case in result["cases"]]


def test_each_level_of_tracking_adds_to_the_one_before(blindfit, check):
    verdict, counters, events = (
        blindfit.json(*check, *TRACK, "--disclose", level) for level in ("verdict", "counters", "events")
    )
    for result in (verdict, counters, events):
        assert (result["version"], result["method"], result["log_fitness"]) == (3, "track", None)
        assert column(result, "trace_is_fit") == [True, True, True, False, False, False]
        assert column(result, "idle_days") == [days for _, days in ORDERS.values()]
        assert column(result, "last_activity") == [trace[-1] for trace, _ in ORDERS.values()]
    assert column(verdict, "status") == ["on track"] * 3 + ["off track"] * 3
    for name in ("steps_left", "deviating_events", "deviating_kinds", "first_deviation", "next_activities"):
        assert column(verdict, name) == [None] * len(ORDERS)

    assert column(counters, "status") == ["finished", "on track", "on track"] + ["off track"] * 3
    assert column(counters, "steps_left") == [0, 2, 2, 1, 2, 2]
    assert column(counters, "best_guess") == [False] * 3 + [True] * 3
    assert column(counters, "deviating_events") == [[], [], [], [0], [1], [1]]
    assert column(counters, "deviating_kinds") == [[], [], [], ["ahead"], ["out of place"], ["out of place"]]
    assert column(counters, "first_deviation")[2:] == [
        None,
        f"{B} came ahead of its turn (event 1)",
        f"{A} was out of place (event 2)",
        "Unheard of is not in the model (event 2)",
    ]

    assert column(events, "next_activities") == [[], [B], [B], [C], [B], [B]]
    assert [{**case, "next_activities": None} for case in events["cases"]] == counters["cases"]


@pytest.mark.parametrize(
    ("level", "middle", "end"),
    [
        ("verdict", ",,,false", ","),
        ("counters", f"1,,{B} came ahead of its turn (event 1),true", "0,ahead"),
        ("events", f"1,{C},{B} came ahead of its turn (event 1),true", "0,ahead"),
    ],
)
def test_the_csv_is_the_table_of_orders_and_a_saved_result_gives_it_again(blindfit, check, level, middle, end):
    outputs = ("-o", "result.json", "-o", "orders.csv", "-o", "orders.txt")
    blindfit(*check, *TRACK, "--disclose", level, "--idle-days", 10, *outputs)
    header, *rows = (blindfit.folder / "orders.csv").read_text().splitlines()
    assert header == (
        "case_id,status,last_activity,last_time,idle_days,steps_left,next_activities,first_deviation,best_guess,"
        "trace_is_fit,unknown_events,variant,deviating_events,deviating_kinds"
    )
    assert rows[3] == f"ahead,off track,{B},2025-06-30T12:00:00,0,{middle},false,0,2,{end}"

    blindfit("report", "result.json", "-o", "again.json", "-o", "again.csv", "-o", "again.txt", "-o", "again.html")
    for first, again in zip(outputs[1::2], ("again.json", "again.csv", "again.txt"), strict=True):
        assert (blindfit.folder / again).read_text() == (blindfit.folder / first).read_text()
    assert "strange" in (blindfit.folder / "again.html").read_text()


def test_tracking_at_counters_names_no_activity_that_the_case_did_not_have(blindfit, check):
    blindfit(*check, *TRACK, "-o", "result.json", "-o", "orders.csv", "--deviations", "deviations.csv")
    result = json.loads((blindfit.folder / "result.json").read_text())
    rows = [{**case, "variant": result["variants"][case["variant"]]} for case in result["cases"]]
    for name in ("orders.csv", "deviations.csv"):
        rows += csv.DictReader((blindfit.folder / name).read_text().splitlines())
    for row in rows:
        assert {name for name in ACTIVITIES if name in str(row)} <= set(ORDERS[row["case_id"]][0])

    write_log(check[1], [[B], [B, B]])
    for form in ("text", "json", "csv", "html"):
        shown = blindfit(*check, *TRACK, "--format", form).stdout
        assert B in shown and A not in shown and C not in shown


def test_idle_orders_stall_and_keep_their_variants_and_verdicts(blindfit, check):
    plain, idle = blindfit.json(*check, *TRACK), blindfit.json(*check, *TRACK, "--idle-days", 10)
    assert column(idle, "status") == ["finished", "on track", "stalled", "off track", "off track", "stalled"]
    assert (plain["stalls_after_days"], idle["stalls_after_days"], idle["log_end"]) == (None, 10, "2025-06-30T12:00:00")
    assert idle["variants"] == plain["variants"]
    assert [{**case, "status": ""} for case in idle["cases"]] == [{**case, "status": ""} for case in plain["cases"]]


def test_a_step_that_has_only_started_ends_the_idle_days(blindfit, check):
    rows = [
        f"busy,{A},complete,2025-05-01",
        f"busy,{B},start,2025-06-30",
        f"begun,{A},start,2025-05-31",
        f"idle,{A},complete,2025-05-01",
    ]
    check[1].write_text("\n".join(["case,activity,lifecycle,timestamp", *rows]))
    blindfit(*check, *TRACK, "--idle-days", 30, "-o", "result.json")
    result = blindfit.json("report", "result.json")
    assert column(result, "status") == ["on track", "stalled", "stalled"]
    assert column(result, "idle_days") == [0, 30, 60]
    assert column(result, "last_time") == ["2025-05-01", None, "2025-05-01"]
    assert column(blindfit.json(*check, "--ongoing", "--idle-days", 30), "ongoing") == [True, False, False]


def test_verdicts_from_tokens_are_not_reused_for_those_of_the_walk(blindfit, check):
    verdict = (*check, "--disclose", "verdict")
    walked = blindfit.json(*verdict)
    (blindfit.folder / "walk.json").write_text(json.dumps(walked))
    assert all(variant["reused"] for variant in blindfit.json(*verdict, "--reuse", "walk.json")["variants"])
    assert walked["evidence"]["options"].pop("verdicts") == "walk"
    (blindfit.folder / "tokens.json").write_text(json.dumps(walked))
    again = blindfit(*verdict, "--reuse", "tokens.json", "--format", "json")
    assert "came from tokens" in again.stderr
    assert not any(variant.get("reused") for variant in json.loads(again.stdout)["variants"])


def test_at_verdict_only_end_activities_keep_a_finished_order_from_stalling(blindfit, check):
    verdict = (*check, *TRACK, "--disclose", "verdict", "--idle-days", 10)
    assert column(blindfit.json(*verdict), "status")[0] == "stalled"
    assert column(blindfit.json(*verdict, "--end-activities", C), "status")[:3] == ["finished", "on track", "stalled"]


@pytest.mark.parametrize("method", ["replay", "alignments"])
@pytest.mark.parametrize("level", ["verdict", "events"])
def test_an_idle_case_is_closed_while_another_with_its_trace_stays_open(blindfit, check, method, level):
    check = (*check, "--method", method, "--disclose", level, "--ongoing")
    blindfit(*check, "-o", "open.json")
    assert column(json.loads((blindfit.folder / "open.json").read_text()), "trace_is_fit")[:3] == [True, True, True]
    whole = blindfit.json(*check, "--idle-days", 10)
    assert column(whole, "ongoing") == [False, True, False, True, True, False]
    assert column(whole, "trace_is_fit")[:3] == [True, True, False]

    reused = blindfit.json(*check, "--idle-days", 10, "--reuse", "open.json")
    assert [reused["variants"][variant]["reused"] for variant in column(reused, "variant")] == column(whole, "ongoing")
    assert [{**case, "attributes": {}} for case in reused["cases"]] == whole["cases"]
    (blindfit.folder / "split.json").write_text(json.dumps(whole))
    again = blindfit.json(*check, "--idle-days", 10, "--reuse", "split.json")
    assert all(variant["reused"] for variant in again["variants"])
    assert [{**case, "attributes": {}} for case in again["cases"]] == whole["cases"]


def test_idle_days_need_times_and_a_number_in_range(blindfit, check):
    for days in (0, 100_001, "soon"):
        assert "--idle-days" in blindfit.refusal(*check, *TRACK, "--idle-days", days)
    assert "--idle-days has no effect" in blindfit(*check, "--idle-days", 10).stderr
    write_log(check[1])
    for method in ("replay", "alignments", "track"):
        assert "--idle-days needs times" in blindfit.refusal(*check, "--method", method, "--idle-days", 10)
    assert set(column(blindfit.json(*check, *TRACK), "idle_days")) == {None}


def test_what_tracking_cannot_give_is_refused(blindfit, check):
    assert "use --min-fitting" in blindfit.refusal(*check, *TRACK, "--fail-under", 0.5)
    assert "--deviations" in blindfit.refusal(*check, *TRACK, "--explain")
    assert "no markings" in blindfit.refusal(*check, *TRACK, "--disclose", "markings")
    blindfit(*check, *TRACK, "--min-fitting", 51, status=1)


@pytest.mark.parametrize("method", ["replay", "alignments"])
def test_cases_that_may_just_be_open_bring_a_hint(blindfit, check, method):
    def text(traces, *options):
        write_log(check[1], traces)
        return blindfit(*check, "--engine", "clear", "--method", method, *options).stdout

    some_open = [[A, B, C], [A], [A, B], [C, A]]
    hint = text(some_open)
    assert "2 of these may just be open" in hint and "--method track" in hint and "--ongoing" in hint
    assert "may just be open" not in text(some_open, "--ongoing")
    if method == "replay":
        assert "2 of these may just be open" in text([[A], [A, B]])
    assert "may just be open" not in text([[A, B, C], [A, C], [B, C], [C, A]])


def test_over_ten_thousand_states_are_refused_with_the_part_to_blame(blindfit):
    net = write_parallel_net(blindfit.folder / "wide.pnml", branches=4, steps=10)
    check = ("check", write_log(blindfit.folder / "log.csv", [["a0", "b0"]]), "--model", net)
    message = blindfit.refusal(*check, *TRACK, timeout=10)
    for words in ("over 10,000 states", "4 branches run side by side", "'d0'", "--method replay"):
        assert words in message
    assert column(blindfit.json(*check, "--disclose", "verdict", "--engine", "clear"), "trace_is_fit") == [False]


@pytest.mark.parametrize("order", [1, -1])
def test_the_blame_goes_to_the_part_with_most_states_and_not_to_the_widest(blindfit, order):
    nodes, edges = ['<sequence id="root" name=""/>'], []

    def add(kind, name, parent):
        nodes.append(f'<{kind} id="{name}" name="{name if kind == "manualTask" else ""}"/>')
        edges.append(f'<parentsNode id="to-{name}" sourceId="{parent}" targetId="{name}"/>')

    for part, branches, steps in [("wide", 6, 1), ("long", 4, 10)][::order]:
        add("and", part, "root")
        for branch in range(branches):
            add("sequence", f"{part}{branch}", part)
            for step in range(steps):
                add("manualTask", f"{part}{branch}-{step}", f"{part}{branch}")
        add("manualTask", f"after-{part}", "root")
    tree = blindfit.folder / "two.ptml"
    tree.write_text(f'<ptml><processTree id="t" name="t" root="root">{"".join(nodes + edges)}</processTree></ptml>')
    message = blindfit.refusal("check", write_log(blindfit.folder / "log.csv"), "--model", tree, *TRACK)
    assert "4 branches" in message and "'long3-" in message and "'wide" not in message
