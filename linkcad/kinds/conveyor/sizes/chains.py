"""The sizes that every conveyor has, whatever makes it dwell: those of its chains, sprockets, run and take-up."""

from dataclasses import dataclass

from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.components.sprockets import Sprocket, on_shaft
from linkcad.kinds.conveyor.sizes.take_up import TakeUp
from linkcad.kinds.conveyor.sizes.trade_parts import keyed_sprocket
from linkcad.kinds.conveyor.solver.indexed_chain import IndexedChain
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.solver.sprocket_teeth import size_teeth
from linkcad.standards.chain_parts import ChainGuide, Idler
from linkcad.standards.materials import Material


@dataclass(frozen=True, kw_only=True)
class ChainSizes:
    """The chosen sizes of a conveyor's chains and of all that they run on, in mm."""

    chainway: PublishedChain | OuterChain | IndexedChain
    tallest_carrier: float | None = None  # that passes the hubs; None without slats or reverse bends
    take_up: TakeUp
    run_length: float
    sprocket: Sprocket  # at the end of the working run, and of any deflector; with an `idler`, only its teeth count
    take_up_sprocket: Sprocket
    drive_sprocket: Sprocket
    idler: Idler | None  # that all sprockets but the drive's are, if they are bought with their bearings
    guide: ChainGuide | None  # under the working run
    seat: Seat  # of the sprockets, and of any rocker
    width: float  # between the middles of the two chains
    material: Material


def idling_sprocket(spec: ConveyorSpec, count: int, seat: Seat, idler: Idler | None) -> Sprocket:
    """A sprocket of so many teeth that drives nothing."""
    teeth = size_teeth(spec.roller_chain, count)
    return on_shaft(teeth, seat) if idler else keyed_sprocket(spec, teeth, seat)
