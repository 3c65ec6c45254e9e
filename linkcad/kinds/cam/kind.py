"""`kind = "cam"`: a disc or groove cam with its follower."""

from linkcad.kinds.cam.bill import cam_forces, technical_data, write_cam
from linkcad.kinds.cam.checks import cam_limits
from linkcad.kinds.cam.parts import cam_module
from linkcad.kinds.cam.sizes import cam_sizes
from linkcad.kinds.cam.solver.sources import solve_cam
from linkcad.kinds.kind import Kind

KIND = Kind(
    solve=solve_cam,
    sizes=cam_sizes,
    limits=cam_limits,
    module=lambda spec, _, cam: cam_module(spec, cam),
    bill=write_cam,
    cycle=lambda _, __, cam: cam.cycle,
    sizes_on_camshaft=cam_sizes,
    sizes_on_lever_shaft=cam_sizes,
    input_bore="bore",
    technical_data=technical_data,
    forces=cam_forces,
    job=(
        "segment",
        "segment_start",
        "lobe",
        "radius_vectors",
        "table_fit",
        "table_ignore",
        "follower",
        "style",
        "max_pressure_angle",
        "max_return_pressure_angle",
        "table_mirror",
    ),
    scales=(("arm_length",),),
    eases=("load", "load_mass", "load_torque", "inertia"),
)
