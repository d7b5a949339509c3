"""`hypergrams verify`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, cast

from typer import Argument, BadParameter, Exit, Option

from hypergrams._api.verify import as_parsed, as_text, checked
from hypergrams._base.errors import CertificateError
from hypergrams._cli.console import to_json
from hypergrams._cli.options import GameKind, Json, Reading, SameContext


def command(
    certificate: Annotated[Path, Argument(metavar="CERT", help="The certificate to check.")],
    source: Annotated[
        str | None, Argument(metavar="[SOURCE]", help="What it must be about.")
    ] = None,
    *,
    kind: GameKind = None,
    same_context: SameContext = None,
    group: Annotated[
        bool, Option("--group", help="It must be about the group that the source's words generate.")
    ] = False,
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
    if show:
        with suppress(CertificateError):  # The verdict below then gives the same fault.
            for line in as_parsed(certificate, allowance, memory):
                print(line)
    data, read_as, *_ = checked(
        certificate,
        source,
        kind=cast(Any, kind),  # `checked` refuses any other.
        same_context=same_context,
        group=group,
        allowance=allowance,
        memory=memory,
        **vars(reading),
    )
    if as_json:
        how = read_as and {"format": read_as.format, "ignored": read_as.ignored}
        print(to_json(data if source is None else data | {"reading": how}))
    else:
        print(as_text(data) + ("" if read_as is None else f"\nread as        {read_as}"))
    if not data["valid"]:
        raise Exit(1)
