"""Finding the sets of contexts in data whose keys are not known, and choosing one."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain
from numbers import Number
from typing import Any

from hypergrams._algebra import foreign
from hypergrams._base.errors import InputError, SeveralSetsError, shorten
from hypergrams._base.wording import all_sets, some_of
from hypergrams._io import tokens
from hypergrams._io.choices import KEY
from hypergrams._io.objects import keys, lists, records, terms
from hypergrams._io.objects.literal import Computed
from hypergrams._io.request import Request
from hypergrams._io.vocabulary import WEIGHT

Path = tuple[Any, ...]
"""The keys that lead to a set. An item of a list goes by its "name", or by its number from 1."""

_ROWS_TO_JUDGE = 100
_GRAPH_ROLES = ("anticommutations", "gram")


def one_of(data: Any, request: Request) -> Any:
    """The set that the user chose, or else the only one. Everything else is entered as left out."""
    if request.key is None and is_named_contexts(data):
        return _named_contexts(data, request)
    found = dict(_sets(data, (), everywhere=request.key is not None))
    if request.key is not None:
        return _taken(data, _chosen(found, request), found, request)
    _refuse_computed(data, found, request)
    graphs = [(key,) for key, role in keys.roles(by_key(data)).items() if role in _GRAPH_ROLES]
    likely = [path for path in found if not _is_words(found[path]) and path not in graphs]
    likely = likely or list(found)
    if len(likely) == 1:
        return _taken(data, likely[0], found, request)
    if not likely:
        shown = some_of([f'"{shorten(key, 20)}"' for key in by_key(data)]) or "none"
        raise InputError(f'There is no key "contexts"; the keys are {shown}.')
    are_beside = all(len(path) == 1 and not keys.is_hypergraph_letter(path[0]) for path in likely)
    if are_beside and _are_parts([found[path] for path in likely]):
        return _joined(data, [path[0] for path in likely], request)
    message = f"This holds {len(likely):,} sets. {_choose(likely, request)} {all_sets()}"
    raise SeveralSetsError(message, list(map(_name, likely)))


def are_sets(items: list[Any]) -> bool:
    """Whether the items of a list are whole sets, and not the contexts of one."""
    if not items or not isinstance(items[0], Mapping):
        is_set = keys.is_nested(items) and keys.is_nested(items[0])
        return is_set and not records.is_record(items[0]) and _is_words(next(iter(items[0])))
    return "contexts" in keys.roles(items[0]).values()


def is_named_contexts(data: Any) -> bool:
    """Whether it has a context under each key. Beside contexts of words it may have other keys."""
    if not isinstance(data, Mapping):
        return False
    if any(keys.is_nested(value) and not records.is_record(value) for value in data.values()):
        return False
    if any(isinstance(data[key], Computed) for key in keys.roles(data)):
        return False
    if sum(map(_is_words, data.values())) > 1:
        return not any(isinstance(value, Mapping) for value in data.values())
    return len(data) > 1 and all(map(_is_context, data.values())) and not keys.roles(data)


def _named_contexts(data: Mapping[Any, Any], request: Request) -> Mapping[Any, Any]:
    if not any(map(_is_words, data.values())):
        return data
    contexts = {key: value for key, value in data.items() if _is_words(value)}
    keys.leave_out(data, [key for key in data if key not in contexts], request)
    return contexts


def by_key(data: Any) -> Mapping[Any, Any]:
    """The items of a dictionary or a list, each under its part of a `Path`."""
    if isinstance(data, Mapping):
        return data
    names = [item.get("name") if isinstance(item, Mapping) else None for item in data]
    are_names = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
    return dict(zip(names if are_names else range(1, len(data) + 1), data, strict=True))


def _sets(data: Any, path: Path, *, everywhere: bool) -> Iterator[tuple[Path, Any]]:
    """Each set under `data`. Only with `everywhere` do the parts of other variables count."""
    for key, value in by_key(data).items():
        if key in getattr(data, "used", ()) and not everywhere:
            continue
        if isinstance(value, Mapping):
            roles = keys.roles(value).items()
            is_record = any(
                r == "contexts" and not isinstance(value[k], Computed) for k, r in roles
            )
            if is_record or is_named_contexts(value) or terms.are_terms(value):
                yield (*path, key), value
            else:
                yield from _sets(value, (*path, key), everywhere=everywhere)
        elif isinstance(value, list | tuple) and are_sets(list(value)):
            yield from _sets(value, (*path, key), everywhere=everywhere)
        elif _is_words(value) or _is_contexts(value):
            yield (*path, key), value


def _is_words(value: Any) -> bool:
    """Whether it is a flat list of observables, of which some may be mistyped."""
    if not isinstance(value, list | tuple | set) or any(map(lists.is_list, value)):
        return False
    return any(
        tokens.is_observable(v) if isinstance(v, str) else foreign.is_pauli(v) for v in value
    )


def _is_context(value: Any) -> bool:
    if isinstance(value, Mapping):
        inner = [item for item in value.values() if lists.is_list(item)]
        return len(inner) == 1 and _is_context(inner[0])
    return records.is_record(value) or (lists.is_list(value) and not keys.is_nested(value))


def _is_contexts(value: Any) -> bool:
    """Whether it is a list of rows that could be contexts, as a matrix of amplitudes could not."""
    if not isinstance(value, list | tuple):
        return keys.is_nested(value)
    rows = value[:_ROWS_TO_JUDGE]
    if not rows or not all(isinstance(row, list | tuple | set | Mapping | str) for row in rows):
        return False
    if all(isinstance(row, str) for row in rows):
        return all("=" in row or _is_words(tokens.in_line(row)) for row in rows)
    entries = list(chain.from_iterable(row for row in rows if isinstance(row, list | tuple)))
    if entries and all(isinstance(entry, Number) for entry in entries):
        are_whole = all(isinstance(entry, int | float) and entry % 1 == 0 for entry in entries)
        return are_whole and not keys.is_gate(value)
    return True


def _name(path: Path) -> str:
    return ".".join(map(str, path))


def _choose(paths: list[Path], request: Request) -> str:
    ways = [request.without_key().advice(KEY + _name(path)) for path in paths]
    return f"Choose one: {some_of(ways, 12)}." if ways else "It has no set of contexts."


def _chosen(found: dict[Path, Any], request: Request) -> Path:
    """The path that the user's key spells, or else the only one that it ends."""
    whole = [path for path in found if _name(path) == request.key]
    ending = [path for path in found if _name(path).endswith(f".{request.key}")]
    if len(whole or ending) != 1:
        fault = f"There is no single set '{shorten(request.key)}'."
        raise InputError(f"{fault} {_choose(ending or list(found), request)}")
    return (whole or ending)[0]


