"""Tracking against a server: what `init` offers, what the client gets and pays, and what crosses the line."""

import json
import re

import pytest
from peers import Relay, view_of
from serving import (
    TRACES,
    A,
    B,
    C,
    Remote,
    Server,
    Trial,
    clear_scores,
    private_state,
    write_dated_log,
    write_log,
    write_net,
    write_parallel_net,
)

TRACK = ("--method", "track")


@pytest.fixture
def net(blindfit):
    return write_net(blindfit.folder / "ward.pnml")


@pytest.fixture
def unbounded(blindfit):
    """B puts its token back, and one more into the place 'hidden2'."""
    path = write_net(blindfit.folder / "pile.pnml")
    path.write_text(path.read_text().replace("</page>", '<arc id="back" source="t1" target="hidden1"/></page>'))
    return path


def offered(blindfit, folder):
    (model,) = json.loads((blindfit.folder / folder / "server.json").read_text())["models"]
    return model["methods"], model["disclose"]


def test_every_open_order_of_the_production_process_is_read_rightly(blindfit, shared_data):
    """The expectations are those of the README beside the log."""
    log, model = shared_data / "tracking/orders.csv", shared_data / "tracking/production.bpmn"

    def orders(*options):
        server = Server(blindfit, "--model", model, *TRACK, "--disclose", "events", *options)
        return {case["case_id"]: case for case in server.remote().json(log, *TRACK, "--idle-days", 365)["cases"]}

    cases = orders()
    expected = dict.fromkeys(["ok", "declined", "rework3"], ("finished", 0, []))
    for name in cases:
        if match := re.fullmatch(r"(?:open|abandon)(\d+)", name):
            expected[name] = ("on track", 31 - int(match[1]), [])
    expected["stalled"] = ("stalled", 31 - 14, [])
    steps_left = dict.fromkeys(["gap5", "gap10", "gap15", "gap20", "latestart", "noheat"], 0)
    steps_left |= {"opengap3": 13, "opengap10": 5, "opengap10b": 7, "openskip1": 10}
    expected |= {name: ("off track", left, ["ahead"]) for name, left in steps_left.items()}
    assert set(cases) - set(expected) == {"shipearly", "milestones"}
    for name, reading in expected.items():
        assert (cases[name]["status"], cases[name]["steps_left"], cases[name]["deviating_kinds"]) == reading, name
        assert cases[name]["trace_is_fit"] == (name not in steps_left) != cases[name]["best_guess"]
    for name, activity in {"opengap3": "Drill holes", "noheat": "Grind", "shipearly": "Ship"}.items():
        assert cases[name]["first_deviation"].startswith(f"{activity} came ahead of its turn")
    assert cases["opengap3"]["next_activities"] == ["Deburr"]
    assert 600 < cases["stalled"]["idle_days"] < 730

    published = {"Decline order", *re.findall(r"^milestones,(.*),", log.read_text(), re.MULTILINE)}
    hidden = set(re.findall(r'<task id="\w+" name="(.*?)"', model.read_text())) - published
    assert (len(published), len(hidden)) == (8, 26)
    assert orders(*(word for name in hidden for word in ("--silent", name)))["milestones"]["status"] == "finished"


def test_a_daily_run_pays_only_for_new_traces_whatever_the_idle_days(blindfit):
    trial = Trial(blindfit)
    remote = trial.serve().remote(*trial.credentials)
    log = write_dated_log(trial.log, {"first": ([A, B], 0), "second": ([A], 5), "third": ([A], 20)})
    remote.run(log, *TRACK, "--idle-days", 30, "-o", "result.json")
    assert trial.lanes("trial") == (2, 0)

    write_dated_log(log, {"first": ([A, B, C], 0), "second": ([A, B], 0), "third": ([A], 21)})
    remote.run(log, *TRACK, "--idle-days", 30, "--reuse", "result.json", "-o", "result.json")
    assert trial.lanes("trial") == (3, 0)
    cases = json.loads((blindfit.folder / "result.json").read_text())["cases"]
    assert [case["attributes"]["new"] for case in cases] == ["new variant", "new case", "no"]
    assert [case["status"] for case in cases] == ["finished", "on track", "on track"]

    sooner = remote.json(log, *TRACK, "--idle-days", 10, "--reuse", "result.json")["cases"]
    assert trial.lanes("trial") == (3, 0)
    assert [case["status"] for case in sooner] == ["finished", "on track", "stalled"]
    whole = clear_scores(blindfit, log, trial.nets[0], *TRACK, "--idle-days", 10)
    assert [{**case, "attributes": {}} for case in sooner] == whole["cases"]


