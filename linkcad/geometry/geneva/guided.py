"""What the cam-guided drive adds: the fixed groove cam, and the slider that the driver carries."""

from dataclasses import dataclass, replace

from linkcad.geometry.arcfit import cam_wall
from linkcad.geometry.assembly import Layout, Place
from linkcad.geometry.bought import cap_screw, dowel
from linkcad.geometry.frames import Box, frame_plate
from linkcad.geometry.outline import circle, rectangle, slot
from linkcad.geometry.part import Cut, Datum, Dimension, Distance, Profile, Radius
from linkcad.geometry.rollers import head_room, put_roller
from linkcad.geometry.shafts import fitted_hole
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.geneva.machine import Geneva
from linkcad.solver.geneva.motion import CamGuided
from linkcad.solver.hardware import Roller
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.materials import BRONZE, stock_size


def put_cam(layout: Layout, geneva: Geneva, drive: CamGuided, roller: Roller) -> tuple[list[Cut], float, float]:
    """A square plate, screwed and dowelled from under the base. Returns the base's holes, its half side and its top."""
    pitch, half = drive.pitch_curve, (roller.diameter + geneva.groove_clearance) / 2
    rim, depth = max(3, round_up(0.3 * roller.diameter)), geneva.thickness + head_room(roller)
    side, top = round_up(geneva.pin_travel[1] + half + rim), stock_size(depth + rim)
    screw = screw_near(min(0.08 * side, 12))
    inset = side - round_up(1.2 * screw.diameter)
    screws, dowels = (complex(inset, inset), complex(-inset, -inset)), (complex(inset, -inset), complex(-inset, inset))
    located = [fitted_hole(screw.diameter, centre) for centre in dowels]
    cuts = [
        Cut(cam_wall(pitch, half), top - depth, island=cam_wall(pitch, -half), finish=0.8),
        Cut(circle(geneva.driver_shaft.collar + 3)),
        *(Cut(circle(screw.diameter, centre), thread=screw.thread) for centre in screws),
        *located,
    ]
    cam = replace(
        frame_plate("cam", Box(-side * (1 + 1j), side * (1 + 1j)), screw.diameter, top, cuts, geneva.material),
        hardened="Working face",
        data=(Datum("Motion law", "", drive.law.name), Datum("Groove width", "", 2 * half, deviations=(0.03, 0.0))),
        notes=("Angles run anticlockwise from the line to the cross's axis, on the right.",),
        profile=Profile("Radius of the roller's centre", lambda angle: pitch.trace(angle)[0]),
    )
    layout.add(cam, Place())
    under = geneva.frame_thickness
    layout.add(
        cap_screw(screw, under + min(top, 2.5 * screw.diameter)), *(Place(at=centre, z=-under) for centre in screws)
    )
    pin = dowel(screw.diameter, 2 * min(under, top))
    layout.add(pin, *(Place(at=centre, z=-pin.top / 2) for centre in dowels))
    layout.contact("cam", "cam_roller")
    return [*(Cut(circle(screw.clearance_hole, centre)) for centre in screws), *located], side, top


@dataclass(frozen=True)
class Slideway:
    """A block with a roller on each face, in a pocket of the driver's arm, held down by two strips."""

    geneva: Geneva
    cam_roller: Roller

    @property
    def passage(self) -> float:
        return max(self.cam_roller.diameter, self.geneva.pin.diameter) + 1

    @property
    def ledge(self) -> float:
        return round_up(max(2, 0.2 * self.passage), 0.5)

    @property
    def width(self) -> float:
        """Of the block, which is square."""
        return self.passage + 2 * self.ledge

    @property
    def depth(self) -> float:
        return stock_size(self.passage)

    @property
    def screw(self) -> Screw:
        return screw_near(0.2 * self.width)

    @property
    def half_arm(self) -> float:
        return self.width / 2 + round_up(2 * self.screw.diameter + 1)

    @property
    def ends(self) -> tuple[float, float]:
        """Of the pocket, with room for the cutter's corners."""
        low, high = self.geneva.pin_travel
        return round_down(low - self.width / 2 - self.ledge), round_up(high + self.width / 2 + self.ledge)

    @property
    def strip(self) -> float:
        return stock_size(0.7 * self.screw.diameter)

    @property
    def screws(self) -> list[complex]:
        y = (self.width / 2 + self.half_arm) / 2
        return [complex(self.ends[0] + self.screw.diameter + 1, y), complex(self.ends[1] - self.screw.diameter - 1, y)]

    def arm_features(self, top: float) -> tuple[list[Cut], list[Dimension]]:
        (near, far), half = self.ends, 0.5j * self.width
        low, high = round_down(self.geneva.pin_travel[0]), round_up(self.geneva.pin_travel[1])
        tapped = [
            Cut(circle(self.screw.diameter, at), thread=self.screw.thread)
            for c in self.screws
            for at in (c, c.conjugate())
        ]
        pocket = Cut(rectangle(near - half, far + half, self.ledge), top - self.depth - 0.1, finish=1.6)
        corner = far + half - self.ledge * (1 + 1j)
        return [pocket, Cut(slot(low, high, self.passage)), *tapped], [
            Distance(far - self.ledge - half, far - self.ledge + half, fit="H8"),
            Distance(0j, complex(near), 1),
            Distance(0j, complex(far), 1),
            Distance(0j, complex(low), 1),
            Distance(0j, complex(high), 1),
            Radius(complex(low), low + self.passage * (-0.3 - 0.4j), 2),
            Radius(corner, corner + self.ledge * (0.6 + 0.8j), 4),
        ]

    def put(self, layout: Layout, arm: tuple[float, float], groove_floor: float, pin_top: float) -> None:
        geneva, half = self.geneva, self.width / 2 * (1 + 1j)
        seat, top = min(geneva.pin.seat, self.cam_roller.seat), arm[1] - 0.1
        box = Box(-half, half)
        block = frame_plate("slider", box, 1, self.depth, [fitted_hole(seat)], BRONZE, fit="f7")
        layout.add(block, Place("slider", z=top - self.depth))
        studs = seat, self.depth / 2 - 0.2
        put_roller(layout, "pin_roller", geneva.pin, geneva.material, Place("slider", z=top), studs, pin_top - top)
        hanging = Place("slider", z=top - self.depth, flipped=True)
        put_roller(layout, "cam_roller", self.cam_roller, geneva.material, hanging, studs, hanging.z - groove_floor)

        first = self.screws[0]
        outline = Box(complex(self.ends[0], self.passage / 2) - first, complex(self.ends[1], self.half_arm) - first)
        holes = [Cut(circle(self.screw.clearance_hole, centre - first)) for centre in self.screws]
        strip = frame_plate("guide", outline, 1, self.strip, holes, geneva.material)
        layout.add(
            strip, Place("driver", first, arm[1]), Place("driver", first.conjugate(), arm[1] + self.strip, flipped=True)
        )
        bolt = cap_screw(self.screw, self.strip + min(arm[1] - arm[0], 2.5 * self.screw.diameter))
        layout.add(
            bolt,
            *(Place("driver", at, arm[1] + self.strip, flipped=True) for c in self.screws for at in (c, c.conjugate())),
        )
        for first_part, second_part in (("slider", "driver"), ("pin_roller", "guide"), ("cam_roller", "driver")):
            layout.contact(first_part, second_part)
