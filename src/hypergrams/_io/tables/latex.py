"""LaTeX tables and matrices, as plain rows on the same lines."""

import re

from hypergrams._base.errors import InputError, shorten
from hypergrams._io import equations, markup, matrix, notation, quoting, tokens
from hypergrams._io.found import Found
from hypergrams._io.markup import ROW_BREAK, newlines
from hypergrams._io.objects import data, literal
from hypergrams._io.request import Request
from hypergrams._io.tables import names, table, word_rows
from hypergrams._io.tables.rows import split

_NESTING = 3  # How deeply `_GROUP` nests braces, and how many nested styles are removed.
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_OPTION = r"(?:\[[^\[\]\n]*+\])?"
_TABLES = r"(?:tabular[x*]?|longtable|array|[pbBvV]?(?:small)?matrix|align(?:ed)?\*?|cases)"
_SIGNS_OF_LATEX = re.compile(r"\\(?:begin\{|otimes|sigma|hline|math|text|\\[ \t]*$|\{)", re.M)
_COMMENT = re.compile(r"%(?<!\\%).*")
_BEGIN = re.compile(
    rf"\\begin\{{(?:tabular[x*]\}}{_GROUP}{_GROUP}|(?:tabular|longtable|array)\}}{_OPTION}"
    rf" *+{_GROUP}|{_TABLES}\}})"
)
_CAPTION = re.compile(r"\\caption\{(.*)\}")
_END = re.compile(rf"\\end\{{{_TABLES}\}}")
_ROW_END = re.compile(rf"(?:\\\\\*?|\\tabularnewline|\\cr\b){_OPTION}")
# Macros that only affect the layout, with their arguments.
_DROPPED = re.compile(
    rf"\\(?:caption|label|begin|end|[vh]space|[hv]?phantom|c(?:ell|row)?olor|rowcolor|cline)\*?"
    rf"{_OPTION}{_GROUP}|\\cmidrule(?:\([lr]*+\))?{_GROUP}|\\multi(?:column|row){_GROUP}{_GROUP}"
    r"|\\(?:hline|(?:top|mid|bottom)rule|addlinespace|centering|noindent|left|right|[bB]igg?[lr]?"
    r"|end(?:first)?head|end(?:last)?foot|nonumber|notag|small|bf|rm|tt|it|displaystyle)(?![a-zA-Z])"
    r"|\\[!()\[\]]"
)
# Macros whose argument is kept.
_STYLED = re.compile(
    r"\\(?:math[a-z]++|text[a-z]{0,2}|emph|hat|bm|boldsymbol|operatorname|ensuremath|mbox)"
    r"(?: *+\{([^{}]*+)\}| ++(\w))"
)
_IDENTITY = re.compile(r"\\(?:mathbbm?|mathds) *+(?:\{1\}|1)|\\(?:openone|[iI]d)(?![a-zA-Z])")
# The groups are the qubit, and the index with or without braces.
_SIGMA = re.compile(
    r"\\sigma *+(?:\^(\{[()0-9]++\}|[0-9]))?[_^](?:\{([xyzXYZ0-3])\}|([xyzXYZ0-3]))"
)
_SYMBOLS = {"otimes": "⊗", "cdot": "*", "times": "*", "quad": ",", "qquad": ",", "item": ""}
_SYMBOLS |= {"to": "=", "rightarrow": "=", "langle": "<", "rangle": ">", ",": " ", ";": " "}
_SYMBOLS |= {"oplus": "⊕", "equiv": "≡", "pmod": " mod ", "bmod": " mod ", "mod": " mod "}
_SYMBOLS |= {":": " ", " ": " ", "_": "_", "{": "(", "}": ")", "#": "no"}
_SYMBOL = re.compile(r"\\([a-zA-Z]++|.)")
_BAR_BEFORE_LAST_COLUMN = re.compile(r"\\begin\{array\}\{[lcr]{2,}\|[lcr]\}")
# What `export` writes.
_EXPORTED = re.compile(r"\\begin\{tabular\}\{l+c\}\n\\hline\n")
_EXPORTED_END = "\\hline\n\\end{tabular}\n"
_NOT_EXPORTED = str.maketrans("", "", "IXYZ+-$& \\\n")
_AMPERSANDS = bytes.maketrans(b"&", b",")
_ROW_OF_NAMES = re.compile(r"(.*) & \$([-+])\$ \\\\")
_FRAME = re.compile(r"\\(?:begin|end)\{tabular\}(?:\{r?l*c\})?|\\hline|")
_BRACED = re.compile(r"\{([-+⊗*]|[IXYZ]|(?<=mod \{)[0-9]++)\}")


def detect(text: str, request: Request) -> bool:
    return "$" in text or ("\\" in text and bool(_SIGNS_OF_LATEX.search(text)))


