"""Saving a certificate without ever losing what its file already held."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

from hypergrams._base.errors import CertificateError, InputError, warn
from hypergrams._core.result import CLAIMS, Bounds
from hypergrams._io import certificate
from hypergrams._io.files import PathLike, back_up, check_writable, locked, writing

_CANNOT_CARRY = "held optima or weights that this run cannot carry over"


class Subject(Protocol):
    """What the certificates are about."""

    def evidence(self, bounds: Bounds) -> dict[str, Any]:
        """The keys of a certificate that prove these bounds."""

    def read(self, certificate: certificate.Reader) -> Bounds | None:
        """What a certificate proves; None if it is about something else."""

    def best_of(self, held: Bounds, new: Bounds) -> Bounds:
        """What to keep of the file's bounds and of a run's."""


class CertificateFile:
    """Where one subject's bounds go. Made before a run, so that a bad path fails early."""

    def __init__(self, path: PathLike, subject: Subject) -> None:
        check_writable("certificate", path)
        self._path = Path(path)
        self._subject = subject
        self._held: Bounds | None = None  # What the file proves of this subject.
        self._found: Bounds | None = None  # The same, before any of our own writing.
        self._why_unusable: str | None = None
        self._stamp: tuple[int, int, int] | None = None
        self._reread()

    def save(self, result: Bounds) -> None:
        """Write the better lower bound and the better upper bound of the file and the result."""
        with self._changing():
            held = self._held
            self._held = result if held is None else self._subject.best_of(held, result)
            if held is not None and "optima" in held.claims.keys() - self._held.claims:
                self._why_unusable = _CANNOT_CARRY
            if self._why_unusable is not None:
                backup, why = back_up(self._path), self._why_unusable
                self._why_unusable = None
                warn(f"{self._path} {why}; it is kept as {backup}.")
            certificate.write(self._subject.evidence(self._held), self._held, self._path)
            self._stamp = self._current_stamp()

    def withdraw(self) -> None:
        """Take back the results saved so far, which leaves what the file proved before them."""
        with self._changing():
            if self._why_unusable is not None:
                return  # Someone else has replaced the file since.
            self._held = self._found
            if self._held is not None:
                certificate.write(self._subject.evidence(self._held), self._held, self._path)
            elif self._path.is_file():
                self._path.resolve().unlink()
            self._stamp = self._current_stamp()

    @contextmanager
    def _changing(self) -> Iterator[None]:
        """Read the file, and keep other runs from writing it until the block ends."""
        with writing(self._path):
            self._reread()  # Checking another run's work is slow, so most is done before locking.
            with locked(self._path):
                self._reread()
                yield

    def _reread(self) -> None:
        """Read the file if anyone else has written it since we last did."""
        stamp = self._current_stamp()
        if stamp in (None, self._stamp):
            return
        try:
            reader = certificate.Reader(self._path)
            self._held = self._subject.read(reader)
            self._why_unusable = None
            if self._held is None:
                self._why_unusable = "was about another configuration, or another question"
            elif any(key in reader.data and key not in self._held.claims for key in CLAIMS):
                self._why_unusable = _CANNOT_CARRY
        except CertificateError:
            self._held, self._why_unusable = None, "held a certificate that does not verify"
        except certificate.OverAllowanceError:
            self._held, self._why_unusable = None, "held a certificate that is too costly to check"
        except InputError as error:
            raise InputError(f"{error} It is left as it is; choose another path.") from None
        self._stamp, self._found = stamp, self._held

    def _current_stamp(self) -> tuple[int, int, int] | None:
        """What changes whenever the file is written; None if it is missing or empty."""
        status = self._path.stat() if self._path.is_file() else None
        if status is None or not status.st_size:
            return None
        return status.st_ino, status.st_mtime_ns, status.st_size
