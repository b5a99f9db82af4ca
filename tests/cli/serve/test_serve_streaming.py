"""A batch crosses the line in parts, with no option."""

import pytest
from peers import Code, Cutter, RawClient, Relay, count_messages, garbage, messages, refusal_of, token_of
from serving import A, B, C, Remote, Server, Trial, clear_scores, scores, write_log, write_net


def long_tailed(path, labels=(A, B, C)):
    """300 variants of 7 events, and two of 24."""
    lengths = [24, 24, *[7] * 300]
    return write_log(path, ([labels[n // 3**event % 3] for event in range(size)] for n, size in enumerate(lengths)))


def opening_of(relay):
    return messages().ClientMessage.FromString(relay.sent()[0]).open


@pytest.fixture
def trial(blindfit):
    trial = Trial(blindfit, write_net(blindfit.folder / "loop.pnml", [(A, 0, 1), (B, 1, 1), (None, 1, 0), (C, 1, 2)]))
    trial.configure(tls=None, limits={"open_batches": 1})
    trial.ca = ()
    long_tailed(trial.log)
    return trial


@pytest.mark.parametrize("method", ["track", "replay"])
def test_the_parts_take_one_place_and_one_charge_and_give_the_clear_result(blindfit, trial, method):
    server = trial.serve()
    with Relay(server.address, token=token_of(trial, "acme", "--quota", 512)) as relay:
        preview = Remote(blindfit, relay.address).json(trial.log, "--method", method, "--dry-run")
        result = Remote(blindfit, relay.address).json(trial.log, "--method", method)
    assert list(opening_of(relay).cuts) == [2]
    assert scores(result) == clear_scores(blindfit, trial.log, trial.nets[0], "--method", method)
    assert all(
        result["stats"][name] == preview["estimate"][name] for name in ("bytes_sent", "bytes_received", "rounds")
    )
    assert (len(server.events("batch", 1)), trial.lanes("acme")) == (1, (512, 0))


def test_the_parts_follow_from_the_plan_and_not_from_the_log_or_the_replies(blindfit, trial):
    server = Server(blindfit, "--model", trial.nets[0])

    def seen(log, *options, status=0, **cheats):
        with Relay(server.address, **cheats) as relay:
            Remote(blindfit, relay.address).run(log, *options, status=status)
        return relay

    honest = seen(trial.log)
    assert opening_of(honest).cuts
    for other in (
        seen(long_tailed(blindfit.folder / "other.csv", (C, "Unheard of", A))),
        seen(trial.log, status=2, edit_reply=garbage(lambda size: b"\xff" * size)),
    ):
        assert (other.sent()[0], other.pattern()) == (honest.sent()[0], honest.pattern())
    assert not opening_of(seen(trial.log, "--lanes", 512)).cuts


def test_a_cut_that_is_no_lane_count_of_the_plan_is_refused(blindfit, trial):
    with RawClient(Server(blindfit, "--model", trial.nets[0]).address) as client:
        opening = client.opening(lanes=8, running=[8] * 8 + [2], cuts=[4])
        code, reason = refusal_of(lambda: list(client.stream([opening])))
    assert code == Code.INVALID_ARGUMENT and "at its lane counts" in reason


@pytest.mark.slow
def test_with_the_link_cut_while_parts_are_in_flight_the_result_comes_for_one_charge(blindfit, trial):
    server = trial.serve()
    count, expected = count_messages(blindfit, trial, server)
    for lost in (3, count // 4, count // 2, *range(count - 4, count)):
        with Cutter(server.address, token_of(trial, f"c{lost}", "--quota", 512), lost) as line:
            assert Remote(blindfit, line.address).scores(trial.log) == expected, lost
        assert trial.lanes(f"c{lost}") == (512, 0), lost
