"""`blindfit check` on the bundled example, whose counters are worked out by hand below."""

import csv
import gzip
import hashlib
import io
import json
import os

import pytest

COUNTERS = ("produced_tokens", "consumed_tokens", "missing_tokens", "remaining_tokens")
SEQUENCE = """<pnml><net id="n">
<place id="i"/><place id="p"/><place id="o"/>
<transition id="a"><name><text>{}</text></name></transition>
<transition id="b"><name><text>{}</text></name></transition>
<arc source="i" target="a"/><arc source="a" target="p"/><arc source="p" target="b"/><arc source="b" target="o"/>
</net></pnml>"""


@pytest.fixture
def orders(orders_log, orders_net):
    """The arguments of a check of the example."""
    return ("check", orders_log, "--model", orders_net, "--engine", "clear")


@pytest.fixture
def small(tmp_path):
    """Writes a log and a net of two activities in sequence, and gives the arguments of their check."""

    def write(log, first="a", second="b"):
        (tmp_path / "log.csv").write_text(log)
        (tmp_path / "net.pnml").write_text(SEQUENCE.format(first, second))
        return ("check", "log.csv", "--model", "net.pnml", "--engine", "clear")

    return write


def by_id(result):
    return {case["case_id"]: case for case in result["cases"]}


def counters(case):
    return tuple(case[name] for name in COUNTERS)


def test_json_has_the_counters_of_each_case_in_log_order(blindfit, orders, orders_log):
    result = blindfit.json(*orders)
    rows = csv.DictReader(orders_log.read_text().splitlines())
    assert list(by_id(result)) == list(dict.fromkeys(row["Case ID"] for row in rows))
    cases = by_id(result)
    assert (counters(cases["SO-1001"]), cases["SO-1001"]["trace_is_fit"]) == ((9, 9, 0, 0), True)
    assert (counters(cases["SO-1002"]), cases["SO-1002"]["trace_is_fit"]) == ((9, 9, 1, 1), False)  # Shipped unpaid.
    assert counters(cases["SO-1009"]) == (7, 8, 2, 1)  # Never confirmed.
    assert cases["SO-1009"]["trace_fitness"] == pytest.approx((6 / 8 + 6 / 7) / 2)
    assert cases["SO-1017"]["unknown_events"] == 1

    produced, consumed, missing, remaining = map(sum, zip(*map(counters, result["cases"]), strict=True))
    assert counters(result) == (produced, consumed, 16, 13)
    unknown = sum(case["unknown_events"] for case in result["cases"])
    assert result["log_fitness"] == pytest.approx(
        1 - (missing + unknown) / (consumed + unknown) / 2 - (remaining + unknown) / (produced + unknown) / 2
    )
    assert result["average_trace_fitness"] == pytest.approx(sum(c["trace_fitness"] for c in result["cases"]) / 60)
    assert result["percentage_of_fitting_traces"] == pytest.approx(100 * 47 / 60)
    assert result["stats"].keys() == {"seconds", "bytes_sent", "bytes_received", "rounds"}


def test_csv_says_what_json_says(blindfit, orders):
    options = (*orders, "--disclose", "events", "--keep-column", "Region")
    rows = list(csv.DictReader(io.StringIO(blindfit(*options, "--format", "csv").stdout)))
    for row, case in zip(rows, blindfit.json(*options)["cases"], strict=True):
        assert (row["case_id"], row["Region"]) == (case["case_id"], case["attributes"]["Region"])
        assert [int(event) for event in row["deviating_events"].split()] == case["deviating_events"]
        for name in ("trace_is_fit", "trace_fitness", *COUNTERS, "unknown_events", "ongoing", "variant"):
            assert json.loads(row[name]) == case[name]


def test_the_summary_lists_the_worst_cases_first_and_suggests_a_near_match(blindfit, orders):
    text = blindfit(*orders).stdout
    assert "60 cases, 385 events, 14 variants" in text
    assert "47 of 60 (78.3%)" in text
    assert [line.split()[0] for line in text.splitlines() if line.startswith("  SO-")][:2] == ["SO-1040", "SO-1017"]
    assert "'Send invoices': 2 events; spelt much like the model's 'Send invoice'" in text
    assert "\x1b" not in text


