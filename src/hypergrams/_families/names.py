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
    """`usage` has an upper-case placeholder for each argument of `build`."""

    usage: str
    description: str
    build: Callable[..., ConfigurationData]


def _number(text: str, least: int, most: int, meaning: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 9 and least <= int(text) <= most):
        raise InputError(f"{meaning} must be from {least} to {most}, not '{shorten(text)}'.")
    return int(text)


def _qubits(text: str, least: int = 2) -> int:
    return _number(text, least, IMPLIED_QUBITS, "the number of qubits")


def _point(text: str) -> tuple[int, int]:
    word = read_word(text)[1]
    return _qubits(str(len(word))), int(Words.parse([word]).points()[0])


def _centre(text: str) -> tuple[int, int]:
    qubits, centre = _point(text)
    if not centre:
        raise InputError("the identity is not a point.")
    return qubits, centre


def _quadric(qubits: int, base: int) -> ConfigurationData:
    lines = LineSet.quadric(qubits, base)
    if not lines.count:
        raise InputError("an elliptic quadric has lines only from 3 qubits on.")
    return ImpliedConfiguration(lines)


def _elliptic(text: str) -> ConfigurationData:
    return _quadric(*_point("Y".ljust(_qubits(text, 3), "I")))


def _subspaces(text: str, dimension: str) -> ConfigurationData:
    qubits = _qubits(text)
    return subspaces.subspaces(qubits, _number(dimension, 1, qubits - 1, "the dimension"))


FAMILIES = (
    Family("square", "the Mermin-Peres square", classics.square),
    Family("pentagram", "Mermin's pentagram", classics.pentagram),
    Family("doily", "the 15 lines on two qubits", classics.doily),
    Family("two-spread", "the doily without a spread", classics.two_spread),
    Family(
        "two-spread-noncontextual",
        "the same hypergraph with another graph: the paper's S'",
        classics.noncontextual_two_spread,
    ),
    Family("lines:N", "all lines on N qubits", lambda n: _subspaces(n, "1")),
    Family("elliptic:N", "the lines on the elliptic quadric with base point YI...I", _elliptic),
    Family(
        "hyperbolic:N",
        "the lines among the words with an even number of Y",
        lambda n: _quadric(_qubits(n), 0),
    ),
    Family(
        "quadric:WORD",
        "the lines on the quadric with this base point",
        lambda word: _quadric(*_point(word)),
    ),
    Family("perp:WORD", "the lines through a point", lambda word: subspaces.perp(*_centre(word))),
    Family("subspaces:N:K", "the totally isotropic K-spaces on N qubits", _subspaces),
    Family(
        "affine:N",
        "the planes on N qubits, each with one line removed",
        lambda n: subspaces.affine_planes(_qubits(n, 3)),
    ),
    Family(
        "hexagon:classical", "the split Cayley hexagon, embedded classically", hexagon.classical
    ),
    Family("hexagon:skew", "the split Cayley hexagon, embedded skewly", hexagon.skew),
)


def is_name(text: str) -> bool:
    """Whether the text starts as a name does, even if its arguments are wrong."""
    return bool(_candidates(text))


def named(name: str, *, complement: bool = False) -> ConfigurationData:
    head, *arguments = name.lower().split(":")
    try:
        if head == "perp" and complement and len(arguments) == 1:
            configuration = lines_leaving_perp(*_centre(arguments[0]))
        else:
            configuration = _build(name, arguments)
            configuration = other_lines(configuration) if complement else configuration
    except InputError as error:
        raise InputError(f"{shorten(name)}: {error}") from None
    return configuration


def _build(name: str, arguments: list[str]) -> ConfigurationData:
    candidates = _candidates(name)
    for family in candidates:
        slots = family.usage.split(":")[1:]
        if family.usage == name.lower():
            return family.build()
        if len(slots) == len(arguments) and all(slot.isupper() for slot in slots):
            return family.build(*arguments)
    raise InputError(f"write this name as {' or '.join(family.usage for family in candidates)}.")


def _candidates(name: str) -> list[Family]:
    head = name.lower().partition(":")[0]
    return [family for family in FAMILIES if family.usage.partition(":")[0] == head]
