"""The sizes of a linkage's parts, as design variables of the search."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from linkcad.checks import Misfit, smaller
from linkcad.errors import SpecError
from linkcad.geometry.components.pins import Pin, least_crank, require_room_on_crank
from linkcad.geometry.components.profile_rails import RailGuide
from linkcad.geometry.components.rods import shortest_rod
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.model.design_variables import Picker, preferred
from linkcad.model.element_selection import BORE_TO_LEVER, PIN_TO_BORE, ElementSelector, thickness_for_pins
from linkcad.model.rail_selection import rail_guide
from linkcad.solver.arrays import round_up
from linkcad.solver.linkage.chain import LinkChain
from linkcad.solver.linkage.output import PlanarLinkage
from linkcad.solver.motion import FRAME
from linkcad.spec.base import MachineSpec
from linkcad.standards.materials import Material
from linkcad.standards.rod_ends import ROD_ENDS, RodEnd

SLOT_WALL, GUIDE_LENGTH = "slot_wall", "guide_length"  # names of design variables
_SLOT_WALLS = (0.6, 0.8, 1.0, 1.3, 1.6, 2.0, 2.5, 3.2)  # in widths of the slot
_GUIDE_LENGTHS = (0.7, 1.0, 1.4, 2.0)  # over the greatest overhang of the slider's pin


@dataclass(frozen=True, kw_only=True)
class SizeKeys:
    """The keys by which a kind names the sizes of its linkage."""

    pin: str
    thickness: str
    driver_bore: str
    other_bores: str
    driver_pivot: str = ""  # the distance from a cam's axis to the driver's, if a key sets it


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkageSizes:
    """The chosen sizes of a linkage's parts, in mm."""

    keys: SizeKeys
    seats: Mapping[str, Seat]  # of each link or block that turns in the frame
    pin: Pin
    thickness: float
    material: Material
    block: float  # the side of a sliding block, and the width of its slot
    slot_wall: float  # on either side of a slot
    rail: RailGuide | None  # under each slider, in place of a made guide
    guide_length: float  # of a made guide, over the greatest overhang of its slider's pin
    rods: tuple[str, ...]  # the links that are rods with bought ends

    @property
    def rod_end(self) -> RodEnd:
        return ROD_ENDS[self.pin.diameter]


def pivoted(linkage: PlanarLinkage) -> dict[str, str]:
    """The links and the blocks that turn in the frame, each with the name of its pivot, from the driver on."""
    chain = linkage.path.chain
    links = {link: chain.pivot_of(link) for link in (linkage.driver, *chain.moving)}
    blocks = {name: slide.point for name, slide in linkage.sliders.items() if slide.point in chain.shapes[FRAME]}
    return {link: point for link, point in links.items() if point} | blocks


def possible_rods(chain: LinkChain) -> list[str]:
    """The links that only push and pull between two hinges, at each of which one other part holds the pin."""

    def is_held(point: str, link: str) -> bool:
        others = [each for each in chain.holders[point] if each != link]
        slides = [slide for slide in chain.slides if slide.point == point]
        if len(others) + len(slides) != 1:
            return False
        return slides[0].on == FRAME if slides else others[0] != FRAME and not is_bare(others[0])

    def is_bare(link: str) -> bool:
        return (
            len(chain.shapes[link]) == 2 and not chain.pivot_of(link) and all(each.on != link for each in chain.slides)
        )

    return [
        link for link in chain.moving if is_bare(link) and all(is_held(point, link) for point in chain.shapes[link])
    ]


def _shortest_arm(linkage: PlanarLinkage, link: str) -> float:
    """The least distance from a lever's axis to one of its pins or blocks."""
    chain, values = linkage.path.chain, linkage.path.samples(180)
    if link not in chain.shapes:
        return math.inf
    pivot = chain.shapes[FRAME][chain.pivot_of(link) or ""]
    pins = (abs(at) for point, at in chain.shapes[link].items() if at and chain.is_joint(point))
    blocks = (np.abs(linkage.path.point(each.point, values) - pivot).min() for each in chain.slides if each.on == link)
    return float(min([*pins, *blocks], default=math.inf))


