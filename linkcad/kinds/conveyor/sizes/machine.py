"""The sizes of a conveyor's bores, pins and links, and the room that its take-up needs."""

import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.geometry.components.holes import BLOCK_WALL
from linkcad.geometry.components.pins import Pin, least_crank, require_room_on_crank
from linkcad.geometry.components.shaft_seats import Seat, lightest_bearing
from linkcad.geometry.components.sprockets import Sprocket, on_shaft
from linkcad.kinds.conveyor.sizes.shafts import (
    BESIDE_UNIT,
    flange_unit,
    narrowest,
    passing_carrier,
    require_hub,
    require_run,
    require_units_apart,
    require_width,
    shaft_seat,
)
from linkcad.kinds.conveyor.solver.chain import ChainLayout, lay_chain, take_up_start
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.model.design_variables import Picker, preferred
from linkcad.model.element_selection import (
    PIN_TO_BORE,
    POST_SIZES,
    ElementSelector,
    SpringEnvelope,
    thickness_for_pins,
)
from linkcad.mounting.drives.take_up import clear_of_flange_unit
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.sprocket_teeth import size_teeth
from linkcad.standards.materials import Material

LONG_RUN = 900.0  # mm beyond the natural length, from which beams take the place of plate
BORE_TO_CRANK = 0.7
INPUT_TO_CRANK = 0.85  # of their bores; the input's longer arm is pulled less
WIDTH_TO_STEP = 1.5
POST_TO_ROOT_OF_STRENGTH = 0.075  # mm per √N of the chain


@dataclass(frozen=True, kw_only=True)
class TakeUp:
    """The sizes of a conveyor's sprung take-up, in mm."""

    room: SpringEnvelope
    hook: float  # from the take-up's shaft forward to the post on which its spring hooks
    spring: float  # the spring's least working length
    stroke: float  # the take-up's travel in each cycle
    past_anchor: float  # the room needed beyond the spring's fixed post


@dataclass(frozen=True, kw_only=True)
class Conveyor:
    """The chosen sizes of a conveyor, in mm."""

    chainway: ChainLayout
    tallest_carrier: float | None  # the greatest carrier height that passes the hubs; None without slats
    input_seat: Seat | None  # of the drag link's input arm; None for a four-bar
    take_up: TakeUp
    run_length: float
    sprocket: Sprocket
    drive_sprocket: Sprocket
    seat: Seat  # of the sprockets and the rocker
    crank_seat: Seat
    pin: Pin
    link_thickness: float
    width: float  # between the middles of the two chains
    bearing_seat: float | None  # the hole in the arms for the user's own bearings
    material: Material


def conveyor_sizes(spec: ConveyorSpec, feed: ConveyorSolution, picker: Picker) -> Conveyor:
    elements, teeth = ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway), feed.teeth
    seat, crank = shaft_seat(spec, teeth, elements), float(feed.linkage.crank)
    require_hub(spec, teeth, seat)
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

    sprocket, drive_sprocket = on_shaft(teeth, seat), on_shaft(size_teeth(teeth.chain, feed.drive_teeth), seat)
    least_width = narrowest(spec, sprocket)
    usual_width = max(round_up(WIDTH_TO_STEP * spec.step, 10), round_up(least_width))
    width = picker.size("width", usual=usual_width, ladder=range(10, 10_000, 10), least=least_width, most=usual_width)
    require_width(spec, sprocket)

    take_up = _take_up(feed, seat, elements)
    require_run(spec, seat)
    length = _take_up_length(feed, take_up, crank_seat)
    run, chainway = _lay_out_chain(spec, feed, start=take_up_start(feed), length=length)
    if (start := _past_flange_units(spec, chainway, seat)) > chainway.take_up.min() - chainway.circuit.drive.real:
        run, chainway = _lay_out_chain(spec, feed, start=start + BESIDE_UNIT, length=length)
    return Conveyor(
        chainway=chainway,
        tallest_carrier=passing_carrier(spec, teeth, seat),
        input_seat=_input_seat(feed, elements, crank_seat, pin),
        take_up=take_up,
        run_length=run,
        sprocket=sprocket,
        drive_sprocket=drive_sprocket,
        seat=seat,
        crank_seat=crank_seat,
        pin=pin,
        link_thickness=thickness_for_pins(picker, "link_thickness", pin),
        width=width,
        bearing_seat=spec.bearing_seat,
        material=spec.working_material,
    )


