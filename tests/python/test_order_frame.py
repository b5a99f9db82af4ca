"""Tracked orders as a data frame."""

import pandas
import pytest

import blindfit as bf

pytestmark = pytest.mark.filterwarnings("ignore::blindfit.BlindfitWarning")


@pytest.fixture
def track(root, orders_net):
    log = root / "examples" / "open-orders.csv"
    return lambda level: bf.check(log, orders_net, engine="clear", method="track", disclose=level, idle_days=30).cases


def test_the_frame_is_the_table_of_orders(track):
    orders = track("events").set_index("case_id")
    assert orders["status"].value_counts().to_dict() == {"on track": 4, "finished": 2, "off track": 1, "stalled": 1}
    stalled = orders.loc["SO-2001"]
    assert (stalled["status"], stalled["last_activity"]) == ("stalled", "Pack goods")
    assert (stalled["idle_days"], stalled["steps_left"]) == (55, 3)
    assert stalled["last_time"] == pandas.Timestamp("2025-04-04 15:40:00")
    assert stalled["next_activities"] == ["Fail inspection", "Send invoice"]
    assert list(orders.index[orders["best_guess"]]) == ["SO-2004"]
    assert "missing_tokens" not in orders


def test_steps_left_are_missing_at_verdict(track):
    steps_left = track("verdict")["steps_left"]
    assert steps_left.dtype == "Int64" and steps_left.isna().all()
