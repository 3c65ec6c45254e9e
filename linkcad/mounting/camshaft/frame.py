"""A camshaft's own parts: the shaft, its degree disc, and its bearing plates on their tie bars and feet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from linkcad.geometry.components.bought import cap_screw, dowel, locking_bush, plain_washer
from linkcad.geometry.components.holes import FLOAT, clearance_hole, dowel_hole, hub_bore, tapped_hole
from linkcad.geometry.components.plates import Box, rectangular_plate, sleeve_diameter
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.owned import HUB_SCREW
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Figure, Message
from linkcad.model.assembly import SIDES, AssemblyBuilder
from linkcad.model.joints import Shaft, Support
from linkcad.model.members import turning
from linkcad.model.module import Module, Piece
from linkcad.model.operations import EVERYTHING, Operation, Work, millimetres
from linkcad.model.washdown import assembly_in
from linkcad.mounting.camshaft.gearmotor import put_upright
from linkcad.mounting.camshaft.lever_shaft import LeverShaft
from linkcad.mounting.camshaft.pillow_block import put_pillow_block
from linkcad.mounting.camshaft.stack import GAP, ROOM_FOR_KEY, Stack
from linkcad.mounting.camshaft.station import PASSAGE, RIM, TIE_BARS, camshaft_seat, common_holes
from linkcad.mounting.drives.gearmotor import MountedGearmotor
from linkcad.mounting.frames.bolts import beyond_plate, standing_out
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.frames.side_plates import OFF_THE_FLOOR, Footing, put_angle_feet
from linkcad.mounting.hardware.pins_and_rollers import sleeve
from linkcad.mounting.machine import Machine, inertias
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.mounting.shafts.shafts import MountedShaft
from linkcad.mounting.shafts.straddle import PAST_INSERT, centring, ears_of, put_flange_unit
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.motion import Motion
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.flange_units import FLANGE_UNITS, FlangeUnit
from linkcad.standards.materials import Material, stock_size
from linkcad.standards.pillow_blocks import PILLOW_BLOCKS, PillowBlock
from linkcad.standards.sections import ANGLES
from linkcad.standards.shaft_ends import ShaftEnd, end_within
from linkcad.standards.washdown import DRY, Surroundings

SHAFT = "shaft"
_DISC_WEB, _POINTER = 4.0, 4.0  # the thickness of the degree disc, and the diameter of the dowel that points at it, mm
_UNDER_STATIONS = 10.0  # from the lowest part down to the soles of the feet, mm
_PAST_BOLTS = 4.0  # covers the tolerances of a bolt's length and of a cast flange, mm
_SUNK = 0.6  # how far a tie bar enters an end plate, in thicknesses of that plate
_ENGRAVE = {
    1: Message("Engrave a line at each degree of the rim. Number every tenth, rising clockwise as seen on the hub."),
    -1: Message(
        "Engrave a line at each degree of the rim. Number every tenth, rising anticlockwise as seen on the hub."
    ),
}


@dataclass(frozen=True, kw_only=True)
class CamshaftSizes:
    """The sizes of a camshaft that do not depend on where its stations stand, in mm."""

    diameter: float
    key: str  # the key of the spec that gives the diameter
    sense: int  # 1 if it turns anticlockwise as seen from the front, and −1 if clockwise
    tie_bars: tuple[complex, ...]
    material: Material
    frame_material: Material
    given_thickness: float | None
    surroundings: Surroundings = DRY
    gearmotor: MountedGearmotor | None = None  # on the rear end

    @property
    def seat(self) -> Seat:
        return camshaft_seat(self.diameter, self.key)

    @property
    def bearing(self) -> FlangeUnit:
        return FLANGE_UNITS[self.diameter]

    @property
    def pillow_block(self) -> PillowBlock:
        return PILLOW_BLOCKS[self.diameter]

    @property
    def bar(self) -> float:
        """The diameter of the tie bars."""
        return TIE_BARS[round(self.diameter)]

    @property
    def thickness(self) -> float:
        """The thickness of the bearing plates."""
        return self.given_thickness or stock_size(max(12, 0.6 * self.bar))

    @property
    def over_nuts(self) -> float:
        """The distance from a bearing plate at which a turning part clears the bolts of the bearing."""
        screw = screw_near(self.bearing.screw)
        return round_up(
            max(beyond_plate(screw), standing_out(screw, self.bearing.flange + self.thickness)) + _PAST_BOLTS
        )

    @property
    def past_disc(self) -> float:
        """The z at which the first station may start, beyond the degree disc and its bush."""
        assert self.seat.bush
        return self.over_nuts + self.seat.bush.overall + ROOM_FOR_KEY - GAP

    @property
    def middle_bearing(self) -> float:
        """The length of shaft that a middle bearing takes, with its plate and its nuts."""
        return self.over_nuts + self.thickness + round_up(self.bearing.height)

    @property
    def shoulder(self) -> float:
        """The z of the shoulder of the keyed rear end."""
        behind_bearing = round_down(-self.thickness - self.bearing.height - PAST_INSERT)
        return self.gearmotor.shoulder if self.gearmotor else behind_bearing

    @property
    def end(self) -> ShaftEnd:
        return self.gearmotor.end if self.gearmotor else end_within(self.diameter)

    def ceiling(self, stack: Stack) -> float:
        """The z of the front plate's inner face."""
        return stack.end + self.over_nuts

    def front(self, stack: Stack) -> float:
        """The z from which the shaft is free, in front of its last bearing."""
        return round_up(self.ceiling(stack) + self.thickness + self.bearing.height + PAST_INSERT)

    def plates(self, stack: Stack) -> list[float]:
        """The z of the rear face of each bearing plate."""
        return [-self.thickness, *(start + self.over_nuts for start in stack.bearings), self.ceiling(stack)]

    def levels(self, stack: Stack) -> list[float]:
        """The z of each bearing's balls."""
        rear, *others = self.plates(stack)
        return [rear - self.bearing.ball_level, *(z + self.thickness + self.bearing.ball_level for z in others)]


