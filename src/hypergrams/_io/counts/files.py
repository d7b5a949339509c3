"""Counts in a file or a folder: JSON, a table, or a file of samples for each circuit."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from hypergrams._base.errors import InputError, shorten
from hypergrams._core.experiment import CIRCUIT_NAME, CREDIT
from hypergrams._io.circuit_files import is_circuit
from hypergrams._io.counts import tables
from hypergrams._io.counts.outcomes import Entry, QiskitCounts, StimCounts, is_product
from hypergrams._io.counts.unread import TOTALS, warn_left_out
from hypergrams._io.decoding import decode, display_name, read_bytes, read_text
from hypergrams._io.files import PathLike
from hypergrams._io.objects import literal
from hypergrams._io.request import Request
from hypergrams._io.workbook import is_workbook

_OUTCOME_KEYS = "counts", "samples", "outcomes", "memory"
_NAME_KEYS = "context", "observables", "circuit", "name", "question", "term", "word"
_OTHER_STIM_FORMATS = ".b8", ".r8", ".ptb64", ".hits", ".dets"
_NUMBERED = re.compile(r"(?!\.)\D*([0-9]+)")  # Not hidden, and ending in its only number.


def read(path: PathLike, noun: str) -> tuple[str, list[Entry]]:
    """What messages call the counts, and what they say of each "context", "question" or "term"."""
    name = display_name(path)
    if path != "-" and os.path.isdir(path):  # noqa: PTH112 (Path raises on long text)
        return name, _folder(Path(path))
    data = read_bytes(path)
    if is_workbook(data):
        raise InputError(f"{name}: this is a workbook. Save its sheet of counts as CSV.")
    text = decode(data, name)
    if not text.strip():
        raise InputError(f"{name}: this file is empty.")
    if literal.is_literal(text):
        return name, from_data(_parse(text, name), name)
    if re.fullmatch(r"[01\s]+", text):
        raise InputError(
            f"{name}: these are samples. Give the folder that holds one such file for each"
            " circuit, named after it."
        )
    return name, tables.read(text, name, noun)


def from_data(data: Any, origin: str) -> list[Entry]:
    """From a list in the order of the circuits, a mapping from their names, or Qiskit's result."""
    if _is_cirq_result(data):
        data = [data]
    if hasattr(data, "get_counts") and hasattr(data, "to_dict"):
        data = data.to_dict()
    _require_success(data, origin)
    if isinstance(data, Mapping) and isinstance(data.get("results"), list):
        for number, run in enumerate(data["results"], 1):
            _require_success(run, f"{origin}, entry {number}")
        data = list(map(_qiskit_record, data["results"]))
    elif isinstance(data, Mapping) and (holders := [key for key in _OUTCOME_KEYS if key in data]):
        warn_left_out([key for key in data if key not in (holders[0], "success")], "key", origin)
        data = data[holders[0]]
    if isinstance(data, Mapping):
        if any(isinstance(value, int | float) for value in data.values()):
            raise InputError(
                f"{origin}: these are the counts of one circuit. Give a list with the counts of"
                ' each, in the order of the contexts. A mean is written {"mean": 0.9}.'
            )
        if "__type__" in data:
            raise InputError(
                f"{origin}: this is from Qiskit's RuntimeEncoder. Load it with RuntimeDecoder, and"
                " give the result to `score` in Python."
            )
        entries = (Entry(f"{origin}, entry {k}", *pair) for k, pair in enumerate(data.items(), 1))
        return [
            _cirq_entry(e.outcomes, e.place)._replace(name=e.name)
            if _is_cirq_result(e.outcomes)
            else e
            for e in entries
        ]
    if isinstance(data, Iterable) and not isinstance(data, str | bytes):
        return [_entry(item, f"{origin}, entry {k}") for k, item in enumerate(data, 1)]
    raise InputError(
        f"{origin}: counts come as a path, a list or a mapping, not as {shorten(repr(data))}."
    )


def _require_success(result: Any, place: str) -> None:
    if isinstance(result, Mapping) and result.get("success", True) not in (True, "true"):
        status = f" ({shorten(result['status'], 200)})" if result.get("status") else ""
        raise InputError(
            f"{place}: this result is marked as no success{status}, so its counts may be partial"
            " or wrong. Run the circuits again."
        )


def _entry(item: Any, place: str) -> Entry:
    """From an item of a list, which may give the name of its circuit."""
    if isinstance(item, Entry):
        return item._replace(place=place)
    _require_success(item, place)
    if hasattr(item, "join_data"):  # One result of a `SamplerV2`.
        metadata = item.metadata
        return _qiskit_entry(place, item, metadata.get("name"), metadata.get("circuit_metadata"))
    if isinstance(item, list) and len(item) == 1 and _is_cirq_result(item[0]):
        item = item[0]  # `run_batch` gives a list for each circuit.
    if _is_cirq_result(item):
        return _cirq_entry(item, place)
    if not isinstance(item, Mapping):
        return Entry(place, None, item)
    name = next((item[key] for key in _NAME_KEYS if key in item), None)
    for first, second in tables.PLAYERS:
        if name is None and first in item and second in item:
            name = item[first], item[second]
    holder = next((key for key in _OUTCOME_KEYS if key in item), None)
    if holder is None and name is None:
        return Entry(place, None, item)
    already_read = {"success", *_NAME_KEYS, *chain(*tables.PLAYERS)}
    rest = {key: value for key, value in item.items() if key not in already_read}
    if holder is not None:
        outcomes = rest.pop(holder)
    elif any(map(is_product, rest)):
        outcomes = {key: rest.pop(key) for key in list(rest) if is_product(key) or key == "1"}
    else:
        return Entry(place, name, rest)
    totals = [rest.pop(key) for key in TOTALS if key in rest]
    return Entry(place, name, outcomes, totals=totals, unread=list(rest))


