"""`kind = "indexer"`: a parallel index cam."""

from linkcad.bills.preload import write_preload
from linkcad.kinds.indexer.bill.comparison import write_comparison
from linkcad.kinds.indexer.bill.entries import indexer_forces, technical_data, write_indexer
from linkcad.kinds.indexer.checks import indexer_limits
from linkcad.kinds.indexer.diagnosis import fault_of_index
from linkcad.kinds.indexer.parts import indexer_module
from linkcad.kinds.indexer.sizes.choice import solve_indexer
from linkcad.kinds.indexer.sizes.machine import indexer_sizes
from linkcad.kinds.kind import Kind

KIND = Kind(
    solve=solve_indexer,
    sizes=indexer_sizes,
    limits=indexer_limits,
    module=lambda spec, _, indexer: indexer_module(spec, indexer),
    bill=write_indexer,
    cycle=lambda _, indexing, __: indexing.cycle,
    cycles_per_turn=lambda spec: spec.indexes,
    technical_data=technical_data,
    forces=indexer_forces,
    bill_loads=write_preload,
    bill_accuracy=write_comparison,
    fault_of_task=fault_of_index,
    job=("stops", "law", "max_pressure_angle"),
    scales=(("center_distance", "turret_radius"),),
    slow=lambda _: ("motion_angle", "center_distance", "turret_radius"),
    brake="load_torque",
    eases=("inertia", "load_torque"),
)
