"""Bell inequalities that sum Pauli words, with one party for each qubit.

A local strategy gives a value to each letter on each qubit, so each signed word is a context.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from . import costs, pauli
from .algebra import characters, echelon
from .budget import Budget
from .configuration import Configuration, require_no_repeat
from .errors import require
from .fields import LARGEST, Fields, as_integer, as_list, as_text
from .pauli import Array
from .systems import Group, Listed, letters_of

MOST_GENERATORS = 1024
_TABLE_GENERATORS = 14


def read_inequality(fields: Fields, budget: Budget) -> Configuration:
    require(fields["bell"] in ("sum", "group"), "E1", '\'bell\' must be "sum" or "group"')
    identity = as_integer(fields["identity"], "'identity'", -LARGEST)
    texts = [as_text(text, "a word", "+-IXYZ") for text in as_list(fields["words"], "'words'")]
    signed = bool(texts) and all(text.startswith(("+", "-")) for text in texts)
    require(signed, "E2", "there must be words, each with its sign")
    qubits = len(texts[0]) - 1
    budget.charge(costs.observables(len(texts), qubits))
    words = pauli.parse([as_text(text[1:], "a word", "IXYZ", qubits) for text in texts])
    negative = np.array([text[0] == "-" for text in texts])
    if fields["bell"] == "group":
        require(identity == 1, "E6", "a group holds the identity once, so 'identity' must be 1")
        system: Group | Listed = _group(qubits, words, negative, budget)
        description = "the Bell inequality of a stabilizer group"
    else:
        system, description = _sum(qubits, words, negative, budget), "a Bell inequality of words"
    return Configuration(system, description, qubits, texts, identity=identity)


def _sum(qubits: int, words: Array, negative: Array, budget: Budget) -> Listed:
    """The observables are the letters that occur, in the order of their numbers."""
    budget.charge(costs.contexts(len(words), len(words) * qubits))
    contexts = letters_of(words, qubits)
    renumbered = {old: new for new, old in enumerate(sorted(set(chain.from_iterable(contexts))))}
    contexts = [tuple([renumbered[old] for old in context]) for context in contexts]
    system = Listed(len(renumbered), contexts, negative.tolist())
    require_no_repeat(system)
    return system


def _group(qubits: int, words: Array, negative: Array, budget: Budget) -> Group:
    require(len(words) <= MOST_GENERATORS, "E3", "there are too many generators")
    budget.charge(costs.signs(1, len(words), words.shape[1]))
    commute = not any(pauli.anticommute(words, word).any() for word in words)
    require(commute, "E4", "two generators anticommute")
    require(are_independent(words, budget), "E5", "a product of generators is 1 or -1")
    return Group(qubits, words, negative)


def are_independent(words: Array, budget: Budget) -> bool:
    rows = (int.from_bytes(word.tobytes()) for word in words)
    return len(echelon(rows, len(words), 64 * words.shape[1], budget)) == len(words)


def are_the_same(first: Configuration, second: Configuration) -> bool:
    """Whether two Bell inequalities have the same terms."""
    ours, theirs = first.system, second.system
    if first.identity is None or second.identity is None or first.qubits != second.qubits:
        return False
    if isinstance(ours, Group) and isinstance(theirs, Group):
        return len(ours.generators) == len(theirs.generators) and _generates(ours, theirs)
    return type(ours) is type(theirs) and terms(first) == terms(second)


def terms(inequality: Configuration) -> list[str]:
    """A line for each word and for the identity, in order, as the fingerprint hashes them."""
    system, unit = inequality.system, inequality.unit
    weights = [system.weight(k) for k in range(system.size)] if isinstance(system, Listed) else None
    lines = [
        f"{word} {'generator' if weights is None else weights[k] * unit}\n"
        for k, word in enumerate(inequality.names or [])
    ]
    return sorted([*lines, f"identity {(inequality.identity or 0) * unit}\n"])


def _generates(group: Group, other: Group) -> bool:
    """Whether each generator of `other`, with its sign, is an element of `group`."""
    words = np.concatenate([group.generators, other.generators])
    negative = np.concatenate([group.negative, other.negative])
    for k in range(len(group.generators)):
        # Multiply by this generator every later word that has its lowest bit.
        limb = np.flatnonzero(words[k])[0]
        bit = int(words[k, limb]) & -int(words[k, limb])
        later = k + 1 + np.flatnonzero(words[k + 1 :, limb] & np.uint64(bit))
        words[later], negative[later] = pauli.signed_product(
            words[later], negative[later], words[k], negative[k]
        )
    rest = slice(len(group.generators), None)
    return not (words[rest].any() or negative[rest].any())


def violated_elements(group: Group, minus: Array, budget: Budget) -> int:
    """Multiply out every element, and compare its sign with the values of its letters."""
    # For each letter, the word that has it on the qubits where its value is -1.
    marked = pauli.parse(
        ["".join(letter if bit else "I" for bit in minus[k::3]) for k, letter in enumerate("XYZ")]
    )
    return sum(
        int(np.count_nonzero(pauli.odd_in_letters(elements, marked) != negative))
        for elements, negative in _elements(group, budget)
    )


def negative_elements(group: Group, budget: Budget) -> Array:
    """Which contexts have the sign -1."""
    return np.concatenate([negative for _, negative in _elements(group, budget)])[1:]


def _elements(group: Group, budget: Budget) -> Iterator[tuple[Array, Array]]:
    """The words and signs of all the elements in their order, a batch at a time."""
    budget.charge(costs.group_elements(group.size, group.generators.shape[1]))
    split = _TABLE_GENERATORS
    table, signs = pauli.all_products(group.generators[:split], group.negative[:split])
    others = pauli.all_products(group.generators[split:], group.negative[split:])
    for word, sign in zip(*others, strict=True):
        yield pauli.signed_product(table, signs, word, sign)


def independent_letters(group: Group, budget: Budget, enough: int) -> list[Array]:
    """For each letter that is independent of the later ones, which contexts hold it.

    It stops once it has `enough`. The contexts of a group are too long to list.
    """
    budget.charge(costs.group_letters(group.size, group.qubits))
    letters = pauli.spell(group.generators, group.qubits).T
    bits = 2 ** np.arange(len(group.generators))
    elements = np.arange(1, group.size + 1)
    basis: dict[int, int] = {}
    found: list[Array] = []
    for own in letters[::-1]:
        masks = np.array([bits[np.isin(own, list(pair))].sum() for pair in (b"XY", b"YZ")])
        x, z = characters(masks, elements) < 0
        for holds in z & ~x, x & z, x & ~z:
            column = int.from_bytes(np.packbits(holds).tobytes())
            while (highest := column.bit_length()) in basis:
                column ^= basis[highest]
            if column:
                basis[highest] = column
                found.append(holds)
        if len(found) >= enough:
            break
    return found[::-1]
