"""BPMN diagrams and process trees through the command: the options, and the files in ../shared/data."""

import itertools
import re

import pytest

TWO_POOLS = """<definitions><collaboration><participant name="Desk" processRef="P"/>
<messageFlow sourceRef="ask" targetRef="called"/><messageFlow sourceRef="advise" targetRef="reply"/></collaboration>
<process id="P"><startEvent id="s" name="Call"/><task id="ask" name="Ask"/><task id="reply" name="Reply"/>
<sequenceFlow sourceRef="s" targetRef="ask"/><sequenceFlow sourceRef="ask" targetRef="reply"/></process>
<process id="Q"><startEvent id="called"/><task id="advise" name="Advise"/>
<sequenceFlow sourceRef="called" targetRef="advise"/></process></definitions>"""


@pytest.fixture
def fitting(blindfit, tmp_path):
    """Those of some traces, each written as words, that fit a model."""

    def check(model, traces, *options):
        rows = "".join(f"{case},{activity}\n" for case, trace in enumerate(traces) for activity in trace.split())
        (tmp_path / "log.csv").write_text("case,activity\n" + rows)
        result = blindfit.json("check", "log.csv", "--model", model, "--engine", "clear", *options)
        return {traces[int(case["case_id"])] for case in result["cases"] if case["trace_is_fit"]}

    return check


@pytest.fixture
def two_pools(tmp_path):
    (tmp_path / "pools.bpmn").write_text(TWO_POOLS)
    return "pools.bpmn"


def warnings(inspection):
    return "\n".join(note["text"] for note in inspection["notes"] if note["level"] == "warning")


@pytest.mark.parametrize("method", ["replay", "alignments"])
def test_pools_and_events_are_read_on_request(fitting, two_pools, method):
    traces = ["Ask Advise Reply", "Ask Reply Advise", "Ask Reply", "Call Ask Advise Reply"]
    assert fitting(two_pools, traces, "--method", method, "--net", "Desk") == {traces[2]}
    assert fitting(two_pools, traces, "--method", method, "--all-pools") == {traces[0]}
    assert fitting(two_pools, traces, "--method", method, "--all-pools", "--visible-events") == {traces[3]}


def test_pools_are_listed_and_each_reading_has_its_own_fingerprint(blindfit, two_pools):
    assert "'P' ('Desk') with 'Ask', 'Reply'; 'Q' with 'Advise'" in blindfit.refusal("inspect", two_pools)
    assert "leave one of them out" in blindfit.refusal("inspect", two_pools, "--all-pools", "--net", "P")
    readings = [["--net", "P"], ["--all-pools"], ["--all-pools", "--visible-events"]]
    assert len({blindfit.json("inspect", two_pools, *options)["fingerprint"] for options in readings}) == 3


@pytest.mark.parametrize(("rows", "status"), [("1,Call\n1,Ask\n", 0), ("1,Call\n", 2)])
def test_log_of_events_is_pointed_to_the_option(blindfit, two_pools, tmp_path, rows, status):
    (tmp_path / "log.csv").write_text("case,activity\n" + rows)
    check = ["check", "log.csv", "--model", two_pools, "--all-pools", "--engine", "clear"]
    assert "--visible-events" in blindfit(*check, status=status).stderr
    assert "--visible-events" not in blindfit(*check, "--visible-events").stderr


@pytest.mark.parametrize("method", ["replay", "alignments"])
@pytest.mark.parametrize(
    ("name", "options", "runs"),
    [
        ("boundary-timer.bpmn", [], {"Open Review Close", "Open Escalate Close"}),
        ("inclusive.bpmn", [], {"Open Review", "Open Close", "Open Review Close", "Open Close Review"}),
        ("pm-or.ptml", [], {"Open Review", "Open Close", "Open Review Close", "Open Close Review"}),
        ("default-flow.bpmn", [], {"Open Review Close", "Open Close"}),
        ("multi-instance.bpmn", [], {"Open Close", "Open Review Close", "Open Review Review Close"}),
        ("two-pools.bpmn", ["--all-pools"], {"Open Review Close"}),
        ("named-events.bpmn", ["--visible-events"], {"Open Review Close"}),
        ("named-flows.bpmn", [], {"Open Review Close Close", "Open Close Review Close"}),
        ("repeated-leaf-id.ptml", [], {"Open Review Open"}),
    ],
)
def test_field_models_fit_just_their_runs(fitting, shared_data, name, options, runs, method):
    words = ["Open", "Review", "Close", "Escalate"]
    traces = [" ".join(trace) for length in range(1, 5) for trace in itertools.product(words, repeat=length)]
    assert fitting(shared_data / "field" / name, traces, "--method", method, *options) == runs


