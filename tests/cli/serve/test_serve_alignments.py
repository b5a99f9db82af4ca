"""Alignments against a server: what is allowed, what it costs the client, and what crosses the line."""

import json
import random

import pytest
from peers import Code, RawClient, Relay, frame, messages, refusal_of
from serving import TRACES, A, B, C, Remote, Server, Trial, clear_scores, write_log, write_net

ALIGN = ("--method", "alignments")
BOTH = ("--method", "replay", *ALIGN)
HEADER_BYTES = 12


@pytest.fixture
def net(blindfit):
    return write_net(blindfit.folder / "ward.pnml")


@pytest.fixture
def log(blindfit):
    return write_log(blindfit.folder / "log.csv")


def test_a_server_offers_only_the_methods_that_its_owner_allows(blindfit, net, log):
    usual, aligning = Server(blindfit, "--model", net), Server(blindfit, "--model", net, *ALIGN)
    assert "does not allow --method alignments" in usual.remote().refusal(log, *ALIGN)
    assert "does not allow --method replay" in aligning.remote().refusal(log)
    with RawClient(usual.address) as client:
        opening = client.opening(method="alignments")
        assert refusal_of(lambda: list(client.stream([opening])))[0] == Code.PERMISSION_DENIED


@pytest.mark.parametrize("level", ["verdict", "counters", "events"])
def test_a_configured_model_aligns_as_in_the_clear_and_spends_its_lanes_once(blindfit, level):
    trial = Trial(blindfit)
    model = json.loads(trial.config.read_text())["models"][0]
    # A configuration of release 0.2 may have a beam.
    trial.configure(models=[{**model, "methods": ["replay", "alignments"], "beam": 3, "disclose": level}])
    remote = trial.serve().remote(*trial.credentials)
    result = remote.json(trial.log, *ALIGN)
    clear = blindfit.json("check", trial.log, "-m", trial.nets[0], *ALIGN, "--disclose", level, "--engine", "clear")
    assert (result["cases"], result["variants"]) == (clear["cases"], clear["variants"])
    assert trial.lanes("trial") == (4, 0)
    assert remote.scores(trial.log) == clear_scores(blindfit, trial.log, trial.nets[0], "--disclose", level)


def test_the_messages_of_both_passes_follow_neither_the_log_nor_the_replies(blindfit, net):
    server = Server(blindfit, "--model", net, *ALIGN, "--disclose", "events")

    def garble(reply):
        message = messages().ServerMessage.FromString(reply)
        data = message.frame.data
        noise = random.Random(1).randbytes(max(len(data) - HEADER_BYTES, 0))
        return frame(data[:HEADER_BYTES] + noise, message.frame.last) if message.HasField("frame") else reply

    def pattern(traces, *options, status=0, **cheats):
        log = write_log(blindfit.folder / "log.csv", traces)
        with Relay(server.address, **cheats) as relay:
            Remote(blindfit, relay.address).run(log, *ALIGN, "--pad-steps", 4, "--lanes", 8, *options, status=status)
        return relay.pattern()

    honest = pattern(TRACES)
    assert honest == pattern([[C], ["Unheard of", A, A, B]]) == pattern(TRACES, "--ongoing")
    assert honest == pattern(TRACES, status=2, edit_reply=garble)


def test_two_nets_under_one_shape_align_alike(blindfit, net, log):
    loop = write_net(blindfit.folder / "loop.pnml", [(A, 0, 1), (B, 1, 2), (A, 2, 3), (B, 3, 1), (A, 3, 4), (C, 4, 5)])
    blindfit("shape", net, loop, *BOTH, "--disclose", "events", "-o", "both.json")

    def view(served, *options):
        server = Server(blindfit, "--model", served, *BOTH, "--disclose", "events", *options)
        with Relay(server.address) as relay:
            scores = Remote(blindfit, relay.address).scores(log, *ALIGN)
        assert scores == clear_scores(blindfit, log, served, *ALIGN, "--disclose", "events")
        return relay.pattern()

    assert view(net, "--shape", "both.json") == view(loop, "--shape", "both.json") != view(net)
    blindfit("shape", net, "-o", "replay.json")
    assert "no shape for alignments" in blindfit.refusal("serve", "-m", net, *BOTH, "--shape", "replay.json")