def test_the_ending_of_the_output_chooses_the_format(blindfit, orders, tmp_path):
    for name, start in (("r.json", "{"), ("r.CSV", "case_id,"), ("r.txt", str(orders[1]))):
        assert blindfit(*orders, "--output", name).stdout == ""
        assert (tmp_path / name).read_text().startswith(start)
    blindfit(*orders, "-o", "r.tsv", "--format", "csv")
    assert (tmp_path / "r.tsv").is_file()
    blindfit(*orders, "-o", "r.json", "--format", "csv")
    assert (tmp_path / "r.json").read_text().startswith("case_id,")


def test_fail_under_sets_the_exit_status_and_still_gives_the_result(blindfit, orders):
    fitness = blindfit.json(*orders)["log_fitness"]
    blindfit(*orders, "--fail-under", fitness)
    done = blindfit(*orders, "--fail-under", fitness + 1e-9, "--quiet", status=1)
    assert "Log fitness" in done.stdout
    assert "is below --fail-under" in done.stderr


def test_each_disclosure_level_leaves_null_what_it_withholds(blindfit, orders):
    verdict, counted, events, markings = (
        blindfit.json(*orders, "--disclose", level) for level in ("verdict", "counters", "events", "markings")
    )
    assert (verdict["log_fitness"], verdict["average_trace_fitness"], verdict["net"]) == (None, None, None)
    assert {(*counters(case), case["trace_fitness"]) for case in verdict["cases"]} == {(None,) * 5}
    assert [case["trace_is_fit"] for case in verdict["cases"]] == [case["trace_is_fit"] for case in counted["cases"]]
    assert by_id(counted)["SO-1009"]["deviating_events"] is None
    assert by_id(events)["SO-1009"]["deviating_events"] == [2, 3]
    assert events["variants"][0]["markings"] is None
    assert [sum(marking) for marking in markings["variants"][0]["markings"]] == [1, 1, 2, 2, 2, 2, 1]
    assert "verdicts only" in blindfit.refusal(*orders, "--disclose", "verdict", "--fail-under", "0.5")
    assert "left out by --disclose verdict" in blindfit(*orders, "--disclose", "verdict").stdout


def test_a_local_result_has_the_tokens_of_each_place(blindfit, orders):
    places = {p["id"]: (p["missing_tokens"], p["remaining_tokens"]) for p in blindfit.json(*orders)["net"]["places"]}
    assert {name: tokens for name, tokens in places.items() if tokens != (0, 0)} == {
        "cleared": (0, 2),
        "to_pack": (3, 0),
        "to_bill": (3, 2),
        "billed": (2, 4),
        "paid": (8, 4),
        "end": (0, 1),
    }
    assert blindfit.json(*orders, "--without-net")["net"] is None


@pytest.mark.parametrize("options", [(), ("--ongoing",), ("--token-cap", 1)])
def test_the_places_of_a_real_net_add_up_to_the_totals(blindfit, shared_data, options):
    log, net = shared_data / "real" / "sepsis.xes.gz", shared_data / "real" / "sepsis-imf.pnml"
    result = blindfit.json("check", log, "--model", net, "--engine", "clear", *options)
    assert result["missing_tokens"] > 0
    for name in ("missing_tokens", "remaining_tokens"):
        assert sum(place[name] for place in result["net"]["places"]) == result[name]


def test_explain_prints_markings_only_for_whoever_may_see_them(blindfit, small):
    check = small("case,activity\n1,a\n1,b\n1,b\n")
    steps = [line.split() for line in blindfit(*check, "--explain").stdout.splitlines() if "[" in line]
    assert steps == [["1", "a", "[p]"], ["2", "b", "[o]"], ["3", "b", "[o=2]", "lacked", "tokens"]]
    done = blindfit(*check, "--explain", "--disclose", "markings", "--format", "json")
    first = json.loads(done.stdout)["variants"][0]["markings"][0]
    assert f"[{' '.join(map(str, first))}]" in done.stderr
    assert "--disclose markings" in blindfit.refusal(*check, "--explain", "--disclose", "verdict")


