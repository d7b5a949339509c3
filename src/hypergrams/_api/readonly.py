"""The mapping that results hand out."""

from typing import Any, NoReturn, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class ReadOnlyDict(dict[Key, Value]):
    """A dictionary that refuses changes. Unlike a mapping proxy, `json` and `pickle` take it."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("This is part of a result, and is read-only. Change a copy: dict(...).")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        # By default, pickle would fill it one item at a time.
        return ReadOnlyDict, (dict(self),)

    # A copy is a plain dictionary, since it is usually made to be changed.
    def __copy__(self) -> dict[Key, Value]:
        return dict(self)

    def __deepcopy__(self, memo: object) -> dict[Key, Value]:
        return dict(self)
