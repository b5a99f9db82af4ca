"""Generated nets and logs. The same arguments always give the same files."""

import csv
import itertools
import random
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from pathlib import Path
from xml.sax.saxutils import quoteattr

Trace = Sequence[str]


def write_xes(path: Path, traces: Iterable[Trace]) -> Path:
    """Each event has a time, a resource and a lifecycle word, as in exported logs."""
    with path.open("w") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n<log xes.version="1.0">\n')
        for case, trace in enumerate(traces):
            file.write(f'\t<trace>\n\t\t<string key="concept:name" value="case {case}"/>\n')
            for position, activity in enumerate(trace):
                time = f"2024-03-{1 + case % 28:02}T08:{position // 60 % 60:02}:{position % 60:02}.000+01:00"
                file.write(
                    f'\t\t<event>\n\t\t\t<string key="concept:name" value={quoteattr(activity)}/>\n'
                    f'\t\t\t<string key="org:resource" value="desk {(case + position) % 97}"/>\n'
                    '\t\t\t<string key="lifecycle:transition" value="complete"/>\n'
                    f'\t\t\t<date key="time:timestamp" value="{time}"/>\n\t\t</event>\n'
                )
            file.write("\t</trace>\n")
        file.write("</log>\n")
    return path


def distinct_traces(activities: Sequence[str], count: int, length: int) -> Sequence[Trace]:
    choices = random.Random(length)
    traces: set[tuple[str, ...]] = set()
    while len(traces) < count:
        traces.add(tuple(choices.choices(activities, k=length)))
    return sorted(traces)


def short_traces(activities: Sequence[str], cases: int) -> Iterable[Trace]:
    """56 events to every 15 cases."""
    choices = random.Random(0)
    return (choices.choices(activities, k=4 if case % 15 < 11 else 3) for case in range(cases))


def write_staged_net(path: Path, stages: int) -> list[str]:
    """A chain of stages of eight transitions: a split, two branches (one optional), a join, a redo and an exit.

    Returns the activities, five for each stage.
    """
    transitions: list[tuple[str | None, list[str], list[str]]] = []
    for stage in range(stages):
        start, end = f"s{stage}", f"s{stage + 1}"
        left, right, left_done, right_done, joined = (f"{name}{stage}" for name in "pqrtu")
        transitions += [
            (None, [start], [left, right]),
            (f"check {stage}", [left], [left_done]),
            (None, [left], [left_done]),
            (f"review {stage}", [right], [right_done]),
            (f"waive {stage}", [right], [right_done]),
            (f"decide {stage}", [left_done, right_done], [joined]),
            (f"redo {stage}", [joined], [start]),
            (None, [joined], [end]),
        ]
    places = sorted({place for _, inputs, outputs in transitions for place in inputs + outputs})
    token = "<initialMarking><text>1</text></initialMarking>"
    lines = [f'<place id="{place}">{token if place == "s0" else ""}</place>' for place in places]
    for number, (label, inputs, outputs) in enumerate(transitions):
        name = f"<name><text>{label}</text></name>" if label else ""
        lines.append(f'<transition id="n{number}">{name}</transition>')
        lines += [f'<arc source="{place}" target="n{number}"/>' for place in inputs]
        lines += [f'<arc source="n{number}" target="{place}"/>' for place in outputs]
    path.write_text('<pnml><net id="stages">\n' + "\n".join(lines) + "\n</net></pnml>\n")
    return [label for label, _, _ in transitions if label]


def event_rows(activities: Sequence[str], count: int) -> Iterable[tuple[str, str, datetime, str, float]]:
    """A case, an activity, a time, a resource and a cost for each event of short traces."""
    choices = random.Random(0)
    rows = (
        (
            f"case {case}",
            f"activity {activity}",
            datetime(2024, 1, 1) + timedelta(seconds=97 * case + 4001 * position),
            f"desk {choices.randrange(97)}",
            choices.randrange(100_000) / 100,
        )
        for case, trace in enumerate(short_traces(activities, count))
        for position, activity in enumerate(trace)
    )
    return itertools.islice(rows, count)


def write_tables(workbook: Path, table: Path, rows: Iterable[Sequence[object]]) -> None:
    """The same rows as a workbook, with shared strings and typed dates as Excel saves them, and as CSV."""
    import xlsxwriter  # Late, so that --help needs no library.

    header = ("Case ID", "Activity", "Timestamp", "Resource", "Cost")
    with xlsxwriter.Workbook(workbook, {"default_date_format": "yyyy-mm-dd hh:mm:ss"}) as book, table.open("w") as file:
        sheet, writer = book.add_worksheet(), csv.writer(file)
        for number, row in enumerate(itertools.chain([header], rows)):
            sheet.write_row(number, 0, row)
            writer.writerow(row)