def test_the_evidence_ties_a_result_to_its_inputs(blindfit, orders, orders_log, orders_net):
    evidence = blindfit.json(*orders, "--token-cap", 2, "--ignore-activity", "Send invoices")["evidence"]
    assert evidence["log_sha256"] == hashlib.sha256(orders_log.read_bytes()).hexdigest()
    assert blindfit("--version").stdout == f"blindfit {evidence['version']}\n"
    assert evidence["options"].items() >= {"token-cap": "2", "ignore-activity": "Send invoices"}.items()
    blindfit(*orders, "--expect-model", evidence["model_fingerprint"])
    other = blindfit.refusal(*orders, "--silent", "Check credit", "--expect-model", evidence["model_fingerprint"])
    assert "fingerprint" in other


def test_unfinished_cases_owe_no_final_marking(blindfit, small):
    check = small('case,activity\nopen,a\nearly,"b, then"\n', second="b, then")
    assert [case["trace_is_fit"] for case in blindfit.json(*check)["cases"]] == [False, False]
    cases = by_id(blindfit.json(*check, "--ongoing"))
    assert (cases["open"]["trace_is_fit"], cases["early"]["remaining_tokens"]) == (True, 0)
    for ends, ongoing in (("b, then", [True, False]), ("x,a", [False, True])):
        assert [case["ongoing"] for case in blindfit.json(*check, "--end-activities", ends)["cases"]] == ongoing


def test_the_token_cap_freezes_what_is_above_it(blindfit, small):
    check = small("case,activity\n1,a\n1,a\n1,b\n1,b\n")
    assert blindfit.json(*check)["missing_tokens"] == 1
    assert blindfit.json(*check, "--token-cap", 1)["missing_tokens"] == 2


def test_batches_and_jobs_do_not_change_the_result(blindfit, orders):
    assert blindfit.json(*orders, "--lanes", 2, "--jobs", 3)["cases"] == blindfit.json(*orders)["cases"]
    assert "longest trace" in blindfit.refusal(*orders, "--pad-steps", 9)


def test_the_activity_map_and_the_scope_reach_the_reader(blindfit, orders, tmp_path):
    (tmp_path / "map.csv").write_text("Send invoices,Send invoice\n")
    mapped = blindfit.json(*orders, "--activity-map", "map.csv")
    assert (mapped["unknown_activities"], by_id(mapped)["SO-1017"]["trace_is_fit"]) == ([], True)
    day = blindfit.json(*orders, "--from", "2025-03-04 00:00", "--to", "2025-03-04 23:00")
    assert list(by_id(day)) == ["SO-1006", "SO-1005", "SO-1004"]


def test_a_map_can_ignore_activities(blindfit, orders, tmp_path):
    (tmp_path / "map.csv").write_text("Send invoices,Send invoice\nCheck credit, (Ignore)\nPack goods,(ignore)\n")
    (tmp_path / "old.csv").write_text("Send invoices,Send invoice\n")
    by_flags = ("--activity-map", "old.csv", "--ignore-activity", "Check credit", "--ignore-activity", "Pack goods")
    expected = blindfit.json(*orders, *by_flags)["cases"]
    assert expected != blindfit.json(*orders, "--activity-map", "old.csv")["cases"]
    assert blindfit.json(*orders, "--activity-map", "map.csv")["cases"] == expected
    blindfit(*orders, "--activity-map", "map.csv", "--dry-run", "--write-map", "next.csv")
    assert blindfit.json(*orders, "--activity-map", "next.csv")["cases"] == expected
    (tmp_path / "swapped.csv").write_text("Model,Log\nSend invoice,Send invoices\n(ignore),Check credit\n")
    assert blindfit.json(*orders, "--activity-map", "swapped.csv", *by_flags[-2:])["cases"] == expected
    ended = blindfit(*orders, "--activity-map", "map.csv", "--end-activities", "Pack goods")
    assert "names 'Pack goods', which the log does not have" in ended.stderr


