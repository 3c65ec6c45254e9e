"""Plate frames: a base alone or with a cover."""

from dataclasses import replace

from linkcad.geometry.components.plates import Box, rectangular_plate, spacer_diameter
from linkcad.geometry.part.dimensions import mirrored
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.place import Place
from linkcad.mounting.frames.bolts import put_spacers
from linkcad.mounting.frames.feet import clear_of_moving_parts, put_feet, swept
from linkcad.mounting.frames.frame_builder import FrameBuilder
from linkcad.solver.arrays import round_up
from linkcad.standards.fasteners import Screw

_POST_GAP = 3.0  # clearance between a spacer and whatever moves past it, mm


def _put_base(site: FrameBuilder, name: str, box: Box, radius: float, *more: Cut) -> None:
    cuts = [*site.base_cuts, *more]
    plate = rectangular_plate(name, box, radius, site.thickness, cuts, site.frame_material, *site.dimensions)
    site.plates.append(name)
    site.layout.add(plate, Place(z=site.floor - site.thickness))


def _put_cover(site: FrameBuilder, name: str, box: Box, radius: float) -> None:
    """Add the cover. The part is modelled as the mirror image, because it is assembled inner face down."""
    turned = Box(complex(box.low.real, -box.high.imag), complex(box.high.real, -box.low.imag))
    cuts = [replace(cut, outline=cut.outline.mirrored()) for cut in site.cover_cuts]
    sizes = map(mirrored, site.dimensions)
    plate = rectangular_plate(name, turned, radius, site.thickness, cuts, site.frame_material, *sizes)
    site.plates.append(name)
    site.layout.add(plate, Place(z=site.ceiling + site.thickness, flipped=True))


def put_base(site: FrameBuilder, screw: Screw) -> None:
    """Add a base plate under all that is mounted on it, with a mounting screw at each corner, clear of moving parts."""
    box = clear_of_moving_parts(site, Box.around(*site.footprint, *site.behind).grown(2 * screw.diameter), screw)
    margin = round_up(screw.head_diameter)
    _put_base(site, "base", box.grown(margin), margin, *put_feet(site, screw, box.corners))


def put_base_and_cover(site: FrameBuilder, screw: Screw) -> None:
    """Add a base and a cover, joined by four spacers that stand around all moving parts or pass through a fixed part."""
    margin = spacer_diameter(screw)
    posts = site.spacers or _around_everything(site).grown(round_up(margin / 2 + _POST_GAP))
    site.cut_both(*put_spacers(site, posts.corners, screw))
    feet = Box(posts.low - 2 * margin, posts.high + 2 * margin)
    feet = Box.around((feet.corners, 0), *site.behind) if site.behind else feet
    _put_base(site, "base", feet.grown(margin), margin, *put_feet(site, screw, feet.corners))
    _put_cover(site, "cover", posts.grown(margin), margin)


def _around_everything(site: FrameBuilder) -> Box:
    return Box.around(*site.footprint, (swept(site.module, site.own_pieces).corners, 0))
