"""`kind = "conveyor"`: a chain conveyor with a dwell. Each step takes the way of a linkage, or that of an indexer."""

from collections.abc import Iterable, Mapping
from typing import Any

from linkcad.analysis.accuracy.output_error import OutputAccuracy
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.bills.bill import Bill
from linkcad.bills.rivals import Rival
from linkcad.checks import Check
from linkcad.kinds.conveyor.bill.chains import technical_data
from linkcad.kinds.conveyor.bill.entries import conveyor_forces, write_conveyor, write_transmission
from linkcad.kinds.conveyor.bill.indexed import indexed_forces, write_indexed, write_indexed_service, write_stops
from linkcad.kinds.conveyor.bill.methods import write_comparison
from linkcad.kinds.conveyor.bill.rivals import write_beside_linkages
from linkcad.kinds.conveyor.bill.service import write_goods, write_service
from linkcad.kinds.conveyor.checks import conveyor_limits
from linkcad.kinds.conveyor.indexing import solve_indexed
from linkcad.kinds.conveyor.parts.indexed import indexed_module
from linkcad.kinds.conveyor.parts.module import conveyor_module
from linkcad.kinds.conveyor.placement import diagnosed, roomier_layouts, solve_with_room
from linkcad.kinds.conveyor.sizes.indexed import indexed_sizes
from linkcad.kinds.conveyor.sizes.machine import conveyor_sizes
from linkcad.kinds.conveyor.solver.indexed import IndexedFeed
from linkcad.kinds.conveyor.solver.keeping import (
    keep_indexer,
    keep_linkage,
    linkage_keys,
    restore_indexer,
    restore_linkage,
)
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution, allowing_for, rival_methods
from linkcad.kinds.conveyor.spec import SEARCH_KEYS, ConveyorSpec
from linkcad.kinds.indexer.checks import indexer_limits
from linkcad.kinds.kind import Kind, Synthesis
from linkcad.model.design_variables import Picker
from linkcad.model.joints import SpeedRatio
from linkcad.model.module import Module
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats
from linkcad.solver.cycle import OutputCycle, indexing_cycle

Feed = ConveyorSolution | IndexedFeed
_GOODS = "working_height", "goods_height", "goods_depth", "carrier_hole_spacing"


def _solve(spec: ConveyorSpec) -> Feed:
    return solve_indexed(spec) if spec.is_indexed else solve_with_room(spec)


def _keep(feed: Feed) -> dict[str, Any] | None:
    return keep_indexer(feed) if isinstance(feed, IndexedFeed) else keep_linkage(feed)


def _restore(spec: ConveyorSpec, kept: Mapping[str, Any]) -> Feed:
    return restore_indexer(spec, kept) if spec.is_indexed else restore_linkage(spec, kept)


def _sizes(spec: ConveyorSpec, feed: Feed, picker: Picker) -> Any:
    """The sizes that suit the feed. An indexer's rivals are linkages, which are laid out for the indexer's own spec."""
    return indexed_sizes(spec, feed, picker) if isinstance(feed, IndexedFeed) else conveyor_sizes(spec, feed, picker)


def _limits(spec: ConveyorSpec, feed: Feed, sizes: Any) -> Iterable[Check]:
    if isinstance(feed, IndexedFeed):
        return indexer_limits(feed.indexer(), sizes.chainway.circuit.indexing, sizes.indexer)
    return conveyor_limits(spec, feed, sizes)


def _module(spec: ConveyorSpec, feed: Feed, sizes: Any) -> Module:
    return indexed_module(spec, sizes) if isinstance(feed, IndexedFeed) else conveyor_module(spec, feed, sizes)


def _write(bill: Bill, spec: ConveyorSpec, feed: Feed, sizes: Any) -> None:
    if isinstance(feed, IndexedFeed):
        write_indexed(bill, spec, feed, sizes)
    else:
        write_conveyor(bill, spec, feed, sizes)


def _cycle(spec: ConveyorSpec, feed: Feed, sizes: Any) -> OutputCycle:
    """The cycle of the run of rigid links, from the end of its dwell."""
    circuit, start, moving = sizes.chainway.circuit, (sizes.chainway.start + spec.dwell) % 360, 360 - spec.dwell
    if isinstance(feed, IndexedFeed):
        start, moving = 0.0, feed.motion_angle
    return indexing_cycle(lambda angle: circuit.travel(angle, circuit.phase), start=start, moving=moving, unit="mm")


def _forces(loads: Loads) -> Mapping[str, Floats]:
    return conveyor_forces(loads) if "crank_pin" in loads.reactions else indexed_forces(loads)


def _write_loads(bill: Bill, machine: Machine, loads: Loads) -> None:
    write_goods(bill, machine)
    (write_transmission if any(machine.module.each(SpeedRatio)) else write_stops)(bill, machine, loads)


def _write_service(bill: Bill, spec: ConveyorSpec, feed: Feed, sizes: Any, accuracy: OutputAccuracy) -> None:
    if isinstance(feed, IndexedFeed):
        write_indexed_service(bill, spec, sizes, accuracy)
    else:
        write_service(bill, spec, feed, sizes, accuracy)


def _rivals(spec: ConveyorSpec, feed: Feed) -> Mapping[str, Feed]:
    if isinstance(feed, IndexedFeed):
        return {"indexer": feed, **{method.replace("-", "_"): each for method, each in feed.linkages.items()}}
    return rival_methods(spec, feed)


def _compare(bill: Bill, rivals: Mapping[str, Rival[Any, Any]]) -> None:
    if own := rivals.get("indexer"):
        write_beside_linkages(bill, own.solved.spec, rivals)
    else:
        write_comparison(bill, rivals)


def _slow(spec: ConveyorSpec) -> Iterable[str]:
    if spec.is_indexed:
        return *SEARCH_KEYS, "motion_angle", "center_distance", "turret_radius"
    return SEARCH_KEYS if spec.method == "six-bar" else ()


KIND = Kind[ConveyorSpec, Any, Any](
    solve=_solve,
    synthesis=Synthesis(keys=linkage_keys, keep=_keep, restore=_restore),
    sizes=_sizes,
    limits=_limits,
    module=_module,
    bill=_write,
    cycle=_cycle,
    stands_alone=True,
    technical_data=technical_data,
    forces=_forces,
    bill_loads=_write_loads,
    bill_accuracy=_write_service,
    allowance=lambda spec: allowing_for if spec.allows_for_load else None,
    rivals=_rivals,
    compare=_compare,
    job=("step", "dwell", "run_length", "width", "slat_pitch", "carrier_height", "friction", "law", *_GOODS),
    more_exact=({"method": "optimize"}, {"method": "six-bar"}),
    eases=("load", "load_mass"),
    alternatives=roomier_layouts,
    diagnose=diagnosed,
    slow=_slow,
)
