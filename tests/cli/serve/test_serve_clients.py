"""Who may use a server, and how much."""

import stat

from serving import A, B, C, Remote, Trial, Valve, clear_scores, finish, make_certificate, write_net


def test_a_wrong_or_missing_token_is_refused(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    remote = server.remote(*trial.ca)
    assert "needs credentials" in remote.refusal(trial.log)
    remote.env["BLINDFIT_TOKEN"] = "0" * 64
    assert "token is unknown or revoked" in remote.refusal(trial.log)
    remote.env["BLINDFIT_TOKEN"] = (trial.folder / "trial.token").read_text().strip()
    assert remote.scores(trial.log) == trial.expected()


def test_a_wrong_certificate_is_refused_on_either_side(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    known, stranger = make_certificate(blindfit.folder, "acme"), make_certificate(blindfit.folder, "stranger")
    trial.clients("add", "acme", "--certificate", "acme.pem")
    assert "certificate is unknown" in server.remote(*trial.ca, *stranger).refusal(trial.log)
    assert "is not the private key" in server.remote(*trial.ca, *known[:3], "stranger.key").refusal(trial.log)
    blindfit("init", "other")
    assert "--ca vouches" in server.remote("--ca", "other/ca.pem", *known).refusal(trial.log, "--retries", 0)
    assert "give --ca" in server.remote().refusal(trial.log, "--retries", 0)
    assert server.remote(*trial.ca, *known).scores(trial.log) == trial.expected()
    assert server.events("batch", 1)[0]["client"] == "acme"


def test_a_secret_that_everyone_may_read_is_refused(blindfit):
    trial = Trial(blindfit)
    remote = trial.serve().remote(*trial.credentials)
    for name in ("trial.token", "server.key"):
        (trial.folder / name).chmod(0o644)
    assert "chmod 600" in remote.refusal(trial.log)
    assert "chmod 600" in blindfit.refusal("serve", "--config", trial.config, "--listen", "127.0.0.1:0")


def test_clients_are_added_and_revoked_without_a_restart(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    remote = server.remote(*trial.add("acme"))
    assert stat.S_IMODE((blindfit.folder / "acme.token").stat().st_mode) == 0o600
    remote.run(trial.log, "--dry-run")
    assert "exists" in blindfit.refusal("clients", "add", "acme", "--token-file", "new", "--config", trial.config)
    assert not (blindfit.folder / "new").exists()
    trial.clients("revoke", "acme")
    assert "revoked" in remote.refusal(trial.log)
    assert trial.account("acme")["credential"] == "revoked"


def test_a_client_revoked_in_mid_run_gets_no_result(blindfit):
    trial = Trial(blindfit)
    with Valve(trial.serve().address, hold_batch=1) as valve:
        client = Remote(blindfit, valve.address, *trial.credentials).start(trial.log)
        valve.await_hold()
        trial.clients("revoke", "trial")
        valve.release()
        result, errors = finish(client, status=2)
    assert result is None
    assert "has been revoked" in errors


def test_a_client_sees_only_the_models_that_it_may_use(blindfit):
    ward = write_net(blindfit.folder / "ward.pnml")
    clinic = write_net(blindfit.folder / "clinic.pnml", [(B, 0, 1), (A, 1, 2), (C, 2, 3)])
    trial = Trial(blindfit, ward, clinic)
    server = trial.serve()
    assert "'clinic', 'ward'; choose one with --model-name" in server.remote(*trial.credentials).refusal(trial.log)
    remote = server.remote(*trial.add("acme", "--allow", "clinic"))
    assert "ward" not in remote.run(trial.log, "--dry-run").stdout
    assert "no model 'ward'" in remote.refusal(trial.log, "--model-name", "ward")
    assert remote.scores(trial.log) == clear_scores(blindfit, trial.log, clinic)
    trial.clients("set", "acme", "--allow", "*")
    assert remote.scores(trial.log, "--model-name", "ward") == trial.expected()


def test_a_spent_quota_outlasts_restarts_and_crashes_and_binds_all_replicas(blindfit):
    trial = Trial(blindfit)
    credentials = trial.add("acme", "--quota", 10)
    first, second = trial.serve(), trial.serve()
    first.remote(*credentials).run(trial.log)
    first.kill()
    second.remote(*credentials).run(trial.log)
    second.stop()
    assert trial.lanes("acme") == (8, 0)

    remote = trial.serve().remote(*credentials)
    assert "takes 4 lanes and 2 are left" in remote.refusal(trial.log)
    trial.clients("set", "acme", "--quota", 12)
    assert remote.scores(trial.log) == trial.expected()
    assert trial.lanes("acme") == (12, 0)


def test_lanes_are_reserved_at_the_start_and_return_if_the_server_crashes(blindfit):
    trial = Trial(blindfit)
    credentials = trial.add("acme", "--quota", 4)
    server, other = trial.serve(), trial.serve()
    with Valve(server.address, hold_batch=1) as valve:
        client = Remote(blindfit, valve.address, *credentials).start(trial.log, "--retries", 0)
        valve.await_hold()
        assert trial.lanes("acme") == (0, 4)
        waiting = other.remote(*credentials).start(trial.log)
        assert other.events("batch", 1)[0]["outcome"] == "busy"
        server.kill()
        assert "broke off" in finish(client, status=2)[1]
    assert finish(waiting)[0] == trial.expected()
    assert trial.lanes("acme") == (4, 0)
