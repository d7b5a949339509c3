"""Write docs/gallery.md and its pictures from the certificates in records/.

Run `python scripts/gallery.py` after a change to a certificate or to `draw`.
"""

import json
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import hypergrams as hg

ROOT = Path(__file__).resolve().parent.parent
RECORDS = ROOT / "records"
DOCS = ROOT / "docs"

# The source as the command takes it, its certificate, and what it is.
NAMED = [
    ("square", "small/square", "The Mermin-Peres square."),
    ("pentagram", "small/pentagram", "Mermin's pentagram."),
    ("doily", "small/doily", "All the lines on two qubits."),
    ("two-spread", "small/two-spread", "The doily without a spread."),
    (
        "two-spread-noncontextual",
        "small/two-spread-noncontextual",
        "The same hypergraph with another graph: the paper's S'.",
    ),
    ("perp:XII", "small/perp-XII", "The lines through one point of W_3."),
    ("elliptic:3", "small/elliptic-3", "The elliptic quadric on three qubits."),
    ("hyperbolic:3", "small/hyperbolic-3", "The hyperbolic quadric on three qubits."),
    ("lines:3", "small/lines-3", "All the lines on three qubits."),
    ("hexagon:classical", "small/hexagon-classical", "The classical embedding of the hexagon."),
    ("hexagon:skew", "small/hexagon-skew", "The skew embedding of the hexagon."),
    (
        "hexagon:skew --complement",
        "small/hexagon-skew-complement",
        "The lines of W_3 that are not in a skew hexagon.",
    ),
    ("subspaces:3:2", "small/subspaces-3-2", "All the planes on three qubits."),
    ("affine:3", "small/affine-3", "All the affine planes on three qubits."),
    ("elliptic:4", "elliptic-4", "The elliptic quadric on four qubits."),
    ("hyperbolic:4", "small/hyperbolic-4", "The hyperbolic quadric on four qubits."),
    ("lines:4", "lines-4", "All the lines on four qubits."),
]
# The gallery samples the small finds. The page of records lists them all.
MOST_CONTEXTS = 150

INTRODUCTION = """\
<!-- Written by scripts/gallery.py. Edit that script, not this page. -->

# Gallery

Each degree links to its certificate. A small configuration is shown whole. For a larger one,
the picture shows the contexts that the best assignment leaves unsatisfied, or a summary of them.
[Pictures](pictures.md) explains the marks, and [geometry](geometry.md) the names.
"""
FINDS = f"""\
## Finds of the searches

Each of these tolerates more error than the pentagram, and more than every find in `records/front`
with fewer contexts. All but the last have at most {MOST_CONTEXTS} contexts, and the last tolerates
the most error of all. The [records](records.md#the-most-tolerated-error) list the other finds.
"""


@dataclass(frozen=True)
class Entry:
    title: str
    description: str
    certificate: Path
    qubits: int
    observables: int
    contexts: int
    lower: int
    upper: int

    @property
    def tolerated_error(self) -> Fraction:
        return Fraction(2 * self.lower, self.contexts)

    @property
    def picture(self) -> Path:
        return DOCS / "gallery" / f"{self.certificate.stem}.svg"


def named_entry(source: str, record: str, description: str) -> Entry:
    path = RECORDS / f"{record}.json"
    claim = json.loads(path.read_text())
    name, *flags = source.split()
    configuration = hg.load(name, complement="--complement" in flags)
    counts = configuration.qubits, len(configuration.observables), len(configuration.contexts)
    return Entry(f"`{source}`", description, path, *counts, claim["lower"], claim["upper"])


def find_entry(path: Path) -> Entry:
    claim = json.loads(path.read_text())
    words, contexts = claim["configuration"]["observables"], claim["configuration"]["contexts"]
    title = f"{len(words)} observables in {len(contexts)} contexts"
    description = f"Up to {max(map(len, contexts))} in a context."
    counts = len(words[0]), len(words), len(contexts)
    return Entry(title, description, path, *counts, claim["lower"], claim["upper"])


def named_entries() -> list[Entry]:
    return [named_entry(*row) for row in NAMED]


def best_finds() -> list[Entry]:
    finds = [find_entry(path) for path in sorted((RECORDS / "front").glob("*.json"))]
    finds.sort(key=lambda find: (find.contexts, -find.tolerated_error, find.observables))
    best = []
    for find in finds:
        if not best or find.tolerated_error > best[-1].tolerated_error:
            best.append(find)
    # The first is the pentagram, which is among the named configurations.
    return [find for find in best[1:-1] if find.contexts <= MOST_CONTEXTS] + [best[-1]]


def section(entry: Entry) -> str:
    degree = entry.lower if entry.lower == entry.upper else f"{entry.lower} to {entry.upper}"
    certificate = entry.certificate.relative_to(ROOT).as_posix()
    contexts = "" if "contexts" in entry.title else f"{entry.contexts} contexts, "
    return f"""\
### {entry.title}

{entry.description} {contexts}{entry.qubits} qubits, [degree {degree}](../{certificate}).

![{entry.title.strip("`")}](gallery/{entry.picture.name})
"""


def page() -> str:
    named = ["## Named configurations\n", *map(section, named_entries())]
    return "\n".join([INTRODUCTION, *named, FINDS, *map(section, best_finds())])


def main() -> None:
    (DOCS / "gallery.md").write_text(page())
    for old in (DOCS / "gallery").glob("*.svg"):
        old.unlink()
    for entry in named_entries() + best_finds():
        # GQ(2,4) is too dense to be shown whole by default, but has a symmetric layout.
        view = "all" if entry.picture.stem == "elliptic-3" else None
        hg.draw(hg.load_certificate(entry.certificate), entry.picture, view=view)


if __name__ == "__main__":
    main()
