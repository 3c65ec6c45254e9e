"""`kind = "fourbar"`: a four-bar linkage, given or synthesised."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.fourbar import fourbar_assembly
from linkcad.geometry.masses import as_built, with_tolerances
from linkcad.solver.fourbar_tasks import proof
from linkcad.solver.fourbar_tasks.machine import solve_fourbar
from linkcad.solver.results import Bill
from linkcad.spec.fourbar import FourBarSpec


def design(spec: FourBarSpec, bill: Bill) -> Assembly:
    machine = solve_fourbar(spec, bill)
    assembly = fourbar_assembly(machine)
    proof.check_loads(spec, bill, machine, as_built(assembly))
    return with_tolerances(assembly, proof.tolerate(spec, bill, machine))
