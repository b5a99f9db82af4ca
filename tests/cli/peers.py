"""A second implementation of the .proto, in Python: a client that sends anything, and a relay that may cheat."""

import contextlib
import functools
import hashlib
import itertools
import os
import queue
import runpy
import subprocess
import tempfile
import types
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from serving import PATIENCE

os.environ["GRPC_ENABLE_FORK_SUPPORT"] = "0"  # The tests' child processes never use this process's gRPC.
import grpc
from serving import Remote, Server, clear_scores

SERVICE = "blindfit.v1.Replay"
PROTOCOL = 3
FRAME_BYTES = 1 << 20
HEADER_BYTES = 12  # Of a message of the bfv engine.
Code = grpc.StatusCode


@functools.cache
def messages():
    """The message classes of proto/blindfit/v1/replay.proto."""
    folder = Path(__file__).resolve().parents[2] / "proto" / "blindfit" / "v1"
    with tempfile.TemporaryDirectory() as out:
        subprocess.run(["protoc", f"--proto_path={folder}", f"--python_out={out}", "replay.proto"], check=True)
        return types.SimpleNamespace(**runpy.run_path(f"{out}/replay_pb2.py"))


def digest(model):
    return hashlib.sha256(model.SerializeToString()).hexdigest()


def frame(data, last=True):
    return messages().ClientMessage(frame={"data": data, "last": last}).SerializeToString()


class RawClient(contextlib.AbstractContextManager):
    """Sends serialised messages to a test's server as they are."""

    def __init__(self, address, ca=None, token=None):
        options = [("grpc.enable_http_proxy", 0)]
        if ca:
            self.channel = grpc.secure_channel(address, grpc.ssl_channel_credentials(ca.read_bytes()), options)
        else:
            self.channel = grpc.insecure_channel(address, options)
        self.settings = {"timeout": PATIENCE, "metadata": [("authorization", f"Bearer {token}")] if token else []}
        self.outboxes = []

    def __exit__(self, *_):
        for outbox in self.outboxes:
            outbox.put(None)
        self.channel.close()

    def unary(self, method, request):
        return self.channel.unary_unary(method)(request, **self.settings)

    def is_serving(self, service=""):
        """Asks the standard health service, whose two messages have one field each."""
        request = bytes([0x0A, len(service)]) + service.encode()
        return {b"\x08\x01": True, b"\x08\x02": False}[self.unary("/grpc.health.v1.Health/Check", request)]

    def offer(self, protocol=PROTOCOL):
        request = messages().DescribeRequest(protocol=protocol).SerializeToString()
        return messages().Offer.FromString(self.unary(f"/{SERVICE}/Describe", request))

    def opening(self, **changes):
        """A sound opening for the first model, but for the changes."""
        model = self.offer().models[0]
        fields = {"protocol": PROTOCOL, "model": model.name, "model_digest": digest(model), "engine": model.engine}
        return messages().ClientMessage(open={**fields, "lanes": 1, "running": [1], **changes}).SerializeToString()

    def stream(self, requests):
        return self.channel.stream_stream(f"/{SERVICE}/RunBatch")(iter(requests), **self.settings)

    def stall(self, *requests):
        """Sends these, and then neither goes on nor ends. Returns the replies."""
        self.outboxes.append(outbox := queue.SimpleQueue())
        for request in requests:
            outbox.put(request)
        return self.stream(iter(outbox.get, None))


def refusal_of(action):
    """The status code and text that end a call."""
    try:
        action()
    except grpc.RpcError as error:
        return error.code(), error.details()
    raise AssertionError("the call was not refused")


def pattern_of(batches):
    """For each batch, the sizes of each party's messages, in order. How the two interleave is up to the line."""
    return [
        [[len(message) for sender, message in batch if sender == party] for party in ("client", "server")]
        for batch in batches
    ]


