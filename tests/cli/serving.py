"""Servers, small inputs and a valve on the line, for the tests of `serve` and `check --server`."""

import contextlib
import datetime
import http.client
import itertools
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import threading
import time

PATIENCE = 120  # Seconds for anything that must happen. Only a failing test waits that long.
ACTIVITIES = ("Admit patient", "Bill insurer", "Close record")
A, B, C = ACTIVITIES
TRACES = ([A, B, C], [A, C], [A, B], [B, A, C])  # Four lanes.


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return outcome


def write_net(path, transitions=((A, 0, 1), (B, 1, 2), (C, 2, 3))):
    """Each transition is a label (None if silent), its input place and its output place. The highest place is final."""
    last = max(target for _, _, target in transitions)
    parts = ['<place id="hidden0"><initialMarking><text>1</text></initialMarking></place>']
    parts += [f'<place id="hidden{place}"/>' for place in range(1, last + 1)]
    for number, (label, source, target) in enumerate(transitions):
        name = f"<name><text>{label}</text></name>" if label else '<toolspecific tool="ProM" activity="$invisible$"/>'
        parts.append(f'<transition id="t{number}">{name}</transition>')
        parts.append(f'<arc id="in{number}" source="hidden{source}" target="t{number}"/>')
        parts.append(f'<arc id="out{number}" source="t{number}" target="hidden{target}"/>')
    final = f'<finalmarkings><marking><place idref="hidden{last}"><text>1</text></place></marking></finalmarkings>'
    path.write_text(f'<pnml><net id="net"><page id="page">{"".join(parts)}</page>{final}</net></pnml>')
    return path


def write_parallel_net(path, branches, steps):
    """Branches a0, a1, ... and b0, b1, ... side by side. The automaton has (steps + 1) ** branches states."""
    token = "<initialMarking><text>1</text></initialMarking>"
    parts = [f'<place id="start">{token}</place><place id="end"/><transition id="split"/><transition id="join"/>']
    routes = []
    for branch in "abcdefgh"[:branches]:
        names = [f"{branch}{step}" for step in range(steps)]
        parts += [f'<place id="before-{name}"/>' for name in (*names, branch)]
        parts += [f'<transition id="{name}"><name><text>{name}</text></name></transition>' for name in names]
        routes.append(
            ["split", *(node for name in names for node in (f"before-{name}", name)), f"before-{branch}", "join"]
        )
    for route in (["start", "split"], *routes, ["join", "end"]):
        parts += [f'<arc source="{source}" target="{target}"/>' for source, target in itertools.pairwise(route)]
    path.write_text(f'<pnml><net id="net">{"".join(parts)}</net></pnml>')
    return path


def write_dated_log(path, cases):
    """Each case's name gives its trace, and how many days before noon on 30 June 2025 its events were."""
    end = datetime.datetime(2025, 6, 30, 12)
    rows = [
        f"{name},{activity},{end - datetime.timedelta(days=days)}\n"
        for name, (trace, days) in cases.items()
        for activity in trace
    ]
    path.write_text("case,activity,timestamp\n" + "".join(rows))
    return path


def write_log(path, traces=TRACES):
    rows = [f"patient-{number:04},{activity}\n" for number, trace in enumerate(traces) for activity in trace]
    path.write_text("case,activity\n" + "".join(rows))
    return path


def scores(result):
    """The part of a result that every engine must agree on."""
    return {name: result[name] for name in ("log_fitness", "percentage_of_fitting_traces", "cases")}


def clear_scores(blindfit, log, net, *options):
    return scores(blindfit.json("check", log, "--model", net, "--engine", "clear", *options))


def private_state(blindfit):
    """An environment that keeps salts and checkpoints in the test's folder."""
    return {"XDG_STATE_HOME": str(blindfit.folder / "state"), "BLINDFIT_TOKEN": ""}


class Remote:
    """Runs `check` against one address."""

    def __init__(self, blindfit, address, *credentials):
        self.blindfit = blindfit
        self.options = ("--server", address, *credentials)
        self.env = private_state(blindfit)

    def run(self, log, *options, **settings):
        return self.blindfit("check", log, *self.options, *options, env=self.env, **settings)

    def json(self, log, *options):
        return self.blindfit.json("check", log, *self.options, *options, env=self.env)

    def scores(self, log, *options):
        return scores(self.json(log, *options))

    def refusal(self, log, *options):
        return self.blindfit.refusal("check", log, *self.options, *options, env=self.env)

    def start(self, log, *options):
        return self.blindfit.start("check", log, *self.options, *options, "--format", "json", env=self.env)


def finish(client, status=0):
    """The scores (if any) and the standard error of a client that was started."""
    output, errors = client.communicate(timeout=PATIENCE)
    assert client.returncode == status, errors
    return scores(json.loads(output)) if output else None, errors


