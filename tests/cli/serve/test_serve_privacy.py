"""What crosses the line, as the other party sees it."""

import collections
import math
import random
import re

import pytest
from peers import HEADER_BYTES, RawClient, Relay, garbage, messages
from serving import ACTIVITIES, TRACES, A, B, C, Remote, Server, Valve, clear_scores, write_log, write_net

PADDED = ("--pad-steps", 4, "--lanes", 8)


@pytest.fixture
def server(blindfit):
    return Server(blindfit, "--model", write_net(blindfit.folder / "ward.pnml"))


def observe(server, traces, *options, status=0, **cheats):
    """The relay that has seen one check, and that check's standard error."""
    log = write_log(server.blindfit.folder / "log.csv", traces)
    with Relay(server.address, **cheats) as relay:
        return relay, Remote(server.blindfit, relay.address).run(log, *options, status=status).stderr


def payload(message):
    return messages().ClientMessage.FromString(message).frame.data


def test_two_logs_with_one_padded_shape_look_the_same(server):
    other = [[C], ["Unheard of", A, A, B]]
    first, second = observe(server, TRACES, *PADDED)[0], observe(server, other, *PADDED)[0]
    assert len(first.sent()) > 4
    assert first.pattern() == second.pattern()
    assert first.sent()[0] == second.sent()[0]
    assert observe(server, TRACES)[0].pattern() != observe(server, other)[0].pattern()


def test_the_model_owner_cannot_tell_which_cases_are_ongoing(server):
    views = [observe(server, TRACES, *options)[0] for options in ((), ("--ongoing",), ("--end-activities", C))]
    assert views[0].pattern() == views[1].pattern() == views[2].pattern()
    assert views[0].sent()[0] == views[1].sent()[0] == views[2].sent()[0]


def test_nothing_of_the_log_is_in_the_clients_bytes(blindfit, server):
    log = write_log(blindfit.folder / "confidential.csv", [*TRACES, [A, "Unheard of"]])
    with Valve(server.address) as valve:
        result = Remote(blindfit, valve.address).json(log)
    sent = b"".join(valve.sent)
    assert len(sent) > result["stats"]["bytes_sent"]
    assert b"bfv" in sent  # The line is plain text, so what is there can be found.
    fitness, digest = str(result["log_fitness"])[:8].ljust(8, "0"), result["evidence"]["log_sha256"]
    for private in (*ACTIVITIES, "Unheard of", "patient-", "confidential", fitness, digest):
        for encoding in ("utf-8", "utf-16-le"):
            assert private.encode(encoding) not in sent


def test_after_the_opening_the_client_sends_only_ciphertexts_and_nothing_after_the_results(server):
    relay = observe(server, TRACES)[0]
    opening, *frames = relay.sent()
    fields = messages().ClientMessage.FromString(opening).open.ListFields()
    assert [field.name for field, _ in fields] == [
        "protocol",
        "model",
        "model_digest",
        "engine",
        "lanes",
        "running",
        "streamed",
    ]
    assert relay.batches[0][-1][0] == "server"
    for message in frames:
        body = payload(message)[HEADER_BYTES:]
        for start in range(0, len(body) - 4096, 16384):
            counts = collections.Counter(body[start : start + 4096]).values()
            assert -sum(count / 4096 * math.log2(count / 4096) for count in counts) > 7.8


@pytest.mark.parametrize("fill", [random.Random(1).randbytes, lambda size: b"\xff" * size], ids=["random", "ones"])
def test_garbage_ciphertexts_do_not_change_the_clients_messages(server, fill):
    honest = observe(server, TRACES, "--lanes", 2)[0]
    cheat, errors = observe(server, TRACES, "--lanes", 2, status=2, edit_reply=garbage(fill))
    assert len(honest.batches) == 2
    assert cheat.pattern() == honest.pattern()
    assert "not those of a check" in errors
    assert list((server.blindfit.folder / "state").glob("**/checkpoints/*")) == []


@pytest.mark.parametrize(("names", "status"), [([A, "Bother", "Cease"], 0), (["x", "y", "z"], 2)])
def test_other_activity_names_do_not_change_the_clients_messages(server, names, status):
    def rename(offer):
        offer.models[0].activities[:] = names

    honest = observe(server, TRACES, "--lanes", 2)[0]
    cheat = observe(server, TRACES, "--lanes", 2, status=status, edit_offer=rename)[0]
    assert cheat.pattern() == honest.pattern()


def test_a_dropped_batch_starts_over_under_a_fresh_key(server):
    relay, errors = observe(server, TRACES, drop_after=2)
    assert "trying again with a fresh key" in errors
    assert len(relay.batches) == 2
    # The first request holds the public key. No stretch of it comes again.
    first, again = payload(relay.sent(0)[1]), payload(relay.sent(1)[1])
    assert len(first) == len(again) > 50_000
    assert not any(first[start : start + 32] in again for start in range(HEADER_BYTES, len(first) - 32, 4096))


def test_two_nets_under_one_shape_look_the_same(blindfit):
    line = write_net(blindfit.folder / "line.pnml")
    loop = write_net(blindfit.folder / "loop.pnml", [(A, 0, 1), (B, 1, 2), (None, 2, 1), (None, 1, 2), (C, 2, 3)])
    log = write_log(blindfit.folder / "log.csv")
    blindfit("shape", line, loop, "-o", "both.json")

    def view(net, *options):
        server = Server(blindfit, "--model", net, *options)
        with Relay(server.address) as relay, RawClient(server.address) as client:
            assert Remote(blindfit, relay.address).scores(log) == clear_scores(blindfit, log, net)
            model = client.offer().models[0]
        model.ClearField("fingerprint")
        return model, relay.pattern()

    padded = view(line, "--shape", "both.json")
    assert padded == view(loop, "--shape", "both.json")
    assert padded[1] != view(line)[1]

    blindfit("shape", line, "-o", "small.json")
    options = ("--model", loop, "--shape", "small.json", "--listen", "127.0.0.1:0")
    assert "does not fit" in blindfit.refusal("serve", *options, env={"XDG_STATE_HOME": str(blindfit.folder)})


def test_the_security_page_names_real_tests(root):
    sources = "".join(path.read_text() for kind in ("py", "cpp") for path in (root / "tests").rglob(f"*.{kind}"))
    names = re.findall(r"`(test_\w+|[A-Z]\w+\.[A-Z]\w+)`", (root / "docs" / "security.md").read_text())
    assert len(names) > 20
    for name in names:
        assert f"def {name}(" in sources or re.search(r"\(" + name.replace(".", r",\s+") + r"\)", sources), name
