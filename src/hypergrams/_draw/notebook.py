"""What a configuration, a hypergram or a result shows in Jupyter.

Nothing here computes a degree, lists a large family or needs an extra.
"""

from html import escape

from hypergrams._cli.text import headline
from hypergrams._core.configuration import Configuration
from hypergrams._core.hypergram import Hypergram
from hypergrams._core.result import Result
from hypergrams._core.symmetry.automorphisms import bare
from hypergrams._draw.layout import QUICK
from hypergrams._draw.request import Request, is_legible

_SEARCHED_CONTEXTS = 100_000
_REQUEST = Request(effort=QUICK)


def bundle(shown: Configuration | Hypergram | Result) -> dict[str, str]:
    """A picture where one is legible, and otherwise a table."""
    if isinstance(shown, Result):
        data = _result(shown)
    elif isinstance(shown, Hypergram):
        data = _hypergram(shown)
    else:
        data = _configuration(shown)
    return {"text/plain": repr(shown), **data}


def _result(result: Result) -> dict[str, str]:
    configuration = result.configuration
    if len(configuration.contexts) <= _SEARCHED_CONTEXTS:
        return {"image/svg+xml": _REQUEST.draw(configuration, result)._repr_svg_()}
    rows = _sizes(configuration) | {"noncontextual bound": result.noncontextual_bound}
    return _table(headline(result), rows)


def _configuration(configuration: Configuration) -> dict[str, str]:
    if is_legible(configuration):
        return {"image/svg+xml": _REQUEST.draw(configuration, None)._repr_svg_()}
    return _table("Configuration", _sizes(configuration))


def _hypergram(hypergram: Hypergram) -> dict[str, str]:
    """With Algorithm 1's labels; or, if it has none, its contexts alone."""
    unlabelled = bare(hypergram._hypergraph)
    if not is_legible(unlabelled):
        sizes = {"contexts": len(hypergram.contexts), "vertices": len(hypergram.vertices)}
        return _table("Hypergram", sizes)
    if hypergram.assignable:
        return _configuration(hypergram.to_configuration())
    named = Configuration._of(unlabelled._system, None, hypergram.vertices)
    return {"image/svg+xml": _REQUEST.draw(named, None, "not assignable")._repr_svg_()}


def _sizes(configuration: Configuration) -> dict[str, int]:
    sizes = {"contexts": len(configuration.contexts), "observables": configuration._vertices}
    return sizes if configuration.qubits is None else sizes | {"qubits": configuration.qubits}


def _table(title: str, rows: dict[str, int]) -> dict[str, str]:
    cells = "".join(f"<tr><th>{name}</th><td>{value:,}</td></tr>" for name, value in rows.items())
    return {"text/html": f"<p><strong>{escape(title)}</strong></p><table>{cells}</table>"}
