"""Runs programs and takes medians."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BLINDFIT = ROOT / "build" / "blindfit"
LONG_RUN_SECONDS = 15
"""A run this long is not repeated."""

Word = str | int | Path


@dataclass
class Figures:
    seconds: float
    processor_seconds: float
    peak_mib: float
    bytes_sent: float = 0
    bytes_received: float = 0
    rounds: float = 0
    key_seconds: float = 0

    @property
    def megabytes(self) -> float:
        return (self.bytes_sent + self.bytes_received) / 1e6


def output_of(*command: Word) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"error: {' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


@dataclass
class Meter:
    runs: int
    folder: Path

    def once(self, *command: Word) -> tuple[Figures, str]:
        """The whole process, and what it printed. GNU time starts it, so that our memory does not count as its."""
        usage = self.folder / "usage"
        start = time.perf_counter()
        output = output_of("/usr/bin/time", "--output", usage, "--format", "%U %S %M", *command)
        seconds = time.perf_counter() - start
        user, system, kibibytes = map(float, usage.read_text().split())
        return Figures(seconds, user + system, kibibytes / 1024), output

    def median(self, measure: Callable[[], Figures]) -> Figures:
        runs = [measure()]
        while len(runs) < self.runs and runs[0].seconds < LONG_RUN_SECONDS:
            runs.append(measure())
        return Figures(*(statistics.median(getattr(run, field.name) for run in runs) for field in fields(Figures)))

    def command(self, *command: Word) -> Figures:
        return self.median(lambda: self.once(*command)[0])

    def check(self, log: Path, *options: Word, expected: Any = None) -> tuple[Figures, Any]:
        """`blindfit check` from start to exit, and its cases. Every run must give the expected cases, if any."""
        result = self.folder / "result.json"
        cases: list[Any] = []

        def measure() -> Figures:
            figures, _ = self.once(BLINDFIT, "check", log, *options, "--quiet", "--output", result)
            document = json.loads(result.read_text())
            cases[:] = document["cases"]
            if expected is not None and cases != expected:
                sys.exit(f"error: {log} with {' '.join(map(str, options))} differs from the clear engine")
            for name in ("bytes_sent", "bytes_received", "rounds"):
                setattr(figures, name, document["stats"][name])
            return figures

        return self.median(measure), cases

    def floor(self, log: Path, net: Path, *options: Word) -> float:
        """In processor seconds."""

        def measure() -> Figures:
            figures, output = self.once(BLINDFIT.with_name("floor"), log, net, *options)
            figures.processor_seconds = json.loads(output)["floor_seconds"]
            return figures

        return self.median(measure).processor_seconds

    def offline(self, log: Path, net: Path, expected: Any) -> Figures:
        """The tfhe engine's encrypt, evaluate and decrypt, with a key that is made beforehand."""
        key, description, request, reply = (self.folder / name for name in ("key", "description", "request", "reply"))
        output_of(BLINDFIT, "keygen", "--output", key)
        output_of(BLINDFIT, "describe", net, "--output", description)

        def measure() -> Figures:
            sending, _ = self.once(BLINDFIT, "encrypt", log, "--description", description, "--key", key, "-o", request)
            working, _ = self.once(BLINDFIT, "evaluate", request, "--model", net, "--output", reply)
            reading, output = self.once(BLINDFIT, "decrypt", reply, "--key", key, "--format", "json")
            if json.loads(output)["cases"] != expected:
                sys.exit(f"error: the offline result for {log} differs from the clear engine")
            steps = (sending, working, reading)
            return Figures(
                sum(step.seconds for step in steps),
                sum(step.processor_seconds for step in steps),
                max(step.peak_mib for step in steps),
                request.stat().st_size,
                reply.stat().st_size,
                1,
            )

        return self.median(measure)

    def peer(self, python: Word, script: str, *arguments: Word) -> tuple[Figures, dict[str, Any]]:
        """A program of bench/peers, with the times that it reports itself, and its report."""
        report: dict[str, Any] = {}

        def measure() -> Figures:
            figures, output = self.once(python, ROOT / "bench" / "peers" / script, *arguments)
            report.update(json.loads(output.splitlines()[-1]))
            for field in fields(Figures):
                setattr(figures, field.name, report.get(field.name, getattr(figures, field.name)))
            return figures

        return self.median(measure), report
