"""The hook through which Jupyter shows a configuration, a hypergram or a result."""

from typing import Any


class Displayed:
    def _repr_mimebundle_(self: Any, include: object = None, exclude: object = None) -> Any:
        from hypergrams._draw.notebook import bundle

        return bundle(self)
