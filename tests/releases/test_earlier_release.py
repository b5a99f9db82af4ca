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


@pytest.mark.parametrize("level", ["verdict", "counters", "events", "markings"])
def test_each_serves_the_other_under_the_others_shape(pair, orders_log, orders_net, level):
    first, second = pair
    model = ["--model", orders_net, "--disclose", level]
    second("shape", orders_net, "--disclose", level, "-o", "shape.json")
    result = second.json("check", orders_log, "--server", serve(first, *model, "--shape", "shape.json"))
    assert result["cases"] == first.json("check", orders_log, *model, "--engine", "clear")["cases"]


def test_configuration_ledger_and_checkpoints_carry_over(pair, orders_log, orders_net):
    first, second = pair
    first("init", "trial", "--model", orders_net)
    config = ["--config", "trial/server.json"]
    check = ["check", orders_log, "--server", serve(second, *config), "--ca", "trial/ca.pem"]
    check += ["--token-file", "trial/trial.token", "--lanes", 4, "--checkpoint", "kept", "--keep-column", "Region"]
    check += ["--ignore-activity", "Send invoice", "--end-activities", "Receive payment,Cancel order"]
    assert "cannot write" in first.refusal(*check, "-o", "/dev/full")
    assert "an earlier run finished 3 of 3" in second(*check).stderr
    assert first("clients", "list", *config).stdout == second("clients", "list", *config).stdout != ""


def test_a_result_gives_the_same_cases_on_the_others_page(pair, orders_log, orders_net):
    first, second = pair
    first("check", orders_log, "-m", orders_net, "--disclose", "events", "--engine", "clear", "-o", "result.json")
    ours, theirs = (release("report", "result.json").stdout.split('"cases": ')[1].splitlines()[0] for release in pair)
    assert "SO-1002" in ours and ours == theirs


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
    expected = first.json("check", "log.csv", "-m", "net.pnml", "--engine", "clear")["cases"]
    assert [release.json("decrypt", "reply", "--key", "key")["cases"] for release in pair] == [expected] * 2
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
