"""The extra parts of a cam-guided Geneva drive: the fixed groove cam, and the slider that the driver carries."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import cached_property

from linkcad.geometry.components.bought import cap_screw
from linkcad.geometry.components.holes import (
    RUNNING_GAP,
    clearance_hole,
    dowel_hole,
    fitted_hole,
    groove_data,
    tapped_hole,
)
from linkcad.geometry.components.plates import Box, rectangular_plate
from linkcad.geometry.components.rollers import BOSS_TO_TRACK, Roller, tapped_stud_hole
from linkcad.geometry.part.dimensions import (
    CLOSEST,
    DataTableEntry,
    Dimension,
    Distance,
    FormTolerance,
    FunctionalRole,
    PolarCurve,
    Radius,
)
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.arcfit import cam_wall
from linkcad.geometry.planar.outline import Outline, Pen, circle, rectangle, slot
from linkcad.kinds.geneva.sizes import Geneva
from linkcad.kinds.geneva.solver.motion import CamGuidedGeneva
from linkcad.messages.text import Message
from linkcad.model.module import Piece
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.materials import BRONZE, stock_size

_HEAD_PLAY = 0.1  # between the slider and the strips that hold it down
# The laws that are named in words, and not by the powers of a polynomial.
_LAW_NAMES = {
    str(name): name
    for name in (
        Message("constant-acceleration"),
        Message("cubic"),
        Message("harmonic"),
        Message("cycloidal"),
        Message("modified-sine"),
        Message("modified-trapezoid"),
    )
}


def _rim(roller: Roller) -> float:
    """The thickness of material beside and under the groove, in mm."""
    return max(3, round_up(0.3 * roller.diameter))


def cam_half_side(geneva: Geneva) -> float:
    """Half the side of the cam's square plate, in mm."""
    roller = geneva.cam_roller
    assert roller
    return round_up(geneva.indexer.pin_travel[1] + (roller.diameter + geneva.groove_clearance) / 2 + _rim(roller))


def fixed_cam(geneva: Geneva) -> Part:
    """The fixed cam: a square plate with the groove, two tapped holes and two dowel holes."""
    drive, roller = geneva.drive, geneva.cam_roller
    assert isinstance(drive, CamGuidedGeneva) and roller
    pitch, half = drive.pitch_curve, (roller.diameter + geneva.groove_clearance) / 2
    depth = roller.groove_depth(geneva.thickness)
    side, top = cam_half_side(geneva), stock_size(depth + _rim(roller))
    screw = screw_near(min(0.08 * side, 12))
    corner = (side - round_up(1.2 * screw.diameter)) * (1 + 1j)
    cuts = [
        Cut(cam_wall(pitch, half), top - depth, island=cam_wall(pitch, -half), finish=0.8),
        fitted_hole(geneva.driver_seat.collar + 3),  # The shaft passes freely, but the cam is made and set from this.
        tapped_hole(screw, corner, "screw 1"),
        tapped_hole(screw, screw.diameter - corner, "screw 2"),  # Off the diagonal, so that the cam fits one way only.
        dowel_hole(screw.diameter, corner.conjugate(), "dowel 1"),
        dowel_hole(screw.diameter, -corner.conjugate(), "dowel 2"),
    ]
    box, form = (
        Box(-side * (1 + 1j), side * (1 + 1j)),
        FormTolerance(role=FunctionalRole("cam profile", ("groove",), widest=CLOSEST)),
    )
    return replace(
        rectangular_plate("cam", box, screw.diameter, top, cuts, geneva.material, form),
        hardened=Message("Working face"),
        faces=(Face("groove", top - geneva.thickness, top),),
        data=(
            DataTableEntry(Message("Motion law"), "", _LAW_NAMES.get(drive.law.name, drive.law.name)),
            groove_data(2 * half),
        ),
        notes=(Message("Angles run anticlockwise from the line to the cross's axis, on the right."),),
        profile=PolarCurve(Message("Radius of the roller's centre"), lambda angle: pitch.trace(angle)[0]),
    )


