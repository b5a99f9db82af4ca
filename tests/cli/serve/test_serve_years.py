"""What changes while a server runs: months, models, credentials and certificates."""

import contextlib
import csv
import json
import os
import shutil
import socket
import sqlite3
import ssl
import subprocess

import pytest
from peers import RawClient
from serving import TRACES, A, B, C, Remote, Trial, Valve, clear_scores, finish, preload, scores, write_log, write_net

SWAPPED = [(B, 0, 1), (A, 1, 2), (C, 2, 3)]


def in_ledger(trial, *statements):
    with contextlib.closing(sqlite3.connect(trial.folder / "ledger.db")) as ledger, ledger:
        return [ledger.execute(statement).fetchall() for statement in statements]


def shown_certificate(server):
    context = ssl.create_default_context()
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    context.set_alpn_protocols(["h2"])
    with context.wrap_socket(socket.create_connection(tuple(server.address.split(":")))) as connection:
        return ssl.DER_cert_to_PEM_cert(connection.getpeercert(binary_form=True))


def test_one_server_lives_through_a_customers_year(blindfit):
    trial = Trial(blindfit)
    trial.certify(days=20)
    server = trial.serve("--metrics", "127.0.0.1:0")
    trial.configure(invitations={"address": server.address})

    def check(invitation, *options, status=0):
        done = blindfit("check", trial.log, *invitation, *options, "--format", "json", status=status)
        return json.loads(done.stdout) if status == 0 else done.stderr

    # The invitation is all that the customer needs.
    first = trial.invite("acme", "--quota", "4/month")
    result = check(first)
    assert scores(result) == trial.expected()
    (blindfit.folder / "earlier.json").write_text(json.dumps(result))

    # The quota is spent, and a reuse needs none.
    assert "0 are left until the next month" in check(first, status=2)
    assert check(first, "--reuse", "earlier.json")["log_fitness"] == result["log_fitness"]
    assert len(server.events("batch", 1)) == 1

    # A month on, the only variant that is new takes one lane.
    in_ledger(trial, "UPDATE usage SET month = strftime('%Y-%m', 'now', 'start of month', '-1 month')")
    write_log(trial.log, [*TRACES, [C]])
    assert check(first, "--reuse", "earlier.json")["log_fitness"] == trial.expected()["log_fitness"]
    assert trial.lanes("acme") == (1, 0)
    trial.clients("set", "acme", "--quota", "100/month")

    # A new model is refused until the customer accepts it.
    write_net(trial.nets[0], SWAPPED)
    assert server.reload()["outcome"] == "ok"
    old, new = (
        result["evidence"]["model_fingerprint"],
        blindfit.json("inspect", trial.config)["models"][0]["fingerprint"],
    )
    refusal = check(first, status=2)
    assert old != new and old in refusal and f"--expect-model {new}" in refusal
    assert scores(check(first, "--expect-model", new)) == trial.expected()

    # Both credentials hold until the old one is revoked.
    second = trial.invite("acme", action="rotate", file="second.invitation")
    assert trial.account("acme")["credential"] == "token,token"
    check(first, "--expect-model", new, "--dry-run")
    check(second, "--dry-run")
    trial.clients("revoke", "acme", "--old")
    assert "revoked" in check(first, "--expect-model", new, status=2)

    # The certificate is renewed, and the customer gets nothing new.
    assert "expires soon" in server.events("certificate")[1]["reason"]
    assert server.metrics()["blindfit_certificate_expires_soon"] == 1
    before = shown_certificate(server)
    blindfit("renew", "--config", trial.config)
    assert server.reload()["outcome"] == "ok"
    assert before != shown_certificate(server) == (trial.folder / "server.pem").read_text()
    assert server.metrics()["blindfit_certificate_expires_soon"] == 0
    assert scores(check(second)) == trial.expected()

    last, this = csv.DictReader(trial.clients("usage").splitlines())
    assert last["month"] < this["month"]
    assert [list(row.values())[1:] for row in (last, this)] == [["acme", "ward", "1", "4"], ["acme", "ward", "3", "17"]]
    assert len(server.events("listening")) == 1 and server.process.poll() is None


def test_an_open_batch_ends_on_the_model_that_it_began_with(blindfit):
    trial = Trial(blindfit)
    server, expected = trial.serve(), trial.expected()
    with Valve(server.address, hold_batch=1) as valve:
        client = Remote(blindfit, valve.address, *trial.credentials).start(trial.log, "--retries", 0)
        valve.await_hold()
        write_net(trial.nets[0], SWAPPED)
        blindfit("renew", "--config", trial.config)
        assert server.reload()["outcome"] == "ok"
        valve.release()
        assert finish(client)[0] == expected
    assert server.remote(*trial.credentials).scores(trial.log) == trial.expected() != expected


