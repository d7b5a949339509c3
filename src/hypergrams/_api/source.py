"""`load`: from whatever a user has to a configuration."""

import os
from collections.abc import Iterable, Mapping
from typing import IO, Any, TypeAlias

from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.hypergram import Hypergram, unwrap_hypergram
from hypergrams._api.result import Result
from hypergrams._core.building import Rule
from hypergrams._io import source as sources

Source: TypeAlias = (
    Configuration
    | Hypergram
    | str  # A name, a path, or the text of a file.
    | bytes
    | os.PathLike[str]
    | IO[str]
    | IO[bytes]
    | Mapping[str, Any]  # Shaped like the JSON files.
    | Iterable[Any]  # Contexts, observables, a matrix or a NetworkX graph.
)


def load(
    source: Source,
    *,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
) -> Configuration:
    """The configuration that a name, a file or a Python object stands for.

    Args:
        source: A name such as "lines:3"; a path, or "-" for standard input; an open file; the text
            of a file; contexts as lists of strings or of Stim, Qiskit or Cirq Paulis; a dictionary
            like the JSON files; a NetworkX graph; or a numpy or scipy matrix.
        complement: Take the other lines on these qubits.
        graph: The anticommutations, if the source is a bare hypergraph.
        contexts: "lines" or "all": the contexts to give bare observables or a bare graph.
        format: Chooses where there are two readings. The error names the choices.

    >>> load("XX YY ZZ\\nxi, ix, xx").signs
    (-1, 1)
    >>> len(load(["XI", "IX", "XX", "IZ", "XZ"], contexts="lines").contexts)
    2
    """
    given = unwrap_source(source)
    data = sources.load(
        given, complement=complement, graph=unwrap_source(graph), contexts=contexts, format=format
    )
    if isinstance(source, Configuration) and data is given:
        return source
    origin = None
    if isinstance(source, str) and contexts is None and sources.is_family_name(source):
        origin = f"{source} --complement" if complement else source
    return wrap_configuration(data, origin)


def configuration_of(source: Result | Source) -> Configuration:
    """What a result is about, or else what `load` gives."""
    return source.configuration if isinstance(source, Result) else load(source)


def unwrap_source(source: Source | None) -> object:
    """The source as the readers take it: they know the core data, and not the public classes."""
    if isinstance(source, Configuration):
        return unwrap_configuration(source)
    return unwrap_hypergram(source) if isinstance(source, Hypergram) else source
