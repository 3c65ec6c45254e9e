"""The shape of the owner's hub: its bore and keyway, and its size and side."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import shapely

from linkcad.geometry.components.fixings import LEAST_THREAD, SetScrews, hub_for_set_screws
from linkcad.geometry.components.holes import BORE, LEAST_WALL, fitted_hole, keyed_bore
from linkcad.geometry.components.own_cuts import (
    owned,
    refusal,
)
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.features import Cut, Keyway, Slab, Taper
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import SAG, circle
from linkcad.solver.arrays import round_down, round_up
from linkcad.spec.part import FlangeKeys, HubKeys, thread_named
from linkcad.standards.fasteners import SCREWS, Screw, screw_near
from linkcad.standards.keys import LARGEST_SHAFT, SMALLEST_SHAFT, Key, key_for, key_length_from
from linkcad.standards.taper_bushes import TAPER_BUSHES

WIDEST_KEYWAY = 0.6  # as a fraction of the bore
SLIT = 1.5  # the width of a clamp's saw cuts, mm
TAPER = math.radians(8)  # the included angle of a taper bush
_OVER_KEY = 0.2  # the clearance over a square key of the owner's size, mm
_BESIDE_BUSH = 1.0  # from a taper bush to a shoulder or a ring, since the hub draws along it as it is tightened, mm
_SHOULDER = 0.12  # of a bearing seat's diameter, by which the hole behind it is smaller


def bore_for(name: str, old: Cut, keys: HubKeys) -> Cut:
    if keys.bearing_seat:
        if keys.bearing_seat <= old.diameter:
            raise refusal(
                name, f"a bearing_seat of {keys.bearing_seat:g} mm is no larger than the shaft, of {old.diameter:g} mm."
            )
        return replace(fitted_hole(keys.bearing_seat), name=BORE)
    if keys.taper_bush:
        bush = TAPER_BUSHES[keys.taper_bush]
        if old.diameter not in bush.bores:
            raise refusal(
                name,
                f"taper bush {bush.name} has the bores {', '.join(map(str, bush.bores))} mm, and not {old.diameter:g}.",
            )
        slope = 2 * math.tan(TAPER / 2)
        end = round_down(bush.mouth - slope * bush.length, 0.1)
        # The half-holes are drilled and tapped while they are whole, beside a pilot bore.
        pilot = round_down(bush.screw_circle - bush.thread.diameter - 2 * LEAST_WALL)
        taper = Taper(mouth=bush.mouth, end=end, depth=round((bush.mouth - end) / slope, 6), pilot=pilot)
        return Cut(circle(end), fit="H11", name=BORE, taper=taper)
    if keys.flange:
        return replace(fitted_hole(old.diameter), name=BORE)
    if not keys.keyway_keys:
        return old
    key, angle = _key(name, old, keys), math.radians((keys.keyway_angle or 0) % 360)
    cut = keyed_bore(old.diameter, key)
    return replace(
        cut, outline=cut.outline.moved(turn=angle), keyway=Keyway(old.diameter, key, angle), name=BORE, span=old.span
    )


def bore_ends(slabs: Iterable[Slab]) -> tuple[float, float]:
    """The least and the greatest z of the slabs that the axis passes through. A boss or a pin may stand out further."""
    on_axis = [slab for slab in slabs if slab.outline.polygon.contains(shapely.Point(0, 0))]
    return min(slab.bottom for slab in on_axis), max(slab.top for slab in on_axis)


def _key(name: str, old: Cut, keys: HubKeys) -> Key:
    """The key for the owner's keyway. A width alone brings the height and the depth of the standard key of that width."""
    width, depth = keys.keyway_width, keys.keyway_depth
    if width and width > WIDEST_KEYWAY * old.diameter:
        most = round_down(WIDEST_KEYWAY * old.diameter, 0.1)
        raise refusal(
            name,
            f"a keyway_width of {width:g} mm is too much for a bore of Ø{old.diameter:g} mm. Use {most:g} mm or less.",
        )
    own = (
        [old.keyway.key]
        if old.keyway
        else [key_for(old.diameter)]
        if SMALLEST_SHAFT <= old.diameter <= LARGEST_SHAFT
        else []
    )
    standard = (*own, *map(key_for, range(SMALLEST_SHAFT, LARGEST_SHAFT + 1))) if width else own
    if key := next((each for each in standard if each.width == (width or each.width)), None):
        return _sunk_for(key, depth) if depth else key
    if not (width and depth):
        raise refusal(name, "no standard key has this size. Give both keyway_width and keyway_depth.")
    in_shaft = round(max(width / 2, width + _OVER_KEY - depth), 6)
    return Key(width, width, in_shaft, depth, key_length_from(2 * width), math.inf)


