"""How deviations are named, and that the causes account for every case that does not fit."""

import csv
import io
import json
import random
from datetime import datetime, timedelta

import pytest
from serving import Server, write_log, write_net

ALIGNED = ("--method", "alignments", "--disclose", "events")
STEPS = ["Order", "Check", "Confirm", "Pick", "Pack", "Ship", "Bill", "Close"]
START = datetime(2025, 3, 1, 8)


@pytest.fixture
def net(tmp_path):
    """The steps in a row, or else Order, Check and Reject."""
    return write_net(tmp_path / "net.pnml", [*((step, i, i + 1) for i, step in enumerate(STEPS)), ("Reject", 2, 8)])


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def deviations(blindfit, net, trace, *options):
    log = write_log(blindfit.folder / "log.csv", [trace])
    text = blindfit("check", log, "--model", net, "--engine", "clear", *options, "--deviations", "-").stdout
    return [(row["position"], row["activity"], row["kind"]) for row in rows_of(text)]


def plant(rng):
    """A trace, and each right way to name its fault: the position, activity, kind, and the start of the detail."""
    trace, at = STEPS.copy(), rng.randrange(3, 6)
    step, following = trace[at], trace[at + 1]
    match rng.randrange(9):
        case 0:
            del trace[at]
            return trace, [(at + 1, step, "skipped", f"was due before event {at + 1} ({following})")]
        case 1:
            trace[at : at + 2] = following, step
            return trace, [
                (at + 2, step, "out of order", f"belonged before event {at + 1} ({following})"),
                (at + 1, following, "out of order", f"belonged after event {at + 2} ({step})"),
            ]
        case 2:
            trace.insert(at + 2, trace.pop(at))
            return trace, [(at + 3, step, "out of order", f"belonged before event {at + 1} ({following})")]
        case 3:
            trace.insert(0, trace.pop(at))
            return trace, [(1, step, "out of order", f"belonged after event {at + 1} ({STEPS[at - 1]})")]
        case 4:
            again = at + rng.randrange(1, 3)
            trace.insert(again, step)
            return trace, [(again + 1, step, "repeated", f"already done as event {at + 1}")]
        case 5:
            rest = ", ".join(STEPS[at + 3 :] if at < 5 else STEPS[at + 2 :])
            done = len(STEPS) - rest.count(",") - 1
            return trace[:done], [(done + 1, trace[done - 1], "stopped early", f"one way to finish is {rest}")]
        case 6:
            trace.insert(at, "Reject")
            return trace, [(at + 1, "Reject", "extra", "")]
        case 7:
            trace.insert(at, "Phone")
            return trace, [(at + 1, "Phone", "not in the model", "")]
    return trace, []


def test_planted_faults_are_named_rightly_against_a_server(blindfit, net, tmp_path):
    rng = random.Random(13)
    planted = {f"SO-{number}": plant(rng) for number in range(200)}
    with (tmp_path / "log.csv").open("w") as file:
        file.write("case,activity,time,plant\n")
        for case, (trace, _) in planted.items():
            file.writelines(f"{case},{step},{START + timedelta(hours=i)},P{case[-1]}\n" for i, step in enumerate(trace))
    remote = Server(blindfit, "--model", net, *ALIGNED).remote()
    remote.run("log.csv", "--method", "alignments", "--keep-column", "plant", "--deviations", "deviations.csv")

    rows = rows_of((tmp_path / "deviations.csv").read_text())
    assert [row["case_id"] for row in rows] == [case for case, (_, namings) in planted.items() if namings]
    assert len({row["kind"] for row in rows}) == 6
    for row in rows:
        trace, namings = planted[row["case_id"]]
        position = int(row["position"])
        assert (position, row["activity"], row["kind"], row["detail"]) in namings, trace
        assert row["time"] == (START + timedelta(hours=min(position, len(trace)) - 1)).isoformat()
        assert row["plant"] == f"P{row['case_id'][-1]}"


def test_optional_steps_loops_and_short_exits_do_not_change_the_names(blindfit, orders_net, tmp_path):
    run = [
        "Receive order",
        "Check credit",
        "Confirm order",
        "Pack goods",
        "Send invoice",
        "Receive payment",
        "Ship order",
    ]
    expected = {(*run[:done],): (run[done - 1], "stopped early") for done in range(1, 7)}
    expected |= {(*run[: at + 1], *run[at:]): (run[at], "repeated") for at in range(7)}
    for swapped in [(run[1], run[0], *run[2:]), (run[0], run[2], run[1], *run[3:])]:
        expected[swapped] = ("Check credit", "out of order")
    log = write_log(tmp_path / "log.csv", [*expected, run])
    rows = rows_of(
        blindfit("check", log, "--model", orders_net, "--engine", "clear", *ALIGNED, "--deviations", "-").stdout
    )
    assert [(row["activity"], row["kind"]) for row in rows] == list(expected.values())


