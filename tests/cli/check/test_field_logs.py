"""The logs of ../shared/data/field give the outcomes that its README states."""

import pytest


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
    [("activity-key.xes", "among 'activity' with"), ("ocel1.jsonocel", "OCEL"), ("ocel1.xmlocel", "OCEL")],
)
def test_log_is_refused(blindfit, shared_data, command, log, words):
    assert words in blindfit.refusal(*command(log))
    assert words in blindfit.refusal("inspect", shared_data / "field" / log)