def _pin(elements: ElementSelector, name: str, *, wanted: float, usually_under: float, for_rod_ends: bool) -> Pin:
    pin = elements.pin(name, wanted=wanted, usually_under=usually_under, among=ROD_ENDS if for_rod_ends else ())
    if for_rod_ends and pin.diameter not in ROD_ENDS:
        raise Misfit(
            f"{name} = {pin.diameter:g}: rod ends have bores of {', '.join(map(str, ROD_ENDS))} mm.",
            remedies=(),
            hints=[{name: preferred(pin.diameter, ROD_ENDS)}],
            error=SpecError,
        )
    return pin


def linkage_sizes(
    spec: MachineSpec,
    linkage: PlanarLinkage,
    picker: Picker,
    keys: SizeKeys,
    *,
    rods: tuple[str, ...] = (),
    driver_seat: Seat | None = None,
) -> LinkageSizes:
    """Choose the sizes of a linkage's parts. All hinges have one pin, and all shafts but the driver's one seat."""
    elements, chain = ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway), linkage.path.chain
    joints = ([at for point, at in shape.items() if chain.is_joint(point)] for shape in chain.shapes.values())
    spans = [[abs(a - b) for a, b in combinations(each, 2)] for each in joints]
    longest = [max(each) for each in spans if each]
    least_pin = Pin(picker.given(keys.pin) or elements.pins[0], process=spec.making)
    arms = {link: _shortest_arm(linkage, link) for link in pivoted(linkage)}
    others = [link for link in arms if link != linkage.driver]

    def seat(name: str, arm: float) -> Seat:
        return elements.seat(
            name,
            wanted=1.1 * math.sqrt(math.fsum(longest) / len(longest)),
            fits=lambda seat: least_crank(seat, least_pin) <= arm,
            usually_under=BORE_TO_LEVER * arm,
        )

    if impossible := [rod for rod in rods if rod not in possible_rods(chain) or not spec.making.machined]:
        raise Misfit(
            f"rods: '{impossible[0]}' cannot be one. A rod is a machined link with only two hinges, at each of which one "
            f"lever, plate or slider holds the pin. These can be: {', '.join(possible_rods(chain)) or 'none'}.",
            remedies=(),
            error=SpecError,
            self_evident=True,
        )
    seats = {linkage.driver: driver_seat or seat(keys.driver_bore, arms[linkage.driver])}
    if others:
        seats |= dict.fromkeys(others, seat(keys.other_bores, min(arms[link] for link in others)))
    pin = _pin(
        elements,
        keys.pin,
        wanted=PIN_TO_BORE * min(each.diameter for each in seats.values()),
        usually_under=min((span for each in spans[1:] for span in each), default=math.inf) / 3,
        for_rod_ends=bool(rods),
    )
    for link, arm in arms.items():
        require_room_on_crank(link, arm, seats[link], pin)
    for rod in rods:
        if (length := max(map(abs, chain.shapes[rod].values()))) < (least := shortest_rod(ROD_ENDS[pin.diameter])):
            raise Misfit(
                f"{rod}: with rod ends for pins of {pin.diameter:g} mm it must be {least:g} mm long, and it has {length:.4g}.",
                utilisation=least / length,
                remedies=smaller(pin.size),
            )
    in_frame, in_links = (any((slide.on == FRAME) == wanted for slide in chain.slides) for wanted in (True, False))
    hubs = (seats[name].hub_diameter for name in linkage.sliders if name in seats)
    block = round_up(max(pin.collar, pin.end_diameter, 1.8 * pin.diameter, *hubs) + 2, 2)
    rail = rail_guide(picker, pin.boss_diameter) if in_frame else None
    return LinkageSizes(
        keys=keys,
        seats=seats,
        pin=pin,
        thickness=thickness_for_pins(picker, keys.thickness, pin),
        material=spec.working_material,
        block=block,
        slot_wall=round_up(block * picker.size(SLOT_WALL, usual=_SLOT_WALLS[0], ladder=_SLOT_WALLS)) if in_links else 0,
        rail=rail,
        guide_length=picker.size(GUIDE_LENGTH, usual=_GUIDE_LENGTHS[0], ladder=_GUIDE_LENGTHS)
        if in_frame and not rail
        else 0,
        rods=rods,
    )
