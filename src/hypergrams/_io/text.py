"""From the bytes of a file to its format. Only what it holds counts, never its name."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from hypergrams._base import limits
from hypergrams._base.errors import InputError
from hypergrams._core.configuration import ParityConfiguration
from hypergrams._io import formats, markup, workbook
from hypergrams._io.decoding import decode
from hypergrams._io.found import Found
from hypergrams._io.readings import Proposal, only_fit
from hypergrams._io.request import Request

_END = 1 << 18
_WITH_KEYS = ("json", "python", "notebook", "mmp")
_MODULUS = re.compile(
    r"(?:[Mm](?<!\w.)od(?:ulo|ulus)?[ :=({]++|\(mod|GF\(|over [ZF]_?\{?)"
    r"(?:[3-9]|[1-9][0-9]++)\b\)?|[Qq]utrit"
)


def read_contents(data: bytes, request: Request) -> Found:
    """Read a file from its bytes."""
    if workbook.is_workbook(data):
        if request.format not in (None, "xlsx") or request.key is not None:
            raise InputError("This is a workbook, whose format is xlsx, and which has no keys.")
        return read_text(*workbook.chosen_sheet(data, request))._replace(format="xlsx")
    if request.sheet is not None:
        raise InputError("This is not a workbook, so it has no sheets.")
    text = decode(data, request.name or "the source")
    del data  # A large file is not held twice while it is read.
    return read_text(text, request)


def read_text(text: str, request: Request) -> Found:
    """Read a text in the format that the user named, or else in the one format that fits."""
    if not text or text.isspace():
        raise InputError("This is empty.")
    limits.require_lines(text.count("\n"))
    text = text.replace(markup.ROW_BREAK, "\N{REPLACEMENT CHARACTER}")
    names = [request.format] if request.format else _proposed(text, request)
    proposals = [
        Proposal((name,), formats.FORMATS[name].help, partial(_read_as, name, text))
        for name in names
    ]
    with _without_collection():
        found = only_fit(proposals, request)
    if isinstance(found.subject, ParityConfiguration):
        _check_modulus(text, found.format in _WITH_KEYS, request)
    return found


def _check_modulus(text: str, is_code: bool, request: Request) -> None:
    """Refuse a title that names a modulus above 2. In a comment or in code it may be harmless."""
    # Titles and remarks stand at the ends of a long file.
    stated = _MODULUS.search(text, 0, _END) or _MODULUS.search(text, max(0, len(text) - _END))
    if stated is None:
        return
    line = text.count("\n", 0, stated.start()) + 1
    before = text[text.rfind("\n", 0, stated.start()) + 1 : stated.start()]
    fault = f"this says '{stated[0]}', but only qubits are supported, so equations are mod 2."
    if not (is_code or before.startswith("c ") or any(mark in before for mark in ("#", "%", "//"))):
        raise request.error(line, fault)
    request.account.warn(f"{request.at(line)}: {fault}")


def _proposed(text: str, request: Request) -> list[str]:
    names = []
    for name, row in formats.FORMATS.items():
        if row.detect and formats.function(row.detect)(text, request.trial()):
            names.append(name)
            if row.decisive:
                break
    return names


def _read_as(name: str, text: str, request: Request) -> Found:
    if request.key is not None and name not in _WITH_KEYS:
        raise InputError(
            f"This is read as {name}, which has no keys to choose from. If it is a script, give "
            f"the format python,key:{request.key}."
        )
    found: Found = formats.function(formats.FORMATS[name].read)(text, request)
    return found._replace(format=found.format or name)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Python's search for cycles of references would double the time to read millions of rows."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
