"""This program opens the files that each release wrote. write_samples.py says how they were made."""

import json
import re
import shutil

import pytest
from peers import view_of
from release_samples import CONFIG, DESCRIBED, READING, SAMPLES, Tunnel, check_of, write_other_net
from serving import Server, write_net
from tfhe_support import counters, require_tfhe, write_log

RELEASES = sorted(folder.name for folder in SAMPLES.glob("[0-9]*"))
COUNTERS = [(4, 4, 0, 0), (4, 4, 0, 0), (4, 4, 0, 0), (2, 2, 1, 1), (2, 2, 1, 1)]  # Of inputs/log.csv, by hand.
OF_ONE_RUN = ("stats", "evidence", "learnt", "notes")


def each(pattern):
    """Runs a test for each release, and each of its samples that matches."""
    found = [(release, path.stem) for release in RELEASES for path in sorted((SAMPLES / release).glob(pattern))]
    assert found
    return pytest.mark.parametrize(("release", "name"), found)


@pytest.fixture(autouse=True)
def folder(blindfit, release):
    """The release's files, as private as it left them."""
    for source in ("inputs", release):
        shutil.copytree(SAMPLES / source, blindfit.folder, dirs_exist_ok=True)
    for path in blindfit.folder.rglob("*"):
        path.chmod(0o700 if path.is_dir() else 0o600)
    return blindfit.folder


@pytest.fixture
def line(blindfit, folder):
    """The way to a server of the release's configuration."""
    with Tunnel(Server(blindfit, *CONFIG).address) as proxy:
        yield proxy


def stored(folder, name):
    result = json.loads((folder / "results" / f"{name}.json").read_text())
    result.pop("unproved_cases", None)  # The changelog says so. Each case still has its `optimal`.
    return result


def part_like(new, old):
    """`new` without the members that later releases added."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {name: part_like(new[name], old[name]) for name in old if name in new}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return [part_like(*pair) for pair in zip(new, old, strict=True)]
    return new


def assert_same_findings(new, old):
    assert new["evidence"]["model_fingerprint"] == old["evidence"]["model_fingerprint"]
    findings = {name: value for name, value in old.items() if name not in OF_ONE_RUN}
    if new["method"] == "replay":  # Its fitness now counts unknown events, of which the log has one.
        findings = json.loads(json.dumps(findings))
        assert new["log_fitness"] < findings.pop("log_fitness")
        del findings["average_trace_fitness"]
        for outcome in (*findings["variants"], *findings["cases"]):
            if outcome["unknown_events"]:
                del outcome["trace_fitness"]
    assert part_like(new, findings) == findings


def rows(text):
    return [line.split() for line in text.splitlines()]


def spent(blindfit, client):
    return next(int(row[3]) for row in rows(blindfit("clients", "list", *CONFIG).stdout) if row[0] == client)


@pytest.mark.parametrize("release", RELEASES)
def test_the_ledger_keeps_its_clients_quotas_and_usage(blindfit, folder):
    listed = rows(blindfit("clients", "list", *CONFIG).stdout)
    assert listed == rows((folder / "test-server/list.txt").read_text())
    assert ["acme", "token", "10", "4", "0", "orders"] in listed
    usage = blindfit("clients", "usage", *CONFIG).stdout
    assert sum(int(row.split(",")[-1]) for row in usage.split() if "acme" in row.split(",")) == 4
    if (then := folder / "test-server/usage.txt").exists():
        assert usage == then.read_text()


@pytest.mark.parametrize("release", RELEASES)
def test_the_configuration_serves_the_same_model_to_old_tokens_with_their_old_rights(blindfit, folder, line):
    result = blindfit.json(*check_of("orders-replay", "acme"), env=line.env)
    assert_same_findings(result, stored(folder, "orders-replay"))
    assert counters(result) == COUNTERS
    assert spent(blindfit, "acme") == 8
    assert "takes 4 lanes and 2 are left" in blindfit.refusal(*check_of("orders-replay", "acme"), env=line.env)
    assert "'shaped'" in blindfit.refusal(*check_of("shaped-replay", "acme"), env=line.env)
    assert "token" in blindfit.refusal(*check_of("orders-replay", "gone"), env=line.env)


@each("test-server/*.invitation")
def test_an_invitation_works_after_the_certificate_is_renewed(blindfit, folder, name):
    blindfit("renew", *CONFIG)
    invited = ("--invitation", f"test-server/{name}.invitation", "--model-name", "orders")
    with Tunnel(Server(blindfit, *CONFIG).address) as proxy:
        result = blindfit.json("check", *READING, *invited, env=proxy.env)
    assert_same_findings(result, stored(folder, "orders-replay"))
    assert spent(blindfit, name) == 4


@each("results/*.json")
def test_a_result_is_reported_with_all_that_it_holds(blindfit, folder, name):
    old = stored(folder, name)
    blindfit("report", f"results/{name}.json", "-o", "results/again.json", "-o", "page.html")
    assert part_like(stored(folder, "again"), old) == old
    assert "fits too" in (folder / "page.html").read_text()


@each("results/*-alignments.json")
def test_alignments_that_came_from_a_beam_are_checked_again(blindfit, folder, line, name):
    done = blindfit(*check_of(name), "--reuse", f"results/{name}.json", "--format", "json", env=line.env)
    assert "came from a beam" in done.stderr
    assert_same_findings(json.loads(done.stdout), stored(folder, name))


@each("results/*-alignments.json")
def test_costs_that_a_beam_left_open_are_shown_with_that_doubt(blindfit, folder, name):
    result = stored(folder, name)
    next(variant for variant in result["variants"] if variant["cost"] > 0)["lower_bound"] = 0
    (folder / "open.json").write_text(json.dumps(result))
    assert "costs may be too high" in blindfit("report", "open.json", "--summary", "s.txt", "--format", "text").stdout
    assert "may be too high" in " ".join((folder / "s.txt").read_text().split())


@each("results/*-replay.json")
def test_a_result_is_reused_and_nothing_is_paid(blindfit, folder, line, name):
    before = spent(blindfit, "trial")
    result = blindfit.json(*check_of(name), "--reuse", f"results/{name}.json", env=line.env)
    assert spent(blindfit, "trial") == before
    assert result["attribute_names"].pop() == "new"
    assert {case["attributes"]["new"] for case in result["cases"]} == {"no"}
    assert_same_findings(result, stored(folder, name))


@each("checkpoints/half/*-replay")
def test_a_half_done_check_pays_only_for_its_other_half(blindfit, folder, line, name):
    """A checkpoint is bound to the program's shape, so this also shows that a shape file serves as it did."""
    before = spent(blindfit, "trial")
    done = blindfit(*check_of(name), "--checkpoint", f"checkpoints/half/{name}", "--format", "json", env=line.env)
    assert "an earlier run finished 1 of 2" in done.stderr
    assert spent(blindfit, "trial") == before + 2
    assert_same_findings(json.loads(done.stdout), stored(folder, name))
    assert not list((folder / "checkpoints/half" / name).iterdir())


