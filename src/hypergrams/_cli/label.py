"""`hypergrams label`."""

from dataclasses import asdict

from hypergrams._api.info import label
from hypergrams._api.labelling import Labelling
from hypergrams._base.errors import shorten
from hypergrams._base.wording import counted
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, Reading, Source
from hypergrams._cli.text import paragraphs, table

_COLLISIONS_SHOWN = 8


def command(source: Source, *, as_json: Json = False, reading: Reading) -> None:
    subject = reading.read(source)
    labelling = label(subject)
    if as_json:
        print(to_json({"assignable": True, **asdict(labelling)}))
    elif getattr(subject, "words", ()) is None:
        summary = f"These words on {counted(labelling.qubits, 'qubit')} satisfy every equation."
        print(paragraphs(summary, table(labelling.labels.items())))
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