def mount_camshaft(
    sizes: CamshaftSizes,
    stack: Stack,
    lever_shafts: Sequence[LeverShaft],
    *,
    station_plates: Sequence[tuple[float, float]],
    lowest: float,
    end: float,
    pillow_level: float | None = None,
) -> Machine:
    """Lay out a camshaft without its stations.

    `station_plates` are the heights of their plates' faces, and `lowest` the least y that they reach. The shaft runs to
    the z of `end`, through a pillow block if that has a level.
    """
    layout, disc = AssemblyBuilder(), Piece(_degree_disc(sizes), Place(SHAFT, z=sizes.over_nuts))
    joint = Shaft(
        name=SHAFT,
        hubs=(disc["bore"],),
        clamped=(disc["bore"],),
        seat=sizes.seat,
        support=Support.BOTH_ENDS,
        driven=True,
    )
    module = Module(
        pieces=(disc,), joints=(joint,), motion=Motion(poses=turning({SHAFT: 0j}, sizes.sense)), input=SHAFT
    )
    site = FrameBuilder(
        module=module,
        layout=layout,
        material=sizes.material,
        frame_material=sizes.frame_material,
        floor=0.0,
        ceiling=sizes.ceiling(stack),
        thickness=sizes.thickness,
        flanged=True,
    )
    _put_bearing_plates(site, sizes, stack, joint, lowest, lever_shafts)
    pillow = None if pillow_level is None else put_pillow_block(site, sizes.pillow_block, pillow_level)
    for bar in lever_shafts:
        layout.add(bar.part(sizes.material), Place(at=bar.at, z=bar.ends[0]))
    _put_tie_bars(site, sizes, [*station_plates, *((z, z + sizes.thickness) for z in sizes.plates(stack))])
    assert sizes.seat.bush
    layout.add(disc.part, disc.place)
    layout.add(locking_bush(sizes.seat.bush), disc.place.then(z=disc.part.top), role="degree_disc/bush")
    keyed, levels = sizes.end, sizes.levels(stack)
    steps = ShaftBuilder.from_keyed_end(keyed, sizes.shoulder)
    bright = (Message("Make it of bright bar, and leave the long diameter as it is drawn."),)
    shaft = steps.step(sizes.diameter, end, "h9").put(layout, SHAFT, sizes.material, Place(SHAFT), notes=bright)
    operations = (*_operations(sizes, lever_shafts), *site.operations)
    return Machine(
        module=module,
        assembly=replace(assembly_in(sizes.surroundings, layout.close(module.motion.poses)), operations=operations),
        lift=0.0,
        surroundings=sizes.surroundings,
        inertias=inertias(layout.moving),
        pins={},
        shafts={
            SHAFT: MountedShaft(
                part=shaft,
                bearing=sizes.bearing.insert,
                levels=(levels[0], levels[-1]),
                end=keyed,
                flanged=True,
                pillow_block=pillow,
            )
        },
        site=site,
        gearmotor=sizes.gearmotor,
    )


