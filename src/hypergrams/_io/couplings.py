"""The format couplings: rows i j J of the energy E = sum of J s_i s_j, with a field where i = j.

A term is satisfied where it lowers E. The least energy is twice the degree, less the total weight.
"""

from collections import defaultdict
from fractions import Fraction

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted, option
from hypergrams._core import building
from hypergrams._core.hypergram import name_vertices
from hypergrams._core.weights import exact
from hypergrams._io import markup, tokens
from hypergrams._io.found import Found
from hypergrams._io.request import Request

_Row = tuple[int, int, int, Fraction]  # The number of its line, the two spins, and J.


def read(text: str, request: Request) -> Found:
    if request.weights is not None or request.graph is not None or request.wants_bare:
        raise InputError(
            f"Couplings are a weighted parity system, and take no {option('weights')},"
            f" {option('graph')} or {option('contexts')}."
        )
    sums: dict[tuple[int, ...], Fraction] = defaultdict(Fraction)
    lines: dict[tuple[int, ...], int] = {}
    for line, first, second, coupling in rows(text, request):
        spins = tuple(sorted({first, second}))
        if lines.setdefault(spins, line) != line and not request.account.warnings:
            request.account.warn(f"{request.at(line)}: these spins are repeated, and J is added.")
        sums[spins] += coupling
    terms = {spins: coupling for spins, coupling in sums.items() if coupling}
    if not terms:
        raise InputError("There are no couplings other than 0.")
    if len(terms) < len(sums):
        request.ignore(f"{counted(len(sums) - len(terms), 'coupling')} of 0")
    place = request.places([lines[spins] for spins in terms])
    signs = [-1 if coupling > 0 else 1 for coupling in terms.values()]
    system = building.from_signs(*name_vertices(map(list, terms), place), signs, place)
    return Found(system, "the energy E = sum of J s_i s_j", [abs(j) for j in terms.values()])


def rows(text: str, request: Request) -> list[_Row]:
    """The terms, after any first row that gives the numbers of spins and of terms."""
    written = markup.rows(tokens.normalised(markup.without_comments(text, request)))
    cells = [(line, row.replace(",", " ").split()) for line, row in written if row.strip()]
    spins = None
    if cells and len(cells[0][1]) == 2:
        line, counts = cells.pop(0)
        spins, terms = map(tokens.number, counts)
        if spins is None or terms != len(cells):
            fault = (
                f"a first row of two entries counts the spins, and the {len(cells):,} rows below."
            )
            raise request.error(line, fault)
    found = []
    for line, row in cells:
        i, j, coupling = (
            (*map(tokens.number, row[:2]), exact(row[2])) if len(row) == 3 else [None] * 3
        )
        if i is None or j is None or coupling is None or min(i, j) < 0:
            fault = "is not two numbers of spins and their coupling, such as 1 2 -0.5."
            raise request.error(line, f"'{shorten(' '.join(row))}' {fault}")
        if spins is not None and max(i, j) > spins:
            raise request.error(line, f"the first row gives {counted(spins, 'spin')}.")
        found.append((line, int(i), int(j), Fraction(coupling)))
    return found
