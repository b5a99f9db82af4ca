"""`blindfit inspect` on logs and models."""

import gzip
import re
from xml.etree import ElementTree

import pytest


def test_a_log_shows_its_size_its_activities_and_what_was_inferred(blindfit, orders_log):
    done = blindfit("inspect", orders_log)
    assert "60 cases, 385 events, 14 variants" in done.stdout
    assert "Case ID" in done.stderr
    found = blindfit.json("inspect", orders_log)
    assert (found["kind"], found["shortest_trace"], found["longest_trace"]) == ("blindfit-log-inspection", 3, 10)
    assert {"name": "Send invoices", "events": 2} in found["activities"]
    assert sum(activity["events"] for activity in found["activities"]) == found["events"]


def test_a_model_shows_what_a_log_owner_would_learn_and_the_cost(blindfit, orders_log, orders_net):
    text = blindfit("inspect", orders_net, "--disclose", "verdict").stdout
    for phrase in ("9 places, 10 transitions (1 silent), 22 arcs", "start=1", "'Ship order'", "whether it fits"):
        assert phrase in text
    found = blindfit.json("inspect", orders_net)
    assert found["step"]["degree_sum"] == sum(map(sum, found["step"]["degrees"])) > 0
    assert found["activities"] == sorted(found["activities"])
    checked = blindfit.json("check", orders_log, "--model", orders_net, "--engine", "clear")
    assert found["fingerprint"] == checked["evidence"]["model_fingerprint"]


def test_a_model_leads_with_what_its_owner_needs(blindfit, orders_net):
    text = blindfit("inspect", orders_net).stdout
    parts = (
        "'Ship order'",
        "Results",
        "No warnings",
        "Token replay",
        "A small log",
        "Tracking",
        "Alignments",
        "9 places",
    )
    assert sorted(parts, key=text.index) == list(parts)
    assert re.findall(r"Works +(\w+)", text) == ["yes", "yes", "yes"]
    assert not re.search("lookup|degree|round|lane", text)


def test_a_model_says_which_method_cannot_take_it(blindfit, orders_net):
    text = blindfit("inspect", orders_net, "--final-marking", "start=2").stdout
    assert re.findall(r"Works +(\w+)", text) == ["yes", "no", "no"]


def test_a_model_shows_its_warnings(blindfit, orders_net, tmp_path):
    (tmp_path / "net.pnml").write_text(orders_net.read_text().replace("Reject order", "check credit"))
    text = blindfit("inspect", "net.pnml").stdout
    assert "differ only in letter case" in text.split("\nWarnings\n  - ")[1].split("\n\n")[0]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_content_tells_a_model_from_a_log_in_files_and_pipes(blindfit, orders_log, orders_net, tmp_path, pack):
    for source, name, kind in ((orders_net, "misnamed.csv", "model"), (orders_log, "misnamed.pnml", "log")):
        (tmp_path / name).write_bytes(pack(source.read_bytes()))
        assert blindfit.json("inspect", name)["kind"] == f"blindfit-{kind}-inspection"
        with (tmp_path / name).open("rb") as content:
            assert blindfit.json("inspect", "-", stdin=content)["kind"] == f"blindfit-{kind}-inspection"


def test_a_folder_of_traces_is_a_log(blindfit, tmp_path):
    (tmp_path / "traces").mkdir()
    (tmp_path / "traces" / "one.dat").write_text("a\nb\n")
    assert blindfit.json("inspect", "traces")["events"] == 2


def test_the_drawing_keeps_labels_as_text(blindfit, orders_net, tmp_path):
    hostile = orders_net.read_text().replace("Pack goods", "&lt;script&gt;").replace("Ship order", "=1+1")
    (tmp_path / "net.pnml").write_text(hostile)
    blindfit("inspect", "net.pnml", "--draw", "net.svg")
    drawing = ElementTree.parse(tmp_path / "net.svg")
    assert {"<script>", "=1+1"} <= {node.text for node in drawing.iterfind(".//{*}text")}
    assert drawing.find(".//{*}script") is None


def test_without_graphviz_the_message_says_what_to_install(blindfit, orders_net, tmp_path):
    assert "install Graphviz" in blindfit.refusal("inspect", orders_net, "--draw", "n.svg", env={"PATH": str(tmp_path)})
    assert not (tmp_path / "n.svg").exists()


def test_what_cannot_be_inspected_is_refused(blindfit, orders_log, orders_net, tmp_path):
    (tmp_path / "page.xes").write_text("<!DOCTYPE html><html><body>Sign in</body></html>")
    (tmp_path / "empty").touch()
    assert "HTML page" in blindfit.refusal("inspect", "page.xes")
    assert "is empty" in blindfit.refusal("inspect", "empty")
    assert "absent.xes" in blindfit.refusal("inspect", "absent.xes")
    assert "--draw is for a model" in blindfit.refusal("inspect", orders_log, "--draw", "n.svg")
    assert "--case-column is for a log" in blindfit.refusal("inspect", orders_net, "--case-column", "x")


def test_our_own_documents_are_named(blindfit, orders_log, orders_net, tmp_path):
    check = ("check", orders_log, "--model", orders_net, "--engine", "clear", "--format", "json")
    for command, phrase in (
        (check, "'blindfit report'"),
        ((*check, "--dry-run"), "--dry-run"),
        (("inspect", orders_log, "--format", "json"), "said of a log"),
        (("inspect", orders_net, "--format", "json"), "said of a model"),
        (("shape", orders_net, "-o", "-"), "a shape"),
    ):
        (tmp_path / "document").write_text(blindfit(*command).stdout)
        assert phrase in blindfit.refusal("inspect", "document")
