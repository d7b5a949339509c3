"""What every format draws: a list of marks, measured in points, with y upwards."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal
from unicodedata import combining, east_asian_width

from hypergrams._draw.curves import Points

DASH_GAP = 2.0  # Between two dashes.
DOUBLE_GAP = 1.2  # Between the two lines of a double stroke.
OUTLINE = 0.6  # The width of the line around a disc.


class Colour(StrEnum):
    """In greyscale too, the accent is lighter than the ink, and shade and band show on paper."""

    INK = "1a1a1a"
    PAPER = "ffffff"
    ACCENT = "b82a1a"
    SHADE = "bcd0e6"
    BAND = "f3d463"
    RULE = "d4d4d4"
    AZURE = "1f5fb0"
    LEAF = "1b8540"
    AMBER = "e69500"
    PLUM = "7b3294"
    SKY = "25b0c4"
    ROSE = "e46fae"
    UMBER = "7a5230"
    MOSS = "9aab20"


ORBIT_COLOURS = (
    *(Colour.ACCENT, Colour.AZURE, Colour.AMBER, Colour.LEAF, Colour.PLUM),
    *(Colour.SKY, Colour.ROSE, Colour.UMBER, Colour.MOSS),
)


@dataclass(frozen=True, eq=False)
class Stroke:
    """A curve. A double one is two lines of this width. `dash` is a length, or 0 for no dashes."""

    curve: Points
    colour: Colour = Colour.INK
    width: float = 0.7
    dash: float = 0
    double: bool = False

    @property
    def layers(self) -> list[tuple[Colour, float, float]]:
        """The colour, the width and the dash of each plain line that makes it up."""
        if not self.double:
            return [(self.colour, self.width, self.dash)]
        whole_width = 2 * self.width + DOUBLE_GAP
        return [(self.colour, whole_width, self.dash), (Colour.PAPER, DOUBLE_GAP, 0)]


@dataclass(frozen=True)
class Disc:
    centre: complex
    radius: float
    fill: Colour


@dataclass(frozen=True)
class Box:
    low: complex
    high: complex
    fill: Colour


@dataclass(frozen=True)
class Text:
    """Plain text, never markup. `at` is on its baseline."""

    at: complex
    text: str
    size: float
    align: Literal["left", "center", "right"] = "left"
    mono: bool = False
    turned: bool = False  # Whether it reads from the bottom up.


Mark = Stroke | Disc | Box | Text


@dataclass(frozen=True, eq=False)
class Canvas:
    """Marks in the order of drawing, between a lower left and an upper right corner.

    Given a `width`, everything is scaled to that when it is written, text and lines included.
    """

    low: complex
    high: complex
    marks: list[Mark]
    width: float | None = None

    @property
    def size(self) -> complex:
        return self.high - self.low

    @property
    def scale(self) -> float:
        return 1.0 if self.width is None else self.width / self.size.real


def text_width(text: str, size: float, *, mono: bool = False) -> float:
    """A width that is enough for the widest of the fonts that the formats use."""
    # East Asian letters of the classes "wide" and "full-width" take two cells, and accents none.
    cells = sum(2 if east_asian_width(c) in ("W", "F") else 1 for c in text if not combining(c))
    return cells * size * (0.61 if mono else 0.55)
