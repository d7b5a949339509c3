"""Warnings about what comes with the counts and does not enter the score."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np

from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._base.wording import plural, some_of
from hypergrams._io.counts.outcomes import ERROR, MEAN, RATE, Entry, unwrapped, whole_count

TOTALS = "shots", "total"  # The headings or keys that say how many shots a setting had.


def warn_of_keys(entries: list[Entry], origin: str) -> None:
    """Name the keys that stand beside counts or beside a mean, and are not read."""
    keys: list[object] = []
    for entry in entries:
        keys += entry.unread
        if _is_mean(entry.outcomes):
            keys += [key for key in entry.outcomes if not _names_a_figure(key)]
    warn_left_out(dict.fromkeys(map(str, keys)), "key", origin)


def warn_left_out(names: Iterable[object], noun: str, origin: str) -> None:
    """Name these keys or columns, if there are any."""
    if shown := [f"'{shorten(name)}'" for name in names]:
        warn(f"{origin}: left out the {plural(noun, len(shown))} {some_of(shown)}.")


def warn_of_totals(entries: list[Entry]) -> None:
    """Name the first stated number of shots that is not the number counted."""
    for entry in entries:
        if not entry.totals:
            continue
        counted = _shots(entry.outcomes)
        if counted is None:
            warn(f"{entry.place}: left out the number of shots, here and in any later entry.")
            return
        for stated in entry.totals:
            if str(stated).removesuffix(".0") != str(counted):
                warn(
                    f"{entry.place}: the number of shots is given as '{shorten(stated)}', but the"
                    f" counts add up to {counted}. The score is of those counted. If shots were"
                    " discarded, neither the bound nor the p-value applies to it."
                )
                return


def _is_mean(outcomes: object) -> bool:
    return isinstance(outcomes, Mapping) and any(map(_names_a_figure, outcomes))


def _names_a_figure(key: object) -> bool:
    return any(kind.fullmatch(str(key).lower()) for kind in (MEAN, RATE, ERROR))


def _shots(outcomes: object) -> int | None:
    """None for a mean, and for outcomes that the scoring will refuse with its own reason."""
    found = unwrapped(outcomes)
    if isinstance(found, list | tuple) or (isinstance(found, np.ndarray) and found.ndim):
        return len(found)
    if isinstance(found, Mapping) and not _is_mean(found):
        with suppress(InputError):
            return sum(map(whole_count, found.values()))
    return None
