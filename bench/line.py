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
GOALS = {"bpic2012-imf": (50, 600, 6), "sepsis-imf": (35, 110, 5)}
"""Seconds, megabytes and rounds a step."""
SMALL_LOGS = ("roadtraffic-imf", "receipt-imf", "helpdesk-imf")
ALIGNED = ("--method", "alignments", "--disclose", "events")


def rounds_per_step(net: Path) -> int:
    return len(json.loads(output_of(BLINDFIT, "shape", net))["step"])


@contextlib.contextmanager
def line_to(net: Path, *options: Word) -> Iterator[str]:
    """Serves the net, and gives the address at the line's other end."""
    command = (BLINDFIT, "serve", "--model", net, "--listen", "127.0.0.1:0", "--quiet", *options)
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            with LineProxy(server.stdout.readline().split()[-1], ROUND_TRIP_MS, mbit=MBIT) as proxy:
                yield proxy.address
        finally:
            server.terminate()


class Line:
    def __init__(self, meter: Meter, findings: Findings) -> None:
        self.meter = replace(meter, runs=1)  # The line sets the time, and does not vary.
        self.findings = findings

    def run(self, work: str, log: Path, net: Path, *terms: str, jobs: int = 1) -> Figures:
        program = "bfv on the line" + (f", --jobs {jobs}" if jobs > 1 else "")
        _, cases = self.meter.check(log, "--model", net, "--engine", "clear", *terms)
        with line_to(net, *terms) as address:
            remote: tuple[Word, ...] = ("--server", address, *terms[:2], "--jobs", jobs)
            preview = json.loads(output_of(BLINDFIT, "check", log, *remote, "--dry-run", "--format", "json"))
            figures = self.findings.add(work, program, self.meter.check(log, *remote, expected=cases)[0])
        ratio = preview["line"][f"seconds_at_{MBIT}_mbit"] / figures.seconds
        self.findings.at_most(f"{work}, {program}: preview and run differ by a factor", max(ratio, 1 / ratio), 1.5)
        return figures

    def replay(self, name: str, log: Path, net: Path) -> None:
        figures = self.run(name, log, net)
        if name in GOALS:
            seconds, megabytes, rounds = GOALS[name]
            self.findings.at_most(f"{name} on the line: seconds", figures.seconds, seconds)
            self.findings.at_most(f"{name}: MB of traffic", figures.megabytes, megabytes)
            self.findings.at_most(f"{name}: rounds a step", rounds_per_step(net), rounds)
        if name == "bpic2012-imf":
            self.run(name, log, net, jobs=3)
