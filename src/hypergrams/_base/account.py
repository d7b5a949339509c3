"""The account of one input: each part that was left out, and each warning."""

from dataclasses import dataclass, field

from hypergrams._base.errors import warn


@dataclass
class Account:
    """Its warnings wait for `settle`, since a file may be read in several ways."""

    ignored: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def ignore(self, part: str, warning: str | None = None) -> None:
        """Enter a part that is not used. One that could be data needs a `warning` too."""
        self.ignored.append(part)
        if warning is not None:
            self.warn(warning)

    def warn(self, message: str) -> None:
        """Note that the input may not mean what it is taken to mean."""
        self.warnings.append(message)

    def add(self, other: "Account") -> None:
        for part in other.ignored:
            self.ignore(part)
        for message in other.warnings:
            self.warn(message)

    def settle(self) -> None:
        """Give the warnings, now that this is the reading that counts."""
        for message in self.warnings:
            warn(message)


class _AtOnce(Account):
    def ignore(self, part: str, warning: str | None = None) -> None:
        if warning is not None:
            warn(warning)

    def warn(self, message: str) -> None:
        warn(message)


AT_ONCE: Account = _AtOnce()
"""For an input that has only one reading. It keeps nothing, and warns at once."""
