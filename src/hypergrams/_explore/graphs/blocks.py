"""A stream of lines as blocks, read ahead on a thread so that a silent pipe cannot delay a stop."""

import threading
import time
from collections.abc import Iterator

BLOCK_BYTES = 1 << 21
_READ_AHEAD_BYTES = 3 * BLOCK_BYTES
_WAIT_SECONDS = 0.02
# What a slow producer has written is handed on after this long, without filling a block.
_STALE_SECONDS = 1.0


class Blocks:
    """Blocks end at the last line break before each multiple of BLOCK_BYTES in the stream.

    So every run over the same stream gets the same blocks, which is what lets it resume.

    Attributes:
        name: What messages call the stream.
        exhausted: Whether the last block has been taken.
        failure: The error that ended the stream early, if any.
    """

    def __init__(self, name: str, pieces: Iterator[bytes]) -> None:
        self.name = name
        self.exhausted = False
        self.failure: Exception | None = None
        self._buffer = bytearray()
        self._boundary = BLOCK_BYTES  # Where in the buffer the next multiple of BLOCK_BYTES falls.
        self._changed = threading.Condition()
        self._ended = self._closed = False
        self._last_taken = time.monotonic()
        threading.Thread(target=self._read, args=(pieces,), daemon=True).start()

    def take(self) -> bytes:
        """The next block; empty if none is ready yet, or none is left."""
        with self._changed:
            self._changed.wait_for(lambda: self._ended or self._full, _WAIT_SECONDS)
            if self._full:
                newline = self._buffer.rfind(b"\n", 0, self._boundary)
                # A line longer than a block is cut, and the scan reports it.
                end = self._boundary if newline < 0 else newline + 1
                self._boundary += BLOCK_BYTES
            elif self._ended:
                end, self.exhausted = len(self._buffer), True
            elif time.monotonic() > self._last_taken + _STALE_SECONDS:
                end = self._buffer.rfind(b"\n") + 1
            else:
                return b""
            block = bytes(memoryview(self._buffer)[:end])
            del self._buffer[:end]
            self._boundary -= end
            self._last_taken = time.monotonic()
            self._changed.notify_all()
            return block

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()

    @property
    def _full(self) -> bool:
        return len(self._buffer) >= self._boundary

    def _read(self, pieces: Iterator[bytes]) -> None:
        """Fill the buffer, on the reading thread, until the stream ends or is closed."""
        try:
            for piece in pieces:
                with self._changed:
                    self._buffer += piece
                    if self._full:
                        self._changed.notify_all()
                    while not self._closed and len(self._buffer) >= _READ_AHEAD_BYTES:
                        self._changed.wait()
                    if self._closed:
                        return
        except Exception as error:
            self.failure = error
        with self._changed:
            self._ended = True
            self._changed.notify_all()
