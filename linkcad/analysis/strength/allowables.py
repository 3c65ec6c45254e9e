"""Allowable stresses and safety factors, shared by all strength checks.

A stress above the allowable one is a warning. One that would make the part yield is a failure.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from linkcad.analysis.loads.end_loads import EndLoads, belt_loads, table_loads
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.shaft_loads import LoadDistribution
from linkcad.analysis.strength.net_sections import weakening
from linkcad.checks import Check, Remedy, Rule
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Listing, Message, Text, in_words, sentences
from linkcad.model.combining import input_shaft
from linkcad.model.joints import Shaft
from linkcad.model.module import JointLocation
from linkcad.mounting.machine import Machine
from linkcad.spec.base import MachineSpec
from linkcad.spec.material import material_of
from linkcad.standards.designations import BoughtKind
from linkcad.standards.materials import Material

SAFETY = 3.0  # safety factor against yielding, which leaves room for fatigue and shock
# allowable pressure over yield strength; a key's flank is confined, so it bears more than a free section
KEY_SHARE = 0.5
SLIP_SAFETY = 1.5  # safety factor of a clamped hub against slipping
BUSHING_PRESSURE = 15.0  # allowable bearing pressure on greased bronze, MPa
BUSHING_FAILS = 10  # multiple of BUSHING_PRESSURE at which bronze is crushed
SOFT_CONTACT = 1.5  # Hertzian pressure over yield strength at which unhardened metal first yields in line contact
CONTACT_FAILS = 2  # multiple of the allowable Hertzian pressure at which the check fails
LINEAR_STRAIN = 0.01  # the strain up to which a plastic obeys Hooke's law, and recovers from a lasting load


@dataclass(frozen=True, eq=False)
class Allowables:
    """One load case of a machine, and the comparison of a stress under it with its allowable value."""

    spec: MachineSpec
    machine: Machine
    loads: Loads
    statics: LoadDistribution
    driving: EndLoads | None = None  # of the gearmotor on the input shaft, if there is one

    def on_end_of(self, joint: Shaft) -> EndLoads:
        """The loads of a gearmotor, a belt or a table on the shaft's end."""
        if (table := self.machine.module.table) and table.shaft == joint.name:
            return table_loads(self.machine, joint, self.loads)
        is_driven = self.driving and joint.name == input_shaft(self.machine.module).name
        return self.driving if self.driving and is_driven else belt_loads(self.machine, joint)

    @cached_property
    def shaft_of(self) -> dict[str, Shaft]:
        """The shaft of each piece that has a hub, by name of piece."""
        return {hub.piece: shaft for shaft in self.machine.module.each(Shaft) for hub in shaft.hubs}

    def advice(self, remedies: tuple[Remedy, ...], *more: Text) -> Text:
        """Advice for a missed check.

        Of the sizes, it names only the user's: the search has already optimised the rest.
        """
        given = [remedy.size for remedy in remedies if remedy.power > 0 and self.spec.given(remedy.size)]
        ways = [*(Message("a larger {}", name) for name in dict.fromkeys(given)), *more]
        return Message("Use {}, or less speed or load.", Listing(ways)) if ways else Message("Use less speed or load.")

    def rated(self, kind: BoughtKind, rating: float) -> float:
        """The strength or rated load of a bought part in the machine's surroundings, from that of its ordinary form."""
        return self.machine.surroundings.strength(kind, rating)

    def rule(self, name: str, what: Text, unit: str, remedies: tuple[Remedy, ...], *more: Text) -> Rule:
        return Rule(name=name, what=what, unit=unit, advice=self.advice(remedies, *more), remedies=remedies)

    def stress(
        self, name: str, what: Text, value: float, limit: float, remedies: tuple[Remedy, ...], fails: float = SAFETY
    ) -> Check:
        """Check a stress in MPa: a warning above `limit`, and a failure above `fails` times that."""
        rule = self.rule(name, what, "MPa", remedies, Message("a stronger material"))
        return rule.at_most(round(value, 3), limit, fails=value > fails * limit)

    def in_section(self, name: str, what: Text, value: float, part: Part, remedies: tuple[Remedy, ...]) -> Check:
        """Check a stress that was calculated without the owner's cuts, which are taken to lie in the loaded section."""
        made = self.machine.assembly.parts.get(part.name, part) if self.spec.part else part
        return self.in_net_section(name, what, value * weakening(made), part, remedies)

    def in_net_section(self, name: str, what: Text, value: float, part: Part, remedies: tuple[Remedy, ...]) -> Check:
        """Check the stress in a free section of a part, against a share of its yield strength.

        A soft plastic leaves its linear range before that, and the formulas of stress with it.
        """
        limit, linear = part.yield_strength / SAFETY, LINEAR_STRAIN * part.material.modulus
        if limit <= linear:
            return self.stress(name, what, value, limit, remedies)
        rule = self.rule(name, what, "MPa", remedies, Message("a stiffer material"))
        beyond = Message("Beyond a strain of 1 % the material is not linear, and these formulas do not hold.")
        rule = replace(rule, advice=sentences(beyond, rule.advice or ""))
        return rule.at_most(round(value, 3), linear, fails=value > part.yield_strength)

    @property
    def _weakest_material(self) -> Material:
        """The weakest among the material of the working parts and those that the owner gives single ones."""
        own = (material_of(keys.material) for keys in (self.spec.part or {}).values() if keys.material)
        return min((self.spec.working_material, *own), key=lambda material: material.yield_strength(0))

    def on_bronze(
        self,
        name: str,
        what: Text,
        value: float,
        remedies: tuple[Remedy, ...],
        limit: float = BUSHING_PRESSURE,
        *,
        bought: bool = False,
    ) -> Check:
        """Check the pressure in a plain bearing or slide.

        Unmachined parts slide on their own material, and for washdown all but a `bought` bush is of plastic. Either may
        bear less than bronze.
        """
        machined = self.machine.process.machined
        material = self.machine.surroundings.bearing_material if machined else self._weakest_material
        share = 1 if bought else min(1, material.yield_strength(0) / (BUSHING_FAILS * BUSHING_PRESSURE))
        return self.rule(name, what, "MPa", remedies).at_most(
            round(value, 3), share * limit, fails=value > share * BUSHING_FAILS * BUSHING_PRESSURE
        )


def stress_in(part: str) -> tuple[str, Message]:
    """The name and the subject of the check of a part's greatest stress."""
    return f"{part}_stress", Message("The {} stress", in_words(part))


def remedies_for(sizes: tuple[str, ...], power: float) -> tuple[Remedy, ...]:
    """One remedy for each size, all with the same exponent."""
    return tuple(Remedy(size, power) for size in sizes)


def part_of(feature: JointLocation) -> Part:
    """The part that a located feature belongs to."""
    assert feature.piece
    return feature.piece.part
