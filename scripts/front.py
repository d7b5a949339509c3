"""Write records/front.csv from the certificates in records/front and records/weights."""

import json
from fractions import Fraction
from pathlib import Path

RECORDS = Path(__file__).resolve().parent.parent / "records"
HEADER = "longest_context,observables,contexts,qubits,degree,tolerated_error,with_best_weights"


def row(path: Path) -> tuple[int | Fraction, ...]:
    claim = json.loads(path.read_text())
    assert claim["lower"] == claim["upper"], f"{path} does not prove a degree"
    words, contexts = claim["configuration"]["observables"], claim["configuration"]["contexts"]
    best = json.loads((RECORDS / "weights" / path.name).read_text())["weighting"]["upper"]
    sizes = max(map(len, contexts)), len(words), len(contexts), len(words[0])
    return *sizes, claim["lower"], Fraction(2 * claim["lower"], len(contexts)), Fraction(*best)


def table() -> str:
    rows = sorted(map(row, (RECORDS / "front").glob("*.json")))
    return "\n".join([HEADER, *(",".join(map(str, cells)) for cells in rows)]) + "\n"


if __name__ == "__main__":
    (RECORDS / "front.csv").write_text(table())
