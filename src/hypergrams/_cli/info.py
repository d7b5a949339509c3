"""`hypergrams info`."""

from dataclasses import asdict

from hypergrams._api.info import Info, info
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Json, Reading, Source
from hypergrams._cli.text import qubits_text, table

_FAMILIES = {
    1: "first: every commuting pair shares a context",
    2: "second: some commuting pairs share no context",
    None: "none: a parity system has no anticommutations",
}


def command(source: Source, *, as_json: Json = False, reading: Reading) -> None:
    facts = info(reading.load(source))
    print(to_json(asdict(facts)) if as_json else _report(facts))


def _report(facts: Info) -> str:
    conditions = asdict(facts.magic)
    verdicts = [f"{name} {'holds' if holds else 'fails'}" for name, holds in conditions.items()]
    rows = [
        ("qubits", qubits_text(facts.qubits, facts.minimal_qubits)),
        ("observables", facts.observables),
        ("contexts", facts.contexts),
        ("negative contexts", facts.negative_contexts),
        ("family", _FAMILIES[facts.family]),
        ("magic set", f"{'yes' if all(conditions.values()) else 'no'}: {', '.join(verdicts)}"),
        ("contextual", "yes" if facts.contextual else "no"),
    ]
    return table(rows)
