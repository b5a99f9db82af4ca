"""Draws times as bars, in groups."""

from pathlib import Path

from matplotlib.figure import Figure

from bench.findings import Row, short
from bench.line import AT_HOME, GOAL_SECONDS, METHODS, ON_THE_LINE, SMALL_LOGS, work_of

COLOURS = {
    "Concrete (SEC+)": "#6b6b6b",
    "PM4Py": "#b5b5b5",
    "tfhe": "#d98a1f",
    ON_THE_LINE: "#123a63",
    "bfv --lanes full": "#8fb8e0",
    "bfv": "#1f66ad",
    "clear": "#4c9f70",
}
METHOD_COLOURS = {
    "track": ("#2e7d52", "#a5d3b9"),
    "replay": ("#1f66ad", "#a3c6e8"),
    "alignments": ("#b86e0b", "#f0c98f"),
}
"""On the office line, and at home."""

Bar = tuple[str, float, str]
"""Its label, seconds and colour."""


def draw(groups: dict[str, list[Bar]], caption: str, path: Path) -> None:
    figure = Figure(figsize=(8, 1.2 + len(groups)), layout="constrained")
    axes = figure.subplots()
    for position, bars in enumerate(groups.values()):
        for slot, (label, seconds, colour) in enumerate(bars):
            drawn = axes.barh(position + (slot - (len(bars) - 1) / 2) * 0.15, seconds, height=0.14, color=colour)
            axes.bar_label(drawn, [f"{label}: {short(seconds)} s"], padding=3, fontsize=8)
    axes.set_xscale("log")
    axes.set_xlim(right=axes.get_xlim()[1] * 8)
    axes.set_xlabel(caption)
    axes.set_yticks(range(len(groups)), list(groups))
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)


def plot_peers(rows: list[Row], path: Path) -> None:
    """Each work that a peer did too."""
    compared = {row.work for row in rows if row.program.startswith(("PM4Py", "Concrete"))}
    seconds = {(row.work, row.program.split(" (from")[0]): row.figures.seconds for row in rows}
    groups = {
        work: [
            (program, seconds[work, program], colour)
            for program, colour in COLOURS.items()
            if (work, program) in seconds
        ]
        for work, program in seconds
        if program == "bfv" and work in compared
    }
    draw(groups, "Seconds, reading included (logarithmic scale); PM4Py and clear do not encrypt", path)


def plot_methods(rows: list[Row], path: Path) -> None:
    seconds = {(row.work, row.program): row.figures.seconds for row in rows}
    groups = {
        name: [
            (method + suffix, seconds[work_of(name, method), program], colour)
            for method in METHODS
            for (program, suffix), colour in zip(
                ((ON_THE_LINE, ""), (AT_HOME, " at home")), METHOD_COLOURS[method], strict=True
            )
            if (work_of(name, method), program) in seconds
        ]
        for name in (*GOAL_SECONDS, *SMALL_LOGS)
    }
    draw(groups, "Seconds on the line (logarithmic scale)", path)
