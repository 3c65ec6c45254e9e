"""The plan of each link in its own plane: its eyes, its slots and the room that it takes, before planes are chosen."""

import cmath
import math
from dataclasses import dataclass
from itertools import combinations

from linkcad.checks import Misfit, Remedy, smaller
from linkcad.geometry.components.rods import rod_height
from linkcad.geometry.components.rollers import SECOND_STUD, Roller
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.planar.hull import Disc
from linkcad.model.element_selection import SpringEnvelope
from linkcad.model.linkage.sizes import LinkageSizes
from linkcad.solver.arrays import dot, round_down, round_up
from linkcad.solver.linkage.chain import named
from linkcad.solver.linkage.output import PlanarLinkage

POST = "spring post"  # the name of the eye in which a lever's spring hooks
_OWN_ARMS = math.radians(60)  # the least angle between two eyes that each get an arm of their own
_LEAST_FORK = math.radians(20)  # the least where there is no room for a plate between them
_POST_TO_ARM = 0.35  # the usual distance of a spring's post from its lever's axis, over the longest arm
_OVERRUN = 1.0  # of a slot beyond its block, at either end, mm


@dataclass(frozen=True, kw_only=True)
class SecondRoller:
    """The second roller of a conjugate cam, whose driver lies between two discs."""

    hole: complex  # the place of its hole on the driver, over that of the first roller
    width: float  # of the upper disc, mm
    remedies: tuple[Remedy, ...]  # that give the driver's arms more room


@dataclass(frozen=True, kw_only=True)
class CamSide:
    """The parts that a cam adds to the linkage that it drives: the roller on the driver, and any spring on the output."""

    point: str  # the roller's centre
    roller: Roller
    eye: float  # the radius of the arm's end round the stud, mm
    radius: float  # the greatest of the cam, mm
    hub: float  # the radius of the cam's hub, mm
    hub_top: float  # the height of the cam's shaft over the cam's face, mm
    spring: SpringEnvelope | None
    pull: int  # −1 if the spring draws the output towards its least position, and 1 if towards its greatest
    second: SecondRoller | None = None


@dataclass(frozen=True, kw_only=True)
class BlockSlot:
    """The slot of a block, between the centres of its round ends."""

    block: str
    start: complex
    end: complex


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkPlan:
    """A link in its body's coordinates, with its shaft or its first hinge at the origin."""

    name: str
    seat: Seat | None  # None for a link that does not turn in the frame
    eyes: dict[str, Disc]  # round each of its holes but the bore, by the name of the point
    slots: tuple[BlockSlot, ...]
    bears_load: bool  # whether the user's load acts at one of its eyes
    slot_radius: float  # from a slot's centre line to the link's edge, mm

    @property
    def discs(self) -> list[Disc]:
        """The discs that the link must cover, its hub first."""
        hub = [(0j, self.seat.hub_diameter / 2 + 1)] if self.seat else []
        return [
            *hub,
            *self.eyes.values(),
            *((at, self.slot_radius) for each in self.slots for at in (each.start, each.end)),
        ]

    @property
    def has_arms(self) -> bool:
        """Whether it is a hub with an arm to each eye. Any other link is a convex plate."""
        if SECOND_STUD in self.eyes:  # It must reach round the hub of its cams.
            return True
        pairs = combinations((centre for centre, _ in self.eyes.values()), 2)
        return (
            bool(self.seat)
            and not (self.slots or self.bears_load)
            and all(abs(cmath.phase(a / b)) >= _OWN_ARMS for a, b in pairs)
        )

    @property
    def edges(self) -> list[tuple[Disc, Disc]]:
        """The pairs of discs whose common tangents bound the link."""
        hub, *others = self.discs
        return [(hub, each) for each in others] if self.has_arms else list(combinations(self.discs, 2))


def link_plans(linkage: PlanarLinkage, sizes: LinkageSizes, cam: CamSide | None) -> dict[str, LinkPlan]:
    """The plan of each moving link, from the driver on."""
    chain = linkage.path.chain
    links = dict.fromkeys([linkage.driver, *(link for group in linkage.groups for link in group.links)])
    return {link: _plan(linkage, link, sizes, cam) for link in links if link in chain.shapes}


