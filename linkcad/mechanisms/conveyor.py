"""`kind = "conveyor"`: a chain conveyor with a dwell."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.conveyor import conveyor_assembly
from linkcad.solver.conveyor.machine import solve_conveyor
from linkcad.solver.results import Bill
from linkcad.spec.conveyor import ConveyorSpec

SPEC = ConveyorSpec


def design(spec: ConveyorSpec, bill: Bill) -> Assembly:
    return conveyor_assembly(solve_conveyor(spec, bill))
