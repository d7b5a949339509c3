"""Writing a file: its path is checked first, and a crash never leaves half of it."""

import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from hypergrams._base.errors import InputError
from hypergrams._base.options import check_path

if TYPE_CHECKING:
    from filelock import BaseFileLock

PathLike = str | os.PathLike[str]

_LOCK_SECONDS = 30.0


def check_writable(meaning: str, path: PathLike) -> None:
    """Refuse, before any long work, a path that `replacing` would refuse after it."""
    check_path(meaning, path)
    try:
        if Path(path).is_dir():
            raise IsADirectoryError(0, "it is a folder")
        if not is_stream(path):
            draft = _draft_of(Path(path).resolve())
            draft.touch(exist_ok=False)
            draft.unlink()
    except (OSError, ValueError, RuntimeError) as error:  # The last is for a loop of links.
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"{path}: cannot write this file ({reason}). Name a file in a folder."
        ) from None


def is_stream(path: PathLike) -> bool:
    """Devices and pipes, such as /dev/stdout, must be written to and not replaced."""
    return Path(path).exists() and not Path(path).is_file()


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete."""
    with writing(path):
        if is_stream(path):
            with Path(path).open("wb") as stream:
                yield stream
            return
        target = Path(path).resolve()
        draft = _draft_of(target)
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Report a failure of the system in the block as one to write this file."""
    try:
        yield
    except BrokenPipeError:
        # A reader that stops early, such as `head`, is not a fault of the path.
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot write this file ({error.strerror}).") from error


def back_up(path: Path) -> Path:
    """Copy the file to the first free backup name, and return that."""
    number = 1
    while (backup := path.with_name(f"{path.name}.~{number}~")).exists():
        number += 1
    shutil.copy2(path, backup)
    return backup


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other runs from changing this file until the block ends."""
    if is_stream(path):
        yield
        return
    target = path.resolve()
    lock = _system_lock if _has_system_locks(target) else _soft_lock
    with lock(path, target):
        yield


def _has_system_locks(target: Path) -> bool:
    """Whether `flock` works in this folder. The file systems of some clusters lack it."""
    if sys.platform == "win32":
        return True
    import fcntl

    trial = _draft_of(target)
    with trial.open("xb") as opened:
        try:
            fcntl.flock(opened, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:  # No other run knows this file, so the fault is the file system's.
            return False
        finally:
            trial.unlink()
    return True


@contextmanager
def _soft_lock(path: Path, target: Path) -> Iterator[None]:
    """A lock that is held while a file exists. A run that is killed may leave the file behind."""
    from filelock import SoftFileLock, Timeout

    marker = target.with_name(f".{target.name}.soft-lock")
    try:
        held = SoftFileLock(marker).acquire(timeout=_LOCK_SECONDS)
    except Timeout:
        raise InputError(
            f"{path}: this file is locked. If no other run is saving it, delete {marker}."
        ) from None
    with held:
        yield


@contextmanager
def _system_lock(path: Path, target: Path) -> Iterator[None]:
    marker = target.with_name(f".{target.name}.lock")
    lock = _lock_on(marker)
    if lock is None:
        raise InputError(f"{path}: another run keeps this file locked.")
    try:
        yield
    finally:
        # Only the holder of the lock may remove its file. Windows refuses, and filelock does it.
        with suppress(OSError):
            marker.unlink()
        lock.release()


def _lock_on(marker: Path) -> "BaseFileLock | None":
    """Lock the file that has this name now; None if other runs hold it for too long."""
    from filelock import FileLock, Timeout  # Here, so that only runs that save import it.

    lock = FileLock(marker)
    deadline = time.monotonic() + _LOCK_SECONDS
    while True:
        with marker.open("ab") as opened:
            try:
                lock.acquire(timeout=max(0.0, deadline - time.monotonic()))
            except Timeout:
                return None
            # The last holder may have removed the file, and a lock on that keeps no one out.
            with suppress(FileNotFoundError):
                if os.path.samestat(os.fstat(opened.fileno()), marker.stat()):
                    return lock
        lock.release()


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
