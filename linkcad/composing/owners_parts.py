"""The `[part.<name>]` tables of a machine, for the parts of its camshafts and its transmissions."""

from dataclasses import replace

from linkcad.analysis.stackup.manufacturability import walls_check
from linkcad.checks import Check, Misfit
from linkcad.composing.arranging import Arrangement
from linkcad.geometry.part.part import Part
from linkcad.model.members import Member
from linkcad.model.owners_parts import owners_mounting_part
from linkcad.spec.base import Spec


def with_owners_shared_parts(spec: Spec, arrangement: Arrangement) -> tuple[Arrangement, list[Check]]:
    """The arrangement with the owner's features on the parts that no mechanism has, and the check of their walls."""
    if not spec.part:
        return arrangement, []
    changed: dict[str, Part] = {}

    def adapted(member: Member) -> Member:
        parts = {}
        for name, part in member.assembly.parts.items():
            called = part.called(member.part_name(name))
            if (new := owners_mounting_part(spec, called)) is not called:
                changed[new.name], parts[name] = new, new.called(name)
        return replace(member, assembly=member.assembly.with_parts(parts)) if parts else member

    try:
        members = tuple(map(adapted, arrangement.members))
        camshafts = tuple(replace(each, members=tuple(map(adapted, each.members))) for each in arrangement.camshafts)
    except Misfit as misfit:
        raise misfit.error from None
    drilled = [part for part in changed.values() if part.own_cuts]
    return replace(arrangement, members=members, camshafts=camshafts), [walls_check(drilled)] if drilled else []
