import os
import random
import signal

import pytest
from distributed import Client, LocalCluster

import blindfit as bf

pytestmark = pytest.mark.filterwarnings("ignore::blindfit.BlindfitWarning")


@pytest.mark.slow
def test_two_workers_give_the_single_process_result_also_when_one_is_killed(root):
    net = root / "examples" / "paper.pnml"
    choices = random.Random(1)
    log = [choices.choices("abcdefgh", k=8) for _ in range(192)]
    expected = bf.check(log, net, engine="clear")["cases"]
    shares = []
    with (
        bf.serve(net) as server,
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        assert bf.check(log, server=server.address, lanes=64, executor=client)["cases"] == expected
        workers = client.run(os.getpid)

        def kill_one_after_the_first_batch(share):
            shares.append(share)
            if len(shares) == 2:
                os.kill(next(iter(workers.values())), signal.SIGKILL)

        result = bf.check(
            log, server=server.address, lanes=16, executor=client, progress=kill_one_after_the_first_batch
        )
        assert result["cases"] == expected
        assert len(shares) == 1 + 12
        assert len(set(workers) & set(client.nthreads())) == 1
