"""A server and its client, as two organisations use them."""

import datetime
import hashlib
import json
import socket
import stat

import pytest
from serving import (
    ACTIVITIES,
    TRACES,
    A,
    B,
    C,
    Remote,
    Server,
    Trial,
    clear_scores,
    private_state,
    scores,
    write_log,
    write_net,
)

COUNTERS = ("produced_tokens", "consumed_tokens", "missing_tokens", "remaining_tokens")


@pytest.fixture
def net(tmp_path):
    return write_net(tmp_path / "ward.pnml")


@pytest.fixture
def log(tmp_path):
    return write_log(tmp_path / "log.csv")


def test_loopback_needs_no_flags(blindfit, orders_log, orders_net):
    done = Server(blindfit, "--model", orders_net).remote().run(orders_log, "--format", "json")
    result = json.loads(done.stdout)
    assert scores(result) == clear_scores(blindfit, orders_log, orders_net)
    assert result["stats"]["bytes_sent"] > 0
    for words in ("The model owner will learn", "The log owner will learn", "With the measured round trip"):
        assert words in done.stderr


@pytest.mark.parametrize("name", ["roadtraffic", pytest.param("sepsis", marks=pytest.mark.slow)])
def test_results_over_tls_equal_the_clear_engines(blindfit, shared_data, name):
    log, net = shared_data / "real" / f"{name}.xes.gz", shared_data / "real" / f"{name}-imf.pnml"
    trial = Trial(blindfit, net)
    server = trial.serve()
    assert server.remote(*trial.credentials).scores(log) == clear_scores(blindfit, log, net)
    assert server.events("listening")[0]["transport"] == "tls"


def test_the_walk_through_for_two_organisations_works_as_written(blindfit, root, orders_log, orders_net):
    """Only the addresses differ: both parties are on loopback, with a free port."""
    page = (root / "docs" / "deployment.md").read_text().replace("\\\n", "")
    section = page.split("## Two organisations")[1].split("\n## ")[0]
    commands = [line.split()[1:] for line in section.splitlines() if line.startswith("blindfit ")]
    assert [command[0] for command in commands] == ["init", "inspect", "clients", "serve", *["check"] * 3, "clients"]
    ours = {"examples/orders.pnml": orders_net, "orders.csv": orders_log, "models.example.org": "localhost"}
    elsewhere = []
    for command in commands:
        words = [ours.get(word, word) for word in command]
        if words[0] == "serve":
            server = Server(blindfit, *words[1:])
            elsewhere = ["--server", server.address]
        else:
            blindfit(*words, *(elsewhere if words[0] == "check" else []), env=private_state(blindfit))
    result = json.loads((blindfit.folder / "result.json").read_text())
    assert result["log_fitness"] == clear_scores(blindfit, orders_log, orders_net)["log_fitness"]


def test_init_keeps_secrets_private_and_overwrites_nothing(blindfit, orders_net):
    trial = Trial(blindfit)
    before = {path.name: path.read_bytes() for path in trial.folder.iterdir()}
    for name in ("server.key", "ca.key", "salt", "trial.token", "ledger.db"):
        assert stat.S_IMODE((trial.folder / name).stat().st_mode) == 0o600
    assert before["trial.token"].strip() not in before["ledger.db"]
    assert "server.json" in blindfit.refusal("init", trial.folder)
    for name in ("server.key", "ca.key", "salt", "trial.token", "ledger.db"):
        assert "would overwrite" in blindfit.refusal("shape", orders_net, "--output", trial.folder / name)
    assert {path.name: path.read_bytes() for path in trial.folder.iterdir()} == before


def test_a_client_with_new_credentials_keeps_its_limits(blindfit):
    trial = Trial(blindfit)
    config = ("--config", trial.config)
    blindfit("clients", "add", "acme", *config, "--quota", 100, "--allow", "one")
    before = blindfit("clients", "list", *config).stdout
    blindfit("clients", "revoke", "acme", *config)
    blindfit("clients", "add", "acme", *config, "--token-file", "new.token")
    assert blindfit("clients", "list", *config).stdout == before


def test_plain_text_is_for_loopback_only(blindfit, net):
    trial = Trial(blindfit)
    env = {"XDG_STATE_HOME": str(blindfit.folder)}
    assert "needs TLS" in blindfit.refusal("serve", "--model", net, "--listen", "0.0.0.0:0", env=env)
    trial.configure(tls=None)
    assert "needs TLS" in blindfit.refusal("serve", "--config", trial.config, "--listen", "0.0.0.0:0")


def test_a_port_in_use_and_a_missing_server_are_named(blindfit, net, log):
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        remote = Remote(blindfit, address)
        assert f"cannot reach {address}" in remote.refusal(log, "--retries", 0)
        assert f"cannot listen on {address}" in blindfit.refusal(
            "serve", "--model", net, "--listen", address, env=remote.env
        )


def test_options_of_the_other_party_are_refused(blindfit, net, log):
    server = Server(blindfit, "--model", net)
    remote = server.remote()
    assert "model owner's choice" in remote.refusal(log, "--disclose", "events")
    assert "do not go together" in remote.refusal(log, "--model", net)
    assert "would show the server the log" in remote.refusal(log, "--engine", "clear")
    assert "needs --server" in blindfit.refusal("check", log, "--model", net, "--retries", 1)
    assert server.events("describe") == []


