"""The mounting of working parts that are fixed: on the base, on the spacers, or on another part."""

from collections.abc import Iterable
from dataclasses import replace

from linkcad.checks import Misfit
from linkcad.geometry.components.bought import cap_screw, dowel
from linkcad.geometry.components.cam_pair import LINING_UP, MIDWAY, phasing_pin
from linkcad.geometry.components.holes import clearance_hole, dowel_hole
from linkcad.geometry.components.plates import Box, sleeve_diameter
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Figure, Message
from linkcad.model.assembly import AssemblyBuilder
from linkcad.model.joints import Bolted, Dowelled, Spaced
from linkcad.model.module import JointLocation, Module
from linkcad.model.operations import Operation, Work, millimetres
from linkcad.model.pairs import Pair
from linkcad.mounting.frames.feet import swept
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.hardware.pins_and_rollers import sleeve
from linkcad.mounting.hardware.unmachined_pins import UnmachinedParts
from linkcad.mounting.joints.interface import FrameNeeds, Hardware, JointMounting, Note, Stage
from linkcad.solver.motion import FRAME
from linkcad.standards.fasteners import screw_near
from linkcad.standards.materials import Material


class BoltedMounting(JointMounting[Bolted]):
    """A part that lies on the base, held by screws and located by dowels."""

    def stage(self) -> Stage:
        return Stage.FIXINGS

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        """Without a frame, the user fastens the part."""

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """Without a frame, the user fastens the part."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        return ()

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        return FrameNeeds(floor_at=module.locate(self.joint.screws[0]).bottom)

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """Fasten a fixed part with screws from under the base, and with dowels that go half into each of the two."""
        for hole in map(site.module.locate, self.joint.screws):
            screw = screw_near(hole.size)
            bolt = cap_screw(
                screw,
                site.thickness + min(hole.length - 1.5, 2.5 * screw.diameter),
                site.thickness + 0.8 * screw.diameter,
            )
            site.layout.add(
                bolt, Place(FRAME, hole.centre, site.floor - site.thickness), role=f"{self.joint.name}/#/screw"
            )
            site.base_cuts.append(clearance_hole(screw, hole.centre))
        for hole in map(site.module.locate, self.joint.dowels):
            pin = dowel(hole.size, 2 * min(site.thickness - 1.5, hole.length - 1.5, 2 * hole.size))
            site.layout.add(pin, Place(FRAME, hole.centre, site.floor - pin.top / 2), role=f"{self.joint.name}/#/dowel")
            site.base_cuts.append(dowel_hole(hole.size, hole.centre))
        piece = site.module.locate(self.joint.screws[0]).piece
        assert piece
        site.footprint.append((swept(site.module, [piece]).corners, 0))

    def pairs(self, module: Module) -> Iterable[Pair]:
        """The part belongs to the frame."""
        return ()

    def notes(self, module: Module) -> Iterable[Note]:
        return ()


class DowelledMounting(JointMounting[Dowelled]):
    """A cam under the hub of another, which holds it by screws from above and by dowels."""

    def stage(self) -> Stage:
        return Stage.FIXINGS

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        seat, name = module.locate(self.joint.seat), self.joint.name
        for hole in map(module.locate, self.joint.screws):
            bolt = cap_screw(screw_near(hole.size), seat.length + hole.length - 1, seat.length + 0.8 * hole.size)
            layout.add(bolt, Place(hole.body, hole.centre, seat.top, flipped=True), role=f"{name}/#/screw")
        for hole in map(module.locate, self.joint.dowels):
            layout.add(
                _dowel_for(hole), Place(hole.body, hole.centre, hole.top - _in_lower(hole)), role=f"{name}/#/dowel"
            )

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        raise Misfit(f"{self.joint.name}: only machined cams can be phased and dowelled.", remedies=())

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        return ()

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        return FrameNeeds()

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """Both cams turn."""

    def pairs(self, module: Module) -> Iterable[Pair]:
        """Both cams belong to one body."""
        return ()

    def notes(self, module: Module) -> Iterable[Note]:
        lower, upper = (module.locate(end).piece for end in (self.joint.phasing, self.joint.seat))
        assert lower and upper
        name, hole = self.joint.name, module.locate(self.joint.dowels[0])
        phasing = Message(
            "Phase the two cams on the bench. Stand the hub on the face of the other cam that has the arrow, with the "
            "timing marks in line. Line up the bores within {}, on a plug that is turned to fit both. Put a pin of {} "
            "through both phasing holes, and rock one cam against it both ways. With a dial gauge, set it midway, within "
            "{} at the pin. Fit the screws.",
            millimetres(LINING_UP),
            millimetres(phasing_pin(lower.part)),
            millimetres(MIDWAY),
        )
        reaming = Message(
            "Drill and ream the dowel holes {} through both cams. Then take the cams apart.", Figure(f"Ø{hole.size:g}")
        )
        on_bench = Operation(work=Work.SET, text=phasing, on=upper.role, tightens=(f"{name}/*/screw",), beforehand=True)
        yield on_bench
        yield replace(on_bench, work=Work.REAM, text=reaming, tightens=())
        beside = Message(
            "Leave it loose. As the rollers go on, see that they pass beside it, and do not land on its face."
        )
        yield Operation(work=Work.FIT, text=beside, on=lower.role)
        depth = Message(
            "Set each dowel so that it reaches {} into the cam without a hub.", millimetres(_in_lower(hole))
        )
        yield Operation(work=Work.SET, text=depth, on=f"{name}/*/dowel", after=(upper.role,))
        # The flange of the locking bush covers the screws.
        yield Operation(
            work=Work.TIGHTEN,
            text=Message("See that the timing marks of both cams are in line."),
            on=upper.role,
            after=(lower.role, f"{name}/*"),
            before=(f"*_shaft/{upper.role}/bush",),
            tightens=on_bench.tightens,
        )


def _in_lower(hole: JointLocation) -> float:
    """How far a dowel reaches into its hole in the lower of two cams, in mm."""
    return min(_dowel_for(hole).top / 2, hole.length - 1)


def _dowel_for(hole: JointLocation) -> Part:
    return dowel(hole.size, 2 * min(hole.length - 1, 2 * hole.size))


class SpacedMounting(JointMounting[Spaced]):
    """A part that is clamped between sleeves on the spacers of base and cover."""

    def stage(self) -> Stage:
        return Stage.FIXINGS

    def put_machined(self, layout: AssemblyBuilder, module: Module, material: Material, hardware: Hardware) -> None:
        """Without a frame, the user fastens the part."""

    def put_unmachined(self, parts: UnmachinedParts, hardware: Hardware) -> None:
        """Without a frame, the user fastens the part."""

    def contacts(self, module: Module) -> Iterable[tuple[str, str]]:
        return ()

    def frame_needs(self, module: Module, *, flanged: bool) -> FrameNeeds:
        return FrameNeeds()

    def put_in_frame(self, site: FrameBuilder, hardware: Hardware) -> None:
        """Lead the spacers through the part's holes, and add sleeves on them under and over the part.

        The sleeves fill the height between the plates, so the spacers' screws clamp the part between them.
        """
        holes = [site.module.locate(hole) for hole in self.joint.holes]
        site.spacers = Box.around(([hole.centre for hole in holes], 0))
        spacer = holes[0].size
        for name, bottom, top in (
            ("lower_sleeve", site.floor, holes[0].bottom),
            ("upper_sleeve", holes[0].top, site.ceiling),
        ):
            part = sleeve(
                self.joint.called(name),
                shaft=spacer,
                outside=sleeve_diameter(spacer),
                length=round(top - bottom, 6),
                material=site.frame_material,
            )
            part = replace(part, notes=(Message("Face all the sleeves of this length in one setting."),))
            site.layout.add(part, *(Place(FRAME, hole.centre, bottom) for hole in holes), role=f"{part.name}_#")

    def pairs(self, module: Module) -> Iterable[Pair]:
        """The part belongs to the frame."""
        return ()

    def notes(self, module: Module) -> Iterable[Note]:
        return ()
