"""The ways in which a drawing gives a part's contours: by dimensions, by a table, or by the cut file."""

from dataclasses import replace

from linkcad.geometry.part.dimensions import DataTableEntry, FormTolerance, Gauging
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline
from linkcad.solver.arrays import round_up


def _shaped(part: Part) -> list[Slab | Cut]:
    return [*part.slabs, *(cut for cut in part.cuts if cut.upright and not (cut.is_round or cut.tabled))]


def free_form(part: Part) -> Slab | Cut | None:
    """The teeth or the cam track of a part, which its tables and its cut file give instead of dimensions."""
    if not (gauging_of(part) or any(isinstance(size, FormTolerance) for size in part.dimensions)):
        return None
    return max(_shaped(part), key=lambda feature: len(feature.outline.vertices))


def gauging_of(part: Part) -> Gauging | None:
    """How the check size of a part's teeth is measured, or None if its table has none."""
    return next((datum.gauging for datum in part.data if datum.gauging), None)


def has_profile_tolerance(part: Part) -> bool:
    """Whether a profile frame governs the free-form contour. Teeth that have a run-out tolerance instead get none."""
    gauging = gauging_of(part)
    return part.process.machined and free_form(part) is not None and not (gauging and gauging.run_out)


def table_rows(part: Part) -> tuple[DataTableEntry, ...]:
    """The rows of the data table. Under a profile frame, a check size has the limits that the frame's zone gives it."""

    def with_limits(datum: DataTableEntry) -> DataTableEntry:
        if not (datum.gauging and has_profile_tolerance(part)):
            return datum
        either_way = round_up(datum.gauging.sensitivity * part.form_tolerance, 0.01)
        return replace(datum, deviations=(either_way, -either_way))

    return tuple(map(with_limits, part.data))


def shaped_outlines(part: Part, *, finished: bool = False) -> tuple[Outline, ...]:
    """The contours other than circles, keyways, cross holes and the free-form one; or only those that are `finished`."""
    working = free_form(part)
    others = (each for each in _shaped(part) if not (working and each.outline == working.outline))
    wanted = (each for each in others if each.finish or not finished)
    outlines = (line for each in wanted for line in (each.outline, each.island if isinstance(each, Cut) else None))
    return tuple(dict.fromkeys(outline for outline in outlines if outline and not outline.is_circle))


def dimensioned_outlines(part: Part) -> tuple[Outline, ...]:
    """The contours that a made part's declared dimensions must fix, since no note refers them to the cut file."""
    if part.bought or not part.process.machined:
        return ()
    return shaped_outlines(part, finished=bool(part.as_cut and part.plate))
