"""The mounting of a bar on the carriages of a bought profile rail, which lies on a riser on the base."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from linkcad.geometry.components.bought import cap_screw
from linkcad.geometry.components.holes import clearance_hole, tapped_hole
from linkcad.geometry.components.plates import Box, rectangular_plate
from linkcad.geometry.components.profile_rails import OVERRUN, RailGuide, ball_carriage, profile_rail
from linkcad.geometry.part.dimensions import SETTING
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Figure, Message
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.combining import input_shaft
from linkcad.model.joints import Slide
from linkcad.model.module import Module
from linkcad.model.operations import Operation, Work, millimetres
from linkcad.model.pairs import Pair, PairType, lower_pair
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.hardware.unmachined_pins import UnmachinedParts
from linkcad.mounting.joints.interface import FrameNeeds, Hardware, JointMounting, Note, Stage
from linkcad.mounting.shafts.shafts import bearing_role
from linkcad.solver.arrays import round_up
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.materials import Material

_ENGAGED = 1.2  # the least length of thread in the riser, in screw diameters
_BEYOND = 1.5  # the thread that is left beyond a screw's end, mm
_NEXT_LENGTH = 5.0  # the most by which a stock screw exceeds the length needed, mm
_RISER_SETTING = 0.1  # well within the play of the rail on its screws, mm
_SEAT = Message("Machine both faces flat and parallel within 0.02 mm.")


@dataclass(frozen=True, kw_only=True)
class MountedRail:
    """The rail under a bar's carriages."""

    guide: RailGuide
    start: Place  # the rail's base runs from here along this place's +x
    length: float

    @property
    def part(self) -> Part:
        return profile_rail(self.guide.carriage.rail, self.length)


def rail_for(module: Module, joint: Slide) -> MountedRail:
    """The shortest standard length of rail that the carriages stay on."""
    assert joint.rail
    bar, carriage = module.locate(joint.slider), joint.rail.carriage
    turn = float(module.poses[bar.body].turn[0])
    front, rear = (module.course(bar.body, complex(x)) * cmath.exp(-1j * turn) for x in joint.rail.covered)
    first, last = float(front.real.min()) - OVERRUN, float(rear.real.max()) + OVERRUN
    start = complex(round(first), front.imag[0])
    return MountedRail(
        guide=joint.rail,
        start=Place(at=start * cmath.exp(1j * turn), z=round(bar.bottom - carriage.height, 6), turn=turn),
        length=carriage.rail.length_for(round(last - first, 3)),
    )


def riser_screw(guide: RailGuide) -> Screw:
    """The size of the four screws that hold the riser on the base."""
    return screw_near(guide.carriage.width / 5.5)


def least_riser(guide: RailGuide) -> float:
    """The least height of the riser, in which any stock screw of the rail's or its own ends, in mm."""
    return round_up(_ENGAGED * riser_screw(guide).diameter + _NEXT_LENGTH)


