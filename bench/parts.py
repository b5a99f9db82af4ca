"""The parts of the benchmark. Each adds its measurements, and the goals that they settle."""

import csv
import json
import sys
from pathlib import Path
from typing import Any

from bench import workloads
from bench.findings import Findings
from bench.line import GOAL_SECONDS, ON_THE_LINE, SMALL_LOGS, Line
from bench.measure import BLINDFIT, ROOT, Figures, Meter, output_of
from bench.page import PAGE, check_in_page, chromium
from bench.paper import authors_files, files_of_the_text

CONCRETE_PYTHON = ROOT / "build" / "venv-concrete" / "bin" / "python"
EXAMPLE_NET = ROOT / "examples" / "paper.pnml"
EXAMPLE_ACTIVITIES = "abcdefgh"
SAMPLE_STRIDES = {"bpic2012-imf": 20}  # PM4Py would take a quarter of an hour to align it all.
COUNTERS = ("produced_tokens", "consumed_tokens", "missing_tokens", "remaining_tokens")
WALKS = {"track": ("--method", "track"), "replay at verdict": ("--disclose", "verdict")}
WALK_GOALS = {  # MB, rounds, time over PM4Py's, and MiB.
    "bpic2012-imf": (100, 120, 0.2, 200),
    "sepsis-imf": (75, 195, 1, 200),
    "o3x8twice": (1000, None, None, 1024),
}


def rounds_per_step(net: Path) -> int:
    return int(json.loads(output_of(BLINDFIT, "inspect", net, "--format", "json"))["traffic_per_step"][0]["rounds"])


def require_aligned_verdicts(cases: list[Any], alignments: Path) -> None:
    """A case is a run just if PM4Py aligns it at no cost. Tracking calls such a case finished."""
    for row in csv.DictReader(alignments.read_text().splitlines()):
        case, is_run = cases[int(row["first_case"])], int(row["cost"]) == 0
        if (case["status"] == "finished" if "status" in case else case["trace_is_fit"]) != is_run:
            sys.exit(f"error: the verdict on case {case['case_id']} differs from {alignments}")


