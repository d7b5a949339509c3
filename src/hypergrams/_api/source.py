"""`load`: from whatever a user has to a configuration."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import IO, Any, TypeAlias

from hypergrams._algebra.gf2 import Bits
from hypergrams._api.configuration import Configuration, unwrap_configuration, wrap_configuration
from hypergrams._api.hypergram import Hypergram, unwrap_hypergram
from hypergrams._api.result import Result, unwrap_result, wrap_result
from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.result import ResultData
from hypergrams._io import formats
from hypergrams._io import source as sources
from hypergrams._io.choices import KEY, MEANINGS, NUMBERED, ORIGINS, SHEET
from hypergrams._io.subject import Subject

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
FORMAT_NAMES = ", ".join(formats.READABLE)
FORMAT_CHOICES = ", ".join([*MEANINGS, NUMBERED, *ORIGINS, f"{SHEET}NAME", f"{KEY}NAME"])
Weights: TypeAlias = str | Iterable[Any]
Assignment: TypeAlias = Mapping[Any, int] | Iterable[int] | str | os.PathLike[str]
"""A value for each observable: by name, in the order of the observables, or in a file."""


def load(
    source: Source,
    *,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Configuration:
    """The configuration that a name, a file or a Python object stands for.

    Args:
        source: A name such as "lines:3"; a path, or "-" for standard input; an open file; the text
            of a file; contexts as lists of strings or of Stim, Qiskit or Cirq Paulis; a dictionary
            like the JSON files; a NetworkX graph; or a numpy or scipy matrix.
        complement: Take the other lines on these qubits.
        graph: The anticommutations, if the source is a bare hypergraph.
        contexts: "lines" or "all": the contexts to give bare observables or a bare graph.
        format: Names the format, which is then read strictly, or chooses among several readings.
            The error for an ambiguous source names the choices.
        weights: The name of the column or key that holds a weight for each context; or a list of
            the weights, as integers, decimals or fractions. The degree is then the least total
            weight that an assignment violates.

    The functions that take a source take these five options too; `bell`, only the last two.

    >>> load("XX YY ZZ\\nxi, ix, xx").signs
    (-1, 1)
    >>> len(load(["XI", "IX", "XX", "IZ", "XZ"], contexts="lines").contexts)
    2
    """
    given = unwrap_source(source)
    data, reading = sources.load(
        given,
        complement=complement,
        graph=unwrap_source(graph),
        contexts=contexts,
        format=format,
        weights=weights,
    )
    if isinstance(source, Configuration) and data is given:
        return source
    origin = None
    if (
        isinstance(source, str)
        and contexts is None
        and weights is None
        and sources.is_family_name(source)
    ):
        origin = f"{source} --complement" if complement else source
    return wrap_configuration(data, origin, reading)


def configuration_of(source: Result | Source, **options: Any) -> Configuration:
    """What a result is about, or else what `load` gives with these options."""
    if not isinstance(source, Result):
        return load(source, **options)
    refuse_options(options, "A result is read already")
    return source.configuration


def refuse_options(options: Mapping[str, Any], why: str) -> None:
    """Refuse the options of `load` where there is nothing to read."""
    for name, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"{why}, so {option(name)} does not apply.")


def subject_of(source: Source, *, graph: Source | None = None, **options: Any) -> Subject:
    """As `load`, but without labelling: the core data of a configuration, hypergram or graph."""
    return sources.read(unwrap_source(source), graph=unwrap_source(graph), **options)[0]


def assignment_of(assignment: Assignment, configuration: Configuration) -> Bits:
    """Which observables the user's own assignment gives the value -1."""
    from hypergrams._io.assignment import read

    return read(assignment, unwrap_configuration(configuration))


def with_assignment(source: Result | Configuration, assignment: Assignment) -> Result:
    """The upper bound that the user's own assignment gives, beside the source's lower bound."""
    configuration = configuration_of(source)
    data, minus = unwrap_configuration(configuration), assignment_of(assignment, configuration)
    if isinstance(source, Result):
        result = replace(unwrap_result(source), minus=minus, upper=data.violated(minus))
    else:
        result = ResultData(
            configuration=data,
            lower=0,
            upper=data.violated(minus),
            argument={"kind": "trivial"},
            reason="no count is below zero",
            minus=minus,
        )
    return wrap_result(result, configuration)


def unwrap_source(source: Source | None) -> object:
    """The source as the readers take it: they know the core data, and not the public classes."""
    if isinstance(source, Configuration):
        return unwrap_configuration(source)
    return unwrap_hypergram(source) if isinstance(source, Hypergram) else source
