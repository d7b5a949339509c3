"""What `--format` can say besides the name of a format."""

# What the rows mean in any format.
MEANINGS = {
    "hypergraph": "every entry is a vertex",
    "parities": "the last column holds parities: 0 for a positive context, 1 for a negative one",
    "signs": "the last column holds signs: 1 or -1",
    "zero-ended": "a 0 ends each row",
    "edges": "pairs are the edges of a graph",
    "matrix": "the matrix of a graph",
    "gram": "the matrix of a graph",
    "incidence": "a 0/1 matrix with a row for each context and a column for each vertex",
    "augmented": "such a matrix with a last column of parities",
    "digits": "an observable is a list of digits, 0 to 3 for I, X, Y and Z",
}
NUMBERED = "numbered"  # The first column counts the rows.
ORIGINS = ("from0", "from1")  # Where indices, and the qubits of sparse words, start.
SHEET, KEY = "sheet:", "key:"  # Each is followed by a name: of a sheet, or of one of several sets.


def is_format(choice: str) -> bool:
    """Whether a valid choice is the name of a format."""
    return choice not in (*MEANINGS, NUMBERED, *ORIGINS) and ":" not in choice
