"""`kind = "conveyor"`: a chain conveyor with a dwell."""

from linkcad.bills.conveyor import conveyor_forces, write_conveyor, write_drive_torque
from linkcad.geometry.conveyor.module import conveyor_module
from linkcad.geometry.conveyor.sizes import conveyor_sizes
from linkcad.mechanisms.kind import Kind
from linkcad.proof.limits import conveyor_limits
from linkcad.solver.conveyor.linkage import solve_conveyor

KIND = Kind(
    solve=solve_conveyor,
    sizes=conveyor_sizes,
    limits=conveyor_limits,
    module=conveyor_module,
    bill=write_conveyor,
    forces=conveyor_forces,
    bill_loads=write_drive_torque,
    eases=("load", "load_mass"),
)