def test_one_case_can_have_several_deviations(blindfit, net):
    trace = ["Check", "Confirm", "Confirm", "Pick", "Pack", "Ship"]
    assert deviations(blindfit, net, trace, *ALIGNED) == [
        ("1", "Order", "skipped"),
        ("3", "Confirm", "repeated"),
        ("7", "Ship", "stopped early"),
    ]
    assert deviations(blindfit, net, trace, *ALIGNED, "--ongoing")[2:] == []


@pytest.mark.parametrize(
    ("trace", "options", "expected"),
    [
        (STEPS[:4], ("--disclose", "events"), [("5", "", "did not reach the end")]),
        (["Order", "Reject"], ("--disclose", "events"), [("2", "Reject", "not allowed")]),
        (STEPS[:4], (), [("", "", "missing tokens")]),
        (STEPS[:4], ("--disclose", "verdict"), [("", "", "unexplained")]),
        (STEPS[:4], ("--method", "alignments"), [("", "", "unexplained")]),
        ([*STEPS, "Phone"], ("--disclose", "verdict"), [("9", "Phone", "not in the model")]),
        ([*STEPS, "Phone"], ("--method", "alignments"), [("9", "Phone", "not in the model")]),
        (STEPS, (), []),
    ],
)
def test_without_alignments_a_case_gets_what_is_known(blindfit, net, trace, options, expected):
    assert deviations(blindfit, net, trace, *options) == expected


def test_replay_says_that_alignments_tell_more(blindfit, net, tmp_path):
    arguments = ("check", write_log(tmp_path / "log.csv", [STEPS[:4]]), "--model", net, "--engine", "clear")
    text = blindfit(*arguments, "--disclose", "events").stdout
    assert "1 case  Did not reach the end\n  Alignments name each deviation: check with --method alignments" in text
    assert "Alignments name" not in blindfit(*arguments, *ALIGNED).stdout


def test_deviations_use_the_logs_own_names(blindfit, net, tmp_path):
    (tmp_path / "map.csv").write_text("Gepackt,Pack\nVersandt,Ship\n")
    trace = [*STEPS[:4], "Versandt", "Versandt", *STEPS[6:]]
    assert deviations(blindfit, net, trace, *ALIGNED, "--activity-map", "map.csv") == [
        ("5", "Gepackt", "skipped"),
        ("6", "Versandt", "repeated"),
    ]
    ends = ("--activity-map", "map.csv", "--end-activities", "Versandt")
    assert deviations(blindfit, net, trace[:5], *ALIGNED, *ends)[-1] == ("6", "Versandt", "stopped early")


def test_the_terminal_accounts_for_the_causes_that_it_leaves_out(blindfit, net, tmp_path):
    log = write_log(tmp_path / "log.csv", [[*STEPS, f"Odd {number}"] for number in range(13)])
    text = blindfit("check", log, "--model", net, "--engine", "clear").stdout
    assert "Why 13 cases do not fit" in text
    assert "3 cases  None of these, but one of 3 rarer causes" in text


@pytest.mark.parametrize("options", [(), ("--disclose", "verdict"), ("--disclose", "events"), ALIGNED])
def test_on_sepsis_the_causes_cover_every_unfit_case(blindfit, shared_data, tmp_path, options):
    log, model = shared_data / "real" / "sepsis.xes.gz", shared_data / "real" / "sepsis-imf.pnml"
    blindfit("check", log, "--model", model, "--engine", "clear", *options, "-o", "r.json", "--deviations", "d.csv")
    result = json.loads((tmp_path / "r.json").read_text())
    unfit = {case["case_id"] for case in result["cases"] if not case["trace_is_fit"]}
    assert len(unfit) == 350
    assert {row["case_id"] for row in rows_of((tmp_path / "d.csv").read_text())} == unfit
    if options == ALIGNED:
        assert (result["causes"][0]["kind"], result["causes"][0]["activity"]) == ("skipped", "LacticAcid")
