"""Private conformance checking: token replay, alignments and tracking of a log on a net, under homomorphic encryption.

>>> result = blindfit.check("orders.csv", model="orders.pnml")
>>> result.log_fitness, result.cases
"""

from blindfit import _core
from blindfit._answer import Answer, inspect_log, inspect_model
from blindfit._check import check
from blindfit._errors import BlindfitWarning, Error, FileError, InputError, RefusedError, UnavailableError
from blindfit._result import Result
from blindfit._server import Server, serve

__version__: str = _core.version
__all__ = [
    "Answer",
    "BlindfitWarning",
    "Error",
    "FileError",
    "InputError",
    "RefusedError",
    "Result",
    "Server",
    "UnavailableError",
    "check",
    "inspect_log",
    "inspect_model",
    "serve",
]
