"""What a dry run or an inspection says."""

import html
import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from blindfit import _core
from blindfit._errors import warn_of
from blindfit._inputs import log_files, model_file
from blindfit._settings import LogSettings, ModelSettings, Path, plain_settings

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Answer(dict[str, Any]):
    """The fields of the command's JSON answer, by key. `print(answer)` gives its text, and so does a notebook."""

    def __init__(self, text: str, fields: str) -> None:
        super().__init__(json.loads(fields))
        self._text = text

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._text)}</pre>"


def inspect_log(log: Path | Iterable[Any], **options: "Unpack[LogSettings]") -> Answer:
    """Says how a log is read: its size, its activities and what was inferred. The arguments are as for `check`."""
    settings = plain_settings(options, "inspect_log", "log")
    text, fields, doubts = _core.inspect_log(log_files(log, settings), settings)
    warn_of(doubts)
    return Answer(text, fields)


def inspect_model(model: Path | tuple[Any, Any, Any], **options: "Unpack[ModelSettings]") -> Answer:
    """Says how a model is read, what a log owner would learn of it, and its cost. The arguments are as for `check`."""
    settings = plain_settings(options, "inspect_model", "model", "compile")
    settings["model"] = model_file(model, settings)
    text, fields, doubts = _core.inspect_model(settings)
    warn_of(doubts)
    return Answer(text, fields)
