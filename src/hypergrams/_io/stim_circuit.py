"""Stim circuits in which each MPP instruction measures one context."""

import re

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import some_of
from hypergrams._core import listing
from hypergrams._io import assemble, markup
from hypergrams._io.found import Found, Listed
from hypergrams._io.request import Request

_HEAD = 1 << 20
_MPP = re.compile(r"^[ \t]*+MPP(?:\[.*?\])?(?:\(.*?\))?[ \t]++(?=!?[XYZ][0-9])", re.M | re.I)
_INSTRUCTION = re.compile(r"([A-Za-z]\w*+)(?:\[.*?\])?(?:\(.*?\))?(?:[ \t]++[-!\w\[\]*{]++)*+|\}")
_COMMENT = re.compile(r"#.*")
_PRODUCT_SIGN = re.compile(r"[ \t]*\*[ \t]*")
_MEASUREMENT = re.compile(r"MR?[XYZ]{0,2}")


def detect(text: str, request: Request) -> bool:
    head = text[:_HEAD]
    return ("MPP" in head or "mpp" in head) and bool(_MPP.search(head))


def read(text: str, request: Request) -> Found:
    lines, contexts = [], []
    others: dict[str, None] = {}  # A dictionary keeps their order.
    text = markup.without(_COMMENT, text, "comment", request)
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if start := _MPP.match(line):
            lines.append(number)
            contexts.append(list(map(_word, _PRODUCT_SIGN.sub("*", line[start.end() :]).split())))
        elif found := _INSTRUCTION.fullmatch(line):
            others[(found[1] or "REPEAT").upper()] = None
        elif line:
            raise request.error(number, f"'{shorten(line)}' is not an instruction of Stim's.")
    if not contexts:
        raise InputError("There is no MPP instruction, and each of those is read as a context.")
    part = f"the instructions {some_of(list(others), 8)}"
    if any(_MEASUREMENT.fullmatch(name) or name == "MPP" for name in others):
        request.leave_out(part, "Only an MPP of Pauli products is read as a context.")
    elif others:
        request.ignore(part)
    place = request.places(lines)
    return assemble.words(Listed(*listing.intern(contexts, str, place), place), request)


def _word(product: str) -> str:
    """An exclamation mark inverts the outcome, as a minus sign does."""
    sign = "-" if product.count("!") % 2 else ""
    # With the underscore, X1 cannot be taken for the dense word XI.
    return sign + re.sub(r"([XYZ])(?=[0-9])", r"\1_", product.replace("!", "").upper())
