"""Turns Python's logs and nets into the formats that the library reads, so that one set of rules checks them all.

PM4Py's objects are known by their attributes alone; it is never imported.
"""

import datetime
import io
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from blindfit._errors import InputError

File = tuple[bytes, bytes | None]
FRAME_NAME = "data frame"


def _is_frame(log: Any) -> bool:
    return hasattr(log, "columns") and hasattr(log, "iloc")


def _frame_as_csv(frame: Any, settings: dict[str, Any]) -> bytes:
    keys = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if keys:
        frame = frame.reset_index(level=keys)
    typed_times = {str(name) for name, kind in frame.dtypes.items() if kind.kind == "M"}
    if settings.get("timestamp_column", next(iter(typed_times), None)) in typed_times:
        settings.pop("timestamp_format", None)  # Those times are no longer text, and are written as ISO 8601.
    text: str = frame.to_csv(index=False, lineterminator="\r\n")
    return text.encode(errors="backslashreplace")


def _xes_attributes(values: Mapping[Any, Any], wanted: Iterable[str]) -> Iterator[str]:
    for key in wanted:
        value = values.get(key)
        if value is not None and str(value) != "NaT" and value == value:  # NaN is how pandas spells "absent".
            kind, text = ("date", value.isoformat()) if isinstance(value, datetime.date) else ("string", str(value))
            yield f"<{kind} key={quoteattr(key)} value={quoteattr(text)}/>"


def _traces_as_xes(log: Iterable[Any], settings: dict[str, Any]) -> bytes:
    """One line for each trace after the first line, so that a message's line points to it."""
    classifiers = getattr(log, "classifiers", {})
    keys = {"concept:name", "time:timestamp", "lifecycle:transition", *settings.get("keep_columns", ())}
    keys |= {key.removeprefix("case:") for key in keys} | set(classifiers.get(settings.get("classifier"), ()))
    wanted = sorted(keys | {value for name, value in settings.items() if name.endswith("_column")})
    lines = ["<log>"]
    for name, parts in classifiers.items():
        listed = " ".join(f"'{part}'" if " " in part else part for part in parts)
        lines[0] += f"<classifier name={quoteattr(name)} keys={quoteattr(listed)}/>"
    for trace in log:
        if isinstance(trace, str | bytes | Mapping) or not isinstance(trace, Iterable):
            raise TypeError(
                f"each trace of a log must be a list of events or of activity names, not {type(trace).__name__}; "
                "pm4py.convert_to_dataframe makes a data frame of an event stream"
            )
        parts = ["<trace>", *_xes_attributes(getattr(trace, "attributes", {}), wanted)]
        for event in trace:
            if not isinstance(event, str | int | Mapping):
                raise TypeError(f"an event must be an activity name or a mapping, not {type(event).__name__}")
            values = event if isinstance(event, Mapping) else {"concept:name": event}
            parts += ["<event>", *_xes_attributes(values, wanted), "</event>"]
        lines.append("".join(parts) + "</trace>")
    return "\n".join([*lines, "</log>"]).encode(errors="backslashreplace")


def _is_parquet(path: bytes) -> bool:
    if os.path.isdir(path):
        return path.rstrip(b"/").lower().endswith(b".parquet")
    if not os.path.isfile(path) or not os.access(path, os.R_OK):  # A pipe can be read only once.
        return False
    with open(path, "rb") as file:
        return file.read(5) == b"PAR1\x15"


def _read_parquet(path: str) -> Any:
    import pandas  # Here, so that the command starts without it.

    try:
        return pandas.read_parquet(path)
    except ImportError as error:
        raise InputError(f"{path}: pandas needs a library to read Parquet; run: pip install pyarrow") from error
    except (ValueError, OSError) as error:
        raise InputError(f"{path}: the Parquet data cannot be read ({error}); export the log again") from error