class ProfileRailMounting(JointMounting[Slide]):
    """A bar on one or two ball carriages."""

    def stage(self) -> Stage:
        return Stage.GUIDES

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        """Add the carriages, and the screws that hold the bar on them."""
        guide, bar, role = self.joint.rail, module.locate(self.joint.slider), self.joint.called("guide")
        assert guide
        carriage, (length, grip) = guide.carriage, guide.fixing(bar.length)
        under = Place(bar.body, z=bar.bottom)
        places = (under.then(complex(x), -carriage.height) for x in guide.centres)
        layout.add(ball_carriage(carriage), *places, role=f"{role}/#/carriage")
        heads = (under.then(at, grip, flipped=True) for at in guide.screws)
        layout.add(cap_screw(carriage.screw, length, length), *heads, role=f"{role}/carriage/#/screw")

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """Only a machined bar runs on a rail."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        rail = rail_for(module, self.joint)
        carriage = ball_carriage(rail.guide.carriage).name
        yield carriage, rail.part.name
        yield carriage, _rail_screw(rail).name  # The heads lie within the rail's own section.

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        rail = rail_for(module, self.joint)
        return FrameNeeds(floor_below=rail.start.z - least_riser(rail.guide))

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """Add the rail, and the riser that brings it from the base up to the bar."""
        rail, role = rail_for(site.module, self.joint), self.joint.called("guide")
        size, bolt = rail.guide.carriage.rail, _rail_screw(rail)
        centres, under_head = [complex(x) for x in size.holes(rail.length)], size.height - size.counterbore_depth
        site.layout.add(rail.part, rail.start, role=f"{role}/rail")
        heads = (rail.start.then(at, under_head, flipped=True) for at in centres)
        site.layout.add(bolt, *heads, role=f"{role}/rail/#/screw")
        height, depth = round(rail.start.z - site.floor, 6), round_up(bolt.top - under_head + _BEYOND)
        floor = round(height - depth, 6) if height > 2 * depth else -math.inf
        _put_riser(site, self.joint, rail, [replace(tapped_hole(size.screw, at), bottom=floor) for at in centres])

    def pairs(self, module: Module) -> Iterable[Pair]:
        yield lower_pair(module, self.joint, PairType.PRISMATIC)

    def notes(self, module: Module) -> Iterable[Note]:
        """Neither the rail nor the bar has a dowel, so both are set with a dial gauge before they are tightened."""
        rail, bar = rail_for(module, self.joint), module.locate(self.joint.slider).piece
        assert bar
        role, riser = self.joint.called("guide"), self.joint.called("riser")
        heading = Figure(f"{round(math.degrees(rail.start.turn), 2) % 180:g}", "deg")
        for part, within in ((riser, _RISER_SETTING), (f"{role}/rail", SETTING)):
            yield Operation(
                work=Work.SET,
                text=Message(
                    "Set it at {} to the plate's lower edge in the front view, within {} over its length, with a dial "
                    "gauge on its side.",
                    heading,
                    millimetres(within),
                ),
                on=part,
                before=(f"{role}/*/carriage",),
                tightens=(f"{part}/*/screw",),
            )
        shaft = input_shaft(module)  # It gives the main axis only once its bearings are fixed.
        yield Operation(
            work=Work.SET,
            text=Message(
                "Set its centre line {} from the main axis, within {} over the whole stroke.",
                millimetres(abs(complex(rail.start.local(0)).imag)),
                millimetres(SETTING),
            ),
            on=bar.role,
            after=(shaft.name, bearing_role(shaft).format("*"), f"{shaft.name}/bearings/*"),
            tightens=(f"{role}/carriage/*/screw",),
        )


def _shortest_screw(screw: Screw, grip: float) -> Part:
    """The shortest stock screw that passes through `grip` and engages enough thread."""
    needed = grip + _ENGAGED * screw.diameter
    return cap_screw(screw, min((length for length in screw.lengths if length >= needed), default=needed), needed)


def _rail_screw(rail: MountedRail) -> Part:
    size = rail.guide.carriage.rail
    return _shortest_screw(size.screw, size.height - size.counterbore_depth)


def _put_riser(site: FrameBuilder, joint: Slide, rail: MountedRail, for_rail: list[Cut]) -> None:
    """Add a block under the whole rail, held by four screws from under the base, which stand beside the rail's."""
    screw, height = riser_screw(rail.guide), round(rail.start.z - site.floor, 6)
    half, place, name = (
        round_up(rail.guide.carriage.width / 2),
        replace(rail.start, z=site.floor),
        joint.called("riser"),
    )
    inset, side = rail.guide.carriage.rail.end, half - screw.diameter
    centres = [complex(x, y) for x in (inset, rail.length - inset) for y in (-side, side)]
    bolt = _shortest_screw(screw, site.thickness)
    depth = round_up(bolt.top - site.thickness + _BEYOND)
    holes = [replace(tapped_hole(screw, at), top=depth if height > 2 * depth else math.inf) for at in centres]
    box = Box(-1j * half, rail.length + 1j * half)
    riser = rectangular_plate(name, box, 1, height, [*for_rail, *holes], site.frame_material)
    site.layout.add(replace(riser, notes=(_SEAT,)), place, role=name)
    site.layout.add(bolt, *(place.then(at, -site.thickness) for at in centres), role=f"{name}/#/screw")
    site.base_cuts += [clearance_hole(screw, place.point(at)) for at in centres]
    site.footprint.append((place.points(np.array(box.corners)), 0))
