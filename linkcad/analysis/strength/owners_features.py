"""Strength checks of what the owner has changed in a part on a shaft: its web, its rim, and the hold of its hub."""

from collections.abc import Iterator

import shapely

from linkcad.analysis.loads.shaft_loads import HubLoad
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import SLIP_SAFETY, Allowables, part_of
from linkcad.analysis.strength.net_sections import rings_through
from linkcad.checks import Check, Rule
from linkcad.geometry.part.owned import Holding
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, in_words
from linkcad.standards.designations import BoughtKind
from linkcad.standards.tightening import preload_from

FRICTION = 0.12  # between dry, machined faces that screws press together


def owners_checks(case: Allowables, load: HubLoad, *, keyed: bool) -> Iterator[Check]:
    """Check a hub's part under the greatest force and the greatest torque that it passes to its shaft."""
    part, force, torque = part_of(load.hub), case.loads.peak(load.force), case.loads.peak(load.torque)
    if part.own_cuts and (part.plate or part.turned):
        yield from _web_and_rim(case, part, force, torque)
    if part.owned and part.owned.holding:
        yield from _hold(case, part, part.owned.holding, force, torque, keyed=keyed)


def _web_and_rim(case: Allowables, part: Part, force: float, torque: float) -> Iterator[Check]:
    """Check the spokes between the cuts of a disc, and the rim between each cut and a working contour."""
    web, blank = next(slab for slab in part.slabs if slab.outline == part.blank), part.blank.polygon
    cuts = [cut for cut in part.own_cuts if part.turned or (cut.bottom < web.top and cut.top > web.bottom)]
    taken, in_spokes = shapely.union_all([cut.polygon for cut in cuts]), []
    under = [slab for slab in part.slabs if slab.outline.polygon.contains(taken)] if part.turned else [web]
    thickness = sum(slab.top - slab.bottom for slab in under)
    for radii, length in map(rings_through, cuts):
        for radius in radii:
            if blank.contains(ring := shapely.Point(0, 0).buffer(radius, quad_segs=90).exterior):
                spokes = shapely.line_merge(shapely.multilinestrings(shapely.get_parts(ring.difference(taken))))
                widths, shear = shapely.length(shapely.get_parts(spokes)), force + torque / radius
                in_spokes.append(formulas.spoke_stress(shear=shear, widths=widths, length=length, thickness=thickness))
    if in_spokes:
        what = Message("The stress between the cuts of the {}", in_words(part.name, case="genitive"))
        yield case.in_net_section(f"{part.name}_web_stress", what, max(in_spokes), part, ())
    if cuts and part.faces:
        spans = (2 * shapely.minimum_bounding_radius(cut.polygon) for cut in cuts)
        depths = (cut.polygon.distance(blank.exterior) for cut in cuts)
        stress = max(
            formulas.rim_stress(force=force, span=span, depth=depth, thickness=thickness)
            for span, depth in zip(spans, depths, strict=True)
        )
        what = Message("The stress outside the cuts of the {}", in_words(part.name, case="genitive"))
        yield case.in_net_section(f"{part.name}_rim_stress", what, stress, part, ())


def _hold(
    case: Allowables, part: Part, holding: Holding, force: float, torque: float, *, keyed: bool
) -> Iterator[Check]:
    called, advice = in_words(part.name, case="genitive"), Message("Use a larger hub, or less speed or load.")
    slipping = Rule(
        name=f"{part.name}_hub_torque",
        what=Message("The torque on the hub of the {}", called),
        unit="N·m",
        advice=advice,
    )
    if holding.bush:
        rated = case.rated(BoughtKind.TAPER_BUSH, holding.bush.torque)
        yield slipping.at_most(round(torque / 1000, 3), rated / SLIP_SAFETY, fails=torque / 1000 > rated)
        return
    assert holding.screw
    preload = holding.count * preload_from(holding.screw.thread, holding.torque)
    if holding.joins_halves:
        # A key's force lifts one half off the other, as the load on the part does.
        parting = force + (2 * torque / holding.friction_diameter if keyed else 0)
        what = Message("The force that parts the halves of the {}", called)
        rule = Rule(name=f"{part.name}_joint_force", what=what, unit="N", advice=advice)
        yield rule.at_most(round(parting, 2), round(preload / SLIP_SAFETY), fails=parting > preload)
    if not keyed:
        held = FRICTION * preload * holding.rubbing_faces * holding.friction_diameter / 2000
        yield slipping.at_most(round(torque / 1000, 3), round(held / SLIP_SAFETY, 2), fails=torque / 1000 > held)
