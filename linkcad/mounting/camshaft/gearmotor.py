"""The main shaft's gearmotor, behind the camshaft's rear plate."""

from collections.abc import Sequence

from linkcad.errors import DesignError
from linkcad.geometry.components.bought import flange_bearing
from linkcad.geometry.components.plates import Box
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.place import Place
from linkcad.mounting.drives.gearmotor import MountedGearmotor, post_hole, post_place, put_gearmotor
from linkcad.mounting.drives.gearmotor_pose import Obstacle, best_pose, screw_head, slabs_behind
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.mounting.shafts.straddle import ears_of
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.flange_units import FlangeUnit

_UP = 1j  # The motor stands upright over the box, clear of the feet and of the units beside the shaft.


def put_upright(
    site: FrameBuilder,
    mounted: MountedGearmotor,
    unit: FlangeUnit,
    tie_bars: Sequence[complex],
    screw: Screw,
    pointer: Cut,
) -> tuple[Cut, Box]:
    """Add the gearmotor, with its post clear of the flange `unit`, of the tie bars' screws and of the pointer's hole.

    Returns the post's hole, and the area that the rear plate must cover above its feet.
    """
    box = mounted.gearmotor.box
    if unit.insert.bore < box.bore:
        raise DesignError(f"the main shaft is too thin for the Ø{box.bore:g} bore of an {box.name}.")
    obstacles = [
        *slabs_behind(flange_bearing(unit), Place(z=mounted.back, flipped=True), mounted.back),
        *(screw_head(screw_near(unit.screw), at, mounted.back - unit.flange) for at in ears_of(unit)),
        Obstacle(pointer.outline.polygon, mounted.back),
        *(screw_head(screw, at, mounted.back) for at in tie_bars),
    ]
    plate = Box.around((tie_bars, 0), (ears_of(unit), 0), (pointer.centre, 0))
    found = best_pose(mounted, 0j, obstacles, plate=plate, ways=(_UP,))
    if found is None:
        raise DesignError("the post of the torque arm finds no room on the rear plate, between the tie bars.")
    put_gearmotor(site, mounted, found[0], axis=0j, shaft=Place(site.module.input))
    post = post_place(mounted, found[0], 0j)
    return post_hole(mounted, post), Box.around((post, max(box.arm.eye, mounted.post / 2) + 2), (0j, box.length / 2))
