"""Faulty peers. Each gets a clear refusal, and the server goes on serving."""

import pytest
from peers import FRAME_BYTES, SERVICE, Code, RawClient, Relay, frame, messages, refusal_of
from serving import Remote, Server, Trial, finish, write_log, write_net


def raw_client(trial, server, name="trial/trial"):
    token = (trial.blindfit.folder / f"{name}.token").read_text().strip()
    return RawClient(server.address, trial.folder / "ca.pem", token)


def test_faulty_messages_are_refused_and_the_server_goes_on(blindfit):
    trial = Trial(blindfit)
    trial.configure(tls=None, limits={"steps": 50})
    server = trial.serve()
    token = trial.folder / "trial.token"
    with RawClient(server.address, token=token.read_text().strip()) as client:
        opening = client.opening()
        full = frame(bytes(FRAME_BYTES), last=False)
        working = messages().ServerMessage(working={"thousandths": 1}).SerializeToString()
        faults = [
            ([client.opening(protocol=2)], Code.FAILED_PRECONDITION, "upgrade blindfit on the log owner's side"),
            ([client.opening(model_digest="0" * 64)], Code.FAILED_PRECONDITION, "has changed"),
            ([client.opening(model="other")], Code.PERMISSION_DENIED, "no model 'other'"),
            ([client.opening(engine="tfhe")], Code.PERMISSION_DENIED, "does not allow the engine 'tfhe'"),
            ([client.opening(engine="clear")], Code.PERMISSION_DENIED, "does not allow the engine 'clear'"),
            ([client.opening(lanes=3, running=[3])], Code.INVALID_ARGUMENT, "malformed batch plan"),
            ([client.opening(running=[1] * 51)], Code.RESOURCE_EXHAUSTED, "limit is 50"),
            ([opening, frame(bytes(2 * FRAME_BYTES))], Code.RESOURCE_EXHAUSTED, "larger than max"),
            ([opening, *[full] * 8], Code.INVALID_ARGUMENT, "oversized"),
            ([], Code.INVALID_ARGUMENT, "truncated"),
            ([opening[:-2]], Code.INVALID_ARGUMENT, "truncated"),
            ([opening], Code.INVALID_ARGUMENT, "truncated"),
            ([opening, frame(bytes(100))[:50]], Code.INVALID_ARGUMENT, "truncated"),
            ([opening, frame(bytes(100))], Code.INVALID_ARGUMENT, "bad bfv message"),
            ([opening, frame(b"short", last=False)], Code.INVALID_ARGUMENT, "only the last may have fewer"),
            ([frame(b"early")], Code.INVALID_ARGUMENT, "out of order"),
            ([opening, opening], Code.INVALID_ARGUMENT, "out of order"),
            ([opening, working], Code.INVALID_ARGUMENT, "out of order"),
        ]
        for requests, code, words in faults:
            status, reason = refusal_of(lambda requests=requests: list(client.stream(requests)))
            assert (status, words in reason) == (code, True), (words, reason)
        assert refusal_of(lambda: client.offer(protocol=0))[0] == Code.FAILED_PRECONDITION
        status, reason = refusal_of(lambda: client.unary("/blindfit.v2.Replay/Describe", b""))
        assert (status, "upgrade" in reason) == (Code.UNIMPLEMENTED, True)
    assert trial.lanes("trial") == (0, 0)
    assert server.remote("--token-file", token).scores(trial.log) == trial.expected()
    server.stop()


def test_ciphertexts_that_are_out_of_order_or_cut_short_are_refused(blindfit):
    server = Server(blindfit, "--model", write_net(blindfit.folder / "ward.pnml"))
    with Relay(server.address) as relay, RawClient(server.address) as client:
        Remote(blindfit, relay.address).run(write_log(blindfit.folder / "log.csv"))
        *earlier, before_last, last = relay.sent()
        assert len(list(client.stream([*earlier, before_last, last]))) >= 2
        cut = frame(messages().ClientMessage.FromString(last).frame.data[:-1])
        for requests in ([*earlier, last, before_last], [*earlier, before_last, cut]):
            assert refusal_of(lambda requests=requests: list(client.stream(requests)))[0] == Code.INVALID_ARGUMENT


def test_the_server_enforces_rights_and_quota_whatever_the_client_does(blindfit):
    trial = Trial(blindfit)
    trial.add("poor", "--quota", 3)
    trial.add("other", "--allow", "elsewhere")
    server = trial.serve()
    with raw_client(trial, server, "poor") as poor, raw_client(trial, server, "other") as other:
        opening = poor.opening(lanes=4, running=[4])
        status, reason = refusal_of(lambda: list(poor.stream([opening])))
        assert (status, "quota is spent" in reason) == (Code.RESOURCE_EXHAUSTED, True)
        assert refusal_of(lambda: list(other.stream([opening])))[0] == Code.PERMISSION_DENIED
    with RawClient(server.address, trial.folder / "ca.pem") as stranger:
        assert refusal_of(lambda: list(stranger.stream([opening])))[0] == Code.UNAUTHENTICATED
        assert stranger.is_serving()
        assert stranger.is_serving(SERVICE)


def test_a_full_server_makes_a_client_wait(blindfit):
    trial = Trial(blindfit)
    trial.configure(limits={"open_batches": 1})
    server = trial.serve()
    with raw_client(trial, server) as first:
        replies = first.stall(first.opening())
        next(replies)
        client = server.remote(*trial.credentials).start(trial.log)
        assert server.events("batch", 1)[0]["outcome"] == "busy"
    result, errors = finish(client)
    assert result == trial.expected()
    assert "(waiting)" in errors


def test_an_idle_client_loses_its_place_and_its_reservation(blindfit):
    trial = Trial(blindfit)
    with raw_client(trial, trial.serve()) as client:
        opening = client.opening()
    trial.configure(limits={"idle_seconds": 1})
    with raw_client(trial, trial.serve()) as client:
        status, reason = refusal_of(lambda: list(client.stall(opening)))
    assert (status, "idle for 1 s" in reason) == (Code.DEADLINE_EXCEEDED, True)
    assert trial.lanes("trial") == (0, 0)


def test_a_batch_beyond_the_memory_limit_is_refused(blindfit):
    trial = Trial(blindfit)
    trial.configure(limits={"memory_mib": 1})
    assert "limit is 1 MiB" in trial.serve().remote(*trial.credentials).refusal(trial.log)


def newer(offer):
    offer.protocol += 1


def unsorted(offer):
    offer.models[0].activities.reverse()


def shortened(reply):
    message = messages().ServerMessage.FromString(reply)
    return frame(message.frame.data[:-1]) if message.HasField("frame") else reply


def never_done(reply):
    message = messages().ServerMessage.FromString(reply)
    return messages().ServerMessage(working={}).SerializeToString() if message.HasField("frame") else reply


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"edit_offer": newer}, "upgrade blindfit on the log owner's side"),
        ({"edit_offer": unsorted}, "description is malformed"),
        ({"edit_reply": lambda _: frame(b"early")}, "out of order"),
        ({"edit_reply": never_done}, "out of order"),
        ({"edit_reply": shortened}, "bytes"),
    ],
)
def test_the_client_refuses_a_faulty_server(blindfit, fault, words):
    with Relay(Server(blindfit, "--model", write_net(blindfit.folder / "ward.pnml")).address, **fault) as relay:
        assert words in Remote(blindfit, relay.address).refusal(write_log(blindfit.folder / "log.csv"))
