"""`kind = "geneva"`: a classical or cam-guided Geneva drive."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.geneva.assembly import geneva_assembly
from linkcad.geometry.masses import as_built, with_tolerances
from linkcad.solver.geneva import proof
from linkcad.solver.geneva.machine import solve_geneva
from linkcad.solver.results import Bill
from linkcad.spec.geneva import GenevaSpec


def design(spec: GenevaSpec, bill: Bill) -> Assembly:
    machine = solve_geneva(spec, bill)
    assembly = geneva_assembly(machine)
    proof.check_loads(spec, bill, machine, as_built(assembly))
    return with_tolerances(assembly, proof.tolerate(bill, machine))
