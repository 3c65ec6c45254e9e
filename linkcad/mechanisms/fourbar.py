"""`kind = "fourbar"`: a four-bar linkage, given or synthesised."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.fourbar import fourbar_assembly
from linkcad.solver.fourbar_tasks.machine import solve_fourbar
from linkcad.solver.results import Bill
from linkcad.spec.fourbar import FourBarSpec

SPEC = FourBarSpec


def design(spec: FourBarSpec, bill: Bill) -> Assembly:
    return fourbar_assembly(solve_fourbar(spec, bill))
