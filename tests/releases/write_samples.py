"""Has a release write one of each file that users keep, into samples/MAJOR.MINOR. Run it once for each release:

    PYTHONPATH=tests:tests/cli build/venv/bin/python tests/releases/write_samples.py build/blindfit

Never change samples/inputs, or a release's samples; a second run only adds the verdicts' shapes, if they are missing.
The samples' keys, tokens and salts are for these tests alone.

The files are as the release wrote them, but for three things. Certificates last a century. The configuration names its
net by a relative path, and has a second model. The offline key lacks its 30 MB evaluation key, which decrypting does
not need; the request is little else, and is left out.
"""

import hashlib
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from conftest import Blindfit
from release_samples import CONFIG, DESCRIBED, HOST, READING, SAMPLES, Tunnel, check_of, write_other_net
from serving import Server, preload

A_CENTURY = """
extern "C" void* X509_time_adj_ex(void* time, int days, long seconds, void* from) {
    const auto real = reinterpret_cast<decltype(&X509_time_adj_ex)>(dlsym(RTLD_NEXT, "X509_time_adj_ex"));
    return real(time, days > 0 || seconds > 0 ? 36500 : -3650, 0, from);
}
extern "C" void* X509_gmtime_adj(void* time, long seconds) { return X509_time_adj_ex(time, 0, seconds, nullptr); }
"""
KEPT = ("test-server", "results", "checkpoints", "offline")


def set_up_server(release, methods):
    """'orders' is served as `init` has it. 'shaped' is the same net at events, under a shape that covers another."""
    release("init", "test-server", "--model", "orders.pnml", "--host", HOST, env=preload(release.folder, A_CENTURY))
    both = [word for method in methods for word in ("--method", method)] if len(methods) > 1 else []
    release("shape", "orders.pnml", "other.pnml", "--disclose", "events", *both, "-o", "test-server/shape.json")

    path = release.folder / CONFIG[1]
    shaped = {"name": "shaped", "file": "../orders.pnml", "disclose": "events", "shape": "shape.json"}
    shaped |= {"methods": methods} if both else {}
    text = path.read_text().replace(str(release.folder), "..")
    path.write_text(re.sub(r'("models": \[)', rf"\1\n    {json.dumps(shaped)},", text))


def add_clients(release, is_first):
    def add(name, *rights):
        release("clients", "add", name, *CONFIG, *rights, "--token-file", f"test-server/{name}.token")

    add("acme", "--quota", 10, "--allow", "orders")
    add("gone")
    release("clients", "revoke", "gone", *CONFIG)
    if not is_first:
        release(
            "clients", "add", "guest", *CONFIG, "--quota", "50/month", "--invitation", "test-server/guest.invitation"
        )


def run_checks(release, methods, is_first):
    server = Server(release, *CONFIG)
    shaped = [f"shaped-{method}" for method in methods]
    with Tunnel(server.address) as proxy:
        release(*check_of("orders-replay", "acme"), "-o", "results/orders-replay.json", env=proxy.env)
        for name in shaped:
            release(*check_of(name), "-o", f"results/{name}.json", env=proxy.env)
        if not is_first:
            finished = ("--checkpoint", "checkpoints/finished", "-o", "/dev/full")
            release.refusal(*check_of("orders-replay"), *finished, env=proxy.env)
    # Later releases compile a net as 0.1 did only under a shape of 0.1.
    for name in shaped if is_first else ["orders-replay", *shaped]:
        with Tunnel(server.address, hold_batch=2) as proxy:
            client = release.start(*check_of(name), "--checkpoint", f"checkpoints/half/{name}", env=proxy.env)
            proxy.await_hold()
            client.kill()
            client.wait()
    server.stop()
    release("check", *READING, "--model", "orders.pnml", "--disclose", "events", "-o", "results/local.json")
    for listing in ["list"] if is_first else ["list", "usage"]:
        (release.folder / f"test-server/{listing}.txt").write_text(release("clients", listing, *CONFIG).stdout)


def check_offline(release):
    description, key = "offline/description.json", "offline/test.key"
    release("describe", "orders.pnml", *DESCRIBED, "-o", description)
    release("keygen", "-o", key)
    release("encrypt", *READING, "--description", description, "--key", key, "-o", "request")
    release("evaluate", "request", "--model", "orders.pnml", *DESCRIBED, "-o", "offline/log.reply")
    release("decrypt", "offline/log.reply", "--key", key, "-o", "results/offline.json")
    cut_evaluation_key(release.folder / key)


def cut_evaluation_key(path):
    """A key file is a line that ends in a checksum, and then two parts, each after its length."""
    header, body = path.read_bytes().split(b"\n", 1)
    start, body = header[:-64], body[: 4 + int.from_bytes(body[:4], "little")] + bytes(4)
    path.write_bytes(start + hashlib.sha256(start + body).hexdigest().encode() + b"\n" + body)


def write_verdict_shapes(release, methods, folder):
    folder.mkdir()
    for method in methods:
        chosen = ("--method", method) if method != "replay" else ()
        release("shape", "orders.pnml", "other.pnml", "--disclose", "verdict", *chosen, "-o", folder / f"{method}.json")


def write_samples(release):
    version = re.search(r"\d+\.\d+", release("--version").stdout)[0]
    is_first = version == "0.1"
    methods = ["replay"] if is_first else ["replay", "alignments"]
    samples = SAMPLES / version
    shutil.copytree(SAMPLES / "inputs", release.folder, dirs_exist_ok=True)
    write_other_net(release.folder)
    if not samples.exists():
        for folder in KEPT[1:]:
            (release.folder / folder).mkdir()
        set_up_server(release, methods)
        add_clients(release, is_first)
        run_checks(release, methods, is_first)
        check_offline(release)
        for folder in KEPT:
            shutil.copytree(release.folder / folder, samples / folder, ignore=shutil.ignore_patterns("*.lock"))
    if not (samples / "verdict-shapes").exists():
        write_verdict_shapes(release, methods, samples / "verdict-shapes")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        program = Blindfit(Path(sys.argv[1]).resolve(), Path(scratch).resolve())
        try:
            write_samples(program)
        finally:
            for process in program.started:
                process.kill()
