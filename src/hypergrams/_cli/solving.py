"""The options of the commands that show a result, which they load or compute."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from hypergrams._api.certificates import load_certificate
from hypergrams._api.configuration import Configuration
from hypergrams._api.degree import degree, seconds_allowed
from hypergrams._api.result import Result
from hypergrams._base.errors import warn
from hypergrams._cli.console import watching
from hypergrams._cli.options import Seed


@dataclass(frozen=True)
class Solving:
    """Where the result comes from."""

    certificate: Annotated[
        Path | None,
        Option(metavar="CERT", help="Take the result from this, instead of computing it."),
    ] = None
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds for the degree; by default 10.")
    ] = None
    seed: Seed = 0

    @contextmanager
    def result(self, source: Configuration) -> Iterator[Result]:
        """The result. After Ctrl-C the block gets the best so far, and the command then exits."""
        if self.certificate is not None:
            if self.time_limit is not None:
                warn("With --certificate nothing is computed, so --time-limit has no effect.")
            yield load_certificate(self.certificate, source)
            return
        with watching(seconds_allowed(self.time_limit, steps=None, target=None)) as monitor:
            result = degree(source, time_limit=self.time_limit, seed=self.seed, monitor=monitor)
        yield result
        monitor.exit_if_stopped()
