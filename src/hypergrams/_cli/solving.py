"""The options of the commands that solve, and the terminal's part in their run."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Option

from hypergrams._base.options import checked_seconds
from hypergrams._cli.console import tell, watching
from hypergrams._cli.options import Reading, Seed, Threads

Answer = TypeVar("Answer")

Saved = Annotated[
    Path | None,
    Option("--certificate", metavar="CERT", help="Take the result from this, once it is checked."),
]
OldSave = Annotated[
    Path | None, Option("--certificate", metavar="OUT", help="Another name for --save.")
]


@dataclass(frozen=True)
class Solving:
    """Each field is a keyword of every function that solves."""

    time_limit: Annotated[
        float | None,
        Option(
            metavar="S",
            help="Seconds: by default 10; 20 for bell; 60 for optima, inequality and game --kind.",
        ),
    ] = None
    seed: Seed = 0
    threads: Threads = None
    save: Annotated[
        Path | None, Option(metavar="OUT", help="Save a certificate: the bounds and their proof.")
    ] = None
    start: Annotated[Path | None, Option(metavar="CERT", help="Resume from this certificate.")] = (
        None
    )

    def run(
        self,
        function: Callable[..., Answer],
        default_seconds: float,
        show: Callable[[Answer], object],
        show_reached: Callable[[Any], object] = tell,
    ) -> None:
        """Call the function with these options and show its answer, the best so far after Ctrl-C.

        The bounds that were reached before a failure still hold, and go to `show_reached`.
        """
        try:
            with watching(checked_seconds(self.time_limit, default_seconds)) as monitor:
                answer = function(**vars(self), monitor=monitor)
        except BaseException as error:
            if (reached := getattr(error, "result", None)) is not None:
                show_reached(reached)
            raise
        show(answer)
        monitor.exit_if_stopped()


def source_or_result(source: str, certificate: Path | None, reading: Reading) -> dict[str, Any]:
    """The keywords that give a function its source, or the result that a certificate proves."""
    if certificate is None:
        return {"source": source, **vars(reading)}
    from hypergrams._api.certificates import load_certificate  # It imports the readers.

    return {"source": load_certificate(certificate, reading.load(source))}