@each("checkpoints/half/*-alignments")
def test_no_batch_that_came_from_a_beam_is_taken(blindfit, folder, line, name):
    before = spent(blindfit, "trial")
    result = blindfit.json(*check_of(name), "--checkpoint", f"checkpoints/half/{name}", env=line.env)
    assert spent(blindfit, "trial") == before + 4
    assert_same_findings(result, stored(folder, name))


@each("*/shape.json")
def test_the_nets_of_a_stored_shape_still_look_alike(blindfit, folder, name):
    shape = f"test-server/{name}.json"
    for method in ["alignments"] if "alignments" in (folder / shape).read_text() else ["replay"]:
        own, other = (
            view_of(blindfit, "log.csv", net, shape, "--method", method, level="events")
            for net in ("orders.pnml", write_other_net(folder))
        )
        assert own == other


@each("results/*-alignments.json")
def test_a_net_that_outgrows_a_stored_shape_is_refused_with_the_command_that_writes_it_anew(blindfit, folder, name):
    steps = json.loads(blindfit("inspect", "orders.pnml", "--format", "json").stdout)["activities"]
    write_net(folder / "long.pnml", [(steps[at % len(steps)], at, at + 1) for at in range(60)])
    served = ("--method", "alignments", "--disclose", "events", "--shape", "test-server/shape.json")
    refusal = " ".join(blindfit.refusal("serve", "--model", "long.pnml", *served).split())
    blindfit(*re.search(r"'blindfit (shape [^']*)'", refusal)[1].split())
    Server(blindfit, "--model", "long.pnml", *served)


@each("verdict-shapes/*.json")
def test_a_shape_for_verdicts_still_serves_and_its_nets_look_alike(blindfit, folder, name):
    """Replay keeps its counters unless the file declares a walk. Alignments have only the walk."""
    shape = f"verdict-shapes/{name}.json"
    own, other = (
        view_of(blindfit, "log.csv", net, shape, "--method", name, level="verdict")
        for net in ("orders.pnml", write_other_net(folder))
    )
    assert own == other
    assert (own[0].walk_states > 0) == (name == "alignments" or "walk_states" in (folder / shape).read_text())


@each("checkpoints/finished")
def test_a_finished_check_needs_no_server(blindfit, folder, line, name):
    result = blindfit.json(*check_of("orders-replay"), "--checkpoint", f"checkpoints/{name}", env=line.env)
    assert not line.ends, "it connected"
    assert_same_findings(result, stored(folder, "orders-replay"))


@pytest.mark.parametrize("release", RELEASES)
def test_a_key_and_its_ticket_decrypt_a_reply(blindfit, folder):
    require_tfhe(blindfit.binary)
    result = blindfit.json("decrypt", "offline/log.reply", "--key", "offline/test.key")
    assert_same_findings(result, stored(folder, "offline"))
    assert counters(result) == COUNTERS


@pytest.mark.parametrize("release", RELEASES)
def test_the_net_is_described_as_it_was(blindfit, folder):
    """`evaluate` refuses a request that was made for any other description."""
    require_tfhe(blindfit.binary)
    described = json.loads(blindfit("describe", "orders.pnml", *DESCRIBED).stdout)
    assert described == json.loads((folder / "offline/description.json").read_text())


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES)
def test_a_request_for_a_description_is_still_answered(blindfit, folder):
    require_tfhe(blindfit.binary)
    log = write_log(folder / "short.csv", ["Receive order"])
    blindfit("keygen", "-o", "key")
    blindfit("encrypt", log, "--description", "offline/description.json", "--key", "key", "-o", "request")
    blindfit("evaluate", "request", "--model", "orders.pnml", *DESCRIBED, "-o", "reply")
    assert counters(blindfit.json("decrypt", "reply", "--key", "key")) == [(2, 2, 1, 1)]
