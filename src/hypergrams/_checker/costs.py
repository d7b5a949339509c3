"""What each step costs, on one core of a current processor. No mathematics depends on this file.

`benchmarks/checking.py` compares these estimates with the time and memory that checks take.
A *member* is one observable in one context, and a *limb* is 32 letters of a word.
"""

from typing import NamedTuple


class Cost(NamedTuple):
    step: str
    nanoseconds: float
    scratch: float = 0  # Bytes that are needed only during the step.
    kept: float = 0  # Bytes that stay in use until the check of the current argument ends.


def reading(so_far: int, more: int) -> Cost:
    return Cost("reading the file", 5 * more, 3 * (so_far + more))


def parsing(size: int, values: int) -> Cost:
    """This also pays for reading each value once, with its type and range."""
    return Cost("parsing the file", 10 * size + 300 * values, 5 * size, 4 * size + 100 * values)


def argument() -> Cost:
    return Cost("following an argument", 10_000)


def observables(count: int, qubits: int) -> Cost:
    """Words or names that the file lists."""
    size = count * (200 + qubits)
    return Cost("reading the observables", 5 * size, size, count * (80 + qubits / 4))


def contexts(count: int, members: int) -> Cost:
    """Building, sorting or comparing a list of contexts."""
    count, members = min(count, 2**100), min(members, 2**100)  # So that they fit in a float.
    size = 80 * count + 40 * members
    return Cost("handling the contexts", 5_000 + 1_500 * count + 350 * members, 2 * size, size)


def scan(count: int) -> Cost:
    """One test of each of some short contexts."""
    return Cost("sorting out the contexts", 5_000 + 150 * count)


def part(count: int, members: int, limbs: int) -> Cost:
    size = 80 * count + (40 + 8 * limbs) * members
    return Cost("taking a part", 20_000 + 1_000 * count + (200 + limbs) * members, 2 * size, size)


def parity_proof(count: int, members: int) -> Cost:
    return Cost("reading a piece", 8_000 + 500 * count + 50 * members, 60 * members)


def section(count: int, limbs: int) -> Cost:
    return Cost("taking a section", count * (10 + 5 * limbs), 0, count * (10 + 8 * limbs))


def matching(count: int, members: int) -> Cost:
    """Sorting the contexts of two systems."""
    time = 10_000 + 100 * count * count.bit_length() + 250 * members
    return Cost("matching contexts", time, 250 * count + 10 * members)


def signs(count: int, size: int, limbs: int) -> Cost:
    """Multiplying out `count` contexts of one size, and testing each pair in them."""
    entries = count * size * limbs
    return Cost("multiplying words", 20_000 * (3 + size) + entries * (40 + 4 * size), 120 * entries)


def relabelling(count: int, limbs: int) -> Cost:
    """One new qubit."""
    return Cost(
        "relabelling", 60_000 + count * (30 + 20 * limbs), count * (30 + 100 * limbs), count
    )


def transforms(qubits: int) -> Cost:
    """Counting lines, or finding quadrics."""
    return Cost("counting lines", 100_000 + 60 * 4**qubits, 48 * 4**qubits)


def points(count: int) -> Cost:
    return Cost("listing points", 50 * count, 40 * count, 18 * count)


def cubic_trace(qubits: int) -> Cost:
    return Cost("recounting", 100_000 + 100 * 4**qubits + 8**qubits / 20, 48 * 4**qubits)


def line_search(count: int) -> Cost:
    return Cost("listing lines", count * (25_000 + 25 * count), 100 * count)


def elimination(rows: int, width: int) -> Cost:
    """The room for a basis. No two of its rows have the same length."""
    rank = min(rows, width)
    return Cost("elimination", 2_000, rank * (120 + (width - rank / 2) / 7))


def row_additions(count: int, width: int) -> Cost:
    return Cost("elimination", 1_000 + count * (100 + width / 30))


def equations(count: int, members: int, width: int, copies: int = 0) -> Cost:
    """Writing contexts as integers of `width` bits, of which `copies` lists are held."""
    size = copies * count * (50 + width / 7)
    return Cost("writing equations", (2 * count + members) * (100 + width / 30), 0, size)


def block_sizes(blocks: int) -> Cost:
    return Cost("multiplying the sizes of blocks", blocks**2)


def sums(count: int) -> Cost:
    return Cost("listing syndromes", 10_000 + 80 * count, 26 * count, 8 * count)


def scores(count: int) -> Cost:
    return Cost("scoring assignments", 30_000 + 5 * count, 24 * count)


def exhaustion(contexts: int, groups: int, side: int, blocks: int) -> Cost:
    """The sums of the groups on all the blocks, each of which has side x side assignments."""
    block = 20_000 + groups * (3_000 + 0.6 * side**2) + contexts * side * (1 + side / 30)
    size = 12 * contexts * side + 8 * groups * side**2
    return Cost("repeating an exhaustion", blocks * block, 12 * contexts * side, size)


