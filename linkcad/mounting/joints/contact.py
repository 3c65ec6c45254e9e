"""The mounting of two faces that touch: a sliding contact or a gear mesh."""

from collections.abc import Iterable

from linkcad.messages.text import Message
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.joints import Contact, Mesh
from linkcad.model.module import Module
from linkcad.model.operations import Operation, Work
from linkcad.model.pairs import Pair, contact_pair, gear_pair
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.hardware.unmachined_pins import UnmachinedParts
from linkcad.mounting.joints.interface import FrameNeeds, Hardware, JointMounting, Note, Stage, parts_at
from linkcad.mounting.shafts.eccentric import eccentric_for, setting
from linkcad.standards.materials import Material


class FaceContactMounting(JointMounting[Contact | Mesh]):
    """Two faces of working parts that touch directly, with no hardware between them."""

    def stage(self) -> Stage:
        return Stage.ROLLERS

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        """The faces belong to the working parts."""

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """The faces belong to the working parts."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        face, track = parts_at(module, self.joint)
        yield face, track

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        return FrameNeeds()

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """Neither face is on the frame."""


class ContactMounting(FaceContactMounting):
    """Two faces that slide on each other."""

    def pairs(self, module: Module) -> Iterable[Pair]:
        yield contact_pair(module, self.joint)

    def notes(self, module: Module) -> Iterable[Note]:
        if shaft := eccentric_for(module, self.joint):
            gauging = Message(
                "Check the gap of the lock with a feeler gauge on the line of centres, all through the dwell at every station."
            )
            yield from setting(module, self.joint, shaft, gauging)


class MeshMounting(FaceContactMounting):
    """The teeth of two gears."""

    def pairs(self, module: Module) -> Iterable[Pair]:
        yield gear_pair(module, self.joint)

    def notes(self, module: Module) -> Iterable[Note]:
        text = Message("Mesh the teeth so that every key and pin stands as the front view shows it.")
        first, second = parts_at(module, self.joint)
        yield Operation(work=Work.TIME, text=text, on=first, after=(second,))
        if shaft := eccentric_for(module, self.joint):
            gauging = Message(
                "Check the backlash with a dial gauge on the pitch circle, with the input held, all round the ring."
            )
            yield from setting(module, self.joint, shaft, gauging)
