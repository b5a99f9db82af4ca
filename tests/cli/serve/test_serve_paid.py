"""Nothing that was paid for is lost, or paid twice."""

import json
import os
import subprocess
import sys

import pytest
from peers import PROTOCOL, Code, Cutter, RawClient, count_messages, messages, refusal_of, token_of
from serving import A, B, C, Remote, Trial, Valve, finish, private_state, scores, wait_until, write_log, write_net


@pytest.fixture
def trial(blindfit):
    """In plain text, so that a relay can stand between."""
    trial = Trial(blindfit)
    trial.configure(tls=None)
    trial.ca = ()
    return trial


def checkpoints(blindfit):
    return list((blindfit.folder / "state").glob("blindfit/checkpoints/*"))


@pytest.mark.parametrize("method", ["track", pytest.param("replay", marks=pytest.mark.slow)])
def test_with_the_link_cut_at_any_message_the_result_comes_for_one_charge(blindfit, trial, method):
    server = trial.serve()
    write_log(trial.log, [[A], [B], [C]])
    options = ("--method", method, "--lanes", 2)
    count, expected = count_messages(blindfit, trial, server, *options)
    fetched = 0
    for lost in range(count):
        with Cutter(server.address, token_of(trial, f"c{lost}", "--quota", 4), lost) as line:
            assert Remote(blindfit, line.address).scores(trial.log, *options) == expected, lost
        assert trial.lanes(f"c{lost}") == (4, 0), lost
        fetched += line.fetches > 0
    assert fetched == 4, "only the last request and the last reply of each batch"


def test_a_reply_is_sent_again_as_it_was_and_only_to_its_client(blindfit, trial):
    server = trial.serve()
    own, other = token_of(trial, "acme"), token_of(trial, "other")
    with Cutter(server.address, own) as line:
        Remote(blindfit, line.address).run(trial.log)
    accepted, *_, last = line.received()
    ticket = messages().ServerMessage.FromString(accepted).accepted.ticket

    def fetch(token, ticket=ticket):
        with RawClient(server.address, token=token) as client:
            request = messages().ClientMessage(fetch={"protocol": PROTOCOL, "ticket": ticket})
            return list(client.stream([request.SerializeToString()]))

    assert refusal_of(lambda: fetch(other))[0] == refusal_of(lambda: fetch(own, "0" * 64))[0] == Code.NOT_FOUND
    assert fetch(own) == [last]
    trial.clients("set", "acme", "--allow", "another")
    assert refusal_of(lambda: fetch(own))[0] == Code.PERMISSION_DENIED
    trial.clients("revoke", "acme")
    assert refusal_of(lambda: fetch(own))[0] == Code.UNAUTHENTICATED
    assert trial.lanes("acme") == (4, 0)


def test_on_another_replica_the_batch_starts_over_and_is_charged_again(blindfit, trial):
    first, second = trial.serve(), trial.serve()
    count, expected = count_messages(blindfit, trial, first)
    token = token_of(trial, "acme")
    with (
        RawClient(second.address, token=token) as other,
        Cutter(first.address, token, count - 1, lambda: setattr(line, "upstream", other)) as line,
    ):
        done = Remote(blindfit, line.address).run(trial.log, "--format", "json")
    assert scores(json.loads(done.stdout)) == expected
    assert "keeps no reply" in done.stderr and trial.lanes("acme") == (8, 0)


def test_of_two_checks_that_the_quota_cannot_both_hold_one_gets_its_result(blindfit, trial):
    server = trial.serve()
    credentials = trial.add("acme", "--quota", 6)
    other_log = write_log(blindfit.folder / "other.csv", [[A], [B], [C], [C, C]])
    with Valve(server.address, hold_batch=1) as valve:
        first = Remote(blindfit, valve.address, *credentials).start(trial.log, "--lanes", 2)
        valve.await_hold()
        assert trial.lanes("acme") == (0, 4)
        second = server.remote(*credentials).start(other_log, "--lanes", 2)
        assert server.events("batch", 1)[0]["outcome"] == "busy"
        valve.release()
        assert finish(first)[0] == trial.expected()
        assert "the rest of the check takes 4 lanes" in finish(second, 2)[1]
    assert trial.lanes("acme") == (4, 0)


def test_a_result_whose_reader_has_died_is_kept(blindfit, trial):
    remote = trial.serve().remote(*trial.add("acme", "--quota", 4))
    reader, writer = os.pipe()
    os.close(reader)
    assert "the result is kept" in remote.run(trial.log, stdout=writer).stderr
    os.close(writer)
    assert remote.scores(trial.log) == trial.expected()
    assert (trial.lanes("acme"), checkpoints(blindfit)) == ((4, 0), [])