def _is_cirq_result(item: object) -> bool:
    return hasattr(item, "records") and hasattr(item, "repetitions")


def _cirq_entry(result: Any, place: str) -> Entry:
    """The keys of our circuits give the circuit and the bit. Other keys have no known order."""
    keys, name = list(result.records), None
    if len(keys) != 1 or CIRCUIT_NAME.match(keys[0]):
        name = min(keys, default="").rpartition("_")[0]
        numbered = [f"{name}_{bit}" for bit in range(len(keys))]
        if not keys or set(keys) != set(numbered):
            raise InputError(
                f"{place}: a result of Cirq's has one key, or the keys NAME_0, NAME_1, ... for its"
                f" bits in their order; not '{shorten(', '.join(keys))}'."
            )
        keys, name = numbered, name if CIRCUIT_NAME.match(name) else None
    if not result.repetitions:
        raise InputError(f"{place}: there are no shots.")
    columns = [result.records[key].reshape(result.repetitions, -1) for key in keys]
    return Entry(place, name, np.hstack(columns))


def _qiskit_record(run: Any) -> Any:
    """One of `Result.to_dict()["results"]`. A circuit read from OpenQASM has lost its name."""
    if not (isinstance(run, Mapping) and isinstance(run.get("data"), Mapping)):
        return run
    header = run["header"] if isinstance(run.get("header"), Mapping) else {}
    counts = run["data"].get("counts", {})
    if isinstance(counts, Mapping):
        counts = QiskitCounts(counts)
        if isinstance(header.get("memory_slots"), int):
            counts.width = header["memory_slots"]
    entry = _qiskit_entry("", counts, header.get("name"), header.get("metadata"))
    return entry._replace(totals=[run["shots"]] if isinstance(run.get("shots"), int) else [])


def _qiskit_entry(place: str, outcomes: Any, name: object, metadata: object) -> Entry:
    """With the name and the title that `circuits` gave the circuit, if the result has kept them."""
    kept = metadata if isinstance(metadata, Mapping) else {}
    ours = [n for n in (name, kept.get("name")) if isinstance(n, str) and CIRCUIT_NAME.match(n)]
    title = str(kept.get("title"))
    return Entry(place, ours[0] if ours else None, outcomes, title if CREDIT in title else None)


def _folder(folder: Path) -> list[Entry]:
    """The files named after circuits; or, if there is none, the numbered files in their order."""
    try:
        files = [path for path in folder.iterdir() if path.is_file() and not is_circuit(path)]
    except OSError as error:
        raise InputError(f"{folder}: cannot read this folder ({error.strerror}).") from None
    if named := sorted(path for path in files if CIRCUIT_NAME.match(path.name)):
        return [_file_entry(path, path.name) for path in named]
    matches = {path: _NUMBERED.fullmatch(path.stem) for path in files}
    numbered = sorted((int(match[1]), path) for path, match in matches.items() if match)
    if not numbered:
        raise InputError(
            f"{folder}: there are no outcomes here. Name each file after its circuit, such as"
            " context-1.01 or context-1.json."
        )
    # The numbers run from 0 or from 1, with no gap.
    for expected, (number, path) in enumerate(numbered, min(numbered[0][0], 1)):
        if number != expected:
            raise InputError(f"{path}: the files go by their numbers, and {expected} is next.")
    return [_file_entry(path, None) for _, path in numbered]


def _file_entry(path: Path, name: str | None) -> Entry:
    """From one circuit's file: counts in JSON, or a line of bits for each shot."""
    if path.suffix in _OTHER_STIM_FORMATS:
        raise InputError(f"{path}: sample with --out_format 01, which is Stim's default.")
    text = read_text(path).strip()
    if text.startswith(("{", "[")) or literal.is_literal(text):
        data = _parse(text, str(path))
        if not (isinstance(data, Mapping) and isinstance(data.get("results"), list)):
            return _entry(data, str(path))._replace(name=name)
        if len(entries := from_data(data, str(path))) != 1:
            raise InputError(f"{path}: in a folder, each result is that of one circuit.")
        return entries[0]._replace(place=str(path), name=name, title=None)
    lines = (line.strip() for line in text.split("\n"))
    shots = Counter(line for line in lines if line and not line.startswith("#"))
    return Entry(str(path), name, StimCounts(shots) if path.suffix == ".01" else shots)


def _parse(text: str, name: str) -> Any:
    """JSON, or what Python prints for lists and dictionaries; one value, or one on each line."""
    try:
        return literal.parse(text, Request(name=name))
    except InputError as error:
        message = str(error)
        raise InputError(message if message.startswith(name) else f"{name}: {message}") from None
