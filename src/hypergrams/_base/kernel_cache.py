"""Numba's cache of compiled kernels, made safe: it is never stale, and its failures cost only time.

Numba looks only at a kernel's own file, although it compiles in the functions and constants of
other files. It also lets any error of its cache end the program. The classes here extend private
parts of numba, so importing this module raises ImportError if those have changed.
"""

import hashlib
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache

from hypergrams._base.compilation import NUMBA_CLOCK, warn_of_cache

_FROM_IMPORT = re.compile(r"^from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)
_PRIVATE_PARTS = {
    CompileResultCacheImpl: ("filename_base",),
    FunctionCache: ("_impl_class", "cache_path", "load_overload", "save_overload", "flush"),
}

for _class, _names in _PRIVATE_PARTS.items():
    for _name in _names:
        if not hasattr(_class, _name):
            raise ImportError(f"numba's {_class.__name__} has no {_name}")


def enable_cache(compiled: Any, function: Callable[..., Any]) -> None:
    """What `cache=True` does for the result of `numba.njit(function)`, with the cache below."""
    if not hasattr(compiled, "_cache"):
        raise AttributeError("numba's compiled functions have no _cache")
    compiled._cache = _Cache(function)


class _Files(CompileResultCacheImpl):  # type: ignore[misc]
    """Names a kernel's files after all its sources, so that those of other sources are not read."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._digest = _digest_of_sources(function.__module__)
        super().__init__(function)

    @property
    def filename_base(self) -> str:
        return f"{super().filename_base}.{self._digest}"


class _Cache(FunctionCache):  # type: ignore[misc]
    _impl_class = _Files

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel, or None, after which numba compiles it."""
        try:
            with NUMBA_CLOCK.running():
                return super().load_overload(signature, context)
        except Exception as error:  # A damaged pickle can raise anything.
            fault = f"The compiled code in {self.cache_path} cannot be read"
            warn_of_cache(fault, "so it is compiled again", error)
        self._write(self.flush)  # Saving reads the index too, so it must be replaced first.
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        self._write(super().save_overload, signature, compiled)

    def _write(self, write: Callable[..., None], *arguments: Any) -> None:
        try:
            write(*arguments)
        except Exception as error:
            fault = f"Compiled code cannot be saved in {self.cache_path}"
            warn_of_cache(fault, "so the next run compiles it again", error)


@cache
def _digest_of_sources(module: str) -> str:
    """A hash of a module's text, and of all that it imports from its own package, at any depth."""
    package = module.partition(".")[0]
    texts: dict[str, str] = {}
    waiting = [module, "hypergrams._base.jit"]  # The second sets the compiler's options.
    while waiting:
        name = waiting.pop()
        file = getattr(sys.modules.get(name), "__file__", None)
        if name in texts or file is None:
            continue
        texts[name] = Path(file).read_text(encoding="utf-8")
        for origin, names in _FROM_IMPORT.findall(texts[name]):
            if origin.partition(".")[0] == package:
                # An imported name may be a module itself.
                waiting += [origin, *(f"{origin}.{word}" for word in re.findall(r"\w+", names))]
    return hashlib.sha256(repr(sorted(texts.items())).encode()).hexdigest()[:12]
