"""The tfhe engine and disclosed markings over the network: two exceptions that both parties must choose."""

import json

import pytest
from peers import Relay, messages
from serving import A, B, C, Remote, Server, Trial, clear_scores, scores, wait_until, write_log, write_net
from tfhe_support import has_tfhe, require_tfhe


@pytest.fixture
def trial(blindfit):
    return Trial(blindfit)


def serve(trial, *options):
    return trial.serve("--model", trial.nets[0], *options)


def test_tfhe_is_refused_unless_the_model_owner_allows_it(trial):
    server = trial.serve()
    assert "does not allow the engine 'tfhe'" in server.remote(*trial.credentials).refusal(
        trial.log, "--engine", "tfhe"
    )
    assert server.events("batch") == []


def test_tfhe_is_named_to_both_parties_and_never_chosen_for_the_client(blindfit, trial):
    options = ("--engine", "tfhe", "--quiet")
    if not has_tfhe(blindfit.binary):
        command = ("serve", "--config", trial.config, "--model", trial.nets[0], "--listen", "127.0.0.1:0")
        assert "no tfhe engine" in blindfit.refusal(*command, *options)
        return
    server = serve(trial, *options)
    assert "can confirm a guessed net" in server.events("model")[0]["reason"]
    remote = server.remote(*trial.credentials)
    assert "use --engine tfhe" in remote.refusal(trial.log)
    assert "can confirm a guessed net" in remote.run(trial.log, "--dry-run", *options).stderr


@pytest.mark.slow
def test_tfhe_takes_one_round_and_spends_quota_beside_bfv(blindfit, trial):
    require_tfhe(blindfit.binary)
    log = write_log(blindfit.folder / "short.csv", [[A, C], [A]])
    remote = serve(trial, "--engine", "tfhe", "--engine", "bfv").remote(*trial.credentials)
    result = remote.json(log, "--engine", "tfhe")
    assert scores(result) == remote.scores(log) == clear_scores(blindfit, log, trial.nets[0])
    assert result["stats"]["rounds"] == 1
    assert trial.lanes("trial") == (4, 0)


@pytest.mark.slow
def test_the_papers_protocol_takes_one_request_for_each_event(blindfit, trial):
    require_tfhe(blindfit.binary)
    log = write_log(blindfit.folder / "short.csv", [[A, C]])
    terms = ("--counting", "paper", "--disclose", "markings")
    result = serve(trial, "--engine", "tfhe", *terms).remote(*trial.credentials).json(log, "--engine", "tfhe")
    assert scores(result) == clear_scores(blindfit, log, trial.nets[0], *terms)
    assert result["stats"]["rounds"] == 4  # The key, two events and the closing step.
    assert trial.lanes("trial") == (1, 0)


@pytest.mark.slow
def test_a_server_drops_long_work_when_its_client_has_gone(blindfit, trial):
    require_tfhe(blindfit.binary)
    log = write_log(blindfit.folder / "long.csv", [[A, *[B] * length, C] for length in range(100, 164)])
    server = Server(blindfit, "--model", trial.nets[0], "--engine", "tfhe")
    with Relay(server.address) as relay:
        client = Remote(blindfit, relay.address).start(log, "--engine", "tfhe")
        wait_until(lambda: relay.batches and len(relay.received()) >= 3)
        assert messages().ServerMessage.FromString(relay.received()[2]).HasField("working")
        assert client.poll() is None
        client.kill()
    assert server.events("batch", 1)[0].items() >= {"outcome": "interrupted", "lanes_spent": 0}.items()


def test_disclosed_places_come_in_a_fresh_order_for_each_batch(blindfit):
    names = [f"step {number:02}" for number in range(13)]
    net = write_net(blindfit.folder / "line.pnml", [(name, number, number + 1) for number, name in enumerate(names)])
    log = write_log(blindfit.folder / "log.csv", [names])
    remote = Server(blindfit, "--model", net, "--disclose", "markings").remote()
    outputs = [remote.run(log, "--format", "json").stdout for _ in range(2)]
    first, second = [json.loads(output)["variants"][0]["markings"] for output in outputs]
    assert first != second  # They are equal by chance once in 14! runs.
    assert sorted(zip(*first, strict=True)) == sorted(zip(*second, strict=True))
    assert "hidden" not in outputs[0]  # The places' ids.
