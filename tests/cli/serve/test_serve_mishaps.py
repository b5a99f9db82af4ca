"""Full disks, crowds, bursts, dead links, proxies, old certificates and crashes."""

import base64
import contextlib
import json
import os
import resource
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from peers import RawClient, grpc
from serving import PATIENCE, A, B, Remote, Trial, Valve, finish, preload, wait_until, write_log


def test_after_a_full_disk_the_same_command_gives_the_result_and_spends_nothing(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    remote = server.remote(*trial.invite("acme", "--quota", 4))
    output = blindfit.folder / "result.csv"
    output.symlink_to("/dev/full")
    assert "The result is kept" in remote.refusal(trial.log, "-o", output)
    output.unlink()
    remote.run(trial.log, "-o", output)
    assert output.read_text() == blindfit("check", trial.log, "-m", trial.nets[0], "--format", "csv").stdout
    assert (trial.lanes("acme"), len(server.events("batch", 1))) == ((4, 0), 1)
    assert list(blindfit.folder.glob("state/blindfit/checkpoints/*")) == []


def test_a_kept_result_needs_no_server_and_keeps_what_is_new(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    remote = server.remote(*trial.invite("acme"))
    remote.run(write_log(blindfit.folder / "early.csv", [[A, B]]), "-o", "result.json")
    weekly = ["--reuse", "result.json", "-o", "result.json"]
    assert "The result is kept" in remote.refusal(trial.log, *weekly, "--report", "/dev/full")
    server.stop()
    assert "needs no server" in remote.run(trial.log, *weekly, "--dry-run").stderr
    remote.run(trial.log, *weekly)
    result = json.loads((blindfit.folder / "result.json").read_text())
    assert result["log_fitness"] == trial.expected()["log_fitness"]
    assert [case["attributes"]["new"] for case in result["cases"]].count("new variant") == 3
    assert list(blindfit.folder.glob("state/blindfit/checkpoints/*")) == []


def test_nothing_is_spent_if_the_result_could_not_be_kept(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    remote = server.remote(*trial.credentials)
    remote.env |= preload(blindfit.folder, 'extern "C" int posix_fallocate(int, off_t, off_t) { return ENOSPC; }')
    assert "nothing was spent" in remote.refusal(trial.log)
    assert server.events("batch") == []


@pytest.mark.slow
def test_beside_a_client_that_asks_for_every_place_another_starts_when_one_batch_ends(blindfit):
    trial = Trial(blindfit)
    trial.configure(limits={"open_batches": 2})
    trial.add("greedy")
    server = trial.serve()
    many = write_log(blindfit.folder / "many.csv", [[A] * (1 + n % 4) + [B] * (n // 4) for n in range(8)])

    def batches(client, outcome):
        return [each for each in server.events("batch") if (each["client"], each["outcome"]) == (client, outcome)]

    token = (blindfit.folder / "greedy.token").read_text().strip()
    with RawClient(server.address, trial.ca[1], token) as holder:
        held = [holder.stall(holder.opening()) for _ in range(2)]
        for replies in held:
            next(replies)
        greedy = server.remote(*trial.ca, "--token-file", "greedy.token").start(many, "--lanes", 1, "--jobs", 16)
        wait_until(lambda: len(batches("greedy", "busy")) >= 8)
        modest = server.remote(*trial.credentials).start(trial.log)
        wait_until(lambda: batches("trial", "busy"))
        held[0].cancel()
        assert finish(modest)[0] == trial.expected()
        assert next(each for each in server.events("batch") if each["outcome"] == "ok")["client"] == "trial"
    finish(greedy)


@pytest.mark.parametrize("hard_limit", [1024, 4096])
def test_the_server_serves_after_a_burst_of_idle_connections(blindfit, hard_limit):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard < 4096:
        pytest.skip("this process may not open enough connections")
    trial = Trial(blindfit)
    server = trial.serve(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (1024, hard_limit)))
    remote = server.remote(*trial.credentials)
    with Valve(server.address, hold_batch=1) as valve, contextlib.ExitStack() as burst:
        running = Remote(blindfit, valve.address, *trial.credentials).start(trial.log, "--retries", 0)
        valve.await_hold()
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 4096), hard))
        for _ in range(1100):
            burst.enter_context(socket.create_connection(tuple(server.address.split(":"))))
        if hard_limit == 1024:
            assert "short of file descriptors" in server.events("connections", 1)[0]["reason"]
        else:
            remote.run(trial.log, "--dry-run")
            assert server.events("connections") == []
        valve.release()
        assert finish(running)[0] == trial.expected()
    assert remote.scores(trial.log) == trial.expected()


def test_grpcs_own_errors_reach_the_log_but_cannot_flood_it(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    for _ in range(3):
        server.remote().refusal(trial.log, "--retries", 0)
    (error,) = server.events("grpc", 1)
    assert "andshake" in error["reason"]


@pytest.mark.slow
def test_both_parties_notice_a_dead_link_before_any_idle_limit(blindfit):
    trial = Trial(blindfit)
    trial.configure(limits={"idle_seconds": 10 * PATIENCE})
    server = trial.serve()
    with Valve(server.address, hold_batch=1) as valve:
        client = Remote(blindfit, valve.address, *trial.credentials).start(trial.log)
        valve.await_hold()
        valve.deafen()
        result, errors = finish(client)
        assert sorted(batch["outcome"] for batch in server.events("batch", 2)) == ["interrupted", "ok"]
    assert result == trial.expected() and "is dead" in errors


def test_an_expired_certificate_is_called_so(blindfit):
    trial = Trial(blindfit)
    invited = trial.invite("acme")
    trial.certify(days=-3)
    assert "expired on" in blindfit.refusal("serve", "--config", trial.config, "--listen", "127.0.0.1:0")
    identity = [trial.folder / "server.key", trial.folder / "server.pem"]
    stale = grpc.server(ThreadPoolExecutor(1))
    port = stale.add_secure_port("127.0.0.1:0", grpc.ssl_server_credentials([[path.read_bytes() for path in identity]]))
    stale.start()
    remote = Remote(blindfit, f"127.0.0.1:{port}", *invited)
    try:
        assert "its certificate expired on" in remote.refusal(trial.log, "--retries", 0)
        assert "server.pem: the certificate expired on" in remote.refusal(
            trial.log, "--key", identity[0], "--certificate", identity[1]
        )
    finally:
        stale.stop(0)


class Tunnel(Valve):
    """An HTTP proxy that leads every CONNECT to its one target."""

    def _greet(self, client):
        head = b""
        while not head.endswith(b"\r\n\r\n"):
            head += client.recv(1)
        self.asked = head.decode()
        client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")


@pytest.mark.parametrize(
    ("variable", "login", "meant", "exempt"),
    [
        ("HTTPS_PROXY", "name:word", "name:word", "els.test"),
        ("https_proxy", "name@firm:word@/#?", "name@firm:word@/#?", ""),
        ("https_proxy", "name%40firm:word%2540", "name@firm:word%40", ""),
    ],
)
def test_a_check_passes_through_a_proxy(blindfit, variable, login, meant, exempt):
    trial = Trial(blindfit)
    blindfit("renew", "--config", trial.config, "--new-authority", "models.test")
    invited = trial.invite("acme")
    others = {name: "" for name in os.environ if name.lower().endswith("_proxy")}
    with Tunnel(trial.serve().address) as proxy:
        env = {**others, variable: f"http://{login}@{proxy.address}/", "no_proxy": exempt}
        assert blindfit.json("check", trial.log, *invited, env=env)["cases"] == trial.expected()["cases"]
        assert proxy.asked.startswith("CONNECT models.test:7461 ")
        assert f"Basic {base64.b64encode(meant.encode()).decode()}\r\n" in proxy.asked
        refusal = blindfit.refusal("check", trial.log, *invited, "--server", "other.test:1", "--retries", 0, env=env)
        assert "is for 'models.test'" in refusal
    refusal = blindfit.refusal("check", trial.log, *invited, "--retries", 0, env=env)
    assert f"the proxy in {variable}" in refusal and "word" not in refusal


def dumps_core(process):
    process.send_signal(signal.SIGABRT)
    return os.WCOREDUMP(os.waitpid(process.pid, 0)[1])


def test_neither_party_dumps_core(blindfit):
    hard = resource.getrlimit(resource.RLIMIT_CORE)[1]
    if hard == 0 or "/" in Path("/proc/sys/kernel/core_pattern").read_text():
        pytest.skip("this machine writes no core dumps into the test's folder")
    allowed = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_CORE, (hard, hard))}
    trial = Trial(blindfit)
    server = trial.serve(**allowed)
    with Valve(server.address, hold_batch=1) as valve:
        client = blindfit.start("check", trial.log, "--server", valve.address, *trial.credentials, **allowed)
        valve.await_hold()
        assert not dumps_core(client) and not dumps_core(server.process)

    # A caller's own process is held to that only while it serves or checks.
    for ending, expected in (("", False), ("server.stop(); ", True)):
        script = f"import blindfit; server = blindfit.serve('ward.pnml'); {ending}print(flush=True); input()"
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with subprocess.Popen([sys.executable, "-c", script], cwd=blindfit.folder, **pipes, **allowed) as python:
            python.stdout.readline()
            assert dumps_core(python) == expected
    for core in blindfit.folder.glob("core*"):
        core.unlink()