def test_init_offers_replay_and_tracking_and_says_what_customers_get(blindfit, net):
    def words(folder, *options):
        return " ".join(blindfit("init", folder, "--model", net, *options).stdout.split())

    usual = words("usual")
    assert offered(blindfit, "usual") == (["replay", "track"], "counters")
    assert "by replay for each variant, its token counters" in usual and "the fewest steps left" in usual
    assert "come next" not in usual

    chosen = words("chosen", *TRACK, "--disclose", "events")
    assert offered(blindfit, "chosen") == (["track"], "events")
    assert "what may come next" in chosen and "by replay" not in chosen
    assert "add --model" in blindfit.refusal("init", "empty", *TRACK)


def test_init_leaves_out_tracking_for_a_net_with_no_automaton(blindfit, unbounded):
    done = blindfit("init", "usual", "--model", unbounded)
    assert offered(blindfit, "usual") == (["replay"], "counters")
    assert "tracking is not offered" in done.stderr and "unbounded" in done.stderr and "by track" not in done.stdout
    assert "cannot be tracked" in blindfit.refusal("init", "chosen", "--model", unbounded, *TRACK)
    assert not (blindfit.folder / "chosen").exists()


def test_tracking_is_refused_unless_the_model_owner_allows_it(blindfit, net):
    remote = Server(blindfit, "--model", net).remote()
    assert "does not allow --method track" in remote.refusal(write_log(blindfit.folder / "log.csv"), *TRACK)


def test_a_net_that_cannot_be_tracked_stays_out_of_the_servers_log(blindfit, net, unbounded):
    trial = Trial(blindfit, net)
    trial.configure(models=[{"name": "ward", "file": str(net), "methods": ["track"]}])
    server = trial.serve()
    for refused in (unbounded, write_parallel_net(blindfit.folder / "wide.pnml", branches=4, steps=10)):
        net.write_text(refused.read_text())
        assert server.reload()["outcome"] != "ok"
        assert re.search("'hidden2'|'d0'", blindfit.refusal("inspect", trial.config))
        restart = blindfit.refusal("serve", "--config", trial.config, "--listen", "127.0.0.1:0")
        assert "blindfit inspect" in restart and not re.search("hidden|'d0'|branches", restart)
    assert not re.search(f"hidden|'[a-d]0'|branches|{A}|{B}|{C}", server.log.read_text())


def test_the_messages_of_a_walk_follow_neither_the_log_nor_its_idle_days(blindfit, net):
    server = Server(blindfit, "--model", net, *TRACK, "--disclose", "events")

    def pattern(log, *options):
        with Relay(server.address) as relay:
            Remote(blindfit, relay.address).run(log, *TRACK, *options)
        return relay.pattern()

    padded = ("--pad-steps", 4, "--lanes", 8)
    other = write_log(blindfit.folder / "other.csv", [[C], ["Unheard of", A, A, B]])
    assert pattern(write_log(blindfit.folder / "log.csv", TRACES), *padded) == pattern(other, *padded)
    dated = write_dated_log(blindfit.folder / "dated.csv", {"fresh": ([A], 0), "idle": ([A], 10)})
    assert pattern(dated) == pattern(dated, "--idle-days", 5)


def test_two_nets_under_one_shape_are_tracked_alike(blindfit, net):
    long = write_net(blindfit.folder / "long.pnml", [((A, B, C)[step % 3], step, step + 1) for step in range(18)])
    log = write_log(blindfit.folder / "log.csv")
    blindfit("shape", net, long, *TRACK, "-o", "both.json")
    shape = json.loads((blindfit.folder / "both.json").read_text())
    assert (shape["version"], shape["track"]["walk_states"]) == (3, 32)
    padded = view_of(blindfit, log, net, "both.json", *TRACK)
    assert padded == view_of(blindfit, log, long, "both.json", *TRACK)

    blindfit("shape", net, *TRACK, "-o", "small.json")
    assert padded[1] != view_of(blindfit, log, net, "small.json", *TRACK)[1]
    options = ("--model", long, *TRACK, "--shape", "small.json", "--listen", "127.0.0.1:0")
    assert "does not fit" in blindfit.refusal("serve", *options, env=private_state(blindfit))
