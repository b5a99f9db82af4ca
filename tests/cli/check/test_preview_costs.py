"""What the preview says of time and of ways to save, and the cases that are set aside."""

import json
import runpy

import pytest
from serving import A, B, C, Server, write_log, write_net


@pytest.fixture
def net(tmp_path):
    return write_net(tmp_path / "net.pnml", [(A, 0, 1), (B, 1, 1), (C, 1, 2)])


@pytest.fixture
def lopsided(tmp_path):
    return write_log(tmp_path / "log.csv", [*([A, *[B] * (number % 5), C] for number in range(30)), [A, *[B] * 4999]])


def test_against_a_server_the_time_follows_from_the_round_trip_and_the_rate(blindfit, root, net, tmp_path):
    log = write_log(tmp_path / "log.csv", [[A, B, B, C]])
    proxy_class = runpy.run_path(str(root / "bench" / "line_proxy.py"))["LineProxy"]
    with proxy_class(Server(blindfit, "--model", net).address, round_trip_ms=100) as proxy:
        preview = blindfit.json("check", log, "--server", proxy.address, "--dry-run")
        assert " at 100 Mbit/s, " in blindfit("check", log, "--server", proxy.address, "--dry-run").stdout
    line, estimate = preview["line"], preview["estimate"]
    assert line["round_trip_seconds"] >= 0.1
    travel = (estimate["bytes_sent"] + estimate["bytes_received"]) * 8 / 1e7
    assert line["seconds_at_10_mbit"] > travel + estimate["rounds"] * line["round_trip_seconds"]
    assert line["seconds_at_10_mbit"] - line["seconds_at_100_mbit"] == pytest.approx(0.9 * travel, rel=1e-3)
    assert blindfit.json("check", log, "--model", net, "--dry-run")["line"] is None


def test_the_preview_names_a_long_case_and_the_option_that_sets_it_aside(blindfit, net, lopsided):
    before = blindfit.json("check", lopsided, "--model", net, "--dry-run")
    (way,) = before["ways_to_save"]
    assert "'patient-0030' has 5,000 events" in way and "--max-events 6 " in way
    after = blindfit.json("check", lopsided, "--model", net, "--dry-run", "--max-events", 6)
    assert after["ways_to_save"] == [] and after["estimate"]["rounds"] < before["estimate"]["rounds"] / 100


def test_two_long_cases_are_named_in_a_small_log(blindfit, net, tmp_path):
    log = write_log(tmp_path / "log.csv", [[A, C]] * 30 + [[B] * 500, [B] * 400])
    assert blindfit.json("check", log, "--model", net, "--dry-run")["ways_to_save"][0].startswith("2 cases are far")


def test_a_case_that_is_set_aside_is_listed_everywhere_and_counted_nowhere(blindfit, show, net, lopsided, tmp_path):
    page = show("--max-events", 6, "-o", "r.json", "-o", "r.txt", "--summary", "s.json", log=lopsided, net=net)
    result = json.loads((tmp_path / "r.json").read_text())
    assert result["unchecked_cases"] == [{"case_id": "patient-0030", "events": 5000}]
    assert (len(result["cases"]), result["percentage_of_fitting_traces"]) == (30, 100)
    assert page.texts("#unchecked td") == ["patient-0030", "5,000"]
    assert "1, over --max-events: 'patient-0030'" in (tmp_path / "r.txt").read_text()
    assert json.loads((tmp_path / "s.json").read_text())["unchecked_cases"] == 1
    assert blindfit.json("report", "r.json")["unchecked_cases"] == result["unchecked_cases"]
    assert "96.7742% of the cases fit, with" in blindfit("report", "r.json", "--min-fitting", 97, status=1).stderr
    assert "raise it" in blindfit.refusal("check", lopsided, "--model", net, "--max-events", 1)


def test_the_preview_names_what_would_cut_a_padded_runs_cost(blindfit, net, tmp_path):
    log = write_log(tmp_path / "log.csv", [[A, C], [A, B, C], [A, B, B, C]])
    dry_run = ("check", log, "--model", net, "--dry-run")
    ways = blindfit.json(*dry_run, "--pad-steps", 100)["ways_to_save"]
    assert [way.split(" would ")[0] for way in ways] == ["--lanes 4", "--pad-steps 4", "No padding"]
    assert blindfit.json(*dry_run, "--pad-steps", 4, "--lanes", 4)["ways_to_save"] == []
