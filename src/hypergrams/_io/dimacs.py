"""Reading XOR-DIMACS. The clause "x1 2 -3 0" says that an odd number of its literals are true."""

import json
import re

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import counted, exporting
from hypergrams._core.hypergram import name_vertices
from hypergrams._core.listing import Name
from hypergrams._io import assemble, markup, tokens
from hypergrams._io.found import Found, Listed
from hypergrams._io.request import Request
from hypergrams._io.solvers import LEGEND

_HEAD = 1 << 12
_LINES_TO_JUDGE = 3
# Looking behind the p for the start of a line is much faster than starting the pattern with ^.
_HEADER = re.compile(r"[pP](?<![^\n].)[ \t]+((?i:w?cnf|xnf))[ \t]+([0-9]{1,18})[ \t]+([0-9]{1,18})")
_CLAUSE = re.compile(r"[ \t]*+([xX][ \t]*+)?((?:-?[1-9][0-9]{0,17}[ \t]++)++)0[ \t]*+")
_COMMENT = re.compile(r"^[ \t]*+[cC#%].*$", re.M)
_LEGEND_LINE = re.compile(r"^c ([0-9]{1,18}) (.+)$", re.M)


def detect(text: str, request: Request) -> bool:
    """Whether it has the header of a formula, or starts with parity clauses."""
    head = text[:_HEAD].strip()
    # Comments of any length may come before the header.
    if _HEADER.search(text if head.startswith("c") or "\nc" in head else head):
        return True
    lines = (line for line in _COMMENT.sub("", head).split("\n") if line.strip())
    clauses = [line for line in lines if not tokens.is_title(line)][:_LINES_TO_JUDGE]
    return bool(clauses) and all(map(_literals, clauses)) and "x" in "".join(clauses).lower()


def _literals(line: str) -> list[int] | None:
    """Those of a parity clause. An ordinary clause is one only if it has a single literal."""
    found = _CLAUSE.fullmatch(line)
    literals = [] if found is None else list(map(int, found[2].split()))
    return literals if found and (found[1] or len(literals) == 1) else None


def read(text: str, request: Request) -> Found:
    header = _HEADER.search(text)
    if header and header[1].lower() == "wcnf":
        raise InputError(
            f"This is a MaxSAT formula, which is written but not read. What {exporting('xor')}"
            " writes is read."
        )
    legend = _legend(text)
    text = _COMMENT.sub("", text) if legend else markup.without(_COMMENT, text, "comment", request)
    contexts: list[list[int]] = []
    lines, signs = [], []
    for number, line in enumerate(_HEADER.sub("", text, 1).split("\n"), 1):
        if not line.strip():
            continue
        if not contexts and tokens.is_title(line):
            request.skip(number, line, "title")
            continue
        if (literals := _literals(line)) is None:
            fault = f"'{shorten(line.strip())}' is not a parity clause, such as 'x1 2 -3 0'."
            raise request.error(number, fault)
        lines.append(number)
        contexts.append([abs(literal) for literal in literals])
        signs.append(1 if sum(literal < 0 for literal in literals) % 2 else -1)
    place = request.places(lines)
    variables, hypergraph = name_vertices(contexts, place)
    if header:
        _check_header(int(header[2]), int(header[3]), variables, len(contexts), request)
    names = [legend.get(variable, variable) for variable in variables]
    return assemble.vertices(Listed(names, hypergraph, place, signs), request)


def _legend(text: str) -> dict[Name, Name]:
    """The name of each variable, if `export` wrote the file."""
    if not text.startswith(LEGEND):
        return {}
    names: dict[Name, Name] = {}
    for number, name in _LEGEND_LINE.findall(text):
        try:
            names[int(number)] = json.loads(name) if name[0] in '"-0123456789' else name
        except ValueError:
            raise InputError(f"The name of variable {number} is damaged.") from None
    return names


def _check_header(
    stated: int, clauses: int, variables: list[Name], found: int, request: Request
) -> None:
    if clauses != found:
        raise InputError(f"The header gives {counted(clauses, 'clause')}, but there are {found:,}.")
    if (largest := max(map(int, variables), default=0)) > stated:
        raise InputError(f"The header gives {counted(stated, 'variable')}, but there is {largest}.")
    if stated > len(variables):
        request.ignore(f"{counted(stated - len(variables), 'variable')} in no clause")
