"""The torque fluctuation that a balancer leaves, from the same force model as all other loads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.motor import SummedLoads
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import SAFETY
from linkcad.checks import Check, Remedy, Rule, smaller
from linkcad.detailing.preloads import SPRING_MARGIN
from linkcad.kinds.balancer.sizes import Balancer
from linkcad.kinds.balancer.solver import jumps
from linkcad.kinds.balancer.spec import NAME
from linkcad.kinds.cam.checks import cam_limits
from linkcad.messages.text import Figure, Listing, Message, Recased, Text, in_words, sentences
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import TURN, Floats, floats
from linkcad.solver.energy import stored_energy

MOST_LEFT = 5.0  # allowable residual, per cent of the unbalanced peak-to-peak torque


@dataclass(frozen=True, eq=False, kw_only=True)
class Balance:
    """A comparison of a machine's loads `without` its torque balancer and with it."""

    without: Loads | SummedLoads
    balanced: Loads | SummedLoads

    @property
    def unbalanced_torque(self) -> Floats:
        """The input torque without the balancer in N·m, interpolated to the angles of the balanced loads."""
        return floats(np.interp(self.balanced.angles, self.without.angles, self.without.input_torque))

    @property
    def _in_a_turn(self) -> Floats:
        """The torque that the cam is made for, over one turn of it. Cycles that differ are averaged."""
        return (self.without.mean_cycle if isinstance(self.without, SummedLoads) else self.without).input_torque[:-1]

    @property
    def _between_cycles(self) -> float:
        """The most by which the torque differs from one cycle to another, in per cent of its swing."""
        torque = self.without.input_torque[:-1]
        return float(100 * np.ptp(torque.reshape(-1, len(self._in_a_turn)), axis=0).max() / np.ptp(torque))

    @property
    def energy(self) -> float:
        """The range of the energy that the balancer must store over a cycle, in J."""
        return float(np.ptp(stored_energy(self._in_a_turn)))

    @property
    def residual(self) -> float:
        """The peak-to-peak input torque with the balancer, in per cent of that without."""
        return float(100 * np.ptp(self.balanced.input_torque) / np.ptp(self.without.input_torque))

    @property
    def rms_residual(self) -> float:
        """The RMS fluctuation of the input torque with the balancer, in per cent of that without."""
        return float(100 * self.balanced.input_torque[:-1].std() / self.without.input_torque[:-1].std())

    @property
    def residual_check(self) -> Check:
        """Check the fluctuation of the torque that is left."""
        remedies: tuple[Remedy, ...] = ()
        if self._between_cycles > MOST_LEFT:
            advice: Text = Message(
                "The torque differs by {} of its swing from one cycle to the next, and the cam can balance only their mean.",
                Figure(f"{self._between_cycles:.0f}", "%"),
            )
        elif len(angles := jumps(self._in_a_turn)):
            places = Listing(Figure(f"{angle:.0f}", "deg") for angle in angles[:4])
            advice = sentences(
                Message(
                    "The torque jumps at {}, which no cam can follow.",
                    Message("{} and more", places) if len(angles) > 4 else places,
                ),
                Message(
                    "The balance is partial, and leaves {} of the RMS swing.", Figure(f"{self.rms_residual:.0f}", "%")
                ),
            )
        else:
            advice = Message("The torque changes too sharply for a cam, or the follower is too heavy at this speed.")
            remedies = (Remedy("balancer_stroke", -2),)  # The follower's energy grows with the stroke squared.
        rule = Rule(
            name="balancer_residual",
            what=Message("What the balancer leaves of the torque's swing"),
            unit="%",
            advice=advice,
            remedies=remedies,
        )
        return rule.at_most(round(self.residual, 2), MOST_LEFT)


def pillar_checks(machine: Machine, loads: Loads) -> Iterator[Check]:
    """Check the bending stress in the pillars of a balancer behind the frame, if it has any."""
    if machine.annex and (pillar := machine.assembly.parts.get(machine.annex.pillar)):
        force = max(spring.greatest for name, spring in loads.springs.items() if name.startswith(machine.annex.name))
        body = max(pillar.slabs, key=lambda slab: slab.outline.diameter)
        stress = formulas.cantilever_stress(
            force=force / len(machine.annex.pillars),
            overhang=body.top - body.bottom,
            diameter=body.outline.diameter,
        )
        rule = Rule(
            name=f"{pillar.name}_stress",
            what=Message("The {} stress", in_words(pillar.name)),
            unit="MPa",
            advice=Message("Use less speed or load."),
            remedies=(Remedy("balancer_stroke"),),
        )
        yield rule.at_most(round(stress, 3), pillar.yield_strength / SAFETY, fails=stress > pillar.yield_strength)


def as_balancer_check(check: Check) -> Check:
    """Reword a cam's check for the balancer: prefix its name and remedies, and drop its advice.

    The remedy that a roller names has the prefix already, from the picker that chose it. A check that is the
    balancer's own stays as it is.
    """
    if check.name.startswith(f"{NAME}_"):
        return check
    sizes = (remedy.size.removeprefix(f"{NAME}_") for remedy in check.remedies)
    remedies = tuple(replace(remedy, size=f"{NAME}_{size}") for remedy, size in zip(check.remedies, sizes, strict=True))
    message = Message("In the balancer, {}", Recased(check.finding, capital=False))
    return replace(check, name=f"{NAME}_{check.name}", message=message, remedies=remedies)


def balancer_limits(sizes: Balancer, rate: float) -> Iterator[Check]:
    """Check the cam as any other, and that its follower stays on it at a `rate` in rad/s."""
    yield from cam_limits(sizes.programme.spec, sizes.programme, sizes.cam)
    yield follower_jump_check(sizes, rate)


def follower_jump_check(sizes: Balancer, rate: float) -> Check:
    """Check that the spring holds the follower on the cam against its inertia.

    A shorter stroke helps: it takes a stronger spring, and accelerates the follower less.
    """
    cam, spec, angles = sizes.cam, sizes.programme.spec, np.linspace(0, TURN, 721)
    pull = (spec.spring_force or 0) + (spec.spring_rate or 0) * cam.lift.at(angles, 0)
    throw = -sizes.follower_mass * rate**2 * cam.lift.at(angles, 2) / 1000
    rule = Rule(
        name="balancer_throw",
        what=Message("The share of the balancer's spring that its follower's inertia takes"),
        unit="%",
        advice=Message("Use a shorter balancer_stroke."),
        remedies=smaller("balancer_stroke"),
    )
    return rule.at_most(round(100 * float((throw / pull).max()), 2), round(100 / SPRING_MARGIN))
