"""The benchmark between two organisations: a server, a client, and a line between them."""

import contextlib
import json
import subprocess
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bench.findings import Findings
from bench.line_proxy import LineProxy
from bench.measure import BLINDFIT, Figures, Meter, Word, output_of

ROUND_TRIP_MS = 30
MBIT = 100
HOME_MBIT_UP = 20
METHODS = {
    "track": ("--method", "track"),
    "replay": (),
    "alignments": ("--method", "alignments", "--disclose", "events"),
}
GOAL_SECONDS = {
    "bpic2012-imf": {"track": 10, "replay": 60, "alignments": 190},
    "sepsis-imf": {"track": 10, "replay": 35, "alignments": 280},
}
SMALL_LOGS = ("roadtraffic-imf", "receipt-imf", "helpdesk-imf")
ON_THE_LINE = "bfv on the line"
AT_HOME = "bfv on the home line"


def work_of(name: str, method: str) -> str:
    return name if method == "replay" else f"{name}, {method}"


@contextlib.contextmanager
def line_to(net: Path, mbit_up: int, *options: Word) -> Iterator[str]:
    """Serves the net, and gives the address at the line's other end."""
    command = (BLINDFIT, "serve", "--model", net, "--listen", "127.0.0.1:0", "--quiet", *options)
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            with LineProxy(server.stdout.readline().split()[-1], ROUND_TRIP_MS, mbit=MBIT, mbit_up=mbit_up) as proxy:
                yield proxy.address
        finally:
            server.terminate()


class Line:
    def __init__(self, meter: Meter, findings: Findings) -> None:
        self.meter = replace(meter, runs=1)  # The line sets the time, and does not vary.
        self.findings = findings

    def run(self, name: str, method: str, log: Path, net: Path, at_home: bool = False) -> Figures:
        work, terms = work_of(name, method), METHODS[method]
        _, cases = self.meter.check(log, "--model", net, "--engine", "clear", *terms)
        with line_to(net, HOME_MBIT_UP if at_home else MBIT, *terms) as address:
            remote: tuple[Word, ...] = ("--server", address, *terms[:2])
            preview = json.loads(output_of(BLINDFIT, "check", log, *remote, "--dry-run", "--format", "json"))
            figures = self.meter.check(log, *remote, expected=cases)[0]
        if not at_home:
            ratio = preview["line"][f"seconds_at_{MBIT}_mbit"] / figures.seconds
            self.findings.at_most(f"{work} on the line: preview and run differ by", max(ratio, 1 / ratio), 1.5)
            if name in GOAL_SECONDS:
                self.findings.at_most(f"{work} on the line: seconds", figures.seconds, GOAL_SECONDS[name][method])
        return self.findings.add(work, AT_HOME if at_home else ON_THE_LINE, figures)
