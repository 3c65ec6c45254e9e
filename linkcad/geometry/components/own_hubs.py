"""The owner's hub on a part, with the screws, the bush or the slots by which it holds."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from linkcad.geometry.components.bought import screw_along_x
from linkcad.geometry.components.chain_parts import hole_along_y
from linkcad.geometry.components.fixings import ON_CIRCLE
from linkcad.geometry.components.holes import BORE
from linkcad.geometry.components.own_cuts import (
    angle_row,
    faces_at,
    owned,
    refusal,
    size_row,
    with_cuts,
    with_label,
)
from linkcad.geometry.components.own_hub_shape import SLIT, TAPER, HubShape, bore_ends, bore_for, flange_thickness
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.components.stock_sprockets import taper_bush_part
from linkcad.geometry.part.dimensions import KEYWAY_SYMMETRY, DataTableEntry
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.owned import HUB_SCREW, Holding
from linkcad.geometry.part.part import Part, PartCategory
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import Outline, Pen, circle, rectangle
from linkcad.messages.text import Figure, Message, Text, Verbatim
from linkcad.solver.arrays import round_down, round_up
from linkcad.spec.part import FlangeKeys, HubKeys, thread_named
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.taper_bushes import TAPER_BUSHES, TaperBush
from linkcad.standards.tightening import CLASS_STRENGTHS, tapped_preload, thread_preload, tightening_torque

_ENGAGED = 1.2  # the least length of a hub screw's thread in its hole, in diameters
Fitted = tuple[Part, Place]  # a bought part, in the coordinates of the part that it holds


@dataclass(frozen=True, kw_only=True)
class Hubbed:
    """A part with the owner's hub, and the bought parts that go into that."""

    part: Part
    fitted: tuple[Fitted, ...] = ()


def with_hub(name: str, part: Part, keys: HubKeys, *, screw_class: str, around: Seat | None = None) -> Hubbed:
    """Give a part that has a bore the owner's hub. `name` is that of the keys, for refusals.

    `around` is linkcad's own seat, if its bush stays in the hub.
    """
    old = part.feature(BORE)
    assert isinstance(old, Cut)
    bore = bore_for(name, old, keys)
    builder = _Hub(
        name=name, keys=keys, bore=bore, shaft=old.diameter, plain=part, around=around, screw_class=screw_class
    )
    part = builder.shaped()
    if bore.keyway and bore.keyway.angle:
        within = round_down(math.degrees(KEYWAY_SYMMETRY / bore.diameter), 0.01)
        row = angle_row(Message("Keyway, anticlockwise from the right"), bore.keyway.angle)
        part = replace(part, data=(*part.data, replace(row, deviations=(max(0.1, within), -max(0.1, within)))))
    if keys.set_screws:
        return builder.with_set_screws(part)
    if keys.clamp or keys.split:
        return builder.clamped(part) if keys.clamp else builder.split(part)
    if keys.taper_bush:
        return builder.on_taper_bush(part)
    return Hubbed(part=builder.with_slots(part, keys.flange) if keys.flange else part)


