"""The logs of ../shared/data/field give the outcomes that its README states."""

import pytest
from serving import write_net


@pytest.fixture
def command(shared_data):
    folder = shared_data / "field"
    return lambda log, model="seq.pnml": ["check", folder / log, "--model", folder / model, "--engine", "clear"]


@pytest.mark.parametrize(
    ("log", "options", "note"),
    [
        ("tie-start.csv", [], "start times ordered"),
        ("newest-first-ties.csv", [], "newest first"),
        ("bupar-order.csv", [], "'.order' ordered"),
        ("sap.csv", [], "date 'UDATE', time 'UTIME'"),
        ("date-hhmmss.csv", [], "date 'Date', time 'Time'"),
        ("slash-time.csv", [], ""),
        ("pm-first.csv", ["--timestamp-format", "%Y-%m-%d %p %I:%M"], ""),
        ("no-last-newline.csv", ["--encoding", "windows-1258"], ""),
        ("lifecycle-started-completed.csv", [], "dropped 3 of 6"),
        ("pm-nan.xes", [], ""),
        ("na-lifecycle.csv", [], ""),
        ("camunda-history.csv", [], ""),
        ("running.csv", ["--ongoing"], "started but not completed"),
        ("zeebe.csv", [], "lifecycle of Zeebe 'intent'"),
        ("servicenow-metric.csv", ["--case-column", "id", "--activity-column", "value"], "period in a state"),
        ("sap-list.txt", [], "skipped rules"),
        ("salesforce-footer.csv", ["--activity-column", "New Value"], "text in 5 rows"),
    ],
)
def test_log_fits_with_no_warning(blindfit, command, log, options, note):
    assert blindfit.json(*command(log), *options)["percentage_of_fitting_traces"] == 100
    told = blindfit(*command(log), *options).stderr
    assert note in told and "warning" not in told


def test_net_in_latin_1_fits(blindfit, command):
    assert blindfit.json(*command("ok.csv", "latin-1.pnml"))["percentage_of_fitting_traces"] == 100


@pytest.mark.parametrize(
    ("log", "words"),
    [("mixed-precision.csv", "unknown in 1 case"), ("placeholder-dates.csv", "'1900-01-01', '1970-01-01'")],
)
def test_unknown_order_brings_a_warning(blindfit, command, log, words):
    assert any(line.startswith("warning") and words in line for line in blindfit(*command(log)).stderr.splitlines())


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ("activity-key.xes", "among 'activity' with"),
        ("ocel1.jsonocel", "OCEL"),
        ("ocel1.xmlocel", "OCEL"),
        ("twelve-hour.csv", "12-hour clock"),
        ("one-column.xlsx", "a whole CSV"),
    ],
)
def test_log_is_refused(blindfit, shared_data, command, log, words):
    assert words in blindfit.refusal(*command(log))
    assert words in blindfit.refusal("inspect", shared_data / "field" / log)


@pytest.mark.parametrize("options", [[], ["--method", "alignments"], ["--disclose", "verdict"]])
@pytest.mark.parametrize(
    ("log", "model", "fits"),
    [
        ("camunda-cancelled.csv", "claim.bpmn", [True, True, False]),
        ("camunda-all-nodes.csv", "claim.bpmn", [True]),
        ("no-sink.csv", "empty-final.pnml", [True, False]),
        ("pm-redos.csv", "pm-redos.ptml", [True, True, False]),
        ("skip.csv", "multi-instance.bpmn", [True, True]),
        ("skip.csv", "default-flow.bpmn", [True, True]),
        ("timers-and-lanes.csv", "timers-and-lanes.bpmn", [True, True, True]),
    ],
)
def test_just_the_right_cases_fit_under_encryption(blindfit, command, log, model, fits, options):
    result = blindfit.json(*command(log, model)[:4], *options)
    assert [case["trace_is_fit"] for case in result["cases"]] == fits


def test_the_result_says_what_was_not_checked(blindfit, command):
    told = blindfit(*command("timers-and-lanes.csv", "timers-and-lanes.bpmn"))
    assert "Only the order of steps is checked" in told.stdout and "the timers '5 days'" in " ".join(
        told.stderr.split()
    )


def test_an_unknown_activity_fails_both_thresholds(blindfit, command):
    cases = blindfit.json(*command("unknown-activity.csv"))["cases"]
    assert cases and not any(case["trace_is_fit"] or case["trace_fitness"] == 1 for case in cases)
    for threshold in (["--min-fitting", 100], ["--fail-under", 1]):
        blindfit(*command("unknown-activity.csv"), *threshold, status=1)


def test_the_state_that_a_row_leaves_is_no_lifecycle(blindfit, command):
    check = [*command("jira-from-to.csv", "jira.pnml"), "--case-column", "Issue", "--activity-column", "To"]
    assert [len(variant["trace"]) for variant in blindfit.json(*check)["variants"]] == [3, 4]
    assert "lifecycle" not in blindfit(*check).stderr


def test_a_log_of_ids_and_one_of_events_are_named_as_such(blindfit, command):
    assert "holds the ids of" in blindfit.refusal(*command("ids.csv", "ids.bpmn"))
    assert "--visible-events" in blindfit(*command("ok.csv", "named-events.bpmn")).stderr
    assert "mean a choice" in blindfit.refusal(*command("one.csv", "task-loop.bpmn"))


@pytest.fixture
def cases_in(blindfit, shared_data, tmp_path):
    """By id, the traces of a log that has no model in the folder, and what was said of it."""

    def read(log, *options):
        activities = blindfit.json("inspect", shared_data / "field" / log, *options)["activities"]
        net = write_net(tmp_path / "net.pnml", [(each["name"], 0, 1) for each in activities])
        result = blindfit.json("check", shared_data / "field" / log, "--model", net, "--engine", "clear", *options)
        traces = {case["case_id"]: result["variants"][case["variant"]]["trace"] for case in result["cases"]}
        return traces, " ".join(note["text"] for note in result["notes"])

    return read


def test_columns_styles_and_keys_are_read_as_meant(cases_in):
    traces, notes = cases_in("order-column.csv")
    assert traces == {"ok": ["Receive order", "Review feasibility"]} and "took 'order' for the case" in notes
    assert all(case.isdigit() for case in cases_in("alternate-styles.xlsx")[0])
    assert cases_in("spaced-classifier.xes", "--classifier", "Code")[0] == {"1": ["A"]}
