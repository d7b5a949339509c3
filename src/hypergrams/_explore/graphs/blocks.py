"""A stream of lines as blocks, read ahead on a thread so that a silent pipe cannot delay a stop."""

import threading
import time
from collections.abc import Iterator

BLOCK_BYTES = 1 << 21
_WAIT_SECONDS = 0.02
# What a slow producer has written is handed on after this long, without filling a block.
_STALE_SECONDS = 1.0


class Blocks:
    """Blocks end at the last line break before each multiple of BLOCK_BYTES in the stream.

    So every run over the same stream gets the same blocks, which is what lets it resume.
    """

    def __init__(self, name: str, pieces: Iterator[bytes]) -> None:
        self.name = name
        self.exhausted = False
        self._buffer = bytearray()
        self._goal = BLOCK_BYTES  # The bytes of the buffer that complete the next block.
        self._changed = threading.Condition()
        self._ended = self._closed = False
        self.failure: Exception | None = None  # What ended the stream early.
        self._handed = time.monotonic()
        threading.Thread(target=self._read, args=(pieces,), daemon=True).start()

    def take(self) -> bytes:
        """The next block; empty if none is ready yet, or none is left."""
        with self._changed:
            self._changed.wait_for(lambda: self._ended or self._full, _WAIT_SECONDS)
            if self._full:
                # A line longer than a block is cut, and the scan reports it.
                end = self._buffer.rfind(b"\n", 0, self._goal) + 1 or self._goal
                self._goal += BLOCK_BYTES
            elif self._ended:
                end, self.exhausted = len(self._buffer), True
            elif time.monotonic() > self._handed + _STALE_SECONDS:
                end = self._buffer.rfind(b"\n") + 1
            else:
                return b""
            block = bytes(memoryview(self._buffer)[:end])
            del self._buffer[:end]
            self._goal -= end
            self._handed = time.monotonic()
            self._changed.notify_all()
            return block

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()

    @property
    def _full(self) -> bool:
        return len(self._buffer) >= self._goal

    def _read(self, pieces: Iterator[bytes]) -> None:
        try:
            for piece in pieces:
                with self._changed:
                    self._buffer += piece
                    if self._full:
                        self._changed.notify_all()
                    self._changed.wait_for(
                        lambda: self._closed or len(self._buffer) < 3 * BLOCK_BYTES
                    )
                    if self._closed:
                        return
        except Exception as error:
            self.failure = error
        with self._changed:
            self._ended = True
            self._changed.notify_all()
