"""The SQLite store: a row for each isomorphism class, and the steps of unfinished explorations."""

import hashlib
import json
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from hypergrams._base.errors import InputError, StoppedError, shorten
from hypergrams._base.monitor import Progress
from hypergrams._base.supervisor import LEAST_SECONDS, Supervisor
from hypergrams._core import building
from hypergrams._explore.classes import invariant, isomorphic, merged
from hypergrams._explore.find import FindData
from hypergrams._explore.step import Outcome

VERSION = 1
APPLICATION_ID = int.from_bytes(b"HGRM")
_SCHEMA = (
    """CREATE TABLE finds (
    id INTEGER PRIMARY KEY,
    invariant TEXT NOT NULL,
    observables INTEGER NOT NULL,
    contexts INTEGER NOT NULL,
    longest_context INTEGER NOT NULL,
    qubits INTEGER NOT NULL,
    lower INTEGER NOT NULL,
    upper INTEGER NOT NULL,
    configuration TEXT NOT NULL,
    CHECK (0 <= lower AND lower <= upper AND upper <= contexts)
)""",
    "CREATE INDEX finds_by_invariant ON finds (invariant)",
    "CREATE TABLE steps (key BLOB PRIMARY KEY, outcome TEXT NOT NULL)",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
)
_SELECT = "SELECT id, lower, upper, configuration FROM finds"
_WRITE_FIND = "INSERT OR REPLACE INTO finds VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"
_WRITE_STEP = "INSERT OR REPLACE INTO steps VALUES (?, ?)"
# The fields of an outcome and of its finds that have another name in the JSON of schema 1.
_JSON_KEYS = {"candidates": "hopes", "members": "_members"}
_MOST_WAIT_SECONDS = 600.0
_QUIET_WAIT_SECONDS = 1.0
# Change this only in a release that runs a step otherwise, since older steps are then run again.
_STEPS_SINCE = b"0.1.0"


def step_key(identity: tuple[object, ...]) -> bytes:
    digest = hashlib.sha256(_STEPS_SINCE)
    for part in identity:
        data = part if isinstance(part, bytes) else repr(part).encode()
        digest.update(len(data).to_bytes(8))
        digest.update(data)
    return digest.digest()


