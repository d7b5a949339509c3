"""Parsing a certificate file, which is JSON and may be compressed with gzip."""

import gzip
import io
import json
import os
import zlib
from typing import Any

from . import costs
from .budget import Budget
from .errors import NoVerdictError
from .fields import Fields

FORMAT = "hypergrams certificate"
# Version 2 adds weights, Bell inequalities and sums of squares. Version 3 adds responses, the
# closed forms, symmetric squares, and a negative constant in a Bell inequality.
VERSIONS = (1, 2, 3)
MOST_BYTES = 256 * 2**20
TOO_LARGE = f"a certificate has at most {MOST_BYTES // 2**20} MiB."


def parse(path: str | os.PathLike[str], budget: Budget) -> Fields:
    """The data of a file that is a certificate in a known version. Nothing else is checked."""
    content = _content(path, budget)
    values = sum(content.count(mark) for mark in b"[{,:")
    budget.charge(costs.parsing(len(content), values))
    try:
        data = json.loads(content, object_pairs_hook=_without_repeated_keys)
    except json.JSONDecodeError as error:
        raise NoVerdictError(
            f"line {error.lineno}: a certificate is JSON, and this is not ({error.msg})."
        ) from None
    except RecursionError:
        raise NoVerdictError("this is not a certificate (it is nested too deeply).") from None
    except ValueError as error:
        raise NoVerdictError(f"this is not a certificate ({str(error)[:80]}).") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise NoVerdictError(f'this is not a certificate, whose "format" is "{FORMAT}".')
    version = data.get("version")
    if type(version) is not int or version not in VERSIONS:
        shown = str(version)[:20] if type(version) is int else "that is not an integer"
        raise NoVerdictError(
            f"this certificate has a format version {shown}, and this release reads versions"
            " 1 to 3; a later release may read it."
        )
    return data


def _content(path: str | os.PathLike[str], budget: Budget) -> bytes:
    try:
        with open(path, "rb") as stream:  # noqa: PTH123
            if os.fstat(stream.fileno()).st_size > MOST_BYTES:
                raise NoVerdictError(TOO_LARGE)
            content = _read(stream, budget)
        budget.allow_for_file(len(content))
        if content.startswith(b"\x1f\x8b"):
            return _read(gzip.GzipFile(fileobj=io.BytesIO(content)), budget)
    except (OSError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise NoVerdictError(f"cannot read this file ({reason}).") from None
    return content


def _read(stream: io.BufferedIOBase, budget: Budget) -> bytes:
    """A pipe or a compressed file has no size to check beforehand, so it is read in pieces."""
    content = bytearray()
    while piece := stream.read(2**20):
        budget.charge(costs.reading(len(content), len(piece)))
        content += piece
        if len(content) > MOST_BYTES:
            raise NoVerdictError(TOO_LARGE)
    return bytes(content)


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> Fields:
    # A reader who sees the first value must not be shown a verdict on the second.
    data = dict(pairs)
    if len(data) < len(pairs):
        raise ValueError("a key is repeated")
    return data
