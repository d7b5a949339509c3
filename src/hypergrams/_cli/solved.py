"""What the commands that show a result share: take it from a certificate, or compute it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hypergrams._base.errors import warn
from hypergrams._cli.console import INTERRUPTED, watching

if TYPE_CHECKING:
    from hypergrams._api.configuration import Configuration
    from hypergrams._api.result import Result

Certificate = Annotated[
    Path | None,
    typer.Option(
        "--certificate", metavar="CERT", help="Take the result from this, instead of computing it."
    ),
]
TimeLimit = Annotated[
    float | None,
    typer.Option("--time-limit", metavar="S", help="Seconds for the degree; by default 10."),
]


@contextmanager
def result(
    configuration: "Configuration", certificate: Path | None, time_limit: float | None, seed: int
) -> Iterator["Result"]:
    """After Ctrl-C the command still goes on with the best result so far, and then exits."""
    if certificate is not None:
        from hypergrams._api.certificates import load_certificate

        if time_limit is not None:
            warn("With --certificate nothing is computed, so --time-limit has no effect.")
        yield load_certificate(certificate, configuration)
        return
    from hypergrams._api.degree import degree, seconds_allowed

    with watching(seconds_allowed(time_limit, None, None)) as monitor:
        found = degree(configuration, time_limit=time_limit, seed=seed, monitor=monitor)
    yield found
    if monitor.stopped:
        raise typer.Exit(INTERRUPTED)
