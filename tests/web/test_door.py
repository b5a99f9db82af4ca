"""The server's WebSocket door, as any client may use it."""

import http.client
import json
import ssl
import time
from socket import MSG_PEEK, SO_RCVBUF, SOL_SOCKET
from socket import socket as Socket

import pytest
from peers import PROTOCOL, SERVICE, digest, frame, messages
from serving import PATIENCE, Trial, nginx_for_browsers, preload, wait_until, write_net
from websockets.client import ClientProtocol
from websockets.exceptions import ConnectionClosedError, InvalidStatus
from websockets.sync.client import connect
from websockets.uri import parse_uri

UNAUTHENTICATED, EXHAUSTED, INVALID, DENIED, UNIMPLEMENTED = 16, 8, 3, 7, 12

# Each byte of the file "clock" puts the server's clock a minute ahead. Timers wake often, and sockets hold little.
HASTY_CLOCK = """
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/timerfd.h>
#define REAL(name) reinterpret_cast<decltype(&name)>(dlsym(RTLD_NEXT, #name))
extern "C" int clock_gettime(clockid_t clock, timespec* now) noexcept {
    const int outcome = REAL(clock_gettime)(clock, now), cause = errno;
    struct stat file;
    now->tv_sec += clock == CLOCK_MONOTONIC && stat("clock", &file) == 0 ? 60 * file.st_size : 0;
    errno = cause;
    return outcome;
}
extern "C" int timerfd_settime(int timer, int flags, const itimerspec* when, itimerspec* old) noexcept {
    const itimerspec soon{{}, {0, 10'000'000}};
    return REAL(timerfd_settime)(timer, flags, when->it_value.tv_sec > 0 ? &soon : when, old);
}
extern "C" int listen(int socket, int queue) noexcept {
    const int bytes = 4096;
    setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &bytes, sizeof bytes);
    return REAL(listen)(socket, queue);
}
"""


class Door:
    def __init__(self, blindfit, *nets, env=None, **limits):
        self.trial = Trial(blindfit, *nets)
        self.trial.configure(web="ws://127.0.0.1:0", limits=limits)
        self.server = self.trial.serve("--metrics", "127.0.0.1:0", env=env)
        self.address = self.server.events("listening")[0]["web"]
        self.token = (self.trial.folder / "trial.token").read_text().strip()

    def open(self, origin="null", subprotocols=("blindfit.v1",), **settings):
        return connect(self.address, origin=origin, subprotocols=subprotocols, proxy=None, max_size=None, **settings)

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


@pytest.mark.slow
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


def test_a_reply_may_take_minutes_to_send(blindfit):
    names = [letter * 20_000 for letter in "abcde"]
    net = write_net(blindfit.folder / "wordy.pnml", [(name, step, step + 1) for step, name in enumerate(names)])
    door = Door(blindfit, net, env=preload(blindfit.folder, HASTY_CLOCK), idle_seconds=3600)
    client = ClientProtocol(parse_uri(door.address), subprotocols=["blindfit.v1"], max_size=None)
    with Socket() as line:
        line.setsockopt(SOL_SOCKET, SO_RCVBUF, 4096)
        line.settimeout(PATIENCE)
        line.connect((client.uri.host, client.uri.port))

        def next_event():
            line.sendall(b"".join(client.data_to_send()))
            while not (events := client.events_received()):
                assert (data := line.recv(1 << 16)), "the server has cut the line"
                client.receive_data(data)
            return events[0]

        client.send_request(client.connect())
        next_event()
        client.send_binary(door.introduction("Describe"))
        client.send_binary(messages().DescribeRequest(protocol=PROTOCOL).SerializeToString())
        line.sendall(b"".join(client.data_to_send()))
        line.recv(1, MSG_PEEK)
        with (blindfit.folder / "clock").open("wb", buffering=0) as clock:
            for _ in range(4):
                clock.write(b"+")
                time.sleep(0.1)
        assert list(messages().Offer.FromString(next_event().data).models[0].activities) == names


def test_browsers_get_a_public_certificate_while_the_command_keeps_the_servers_own(blindfit, root):
    door = Door(blindfit)
    with nginx_for_browsers(root, blindfit, door.address) as address:
        door.address = f"wss://{address}"
        door.trial.configure(invitations={"web": door.address, "address": door.server.address})
        invited = door.trial.invite("acme")
        assert json.loads((blindfit.folder / invited[1]).read_text())["web"] == door.address
        with door.open(ssl=ssl.create_default_context(cafile=blindfit.folder / "public/ca.pem")) as socket:
            socket.send(door.introduction("Describe"))
            socket.send(messages().DescribeRequest(protocol=PROTOCOL).SerializeToString())
            assert messages().Offer.FromString(socket.recv(PATIENCE)).models
    assert blindfit.json("check", door.trial.log, *invited)["cases"] == door.trial.expected()["cases"]


def test_an_invitation_that_no_browser_would_trust_is_made_with_a_warning(blindfit):
    trial = Trial(blindfit)
    blindfit("init", "public")
    public = {"certificate": "public.pem", "key": "../public/server.key"}
    (trial.folder / "public.pem").write_text((blindfit.folder / "public/server.pem").read_text())
    for number, (settings, warns) in enumerate(
        [
            ({}, False),
            ({"web": "wss://0.0.0.0:7462"}, True),
            ({"invitations": {"web": "wss://localhost:7462"}}, True),
            ({"web": "ws://127.0.0.1:7462", "invitations": {"web": "wss://localhost"}}, False),
            ({"web": "wss://0.0.0.0:7462", "invitations": None, "tls": public}, False),
        ]
    ):
        trial.configure(**settings)
        done = blindfit(
            "clients", "add", f"c{number}", "--config", trial.config, "--invitation", f"{number}.invitation"
        )
        assert ("not yet in a browser" in done.stdout + done.stderr) == warns, settings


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
