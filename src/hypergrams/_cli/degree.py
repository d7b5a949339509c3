"""`hypergrams degree`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from hypergrams._api.configuration import Configuration
from hypergrams._api.degree import PROVERS, degree, seconds_allowed
from hypergrams._api.result import Result
from hypergrams._api.run import Settings
from hypergrams._base.errors import InputError
from hypergrams._base.wording import counted
from hypergrams._cli.console import to_json
from hypergrams._cli.options import (
    Json,
    OwnAssignment,
    Reading,
    Scheduler,
    TableFormat,
    check_output,
)
from hypergrams._cli.solving import OldSave, Solving
from hypergrams._cli.text import result_data, result_report, table

_SOURCES_HELP = (
    "Files, - for standard input, or names from `hypergrams list`. Several give a table."
)
_EACH_HELP = "Give a row for each set in a file: JSON Lines, MMP or graph6 lines, or named sets."
_TARGET_HELP = "Stop once the upper bound is at most D. The default time limit is then 600 s."
_STEPS_HELP = "Stop after N steps, with no default time limit: reproducible from the seed."
_PROVERS_HELP = f"Use only these provers, comma-separated: {', '.join(PROVERS)}; or none."


def command(
    sources: Annotated[
        list[str], Argument(metavar="SOURCE...", help=_SOURCES_HELP, show_default=False)
    ],
    *,
    solving: Solving,
    certificate: OldSave = None,
    target: Annotated[str | None, Option(metavar="D", help=_TARGET_HELP)] = None,
    steps: Annotated[int | None, Option(metavar="N", help=_STEPS_HELP)] = None,
    assignment: OwnAssignment = None,
    pool: Annotated[
        list[Path] | None,
        Option(metavar="CERT", help="Borrow the states found for other lines or quadrics."),
    ] = None,
    scheduler: Scheduler = None,
    provers: Annotated[str | None, Option(metavar="NAMES", help=_PROVERS_HELP)] = None,
    with_proof: Annotated[
        bool, Option("--proof", help="Also show a short parity proof of contextuality.")
    ] = False,
    each: Annotated[bool, Option("--each", help=_EACH_HELP)] = False,
    to: TableFormat = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    check_output(to, json=as_json)
    if len(sources) > 1 or each or to is not None:
        from hypergrams._cli.degrees import print_rows

        for_one = {"save": solving.save, "start": solving.start, "certificate": certificate}
        for flag, value in (
            for_one | {"assignment": assignment, "pool": pool, "proof": with_proof}
        ).items():
            if value:
                raise InputError(f"--{flag} is for one source, and not for a table of degrees.")
        settings = Settings(
            time_limit=solving.time_limit,
            seed=solving.seed,
            threads=solving.threads,
            scheduler=scheduler,
        )
        style = "json" if as_json else to or "text"
        print_rows(sources, style, each, settings, reading, steps, target, provers)
        return

    def solve(**run: Any) -> tuple[Result, Configuration | None]:
        result = degree(
            sources[0],
            steps=steps,
            target=target,
            certificate=certificate,
            assignment=assignment,
            pools=pool or (),
            scheduler=scheduler,
            provers=provers,
            **run,
            **vars(reading),
        )
        return result, _proof_of(result) if with_proof and not run["monitor"].stopped else None

    def show(answer: tuple[Result, Configuration | None]) -> None:
        result, proof = answer
        if as_json:
            more = {"parity_proof": proof and _proof_data(proof)} if with_proof else {}
            print(to_json(result_data(result) | more))
        else:
            report = result_report(result, solving.save or certificate)
            print(report if proof is None else f"{report}\n\n{_proof_report(proof)}")

    def show_reached(result: Result) -> None:
        print(to_json(result_data(result)) if as_json else result_report(result, None))

    solving.run(solve, seconds_allowed(None, steps, target), show, show_reached)


def _proof_of(result: Result) -> Configuration | None:
    from hypergrams._api.info import parity_proof  # Here, so that other runs start sooner.

    try:
        return parity_proof(result.configuration)
    except BaseException as error:
        error.result = result  # type: ignore[attr-defined]
        raise


def _proof_data(proof: Configuration) -> dict[str, Any]:
    return {"contexts": list(proof.contexts), "signs": proof.signs}


def _proof_report(proof: Configuration) -> str:
    signed = zip(proof.contexts, proof.signs, strict=True)
    rows = [(f"  {' '.join(map(str, context))}", f"{sign:+}") for context, sign in signed]
    return (
        f"A parity proof, in {counted(len(rows), 'context')}:\n\n{table(rows)}\n\n"
        "Each observable is in an even number of these, so under any assignment the products\n"
        "of their values multiply to +1. Their signs multiply to -1, so one of them is violated."
    )