def _lay_out_chain(
    spec: ConveyorSpec, feed: ConveyorSolution, *, start: float, length: float
) -> tuple[float, ChainLayout]:
    """The length of the working run, and the chain round it, for a take-up of this `length` that begins at `start`."""
    loop, pitch = feed.linkage.loop, feed.teeth.chain.pitch
    ends, support = feed.teeth.tip_diameter + pitch, loop.first_support.real
    natural = support + (start + length) - ends
    # The default is the whole number of steps nearest to the natural length, which just spans the take-up.
    run = spec.run_length or round(loop.step * math.ceil(natural / loop.step - 0.5), 6)
    head = round_down(support - max(run, natural) - ends)
    # On a long machine the drive and the take-up stay near the linkage, which keeps the belt and the load path short.
    is_long = run - natural > max(LONG_RUN, 2 * spec.step)
    setback = math.floor((run - natural) / pitch) if is_long else 0
    return run, lay_chain(feed, head=head, setback=setback, multiple=spec.slat_links or 1, start=start)


def _past_flange_units(spec: ConveyorSpec, chainway: ChainLayout, seat: Seat) -> float:
    """The least distance along x from the drive to the take-up, at which no flange bearing overhangs its blocks."""
    if not (unit := flange_unit(spec, seat)):
        return 0.0
    circuit = chainway.circuit
    nearest = circuit.drive if circuit.setback else circuit.head
    return clear_of_flange_unit(seat, unit, beside=abs(nearest.imag - circuit.take_up_height))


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


def _with_bearing(seat: Seat, *, overhung: bool) -> Seat:
    """The seat with the lightest standard bearing if it has none, so that the user's own bearings get the same room."""
    return seat if seat.bearing else replace(seat, bearing=lightest_bearing(seat.diameter, overhung=overhung))


def _take_up(feed: ConveyorSolution, seat: Seat, elements: ElementSelector) -> TakeUp:
    loop, pitch, bearing = feed.linkage.loop, feed.teeth.chain.pitch, _with_bearing(seat, overhung=False).bearing
    assert bearing
    strength = feed.teeth.chain.strength * feed.teeth.chain.strands
    # Half the chain that the loop gives up, and a little for the polygons.
    stroke = float(np.ptp(loop.length(feed.arm_angles[[0, -1]]))) / 2 + 0.3 * pitch
    margin = float(max(4, round(0.3 * seat.diameter)))
    # A spring's coils, and so its post, grow as the root of its force.
    room = elements.spring(usual_post=preferred(POST_TO_ROOT_OF_STRENGTH * math.sqrt(strength), POST_SIZES))
    post = room.post
    beside_bearing = round_up(bearing.diameter / 2 + margin + 2)
    hook = max(beside_bearing, round_up((bearing.diameter + post) / 2 + BLOCK_WALL + 2))
    spring = round_up(2 * (stroke + pitch) + 6 * margin) * room.length
    return TakeUp(
        room=room,
        hook=hook,
        spring=spring - (hook - beside_bearing),
        stroke=stroke,
        past_anchor=max(2 * margin, post / 2 + 1),
    )


def _take_up_length(feed: ConveyorSolution, take_up: TakeUp, crank_seat: Seat) -> float:
    """The distance from the take-up's first position to the crank's axis.

    This holds the stroke, one pitch for closing the chain and one for wear, the spring, and half the crank's housing.
    """
    spring = take_up.hook + take_up.spring + take_up.past_anchor
    housing = _with_bearing(crank_seat, overhung=True).housing_diameter / 2 + 3
    return take_up.stroke + 2 * feed.teeth.chain.pitch + spring + housing
