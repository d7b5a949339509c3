"""Formulas for outside solvers. Variable k is true when observable k has the value -1."""

from collections.abc import Iterator
from functools import cache
from itertools import chain, product

import numpy as np

from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergraph import ParitySystem
from hypergrams._io import quoting
from hypergrams._io.subject import Subject, as_configuration

_WIDTH = 4  # A parity of this many variables takes 8 clauses; longer ones are cut into a chain.
_BLOCK = 1 << 12
LEGEND = "c A variable is true when its observable has the value -1.\n"


def write_xor(subject: Subject) -> Iterator[str]:
    """One parity clause for each context: satisfiable exactly when the degree is 0."""
    configuration = as_configuration(subject)
    system = configuration.system
    clauses = (
        ("x" if negative else "x-") + " ".join(map(str, context)) + " 0\n"
        for context, negative in _contexts(system)
    )
    return chain(_legend(configuration), [f"p cnf {system.vertices} {len(system)}\n"], clauses)


def write_wcnf(subject: Subject) -> Iterator[str]:
    """Weighted MaxSAT, whose least cost is the degree.

    After the observables comes one variable for each context, true when it is unsatisfied.
    """
    configuration = as_configuration(subject)
    system = configuration.system
    terms = system.sizes + 1
    # Each link replaces three terms by a new variable, their parity. A parity of k terms takes
    # 2^(k - 1) hard clauses, and each context also has one soft clause.
    links = np.maximum(0, (terms - _WIDTH + 1) // 2)
    clauses = int((links * 2 ** (_WIDTH - 1) + 2 ** (terms - 2 * links - 1) + 1).sum())
    if clauses > limits.WCNF_CLAUSES:
        raise InputError(
            f"This would write {clauses:,} clauses, and the limit is {limits.WCNF_CLAUSES:,}."
        )
    variables, top = (
        system.vertices + len(system) + int(links.sum()),
        configuration.total_weight + 1,
    )
    header = f"p wcnf {variables} {clauses} {top}\n"
    if configuration.unit != 1:
        header = f"c A cost of 1 stands for a weight of {configuration.unit}.\n{header}"
    return chain(_legend(configuration), [header], _clauses(system, top))


def _clauses(system: ParitySystem, top: int) -> Iterator[str]:
    """For each context, hard clauses of weight `top`, and a soft one that asks for it to hold."""
    link, weights = system.vertices + len(system), iter(system.context_weights().tolist())
    for violated, (context, negative) in enumerate(_contexts(system), system.vertices + 1):
        terms = [violated, *reversed(context)]
        while len(terms) > _WIDTH:
            link += 1
            yield _parity(_WIDTH, False).format(top, *terms[1 - _WIDTH :], link)
            terms[1 - _WIDTH :] = [link]
        yield _parity(len(terms), negative).format(top, *reversed(terms))
        yield f"{next(weights)} -{violated} 0\n"


@cache
def _parity(count: int, odd: bool) -> str:
    """A template with one hard clause against each assignment of the other parity.

    Its field 0 is the weight, and the fields from 1 to `count` are the variables.
    """
    return "".join(
        "{0} " + "".join(f"{sign}{{{k}}} " for k, sign in enumerate(signs, 1)) + "0\n"
        for signs in product(("", "-"), repeat=count)
        if signs.count("-") % 2 != odd
    )


def _contexts(system: ParitySystem) -> Iterator[tuple[list[int], bool]]:
    """The variables of each context, and whether it is negative."""
    for start in range(0, len(system), _BLOCK):
        offsets = system.offsets[start : start + _BLOCK + 1]
        variables = (system.members[offsets[0] : offsets[-1]] + 1).tolist()
        cuts = (offsets - offsets[0]).tolist()
        for k, negative in enumerate(system.negative[start : start + _BLOCK].tolist()):
            yield variables[cuts[k] : cuts[k + 1]], negative


def _legend(configuration: ConfigurationData) -> Iterator[str]:
    yield LEGEND
    for variable, name in enumerate(configuration.observables, 1):
        yield f"c {variable} {quoting.for_comment(name)}\n"
