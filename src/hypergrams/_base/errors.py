"""The errors and the warning that hypergrams raises."""

import warnings
from contextvars import ContextVar

KEPT_WARNINGS: ContextVar[list[str] | None] = ContextVar("kept_warnings", default=None)
"""In a worker process, whose warnings nobody would see: the list that takes them back."""


class InputError(ValueError):
    """Input that breaks a rule. The message names the place and the rule.

    >>> import hypergrams
    >>> try:
    ...     hypergrams.load("lines:1")
    ... except InputError as error:
    ...     print(error)
    lines:1: the number of qubits must be from 2 to 12, not '1'.
    """


class WrongTypeError(InputError, TypeError):
    """An argument of the wrong type."""


class StoppedError(InputError):
    """A stop that came before there was any result."""


class SeveralSetsError(InputError):
    """A file with several sets, of which none was chosen. `keys` are the names that choose them."""

    def __init__(self, message: str, keys: list[str] | None = None) -> None:
        super().__init__(message)
        self.keys = keys or []


class ClusterLostError(InputError):
    """The cluster failed during a run. What it had returned by then still stands."""


class InputWarning(UserWarning):
    """Input that was accepted, but may not be what its author meant.

    >>> import hypergrams, warnings
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     repeated = hypergrams.load([["XX", "YY", "ZZ"], ["ZZ", "XX", "YY"]])
    >>> len(repeated.contexts), caught[0].category is InputWarning
    (1, True)
    """


class CertificateError(ValueError):
    """A certificate that does not prove what it claims. The message says what failed.

    >>> import hypergrams
    >>> _ = hypergrams.degree("square", certificate="square.json")
    >>> try:
    ...     hypergrams.load_certificate("square.json", "doily")
    ... except CertificateError:
    ...     print("This proves nothing about the doily.")
    This proves nothing about the doily.
    """


class SelfCheckError(CertificateError):
    """The checker rejects a run's own result. That is a failure of ours, and not a verdict."""


class NotAssignableError(ValueError):
    """A hypergram that no Pauli observables can label.

    Attributes:
        vertex: A vertex that anticommutes with an odd number of the vertices of `context`.
        context: That context.

    >>> import hypergrams
    >>> try:
    ...     hypergrams.label(hypergrams.Hypergram([[1, 2, 3], [1, 4, 5]], [[3, 5]]))
    ... except NotAssignableError as error:
    ...     print(error.vertex, error.context)
    5 (1, 2, 3)
    """

    def __init__(self, vertex: int | str, context: tuple[int | str, ...], hint: str = "") -> None:
        super().__init__(vertex, context)
        self.vertex = vertex
        self.context = context
        self._hint = hint

    def __str__(self) -> str:
        verdict = (
            f"Not assignable: vertex {self.vertex} anticommutes with an odd number of the vertices"
            f" of context {{{', '.join(map(str, self.context))}}}."
        )
        return f"{verdict} {self._hint}" if self._hint else verdict


class NoWordsError(NotAssignableError):
    """A parity system that no Pauli words satisfy. `vertex` and `context` are the witness's first.

    Attributes:
        contexts: Equations in which each variable comes an even number of times. Whatever words
            commute within the system's equations, the products of these multiply to 1.
        signs: Theirs, which multiply to -1.
    """

    def __init__(self, contexts: tuple[tuple[int | str, ...], ...], signs: tuple[int, ...]) -> None:
        super().__init__(contexts[0][0], contexts[0])
        self.args, self.contexts, self.signs = (contexts, signs), contexts, signs

    def __str__(self) -> str:
        shown = [
            " ".join(map(str, c)) + f" = {sign:+}"
            for c, sign in zip(self.contexts, self.signs, strict=True)
        ]
        more = f"; and {len(shown) - 12:,} more" if len(shown) > 12 else ""
        return (
            "No Pauli words satisfy this system. If the words of each equation commute and multiply"
            f" to a sign, the products of these multiply to +1, but their signs to -1:"
            f" {'; '.join(shown[:12])}{more}. Other quantum strategies are not ruled out,"
            " such as those that need a particular state."
        )


def warn(message: str) -> None:
    if (kept := KEPT_WARNINGS.get()) is not None:
        kept.append(message)
    else:
        warnings.warn(message, InputWarning, stacklevel=3)


def shorten(text: object, width: int = 48) -> str:
    """Cut the user's own text down to what an error message can show."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text)[: width + 1])
    return shown if len(shown) <= width else shown[: width - 3] + "..."
