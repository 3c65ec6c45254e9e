"""The rails that a chain runs on, the bought guides that they may carry, and the cross bars that pass through them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.checks import Misfit, Remedy
from linkcad.geometry.components.chain_parts import guide_part, slots_along_x
from linkcad.geometry.components.holes import clearance_hole, fitted_hole
from linkcad.geometry.components.plates import Box, rectangular_plate
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part, StockSection
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Message
from linkcad.model.assembly import SIDES
from linkcad.model.joints import Rail
from linkcad.model.operations import Operation, Work
from linkcad.model.runs import Stretch
from linkcad.mounting.drives.cross_bars import CrossBars
from linkcad.mounting.frames.bolts import put_bolt
from linkcad.mounting.frames.frame_builder import BendingMember, FrameBuilder, Pad, SlottedRail, shape_of
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.chain_parts import LONGEST_GUIDE, POLYETHYLENE, ChainGuide
from linkcad.standards.designations import size_of
from linkcad.standards.expansion import thermal_float
from linkcad.standards.fasteners import screw_near
from linkcad.standards.fits import limits_of
from linkcad.standards.materials import MATERIALS, Material, plate_size

BAR_SPACING = 500.0  # greatest distance between cross bars where nothing is in the way, mm
SLOPING_BAR_SPACING = 1000.0  # the same under a sloping return run, which its springs half carry, mm
BOLT_SPACING = 250.0  # the same between the bolts of a guide, which then sags a few tenths of a millimetre at most
_FROM_DATUM = 2000.0  # how far a pin's hole is taken to lie from its own part's datum, unless it lies farther, mm
_UNDER_BAR = 4.0  # material of a rail below its bars, mm
_STRIDE = 2.0  # step between the positions tried for a bar, mm
_SLOT_PLAY = 0.2  # of a bar across its slot, mm
_SLIDING = MATERIALS["POM"]  # the rail material for a chain run that carries only its own weight
_GUIDE_SCREW = screw_near(5)
_UNDER_GUIDE_TOP = 14.0  # the depth of a guide's bolts, whose washers then pass under the chain's plates, mm
_LEAST_CARRIER = 4.0  # the thickness of a rail that carries a guide, mm


@dataclass(frozen=True, kw_only=True)
class BeamOfRails:
    """The channel on each side that carries the cross bars of one bay's rails."""

    part: Part
    web: float  # its thickness, mm
    first_bar: float  # the x of the first bar's hole in it, mm


