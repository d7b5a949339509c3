"""A drawing as one interactive page, made of the files in `web` and the data that they work on.

The page holds every context, drawn or not, so that it can recount after a flip. Its lengths are in
points, with y downwards.
"""

import json
import string
from html import escape
from importlib.resources import files
from typing import Any

import numpy as np

from hypergrams._analysis.unsatisfied import are_symmetric, point_degrees, vertex_of
from hypergrams._base import latex
from hypergrams._draw import canvas, curves, diagram, svg, tikz
from hypergrams._draw.canvas import Colour
from hypergrams._draw.curves import Layout, Points
from hypergrams._draw.drawing import UNSIGNED_NOTE, Drawing
from hypergrams._draw.labels import Labels, labels_of, title_of
from hypergrams._draw.layout import spiral
from hypergrams._draw.size import ARTICLE

# They become one script, in which each uses only those before it.
_SCRIPTS = (
    "curves", "assignment", "arrangement", "marks", "state", "files", "stage", "input", "page"
)  # fmt: skip
# To keep more curves than this off other nodes, a layout spreads until no label can be read.
_MOST_MEMBERS_LAID_OUT = 250


def to_html(drawing: Drawing) -> str:
    drawing.request.check_page(drawing.configuration)
    web = files("hypergrams._draw") / "web"
    size, _, bounds = escape(drawing.headline).partition(", ")
    return string.Template((web / "page.html").read_text("utf-8")).substitute(
        title=escape(drawing.headline),
        size=size,
        bounds=bounds,
        style=(web / "page.css").read_text("utf-8"),
        # Without any "<", no name can end the element that holds the data.
        data=json.dumps(_data(drawing), separators=(",", ":")).replace("<", "\\u003c"),
        script="\n".join((web / f"{name}.js").read_text("utf-8") for name in _SCRIPTS),
    )


def has_layout(drawing: Drawing) -> bool:
    """Whether the page starts with the layout of the other formats, and not with a spiral."""
    if drawing.chosen is None:
        return False
    return drawing.subject.configuration.member_count <= _MOST_MEMBERS_LAID_OUT


def _data(drawing: Drawing) -> dict[str, Any]:
    configuration, result, request = drawing.configuration, drawing.result, drawing.request
    system, highlighted = configuration.system, drawing.highlighted
    layout = drawing.layout if has_layout(drawing) else None
    positions = _positions(drawing, layout)
    labels = labels_of(configuration, None if result is None else result.minus, positions)
    is_signed = configuration.negated is not None and configuration.negated.any()
    notes = [*drawing.notes, UNSIGNED_NOTE] if is_signed else list(drawing.notes)
    texts = [*labels.key.values(), *(text.text for node in labels.texts for text in node)]
    observables = _observables(drawing, labels, positions)
    texts += [observable["title"] for observable in observables]
    return {
        "headline": drawing.headline,
        "notes": notes,
        "hasLegend": request.legend,
        "width": request.width,
        "observables": observables,
        "radius": labels.radius,
        "writesValues": labels.has_values,
        "key": list(labels.key.items()),
        "contexts": list(system),
        "negative": system.negative.astype(int).tolist(),
        "highlighted": None if highlighted is None else highlighted.astype(int).tolist(),
        "weights": system.context_weights().tolist() if configuration.is_weighted else None,
        # These two may be too large for JavaScript's numbers. Totals of weights are not.
        "unit": [str(configuration.unit.numerator), str(configuration.unit.denominator)],
        "routes": {} if layout is None else _routes(drawing, positions, labels.radius),
        "colouring": None if layout is None else _colouring(drawing),
        "result": _result(drawing),
        "filters": _filters(drawing),
        "style": _style(),
        "tikz": _tikz([drawing.headline, *notes, *texts]),
    }


def _positions(drawing: Drawing, layout: Layout | None) -> Points:
    """Those of the layout, in node radii. Other vertices go around it, by falling point degree."""
    configuration, result = drawing.configuration, drawing.result
    positions = np.zeros(configuration.vertices, np.complex128)
    degrees = configuration.degrees if result is None else point_degrees(result)
    others = np.argsort(-degrees, kind="stable")
    centre, radius = 0j, 0.0
    if layout is not None:
        assert drawing.chosen is not None
        kept = configuration.system.part(drawing.chosen)[1]
        positions[kept] = layout.positions
        others = others[~np.isin(others, kept)]
        centre = sum(layout.bounds()) / 2
        radius = np.abs(layout.positions - centre).max() + 3
    positions[others] = centre + spiral(len(others), radius)
    return positions


