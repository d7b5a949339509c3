"""The text in each node, and a key to what is too long for one. Lengths are in points."""

from dataclasses import dataclass

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.errors import shorten
from hypergrams._core.configuration import ConfigurationData
from hypergrams._draw.canvas import Text, text_width
from hypergrams._draw.curves import Points

_LABEL_SIZE, _NOTE_SIZE = 9.0, 7.0
_CAPITAL_HEIGHT = 0.73  # As a share of the font size.
_SMALLEST_RADIUS, _NODE_PADDING, _ROW_GAP = 9.5, 1.8, 2.6
_LONGEST_IN_NODE, _LONGEST_IN_KEY = 6, 100  # In characters.
_VALUES_WRITTEN_UP_TO = 30  # With more nodes than this, only the shade shows a value.

_Rows = list[tuple[str, float]]
"""The lines of text in a node, each with its font size."""


@dataclass(frozen=True)
class Labels:
    """The text of all the nodes.

    Attributes:
        texts: For each vertex, its lines of text, placed as if its node were at the origin.
        has_values: Whether the last of those lines is its value.
        radius: That of every node.
        key: The entry of each vertex that has one, in the order of the key.
    """

    texts: list[list[Text]]
    has_values: bool
    radius: float
    key: dict[int, str]


def labels_of(configuration: ConfigurationData, minus: Bits | None, positions: Points) -> Labels:
    columns, key = _columns_and_key(configuration, positions)
    has_values = minus is not None and len(minus) <= _VALUES_WRITTEN_UP_TO
    texts = list(map(_stacked, _node_rows(columns, minus if has_values else None)))
    return Labels(texts, has_values, max(map(_radius, texts)), key)


def title_of(configuration: ConfigurationData, vertex: int) -> str:
    """What a sentence calls a vertex: its name, with its word if it has both."""
    title = shorten(configuration.observables[vertex], _LONGEST_IN_KEY)
    if configuration.names is not None and configuration.labels is not None:
        title += f" ({shorten(configuration.labels[vertex], _LONGEST_IN_KEY)})"
    return title


def _columns_and_key(
    configuration: ConfigurationData, positions: Points
) -> tuple[list[list[str]], dict[int, str]]:
    """The columns of text for the nodes, and the key, which has whatever is too long for them.

    A *column* has a text for each vertex: its name, its word, or its number in the key.
    """
    columns = [
        [shorten(text, _LONGEST_IN_KEY) for text in column]
        for column in (configuration.names, configuration.labels)
        if column is not None and any(text != "" for text in column)
    ]
    fits = [max(map(len, column)) <= _LONGEST_IN_NODE for column in columns]
    if columns and all(fits):
        return columns, {}
    order = np.arange(configuration.vertices)
    if not columns or not fits[0]:
        # Numbers run in reading order, so that the node of an entry is easy to find.
        order = np.lexsort((positions.real, -positions.imag.round(3)))
        columns.insert(0, [str(k + 1) for k in np.argsort(order)])
    width = max(map(len, columns[0]))
    entries = ((vertex, [column[vertex] for column in columns]) for vertex in order.tolist())
    key = {v: f"{tag:>{width}}: {' = '.join(rest)}" for v, (tag, *rest) in entries if rest}
    return columns[:1], key


def _node_rows(columns: list[list[str]], minus: Bits | None) -> list[_Rows]:
    """What each node says: its label, any name in small type above it, and any value below."""
    sizes = [_LABEL_SIZE] if len(columns) == 1 else [_NOTE_SIZE, _LABEL_SIZE]
    if minus is not None:
        columns = [*columns, ["−1" if is_minus else "+1" for is_minus in minus]]
        sizes.append(_NOTE_SIZE)
    return [list(zip(texts, sizes, strict=True)) for texts in zip(*columns, strict=True)]


def _stacked(rows: _Rows) -> list[Text]:
    """The rows one above another, centred on the origin."""
    level = (sum(_CAPITAL_HEIGHT * size + _ROW_GAP for _, size in rows) - _ROW_GAP) / 2
    texts = []
    for text, size in rows:
        level -= _CAPITAL_HEIGHT * size
        texts.append(Text(1j * level, text, size, "center", mono=True))
        level -= _ROW_GAP
    return texts


def _radius(rows: list[Text]) -> float:
    """The radius of a node that holds the corners of all these rows."""
    corners = (
        complex(text_width(row.text, row.size, mono=True) / 2, row.at.imag + height * row.size)
        for row in rows
        for height in (0, _CAPITAL_HEIGHT)
    )
    return max(_SMALLEST_RADIUS, max(map(abs, corners)) + _NODE_PADDING)
