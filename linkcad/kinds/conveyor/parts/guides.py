"""The guides under a conveyor's runs, the room of its goods, and the stations at which they stop."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from linkcad.kinds.conveyor.parts.strands import Chains
from linkcad.kinds.conveyor.sizes.runs import LONG_RUN, beside
from linkcad.kinds.conveyor.slats import attachment_of, carrying_height, slat_section
from linkcad.kinds.conveyor.solver.indexed_chain import IndexedChain
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain
from linkcad.kinds.conveyor.stations import stations_of
from linkcad.model.joint_base import Spot
from linkcad.model.joints import Rail
from linkcad.model.places import STATION, Y_AXIS, NamedPlace
from linkcad.model.runs import GoodsRoom, Stretch
from linkcad.mounting.drives.take_up import FLANGE
from linkcad.solver.arrays import round_down, round_up, unit
from linkcad.solver.motion import FRAME
from linkcad.spec.construction import TradePart
from linkcad.standards.materials import GRAVITY

RAIL_TO_INNER_WIDTH = 0.5  # the rest is room for the chain to find its own line
_UNDER_ROLLERS = 0.05
_BESIDE_GUIDE = 8.0  # the room for the heads of a guide's bolts, mm
_SHORTEST_RETURN = 12  # pitches; a shorter return run needs no guide
_TWO_BARS = 120.0  # the length of rail that has room for two cross bars, mm
_UNDER_FLANGE = 1.0  # the float of a take-up block's flange towards the chain, mm
_RAIL_AND_COLLARS = 35.0  # beside a guide: its rail, and two collars on a cross bar of up to 25 mm, mm
_LINKAGE_LENGTH = 600.0  # about the length that a linkage would add to the side plates, mm
_SIGHT_ALONG = 0.5  # of the strand from M to the deflector


@dataclass(frozen=True, eq=False)
class RunGuides:
    """The rails of a pair of chains, which lie under each one's inner strand.

    Their heights suit the chain's lowest line, from which it rises and falls back as each link leaves a sprocket.
    """

    chains: Chains

    @cached_property
    def line(self) -> float:
        """The y of the working run's pins, where they are lowest."""
        circuit = self.chains.circuit
        return circuit.run_end.imag + circuit.radius_of(circuit.teeth) * math.cos(math.pi / circuit.teeth)

    @property
    def stations(self) -> tuple[NamedPlace, ...]:
        """The place of each station, on the carrying face between the chains."""
        chains, face = self.chains, self.goods.face
        middle = (chains.rear + chains.front) / 2
        return tuple(
            NamedPlace(name=f"{STATION}{number}", body=FRAME, origin=(x, face, middle), z_axis=Y_AXIS)
            for number, x in enumerate(stations_of(chains.spec, chains.sizes).places, 1)
        )

    @cached_property
    def goods(self) -> GoodsRoom:
        chains, spec, guide = self.chains, self.chains.spec, self.chains.sizes.guide
        face = round(self.line + carrying_height(spec), 6)
        tab = attachment_of(spec) if spec.slat_links else None
        chain = max(chains.chain.overall_width, tab.overall if tab else 0)
        aside = round_up(max(chain / 2 + 1, guide.width / 2 + _BESIDE_GUIDE if guide else 0))
        middle, half = (chains.rear + chains.front) / 2, chains.sizes.width / 2 - aside
        return GoodsRoom(
            face=face,
            low=face - spec.goods_depth,
            high=face + spec.goods_height,
            levels=(round(middle - half, 6), round(middle + half, 6)),
        )

    def _stretch(self, name: str, ends: tuple[float, float], lowest: float, *, slope: float = 0.0) -> Stretch:
        """A length of rail under a run that hangs upside down, whose rollers' centres begin at the height `lowest`."""
        chains, steep = self.chains, math.hypot(1, slope)
        below = max(chains.chain.plate_height / 2, chains.slats.section[2] if chains.slats else 0)
        return Stretch(
            name=name,
            left=ends[0],
            right=ends[1],
            top=round_down(lowest - steep * chains.chain.roller_diameter / 2 - _UNDER_ROLLERS, 0.1),
            free_to=lowest - steep * below,
            weight=GRAVITY * chains.mass_per_mm,
            goods=0.0,
            working=False,
            slope=slope,
        )

    def _working(self) -> Stretch:
        chains, spec, sizes = self.chains, self.chains.spec, self.chains.sizes
        end = round(chains.circuit.run_end.real - beside(sizes.sprocket.teeth))
        below = max(chains.chain.plate_height / 2, -slat_section(spec).low.imag if chains.slats else 0)
        return replace(
            self._stretch("guide", (end - sizes.run_length, end), self.line),
            free_to=min(self.line - below, self.goods.low),
            weight=GRAVITY * (chains.mass_per_mm + spec.load_mass / sizes.run_length),
            goods=GRAVITY * spec.load_mass,
            working=True,
        )

    def _published(self, chainway: PublishedChain) -> list[Stretch]:
        circuit, sizes = chainway.circuit, self.chains.sizes
        radius, near, near_drive = (
            circuit.linkage.loop.radius,
            *(beside(each.teeth) for each in (sizes.sprocket, sizes.drive_sprocket)),
        )
        returning = round(circuit.drive.real + near_drive), round(circuit.tail.real - near)
        stretches = [self._stretch("return_guide", returning, circuit.tail.imag - radius)]
        if circuit.setback:
            slack = round(circuit.head.real + near), round(circuit.drive.real - near_drive)
            stretches.append(self._stretch("slack_guide", slack, self.line - 2 * radius))
        return stretches

    def _outer(self, chainway: OuterChain | IndexedChain) -> list[Stretch]:
        """The rail under the return run, on the line that this has when the take-up is farthest out.

        With a new chain the run hangs down on to it.
        """
        circuit, sizes, (nearest, farthest) = chainway.circuit, self.chains.sizes, self.chains.take_up_travel
        left = round(nearest + beside(sizes.take_up_sprocket.teeth))
        right = round(circuit.drive.real - 2 * beside(sizes.drive_sprocket.teeth))
        if right - left < _SHORTEST_RETURN * circuit.pitch:
            return []
        back = complex(unit(circuit.return_run(farthest)[0]))
        start, slope = circuit.drive + 1j * circuit.drive_radius * back, round(back.imag / back.real, 4)
        return [self._stretch("return_guide", (left, right), start.imag + slope * (left - start.real), slope=slope)]

    @property
    def joint(self) -> Rail:
        chains, spec, sizes, chainway = self.chains, self.chains.spec, self.chains.sizes, self.chains.sizes.chainway
        teeth, sight = sizes.sprocket.teeth, None
        if isinstance(chainway, IndexedChain):
            returning = self._outer(chainway)
            is_long = bool(returning) and -np.max(chainway.take_up) > LONG_RUN + max(_LINKAGE_LENGTH, 4 * spec.step)
            outlier = "take_up_shaft" if is_long else ""
        elif isinstance(chainway, OuterChain):
            returning, linkage, support = self._outer(chainway), chainway.circuit.linkage, chainway.circuit.run_end
            strand = complex(linkage.loop.deflector(linkage.arm_angle(0.0))) - support
            sight = support + strand * (_SIGHT_ALONG + 1j * linkage.loop.radius / abs(strand))
            beside_linkage = -np.max(chainway.take_up) - spec.step
            is_long = bool(returning) and beside_linkage > max(LONG_RUN, 4 * spec.step)
            outlier = "take_up_shaft" if is_long else ""
        else:
            returning = self._published(chainway)
            sight = complex(returning[0].left, returning[0].top)
            outlier = "head_support_shaft" if chainway.circuit.setback else ""
        inner = teeth.overall_width - teeth.width / 2
        rail = Rail(
            name="guides",
            slider=Spot("run"),
            chain="chain",
            width=max(2, round_up(RAIL_TO_INNER_WIDTH * chains.chain.inner_width, 1)),
            levels=(round(chains.rear + inner, 1), round(chains.front - inner, 1)),
            stretches=(self._working(), *returning),
            given_as="run_length",
            outlier=outlier,
            goods=self.goods,
            ground=round(self.goods.face - spec.working_height, 6) if spec.working_height else None,
            height_given_as="working_height",
            sight=sight,
            convex=spec.is_outer,
            guide=sizes.guide,
            plain_bars=spec.buys(TradePart.GUIDES),
        )
        if not isinstance(chainway, IndexedChain):
            return rail
        chain = chains.front + (chains.chain.overall_width - teeth.overall_width) / 2 + FLANGE + _UNDER_FLANGE
        collars = rail.levels[1] + sizes.guide.width / 2 + _RAIL_AND_COLLARS if sizes.guide else chain
        return replace(rail, on_plates=_TWO_BARS, foremost=round(max(chain, collars), 6))