def test_field_models_with_mistakes_say_so(blindfit, shared_data):
    field = shared_data / "field"
    assert re.search("no case can finish.*'j'", warnings(blindfit.json("inspect", field / "deadlock.bpmn")))
    assert "a choice is meant" in warnings(blindfit.json("inspect", field / "named-flows.bpmn"))
    assert "mean a choice" in blindfit.refusal("inspect", field / "task-loop.bpmn")


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("a.json", '{"resourceId": "canvas", "stencil": {"id": "BPMNDiagram"}, "childShapes": []}', "Export BPMN 2.0"),
        ("a.sgx", "PK\x03\x04", "Export BPMN 2.0"),
        ("a.xml", '<rdf:RDF xmlns:rdf="urn:r" xmlns="http://oryx-editor.org/"/>', "Export BPMN 2.0"),
        ("a.drawio", '<mxfile host="app"><diagram/></mxfile>', "save it as a .bpmn file"),
        ("a.xml", "<mxGraphModel><root/></mxGraphModel>", "save it as a .bpmn file"),
        ("a.svg", '<svg content="&lt;mxfile/&gt;"/>', "draw.io"),
    ],
)
def test_a_modellers_own_format_is_refused_with_the_way_to_bpmn(blindfit, tmp_path, name, content, advice):
    (tmp_path / name).write_text(content)
    assert advice in blindfit.refusal("inspect", name)


def test_a_log_of_ids_is_named_as_such(blindfit, two_pools, tmp_path):
    check = ["check", "log.csv", "--model", two_pools, "--all-pools", "--engine", "clear"]
    (tmp_path / "log.csv").write_text("case,activity\n1,ask\n1,advise\n1,Reply\n")
    assert "holds the ids of pools.bpmn in place of its names, such as 'ask' for 'Ask'" in blindfit.refusal(*check)
    (tmp_path / "log.csv").write_text("case,activity\n1,Activity_0k1\n1,UserTask_2\n")
    refusal = blindfit.refusal(*check)
    assert "look like a diagram's ids" in refusal and "--classifier" not in refusal


def test_an_engines_events_count_just_if_the_model_shows_them(blindfit, two_pools, tmp_path):
    rows = "".join(f"1,{row}\n" for row in ["Call,startEvent", "Ask,userTask", "Reply,userTask"])
    (tmp_path / "log.csv").write_text("PROC_INST_ID_,ACT_NAME_,ACT_TYPE_\n" + rows)
    for options in ([], ["--visible-events"]):
        result = blindfit.json("check", "log.csv", "--model", two_pools, "--net", "P", "--engine", "clear", *options)
        assert result["cases"][0]["trace_is_fit"]


def reference_diagrams(shared_data):
    paths = sorted((shared_data / "miwg").glob("*.bpmn"))
    assert len(paths) == 21
    return [path for path in paths if path.stem != "C.6.0"]


def test_reference_diagram_with_compensation_is_refused(blindfit, shared_data):
    assert "is for compensation" in blindfit.refusal("inspect", shared_data / "miwg" / "C.6.0.bpmn")


def test_other_reference_diagrams_are_read_pool_by_pool(blindfit, shared_data):
    with_pools = {"A.4.0", "A.4.1", "B.1.0", "B.2.0", "C.1.0", "C.2.0", "C.4.0"}
    stuck = []
    for path in reference_diagrams(shared_data):
        readings = [[]]
        if path.stem in with_pools:
            pools = re.findall(r"(?:process: |; )'([^']*)'", blindfit.refusal("inspect", path))
            readings = [["--net", pool] for pool in pools]
            assert len(readings) > 1
        for options in readings:
            inspection = blindfit.json("inspect", path, *options)
            if "no case can finish" in warnings(inspection):
                stuck.append([path.stem, *options])
            else:
                assert inspection["alignments"]["states"] > 1
    # Its inclusive gateway takes a flow or else the default, and a parallel gateway then waits for both.
    assert stuck == [["B.2.0", "--net", "WFP-6-1"]]


@pytest.mark.slow
def test_other_reference_diagrams_are_read_with_all_pools(blindfit, shared_data):
    for path in reference_diagrams(shared_data):
        assert blindfit.json("inspect", path, "--all-pools")["activities"]
