"""The server's WebSocket door, as any client may use it."""

import http.client
import json

import pytest
from peers import PROTOCOL, SERVICE, digest, frame, messages
from serving import PATIENCE, Trial, wait_until, write_net
from websockets.exceptions import ConnectionClosedError, InvalidStatus
from websockets.sync.client import connect

UNAUTHENTICATED, EXHAUSTED, INVALID, DENIED, UNIMPLEMENTED = 16, 8, 3, 7, 12


class Door:
    def __init__(self, blindfit, **limits):
        self.trial = Trial(blindfit)
        self.trial.configure(web="ws://127.0.0.1:0", limits=limits)
        self.server = self.trial.serve("--metrics", "127.0.0.1:0")
        self.address = self.server.events("listening")[0]["web"]
        self.token = (self.trial.folder / "trial.token").read_text().strip()

    def open(self, origin="null", subprotocols=("blindfit.v1",)):
        return connect(self.address, origin=origin, subprotocols=subprotocols, proxy=None, max_size=None)

    def introduction(self, method="RunBatch", token=None):
        return (
            messages()
            .Call(method=f"/{SERVICE}/{method}", authorization=f"Bearer {token or self.token}")
            .SerializeToString()
        )

    def call(self, *requests):
        """The binary replies, the status and the reason."""
        with self.open() as socket:
            for request in requests:
                socket.send(request)
            *replies, ending = socket
        return replies, *json.loads(ending).values()

    def opening(self, **changes):
        (offer,), _, _ = self.call(
            self.introduction("Describe"), messages().DescribeRequest(protocol=PROTOCOL).SerializeToString()
        )
        model = messages().Offer.FromString(offer).models[0]
        fields = {
            "protocol": PROTOCOL,
            "model": model.name,
            "model_digest": digest(model),
            "engine": "bfv",
            "lanes": 4,
            "running": [4],
        }
        return messages().ClientMessage(open={**fields, **changes}).SerializeToString()


def test_the_door_refuses_what_the_other_does_and_counts_alike(blindfit):
    door = Door(blindfit)
    door.trial.add("poor", "--quota", 3)
    poor = (blindfit.folder / "poor.token").read_text().strip()
    hello, opening = door.introduction(), door.opening()
    for requests, status, words in [
        ([door.introduction(token="0" * 64)], UNAUTHENTICATED, "token is unknown"),
        ([door.introduction(token=poor), opening], EXHAUSTED, "quota is spent"),
        ([hello, door.opening(model="other")], DENIED, "no model 'other'"),
        ([door.introduction("Other")], UNIMPLEMENTED, "has no call"),
        ([hello[:-1]], INVALID, "truncated or malformed"),
        ([hello, opening[:-1]], INVALID, "truncated or malformed"),
        ([hello, opening, frame(b"short")], INVALID, "no header"),
        ([hello, opening, frame(bytes(1 << 20), last=False)], INVALID, "oversized"),
        ([opening], INVALID, "expected the name of a call"),
        ([hello, frame(b"early")], INVALID, "out of order"),
        ([hello, opening, opening], INVALID, "out of order"),
        ([hello, "text"], INVALID, "must be binary"),
    ]:
        _, heard, reason = door.call(*requests)
        assert (heard, words in reason) == (status, True), reason
    for requests in ([bytes(3000)], [hello, bytes(2 << 20)]):
        with pytest.raises(ConnectionClosedError):
            door.call(*requests)

    assert wait_until(lambda: [each["outcome"] for each in door.server.events("other")].count("over_limit") == 1)
    wait_until(lambda: door.server.metrics().get('blindfit_calls_total{call="batch",outcome="over_limit"}') == 2)
    assert {each["door"] for each in door.server.events("batch")} == {"web"}
    assert door.token not in door.server.log.read_text() and door.trial.lanes("trial") == (0, 0)
    assert door.server.remote(*door.trial.credentials).scores(door.trial.log) == door.trial.expected()


def test_both_doors_share_the_places_and_the_idle_limit(blindfit):
    door = Door(blindfit, open_batches=1, idle_seconds=2)
    opening = door.opening()
    with door.open() as socket:
        socket.send(door.introduction())
        socket.send(opening)
        assert messages().ServerMessage.FromString(socket.recv(PATIENCE)).HasField("accepted")
        assert door.call(door.introduction(), opening)[1] == 10
        assert door.server.remote(*door.trial.credentials).scores(door.trial.log) == door.trial.expected()
    assert [each["door"] for each in door.server.events("batch") if each["outcome"] == "idle"] == ["web"]
    with door.open():
        door.server.stop()


def test_only_a_page_from_disk_gets_in_and_none_is_served(blindfit):
    door = Door(blindfit)
    for settings, status in (({"origin": "https://example.org"}, 403), ({"subprotocols": ["blindfit.v2"]}, 400)):
        with pytest.raises(InvalidStatus, match=str(status)):
            door.open(**settings)
    browser = http.client.HTTPConnection(door.address.removeprefix("ws://"))
    browser.request("GET", "/blindfit.html")
    answer = browser.getresponse()
    assert (answer.status, b"serves no page" in answer.read()) == (426, True)


def test_plain_text_is_for_loopback_and_tokens_are_needed_even_there(blindfit):
    trial = Trial(blindfit)
    serve = ["serve", "--listen", "127.0.0.1:0", "--web"]
    assert "for loopback only" in blindfit.refusal(*serve, "ws://0.0.0.0:0", "--config", trial.config)
    assert "takes --config" in blindfit.refusal(
        *serve, "ws://127.0.0.1:0", "--model", write_net(blindfit.folder / "net.pnml")
    )
