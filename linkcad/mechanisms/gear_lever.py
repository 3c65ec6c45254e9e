"""`kind = "gear-lever"`: a planetary dwell mechanism with a slotted link."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.gear_lever import gear_lever_assembly
from linkcad.solver.gear_lever.machine import solve_gear_lever
from linkcad.solver.results import Bill
from linkcad.spec.gear_lever import GearLeverSpec

SPEC = GearLeverSpec


def design(spec: GearLeverSpec, bill: Bill) -> Assembly:
    return gear_lever_assembly(solve_gear_lever(spec, bill))
