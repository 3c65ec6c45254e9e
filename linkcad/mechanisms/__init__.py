"""The list of kinds. Each has a module of its name in `linkcad.spec`, with its `SPEC` class, and one here with `design`.

They are imported when wanted, so that reading a spec loads no numerical library.
"""

import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from linkcad.geometry.assembly import Assembly
    from linkcad.solver.results import Bill
    from linkcad.spec.base import Spec

KINDS = ("conveyor", "sprocket", "geneva", "cam", "fourbar", "gear-lever")


def spec_class(kind: str) -> "type[Spec]":
    found: type[Spec] = importlib.import_module(f"linkcad.spec.{kind.replace('-', '_')}").SPEC
    return found


def designer(kind: str) -> "Callable[[Spec, Bill], Assembly]":
    found: Callable[[Spec, Bill], Assembly] = importlib.import_module(f"{__name__}.{kind.replace('-', '_')}").design
    return found
