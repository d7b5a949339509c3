"""A read-only view of contexts by the names of their members."""

from collections.abc import Callable, Iterator, Sequence
from typing import overload

from hypergrams._core.hypergraph import Hypergraph
from hypergrams._core.listing import Name

Context = tuple[Name, ...]
_SHOWN = 16


class Contexts(Sequence[Context]):
    """Its length is known at once; contexts are listed only when one is asked for."""

    def __init__(self, count: int, source: Callable[[], tuple[Hypergraph, Sequence[Name]]]) -> None:
        self._count = count
        self._source = source

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Context: ...
    @overload
    def __getitem__(self, index: slice) -> list[Context]: ...
    def __getitem__(self, index: int | slice) -> Context | list[Context]:
        if isinstance(index, slice):
            return [self[k] for k in range(self._count)[index]]
        hypergraph, names = self._source()
        return tuple(names[v] for v in hypergraph.context(range(self._count)[index]).tolist())

    def __iter__(self) -> Iterator[Context]:
        hypergraph, names = self._source()
        return (tuple(names[v] for v in context) for context in hypergraph)

    def __repr__(self) -> str:
        return repr(list(self)) if self._count <= _SHOWN else f"<{self._count:,} contexts>"
