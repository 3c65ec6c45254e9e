"""`kind = "conveyor"`: a chain conveyor with a dwell."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.conveyor.assembly import conveyor_assembly
from linkcad.geometry.masses import as_built, with_spring_force, with_tolerances
from linkcad.solver.conveyor import proof
from linkcad.solver.conveyor.machine import solve_conveyor
from linkcad.solver.results import Bill
from linkcad.spec.conveyor import ConveyorSpec


def design(spec: ConveyorSpec, bill: Bill) -> Assembly:
    machine = solve_conveyor(spec, bill)
    assembly = conveyor_assembly(machine)
    assembly = with_spring_force(assembly, proof.check_loads(spec, bill, machine, as_built(assembly)))
    return with_tolerances(assembly, proof.tolerate(spec, bill, machine))
