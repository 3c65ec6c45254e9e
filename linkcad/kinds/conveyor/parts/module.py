"""The parts and joints of a conveyor with a linkage.

From the rear come any drag link, the crank, the coupler, the rocker, the two chains and the second arm. The crank's
front face is z = 0. The crank is overhung, since the coupler passes over its axis.
"""

import cmath
from dataclasses import replace

import numpy as np

from linkcad.geometry.components.eccentrics import (
    pin_sleeve_diameter,
    pin_sleeve_reach,
    sleeve_eye_radius,
    sleeve_holes,
)
from linkcad.geometry.components.holes import RUNNING_GAP, bearing_pocket, fitted_hole, own_bearing_hole
from linkcad.geometry.components.links import Eye, coupler, lever, link_gap, pin_eye, web_thickness
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import LEVELLING
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.kinds.conveyor.parts.drag_link import drag_parts
from linkcad.kinds.conveyor.parts.guides import RunGuides
from linkcad.kinds.conveyor.parts.strands import USUAL_WANDER, Chains
from linkcad.kinds.conveyor.parts.wheels import pivots_of, wheels_of
from linkcad.kinds.conveyor.sizes.machine import Conveyor
from linkcad.kinds.conveyor.solver.drag_link import DragLink
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.messages.text import Message
from linkcad.model.joint_base import Spot
from linkcad.model.joints import Gearing, Hinge, Shaft, Support
from linkcad.model.module import Accuracy, Module, Output, Piece, ServiceAccuracy
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.solver.arrays import round_up
from linkcad.standards.collars import COLLARS
from linkcad.standards.locking_bushes import LockingBush, locking_bush_over
from linkcad.standards.materials import stock_size

BEARINGS_TO_BORE = 4  # the room between crank and drag link for the user's own bearings, in the crank's bores
STIFF_MIDDLE = 1.7  # the diameter of a stiffened shaft's middle, over that of its seats
_LEVEL_IT = Operation(
    work=Work.SET,
    text=Message(
        "With the springs on, set the deflector's shaft level within {}. Then tighten the arm's locking bush.",
        millimetres(LEVELLING),
    ),
    on="rocker_arm",
    after=(EVERYTHING,),
    tightens=("rocker_shaft/*/bush",),
)


def conveyor_module(spec: ConveyorSpec, feed: ConveyorSolution, sizes: Conveyor) -> Module:
    linkage, teeth, pin = feed.linkage, feed.teeth, sizes.pin
    thickness, gap = sizes.link_thickness, link_gap(pin, sizes.crank_seat)
    # The crank's body points away from its pin, so that the keyway does not weaken the web between the bores.
    crank_eye = _crank_eye(-float(linkage.crank), sizes)
    crank = Piece(
        lever("crank", sizes.crank_seat, [crank_eye], thickness, sizes.material), Place("crank", flipped=True)
    )
    link = Piece(
        coupler(float(linkage.coupler), pin, thickness, sizes.material, name="coupler"), Place("coupler", z=gap)
    )

    # A key's play would leave the second arm out of level, so that arm is clamped once it has been set.
    bush = locking_bush_over(sizes.seat.diameter) if spec.mounted else None
    rocker_part, arm_part = _arms(feed, sizes, bush)
    rocker = Piece(rocker_part, Place("rocker", z=thickness + 2 * gap))
    rear = rocker.place.z + _inset(feed, sizes, rocker_part, None)
    front = rear + round(sizes.width + teeth.overall_width, 1)
    arm = Piece(arm_part, Place("rocker", z=front + _inset(feed, sizes, arm_part, bush), flipped=True))
    chains = Chains(spec, sizes, rear, front)
    wheels = wheels_of(chains)
    guides = RunGuides(chains)
    module = Module(
        pieces=(crank, link, rocker, arm, *(piece for pair in wheels.values() for piece in pair), *chains.pieces),
        joints=(
            Shaft(name="crank_shaft", hubs=(crank["bore"],), seat=sizes.crank_seat, driven=True),
            Hinge(
                name="crank_pin",
                turning=link["near"],
                pressed=crank["pin"],
                pin=pin,
                width="link_thickness",
                throw=sizes.throw,
            ),
            Hinge(name="rocker_pin", turning=link["far"], pressed=rocker["pin"], pin=pin, width="link_thickness"),
            Shaft(
                name="rocker_shaft",
                hubs=(rocker["bore"], arm["bore"]),
                seat=sizes.seat,
                support=Support.BOTH_ENDS,
                clamped=(arm["bore"],) if bush else (),
                spacing="ground",
                middle=_stiff_middle(sizes),
            ),
            *pivots_of(sizes, wheels, arms=(rocker["seat"], arm["seat"]), middle=_stiff_middle(sizes)),
            *chains.joints(wheels),
            guides.joint,
            Gearing(
                name="gearing",
                fast=Spot("input" if linkage.drag else "crank"),
                slow=Spot("drive"),
                ratio=sizes.chainway.circuit.ratio,
                given_as="drive_teeth",
                spaced_by=("ground", "run_length"),
                sizes=("input_bore", "crank_bore"),
            ),
        ),
        motion=sizes.chainway.motion,
        input="crank",
        output=Output("run", turns=False),
        loads=chains.loads,
        accuracies=(_accuracy(feed, sizes.chainway),),
        flexible=(chains.band,),
        operations=(_LEVEL_IT,) if bush else (),
        stations=guides.stations,
    )
    return _with_drag_link(module, linkage.drag, sizes) if linkage.drag else module


