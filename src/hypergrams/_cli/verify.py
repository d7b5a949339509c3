"""`hypergrams verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Exit

from hypergrams._api.certificates import Verdict, verify
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, Reading
from hypergrams._cli.text import size_text, table


def command(
    certificate: Annotated[Path, Argument(metavar="CERT", help="The certificate to check.")],
    source: Annotated[
        str | None, Argument(metavar="[SOURCE]", help="What it must be about.")
    ] = None,
    *,
    as_json: Json = False,
    reading: Reading,
) -> None:
    if source is None and any(vars(reading).values()):
        raise BadParameter("The options for reading a source need a SOURCE.")
    verdict = verify(certificate, None if source is None else reading.load(source))
    data = {key: getattr(verdict, key) for key in ("valid", "lower", "upper", "reason")}
    print(to_json(data) if as_json else _report(verdict))
    if not verdict.valid:
        raise Exit(1)


def _report(verdict: Verdict) -> str:
    if verdict.configuration is None:
        return f"Rejected. {verdict.reason}"
    claim = f"{verdict.lower} <= degree <= {verdict.upper}"
    if verdict.lower == verdict.upper:
        claim = f"degree = {verdict.lower}"
    rows = [
        ("configuration", size_text(verdict.configuration)),
        ("lower bound", verdict.reason),
        ("upper bound", "its assignment, recounted exactly"),
    ]
    return f"Valid: {claim}\n\n{table(rows)}"
