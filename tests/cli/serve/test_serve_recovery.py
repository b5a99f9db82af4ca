"""Dropped lines, restarts, replicas behind nginx, and many clients."""

import os
import re
import runpy
import shlex
import signal
import ssl
import stat
import subprocess
import time
from pathlib import Path

import pytest
from peers import Code, RawClient, refusal_of
from serving import TRACES, A, B, C, Remote, Trial, Valve, clear_scores, finish, run_nginx, wait_until, write_log


def checkpoints(blindfit):
    return list((blindfit.folder / "state").glob("blindfit/checkpoints/*"))


def test_a_dropped_connection_repeats_that_batch_alone(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    with Valve(server.address, hold_batch=2) as valve:
        client = Remote(blindfit, valve.address, *trial.credentials).start(trial.log, "--lanes", 2)
        valve.await_hold()
        valve.cut()
        assert finish(client)[0] == trial.expected()
    assert sorted(batch["outcome"] for batch in server.events("batch", 3)) == ["interrupted", "ok", "ok"]
    assert trial.lanes("trial") == (4, 0)


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
@pytest.mark.slow
def test_finished_batches_outlast_the_client(blindfit, stop, status):
    trial = Trial(blindfit)
    with Valve(trial.serve().address, hold_batch=2) as valve:
        remote = Remote(blindfit, valve.address, *trial.add("acme", "--quota", 4), "--lanes", 2)
        client = remote.start(trial.log)
        valve.await_hold()
        client.send_signal(stop)
        finish(client, status)
        valve.cut()
        assert [stat.S_IMODE(path.stat().st_mode) for path in checkpoints(blindfit)] == [0o600]
        # Another log has the same first batch, but using it would tell the server so.
        longer = write_log(blindfit.folder / "longer.csv", [*TRACES, TRACES[0]])
        assert "takes 4 lanes" in remote.run(longer, "--dry-run", status=2).stdout
        # So does this log under options that change nothing that the model can see.
        (blindfit.folder / "map.csv").write_text("absent,also absent\n")
        ends = ",".join({trace[-1] for trace in TRACES})
        for options in (("--activity-map", "map.csv"), ("--end-activities", ends)):
            assert "takes 4 lanes" in remote.run(trial.log, *options, "--dry-run", status=2).stdout
        assert "takes 2 lanes" in remote.run(trial.log, "--dry-run").stdout
        result, errors = finish(remote.start(trial.log))
    assert result == trial.expected()
    assert "finished 1 of 2 batches" in errors
    assert trial.lanes("acme") == (4, 0)
    assert checkpoints(blindfit) == []


def test_jobs_run_batches_side_by_side(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    with Valve(server.address, hold_batch=1) as valve:
        client = Remote(blindfit, valve.address, *trial.credentials).start(trial.log, "--lanes", 2, "--jobs", 2)
        valve.await_hold()
        assert server.events("batch", 1)[0]["outcome"] == "ok"  # The other one has overtaken it.
        valve.release()
        assert finish(client)[0] == trial.expected()


def test_a_stopping_server_finishes_open_batches_and_takes_no_more(blindfit):
    trial = Trial(blindfit)
    trial.configure(limits={"stop_seconds": 600})
    server = trial.serve()
    token = (trial.folder / "trial.token").read_text().strip()
    with Valve(server.address, hold_batch=1) as valve, RawClient(server.address, trial.ca[1], token) as late:
        client = Remote(blindfit, valve.address, *trial.credentials).start(trial.log, "--retries", 0)
        valve.await_hold()
        opening = late.opening()
        server.process.terminate()
        wait_until(lambda: refusal_of(lambda: list(late.stream([opening])))[0] == Code.UNAVAILABLE)
        assert not late.is_serving()
        valve.release()
        assert finish(client)[0] == trial.expected()
        assert server.process.wait() == 0


def test_a_stopping_server_does_not_wait_for_ever(blindfit):
    trial = Trial(blindfit)
    trial.configure(limits={"stop_seconds": 0})
    server = trial.serve()
    with Valve(server.address, hold_batch=1) as valve:
        Remote(blindfit, valve.address, *trial.credentials).start(trial.log, "--retries", 0)
        valve.await_hold()
        server.stop()
    assert trial.lanes("trial") == (0, 0)


def nginx(root, trial, replicas):
    """Runs deploy/nginx.conf with only its ports changed."""
    site = (root / "deploy" / "nginx.conf").read_text()
    site = site.replace("127.0.0.1:7471", replicas[0].address).replace("127.0.0.1:7472", replicas[1].address)
    return run_nginx(trial.blindfit.folder, site)


@pytest.mark.parametrize("victim", [0, 1])
def test_killing_a_replica_in_mid_run_still_gives_the_right_result(blindfit, root, victim):
    trial = Trial(blindfit)
    replicas = [trial.serve("--metrics", "127.0.0.1:0") for _ in range(2)]
    with nginx(root, trial, replicas) as address, Valve(address, hold_batch=2 + victim) as valve:
        client = Remote(blindfit, valve.address, *trial.credentials).start(trial.log, "--lanes", 1)
        valve.await_hold()
        wait_until(lambda: sum(replica.metrics()["blindfit_open_calls"] for replica in replicas) == 1)
        assert replicas[victim].metrics()["blindfit_open_calls"] == 1
        replicas[victim].kill()
        valve.release()
        result, errors = finish(client)
    assert result == trial.expected()
    assert "trying again with a fresh key" in errors
    assert trial.lanes("trial") == (4, 0)


def test_refusals_pass_through_nginx_and_replicas_must_agree(blindfit, root):
    trial = Trial(blindfit)
    replicas = [trial.serve(), trial.serve("--model", trial.nets[0], "--name", "ward", "--disclose", "events")]
    with nginx(root, trial, replicas) as address:
        assert "replicas differ" in Remote(blindfit, address, *trial.credentials).refusal(trial.log)
        assert "needs credentials" in Remote(blindfit, address, *trial.ca).refusal(trial.log)


def test_a_renewed_certificate_is_shown_through_nginx_with_no_reload_of_that(blindfit, root):
    trial = Trial(blindfit)
    replicas = [trial.serve(), trial.serve()]
    with nginx(root, trial, replicas) as address:

        def shown():
            return ssl.get_server_certificate(("127.0.0.1", int(address.rpartition(":")[2])))

        first = shown()
        blindfit("renew", "--config", trial.config)
        assert [replica.reload()["outcome"] for replica in replicas] == ["ok", "ok"]
        assert shown() == shown() == (trial.folder / "server.pem").read_text() != first
        assert Remote(blindfit, address, *trial.credentials).scores(trial.log) == trial.expected()


def test_the_service_reloads_with_no_program_but_the_shell(blindfit, root):
    server = Trial(blindfit).serve()
    (line,) = re.findall(r"(?m)^ExecReload=(.*)", (root / "packaging" / "blindfit.service").read_text())
    command = re.sub(r"\$\{?MAINPID\}?", str(server.process.pid), line)
    subprocess.run(shlex.split(command), env={"PATH": str(blindfit.folder)}, check=True)
    assert server.events("reload", 1)[0]["outcome"] == "ok"


def test_eight_clients_at_once_all_get_right_results(blindfit):
    trial = Trial(blindfit)
    server = trial.serve()
    logs = [write_log(blindfit.folder / f"{n}.csv", [[A, *[B] * (n % 4), C], [C] * (1 + n // 4)]) for n in range(8)]
    remotes = [server.remote(*trial.add(f"client{n}")) for n in range(8)]
    clients = [remote.start(log) for remote, log in zip(remotes, logs, strict=True)]
    for client, log in zip(clients, logs, strict=True):
        assert finish(client)[0] == clear_scores(blindfit, log, trial.nets[0])
    assert {batch["client"] for batch in server.events("batch", 8)} == {f"client{n}" for n in range(8)}


@pytest.mark.slow
def test_memory_is_flat_over_200_runs(blindfit):
    trial = Trial(blindfit)
    # Last replies are kept in a sixteenth of this. The number of arenas would else follow the cores.
    trial.configure(limits={"memory_mib": 28})
    server = trial.serve(env={"ASAN_OPTIONS": "quarantine_size_mb=0", "MALLOC_ARENA_MAX": "1"})
    remote, expected = server.remote(*trial.credentials), trial.expected()
    process = Path(f"/proc/{server.process.pid}")
    resident, files = [], []
    for run in range(1, 201):
        assert remote.scores(trial.log) == expected
        server.events("batch", run)
        resident.append(int((process / "statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE"))
        files.append(len(list((process / "fd").iterdir())) if os.geteuid() == 0 else 0)  # It is not dumpable.
    # By run 50 each worker has had its turn. One lost ciphertext a run would add 8 MB from there on.
    early, late = min(resident[50:70]), min(resident[180:])
    print(f"resident bytes: {early} after 50 runs, {late} after 200")
    assert late - early < 4_000_000
    assert min(files[180:]) <= min(files[50:70])


def test_the_line_proxy_delays_every_round_and_every_byte(blindfit, root):
    trial = Trial(blindfit)
    proxy_class = runpy.run_path(str(root / "bench" / "line_proxy.py"))["LineProxy"]
    with proxy_class(trial.serve().address, round_trip_ms=30, mbit=8) as proxy:
        start = time.monotonic()
        stats = Remote(blindfit, proxy.address, *trial.credentials).json(trial.log)["stats"]
        waits = 0.03 * (stats["rounds"] + 6)  # Two connections, with three handshakes each.
        assert time.monotonic() - start > waits + (stats["bytes_sent"] + stats["bytes_received"]) / 1e6
    assert stats["bytes_sent"] < proxy.bytes_up < 1.05 * stats["bytes_sent"]
    assert stats["bytes_received"] < proxy.bytes_down