def _crank_eye(centre: float, sizes: Conveyor) -> Eye:
    """The crank's eye, for its pin at this x, or for the eccentric sleeve that holds the pin there at its shortest."""
    if not sizes.throw:
        return pin_eye(sizes.pin, complex(centre), "crank")
    diameter, centre = pin_sleeve_diameter(sizes.pin.diameter, sizes.throw), centre - sizes.throw
    return Eye(
        centre=complex(centre),
        radius=sleeve_eye_radius(diameter),
        cuts=sleeve_holes(diameter, centre, sizes.link_thickness, "pin"),
        keep_clear=pin_sleeve_reach(sizes.pin.diameter, sizes.throw) + 0.5,
        length="crank",
    )


def _with_drag_link(module: Module, drag: DragLink, sizes: Conveyor) -> Module:
    """Add a drag link behind the crank. The crank must be the module's first piece, and its shaft the first joint."""
    crank, [shaft, *joints] = module.pieces[0].part, module.joints
    assert isinstance(shaft, Shaft)
    room = BEARINGS_TO_BORE * sizes.crank_seat.diameter + 2 * sizes.pin.end_length
    behind = drag_parts(drag, sizes, under=-crank.top - room)
    follower = behind.follower["bore"]
    shaft = replace(shaft, hubs=(*shaft.hubs, follower), outboard=(follower,), driven=False)
    return replace(
        module,
        pieces=(*module.pieces, *behind.pieces),
        joints=(shaft, *joints, *behind.joints),
        input="input",
        divide=-crank.top - room / 2,
    )


def _inset(feed: ConveyorSolution, sizes: Conveyor, arm: Part, bush: LockingBush | None) -> float:
    """The axial distance from an arm's outer face to its sprockets.

    Between them lies the arm's hub, or the retaining ring of a shaft or of the pin.
    """
    teeth, loop = feed.teeth, feed.linkage.loop
    beside = max(arm.top, web_thickness(arm) + max(sizes.seat.end_length, sizes.pin.end_length))
    if bush:
        nearest = min(abs(loop.first_support - loop.ground), abs(loop.second_support - loop.ground), loop.arm)
        reach = teeth.pitch_diameter / 2 + teeth.chain.plate_height
        if bush.flange / 2 + reach + RUNNING_GAP > nearest:
            beside = max(beside, arm.top + bush.overall - bush.length)
    if idler := sizes.idler:  # The axle has a collar against the arm, and one against the idler.
        collars = web_thickness(arm) + 2 * COLLARS[idler.bore].width + (idler.length - teeth.width) / 2
        return round_up(max(collars + 1, beside + 3 + (teeth.chain.overall_width - teeth.overall_width) / 2))
    return round_up(beside + 3 + (teeth.chain.overall_width - teeth.overall_width) / 2)


def _accuracy(feed: ConveyorSolution, chainway: PublishedChain | OuterChain) -> Accuracy:
    """The accuracy requirement for the run's wander with rigid links, over the dwell that the bill reports.

    Wander that the links' chordal action cancels is credited only if the linkage was optimised for that.
    """
    angles, travel = chainway.window, chainway.travel
    if chainway.wander < feed.wander[0] and not feed.timing:
        travel = feed.linkage.travel(angles)
    return Accuracy(
        figure="dwell_wander",
        label=Message("Wander during the dwell"),
        unit="mm",
        output=Spot("run"),
        angles=angles,
        nominal=travel,
        peak_to_peak=True,
        timed=True,
        reserve=max(0, chainway.worst_wander - float(np.ptp(travel))),
        budget=max(0.05, 0.1 * feed.wander[0]),
        making_limit=USUAL_WANDER * feed.linkage.loop.step,
        service=ServiceAccuracy(
            figure="wander_in_service",
            ideal=feed.wander[0],
            mistiming=chainway.mistiming,
            mass_key="load_mass",
            allowed_for=bool(feed.deflection),
        ),
    )


def _arms(feed: ConveyorSolution, sizes: Conveyor, bush: LockingBush | None) -> tuple[Part, Part]:
    """The rocker and the second arm, which carry the deflector's shaft between them."""
    linkage, seat, tip = feed.linkage, sizes.seat, complex(feed.linkage.loop.arm)
    cuts: tuple[Cut, ...]
    if sizes.idler:
        thickness, cuts = sizes.link_thickness, (fitted_hole(sizes.idler.bore, tip, "seat"),)
        radius = sizes.idler.bore
    elif seat.bearing:
        thickness = stock_size(max(seat.bearing.width + 2, sizes.link_thickness))
        cuts, radius = bearing_pocket(seat.bearing, tip, thickness, "seat"), seat.housing_diameter / 2
    else:
        hole = own_bearing_hole(seat, sizes.bearing_seat, tip, "seat")
        thickness, cuts, radius = sizes.link_thickness, (hole,), round_up(0.75 * hole.diameter + 1)
    # The two arms must agree, or the deflector's shaft would bind.
    eye = Eye(centre=tip, radius=radius, cuts=cuts, length="arm", widest=0.05)
    driven = pin_eye(sizes.pin, cmath.rect(float(linkage.rocker), -float(linkage.bend)), "rocker", "rocker_bend")
    second = Seat(bush.diameter, keyed=False, hub_ratio=bush.length / bush.diameter) if bush else seat
    return (
        lever("rocker", seat, [eye, driven], thickness, sizes.material),
        lever("rocker_arm", second, [eye], thickness, sizes.material),
    )


def _stiff_middle(sizes: Conveyor) -> float:
    """The enlarged diameter of a six-bar's shafts between their seats, at most that of the sprockets' hubs; 0 for a four-bar.

    A six-bar dwells so accurately that the deflection of slender shafts would be most of its wander.
    """
    has_drag_link = sizes.input_seat is not None
    return min(round_up(STIFF_MIDDLE * sizes.seat.diameter), sizes.sprocket.hub_diameter) if has_drag_link else 0.0