def _refuse_computed(data: Any, found: dict[Path, Any], request: Request) -> None:
    """Another set must not stand in for contexts that the script computes."""
    if not isinstance(data, Mapping):
        return
    for value in data.values():
        _refuse_computed(value, found, request)
    for key, role in keys.roles(data).items():
        if role == "contexts" and isinstance(data[key], Computed):
            fault = f"'{shorten(key)}' is computed or changed here, and code is not run."
            other = f" {_choose(list(found), request)}" if found else ""
            raise request.error(
                data[key].line, f"{fault} Write the list out, or pass it in.{other}"
            )


def _taken(data: Any, path: Path, found: dict[Path, Any], request: Request) -> Any:
    """The set at this path. A list of contexts comes with the keys beside it that say more."""
    for depth, key in enumerate(path):
        children = by_key(data)
        others = [other for other in children if other != key]
        # Another whole set is no part of this one, and so needs no warning.
        starts = {other[: depth + 1] for other in found}
        sets = [other for other in others if (*path[:depth], other) in starts]
        data, is_last = children[key], depth == len(path) - 1
        beside = {}
        if is_last and request.wants_bare and _is_words(data):
            # The signs or the weights of the words may stand beside them.
            roles = keys.roles(children)
            beside = {str(k): k for k in others if request.is_weights(k) or roles.get(k) == "signs"}
        elif is_last and _is_contexts(data):
            beside = _beside(children, key, sets)
            beside |= {str(other): other for other in others if request.is_weights(other)}
        if sets := [other for other in sets if other not in beside.values()]:
            part = f"the other sets, {some_of([shorten(other) for other in sets])}"
            if request.key is None or any(keys.is_graph(children[other]) for other in sets):
                request.leave_out(part)
            else:
                request.ignore(part)
        used = {*sets, *beside.values()}
        unused = [other for other in others if other not in used]
        keys.leave_out(children, unused, request, "".join(f"{key}." for key in path[:depth]))
        if beside:
            own = "observables" if _is_words(data) else "contexts"
            return {own: data} | {role: children[other] for role, other in beside.items()}
    return data