def test_column_options_reach_the_reader(blindfit, small, tmp_path):
    check = small("")
    rows = ["k|w|t|s", "1|é|01/03/2024|complete", "1|a|02/01/2024|complete", "1|a|03/03/2024|start", "|a|x|y"]
    (tmp_path / "net.pnml").write_text(SEQUENCE.format("a", "é"), encoding="utf-8")
    (tmp_path / "log.csv").write_text("\n".join(rows), encoding="windows-1252")
    options = ["--separator", "|", "--encoding", "windows-1252", "--skip-bad-rows", "--case-column", "k"]
    options += ["--activity-column", "w", "--timestamp-column", "t", "--lifecycle-column", "s"]

    def trace(*more):
        return blindfit.json(*check, *options, *more)["variants"][0]["trace"]

    assert trace("--timestamp-format", "day-first") == ["a", "é"]
    assert trace("--timestamp-format", "month-first") == ["é", "a"]
    assert trace("--timestamp-format", "day-first", "--lifecycle", "all") == ["a", "é", "a"]


def test_marking_options_reach_the_reader(blindfit, small):
    check = small("case,activity\n1,b\n1,b\n")
    assert counters(blindfit.json(*check, "--initial-marking", "p=2", "--final-marking", "o=2")) == (4, 4, 0, 0)
    assert "whole number" in blindfit.refusal(*check, "--final-marking", "o=many")


def test_a_model_with_lifecycle_labels_has_the_log_read_to_suit_it(blindfit, small):
    check = small("case,activity,lifecycle:transition\n1,a,start\n1,a,complete\n", "a+start", "a+complete")
    result = blindfit.json(*check)
    assert (result["log_fitness"], result["evidence"]["options"]["lifecycle"]) == (1, "label")
    assert "no label in common" in blindfit.refusal(*check, "--lifecycle", "complete")


def test_a_log_may_come_gzipped_on_standard_input(blindfit, orders, orders_log, tmp_path):
    (tmp_path / "log.gz").write_bytes(gzip.compress(orders_log.read_bytes()))
    with (tmp_path / "log.gz").open("rb") as log:
        assert blindfit.json("check", "-", *orders[2:], stdin=log)["cases"] == blindfit.json(*orders)["cases"]


def test_a_dry_run_names_unmatched_activities_and_writes_nothing(blindfit, small, tmp_path):
    check = small("case,activity\n1,a\n1,B\n")
    text = blindfit(*check, "--dry-run", "--output", "r.json", "--report", "r.html").stdout
    assert "'B': 1 event; spelt much like the model's 'b'" in text
    assert "that the log lacks\n  'b'" in text
    assert {path.name for path in tmp_path.iterdir()} == {"log.csv", "net.pnml"}


def test_a_failed_check_leaves_an_earlier_result_as_it_was(blindfit, small, tmp_path):
    (tmp_path / "r.json").write_text("earlier")
    assert "no label in common" in blindfit.refusal(*small("case,activity\n1,x\n"), "--output", "r.json")
    assert (tmp_path / "r.json").read_text() == "earlier"


def test_an_output_never_replaces_an_input_or_another_output(blindfit, small, tmp_path):
    check = small("case,activity\n1,a\n")
    (tmp_path / "link.csv").symlink_to("log.csv")
    for options in (["-o", "./log.csv"], ["-o", "link.csv"], ["--report", "net.pnml"], ["-o", "r", "--report", "r"]):
        assert "would overwrite" in blindfit.refusal(*check, *options)
    assert (tmp_path / "log.csv").read_text() == "case,activity\n1,a\n"
    assert "nowhere/r.json" in blindfit.refusal(*check, "--output", "nowhere/r.json")


def test_a_full_disk_is_an_error(blindfit, orders):
    with open("/dev/full", "w") as full:
        assert "cannot write to standard output" in blindfit(*orders, stdout=full, status=2).stderr


