"""The table that sets a conveyor with an indexer beside the linkages for the same job."""

from collections.abc import Mapping

import numpy as np

from linkcad.bills.bill import Bill
from linkcad.bills.gearmotor import less_gearmotor
from linkcad.bills.records import DataTable, Plot, Value
from linkcad.bills.rivals import Rival
from linkcad.detailing.finishing import apply_detailing
from linkcad.detailing.tolerances import accuracies_within_limit
from linkcad.kinds.conveyor.sizes.chains import ChainSizes
from linkcad.kinds.conveyor.solver.indexed import IndexedFeed
from linkcad.kinds.conveyor.solver.indexed_chain import IndexedChain
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.messages.text import Message, Name, QuantityLabel, Text
from linkcad.model.joints import Pivot
from linkcad.solver.arrays import Floats

AnyRival = Rival[IndexedFeed | ConveyorSolution, ChainSizes]
_UNITS = {
    **dict.fromkeys(("chain_wander", "wander_in_service"), "mm"),
    "acceleration_ratio": "",
    "peak_input_torque": "N·m",
    "take_up_stroke": "mm",
    **dict.fromkeys(("chain_links", "sprocket_shafts", "all_shafts", "number_of_parts", "parts_to_draw"), ""),
    "total_mass": "kg",
}


def _figures(spec: ConveyorSpec, rival: AnyRival) -> dict[str, Value]:
    """One method's column. A linkage that cannot be laid out has only its acceleration."""
    figures: dict[str, Value] = {}
    if isinstance(rival.solved, ConveyorSolution):
        figures["acceleration_ratio"] = rival.solved.linkage.acceleration_ratio()
    if not (rival.sizes and rival.machine and rival.loads):
        return figures
    chainway, assembly = rival.sizes.chainway, apply_detailing(rival.machine, rival.loads, ()).assembly
    if isinstance(chainway, IndexedChain):
        figures["acceleration_ratio"] = chainway.acceleration_ratio
    made = {assembly.originals[name] for name, part in assembly.parts.items() if not part.bought}
    return figures | {
        "chain_wander": round(chainway.wander, 6),
        "wander_in_service": accuracies_within_limit(rival.machine, rival.loads, spec)[0].error,
        "peak_input_torque": round(rival.loads.peak(rival.loads.input_torque), 4),
        "take_up_stroke": round(float(np.ptp(chainway.take_up)), 4),
        "chain_links": chainway.circuit.links,
        "sprocket_shafts": len(chainway.course) - 1,  # The working run is in the course too.
        "all_shafts": len(list(rival.machine.module.each(Pivot))),
        "number_of_parts": len(assembly.instances),
        "parts_to_draw": len(made),
        "total_mass": round(less_gearmotor(assembly).mass, 3),
    }


def write_beside_linkages(bill: Bill, spec: ConveyorSpec, rivals: Mapping[str, AnyRival]) -> None:
    """Write the table, and plot each method's run over a turn from the end of its dwell."""
    columns = [_figures(spec, rival) for rival in rivals.values()]
    rows = tuple((name, unit, *(column.get(name, "") for column in columns)) for name, unit in _UNITS.items())
    bill.table(DataTable("comparison", Message("The methods side by side"), ("figure", "unit", *rivals), rows))
    curves: dict[Text, tuple[Floats, Floats]] = {}
    for name, chainway in ((name, rival.sizes.chainway) for name, rival in rivals.items() if rival.sizes):
        travel = chainway.circuit.travel(chainway.window[-1] + bill.angles, chainway.circuit.phase)
        curves[Name(name.replace("_", "-"))] = bill.degrees, travel - travel[0]
    title = QuantityLabel(Message("One step of the run by each method, with rigid links"), "mm")
    bill.plot(Plot(title, QuantityLabel(Message("input angle from the end of the dwell"), "deg"), curves))
