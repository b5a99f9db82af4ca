"""The types of the keyword arguments. The library's table of options says which there are, and what they mean."""

import datetime
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from blindfit import _core

Path = str | os.PathLike[str]


class ModelSettings(TypedDict, total=False):
    """The model owner's choices."""

    disclose: Literal["verdict", "counters", "events", "markings"]
    counting: Literal["standard", "paper"]
    token_cap: int
    net: str
    silent: Iterable[str]
    initial_marking: Mapping[str, int]
    final_marking: Mapping[str, int]
    literal_labels: bool
    all_pools: bool
    visible_events: bool
    public_names: Mapping[str, str]
    publish: Iterable[str]


class ConnectionSettings(TypedDict, total=False):
    invitation: Path
    model_name: str
    ca: Path
    token_file: Path
    certificate: Path
    key: Path
    retries: int
    checkpoint: Path


class RunSettings(TypedDict, total=False):
    method: Literal["replay", "alignments", "track"]
    engine: Literal["bfv", "tfhe", "clear"]
    lanes: Literal["auto", "full"] | int
    pad_steps: int
    ongoing: bool
    end_activities: Iterable[str]
    idle_days: int
    expect_model: str
    jobs: int
    reuse: Path


class LogSettings(TypedDict, total=False):
    case_column: str
    activity_column: str
    timestamp_column: str
    timestamp_format: str
    order_column: str
    lifecycle_column: str
    lifecycle: Literal["complete", "all", "label"]
    classifier: str
    sheet: str
    separator: str
    encoding: str
    sort_by_time: bool
    skip_bad_rows: bool
    activity_map: Mapping[str, str]
    ignore_activities: Iterable[str]
    from_time: str | datetime.date
    to_time: str | datetime.date
    max_events: int
    keep_columns: Iterable[str]


class CheckSettings(RunSettings, LogSettings, ModelSettings, ConnectionSettings, total=False):
    pass


def _plain(name: str, kind: str, value: Any) -> Any:
    if kind == "path":
        return os.fsencode(os.path.abspath(value))  # A worker may run in another folder.
    if kind == "list":
        return [value] if isinstance(value, str) else list(value)
    if kind == "names" and not isinstance(value, Mapping):
        raise TypeError(f"{name} must be a dictionary from the old names to the new")
    if name in ("lanes", "from_time", "to_time"):
        return value.isoformat() if isinstance(value, datetime.date) else str(value)
    return dict(value) if isinstance(value, Mapping) else value


def plain_settings(given: Mapping[str, Any], function: str, *groups: str) -> dict[str, Any]:
    """The settings of these groups, as the binding takes them. None stands for the default."""
    kinds = {row["keyword"]: row["kind"] for row in _core.option_table() if row["group"] in groups}
    for name in given:
        if name not in kinds:
            raise TypeError(f"{function}() has no argument {name!r}; it takes: {', '.join(sorted(kinds))}")
    return {name: _plain(name, kinds[name], value) for name, value in given.items() if value is not None}