class Benchmark:
    def __init__(self, meter: Meter, data: Path, concrete: bool) -> None:
        self.meter = meter
        self.data = data
        self.concrete = concrete
        self.findings = Findings()

    def engines(self, work: str, log: Path, net: Path, *programs: str) -> dict[str, Figures]:
        """The clear engine, then each program (such as "bfv --lanes full"), which must give the same cases."""
        clear, cases = self.meter.check(log, "--model", net, "--engine", "clear")
        results = {"clear": self.findings.add(work, "clear", clear)}
        for program in programs:
            engine, *options = program.split()
            figures, _ = self.meter.check(log, "--model", net, "--engine", engine, *options, expected=cases)
            floor = None
            if engine == "bfv":
                floor = self.meter.floor(log, net, *options)
            results[program] = self.findings.add(work, program, figures, floor)
        return results

    def clear_peer(self, work: str, program: str, *files: Path) -> Figures:
        figures, _ = self.meter.peer(sys.executable, "clear_replay.py", program.split()[0].lower(), *files)
        return self.findings.add(work, program, figures)

    def generated_log(self, activities: workloads.Trace, variants: int, length: int) -> Path:
        traces = workloads.distinct_traces(activities, variants, length)
        return workloads.write_xes(self.meter.folder / "generated.xes", traces)

    def real_files(self, name: str) -> tuple[Path, Path]:
        return self.data / "real" / f"{name.split('-')[0]}.xes.gz", self.data / "real" / f"{name}.pnml"

    def real(self) -> None:
        for name in ("bpic2012-imf", "sepsis-imf", "roadtraffic-imf", "receipt-imf", "helpdesk-imf"):
            log, net = self.real_files(name)
            peer = self.clear_peer(name, "PM4Py", log, net)
            self.clear_peer(name, "PM4Py+r4pm", log, net)
            ours = self.engines(name, log, net, "bfv", "bfv --lanes full")
            self.clear_peer(name, "r4pm (reading alone)", log)
            ratio = ours["bfv"].seconds / peer.seconds
            if name == "bpic2012-imf":
                self.findings.at_most(f"{name}, bfv: time over PM4Py's", ratio, 0.3)
                self.findings.at_most(f"{name}, bfv: MiB of memory", ours["bfv"].peak_mib, 500)
                self.findings.at_least(f"{name}, clear: speed over PM4Py's", peer.seconds / ours["clear"].seconds, 20)
            if name == "sepsis-imf":
                self.findings.at_most(f"{name}, bfv: time over PM4Py's", ratio, 3)

    def alignments(self) -> None:
        goals = {"bpic2012-imf": (0.1, 2400, 1024), "sepsis-imf": (2, 3800, 1024), "receipt-imf": (0.1, 80, 500)}
        for name, (most_ratio, most_megabytes, most_mib) in goals.items():
            log, net = self.real_files(name)
            work = f"{name}, alignments"
            options: tuple[str | Path, ...] = ("--model", net, "--method", "alignments", "--disclose", "events")
            clear, cases = self.meter.check(log, *options, "--engine", "clear")
            stride = SAMPLE_STRIDES.get(name, 1)
            peer, report = self.meter.peer(sys.executable, "clear_alignments.py", log, net, stride)
            ours = {case["case_id"]: case["cost"] for case in cases}
            if any(ours[case] != cost for case, cost in report["costs"].items()):
                sys.exit(f"error: the cost of an alignment on {name} differs from PM4Py's")
            self.findings.add(work, "PM4Py" if stride == 1 else f"PM4Py (from 1 variant in {stride})", peer)
            self.findings.add(work, "clear", clear)
            bfv = self.findings.add(work, "bfv", self.meter.check(log, *options, expected=cases)[0])
            self.findings.at_most(f"{work}, bfv: time over PM4Py's", bfv.seconds / peer.seconds, most_ratio)
            self.findings.at_most(f"{work}, bfv: MB of traffic", bfv.megabytes, most_megabytes)
            self.findings.at_most(f"{work}, bfv: MiB of memory", bfv.peak_mib, most_mib)
            self.findings.at_most(f"{work}, clear: time over PM4Py's", clear.seconds / peer.seconds, 0.05)
            counted, costs = self.meter.check(log, "--model", net, "--method", "alignments")
            if [case["cost"] for case in costs] != list(ours.values()):
                sys.exit(f"error: a cost on {name} differs between counters and events")
            self.findings.add(work, "bfv at counters", counted)
            self.findings.at_most(f"{work}, counters: share of the traffic", counted.megabytes / bfv.megabytes, 0.85)
            self.findings.at_most(f"{work}, counters: share of the rounds", counted.rounds / bfv.rounds, 0.5)

    def walk(self) -> None:
        for name, (most_megabytes, most_rounds, most_ratio, most_mib) in WALK_GOALS.items():
            work, is_real = f"{name}, walk", name.endswith("-imf")
            hard = self.data / "hard"
            log, net = self.real_files(name) if is_real else (hard / f"{name}.csv.gz", hard / f"{name}.bpmn")
            peer = self.clear_peer(work, "PM4Py", log, net) if is_real else None
            for program, choice in WALKS.items():
                options: tuple[str | Path, ...] = ("--model", net, "--jobs", "1", *choice)
                _, cases = self.meter.check(log, *options, "--engine", "clear")
                if is_real:
                    require_aligned_verdicts(cases, net.with_suffix(".alignments.csv"))
                ours = self.findings.add(work, program, self.meter.check(log, *options, expected=cases)[0])
                self.findings.at_most(f"{name}, {program}: MB of traffic", ours.megabytes, most_megabytes)
                if most_rounds:
                    self.findings.at_most(f"{name}, {program}: rounds", ours.rounds, most_rounds)
                if peer and most_ratio:
                    ratio = ours.seconds / peer.seconds
                    self.findings.at_most(f"{name}, {program}: time over PM4Py's", ratio, most_ratio)
                self.findings.at_most(f"{name}, {program}: MiB of memory", ours.peak_mib, most_mib)

    def baseline(self, work: str, log: Path, net: Path, traces: list[list[str]]) -> Figures:
        matrices, listed = self.meter.folder / "matrices.json", self.meter.folder / "traces.json"
        matrices.write_text(output_of(BLINDFIT, "inspect", net, "--matrices"))
        listed.write_text(json.dumps(traces))
        figures, report = self.meter.peer(CONCRETE_PYTHON, "concrete_replay.py", matrices, listed)
        _, cases = self.meter.check(log, "--model", net, "--engine", "clear", "--counting", "paper")
        if report["counters"] != [[case[name] for name in COUNTERS] for case in cases]:
            sys.exit(f"error: the Concrete baseline's counters differ from --counting paper: {report['counters']}")
        return self.findings.add(work, "Concrete (SEC+)", figures)

    def paper(self) -> None:
        folder = self.data / "paper"
        net, files = authors_files(folder) if folder.is_dir() else files_of_the_text(self.meter.folder)
        traces = [[line.strip() for line in file.read_text().splitlines() if line.strip()] for file in files.values()]
        work, events = f"The paper's {len(traces)} traces", sum(map(len, traces))
        log = workloads.write_xes(self.meter.folder / "paper.xes", traces)
        baseline = self.baseline(work, log, net, traces) if self.concrete else None
        ours = self.engines(work, log, net, "tfhe", "bfv", "bfv --lanes full")
        cases = self.meter.check(log, "--model", net, "--engine", "clear")[1]
        offline = self.findings.add(work, "tfhe, keys made beforehand", self.meter.offline(log, net, cases))
        wide_log = self.generated_log(EXAMPLE_ACTIVITIES, 4096, 20)
        wide = self.engines("4,096 traces of 20 events", wide_log, EXAMPLE_NET, "bfv")["bfv"]
        if baseline:
            replaying = baseline.seconds - baseline.key_seconds
            self.findings.at_least(
                f"{work}, bfv: speed over Concrete's, keys included", baseline.seconds / ours["bfv"].seconds, 1000
            )
            self.findings.at_least(
                f"{work}, tfhe: speed over Concrete's, keys left out", replaying / offline.seconds, 8
            )
            self.findings.at_least(
                "4,096 traces, bfv: events per second over Concrete's",
                4096 * 20 / wide.seconds / (events / replaying),
                100_000,
            )

    def growth(self) -> None:
        def run(work: str, variants: int, length: int) -> Figures:
            return self.engines(work, self.generated_log(EXAMPLE_ACTIVITIES, variants, length), EXAMPLE_NET, "bfv")[
                "bfv"
            ]

        base = run("1 batch of 16 steps", 4096, 16)
        for what, grown in (
            ("steps", run("1 batch of 160 steps", 4096, 160)),
            ("batches", run("10 batches of 16 steps", 40960, 16)),
        ):
            self.findings.at_most(f"Ten times the {what}, bfv: times as long", grown.seconds / base.seconds, 11)
            self.findings.at_most(f"Ten times the {what}, bfv: times the memory", grown.peak_mib / base.peak_mib, 1.5)
        for stages in (2, 8, 64):
            net = self.meter.folder / "stages.pnml"
            log = self.generated_log(workloads.write_staged_net(net, stages), 256, 16)
            self.engines(f"{8 * stages} transitions, 256 traces of 16 events", log, net, "bfv")

    def reading(self) -> None:
        ours = []
        for cases in (150_000, 1_500_000):
            log = self.meter.folder / "large.xes"
            workloads.write_xes(log, workloads.short_traces(EXAMPLE_ACTIVITIES, cases))
            work = f"Reading {cases:,} cases of XES"
            figures = self.meter.command(BLINDFIT, "inspect", log)
            ours.append(self.findings.add(work, "inspect", figures))
            if len(ours) == 1:
                peer = self.clear_peer(work, "PM4Py", log)
                self.clear_peer(work, "r4pm", log)
                self.findings.at_least(f"{work}: speed over PM4Py's", peer.seconds / figures.seconds, 10)
                self.findings.at_most(f"{work}: MiB of memory", figures.peak_mib, 200)
            log.unlink()
        self.findings.at_most("Reading ten times that: times as long", ours[1].seconds / ours[0].seconds, 11)

    def workbook(self) -> None:
        rows, book, table = 1_000_000, self.meter.folder / "large.xlsx", self.meter.folder / "large.csv"
        workloads.write_tables(book, table, workloads.event_rows(EXAMPLE_ACTIVITIES, rows))
        answers = [json.loads(output_of(BLINDFIT, "inspect", log, "--format", "json")) for log in (book, table)]
        if any(answers[0][key] != answers[1][key] for key in ("cases", "events", "variants", "activities")):
            sys.exit("error: the workbook is read differently from its CSV")
        work = f"Reading {rows:,} rows of a workbook"
        ours = self.findings.add(work, "inspect", self.meter.command(BLINDFIT, "inspect", book))
        self.findings.add(work, "inspect, as CSV", self.meter.command(BLINDFIT, "inspect", table))
        peer = self.findings.add(work, "pandas", self.meter.peer(sys.executable, "read_workbook.py", book)[0])
        self.findings.at_least(f"{work}: speed over pandas'", peer.seconds / ours.seconds, 10)
        self.findings.at_most(f"{work}: MiB of memory", ours.peak_mib, 300)

    def line(self) -> None:
        line = Line(self.meter, self.findings)
        for name in (*GOAL_SECONDS, *SMALL_LOGS):
            for method in ("track", "replay"):
                line.run(name, method, *self.real_files(name))

    def home_line(self) -> None:
        line = Line(self.meter, self.findings)
        for name in (*GOAL_SECONDS, "receipt-imf"):
            for method in ("track", "replay"):
                line.run(name, method, *self.real_files(name), at_home=True)
        line.run("receipt-imf", "alignments", *self.real_files("receipt-imf"), at_home=True)

    def aligned_line(self) -> None:
        line = Line(self.meter, self.findings)
        for name in ("receipt-imf", *GOAL_SECONDS):
            line.run(name, "alignments", *self.real_files(name))

    def page(self) -> None:
        if not PAGE.exists() or not chromium():
            print("Skipping 'page': it needs ./run web and Chromium", file=sys.stderr)
            return
        measured = {row.work: row.figures for row in self.findings.rows if row.program == ON_THE_LINE}
        for name in ("sepsis-imf", "bpic2012-imf"):
            log, net = self.real_files(name)
            command = measured.get(name) or Line(self.meter, self.findings).run(name, "replay", log, net)
            _, cases = self.meter.check(log, "--model", net, "--engine", "clear")
            page = self.findings.add(name, "the page on the line", check_in_page(log, net, cases))
            self.findings.at_most(f"{name}: the page's time over the command's", page.seconds / command.seconds, 1.3)
            self.findings.at_most(f"{name}: the page's peak MiB", page.peak_mib, 1024)

    def compiling(self) -> None:
        for name, rounds in (("optseq100", 12), ("optseq400", 16), ("nest15", 12), ("heu300", None)):
            net = self.data / "hard" / f"{name}.pnml.gz"
            figures = self.findings.add(f"Compiling {name}", "shape", self.meter.command(BLINDFIT, "shape", net))
            if rounds:
                self.findings.at_most(f"{name}: rounds a step", rounds_per_step(net), rounds)
            else:
                self.findings.at_most(f"Compiling {name}: seconds", figures.seconds, 3)

    def judge_floor(self) -> None:
        ratios = {
            f"{row.work}, {row.program}": row.figures.processor_seconds / row.floor_seconds
            for row in self.findings.rows
            if row.floor_seconds
        }
        if ratios:
            for which, pick in (("best", min), ("worst", max)):
                name = pick(ratios, key=ratios.__getitem__)
                self.findings.at_most(f"Processor time over the floor, {which} ({name})", ratios[name], 1.3)