class Server:
    """A `blindfit serve` process on a free loopback port. It is killed after the test."""

    numbers = itertools.count()

    def __init__(self, blindfit, *options, env=None, ready=True, **settings):
        """Without `ready`, it is not waited for until it has compiled its models."""
        self.blindfit = blindfit
        self.log = blindfit.folder / f"server-{next(self.numbers)}.log"
        with self.log.open("w") as errors:
            settings |= {"stderr": errors, "env": {**private_state(blindfit), **(env or {})}}
            self.process = blindfit.start("serve", "--listen", "127.0.0.1:0", *options, **settings)
        self.address = self.await_models() if ready else self.events("listening", 1)[0]["address"]

    def await_models(self):
        line = self.process.stdout.readline()
        assert line.startswith("Listening on 127.0.0.1:"), self.log.read_text()
        return line.split()[-1]

    def reload(self):
        """The log's last word on it."""

        def outcomes():
            return [entry for entry in self.events("reload") if "outcome" in entry]

        earlier = len(outcomes())
        self.process.send_signal(signal.SIGHUP)
        return wait_until(lambda: outcomes()[earlier:])[0]

    def remote(self, *credentials):
        return Remote(self.blindfit, self.address, *credentials)

    def events(self, name, at_least=0):
        """The log's entries of one kind. A call is logged just after its client has heard the end, hence the wait."""

        def read():
            entries = [json.loads(line) for line in self.log.read_text().split("\n")[:-1]]
            return [entry for entry in entries if entry["event"] == name]

        wait_until(lambda: len(read()) >= at_least)
        return read()

    def metrics(self):
        """Needs --metrics."""
        with contextlib.closing(http.client.HTTPConnection(self.events("listening")[0]["metrics"])) as connection:
            connection.request("GET", "/metrics")
            lines = connection.getresponse().read().decode().splitlines()
        return {line.rpartition(" ")[0]: float(line.split()[-1]) for line in lines if not line.startswith("#")}

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0, self.log.read_text()


class Trial:
    """The folder that `blindfit init` makes, for a three-step net and a log of four variants unless told otherwise."""

    def __init__(self, blindfit, *nets):
        self.blindfit = blindfit
        self.nets = nets or (write_net(blindfit.folder / "ward.pnml"),)
        self.log = write_log(blindfit.folder / "log.csv")
        self.folder = blindfit.folder / "trial"
        blindfit("init", self.folder, *[word for net in self.nets for word in ("--model", net)])
        self.config = self.folder / "server.json"
        self.ca = ("--ca", self.folder / "ca.pem")
        self.credentials = (*self.ca, "--token-file", self.folder / "trial.token")

    def configure(self, **settings):
        """None removes a setting."""
        merged = {**json.loads(self.config.read_text()), **settings}
        self.config.write_text(json.dumps({name: value for name, value in merged.items() if value is not None}))

    def serve(self, *options, **settings):
        return Server(self.blindfit, "--config", self.config, *options, **settings)

    def expected(self):
        return clear_scores(self.blindfit, self.log, self.nets[0])

    def clients(self, *arguments):
        return self.blindfit("clients", *arguments, "--config", self.config).stdout

    def add(self, name, *rights):
        """The new client's credentials."""
        self.clients("add", name, *rights)
        return (*self.ca, "--token-file", f"{name}.token")

    def invite(self, name, *rights, action="add", file=None):
        """The options that use the client's invitation."""
        invitation = ("--invitation", file or f"{name}.invitation")
        self.clients(action, name, *rights, *invitation)
        return invitation

    def certify(self, days):
        """Has the authority give the server a certificate that expires so many days from now."""
        end = datetime.datetime.now(datetime.timezone.utc) + datetime.timedelta(days=days)
        (self.folder / "index").write_text("")
        (self.folder / "ca.cnf").write_text(
            "[ca]\ndefault_ca=own\n[own]\ndatabase=index\nnew_certs_dir=.\nrand_serial=yes\ndefault_md=sha256\n"
            "policy=any\ncopy_extensions=copy\n[any]\ncommonName=supplied\n"
        )
        for command in (
            "req -new -key server.key -subj /CN=server -addext subjectAltName=DNS:localhost,IP:127.0.0.1 -out request",
            "ca -batch -notext -config ca.cnf -cert ca.pem -keyfile ca.key -in request -out server.pem "
            f"-startdate 20200101000000Z -enddate {end:%Y%m%d%H%M%S}Z",
        ):
            subprocess.run(["openssl", *command.split()], cwd=self.folder, check=True, capture_output=True)

    def account(self, name):
        header, *rows = [line.split() for line in self.clients("list").splitlines()]
        return next(dict(zip(header, row, strict=True)) for row in rows if row[0] == name)

    def lanes(self, name):
        """Spent and reserved."""
        account = self.account(name)
        return int(account["spent"]), int(account["reserved"])


