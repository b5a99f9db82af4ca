"""Several outputs of one check, the same from a saved result, the summary for others, and the thresholds."""

import csv
import json

import pytest
from serving import A, B, C, write_log, write_net

FILES = ("r.csv", "r.html", "r.txt", "d.csv", "s.txt")


@pytest.fixture
def check(blindfit, orders_log, orders_net):
    def run(*options, **settings):
        return blindfit("check", orders_log, "--model", orders_net, "--engine", "clear", *options, **settings)

    return run


def outputs(prefix):
    flags = ("-o", "-o", "-o", "--deviations", "--summary")
    return [word for flag, name in zip(flags, FILES, strict=True) for word in (flag, prefix + name)]


@pytest.mark.parametrize("method", ["replay", "alignments"])
def test_a_saved_result_gives_every_output_of_the_check(blindfit, check, tmp_path, method):
    check("--method", method, "--disclose", "events", "--keep-column", "Region", "-o", "r.json", *outputs("first-"))
    blindfit("report", "r.json", "-o", "again.json", *outputs("second-"))
    for name in FILES:
        assert (tmp_path / f"second-{name}").read_text() == (tmp_path / f"first-{name}").read_text(), name
    assert (tmp_path / "again.json").read_text() == (tmp_path / "r.json").read_text()
    assert (tmp_path / "first-d.csv").read_text().startswith("case_id,position,time,activity,kind,detail,Region\n")
    resaved = json.dumps(json.loads((tmp_path / "r.json").read_text()), sort_keys=True, indent=1)
    assert blindfit("report", "-", input=resaved).stdout == (tmp_path / "first-r.html").read_text()
    assert "<html" not in blindfit("report", "r.json", "--deviations", "d.csv").stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("-o", "a.json", "-o", "b.csv", "--format", "json"), "--format is for one --output"),
        (("-o", "a.csv", "--deviations", "a.csv"), "would overwrite"),
        (("--deviations", "a.xlsx"), "--deviations writes CSV"),
        (("--summary", "a.pdf"), "--summary writes text or JSON"),
        (("--summary", "-", "--format", "json"), "no room for two"),
        (("--min-fitting", "101"), "--min-fitting"),
    ],
)
def test_outputs_that_cannot_be_written_are_refused_first(check, tmp_path, options, message):
    assert message in check(*options, status=2).stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("member", ["log_fitness", "average_trace_fitness", "percentage_of_fitting_traces"])
def test_a_headline_that_contradicts_the_cases_is_refused(blindfit, check, tmp_path, member):
    result = json.loads(check("--format", "json").stdout)
    (tmp_path / "r.json").write_text(json.dumps({**result, member: 1.0}))
    assert f"{member} contradicts its cases" in blindfit.refusal("report", "r.json", "-o", "page.html")
    assert not (tmp_path / "page.html").exists()


def test_a_list_of_unknown_activities_that_contradicts_the_cases_is_refused(blindfit, check):
    edited = json.dumps({**json.loads(check("--format", "json").stdout), "unknown_activities": []})
    assert "unknown_activities contradicts" in blindfit("report", "-", input=edited, status=2).stderr


def test_the_summary_names_nothing_of_the_log(check, orders_log, tmp_path):
    (tmp_path / "map.csv").write_text("Send invoices,Send invoice\n")
    scope = ("--activity-map", "map.csv", "--ignore-activity", "Reject order", "--end-activities", "Ship order")
    options = (*scope, "--from", "2025-03-04", "--keep-column", "Region", "--disclose", "events", "-o", "r.json")
    check(*options, "--summary", "s.json")
    text = check(*options, "--summary", "-").stdout
    result, summary = (json.loads((tmp_path / name).read_text()) for name in ("r.json", "s.json"))
    assert summary["cases"] == len(result["cases"])
    assert summary["log_fitness"] == round(result["log_fitness"], 2)
    assert summary["percentage_of_fitting_traces"] == round(result["percentage_of_fitting_traces"])
    assert (summary["scope"]["from"], summary["scope"]["ignore-activity"]) == ("2025-03-04", "used")
    with orders_log.open() as file:
        private = {field for row in csv.reader(file) for field in row} | {
            "orders.csv",
            result["evidence"]["log_sha256"],
        }
    for form in (text, json.dumps(summary)):
        assert result["evidence"]["model_fingerprint"] in form
        assert "own word" in form and "cheated" in form
        assert [word for word in private if word in form] == []


@pytest.mark.parametrize("level", ["verdict", "counters", "events", "markings"])
def test_min_fitting_sets_the_exit_status_at_every_level(blindfit, tmp_path, level):
    log = write_log(tmp_path / "log.csv", [[A, B, C]] * 3 + [[A, C]])
    arguments = ("check", log, "--model", write_net(tmp_path / "net.pnml"), "--engine", "clear", "--disclose", level)
    blindfit(*arguments, "--min-fitting", "75")
    assert "75% of the cases fit" in blindfit(*arguments, "--min-fitting", "75.1", "-o", "r.json", status=1).stderr
    blindfit("report", "r.json", "--min-fitting", "76", status=1)


def test_a_perfect_fitness_by_the_papers_counting_with_no_fitting_case_is_pointed_out(blindfit, tmp_path):
    log = write_log(tmp_path / "log.csv", [[A, B, C, "Phone"]])
    arguments = ("check", log, "--model", write_net(tmp_path / "net.pnml"), "--counting", "paper")
    assert "0% of the cases fit; --min-fitting" in blindfit(*arguments, "--fail-under", "1").stderr
    blindfit(*arguments, "--fail-under", "1", "--min-fitting", "1", status=1)


def test_a_dry_run_writes_a_map_that_a_check_takes(blindfit, tmp_path):
    net = write_net(tmp_path / "net.pnml", [("Pack", 0, 1), ("Release A", 1, 2), ("Archive", 1, 2)])
    log = write_log(tmp_path / "log.csv", [["Packed", "Release A"], ["Packed", "Release B"], ["Packed", "=File"]])
    arguments = ("check", log, "--model", net, "--engine", "clear")
    assert "--dry-run" in blindfit.refusal(*arguments, "--write-map", "map.csv")
    blindfit(*arguments, "--dry-run", "--write-map", "map.csv")
    form = (tmp_path / "map.csv").read_text()
    pairs = {(row["log"], row["model"]) for row in csv.DictReader(form.splitlines())}
    assert pairs == {("Packed", "Pack"), ("Release B", ""), ("'=File", ""), ("", "Archive"), ("", "Pack")}

    (tmp_path / "map.csv").write_text(filled := form.replace("'=File,", "'=File,Archive"))
    result = blindfit.json(*arguments, "--activity-map", "map.csv")
    assert [case["trace_is_fit"] for case in result["cases"]] == [True, False, True]
    blindfit(*arguments, "--dry-run", "--write-map", "map.csv", status=2)
    assert (tmp_path / "map.csv").read_text() == filled
