"""What a customer is sent, and what it is shown."""

import json
import stat

from serving import ACTIVITIES, TRACES, A, B, C, Trial, clear_scores, make_certificate, write_log, write_net


def test_an_invitation_holds_the_clients_models_and_is_never_overwritten(blindfit):
    ward, clinic = write_net(blindfit.folder / "ward.pnml"), write_net(blindfit.folder / "clinic.pnml", [(A, 0, 1)])
    trial = Trial(blindfit, ward, clinic)
    invited = trial.invite("acme", "--allow", "ward")
    path = blindfit.folder / "acme.invitation"
    text, fields = path.read_text(), json.loads(path.read_text())
    assert stat.S_IMODE(path.stat().st_mode) == 0o600 and not (blindfit.folder / "acme.token").exists()
    server = trial.serve()
    assert (fields["server"], fields["models"]) == (
        "localhost:7461",
        {"ward": server.events("model")[0]["fingerprint"]},
    )
    assert fields["token"] not in blindfit("inspect", path).stdout + str(blindfit.json("inspect", path))

    assert "never overwritten" in blindfit.refusal("clients", "add", "other", *invited, "--config", trial.config)
    assert "would overwrite" in blindfit.refusal("shape", ward, "-o", path)
    assert path.read_text() == text and "other" not in trial.clients("list")

    # A model that it may use since changes nothing, unless it is asked for.
    trial.clients("set", "acme", "--allow", "*")
    remote = server.remote(*invited)
    remote.env["BLINDFIT_TOKEN"] = "another"
    assert remote.scores(trial.log) == trial.expected()
    assert "not in the invitation" in remote.refusal(trial.log, "--model-name", "clinic")
    path.chmod(0o644)
    assert "chmod 600" in remote.run(trial.log, "--dry-run").stderr
    assert "not a usable invitation" in blindfit.refusal("check", trial.log, "--invitation", trial.config)
    assert "do not go together" in blindfit.refusal("check", trial.log, *invited, "--model", ward)


def test_a_client_with_a_certificate_is_invited_without_a_token(blindfit):
    trial = Trial(blindfit)
    identity = make_certificate(blindfit.folder, "acme")
    invited = trial.invite("acme", "--certificate", "acme.pem")
    server = trial.serve()
    assert "add --certificate" in server.remote(*invited).refusal(trial.log)
    assert "known by a certificate" in blindfit.refusal("clients", "rotate", "acme", "--config", trial.config)
    invited = trial.invite("acme", "--certificate", "acme.pem", action="rotate", file="again")
    assert trial.account("acme")["credential"] == "certificate"
    assert server.remote(*invited, *identity).scores(trial.log) == trial.expected()


def test_a_new_token_finds_a_file_beside_the_old_one(blindfit):
    trial = Trial(blindfit)
    trial.add("acme")
    trial.clients("rotate", "acme")
    trial.clients("revoke", "acme")
    trial.clients("add", "acme")
    server = trial.serve()
    assert "revoked" in server.remote(*trial.ca, "--token-file", "acme.2.token").refusal(trial.log)
    server.remote(*trial.ca, "--token-file", "acme.3.token").run(trial.log, "--dry-run")


def test_clients_see_only_public_names_and_inspect_shows_what_they_get(blindfit):
    trial = Trial(blindfit)
    names = {A: "Begin", B: "Work", C: "Work"}
    trial.configure(models=[{"name": "ward", "file": str(trial.nets[0]), "public_names": names}])
    log = write_log(blindfit.folder / "public.csv", [[names[activity] for activity in trace] for trace in TRACES])
    remote = trial.serve().remote(*trial.invite("acme"))
    by_hand = write_net(blindfit.folder / "by_hand.pnml", [("Begin", 0, 1), ("Work", 1, 2), ("Work", 2, 3)])
    assert remote.scores(log) == clear_scores(blindfit, log, by_hand)

    (blindfit.folder / "names.csv").write_text("model,public\n" + "".join(f"{a},{b}\n" for a, b in names.items()))
    assert clear_scores(blindfit, log, trial.nets[0], "--public-names", "names.csv") == remote.scores(log)
    (offered,) = blindfit.json("inspect", trial.config)["models"]
    preview = remote.json(log, "--dry-run")
    assert (offered["description"]["activities"], offered["fingerprint"]) == (
        ["Begin", "Work"],
        preview["model_fingerprint"],
    )
    seen = blindfit("inspect", trial.config).stdout + str(preview) + (blindfit.folder / "acme.invitation").read_text()
    assert not any(activity in seen for activity in ACTIVITIES)

    trial.configure(models=[{"name": "ward", "file": str(trial.nets[0]), "public_names": {"Admit patients": "Begin"}}])
    assert "no activity is called 'Admit patients'" in blindfit.refusal("inspect", trial.config)
    assert "Admit" not in blindfit.refusal("serve", "--config", trial.config, "--listen", "127.0.0.1:0")


def test_a_dry_run_refuses_what_the_server_would(blindfit):
    trial = Trial(blindfit)
    poor = trial.invite("poor", "--quota", 3)
    for limits, client, words in [
        ({}, poor, "takes 4 lanes and 3 are left"),
        ({"steps": 2}, trial.credentials, "--max-events 2"),
        ({"memory_mib": 1}, trial.credentials, "limit is 1 MiB"),
    ]:
        trial.configure(limits=limits)
        server = trial.serve()
        dry = server.remote(*client).run(trial.log, "--dry-run", status=2)
        assert words in dry.stderr and "will learn" in dry.stdout and server.events("batch") == []
        assert words in server.remote(*client).refusal(trial.log)
