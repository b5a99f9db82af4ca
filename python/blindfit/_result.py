"""The outcome of a check."""

import functools
import html
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal

from blindfit import _core
from blindfit._errors import InputError
from blindfit._rows import unfit_rows
from blindfit._settings import Path

if TYPE_CHECKING:
    import pandas

_COUNTERS = ("produced_tokens", "consumed_tokens", "missing_tokens", "remaining_tokens")
_PM4PY_MOVE_COST = 10_000
_DEVIATION_COLUMNS = ["case_id", "position", "time", "activity", "kind", "detail"]
# For each thing that can be saved, the library's format for each ending.
_FORMATS = {
    "result": {".json": "json", ".csv": "csv", ".html": "html"},
    "deviations": {".csv": "deviations_csv"},
    "summary": {".txt": "summary_text", ".json": "summary_json"},
}


def _as_times(texts: list[str | None]) -> Any:
    """In UTC if the log gave zones."""
    import pandas

    has_zones = any(text and re.search(r"T.*[+-]", text) for text in texts)
    any_iso = None if pandas.__version__.startswith("1.") else "ISO8601"
    return pandas.to_datetime(pandas.Series(texts, dtype=object), utc=has_zones, format=any_iso, errors="coerce")


class Result(Mapping[str, Any]):
    """The fields of the command's JSON result, by key, and PM4Py's `perc_fit_traces`.

    What the model owner withholds is None, or missing in the data frame. `print(result)` gives the summary.
    """

    def __init__(self, text: str, release: Callable[[], None] | None = None) -> None:
        """Use `check` or `Result.load`."""
        self._text = text
        self._release_checkpoints = release
        self._fields: dict[str, Any] = json.loads(text)
        self._fields.setdefault("method", "replay")
        self._fields["perc_fit_traces"] = self._fields["percentage_of_fitting_traces"]

    @classmethod
    def load(cls, path: Path) -> "Result":
        """Reads a JSON result, from `save` or from the command."""
        return cls(_core.format_result((os.fsencode(path), None), "json", False))

    @property
    def log_fitness(self) -> float | None:
        fitness: float | None = self["log_fitness"]
        return fitness

    @property
    def average_trace_fitness(self) -> float | None:
        fitness: float | None = self["average_trace_fitness"]
        return fitness

    @property
    def percentage_of_fitting_traces(self) -> float:
        return float(self["percentage_of_fitting_traces"])

    @functools.cached_property
    def cases(self) -> "pandas.DataFrame":
        """One row for each case, in log order, with the columns of `keep_columns` last.

        Under method="track" it is the table of orders.
        """
        import pandas  # Here, so that the command starts without it.

        rows = self["cases"]
        frame = pandas.DataFrame(rows).drop(columns=["attributes", "start_time", "times"], errors="ignore")
        frame = frame.astype({"trace_fitness": "float64"})
        if self["disclosure"] == "verdict" or self["method"] == "alignments":
            frame = frame.astype(dict.fromkeys(_COUNTERS, "Int64"))
        if self["method"] == "track":
            frame = frame.drop(columns=["trace_fitness", *_COUNTERS])
            frame = frame.astype({"idle_days": "Int64", "steps_left": "Int64"})
            frame["last_time"] = _as_times([row["last_time"] for row in rows])
        for name in self["attribute_names"]:
            frame[f"case:{name}" if name in frame else name] = [row["attributes"][name] for row in rows]
        return frame

    @functools.cached_property
    def deviations(self) -> "pandas.DataFrame":
        """One row for each deviation, in log order, with the columns of `keep_columns` last.

        Every case that does not fit has at least one. Times are in UTC if the log gave zones.
        """
        import pandas

        rows = _core.deviation_rows((b"result", self._text.encode()))
        frame = pandas.DataFrame([row[:-1] for row in rows], columns=_DEVIATION_COLUMNS).astype({"position": "Int64"})
        frame["time"] = _as_times([row[2] for row in rows])
        for column, name in enumerate(self["attribute_names"]):
            frame[f"case:{name}" if name in frame else name] = [row[-1][column] for row in rows]
        return frame

    @functools.cached_property
    def activity_moves(self) -> "pandas.DataFrame":
        """For each activity, how often it was matched, skipped, extra or not reached. It needs alignments."""
        import pandas

        self._require_alignments()
        columns = ["activity", "matched", "skipped", "extra", "not_reached"]
        return pandas.DataFrame(self["activity_moves"], columns=columns)

    def summary(self) -> str:
        """Rounded figures to hand to an auditor or to the model owner, with no case id, trace or activity."""
        return self._formatted("summary_text")

    def pm4py_alignments(self) -> list[dict[str, Any]]:
        """Each case's alignment, in log order, as `pm4py.conformance_diagnostics_alignments` gives it.

        The side that does not move is ">>", and a deviation costs 10,000. Silent steps are not listed. The key
        "optimal" is our own, and is false only in some results of release 0.2.
        """
        self._require_alignments()
        return [
            {
                "alignment": [tuple(">>" if side is None else side for side in move) for move in variant["alignment"]],
                "cost": _PM4PY_MOVE_COST * variant["cost"],
                "fitness": variant["trace_fitness"],
                "bwc": _PM4PY_MOVE_COST * variant["worst_cost"],
                "optimal": variant["optimal"],
            }
            for variant in (self["variants"][case["variant"]] for case in self["cases"])
        ]

    def unfit(self, frame: "pandas.DataFrame", case_column: str | None = None) -> "pandas.DataFrame":
        """The rows of your own data frame whose cases do not fit, whatever the type of its ids.

        Without `case_column`, it takes the column or index level from which the check read its case ids.
        """
        rows: pandas.DataFrame = unfit_rows(frame, self, case_column)
        return rows

    def save(
        self, path: Path, *, without_net: bool = False, what: Literal["result", "deviations", "summary"] = "result"
    ) -> None:
        """Writes the result (.json), its cases (.csv) or the report (.html), whole or not at all.

        After a check with `model`, the files hold that net or its fingerprint, unless `without_net` is set.
        `what` can also be "deviations" (.csv) or "summary" (.txt or .json).
        """
        if what not in _FORMATS:
            raise InputError(f"what={what!r} is none of {', '.join(map(repr, _FORMATS))}")
        form = _FORMATS[what].get(os.path.splitext(path)[1].lower())
        if form is None:
            raise InputError(f"{os.fspath(path)}: the format goes by the ending; use {' or '.join(_FORMATS[what])}")
        _core.write_file(os.fsencode(path), self._formatted(form, without_net))
        if self._release_checkpoints and form == "json":
            self._release_checkpoints()

    def _require_alignments(self) -> None:
        if self["method"] != "alignments" or self["disclosure"] != "events":
            raise InputError('this result holds no alignments; they need method="alignments" and disclose="events"')

    def _formatted(self, form: str, without_net: bool = False) -> str:
        return _core.format_result((b"result", self._text.encode()), form, without_net)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_release_checkpoints": None}

    def __getitem__(self, key: str) -> Any:
        return self._fields[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __str__(self) -> str:
        return self._formatted("text")

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"

    def __repr__(self) -> str:
        return (
            f"<blindfit.Result: {len(self['cases']):,} cases, log_fitness={self.log_fitness}, "
            f"percentage_of_fitting_traces={self.percentage_of_fitting_traces}>"
        )