def test_a_reload_that_fails_keeps_the_models_and_quotes_no_net(blindfit):
    trial = Trial(blindfit)
    server, expected, sound = trial.serve(), trial.expected(), trial.nets[0].read_text()
    trial.nets[0].write_text(sound.replace('target="hidden1"', 'target="hidden9"'))
    failure = server.reload()
    assert (failure["level"], failure["model"]) == ("error", "ward") and "hidden" not in server.log.read_text()
    blindfit("renew", "--config", trial.config)
    assert (
        server.reload()["level"] == "error" and shown_certificate(server) == (trial.folder / "server.pem").read_text()
    )
    assert "hidden9" in blindfit.refusal("inspect", trial.config)
    write_net(trial.nets[0], SWAPPED)
    trial.certify(days=-1)
    assert "expired on" in server.reload()["reason"]
    assert server.remote(*trial.credentials).scores(trial.log) == expected
    blindfit("renew", "--config", trial.config)
    trial.configure(limits={"steps": 1})
    assert server.reload()["outcome"] == "ok"
    assert "only after a restart" in server.events("reload")[-2]["reason"]


def test_a_starting_server_listens_and_tells_clients_to_wait(blindfit):
    quick, slow = (write_net(blindfit.folder / f"{name}.pnml") for name in ("quick", "slow"))
    trial = Trial(blindfit, quick, slow)
    early, late = trial.invite("early", "--allow", "quick"), trial.invite("late", "--allow", "slow")
    text = slow.read_text()
    slow.unlink()
    os.mkfifo(slow)  # It is read only when this test says so.
    server = trial.serve(ready=False)
    assert server.remote(*early).scores(trial.log) == trial.expected()
    waiting = server.remote(*late).start(trial.log)
    assert "still compiling" in next(line for line in waiting.stderr if "warning" in line)
    with RawClient(server.address, trial.ca[1]) as monitor:
        assert not monitor.is_serving()
        slow.write_text(text)
        server.await_models()
        assert monitor.is_serving()
    assert finish(waiting)[0] == clear_scores(blindfit, trial.log, quick)


def test_without_the_authoritys_key_renewal_says_what_to_do(blindfit):
    trial = Trial(blindfit)
    old, server = trial.invite("acme"), trial.serve()
    (trial.folder / "ca.key").unlink()
    assert "--new-authority HOST" in blindfit.refusal("renew", "--config", trial.config)
    authority = (trial.folder / "ca.pem").read_text()
    blindfit("renew", "--config", trial.config, "--new-authority", "localhost")
    assert (trial.folder / "ca.pem.old").read_text() == authority
    new = trial.invite("acme", action="rotate", file="new")
    for invitation in (old, new):
        server.remote(*invitation).run(trial.log, "--dry-run")
    server.reload()
    server.remote(*new).run(trial.log, "--dry-run")
    assert "new invitation" in server.remote(*old).refusal(trial.log, "--retries", 0)


KILL_AT_A_WRITE = """
static void count() { static int left = atoi(getenv("WRITES")); if (left-- == 0) raise(SIGKILL); }
template <typename... Arguments> long pass(const char* name, Arguments... arguments) {
    count();
    return reinterpret_cast<long (*)(Arguments...)>(dlsym(RTLD_NEXT, name))(arguments...);
}
extern "C" ssize_t pwrite64(int a, const void* b, size_t c, off64_t d) { return pass("pwrite64", a, b, c, d); }
extern "C" int unlink(const char* path) { return pass("unlink", path); }
"""


@pytest.mark.slow
def test_a_migration_that_is_killed_at_any_write_loses_nothing(blindfit, root):
    trial = Trial(blindfit)
    tables = "SELECT name, credential, models, quota, spent, revoked FROM clients"
    env = preload(blindfit.folder, KILL_AT_A_WRITE)
    versions = []
    while True:
        shutil.copy(root / "tests/rpc/samples/ledger-1.db", trial.folder / "ledger.db")
        before = in_ledger(trial, tables)
        env["WRITES"] = str(len(versions))
        killed = blindfit.start("clients", "usage", "--config", trial.config, env=env, stdout=subprocess.DEVNULL)
        if killed.wait() == 0:
            break
        versions.append((trial.folder / "ledger.db").read_bytes()[63])
        assert trial.lanes("acme") == (4, 0)
        assert in_ledger(trial, tables, "PRAGMA integrity_check", "PRAGMA user_version") == [*before, [("ok",)], [(3,)]]
    assert set(versions) == {1, 3}, "some kills must come before the file itself is changed, and some after"
