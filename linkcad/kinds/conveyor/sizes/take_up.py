"""The sizes of a conveyor's sprung take-up: sliding blocks, or an axle on rollers."""

import math
from dataclasses import dataclass, replace

from linkcad.geometry.components.holes import BLOCK_WALL
from linkcad.geometry.components.shaft_seats import Seat, lightest_bearing
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.model.design_variables import preferred
from linkcad.model.element_selection import (
    POST_SIZES,
    SPRING_LENGTHS,
    ElementSelector,
    SpringEnvelope,
)
from linkcad.solver.arrays import round_up
from linkcad.standards.chain_parts import Idler
from linkcad.standards.chains import Chain
from linkcad.standards.collars import COLLARS

POST_TO_ROOT_OF_STRENGTH = 0.075  # mm per √N of the chain
COILS_TO_AXLE = (2, 2.5, 3)  # the greatest outside diameter of a spring that hooks on an axle, in that axle's diameters
WEAR_IN_HAND = 0.01  # the wear of the chain for which the outer layout's take-up has travel


@dataclass(frozen=True, kw_only=True)
class TakeUp:
    """The sizes of a conveyor's sprung take-up, in mm."""

    room: SpringEnvelope
    hook: float  # from the take-up's shaft forward to the post on which its spring hooks
    spring: float  # the spring's least working length
    stroke: float  # the take-up's travel in each cycle
    past_anchor: float  # the room needed beyond the spring's fixed post
    rolls: bool = False  # whether it is an axle on rollers, and not a shaft in sliding blocks


def _with_bearing(seat: Seat, *, overhung: bool) -> Seat:
    """The seat with the lightest standard bearing if it has none, so that the user's own bearings get the same room."""
    return seat if seat.bearing else replace(seat, bearing=lightest_bearing(seat.diameter, overhung=overhung))


def spare_travel(spec: ConveyorSpec, links: int) -> float:
    """The take-up's travel beyond its stroke, for the wear of a chain with so many links, in mm.

    More is of no use than it takes to shorten the chain by the fewest links that keep the slats evenly spaced.
    """
    pitch = spec.roller_chain.pitch
    if not spec.is_outer:
        return pitch
    return round_up(pitch * max(1, min(WEAR_IN_HAND * links, math.lcm(2, spec.slat_links or 1)) / 2))


def take_up_sizes(chain: Chain, store: float, seat: Seat, elements: ElementSelector, idler: Idler | None) -> TakeUp:
    """The sizes of a take-up that must `store` so many millimetres of chain in each cycle."""
    pitch, strength, bearing = chain.pitch, chain.strength * chain.strands, _with_bearing(seat, overhung=False).bearing
    assert bearing
    stroke = store / 2 + 0.3 * pitch  # The last term is for the polygons.
    margin = float(max(4, round(0.3 * seat.diameter)))
    if idler:
        room = SpringEnvelope(
            post=idler.bore,
            length=elements.picker.size("spring_length", usual=1, ladder=SPRING_LENGTHS),
            coils_to_post=elements.picker.size("spring_coils_to_post", usual=COILS_TO_AXLE[0], ladder=COILS_TO_AXLE),
            sizes=("spring_coils_to_post", "spring_length", "spring_coils_to_post"),
        )
        spring = round_up(2 * (stroke + pitch) + 6 * idler.bore) * room.length
        beyond = COLLARS[idler.bore].diameter / 2 + 2
        return TakeUp(room=room, hook=0.0, spring=spring, stroke=stroke, past_anchor=beyond, rolls=True)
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


def take_up_length(feed: ConveyorSolution, take_up: TakeUp, crank_seat: Seat) -> float:
    """The distance from the take-up's first position to the crank's axis.

    This holds the stroke, one pitch for closing the chain and one for wear, the spring, and half the crank's housing.
    The bar that anchors a rolling take-up's springs crosses the crank's plane, and must clear its pin too.
    """
    spring = take_up.hook + take_up.spring + take_up.past_anchor
    housing = _with_bearing(crank_seat, overhung=True).housing_diameter / 2 + 3
    if take_up.rolls:
        housing = max(housing, 1.6 * float(feed.linkage.crank) + 12)
    return take_up.stroke + 2 * feed.teeth.chain.pitch + spring + housing
