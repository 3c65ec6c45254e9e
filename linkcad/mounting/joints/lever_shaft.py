"""The mounting of a lever on a machine's lever shaft: its bush, and the sleeve and collars that locate it."""

from collections.abc import Iterable
from dataclasses import replace

from linkcad.geometry.components.bought import shaft_collar
from linkcad.geometry.components.holes import FLOAT, fitted_hole
from linkcad.geometry.part.place import Place
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.joints import Shaft
from linkcad.model.module import Module
from linkcad.model.pairs import Pair, PairType, lower_pair
from linkcad.mounting.camshaft.lever_shaft import lever_bush
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.hardware.pins_and_rollers import sleeve
from linkcad.mounting.hardware.unmachined_pins import UnmachinedParts
from linkcad.mounting.joints.interface import FrameNeeds, Hardware, JointMounting, Note, Stage
from linkcad.mounting.shafts.shafts import axis_of
from linkcad.standards.collars import COLLARS
from linkcad.standards.materials import BRONZE, Material


class LeverShaftMounting(JointMounting[Shaft]):
    """A lever that turns on a fixed bar. The bar itself is a part of the camshaft."""

    def stage(self) -> Stage:
        return Stage.SHAFTS

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        hub, bush = module.locate(self.joint.hubs[0]), lever_bush(module, self.joint)
        layout.add(bush, Place(hub.body, hub.centre, hub.level - bush.top / 2), role=f"{self.joint.name}/bush")

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """Only a machine of machined parts has a lever shaft."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        return ()

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        return FrameNeeds()

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """A sleeve spaces the lever from the plate. The two collars hold these three between them, and so locate the bar."""
        joint, hub = self.joint, site.module.locate(self.joint.hubs[0])
        axis, diameter = axis_of(site.module, joint), joint.seat.diameter
        collar = COLLARS[diameter]
        spacer = sleeve(
            f"{joint.label}_sleeve",
            shaft=diameter,
            outside=collar.diameter,
            length=round(hub.bottom - site.floor, 6),
            material=BRONZE,
        )
        site.layout.add(spacer, Place(at=axis, z=site.floor), role=f"{joint.name}/sleeve")
        for side, z in (("rear", site.floor - site.thickness - collar.width), ("front", hub.top + FLOAT)):
            site.layout.add(shaft_collar(collar), Place(at=axis, z=z), role=f"{joint.name}/{side}/collar")
        site.base_cuts.append(replace(fitted_hole(diameter, axis, joint.name), together=True))
        site.footprint.append((axis, collar.diameter / 2))

    def pairs(self, module: Module) -> Iterable[Pair]:
        yield lower_pair(module, self.joint, PairType.REVOLUTE)

    def notes(self, module: Module) -> Iterable[Note]:
        """The collars are set when the camshaft is assembled, since that has their bar."""
        return ()
