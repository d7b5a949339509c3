"""Draw the manual's diagrams that are not in the gallery: `python scripts/illustrations.py`."""

import re
from pathlib import Path

import hypergrams as hg

DOCS = Path(__file__).resolve().parent.parent / "docs"
IMAGES = DOCS / "images"


def main() -> None:
    hg.draw([["XX", "YY", "ZZ"]], IMAGES / "line.svg", assignment=False, legend=False)
    hg.draw("perp:XI", IMAGES / "perp.svg", assignment=False, legend=False)
    hg.draw("doily", IMAGES / "highlight.svg", highlight="square")
    tutorial = (DOCS / "tutorial.md").read_text()
    two_spread = re.findall(r"\$ cat two-spread.txt\n(.*?)```", tutorial, re.DOTALL)[0]
    hg.draw(two_spread, IMAGES / "tutorial.svg")


if __name__ == "__main__":
    main()
