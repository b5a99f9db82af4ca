"""What `blindfit check` adds when the engine encrypts: the preview, the traffic and the warnings."""

import json

import pytest


@pytest.fixture
def orders(orders_log, orders_net):
    return ("check", orders_log, "--model", orders_net)


def test_the_default_engine_encrypts_and_keeps_to_its_preview(blindfit, orders):
    done = blindfit(*orders, "--disclose", "events", "--format", "json")
    result = json.loads(done.stdout)
    assert result["engine"] == "bfv"
    assert result["cases"] == blindfit.json(*orders, "--disclose", "events", "--engine", "clear")["cases"]
    for phrase in ("The model owner will learn", "The log owner will learn", "--lanes full", "Expect about"):
        assert phrase in " ".join(done.stderr.split())
    assert "\r" not in done.stderr

    preview = blindfit.json(*orders, "--disclose", "events", "--dry-run")
    assert preview["learnt"] == result["learnt"]
    for name in ("bytes_sent", "bytes_received", "rounds"):
        assert preview["estimate"][name] == result["stats"][name] > 0


def test_full_lanes_show_the_model_owner_less_and_cost_more(blindfit, orders):
    auto, full = (blindfit.json(*orders, "--dry-run", "--lanes", lanes) for lanes in ("auto", "full"))
    assert len(full["learnt"]["model_owner"]) < len(auto["learnt"]["model_owner"])
    assert full["estimate"]["bytes_sent"] > auto["estimate"]["bytes_sent"]


def test_disclosing_markings_is_named_even_when_quiet(blindfit, orders):
    assert "warning: --disclose markings" in blindfit(*orders, "--disclose", "markings", "--dry-run", "-q").stderr


def test_inspect_gives_the_traffic_that_a_further_step_adds(blindfit, orders, orders_net):
    step = blindfit.json("inspect", orders_net)["traffic_per_step"][-1]
    short, long = (blindfit.json(*orders, "--dry-run", "--pad-steps", steps)["estimate"] for steps in (16, 32))
    assert step["lanes"] == 4096
    assert step["bytes_sent"] == pytest.approx((long["bytes_sent"] - short["bytes_sent"]) / 16, rel=0.05)
