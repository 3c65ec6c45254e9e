"""A conveyor's two chains: their slats, strands, take-up spring and guide rails, and the loads that they move."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from linkcad.geometry.components.chain import chain_part
from linkcad.geometry.part.part import Part
from linkcad.kinds.conveyor.sizes.machine import Conveyor
from linkcad.kinds.conveyor.slats import PASSING, slat_part, slat_section
from linkcad.kinds.conveyor.solver.chain import COURSE
from linkcad.kinds.conveyor.solver.circuit import Circuit
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.model.assembly import ChainAttachments, Flexible
from linkcad.model.joints import AnyJoint, Ends, Rail, Slide, Spot, Spring, Strand, Stretch
from linkcad.model.module import Load
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.chains import Chain
from linkcad.standards.materials import GRAVITY, MATERIALS

SAG_TENSION = 0.0015  # of the chain's strength: the least that keeps a guided strand on its sprockets
RAIL_TO_INNER_WIDTH = 0.5  # the rest is room for the chain to find its own line
_UNDER_ROLLERS = 0.05
_MM = 1000  # in a metre


@memoised(4)
def _band(chain: Chain, circuit: Circuit, slat_links: int) -> tuple[Part, Flexible]:
    band = Flexible(
        "chain",
        circuit.rollers,
        lambda rollers: chain_part(chain, rollers, slat_links),
        chain.plate_height,
        chain.pitch,
    )
    return band.at(0), band


@dataclass(frozen=True, eq=False)
class Chains:
    """The pair of chains of a conveyor, as the source of their parts, joints and loads."""

    spec: ConveyorSpec
    sizes: Conveyor
    rear: float  # the z at which the rear sprockets' teeth start
    front: float  # the z at which the front sprockets' teeth end

    @property
    def chain(self) -> Chain:
        return self.sizes.sprocket.teeth.chain

    @property
    def circuit(self) -> Circuit:
        return self.sizes.chainway.circuit

    @property
    def part(self) -> Part:
        return _band(self.chain, self.circuit, self.spec.slat_links)[0]

    @property
    def heights(self) -> tuple[float, float]:
        """The z of the middle of each chain's first strand."""
        teeth = self.sizes.sprocket.teeth
        return self.rear + teeth.width / 2, self.front - teeth.overall_width + teeth.width / 2

    @cached_property
    def slats(self) -> ChainAttachments | None:
        if not self.spec.slat_links:
            return None
        length = round_down(self.sizes.width - self.chain.overall_width - 2 * PASSING)
        return ChainAttachments(
            part=slat_part(self.chain, length, MATERIALS[self.spec.slat_material]),
            every=self.spec.slat_links,
            count=self.circuit.links // self.spec.slat_links,
            z=round((self.rear + self.front - length) / 2, 6),
            carrier=self.spec.carrier_height,
            advice=(Message("a stronger slat_material"), Message("a smaller width")),
        )

    @property
    def band(self) -> Flexible:
        """A chain as a flexible part, with the slats that it carries."""
        return replace(_band(self.chain, self.circuit, self.spec.slat_links)[1], riders=self.slats)

    @cached_property
    def mass_per_mm(self) -> float:
        """The mass of both chains with their slats, in kg per mm of length."""
        slats = self.slats.count * self.slats.part.mass if self.slats else 0.0
        return (2 * self.part.mass + slats) / (self.circuit.links * self.circuit.pitch)

    @cached_property
    def lengths(self) -> dict[str, float]:
        """The mean length of each strand, from the middle of the wheel that it leaves to the middle of the next."""
        circuit, loop = self.circuit, self.circuit.linkage.loop
        in_loop = float(loop.length(np.array(circuit.linkage.arm_range())).mean())
        run, take_up = (loop.first_support - circuit.head).real, float(self.sizes.chainway.take_up.mean())
        quarter = math.pi / 2 * loop.radius
        return {
            "head_support": run / 2,
            "run": run / 2,
            "first_support": in_loop / 2,
            "deflector": in_loop / 2,
            "second_support": (loop.second_support - circuit.tail).imag + 2 * quarter,
            "tail": (circuit.tail - circuit.drive).real + quarter,
            "drive": take_up - circuit.drive.real,
            "take_up": take_up - circuit.head.real,
        }

    @property
    def loads(self) -> tuple[Load, ...]:
        """The working load, and the friction and inertia of the runs.

        The return run's friction acts at the tail. A long slack run moves with the head's sprockets, and acts there.
        """
        spec, radius = self.spec, self.circuit.linkage.loop.radius / _MM
        on_run = spec.load_mass + self.mass_per_mm * 2 * self.lengths["run"]
        returning, slack = (self.mass_per_mm * self.lengths[name] for name in ("tail", "take_up"))
        loads = [
            Load(body="run", force=-spec.load, drag_force=spec.friction * GRAVITY * on_run, mass=on_run),
            Load(body="tail", drag_torque=spec.friction * GRAVITY * returning * radius),
        ]
        if self.circuit.setback:
            drag = spec.friction * GRAVITY * slack * radius
            loads.append(Load(body="head_support", drag_torque=drag, inertia=slack * radius**2))
        return tuple(loads)

    def joints(self, wheels: dict[str, Ends]) -> list[AnyJoint]:
        """The strands between the `wheels`' teeth, the sprung slide of the take-up, and the rails."""
        chain, ends = self.chain, wheels | {"run": (Spot("run"),)}
        strength = 2 * chain.strands * chain.strength
        hanging = {name: self.lengths[name] for name in ("first_support", "deflector")}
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
                hanging=hanging.get(body, 0.0),
            )
            for body, following in zip(COURSE, (*COURSE[1:], COURSE[0]), strict=True)
        ]
        return [*strands, Slide(name="window", slider=Spot("take_up_block")), self._spring(strands), self._rail()]

    def _spring(self, strands: list[Strand]) -> Spring:
        chainway, take_up = self.sizes.chainway, self.sizes.take_up
        # The take-up has one pitch of spare travel for the wear of the chain.
        travel = float(chainway.take_up.min()), float(chainway.take_up.max()) + self.chain.pitch
        anchor = complex(round_up(travel[1] + take_up.hook + take_up.spring), self.circuit.take_up_height)
        return Spring(
            name="spring",
            hook=Spot("take_up_block", complex(take_up.hook)),
            anchor=Spot(at=anchor),
            holds=tuple(strand.name for strand in strands),
            post=take_up.room.post,
            coils_to_post=take_up.room.coils_to_post,
            force=self.spec.spring_force,
            rate=self.spec.spring_rate,
            sizes=take_up.room.sizes,
            count=2,
            preload=SAG_TENSION * strands[0].strength,
            step=5,
            travel=travel,
        )

    def _stretch(self, name: str, ends: tuple[float, float], lowest: float, *, hanging: bool, goods: float) -> Stretch:
        """A length of guide rail under rollers whose centres come down to the height `lowest`.

        Slats on a `hanging` run have their carriers below them.
        """
        below = self.chain.plate_height / 2
        if self.slats:
            section = slat_section(self.chain)
            below = max(below, section.high.imag + self.slats.carrier if hanging else -section.low.imag)
        top = round_down(lowest - self.chain.roller_diameter / 2 - _UNDER_ROLLERS, 0.1)
        weight = GRAVITY * (self.mass_per_mm + goods / (ends[1] - ends[0]))
        return Stretch(
            name=name,
            left=ends[0],
            right=ends[1],
            top=top,
            free_to=lowest - below,
            weight=weight,
            goods=GRAVITY * goods,
            working=not hanging,
        )

    def _rail(self) -> Rail:
        """The guide rails, which lie under each chain's inner strand.

        Their heights suit the chain's lowest line, from which it rises and falls back as each link leaves a sprocket.
        """
        circuit, loop, teeth = self.circuit, self.circuit.linkage.loop, self.sizes.sprocket.teeth
        beside, beside_drive = (
            round_up(each.teeth.tip_diameter / 2 + self.chain.pitch / 4)
            for each in (self.sizes.sprocket, self.sizes.drive_sprocket)
        )
        end = round(loop.first_support.real - beside)
        on_top = circuit.head.imag + loop.radius * math.cos(math.pi / teeth.count)
        returning = round(circuit.drive.real + beside_drive), round(circuit.tail.real - beside)
        stretches = [
            self._stretch(
                "guide", (end - self.sizes.run_length, end), on_top, hanging=False, goods=self.spec.load_mass
            ),
            self._stretch("return_guide", returning, circuit.tail.imag - loop.radius, hanging=True, goods=0),
        ]
        if circuit.setback:
            slack = round(circuit.head.real + beside), round(circuit.drive.real - beside_drive)
            stretches.append(self._stretch("slack_guide", slack, on_top - 2 * loop.radius, hanging=True, goods=0))
        inner = teeth.overall_width - teeth.width / 2
        return Rail(
            name="guides",
            slider=Spot("run"),
            chain="chain",
            width=max(2, round_up(RAIL_TO_INNER_WIDTH * self.chain.inner_width, 1)),
            levels=(round(self.rear + inner, 1), round(self.front - inner, 1)),
            stretches=tuple(stretches),
            given_as="run_length",
            outlier="head_support_shaft" if circuit.setback else "",
        )
