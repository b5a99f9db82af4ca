import argparse
import os
import sys
import tempfile
from pathlib import Path

from bench.measure import ROOT, Meter
from bench.parts import Benchmark

PARTS = (
    "line",
    "home-line",
    "aligned-line",
    "page",
    "real",
    "alignments",
    "walk",
    "paper",
    "growth",
    "compiling",
    "reading",
    "workbook",
)
NEED_DATA = ("line", "home-line", "page", "aligned-line", "real", "alignments", "walk", "compiling")


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    return f"{len(os.sched_getaffinity(0))} cores of {names[0] if names else os.uname().machine}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description="Measure blindfit beside its peers.")
    parser.add_argument("--only", choices=PARTS, action="append", help="run this part alone; may be repeated")
    parser.add_argument("--runs", type=int, default=3, help="runs behind each median (default: 3)")
    parser.add_argument("--no-concrete", action="store_true", help="leave out the baseline, which installs 6 GB")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data", help="holds the public inputs")
    parser.add_argument("--plots", type=Path, default=ROOT / "build", help="the folder for the plots")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        meter = Meter(arguments.runs, Path(folder))
        benchmark = Benchmark(meter, arguments.data, not arguments.no_concrete)
        try:
            for part in arguments.only or PARTS:
                if part in NEED_DATA and not (arguments.data / "real").is_dir():
                    print(f"Skipping '{part}': {arguments.data / 'real'} is absent", file=sys.stderr)
                else:
                    getattr(benchmark, part.replace("-", "_"))()
        finally:  # A part that fails must not take the earlier figures with it.
            benchmark.judge_floor()
            print(f"Measured on {processor()}.\n\n{benchmark.findings.markdown()}")

    from bench.plot import plot_methods, plot_peers  # Late, so that --help needs no matplotlib.

    for name, plot in (("benchmarks.png", plot_peers), ("methods.png", plot_methods)):
        plot(benchmark.findings.rows, arguments.plots / name)
        print(f"Wrote {arguments.plots / name}", file=sys.stderr)


main()
