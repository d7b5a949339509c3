"""The certificate file, version 1. Reading one checks all that it claims."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from hypergrams._base.errors import CertificateError, InputError, shorten
from hypergrams._base.limits import CERTIFICATE_BYTES
from hypergrams._checker import check_argument
from hypergrams._core import json_form
from hypergrams._core.result import ResultData
from hypergrams._io.files import PathLike, replacing

FORMAT = "hypergrams certificate"
VERSION = 1
_TOO_LARGE = f"a certificate has at most {CERTIFICATE_BYTES // 2**20} MiB."


def write(result: ResultData, path: PathLike) -> None:
    data = {
        "format": FORMAT,
        "version": VERSION,
        "lower": result.lower,
        "upper": result.upper,
        "runs": result.runs,
        "configuration": json_form.encode(result.configuration),
        "assignment": np.where(result.minus, b"-", b"+").tobytes().decode(),
        "argument": result.argument,
    }
    if result.search_state:
        data["search"] = result.search_state
    # One key to a line: the head of the file is then readable, however long the rest is.
    lines = (f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in data.items())
    content = ("{\n" + ",\n".join(lines) + "\n}\n").encode()
    if len(content) > CERTIFICATE_BYTES:
        raise InputError(f"{path}: {_TOO_LARGE}")
    with replacing(path) as stream:
        stream.write(content)


def parse(path: PathLike) -> dict[str, Any]:
    """The data of a file that is a certificate in a known version; nothing else is checked."""
    try:
        with Path(path).open("rb") as stream:
            # A pipe has no size to check beforehand, so the reading is bounded too.
            too_large = Path(path).stat().st_size > CERTIFICATE_BYTES
            content = b"" if too_large else stream.read(CERTIFICATE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read this file ({error.strerror}).") from None
    if too_large or len(content) > CERTIFICATE_BYTES:
        raise InputError(f"{path}: {_TOO_LARGE}")
    try:
        data = json.loads(content, object_pairs_hook=_without_repeated_keys)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: a certificate is JSON, and this is not ({error.msg})."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not a certificate ({shorten(error, 80)}).") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'{path}: this is not a certificate, whose "format" is "{FORMAT}".')
    if type(data.get("version")) is not int or data["version"] != VERSION:
        raise InputError(
            f"{path}: this certificate has format version {shorten(data.get('version'))}, and this"
            f" release reads version {VERSION}; a later release may read it."
        )
    return data


def checked(data: dict[str, Any]) -> ResultData:
    """The result that the data proves. Raises CertificateError unless that is what it claims."""
    for key in ("lower", "upper"):
        if type(data.get(key)) is not int:
            raise CertificateError(f"{key}: it must be an integer.")
    configuration = json_form.decode(data.get("configuration"))
    signs, count = data.get("assignment"), configuration.vertices
    if not isinstance(signs, str) or len(signs) != count or set(signs) - set("+-"):
        raise CertificateError(
            f"assignment: it must have a + or - for each of {count} observables."
        )
    minus = np.frombuffer(signs.encode(), np.uint8) == ord("-")
    upper = configuration.violated(minus)
    if upper != data["upper"]:
        raise CertificateError(
            f"upper: the assignment violates {upper} contexts, not {shorten(data['upper'])}."
        )
    lower = check_argument(configuration, data.get("argument"))
    if lower != data["lower"]:
        raise CertificateError(f"lower: the argument proves {lower}, not {shorten(data['lower'])}.")
    return ResultData(
        configuration=configuration,
        lower=lower,
        upper=upper,
        reason=f"the certificate's {_kind(data['argument'])} argument, checked again",
        minus=minus,
        argument=data["argument"],
        search_state=_pool(data),
        runs=_runs(data),
    )


def read(path: PathLike) -> ResultData:
    """The result that the file proves."""
    try:
        return checked(parse(path))
    except CertificateError as error:
        raise CertificateError(f"{path} is rejected. {error}") from None


def read_pool(path: PathLike) -> dict[str, Any]:
    """The saved states of the operator search. They are not evidence, so nothing is checked."""
    pool = _pool(parse(path))
    if pool is None:
        raise InputError(f"{path}: this certificate holds no pool of states.")
    return pool


def _pool(data: dict[str, Any]) -> dict[str, Any] | None:
    pool = data.get("search")
    return pool if isinstance(pool, dict) else None


def _runs(data: dict[str, Any]) -> tuple[dict[str, Any], ...]:
    """The recorded runs. They are not evidence, so a malformed one is dropped, not rejected."""
    runs = data["runs"] if isinstance(data.get("runs"), list) else []
    return tuple(
        run for run in runs if isinstance(run, dict) and isinstance(run.get("started"), str)
    )


def _kind(argument: dict[str, Any]) -> object:
    """The kind of the argument that does the proving, inside any transfers."""
    return _kind(argument["argument"]) if argument["kind"] == "transfer" else argument["kind"]


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # A reader who sees the first value must not be shown a verdict on the second.
    data = dict(pairs)
    if len(data) < len(pairs):
        raise ValueError("a key is repeated")
    return data