def test_a_reader_that_closes_the_pipe_costs_neither_the_report_nor_the_verdict(blindfit, orders, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        done = blindfit(*orders, "--report", "r.html", "--fail-under", 1, stdout=pipe, status=1)
    assert ("error" in done.stderr, (tmp_path / "r.html").exists()) == (False, True)


def test_labels_cannot_steer_a_terminal_or_a_spreadsheet(blindfit, small):
    check = small('case,activity,note\n=1+1,a,@SUM(1)\n"\x1b[2J",<script>\x1b[0m,+x\n')
    done = blindfit(*check, "--explain")
    assert "\x1b" not in done.stdout + done.stderr
    rows = list(csv.DictReader(io.StringIO(blindfit(*check, "--keep-column", "note", "--format", "csv").stdout)))
    assert (rows[0]["case_id"], rows[0]["note"], rows[1]["note"]) == ("'=1+1", "'@SUM(1)", "'+x")
    assert list(by_id(blindfit.json(*check))) == ["=1+1", "\x1b[2J"]


def test_without_net_leaves_no_part_of_the_net_anywhere(blindfit, tmp_path):
    places = "".join(f'<place id="secret_{name}"/>' for name in "abc")
    (tmp_path / "net.pnml").write_text(
        f'<pnml><net id="n">{places}<transition id="t"><name><text>a</text></name></transition>'
        '<arc source="secret_a" target="t"/><arc source="t" target="secret_b"/></net></pnml>'
    )
    (tmp_path / "log.csv").write_text("case,activity\n1,a\n")
    for counting in ("standard", "paper"):
        check = ["check", "log.csv", "-m", "net.pnml", "--engine", "clear", "--initial-marking", "secret_a"]
        check += ["--counting", counting]
        whole = blindfit.json(*check)
        assert all("secret_" in str(whole[part]) for part in ("net", "notes", "evidence"))
        assert "secret_" not in str(blindfit.json(*check, "--without-net"))
        older = {name: value for name, value in whole.items() if name != "net_notes"}
        for saved in (whole, older):
            assert "secret_" not in blindfit("report", "-", "--without-net", input=json.dumps(saved)).stdout


def test_without_net_leaves_no_unsalted_fingerprint_anywhere(blindfit, orders_log, orders_net, tmp_path):
    check = ["check", orders_log, "--model", orders_net, "--engine", "clear"]
    blindfit(*check, "--silent", "Check credit", "--output", "other.json")
    whole = blindfit.json(*check, "--reuse", "other.json")
    other = json.loads((tmp_path / "other.json").read_text())
    digests = [each["evidence"]["model_fingerprint"].removeprefix("sha256:")[:32] for each in (whole, other)]
    whole["notes"].append({"level": "warning", "text": f"its model had the fingerprint 'sha256:{digests[1]}'"})
    (tmp_path / "whole.json").write_text(json.dumps(whole))

    texts = [str(blindfit.json(*check, "--dry-run", "--without-net"))]
    for command in ([*check, "--reuse", "other.json"], ["report", "whole.json"]):
        for summary in ("summary.txt", "summary.json"):
            blindfit(*command, "--without-net", "--output", "bare.json", "--report", "bare.html", "--summary", summary)
            texts += [(tmp_path / name).read_text() for name in ("bare.json", "bare.html", summary)]
    assert not any(digest in text for digest in digests for text in texts)
    assert "nothing is taken from the result" in blindfit(*check, "--reuse", "bare.json").stderr


@pytest.mark.slow
def test_a_result_of_over_2_gib_is_read(blindfit, orders_log, orders_net, tmp_path):
    check = ["check", orders_log, "--model", orders_net, "--engine", "clear"]
    blindfit(*check, "--output", "large.json")
    expected = blindfit.json("report", "large.json")
    os.truncate(tmp_path / "large.json", (2 << 30) + 1)  # Zeros take no disk, and the parser stops at the first.
    assert blindfit.json("report", "large.json") == expected
    assert all(variant["reused"] for variant in blindfit.json(*check, "--reuse", "large.json")["variants"])


def test_what_is_no_result_is_not_read_to_its_end(blindfit):
    assert "not a result" in blindfit.refusal("report", "/dev/zero")
