"""`kind = "geneva"`: a classical or cam-guided Geneva drive."""

from linkcad.bills.geneva import geneva_forces, write_geneva
from linkcad.geometry.geneva.module import geneva_module
from linkcad.geometry.geneva.sizes import geneva_sizes
from linkcad.mechanisms.kind import Kind
from linkcad.proof.limits import geneva_limits
from linkcad.solver.geneva.drive import solve_geneva

KIND = Kind(
    solve=solve_geneva,
    sizes=geneva_sizes,
    limits=geneva_limits,
    module=lambda spec, _, geneva: geneva_module(spec, geneva),
    bill=write_geneva,
    forces=geneva_forces,
    scales=(("center_distance", "crank_radius", "blend_radius", "slot_bottom_radius"),),
    eases=("inertia", "load_torque"),
)
