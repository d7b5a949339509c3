"""The `to_*` methods of configurations and hypergrams, which import the writers on demand."""

from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.hypergram import HypergramData


class Exported:
    """Each method gives the text that `hypergrams export --to` writes."""

    _data: ConfigurationData | HypergramData

    def to_csv(self) -> str:
        """One context a line, comma-separated.

        >>> import hypergrams
        >>> hypergrams.Configuration([["XX", "-YY", "ZZ"]]).to_csv()
        'XX,-YY,ZZ\\n'
        """
        return self._export("csv")

    def to_json(self) -> str:
        """JSON that `load` reads back with the same names, order and signs."""
        return self._export("json")

    def to_hypergraph(self) -> str:
        """Qontextium's hypergraph file: the contexts, with the vertices numbered from 1."""
        return self._export("hypergraph")

    def to_gram(self) -> str:
        """Qontextium's Gram file: the anticommutation matrix, as rows of 0 and 1."""
        return self._export("gram")

    def to_graph6(self) -> str:
        """The anticommutation graph, as a line of graph6."""
        return self._export("graph6")

    def to_latex(self) -> str:
        """A LaTeX table, with a row for each context and a column of signs."""
        return self._export("latex")

    def to_wcnf(self) -> str:
        """A weighted MaxSAT formula whose least cost is the degree."""
        return self._export("wcnf")

    def to_xor(self) -> str:
        """XOR-DIMACS: a parity clause for each context, satisfiable exactly at degree 0."""
        return self._export("xor")

    def _export(self, format: str) -> str:
        from hypergrams._io.formats import write

        return "".join(write(self._data, format))
