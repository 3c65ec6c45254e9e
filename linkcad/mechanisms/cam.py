"""`kind = "cam"`: a disc or groove cam with its follower."""

from linkcad.bills.cam import cam_forces, write_cam
from linkcad.geometry.cam.module import cam_module
from linkcad.geometry.cam.sizes import cam_sizes
from linkcad.mechanisms.kind import Kind
from linkcad.proof.limits import cam_limits
from linkcad.solver.cam.programme import solve_cam

KIND = Kind(
    solve=solve_cam,
    sizes=cam_sizes,
    limits=cam_limits,
    module=lambda spec, _, cam: cam_module(spec, cam),
    bill=write_cam,
    forces=cam_forces,
    scales=(("arm_length",),),
    eases=("load", "load_mass", "load_torque", "inertia"),
)