def _log_file(log: Any, settings: dict[str, Any]) -> File:
    if isinstance(log, str | bytes | os.PathLike):
        path = os.fsencode(log)
        if _is_parquet(path):  # The evidence has the digest of the frame's text, so it must not name the bare file.
            return path + b" as a data frame", _log_file(_read_parquet(os.fsdecode(path)), settings)[1]
        return path, None
    if isinstance(log, io.BufferedIOBase):
        return b"open file", log.read()
    for name in ("separator", "encoding"):
        if name in settings:
            raise InputError(f"{name} is for files, and this log is in memory already; leave it out")
    if _is_frame(log):
        return FRAME_NAME.encode(), _frame_as_csv(log, settings)
    if isinstance(log, Iterable) and not isinstance(log, Mapping | io.IOBase) and not hasattr(log, "columns"):
        return b"event log", _traces_as_xes(log, settings)
    raise TypeError(
        f"a log must be a path, a pandas data frame, a PM4Py event log or a list of traces, not {type(log).__name__}"
    )


def _is_whole_file(item: Any) -> bool:
    """Text that is no file's name is more likely an activity, in a trace that was given without its log."""
    if isinstance(item, str | bytes):
        return bool(os.path.splitext(item)[1]) or os.path.exists(item)
    return isinstance(item, os.PathLike | io.BufferedIOBase) or _is_frame(item)


def log_files(log: Any, settings: dict[str, Any]) -> list[File]:
    if isinstance(log, Iterator) and not isinstance(log, io.IOBase):
        log = list(log)
    if isinstance(log, list | tuple) and log and _is_whole_file(log[0]):
        return [_log_file(item, settings) for item in log]
    return [_log_file(log, settings)]


def _node_ids(nodes: Iterable[Any], taken: set[str]) -> dict[Any, str]:
    """Names may repeat in PM4Py, but ids may not."""
    ids = {}
    for node in sorted(nodes, key=lambda node: (str(node.name), str(getattr(node, "label", "")))):
        name = str(node.name)
        while not name or name in taken:
            name += "'"
        taken.add(name)
        ids[node] = name
    return ids


def _net_as_pnml(net: Any, initial: Mapping[Any, int], final: Mapping[Any, int]) -> bytes:
    taken: set[str] = set()
    places, transitions = _node_ids(net.places, taken), _node_ids(net.transitions, taken)
    if not {*initial, *final} <= places.keys():
        raise InputError("a marking holds a place of another net; pass (net, im, fm) as they were made together")
    ids = {node: quoteattr(name) for node, name in (places | transitions).items()}
    lines = []
    for place in places:
        tokens = f"<initialMarking><text>{initial.get(place, 0)}</text></initialMarking>"
        lines.append(f"<place id={ids[place]}>{tokens}</place>")
    for transition in transitions:
        name = "" if transition.label is None else f"<name><text>{escape(str(transition.label))}</text></name>"
        lines.append(f"<transition id={ids[transition]}>{name}</transition>")
    for arc in sorted(net.arcs, key=lambda arc: (ids[arc.source], ids[arc.target])):
        kind = {"InhibitorArc": "inhibitor", "ResetArc": "reset"}.get(type(arc).__name__)
        kind = kind or getattr(arc, "properties", {}).get("arctype") or "normal"
        lines.append(
            f"<arc source={ids[arc.source]} target={ids[arc.target]}><inscription><text>{arc.weight}</text>"
            f"</inscription><arctype><text>{escape(kind)}</text></arctype></arc>"
        )
    ends = "".join(f"<place idref={ids[place]}><text>{count}</text></place>" for place, count in final.items())
    lines.append(f"<finalmarkings><marking>{ends}</marking></finalmarkings>")
    return "\n".join(['<pnml><net id="net">', *lines, "</net></pnml>"]).encode(errors="backslashreplace")


def model_file(model: Any, settings: dict[str, Any]) -> File:
    if isinstance(model, str | bytes | os.PathLike):
        return os.fsencode(model), None
    if isinstance(model, tuple | list) and len(model) == 3 and hasattr(model[0], "transitions"):
        settings.setdefault("literal_labels", True)  # They are PM4Py's, spelt as in the log that it saw.
        return b"Petri net", _net_as_pnml(model[0], model[1] or {}, model[2] or {})
    raise TypeError(
        f"a model must be a path or PM4Py's (net, im, fm), not {type(model).__name__}; "
        "pm4py.convert_to_petri_net makes those from a process tree or a BPMN graph"
    )