def read(text: str, request: Request) -> Found:
    if not detect(text, request):
        raise InputError("This has neither a formula nor a macro, so it is not LaTeX.")
    if text.startswith(quoting.LATEX_MARK):
        return _read_names(text, request)
    if "%" in text:
        text = markup.without(_COMMENT, text, "comment", request)
    if (rows := _exported_rows(text)) and rows.strip(",+-\n"):
        return word_rows.read(split(rows), request)
    if "\\{" in text and (sets := notation.in_prose(_without_macros(text), request)):
        return data.read(literal.parse(sets, request), request)
    rows = _plain(text, request)
    if _BAR_BEFORE_LAST_COLUMN.search(text) and not request.meaning and matrix.is_matrix(rows):
        request = request.choosing("augmented")
    is_system = equations.detect(rows, request)
    return equations.read(rows, request) if is_system else table.read(rows, request)


def _exported_rows(text: str) -> str | None:
    """The rows of a table of words as `export` writes it, which need none of the slow patterns."""
    start = _EXPORTED.match(text)
    if start is None or not text.endswith(_EXPORTED_END):
        return None
    body = text[start.end() : -len(_EXPORTED_END)]
    if body.translate(_NOT_EXPORTED) or body.count("\\\\\n") != body.count("\n"):
        return None
    return "\n\n" + body.encode().translate(_AMPERSANDS, b"$ \\").decode()


def _read_names(text: str, request: Request) -> Found:
    """A parity system as `export` writes it, in which any text can name a vertex."""
    rows, has_weights = [], False
    for number, line in enumerate(text.split("\n")[1:], 2):
        if row := _ROW_OF_NAMES.fullmatch(line):
            cells = [cell for cell in re.split(r"(?<!\\)&", row[1]) if cell.strip()]
            rows.append((number, [*(quoting.from_latex(cell.strip()) for cell in cells), row[2]]))
        elif line + "\n" == quoting.LATEX_WEIGHTS_HEADER:
            has_weights = True
        elif not _FRAME.fullmatch(line):
            raise request.error(number, "this is not a row of names and a sign.")
    weights = request.exported_weights([row.pop(0) for _, row in rows]) if has_weights else None
    return names.from_cells(rows, request.choosing("hypergraph"), weights)


def _plain(text: str, request: Request) -> str:
    """The rows without macros. If there are tables, the document around them is left out."""
    if caption := _CAPTION.search(text):
        request.ignore(f"the caption '{shorten(caption[1])}'")
    head, *tables = _BEGIN.split(_BEGIN.sub(lambda found: _one_line(found[0]), text))
    if not tables:
        return _without_macros(_ROW_END.sub(ROW_BREAK, text))
    pieces = [_outside(head, request)]
    for environment in tables:
        body, *rest = _END.split(environment)
        rows = _without_macros(_ROW_END.sub(ROW_BREAK, body)).split(ROW_BREAK)
        pieces += map(_one_line, rows) if len(rows) > 1 else rows
        pieces.append(_outside("".join(rest), request))
    return ROW_BREAK.join(pieces)


def _outside(document: str, request: Request) -> str:
    """Text outside the tables, with each line emptied unless it holds words and no prose."""

    def is_row(line: str) -> bool:
        found = tokens.in_line(line)
        words, prose = sum(map(tokens.is_observable, found)), sum(map(tokens.is_prose, found))
        return words > 1 and not prose

    lines = _without_macros(_ROW_END.sub("", document)).split("\n")
    for line in lines:
        if not is_row(line) and tokens.in_line(line):
            _enter_outside(line.strip(), request)
    return "\n".join(line if is_row(line) else "" for line in lines)


def _enter_outside(line: str, request: Request) -> None:
    """Enter a line outside the tables. One without prose could be data."""
    part = f"'{shorten(line)}', outside the table"
    has_data = not tokens.is_title(line) and sum(map(str.isdigit, tokens.in_line(line))) > 1
    request.ignore(part, f"Left out {part}." if has_data else None)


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
        for _ in range(_NESTING):
            text = _STYLED.sub(lambda found: found[1] or found[2] or "", text)
        text = _SIGMA.sub(_letter, text)
        text = _SYMBOL.sub(lambda found: _SYMBOLS.get(found[1], found[0]), text)
    return _BRACED.sub(r"\1", text).replace("~", " ")


def _letter(found: re.Match[str]) -> str:
    """The Pauli letter of a match of `_SIGMA`, with its qubit if it has one."""
    index = (found[2] or found[3]).upper()
    letter = "IXYZ"[int(index)] if index.isdigit() else index
    return f"{letter}_{found[1]}" if found[1] else letter
