"""The sizes of a conveyor's sprockets, bores, pins and links."""

from dataclasses import dataclass

from linkcad.geometry.components.pins import Pin, least_crank, require_room_on_crank
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.components.sprockets import Sprocket, on_shaft
from linkcad.kinds.conveyor.sizes.runs import outer_run, published_run
from linkcad.kinds.conveyor.sizes.shafts import (
    narrowest,
    passing_carrier,
    require_depth,
    require_hub,
    require_run,
    require_units_apart,
    require_width,
    shaft_seat,
)
from linkcad.kinds.conveyor.sizes.take_up import TakeUp, take_up_length, take_up_sizes
from linkcad.kinds.conveyor.sizes.trade_parts import (
    chain_guide,
    crank_throw,
    keyed_sprocket,
    require_attachments,
    stock_idler,
)
from linkcad.kinds.conveyor.slats import WIDTH_TO_STEP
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
from linkcad.solver.arrays import round_up
from linkcad.solver.sprocket_teeth import size_teeth
from linkcad.standards.chain_parts import ChainGuide, Idler
from linkcad.standards.materials import Material

BORE_TO_CRANK = 0.7
INPUT_TO_CRANK = 0.85  # of their bores; the input's longer arm is pulled less


@dataclass(frozen=True, kw_only=True)
class Conveyor:
    """The chosen sizes of a conveyor, in mm."""

    chainway: PublishedChain | OuterChain
    tallest_carrier: (
        float | None
    )  # the greatest carrier height that passes the hubs; None without slats or reverse bends
    input_seat: Seat | None  # of the drag link's input arm; None for a four-bar
    take_up: TakeUp
    run_length: float
    sprocket: Sprocket  # of the deflector and the supports; with an `idler`, only its teeth count
    take_up_sprocket: Sprocket
    drive_sprocket: Sprocket
    idler: Idler | None  # that all sprockets but the drive's are, if they are bought with their bearings
    guide: ChainGuide | None  # under the working run
    throw: float  # of the eccentric sleeve round the crank's pin; 0 if it has none
    seat: Seat  # of the sprockets and the rocker
    crank_seat: Seat
    pin: Pin
    link_thickness: float
    width: float  # between the middles of the two chains
    bearing_seat: float | None  # the hole in the arms for the user's own bearings
    material: Material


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

    def idling(count: int) -> Sprocket:
        own = size_teeth(teeth.chain, count)
        return on_shaft(own, seat) if idler else keyed_sprocket(spec, own, seat)

    sprocket, drive_sprocket = (
        idling(teeth.count),
        keyed_sprocket(spec, size_teeth(teeth.chain, feed.drive_teeth), seat),
    )
    longest = max(sprocket, drive_sprocket, key=lambda each: each.hub_length)
    least_width = narrowest(spec, longest)
    usual_width = max(round_up(WIDTH_TO_STEP * spec.step, 10), round_up(least_width))
    width = picker.size("width", usual=usual_width, ladder=range(10, 10_000, 10), least=least_width, most=usual_width)
    require_width(spec, longest)

    take_up = take_up_sizes(feed, seat, elements, idler)
    require_run(spec, seat)
    run, chainway = (
        outer_run(spec, feed, idler)
        if spec.is_outer
        else published_run(spec, feed, seat, length=take_up_length(feed, take_up, crank_seat))
    )
    return Conveyor(
        chainway=chainway,
        tallest_carrier=passing_carrier(spec, teeth, seat),
        input_seat=_input_seat(feed, elements, crank_seat, pin),
        take_up=take_up,
        run_length=run,
        sprocket=sprocket,
        take_up_sprocket=idling(chainway.circuit.take_up_teeth) if isinstance(chainway, OuterChain) else sprocket,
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
