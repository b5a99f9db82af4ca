"""A progress bar for terminals and notebooks."""

import sys
import time

WIDTH = 30


def is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class ProgressBar:
    def __init__(self) -> None:
        self._start = time.monotonic()
        self._line = ""

    def __call__(self, share: float) -> None:
        elapsed = time.monotonic() - self._start
        left = f", {elapsed * (1 - share) / share:.0f} s left" if 0 < share < 1 and elapsed > 0.5 else ""
        line = f"Checking [{'#' * round(share * WIDTH):<{WIDTH}}] {share:4.0%}{left}"
        if line != self._line:
            print(f"\r{line:<{len(self._line)}}", end="", file=sys.stderr, flush=True)
            self._line = line

    def close(self) -> None:
        if self._line:
            print(file=sys.stderr, flush=True)
