"""`hypergrams degree`."""

from pathlib import Path
from typing import Annotated

import typer

from hypergrams._cli import options
from hypergrams._cli.console import INTERRUPTED, print_json, watching


def command(
    source: options.Source,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="S", help="Seconds: by default 10, or 600 with --target, or none with --steps."
        ),
    ] = None,
    target: Annotated[
        int | None, typer.Option(metavar="D", help="Stop once the upper bound is at most D.")
    ] = None,
    steps: Annotated[
        int | None,
        typer.Option(metavar="N", help="Stop after N steps: reproducible from the seed."),
    ] = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    certificate: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Save the result and its evidence here.")
    ] = None,
    start: Annotated[
        Path | None, typer.Option(metavar="CERT", help="Resume from this certificate.")
    ] = None,
    pool: Annotated[
        list[Path] | None,
        typer.Option(metavar="CERT", help="Borrow the states found for other lines or quadrics."),
    ] = None,
    scheduler: options.Scheduler = None,
    provers: Annotated[
        str | None,
        typer.Option(metavar="NAMES", help="Use only these provers, comma-separated; or none."),
    ] = None,
    proof: Annotated[
        bool, typer.Option("--proof", help="Also show a short parity proof of contextuality.")
    ] = False,
    as_json: options.Json = False,
    complement: options.Complement = False,
    graph: options.Graph = None,
    contexts: options.Contexts = None,
    format: options.Format = None,
) -> None:
    """Bound the contextuality degree, and prove it where that is possible."""
    from hypergrams._api.degree import degree, seconds_allowed
    from hypergrams._cli import text

    configuration = options.load_source(source, complement, graph, contexts, format)
    with watching(seconds_allowed(time_limit, steps, target)) as monitor:
        result = degree(
            configuration,
            time_limit=time_limit,
            steps=steps,
            target=target,
            seed=seed,
            threads=threads,
            certificate=certificate,
            start=start,
            pools=pool or (),
            scheduler=scheduler,
            provers=provers,
            monitor=monitor,
        )
    shown = None
    if proof and not monitor.stopped:
        from hypergrams._api.info import parity_proof

        shown = parity_proof(configuration)
    if as_json:
        print_json(text.result_data(result) | (text.proof_data(shown) if proof else {}))
    else:
        print(text.result_report(result, certificate))
        if shown is not None:
            print(f"\n{text.proof_report(shown)}")
    if monitor.stopped:
        raise typer.Exit(INTERRUPTED)
