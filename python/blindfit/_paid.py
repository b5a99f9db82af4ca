"""Keeps a check's checkpoints for as long as its result could still be lost."""

import sys
import weakref
from collections.abc import Callable


def _last_uncaught() -> object:
    return getattr(sys, "last_value", None)


class Checkpoints:
    """They go when the whole result is saved, or when a program that has not failed is done with it."""

    def __init__(self, result: object, release: Callable[[], None]) -> None:
        self._release = release
        self._earlier_failure = _last_uncaught()
        self._save_has_failed = False
        weakref.finalize(result, self._let_go)

    def saving(self) -> None:
        self._save_has_failed = True

    def saved(self, *, is_whole: bool) -> None:
        self._save_has_failed = False
        if is_whole:
            self._release()

    def _let_go(self) -> None:
        is_failing = sys.exc_info()[0] is not None or _last_uncaught() is not self._earlier_failure
        if not is_failing and not self._save_has_failed:
            self._release()
