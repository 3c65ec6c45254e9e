"""A conveyor's two chains: their slats, strands and take-up spring, and the loads that they move."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from linkcad.geometry.components.chain import chain_part
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.kinds.conveyor.sizes.chains import ChainSizes
from linkcad.kinds.conveyor.sizes.take_up import spare_travel
from linkcad.kinds.conveyor.slats import Slats, attachment_of
from linkcad.kinds.conveyor.solver.circuit import Circuit
from linkcad.kinds.conveyor.solver.indexed_chain import IndexedChain
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.memo import memoised
from linkcad.model.assembly import ChainAttachments, Flexible
from linkcad.model.joint_base import Ends, Spot
from linkcad.model.joints import AnyJoint, Slide, Spring, Strand
from linkcad.model.module import Load, Piece
from linkcad.solver.arrays import MM_PER_METRE, round_up
from linkcad.standards.chains import Chain
from linkcad.standards.materials import GRAVITY

SAG_TENSION = 0.0015  # of the chain's strength: the least that keeps a guided strand on its sprockets
USUAL_WANDER = 0.04  # the default limit of the wander in service, in steps; the published linkage needs nearly that
Wheels = dict[str, tuple[Piece, Piece]]  # the rear and the front sprocket of each body


@memoised(4)
def _band(chain: Chain, circuit: Circuit, slat_links: int, *, attachments: bool) -> tuple[Part, Flexible]:
    band = Flexible(
        "chain",
        circuit.rollers,
        lambda rollers: chain_part(chain, rollers, slat_links, attachments=attachments),
        chain.plate_height,
        chain.pitch,
    )
    return band.at(0), band


@dataclass(frozen=True, eq=False)
class Chains:
    """The pair of chains of a conveyor, as the source of their parts, joints and loads."""

    spec: ConveyorSpec
    sizes: ChainSizes
    rear: float  # the z at which the rear sprockets' teeth start
    front: float  # the z at which the front sprockets' teeth end

    @property
    def chain(self) -> Chain:
        return self.sizes.sprocket.teeth.chain

    @property
    def circuit(self) -> Circuit:
        return self.sizes.chainway.circuit

    @property
    def _bare(self) -> tuple[Part, Flexible]:
        return _band(self.chain, self.circuit, self.spec.slat_links, attachments=bool(attachment_of(self.spec)))

    @property
    def pieces(self) -> list[Piece]:
        return [Piece(self.part, Place("chain", z=z), f"chain {n}") for n, z in enumerate(self.heights)]

    @property
    def part(self) -> Part:
        return self._bare[0]

    @property
    def heights(self) -> tuple[float, float]:
        """The z of the middle of each chain's first strand."""
        teeth = self.sizes.sprocket.teeth
        return self.rear + teeth.width / 2, self.front - teeth.overall_width + teeth.width / 2

    @cached_property
    def slats(self) -> ChainAttachments | None:
        if not self.spec.slat_links:
            return None
        slats = Slats(spec=self.spec, width=self.sizes.width, tooth_width=self.sizes.sprocket.teeth.width)
        return slats.riders(links=self.circuit.links, middle=(self.rear + self.front) / 2)

    @property
    def band(self) -> Flexible:
        """A chain as a flexible part, with the slats that it carries."""
        return replace(self._bare[1], riders=self.slats)

    @cached_property
    def mass_per_mm(self) -> float:
        """The mass of both chains with their slats, in kg per mm of length."""
        slats = self.slats.count * self.slats.mass if self.slats else 0.0
        return (2 * self.part.mass + slats) / (self.circuit.links * self.circuit.pitch)

    @cached_property
    def lengths(self) -> dict[str, float]:
        return self.sizes.chainway.lengths

    @cached_property
    def take_up_travel(self) -> tuple[float, float]:
        """The x of the take-up farthest from its springs' anchor, and nearest to it with a worn chain."""
        chainway = self.sizes.chainway
        first, last = (float(chainway.take_up.min()), float(chainway.take_up.max()))[:: chainway.pull]
        return first, last + chainway.pull * spare_travel(self.spec, self.circuit.links)

    @property
    def loads(self) -> tuple[Load, ...]:
        """The working load, and the friction and inertia of the runs.

        A return run's friction acts at the tail. A slack run on guides moves with the sprockets that it runs to, and
        acts there. The return run of an indexed chain stops and starts too, so its inertia counts.
        """
        spec, chainway = self.spec, self.sizes.chainway
        on_run = spec.load_mass + self.mass_per_mm * 2 * self.lengths["run"]
        run = Load(body="run", force=-spec.load, drag_force=spec.friction * GRAVITY * on_run, mass=on_run)
        if not isinstance(chainway, PublishedChain):
            drag = spec.friction * GRAVITY * self.mass_per_mm * self.lengths["drive"]
            stopping = self.mass_per_mm * self.lengths["drive"] if isinstance(chainway, IndexedChain) else 0.0
            lever = chainway.circuit.take_up_radius
            inertia = stopping * (lever / MM_PER_METRE) ** 2
            return run, Load(body="take_up", drag_torque=drag * lever / MM_PER_METRE, inertia=inertia)
        radius = self.circuit.radius_of(self.circuit.teeth) / MM_PER_METRE
        returning, slack = (self.mass_per_mm * self.lengths[name] for name in ("tail", "take_up"))
        loads = [run, Load(body="tail", drag_torque=spec.friction * GRAVITY * returning * radius)]
        if chainway.circuit.setback:
            drag = spec.friction * GRAVITY * slack * radius
            loads.append(Load(body="head_support", drag_torque=drag, inertia=slack * radius**2))
        return tuple(loads)

    @cached_property
    def _hanging(self) -> dict[str, float]:
        """The spans of the strands that no guide carries. A steep one sags only as a level one over its horizontal span."""
        chainway = self.sizes.chainway
        if isinstance(chainway, IndexedChain):
            return {}
        if isinstance(chainway, PublishedChain):
            return {name: self.lengths[name] for name in ("first_support", "deflector")}
        loop = chainway.circuit.linkage.loop
        middle = complex(loop.deflector(np.mean(chainway.circuit.linkage.arm_range())))
        return {
            "first_support": abs((middle - loop.first_support).real),
            "deflector": abs((middle - loop.second_support).real),
        }

    def joints(self, wheels: Wheels) -> list[AnyJoint]:
        """The strands between the `wheels`' teeth, and the sprung slide of the take-up."""
        chain, course = self.chain, self.sizes.chainway.course
        ends: dict[str, Ends] = {body: (rear["teeth"], front["teeth"]) for body, (rear, front) in wheels.items()}
        ends["run"] = (Spot("run"),)
        strength = 2 * chain.strands * chain.strength
        strands = [
            Strand(
                name=f"{body}_strand",
                leaves=ends[body],
                meets=ends[following],
                chain="chain",
                strength=strength,
                bearing_area=2 * chain.bearing_area,
                stiffness=2 * (self.spec.chain_stiffness or chain.stiffness),
                weight=GRAVITY * self.mass_per_mm,
                length=self.lengths[body],
                hanging=self._hanging.get(body, 0.0),
            )
            for body, following in zip(course, (*course[1:], course[0]), strict=True)
        ]
        slide = Slide(name="window", slider=Spot("take_up_block"), rolls=self.sizes.take_up.rolls)
        return [*strands, slide, self._spring(strands)]

    def _spring(self, strands: list[Strand]) -> Spring:
        chainway, take_up, travel = self.sizes.chainway, self.sizes.take_up, self.take_up_travel
        reach = round_up(chainway.pull * travel[1] + take_up.hook + take_up.spring)
        preload = SAG_TENSION * strands[0].strength
        if not isinstance(chainway, PublishedChain):  # The springs also lift the return run, and drag it up its guides.
            rise = self.circuit.take_up_height - self.circuit.drive.imag
            preload += strands[0].weight * (max(0.0, rise) + self.spec.friction * self.lengths["drive"] / 2)
        return Spring(
            name="spring",
            hook=Spot("take_up_block", complex(take_up.hook)),
            anchor=Spot(at=complex(chainway.pull * reach, self.circuit.take_up_height)),
            holds=tuple(strand.name for strand in strands),
            post=take_up.room.post,
            coils_to_post=take_up.room.coils_to_post,
            force=self.spec.spring_force,
            rate=self.spec.spring_rate,
            sizes=take_up.room.sizes,
            count=2,
            preload=preload,
            step=5,
            travel=travel,
            inboard=take_up.rolls,
        )
