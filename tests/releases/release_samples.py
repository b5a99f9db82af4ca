"""What the script that writes a release's samples shares with the tests that open them."""

import contextlib
import os
import re
from pathlib import Path

from serving import Valve, write_net

SAMPLES = Path(__file__).resolve().parent / "samples"
HOST = "models.test"
CONFIG = ("--config", "test-server/server.json")
ADDRESS = ("--server", f"{HOST}:7461", "--ca", "test-server/ca.pem")
READING = ("log.csv", "--keep-column", "region")
DESCRIBED = ("--salt", "test-server/salt", "--name", "orders")


def check_of(name, client="trial"):
    """A check of two batches, each of two lanes. The name is a model's, a dash, and a method."""
    model, method = name.split("-")
    chosen = ("--model-name", model, *(("--method", method) if method != "replay" else ()))
    return ("check", *READING, *ADDRESS, "--token-file", f"test-server/{client}.token", *chosen, "--lanes", 2)


def write_other_net(folder):
    """Another net with the activities of orders.pnml. The samples' shapes cover both."""
    labels = re.findall("<text>([A-Z].*?)<", (folder / "orders.pnml").read_text())
    return write_net(folder / "other.pnml", [(label, step // 3, step // 3 + 1) for step, label in enumerate(labels)])


class Tunnel(Valve):
    """An HTTP proxy that leads every CONNECT to the test's server.

    Checkpoints and invitations hold the server's address. Behind this, it is the same whatever port was free.
    """

    @property
    def env(self):
        others = {name: "" for name in os.environ if name.lower().endswith("_proxy")}
        return {**others, "grpc_proxy": f"http://{self.address}"}

    def _greet(self, client):
        with contextlib.closing(client.makefile("rb", buffering=0)) as head:
            while head.readline().strip():
                pass
        client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
