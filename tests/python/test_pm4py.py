import runpy

import pandas
import pm4py
import pytest
from pm4py.objects.petri_net.obj import InhibitorNet, Marking, PetriNet
from pm4py.objects.petri_net.utils.petri_utils import add_arc_from_to

import blindfit as bf

pytestmark = pytest.mark.filterwarnings("ignore")
FIELDS = ["trace_is_fit", "trace_fitness", "produced_tokens", "consumed_tokens", "missing_tokens", "remaining_tokens"]


@pytest.fixture
def events(orders_log):
    frame = pandas.read_csv(orders_log)
    return pm4py.format_dataframe(frame, case_id="Case ID", activity_key="Activity", timestamp_key="Timestamp")


def test_a_net_without_silent_steps_gives_pm4pys_diagnostics(events):
    model = pm4py.discover_petri_net_alpha(events)
    log = pm4py.convert_to_event_log(events)
    theirs = pandas.DataFrame(pm4py.conformance_diagnostics_token_based_replay(log, *model))[FIELDS]
    summary = pm4py.fitness_token_based_replay(log, *model)
    for form in (events, log):
        result = bf.check(form, model, engine="clear")
        pandas.testing.assert_frame_equal(result.cases[FIELDS], theirs)
        assert {name: result[name] for name in summary} == pytest.approx(summary)
        assert result.cases["case_id"].tolist() == [trace.attributes["concept:name"] for trace in log]


def test_a_discovered_net_fits_its_log_and_counts_as_its_file_does(events, tmp_path):
    model = pm4py.discover_petri_net_inductive(events)
    pm4py.write_pnml(*model, str(tmp_path / "net.pnml"))
    result = bf.check(events, model, engine="clear")
    assert result.percentage_of_fitting_traces == 100
    assert result["cases"] == bf.check(events, tmp_path / "net.pnml", engine="clear")["cases"]


def test_weights_and_repeated_names_are_kept_and_inhibitor_arcs_refused():
    net = InhibitorNet("net")
    start, end, step = PetriNet.Place("x"), PetriNet.Place("x"), PetriNet.Transition("x", "a & b")
    net.places.update([start, end])
    net.transitions.add(step)
    add_arc_from_to(start, step, net)
    add_arc_from_to(step, end, net, weight=2)
    model = (net, Marking({start: 1}), Marking({end: 2}))
    assert bf.check([["a & b"]], model, engine="clear").cases.loc[0, FIELDS].tolist() == [True, 1, 3, 3, 0, 0]
    add_arc_from_to(end, step, net, type="inhibitor")
    with pytest.raises(bf.InputError, match="inhibitor"):
        bf.check([["a & b"]], model)


def test_labels_are_taken_as_pm4py_has_them(events):
    events["concept:name"] = "C:\\new " + events["concept:name"] + "+complete"
    result = bf.check(events, pm4py.discover_petri_net_inductive(events), engine="clear")
    assert result.percentage_of_fitting_traces == 100


def test_a_process_tree_is_refused_with_the_way_out(events):
    with pytest.raises(TypeError, match="convert_to_petri_net"):
        bf.check(events, pm4py.discover_process_tree_inductive(events))


def test_the_example_runs_under_encryption(root):
    result = runpy.run_path(str(root / "examples" / "discover_and_check.py"))["result"]
    assert result["stats"]["bytes_sent"] > 0
    assert 0 < result.percentage_of_fitting_traces < 100


def test_alignments_come_in_pm4pys_form_and_with_its_figures(orders_log, orders_net):
    names = {"Case ID": "case:concept:name", "Activity": "concept:name", "Timestamp": "time:timestamp"}
    frame = pandas.read_csv(orders_log, parse_dates=["Timestamp"]).rename(columns=names)
    log = pm4py.convert_to_event_log(frame.sort_values(["case:concept:name", "time:timestamp"], kind="stable"))
    model = pm4py.read_pnml(str(orders_net))
    with pytest.warns(bf.BlindfitWarning, match="model lacks"):
        result = bf.check(log, model, method="alignments", disclose="events")
    ours, theirs = result.pm4py_alignments(), pm4py.conformance_diagnostics_alignments(log, *model)
    for name in ("cost", "bwc"):
        assert [each[name] // 10_000 for each in ours] == [each[name] // 10_000 for each in theirs]
    assert [each["fitness"] for each in ours] == pytest.approx([each["fitness"] for each in theirs])
    assert ours[0]["alignment"] == [move for move in theirs[0]["alignment"] if move != (">>", None)]
    assert any((">>", "Confirm order") in each["alignment"] for each in ours)
    figures = pm4py.fitness_alignments(log, *model)
    assert result.log_fitness == pytest.approx(figures["log_fitness"], abs=1e-4)
    assert result.average_trace_fitness == pytest.approx(figures["average_trace_fitness"])
    assert result.cases["missing_tokens"].isna().all() and result.cases["optimal"].all()
