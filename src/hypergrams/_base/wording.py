"""Helpers for the text of messages."""

from collections.abc import Sequence
from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction

ON_COMMAND_LINE = ContextVar("on_command_line", default=False)
"""Whether messages are for someone who types flags, and not Python."""

_ITEMS_SHOWN = 5


def plural(noun: str, count: int) -> str:
    """The noun as it is written after this count."""
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """The count with its noun.

    >>> counted(1, "qubit"), counted(15, "context")
    ('1 qubit', '15 contexts')
    """
    return f"{count} {plural(noun, count)}"


def digits(number: int) -> str:
    """All the digits of a number, even past the length at which `str` refuses it."""
    from decimal import Decimal

    return str(Decimal(number))


def roughly(number: int) -> str:
    """A number that may be too large for a float.

    >>> roughly(4**1000)
    'about 1.148e+602'
    """
    from decimal import Decimal

    return f"about {Decimal(number):.3e}"


def some_of(items: Sequence[object], shown: int = _ITEMS_SHOWN) -> str:
    """The first few items, and how many more there are.

    >>> some_of(range(1, 9), 3)
    '1, 2, 3 and 5 more'
    """
    more = f" and {len(items) - shown:,} more" if len(items) > shown else ""
    return ", ".join(map(str, items[:shown])) + more


def option(name: str, value: str | None = None) -> str:
    """An option as the user would type it.

    >>> option("format", "edges")
    'format="edges"'
    """
    if not ON_COMMAND_LINE.get():
        return f"{name}=" if value is None else f'{name}="{value}"'
    from shlex import quote

    flag = "--" + name.replace("_", "-")
    return flag if value is None else f"{flag} {quote(value)}"


def command(name: str) -> str:
    """A command, or the function of the same name."""
    if ON_COMMAND_LINE.get():
        return f"`hypergrams {name}`"
    return f"`hypergrams.{name.replace(' ', '_')}`"


def all_sets() -> str:
    """How the user asks for the degree of every set in a file."""
    how = "`hypergrams degree --each`" if ON_COMMAND_LINE.get() else "`degrees` with each=True"
    return f"{how} takes them all."


def exporting(format: str) -> str:
    """How the user asks for this format to be written."""
    return f"--to {format}" if ON_COMMAND_LINE.get() else f"to_{format}()"


def headline(lower: "int | Fraction", upper: "int | Fraction") -> str:
    """The bounds in one line that never passes an interval off as the degree."""
    if lower < upper:
        return f"{lower} <= degree <= {upper}  (an interval, not the exact degree)"
    return f"degree = {lower}  (exact)" if lower else "degree = 0  (exact: not contextual)"


def assignment_text(*, exact: bool, own: bool) -> str:
    if own:
        return "the given assignment"
    return "an optimal assignment" if exact else "the best assignment found"