@dataclass(frozen=True, kw_only=True)
class _Hub(HubShape):
    """A builder that adds to a shaped hub what holds it on its shaft."""

    screw_class: str  # the property class of the screws, such as 8.8

    def _torque(self, screw: Screw) -> float:
        """The torque in N·m that the screw and a thread in the part's own material allow."""
        in_part = tapped_preload(screw.thread, _ENGAGED * screw.diameter, self.plain.yield_strength)
        in_screw = thread_preload(screw.thread, CLASS_STRENGTHS[self.screw_class])
        return tightening_torque(screw.thread, min(in_screw, in_part))

    def _held(self, part: Part, holding: Holding) -> Part:
        """The part with its screws' torque on record and on its sheet."""
        assert holding.screw
        thread, holding = holding.screw.thread, replace(holding, torque=self._torque(holding.screw))
        screws = Verbatim(f"{thread}"), Verbatim(self.screw_class), Figure(f"{holding.torque:g}", "N·m")
        note = Message("The hub holds by screws {} of class {}, oiled and tightened to {}.", *screws)
        return replace(part, notes=(*part.notes, note), owned=replace(owned(part), holding=holding))

    def _level_row(self, part: Part, what: Text, level: float) -> DataTableEntry:
        return size_row(Message("{}: from the back", what), level - part.bottom)

    def with_set_screws(self, part: Part) -> Hubbed:
        hub, called = self.hubs()[-1], Message("Set screws")
        screws, turned = self.set_screws(round((hub.bottom + hub.top) / 2, 1)), Place(turn=self.turn)
        if screws.screw.diameter > 0.8 * self.shaft:
            raise refusal(self.name, f"a bore of Ø{self.shaft:g} mm is too small for a set screw.")
        cuts = [replace(cut, turn=cut.turn + self.turn, tabled=True) for cut in screws.cuts]
        rows = (
            DataTableEntry(Message("{}: thread", called), "", Verbatim(f"{screws.screw.thread}-6H")),
            *(angle_row(Message("{}: direction", called), cut.turn) for cut in cuts),
            self._level_row(part, called, screws.level),
        )
        fitted = (
            (screw.called(f"{part.name}_set_screw"), turned.then(at.at, at.z, at.turn))
            for screw, at in screws.placed("")
        )
        return Hubbed(part=replace(part, cuts=(*part.cuts, *cuts), data=(*part.data, *rows)), fitted=tuple(fitted))

    def _screwed(self, part: Part, turn: float, sides: tuple[int, ...], level: float) -> Hubbed:
        """Add screws across the plane at the angle `turn` through the axis, midway in the wall on these sides of the bore."""
        screw, radius, called = self.screw, self.diameter / 2, Message("Hub screws")
        aside = round((self.shaft / 2 + radius) / 2, 1)
        reach = math.sqrt(radius**2 - aside**2)
        # The head lies as deep as it can without cutting into the bore.
        by_bore = math.sqrt(max(0, (self.shaft / 2 + 1) ** 2 - (aside - screw.head_diameter / 2 - 0.5) ** 2))
        seat = round_up(max(by_bore, screw.diameter, reach - 1.5 * screw.diameter))
        bolt = screw_along_x(
            f"{part.name}_{HUB_SCREW}", screw, max(seat + reach, screw.shortest), seat + _ENGAGED * screw.diameter
        )
        cuts, fitted = [], []
        for x in (side * aside for side in sides):
            holes = (
                replace(hole_along_y(x, 0, radius + 1, screw.diameter, level), thread=screw.thread),
                hole_along_y(x, -seat, 0, screw.clearance_hole, level),
                hole_along_y(x, -radius - 1, -seat, screw.head_diameter + 1, level),
            )
            cuts += [replace(hole, turn=hole.turn + turn, tabled=True) for hole in holes]
            fitted.append(
                (replace(bolt, sort=PartCategory.KEY), Place(turn=turn).then(complex(x, -seat), level, math.pi / 2))
            )
        rows = (
            DataTableEntry(Message("{}: thread", called), "", Verbatim(f"{screw.thread}-6H")),
            size_row(Message("{}: from the axis", called), aside),
            self._level_row(part, called, level),
            size_row(Message("{}: clearance hole", called), screw.clearance_hole, "Ø"),
            size_row(Message("{}: counterbore", called), screw.head_diameter + 1, "Ø"),
            size_row(Message("{}: head's seat from the joint", called), seat),
        )
        holding = Holding(
            screw=screw, count=len(sides), friction_diameter=self.shaft, rubbing_faces=2, joins_halves=len(sides) > 1
        )
        part = replace(part, cuts=(*part.cuts, *cuts), data=(*part.data, *rows))
        return Hubbed(part=self._held(part, holding), fitted=tuple(fitted))

    def clamped(self, part: Part) -> Hubbed:
        """Slit the hub opposite its keyway, and half-way across at its root so that it can close."""
        hub, far, called = self.hubs()[-1], self.diameter / 2 + 1, Message("Slits")
        at_front = hub.bottom == self.faces[1]
        root = (hub.bottom, hub.bottom + SLIT) if at_front else (hub.top - SLIT, hub.top)
        free = (root[1], math.inf) if at_front else (-math.inf, root[0])
        along = rectangle(complex(-far, -SLIT / 2), complex(-self.shaft / 2 + 1, SLIT / 2))
        across = rectangle(complex(-far, -far), complex(0, far))
        slits = (
            Cut(each.moved(turn=self.turn), *heights, tabled=True) for each, heights in ((along, free), (across, root))
        )
        rows = (
            size_row(Message("{}: width", called), SLIT),
            angle_row(Message("{}: direction", called), self.turn + math.pi),
        )
        note = Message(
            "Slit the hub along its bore, and half-way across next to the plate, after the bore is finished."
        )
        part = replace(part, cuts=(*part.cuts, *slits), data=(*part.data, *rows), notes=(*part.notes, note))
        return self._screwed(
            part, self.turn, (-1,), round((hub.bottom + hub.top + (SLIT if at_front else -SLIT)) / 2, 1)
        )

    def split(self, part: Part) -> Hubbed:
        hub, angle = self.hubs()[-1], self.keys.split_angle
        turn = self.turn + math.pi / 2 if angle is None else math.radians(angle)
        if self.bore.keyway and abs(math.sin(turn - self.turn)) < 0.5:
            raise refusal(
                self.name, "the joint and its screws would meet the keyway. Keep split_angle 30° or more from it."
            )
        ways = cmath.rect(1, turn), -cmath.rect(1, turn)
        joint = tuple((way * self.shaft / 2, way * self.diameter / 2, _end_of_joint(part, way)) for way in ways)
        note = Message(
            "Make it of two halves. Grind their joint, and screw them together before the bore and the contour are machined."
        )
        row = angle_row(Message("{}: direction", Message("Joint")), turn)
        part = replace(part, data=(*part.data, row), notes=(*part.notes, note), owned=replace(owned(part), joint=joint))
        part = with_label(part, (joint[0][1] + joint[0][2]) / 2, Message("Joint"))
        return self._screwed(part, turn, (-1, 1), round((hub.bottom + hub.top) / 2, 1))

    def on_taper_bush(self, part: Part) -> Hubbed:
        """Add the half-holes and the bush, whose envelope is a cylinder of the taper's small end."""
        assert self.keys.taper_bush and self.bore.taper
        bush, called = TAPER_BUSHES[self.keys.taper_bush], Message("Taper")
        front = bore_ends(part.slabs)[1]
        holes, sizes = _half_holes(bush, front)
        rows = (
            DataTableEntry(Message("{}: at the front", called), "Ø", bush.mouth, deviations=(0.0, -0.05)),
            DataTableEntry(
                Message("{}: included angle", called), "", math.degrees(TAPER), "°", deviations=(0.05, -0.05)
            ),
            *sizes,
        )
        note = Message(
            "Mark the directions of the three half-holes off from bush {}. Drill and tap them beside a pilot bore of {}, "
            "and then finish the bore and the taper in one setting.",
            bush.name,
            Figure(f"Ø{self.bore.taper.pilot:g}"),
        )
        model = taper_bush_part(bush, self.shaft)
        model = replace(model, slabs=(replace(model.slabs[0], outline=self.bore.outline),))
        part = replace(
            part,
            cuts=(*part.cuts, *holes),
            data=(*part.data, *rows),
            notes=(*part.notes, note),
            owned=replace(owned(part), holding=Holding(bush=bush)),
        )
        return Hubbed(part=part, fitted=((model, Place(z=round(front - bush.length, 6))),))

    def with_slots(self, part: Part, keys: FlangeKeys) -> Part:
        screw, called, name = (
            screw_near(thread_named(keys.screw).diameter),
            Message("Timing slots"),
            f"{self.name}.flange",
        )
        heights = -math.inf, math.inf
        if keys.diameter:
            part, heights = self._with_flange(part, keys)
        slotted = replace(part, slabs=tuple(s for s in part.slabs if s.bottom < heights[1] and s.top > heights[0]))
        first = _curved_slot(keys.circle / 2, math.radians(keys.travel), screw.clearance_hole)
        under_heads = _curved_slot(keys.circle / 2, math.radians(keys.travel), screw.head_diameter)
        for turn in (math.tau * n / keys.slots for n in range(keys.slots)):
            faces_at(name, slotted, under_heads.moved(turn=turn).polygon)
            part = with_cuts(name, part, [Cut(first.moved(turn=turn), *heights, tabled=True)])
        rows = (
            DataTableEntry(Message("{}: circle", called), "D0", keys.circle, deviations=(ON_CIRCLE, -ON_CIRCLE)),
            DataTableEntry(Message("{}: evenly spaced", called), "", keys.slots),
            size_row(Message("{}: width", called), screw.clearance_hole),
            angle_row(Message("{}: between their centres", called), math.radians(keys.travel)),
        )
        holding = Holding(screw=screw, count=keys.slots, friction_diameter=keys.circle)
        return self._held(replace(part, data=(*part.data, *rows)), holding)

    def _with_flange(self, part: Part, keys: FlangeKeys) -> tuple[Part, tuple[float, float]]:
        """The part with a disc at its hub's free end, and the heights of the slots in that."""
        assert keys.diameter
        hub, thickness = self.hubs()[-1], flange_thickness(keys)
        if keys.diameter <= self.diameter:
            raise refusal(f"{self.name}.flange", f"its diameter must exceed the hub's, of {self.diameter:g} mm.")
        if hub.bottom == self.faces[1]:
            z = round(hub.top - thickness, 6)
            slabs, heights = (replace(hub, top=z), Slab(circle(keys.diameter), z, hub.top)), (z, math.inf)
        else:
            z = round(hub.bottom + thickness, 6)
            slabs, heights = (Slab(circle(keys.diameter), hub.bottom, z), replace(hub, bottom=z)), (-math.inf, z)
        return replace(
            part, slabs=tuple(new for slab in part.slabs for new in (slabs if slab == hub else [slab]))
        ), heights


