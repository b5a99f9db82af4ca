"""The log owner's side."""

import concurrent.futures
import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, overload

from blindfit import _core
from blindfit._answer import Answer
from blindfit._errors import warn_of
from blindfit._inputs import log_files, model_file
from blindfit._progress import ProgressBar, is_watched
from blindfit._result import Result
from blindfit._settings import CheckSettings, Path, plain_settings
from blindfit._spread import spread

if TYPE_CHECKING:
    from typing_extensions import Unpack


class DaskClient(Protocol):
    def get_executor(self, **options: Any) -> Any: ...


Log: TypeAlias = Path | Iterable[Any]
Net: TypeAlias = Path | tuple[Any, Any, Any]
Executor: TypeAlias = concurrent.futures.Executor | DaskClient
Progress: TypeAlias = bool | Callable[[float], object]


@overload
def check(
    log: Log,
    model: Net | None = None,
    *,
    server: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    dry_run: Literal[False] = False,
    **options: "Unpack[CheckSettings]",
) -> Result: ...
@overload
def check(
    log: Log,
    model: Net | None = None,
    *,
    server: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    dry_run: Literal[True],
    **options: "Unpack[CheckSettings]",
) -> Answer: ...
def check(
    log: Log,
    model: Net | None = None,
    *,
    server: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    dry_run: bool = False,
    **options: "Unpack[CheckSettings]",
) -> Result | Answer:
    """Checks a log against a model under encryption.

    Args:
        log: A path (XES, CSV, TSV, .xlsx, ZIP or Parquet) or a pandas data frame; a list of those, as one log; a PM4Py
            event log; or lists of activity names.
        model: A path (PNML, BPMN or PTML) or PM4Py's `(net, im, fm)`. Both parties then run in this process.
        server: "HOST:PORT" of the model owner's server, in place of `model`.
        executor: A Dask client or a `concurrent.futures` executor, to run batches on. The traces travel to its
            workers in the clear, through Dask's scheduler too, so give that TLS.
        progress: Whether to show the preview and a bar (by default in terminals and notebooks), or a function of the
            share done.
        dry_run: Say what each side would learn, the cost and the unmatched activities, and run nothing. It raises
            RefusedError if the server would.
        **options: The command's flags:
            for the run: method, engine, lanes, pad_steps, ongoing, end_activities, idle_days, expect_model, jobs,
                reuse;
            for the log: case_column, activity_column, timestamp_column, timestamp_format, order_column,
            lifecycle_column, lifecycle, classifier, sheet, separator, encoding, sort_by_time, skip_bad_rows,
            activity_map (a dict), ignore_activities, from_time, to_time, max_events, keep_columns;
            with `model`: disclose, counting, token_cap, net, silent, initial_marking, final_marking,
            literal_labels, all_pools, visible_events, public_names (a dict), publish;
            for a server: invitation (which needs no `server`), model_name, ca, token_file, certificate, key, retries,
            checkpoint.

    Raises:
        InputError, FileError, RefusedError, UnavailableError: All are kinds of `blindfit.Error`.
    """
    settings = plain_settings({**options, "server": server}, "check", "run", "log", "connection", "model", "compile")
    if model is not None:
        settings["model"] = model_file(model, settings)
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a Dask client or a concurrent.futures executor, not {executor!r}")

    job = _core.Job(log_files(log, settings), settings)
    if dry_run:
        text, fields, doubts = job.dry_run()
        warn_of(doubts)
        return Answer(text, fields)
    warn_of(job.warnings())  # Nothing is sent yet, so a filter that turns one into an error stops the check here.
    batches = job.begin()

    bar = ProgressBar()
    shown = is_watched() if progress is None else progress
    on_progress = shown if callable(shown) else bar if shown else lambda _share: None
    if on_progress is bar:
        print(job.preview(), end="", file=sys.stderr)
    try:
        if executor is None:
            job.run(on_progress)
        else:
            spread(job, batches, settings, executor, on_progress)
    finally:
        bar.close()
        warn_of(job.warnings())
    result = Result(job.finish(), job.hand_out())
    if unknown := result["unknown_activities"]:
        names = ", ".join(repr(activity["name"]) for activity in unknown[:5]) + (", ..." if len(unknown) > 5 else "")
        warn_of([f"the model lacks {names}, so cases with them are not fit; see result['unknown_activities']"])
    return result