def test_a_result_that_was_handed_out_does_not_outlast_its_model(blindfit, trial):
    server = trial.serve()
    remote = server.remote(*trial.add("acme"))
    reader, writer = os.pipe()
    os.close(reader)
    remote.run(trial.log, stdout=writer)
    os.close(writer)
    write_net(trial.nets[0], [(A, 0, 1), (C, 1, 2), (B, 2, 3)])
    assert server.reload()["outcome"] == "ok"
    assert remote.scores(trial.log) == trial.expected()


def test_an_identical_check_that_finishes_first_leaves_the_checkpoints(blindfit, trial):
    with Valve(trial.serve().address, hold_batch=2) as valve:
        remote = Remote(blindfit, valve.address, *trial.add("acme"), "--lanes", 2)
        slow = remote.start(trial.log)
        valve.await_hold()
        remote.run(trial.log)
        slow.kill()
        slow.wait()
        valve.cut()
        spent = trial.lanes("acme")[0]
        assert remote.scores(trial.log) == trial.expected()
    assert (trial.lanes("acme")[0], checkpoints(blindfit)) == (spent, [])


def test_a_reused_result_that_contradicts_the_model_costs_no_batch(blindfit, trial):
    remote = trial.serve().remote(*trial.add("acme"))
    earlier = remote.json(write_log(blindfit.folder / "first.csv", [[A, C]]))
    wrong = json.loads(json.dumps(earlier))
    wrong["unknown_activities"] = [{"name": C, "events": 1, "near_match": None}]
    wrong["scores_unknown_events"] = False
    wrong["variants"][0]["unknown_events"] = wrong["cases"][0]["unknown_events"] = 1
    reused = blindfit.folder / "earlier.json"
    reused.write_text(json.dumps(wrong))
    assert "other activities" in remote.refusal(trial.log, "--reuse", reused)
    spent = trial.lanes("acme")
    reused.write_text(json.dumps(earlier))
    assert remote.json(trial.log, "--reuse", reused)["log_fitness"] == trial.expected()["log_fitness"]
    assert trial.lanes("acme") == spent


@pytest.mark.parametrize(
    ("ending", "is_kept"),
    [
        ("os._exit(1)", True),
        ("1 / 0", True),
        ("try: result.save('absent/result.json')\nexcept blindfit.Error: del result; raise SystemExit(1)", True),
        ("result.save('result.json'); os._exit(1)", False),
        ("print(result.log_fitness)", False),
    ],
)
def test_python_keeps_the_checkpoints_until_the_result_is_safe(blindfit, trial, ending, is_kept):
    server = trial.serve()
    trial.add("acme", "--quota", 4)
    start = f"result = blindfit.check('log.csv', server='{server.address}', token_file='acme.token')"

    def run(last_line):
        script = f"import blindfit, os\n{start}\n{last_line}"
        env = {**os.environ, **private_state(blindfit)}
        return subprocess.run(
            [sys.executable, "-c", script], cwd=blindfit.folder, env=env, capture_output=True, text=True
        )

    run(ending)
    assert (trial.lanes("acme"), bool(checkpoints(blindfit))) == ((4, 0), is_kept)
    if is_kept:
        assert run("print(len(result['cases']))").stdout == "4\n"
        assert checkpoints(blindfit) == []


def test_cpp_keeps_them_too_and_shows_privacy_warnings_with_no_handler(blindfit, trial, binary):
    server = trial.serve("--model", trial.nets[0], "--disclose", "markings")
    env = {
        **os.environ,
        **private_state(blindfit),
        "BLINDFIT_TOKEN": token_of(trial, "acme", "--allow", "*", "--quota", 4),
    }

    def run(scenario):
        caller = binary.parent / "tests" / "api" / "parity_caller"
        return subprocess.run([caller, scenario, trial.log, server.address], env=env, capture_output=True, text=True)

    assert "behaviour outright" in run("throws").stderr
    assert checkpoints(blindfit)
    assert run("unheard").stdout == "4"
    assert (trial.lanes("acme"), checkpoints(blindfit)) == ((4, 0), [])


@pytest.mark.parametrize(
    ("limits", "name"), [({"open_batches": 1}, "open_batches"), ({"memory_mib": 40}, "memory_mib")]
)
def test_a_waiting_client_and_the_log_are_told_which_limit_binds(blindfit, trial, limits, name):
    trial.configure(limits=limits)
    server = trial.serve()
    with Valve(server.address, hold_batch=1) as valve:
        first = Remote(blindfit, valve.address, *trial.add("first")).start(trial.log)
        valve.await_hold()
        second = server.remote(*trial.add("second")).start(trial.log)
        wait_until(lambda: any(name in entry.get("reason", "") for entry in server.events("batch")))
        valve.release()
        assert finish(first)[0] == trial.expected()
        result, errors = finish(second)
    assert result == trial.expected() and errors.count(f"(its limit {name})") == 1
