"""The pieces and the joints of a linkage, in their planes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from linkcad.checks import Misfit
from linkcad.geometry.components.holes import BORE, RUNNING_GAP, fitted_hole, free_hole
from linkcad.geometry.components.links import link_gap, turning_hole, web_thickness
from linkcad.geometry.components.rods import EYE, SETTING, bar_side, bar_start, rod_bar, rod_end_part, rod_height
from linkcad.geometry.components.rollers import SECOND_STUD
from linkcad.geometry.part.dimensions import CLOSEST
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.place import Place
from linkcad.messages.text import Message
from linkcad.model.joint_base import Feature
from linkcad.model.joints import AnyJoint, Hinge, Shaft, Slide, Support
from linkcad.model.linkage.links import link_part, link_place, slot_name, with_opposed_rollers, with_roller
from linkcad.model.linkage.occupants import LinkageRoom
from linkcad.model.linkage.plans import POST, SecondRoller
from linkcad.model.linkage.sizes import GUIDE_LENGTH, SLOT_WALL
from linkcad.model.linkage.sliders import SIDES, bar_part, block_part
from linkcad.model.linkage.stacking import Stacking
from linkcad.model.module import Piece
from linkcad.model.operations import Operation, Work, millimetres
from linkcad.solver.arrays import round_down
from linkcad.solver.motion import FRAME


@dataclass(frozen=True, eq=False)
class LinkageBuilder:
    """A builder of a linkage's working parts and joints."""

    room: LinkageRoom

    @cached_property
    def stacking(self) -> Stacking:
        room = self.room
        sizes = dict.fromkeys([room.sizes.pin.size, *(seat.size for seat in room.sizes.seats.values())])
        return Stacking(room.linkage, room.occupants, room.linkage.driver if room.cam else None, sizes)

    def _hangs(self, body: str) -> bool:
        return f"{body}_shaft" in self.stacking.hanging

    @cached_property
    def holders(self) -> dict[str, str]:
        """The body into which each pin is pressed: the middle one of three, or else the one that is best held itself."""
        room, found = self.room, {}
        for point, bodies in room.hinges.items():
            if len(bodies) == 3:
                found[point] = sorted(bodies, key=lambda body: self.stacking.planes[room.layer_of(body)])[1]
            else:
                able = (body for body in bodies if room.layer_of(body) == body and body not in room.sizes.rods)
                found[point] = max(able, key=self._firmness)
        return found

    def _firmness(self, body: str) -> tuple[bool, int]:
        plan = self.room.plans.get(body)
        return not plan or bool(plan.seat), len(plan.discs) if plan else 0

    def _hole(self, body: str, point: str, at: complex) -> Cut:
        room, pin = self.room, self.room.sizes.pin
        if room.cam and point == room.cam.point:
            return fitted_hole(room.cam.roller.seat, at, "stud")
        if room.cam and point == SECOND_STUD:
            return fitted_hole(room.cam.roller.seat, at, point)
        if point == POST:
            return free_hole(room.post, at, "post")
        if point not in room.hinges:
            return fitted_hole(pin.diameter, at, point) if point == room.linkage.output else free_hole(pin.diameter, at)
        return fitted_hole(pin.seat, at, point) if self.holders[point] == body else turning_hole(pin, at, point)

    @cached_property
    def _unplaced(self) -> dict[str, Piece]:
        """The piece of each link and slider but the rods, with its web between z = 0 and its thickness."""
        room, sizes, pieces = self.room, self.room.sizes, {}
        for name, plan in room.plans.items():
            if name in sizes.rods:
                continue
            place, thickness = link_place(plan, flipped=bool(plan.seat) and not self._hangs(name)), sizes.thickness
            if room.cam and name == room.linkage.driver:
                thickness = max(thickness, room.cam.roller.holder(sizes.pin.process.plate(1.2 * room.cam.eye)))
                thickness = max(thickness, room.cam.roller.shank) if room.cam.second else thickness
            origin = next(point for point, at in room.linkage.path.chain.shapes[name].items() if not at)
            part = link_part(plan, place, origin, partial(self._hole, name), sizes, thickness)
            if room.cam and room.cam.second and name == room.linkage.driver:
                self._require_between_discs(place, room.cam.second)
                part = with_opposed_rollers(part, room.cam.roller)
            elif room.cam and name == room.linkage.driver:  # Its hub points down, so the roller hangs from that side.
                part = with_roller(
                    part, room.cam, (self.stacking.lowest_level - RUNNING_GAP) * sizes.pin.process.machined
                )
            pieces[name] = Piece(part, replace(place, z=web_thickness(part) if place.flipped else 0.0))
        for name, bar in room.bars.items():
            hole = self._hole(name, room.linkage.sliders[name].point, 0j)
            pieces[name] = Piece(bar_part(name, bar, hole, sizes, room.post), Place(name))
        return pieces

    def _require_between_discs(self, place: Place, second: SecondRoller) -> None:
        if self.stacking.lowest_level > RUNNING_GAP or not place.flipped:
            raise Misfit(
                f"{place.body}: a pin or a link would pass between the two discs. Turn the output arm away from the cams.",
                remedies=second.remedies,
            )

    @cached_property
    def _levels(self) -> dict[str, float]:
        """The z of the lower face of each link and slider. A thinner one lies in the middle of its plane."""
        sizes, planes = self.room.sizes, self.stacking.planes
        thicknesses = {name: web_thickness(piece.part) for name, piece in self._unplaced.items()}
        thicknesses |= {rod: rod_height(sizes.rod_end) for rod in sizes.rods}
        bottoms, heights = self.stacking.levels(thicknesses, link_gap(sizes.pin, *sizes.seats.values()))
        spare = {
            name: sizes.pin.process.whole(round_down((heights[planes[name]] - each) / 2))
            for name, each in thicknesses.items()
        }
        spare |= {self.room.linkage.driver: 0.0} if self.room.cam else {}  # Its roller must reach the cam.
        return {name: round(bottoms[planes[name]] + spare[name], 6) for name in thicknesses}

    @cached_property
    def pieces(self) -> dict[str, Piece]:
        """All working parts, by the names of their pieces."""
        room, found = self.room, {}
        for name, piece in self._unplaced.items():
            found[name] = replace(piece, place=replace(piece.place, z=round(piece.place.z + self._levels[name], 6)))
        for name, slide in room.linkage.sliders.items():
            if slide.on != FRAME:
                height, seat = web_thickness(found[slide.on].part), room.sizes.seats.get(name)
                flipped = bool(seat) and not self._hangs(name)
                place = Place(name, z=round(self._levels[slide.on] + height * flipped, 6), flipped=flipped)
                found[name] = Piece(block_part(name, slide.point, height, room.sizes, seat), place)
        return found | {piece.name: piece for rod in room.sizes.rods for piece in self._rod(rod)}

    def _rod(self, name: str) -> Iterator[Piece]:
        end, eyes = (
            self.room.sizes.rod_end,
            sorted(self.room.plans[name].eyes.items(), key=lambda each: abs(each[1][0])),
        )
        middle, centres = self._levels[name] + rod_height(end) / 2, abs(eyes[1][1][0])
        bar = rod_bar(name, end, centres, self.room.sizes.material)
        yield Piece(bar, Place(name, complex(bar_start(end)), middle - bar_side(end) / 2))
        for (point, (at, _)), is_far in zip(eyes, (False, True), strict=True):
            yield Piece(
                rod_end_part(end, left_hand=is_far), Place(name, at, middle, math.pi * is_far), f"{point}_rod_end"
            )

    def feature(self, body: str, point: str) -> Feature:
        """The hole of a body at one of its points."""
        return self.pieces[f"{point}_rod_end"][EYE] if body in self.room.sizes.rods else self.pieces[body][point]

    @property
    def joints(self) -> list[AnyJoint]:
        return [*self._shafts(), *self._hinges(), *self._slides()]

    def _shafts(self) -> Iterator[Shaft]:
        for body, seat in self.room.sizes.seats.items():
            support = Support.LEVER_SHAFT if seat.liner else Support.ABOVE if self._hangs(body) else Support.BELOW
            cam, spacing, is_driver = self.room.cam, f"{body}_pivot", body == self.room.linkage.driver
            if is_driver:
                spacing = (self.room.sizes.keys.driver_pivot or spacing) if cam else ""
            is_preloaded = is_driver and cam and cam.second
            yield Shaft(
                name=f"{body}_shaft",
                hubs=(self.pieces[body][BORE],),
                seat=seat,
                support=support,
                spacing=spacing,
                idle=body != self.room.linkage.output and (bool(cam) or not is_driver),
                widest=CLOSEST if is_preloaded else math.inf,
            )

    def _hinges(self) -> Iterator[Hinge]:
        sizes = self.room.sizes
        for point, bodies in self.room.hinges.items():
            if len(bodies) == 3 and sizes.pin.process.machined and not sizes.pin.ringed:
                raise Misfit(
                    f"{sizes.pin.size} = {sizes.pin.diameter:g}: a pin for three links needs retaining rings, from 6 mm up."
                )
            turning = [body for body in bodies if body != self.holders[point]]
            turning.sort(key=lambda body: -self.stacking.planes[self.room.layer_of(body)])
            for body, prefix in zip(turning, (point, f"{point}_rear"), strict=False):
                yield Hinge(
                    name=f"{prefix}_pin",
                    prefix=prefix,
                    turning=self.feature(body, point),
                    pressed=self.feature(self.holders[point], point),
                    pin=sizes.pin,
                    width=sizes.keys.thickness,
                    rod_end=sizes.rod_end if body in sizes.rods else None,
                )

    def _slides(self) -> Iterator[Slide]:
        room, remedies = self.room, (self.room.sizes.pin.size, self.room.sizes.keys.thickness)
        for name, slide in room.linkage.sliders.items():
            if bar := room.bars.get(name):
                yield Slide(
                    name=name,
                    prefix=slide.point if len(room.bars) > 1 else "",
                    slider=self.pieces[name][SIDES],
                    guided=bar.guided,
                    rail=bar.tail.rail,
                    sizes=remedies if bar.tail.rail else (*remedies, GUIDE_LENGTH),
                    guide_size="" if bar.tail.rail else GUIDE_LENGTH,
                )
            else:
                channel = self.pieces[slide.on][slot_name(name)]
                yield Slide(name=name, slider=self.pieces[name][SIDES], channel=channel, sizes=(*remedies, SLOT_WALL))

    @property
    def operations(self) -> Iterator[Operation]:
        """The setting of each rod's length."""
        for rod in self.room.sizes.rods:
            centres = max(abs(at) for at, _ in self.room.plans[rod].eyes.values())
            text = Message(
                "Screw both rod ends in equally far, until their eyes are parallel and {} apart, within {}. Tighten the lock nuts.",
                millimetres(round(centres, 2)),
                millimetres(SETTING),
            )
            ends = tuple(f"{point}_rod_end" for point in self.room.plans[rod].eyes)
            yield Operation(work=Work.SET, text=text, on=rod, after=ends)