def _half_holes(bush: TaperBush, front: float) -> tuple[list[Cut], list[DataTableEntry]]:
    """The hub's halves of the holes for a taper bush's screws, and their sizes.

    Two are tapped, and there the screws push the bush in. One is plain, and there a screw bears on its floor to free it.
    """
    radius, size = bush.screw_circle / 2, bush.thread.diameter
    tapped, plain = round_down(min(bush.length, bush.screw_length + size)), round_down(bush.screw_length - 2)
    clear = round_up(size + 0.3, 0.5)
    holes = [
        *(Cut(circle(size, side * radius), front - tapped, thread=bush.thread, tabled=True) for side in (1j, -1j)),
        Cut(circle(clear, complex(-radius)), front - plain, tabled=True),
    ]
    both, jacking = Message("Two tapped half-holes"), Message("Plain half-hole, flat-bottomed")
    circle_row = Message("{}: circle", Message("Half-holes"))
    return holes, [
        DataTableEntry(circle_row, "D0", bush.screw_circle, deviations=(ON_CIRCLE, -ON_CIRCLE)),
        DataTableEntry(Message("{}: thread", both), "", Verbatim(str(bush.thread))),
        size_row(Message("{}: depth", both), tapped),
        size_row(jacking, clear, "Ø"),
        size_row(Message("{}: depth", jacking), plain),
    ]


def _curved_slot(radius: float, travel: float, width: float) -> Outline:
    """A slot about the axis with its middle on +x, whose ends' centres are the angle `travel` apart."""
    first, last = (cmath.rect(1, side * travel / 2) for side in (-1, 1))
    inner, outer, bulge = radius - width / 2, radius + width / 2, math.tan(travel / 4)
    return (
        Pen(outer * first)
        .to(outer * last, bulge)
        .to(inner * last, 1)
        .to(inner * first, -bulge)
        .to(outer * first, 1)
        .close()
    )


def _end_of_joint(part: Part, way: complex) -> complex:
    """The point of the contour in this direction or, between teeth, the root that is nearest to it."""
    points, teeth = part.blank.points(), [each.value for each in part.data if each.symbol == "z"]
    off = np.abs(np.angle(points / way))
    if not teeth:
        return complex(abs(points[off.argmin()]) * way)
    near = points[off <= math.pi / float(teeth[0]) + 1e-3]
    return complex(near[np.abs(near).argmin()])
