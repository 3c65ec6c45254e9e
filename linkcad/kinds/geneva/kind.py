"""`kind = "geneva"`: a classical or cam-guided Geneva drive."""

from linkcad.kinds.geneva.bill import geneva_forces, technical_data, write_geneva
from linkcad.kinds.geneva.checks import geneva_limits
from linkcad.kinds.geneva.parts.module import geneva_module
from linkcad.kinds.geneva.sizes import geneva_sizes
from linkcad.kinds.geneva.solver.drive import solve_geneva
from linkcad.kinds.kind import Kind

KIND = Kind(
    solve=solve_geneva,
    sizes=geneva_sizes,
    limits=geneva_limits,
    module=lambda spec, _, geneva: geneva_module(spec, geneva),
    bill=write_geneva,
    cycle=lambda _, __, geneva: geneva.drive.cycle,
    technical_data=technical_data,
    forces=geneva_forces,
    job=("slots", "pins", "internal", "law"),
    scales=(("center_distance", "crank_radius", "blend_radius", "slot_bottom_radius"),),
    brake="load_torque",
    eases=("inertia", "load_torque"),
)
