"""linkcad turns a few design numbers into a mechanism that a workshop can make.

The names in `__all__` are the public interface. Submodules are internal.
"""

from linkcad._version import __version__
from linkcad.api import build, load, solve
from linkcad.errors import DesignError, LinkcadError, OutputError, SpecError

__all__ = ["DesignError", "LinkcadError", "OutputError", "SpecError", "__version__", "build", "load", "solve"]
