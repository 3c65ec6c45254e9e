"""The datums of a part that is not simply turned, and the run-out of its diameters about them."""

from linkcad.export.drawing.annotate.dimension_scheme import GeometricTolerance
from linkcad.geometry.part.dimensions import RUN_OUT
from linkcad.geometry.part.drawing_limits import opposes_another
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import Part

TO_AXIS = ((0,),)  # the datum reference to the main axis alone
SECONDARY = 1  # the index of the datum that fixes the rotation about that axis


def _on_axis(part: Part) -> list[Slab | Cut]:
    """The fitted diameters about the main axis."""
    steps = (slab for slab in part.slabs if slab.fit and slab.outline.is_circle and not slab.outline.centre)
    return [*steps, *(cut for cut in part.cuts if cut.fit and cut.is_round and not cut.centre)]


def datum_feature(part: Part) -> Slab | Cut | None:
    """The feature that centres the part: its spigot, or else its bore. Dimensions in the plane start from its axis."""
    holes = (cut for cut in part.cuts if cut.is_round and not cut.centre and not cut.thread and part.process.machined)
    return next(iter([*_on_axis(part), *holes]), None)


def axis_and_datum_hole(part: Part) -> tuple[tuple[int, ...], ...]:
    """The datum reference to the main axis and, if the part has one, to the hole that fixes its rotation."""
    return (*TO_AXIS, (SECONDARY,)) if any(cut.orients for cut in part.cuts) else TO_AXIS


def datum_system(part: Part) -> tuple[tuple[int, ...], ...]:
    """The datum reference to the main axis and to whatever fixes the rotation: a datum hole, or else a keyway."""
    return (*TO_AXIS, (SECONDARY,)) if any(cut.orients or cut.keyway for cut in part.cuts) else TO_AXIS


def run_out(part: Part, feature: Slab | Cut, datum: Slab | Cut | None) -> GeometricTolerance | None:
    """The run-out tolerance of a fitted diameter, if it needs one.

    A plate's bores need none if they are machined from one side, in one set-up. Bores must run true to a spigot.
    """
    in_one_setting = (
        part.plate and isinstance(datum, Cut) and not (isinstance(feature, Cut) and opposes_another(part, feature))
    )
    if in_one_setting or feature is datum or feature not in _on_axis(part):
        return None
    return GeometricTolerance(symbol="RUN_OUT", zone=RUN_OUT, datums=TO_AXIS)
