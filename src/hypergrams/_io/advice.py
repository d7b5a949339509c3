"""The way forward that ends a refusal: an option to give, or else the plain form to convert to."""

import re
from typing import NamedTuple

from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._io import couplings, sums
from hypergrams._io.request import Request

_WORD = re.compile(r"\b[IXYZ]{2,}\b|\b[XYZ]_?[0-9]+[* ][XYZ]|[XYZ] ?⊗")
# An option with its value, as `option` writes it for the command line and for Python.
_CHOICE = re.compile(r"""(?:--(?:format|contexts|weights) |(?:format|contexts|weights)=")['\w]""")


class Form(NamedTuple):
    """A plain form: what each line holds, an example, and the same in Python."""

    holds: str
    lines: tuple[str, ...]
    python: str


WORDS = Form(
    "a context of Pauli words",
    ("XI,IX,XX", "ZI,IZ,ZZ", "XX,ZZ,YY"),
    'Configuration([["XI", "IX", "XX"], ["ZI", "IZ", "ZZ"], ["XX", "ZZ", "YY"]])',
)
PARITIES = Form(
    "variables and the sign of their product",
    ("a,b,+", "b,c,+", "a,c,-"),
    'Configuration.from_signs([["a", "b"], ["b", "c"], ["a", "c"]], [1, 1, -1])',
)
EDGES = Form(
    "an edge",
    ("1 2", "2 3", "3 4", "4 1"),
    'load([[1, 2], [2, 3], [3, 4], [4, 1]], contexts="all")',
)
TERMS = Form("a signed Pauli word", ("XX", "-YY", "ZZ"), 'bell(["XX", "-YY", "ZZ"])')


def way_forward(message: str, head: str, request: Request) -> str:
    """What to add to a message about a source that starts with `head`, unless it names a way."""
    if request.is_text and not request.choices and _are_couplings(head, request):
        return f" If these are rows i j J of an Ising energy, say {option('format', 'couplings')}."
    if _CHOICE.search(message):
        return ""
    if request.is_text and not request.choices and sums.fits(head, request.trial()):
        return f" If this is one sum, say {option('format', 'sum')}."
    form = WORDS if _WORD.search(head) else PARITIES
    if request.is_graph or (request.wants_bare and form is PARITIES):
        form = EDGES
    elif request.wants_bare and request.rule is None:
        form = TERMS
    lines = " / ".join(form.lines)
    text = f" The plain form has {form.holds} on each line: {lines}."
    text += f" In Python: hypergrams.{form.python}."
    if form is PARITIES:
        text += " For a 0/1 matrix H: hypergrams.Configuration.from_check_matrix(H, parities)."
    return text


def _are_couplings(head: str, request: Request) -> bool:
    """Whether they fit that format, with a field or a J that could be no vertex and no sign."""
    try:
        rows = couplings.rows(head.rpartition("\n")[0] or head, request.trial())
    except InputError:
        return False
    return any(i == j or coupling < -1 or coupling.denominator > 1 for _, i, j, coupling in rows)