def make_certificate(folder, name):
    """A client's own certificate, made as docs/deployment.md says. Returns the options that use it."""
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -days 365"
    files = ["-subj", f"/CN={name}", "-keyout", f"{name}.key", "-out", f"{name}.pem"]
    subprocess.run([*command.split(), *files], cwd=folder, check=True, capture_output=True)
    return ("--certificate", f"{name}.pem", "--key", f"{name}.key")


def preload(folder, source):
    """An environment in which these functions, in C++, stand in for the system's."""
    library = folder / "preloaded.so"
    headers = "".join(f"#include <{name}>\n" for name in ("cerrno", "csignal", "cstdlib", "dlfcn.h", "sys/types.h"))
    subprocess.run(
        ["c++", "-shared", "-fPIC", "-xc++", "-", "-o", library], input=headers + source, text=True, check=True
    )
    return {"LD_PRELOAD": str(library), "ASAN_OPTIONS": "verify_asan_link_order=0"}


@contextlib.contextmanager
def run_nginx(folder, site):
    """Serves a site of deploy/ on a free port, and yields the address."""
    temporary = [f"{kind}_temp_path {folder}/{kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")]
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        site = re.sub(r"(?m)^ +listen \d+", f"listen {address}", site)
        if "\nstream {" not in site:
            site = f"http {{ access_log off; {' '.join(temporary)}\n{site}}}"
        (folder / "nginx.conf").write_text(
            "include /etc/nginx/modules-enabled/*.conf;\n"
            f"daemon off; worker_processes 2; pid {folder}/nginx.pid; events {{}}\n{site}"
        )
        # nginx takes over the open socket, as it does when its binary is upgraded, so no other test can get the port.
        listener.setblocking(False)
        process = subprocess.Popen(
            [shutil.which("nginx") or "/usr/sbin/nginx", "-e", "stderr", "-c", folder / "nginx.conf"],
            env={**os.environ, "NGINX": f"{listener.fileno()};"},
            pass_fds=[listener.fileno()],
        )
    with process:
        try:
            yield address
        finally:
            process.terminate()


def nginx_for_browsers(root, blindfit, door):
    """Runs deploy/nginx-web.conf before a ws:// door. public/ca.pem stands in for a public authority."""
    public = blindfit.folder / "public"
    blindfit("init", public)
    site = (root / "deploy/nginx-web.conf").read_text().replace("127.0.0.1:7462", door.removeprefix("ws://"))
    site = re.sub(r"/etc/\S*/fullchain.pem", str(public / "server.pem"), site)
    return run_nginx(blindfit.folder, re.sub(r"/etc/\S*/privkey.pem", str(public / "server.key"), site))


class Valve:
    """Forwards TCP to a test's server, records what clients send, and can hold one batch in mid-run.

    A check's first connection asks for the offer, and each batch has one more. `hold_batch` counts from 1.
    """

    HELD_AFTER_BYTES = 20_000  # Past the opening, and within the first ciphertext.

    def __init__(self, target, hold_batch=None):
        self.target = ("127.0.0.1", int(target.rpartition(":")[2]))
        self.hold_batch = hold_batch
        self.sent = []
        self.holding = threading.Event()
        self.released = threading.Event()
        self.ends = []
        self.deaf = []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.cut()
        for end in (self.listener, *self.ends):
            end.close()

    def await_hold(self):
        assert self.holding.wait(PATIENCE)

    def release(self):
        self.released.set()

    def deafen(self):
        """The open connections lose all from now on, and neither end is told. Later ones pass."""
        self.deaf = list(self.ends)

    def _greet(self, client):
        pass

    def cut(self):
        """Drops the open connections. Later ones pass."""
        self._drop(*self.ends)
        self.release()

    @staticmethod
    def _drop(*ends):
        for end in ends:
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                client, server = self.listener.accept()[0], socket.socket()
                self.ends += [client, server]
                self._greet(client)
                if server.connect_ex(self.target) != 0:
                    self._drop(client)
                    continue
                held = len(self.sent) == self.hold_batch
                self.sent.append(bytearray())
                for route in ((client, server, self.sent[-1], held), (server, client, bytearray(), False)):
                    threading.Thread(target=self._pump, args=route, daemon=True).start()

    def _pump(self, source, sink, record, held):
        with contextlib.suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(1 << 18):
                record += data
                if held and len(record) > self.HELD_AFTER_BYTES:
                    self.holding.set()
                    self.released.wait()
                if source not in self.deaf:
                    sink.sendall(data)
        if source not in self.deaf:
            self._drop(source, sink)
