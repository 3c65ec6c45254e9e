"""The sizes of a conveyor with a linkage: its sprockets, bores, pins and links."""

from dataclasses import dataclass

import numpy as np

from linkcad.geometry.components.pins import Pin, least_crank, require_room_on_crank
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.kinds.conveyor.sizes.chains import ChainSizes, idling_sprocket
from linkcad.kinds.conveyor.sizes.runs import outer_run, published_run
from linkcad.kinds.conveyor.sizes.shafts import (
    chain_width,
    passing_carrier,
    require_depth,
    require_hub,
    require_run,
    require_units_apart,
    shaft_seat,
)
from linkcad.kinds.conveyor.sizes.take_up import take_up_length, take_up_sizes
from linkcad.kinds.conveyor.sizes.trade_parts import (
    chain_guide,
    crank_throw,
    keyed_sprocket,
    require_attachments,
    stock_idler,
)
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.model.design_variables import Picker
from linkcad.model.element_selection import (
    PIN_TO_BORE,
    ElementSelector,
    thickness_for_pins,
)
from linkcad.solver.sprocket_teeth import size_teeth

BORE_TO_CRANK = 0.7
INPUT_TO_CRANK = 0.85  # of their bores; the input's longer arm is pulled less


@dataclass(frozen=True, kw_only=True)
class Conveyor(ChainSizes):
    """The chosen sizes of a conveyor with a linkage, in mm."""

    chainway: PublishedChain | OuterChain
    input_seat: Seat | None  # of the drag link's input arm; None for a four-bar
    throw: float  # of the eccentric sleeve round the crank's pin; 0 if it has none
    crank_seat: Seat
    pin: Pin
    link_thickness: float
    bearing_seat: float | None  # the hole in the arms for the user's own bearings


def conveyor_sizes(spec: ConveyorSpec, feed: ConveyorSolution, picker: Picker) -> Conveyor:
    elements, teeth = ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway), feed.teeth
    require_attachments(spec)
    idler, guide = stock_idler(spec, teeth), chain_guide(spec)
    seat, crank = shaft_seat(spec, teeth, elements), float(feed.linkage.crank)
    require_hub(spec, teeth, seat)
    require_depth(spec, teeth)
    require_units_apart(spec, feed.linkage.loop, seat)
    least_pin = Pin(spec.pin_diameter or elements.pins[0])
    crank_seat = elements.seat(
        "crank_bore",
        trade=False,
        wanted=seat.diameter,
        fits=lambda seat: least_crank(seat, least_pin) <= crank,
        usually_under=BORE_TO_CRANK * crank,
    )
    pin = elements.pin("pin_diameter", wanted=PIN_TO_BORE * crank_seat.diameter)
    require_room_on_crank("crank", crank, crank_seat, pin)

    sprocket = idling_sprocket(spec, teeth.count, seat, idler)
    drive_sprocket = keyed_sprocket(spec, size_teeth(teeth.chain, feed.drive_teeth), seat)
    width = chain_width(spec, picker, sprocket, drive_sprocket)

    store = float(np.ptp(feed.linkage.loop.length(feed.arm_angles[[0, -1]])))
    take_up = take_up_sizes(teeth.chain, store, seat, elements, idler)
    require_run(spec, seat)
    run, chainway = (
        outer_run(spec, feed, idler)
        if spec.is_outer
        else published_run(spec, feed, seat, length=take_up_length(feed, take_up, crank_seat))
    )
    take_up_teeth = chainway.circuit.take_up_teeth if isinstance(chainway, OuterChain) else teeth.count
    return Conveyor(
        chainway=chainway,
        tallest_carrier=passing_carrier(spec, teeth, seat),
        input_seat=_input_seat(feed, elements, crank_seat, pin),
        take_up=take_up,
        run_length=run,
        sprocket=sprocket,
        take_up_sprocket=idling_sprocket(spec, take_up_teeth, seat, idler),
        idler=idler,
        guide=guide,
        throw=crank_throw(spec, crank, crank_seat, pin),
        drive_sprocket=drive_sprocket,
        seat=seat,
        crank_seat=crank_seat,
        pin=pin,
        link_thickness=thickness_for_pins(picker, "link_thickness", pin),
        width=width,
        bearing_seat=spec.bearing_seat,
        material=spec.working_material,
    )


def _input_seat(feed: ConveyorSolution, elements: ElementSelector, crank_seat: Seat, pin: Pin) -> Seat | None:
    if not (drag := feed.linkage.drag):
        return None
    arm, follower = float(drag.crank), float(drag.follower)
    seat = elements.seat(
        "input_bore",
        wanted=INPUT_TO_CRANK * crank_seat.diameter,
        fits=lambda seat: least_crank(seat, pin) <= arm,
        trade=False,
    )
    require_room_on_crank("drag_crank", arm, seat, pin)
    require_room_on_crank("drag_follower", follower, crank_seat.behind, pin)
    return seat
