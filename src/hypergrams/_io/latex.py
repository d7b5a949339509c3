"""LaTeX tables and matrices, as plain rows on the same lines."""

import re

from hypergrams._io import headings, tokens
from hypergrams._io.markup import ROW_BREAK, newlines

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_OPTION = r"(?:\[[^\[\]\n]*+\])?"
_TABLES = r"(?:tabular[x*]?|longtable|array|[pbBvV]?(?:small)?matrix|align(?:ed)?\*?)"
_SIGNS_OF_LATEX = re.compile(r"\\(?:begin\{|otimes|sigma|hline|math|text|\\[ \t]*$|\{)", re.M)
_COMMENT = re.compile(r"%(?<!\\%).*")
_BEGIN = re.compile(
    rf"\\begin\{{(?:tabular[x*]\}}{_GROUP}{_GROUP}|(?:tabular|longtable|array)\}}{_OPTION}"
    rf" *+{_GROUP}|{_TABLES}\}})"
)
_END = re.compile(rf"\\end\{{{_TABLES}\}}")
_ROW_END = re.compile(rf"(?:\\\\\*?|\\tabularnewline|\\cr\b){_OPTION}")
_DROPPED = re.compile(
    rf"\\(?:caption|label|begin|end|[vh]space|[hv]?phantom|c(?:ell|row)?olor|rowcolor|cline)\*?"
    rf"{_OPTION}{_GROUP}|\\cmidrule(?:\([lr]*+\))?{_GROUP}|\\multi(?:column|row){_GROUP}{_GROUP}"
    r"|\\(?:hline|(?:top|mid|bottom)rule|addlinespace|centering|noindent|left|right|[bB]igg?[lr]?"
    r"|end(?:first)?head|end(?:last)?foot|nonumber|notag|small|bf|rm|tt|it|displaystyle)(?![a-zA-Z])"
    r"|\\[!()\[\]]"
)
_STYLED = re.compile(
    r"\\(?:math[a-z]++|text[a-z]{0,2}|emph|hat|bm|boldsymbol|operatorname|ensuremath|mbox)"
    r"(?: *+\{([^{}]*+)\}| ++(\w))"
)
_IDENTITY = re.compile(r"\\(?:mathbbm?|mathds) *+(?:\{1\}|1)|\\(?:openone|[iI]d)(?![a-zA-Z])")
_SIGMA = re.compile(
    r"\\sigma *+(?:\^(\{[()0-9]++\}|[0-9]))?[_^](?:\{([xyzXYZ0-3])\}|([xyzXYZ0-3]))"
)
_SYMBOLS = {"otimes": "⊗", "cdot": "*", "times": "*", "quad": ",", "qquad": ",", "item": ""}
_SYMBOLS |= {"to": "=", "rightarrow": "=", "langle": "<", "rangle": ">", ",": " ", ";": " "}
_SYMBOLS |= {":": " ", " ": " ", "_": "_", "{": "(", "}": ")", "#": "no"}
_SYMBOL = re.compile(r"\\([a-zA-Z]++|.)")
_BRACED = re.compile(r"\{([-+⊗*]|[IXYZ])\}")


def is_latex(text: str) -> bool:
    return "$" in text or ("\\" in text and bool(_SIGNS_OF_LATEX.search(text)))


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text)


def plain(text: str) -> str:
    """If there are tables, what lies outside them is the document, and is left out."""
    head, *tables = _BEGIN.split(_BEGIN.sub(lambda found: _one_line(found[0]), text))
    if not tables:
        return _without_macros(_ROW_END.sub(ROW_BREAK, text))
    pieces = [_outside(head)]
    for table in tables:
        body, *rest = _END.split(table)
        rows = _without_macros(_ROW_END.sub(ROW_BREAK, body)).split(ROW_BREAK)
        pieces += map(_one_line, rows) if len(rows) > 1 else rows
        pieces.append(_outside("".join(rest)))
    return ROW_BREAK.join(pieces)


def _outside(document: str) -> str:
    """Empty lines, but for those that hold words and no prose."""

    def is_row(line: str) -> bool:
        found = [token for cell in headings.cells(line) for token in tokens.split(cell)]
        words, prose = sum(map(tokens.is_observable, found)), sum(map(tokens.is_prose, found))
        return words > 1 and not prose

    lines = _without_macros(_ROW_END.sub("", document)).split("\n")
    return "\n".join(line if is_row(line) else "" for line in lines)


def _one_line(row: str) -> str:
    """A row that runs over several lines, moved onto the first of them."""
    body = row.lstrip()
    if "\n" not in body:
        return row
    before = row.count("\n") - body.count("\n")
    return "\n" * before + body.replace("\n", " ") + "\n" * body.count("\n")


def _without_macros(text: str) -> str:
    text = _DROPPED.sub(newlines, text.replace("$", ""))
    if "\\" in text:
        text = _IDENTITY.sub("I", text)
        for _ in range(3):
            text = _STYLED.sub(lambda found: found[1] or found[2] or "", text)
        text = _SIGMA.sub(_letter, text)
        text = _SYMBOL.sub(lambda found: _SYMBOLS.get(found[1], found[0]), text)
    return _BRACED.sub(r"\1", text).replace("~", " ")


def _letter(found: re.Match[str]) -> str:
    index = (found[2] or found[3]).upper()
    return ("IXYZ"[int(index)] if index.isdigit() else index) + (f"_{found[1]}" if found[1] else "")