def _plan(linkage: PlanarLinkage, link: str, sizes: LinkageSizes, cam: CamSide | None) -> LinkPlan:
    chain, seat = linkage.path.chain, sizes.seats.get(link)
    on_lines = {point for slide in chain.slides if slide.on == link for point in slide.along} - {
        linkage.output,
        *chain.holes,
    }
    radius = (
        max(sizes.rod_end.head_diameter, rod_height(sizes.rod_end)) if link in sizes.rods else sizes.pin.boss_diameter
    )
    eyes = {
        point: (at, cam.eye if cam and point == cam.point else radius / 2)
        for point, at in chain.shapes[link].items()
        if point != chain.pivot_of(link) and (chain.is_joint(point) or point not in on_lines)
    }
    if cam and cam.spring and seat and linkage.turns and link == linkage.output:
        post, arm = cam.spring.post, max(abs(at) for at in chain.shapes[link].values())
        # The post hangs down towards the base, so it must also pass the ears and bolts of a flange bearing.
        clear = max(seat.hub_diameter / 2 + 2 * post, seat.unit.length / 2 + post if seat.unit else 0) + 2
        eyes[POST] = complex(-round_up(max(_POST_TO_ARM * arm, clear))), post + 2
    if cam and cam.second and link == linkage.driver:
        eyes[SECOND_STUD] = cam.second.hole * eyes[cam.point][0], cam.eye
        _require_own_arms(link, eyes, cam.second)
    slots = tuple(_slot(linkage, name, sizes) for name, slide in linkage.sliders.items() if slide.on == link)
    plan = LinkPlan(
        name=link,
        seat=seat,
        eyes=eyes,
        slots=slots,
        bears_load=linkage.output in eyes and not linkage.turns and not linkage.slide,
        slot_radius=sizes.block / 2 + sizes.slot_wall,
    )
    _require_room(plan, sizes)
    return plan


def _require_own_arms(link: str, eyes: dict[str, Disc], second: SecondRoller) -> None:
    if min(abs(cmath.phase(a / b)) for (a, _), (b, _) in combinations(eyes.values(), 2)) < _LEAST_FORK:
        raise Misfit(
            f"{link}: between two discs it needs an arm for each roller and for its output, at least "
            f"{math.degrees(_LEAST_FORK):.0f}° apart. Turn the output arm away from the cams, or shorten the roller's arm.",
            remedies=second.remedies,
        )


def _slot(linkage: PlanarLinkage, block: str, sizes: LinkageSizes) -> BlockSlot:
    """The slot whose straight walls hold the whole block at both ends of its travel."""
    slide, beyond = linkage.sliders[block], sizes.block / 2 + _OVERRUN
    start, direction = linkage.path.chain.line_of(slide)
    along, (least, most) = float(dot(direction, start)), linkage.travels[block]
    ends = round_down(least + along - beyond, 0.5), round_up(most + along + beyond, 0.5)
    near, far = sorted((start + direction * (each - along) for each in ends), key=abs)
    return BlockSlot(block=block, start=near, end=far)


def _require_room(plan: LinkPlan, sizes: LinkageSizes) -> None:
    """Raise Misfit if a link's slots and holes leave too little material between them."""
    pin, seat = sizes.pin, plan.seat
    holes = {f"hole {named([point])}": (at, pin.end_diameter / 2 + 1) for point, (at, _) in plan.eyes.items()}
    remedies = smaller(pin.size, *([seat.size] if seat else []))
    for (one, (first, radius)), (other, (second, _)) in combinations(holes.items(), 2):
        if abs(first - second) < 2 * radius:
            raise Misfit(
                f"{plan.name}: {one} and {other} are {abs(first - second):.3g} mm apart, and pins of {pin.diameter:g} mm "
                f"need {2 * radius:.3g}.",
                utilisation=2 * radius / max(1, abs(first - second)),
                remedies=remedies,
            )
    holes |= {"hub": (0j, seat.hub_diameter / 2 + 0.5)} if seat else {}
    for slot in plan.slots:
        along = slot.end - slot.start
        for what, (at, radius) in holes.items():
            gap = abs(
                slot.start + along * min(1.0, max(0.0, float(dot(along, at - slot.start)) / abs(along) ** 2)) - at
            )
            if gap < (needed := radius + sizes.block / 2):
                raise Misfit(
                    f"{plan.name}: the slot of the {slot.block} runs into its {what}. Their centres need {needed:.3g} mm "
                    f"between them, and have {gap:.3g}.",
                    utilisation=min(3, needed / max(gap, 1)),
                    remedies=remedies,
                )
