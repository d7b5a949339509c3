"""Opening the SQLite file of a store."""

import sqlite3
from pathlib import Path

from hypergrams._base.errors import InputError
from hypergrams._io.files import PathLike

_BUSY_SECONDS = 600


def connect(path: PathLike, *, create: bool) -> sqlite3.Connection:
    """A connection in autocommit mode, which waits while another process writes."""
    try:
        if not create and not Path(path).exists():
            raise InputError(f"{path}: there is no such store.")
        # As a URI, no file name has a special meaning. The mode "rwc" may create the file.
        address = f"{Path(path).absolute().as_uri()}?mode={'rwc' if create else 'rw'}"
        return sqlite3.connect(address, _BUSY_SECONDS, isolation_level=None, uri=True)
    except (sqlite3.Error, OSError) as error:
        raise InputError(f"{path}: cannot use this file as a store ({error}).") from None
