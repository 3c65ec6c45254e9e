"""The manual's diagrams, which label each mechanism's lengths and angles with their keys."""

from collections.abc import Callable

from diagrams import cam, conveyor, fourbar, gear_lever, geneva, indexer, linkage, machine, sprocket
from diagrams.drawing import Diagram

# By the name of the picture, which is docs/pictures/<name>-keys.png.
DIAGRAMS: dict[str, Callable[[], Diagram]] = {
    "conveyor": conveyor.loop_and_four_bar,
    "conveyor-outer": conveyor.outer_loop,
    "conveyor-six-bar": conveyor.drag_link,
    "conveyor-indexer": conveyor.with_indexer,
    "sprocket": sprocket.sprockets,
    "geneva": geneva.classical,
    "geneva-cam": geneva.cam_guided,
    "indexer": indexer.plates_and_turret,
    "cam": cam.followers,
    "cam-segments": cam.segments,
    "fourbar": fourbar.lengths_and_angles,
    "fourbar-poses": fourbar.poses_and_points,
    "cam-lever": linkage.lever,
    "linkage": linkage.short_forms,
    "gear-lever": gear_lever.gear_lever,
    "machine": machine.timing,
}
