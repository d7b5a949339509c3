"""`draw`, and the files that its picture can become."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from hypergrams._analysis.unsatisfied import Filters
from hypergrams._api.configuration import Configuration, unwrap_configuration
from hypergrams._api.degree import result_for
from hypergrams._api.result import Result, unwrap_result
from hypergrams._api.run import Settings
from hypergrams._api.source import Assignment, Source, Weights, configuration_of, subject_of
from hypergrams._base.errors import InputError
from hypergrams._base.monitor import Monitor
from hypergrams._base.options import check_path
from hypergrams._base.wording import option
from hypergrams._core.building import Rule
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.hypergram import HypergramData
from hypergrams._core.listing import Name
from hypergrams._draw import printed
from hypergrams._draw.drawing import Drawing, choose
from hypergrams._draw.notebook import show_drawing, svg_of
from hypergrams._draw.page import to_html
from hypergrams._draw.request import Request
from hypergrams._draw.size import checked_width
from hypergrams._draw.svg import to_svg
from hypergrams._draw.tikz import to_tikz
from hypergrams._io.files import PathLike, check_writable, replacing
from hypergrams._io.subject import as_configuration


@dataclass(frozen=True, eq=False, kw_only=True)
class Picture:
    """What `draw` made. It shows itself in Jupyter.

    Attributes:
        view: "all" the contexts, the "unsatisfied" or "highlighted" ones, or a "summary" plot.
        caption: What it shows, in one line.

    >>> picture = draw("doily")
    >>> picture.view, picture.caption
    ('all', '15 contexts, degree = 3')
    """

    view: str
    caption: str
    _drawing: Drawing

    def save(self, path: PathLike) -> None:
        """Write SVG, PNG, PDF, TikZ or an interactive page: .svg, .png, .pdf, .tex or .html.

        SVG keeps its text as text, PDF embeds TrueType fonts, and PNG has 300 dpi, up to 6,000
        pixels a side. TikZ is ASCII: Greek letters, subscripts, superscripts, accents and common
        signs become LaTeX commands, and any other character its Unicode number, with a warning.

        A page holds up to 300,000 members, which is the sum of the sizes of the contexts. If it
        starts with more than 250 drawn, it puts the observables on a spiral. Jupyter shows a page
        of up to 20,000, and stores the SVG too, for export.

        >>> picture = draw("square", width="6cm")
        >>> picture.save("square.tex")
        >>> picture.save("square.html")
        """
        suffix = _check_suffix(path)
        if suffix == "svg":
            data = to_svg(self._drawing.canvas, self.caption).encode()
        elif suffix == "html":
            data = to_html(self._drawing).encode()
        elif suffix == "tex":
            data = to_tikz(self._drawing.canvas).encode()
        else:
            data = printed.to_bytes(self._drawing.canvas, suffix)
        with replacing(path) as stream:
            stream.write(data)

    def _repr_svg_(self) -> str | None:
        return svg_of(self._drawing)

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        return {"text/plain": repr(self), **show_drawing(self._drawing)}

    def __repr__(self) -> str:
        return f"<Picture: {self.caption}>"


def draw(
    source: Result | Source,
    path: PathLike | None = None,
    *,
    view: Literal["all", "unsatisfied", "highlighted", "summary"] | None = None,
    highlight: Result | Source | None = None,
    assignment: bool | Assignment | None = True,
    legend: bool = True,
    width: str | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Result | PathLike | None = None,
    monitor: Monitor | None = None,
    point_degree: int | None = None,
    line_type: Sequence[int] | None = None,
    observable: Name | None = None,
    symmetric: bool = False,
    complement: bool = False,
    graph: Source | None = None,
    contexts: Rule | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Picture:
    """Draw observables as nodes, negative contexts doubled, and unsatisfied ones dashed.

    Where every drawn context is unsatisfied, they are solid, and coloured by orbit. An automatic
    layout can show an automorphism as a rotation only if no power of it but the identity fixes a
    context, or more than one observable. Up to 30 nodes have their values written in them. Words
    and names of more than six characters go to a key below the picture.

    Args:
        source: A result, or anything that `load` takes, whose degree is then computed.
        path: Where to save the picture, as `Picture.save` does. A name that ends in .html gives a
            page on which to flip values and drag points, and which has room for more contexts.
        view: "all" the contexts, the "unsatisfied" ones, the "highlighted" ones, or a "summary"
            plot. By default, the first that is legible and shows some of any `highlight`. Legible
            means that the sizes of the contexts add up to at most 200; or to 60, where observables
            are in more than 3.5 contexts on average. A view that you choose may reach 1,000.
        highlight: Another source, whose contexts get a band. Each must be a context of `source`.
            Observables are matched by name, or else by word; signs and weights are ignored. The
            options of `load` are not for it.
        assignment: Whether to show the best assignment; or one of your own to show, as `info` takes
            it. Only for the best is a degree computed.
        legend: Whether to add the degree and a legend.
        width: Such as "8.6cm", or in mm, in, pt or bp as TeX defines them. Text and lines are
            scaled with the picture. By default labels are 9 points high, except that TikZ shrinks
            to fit an `article` page, with room for a caption.
        seed: Another one gives another automatic layout.
        time_limit: With `threads`, `save`, `start` and `monitor`, as for `degree`.
        point_degree: With the next three, chooses among the unsatisfied contexts as in `structure`.
        line_type: Likewise.
        observable: Likewise.
        symmetric: Likewise.

    >>> draw("doily", "doily.svg")
    <Picture: 15 contexts, degree = 3>
    >>> draw("elliptic:3", "spread.html", threads=1)
    <Picture: 45 contexts, degree = 9; the 9 unsatisfied by an optimal assignment>
    >>> draw("doily", highlight="square")
    <Picture: 15 contexts, degree = 3; with 6 highlighted contexts>
    """
    settings = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )
    points = checked_width(width)
    suffix = None
    if path is not None:
        suffix = _check_suffix(path)
        check_writable("picture", path)
    filters = Filters(point_degree, line_type, observable, symmetric)
    own = None if isinstance(assignment, int | np.bool_) else assignment
    shown = own is not None or bool(assignment)
    request = Request(
        view,
        filters,
        highlight=None if highlight is None else _read_highlight(highlight),
        assignment=shown,
        own=own is not None,
        legend=legend,
        seed=seed,
        width=points,
        page=suffix == "html",
    )

    def read() -> Configuration:
        configuration = configuration_of(
            source,
            complement=complement,
            graph=graph,
            contexts=contexts,
            format=format,
            weights=weights,
        )
        request.check(unwrap_configuration(configuration))
        return configuration

    if shown:
        result = result_for(source, read, settings, own)
        drawing = choose(request, unwrap_configuration(result.configuration), unwrap_result(result))
    elif save is not None:
        raise InputError(f"Without an assignment there is no result for {option('save')}.")
    else:
        settings.warn_if_unused()
        drawing = choose(request, unwrap_configuration(read()), None)
    picture = Picture(view=drawing.view, caption=drawing.caption, _drawing=drawing)
    if path is not None:
        picture.save(path)
    return picture


def _read_highlight(source: Result | Source) -> ConfigurationData:
    """A hypergraph is not labelled: only its names count, and alone it may not be assignable."""
    subject = subject_of(source.configuration if isinstance(source, Result) else source)
    if isinstance(subject, HypergramData):
        unsigned = ParityConfiguration.unsigned(subject.contexts)
        return ParityConfiguration(unsigned.system, subject.names)
    return as_configuration(subject)


def _check_suffix(path: PathLike) -> str:
    """The format of a file, once it is known that it can be made here."""
    check_path("file of a picture", path)
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in ("svg", "png", "pdf", "tex", "html"):
        raise InputError(f"{path}: the name of a picture ends in .svg, .png, .pdf, .tex or .html.")
    if suffix in ("png", "pdf"):
        printed.require_matplotlib()
    return suffix
