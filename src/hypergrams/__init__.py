"""Contextuality degrees of observable-based Kochen-Specker proofs.

`__init__.pyi` lists everything that is public. Whatever starts with an underscore is private.
"""

import lazy_loader as _lazy_loader

__version__ = "0.2.0"

# Each name is imported on first use, so that the command starts quickly.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
