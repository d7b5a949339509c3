"""`hypergrams verify`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Exit, Option

from hypergrams._api.certificates import as_parsed, bare_verdict, verify
from hypergrams._base.errors import CertificateError
from hypergrams._checker import report
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, Reading
from hypergrams._cli.text import plain_numbers, reading_rows

_KEYS = ("valid", "lower", "upper", "reason", "about", "fingerprint", "has_assignment")


def command(
    certificate: Annotated[Path, Argument(metavar="CERT", help="The certificate to check.")],
    source: Annotated[
        str | None, Argument(metavar="[SOURCE]", help="What it must be about.")
    ] = None,
    *,
    allowance: Annotated[
        float | None, Option(metavar="SECONDS", help="The most work, as estimated; by default 300.")
    ] = None,
    memory: Annotated[
        float | None, Option(metavar="GB", help="The most memory, as estimated; by default 1.5.")
    ] = None,
    show: Annotated[
        bool, Option("--show", help="First print the configuration as it was parsed.")
    ] = False,
    as_json: Json = False,
    reading: Reading,
) -> None:
    if source is None and reading != Reading():
        raise BadParameter("The options for reading a source need a SOURCE.")
    if show and as_json:
        raise BadParameter("--show prints text, so it cannot go with --json.")
    configuration = None if source is None else reading.load(source)
    if show:
        with suppress(CertificateError):  # The verdict below then gives the same fault.
            for line in as_parsed(certificate, allowance, memory):
                print(line)
    if configuration is None:
        data = bare_verdict(certificate, allowance, memory)
    else:
        verdict = verify(certificate, configuration, allowance=allowance, memory=memory)
        data = plain_numbers({key: getattr(verdict, key) for key in _KEYS})
    if as_json:
        print(to_json(data if configuration is None else data | {"reading": configuration.reading}))
    else:
        print(report.as_text(data))
        for name, text in [] if configuration is None else reading_rows(configuration):
            print(f"{name:<{len('configuration')}}  {text}")
    if not data["valid"]:
        raise Exit(1)
