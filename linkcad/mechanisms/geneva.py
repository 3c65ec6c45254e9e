"""`kind = "geneva"`: a classical or cam-guided Geneva drive."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.geneva.assembly import geneva_assembly
from linkcad.solver.geneva.machine import solve_geneva
from linkcad.solver.results import Bill
from linkcad.spec.geneva import GenevaSpec

SPEC = GenevaSpec


def design(spec: GenevaSpec, bill: Bill) -> Assembly:
    return geneva_assembly(solve_geneva(spec, bill))
