"""`kind = "cam"`: a disc or groove cam with its follower."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.cam import cam_assembly
from linkcad.geometry.masses import as_built, with_spring_force, with_tolerances
from linkcad.solver.cam import proof
from linkcad.solver.cam.machine import solve_cam
from linkcad.solver.results import Bill
from linkcad.spec.cam import CamSpec


def design(spec: CamSpec, bill: Bill) -> Assembly:
    machine = solve_cam(spec, bill)
    assembly = cam_assembly(machine)
    if (spring := proof.check_loads(spec, bill, machine, as_built(assembly))) is not None:
        assembly = with_spring_force(assembly, spring)
    return with_tolerances(assembly, proof.tolerate(spec, bill, machine))
