"""`hypergrams label`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from hypergrams._api import export
from hypergrams._api.label import label
from hypergrams._api.labelling import Labelling
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, Reading, Seed, Source
from hypergrams._cli.text import paragraphs, table

_COLLISIONS_SHOWN = 8
_CHEAPEST_HELP = "Search for the fewest letters in all the contexts, and so the fewest gates."
_WRITTEN = (
    "Wrote {}. In it the words have no minus signs, and the contexts have signs of their own, so"
    " give that file to both circuits and score."
)


def command(
    source: Source,
    *,
    cheapest: Annotated[bool, Option("--cheapest", help=_CHEAPEST_HELP)] = False,
    seed: Seed = 0,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="With --cheapest: write it there, as JSON."),
    ] = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    if output is not None and not cheapest:
        raise InputError("--output needs --cheapest. `export` writes any other configuration.")
    export.check_output("json", output)
    subject = reading.read(source)
    labelling = label(subject, cheapest=cheapest, seed=seed)
    if output is not None:
        export.save_text(export.written(labelling.configuration, "json"), output)
    words = table(labelling.labels.items())
    qubits = counted(labelling.qubits, "qubit")
    if as_json:
        data = {key: value for key, value in vars(labelling).items() if key != "configuration"}
        print(to_json({"assignable": True, **data}))
    elif cheapest:
        summary = f"{labelling.letters} letters in all the contexts, on {qubits}: the fewest found."
        print(paragraphs(summary, words, _WRITTEN.format(output) if output else ""))
    elif getattr(subject, "words", ()) is None:
        print(paragraphs(f"These words on {qubits} satisfy every equation.", words))
    else:
        print(_report(labelling))


def _report(labelling: Labelling) -> str:
    summary = f"Assignable, on {counted(labelling.qubits, 'qubit')}."
    return paragraphs(summary, table(labelling.labels.items()), _collisions_note(labelling))


def _collisions_note(labelling: Labelling) -> str:
    """Which vertices would share a label on the fewest qubits; empty if none would."""
    if not labelling.collisions:
        return ""
    groups = ["{" + ", ".join(map(shorten, group)) + "}" for group in labelling.collisions]
    shown = ", ".join(groups[:_COLLISIONS_SHOWN])
    if len(groups) > _COLLISIONS_SHOWN:
        shown += f" and {len(groups) - _COLLISIONS_SHOWN} more"
    extra = labelling.qubits - labelling.minimal_qubits
    outcome = f"They are separated by {counted(extra, 'more qubit')} with only I and Z."
    if not labelling.injective:
        outcome = "The contexts force some of that, so this labelling is not injective."
    return (
        f"The graph is not reduced. On {counted(labelling.minimal_qubits, 'qubit')}, Algorithm 1"
        f" gives one label, or the identity, to each of: {shown}.\n{outcome}"
    )
