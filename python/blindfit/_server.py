"""The model owner's side."""

import weakref
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from blindfit import _core
from blindfit._errors import InputError, warn_of
from blindfit._inputs import model_file
from blindfit._settings import ModelSettings, Path, plain_settings

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Server:
    """A running server, from `serve`. It stops at the end of a `with` statement, or when nothing refers to it."""

    def __init__(self, server: _core.Server) -> None:
        self.address: str = server.address()
        """HOST:PORT, for `check(log, server=...)`."""
        self._server = weakref.proxy(server)  # Only `_stop` holds it, so a server that has stopped is freed.
        self._stop = weakref.finalize(self, server.stop)

    def reload(self) -> None:
        """Reads the models and the certificate again, with no break for open batches. On an error the models stay."""
        if not self._stop.alive:
            raise InputError("the server has stopped; start another with serve")
        self._server.reload()
        warn_of(self._server.warnings())

    def stop(self) -> None:
        """Refuses new batches, lets the open ones end, and returns."""
        self._stop()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def __repr__(self) -> str:
        return f"<blindfit.Server {'at' if self._stop.alive else 'stopped, was at'} {self.address}>"


def serve(
    model: Path | tuple[Any, Any, Any] | None = None,
    *,
    listen: str | None = None,
    config: Path | None = None,
    name: str | None = None,
    engines: Iterable[Literal["bfv", "tfhe"]] | None = None,
    quiet: bool = True,
    shape: Path | None = None,
    metrics: str | None = None,
    methods: Iterable[Literal["replay", "alignments", "track"]] | None = None,
    web: str | None = None,
    **options: "Unpack[ModelSettings]",
) -> Server:
    """Starts a server on threads of its own, and returns at once.

    Args:
        model: A path or PM4Py's `(net, im, fm)`, served in place of the configuration's models.
        listen: "HOST:PORT". By default the configuration's address, or else a free port on loopback.
        config: The file that `blindfit init` writes: TLS, clients and limits. Any address but loopback needs one.
        name: What clients call the model.
        engines: Those that clients may use; by default bfv alone.
        quiet: Whether to log only warnings and errors to standard error.
        shape: A file from `blindfit shape`, to which the model's program is padded.
        metrics: "HOST:PORT" at which to serve Prometheus metrics.
        methods: Those that clients may use; by default replay alone.
        web: "wss://HOST:PORT", or "ws://" on loopback, at which browsers are let in too. It needs `config`.
        **options: disclose, counting, token_cap, net, silent, initial_marking, final_marking, literal_labels,
            all_pools, visible_events, public_names (a dict), publish.
    """
    named = {"name": name, "engines": engines, "shape": shape, "listen": listen, "config": config, "metrics": metrics}
    settings = plain_settings(
        {**options, **named, "methods": methods, "web": web}, "serve", "server", "offer", "compile", "model"
    )
    if model is not None:
        settings["model"] = model_file(model, settings)
    server = _core.serve(settings, quiet is None or quiet)
    warn_of(server.warnings())
    return Server(server)
