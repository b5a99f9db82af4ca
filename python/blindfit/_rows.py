"""Finds a result's cases in the caller's own data frame."""

import contextlib
import csv
import io
import string
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from blindfit._errors import InputError


def _ids_in(frame: Any, result: Mapping[str, Any], case_column: str | None) -> Any:
    names = [name for name in (*frame.columns, *frame.index.names) if name is not None]
    if case_column is None:
        told = " ".join(note["text"] for note in result["notes"])
        read = [name for name in names if f", case '{str(name).strip()}'" in told]
        wanted = [result["evidence"]["options"].get("case-column"), *read, "case:concept:name"]
        case_column = next((name for name in wanted if name in names), None)
    if case_column not in names:
        raise InputError(f"name the column of case ids with case_column; the frame has {', '.join(map(repr, names))}")
    return frame[case_column] if case_column in frame.columns else frame.index.get_level_values(case_column).to_series()


def _number(text: str) -> Decimal | None:
    with contextlib.suppress(InvalidOperation):
        return Decimal(text) if Decimal(text).is_finite() else None
    return None


def unfit_rows(frame: Any, result: Mapping[str, Any], case_column: str | None) -> Any:
    ids = _ids_in(frame, result, case_column)
    unfit = {case["case_id"]: not case["trace_is_fit"] for case in result["cases"]}
    # pandas reads the id 007 as the integer 7, or as 7.0 in a column with gaps.
    by_number: dict[Decimal | None, set[bool]] = {}
    for text, verdict in unfit.items():
        by_number.setdefault(_number(text), set()).add(verdict)
    are_numbers = ids.astype(object).infer_objects().dtype.kind in "iuf"
    # The ids as the check saw them.
    written = io.StringIO(ids.to_frame().to_csv(index=False, header=False, lineterminator="\r\n"), newline="")
    texts = [row[0].strip(string.whitespace) for row in csv.reader(written)]
    verdicts = {text: unfit.get(text) for text in texts}
    for text in verdicts if are_numbers else ():
        alike = by_number.get(_number(text), set()) if _number(text) is not None else set()
        if len(alike) > 1:
            raise InputError(f"the number {text} stands for several case ids, and only some fit; read the ids as text")
        verdicts[text] = next(iter(alike), None)
    if verdicts and all(verdict is None for verdict in verdicts.values()):
        raise InputError(
            f"no id in the column {ids.name!r} is a case of this result, such as {next(iter(unfit))!r}; "
            "name another with case_column"
        )
    return frame.iloc[[row for row, text in enumerate(texts) if verdicts[text]]]
