"""Sizes past which input is refused, before memory is spent on it."""

from hypergrams._base.errors import InputError

IMPLIED_QUBITS = 12
LISTED_CONTEXTS = 25_000_000
LISTED_MEMBERS = 100_000_000
GRAPH_VERTICES = 40_000
ALL_CONTEXTS = 1_000_000
ALL_STEPS = 100_000_000
FILE_BYTES = 2**30
FILE_LINES = 30_000_000
TABLE_CELLS = 150_000_000
WCNF_CLAUSES = 100_000_000
WORKBOOK_BYTES = 2**28
CODE_QUBITS = 12
NESTING = 32
SPARSE_QUBITS = 100_000
STUDIED_CONTEXTS = 100_000


def require_listable(contexts: int, members: int) -> None:
    if contexts > LISTED_CONTEXTS:
        raise InputError(
            f"This would list {contexts:,} contexts, and the limit is {LISTED_CONTEXTS:,}."
        )
    if members > LISTED_MEMBERS:
        raise InputError(
            f"This would list {members:,} observables in all, and the limit is {LISTED_MEMBERS:,}."
        )


def require_studied(contexts: int) -> None:
    """For the optima and the best weights, whose certificates are checked context by context."""
    if contexts > STUDIED_CONTEXTS:
        raise InputError(
            f"This has {contexts:,} contexts, and the limit here is {STUDIED_CONTEXTS:,}."
        )


def require_lines(lines: int) -> None:
    if lines > FILE_LINES:
        raise InputError(f"This has {lines:,} lines, and the limit is {FILE_LINES:,}.")


def require_table(cells: int) -> None:
    if cells > TABLE_CELLS:
        raise InputError(f"This has more than {TABLE_CELLS:,} entries, which is the limit.")


def require_words(count: int, qubits: int) -> None:
    """Sparse words are short to write, but are held densely."""
    if qubits > SPARSE_QUBITS:
        raise InputError(
            f"These sparse words need {qubits:,} qubits, and the limit is {SPARSE_QUBITS:,}."
        )
    if count * qubits > FILE_BYTES:
        raise InputError(
            f"Written densely, these {count:,} words on {qubits:,} qubits have more than"
            f" {FILE_BYTES:,} letters, which is the limit."
        )


def require_graph(vertices: int) -> None:
    if vertices > GRAPH_VERTICES:
        raise InputError(
            f"This needs a graph on {vertices:,} vertices, and the limit is {GRAPH_VERTICES:,}."
        )
