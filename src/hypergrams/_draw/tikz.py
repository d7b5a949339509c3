"""A canvas as TikZ: one file that compiles alone, and that a paper can also input."""

import unicodedata
from itertools import pairwise

from hypergrams._draw import canvas as style
from hypergrams._draw.canvas import Box, Canvas, Disc, Mark, Stroke

_COLOURS = {
    style.INK: "ink",
    style.PAPER: "paper",
    style.ACCENT: "accent",
    style.SHADE: "shade",
    style.RULE: "rule",
}
_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
_SYMBOLS = {"−": "$-$", "≤": r"$\leq$", "=": "$=$", "′": "$'$", "ß": r"\ss{}", "ø": r"\o{}"}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
    " upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_SYMBOLS |= {
    letter: f"$\\{name}$"
    for letter, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)
}
_SYMBOLS |= {chr(0x2080 + digit): f"$_{digit}$" for digit in range(10)}

# \@nodocument is \relax once a document has begun.
_OPENING = r"""% Compile this file alone, or \input it in a document that loads tikz.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\hypergramsend{}%
\else
  \documentclass{article}
  \usepackage[papersize={WIDTHbp,HEIGHTbp},margin=0pt]{geometry}
  \usepackage{tikz}
  \pagestyle{empty}
  \setlength{\topskip}{0pt}
  \def\hypergramsend{\end{document}}
  \begin{document}\noindent
\fi
\begin{tikzpicture}[x=1bp, y=1bp,
  every node/.style={inner sep=0pt, text=ink, font=\normalfont\fontsize{10}{12}\selectfont}]
\frenchspacing"""


def to_tikz(canvas: Canvas) -> str:
    page = canvas.size + 0.1 + 0.1j
    lines = [
        _OPENING.replace("WIDTH", f"{page.real:.2f}").replace("HEIGHT", f"{page.imag:.2f}"),
        *(rf"\definecolor{{{name}}}{{HTML}}{{{code.upper()}}}" for code, name in _COLOURS.items()),
        rf"\useasboundingbox {_point(canvas.low)} rectangle {_point(canvas.high)};",
        *map(_command, canvas.marks),
        r"\end{tikzpicture}%",
        r"\hypergramsend",
    ]
    return "\n".join(lines) + "\n"


def _command(mark: Mark) -> str:
    if isinstance(mark, Stroke):
        options = [_COLOURS[mark.colour], f"line width={mark.width:g}bp"]
        if mark.dash:
            options.append(f"dashed, dash pattern=on {mark.dash:g}bp off {style.DASH_GAP:g}bp")
        options += [f"double, double distance={style.DOUBLE_GAP}bp"] * mark.double
        points = list(map(_point, mark.curve))
        segments = "".join(
            f" .. controls {points[a + 1]} and {points[a + 2]} .. {points[b]}"
            for a, b in pairwise(range(0, len(points), 3))
        )
        return rf"\draw[{', '.join(options)}] {points[0]}{segments};"
    if isinstance(mark, Disc):
        return (
            rf"\draw[ink, line width={style.OUTLINE}bp, fill={_COLOURS[mark.fill]}]"
            f" {_point(mark.centre)} circle[radius={mark.radius:.2f}];"
        )
    if isinstance(mark, Box):
        return (
            rf"\fill[color={_COLOURS[mark.fill]}] {_point(mark.low)} rectangle {_point(mark.high)};"
        )
    text = "".join(map(_character, unicodedata.normalize("NFC", mark.text)))
    # Typewriter letters are narrower here than in the other formats.
    size, text = (mark.size * 1.1, rf"\texttt{{{text}}}") if mark.mono else (mark.size, text)
    options = [f"anchor={_ANCHORS[mark.align]}", f"scale={size / 10:.2f}"]
    options += ["rotate=90"] * (not mark.upright)
    return rf"\node[{', '.join(options)}] at {_point(mark.at)} {{{text}}};"


def _point(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _character(character: str) -> str:
    """In ASCII, so that any engine reads it. What LaTeX has no glyph for shows as its code."""
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character.isascii():
        plain = character.isalnum() or character in " .,()[]+/*@:;"
        return character if plain else rf"\symbol{{{ord(character)}}}"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{_character(base)}}}"
    return rf"\scalebox{{0.4}}[1]{{U+{ord(character):04X}}}"
