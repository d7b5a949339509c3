"""Finding the contexts of one configuration among those of another."""

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._analysis.unsatisfied import vertex_of
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import option
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.rules import first_copies


def highlighted_contexts(source: ConfigurationData, other: ConfigurationData) -> Bits:
    """Which contexts of the source are those of the other, whatever their signs and weights."""
    rule = f"Every context of {option('highlight')} must be a context of the source."
    # `vertex_of` takes time in proportion to the vertices, so exact names are looked up first.
    exact = {str(name): vertex for vertex, name in enumerate(source.observables)}
    try:
        image = np.array(
            [exact[n] if n in exact else vertex_of(source, n) for n in map(str, other.observables)]
        )
    except InputError as error:
        raise InputError(f"{rule} {error}") from None
    ours, theirs = source.system, other.system
    offsets = np.concatenate([ours.offsets, theirs.offsets[1:] + ours.offsets[-1]])
    members = np.concatenate([ours.members, image[theirs.members]])
    first = first_copies(Hypergraph(ours.vertices, offsets, members))
    found = first[len(ours) :]
    missing = np.flatnonzero(found >= len(ours))
    if len(missing):
        names = " ".join(str(other.observables[v]) for v in theirs.context(missing[0]))
        raise InputError(
            f"{rule} The source lacks {len(missing):,} of the {len(theirs):,}; the first is"
            f" {shorten(names)}."
        )
    # A parity system may have a context once with each sign, and then both are marked.
    return np.isin(first[: len(ours)], found)
