"""A finished picture, and the files that it can become."""

from dataclasses import dataclass
from pathlib import Path

from hypergrams._base.errors import InputError
from hypergrams._draw import printed
from hypergrams._draw.canvas import Canvas
from hypergrams._draw.svg import to_svg
from hypergrams._draw.tikz import to_tikz
from hypergrams._io.files import PathLike, replacing


@dataclass(frozen=True, eq=False, kw_only=True)
class Picture:
    """What `draw` made. It shows itself in Jupyter.

    Attributes:
        view: "all" the contexts, the "unsatisfied" ones, or a "summary" plot.
        caption: What it shows, in one line.
    """

    view: str
    caption: str
    _canvas: Canvas

    def save(self, path: PathLike) -> None:
        """Write SVG, PNG, PDF or TikZ, as the name ends in .svg, .png, .pdf or .tex."""
        suffix = check_suffix(path)
        if suffix == "svg":
            data = self._repr_svg_().encode()
        elif suffix == "tex":
            data = to_tikz(self._canvas).encode()
        else:
            data = printed.to_bytes(self._canvas, suffix)
        with replacing(path) as stream:
            stream.write(data)

    def _repr_svg_(self) -> str:
        return to_svg(self._canvas, self.caption)

    def __repr__(self) -> str:
        return f"<Picture: {self.caption}>"


def check_suffix(path: PathLike) -> str:
    """The format of a file, once it is known that it can be made here."""
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in ("svg", "png", "pdf", "tex"):
        raise InputError(f"{path}: the name of a picture ends in .svg, .png, .pdf or .tex.")
    if suffix in ("png", "pdf"):
        printed.require_matplotlib()
    return suffix
