"""--reuse takes from an earlier result what it holds."""

import csv
import json

import pytest
from peers import Relay
from serving import TRACES, A, B, C, Remote, Server, Trial, scores, write_log, write_net

NEW = [[A, B, B, C], ["Unheard of", A]]


def outcomes(result):
    def without(name, rows):
        return [{key: value for key, value in row.items() if key != name} for row in rows]

    figures = [result[name] for name in ("log_fitness", "average_trace_fitness", "missing_tokens", "causes")]
    return figures, without("reused", result["variants"]), without("attributes", result["cases"])


@pytest.mark.parametrize("method", ["replay", "alignments"])
@pytest.mark.parametrize("level", ["verdict", "counters", "events"])
def test_a_reuse_gives_the_result_of_a_whole_check(blindfit, orders_log, orders_net, method, level):
    options = ["-m", orders_net, "--engine", "clear", "--method", method, "--disclose", level]
    options += ["--end-activities", "Receive payment,Reject order"]
    blindfit("check", orders_log, *options, "--from", "2025-03-17", "-o", "late.json")
    reused = blindfit.json("check", orders_log, *options, "--reuse", "late.json")
    assert outcomes(reused) == outcomes(blindfit.json("check", orders_log, *options))
    assert {variant["reused"] for variant in reused["variants"]} == {True, False}
    (blindfit.folder / "reused.json").write_text(json.dumps(reused))
    assert "New variants" in blindfit("report", "reused.json", "--format", "text").stdout


def test_only_new_variants_are_paid_for_and_every_table_marks_them(blindfit):
    server = Server(blindfit, "--model", write_net(blindfit.folder / "ward.pnml"))
    remote = server.remote()
    remote.run(write_log(blindfit.folder / "log.csv"), "-o", "result.json")
    log = write_log(blindfit.folder / "log.csv", [TRACES[0], TRACES[0], *TRACES[2:], *NEW, TRACES[1]])
    assert remote.json(log, "--reuse", "result.json", "--dry-run")["offer"]["lanes_needed"] == 2
    remote.run(log, "--reuse", "result.json", "-o", "result.json", "-o", "cases.csv", "--deviations", "deviations.csv")
    assert [batch["lanes_spent"] for batch in server.events("batch", 2)] == [4, 2]
    marks = ["no", "new case", "no", "no", "new variant", "new variant", "new case"]
    result = json.loads((blindfit.folder / "result.json").read_text())
    assert [case["attributes"]["new"] for case in result["cases"]] == marks
    cases, deviations = (
        [*csv.DictReader((blindfit.folder / f"{name}.csv").read_text().splitlines())]
        for name in ("cases", "deviations")
    )
    assert [row["new"] for row in cases] == marks and {row["new"] for row in deviations} == set(marks)
    assert outcomes(result) == outcomes(remote.json(log))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (["--silent", B], "fingerprint"),
        (["--method", "alignments"], "--method was"),
        (["--disclose", "events"], "--disclose was counters, and is now events"),
        (["--token-cap", 1], "--token-cap"),
    ],
)
def test_a_result_of_another_model_or_method_gives_nothing(blindfit, change, words):
    check = ["check", write_log(blindfit.folder / "log.csv"), "-m", write_net(blindfit.folder / "ward.pnml")]
    check += ["--engine", "clear"]
    blindfit(*check, "-o", "earlier.json")
    done = blindfit(*check, *change, "--reuse", "earlier.json", "--format", "json")
    assert words in done.stderr and "nothing is taken" in done.stderr
    assert scores(json.loads(done.stdout)) == scores(blindfit.json(*check, *change))
    assert "not a result" in blindfit.refusal(*check, "--reuse", "ward.pnml")


def test_what_a_reuse_sends_follows_neither_earlier_outcomes_nor_the_models_names(blindfit):
    """The earlier results claim one fingerprint, but come from nets that fit and know different parts of the log."""
    server = Server(blindfit, "--model", write_net(blindfit.folder / "ward.pnml"))
    early, log = write_log(blindfit.folder / "early.csv"), write_log(blindfit.folder / "log.csv", [*TRACES, *NEW])
    patterns, verdicts = [], []
    for net in ([(A, 0, 1), (B, 1, 2), (C, 2, 3)], [(B, 0, 1), (A, 1, 2), (C, 2, 3)], [(A, 0, 1), (C, 1, 2)]):
        earlier = blindfit.json(
            "check", early, "-m", write_net(blindfit.folder / "other.pnml", net), "--engine", "clear"
        )
        earlier["evidence"]["model_fingerprint"] = server.events("model")[0]["fingerprint"]
        verdicts.append(tuple(case["trace_is_fit"] for case in earlier["cases"]))
        (blindfit.folder / "earlier.json").write_text(json.dumps(earlier))
        with Relay(server.address) as relay:
            Remote(blindfit, relay.address).run(log, "--reuse", "earlier.json", status=0 if len(net) == 3 else 2)
            patterns.append(relay.pattern())
    assert len(set(verdicts)) == 3 and patterns[0] == patterns[1] == patterns[2] != []
    assert [batch["lanes"] for batch in server.events("batch", 3)] == [2, 2, 2]


def test_a_result_from_a_server_keeps_its_salted_fingerprint_without_net(blindfit):
    trial = Trial(blindfit)
    remote = trial.serve().remote(*trial.credentials)
    remote.run(trial.log, "--without-net", "--output", "bare.json")
    assert all(variant["reused"] for variant in remote.json(trial.log, "--reuse", "bare.json")["variants"])
