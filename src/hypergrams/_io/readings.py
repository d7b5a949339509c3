"""Choosing among the ways in which an input can be read: only one may fit."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergram import HypergramData
from hypergrams._io.found import Found, Terms
from hypergrams._io.request import Request
from hypergrams._io.subject import Subject

Readings = dict[tuple[str, ...], str]
"""What each choice of --format would mean."""


class Proposal(NamedTuple):
    """One way to read an input. `read` raises InputError if it does not fit."""

    choices: tuple[str, ...]  # What --format would say for it.
    description: str
    read: Callable[[Request], Found]


def only_fit(proposals: Sequence[Proposal], request: Request, what: str = "This") -> Found:
    """What the proposals that fit agree on. If none fits, the error is that of the first."""
    fits: list[tuple[Proposal, Found, Request]] = []
    errors = []
    for proposal in proposals:
        trial = request.trial()
        try:
            found = proposal.read(trial)
        except InputError as error:
            errors.append(error)
            continue
        if not any(_same(found.subject, earlier.subject) for _, earlier, _ in fits):
            fits.append((proposal, found, trial))
    if not fits:
        raise errors[0]
    if len(fits) > 1:
        readings = {proposal.choices: proposal.description for proposal, _, _ in fits}
        raise undecided(what, readings, request)
    _, found, trial = fits[0]
    request.account.add(trial.account)
    return found


def undecided(what: str, readings: Readings, request: Request) -> InputError:
    """The error for ambiguous input."""
    ways = (f"{meaning} ({request.advice(*choices)})" for choices, meaning in readings.items())
    return InputError(f"{what} can be read as {', or as '.join(ways)}. Choose one.")


def _same(first: Subject | Terms, second: Subject | Terms) -> bool:
    if isinstance(first, Terms) or isinstance(second, Terms):
        return False
    if isinstance(first, ConfigurationData):
        return isinstance(second, ConfigurationData) and first.same(second)
    if isinstance(second, ConfigurationData):
        return False
    if first.names != second.names or not np.array_equal(first.gram, second.gram):
        return False
    if isinstance(first, HypergramData) and isinstance(second, HypergramData):
        return first.contexts.same(second.contexts)
    return type(first) is type(second)
