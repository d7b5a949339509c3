"""The one way to compile an inner loop. Importing this module imports numba, which is slow."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from hypergrams._base.compilation import COMPILE_CLOCK, NUMBA_CLOCK, warn_of_cache

with NUMBA_CLOCK.running():
    import numba
    from numba.core import event
    from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
# Numba's runtime counts the references to each array, which takes long to compile.
_WITHOUT_RUNTIME = _OPTIONS | {"_nrt": False}


def kernel(function: Function) -> Function:
    """Compile `function` on first use, cache it on disk, and run it without the GIL."""
    return _compiled(function, _OPTIONS)


def in_place(function: Function) -> Function:
    """A kernel that compiles sooner, but cannot make or return an array. It may take slices."""
    return _compiled(function, _WITHOUT_RUNTIME)


def helper(function: Function) -> Function:
    """Like `in_place`, for a function that only kernels call. It is cached as a part of each."""
    return cast(Function, register_jitable(no_cpython_wrapper=True, **_WITHOUT_RUNTIME)(function))


def _compiled(function: Function, options: dict[str, Any]) -> Function:
    with NUMBA_CLOCK.running():
        try:
            compiled = _cached(function, options)
        except (RuntimeError, OSError):
            fault = "There is no writable folder for compiled code"
            warn_of_cache(fault, "so each run compiles it again")
            compiled = numba.njit(**options)(function)
    return cast(Function, compiled)


def _cached(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """The kernel with our cache, or with numba's own if this numba lacks what ours needs."""
    compiled = numba.njit(**options)(function)
    try:
        from hypergrams._base.kernel_cache import enable_cache

        enable_cache(compiled, function)
    except (ImportError, AttributeError, TypeError) as error:
        fault = f"The cache of hypergrams does not work with numba {numba.__version__}"
        warn_of_cache(fault, "so numba's own is used", error)
        return numba.njit(cache=True, **options)(function)
    return compiled


class _Listener(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        NUMBA_CLOCK.start()
        COMPILE_CLOCK.start()

    def on_end(self, _: object) -> None:
        COMPILE_CLOCK.end()
        NUMBA_CLOCK.end()


event.register("numba:compile", _Listener())
