"""A server reads a BPMN diagram by the same options as a local check."""

import json

from serving import Server, Trial, clear_scores, write_log

DIAGRAM = """<definitions><collaboration><messageFlow sourceRef="ask" targetRef="called"/></collaboration>
<process id="P"><startEvent id="s" name="Call"/><task id="ask" name="Ask"/>
<sequenceFlow sourceRef="s" targetRef="ask"/></process>
<process id="Q"><startEvent id="called"/><task id="advise" name="Advise"/>
<sequenceFlow sourceRef="called" targetRef="advise"/></process></definitions>"""
OPTIONS = ("--all-pools", "--visible-events")


def test_pools_and_events_are_served_by_flags_and_by_configuration(blindfit):
    model = blindfit.folder / "desk.bpmn"
    model.write_text(DIAGRAM)
    log = write_log(blindfit.folder / "calls.csv", [["Call", "Ask", "Advise"], ["Call", "Advise", "Ask"]])
    expected = clear_scores(blindfit, log, model, *OPTIONS)
    assert expected["percentage_of_fitting_traces"] == 50
    assert Server(blindfit, "--model", model, *OPTIONS).remote().scores(log) == expected

    trial = Trial(blindfit)
    (served,) = json.loads(trial.config.read_text())["models"]
    del served["publish"]
    trial.configure(models=[{**served, "file": str(model), "all_pools": True, "visible_events": True}])
    assert trial.serve().remote(*trial.credentials).scores(log) == expected
