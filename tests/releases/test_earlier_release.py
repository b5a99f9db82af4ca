"""An earlier release beside this one. Build it, and name its program in BLINDFIT_EARLIER."""

import os
import shutil

import pytest
from conftest import Blindfit
from tfhe_support import has_tfhe


@pytest.fixture(params=["earlier first", "this first"])
def pair(request, blindfit):
    """Two releases in one folder. The first one writes or serves, and the second one reads or asks."""
    if "BLINDFIT_EARLIER" not in os.environ:
        pytest.skip("BLINDFIT_EARLIER names no build of an earlier release")
    earlier = Blindfit(os.environ["BLINDFIT_EARLIER"], blindfit.folder)
    earlier.started = blindfit.started
    return (earlier, blindfit) if request.param == "earlier first" else (blindfit, earlier)


def serve(release, *options):
    return release.start("serve", "--listen", "127.0.0.1:0", "--quiet", *options).stdout.readline().split()[-1]


def outcomes(result):
    """The members of each case that every release writes."""
    return [{name: case[name] for name in case if name not in ("start_time", "times")} for case in result["cases"]]


@pytest.mark.parametrize("level", ["verdict", "counters", "events", "markings"])
def test_each_serves_the_other_with_and_without_the_earlier_ones_shape(pair, blindfit, orders_log, orders_net, level):
    first, second = pair
    model = ["--model", orders_net, "--disclose", level]
    (second if first is blindfit else first)("shape", orders_net, "--disclose", level, "-o", "shape.json")
    expected = outcomes(first.json("check", orders_log, *model, "--engine", "clear"))
    for shape in ([], ["--shape", "shape.json"]):
        assert outcomes(second.json("check", orders_log, "--server", serve(first, *model, *shape))) == expected


def test_the_earlier_releases_shapes_still_serve_real_nets_under_the_same_fingerprint(pair, blindfit, shared_data):
    earlier = next(release for release in pair if release is not blindfit)
    for name in ("receipt", "sepsis", "bpic2012"):
        log, net = shared_data / "real" / "receipt.xes.gz", shared_data / "real" / f"{name}-imf.pnml"
        earlier("shape", net, "-o", f"{name}.json")
        addresses = [serve(release, "--model", net, "--shape", f"{name}.json") for release in pair]
        ours, theirs = (pair[0].json("check", log, "--server", address, "--dry-run") for address in addresses)
        assert (ours["offer"], ours["estimate"]["rounds"]) == (theirs["offer"], theirs["estimate"]["rounds"])


def test_configuration_ledger_and_checkpoints_carry_over(pair, blindfit, orders_log, orders_net):
    first, second = pair
    earlier = second if first is blindfit else first
    earlier("init", "trial", "--model", orders_net)
    config = ["--config", "trial/server.json"]
    earlier("clients", "add", "acme", *config, "--quota", 100, "--allow", "orders")
    check = ["check", orders_log, "--server", serve(second, *config), "--ca", "trial/ca.pem"]
    check += ["--token-file", "acme.token", "--lanes", 4, "--checkpoint", "kept", "--keep-column", "Region"]
    check += ["--ignore-activity", "Send invoice", "--end-activities", "Receive payment,Cancel order"]
    assert "cannot write" in first.refusal(*check, "-o", "/dev/full")
    assert "an earlier run finished 3 of 3" in second(*check).stderr
    if second is earlier:  # Its server goes on with the ledger that is migrated under it.
        assert earlier("clients", "list", *config).stdout == blindfit("clients", "list", *config).stdout
    first(*check)
    assert blindfit("clients", "list", *config).stdout.split()[6:12] == ["acme", "token", "100", "24", "0", "orders"]
    assert sum(int(row.split(",")[-1]) for row in blindfit("clients", "usage", *config).stdout.split()[1:]) == 24
    assert "upgrade blindfit" in earlier.refusal("clients", "list", *config)


def test_an_earlier_releases_folder_invites_and_its_results_are_reused(pair, blindfit, orders_log, orders_net):
    earlier = next(release for release in pair if release is not blindfit)
    earlier("init", "trial", "--model", orders_net)
    config = ["--config", "trial/server.json"]
    check = ["check", orders_log, "--server", serve(pair[0], *config)]
    earlier(*check, "--ca", "trial/ca.pem", "--token-file", "trial/trial.token", "-o", "earlier.json")
    blindfit("clients", "add", "acme", *config, "--quota", 0, "--invitation", "acme.invitation")
    blindfit(*check, "--invitation", "acme.invitation", "--reuse", "earlier.json", "-o", "reused.json")
    assert "SO-1001" in earlier("report", "reused.json").stdout
    assert "release 0.1 kept none" in blindfit.refusal("renew", *config)


def test_a_result_opens_on_the_others_page(pair, orders_log, orders_net):
    first, second = pair
    first("check", orders_log, "-m", orders_net, "--disclose", "events", "--engine", "clear", "-o", "result.json")
    assert all(f"SO-{number}" in second("report", "result.json").stdout for number in (1001, 1060))


def test_offline_files_pass_between_the_two(pair, root):
    first, second = pair
    if not all(has_tfhe(release.binary) for release in pair):
        pytest.skip("this build has no tfhe engine")
    shutil.copy(root / "examples/paper.pnml", first.folder / "net.pnml")
    (first.folder / "log.csv").write_text("case,activity\n1,a\n1,b\n2,a\n")
    first("keygen", "-o", "key")
    second("describe", "net.pnml", "-o", "description")
    first("encrypt", "log.csv", "--description", "description", "--key", "key", "--lanes", 2, "-o", "request")
    second("evaluate", "request", "-m", "net.pnml", "-o", "reply")
    expected = outcomes(first.json("check", "log.csv", "-m", "net.pnml", "--engine", "clear"))
    assert [outcomes(release.json("decrypt", "reply", "--key", "key")) for release in pair] == [expected] * 2
    address = serve(first, "-m", "net.pnml", "--engine", "tfhe", "--disclose", "markings")
    over_a_line = second.json("check", "log.csv", "--server", address, "--engine", "tfhe")
    assert [case["missing_tokens"] for case in over_a_line["cases"]] == [case["missing_tokens"] for case in expected]


def test_alignments_stand_beside_what_the_earlier_release_speaks(pair, blindfit, orders_log, orders_net):
    first, second = pair
    if first is blindfit:
        address = serve(first, "--model", orders_net, "--method", "replay", "--method", "alignments")
        assert second.json("check", orders_log, "--server", address)["missing_tokens"] > 0
        address = serve(first, "--model", orders_net, "--method", "alignments")
        assert "upgrade blindfit" in second.refusal("check", orders_log, "--server", address)
    else:
        check = ["check", orders_log, "--server", serve(first, "--model", orders_net), "--method", "alignments"]
        assert "a release of blindfit that lacks --method alignments" in second.refusal(*check)
