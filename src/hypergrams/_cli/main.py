"""The `hypergrams` command: its subcommands, and the exit status of each kind of error."""

import gc
import io
import os
import sys
import threading
import warnings
from collections.abc import Container
from contextlib import suppress
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from hypergrams import __version__
from hypergrams._base.errors import (
    CertificateError,
    InputError,
    InputWarning,
    NotAssignableError,
    NoWordsError,
    SelfCheckError,
    StoppedError,
)
from hypergrams._base.extras import MissingExtraError
from hypergrams._base.wording import ON_COMMAND_LINE
from hypergrams._cli.console import INTERRUPTED, tell, to_json
from hypergrams._cli.groups import expand_groups

_FAILED = 2
_CLOSED_PIPE = 141  # What a shell reports for a program whose reader has gone.

# The name of each command, which is also that of its module, and its help. The help is kept here so
# that `hypergrams --help` imports no command.
COMMANDS = {
    "degree": "Bound the contextuality degree, and prove it where that is possible.",
    "label": "Label the vertices with Pauli words on the fewest qubits, or say why none can.",
    "info": "Show counts, signs, the family, the magic-set conditions, and whether it is"
    " contextual.",
    "transfer": "Transfer both bounds of a certificate to another labelling of its hypergram.",
    "verify": "Check a certificate, trusting nothing in it.",
    "checker": "Write the checker as one file, which runs with only Python and numpy.",
    "export": "Write a configuration, by default one context a line.",
    "structure": "Describe the geometry of the unsatisfied contexts.",
    "draw": "Draw a configuration, its best assignment and the unsatisfied contexts.",
    "optima": "List the optimal sets of violated contexts, and say whether they make a facet.",
    "inequality": "Find the weights on the contexts that tolerate the most error.",
    "copies": "Count, sort or list the copies of a configuration among Pauli words.",
    "symmetry": "Give the automorphisms and hyperplanes of a source, or compare two sources.",
    "plan": "Give the score to expect on a noisy device, and the shots that it needs.",
    "circuits": "Write the circuits of a test of contextuality, a game or a Bell test.",
    "score": "Test measured counts against the proved classical bound.",
    "game": "Give a nonlocal game's classical value, and its winning quantum strategy.",
    "bell": "Bound a Bell inequality: a sum of words or of correlations, or a stabilizer group.",
    "list": "List the named configurations and graphs.",
    "reduce": "Print a minimal contextual part, which is a magic set if the source holds one.",
    "qontextium": "Take Qontextium's flags, and print the lines that its scripts read.",
    "search": "Explore the space of hypergrams.",
}


def build_app(arguments: Container[str]) -> typer.Typer:
    """The application for these arguments. It imports only the commands that they name."""
    settings = {"help_option_names": ["-h", "--help"]}
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback(context_settings=settings)(_root)
    for name, summary in COMMANDS.items():
        if name in arguments:
            _add_command(app, name, summary)
        else:
            # This command cannot run, but the help lists it, and a typing error may suggest it.
            app.command(name, help=summary)(lambda: None)
    return app


def _add_command(app: typer.Typer, name: str, summary: str) -> None:
    command = import_module(f"hypergrams._cli.{name}").command
    if isinstance(command, typer.Typer):
        app.add_typer(command, name=name, help=summary)
    elif name == "qontextium":
        # It parses its own flags, --help among them.
        settings = {"allow_extra_args": True, "ignore_unknown_options": True}
        app.command(name, help=summary, context_settings=settings, add_help_option=False)(command)
    else:
        app.command(name, help=summary)(expand_groups(command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"hypergrams {__version__}")
        raise typer.Exit


_VERSION = typer.Option("--version", help="Show the version.", callback=_show_version)


def _root(version: Annotated[bool, _VERSION] = False) -> None:
    """Contextuality degrees of observable-based Kochen-Specker proofs, with certificates."""


def run(arguments: list[str]) -> int:
    """Run one command, and return its exit status: 1 for a negative verdict, 2 for any failure."""
    token = ON_COMMAND_LINE.set(True)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: tell(f"Warning: {message}")
            status = _answer(arguments)
        sys.stdout.flush()  # An answer that cannot be written is a failure too.
        return status
    except BaseException as error:
        return _report_failure(error)
    finally:
        ON_COMMAND_LINE.reset(token)


def _answer(arguments: list[str]) -> int:
    """The exit status of a command that has its answer, or whose usage was wrong."""
    try:
        build_app(arguments)(arguments, prog_name="hypergrams")
    except SystemExit as finished:
        cause = finished.__context__
        if finished.code == 1 and not isinstance(cause, typer.Exit):
            # Typer and rich turn a closed pipe, and any EOFError, into an exit with 1.
            if isinstance(cause, typer.Abort):
                cause = cause.__cause__
            raise cause or finished from None
        return int(finished.code or 0)
    except NotAssignableError as error:
        witness: dict[str, object] = {"vertex": error.vertex, "context": error.context}
        if isinstance(error, NoWordsError):
            witness = {"contexts": error.contexts, "signs": error.signs}
        answer = {"assignable": False, "witness": witness}
        notes = [f"\nread as  {note}" for note in getattr(error, "__notes__", [])]
        print(to_json(answer) if "--json" in arguments else "".join([str(error), *notes]))
        return 1
    except SelfCheckError:
        raise
    except CertificateError as error:
        tell(error)
        return 1
    return 0


def _report_failure(error: BaseException) -> int:
    """Say what went wrong, and return the exit status, which is never 1."""
    if isinstance(error, BrokenPipeError):
        return _CLOSED_PIPE
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED
    if isinstance(error, InputError | MissingExtraError | SelfCheckError):
        tell(error)
    elif isinstance(error, MemoryError):
        tell("This input needs more memory than the machine has.")
    elif isinstance(error, OSError):
        tell(f"Cannot read or write {error.filename or 'the output'} ({error.strerror or error}).")
    else:
        import traceback

        tell("".join(traceback.format_exception(error)))
        tell("This failure is a bug, and not a verdict. Please report it.")
    return INTERRUPTED if isinstance(error, StoppedError) else _FAILED


def _make_streams_safe() -> None:
    """No name may crash the output, whatever its encoding; nor may a stream that is closed."""
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.TextIOWrapper(io.BytesIO(), "utf-8", "backslashreplace"))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
            if isinstance(stream.buffer, io.RawIOBase):
                # As under `python -u`. Such a stream drops the rest of a partial write in silence.
                whole = io.BufferedWriter(stream.buffer)
                lines = io.TextIOWrapper(whole, stream.encoding, stream.errors, line_buffering=True)
                setattr(sys, name, lines)


def main() -> NoReturn:
    """Run the command line of this process, and exit."""
    # The searches use threads themselves, and idle BLAS threads spin while numpy starts up. Numpy
    # reads this on import, so nothing at the top of this module may import it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Dask logs tracebacks for a lost connection, which we report in a line.
    if any(argument.startswith("--scheduler") for argument in sys.argv):
        import logging

        logging.disable(logging.ERROR)
    _make_streams_safe()
    status = run(sys.argv[1:])
    flushed = 0
    for stream in sys.stdout, sys.stderr:
        with suppress(OSError):  # `run` has reported it.
            stream.flush()
            flushed += 1
    # A normal exit would flush again, and change the status. It would also wait for any stopped
    # step or compilation that is still running, on which nothing depends.
    if flushed < 2 or threading.active_count() > 1:
        os._exit(status)
    gc.freeze()  # Skips the garbage collection at exit.
    sys.exit(status)