@dataclass(frozen=True)
class Slideway:
    """The radial slide on the driver: a block with a roller on each face, in a pocket of the arm, held down by two strips."""

    geneva: Geneva
    cam_roller: Roller

    @cached_property
    def passage(self) -> float:
        """The width of the openings for the rollers, through the arm and between the strips."""
        return max(self.cam_roller.diameter, self.geneva.pin.diameter) + 1

    @cached_property
    def ledge(self) -> float:
        """The width of the ledge that carries the block on each side of the passage."""
        return round_up(max(2, 0.2 * self.passage), 0.5)

    @cached_property
    def width(self) -> float:
        """The side of the square block."""
        return self.passage + 2 * self.ledge

    @cached_property
    def depth(self) -> float:
        """The thickness of the block. Together with its bosses, it holds both studs end to end."""
        rollers = self.geneva.pin, self.cam_roller
        for_studs = stock_size(max(self.passage, sum(roller.shank for roller in rollers) - sum(self.bosses)))
        if not self.cam_roller.follower:
            return for_studs
        # A bought roller cannot be made longer, so in a thick arm the block must reach down to the cam.
        return max(for_studs, round_up(self.geneva.driver_seat.hub_length) - self.ledge - 1)

    @cached_property
    def bosses(self) -> tuple[float, float]:
        """The heights of the block's bosses: down through the arm's ledge to the cam, and up between the strips to the cross."""
        down, up = (round_down(height + RUNNING_GAP - BOSS_TO_TRACK) for height in (self.ledge + 1, self.head_room))
        return down if self.cam_roller.boss_diameter else 0, up if self.geneva.pin.boss_diameter else 0

    @cached_property
    def screw(self) -> Screw:
        return screw_near(0.2 * self.width)

    @cached_property
    def half_arm(self) -> float:
        """Half the width of the driver's arm."""
        return self.width / 2 + round_up(2 * self.screw.diameter + 1)

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The distances from the driver's axis to the pocket's two ends, with room for the cutter's corner radius."""
        low, high = self.geneva.indexer.pin_travel
        return round_down(low - self.width / 2 - self.ledge), round_up(high + self.width / 2 + self.ledge)

    @cached_property
    def strip(self) -> float:
        """The thickness of the strips."""
        return stock_size(self.geneva.strip_ratio * self.screw.diameter)

    @cached_property
    def screws(self) -> list[complex]:
        """The centres of the two screws of the strip on the +y side."""
        y = (self.width / 2 + self.half_arm) / 2
        return [complex(self.ends[0] + self.screw.diameter + 1, y), complex(self.ends[1] - self.screw.diameter - 1, y)]

    @cached_property
    def least_arm(self) -> float:
        """The thickness of the arm that leaves a ledge under the block."""
        return self.depth + self.ledge + 1

    @cached_property
    def head_room(self) -> float:
        """The height needed over the arm for the strips and the heads of their screws."""
        return self.strip + self.screw.diameter

    @cached_property
    def reach(self) -> float:
        """The radius of the arm's end, beyond the pocket's corners and the outer screws."""
        past_pocket = abs(complex(self.ends[1] + 1, self.width / 2)) + 2
        return round_up(max(past_pocket, abs(self.screws[1]) + self.screw.diameter))

    def arm(self, disc: float, top: float) -> tuple[Outline, list[Cut], list[Dimension]]:
        """The driver's plate: a disc with a parallel arm, whose end is an arc about the axis."""
        reach = self.reach
        root = complex(math.sqrt(max(disc**2 - self.half_arm**2, 0)), self.half_arm)
        end = complex(math.sqrt(reach**2 - self.half_arm**2), self.half_arm)
        pen = Pen(root).around(0, -abs(root)).around(0, root.conjugate()).to(end.conjugate()).around(0, end)
        cuts, sizes = self._pocket(top)
        return (
            pen.close(),
            cuts,
            [Distance(end.conjugate(), end), Radius(0j, cmath.rect(reach, cmath.phase(end) / 2)), *sizes],
        )

    def _pocket(self, top: float) -> tuple[list[Cut], list[Dimension]]:
        (near, far), half = self.ends, 0.5j * self.width
        low, high = round_down(self.geneva.indexer.pin_travel[0]), round_up(self.geneva.indexer.pin_travel[1])
        tapped = [tapped_hole(self.screw, at) for centre in self.screws for at in (centre, centre.conjugate())]
        pocket = Cut(rectangle(near - half, far + half, self.ledge), top - self.depth - _HEAD_PLAY, finish=1.6)
        corner = far + half - self.ledge * (1 + 1j)
        return [pocket, Cut(slot(low, high, self.passage)), *tapped], [
            Distance(far - self.ledge - half, far - self.ledge + half, fit="H8", centres="slideway"),
            Distance(0j, complex(near), 1),
            Distance(0j, complex(far), 1),
            Distance(0j, complex(low), 1),
            Distance(0j, complex(high), 1),
            Radius(complex(low), low + self.passage * (-0.3 - 0.4j), 2),
            Radius(corner, corner + self.ledge * (0.6 + 0.8j), 4),
        ]

    def _block(self) -> Part:
        """The sliding block, with the hole "pin" in its upper face and "roller" in its lower."""
        pin, roller, half = self.geneva.pin, self.cam_roller, self.width / 2 * (1 + 1j)
        bottom, top = -self.bosses[0], self.depth + self.bosses[1]
        middle = round_up(bottom + roller.shank + (top - bottom - roller.shank - pin.shank) / 2, 0.5)
        holes = (
            *tapped_stud_hole(pin, 0j, mouth=top, end=middle, name="pin"),
            *tapped_stud_hole(roller, 0j, mouth=bottom, end=middle, name="roller"),
        )
        threads = [hole for hole in holes if hole.thread]
        if len(threads) == 2 and threads[0].thread == threads[1].thread:
            holes = (*(hole for hole in holes if not hole.thread), replace(threads[0], bottom=threads[1].bottom))
        block = rectangular_plate("slider", Box(-half, half), 1, self.depth, holes, BRONZE, fit="f8")
        bosses = Slab(circle(roller.boss_diameter), bottom, 0), Slab(circle(pin.boss_diameter), self.depth, top)
        slabs = (*block.slabs, *(boss for boss in bosses if boss.top > boss.bottom))
        return replace(block, slabs=slabs, faces=(Face("sides", 0, self.depth, self.width),))

    def pieces(self, arm_bottom: float, arm_top: float) -> list[Piece]:
        """The slide's placed parts: the block first, then the strips and their screws."""
        first, over = self.screws[0], arm_top + self.strip
        outline = Box(complex(self.ends[0], self.passage / 2) - first, complex(self.ends[1], self.half_arm) - first)
        holes = [clearance_hole(self.screw, centre - first) for centre in self.screws]
        strip = rectangular_plate("guide", outline, 1, self.strip, holes, self.geneva.material)
        strip = replace(strip, faces=(Face("underside", 0, self.strip, self.half_arm - self.passage / 2),))
        bolt = cap_screw(self.screw, self.strip + min(arm_top - arm_bottom - 1, 2.5 * self.screw.diameter))
        centres = [at for centre in self.screws for at in (centre, centre.conjugate())]
        return [
            Piece(self._block(), Place("slider", z=arm_top - _HEAD_PLAY - self.depth)),
            Piece(strip, Place("driver", first, arm_top), "left guide"),
            Piece(strip, Place("driver", first.conjugate(), over, flipped=True), "right guide"),
            *(Piece(bolt, Place("driver", at, over, flipped=True), f"screw {n}") for n, at in enumerate(centres)),
        ]
