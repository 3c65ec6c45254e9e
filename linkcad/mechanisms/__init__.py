"""The list of kinds. Each names a module here that has a `SPEC` class and a function `design(spec, bill)`."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from linkcad.geometry.assembly import Assembly
    from linkcad.solver.results import Bill
    from linkcad.spec.base import Spec

KINDS = ("conveyor", "sprocket", "geneva", "cam", "fourbar", "gear-lever")


@dataclass(frozen=True)
class Mechanism:
    spec: "type[Spec]"
    design: "Callable[[Spec, Bill], Assembly]"


def mechanism(kind: str) -> Mechanism:
    module = importlib.import_module(f"{__name__}.{kind.replace('-', '_')}")
    return Mechanism(module.SPEC, module.design)
