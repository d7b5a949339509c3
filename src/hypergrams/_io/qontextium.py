"""The configurations that Qontextium's flags stand for.

A solution code is about particular words, so the first of each family is the one it builds.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np

from hypergrams._algebra import points as geometry
from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError, shorten
from hypergrams._core.configuration import ConfigurationData
from hypergrams._families.complement import other_lines
from hypergrams._families.names import named
from hypergrams._families.subspaces import from_point_table
from hypergrams._io.solution_code import word
from hypergrams._io.source import load

_IMPORTS = {"assignment": ["FILE"], "hypergram": ["HFILE", "GFILE"], "gram": ["GFILE"]}


def imported(kind: str, *files: str) -> ConfigurationData:
    if len(files) != len(_IMPORTS.get(kind, ())) or not files:
        forms = ", or ".join(" ".join([name, *slots]) for name, slots in _IMPORTS.items())
        raise InputError(f"--import takes {forms}; not '{shorten(' '.join([kind, *files]))}'.")
    if kind == "hypergram":
        return load(files[0], graph=files[1], format="hypergraph")
    return load(files[0], contexts="all" if kind == "gram" else None)


def family(kind: str, size: str, complement: bool) -> Iterator[ConfigurationData]:
    """Every perp set, or every quadric of one kind, by the number of its point."""
    # The name checks the number of qubits.
    qubits = named(f"{'lines' if kind == 'perpset' else kind}:{size}").qubits or 0
    for number in range(4**qubits):
        point = word(number, qubits)
        if kind == "perpset" and number:
            yield named(f"perp:{point}", complement=complement)
        elif kind != "perpset" and point.count("Y") % 2 == (kind == "elliptic"):
            yield named(f"quadric:{point}", complement=complement)


def hexagons(embedding: str, complement: bool) -> Iterator[ConfigurationData]:
    """Every copy of one embedding: its orbit under the symplectic group."""
    first = named(f"hexagon:{embedding}")
    assert first.labels is not None
    mirrored = Words.parse([label[::-1] for label in first.labels]).points()
    for lines in _orbit(mirrored[first.system.members].reshape(-1, 3)):
        copy = from_point_table(3, lines)
        yield other_lines(copy) if complement else copy


def _orbit(lines: Indices) -> Iterator[Indices]:
    # The transvections in these points generate the group.
    centres = Words.parse(["XII", "ZII", "IXI", "IZI", "IIX", "IIZ", "ZZI", "IZZ"]).points()
    seen, queue = {_key(lines)}, deque([lines])
    while queue:
        yield (lines := queue.popleft())
        for centre in centres.tolist():
            image = lines ^ centre * geometry.anticommute(3, lines, centre)
            if (key := _key(image)) not in seen:
                seen.add(key)
                queue.append(image)


def _key(lines: Indices) -> bytes:
    return np.sort(lines.min(axis=1) << 6 | lines.max(axis=1)).tobytes()