@dataclass(frozen=True, kw_only=True)
class Rails:
    """A builder for the rails of one joint and their cross bars."""

    site: FrameBuilder
    joint: Rail
    bars: CrossBars

    def level(self, stretch: Stretch, x: float | None = None) -> float:
        """The y of the cross bars under this chain run, at its left end or at `x`."""
        highest = stretch.free_to
        if stretch.working and self.joint.guide:
            highest = min(highest, stretch.top - self.joint.guide.height)
        at_left = round_down(highest - self.bars.reach * math.hypot(1, stretch.slope))
        return at_left if x is None else at_left + stretch.slope * (x - stretch.left)

    def put_on_plates(self, stretch: Stretch, moving: BaseGeometry, start: float = -math.inf) -> None:
        """Add a run's rails on cross bars between the side plates.

        The bars are spaced as evenly as the `moving` parts and the plates' pads allow. None stands to the left of
        `start`.
        """
        reach, margin = self.bars.reach, round_up(1.5 * self.bars.diameter)
        # A sloping rail's ends are square to it, and its last slot needs room too.
        aside = (stretch.top - self.level(stretch)) * stretch.slope / (1 + stretch.slope**2)
        farthest = max(abs(stretch.left), abs(stretch.right))
        travel = self._travel(stretch.right - stretch.left, self._material(stretch), self.site.frame_material, farthest)
        first = round_up(max(start, stretch.left + aside + margin))
        last = round_down(stretch.right + aside - max(margin, travel + self.bars.diameter))
        places = np.arange(first, last + 1, _STRIDE)
        taken = shapely.GeometryCollection([moving, shape_of(self.site.pads)])
        heights = self.level(stretch) + stretch.slope * (places - stretch.left)
        free = places[~shapely.dwithin(taken, shapely.points(places, heights), reach)]
        if not len(free) or np.ptp(free) < 3 * reach:
            raise Misfit(
                f"{self.joint.given_as}: the {stretch.name} has no room for two cross bars.",
                remedies=(Remedy("guide_bar", -1),),
            )
        bars = [float(free[0])]
        for wanted in bar_positions(free[0], free[-1], stretch)[1:]:
            if (x := float(free[np.abs(free - wanted).argmin()])) - bars[-1] >= 3 * reach:
                bars.append(x)
        centres = [complex(x, self.level(stretch, x)) for x in bars]
        self.put(stretch, centres, role=stretch.name)
        self.site.cut_both(*map(self.bars.hole, centres))
        self.site.pads += [Pad(centre, centre, reach) for centre in centres]

    def put(self, stretch: Stretch, bars: Sequence[complex], *, role: str, beam: BeamOfRails | None = None) -> None:
        """Add a pair of rails on cross bars with these centres, which lie on a line that is parallel to the run.

        The bars end on the side plates or, if a `beam` is given, on two of those outside them. The roles of all these
        parts lie under `role`.
        """
        site, guide = self.site, self.joint.guide if stretch.working else None
        origin = Place(at=bars[0], turn=math.atan(stretch.slope))
        corners = complex(stretch.left, stretch.top), complex(stretch.right, stretch.between(stretch.right, 0).top)
        start, end = (_tidy(complex(each), 1 if stretch.slope else 6) for each in origin.local(corners))
        along = [round(float(x), 6) for x in origin.local(bars).real]
        box = Box(complex(start.real, -self.bars.diameter / 2 - _UNDER_BAR), complex(end.real, start.imag))
        width, levels, bolts = self.joint.width, self.joint.levels, list[complex]()
        if guide:
            width, bolts = max(width, _LEAST_CARRIER), _bolt_places(box)
            box, aside = Box(box.low, box.high - 2j * guide.rib_height), (guide.width + width) / 2
            levels = levels[0] - aside, levels[1] + aside
        holes = (beam.first_bar, beam.first_bar + along[-1]) if beam else (bars[0].real, bars[-1].real)
        material, farthest = self._material(stretch), max(map(abs, holes))
        travels = [self._travel(x, material, site.frame_material, farthest) for x in along[1:]]
        rail = self._rail(stretch, box, width, along[1:], travels, [clearance_hole(_GUIDE_SCREW, at) for at in bolts])
        rear, front = (origin.then(z=round(level - width / 2, 6)) for level in levels)
        site.layout.add_pair(rail, rear, front, role=f"{role}/{{}}/rail")
        if guide:
            self._put_guides(stretch, guide, origin, rail, bolts, (start, end), role)
        else:
            site.layout.contact(self.joint.chain, rail.name)

        # An overhang bends as a span of twice its length does.
        span = float(max(*np.diff(along), -2 * start.real, 2 * (end.real - along[-1])))
        load, modulus = stretch.weight * span, width * (box.high - box.low).imag ** 2 / 6
        site.girders.append(BendingMember(part=rail, span=span, load=load / 2, modulus=modulus, size="guide_bar"))
        bar = self.bars.put(list(bars), levels, width, load=load, web=beam.web if beam else None, role=role)
        site.rails.append(
            SlottedRail(
                part=rail,
                place=rear,
                holder=beam.part if beam else None,
                holes=holes,
                distance=along[-1],
                travel=travels[-1],
                bar=bar,
            )
        )

    def _travel(self, distance: float, material: Material, holder: Material, from_datum: float = 0.0) -> float:
        """How far a slot must let its pin move either way, at this distance from the locating hole, in mm.

        That covers the general tolerances of both parts, and their difference in thermal expansion. The holder's holes
        are dimensioned from its datum, from which they lie at most `from_datum`.
        """
        by_heat = thermal_float(distance, material, holder, washdown=self.site.surroundings.washdown)
        return round_up(2 * limits_of(distance)[0] + 2 * limits_of(max(_FROM_DATUM, from_datum))[0] + by_heat, 0.5)

    def _material(self, stretch: Stretch) -> Material:
        """The material of a run's rails. Those on which the working run's own rollers run are of steel."""
        if not stretch.working:
            return _SLIDING
        return self.site.frame_material if self.joint.guide or self.site.frame_material.is_steel else self.site.material

    def _rail(
        self, stretch: Stretch, box: Box, width: float, others: list[float], travels: list[float], holes: list[Cut]
    ) -> Part:
        """A rail with a hole for its first bar at the origin, and a slot at each of the `others`."""
        material = self._material(stretch)
        slots, sizes = slots_along_x(others, travels, self.bars.diameter + _SLOT_PLAY)
        cuts = fitted_hole(self.bars.diameter), *slots, *holes
        rail = rectangular_plate(self.joint.called(stretch.name), box, _UNDER_BAR, width, cuts, material, *sizes)
        size = box.high - box.low
        flat = StockSection(
            Message("Flat bar {}", size_of(round_up(size.imag + 1, 5), plate_size(width + 1))),
            wall=width,
            length=round_up(size.real + 2),
        )
        return replace(rail, section=flat if stretch.working else None)

    def _put_guides(
        self,
        stretch: Stretch,
        guide: ChainGuide,
        origin: Place,
        rail: Part,
        bolts: list[complex],
        ends: tuple[complex, complex],
        role: str,
    ) -> None:
        """Bolt a guide to the inner side of each rail. It is fixed at its middle bolt, and has room to grow at both ends."""
        site, middle = self.site, bolts[len(bolts) // 2]
        others = [round((at - middle).real, 6) for at in bolts if at != middle]
        travels = [self._travel(abs(x), POLYETHYLENE, rail.material) for x in others]
        slots, sizes = slots_along_x(others, travels, _GUIDE_SCREW.clearance_hole)
        left, right = round((ends[0] - middle).real + travels[0], 6), round((ends[1] - middle).real - travels[-1], 6)
        if right - left > LONGEST_GUIDE:
            raise Misfit(f"{self.joint.given_as}: chain guides are sold up to {LONGEST_GUIDE:g} mm long.", remedies=())
        cuts = clearance_hole(_GUIDE_SCREW, 0j), *slots
        name = self.joint.called(f"{stretch.name}_strip")
        part = guide_part(name, guide, ends=(left, right), top=_UNDER_GUIDE_TOP, cuts=cuts, sizes=sizes)
        site.layout.contact(self.joint.chain, part.name)
        for side, level, way in zip(SIDES, self.joint.levels, (-1, 1), strict=True):
            site.layout.add(part, origin.then(middle, round(level - guide.width / 2, 6)), role=f"{role}/{side}/strip")
            for at in bolts:
                head = origin.then(at, round(level - way * guide.width / 2, 6), flipped=way < 0)
                put_bolt(site.layout, _GUIDE_SCREW, head, guide.width + rail.top, f"{role}/{side}/strip/#", washer=True)
        text = Message(
            "Put thread locker on its nuts, and tighten them only so far that it can still slide as it warms."
        )
        site.operations.append(
            Operation(work=Work.SET, text=text, on=f"{role}/*/strip", tightens=(f"{role}/*/strip/*",), snug=True)
        )
        span = abs(bolts[1] - bolts[0])
        modulus = guide.width * (guide.height - guide.rib_height) ** 2 / 6
        load = stretch.weight * span / 2
        site.girders.append(BendingMember(part=part, span=span, load=load, modulus=modulus, size=""))
        farthest = int(np.abs(others).argmax())
        site.rails.append(
            SlottedRail(
                part=part,
                place=origin.then(middle),
                holder=rail,
                holes=(middle.real, middle.real + others[farthest]),
                distance=others[farthest],
                travel=travels[farthest],
            )
        )


def _bolt_places(rail: Box) -> list[complex]:
    """The centres of a guide's bolts in its rail, whose box reaches up to the guide's top. There are at least three."""
    length = (rail.high - rail.low).real
    inset = min(45.0, length / 4)
    count = max(2, math.ceil((length - 2 * inset) / BOLT_SPACING)) + 1
    places = np.linspace(rail.low.real + inset, rail.high.real - inset, count)
    return [complex(round(x), round(rail.high.imag - _UNDER_GUIDE_TOP, 6)) for x in places]


def bar_positions(first: float, last: float, stretch: Stretch) -> list[float]:
    """Evenly spaced positions for cross bars from `first` to `last`, rounded to whole millimetres."""
    spacing = SLOPING_BAR_SPACING if stretch.slope else BAR_SPACING
    return [float(round(x)) for x in np.linspace(first, last, math.ceil((last - first) / spacing) + 1)]


def _tidy(point: complex, decimals: int) -> complex:
    return complex(round(point.real, decimals), round(point.imag, decimals))