def response_tables(answers: int, of_rows: int, of_columns: int, size: int, terms: int) -> Cost:
    entries = answers * of_rows * of_columns + of_columns * size
    time = 100_000 + 20 * entries + 100 * answers * terms
    return Cost("trying responses", time, 30 * entries + 30 * answers * terms, 8 * entries)


def responses(rows: int, step: int, size: int, answers: int, of_rows: int, of_columns: int) -> Cost:
    """The best response of one block to all assignments, which come `step` rows at a time."""
    each = size * (0.5 + of_columns / 25) + of_rows * (3 + of_columns / 10)
    time = answers * (rows * each + (rows // step + 1) * 20_000)
    return Cost("trying responses", time, 30 * step * (size + of_rows))


def census_step(contexts: int, steps: int = 1) -> Cost:
    """Passes over the contexts of a census, for a copy or for an entry."""
    return Cost("reading a census", 30_000 + 3_000 * steps + 100 * contexts, 200 * contexts, 2_500)


def factoring(size: int) -> Cost:
    return Cost("factoring a matrix", size * (15_000 + 2 * size**2), 50 * size**2)


def cuts(count: int, size: int) -> Cost:
    """One batch of the search. At most two batches wait at each of `size` depths."""
    return Cost("listing cuts", 20_000 + count * (40 + 2 * size), 16 * count * size**2)


def orbit_step(count: int, known: int, limbs: int, even_sets: int) -> Cost:
    """The images of `count` assignments by a symmetry, and their merging with `known` others."""
    each = (100 if limbs == 1 else 800 + 150 * limbs) + even_sets * limbs
    time = 80_000 + 3_000 * even_sets + each * count + 2 * known * limbs
    return Cost("listing orbits", time, (50 * count + 24 * known) * limbs)


def transversal(observables: int, symmetries: int) -> Cost:
    """For one observable of a base: a product of symmetries to each of its images."""
    time = observables * (300 * symmetries + 3_000 + 5 * observables)
    return Cost("sifting symmetries", time, 0, observables * (200 + 8 * observables))


def sifting(observables: int, base: int) -> Cost:
    return Cost("sifting symmetries", (1 + base) * (10_000 + 100 * observables))


def even_sets(free: int, rank: int, width: int) -> Cost:
    time = free * (10_000 + 20 * width + rank * (200 + width / 10))
    return Cost("finding the even sets", time, 0, free * (400 + 2 * width))


def recount(count: int, members: int) -> Cost:
    """The contexts that one assignment violates."""
    return Cost("recounting", 30_000 + 20 * count + 10 * members, 20 * count + 10 * members)


def mixing(orbits: int, bits: int) -> Cost:
    """Adding a long integer to that of each orbit."""
    return Cost("mixing assignments", orbits * (100 + bits / 10), 2 * orbits * (50 + bits / 7))


def orbit_store(count: int) -> Cost:
    return Cost("listing orbits", 0, 0, 8 * count)


def products(count: int, longest: int) -> Cost:
    """Writing out products of up to `longest` observables, and sorting them."""
    time = count * (200 + 60 * longest)
    return Cost("collecting products", time, count * (40 + 10 * longest), count * (8 + 4 * longest))


def gram_matrix(rows: int, side: int, triangles: int) -> Cost:
    time = 150_000 + (rows + 1) * (3_000 + 50 * side + 1.5 * side**2) + 6_000 * triangles
    return Cost("expanding squares", time, 30 * side**2 + 60 * rows * side)


def monomial_orbit(terms: int) -> Cost:
    """Looking for every term in one orbit."""
    return Cost("averaging terms", 50_000 + 60 * terms, 40 * terms)


def monomial_images(count: int, symmetries: int, known: int) -> Cost:
    time = (1 + symmetries) * 50_000 + 70 * count * symmetries + 10 * known
    return Cost("averaging terms", time, 40 * count * (2 + symmetries) + 32 * known)


def group_elements(count: int, limbs: int) -> Cost:
    count = min(count, 2**100)  # So that it fits in a float.
    return Cost(
        "recounting a strategy", 100_000 + 25 * count * limbs, (2**22 + count / 500) * limbs
    )


def group_letters(count: int, qubits: int) -> Cost:
    return Cost("finding independent letters", qubits * (100_000 + 20 * count), 150 * count)


def third_differences(count: int, limbs: int) -> Cost:
    time = count * (50_000 + 2_000 * limbs) + 25 * count**3 * limbs
    return Cost("taking differences", time, 100 * count**2 * limbs + count**3, count**3)


def ranks(size: int) -> Cost:
    return Cost("counting ranks", 1_000_000 + 2**size * size**2 / 3, 2**23 + size * 2**size / 1_000)


def fingerprint(count: int, qubits: int, members: int) -> Cost:
    size = count * (50 + 3 * qubits) + 60 * members
    return Cost("the fingerprint", 2 * size, size)
