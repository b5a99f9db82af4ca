"""The page in headless Chromium beside the command, both on the line."""

import importlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench.line import MBIT, ROUND_TRIP_MS
from bench.line_proxy import LineProxy
from bench.measure import BLINDFIT, ROOT, Figures, output_of

PAGE = BLINDFIT.with_name("blindfit.html")
PATIENCE_SECONDS = 3600


def chromium() -> str | None:
    return shutil.which(os.environ.get("CHROMIUM", "chromium"))


def renderer_usage(processes: list[dict[str, object]]) -> tuple[float, float]:
    """The processor seconds of all of Chromium's processes, and the peak MiB of its largest, which holds the tab."""
    statuses = [Path(f"/proc/{each['id']}/status").read_text() for each in processes]
    peaks = [int(status.partition("VmHWM:")[2].split()[0]) / 1024 for status in statuses]
    return sum(float(str(each["cpuTime"])) for each in processes), max(peaks)


def check_in_page(log: Path, net: Path, expected: object) -> Figures:
    """From the choice of the invitation to the report, with no pause for a person."""
    sys.path.append(str(ROOT / "tests" / "cli"))
    tab_class = importlib.import_module("tab").Tab
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        output_of(BLINDFIT, "init", folder, "--model", net, "--web")
        command = [
            BLINDFIT,
            "serve",
            "--config",
            folder / "server.json",
            "--listen",
            "127.0.0.1:0",
            "--web",
            "ws://127.0.0.1:0",
        ]
        with subprocess.Popen(
            [str(word) for word in command], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        ) as server:
            assert server.stdout and server.stderr
            tab = tab_class(chromium(), folder / "profile")
            try:
                door = next(entry["web"] for entry in map(json.loads, server.stderr) if entry["event"] == "listening")
                server.stdout.readline()
                with LineProxy(door.removeprefix("ws://"), ROUND_TRIP_MS, mbit=MBIT) as proxy:
                    invitation = folder / "trial.invitation"
                    invitation.write_text(
                        json.dumps({**json.loads(invitation.read_text()), "web": f"ws://{proxy.address}"})
                    )
                    tab.load(PAGE, record=False)
                    start = time.perf_counter()
                    tab.prepare(invitation, log)
                    tab.start()
                    tab.wait_for("#report iframe", patience=PATIENCE_SECONDS, every=0.25)
                    seconds = time.perf_counter() - start
                    result = tab.result(folder)
                processor, peak = renderer_usage(tab.processes())
            finally:
                tab.close()
                server.terminate()
    if result["cases"] != expected:
        sys.exit(f"error: the page's result for {log} differs from the clear engine")
    return Figures(
        seconds, processor, peak, *(result["stats"][name] for name in ("bytes_sent", "bytes_received", "rounds"))
    )
