"""From a name such as `elliptic:4` to its configuration."""

from collections.abc import Callable
from dataclasses import dataclass

from hypergrams._algebra.spelling import read_word
from hypergrams._algebra.words import Words
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.limits import IMPLIED_QUBITS
from hypergrams._core.configuration import ConfigurationData, ImpliedConfiguration
from hypergrams._core.lines import LineSet
from hypergrams._families import classics, hexagon, subspaces
from hypergrams._families.complement import lines_leaving_perp, other_lines


@dataclass(frozen=True)
class Family:
    """One kind of named configuration.

    Attributes:
        usage: The name, with an upper-case placeholder for each argument.
        build: Makes the configuration from the text of the arguments.
        build_complement: Likewise for its complement, where that is not all the other lines.
    """

    usage: str
    description: str
    build: Callable[..., ConfigurationData]
    build_complement: Callable[..., ConfigurationData] | None = None


def _number(text: str, least: int, most: int, meaning: str) -> int:
    # The length is checked first, since `int` refuses text of thousands of digits.
    if not (text.isascii() and text.isdigit() and len(text) < 9 and least <= int(text) <= most):
        raise InputError(f"{meaning} must be from {least} to {most}, not '{shorten(text)}'.")
    return int(text)


def _qubits(text: str, least: int = 2) -> int:
    return _number(text, least, IMPLIED_QUBITS, "the number of qubits")


def _point(text: str) -> tuple[int, int]:
    """The number of qubits of a word, and the word as a point; 0 for the identity."""
    word = read_word(text)[1]
    return _qubits(str(len(word))), int(Words.parse([word]).points()[0])


def _centre(text: str) -> tuple[int, int]:
    """`_point`, for a word that must not be the identity."""
    qubits, centre = _point(text)
    if not centre:
        raise InputError("the identity is not a point.")
    return qubits, centre


def _quadric(base: str) -> ConfigurationData:
    lines = LineSet.quadric(*_point(base))
    if not lines.count:
        raise InputError("an elliptic quadric has lines only from 3 qubits on.")
    return ImpliedConfiguration(lines)


def _elliptic(n: str) -> ConfigurationData:
    return _quadric("Y".ljust(_qubits(n, least=3), "I"))


def _hyperbolic(n: str) -> ConfigurationData:
    return _quadric("I" * _qubits(n))


def _subspaces(n: str, k: str) -> ConfigurationData:
    qubits = _qubits(n)
    return subspaces.subspaces(qubits, _number(k, 1, qubits - 1, "the dimension"))


def _affine(n: str) -> ConfigurationData:
    return subspaces.affine_planes(_qubits(n, least=3))


FAMILIES = (
    Family("square", "the Mermin-Peres square", classics.square),
    Family("pentagram", "Mermin's pentagram", classics.pentagram),
    Family("doily", "the 15 lines on two qubits", lambda: subspaces.subspaces(2, 1)),
    Family("two-spread", "the doily without a spread", classics.two_spread),
    Family(
        "two-spread-noncontextual",
        "the same hypergraph with another graph: the paper's S'",
        classics.noncontextual_two_spread,
    ),
    Family("lines:N", "all lines on N qubits", lambda n: _subspaces(n, "1")),
    Family("elliptic:N", "the lines on the elliptic quadric with base point YI...I", _elliptic),
    Family("hyperbolic:N", "the lines among the words with an even number of Y", _hyperbolic),
    Family("quadric:WORD", "the lines on the quadric with this base point", _quadric),
    Family(
        "perp:WORD",
        "the lines through a point",
        lambda word: subspaces.perp(*_centre(word)),
        build_complement=lambda word: lines_leaving_perp(*_centre(word)),
    ),
    Family("subspaces:N:K", "the totally isotropic K-spaces on N qubits", _subspaces),
    Family("affine:N", "the planes on N qubits, each with one line removed", _affine),
    Family(
        "hexagon:classical", "the split Cayley hexagon, embedded classically", hexagon.classical
    ),
    Family("hexagon:skew", "the split Cayley hexagon, embedded skewly", hexagon.skew),
)


def is_name(text: str) -> bool:
    """Whether the text starts as a name does, even if its arguments are wrong."""
    return bool(_candidates(text))


def named(name: str, *, complement: bool = False) -> ConfigurationData:
    """The configuration with this name, or its complement among the lines of W_n."""
    try:
        family, arguments = _look_up(name)
        if complement and family.build_complement is not None:
            return family.build_complement(*arguments)
        configuration = family.build(*arguments)
        return other_lines(configuration) if complement else configuration
    except InputError as error:
        raise InputError(f"{shorten(name)}: {error}") from None


def _look_up(name: str) -> tuple[Family, list[str]]:
    """The family whose usage the name fits, and the text of each argument."""
    candidates, arguments = _candidates(name), name.lower().split(":")[1:]
    for family in candidates:
        slots = family.usage.split(":")[1:]
        if family.usage == name.lower():
            return family, []
        if len(slots) == len(arguments) and all(slot.isupper() for slot in slots):
            return family, arguments
    raise InputError(f"write this name as {' or '.join(family.usage for family in candidates)}.")


def _candidates(name: str) -> list[Family]:
    """The families that agree with the name up to its first colon."""
    head = name.lower().partition(":")[0]
    return [family for family in FAMILIES if family.usage.partition(":")[0] == head]