def _sunk_for(key: Key, hub_depth: float) -> Key:
    """The key in a keyway of this depth. If that is shallow, the seat in the shaft is deeper, so that the key goes in."""
    return replace(key, hub_depth=hub_depth, shaft_depth=round(key.shaft_depth + max(0, key.hub_depth - hub_depth), 6))


@dataclass(frozen=True, kw_only=True)
class HubShape:
    """The sizes of one part's hub: those that the owner gives, and for the rest the least that will do."""

    name: str
    keys: HubKeys
    bore: Cut
    shaft: float  # the diameter of the shaft, mm
    plain: Part  # as linkcad made it
    around: Seat | None = None  # linkcad's own seat, if its locking bush or its liner stays in the hub

    @property
    def seat(self) -> Seat:
        if self.around:
            return self.around
        keyway = self.bore.keyway
        key = keyway.key if keyway else None
        return Seat(
            self.bore.diameter, keyed=bool(key), own_key=key, inch=bool(key and key.inch), process=self.plain.process
        )

    @property
    def turn(self) -> float:
        return self.bore.keyway.angle if self.bore.keyway else 0.0

    @property
    def ends(self) -> tuple[float, float]:
        """The z of both ends of the bore, as linkcad made the part."""
        return bore_ends(self.plain.slabs)

    @property
    def old_hubs(self) -> list[Slab]:
        """The round steps about the axis that stand out from either end of the bore, and hold nothing but the bore."""
        part = self.plain
        ends = (each for each in part.slabs if each.outline != part.blank and {each.bottom, each.top} & {*self.ends})
        round_ones = (
            each for each in ends if each.outline.is_circle and not (each.outline.centre or each.fit or each.finish)
        )
        others = [cut for cut in part.cuts if cut.name != BORE]
        return [
            slab
            for slab in round_ones
            if not any(
                cut.bottom < slab.top and cut.top > slab.bottom and cut.polygon.intersects(slab.outline.polygon)
                for cut in others
            )
        ]

    @property
    def body(self) -> list[Slab]:
        return [slab for slab in self.plain.slabs if slab not in self.old_hubs]

    @property
    def faces(self) -> tuple[float, float]:
        """The z of the back and the front of the part round its bore, without its hub."""
        return bore_ends(self.body)

    @property
    def screw(self) -> Screw:
        """The screw of a clamp or of a split hub: about a quarter of the shaft, or the largest that the given wall takes."""
        usual, wall = screw_near(0.25 * self.shaft), ((self.keys.diameter or math.inf) - self.shaft) / 2
        return max((each for each in SCREWS if each <= usual and _wall_for(each) <= wall), default=SCREWS[0])

    @property
    def least_diameter(self) -> float:
        keys, least = self.keys, self.seat.least_hub
        if keys.taper_bush:
            return TAPER_BUSHES[keys.taper_bush].least_hub
        if keys.clamp or keys.split:
            return max(least, self.shaft + 2 * _wall_for(self.screw))
        return max(least, hub_for_set_screws(self.seat, LEAST_THREAD)) if keys.set_screws else least

    @property
    def diameter(self) -> float:
        old = max((slab.outline.diameter for slab in self.old_hubs), default=0.0)
        roomy = hub_for_set_screws(self.seat) if self.keys.set_screws else self.least_diameter + 2
        usual = old if old and not self.keys.bearing_seat else round_up(roomy)
        return self.keys.diameter or max(usual, round_up(roomy if self.keys.set_screws else self.least_diameter))

    @property
    def least_length(self) -> float:
        """The least length through the bore that holds the screws, the bush, the bearing or the flange."""
        keys, thickness = self.keys, self.faces[1] - self.faces[0]
        if keys.clamp or keys.split:
            standing = self.screw.head_diameter + 1 + 2 * LEAST_WALL + SLIT * keys.clamp
        elif keys.set_screws:
            standing = self.set_screws(0.0).screw.diameter + 2 * LEAST_WALL
        elif keys.flange and keys.flange.diameter:
            screw = screw_near(thread_named(keys.flange.screw).diameter)
            standing = flange_thickness(keys.flange) + screw.key_leg / 2  # The screws go in between flange and plate.
        else:
            bush = TAPER_BUSHES[keys.taper_bush] if keys.taper_bush else self.seat.bush
            inside = bush.length if bush else (keys.bearing_width or 0) + LEAST_WALL
            return max(thickness, inside)
        return thickness + standing * (2 if keys.side == "both" else 1)

    @property
    def length(self) -> float:
        keys, old = self.keys, self.ends[1] - self.ends[0]
        if keys.bearing_seat and not (keys.diameter or keys.side):
            old = 0.0
        elif not self.old_hubs and (keys.diameter or keys.side):
            old = max(self.seat.hub_length, old + self.shaft / 2)
        is_flush = self.least_length == self.faces[1] - self.faces[0]
        return keys.length or max(
            old, self.least_length if is_flush else self.plain.process.whole(round_up(self.least_length))
        )

    def set_screws(self, level: float) -> SetScrews:
        return SetScrews(count=self.keys.set_screws, seat=self.seat, hub_diameter=self.diameter, level=level)

    def hubs(self) -> list[Slab]:
        """The new hub on one face or on both. The one that takes any screws comes last."""
        (back, front), rim = self.faces, circle(self.diameter)
        side = self.keys.side or ("back" if any(slab.top <= back for slab in self.old_hubs) else "front")
        standing = (self.length - (front - back)) / (2 if side == "both" else 1)
        hubs = {
            "back": Slab(rim, round(back - standing, 6), back),
            "front": Slab(rim, front, round(front + standing, 6)),
        }
        return [hub for face, hub in hubs.items() if side in (face, "both") and standing > 1e-6]

    def _require_room(self) -> None:
        part, keys = self.plain, self.keys
        if self.length < self.least_length - 1e-6:
            raise refusal(
                self.name,
                f"a length of {self.length:g} mm is too short. It takes {round_up(self.least_length, 0.1):g} mm.",
            )
        if not self.hubs() and (keys.diameter or keys.side):
            raise refusal(
                self.name, f"with a length of {self.length:g} mm, no hub stands out. Leave diameter and side out."
            )
        if self.hubs() and self.diameter < self.least_diameter - 1e-6:
            least = round_up(self.least_diameter, 0.1)
            raise refusal(
                self.name, f"a diameter of {self.diameter:g} mm leaves too thin a wall. It takes {least:g} mm."
            )
        if self.hubs() and self.diameter > part.largest_hub:
            raise refusal(
                self.name,
                f"the chain would ride on a hub of Ø{self.diameter:g} mm. Ø{part.largest_hub:g} mm is the most.",
            )
        if part.process.sheet and any(
            abs(part.process.whole(hub.top - hub.bottom) - hub.top + hub.bottom) > 1e-6 for hub in self.hubs()
        ):
            raise refusal(self.name, f"it must stand out by whole sheets of {part.process.sheet:g} mm.")
        size = self.diameter if self.hubs() else self.least_diameter
        around = circle(size - 4 * SAG).polygon  # A hub may be as large as the eye that it stands on.
        faces = [hub.bottom if hub.bottom == self.faces[1] else hub.top for hub in self.hubs()] or self.faces[:1]
        for z in faces:
            under = (slab for slab in self.body if z in (slab.bottom, slab.top))
            others = (cut for cut in part.cuts if cut.name != BORE and cut.bottom <= z <= cut.top)
            if not any(slab.outline.polygon.contains(around) for slab in under) or any(
                cut.polygon.intersects(around) for cut in others
            ):
                raise refusal(self.name, f"that face of the {part.name} has no room for a hub of Ø{size:.4g} mm.")

    def shaped(self) -> Part:
        """The part with the new hub and bore."""
        self._require_room()
        part, hubs, bore, keys = self.plain, self.hubs(), self.bore, self.keys
        slabs = sorted([*self.body, *hubs], key=lambda slab: slab.bottom)
        if span := getattr(part.feature(BORE), "span", None):
            kept = max(span[0], self.faces[0]), min(span[1], self.faces[1])
            heights = [*kept, *(z for hub in hubs for z in (hub.bottom, hub.top))]
            bore = replace(bore, span=(min(heights), max(heights)))
        if keys.taper_bush:
            front = bore_ends(slabs)[1]
            back = front - TAPER_BUSHES[keys.taper_bush].length
            bore = replace(bore, span=(round(back - _BESIDE_BUSH, 6), front + _BESIDE_BUSH))
        bores = [bore]
        if keys.bearing_seat and keys.bearing_width:
            behind = max(round_down((1 - _SHOULDER) * keys.bearing_seat), self.shaft + 0.5)
            floor = round(bore_ends(slabs)[1] - keys.bearing_width, 6)
            bores = [replace(bore, bottom=floor, span=None), Cut(circle(behind))]
        cuts = [new for cut in part.cuts for new in (bores if cut.name == BORE else [cut])]
        notes = (
            part.notes
            if bore.keyway and not self.turn
            else [dict(part.off_keyway).get(note, note) for note in part.notes]
        )
        return replace(
            part,
            slabs=tuple(slabs),
            cuts=tuple(cuts),
            notes=tuple(filter(None, notes)),
            owned=replace(owned(part), hub=hubs[0].outline if hubs else None),
        )


def _wall_for(screw: Screw) -> float:
    """The least wall of a hub that a screw of this size passes along, in mm."""
    return screw.clearance_hole + 2 * LEAST_WALL


def flange_thickness(keys: FlangeKeys) -> float:
    return keys.thickness or round_up(1.25 * thread_named(keys.screw).diameter)
