"""`hypergrams info`."""

from dataclasses import asdict

from hypergrams._api.info import Info, info
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, OwnAssignment, Reading, Source
from hypergrams._cli.text import plain_numbers, qubits_text, reading_rows, table

_FAMILIES = {
    1: "first: every commuting pair shares a context",
    2: "second: some commuting pairs share no context",
    None: "none: a parity system has no anticommutations",
}


def command(
    source: Source, *, assignment: OwnAssignment = None, as_json: Json = False, reading: Reading
) -> None:
    configuration = reading.load(source)
    facts = info(configuration, assignment=assignment)
    print(
        to_json(plain_numbers(asdict(facts)))
        if as_json
        else table(reading_rows(configuration) + _rows(facts))
    )


def _rows(facts: Info) -> list[tuple[str, str]]:
    conditions = asdict(facts.magic)
    verdicts = [f"{name} {'holds' if holds else 'fails'}" for name, holds in conditions.items()]
    magic = "yes" if facts.magic else "no"
    if facts.magic and facts.qubits is None:
        magic = "only if Pauli words satisfy it, which is not checked"
    rows = [
        ("qubits", qubits_text(facts.qubits, facts.minimal_qubits)),
        ("observables", str(facts.observables)),
        ("contexts", str(facts.contexts)),
        ("negative contexts", str(facts.negative_contexts)),
        ("family", _FAMILIES[facts.family]),
        ("magic set", f"{magic}: {', '.join(verdicts)}"),
        ("contextual", "yes" if facts.contextual else "no"),
        ("fingerprint", facts.fingerprint),
    ]
    if facts.total_weight != facts.contexts:
        rows.insert(3, ("total weight", str(facts.total_weight)))
    if facts.violated is not None:
        rows.append(("violated", f"{facts.violated}, by the given assignment"))
    return rows
