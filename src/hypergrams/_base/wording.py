"""Helpers for the text of messages."""


def plural(noun: str, count: int) -> str:
    """The noun as it is written after this count."""
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """The count with its noun.

    >>> counted(1, "qubit"), counted(15, "context")
    ('1 qubit', '15 contexts')
    """
    return f"{count} {plural(noun, count)}"
