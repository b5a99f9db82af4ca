"""Finds a result's cases in the caller's own data frame."""

import contextlib
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from blindfit._errors import InputError


def _ids_in(frame: Any, result: Mapping[str, Any], case_column: str | None) -> Any:
    names = [name for name in (*frame.columns, *frame.index.names) if name is not None]
    if case_column is None:
        told = " ".join(note["text"] for note in result["notes"])
        read = [name for name in names if f", case '{name}'" in told]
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
    by_number = {number: verdict for text, verdict in unfit.items() if (number := _number(text)) is not None}
    texts = ids.astype(str).astype(object).map(lambda text: str(text).strip())
    are_numbers = ids.astype(object).infer_objects().dtype.kind in "iuf"
    verdicts = {}
    for text in texts.unique():
        number = _number(text) if are_numbers else None
        verdicts[text] = unfit.get(text, None if number is None else by_number.get(number))
    if verdicts and all(verdict is None for verdict in verdicts.values()):
        raise InputError(
            f"no id in the column {ids.name!r} is a case of this result, such as {next(iter(unfit))!r}; "
            "name another with case_column"
        )
    return frame[texts.isin([text for text, verdict in verdicts.items() if verdict]).to_numpy()]
