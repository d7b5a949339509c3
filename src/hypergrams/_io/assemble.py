"""From what a reader found to a configuration, a hypergram or a graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from hypergrams._algebra.gf2 import Indices
from hypergrams._algebra.spelling import Spelling, densely, first_qubits, spell_all
from hypergrams._base.errors import InputError, shorten, warn
from hypergrams._core import building, listing, rules
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.listing import Name
from hypergrams._core.rules import Place
from hypergrams._io import graphs
from hypergrams._io.request import Request, two_readings

if TYPE_CHECKING:
    from hypergrams._io.request import Found

CHOOSE_CONTEXTS = (
    "Choose them with --contexts lines (commuting triples) or --contexts all (commuting sets of"
    " every size)."
)
HAS_GRAPH = "This has its own anticommutations, so --graph does not apply."


@dataclass(frozen=True)
class Observables:
    """A list for contexts to index; `first` is the number of its first word, where it is known."""

    words: Sequence[object]
    place: Place
    first: int | None


def words(
    found: Sequence[object], contexts: Hypergraph, place: Place, signs: Any, request: Request
) -> ConfigurationData:
    """Contexts whose members index `found`. `signs` has 1, -1 or 0 for each, or is None."""
    _require_words_wanted(request)
    if request.rule is not None:
        return bare(found, listing.token_place(contexts, place), request)
    found = _dense(found, listing.token_place(contexts, place), request)
    try:
        configuration = building.from_tokens(found, contexts, place, signs)
    except InputError as error:
        if len(contexts) == 1 and len(found) > 4 and "anticommute" in str(error):
            raise InputError(f"{error} Bare observables need --contexts lines or all.") from None
        raise
    if _is_grid(configuration):
        warn(
            f"{request.name + ': the' if request.name else 'The'} columns of this grid are contexts"
            " too, but only its rows are read. For both, use --contexts all, or add the columns."
        )
    return configuration


def bare(found: Sequence[object], place: Place, request: Request) -> ConfigurationData:
    """Observables without contexts. `place` takes the index of one."""
    _require_words_wanted(request)
    if not found:
        raise InputError("There are no observables.")
    found = _dense(found, place, request)
    if request.rule is None:
        listing.read_words(found, place)
        raise InputError(f"These are bare observables, with no contexts. {CHOOSE_CONTEXTS}")
    return building.among_tokens(found, request.rule, place)


def indexed(
    observables: Observables, lists: Hypergraph, place: Place, signs: Any, request: Request
) -> ConfigurationData:
    """Contexts whose members are the numbers of observables."""
    found = _dense(observables.words, observables.place, request)
    if request.rule is not None:
        return bare(found, observables.place, request)
    if not len(found) or not len(lists.members):
        raise InputError("There are no observables." if len(lists) else "There are no contexts.")
    listing.read_words(found, observables.place)
    readings, errors = [], []
    for first in origins(lists, len(found), observables.first, place):
        shifted = Hypergraph(len(found), lists.offsets, (lists.members - first).astype(np.int32))
        contexts, kept = shifted.trimmed()
        try:
            used = [found[index] for index in kept.tolist()]
            readings.append((words(used, contexts, place, signs, request), shifted.degrees))
        except InputError as error:
            errors.append(InputError(f"{error} (The indices count from {first}.)"))
    if len(readings) > 1:
        raise undecided_origin()
    if not readings:
        raise errors[-1]
    configuration, degrees = readings[0]
    listing.used_vertices(degrees, lambda index: _shown(found[index]))
    return configuration


def origins(lists: Hypergraph, count: int, first: int | None, place: Place) -> list[int]:
    """The numbers from which indices into `count` things can count."""
    least, most = int(lists.members.min()), int(lists.members.max())
    choices = [first] if first is not None else [0] if least == 0 else [1] if most >= count else []
    for start in choices:
        outside = (lists.members < start) | (lists.members >= start + count)
        if outside.any():
            entry = int(np.argmax(outside))
            raise InputError(
                f"{place(lists.owners()[entry])}: there is no observable {lists.members[entry]};"
                f" they are numbered from {start} to {start + count - 1}."
            )
    return choices or ([0, 1] if least > 0 else origins(lists, count, 0, place))


def undecided_origin() -> InputError:
    return two_readings("The indices", from0="counting from 0", from1="counting from 1")


def vertices(
    names: Sequence[Name],
    contexts: Hypergraph,
    place: Place,
    signs: Sequence[int] | None,
    request: Request,
    *,
    decided: bool = False,
) -> "Found":
    """Rows of vertices. With `decided`, they are known to be contexts, even if all are pairs."""
    if not len(contexts.members):
        rules.check_shape(contexts, str, place)
    texts = [vertex for vertex, name in enumerate(names) if isinstance(name, str)]
    if request.name and len(texts) == 1 and len(names) > 3 and contexts.degrees[texts[0]] == 1:
        where = listing.token_place(contexts, place)(texts[0])
        warn(f"{where}: '{shorten(names[texts[0]])}' is read as a vertex, among numbered ones.")
    if signs is not None:
        if request.graph is not None or request.is_graph:
            raise InputError("This is a parity system, which has signs in place of a graph.")
        return building.from_signs(names, contexts, signs, place)
    if not decided and not request.wants_hypergraph and len(contexts) == len(contexts.members) > 0:
        raise InputError(
            "Each row has a single entry, so these are neither contexts nor edges. Separate the"
            " vertices with commas or spaces."
        )
    pairs = len(contexts) > 0 and bool((contexts.sizes == 2).all())
    if not decided and request.wants_graph:
        if (
            request.is_graph
            or request.asks("edges")
            or 2 * (contexts.sizes == 2).sum() > len(contexts)
        ):
            return graphs.from_pairs(names, contexts, place)
    elif not decided and pairs and not request.wants_hypergraph:
        raise two_readings(
            "Pairs of vertices", edges="the edges of a graph", hypergraph="contexts of two"
        )
    gram = None if request.graph is None else graphs.aligned(request.graph, names)
    return HypergramData.checked(names, contexts, gram, place)


def _require_words_wanted(request: Request) -> None:
    if request.graph is not None:
        raise InputError(HAS_GRAPH)
    if request.is_graph or request.asks("edges", "matrix", "graph6", "incidence", "numbered"):
        wanted = "a graph" if request.is_graph else f"what --format {request.formats[0]} reads"
        raise InputError(f"These are Pauli words, and not {wanted}.")


def _dense(found: Sequence[object], place: Place, request: Request) -> Sequence[object]:
    """Sparse words spelled out, if --format says from where their qubits count."""
    if request.first is None:
        return found
    spellings = spell_all(found, place)
    # With one choice open, the flag may be meant for the indices instead.
    first = request.first if first_qubits(spellings) != (0,) else 0
    letters = densely(spellings, first)
    return [Spelling(s.power, word) for s, word in zip(spellings, letters, strict=True)]


def _shown(word: object) -> str:
    return shorten(word.letters if isinstance(word, Spelling) else word)


def _is_grid(configuration: ConfigurationData) -> bool:
    """Whether the rows are disjoint, and the columns are contexts."""
    system, found = configuration.system, configuration.words
    width = len(system.members) // len(system)
    if len(system) < 2 or len(system.members) != system.vertices or (system.sizes != width).any():
        return False
    assert found is not None
    columns: Indices = system.members.reshape(-1, width).T
    try:
        rules.checked_signs(Hypergraph.from_table(system.vertices, columns), found, rules.by_number)
    except InputError:
        return False
    return True
