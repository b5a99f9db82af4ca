"""Only published steps can reach a client, and a client gets only what it was granted."""

import json

import pytest
from peers import RawClient, Relay
from serving import A, B, C, Remote, Server, Trial, write_log, write_net, write_parallel_net

SECRET = "Call the second source"
WITH_SECRET = [(A, 0, 1), (SECRET, 1, 2), (B, 2, 3), (C, 3, 4)]
PUBLISH = ("--publish", A, "--publish", B, "--publish", C)
ALL_METHODS = ("--method", "replay", "--method", "alignments", "--method", "track")


def test_init_lists_todays_steps_so_a_later_one_is_hidden_and_the_next_breaks_no_invitation(blindfit):
    trial = Trial(blindfit)
    assert json.loads(trial.config.read_text())["models"][0]["publish"] == [A, B, C]
    server = trial.serve()
    write_net(trial.nets[0], WITH_SECRET)
    assert server.reload()["outcome"] == "ok"
    news = server.process.stdout.readline()
    assert f"now hides '{SECRET}'" in news and "the fingerprint changes" in news
    assert any("1 step is newly hidden" in entry.get("reason", "") for entry in server.events("reload"))
    remote = server.remote(*trial.invite("acme"))
    before = remote.json(trial.log)
    assert [case["trace_is_fit"] for case in before["cases"]] == [True, False, False, False]

    write_net(trial.nets[0], [*WITH_SECRET, ("Haggle", 2, 2), ("Give up", 2, 1)])
    assert server.reload()["outcome"] == "ok"
    assert "now hides 'Give up', 'Haggle'; the fingerprint stays" in server.process.stdout.readline()
    assert remote.json(trial.log)["cases"] == before["cases"]
    write_net(trial.nets[0])
    assert server.reload()["outcome"] == "ok"
    assert "the fingerprint changes" in server.events("reload")[-2]["reason"]
    assert SECRET not in server.log.read_text() + json.dumps(before) + (blindfit.folder / "acme.invitation").read_text()


def test_no_hidden_name_is_in_anything_that_a_client_gets(blindfit):
    net = write_net(blindfit.folder / "net.pnml", WITH_SECRET)
    server = Server(blindfit, "--model", net, *PUBLISH, *ALL_METHODS, "--disclose", "events")
    log = write_log(blindfit.folder / "log.csv", [[A, C], [A]])
    for method in ("replay", "alignments", "track"):
        with Relay(server.address) as relay:
            offer = relay.upstream.offer().SerializeToString()
        result = server.remote().run(log, "--method", method, "--format", "json")
        assert b"second source" not in offer + (result.stdout + result.stderr).encode()
        assert B in result.stdout or method == "replay"


def test_nets_that_differ_in_hidden_steps_make_the_same_offer(blindfit):
    other = [(A, 0, 1), ("Think", 1, 2), ("Wait", 1, 2), ("Own name", 2, 3), (B, 2, 3), (C, 3, 4), ("Rest", 4, 5)]
    (blindfit.folder / "names.csv").write_text(f"Own name,{B}\nThink,Never shown\n")
    renamed = ("--publish", "Own name", "--public-names", "names.csv")
    offers = []
    for steps, options in ((WITH_SECRET, ()), (other, renamed)):
        net = write_net(blindfit.folder / f"{len(steps)}.pnml", steps)
        with RawClient(Server(blindfit, "--model", net, *PUBLISH, *ALL_METHODS, *options).address) as client:
            offers.append(client.offer().SerializeToString())
    assert offers[0] == offers[1]


def test_neither_a_look_alike_nor_a_silent_step_is_published(blindfit):
    net = write_net(blindfit.folder / "net.pnml", [(A, 0, 1), (f"{B}+complete", 1, 2), (B, 2, 3), (C, 3, 4)])
    assert blindfit.json("inspect", net, *PUBLISH, "--silent", C)["activities"] == [A, B]


