"""Deviations as a data frame, and the summary for others."""

import json

import pandas
import pytest

import blindfit as bf

pytestmark = pytest.mark.filterwarnings("ignore::blindfit.BlindfitWarning")
ALIGNED = {"engine": "clear", "method": "alignments", "disclose": "events"}


@pytest.mark.parametrize("zone", [None, "America/Lima"])
def test_the_frame_has_a_typed_row_for_each_deviation(orders_log, orders_net, zone):
    log = pandas.read_csv(orders_log, parse_dates=["Timestamp"]).rename(columns={"Region": "kind"})
    log["Timestamp"] = log["Timestamp"].dt.tz_localize(zone)
    result = bf.check(log, orders_net, keep_columns=["kind"], **ALIGNED)
    assert set(result.deviations["case_id"]) == set(result.unfit(log)["Case ID"])

    (row,) = result.deviations.query("case_id == 'SO-1012'").to_dict("records")
    shipped = log[log["Case ID"] == "SO-1012"].iloc[-1]
    assert (row["position"], row["activity"], row["kind"]) == (5, "Receive payment", "skipped")
    assert (row["time"], row["case:kind"]) == (shipped["Timestamp"], shipped["kind"])


def test_the_moves_of_each_activity_are_a_frame(orders_net):
    log = [["Receive order", "Reject order", "Reject order"], ["Reject order"], ["Reject order"]]
    moves = bf.check(log, orders_net, **ALIGNED).activity_moves
    assert moves.to_dict("records") == [
        {"activity": "Receive order", "matched": 1, "skipped": 2, "extra": 0, "not_reached": 0},
        {"activity": "Reject order", "matched": 3, "skipped": 0, "extra": 1, "not_reached": 0},
    ]
    with pytest.raises(bf.InputError, match="no alignments"):
        _ = bf.check(log, orders_net, engine="clear").activity_moves


def test_a_log_that_fits_has_an_empty_frame(orders_net):
    rows = bf.check([["Receive order", "Reject order"]], orders_net, **ALIGNED).deviations
    assert rows.empty and list(rows) == ["case_id", "position", "time", "activity", "kind", "detail"]


def test_the_table_and_the_summary_are_saved(orders_log, orders_net, tmp_path):
    result = bf.check(orders_log, orders_net, **ALIGNED)
    for what, name in [("deviations", "d.csv"), ("summary", "s.txt"), ("summary", "s.json")]:
        result.save(tmp_path / name, what=what)
    assert pandas.read_csv(tmp_path / "d.csv")["kind"].tolist() == result.deviations["kind"].tolist()
    assert (tmp_path / "s.txt").read_text() == result.summary()
    assert json.loads((tmp_path / "s.json").read_text())["cases"] == 60
    with pytest.raises(bf.InputError, match=r"use \.csv"):
        result.save(tmp_path / "d.json", what="deviations")
