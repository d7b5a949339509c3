"""Pools as JSON data, which certificates carry.

    {"format": 1, "pools": [{"family": "lines", "qubits": 8, "states": [STATE, ...]}, ...]}
    STATE = {"score": 37400267, "evenness": 0.9471, "amplitudes": "..."}

"family" is the kind of the polar space. The amplitudes are in base 64: a signed byte for each real
and imaginary part, up to scale. Nothing here is trusted. It only says where to search, and every
assignment is counted afresh.
"""

import base64
from collections.abc import Iterator, Mapping
from typing import Any, TypeGuard

import numpy as np

from hypergrams._base.errors import InputError
from hypergrams._base.limits import IMPLIED_QUBITS
from hypergrams._solve.searches.operator.pool import CAPACITY, Entry, Invariants, Pool
from hypergrams._solve.searches.operator.spaces import KINDS, LineSpace, polar_spaces
from hypergrams._solve.searches.operator.states import normalised

_FORMAT = 1
_BYTES_A_POOL = 2**13
_MOST_STATES_SAVED = 8


def encode(pools: Mapping[LineSpace, Pool]) -> dict[str, Any]:
    saved = [
        {
            "family": kind,
            "qubits": qubits,
            "states": [_encode_entry(entry) for entry in pool.entries[: _states_saved(qubits)]],
        }
        for (kind, qubits), pool in pools.items()
        if pool.entries and kind in KINDS
    ]
    return {"format": _FORMAT, "pools": saved}


def decode(data: object) -> list[tuple[LineSpace, Entry]]:
    """Each saved state with its space. Any fault raises InputError, so none is half restored."""
    if not isinstance(data, dict) or not _is_whole(data.get("format"), _FORMAT, _FORMAT):
        raise _error("", f'it must be an object with "format": {_FORMAT}')
    pools, most = data.get("pools"), len(polar_spaces(IMPLIED_QUBITS))
    if not isinstance(pools, list) or len(pools) > most:
        raise _error("", f'"pools" must be a list of at most {most} pools')
    return [found for k, pool in enumerate(pools, 1) for found in _decode_pool(pool, f", pool {k}")]


def _states_saved(qubits: int) -> int:
    """How many of a pool's best states are saved. Each takes two bytes an amplitude."""
    return min(_MOST_STATES_SAVED, max(1, _BYTES_A_POOL // (2 * 2**qubits)))


def _encode_entry(entry: Entry) -> dict[str, Any]:
    parts = entry.state.view(np.float32)
    rounded = np.rint(parts * (127 / np.abs(parts).max())).astype(np.int8)
    return {
        "score": entry.invariants.score,
        "evenness": round(entry.invariants.evenness, 6),
        "amplitudes": base64.b64encode(rounded.tobytes()).decode(),
    }


def _decode_pool(pool: object, place: str) -> Iterator[tuple[LineSpace, Entry]]:
    if not isinstance(pool, dict):
        raise _error(place, "it must be an object")
    kind, qubits, saved = pool.get("family"), pool.get("qubits"), pool.get("states")
    if kind not in KINDS:
        raise _error(place, f'"family" must be one of {", ".join(KINDS)}')
    if not _is_whole(qubits, 1, IMPLIED_QUBITS):
        raise _error(place, f'"qubits" must be a whole number from 1 to {IMPLIED_QUBITS}')
    if not isinstance(saved, list) or len(saved) > CAPACITY:
        raise _error(place, f'"states" must be a list of at most {CAPACITY} states')
    for number, state in enumerate(saved, 1):
        yield LineSpace(kind, qubits), _decode_entry(state, qubits, f"{place}, state {number}")


def _decode_entry(saved: object, qubits: int, place: str) -> Entry:
    if not isinstance(saved, dict):
        raise _error(place, "it must be an object")
    score, evenness = saved.get("score"), saved.get("evenness")
    if not _is_whole(score, -(16**qubits), 16**qubits):
        raise _error(place, '"score" must be a whole number, no larger than the lines allow')
    # Rounding in single precision can take the evenness a little above 1.
    if not (isinstance(evenness, float) or _is_whole(evenness, 0, 1)) or not 0 <= evenness <= 1.001:
        raise _error(place, '"evenness" must be a number from 0 to 1')
    try:
        parts = np.frombuffer(base64.b64decode(saved["amplitudes"], validate=True), np.int8)
    except (KeyError, TypeError, ValueError):
        raise _error(place, '"amplitudes" must be text in base 64') from None
    if len(parts) != 2 * 2**qubits or not parts.any():
        raise _error(place, f'"amplitudes" must hold {2 * 2**qubits} bytes, not all zero')
    state = normalised(parts.astype(np.float32).view(np.complex64))
    return Entry(state, Invariants(score, float(evenness)))


def _is_whole(value: object, least: int, most: int) -> TypeGuard[int]:
    return type(value) is int and least <= value <= most


def _error(place: str, rule: str) -> InputError:
    return InputError(f"The saved search{place}: {rule}.")