def test_a_list_that_cannot_be_meant_is_refused_and_the_net_is_never_served(blindfit):
    net = write_net(blindfit.folder / "net.pnml", WITH_SECRET)
    assert "no activity is called 'Absent'; give --publish" in blindfit.refusal("inspect", net, "--publish", "Absent")
    assert "Absent" in blindfit.refusal("init", "folder", "--model", net, "--publish", "Absent")
    never_ends = write_net(blindfit.folder / "stuck.pnml", [(A, 0, 1), (SECRET, 2, 3)])
    assert "steps cannot be hidden" in blindfit.refusal("serve", "--model", never_ends, "--publish", A)
    trial = Trial(blindfit)
    trial.configure(models=[{"name": "ward", "file": str(net), "publish": []}])
    assert "publish is empty" in blindfit.refusal("inspect", trial.config)


def test_init_gives_each_model_its_part_of_the_list_and_prints_it(blindfit):
    nets = (
        write_net(blindfit.folder / "a.pnml", WITH_SECRET),
        write_net(blindfit.folder / "b.pnml", [(C, 0, 1), ("x", 1, 2)]),
    )
    text = blindfit("init", "folder", "--model", nets[0], "--model", nets[1], "--publish", A, "--publish", C).stdout
    models = json.loads((blindfit.folder / "folder" / "server.json").read_text())["models"]
    assert [model["publish"] for model in models] == [[A, C], [C]]
    assert f"'{A}', '{C}'" in text and 'delete their names from "publish"' in text and SECRET not in text


def test_an_automaton_too_large_for_tokens_is_still_tracked(blindfit):
    net = write_parallel_net(blindfit.folder / "net.pnml", 4, 6)
    steps = [f"{branch}{step}" for branch in "abcd" for step in range(6)][1:]
    check = ("check", write_log(blindfit.folder / "log.csv", [steps]), "--model", net, "--engine", "clear")
    publish = [word for step in steps for word in ("--publish", step)]
    assert blindfit.json(*check, *publish, "--method", "track")["cases"][0]["status"] == "finished"
    assert blindfit.json(*check, *publish, "--disclose", "verdict")["percentage_of_fitting_traces"] == 100
    assert "--method track" in blindfit.refusal(*check, *publish)
    assert "side by side" not in blindfit.refusal(*check, *publish, "--method", "alignments")


@pytest.mark.parametrize("method", ["replay", "alignments", "track"])
def test_the_milestones_of_an_order_fit_where_only_they_are_published(blindfit, shared_data, method):
    folder = shared_data / "tracking"
    steps = [
        line.split(",")[1] for line in (folder / "orders.csv").read_text().split("\n") if line.startswith("milestones,")
    ]
    publish = [word for step in (*steps, "Decline order") for word in ("--publish", step)]
    server = Server(blindfit, "--model", folder / "production.bpmn", *publish, "--method", method)
    (case,) = Remote(blindfit, server.address).json(
        write_log(blindfit.folder / "log.csv", [steps]), "--method", method
    )["cases"]
    assert len(steps) == 7 and case["trace_is_fit"] and case.get("status", "finished") == "finished"


def test_a_client_gets_the_models_of_today_unless_it_is_given_all(blindfit):
    trial = Trial(blindfit)
    own, everything = trial.add("acme"), trial.add("partner", "--allow", "*")
    (ward,) = json.loads(trial.config.read_text())["models"]
    trial.configure(models=[ward, {**ward, "name": "later"}])
    server = trial.serve()
    assert "'later'" in server.remote(*own).refusal(trial.log, "--model-name", "later")
    assert server.remote(*everything).scores(trial.log, "--model-name", "later") == trial.expected()
    trial.configure(models=[])
    assert "--allow" in blindfit.refusal("clients", "add", "third", "--config", trial.config)


def test_a_server_for_other_hosts_starts_with_no_client(blindfit):
    net = write_net(blindfit.folder / "net.pnml")
    text = blindfit("init", "folder", "--model", net, "--host", "models.example.org", "--web").stdout
    assert "trial." not in text and not list((blindfit.folder / "folder").glob("trial.*"))
    assert len(blindfit("clients", "list", "--config", "folder/server.json").stdout.splitlines()) == 1