@pytest.mark.parametrize("level", ["verdict", "counters", "events", "markings"])
def test_each_disclosure_level_gives_its_results_and_no_more(blindfit, net, log, level):
    result = Server(blindfit, "--model", net, "--disclose", level).remote().json(log)
    assert [case["trace_is_fit"] for case in result["cases"]] == [True, False, False, False]
    skipping = result["cases"][1]
    assert [skipping[name] for name in COUNTERS] == ([None] * 4 if level == "verdict" else [3, 3, 1, 1])
    assert (result["log_fitness"] is None) == (level == "verdict")
    assert skipping["deviating_events"] == ([1] if level in ("events", "markings") else None)
    assert scores(result) == clear_scores(blindfit, log, net, "--disclose", level)


def test_fail_under_needs_a_fitness(blindfit, net, log):
    server = Server(blindfit, "--model", net, "--disclose", "verdict")
    assert "--fail-under needs a fitness" in server.remote().refusal(log, "--fail-under", 0.5)
    assert server.events("batch") == []
    Server(blindfit, "--model", net).remote().run(log, "--fail-under", 0.99, status=1)


def test_markings_are_named_to_both_parties_before_the_run(blindfit, net, log):
    server = Server(blindfit, "--model", net, "--disclose", "markings", "--quiet")
    assert "markings are disclosed" in server.events("model")[0]["reason"]
    assert "net's behaviour outright" in server.remote().run(log, "--dry-run", "--quiet").stderr
    assert "--explain needs the markings" in Server(blindfit, "--model", net).remote().refusal(log, "--explain")


def test_ongoing_cases_need_no_final_marking(blindfit, net, log):
    remote = Server(blindfit, "--model", net).remote()
    cases = remote.json(log, "--ongoing")["cases"]
    assert [case["trace_is_fit"] for case in cases] == [True, False, True, False]
    assert [case["remaining_tokens"] for case in cases] == [0, 0, 0, 0]
    assert cases[1]["trace_fitness"] == 0.5
    cases = remote.json(log, "--end-activities", C)["cases"]
    assert [(case["trace_is_fit"], case["remaining_tokens"]) for case in cases[:3]] == [
        (True, 0),
        (False, 1),
        (True, 0),
    ]


def test_dry_run_spends_nothing_and_predicts_the_traffic(blindfit, net):
    trial = Trial(blindfit, net, write_net(blindfit.folder / "clinic.pnml"))
    server = trial.serve()
    remote = server.remote(*trial.add("acme", "--quota", 100), "--model-name", "ward")
    log = write_log(blindfit.folder / "odd.csv", [*TRACES, [A, "Bill insurers"]])
    text = remote.run(log, "--dry-run").stdout
    for words in (
        "will learn",
        "With the measured round trip",
        "ward",
        "clinic",
        "Bill insurers",
        "100 lanes left",
        "takes 8 lanes",
    ):
        assert words in text
    preview = remote.json(log, "--dry-run")
    estimate, offer = preview["estimate"], preview["offer"]
    assert [(model["name"], model["engine"], model["method"]) for model in offer["models"]] == [
        (name, "bfv", method) for name in ("ward", "clinic") for method in ("replay", "track")
    ]
    assert (offer["lanes_left"], offer["lanes_needed"]) == (100, 8)
    assert server.events("batch") == []
    assert trial.lanes("acme") == (0, 0)
    stats = remote.json(log)["stats"]
    assert all(stats[name] == estimate[name] for name in ("bytes_sent", "bytes_received", "rounds"))


def test_a_result_holds_evidence_and_another_model_is_refused(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    evidence = server.remote(*trial.credentials).json(trial.log, "--ongoing")["evidence"]
    assert evidence["log_sha256"] == hashlib.sha256(trial.log.read_bytes()).hexdigest()
    assert evidence["version"] in blindfit("--version").stdout
    assert datetime.datetime.strptime(evidence["time"], "%Y-%m-%dT%H:%M:%S%z").year >= 2025
    assert evidence["options"].items() >= {"ongoing": "true", "disclose": "counters", "server": server.address}.items()
    fingerprint = evidence["model_fingerprint"]
    assert fingerprint == server.events("model")[0]["fingerprint"]

    expecting = (*trial.credentials, "--expect-model", fingerprint)
    trial.serve().remote(*expecting).run(trial.log, "--dry-run")
    assert Server(blindfit, "--model", trial.nets[0]).events("model")[0]["fingerprint"] != fingerprint  # Another salt.
    write_net(trial.nets[0], [(B, 0, 1), (A, 1, 2), (C, 2, 3)])
    changed = trial.serve()
    assert "--expect-model" in changed.remote(*expecting).refusal(trial.log)
    assert changed.events("batch") == []


def test_logs_and_metrics_count_the_work_and_hold_nothing_private(blindfit):
    trial = Trial(blindfit)
    server = trial.serve("--metrics", "127.0.0.1:0")
    stats = server.remote(*trial.credentials).json(trial.log)["stats"]
    (blindfit.folder / "wrong.token").touch(0o600)
    (blindfit.folder / "wrong.token").write_text("mistyped-secret")
    server.remote(*trial.ca, "--token-file", "wrong.token").refusal(trial.log)

    (batch,) = server.events("batch", 1)
    assert batch.items() >= {"outcome": "ok", "client": "trial", "model": "ward", "lanes": 4, "steps": 3}.items()
    server.events("describe", 2)
    metrics = server.metrics()
    assert metrics["blindfit_received_bytes_total"] == batch["bytes_received"] == stats["bytes_sent"]
    assert metrics["blindfit_lanes_spent_total"] == 4
    assert metrics['blindfit_calls_total{call="describe",outcome="unauthenticated"}'] == 1
    server.stop()
    secrets = [(trial.folder / name).read_text().strip() for name in ("trial.token", "salt")]
    for private in (*ACTIVITIES, "patient-", "hidden", "mistyped-secret", *secrets):
        assert private not in server.log.read_text() + str(metrics)
    assert "trial" not in str(metrics)
