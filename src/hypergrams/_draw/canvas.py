"""What every format draws: a list of marks, measured in points, with y upwards."""

from dataclasses import dataclass
from typing import Literal
from unicodedata import combining, east_asian_width

from hypergrams._draw.curves import Points

# In greyscale too, the accent is lighter than the ink, and the shade is plain against the paper.
INK, PAPER, ACCENT, SHADE, RULE = "1a1a1a", "ffffff", "b82a1a", "bcd0e6", "d4d4d4"
DASH_GAP = 2.0
DOUBLE_GAP = 1.2
OUTLINE = 0.6


@dataclass(frozen=True, eq=False)
class Stroke:
    """A chain of Bezier segments. A double one is two lines of this width; `dash` is a length."""

    curve: Points
    colour: str = INK
    width: float = 0.7
    dash: float = 0
    double: bool = False

    @property
    def layers(self) -> list[tuple[str, float, float]]:
        """The colour, the width and the dash of each plain line that makes it up."""
        if not self.double:
            return [(self.colour, self.width, self.dash)]
        return [(self.colour, 2 * self.width + DOUBLE_GAP, self.dash), (PAPER, DOUBLE_GAP, 0)]


@dataclass(frozen=True)
class Disc:
    centre: complex
    radius: float
    fill: str


@dataclass(frozen=True)
class Box:
    low: complex
    high: complex
    fill: str


@dataclass(frozen=True)
class Text:
    """Plain text, never markup. `at` is on its baseline."""

    at: complex
    text: str
    size: float
    align: Literal["left", "center", "right"] = "left"
    mono: bool = False
    upright: bool = True


Mark = Stroke | Disc | Box | Text


@dataclass(frozen=True, eq=False)
class Canvas:
    low: complex
    high: complex
    marks: list[Mark]

    @property
    def size(self) -> complex:
        return self.high - self.low


def text_width(text: str, size: float, *, mono: bool = False) -> float:
    """Enough for the widest of the fonts that the formats use."""
    cells = sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)
    return cells * size * (0.61 if mono else 0.55)
