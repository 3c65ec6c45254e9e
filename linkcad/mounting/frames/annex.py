"""The annex: a second module, such as a torque balancer, on the far end of the input shaft.

Its guide stands on a plate of its own, on pillars behind the frame.
"""

from dataclasses import dataclass, replace

from linkcad.geometry.components.bought import cap_screw, plain_washer
from linkcad.geometry.components.holes import clearance_hole, tapped_hole
from linkcad.geometry.components.plates import Box, rectangular_plate, spacer_diameter
from linkcad.geometry.components.posts import screwed_post_note
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import circle
from linkcad.messages.text import Message
from linkcad.model.combining import input_shaft, on_one_shaft
from linkcad.model.module import Module
from linkcad.model.operations import Operation, Work, millimetres
from linkcad.mounting.frames.frame_builder import FrameBuilder, Pad
from linkcad.mounting.shafts.shaft_builder import ShaftBuilder
from linkcad.mounting.shafts.shafts import axis_of, bearing_of
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.fasteners import RINGS, Screw

_THREAD_SUNK = 1.5  # a pillar's thread ends this far inside the plate, clear of what runs over it
CENTRED = 0.1  # tolerance for centring the annex's plate on the input shaft, mm


@dataclass(frozen=True, eq=False, kw_only=True)
class Annex:
    """A second module that is mounted behind the machine, on its input shaft."""

    name: str
    module: Module  # already placed in the machine's coordinates
    floor: float = 0.0  # z of the upper face of its plate, if the machine has a frame
    pillars: tuple[complex, ...] = ()  # positions of the pillars that hold its plate
    screw: Screw | None = None  # the pillars' screw; None if the machine has no frame

    @property
    def pillar(self) -> str:
        """The pillars' part name."""
        return f"{self.name}_pillar"


def with_annex(host: Module, annex: Annex, thickness: float | None) -> Module:
    """Combine the host and the annex into one module with a common input shaft.

    In a frame, whose plates have this `thickness`, the shaft runs on through the annex's plate and has its keyed end
    beyond it.
    """
    own = input_shaft(host)
    if thickness is None or annex.screw is None:
        return on_one_shaft(host, annex.module)
    heads = annex.floor - thickness - annex.screw.washer.thickness - annex.screw.diameter
    outboard = (*own.outboard, *input_shaft(annex.module).hubs)
    longer = replace(own, outboard=outboard, driven=True, end_under=round_down(heads))
    joints = tuple(longer if joint is own else joint for joint in host.joints)
    return on_one_shaft(replace(host, joints=joints), annex.module, outboard=True)


def annex_builder(site: FrameBuilder, annex: Annex) -> FrameBuilder:
    """Start the annex's plate, on which its joints mount their hardware as the host's do on the base."""
    return FrameBuilder(
        module=site.module,
        layout=site.layout,
        material=site.material,
        frame_material=site.frame_material,
        floor=annex.floor,
        ceiling=site.floor - site.thickness,
        thickness=site.thickness,
    )


def put_annex_plate(site: FrameBuilder, own: FrameBuilder, annex: Annex) -> None:
    """Add the annex's plate, with all that the builder `own` has collected."""
    assert annex.screw
    module, shaft = site.module, input_shaft(site.module)
    axis, passage = axis_of(module, shaft), round_up(RINGS[bearing_of(shaft.seat).bore].diameter + 2)
    post = spacer_diameter(annex.screw)
    box = Box.around(*own.footprint, (annex.pillars, post / 2), (axis, passage / 2 + post / 2)).grown(2)
    cuts = [Cut(circle(passage, axis)), *own.base_cuts, *(clearance_hole(annex.screw, at) for at in annex.pillars)]
    plate = rectangular_plate(f"{annex.name}_frame", box, 4, site.thickness, cuts, site.frame_material)
    site.layout.add(plate, Place(z=annex.floor - site.thickness))
    centre = Message("Centre its hole on the input shaft within {}.", millimetres(CENTRED))
    screws = (f"{annex.pillar}_*/screw",)
    site.operations.append(Operation(work=Work.SET, text=centre, on=plate.name, after=(shaft.name,), tightens=screws))


def put_pillars(site: FrameBuilder, annex: Annex) -> None:
    """Add the pillars. Each is threaded into the frame, since a screw head in front would obstruct the mechanism."""
    screw = annex.screw
    assert screw
    washer, post, back = plain_washer(screw.washer), spacer_diameter(screw), site.floor - site.thickness
    grip = washer.top + site.thickness
    bolt = cap_screw(screw, grip + 2 * screw.diameter, grip + screw.diameter)
    thread = round_down(min(site.thickness - _THREAD_SUNK, 2 * screw.diameter), 0.5)
    steps = ShaftBuilder(annex.floor).tap_bottom(screw, round_up(bolt.top - grip + 2))
    steps.step(post, back).step(screw.diameter, back + thread, thread=screw.thread)
    role = f"{annex.pillar}_#"
    notes = (screwed_post_note(post, back - annex.floor, screw),)
    steps.put(
        site.layout, annex.pillar, site.frame_material, *(Place(at=at) for at in annex.pillars), role=role, notes=notes
    )
    for at in annex.pillars:
        for part, name in ((washer, "washer"), (bolt, "screw")):
            site.layout.add(part, Place(at=at, z=annex.floor - grip), role=f"{role}/{name}")
        site.base_cuts.append(tapped_hole(screw, at))
        site.footprint.append((at, post / 2))
        site.pads.append(Pad(at, at, post / 2))
