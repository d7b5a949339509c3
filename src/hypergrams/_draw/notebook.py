"""What a configuration, a hypergram or a result shows in Jupyter.

Each function returns content by MIME type: the interactive page, with SVG for viewers that run no
scripts; or else, for what is too large, a summary plot or a table.
Nothing here computes a degree, lists a large family or needs an extra.
"""

from collections.abc import Mapping
from html import escape

from hypergrams._base.wording import headline
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.result import ResultData
from hypergrams._draw.drawing import Drawing, choose
from hypergrams._draw.layout import QUICK
from hypergrams._draw.page import has_layout, to_html
from hypergrams._draw.request import Request, is_legible
from hypergrams._draw.svg import to_svg

_MOST_CONTEXTS = 100_000  # Past this, even finding the unsatisfied contexts would hold up a cell.
_MOST_MEMBERS_IN_PAGE = 20_000  # A page is stored in the notebook, once for each cell.
_REQUEST = Request(effort=QUICK)


def show_result(result: ResultData) -> dict[str, str]:
    configuration = result.configuration
    if configuration.context_count <= _MOST_CONTEXTS:
        return show_drawing(choose(_REQUEST, configuration, result))
    rows = {**_sizes(configuration), "noncontextual bound": result.noncontextual_bound}
    return _table(headline(*result.bounds), rows)


def show_configuration(configuration: ConfigurationData) -> dict[str, str]:
    if is_legible(configuration):
        return show_drawing(choose(_REQUEST, configuration, None))
    return _table("Configuration", _sizes(configuration))


def show_hypergram(hypergram: HypergramData) -> dict[str, str]:
    """The hypergram with Algorithm 1's labels; or its contexts alone, if it is not assignable."""
    unlabelled = ParityConfiguration.unsigned(hypergram.contexts)
    if not is_legible(unlabelled):
        sizes = {"contexts": len(hypergram.contexts), "vertices": len(hypergram.names)}
        return _table("Hypergram", sizes)
    if hypergram.witness is None:
        return show_configuration(hypergram.to_configuration())
    named = ParityConfiguration(unlabelled.system, hypergram.names)
    return show_drawing(choose(_REQUEST, named, None, "not assignable"))


def svg_of(drawing: Drawing) -> str | None:
    """None for a page with more contexts than a legible picture has."""
    if drawing.request.page and not has_layout(drawing):
        return None
    return to_svg(drawing.canvas, drawing.caption)


def show_drawing(drawing: Drawing) -> dict[str, str]:
    request, svg = drawing.request, svg_of(drawing)
    content = {} if svg is None else {"image/svg+xml": svg}
    is_small = drawing.configuration.member_count <= _MOST_MEMBERS_IN_PAGE
    if request.page or (is_small and request.view != "summary"):
        # A frame keeps the page's names, styles and scripts apart from all else in the notebook.
        content["text/html"] = (
            f'<iframe title="{escape(drawing.headline)}" sandbox="allow-scripts allow-downloads"'
            ' style="width: 100%; height: 620px; border: 0"'
            f' srcdoc="{escape(to_html(drawing))}"></iframe>'
        )
    return content


def _sizes(configuration: ConfigurationData) -> Mapping[str, object]:
    sizes = {"contexts": configuration.context_count, "observables": configuration.vertices}
    return sizes if configuration.qubits is None else sizes | {"qubits": configuration.qubits}


def _table(title: str, rows: Mapping[str, object]) -> dict[str, str]:
    cells = "".join(f"<tr><th>{name}</th><td>{value:,}</td></tr>" for name, value in rows.items())
    return {"text/html": f"<p><strong>{escape(title)}</strong></p><table>{cells}</table>"}
