"""Geodesics across an interval: the convex program, and the paper's algorithm (sections 4 to 8).

The public names are those of `__init__.pyi`. Each is imported when it is first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