def _observables(drawing: Drawing, labels: Labels, positions: Points) -> list[dict[str, Any]]:
    """`name` is what an assignment calls it, and `title` is safe to show."""
    configuration = drawing.configuration
    words = configuration.words
    symmetric = None if words is None else are_symmetric(words).tolist()
    observables = []
    for vertex, name in enumerate(configuration.observables):
        observables.append(
            {
                "name": str(name),
                "title": title_of(configuration, vertex),
                "at": _point(positions[vertex] * labels.radius),
                "rows": [[t.text, t.size, round(-t.at.imag, 2)] for t in labels.texts[vertex]],
                "symmetric": None if symmetric is None else symmetric[vertex],
            }
        )
    return observables


def _routes(drawing: Drawing, positions: Points, radius: float) -> dict[int, Any]:
    """For each context of the layout: its curve, its members in that order, and if it is a loop."""
    assert drawing.chosen is not None
    routes = {}
    for context, curve in zip(drawing.chosen.tolist(), drawing.layout.curves, strict=True):
        members = drawing.configuration.system.context(context)
        visits = np.abs(positions[members, None] - curve[::3]).argmin(axis=1)
        routes[context] = {
            "curve": [_point(point * radius) for point in curve.tolist()],
            "stops": members[np.argsort(visits)].tolist(),
            "isLoop": len(members) > 1 and curves.is_ring(curve),
        }
    return routes


def _colouring(drawing: Drawing) -> dict[str, Any] | None:
    """The colours of the layout's contexts, if it has more than one."""
    colouring = diagram.colouring_of(drawing.subject, drawing.layout)
    if drawing.chosen is None or colouring is None or len(set(colouring.colours)) == 1:
        return None
    names = [colour.name.lower() for colour in colouring.colours]
    return {
        "colours": dict(zip(drawing.chosen.tolist(), names, strict=True)),
        "meaning": colouring.meaning,
    }


def _result(drawing: Drawing) -> dict[str, Any] | None:
    """The bounds are in units of weight."""
    result = drawing.result
    if result is None:
        return None
    return {
        "lower": int(result.lower),
        "upper": int(result.upper),
        "minus": result.minus.astype(int).tolist(),
        "assignment": drawing.assignment,
    }


def _filters(drawing: Drawing) -> dict[str, Any]:
    """The value with which each control of the page starts."""
    filters, result = drawing.request.filters, drawing.result
    shows_all = drawing.view == "all" or result is None or not result.upper
    show = "all" if shows_all else "unsatisfied"
    name = filters.observable
    return {
        "show": "highlighted" if drawing.view == "highlighted" else show,
        "observable": "" if name is None else str(vertex_of(drawing.configuration, name)),
        "pointDegree": str(filters.point_degree or ""),
        "lineType": ",".join(map(str, sorted(filters.line_type or ()))),
        "symmetric": bool(filters.symmetric),
    }


def _style() -> dict[str, Any]:
    """The measures of the other formats, so that the page draws the same marks."""

    def pens(*, unsatisfied: bool) -> list[dict[str, Any]]:
        """For a positive context and for a negative one."""
        strokes = (
            diagram.context_stroke(curves.line(0, 1), negative=negative, unsatisfied=unsatisfied)
            for negative in (False, True)
        )
        return [
            {"colour": s.colour.name.lower(), "width": s.width, "dash": s.dash, "double": s.double}
            for s in strokes
        ]

    return {
        "colours": {colour.name.lower(): f"#{colour}" for colour in Colour},
        "pens": {"satisfied": pens(unsatisfied=False), "unsatisfied": pens(unsatisfied=True)},
        "band": {"colour": Colour.BAND.name.lower(), "width": diagram.BAND_WIDTH},
        "dashGap": canvas.DASH_GAP,
        "doubleGap": canvas.DOUBLE_GAP,
        "outline": canvas.OUTLINE,
        "endDotRadius": diagram.END_DOT_RADIUS,
        "badge": {
            "radius": diagram.BADGE_RADIUS,
            "reach": diagram.BADGE_REACH,
            "size": diagram.BADGE_SIZE,
            "drop": diagram.BADGE_DROP,
            "fills": [colour.name.lower() for colour in diagram.BADGE_FILLS],
        },
        "straightOn": diagram.STRAIGHT_ON,
        "footerSize": diagram.FOOTER_SIZE,
        "margin": diagram.MARGIN,
        "sans": svg.SANS,
        "mono": svg.MONO,
    }


def _tikz(texts: list[str]) -> dict[str, Any]:
    """The frame of a file, and the LaTeX for each letter that the page can write."""
    ascii_letters = string.ascii_letters + string.digits + string.punctuation
    every_text = [*texts, ascii_letters, " −≤"]
    letters = sorted({letter for text in every_text for letter in latex.LETTER.findall(text)})
    return {
        "opening": tikz.OPENING,
        "closing": tikz.CLOSING,
        "article": [ARTICLE.real, ARTICLE.imag],
        "letters": {letter: tikz.escaped(letter) for letter in letters},
        "lacking": list(filter(latex.lacks, letters)),
    }


def _point(point: complex) -> dict[str, float]:
    return {"x": round(point.real, 2), "y": round(-point.imag, 2)}
