"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable


class Error(Exception):
    """Anything that blindfit refuses or cannot do."""


class InputError(Error, ValueError):
    """A log, model, file or option that is wrong or beyond a limit."""


class FileError(Error, OSError):
    """A file that cannot be read or written."""


class RefusedError(Error):
    """The server said no (credentials, quota or model), or offers another model than the one expected."""


class UnavailableError(Error, ConnectionError):
    """The server cannot be reached. Trying again may help."""


class BlindfitWarning(UserWarning):
    """Something about an input that may make a result mean less than it seems."""


# In the order of blindfit::ErrorCode.
_BY_CODE = (
    InputError,
    InputError,
    InputError,
    InputError,
    Error,
    InputError,
    FileError,
    RefusedError,
    UnavailableError,
)


def warn_of(doubts: Iterable[str]) -> None:
    """Warns on behalf of the line that called the public function."""
    for doubt in doubts:
        warnings.warn(doubt, BlindfitWarning, stacklevel=3)


def error_for(code: int, message: bytes) -> Error:
    return (_BY_CODE[code] if code < len(_BY_CODE) else Error)(message.decode(errors="replace"))
