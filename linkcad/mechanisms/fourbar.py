"""`kind = "fourbar"`: a four-bar linkage, given or synthesised."""

from linkcad.bills.fourbar import write_fourbar
from linkcad.geometry.fourbar.module import fourbar_module
from linkcad.geometry.fourbar.sizes import fourbar_sizes
from linkcad.mechanisms.kind import Kind
from linkcad.proof.limits import fourbar_limits
from linkcad.solver.fourbar_tasks.synthesis import solve_fourbar

KIND = Kind(
    solve=solve_fourbar,
    sizes=fourbar_sizes,
    limits=fourbar_limits,
    module=fourbar_module,
    bill=write_fourbar,
    scales=(("ground", "crank", "coupler", "rocker"),),
    eases=("inertia", "load_torque", "load", "load_mass"),
)
