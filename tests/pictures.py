"""Reading pictures back from their files."""

import re
import shutil
import subprocess
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

needs_tikz = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with TikZ")


class SvgFile:
    """Nodes by the first line of their text, and curves by the nodes at which they stop."""

    def __init__(self, path):
        root = ElementTree.parse(path).getroot()
        self.width = float(root.get("width").removesuffix("pt"))
        texts = [(place(text), text.text) for text in root.findall("{*}text")]
        self.texts = [text for _, text in texts]
        self.nodes, self.rows, self.shaded, self.badges = {}, {}, set(), {}
        for circle in root.findall("{*}circle"):
            centre, radius = place(circle, "c"), float(circle.get("r"))
            rows = [text for at, text in texts if abs(at - centre) < radius]
            if 5 < radius < 7:
                owner = min(self.nodes, key=lambda name: abs(self.nodes[name] - centre))
                self.badges[owner] = int(rows[-1]), circle.get("fill")
            elif radius > 7:
                self.nodes[rows[0]], self.rows[rows[0]], self.radius = centre, rows, radius
                self.shaded |= {rows[0]} if circle.get("fill") != "#ffffff" else set()
        self.curves, self.doubled, self.dashed, self.colours = {}, set(), set(), {}
        self.banded = set()
        for path in root.findall("{*}path"):
            pairs = re.findall(r"([-\d.]+),([-\d.]+)", path.get("d"))
            points = np.array([complex(float(x), float(y)) for x, y in pairs])
            stops = [name for name, at in self.nodes.items() if min(abs(points[::3] - at)) < 0.1]
            context = frozenset(stops)
            if context and float(path.get("stroke-width")) > 5:
                self.banded.add(context)
            elif context:
                self.curves[context] = points
                self.colours.setdefault(context, path.get("stroke"))
                self.doubled |= {context} if path.get("stroke") == "#ffffff" else set()
                self.dashed |= {context} if path.get("stroke-dasharray") else set()

    def clearance(self):
        """In node radii: the least distance from a curve to the centre of a foreign node."""
        t = np.linspace(0, 1, 200)[:, None]
        basis = np.array([1, 3, 3, 1]) * t ** np.arange(4) * (1 - t) ** np.arange(3, -1, -1)
        gaps = [
            abs(basis @ points[k : k + 4] - at).min()
            for context, points in self.curves.items()
            for k in range(0, len(points) - 1, 3)
            for name, at in self.nodes.items()
            if name not in context
        ]
        return min(gaps) / self.radius

    def distances(self):
        return sorted(abs(a - b) / self.radius for a, b in combinations(self.nodes.values(), 2))


def place(element, prefix=""):
    return complex(float(element.get(prefix + "x")), float(element.get(prefix + "y")))


def sets(contexts):
    return set(map(frozenset, contexts))


def faults_in_article(*names):
    """What pdflatex complains of in an `article` that has each TikZ file as a figure."""
    figures = "".join(
        rf"\begin{{figure}}\input{{{name}}}\caption{{A}}\end{{figure}}" for name in names
    )
    Path("article.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{figures}\end{{document}}"
    )
    return re.findall("Overfull.*|.*too large.*|Missing character.*", pdflatex("article"))


def pdflatex(name):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
    subprocess.run(command, capture_output=True, check=True, timeout=120)
    return Path(f"{name}.log").read_text(errors="replace")


def tikz_width(path):
    box = re.search(r"useasboundingbox \((.*?),.*rectangle \((.*?),", Path(path).read_text())
    return float(box[2]) - float(box[1])
