"""The choice of a conveyor's sprockets and supports, before its linkage is synthesised.

Khalturin's proportions are kept wherever they can work. Where they leave no room for the carriers, for larger sprockets
or for flange bearings, the keys that the user left open are enlarged.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from linkcad.checks import Misfit
from linkcad.errors import DesignError, LinkcadError, Overrides
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.kinds.conveyor.sizes.shafts import (
    BESIDE_UNIT,
    carrier_room,
    flange_unit,
    has_depth,
    require_room_on_shaft,
    roomy_seat,
    roomy_teeth,
    shaft_seat,
)
from linkcad.kinds.conveyor.slats import carrier_height
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution, solve_conveyor
from linkcad.kinds.conveyor.solver.optimum import NoDwellLinkage, limit_in_the_way
from linkcad.kinds.conveyor.solver.proportions import grown_loop, loop_of, teeth_of, usual_teeth
from linkcad.kinds.conveyor.spec import LOOP_KEYS, ConveyorSpec
from linkcad.model.design_variables import Picker
from linkcad.model.element_selection import ElementSelector
from linkcad.solver.arrays import round_up
from linkcad.solver.sprocket_teeth import Teeth

_NEXT_SIZE = 1.25  # a shaft of the next preferred size is up to this much thicker


def solve_with_room(spec: ConveyorSpec) -> ConveyorSolution:
    """Synthesise the linkage on the usual loop or, if that cannot work with any shaft, on an enlarged one."""
    if not (enlarged := _enlarged(spec)):
        return _solve(spec)
    if not _is_cramped(spec):
        with suppress(DesignError):
            return _solve(spec)
    return _solve(spec.model_copy(update=enlarged))


def diagnosed(spec: ConveyorSpec, error: LinkcadError) -> LinkcadError:
    """A refusal of `solve_with_room` with its cause in full, and a hint to leave the user's loop to linkcad."""
    if isinstance(error, NoDwellLinkage):
        error = limit_in_the_way(error.goal)
    cause, given = error.cause, [name for name in LOOP_KEYS if spec.given(name) and spec.method != "given"]
    with suppress(LinkcadError):
        if (teeth := _enlarged(spec).get("sprocket_teeth")) and _is_cramped(spec):
            cause += f"\nThe slats and their carriers take sprockets of {teeth} teeth."
    return type(error)(cause, hints=[*error.hints, *([dict.fromkeys(given)] if given else [])])


def roomier_layouts(spec: ConveyorSpec) -> Iterable[Overrides]:
    """The enlarged loop, if the usual one has room only for thin shafts, which the loads may not allow."""
    try:
        return [enlarged] if (enlarged := _enlarged(spec)) and not _is_cramped(spec) else []
    except LinkcadError:
        return []


def _solve(spec: ConveyorSpec) -> ConveyorSolution:
    """Synthesise the linkage, unless the sprockets alone show that no shaft would do."""
    teeth, misfits = teeth_of(spec), []
    for seat in (seats := _seats(spec, teeth)):
        try:
            require_room_on_shaft(spec, teeth, seat)
            break
        except Misfit as misfit:
            misfits.append(misfit.error)
    if seats and len(misfits) == len(seats):
        raise misfits[0]
    return solve_conveyor(spec)


def _seats(spec: ConveyorSpec, teeth: Teeth) -> list[Seat]:
    """The sprockets' seats among which the search can choose: the usual one, the thicker ones, then the thinner ones.

    The list is empty if the user's diameter is not a standard one, which the search reports.
    """
    picker = Picker(spec)
    elements = ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway)
    try:
        usual = shaft_seat(spec, teeth, elements)
    except Misfit:
        return []
    diameters = sorted(picker.taken[0].options, key=lambda size: (size < usual.diameter, abs(size - usual.diameter)))
    seats = [usual, *(elements.default_seat(size, overhung=False) for size in diameters[1:])]
    return [seat for seat in seats if _unit_width(spec, seat)] or seats


def _unit_width(spec: ConveyorSpec, seat: Seat) -> float:
    """The width of the flange bearings of a shaft with this seat; 0 if it has none."""
    return unit.width if (unit := flange_unit(spec, seat)) else 0.0


def _lacks_room(spec: ConveyorSpec, teeth: Teeth, seat: Seat) -> bool:
    """Whether carriers meet the hubs or goods the chain, or the first support meets the rocker's shaft or bearings."""
    loop = loop_of(spec, teeth)
    on_shaft = (teeth.root_diameter + seat.diameter) / 2 if spec.mounted else 0.0
    too_near = abs(loop.first_support - loop.ground) < max(on_shaft, _unit_width(spec, seat))
    return (
        too_near
        or not has_depth(spec, teeth.count)
        or (bool(spec.slat_links) and carrier_room(spec, teeth, seat) < carrier_height(spec))
    )


def _is_cramped(spec: ConveyorSpec) -> bool:
    """Whether the usual loop lacks room even with the thinnest shafts."""
    teeth = teeth_of(spec)
    return all(_lacks_room(spec, teeth, seat) for seat in _seats(spec, teeth))


def _likely(seats: Sequence[Seat]) -> list[Seat]:
    """The usual seat, which is the first, and those up to one preferred size thicker."""
    return [seat for seat in seats if seats[0].diameter <= seat.diameter <= _NEXT_SIZE * seats[0].diameter]


def _enlarged(spec: ConveyorSpec) -> dict[str, object]:
    """Values for the open keys that leave room for thick shafts. There are none if the usual loop is roomy enough.

    A given linkage was made for its loop, which therefore stays as it is. The outer loop has its room from the start.
    """
    if spec.method == "given" or spec.is_outer:
        return {}
    teeth = teeth_of(spec)
    if not (likely := _likely(_seats(spec, teeth))):
        return {}
    count, values = teeth.count, dict[str, float]()
    too_tall = spec.slat_links and carrier_room(spec, teeth, likely[-1]) < carrier_height(spec)
    if not spec.sprocket_teeth and (too_tall or not has_depth(spec, count)):
        if not (more := roomy_teeth(spec)):
            return {}
        values["sprocket_teeth"] = count = more
    if count > usual_teeth(teeth.chain.pitch, spec.step):
        values |= grown_loop(spec, count)
    loop = loop_of(spec, teeth)
    if values or abs(loop.first_support - loop.ground) < _unit_width(spec, likely[-1]) + BESIDE_UNIT:
        height = round_up(max(_unit_width(spec, seat) for seat in (*likely, roomy_seat(spec))) + BESIDE_UNIT)
        if height > values.get("support_offset_y", loop.first_support.imag):
            values["support_offset_y"] = height
    return {name: value for name, value in values.items() if not spec.given(name)}
