"""A canvas as PNG or PDF, through matplotlib."""

import io
import warnings
from typing import Any

import numpy as np

from hypergrams._base.errors import shorten, warn
from hypergrams._base.extras import require
from hypergrams._draw.canvas import DASH_GAP, INK, OUTLINE, Box, Canvas, Disc, Mark, Stroke, Text

_DOTS_PER_INCH = 300
_MOST_DOTS = 6000
_SANS, _MONO = "DejaVu Sans", "DejaVu Sans Mono"


def require_matplotlib() -> Any:
    return require("matplotlib", "draw")


def to_bytes(canvas: Canvas, format: str) -> bytes:
    matplotlib = require_matplotlib()
    from matplotlib.figure import Figure

    # The user's own settings must not reach the picture, and journals refuse Type 3 fonts.
    settings = {**matplotlib.rcParamsDefault, "pdf.fonttype": 42, "lines.scale_dashes": False}
    del settings["backend"]
    inches = canvas.size.real / 72, canvas.size.imag / 72
    _check_letters(canvas)
    with matplotlib.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=inches)
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        axes.set_xlim(canvas.low.real, canvas.high.real)
        axes.set_ylim(canvas.low.imag, canvas.high.imag)
        for depth, mark in enumerate(canvas.marks):
            for artist in _artists(mark):
                axes.add_artist(artist).set(zorder=depth, snap=False, clip_on=False)
        stream = io.BytesIO()
        figure.savefig(
            stream,
            format=format,
            dpi=min(_DOTS_PER_INCH, _MOST_DOTS / max(inches)),
            metadata={"CreationDate": None} if format == "pdf" else None,
        )
    return stream.getvalue()


def _check_letters(canvas: Canvas) -> None:
    from matplotlib.font_manager import findfont, get_font

    known = get_font(findfont(_MONO)).get_charmap()
    for mark in canvas.marks:
        if isinstance(mark, Text) and not all(ord(letter) in known for letter in mark.text):
            warn(f"The font of PNG and PDF lacks letters of '{shorten(mark.text)}'. SVG has them.")
            return


def _artists(mark: Mark) -> list[Any]:
    from matplotlib import patches, path, text

    if isinstance(mark, Stroke):
        codes = [path.Path.MOVETO] + [path.Path.CURVE4] * (len(mark.curve) - 1)
        curve = path.Path(np.column_stack([mark.curve.real, mark.curve.imag]), codes)
        return [
            patches.PathPatch(
                curve, fill=False, ec=f"#{colour}", lw=width, ls=(0, (on, DASH_GAP)) if on else "-"
            )
            for colour, width, on in mark.layers
        ]
    if isinstance(mark, Disc):
        centre = mark.centre.real, mark.centre.imag
        return [patches.Circle(centre, mark.radius, fc=f"#{mark.fill}", ec=f"#{INK}", lw=OUTLINE)]
    if isinstance(mark, Box):
        corner, size = (mark.low.real, mark.low.imag), mark.high - mark.low
        return [patches.Rectangle(corner, size.real, size.imag, fc=f"#{mark.fill}", lw=0)]
    return [
        text.Text(
            mark.at.real,
            mark.at.imag,
            mark.text,
            color=f"#{INK}",
            family=_MONO if mark.mono else _SANS,
            size=mark.size,
            horizontalalignment=mark.align,
            rotation=0 if mark.upright else 90,
            rotation_mode="anchor",
            parse_math=False,
        )
    ]