def _operations(sizes: CamshaftSizes, lever_shafts: Sequence[LeverShaft]) -> Iterator[Operation]:
    """The lining up of the plates, and the setting of the levers' collars and of the phases."""
    bar = Figure(f"{common_holes(sizes.diameter, ())[0].diameter:g}")
    line_up = Message(
        "Line up all plates on a bar of Ø{} through their centre holes, to bore them for the tie bars.", bar
    )
    yield Operation(work=Work.SET, text=line_up, beforehand=True)
    if lever_shafts:
        size, gap = Figure(f"{lever_shafts[0].diameter:g}"), millimetres(FLOAT)
        bore_too = Message("In the same setting, bore the plates that share a lever shaft for its Ø{}.", size)
        yield Operation(work=Work.SET, text=bore_too, beforehand=True)
        collars = Message(
            "Set one collar against the plate, and the other {} from the lever, with a feeler gauge.", gap
        )
        yield Operation(work=Work.SET, text=collars, on="collar_*", after=(EVERYTHING,))
    phases = Message("Once the machine is on its frame, set each phase as the timing chart says, and tighten its bush.")
    yield Operation(work=Work.TIME, text=phases, after=(EVERYTHING,), tightens=("locking_bush_*", f"*_{HUB_SCREW}"))


def _disc_radius(sizes: CamshaftSizes) -> float:
    """The radius of the degree disc, which is as large as the tie bars allow."""
    return round_down(min(map(abs, sizes.tie_bars)) - sleeve_diameter(sizes.bar) / 2 - 3)


def _degree_disc(sizes: CamshaftSizes) -> Part:
    seat = sizes.seat
    slabs = (
        Slab(circle(2 * _disc_radius(sizes)), 0, _DISC_WEB),
        Slab(circle(seat.hub_diameter), _DISC_WEB, seat.hub_length),
    )
    return Part(
        "degree_disc", slabs, (hub_bore(seat),), sizes.frame_material, plate=True, notes=(_ENGRAVE[sizes.sense],)
    )


