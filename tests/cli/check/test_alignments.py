"""Alignments as the command writes them."""

import csv
import io

import pytest
from serving import A, B, C, write_log, write_net
from tfhe_support import has_tfhe


@pytest.fixture
def check(blindfit):
    log = write_log(blindfit.folder / "log.csv", [[A, B, C], [A, C], [A, "=Other", B, C], [A]])
    return ["check", log, "--model", write_net(blindfit.folder / "net.pnml"), "--method", "alignments"]


def test_long_skips_before_a_wide_choice_are_named_under_encryption(blindfit):
    """The routes' codes are near an output's limit, and their squares add up to over 32 bits."""
    steps = [("z", 0, 1), ("y", 1, 2), ("x", 2, 3), *((f"a{number}", 3, 4) for number in range(27))]
    net = write_net(blindfit.folder / "net.pnml", steps)
    log = write_log(blindfit.folder / "log.csv", [["a0"]])
    for engine in ("clear", "bfv"):
        options = ("--method", "alignments", "--disclose", "events", "--engine", engine)
        (variant,) = blindfit.json("check", log, "--model", net, *options)["variants"]
        assert variant["alignment"] == [[None, "z"], [None, "y"], [None, "x"], ["a0", "a0"]]


def test_each_level_adds_to_the_one_before(blindfit, check):
    verdict, counters, events = (
        blindfit.json(*check, "--disclose", each) for each in ("verdict", "counters", "events")
    )
    assert [case["trace_is_fit"] for case in verdict["cases"]] == [True, False, False, False]
    assert {verdict["log_fitness"], verdict["cases"][1]["cost"], verdict["cases"][1]["optimal"]} == {None}
    assert [(case["cost"], case["optimal"]) for case in counters["cases"]] == [(n, True) for n in (0, 1, 1, 2)]
    assert counters["log_fitness"] == pytest.approx(1 - 4 / 22)
    assert {
        counters["missing_tokens"],
        counters["cases"][1]["produced_tokens"],
        counters["variants"][1]["alignment"],
    } == {None}
    assert events["variants"][1]["alignment"] == [[A, A], [None, B], [C, C]]
    assert events["variants"][2]["alignment"] == [[A, A], ["=Other", None], [B, B], [C, C]]
    assert (events["version"], events["method"], events["net"]) == (2, "alignments", None)


def test_an_ongoing_case_is_told_what_may_come_next(blindfit, check):
    options = ["--disclose", "events", "--end-activities", C]
    rows = list(csv.DictReader(io.StringIO(blindfit(*check, *options, "--format", "csv").stdout)))
    assert [(row["cost"], row["causes"], row["next_activities"]) for row in rows] == [
        ("0", "", ""),
        ("1", f"Skipped: {B}", ""),
        ("1", "Not in the model: =Other", ""),
        ("0", "", B),
    ]
    assert [case["next_activities"] for case in blindfit.json(*check, *options)["cases"]] == [None, None, None, [B]]
    text = blindfit(*check, *options, "--explain").stdout
    assert f"May come next: '{B}'" in text and f"{B}  <- skipped" in text


def test_the_summary_names_the_deviations(blindfit, check):
    text = blindfit(*check, "--disclose", "events").stdout
    assert f"Skipped: {B}" in text and f"Stopped early after {A}" in text
    assert "not in the model: =Other (event 2)" in text


def test_what_does_not_go_with_alignments_is_named(blindfit, check):
    assert "--disclose events" in blindfit.refusal(*check, "--disclose", "markings")
    assert "--disclose events" in blindfit.refusal(*check, "--explain")
    assert "were not used" in blindfit(*check, "--counting", "paper").stderr
    if has_tfhe(blindfit.binary):
        assert "tfhe engine cannot run --method alignments" in blindfit.refusal(*check, "--engine", "tfhe")


def test_inspect_gives_the_states_and_the_cost_or_the_reason(blindfit, check):
    found = blindfit.json("inspect", "net.pnml")["alignments"]
    assert (found["states"], found["edges"]) == (4, 3) and found["traffic_per_step"][0]["bytes_sent"] > 0
    write_net(blindfit.folder / "broken.pnml", [(A, 0, 1), (B, 2, 3)])
    assert "no run" in blindfit.json("inspect", "broken.pnml")["alignments"]["problem"]
    assert "--method replay" in blindfit.refusal("inspect", "broken.pnml", "--method", "alignments")