def _beside(data: Mapping[Any, Any], key: Any, sets: list[Any]) -> dict[str, Any]:
    """The keys that complete the contexts under `key`, by their roles."""
    contexts = data[key]
    subscript = str(key)[1:] if keys.is_hypergraph_letter(key) else None
    named = {k: v for k, v in data.items() if subscript is not None and str(k)[1:] == subscript}
    if not sets or keys.roles(data).get(key) == "contexts":
        named = {
            k: v for k, v in data.items() if k != key and keys.roles(data).get(k) != "contexts"
        }
        named["contexts"] = contexts
    beside = {role: k for k, role in keys.roles(named).items() if role != "contexts"}
    if hasattr(contexts, "tocsr"):
        return beside
    if _is_words(next(iter(contexts), None)):  # Words need nothing else, but signs are checked.
        return {
            role: k
            for role, k in beside.items()
            if role == "signs" and not isinstance(data[k], Computed)
        }
    # Names and numbers would be read without complaint, as another problem, without these.
    words = [k for k in sets if _is_words(data[k])]
    vectors = [k for k in data if keys.is_vector(data[k], len(contexts))]
    vectors = [k for k in vectors if not WEIGHT.fullmatch(str(k).lower())]
    if len(words) == 1 and "observables" not in beside:
        beside["observables"] = words[0]
    if vectors and not beside.keys() & {"signs", "parities"}:
        beside[_vector_role(data, key, vectors)] = vectors[0]
    return beside


def _vector_role(data: Mapping[Any, Any], key: Any, vectors: list[Any]) -> str:
    """Whether the vector beside a matrix holds signs or parities."""
    values = set(map(int, data[vectors[0]]))
    if len(vectors) == 1 and -1 in values:
        return "signs"
    if len(vectors) == 1 and keys.is_bit_matrix(data[key]) and (0 in values or vectors == ["b"]):
        return "parities"
    raise keys.unnamed_signs(vectors[0])


def _are_parts(groups: list[Any]) -> bool:
    """Whether the groups make one set together, as the rows and the columns of a grid do."""
    if not all(isinstance(group, list | tuple) and keys.is_nested(group) for group in groups):
        return False
    rows = [row for group in groups for row in group]
    if not all(lists.is_list(row) and all(isinstance(m, str | int) for m in row) for row in rows):
        return False
    counts = [Counter(chain.from_iterable(group)) for group in groups]
    everywhere = Counter(chain.from_iterable(counts))
    are_joined = all(any(everywhere[member] > 1 for member in count) for count in counts)
    # A set that is contextual by itself has every member in two contexts or more.
    whole = sum(min(count.values(), default=0) > 1 for count in counts)
    are_pairs = [all(len(row) == 2 for row in group) for group in groups]
    are_distinct = len(set(map(frozenset, rows))) == len(rows)
    return are_joined and whole < 2 and len(set(are_pairs)) == 1 and are_distinct


def _joined(data: Any, parts: list[Any], request: Request) -> Any:
    children = by_key(data)
    groups = [children[key] for key in parts]
    if any(len(set(chain.from_iterable(group))) < sum(map(len, group)) for group in groups):
        names = some_of([f"'{shorten(key)}'" for key in parts])
        request.warn(f"{names} are read as one set. {_choose([(key,) for key in parts], request)}")
    rest = {key: value for key, value in children.items() if key not in parts}
    if keys.roles(rest) or any(map(request.is_weights, rest)):
        return {"contexts": list(chain.from_iterable(groups)), **rest}
    keys.leave_out(children, list(rest), request)
    return list(chain.from_iterable(groups))
