"""`hypergrams search show`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from hypergrams._base.errors import InputError, shorten
from hypergrams._cli import options
from hypergrams._cli.console import print_json

# In the order of a find's profile.
_MEASURES = ("error", "observables", "contexts", "longest-context", "qubits")

MaxContext = Annotated[
    int | None, typer.Option(metavar="K", help="At most K observables in a context.")
]
Qubits = Annotated[int | None, typer.Option(metavar="Q", help="At most Q qubits.")]


def show(
    store: Annotated[Path, typer.Option(metavar="FILE", help="The store that searches filled.")],
    everything: Annotated[
        bool, typer.Option("--all", help="Also the finds that are not on the front.")
    ] = False,
    observables: Annotated[
        int | None, typer.Option(metavar="N", help="At most N observables.")
    ] = None,
    max_context: MaxContext = None,
    qubits: Qubits = None,
    sort: Annotated[
        str, typer.Option(metavar="BY", help=f"The best first, by: {', '.join(_MEASURES)}.")
    ] = "error",
    export: Annotated[
        int | None, typer.Option(metavar="ID", help="Print this find, one context a line.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Print the Pareto front of a store, or export one find."""
    from hypergrams._api.finds import unwrap_find
    from hypergrams._api.search import load_finds
    from hypergrams._base.options import check_whole
    from hypergrams._cli import search_text

    check_whole("number of observables", observables, 1)
    check_whole("size of the longest context", max_context, 1)
    check_whole("number of qubits", qubits, 1)
    if sort not in _MEASURES:
        raise InputError(f"--sort takes one of {', '.join(_MEASURES)}, not '{shorten(sort)}'.")
    held = load_finds(store)
    if export is not None:
        shown = [find for find in held.found if find.id == export]
        if not shown:
            raise InputError(f"{store}: there is no find {export}; `search show --all` lists them.")
    else:
        passing = tuple(
            find
            for find in held.found
            if find.observables <= (observables or find.observables)
            and find.longest_context <= (max_context or find.longest_context)
            and find.qubits <= (qubits or find.qubits)
        )
        shown = list(passing if everything else replace(held, found=passing).front)
        shown.sort(key=lambda find: unwrap_find(find).profile[_MEASURES.index(sort)])
    findings = replace(held, found=tuple(shown))
    if as_json:
        print_json(search_text.findings_data(findings))
    elif export is not None:
        print("\n".join(map(",".join, unwrap_find(shown[0]).written_contexts)))
    else:
        print(search_text.store_report(findings, everything=everything))
