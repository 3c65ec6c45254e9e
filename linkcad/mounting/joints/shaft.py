"""The mounting of a shaft: the choice among the arrangements of its bearings, which `mounting/shafts` builds."""

from collections.abc import Iterable
from dataclasses import replace

from linkcad.geometry.components.holes import CARRIED_PLAY
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.joint_base import Feature
from linkcad.model.joints import Shaft, Support
from linkcad.model.module import Module
from linkcad.model.pairs import Pair, PairType, lower_pair
from linkcad.mounting.camshaft.station import put_locking_bushes
from linkcad.mounting.drives.take_up import put_take_up
from linkcad.mounting.frames.bolts import beyond_plate
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.frames.input_frame import put_on_input_frame
from linkcad.mounting.hardware.unmachined_pins import UnmachinedParts
from linkcad.mounting.joints.interface import FrameNeeds, Hardware, JointMounting, Note, Stage
from linkcad.mounting.shafts.back_to_back import put_back_to_back
from linkcad.mounting.shafts.eccentric import put_in_sleeve
from linkcad.mounting.shafts.overhung import put_overhung
from linkcad.mounting.shafts.shafts import put_carried
from linkcad.mounting.shafts.straddle import flange_unit_for, put_in_flange_units, put_in_seats, put_straddle_mounted
from linkcad.standards.fasteners import screw_near
from linkcad.standards.materials import Material


class ShaftMounting(JointMounting[Shaft]):
    """A shaft with its keys, rings and bearings, in the frame or in a working part."""

    def stage(self) -> Stage:
        return Stage.SHAFTS

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        """Add a shaft that runs in the bearing seats of one working part, or is straddle-mounted between two arms."""
        joint = self.joint
        if not joint.seat.bearing or not isinstance(joint.carrier[0], Feature):
            return
        if len(joint.carrier) == 1:
            put = put_in_sleeve if joint.seat.throw else put_carried
            hardware.shafts[joint.name] = put(layout, module, joint, material)
        else:
            rear, front = sorted(map(module.locate, joint.carrier), key=lambda seat: seat.level)
            hardware.shafts[joint.name] = put_straddle_mounted(
                layout, module, joint, (rear.top, front.bottom), Place(rear.body, rear.centre), material
            )

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """Unmachined parts run on the user's own shafts."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        return ()

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        """Keep the plates clear of the retaining ring that will hold each hub, and of the nuts of flange bearings."""
        joint, ring = self.joint, self.joint.seat.end_length
        hubs = [module.locate(hub) for hub in joint.hubs if hub not in joint.outboard]
        needs = FrameNeeds(axial_play=CARRIED_PLAY if isinstance(joint.carrier[0], Feature) else 0.0)
        if unit := joint.seat.unit:
            collar = joint.seat.collar_width
            if joint.support is Support.ABOVE:
                needs = replace(needs, highest=max(hub.top for hub in hubs) + collar, under_cover=unit.height)
            elif joint.support is Support.BELOW:
                needs = replace(needs, lowest=min(hub.bottom for hub in hubs) - collar, on_base=unit.height)
        if joint.support in (Support.ABOVE, Support.BOTH_ENDS):
            needs = replace(needs, lowest=min(hub.bottom - ring for hub in hubs))
        if joint.support in (Support.BELOW, Support.BOTH_ENDS):
            needs = replace(needs, highest=max(hub.top + ring for hub in hubs))
        if flanged and joint.support is Support.BOTH_ENDS:
            # Parts pass close over the nuts of the bearings at the front frame, and beside a pressed hub at the rear one.
            nuts = beyond_plate(screw_near(flange_unit_for(joint).screw))
            needs = replace(needs, under_cover=nuts, on_base=nuts if joint.pressed else needs.on_base)
        return needs

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """Add a shaft that runs in the frame, or a take-up shaft with its blocks and their springs."""
        joint, module = self.joint, site.module
        if joint.support is Support.CAMSHAFT:
            put_locking_bushes(site, joint)
        elif joint.in_frame:
            ways = {
                Support.BOTH_ENDS: put_in_flange_units if site.flanged else put_in_seats,
                Support.BEHIND: put_on_input_frame,
            }
            hardware.shafts[joint.name] = ways.get(
                joint.support, put_back_to_back if joint.seat.unit else put_overhung
            )(site, joint)
        elif not isinstance(joint.carrier[0], Feature) and (spring := module.spring_on(joint.carrier[0])):
            hardware.shafts[joint.name], hardware.springs[spring.name] = put_take_up(site, joint, spring)

    def pairs(self, module: Module) -> Iterable[Pair]:
        yield lower_pair(module, self.joint, PairType.REVOLUTE)

    def notes(self, module: Module) -> Iterable[Note]:
        return ()
