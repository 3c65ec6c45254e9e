"""`kind = "cam"`: a disc or groove cam with its follower."""

from linkcad.geometry.assembly import Assembly
from linkcad.geometry.cam import cam_assembly
from linkcad.solver.cam.machine import solve_cam
from linkcad.solver.results import Bill
from linkcad.spec.cam import CamSpec

SPEC = CamSpec


def design(spec: CamSpec, bill: Bill) -> Assembly:
    return cam_assembly(solve_cam(spec, bill))
