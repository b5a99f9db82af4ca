"""Draws the times of each work that a peer did too."""

from pathlib import Path

from matplotlib.figure import Figure

from bench.findings import Row, short

COLOURS = {
    "Concrete (SEC+)": "#6b6b6b",
    "PM4Py": "#b5b5b5",
    "tfhe": "#d98a1f",
    "bfv on the line": "#123a63",
    "bfv --lanes full": "#8fb8e0",
    "bfv": "#1f66ad",
    "clear": "#4c9f70",
}


def plot(rows: list[Row], path: Path) -> None:
    compared = {row.work for row in rows if row.program.startswith(("PM4Py", "Concrete"))}
    works = [work for work in dict.fromkeys(row.work for row in rows if row.program == "bfv") if work in compared]
    figure = Figure(figsize=(8, 1.2 + len(works)), layout="constrained")
    axes = figure.subplots()
    for position, work in enumerate(works):
        seconds = {
            "PM4Py" if row.program.startswith("PM4Py (") else row.program: row.figures.seconds
            for row in rows
            if row.work == work
        }
        programs = [program for program in COLOURS if program in seconds]
        for slot, program in enumerate(programs):
            middle = position + (slot - (len(programs) - 1) / 2) * 0.17
            bars = axes.barh(middle, seconds[program], height=0.16, color=COLOURS[program])
            axes.bar_label(bars, [f"{program}: {short(seconds[program])} s"], padding=3, fontsize=8)
    axes.set_xscale("log")
    axes.set_xlim(right=axes.get_xlim()[1] * 8)
    axes.set_xlabel("Seconds, reading included (logarithmic scale); PM4Py and clear do not encrypt")
    axes.set_yticks(range(len(works)), works)
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)