def _put_bearing_plates(
    site: FrameBuilder, sizes: CamshaftSizes, stack: Stack, joint: Shaft, lowest: float, bars: Sequence[LeverShaft]
) -> None:
    """Add the plates with their flange bearings. The end plates reach down to their feet, and the rear one has the pointer."""
    unit, pointer = sizes.bearing, 1j * (_disc_radius(sizes) + 1 + _POINTER / 2)
    around = [(sizes.tie_bars, sleeve_diameter(sizes.bar) / 2), (ears_of(unit), (unit.length - unit.spacing) / 2)]
    box, for_post = Box.around(*around, (pointer, _POINTER)).grown(RIM), []
    for_pointer = replace(dowel_hole(_POINTER, pointer), together=False, free=True)
    if sizes.gearmotor:
        hole, reach = put_upright(site, sizes.gearmotor, unit, sizes.tie_bars, screw_near(sizes.bar / 2), for_pointer)
        box, for_post = Box.around((box.corners, 0), (reach.corners, 0)), [hole]
    angle = next((angle for angle in ANGLES if angle.leg >= 2 * sizes.diameter), ANGLES[-1])
    footing = Footing(angle=angle, ground=round_down(min(box.low.imag - angle.leg, lowest - _UNDER_STATIONS), 5))
    standing = Box(complex(box.low.real, footing.ground + OFF_THE_FLOOR), box.high)
    feet = [complex(x, footing.ground) for x in (box.low.real + footing.length / 2, box.high.real - footing.length / 2)]
    cuts = [
        *common_holes(sizes.diameter, sizes.tie_bars),
        *(clearance_hole(screw_near(unit.screw), at) for at in ears_of(unit)),
    ]
    bolts = [clearance_hole(footing.screw, foot + 1j * hole) for foot in feet for hole in footing.holes]

    def plate(name: str, outline: Box, *more: Cut) -> Part:
        part = rectangular_plate(name, outline, RIM, site.thickness, [*cuts, *more], site.frame_material)
        return replace(part, sort=PartCategory.SIDE_FRAME)

    rear, *middles, front = sizes.plates(stack)
    site.plates += ["rear_plate", "front_plate"]
    site.layout.add(plate(site.plates[0], standing, *bolts, for_pointer, *for_post), Place(z=rear))
    site.layout.add(plate(site.plates[1], standing, *bolts), Place(z=front))
    pin = dowel(_POINTER, site.thickness + sizes.over_nuts + _DISC_WEB + 4)
    site.layout.add(pin, Place(at=pointer, z=sizes.over_nuts + _DISC_WEB - pin.top), role="pointer")
    for side, face in zip(SIDES, site.outer_faces(0j), strict=True):
        put_flange_unit(site.layout, unit, face, site.thickness, joint, side)
        site.operations.append(centring(joint, side))
    passing = {bar.at: bar.diameter + PASSAGE for bar in bars if any(bar.ends[0] < z < bar.ends[1] for z in middles)}
    around_bars = Box.around(*around, (pointer, _POINTER), *((at, size / 2) for at, size in passing.items())).grown(RIM)
    middle = plate("middle_plate", around_bars, *(Cut(circle(size, at)) for at, size in passing.items()))
    for number, z in enumerate(middles, 1):
        site.layout.add(middle, Place(z=z), role="middle_plate_#")
        put_flange_unit(site.layout, unit, Place(z=z + site.thickness), site.thickness, joint, f"middle_{number}")
        site.operations.append(centring(joint, f"middle_{number}"))
    for side, foot in zip(("left", "right"), feet, strict=True):
        put_angle_feet(site, footing, foot, f"{{}}_{side}_foot")


def _tie_bar(site: FrameBuilder, diameter: float, screw: Screw, length: float, depth: float) -> Part:
    tapped = tapped_hole(screw)
    holes = replace(tapped, top=depth), replace(tapped, bottom=round(length - depth, 6))
    return Part("tie_bar", (Slab(circle(diameter), 0, length, "h7", 1.6),), holes, site.frame_material)


def _put_tie_bars(site: FrameBuilder, sizes: CamshaftSizes, plates: Sequence[tuple[float, float]]) -> None:
    """Add the bars, a sleeve on each between every two plates, and the screws that clamp the whole stack."""
    screw, sunk = screw_near(sizes.bar / 2), round_down(_SUNK * site.thickness, 0.5)
    washer = plain_washer(screw.large_washer)
    grip = washer.top + site.thickness - sunk
    bolt = cap_screw(screw, grip + 2.5 * screw.diameter, grip + screw.diameter)
    bar = _tie_bar(site, sizes.bar, screw, site.ceiling + 2 * sunk, round_up(bolt.top - grip + sunk))
    for number, at in enumerate(sizes.tie_bars, 1):
        role = f"tie_bar_{number}"
        site.layout.add(bar, Place(at=at, z=-sunk), role=role)
        for side, face in zip(SIDES, site.outer_faces(at), strict=True):
            site.layout.add(washer, face, role=f"{role}/{side}/washer")
            site.layout.add(bolt, face.then(z=washer.top, flipped=True), role=f"{role}/{side}/screw")
    for number, ((_, start), (end, _)) in enumerate(pairwise(sorted(plates)), 1):
        length, outside = round(end - start, 6), sleeve_diameter(sizes.bar)
        part = sleeve(f"sleeve_{number}", shaft=sizes.bar, outside=outside, length=length, material=site.frame_material)
        part = replace(part, notes=(Message("Face all four in one setting."),))
        site.layout.add(part, *(Place(at=at, z=start) for at in sizes.tie_bars), role=f"tie_bar_#/sleeve_{number}")