class Relay(contextlib.AbstractContextManager):
    """Stands between a client and a plain-text server, and keeps each batch's messages.

    `edit_offer` changes the offer in place. `edit_reply` gets each message for the client and returns another.
    `drop_after` ends the first batch as a dropped connection would, after that many replies.
    """

    def __init__(self, target, edit_offer=None, edit_reply=None, drop_after=None, token=None):
        self.upstream = RawClient(target, token=token)
        self.edit_offer = edit_offer
        self.edit_reply = edit_reply
        self.drop_after = drop_after
        self.batches = []
        methods = {
            "Describe": grpc.unary_unary_rpc_method_handler(self._describe),
            "RunBatch": grpc.stream_stream_rpc_method_handler(self._run_batch),
        }
        self.server = grpc.server(ThreadPoolExecutor(4), [grpc.method_handlers_generic_handler(SERVICE, methods)])
        self.address = f"127.0.0.1:{self.server.add_insecure_port('127.0.0.1:0')}"
        self.server.start()

    def __exit__(self, *details):
        self.server.stop(0).wait()
        self.upstream.__exit__(*details)

    def pattern(self):
        return pattern_of(self.batches)

    def sent(self, batch=0):
        return [message for sender, message in self.batches[batch] if sender == "client"]

    def received(self, batch=0):
        return [message for sender, message in self.batches[batch] if sender == "server"]

    def _describe(self, _request, _context):
        offer = self.upstream.offer()
        if self.edit_offer:
            self.edit_offer(offer)
        return offer.SerializeToString()

    def _run_batch(self, requests, context):
        self.batches.append(record := [])
        true_digest = digest(self.upstream.offer().models[-1])

        def forwarded():
            with contextlib.suppress(grpc.RpcError):
                for request in requests:
                    record.append(("client", request))
                    message = messages().ClientMessage.FromString(request)
                    if message.HasField("open") and self.edit_offer:
                        message.open.model_digest = true_digest
                    yield message.SerializeToString()

        for count, reply in enumerate(self.upstream.stream(forwarded())):
            if count == self.drop_after and len(self.batches) == 1:
                context.abort(Code.UNAVAILABLE, "the line dropped")
            record.append(("server", self.edit_reply(reply) if self.edit_reply else reply))
            yield record[-1][1]


def garbage(fill):
    def edit(reply):
        message = messages().ServerMessage.FromString(reply)
        if not message.HasField("frame"):
            return reply
        data = message.frame.data
        return frame(data[:HEADER_BYTES] + fill(len(data) - HEADER_BYTES), message.frame.last)

    return edit


def token_of(trial, name, *rights):
    trial.add(name, *rights)
    return (trial.blindfit.folder / f"{name}.token").read_text().strip()


class Cutter(Relay):
    """Loses one message of a check, in either direction, and cuts that call. `then` runs as it does."""

    def __init__(self, target, token, lost=None, then=lambda: None):
        self.lost, self.then, self.numbers, self.fetches = lost, then, itertools.count(), 0
        super().__init__(target, token=token)

    def _run_batch(self, requests, context):
        self.batches.append(record := [])
        cut = []

        def passes(sender, message):
            record.append((sender, message))
            if next(self.numbers) == self.lost:
                self.then()
                cut.append(True)
            return not cut

        def forwarded():
            for request in requests:
                self.fetches += messages().ClientMessage.FromString(request).HasField("fetch")
                if not passes("client", request):
                    return
                yield request

        replies = self.upstream.stream(forwarded())
        try:
            yield from itertools.takewhile(lambda reply: passes("server", reply), replies)
        except grpc.RpcError as error:
            if not cut:
                context.abort(error.code(), error.details())
        if cut:
            replies.cancel()
            context.abort(Code.UNAVAILABLE, "the line dropped")


def count_messages(blindfit, trial, server, *options):
    with Cutter(server.address, token_of(trial, "counter")) as line:
        expected = Remote(blindfit, line.address).scores(trial.log, *options)
    return sum(map(len, line.batches)), expected


def view_of(blindfit, log, net, shape, *method, level="counters"):
    """A net's offer under a shape, less its fingerprint, and the messages' pattern. The results must be right."""
    server = Server(blindfit, "--model", net, "--shape", shape, "--disclose", level, *method)
    with Relay(server.address) as relay, RawClient(server.address) as client:
        scores = Remote(blindfit, relay.address).scores(log, *method)
        (model,) = client.offer().models
    assert scores == clear_scores(blindfit, log, net, "--disclose", level, *method)
    model.ClearField("fingerprint")
    return model, relay.pattern()
