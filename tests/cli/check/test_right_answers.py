"""Inputs on which a beam, replay's blindness or the cheapest alignment would mislead."""

import csv
import io
import json
import re

import pytest
from serving import Server, write_log, write_net

ALIGNED = ("--method", "alignments", "--disclose", "events")
ORDER_ONLY = "Only the order of steps is checked"


def findings_of(result):
    """By case id, the kind and the activity of each deviation."""
    rows = [[(each["kind"], each["activity"]) for each in variant["deviations"]] for variant in result["variants"]]
    return {case["case_id"]: rows[case["variant"]] for case in result["cases"]}


@pytest.fixture
def field(blindfit, shared_data):
    def check(name, *options):
        (model,) = (path for path in (shared_data / "field").glob(f"{name}.*") if path.suffix != ".csv")
        return blindfit.json("check", model.with_suffix(".csv"), "--model", model, *options)

    return check


@pytest.mark.parametrize("level", ["counters", "events"])
def test_the_field_alignments_have_their_least_costs(field, level):
    options = ("--method", "alignments", "--disclose", level, "--engine", "clear")

    def costs(name):
        return [case["cost"] for case in field(name, *options)["cases"]]

    assert field("long-skip", *options)["log_fitness"] == pytest.approx(0.8247, abs=5e-5)
    assert max(costs("long-skip-branch")) == 10
    assert (costs("cheap-exit"), costs("choice"), costs("unbounded-dead-end")) == ([0, 2, 2], [1, 0], [0, 1])


def test_the_field_alignments_are_named_as_a_person_would(field):
    kinds = [kind for case in findings_of(field("long-skip-branch", *ALIGNED)).values() for kind, _ in case]
    assert kinds == ["skipped"] * 10
    skipped = [("skipped", step) for step in ("Check credit", "Approve order", "Pick goods")]
    assert findings_of(field("cheap-exit", *ALIGNED))["unchecked"] == skipped
    assert findings_of(field("choice", *ALIGNED))["c1"] == [("skipped", "Approve or Reject")]


def test_each_closed_order_is_named_rightly_alone_and_among_the_others(blindfit, shared_data, tmp_path):
    folder = shared_data / "tracking"
    header, *rows = csv.reader(io.StringIO((folder / "orders.csv").read_text()))
    options = ("--model", folder / "production.bpmn", *ALIGNED, "--engine", "clear")
    together = findings_of(blindfit.json("check", folder / "orders.csv", *options))
    traces = {case: [row[1] for row in rows if row[0] == case] for case in together}
    route = traces["ok"]
    del together["milestones"]  # It is for a model that publishes fewer steps.
    for case, found in together.items():
        with (tmp_path / "one.csv").open("w", newline="") as file:
            csv.writer(file).writerows([header, *(row for row in rows if row[0] == case)])
        assert findings_of(blindfit.json("check", "one.csv", *options)) == {case: found}
        trace = traces[case]
        if case in ("ok", "declined", "rework3"):
            assert found == []
        elif case == "shipearly":
            assert found == [("out of order", "Ship")]
        else:
            reached = route.index(trace[-1]) + 1
            stop = [("stopped early", trace[-1])] if reached < len(route) else []
            skipped = [("skipped", step) for step in route[:reached] if step not in trace]
            assert sorted(found) == sorted(skipped + stop), case  # Parallel steps may come in any order.


def test_a_stretch_is_one_finding_in_the_text_and_the_report(blindfit, tmp_path):
    steps = [f"Step {number}" for number in range(10, 24)]
    net = write_net(tmp_path / "net.pnml", [(step, at, at + 1) for at, step in enumerate(steps)])
    log = write_log(tmp_path / "log.csv", [[steps[0], steps[-1]]])
    text = blindfit("check", log, "--model", net, *ALIGNED, "--report", "page.html").stdout
    assert re.findall(r"Skipped.*", text) == ["Skipped: 12 steps, from Step 11 to Step 22"]
    assert re.findall(r'"text":"(Skipped[^"]*)', (tmp_path / "page.html").read_text()) == re.findall(r"Skipped.*", text)


def test_a_server_accepts_a_true_run_that_its_tokens_reject(blindfit, tmp_path):
    branches = [("a", 0, 1), ("b", 1, 2), ("c", 2, 5), ("a", 0, 3), ("b", 3, 4), ("d", 4, 5)]
    server = Server(blindfit, "--model", write_net(tmp_path / "net.pnml", branches), "--disclose", "events")
    result = server.remote().json(write_log(tmp_path / "log.csv", ["abc", "abd", "ab"]))
    assert [case["trace_is_fit"] for case in result["cases"]] == [True, True, False]
    true_run = result["cases"][1]
    assert [true_run[name] for name in ("trace_fitness", "missing_tokens", "remaining_tokens")] == [1, 0, 0]
    assert (true_run["deviating_events"], result["doubtful"]) == ([], False)


@pytest.mark.parametrize("ongoing", [(), ("--ongoing",)])
def test_an_unknown_event_lowers_the_fitness_and_leaves_the_counters(blindfit, tmp_path, ongoing):
    net = write_net(tmp_path / "net.pnml", [("a", 0, 1), ("b", 1, 2)])
    check = ("check", write_log(tmp_path / "log.csv", ["axb"]), "--model", net, *ongoing)
    result = blindfit.json(*check)
    consumed = 2 if ongoing else 3
    assert (result["consumed_tokens"], result["missing_tokens"], result["remaining_tokens"]) == (consumed, 0, 0)
    assert result["log_fitness"] == result["cases"][0]["trace_fitness"] == pytest.approx(1 - 1 / (consumed + 1))
    blindfit(*check, "--fail-under", 0.99, status=1)


def test_an_earlier_result_keeps_its_fitness_and_a_reuse_of_it_does_not(blindfit, tmp_path):
    net = write_net(tmp_path / "net.pnml", [("a", 0, 1), ("b", 1, 2)])
    check = ("check", write_log(tmp_path / "log.csv", ["axb"]), "--model", net)
    old = blindfit.json(*check)
    del old["scores_unknown_events"]
    old["log_fitness"] = old["average_trace_fitness"] = 1.0
    old["cases"][0]["trace_fitness"] = old["variants"][0]["trace_fitness"] = 1.0
    (tmp_path / "old.json").write_text(json.dumps(old))
    blindfit("report", "old.json", "-o", "again.json")
    assert blindfit.json("report", "again.json")["log_fitness"] == 1
    assert blindfit.json(*check, "--reuse", "old.json")["log_fitness"] == 0.75


@pytest.mark.parametrize("method", ["replay", "alignments", "track"])
def test_every_summary_says_that_only_the_order_is_checked(blindfit, orders_net, tmp_path, method):
    log = write_log(tmp_path / "log.csv", [["Receive order"]])
    check = ("check", log, "--model", orders_net, "--method", method, "--engine", "clear")
    assert ORDER_ONLY in blindfit(*check, "--summary", "s.txt", "--report", "page.html").stdout
    blindfit(*check, "--summary", "s.json")
    assert all(ORDER_ONLY in (tmp_path / name).read_text() for name in ("s.txt", "s.json", "page.html"))


def test_the_model_owner_is_told_what_is_passed_over(blindfit, shared_data):
    notes = " ".join(blindfit("inspect", shared_data / "field" / "timers-and-lanes.bpmn").stderr.split())
    assert (
        "the conditions 'amount > 1000', 'amount <= 1000'; the lanes 'Clerk', 'Manager'; the timers '5 days'" in notes
    )
