"""`kind = "gear-lever"`: a planetary dwell mechanism with a slotted link."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.gear_lever import gear_lever_assembly
from linkcad.geometry.masses import as_built, with_tolerances
from linkcad.solver.gear_lever import proof
from linkcad.solver.gear_lever.machine import solve_gear_lever
from linkcad.solver.results import Bill
from linkcad.spec.gear_lever import GearLeverSpec


def design(spec: GearLeverSpec, bill: Bill) -> Assembly:
    machine = solve_gear_lever(spec, bill)
    assembly = gear_lever_assembly(machine)
    proof.check_loads(spec, bill, machine, as_built(assembly))
    return with_tolerances(assembly, proof.tolerate(bill, machine))
