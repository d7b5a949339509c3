"""Stim circuits in which each MPP instruction measures one context."""

import re

from hypergrams._base.errors import InputError, shorten
from hypergrams._base.wording import some_of
from hypergrams._core import listing
from hypergrams._io import assemble, markup
from hypergrams._io.found import Found, Listed
from hypergrams._io.request import Request

_HEAD = 1 << 20
_MPP = re.compile(r"(?:^|\{)[ \t]*+MPP(?:\[.*?\])?(?:\(.*?\))?[ \t]++(?=!?[XYZ][0-9])", re.M | re.I)
_INSTRUCTION = re.compile(r"([A-Za-z]\w*+)(?:\(.*?\))?(?:[ \t]++[-!\w\[\]*]++)*+")
_TAG = re.compile(r"(^|[{}])([ \t]*+[A-Za-z]\w*+)\[[^\]\n]*+\]", re.M)  # It may hold a #.
_BRACES = str.maketrans(dict.fromkeys("{}", markup.ROW_BREAK))
_COMMENT = re.compile(r"#.*")
_PRODUCT_SIGN = re.compile(r"[ \t]*\*[ \t]*")
_MEASUREMENT = re.compile(r"MR?[XYZ]{0,2}")
_FUSED = (
    "this MPP may hold several contexts. Stim joins adjacent MPP instructions when it prints a"
    " circuit, so put TICK between them."
)


def detect(text: str, request: Request) -> bool:
    head = text[:_HEAD]
    return ("MPP" in head or "mpp" in head) and bool(_MPP.search(head))


def read(text: str, request: Request) -> Found:
    lines, contexts = [], []
    others: dict[str, None] = {}  # A dictionary keeps their order.
    text = markup.without(_COMMENT, _TAG.sub(r"\1\2", text), "comment", request)
    for number, written in markup.rows(text.translate(_BRACES)):
        line = written.strip()
        if start := _MPP.match(line):
            lines.append(number)
            contexts.append(list(map(_word, _PRODUCT_SIGN.sub("*", line[start.end() :]).split())))
        elif found := _INSTRUCTION.fullmatch(line):
            others[found[1].upper()] = None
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
    fused = next((k for k, context in enumerate(contexts) if _holds_several(context)), None)
    if fused is not None and not request.wants_bare:
        request.account.warn(f"{place(fused)}: {_FUSED}")
    try:
        return assemble.words(Listed(*listing.intern(contexts, str, place), place), request)
    except InputError as error:
        raise error if fused is None else InputError(f"{error} Or else {_FUSED}") from None


def _holds_several(context: list[str]) -> bool:
    """Whether its first few words multiply to the identity already."""
    odd: set[tuple[str, str]] = set()  # The X and Z parts that occur an odd number of times.
    for word in context[:-1]:
        for factor in word.lstrip("-").split("*"):
            odd ^= {(part, factor[1:]) for part in ("XZ" if factor[:1] == "Y" else factor[:1])}
        if not odd:
            return True
    return False


def _word(product: str) -> str:
    """An exclamation mark inverts the outcome, as a minus sign does."""
    sign = "-" if product.count("!") % 2 else ""
    # With the underscore, X1 cannot be taken for the dense word XI.
    return sign + re.sub(r"([XYZ])(?=[0-9])", r"\1_", product.replace("!", "").upper())