class Store:
    """Each change is one transaction under the write lock, so kills and other writers are safe."""

    def __init__(
        self, connection: sqlite3.Connection, name: str, supervisor: Supervisor, *, create: bool
    ) -> None:
        """The connection is in autocommit mode. Messages call the store `name`."""
        self._sql, self._name, self._supervisor = connection, name, supervisor
        with self._transaction(write=create):
            self._blank = self._check()
            if create and self._blank:
                for statement in _SCHEMA:
                    self._sql.execute(statement)
                self._blank = False

    def finds(self) -> list[FindData]:
        with self._transaction(write=False):
            rows = [] if self._blank else self._sql.execute(f"{_SELECT} ORDER BY id").fetchall()
        return [self._read_find(*row) for row in rows]

    def record(self, steps: Iterable[tuple[bytes, Outcome]]) -> None:
        """Keep the outcomes together with their finds, or neither."""
        with self._transaction(write=True):
            for key, outcome in steps:
                for find in outcome.finds:
                    self._add(find)
                self._sql.execute(_WRITE_STEP, (key, _to_json(outcome)))

    def outcome(self, key: bytes) -> Outcome | None:
        """The outcome that was recorded under this key, if any."""
        with self._transaction(write=False):
            row = self._sql.execute("SELECT outcome FROM steps WHERE key = ?", (key,)).fetchone()
        try:
            return None if row is None else _parse_outcome(row[0])
        except (ValueError, TypeError, KeyError):
            self._supervisor.notice_once(f"{self._name} holds a damaged step, which is done again.")
            return None

    def forget(self, keys: Iterable[bytes]) -> None:
        """Delete these outcomes. Their finds stay."""
        with self._transaction(write=True):
            self._sql.executemany("DELETE FROM steps WHERE key = ?", ((key,) for key in keys))

    def _check(self) -> bool:
        """Refuse whatever is not a store of this version; True if the file is still blank."""
        (application,) = self._sql.execute("PRAGMA application_id").fetchone()
        (version,) = self._sql.execute("PRAGMA user_version").fetchone()
        (tables,) = self._sql.execute("SELECT count(*) FROM sqlite_master").fetchone()
        if (application, version, tables) == (0, 0, 0):
            return True
        if application != APPLICATION_ID:
            raise InputError(f"{self._name}: this database is not a store of finds.")
        if version != VERSION:
            raise InputError(
                f"{self._name}: this store has schema version {version}, and this release reads"
                f" version {VERSION}; a later release may read it."
            )
        return False

    def _add(self, find: FindData) -> None:
        """Give the find a new row, or improve the row of its isomorphism class."""
        digest, number = invariant(find), None
        for row in self._sql.execute(f"{_SELECT} WHERE invariant = ?", (digest,)).fetchall():
            known = self._read_find(*row)
            if isomorphic(known, find):
                find, number = merged(known, find), known.id
                if (find.profile, find.upper) == (known.profile, known.upper):
                    return
                break
        # The columns of the sizes are in the order of a profile.
        _error, *sizes = find.profile
        written = _to_json(find.written_contexts)
        self._sql.execute(_WRITE_FIND, (number, digest, *sizes, find.lower, find.upper, written))

    def _read_find(self, number: int, lower: int, upper: int, written: str) -> FindData:
        try:
            configuration = building.from_contexts(json.loads(written))
        except (ValueError, TypeError) as error:
            raise InputError(
                f"{self._name}, find {number}: its configuration is damaged ({shorten(error, 99)})"
            ) from None
        if type(lower) is not int or type(upper) is not int:
            raise InputError(f"{self._name}, find {number}: its bounds are not whole numbers.")
        assert configuration.labels is not None
        labels, members = configuration.labels, tuple(map(tuple, configuration.system))
        return FindData(labels=labels, lower=lower, upper=upper, id=number, members=members)

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[None]:
        try:
            with self._sql:
                started = time.monotonic()
                while not self._begin(write=write):
                    self._wait_or_give_up(time.monotonic() - started)
                yield
        except (sqlite3.Error, OSError) as error:
            raise InputError(f"{self._name}: cannot use this file as a store ({error}).") from None

    def _begin(self, *, write: bool) -> bool:
        """Take every lock that the transaction needs. Returns False if another program has one."""
        try:
            self._sql.execute("BEGIN EXCLUSIVE" if write else "BEGIN")
            self._sql.execute("PRAGMA user_version").fetchone()  # A reader locks only as it reads.
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            self._sql.rollback()
            return False
        return True

    def _wait_or_give_up(self, waited: float) -> None:
        supervisor, locked = self._supervisor, f"{self._name} is locked by another program"
        if waited >= LEAST_SECONDS and supervisor.monitor.stopped:
            raise StoppedError(f"{locked}, so it may lack the last finds.")
        if waited >= (LEAST_SECONDS if supervisor.out_of_time else _MOST_WAIT_SECONDS):
            raise InputError(f"{locked}, and stayed so for {waited:.0f} s. Close it there.")
        if waited >= _QUIET_WAIT_SECONDS:
            supervisor.notice_once(f"{locked}. Waiting for it.")
            supervisor.report(
                Progress(elapsed=supervisor.watch.elapsed, text="waiting for the store")
            )


def _to_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=_json_object)


def _json_object(data: Outcome | FindData) -> dict[str, Any]:
    return {_JSON_KEYS.get(name, name): value for name, value in vars(data).items()}


def _parse_outcome(text: str) -> Outcome:
    """Raises ValueError, TypeError or KeyError if the text is damaged."""
    data = dict(json.loads(text))
    finds, candidates = map(_parse_find, data.pop("finds")), map(_parse_find, data.pop("hopes"))
    outcome = Outcome(finds=list(finds), candidates=list(candidates), **data)
    _require_type(int, outcome.examined, outcome.reduced, outcome.lines)
    _require_type(int | float, outcome.elapsed)
    _require_type(list, outcome.deferred)
    for number, line in [*outcome.deferred, *([] if outcome.fault is None else [outcome.fault])]:
        _require_type(int, number)
        _require_type(str, line)
    return outcome


def _parse_find(data: dict[str, Any]) -> FindData:
    _require_type(dict, data)
    labels, members = tuple(data.pop("labels")), tuple(map(tuple, data.pop("_members")))
    find = FindData(labels=labels, members=members, **data)
    _require_type(str, *labels)
    _require_type(int, find.lower, find.upper, find.copies)
    if not members or not all(members) or not set().union(*members) <= set(range(len(labels))):
        raise ValueError("The contexts do not fit the labels.")
    return find


def _require_type(kind: Any, *values: object) -> None:
    if not all(isinstance(value, kind) for value in values):
        raise TypeError(f"A stored value is not of the type {kind}.")
